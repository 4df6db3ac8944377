//! A curator's ticket: entries, new terms, retiring, house rules, and trees by a relation.

use egui::{Key, Modifiers, Role};

use crate::driver::{CTRL, Window};

const RANGES: &str = r#"Prefix: obo: <http://purl.obolibrary.org/obo/>
Ontology: <urn:ranges>
Annotations: obo:IAO_0000599 "http://purl.obolibrary.org/obo/BAND_", obo:IAO_0000596 7
AnnotationProperty: obo:IAO_0000597
Datatype: <urn:range/1> Annotations: obo:IAO_0000597 "Ann Ash" EquivalentTo: xsd:integer[>= 500, <= 599]
"#;

fn band() -> Window {
    let term = |n| {
        format!(
            "[Term]\nid: BAND:{n:07}\nname: t{n}\ndef: \"Unlike BAND:0000001.\" [PMID:{n}]\nsynonym: \"s{n}\" EXACT []\ncreated_by: someone\n\n"
        )
    };
    let long = format!(
        "[Term]\nid: BAND:0000020\nname: duo\ncomment: {}end\nis_a: BAND:0000002\n",
        "word ".repeat(200)
    );
    let text = format!(
        "ontology: band\n\n{}{long}",
        String::from_iter((1..=12).map(term))
    );
    Window::with_files(&[
        ("band-edit.obo", text.as_bytes()),
        ("band-idranges.owl", RANGES.as_bytes()),
    ])
}

#[test]
fn the_user_is_asked_once_and_a_whole_term_is_typed_in_one_form() {
    let mut window = band();
    window
        .go_to("t2")
        .chord(CTRL, Key::E)
        .enter("A. Ash")
        .click("Ann Ash: 500 to 599");
    window
        .write("S3")
        .expect("is a synonym of t3 (BAND:0000003) already")
        .overwrite("trio");
    for text in ["Three players.", "PMID:7, PMID:8"] {
        window.press(Key::Tab).write(text);
    }
    window
        .press(Key::Tab)
        .enter("threesome; terzet")
        .chord(CTRL, Key::S);
    let saved = window.read("band-edit.obo");
    let stanza = "id: BAND:0000500\nname: trio\ndef: \"Three players.\" [PMID:7, PMID:8]\nsynonym: \"terzet\" EXACT []\nsynonym: \"threesome\" EXACT []\nis_a: BAND:0000002";
    assert!(
        saved.contains(stanza) && saved.contains("created_by: A. Ash"),
        "{saved}"
    );

    let mut window = window.restart(Some("band-edit.obo"));
    window
        .go_to("trio")
        .chord(CTRL | Modifiers::SHIFT, Key::E)
        .enter("quartet");
    window
        .expect("Added BAND:0000501")
        .expect_axiom("quartet SubClassOf t2");
}

#[test]
fn an_entry_starts_with_its_definition_whose_sources_are_one_field() {
    let mut window = band();
    window
        .go_to("t3")
        .click("Copy BAND:0000003")
        .expect("Copied BAND:0000003");
    let definition = "Unlike BAND:0000001.  [PMID:3]";
    assert_eq!(window.rows()[..2], [definition, "s3"]);
    assert_eq!(window.all(Role::Link)[..2], ["BAND:0000001", "PMID:3"]);
    window
        .click(&format!("Edit {definition}"))
        .press(Key::Tab)
        .overwrite("PMID:3 DOI:10.1/x")
        .press(Key::Enter);
    assert_eq!(
        window.rows()[0],
        "Unlike BAND:0000001.  [DOI:10.1/x, PMID:3]"
    );

    let shows_all = |window: &Window| window.rows().iter().any(|it| it.ends_with("word end"));
    assert!(!shows_all(window.go_to("duo")));
    assert!(shows_all(window.click("Show the rest of the text")));
}

#[test]
fn annotation_properties_are_found_by_any_part_of_their_names() {
    let mut window = band();
    window
        .go_to("t3")
        .click("Add to Annotations")
        .click_on(Role::MultilineTextInput, "Annotation property");
    for (typed, first) in [
        ("def", "definition"),
        ("xref", "database_cross_reference"),
        ("exact", "has_exact_synonym"),
    ] {
        assert_eq!(window.overwrite(typed).all(Role::ListBoxOption)[0], first);
    }
}

#[test]
fn obsoleting_is_previewed_and_is_one_step() {
    let mut window = band();
    let before = window.axioms();
    window
        .go_to("t2")
        .run("obsolete")
        .expect("− duo SubClassOf t2")
        .press(Key::Tab)
        .write("t4")
        .expect("+ duo SubClassOf t4");
    assert_eq!(window.axioms(), before);
    window
        .click("Obsolete")
        .expect_axiom("duo SubClassOf t4")
        .expect("obsolete t2");
    assert_eq!(window.chord(CTRL, Key::Z).axioms(), before);
}

#[test]
fn changed_house_rules_are_kept_in_a_file_and_hold_at_once() {
    let mut window = band();
    window
        .run("house rules")
        .tab("Only marked")
        .click_on(Role::TextInput, "Language of texts")
        .write("no tag");
    window
        .click("Save the rules")
        .expect("is no language tag")
        .click_on(Role::TextInput, "Language of texts")
        .overwrite("nb")
        .click("Save the rules");
    let kept = window.read("band-edit.otus.toml");
    assert!(
        kept.contains("version = 1\n") && kept.contains("language = \"nb\""),
        "{kept}"
    );
    window
        .go_to("t2")
        .run("obsolete")
        .chord(CTRL, Key::Enter)
        .expect("is deprecated")
        .expect_axiom("duo SubClassOf t2");
}

#[test]
fn the_tree_can_go_by_a_relation_asserted_or_inferred() {
    let mut window = Window::with(
        "Hand SubClassOf partOf some Arm
        Finger SubClassOf partOf some Hand
        Thumb SubClassOf Finger
        Arm SubClassOf Limb
        Egg SubClassOf partOf some Hen
        Hen SubClassOf partOf some Egg",
    );
    window
        .run("tree by a relation")
        .enter("partOf")
        .chord(CTRL, Key::CloseBracket);
    assert_eq!(
        window.tree()[1..],
        ["Arm", "Hand", "Finger", "Egg", "Hen", "Egg"]
    );
    window.tab("Inferred");
    assert_eq!(window.tree()[1..5], ["Arm", "Hand", "Finger", "Thumb"]);
    window.click_on(Role::CheckBox, "and subclasses");
    assert_eq!(
        window.tree()[4..],
        ["Limb", "Arm", "Hand", "Finger", "Thumb"]
    );
    window
        .tab("Asserted")
        .go_to("Thumb")
        .add("Subclass of", "partOf some Limb");
    assert_eq!(window.tree().iter().filter(|it| *it == "Thumb").count(), 2);
    window.click("Back to subclasses");
    assert!(window.tree().windows(2).any(|it| it == ["Hand", "Hen"]));
}

#[test]
fn an_inferred_edge_leads_to_the_nearest_other_class() {
    for more in [
        "Reflexive: partOf\nTransitive: partOf",
        "partOf Range Arm\nArm SubClassOf Limb",
    ] {
        let mut window = Window::with(&format!("Hand SubClassOf partOf some Arm\n{more}"));
        window
            .run("tree by a relation")
            .enter("partOf")
            .chord(CTRL, Key::CloseBracket)
            .tab("Inferred");
        assert_eq!(window.tree()[1..], ["Arm", "Hand"]);
    }
}
