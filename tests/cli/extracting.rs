//! `otus extract`.

use crate::Folder;

const PETS: &str = "ObjectProperty: eats
Class: Animal Annotations: rdfs:label \"animal\"
Class: Pet SubClassOf: Animal
Class: Cat SubClassOf: Pet, eats some Mouse
Class: Kitten SubClassOf: Cat
Class: Mouse SubClassOf: Animal
Class: Puss EquivalentTo: Cat
Class: Hunter EquivalentTo: Animal and eats some Animal
Class: Stone Annotations: rdfs:label \"stone\"
";

/// Expects the module's axioms other than declarations, in the order of their text.
#[track_caller]
fn check(frames: &str, method: &str, terms: &str, expected: &[&str]) {
    let folder = Folder::with(frames);
    folder.write("terms.txt", terms);
    let line = format!("extract o.omn --method {method} --terms terms.txt --output out.ofn");
    folder.check(&line, 0, "");
    let text = folder.read("out.ofn");
    let is_axiom = |line: &&str| {
        let others = ["Prefix", "Ontology", "Declaration", "#", ")"];
        !line.is_empty() && !others.iter().any(|it| line.starts_with(it))
    };
    let mut axioms: Vec<_> = text.lines().filter(is_axiom).collect();
    axioms.sort_unstable();
    assert_eq!(axioms, expected);
}

const LABEL: &str = "AnnotationAssertion(rdfs:label :Animal \"animal\")";
const HUNTER: &str =
    "EquivalentClasses(:Hunter ObjectIntersectionOf(:Animal ObjectSomeValuesFrom(:eats :Animal)))";

#[test]
fn a_bottom_module_has_all_that_follows_for_the_terms() {
    let expected = [
        LABEL,
        "EquivalentClasses(:Cat :Puss)",
        HUNTER,
        "SubClassOf(:Cat :Pet)",
        "SubClassOf(:Cat ObjectSomeValuesFrom(:eats :Mouse))",
        "SubClassOf(:Mouse :Animal)",
        "SubClassOf(:Pet :Animal)",
    ];
    check(PETS, "bot", ":Cat", &expected);
}

#[test]
fn a_top_module_has_what_is_below_the_terms() {
    let expected = [
        "EquivalentClasses(:Cat :Puss)",
        "SubClassOf(:Cat :Pet)",
        "SubClassOf(:Kitten :Cat)",
    ];
    check(
        PETS,
        "TOP",
        "<http://example.org/#Pet> # a comment\r\n",
        &expected,
    );
}

#[test]
fn a_star_module_has_only_what_relates_the_terms() {
    let frames =
        "Class: A SubClassOf: B, E Class: B SubClassOf: C Class: C SubClassOf: D Class: D Class: E";
    let expected = ["SubClassOf(:A :B)", "SubClassOf(:B :C)"];
    check(
        frames,
        "star",
        "# Two terms\n:A\n\nhttp://example.org/#C\n",
        &expected,
    );
}

#[test]
fn mireot_takes_the_ancestors_through_definitions_and_equivalences() {
    let expected = [
        LABEL,
        "SubClassOf(:Animal owl:Thing)",
        "SubClassOf(:Cat :Pet)",
        "SubClassOf(:Hunter :Animal)",
        "SubClassOf(:Kitten :Cat)",
        "SubClassOf(:Kitten :Puss)",
        "SubClassOf(:Pet :Animal)",
        "SubClassOf(:Puss :Pet)",
    ];
    check(PETS, "mireot", ":Kitten\n:Hunter", &expected);
}

#[test]
fn mireot_finds_the_parent_of_a_property_through_its_inverse() {
    let frames = "ObjectProperty: r InverseOf: p ObjectProperty: s InverseOf: q
        ObjectProperty: p SubPropertyOf: q ObjectProperty: q";
    let expected = [
        "SubObjectPropertyOf(:r :s)",
        "SubObjectPropertyOf(:s owl:topObjectProperty)",
    ];
    check(frames, "mireot", ":r", &expected);
}

#[test]
fn ids_are_understood_and_unknown_terms_are_named() {
    let folder = Folder::with("");
    folder.write("o.obo", "[Term]\nid: X:1\n\n[Term]\nid: X:2\nis_a: X:1\n");
    folder.write("terms.txt", "X:2\nX:9\n");
    let line = "extract o.obo --method bot --terms terms.txt --output";
    folder.check_says(&format!("{line} out.obo"), 0, &["terms.txt:2", "X:9"]);
    assert!(folder.read("out.obo").contains("id: X:2\nis_a: X:1"));
    folder.check_says(&format!("{line} o.obo"), 2, &["would replace the ontology"]);
    folder.write("terms.txt", "X:9\n");
    folder.check_says(&format!("{line} none.obo"), 2, &["names no term"]);
    assert!(!folder.path("none.obo").exists());
}

#[test]
fn a_module_is_incomplete_without_an_import() {
    let folder = Folder::with("Import: <urn:absent>\nClass: A");
    folder.write("terms.txt", ":A");
    let line = "extract o.omn --method star --terms terms.txt --output out.ttl";
    folder.check_says(line, 3, &["urn:absent"]);
}
