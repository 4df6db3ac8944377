//! `otus sparql`.

use crate::Folder;

const PETS: &str = "
Class: Animal
Class: Pet
    SubClassOf: Animal

# Cats come last.
Class: Cat
    Annotations: rdfs:label \"house cat\"@en
    SubClassOf: Pet
";
const PARENTS: &str = "SELECT ?class ?parent { ?class rdfs:subClassOf ?parent }";
const MOVE: &str = "DELETE { ?it rdfs:subClassOf :Pet } INSERT { ?it rdfs:subClassOf :Animal }
    WHERE { ?it rdfs:subClassOf :Pet }";

fn with(frames: &str, request: &str) -> Folder {
    let folder = Folder::with(frames);
    folder.write("q.rq", request);
    folder
}

#[test]
fn rows_come_as_a_table_or_in_the_w3cs_formats() {
    let folder = with(PETS, PARENTS);
    let table = "class      parent\n---------  ------\nhouse cat  Pet\nPet        Animal\n";
    folder.check("sparql o.omn q.rq", 0, table);
    folder.write("q.rq", "SELECT ?name { :Cat rdfs:label ?name }");
    folder.check(
        "sparql o.omn q.rq --format tsv",
        0,
        "?name\n\"house cat\"@en\n",
    );
    folder.check("sparql o.omn q.rq --format csv", 0, "name\r\nhouse cat\r\n");
    folder.check("sparql o.omn q.rq --output a.json", 0, "");
    assert!(folder.read("a.json").contains(r#""xml:lang":"en""#));
    folder.check_says(
        "sparql o.omn q.rq --format turtle",
        2,
        &["only CONSTRUCT and DESCRIBE"],
    );
    folder.check_says("sparql o.omn q.rq -o o.omn", 2, &["replace the ontology"]);
    folder.check_says("sparql o.omn q.rq -o q.rq", 2, &["replace the query"]);
}

#[test]
fn constructed_triples_are_an_ontology() {
    let folder = with(PETS, "CONSTRUCT WHERE { ?it rdfs:subClassOf :Animal }");
    folder.check("sparql o.omn q.rq --inferred -o a.ttl", 0, "");
    folder.check("entails a.ttl `Cat SubClassOf Animal`", 0, "entailed\n");
    let triple = "<http://example.org/#Pet> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <http://example.org/#Animal> .\n";
    folder.check("sparql o.omn q.rq --format ntriples", 0, triple);
}

#[test]
fn ask_exits_with_its_answer_and_reads_standard_input() {
    let folder = with(PETS, "ASK { :Cat rdfs:subClassOf :Animal }");
    folder.check("sparql o.omn q.rq", 1, "false\n");
    let mut command = folder.command("sparql o.omn - --inferred");
    let query = std::fs::File::open(folder.path("q.rq")).unwrap();
    let done = command.stdin(query).output().unwrap();
    assert_eq!(
        (done.status.code(), &done.stdout[..]),
        (Some(0), &b"true\n"[..])
    );
}

#[test]
fn an_update_is_previewed_or_saved_like_an_edit() {
    let folder = with(PETS, MOVE);
    let before = folder.read("o.omn");
    let changes = "house cat <http://example.org/#Cat>\n  - 'house cat' SubClassOf Pet\n  + 'house cat' SubClassOf Animal\n";
    folder.check("sparql o.omn q.rq --dry-run", 0, changes);
    folder.check("sparql o.omn q.rq --output new.omn", 0, "");
    assert_eq!(folder.read("o.omn"), before);
    folder.check_says("sparql o.omn q.rq", 0, &["1 axiom added, 1 removed"]);
    let after = before.replace("SubClassOf: Pet", "SubClassOf: Animal");
    assert_eq!([folder.read("o.omn"), folder.read("new.omn")], [&*after; 2]);
}

#[test]
fn an_update_of_an_import_is_refused() {
    let folder = with(PETS, MOVE);
    let top =
        "Prefix: : <http://example.org/#>\nOntology: <urn:top>\nImport: <http://example.org/o>\n";
    folder.write("top.omn", top);
    folder.check_says("sparql top.omn q.rq", 2, &["is imported from", "o.omn"]);
    assert_eq!(folder.read("top.omn"), top);
}

#[test]
fn an_inconsistency_or_a_gap_keeps_an_update_on_inferences_from_being_saved() {
    for (frames, status, message) in [
        (
            format!("{PETS}Individual: tom Types: Cat, not Animal"),
            1,
            "inconsistent",
        ),
        (format!("Import: <urn:nowhere>\n{PETS}"), 3, "urn:nowhere"),
    ] {
        let folder = with(&frames, MOVE);
        let before = folder.read("o.omn");
        folder.check_says("sparql o.omn q.rq --inferred", status, &[message]);
        assert_eq!(folder.read("o.omn"), before);
        folder.check_says("sparql o.omn q.rq", 0, &["1 axiom added"]);
    }
    let folder = with("Import: <urn:nowhere>", "ASK { :Cat ?p ?o }");
    folder.check("sparql o.omn q.rq", 3, "unknown\n");
}

#[test]
fn an_endless_query_ends_at_the_limit() {
    let patterns: String = (0..20)
        .map(|it| format!("?s{it} ?p{it} ?o{it} . "))
        .collect();
    let folder = with(PETS, &format!("SELECT (COUNT(*) AS ?n) {{ {patterns} }}"));
    folder.check_says(
        "sparql o.omn q.rq --timeout 0.3 --memory 500M",
        3,
        &["incomplete"],
    );
}

#[test]
fn a_mistake_is_placed_in_the_query_file() {
    let folder = with(PETS, "SELECT ?x\n{ ?x a nowhere:A }");
    folder.check_says("sparql o.omn q.rq", 2, &["q.rq:2:", "prefix"]);
    folder.write("q.rq", "\n  LOAD <urn:elsewhere>");
    folder.check_says("sparql o.omn q.rq", 2, &["q.rq:2:3: LOAD is not offered"]);
    folder.check_says("sparql o.omn none.rq", 2, &["none.rq: cannot be read"]);
}
