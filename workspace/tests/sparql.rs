//! SPARQL queries and updates, without a front end.

use std::collections::BTreeSet;
use std::sync::Arc;

use otus_document::Project;
use otus_document::model::Axiom;
use otus_reasoner::{Control, Reasoner};
use otus_workspace::query::sparql::{self, Answer, Format, Ontologies, Preview, Request};
use otus_workspace::query::sparql::{Store, Triples};
use otus_workspace::session::{Mutation, Session};

/// Axioms that RDF does not give back as they are, and that no test means to change.
const AWKWARD: &str = r#"
    EquivalentClasses(:E1 :E2 :E3)
    ObjectPropertyAssertion(ObjectInverseOf(:knows) :ann :bo)
    ObjectPropertyAssertion(:knows :ann _:someone) ClassAssertion(:E1 _:someone)
    SubClassOf(:E1 :Top) SubClassOf(Annotation(Annotation(rdfs:label "deep") rdfs:comment "twin") :E1 :Top)
    SubClassOf(Annotation(rdfs:comment "general") ObjectSomeValuesFrom(:knows :E2) ObjectUnionOf(:E1 :Top))
    DisjointClasses(:D1 :D2 :D3)
    DataPropertyAssertion(:age :ann "015"^^xsd:int)
    DLSafeRule(Body(ClassAtom(:E1 Variable(:x))) Head(ClassAtom(:Top Variable(:x))))"#;

fn text(name: &str, axioms: &str) -> String {
    format!("Prefix(:=<urn:x#>) Ontology(<urn:{name}> {axioms})")
}

fn session(axioms: &str) -> Session {
    let project = Project::from_text("o.ofn", &text("o", axioms));
    project.unwrap().into()
}

fn store(session: &Session, inferred: Triples) -> Store {
    Store::gather(Ontologies::of(session), inferred)
}

fn run(session: &Session, store: &Store, request: &str) -> Result<Answer, String> {
    let request = sparql::parse(request, session.names().prefixes());
    sparql::run(&request.map_err(|it| it.to_string())?, store, usize::MAX)
}

fn preview(session: &Session, inferred: Triples, update: &str) -> Result<Preview, String> {
    match run(session, &store(session, inferred), update)? {
        Answer::Change(preview) => Ok(preview),
        _ => panic!("this is no update"),
    }
}

fn axioms(session: &Session) -> BTreeSet<Arc<Axiom>> {
    session.axioms().cloned().collect()
}

/// Expects the `update` to turn the axioms `before` into those `after`, to leave the awkward ones
/// alone, to be undone in one step, and to have a note with each of these words and no other.
#[track_caller]
fn check(before: &str, update: &str, after: &str, notes: &[&str]) {
    let mut edited = session(&format!("{before} {AWKWARD}"));
    let old = axioms(&edited);
    let preview = preview(&edited, Triples::default(), update).unwrap();
    edited.mutate(Mutation::Apply(preview.edit()));
    let expected = axioms(&session(&format!("{after} {AWKWARD}")));
    let found = axioms(&edited);
    assert_eq!(
        Vec::from_iter(found.symmetric_difference(&expected)),
        [] as [&Arc<Axiom>; 0]
    );
    let is_noted = |(note, words): (&String, &&str)| note.contains(words);
    assert!(
        preview.notes.len() == notes.len() && preview.notes.iter().zip(notes).all(is_noted),
        "{:#?}",
        preview.notes
    );
    edited.mutate(Mutation::Undo);
    assert_eq!(axioms(&edited), old);
}

#[track_caller]
fn check_refused(axioms: &str, update: &str, words: &str) {
    let session = session(&format!("{axioms} {AWKWARD}"));
    let refusal = preview(&session, Triples::default(), update).err().unwrap();
    assert!(refusal.contains(words), "{refusal}");
}

fn answer(axioms: &str, query: &str, format: Format) -> String {
    let session = session(axioms);
    match run(&session, &store(&session, Triples::default()), query).unwrap() {
        Answer::Rows(rows) => rows.write(format, session.names().prefixes()).unwrap(),
        _ => panic!("there are no rows"),
    }
}

const SOME: &str = "SubClassOf(:A ObjectSomeValuesFrom(:r :B))";
const NOTED_SOME: &str =
    r#"SubClassOf(Annotation(rdfs:comment "why") :A ObjectSomeValuesFrom(:r :B))"#;

#[test]
fn rows_are_sorted_unless_the_query_orders_them() {
    let axioms = "SubClassOf(:Z :A) SubClassOf(:B :Z) SubClassOf(:M :Z)";
    let query = "SELECT ?b (COUNT(*) AS ?n) { ?a rdfs:subClassOf ?b } GROUP BY ?b";
    assert_eq!(
        answer(axioms, query, Format::Tsv),
        "?b\t?n\n<urn:x#A>\t1\n<urn:x#Z>\t2\n"
    );
    let query = format!("{query} ORDER BY DESC(?n)");
    assert_eq!(
        answer(axioms, &query, Format::Csv),
        "b,n\r\nurn:x#Z,2\r\nurn:x#A,1\r\n"
    );
}

#[test]
fn construct_and_describe_give_each_triple_once_with_steady_labels() {
    let query = "CONSTRUCT { ?a :is [] . :A :p :B } { ?a a owl:Class }";
    assert_eq!(
        answer(SOME, query, Format::NTriples),
        "<urn:x#A> <urn:x#is> _:new1 .\n<urn:x#A> <urn:x#p> <urn:x#B> .\n<urn:x#B> <urn:x#is> _:new2 .\n"
    );
    let turtle = answer(SOME, "DESCRIBE :A", Format::Turtle);
    assert!(
        turtle.contains("owl:someValuesFrom :B") && !turtle.contains("xsd"),
        "{turtle}"
    );
}

#[test]
fn an_axioms_annotation_is_reached_from_its_expression() {
    let query =
        "SELECT ?why { :A rdfs:subClassOf ?it . [] owl:annotatedTarget ?it; rdfs:comment ?why }";
    assert_eq!(answer(NOTED_SOME, query, Format::Csv), "why\r\nwhy\r\n");
}

#[test]
fn data_is_inserted_and_deleted() {
    let insert = "INSERT DATA { :A rdfs:subClassOf [ a owl:Restriction; owl:onProperty :r; owl:someValuesFrom :B ] }";
    check("", insert, SOME, &[]);
    check(
        "SubClassOf(:A :B)",
        "DELETE DATA { :A rdfs:subClassOf :B }",
        "",
        &[],
    );
    check(
        "",
        "DELETE DATA { :A rdfs:subClassOf :B }",
        "",
        &["does not have it: :A rdfs:subClassOf :B"],
    );
    check(
        "",
        "INSERT DATA { :bo :knows :cy }",
        "ObjectPropertyAssertion(:knows :bo :cy)",
        &[],
    );
    check(
        "",
        "INSERT DATA { :bo :likes :cy }",
        "AnnotationAssertion(:likes :bo :cy)",
        &["nothing declares it: :likes"],
    );
    check(
        "",
        "INSERT DATA { <urn:o> rdfs:label 'o'@EN }",
        r#"Annotation(rdfs:label "o"@en)"#,
        &[],
    );
}

#[test]
fn there_may_be_any_amount_of_data() {
    let triples: String = (0..6000)
        .map(|it| format!(":C{it} a owl:Class . "))
        .collect();
    let update = format!("INSERT DATA {{ {triples} }}");
    assert_eq!(
        preview(&session(""), Triples::default(), &update)
            .unwrap()
            .added
            .len(),
        6000
    );
}

#[test]
fn each_operation_sees_the_ones_before_it_and_deletes_before_it_inserts() {
    let update = "INSERT DATA { :B rdfs:subClassOf :A . :C rdfs:subClassOf :A };
        DELETE DATA { :C rdfs:subClassOf :A };
        DELETE { ?a rdfs:subClassOf ?b } INSERT { ?b rdfs:subClassOf ?a; rdfs:label 'seen' }
        WHERE { ?a rdfs:subClassOf ?b FILTER (:A IN (?a, ?b)) }";
    let after = r#"SubClassOf(:A :B) SubClassOf(:B :A)
        AnnotationAssertion(rdfs:label :A "seen") AnnotationAssertion(rdfs:label :B "seen")"#;
    check("SubClassOf(:A :B)", update, after, &["does not have it"]);
}

#[test]
fn putting_every_triple_back_changes_nothing() {
    let update =
        "DELETE { ?s ?p ?o } INSERT { ?s ?p ?o } WHERE { ?s ?p ?o FILTER (?p != rdf:type) }";
    check(NOTED_SOME, update, NOTED_SOME, &[]);
}

#[test]
fn touching_every_entity_leaves_its_other_axioms_alone() {
    let mut session = session(AWKWARD);
    let old = axioms(&session);
    let update = "INSERT { ?s rdfs:label 'x' } WHERE { ?s a ?type FILTER (isIRI(?s) && ?s != :x) }";
    let preview = preview(&session, Triples::default(), update).unwrap();
    session.mutate(Mutation::Apply(preview.edit()));
    assert!(axioms(&session).is_superset(&old));
    assert_eq!(preview.added.len(), 12);
}

#[test]
fn an_expression_is_changed_in_place_and_keeps_its_annotations() {
    let update = "DELETE { ?it owl:someValuesFrom :B } INSERT { ?it owl:someValuesFrom :C }
        WHERE { :A rdfs:subClassOf ?it }";
    check(SOME, update, &SOME.replace(":B", ":C"), &[]);
    check(NOTED_SOME, update, &NOTED_SOME.replace(":B", ":C"), &[]);
    let general = r#"SubClassOf(Annotation(rdfs:comment "why") ObjectSomeValuesFrom(:r :B) :A)"#;
    let update = update.replace(":A rdfs:subClassOf ?it", "?it rdfs:subClassOf :A");
    check(general, &update, &general.replace(":B", ":C"), &[]);
}

#[test]
fn what_goes_with_a_deleted_triple_is_told() {
    let update = "DELETE WHERE { :A rdfs:subClassOf ?it }";
    check(SOME, update, "", &["belongs to no axiom any more"]);
    check(
        NOTED_SOME,
        update,
        "",
        &["with its annotations", "belongs to no axiom any more"],
    );
    let twins = r#"SubClassOf(:A :B) SubClassOf(Annotation(Annotation(rdfs:label "a") rdfs:label "b") :A :B)"#;
    check(
        twins,
        update,
        "",
        &["with its annotations: :A rdfs:subClassOf :B"],
    );
    check(
        NOTED_SOME,
        "DELETE WHERE { ?it rdfs:comment 'why' }",
        SOME,
        &[],
    );
}

#[test]
fn a_part_of_an_axiom_over_several_operands_can_go() {
    let update = "DELETE DATA { :B owl:equivalentClass :C }";
    check(
        "EquivalentClasses(:A :B :C)",
        update,
        "EquivalentClasses(:A :B)",
        &[],
    );
}

#[test]
fn a_rename_reaches_lists_rules_and_annotations() {
    let before = r#"Declaration(Class(:Old)) DisjointClasses(:A :B :Old)
        AnnotationAssertion(Annotation(rdfs:comment "why") rdfs:label :Old "it")
        DLSafeRule(Body(ClassAtom(:Old Variable(:y))) Head(ClassAtom(:A Variable(:y))))"#;
    let update = "DELETE { :Old ?p ?o } INSERT { :New ?p ?o } WHERE { :Old ?p ?o };
        DELETE { ?s ?p :Old } INSERT { ?s ?p :New } WHERE { ?s ?p :Old }";
    check(before, update, &before.replace(":Old", ":New"), &[]);
}

#[test]
fn anonymous_individuals_keep_their_identity() {
    let update = "INSERT { ?it a :A } WHERE { :ann :knows ?it FILTER isBlank(?it) }";
    check("", update, "ClassAssertion(:A _:someone)", &[]);
    let mut session = session("ClassAssertion(:A _:someone)");
    for _ in 0..2 {
        let preview = preview(
            &session,
            Triples::default(),
            "INSERT DATA { _:someone a :A }",
        );
        session.mutate(Mutation::Apply(preview.unwrap().edit()));
    }
    assert_eq!(session.axiom_count(), 3);
}

#[test]
fn declarations_come_and_go_alone() {
    let declared = "Declaration(ObjectProperty(:knows))";
    check(
        "",
        "INSERT DATA { :knows a owl:ObjectProperty }",
        declared,
        &[],
    );
    check(
        declared,
        "INSERT DATA { :knows a owl:ObjectProperty }",
        declared,
        &[],
    );
    check(
        declared,
        "DELETE DATA { :knows a owl:ObjectProperty }",
        "",
        &["still seen"],
    );
    check(
        "Declaration(AnnotationProperty(:p)) AnnotationAssertion(:p :ann :bo)",
        "DELETE DATA { :p a owl:AnnotationProperty }; INSERT DATA { :p a owl:ObjectProperty }",
        "Declaration(ObjectProperty(:p)) ObjectPropertyAssertion(:p :ann :bo)",
        &[],
    );
}

#[test]
fn half_an_axiom_is_refused() {
    for (update, words) in [
        (
            "DELETE WHERE { ?it owl:onProperty :r }",
            ":A rdfs:subClassOf [",
        ),
        ("DELETE WHERE { ?it ?p :B }", ":A rdfs:subClassOf ["),
        (
            "DELETE { ?it ?p ?o } WHERE { :A rdfs:subClassOf ?it . ?it ?p ?o }",
            ":A rdfs:subClassOf [",
        ),
        ("DELETE WHERE { ?cell rdf:first :D2 }", "part of no axiom"),
        (
            "DELETE WHERE { ?it a owl:Axiom; rdfs:comment 'why'; owl:annotatedSource :A }; INSERT DATA { [] owl:onProperty :r }",
            "part of no axiom",
        ),
        (
            "DELETE { ?it a owl:Axiom } WHERE { ?it rdfs:comment 'why' }",
            "part of",
        ),
        (
            "INSERT DATA { :A rdfs:subClassOf [ owl:onProperty :r ] }",
            "part of no axiom",
        ),
        (
            "INSERT DATA { :ann :knows 'a text' }",
            ":ann :knows \"a text\"",
        ),
        (
            "INSERT DATA { :A a owl:Ontology }",
            ":A rdf:type owl:Ontology",
        ),
        (
            "INSERT { ?it rdfs:label 'x' } WHERE { :A rdfs:subClassOf ?it }",
            "part of",
        ),
    ] {
        check_refused(NOTED_SOME, update, words);
    }
}

#[test]
fn other_graphs_and_servers_are_refused_by_name() {
    for (update, words) in [
        ("LOAD <urn:y>", "line 1, column 1: LOAD is not offered"),
        (
            "INSERT DATA {\n graph :g { :A a owl:Class } }",
            "line 2, column 2: GRAPH",
        ),
        (
            "INSERT { ?s a :A } WHERE { SERVICE SILENT <urn:y> { ?s ?p ?o } }",
            "SERVICE",
        ),
        ("WITH :g DELETE { ?s ?p ?o } WHERE { ?s ?p ?o }", "WITH"),
        (
            "INSERT DATA { GRAPH:g { :A a owl:Class } }",
            "default graph",
        ),
        ("CLEAR ALL", "CLEAR"),
        ("DELETE WHERE { [] ?p ?o }", "no blank node"),
    ] {
        check_refused("", update, words);
    }
    let update = "INSERT { :a.graph rdfs:label '''it's\n from''', 'a \\' load'@add } # clear\n WHERE { BIND (1 AS ?with) }";
    let after = "AnnotationAssertion(rdfs:label :a.graph \"it's\n from\") AnnotationAssertion(rdfs:label :a.graph \"a ' load\"@add)";
    check("", update, after, &[]);
}

#[test]
fn inferred_facts_are_matched_and_asserted_but_not_deleted() {
    let session = session("SubClassOf(:A :B) SubClassOf(:B :C)");
    let changes = |update| {
        let mut reasoner: Reasoner = session.axioms().cloned().collect();
        let inferred = sparql::inferred(&mut reasoner, &Control::new())
            .ok()
            .unwrap();
        let preview = preview(&session, inferred, update).unwrap();
        (preview.summary(), preview.notes.concat())
    };
    let (summary, notes) = changes("DELETE WHERE { ?a rdfs:subClassOf :C }");
    assert_eq!(summary, "0 axioms to add and 1 to remove");
    assert!(
        notes.ends_with("inferred: :A rdfs:subClassOf :C"),
        "{notes}"
    );
    let (summary, _) = changes("INSERT { ?a rdfs:subClassOf :C } WHERE { ?a rdfs:subClassOf :C }");
    assert_eq!(summary, "1 axiom to add and 0 to remove");
}

#[test]
fn constructed_triples_can_be_added() {
    let session = session(SOME);
    let store = store(&session, Triples::default());
    let query = "CONSTRUCT { :C rdfs:subClassOf ?it } { :A rdfs:subClassOf ?it }";
    let Ok(Answer::Rows(rows)) = run(&session, &store, query) else {
        panic!("there are no triples")
    };
    let Ok(Answer::Change(preview)) = sparql::run(&Request::Add(rows.into()), &store, 0) else {
        panic!("there is no preview")
    };
    assert_eq!(
        changes(&session, &preview),
        ["+ o.ofn C SubClassOf r some B"]
    );
}

fn changes(session: &Session, preview: &Preview) -> Vec<String> {
    let signed = (preview.removed.iter().map(|it| ('-', it)))
        .chain(preview.added.iter().map(|it| ('+', it)));
    let lines = signed.map(|(sign, (home, axiom))| {
        let text = session.manchester().axiom(&axiom.component);
        format!("{sign} {} {text}", session.ontology_name(*home))
    });
    lines.collect()
}

#[test]
fn imports_lose_their_own_triples_and_lend_their_declarations() {
    let folder = tempfile::tempdir().unwrap();
    let base = format!(
        "Declaration(DataProperty(:age)) {SOME} ClassAssertion(:B _:x) AnnotationAssertion(rdfs:label :B \"B\")"
    );
    let root = "Import(<urn:base>) ClassAssertion(:A _:x) AnnotationAssertion(rdfs:label :B \"B\")";
    std::fs::write(folder.path().join("base.ofn"), text("base", &base)).unwrap();
    std::fs::write(folder.path().join("o.ofn"), text("o", root)).unwrap();
    let mut session = Session::from(Project::open(folder.path().join("o.ofn")).unwrap());
    let of =
        |update| preview(&session, Triples::default(), update).map(|it| changes(&session, &it));

    assert_eq!(
        of("INSERT DATA { :ann :age 3 . :age a owl:DatatypeProperty }").unwrap(),
        ["+ o.ofn ann age 3"]
    );
    let copied = of("INSERT { :C rdfs:subClassOf ?it } WHERE { :A rdfs:subClassOf ?it }");
    assert_eq!(copied.unwrap(), ["+ o.ofn C SubClassOf r some B"]);
    let changed = of("DELETE { ?it ?p :r } INSERT { ?it ?p :s } WHERE { ?it ?p :r }");
    assert_eq!(
        changed.unwrap(),
        [
            "- base.ofn A SubClassOf r some B",
            "+ base.ofn A SubClassOf s some B"
        ]
    );
    assert_eq!(of("DELETE WHERE { :B rdfs:label ?it }").unwrap().len(), 2);
    let refusal = of("INSERT { :ann :r ?it } WHERE { ?it a :B }").unwrap_err();
    assert!(refusal.contains("of another ontology"), "{refusal}");

    let count = session.axiom_count();
    let preview = preview(&session, Triples::default(), "DELETE WHERE { ?it a :B }").unwrap();
    session.mutate(Mutation::Apply(preview.edit()));
    assert_eq!(session.axiom_count(), count - 1);
}
