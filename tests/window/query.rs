//! The Query tab.

use egui::{Key, Role};

use crate::driver::{CTRL, NAMESPACE, Window};

const ENSEMBLES: &str = "
    Quartet SubClassOf Ensemble and hasMember some Cellist
    Cellist SubClassOf Musician
    Ensemble SubClassOf Group
    hasMember InverseOf playsIn
    vertavo Type Quartet
    solo hasMember bjorg
    bjorg Type Cellist
    bjorg age 41";

fn answers(window: &Window) -> Vec<String> {
    window.all(Role::Link)
}

fn sparql(window: &mut Window, query: &str) {
    window
        .tab("Query")
        .tab("SPARQL")
        .click_on(Role::MultilineTextInput, "SPARQL query");
    window.overwrite(query).chord(CTRL, Key::Enter);
}

#[test]
fn a_dl_query_lists_its_answers_and_explains_each() {
    let mut window = Window::with(ENSEMBLES);
    window
        .chord(CTRL, Key::Num3)
        .write("hasMember some Musi")
        .press(Key::Tab)
        .press(Key::Enter);
    assert_eq!(answers(&window), ["Quartet", "solo", "vertavo"]);
    window.click_on(Role::CheckBox, "Direct only");
    assert_eq!(answers(&window), ["Quartet", "solo"]);
    window.click("Why? solo Type hasMember some Musician");
    assert!(
        window
            .rows()
            .contains(&"Cellist SubClassOf Musician".to_owned())
    );
}

#[test]
fn a_dl_query_becomes_a_defined_class_and_its_answers_follow_the_edit() {
    let mut window = Window::with(ENSEMBLES);
    window
        .tab("Query")
        .enter("hasMember some Cellist")
        .click("Add as a defined class…")
        .enter("WithCello");
    window.expect_axiom("WithCello EquivalentTo hasMember some Cellist");
    assert_eq!(
        answers(&window),
        ["WithCello", "Quartet", "solo", "vertavo"]
    );
    window.click("Export CSV…").choose("answers.csv");
    let start =
        format!("Answer,Relation,Name\r\n{NAMESPACE}WithCello,Equivalent class,WithCello\r\n");
    assert!(window.read("answers.csv").starts_with(&start));
}

#[test]
fn dl_answers_are_marked_until_the_reasoner_has_seen_an_edit() {
    let mut window = Window::with(ENSEMBLES);
    window
        .click_on(Role::CheckBox, "As I edit")
        .tab("Query")
        .enter("Cellist")
        .expect_no("Out of date");
    window
        .click("Add as a defined class…")
        .enter("Bower")
        .expect("Out of date.");
    window.click("Run").expect_no("Out of date");
    assert_eq!(answers(&window), ["Bower", "Cellist", "bjorg"]);
}

#[test]
fn an_inconsistent_ontology_gives_no_answers() {
    let mut window = Window::with("A DisjointWith B\nx Type A and B");
    window
        .tab("Query")
        .enter("A")
        .expect("everything follows from it")
        .expect_no("Export CSV");
}

#[test]
fn sparql_sees_the_asserted_or_the_inferred_facts() {
    let mut window = Window::with(ENSEMBLES);
    sparql(
        &mut window,
        "SELECT ?who ?age ?band { ?who a :Musician; :age ?age; :playsIn ?band }",
    );
    window
        .expect("0 answers")
        .tab("With inferred facts")
        .expect("1 answer");
    assert_eq!(answers(&window), ["bjorg", "solo"]);
    window.click("Export CSV…").choose("answers.csv");
    assert_eq!(
        window.read("answers.csv"),
        format!("who,age,band\r\n{NAMESPACE}bjorg,41,{NAMESPACE}solo\r\n")
    );

    sparql(&mut window, "ASK { :Quartet rdfs:subClassOf :Group }");
    window
        .expect("Yes: the pattern")
        .tab("Asserted facts")
        .expect("No: the pattern");
    sparql(
        &mut window,
        "SELECT ?filler { [] owl:onProperty :hasMember; owl:someValuesFrom ?filler }",
    );
    assert_eq!(answers(&window), ["Cellist"]);
    sparql(&mut window, "SELECT ?p { :solo ?p :bjorg }");
    assert_eq!(answers(&window), ["hasMember"]);
}

#[test]
fn sparql_answers_say_when_the_ontology_has_changed_since() {
    let mut window = Window::with(ENSEMBLES);
    sparql(
        &mut window,
        "SELECT ?class { ?class rdfs:subClassOf :Musician }",
    );
    window
        .expect("1 answer")
        .tab("Entities")
        .go_to("Musician")
        .chord(CTRL, Key::E)
        .enter("Violist");
    window
        .tab("Query")
        .expect("Out of date")
        .click("Run")
        .expect("2 answers")
        .expect_no("Out of date");
}

#[test]
fn a_faulty_sparql_query_says_where() {
    let mut window = Window::with(ENSEMBLES);
    for (query, message) in [
        ("SELECT ?x\n{ ?x a ", "Line 2, column"),
        (
            "SELECT ?x { ?x a nowhere:A }",
            "prefix before this place is not declared",
        ),
        ("LOAD <urn:elsewhere>", "LOAD is not offered"),
        (&format!("ASK {}", "{".repeat(5000)), "nested only"),
    ] {
        sparql(&mut window, query);
        window.expect(message);
    }
}

#[test]
fn a_deprecated_answer_is_struck_through() {
    let mut window = Window::with(&format!("{ENSEMBLES}\nCellist owl:deprecated true"));
    window.tab("Query").enter("Musician");
    assert_eq!(window.struck_through(), ["Cellist"]);
}

#[test]
fn a_dialog_over_the_sparql_box_gets_control_and_enter() {
    let mut window = Window::with(ENSEMBLES);
    window.tab("Query").tab("SPARQL").run("add many");
    window
        .write("Choir")
        .chord(CTRL, Key::Enter)
        .expect_axiom("Class: Choir");
}

#[test]
fn answers_are_said_to_be_incomplete_while_an_import_is_missing() {
    let mut window = Window::with("Import: <urn:nowhere>\nA SubClassOf B");
    window
        .tab("Query")
        .enter("B")
        .expect("With 1 import missing, answers may be missing.");
}

#[test]
fn the_text_of_a_query_follows_a_rename() {
    let mut window = Window::with(ENSEMBLES);
    window.tab("Query").enter("hasMember some Cellist ");
    window.go_to("Cellist").press(Key::F2).enter("Bassist");
    window.tab("Query").expect_no("There is no class");
    let field = window.find(Role::MultilineTextInput, "Class expression");
    assert_eq!(field.value().unwrap(), "hasMember some Bassist");
}

#[test]
fn sparql_ends_at_the_memory_limit_and_refuses_what_would_overflow_the_stack() {
    let lines: Vec<_> = (0..300).map(|it| format!("C{it} SubClassOf D")).collect();
    let mut window = Window::with_files(&[
        ("test.ofn", &crate::driver::functional(&lines.join("\n"))),
        (
            ".preferences/preferences.json",
            br#"{"memory_limit": 1, "as_i_edit": false}"#,
        ),
    ]);
    window
        .tab("Query")
        .tab("SPARQL")
        .click_on(Role::MultilineTextInput, "SPARQL query");
    let endless =
        "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?o ?p }";
    window
        .overwrite(endless)
        .click("Run")
        .expect("memory limit was reached");
    let long = format!("ASK {{ FILTER(0{} = 0) }}", "+1".repeat(6000));
    window
        .click_on(Role::MultilineTextInput, "SPARQL query")
        .overwrite(&long)
        .click("Run")
        .expect("at most 5000 patterns and operators");
}

#[test]
fn an_update_is_previewed_applied_and_undone_in_one_step() {
    let mut window = Window::with(ENSEMBLES);
    let before = window.axioms();
    sparql(
        &mut window,
        "DELETE { ?it a :Cellist } INSERT { ?it a :Musician } WHERE { ?it a :Cellist }",
    );
    window.expect("1 axiom to add and 1 to remove");
    assert_eq!(window.rows(), ["bjorg Type Cellist", "bjorg Type Musician"]);
    assert_eq!(window.axioms(), before);
    window
        .click("Apply")
        .expect("These changes have been made")
        .expect_axiom("bjorg Type Musician")
        .expect_no_axiom("bjorg Type Cellist")
        .run("undo");
    assert_eq!(window.axioms(), before);
}

#[test]
fn a_preview_that_is_out_of_date_cannot_be_applied() {
    let mut window = Window::with(ENSEMBLES);
    let can_apply = |window: &Window| window.all(Role::Button).contains(&"Apply".to_owned());
    sparql(
        &mut window,
        "DELETE WHERE { ?it rdfs:subClassOf :Musician }",
    );
    assert!(can_apply(&window));
    window.tab("Entities").go_to("Musician");
    window.chord(CTRL, Key::E).enter("Violist");
    assert!(!can_apply(window.tab("Query").expect("Out of date")));
    assert!(can_apply(window.click("Run").expect("2 to remove")));
}

#[test]
fn an_update_of_an_import_is_asked_about() {
    let base = format!("Ontology(<urn:base> SubClassOf(<{NAMESPACE}A> <{NAMESPACE}B>))");
    let mut window = Window::with_files(&[
        ("test.ofn", &crate::driver::functional("Import: <urn:base>")),
        ("base.ofn", base.as_bytes()),
    ]);
    sparql(&mut window, "DELETE WHERE { :A rdfs:subClassOf ?it }");
    window
        .click("Apply")
        .expect_axiom("A SubClassOf B")
        .click("Change them")
        .expect_no_axiom("A SubClassOf B");
}

#[test]
fn constructed_triples_are_exported_and_added() {
    let mut window = Window::with(ENSEMBLES);
    sparql(&mut window, "CONSTRUCT WHERE { ?who :playsIn ?band }");
    window.tab("With inferred facts");
    assert_eq!(answers(&window), ["bjorg", "playsIn", "solo"]);
    window.click("Export Turtle…").choose("triples.ttl");
    assert!(window.read("triples.ttl").contains(":bjorg :playsIn :solo"));
    window
        .click("Add to the ontology…")
        .click("Apply")
        .expect_axiom("bjorg playsIn solo");
}
