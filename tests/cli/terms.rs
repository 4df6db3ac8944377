//! `otus term`.

use crate::Folder;

#[test]
fn a_term_is_added_obsoleted_and_merged() {
    let folder = Folder::with("");
    folder.write("x-edit.obo", "ontology: x\n\n[Term]\nid: X:0000001\nname: big thing\n\n[Term]\nid: X:0000002\nname: other\n");
    folder.write("x-idranges.owl", "Prefix: o: <http://purl.obolibrary.org/obo/>\nOntology: <urn:r>\nAnnotations: o:IAO_0000599 \"http://purl.obolibrary.org/obo/X_\"
        AnnotationProperty: o:IAO_0000597\nDatatype: <urn:r/1> Annotations: o:IAO_0000597 \"Ann Ash\" EquivalentTo: xsd:integer[> 10, < 20]");
    let refused = folder.run("term new x-edit.obo small --parent `big thing`");
    assert!(
        refused.status == 2 && refused.err.contains("--user\n  Ann Ash"),
        "{refused:?}"
    );
    let added = folder.run("term new x-edit.obo small --parent `big thing` --user `Ann Ash`");
    assert_eq!(
        (added.status, &*added.out),
        (0, "http://purl.obolibrary.org/obo/X_0000011\n"),
        "{added:?}"
    );

    let before = folder.read("x-edit.obo");
    let preview = folder.run("term merge x-edit.obo X:0000001 --into other --dry-run");
    assert!(
        preview.out.contains("small SubClassOf other"),
        "{preview:?}"
    );
    assert_eq!(folder.read("x-edit.obo"), before);
    assert_eq!(
        folder
            .run("term obsolete x-edit.obo `big thing` --replaced-by other")
            .status,
        0
    );
    let after = folder.read("x-edit.obo");
    assert!(
        after.contains("name: obsolete big thing\n")
            && after.contains("name: small\nis_a: X:0000002"),
        "{after}"
    );
    assert_eq!(
        folder
            .run("term merge x-edit.obo small --into X:0000001")
            .status,
        2
    );
}
