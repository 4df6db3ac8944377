//! Inferred rows in the sections where they are carried over from related entities.

use crate::driver::Window;

/// Checks that the description of `name` has the inferred `row`, which can be explained and
/// asserted as `axiom`, and no inferred row with `absent` in it.
#[track_caller]
fn check(ontology: &str, name: &str, row: &str, axiom: &str, absent: &str) {
    let mut window = Window::with(ontology);
    let rows = window.go_to(name).inferred();
    assert!(rows.iter().any(|it| it == row), "{rows:#?}");
    assert!(!rows.iter().any(|it| it.contains(absent)), "{rows:#?}");
    window.click(&format!("Why? {row}")).expect("Justification");
    window
        .click("Close the panel")
        .click(&format!("Assert {row}"))
        .expect_axiom(axiom);
    assert!(!window.inferred().iter().any(|it| it == row));
}

#[test]
fn a_key_holds_for_subclasses() {
    check(
        "id Range xsd:integer
         seat Range xsd:integer
         Person HasKey id
         Cellist SubClassOf Person
         Soloist SubClassOf Cellist
         Soloist HasKey seat",
        "Cellist",
        "id",
        "Cellist HasKey id",
        "seat",
    );
}

#[test]
fn a_covering_by_disjoint_classes_is_a_disjoint_union() {
    check(
        "Mode SubClassOf Major or Minor
         Mode SubClassOf Major or Minor or Sad
         Major SubClassOf Mode
         Minor SubClassOf Mode
         Major DisjointWith Minor",
        "Mode",
        "Major, Minor",
        "Mode DisjointUnionOf Major, Minor",
        "Sad",
    );
}

#[test]
fn the_subject_of_a_general_class_axiom_is_classified() {
    let row = "plays some Cello SubClassOf Musician";
    check(
        "plays some Cello SubClassOf Seated
         Cello SubClassOf Instrument
         plays some Instrument SubClassOf Musician",
        "Cello",
        row,
        row,
        "Seated",
    );
}

#[test]
fn chains_carry_over_from_subproperties_and_inverses() {
    let ontology = "parent o brother SubPropertyOf uncle
         uncle SubPropertyOf relative
         uncle InverseOf nephew
         parent InverseOf child";
    let chain = "parent o brother";
    check(
        ontology,
        "relative",
        chain,
        &format!("{chain} SubPropertyOf relative"),
        "child",
    );
    let chain = "inverse (brother) o child";
    check(
        ontology,
        "nephew",
        chain,
        &format!("{chain} SubPropertyOf nephew"),
        "parent",
    );
}

#[test]
fn disjointness_holds_for_subproperties() {
    check(
        "ann mother bea
         ann spouse cy
         mother SubPropertyOf parent
         parent DisjointWith spouse
         mother InverseOf motherOf",
        "mother",
        "spouse",
        "mother DisjointWith spouse",
        "motherOf",
    );
}

#[test]
fn a_data_property_has_the_ranges_and_disjointness_of_its_parents() {
    let ontology = "size Range xsd:integer
         year Range xsd:decimal
         seats SubPropertyOf size
         size DisjointWith year";
    check(
        ontology,
        "seats",
        "xsd:integer",
        "seats Range xsd:integer",
        "decimal",
    );
    check(
        ontology,
        "seats",
        "year",
        "seats DisjointWith year",
        "decimal",
    );
}

#[test]
fn negative_assertions_follow_from_sameness_subproperties_and_disjointness() {
    let ontology = "anna not knows cy
         ann SameAs anna
         loves SubPropertyOf knows
         knows SubPropertyOf heardOf
         ann born 1970
         died Range xsd:integer
         born DisjointWith died";
    check(
        ontology,
        "ann",
        "not loves cy",
        "not (ann loves cy)",
        "heardOf",
    );
    check(
        ontology,
        "ann",
        "not died 1970",
        "not (ann died 1970)",
        "not born",
    );
}
