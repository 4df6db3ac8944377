use crate::{Folder, HEADER};

const MENU: &str = r#"
# Hot ones first.
Class: Tea
    Annotations:
        rdfs:label "green tea"@en
    SubClassOf:
        Annotations: rdfs:comment "of course"
        Drink

Class: Drink
"#;

#[test]
fn converting_through_every_syntax_loses_nothing() {
    let folder = Folder::with(MENU);
    let mut last = "o.omn".to_owned();
    for extension in ["owl", "ttl", "owx", "nt", "jsonld", "ofn.gz", "omn", "obo"] {
        let next = format!("copy.{extension}");
        folder.check(&format!("convert {last} {next}"), 0, "");
        let differences = folder.run(&format!("diff o.omn {next}")).out;
        assert!(
            !differences.contains("  - ") && (extension == "obo" || differences.is_empty()),
            "{next}: {differences}"
        );
        last = next;
    }
    folder.check_says("convert o.omn o.docx", 2, &[".ttl"]);
}

#[test]
fn the_same_extension_is_a_plain_save() {
    let folder = Folder::with(MENU);
    folder.write("misnamed.owl", &folder.read("o.omn"));
    folder.check("convert misnamed.owl copy.owl", 0, "");
    assert_eq!(folder.read("copy.owl"), folder.read("o.omn"));
}

#[test]
fn a_loss_needs_consent() {
    let folder = Folder::with("");
    folder.write(
        "a.ofn",
        "Ontology(AnnotationAssertion(rdfs:comment <urn:page> \"note\"))",
    );
    folder.check_says("convert a.ofn a.omn", 2, &["<urn:page>", "--allow-loss"]);
    assert!(!folder.path("a.omn").exists());
    folder.check_says("convert a.ofn a.omn --allow-loss", 0, &["<urn:page>"]);
}

#[test]
fn an_edit_changes_only_what_it_must() {
    let folder = Folder::with(MENU);
    let before = folder.read("o.omn");
    folder.check_says(
        "edit o.omn --add `Tea SubClassOf Thing` --remove `Drink SubClassOf Tea`",
        2,
        &["does not state"],
    );
    folder.check_says(
        "edit o.omn --add `Tea SubClassOf Leaf`",
        2,
        &["no class called `Leaf`"],
    );
    assert_eq!(folder.read("o.omn"), before);

    folder.check("edit o.omn --remove `'green tea' SubClassOf Drink` --add `Class: Leaf` --add `Tea SubClassOf Leaf`", 0, "");
    let expected = before.replace(
        "Annotations: rdfs:comment \"of course\"\n        Drink",
        "Leaf",
    ) + "\n\nClass: Leaf\n";
    assert_eq!(folder.read("o.omn"), expected);
    folder.check("edit o.omn --add `Ontology: <urn:menu>`", 0, "");
    assert_eq!(
        folder.read("o.omn"),
        expected.replace("http://example.org/o>", "urn:menu>")
    );
}

#[test]
fn differences_are_grouped_by_entity_with_labels() {
    let folder = Folder::with(MENU);
    folder.check(
        "edit o.omn --remove `Tea SubClassOf Drink` --add `Drink DisjointWith Tea` --output b.ttl",
        0,
        "",
    );
    let expected = "Drink <http://example.org/#Drink>\n  + Drink DisjointWith 'green tea'\n\
        green tea <http://example.org/#Tea>\n  - 'green tea' SubClassOf Drink\n        rdfs:comment \"of course\"\n";
    folder.check("diff o.omn b.ttl", 1, expected);
}

#[test]
fn merging_keeps_anonymous_individuals_apart() {
    let folder = Folder::with("Import: <urn:b>\nIndividual: _:x Types: A");
    folder.write(
        "b.omn",
        &format!(
            "{}Individual: _:x Types: not A",
            HEADER.replace("http://example.org/o", "urn:b")
        ),
    );
    for line in [
        "merge o.omn b.omn --output all.ofn",
        "merge o.omn --imports --output all.ofn",
    ] {
        folder.check(line, 0, "");
        let merged = folder.read("all.ofn");
        assert!(
            merged.matches("ClassAssertion").count() == 2 && !merged.contains("Import"),
            "{merged}"
        );
        folder.check("consistent all.ofn", 0, "consistent\n");
    }
}
