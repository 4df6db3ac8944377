//! The Ontology and Problems tabs.

use egui::{Key, Role};

use crate::driver::{CTRL, Window};

#[test]
fn the_iri_version_annotations_and_general_axioms_are_edited() {
    let mut window = Window::with("Cellist SubClassOf plays some Cello");
    window
        .tab("Ontology")
        .click_on(Role::TextInput, "Ontology IRI")
        .enter("no iri")
        .expect("IRI");
    assert_eq!(window.project().root().iri(), None);
    window
        .click_on(Role::TextInput, "Ontology IRI")
        .overwrite("http://example.org/music")
        .press(Key::Enter);
    window
        .click_on(Role::TextInput, "Version IRI")
        .enter("http://example.org/music/2");
    window.expect_axiom("Ontology: <http://example.org/music> <http://example.org/music/2>");
    window
        .add("Annotations", "About music")
        .expect_axiom("Annotations: rdfs:comment \"About music\"");
    window
        .add(
            "General class axioms",
            "plays some Cello SubClassOf Cellist",
        )
        .expect_axiom("plays some Cello SubClassOf Cellist");
}

#[test]
fn prefixes_are_added_changed_and_removed() {
    let mut window = Window::with("Class: Cello");
    let prefix = |window: &Window, name| {
        window
            .project()
            .root()
            .prefixes()
            .get(name)
            .map(str::to_owned)
    };
    window
        .tab("Ontology")
        .click("Add to Prefixes")
        .write("mu")
        .press(Key::Tab)
        .enter("http://example.org/music#");
    window.click("Edit the prefix mu:").enter("music");
    assert_eq!(
        (prefix(&window, "mu"), prefix(&window, "music")),
        (None, Some("http://example.org/music#".to_owned()))
    );
    window.chord(CTRL, Key::S);
    assert!(
        window
            .read("test.ofn")
            .contains("Prefix(music:=<http://example.org/music#>)")
    );
    window.click("Remove the prefix music:");
    assert_eq!(prefix(&window, "music"), None);
}

#[test]
fn metrics_and_profiles_follow_the_edits() {
    let mut window =
        Window::with("Cellist SubClassOf plays only Cello\nCello SubClassOf Instrument");
    window
        .tab("Ontology")
        .expect("Classes: 3")
        .expect("Logical axioms: 2")
        .expect("Description logic: AL");
    window
        .tab("OWL 2 EL")
        .click("Remove Cellist SubClassOf plays only Cello");
    window
        .expect("The ontology is in OWL 2 EL")
        .expect("Logical axioms: 1");
}

#[test]
fn each_problem_leads_to_its_place() {
    let mut window = Window::with(
        r#"Mute SubClassOf Loud and not Loud
           Mime SubClassOf Mute
           Class: Fish
           Class: Voice
           Fish rdfs:label "bass"
           Voice rdfs:label "bass"
           Lute SubClassOf Old
           Old owl:deprecated true"#,
    );
    window
        .tab("Problems")
        .expect("Duplicate labels")
        .expect("Uses of deprecated entities")
        .expect("depend on the roots");
    assert_eq!(
        window.inferred(),
        ["Mute SubClassOf owl:Nothing", "Mime SubClassOf owl:Nothing"]
    );
    window.click_on(Role::Link, "'bass (Fish)'");
    assert_eq!(window.selected(), ["bass (Fish)"]);
    window
        .tab("Problems")
        .click("Remove Lute SubClassOf Old")
        .expect_no("Uses of deprecated entities");
    window
        .click("Why? Mute SubClassOf owl:Nothing")
        .click("Remove Mute SubClassOf Loud and (not Loud)");
    window
        .expect_no("Unsatisfiable classes")
        .expect("This does not follow");
}

#[test]
fn missing_declarations_are_told_apart_from_faults_and_can_be_added() {
    let file = b"Ontology(SubClassOf(<urn:x#Trio> <urn:x#Ensemble>))";
    let mut window = Window::with_files(&[("test.ofn", file)]);
    window
        .expect("OWL 2 EL but for declarations")
        .chord(CTRL, Key::Num6);
    window
        .click("Declare them")
        .expect_axiom("Class: Trio")
        .expect("No problems were found.");
    window.expect("OWL 2 EL · ");
}

#[test]
fn entities_with_one_short_name_show_what_differs_in_their_iris() {
    let file = b"Ontology(Declaration(Class(<http://a.example.org/x/Hall>)) Declaration(Class(<http://ab.example.org/x/Hall>)))";
    let mut window = Window::with_files(&[("test.ofn", file)]);
    assert_eq!(window.tree(), ["owl:Thing", "Hall (a)", "Hall (ab)"]);
    window
        .click_on(Role::TreeItem, "Hall (a)")
        .add("Subclass of", "'Hall (ab)'");
    window.expect_axiom("'Hall (a)' SubClassOf 'Hall (ab)'");
}
