//! Each of ROBOT's checks on a few axioms, of which some trip it and some just fail to.

use std::collections::BTreeSet;

use otus_document::Project;
use otus_document::source::Syntax;
use otus_workspace::problems::Fix;
use otus_workspace::problems::quality::QUALITY_CHECKS;
use otus_workspace::session::{Mutation, Session};

use crate::{found, open, report};

/// A code, axioms, and the entities that are reported. `_` is a blank node.
#[rustfmt::skip]
pub const CASES: &[(&str, &str, &str)] = &[
    ("missing_label", r#"SubClassOf(:a :b) Label(:c "") Label(:d "d") DisjointClasses(:e :f) Deprecated(:g TRUE) Def(owl:Thing "All.")"#, "a c"),
    ("missing_label", "SubAnnotationPropertyOf(:a oio:SubsetProperty) ObjectPropertyAssertion(ObjectInverseOf(:r) :i :j) TransitiveObjectProperty(:r)", "j"),
    ("duplicate_label", r#"Label(:a "x") Label(:b "x") Label(:c "x"@en) Label(:d "X") Deprecated(:b TRUE)"#, "a b"),
    ("duplicate_label", r#"Label(:a "x") Label(:b "x") Deprecated(:a TRUE) Deprecated(:b "1"^^xsd:boolean)"#, ""),
    ("multiple_labels", r#"Label(:a "x") Label(:a "x"@en) Label(:b "y") AnnotationAssertion(Annotation(:note "n") rdfs:label :b "y")"#, "a"),
    ("label_whitespace", r#"Label(:a "x ") Label(:b " y") Label(:c "x y")"#, "a b"),
    ("label_formatting", "Label(:a \"x\ty\") Label(:b \"x\ny\") Label(:c \"x y\")", "a b"),
    ("missing_definition", r#"Label(:a "a") Def(:b "B.") AnnotationAssertion(obo:IAO_0000600 :c "C.") Label(:i "i") ClassAssertion(:d :i)"#, "a"),
    ("duplicate_definition", r#"Def(:a "X.") Def(:b "X.") Def(:c "X.") Deprecated(:c TRUE) AnnotationAssertion(obo:IAO_0000600 :d "X.")"#, "a b"),
    ("multiple_definitions", r#"Def(:a "X.") Def(:a "Y.") Def(:b "Z.") AnnotationAssertion(obo:IAO_0000600 :b "W.")"#, "a"),
    ("lowercase_definition", r#"Def(:a "low") Def(:b "High") Def(:c "3 things") Def(:d "É") Def(:e :f)"#, "a d"),
    ("duplicate_exact_synonym", r#"Exact(:a "Syn") Exact(:b "sYN") Exact(:c "syn"@en) AnnotationAssertion(Annotation(oio:hasSynonymType obo:OMO_0003000) oio:hasExactSynonym :d "syn")"#, "a b d"),
    ("duplicate_exact_synonym", r#"Exact(:a "ab") AnnotationAssertion(Annotation(oio:hasSynonymType obo:OMO_0003012) oio:hasExactSynonym :b "ab")"#, ""),
    ("duplicate_label_synonym", r#"Label(:a "x") Exact(:b "x") Label(:c "y") Exact(:c "y") Label(:d "z") Exact(:e "z") Deprecated(:e TRUE)"#, "a c"),
    ("duplicate_scoped_synonym", r#"Exact(:a "x") AnnotationAssertion(oio:hasBroadSynonym :a "x") Exact(:b "x") Exact(:b "y")"#, "a"),
    ("annotation_whitespace", r#"AnnotationAssertion(:note :a "x ") AnnotationAssertion(rdfs:comment :b " x") AnnotationAssertion(Annotation(:note "x ") :note :c "x")"#, "a"),
    ("annotation_whitespace", r#"Declaration(AnnotationProperty(rdfs:comment)) AnnotationAssertion(rdfs:comment :b " x")"#, "b"),
    ("invalid_xref", r#"Xref(:a "A:1") Xref(:b "AB: 1") Xref(:c "AB:1") Xref(:d "http://x.org") Xref(:e :f) Xref(:g "AB-:1")"#, "a b g"),
    ("deprecated_class_reference", "Deprecated(:a TRUE) SubClassOf(:a oio:ObsoleteClass) Deprecated(:b TRUE) SubClassOf(:b :x) Deprecated(:c TRUE) DisjointClasses(:c :x) Deprecated(:d TRUE) DisjointClasses(:d :x :y)", "b c"),
    ("deprecated_class_reference", "Deprecated(:a TRUE) ReplacedBy(:a :c) Declaration(Class(:c)) SubClassOf(:b ObjectSomeValuesFrom(:r :a))", "_"),
    ("deprecated_property_reference", r#"Deprecated(:r TRUE) SubObjectPropertyOf(:s :r) SubClassOf(:a ObjectSomeValuesFrom(:r :b)) ObjectPropertyAssertion(:r :i :j) Deprecated(:note TRUE) AnnotationAssertion(:note :c "x")"#, "a c i r"),
    ("deprecated_property_reference", "Deprecated(:r TRUE) EquivalentClasses(:a ObjectIntersectionOf(:b ObjectSomeValuesFrom(:r :b)))", "_"),
    ("deprecated_boolean_datatype", r#"Deprecated(:a "true") Deprecated(:b TRUE) Deprecated(:c :d)"#, "a"),
    ("missing_obsolete_label", r#"Deprecated(:a TRUE) Label(:a "x") Deprecated(:b TRUE) Label(:b "OBSOLETE y") Deprecated(:c "true") Label(:c "z")"#, "a"),
    ("misused_obsolete_label", r#"Label(:a "Obsolete x") Label(:b "obsolete y") Deprecated(:b TRUE) Label(oio:ObsoleteClass "obsolete class")"#, "a"),
    ("misused_replaced_by", "ReplacedBy(:a :c) ReplacedBy(:b :c) Deprecated(:b TRUE)", "a"),
    ("missing_superclass", r#"Label(:a "a") SubClassOf(:b :a) Declaration(Class(:c)) Label(:d "d")"#, "a"),
    ("equivalent_pair", "EquivalentClasses(:a :b :c) EquivalentClasses(:d ObjectComplementOf(:a))", "a b"),
    ("equivalent_class_axiom_no_genus", "EquivalentClasses(:a ObjectSomeValuesFrom(:r :c)) EquivalentClasses(:b ObjectSomeValuesFrom(:r ObjectComplementOf(:c)))", "a"),
    ("multiple_equivalent_classes", "EquivalentClasses(:a :c) EquivalentClasses(:a :d) EquivalentClasses(:b :c) EquivalentClasses(:b ObjectUnionOf(:c :d))", "a"),
    ("multiple_equivalent_class_definitions", "EquivalentClasses(:a ObjectIntersectionOf(:c :d)) EquivalentClasses(:a ObjectIntersectionOf(:c :e)) EquivalentClasses(:b ObjectIntersectionOf(:c :d)) EquivalentClasses(:b :e)", "a"),
    ("missing_subset_declaration", r#"AnnotationAssertion(oio:inSubset :c :a) AnnotationAssertion(oio:inSubset :c :b) SubAnnotationPropertyOf(:b oio:SubsetProperty) AnnotationAssertion(oio:inSubset :c "x")"#, "_ a"),
    ("missing_synonymtype_declaration", r#"AnnotationAssertion(Annotation(oio:hasSynonymType :a) Annotation(oio:hasSynonymType :b) oio:hasExactSynonym :c "x") SubAnnotationPropertyOf(:b oio:SynonymTypeProperty)"#, "a"),
    ("invalid_entity_uri", r#"SubClassOf(:a <http://purl.org/obo/b>) Label(<http://purl.org/obo/c> "c")"#, "http://purl.org/obo/b"),
    ("illegal_use_of_built_in_vocabulary", r#"Label(rdf:type "type")"#, "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"),
    ("missing_ontology_title", r#"Annotation(dct:description "D")"#, "x.owl"),
    ("missing_ontology_title", r#"Annotation(<http://purl.org/dc/elements/1.1/title> "T")"#, ""),
    ("missing_ontology_description", r#"Annotation(dct:title "T")"#, "x.owl"),
    ("missing_ontology_license", r#"Annotation(<http://purl.org/dc/elements/1.1/license> "L")"#, "x.owl"),
    ("missing_ontology_license", "Annotation(dct:license <urn:free>)", ""),
];

#[test]
fn each_check_finds_what_it_should_and_no_more() {
    for (code, axioms, expected) in CASES {
        assert_eq!(
            found(&report(&open(axioms)), code),
            *expected,
            "{code}: {axioms}"
        );
    }
    let usual = QUALITY_CHECKS.iter().filter(|it| it.severity.is_some());
    let usual = BTreeSet::from_iter(usual.map(|it| it.code));
    assert_eq!(usual, CASES.iter().map(|it| it.0).collect());
    assert_eq!(usual.len(), 32);
}

/// Makes all the fixes of one check, and expects the axioms `after`.
#[track_caller]
fn check_fix(code: &str, before: &str, after: &str) {
    let mut session = open(before);
    let report = report(&session);
    let problems = Vec::from_iter(report.problems().filter(|it| it.code == code));
    assert!(!problems.is_empty());
    if let Ok(edit) = Fix::edit(&session, "Fix", problems.iter().flat_map(|it| &it.fixes)) {
        session.mutate(Mutation::Apply(edit));
    }
    let axioms = |session: &Session| BTreeSet::from_iter(session.axioms().cloned());
    assert_eq!(axioms(&session), axioms(&open(after)));
}

#[test]
fn a_fix_changes_the_text_and_keeps_language_and_sources() {
    let sourced = |text| {
        format!(
            r#"AnnotationAssertion(Annotation(oio:hasDbXref "PMID:1") obo:IAO_0000115 :a "{text}"@en)"#
        )
    };
    check_fix(
        "annotation_whitespace",
        &sourced(" A thing. "),
        &sourced("A thing."),
    );
    check_fix(
        "lowercase_definition",
        &sourced("a thing."),
        &sourced("A thing."),
    );
    check_fix("label_whitespace", r#"Label(:a "x ")"#, r#"Label(:a "x")"#);
    check_fix(
        "label_formatting",
        "Label(:a \"x \n y\")",
        r#"Label(:a "x y")"#,
    );
    check_fix(
        "invalid_xref",
        r#"Xref(:a "PMID: 1")"#,
        r#"Xref(:a "PMID:1")"#,
    );
    check_fix(
        "deprecated_boolean_datatype",
        r#"Deprecated(:a "True")"#,
        "Deprecated(:a TRUE)",
    );
    check_fix(
        "missing_obsolete_label",
        r#"Deprecated(:a TRUE) Label(:a "x")"#,
        r#"Deprecated(:a TRUE) Label(:a "obsolete x")"#,
    );
}

#[test]
fn a_fix_adds_removes_or_replaces_axioms() {
    check_fix(
        "duplicate_label_synonym",
        r#"Label(:a "x") Exact(:a "x")"#,
        r#"Label(:a "x")"#,
    );
    let old = "Deprecated(:old TRUE) ReplacedBy(:old :new) Declaration(Class(:new))";
    check_fix(
        "deprecated_class_reference",
        &format!("{old} SubClassOf(:old :b) SubClassOf(:a ObjectSomeValuesFrom(:r :old))"),
        &format!("{old} SubClassOf(:a ObjectSomeValuesFrom(:r :new))"),
    );
    let member = "AnnotationAssertion(oio:inSubset :a :slim)";
    let declared =
        "Declaration(AnnotationProperty(:slim)) SubAnnotationPropertyOf(:slim oio:SubsetProperty)
        Declaration(AnnotationProperty(oio:SubsetProperty))";
    check_fix(
        "missing_subset_declaration",
        member,
        &format!("{member} {declared}"),
    );
}

#[test]
fn the_fixes_of_an_obo_file_can_be_saved_in_it() {
    let text = "format-version: 1.2\nontology: x\n\n[Term]\nid: X:1\nname: fox\nsubset: slim\n\
        def: \"a canid.\" [PMID:1]\nsynonym: \"tod\" EXACT dialect []\nis_obsolete: false\n";
    let mut session = Session::from(Project::from_text("x.obo", text).unwrap());
    let before = report(&session);
    let fixes = Vec::from_iter(before.problems().flat_map(|it| &it.fixes));
    assert_eq!(fixes.len(), 3);
    session.mutate(Mutation::Apply(Fix::edit(&session, "Fix", fixes).unwrap()));
    let draft = session
        .project()
        .root()
        .snapshot()
        .draft(Syntax::Obo)
        .unwrap();
    assert!(draft.losses().is_empty(), "{:?}", draft.losses());
    let saved = Project::from_text("x.obo", str::from_utf8(draft.bytes()).unwrap()).unwrap();
    assert!(
        report(&saved.into())
            .problems()
            .all(|it| it.fixes.is_empty())
    );
}

#[test]
fn a_doubtful_fix_is_not_offered() {
    for (code, axioms) in [
        (
            "lowercase_definition",
            r#"Def(:a "mRNA that is spliced.") Def(:b "p53 binding.")"#,
        ),
        ("label_whitespace", r#"Label(:a " ")"#),
        ("invalid_xref", r#"Xref(:a "Wikipedia:Red fox")"#),
        (
            "deprecated_boolean_datatype",
            r#"Deprecated(:a "since May")"#,
        ),
        (
            "duplicate_label_synonym",
            r#"Label(:a "x") AnnotationAssertion(Annotation(oio:hasDbXref "PMID:1") oio:hasExactSynonym :a "x")"#,
        ),
        (
            "deprecated_class_reference",
            "Deprecated(:a TRUE) ReplacedBy(:a :b) Deprecated(:b TRUE) Declaration(Class(:b)) SubClassOf(:c :a)",
        ),
        (
            "deprecated_class_reference",
            "Deprecated(:a TRUE) EquivalentClasses(:a :b :c)",
        ),
    ] {
        check_fix(code, axioms, axioms);
    }
}

#[test]
fn the_manual_has_each_code_with_its_level() {
    let manual = include_str!("../../../docs/problems.md");
    for check in QUALITY_CHECKS {
        let level = check.severity.map_or("off", |it| it.name());
        let row = format!("| `{}` | {level} |", check.code);
        assert!(manual.contains(&row), "{row}");
    }
}
