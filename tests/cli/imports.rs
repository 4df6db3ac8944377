use crate::Folder;

pub const ROOT: &str = "Import: <http://example.org/b>\nClass: A SubClassOf: B\nClass: C";

/// The imported ontology, which imports the root in turn.
pub const IMPORTED: &str = "Prefix(:=<http://example.org/#>)\n\
    Ontology(<http://example.org/b> Import(<http://example.org/o>) SubClassOf(:B :C))";

#[track_caller]
pub fn check_is_imported(folder: &Folder) {
    folder.check("entails o.omn `A SubClassOf C`", 0, "entailed\n");
    folder.check("entails o.omn `C SubClassOf A`", 1, "not entailed\n");
}

#[test]
fn a_missing_import_makes_results_incomplete() {
    let folder = Folder::with(ROOT);
    folder.check_says(
        "entails o.omn `A SubClassOf C`",
        3,
        &["<http://example.org/b> is missing"],
    );
    folder.write(
        "catalog-v001.xml",
        r#"<catalog><uri name="http://example.org/b" uri="broken.ofn"/></catalog>"#,
    );
    folder.write("broken.ofn", "Ontology(\nSubClassOf(");
    folder.check_says("classify o.omn", 3, &["broken.ofn:2:"]);
}

#[test]
fn catalogs_are_followed() {
    for entry in [
        r#"<uri name="http://example.org/b" uri=".hidden/my%20b"/>"#,
        r#"<group xml:base=".hidden/"><uri name="http://example.org/b" uri="my b"/></group>"#,
        r#"<rewriteURI uriStartString="http://example.org/" rewritePrefix=".hidden/my%20"/>"#,
        r#"<nextCatalog catalog=".hidden/next.xml"/>"#,
    ] {
        let folder = Folder::with(ROOT);
        folder.write("catalog-v001.xml", &format!("<catalog>{entry}</catalog>"));
        folder.write(
            ".hidden/next.xml",
            r#"<catalog><uri name="http://example.org/b" uri="my%20b"/></catalog>"#,
        );
        folder.write(".hidden/my b", IMPORTED);
        check_is_imported(&folder);
    }
}

#[test]
fn a_relative_import_is_found_from_the_file_that_has_it() {
    let folder = Folder::with(ROOT);
    folder.write(
        "parts/b.ofn",
        "Ontology(<http://example.org/b> Import(<../.hidden/c>))",
    );
    folder.write(".hidden/c", &IMPORTED.replace("org/b>", "org/c>"));
    check_is_imported(&folder);
}

#[test]
fn one_relative_import_leads_elsewhere_from_each_folder() {
    let folder = Folder::with("Import: <urn:x> Import: <urn:y> Class: A Class: C");
    for (part, axiom) in [("x", "SubClassOf(:A :B)"), ("y", "SubClassOf(:B :C)")] {
        let main = format!("Ontology(<urn:{part}> Import(<base.ofn>))");
        let base = format!("Prefix(:=<http://example.org/#>) Ontology({axiom})");
        folder.write(&format!("{part}/main.ofn"), &main);
        folder.write(&format!("{part}/base.ofn"), &base);
    }
    check_is_imported(&folder);
    std::fs::remove_file(folder.path("y/base.ofn")).unwrap();
    folder.check_says("consistent o.omn", 3, &["<base.ofn> is missing"]);
}

#[test]
fn a_neighbour_is_found_by_its_ontology_iri_and_is_not_edited() {
    let folder = Folder::with(ROOT);
    folder.write("b.ofn", "Ontology(<http://example.org/namesake>)");
    folder.write("parts/whatever.owl", IMPORTED);
    check_is_imported(&folder);
    folder.check_says(
        "edit o.omn --remove `B SubClassOf C`",
        2,
        &["imported from", "whatever.owl"],
    );
}

#[test]
fn the_working_folder_has_no_say() {
    let folder = Folder::with(ROOT);
    folder.write("b.ofn", IMPORTED);
    folder.write(
        ".work/catalog-v001.xml",
        r#"<catalog><uri name="http://example.org/b" uri="other.ofn"/></catalog>"#,
    );
    folder.write(".work/other.ofn", "Ontology(<http://example.org/b>)");
    let mut command = folder.command("entails ../o.omn `A SubClassOf C`");
    let done = command.current_dir(folder.path(".work")).output().unwrap();
    assert_eq!(done.stdout, b"entailed\n");
}

#[test]
fn relative_names_do_not_depend_on_the_way_to_the_file() {
    let folder = Folder::with("");
    folder.write("a.ttl", "<#A> a owl:Class .");
    folder.write("work/other.txt", "");
    folder.check("diff a.ttl work/../a.ttl", 0, "");
}

#[test]
fn an_ontology_does_not_stand_in_for_its_own_import() {
    let folder = Folder::with("Import: <http://example.org/o.owl> Class: A");
    folder.write("copy/o.omn", &folder.read("o.omn"));
    folder.check_says("consistent o.omn", 3, &["o.owl> is missing"]);
    folder.write(
        "catalog-v001.xml",
        r#"<catalog><uri name="http://example.org/o.owl" uri="o.omn"/></catalog>"#,
    );
    folder.check_says("consistent o.omn", 3, &["the file that imports it"]);

    let folder = Folder::with("Import: <file:/elsewhere/o.omn> Class: A");
    folder.check_says("consistent o.omn", 3, &["is missing"]);

    let folder = Folder::with(&ROOT.replace("org/b", "org/o"));
    folder.check("entails o.omn `A SubClassOf C`", 1, "not entailed\n");
    folder.write(
        "catalog-v001.xml",
        r#"<catalog><uri name="http://example.org/o" uri="b.ofn"/></catalog>"#,
    );
    folder.write("b.ofn", IMPORTED);
    check_is_imported(&folder);
}

#[test]
fn no_neighbour_replaces_the_file_or_the_version_that_is_meant() {
    let folder = Folder::with(ROOT);
    folder.write("b.ofn", "Ontology(<http://example.org/b#>)");
    folder.write("parts/b.ofn", IMPORTED);
    check_is_imported(&folder);

    let entry =
        |uri| format!(r#"<catalog><uri name="http://example.org/b" uri="{uri}"/></catalog>"#);
    folder.write("catalog-v001.xml", &entry("broken.ofn"));
    folder.write("broken.ofn", "Ontology(\nSubClassOf(");
    folder.check_says("consistent o.omn", 3, &["broken.ofn:2:"]);

    let version =
        |number| IMPORTED.replace("org/b>", &format!("org/b> <http://example.org/{number}/b>"));
    folder.write("catalog-v001.xml", &entry("http://example.org/1/b"));
    folder.write("b.ofn", &version(2));
    folder.write("parts/b.ofn", &version(3));
    folder.check_says(
        "consistent o.omn",
        3,
        &["redirects it to <http://example.org/1/b>"],
    );
    folder.write("parts/b.ofn", &version(1));
    check_is_imported(&folder);
}

#[test]
fn an_unknown_name_mentions_a_missing_import() {
    let folder = Folder::with(ROOT);
    for line in ["query o.omn D", "edit o.omn --add `A SubClassOf D`"] {
        folder.check_says(line, 2, &["in the missing import <http://example.org/b>"]);
    }
    folder.write("b.ofn", IMPORTED);
    assert!(!folder.run("query o.omn D").err.contains("import"));
}

#[test]
fn no_output_replaces_an_import() {
    let folder = Folder::with("Import: <urn:base> Class: A");
    let base = "Ontology(<urn:base> SubClassOf(<http://purl.obolibrary.org/obo/GO_1> <urn:B>))";
    folder.write("base.ofn", base);
    for line in [
        "classify o.omn --output base.ofn",
        "reason o.omn base.ofn",
        "convert o.omn base.ofn",
        "edit o.omn --add `A SubClassOf GO:1` --output base.ofn",
    ] {
        folder.check_says(line, 2, &["would replace"]);
    }
    assert_eq!(folder.read("base.ofn"), base);
}

#[test]
fn a_file_from_protege_shows_the_labels_of_its_imports_and_declares_what_they_do_not() {
    let folder = Folder::with("");
    let prefix = "Prefix(:=<urn:x#>)\n\n\nOntology(";
    let imported = "Declaration(Class(:A)) AnnotationAssertion(rdfs:label :A \"apple\")";
    folder.write("base.ofn", &format!("{prefix}<urn:base> {imported})"));
    folder.write(
        "root.ofn",
        &format!("{prefix}<urn:root>\nImport(<urn:base>)\n)"),
    );
    folder.check("edit root.ofn --add `apple SubClassOf <urn:x#B>`", 0, "");
    let text = folder.read("root.ofn");
    assert!(
        text.contains("# Class: :A (apple)\n\nSubClassOf(:A :B)"),
        "{text}"
    );
    let declarations: Vec<_> = text.lines().filter(|it| it.starts_with("Decl")).collect();
    assert_eq!(declarations, ["Declaration(Class(:B))"]);
}
