mod manchester;
mod obo;

use super::{Edit, Project};
use crate::manchester::{Parser, Renderer};
use crate::model::Axiom;
use crate::source::Syntax;

pub(crate) fn axiom(project: &Project, text: &str) -> Axiom {
    let namespace = project.default_namespace();
    Parser::new(project.names())
        .with_new_names_in(&namespace)
        .axiom(text)
        .unwrap()
}

pub(crate) fn add(project: &mut Project, lines: &str) {
    for line in lines.lines() {
        let mut edit = Edit::new(line.trim());
        edit.add(axiom(project, line));
        project.apply(edit).unwrap();
    }
}

pub(crate) fn lines(project: &Project) -> Vec<String> {
    let renderer = Renderer::new(project.names());
    let mut lines: Vec<String> = project
        .axioms()
        .map(|axiom| renderer.axiom(&axiom.component).into())
        .collect();
    lines.retain(|line| !line.starts_with("Ontology:"));
    lines.sort();
    lines
}

/// The file after changes such as `+ A SubClassOf B` and `- A SubClassOf C`, one a line.
#[track_caller]
fn saved_after(mut project: Project, namespace: &str, changes: &str) -> String {
    let mut edit = Edit::new("Change");
    let parser = Parser::new(project.names()).with_new_names_in(namespace);
    for (sign, text) in changes.lines().map(|line| line.trim().split_at(1)) {
        let axiom = parser.axiom(text).unwrap();
        if sign == "+" {
            edit.add(axiom)
        } else {
            edit.remove(&axiom)
        };
    }
    project.apply(edit).unwrap();
    let draft = project
        .root()
        .snapshot()
        .draft(project.root().syntax())
        .unwrap();
    assert_eq!(draft.losses(), []);
    String::from_utf8(draft.bytes().to_vec()).unwrap()
}

#[test]
fn undo_and_redo_report_their_steps_and_restore_names() {
    let mut project = Project::new("http://example.org/o");
    add(&mut project, "A SubClassOf B\nA rdfs:label \"first\"");
    assert_eq!(
        lines(&project),
        ["first SubClassOf B", "first rdfs:label \"first\""]
    );
    let step = project.undo().unwrap();
    assert_eq!(
        (step.revision, step.added.len(), step.removed.len()),
        (3, 0, 1)
    );
    assert_eq!(lines(&project), ["A SubClassOf B"]);
    assert!(
        Parser::new(project.names())
            .class_expression("first")
            .is_err()
    );
    project.undo().unwrap();
    assert!(!project.is_modified() && project.undo().is_none());
    assert!(Parser::new(project.names()).class_expression("A").is_err());
    assert_eq!(project.redo().unwrap().added.len(), 1);
    assert_eq!(project.history().collect::<Vec<_>>(), ["A SubClassOf B"]);
}

#[test]
fn an_edit_that_changes_nothing_leaves_no_trace() {
    let mut project = Project::new("http://example.org/o");
    add(&mut project, "A EquivalentTo B");
    let (old, new) = (
        axiom(&project, "B EquivalentTo A"),
        axiom(&project, "A SubClassOf C"),
    );
    let mut edit = Edit::new("Nothing");
    edit.remove(&old).add(old).add(new.clone()).remove(&new);
    assert_eq!(project.apply(edit), None);
    assert_eq!((project.revision(), project.history().len()), (1, 1));
}

#[test]
fn an_edit_made_during_a_save_stays_unsaved() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("o.ofn");
    let mut project = Project::new("http://example.org/o");
    add(&mut project, "A SubClassOf B");
    let snapshot = project.root().snapshot();
    add(&mut project, "B SubClassOf C");
    project.mark_saved(
        snapshot
            .save(&snapshot.draft(Syntax::Functional).unwrap(), &path)
            .unwrap(),
    );
    assert_eq!(project.root().unsaved_changes().0.len(), 1);
    project.undo();
    assert!(!project.is_modified());
    assert_eq!(
        lines(&Project::open(&path).unwrap()),
        ["A SubClassOf B", "Class: A", "Class: B"]
    );

    std::fs::write(&path, "Ontology()").unwrap();
    let snapshot = project.root().snapshot();
    assert!(
        snapshot
            .save(&snapshot.draft(Syntax::Functional).unwrap(), &path)
            .is_err()
    );
}

#[test]
fn a_missing_import_is_pointed_at_a_file_and_leaves_with_its_import() {
    let folder = tempfile::tempdir().unwrap();
    let (root, other) = (
        folder.path().join("o.ofn"),
        folder.path().join("my copy.ofn"),
    );
    let text = "Ontology(<urn:renamed> ClassAssertion(<urn:A> _:x) ClassAssertion(<urn:B> _:x))";
    std::fs::write(
        &root,
        "Ontology(Import(<urn:b>) ClassAssertion(<urn:C> _:x))",
    )
    .unwrap();
    std::fs::write(&other, text).unwrap();
    let mut project = Project::open(&root).unwrap();
    assert_eq!(project.missing_imports().len(), 1);

    crate::imports::point_import_at(&root, "urn:b", &other).unwrap();
    assert_eq!(
        project
            .attach(project.import_search().run())
            .unwrap()
            .added
            .len(),
        3
    );
    assert_eq!(
        lines(&project)[1..],
        ["_:x Type C", "_:x-import1 Type A", "_:x-import1 Type B"]
    );
    assert!(Project::open(&root).unwrap().missing_imports().is_empty());

    let import = project.ontologies().last().unwrap().id();
    let mut edit = Edit::new("Change the import");
    edit.replace_in(
        import,
        &axiom(&project, "_:x-import1 Type B"),
        axiom(&project, "_:x-import1 Type C"),
    );
    project.apply(edit).unwrap();
    let draft = project
        .ontology(import)
        .snapshot()
        .draft(Syntax::Functional)
        .unwrap();
    assert!(String::from_utf8_lossy(draft.bytes()).contains("ClassAssertion(<urn:C> _:x)"));

    let mut edit = Edit::new("Stop importing");
    edit.remove(&axiom(&project, "Import: <urn:b>"));
    assert_eq!(project.apply(edit).unwrap().removed.len(), 4);
    assert_eq!(lines(&project), ["_:x Type C"]);
    assert_eq!(project.undo().unwrap().added.len(), 4);
}

#[test]
fn a_changed_prefix_is_saved_in_place() {
    for (name, before, after) in [
        (
            "o.omn",
            "Prefix: a: <urn:x#>\n# Kept.\nClass: a:A\n",
            "Prefix: b: <urn:x#>\n# Kept.\nClass: b:A\n",
        ),
        (
            "o.obo",
            "format-version: 1.2\nidspace: a urn:x#\n\n! Kept.\n[Term]\nid: a:A\n",
            "format-version: 1.2\nidspace: b urn:x#\n\n! Kept.\n[Term]\nid: b:A\n",
        ),
    ] {
        let mut project = Project::from_text(name, before).unwrap();
        let mut prefixes = project.root().prefixes().clone();
        prefixes.remove("a");
        prefixes.insert("b", "urn:x#");
        let mut edit = Edit::new("Rename a prefix");
        edit.set_prefixes(prefixes);
        project.apply(edit).unwrap();
        let draft = project
            .root()
            .snapshot()
            .draft(project.root().syntax())
            .unwrap();
        assert_eq!(String::from_utf8_lossy(draft.bytes()).trim_start(), after);
    }
}
