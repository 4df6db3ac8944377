use super::saved_after;
use crate::manchester::Parser;
use crate::project::{Edit, Project};
use crate::source::{Source, Syntax};

const MENU: &str = "\
Prefix: : <http://example.org/#>
Prefix: rdfs: <http://www.w3.org/2000/01/rdf-schema#>
Ontology: <http://example.org/menu>

# Things to drink.
Class: Coffee
  SubClassOf:
    Drink, # of course
    price some xsd:integer

Class: Drink
  DisjointWith: Food, Soup

Class: Food
Class: Soup
DataProperty: price
";

/// Saves `MENU` with lines such as `+ A SubClassOf B`, and expects `old` to have become `new`.
#[track_caller]
fn check_save(changes: &str, old: &str, new: &str) {
    let project = Project::from_text("menu.omn", MENU).unwrap();
    assert_eq!(
        saved_after(project, "http://example.org/#", changes),
        MENU.replace(old, new)
    );
}

#[test]
fn an_edit_changes_only_its_own_item() {
    check_save(
        "+ Coffee SubClassOf Food",
        "xsd:integer\n",
        "xsd:integer,\n    Food\n",
    );
    check_save(
        "- Coffee SubClassOf price some xsd:integer",
        ", # of course\n    price some xsd:integer",
        " # of course",
    );
    check_save(
        "- Coffee SubClassOf Drink\n+ Coffee SubClassOf Soup",
        "Drink, #",
        "Soup, #",
    );
    check_save("- Drink DisjointWith Food", "Food, Soup", "Soup");
    check_save(
        "- Drink DisjointWith Food\n- Drink DisjointWith Soup",
        "\n  DisjointWith: Food, Soup",
        "",
    );
    check_save(
        "+ Coffee rdfs:label \"café\"@fr",
        "Coffee\n",
        "Coffee\n\n  Annotations:\n    rdfs:label \"café\"@fr\n",
    );
    check_save(
        "+ Import: <urn:other>",
        "menu>\n",
        "menu>\nImport: <urn:other>\n",
    );
}

#[test]
fn frames_come_and_go_with_their_entities() {
    check_save(
        "+ Class: Dish",
        "xsd:integer\n",
        "xsd:integer\n\n\nClass: Dish\n",
    );
    check_save(
        "- Class: Food\n- Drink DisjointWith Food",
        "Food, Soup\n\nClass: Food",
        "Soup",
    );
}

#[test]
fn every_kind_of_axiom_is_written_and_read_back() {
    let mut project = Project::from_text(
        "o.omn",
        &format!(
            "Prefix: : <http://example.org/#>\n{}",
            crate::manchester::tests::VOCABULARY
        ),
    )
    .unwrap();
    let mut edit = Edit::new("Add");
    for line in crate::manchester::tests::EVERY_KIND_OF_AXIOM.lines() {
        let mut axiom = Parser::new(project.names()).axiom(line).unwrap();
        edit.add(axiom.clone());
        if crate::model::is_logical(&axiom.component) && !line.contains("->") {
            axiom.ann.insert(
                Parser::new(project.names())
                    .annotation("note \"why\"")
                    .unwrap(),
            );
            edit.add(axiom);
        }
    }
    project.apply(edit).unwrap();
    let snapshot = project.root().snapshot();
    let fresh = crate::source::Draft::fresh(
        Syntax::Manchester,
        project.root().prefixes(),
        &snapshot.axioms(),
    );
    // Protégé reads neither annotations on a datatype's definition nor a rule without a head.
    for draft in [snapshot.draft(Syntax::Manchester), fresh] {
        let draft = draft.unwrap();
        let count = |part| {
            (draft.losses().iter())
                .filter(|it| it.reason.contains(part))
                .count()
        };
        assert_eq!((count("definition"), count("arrow"), count("")), (1, 1, 2));
    }
}

#[test]
fn faults_are_named_where_they_stand() {
    for (text, message) in [
        (
            "Class: A\n  SubClassOf: ex:B",
            "o.omn:2:15: the prefix `ex:` is not declared",
        ),
        (
            "Class: A\n  SubClassOf: r min B",
            "o.omn:2:21: expected a whole number, found `B`",
        ),
    ] {
        assert_eq!(
            Source::from_bytes(text, "o.omn").unwrap_err().to_string(),
            message
        );
    }
}

#[test]
fn annotations_on_a_rule_are_read_but_not_written() {
    let text = "Rule: Annotations: rdfs:label \"r1\" <urn:A>(?x) -> <urn:B>(?x)";
    let source = Source::from_bytes(text, "o.omn").unwrap();
    let fresh = crate::source::Draft::fresh(Syntax::Manchester, source.prefixes(), source.axioms())
        .unwrap();
    assert_eq!(fresh.losses().len(), 1);
    assert_eq!(fresh.losses()[0].axiom.as_ref(), source.axioms().first());
}
