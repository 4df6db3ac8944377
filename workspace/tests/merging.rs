//! Merging two branches' versions of a file, and reapplying unsaved edits.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use otus_document::diff::Difference;
use otus_document::model::{Axiom, Entity};
use otus_document::source::{Draft, Source, Syntax};
use otus_document::{Edit, Project};
use otus_workspace::merge::{Disagreement, Remainder, UnsavedEdits, merge_files};

const PREFIXES: &str = "Prefix(:=<http://purl.obolibrary.org/obo/X_>)
Prefix(obo:=<http://purl.obolibrary.org/obo/>)\n";

fn read(text: &str) -> Source {
    Source::from_bytes(text, "merged").unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn functional(axioms: &str) -> String {
    format!("{PREFIXES}Ontology(<http://purl.obolibrary.org/obo/x.owl>\n{axioms}\n)\n")
}

fn merge(texts: [&str; 3]) -> (String, Remainder) {
    let merged = merge_files(texts.map(str::as_bytes), Path::new(".merge_file_a1"));
    (String::from_utf8(merged.bytes).unwrap(), merged.remainder)
}

#[track_caller]
fn clean(texts: [&str; 3]) -> String {
    let (text, remainder) = merge(texts);
    assert!(matches!(remainder, Remainder::Nothing), "{text}");
    text
}

/// The text of someone who takes our side of each conflict, and that of someone who takes theirs.
fn resolutions(text: &str) -> [String; 2] {
    let (mut both, mut is_in) = ([String::new(), String::new()], [true, true]);
    for line in text.split_inclusive('\n') {
        match line.trim_end() {
            "<<<<<<< ours" => is_in = [true, false],
            "=======" => is_in = [false, true],
            ">>>>>>> theirs" => is_in = [true, true],
            _ => (0..2)
                .filter(|&it| is_in[it])
                .for_each(|it| both[it] += line),
        }
    }
    both
}

/// Expects one conflict, whose two resolutions are the two sides, and gives it.
#[track_caller]
fn conflict(axioms: [&str; 3]) -> Disagreement {
    let texts = axioms.map(functional);
    let (text, Remainder::Conflicts(_, conflicts)) = merge(texts.each_ref().map(|it| &**it)) else {
        panic!("there is no conflict");
    };
    for (resolved, side) in resolutions(&text).iter().zip(&texts[1..]) {
        let difference = Difference::between(read(resolved).axioms(), read(side).axioms());
        assert!(difference.is_empty(), "{text}");
    }
    assert_eq!(conflicts.len(), 1);
    conflicts[0].about.clone()
}

#[test]
fn neighbouring_terms_keep_the_text_of_both() {
    let base =
        "format-version: 1.2\nontology: x\n\n[Term]\nid: X:1\nname: one\n\n[Term]\nid: X:9\n";
    let adding = |text: &str| base.replace("[Term]\nid: X:9", &format!("{text}\n[Term]\nid: X:9"));
    let two = "[Term]\nid: X:2\nname:   two\n! Ask Ann.\nis_a: X:1 ! one\n";
    let three = "! From the ticket.\n[Term]\nid: X:3\nname: three\n";
    let text = clean([base, &adding(two), &adding(three)]);
    assert_eq!(text, adding(&format!("{three}\n{two}")));
    assert_eq!(text, clean([base, &adding(three), &adding(two)]));
}

#[test]
fn two_additions_to_one_turtle_statement_keep_their_comments() {
    let base = "@prefix : <urn:x#> .\n:a a owl:Class .\n";
    let ours = base.replace("Class .", "Class ;\n  rdfs:subClassOf :b . # mine");
    let theirs = base.replace("Class .", "Class ;\n  # theirs\n  rdfs:label \"a #1\" .");
    let text = clean([base, &ours, &theirs]);
    for part in [
        "rdfs:subClassOf :b",
        "# mine",
        "# theirs",
        "rdfs:label \"a #1\"",
    ] {
        assert_eq!(text.matches(part).count(), 1, "{text}");
    }
    assert_eq!(read(&text).axioms().len(), 3);
}

#[test]
fn the_header_and_the_prefixes_are_merged() {
    let base = "Prefix(:=<urn:x#>)\nOntology(<urn:x>\nImport(<urn:old>)\n)\n";
    let ours = "Prefix(:=<urn:x#>)\nPrefix(a:=<urn:a#>)\nOntology(<urn:x> <urn:x/2>\nImport(<urn:old>)\nImport(<urn:a>)\n)\n";
    let theirs =
        "Prefix(:=<urn:x#>)\nPrefix(b:=<urn:b#>)\nOntology(<urn:x>\nAnnotation(b:p \"v\")\n)\n";
    let merged = "Prefix(:=<urn:x#>)\nPrefix(a:=<urn:a#>)\nPrefix(b:=<urn:b#>)\nOntology(<urn:x> <urn:x/2>\nImport(<urn:a>)\nAnnotation(b:p \"v\")\n)\n";
    let found = read(&clean([base, ours, theirs]));
    assert!(Difference::between(found.axioms(), read(merged).axioms()).is_empty());
    assert_eq!(
        BTreeSet::from_iter(found.prefixes().iter()),
        read(merged).prefixes().iter().collect()
    );

    let (text, remainder) = merge([base, ours, &theirs.replace("b:", "a:")]);
    assert!(matches!(remainder, Remainder::Conflicts(..)));
    for (resolved, namespace) in resolutions(&text).iter().zip(["urn:a#", "urn:b#"]) {
        assert_eq!(read(resolved).prefixes().get("a"), Some(namespace));
        assert!(Difference::between(read(resolved).axioms(), found.axioms()).is_empty());
    }
}

#[test]
fn rival_changes_are_conflicts() {
    let one = "Declaration(Class(:1))\n";
    let saying = |property, text| format!("{one}AnnotationAssertion({property} :1 \"{text}\")");
    for property in ["rdfs:label", "obo:IAO_0000115"] {
        for base in [one.to_owned(), saying(property, "old")] {
            let found = conflict([&base, &saying(property, "a"), &saying(property, "b")]);
            assert!(matches!(found, Disagreement::TwoValues(..)));
        }
    }
    let (a, b) = (saying("rdfs:label", "a"), saying("rdfs:label", "b"));
    assert!(matches!(
        conflict([&a, one, &b]),
        Disagreement::TwoValues(..)
    ));
    assert!(matches!(
        conflict(["", &a, &b]),
        Disagreement::MintedTwice(_)
    ));
    assert!(matches!(conflict([&a, "", &b]), Disagreement::Deleted(_)));
    let used = format!("{a}\nSubClassOf(:2 :1)");
    assert!(matches!(
        conflict([&a, &used, ""]),
        Disagreement::Deleted(_)
    ));
    let obsolete = format!("{a}\nAnnotationAssertion(owl:deprecated :1 \"true\"^^xsd:boolean)");
    assert!(matches!(
        conflict([&a, &used, &obsolete]),
        Disagreement::Obsoleted(_)
    ));
    let moves = [
        "SubClassOf(:1 :2)",
        "SubClassOf(:1 :3)",
        "SubClassOf(:1 :4)",
    ];
    let all = "Declaration(Class(:1)) Declaration(Class(:2))\n";
    let moves = moves.map(|it| format!("{all}{it}"));
    assert!(matches!(
        conflict(moves.each_ref().map(|it| &**it)),
        Disagreement::SameAxiom(_)
    ));
}

#[test]
fn changes_that_go_together_are_no_conflicts() {
    #[track_caller]
    fn check(axioms: [&str; 3], expected: &str) {
        let text = clean(axioms.map(functional).each_ref().map(|it| &**it));
        let (found, expected) = (read(&text), read(&functional(expected)));
        assert!(
            Difference::between(found.axioms(), expected.axioms()).is_empty(),
            "{text}"
        );
        assert_eq!(found.axioms().len(), expected.axioms().len(), "{text}");
    }
    let one = "Declaration(Class(:1))\n";
    let label = |text| format!("AnnotationAssertion(rdfs:label :1 {text})\n");
    let (english, german) = (label("\"tea\"@en"), label("\"Tee\"@de"));
    let both = format!("{one}{english}{german}");
    check(
        [one, &format!("{one}{english}"), &format!("{one}{german}")],
        &both,
    );
    // One side has the other's new term already, and states it in another order.
    check(["", &format!("{english}{one}"), &both], &both);

    let defined = |sources: &[&str]| {
        let sources = sources
            .iter()
            .map(|it| format!("Annotation(rdfs:seeAlso \"{it}\") "));
        format!(
            "AnnotationAssertion({}obo:IAO_0000115 :1 \"d\")",
            String::from_iter(sources)
        )
    };
    let versions = [defined(&["a"]), defined(&["a", "b"]), defined(&["a", "c"])];
    check(
        versions.each_ref().map(|it| &**it),
        &defined(&["a", "b", "c"]),
    );

    // The declaration of an imported class goes with its last use, and the other side needs it.
    let own = "Import(<urn:y>)\nSubClassOf(:1 :2)\n";
    let base = format!("{own}Declaration(Class(obo:Y_1))\nSubClassOf(:1 obo:Y_1)\n");
    let expected = format!("{own}Declaration(Class(obo:Y_1))\nSubClassOf(:2 obo:Y_1)");
    check(
        [&base, own, &format!("{base}SubClassOf(:2 obo:Y_1)")],
        &expected,
    );
}

#[test]
fn anonymous_individuals_are_told_apart_by_what_is_said_of_them() {
    let base = "@prefix : <urn:x#> .\n:p a owl:ObjectProperty .\n:a :p [ a :A ] .\n";
    let ours = format!("{base}:b :p _:x .\n_:x a :B .\n");
    let theirs = base.replace(":a :p", ":c :p _:x .\n_:x a :C .\n:a :p");
    let expected = format!("{base}:b :p [ a :B ] .\n:c :p [ a :C ] .");
    let text = clean([base, &ours, &theirs]);
    assert!(
        Difference::between(read(&text).axioms(), read(&expected).axioms()).is_empty(),
        "{text}"
    );
}

#[test]
fn a_side_may_have_another_syntax_or_other_line_ends() {
    let base = functional("Declaration(Class(:1))");
    let ours = functional("Declaration(Class(:1))\nDeclaration(Class(:2))");
    assert_eq!(
        clean([&base, &ours, &base.replace('\n', "\r\n")]),
        ours.replace('\n', "\r\n")
    );
    let source = read(&base);
    let turtle = Draft::new(&source, Syntax::Turtle, source.axioms()).unwrap();
    let merged = read(&clean([
        &base,
        &ours,
        str::from_utf8(turtle.bytes()).unwrap(),
    ]));
    assert_eq!(merged.syntax(), Syntax::Turtle);
    assert!(Difference::between(merged.axioms(), read(&ours).axioms()).is_empty());
    // Both branches have added the file.
    let other = functional("Declaration(Class(:3))");
    assert_eq!(read(&clean(["", &ours, &other])).axioms().len(), 4);
}

#[test]
fn what_cannot_be_read_or_patched_is_merged_by_lines() {
    let (ours, theirs) = (
        functional("Declaration(Class(:1))"),
        functional("Declaration(Cla"),
    );
    let (text, remainder) = merge([&functional(""), &ours, &theirs]);
    assert!(matches!(remainder, Remainder::Unreadable(2, _)));
    assert_eq!(resolutions(&text), [ours, theirs]);

    let stray = |class| {
        format!("@prefix : <urn:x#> .\n[] a owl:Restriction ; owl:someValuesFrom :{class} .\n")
    };
    let (text, remainder) = merge([&stray("A"), &stray("B"), &stray("C")]);
    assert!(matches!(remainder, Remainder::Lines(..)));
    assert_eq!(resolutions(&text), [stray("B"), stray("C")]);
}

type Axioms = BTreeSet<Arc<Axiom>>;

/// The axioms of `text` that an author has written, unlike those that a syntax implies.
fn stated(text: &str) -> Axioms {
    let is_implied = |axiom: &Axiom| {
        let text = format!("{axiom:?}");
        Entity::declared_by(&axiom.component).is_some()
            || !text.contains("X_")
            || text.contains("oboInOwl#id")
    };
    let axioms = read(text).axioms().to_vec();
    axioms.into_iter().filter(|it| !is_implied(it)).collect()
}

fn term(id: u32, random: &mut fastrand::Rng) -> String {
    let (name, parent) = (random.u32(..), random.u32(1..4) * 10);
    format!(
        "Declaration(Class(:{id})) AnnotationAssertion(rdfs:label :{id} \"term {name}\")
         SubClassOf(:{id} :{parent}) "
    )
}

/// `base` after some random edits, each saved as an editor would, and with `comment`.
fn branch(base: &str, random: &mut fastrand::Rng, comment: &str) -> String {
    let source = read(base);
    let mut axioms = source.axioms().to_vec();
    for _ in 0..random.usize(1..5) {
        let (id, other, word) = (
            random.u32(4..12) * 10,
            random.u32(1..12) * 10,
            random.u32(..),
        );
        let mut remove = |parts: &[&str]| {
            let name = format!("X_{id}\"");
            axioms.retain(|it| {
                let text = format!("{it:?}");
                !(text.contains(&name) && parts.iter().all(|it| text.contains(it)))
            })
        };
        let added = match random.u8(..8) {
            0 | 1 => term(random.u32(41..50), random),
            2 => {
                remove(&["#label"]);
                format!("AnnotationAssertion(rdfs:label :{id} \"name {word}\")")
            }
            3 => format!("SubClassOf(:{id} ObjectSomeValuesFrom(obo:R_1 :{other}))"),
            4 => format!(
                "AnnotationAssertion(Annotation(rdfs:comment \"c\") <{SYNONYM}> :{id} \"{word}\")"
            ),
            5 => {
                remove(&["SubClassOf"]);
                format!("SubClassOf(:{id} :{})", random.u32(1..4) * 10)
            }
            6 => format!("SubClassOf(:{id} :{other})"),
            _ => {
                remove(&[]);
                String::new()
            }
        };
        axioms.extend(read(&functional(&added)).axioms().iter().cloned());
    }
    let draft = Draft::new(&source, source.syntax(), &axioms).unwrap();
    let text = str::from_utf8(draft.bytes()).unwrap();
    let comment = match source.syntax() {
        Syntax::RdfXml | Syntax::OwlXml => format!("<!-- {comment} -->\n"),
        Syntax::Obo => format!("! {comment}\n"),
        // JSON has no comments, and no save keeps those of TriX.
        Syntax::JsonLd | Syntax::RdfJson | Syntax::OboGraphs | Syntax::TriX => String::new(),
        _ => format!("# {comment}\n"),
    };
    let mut lines = Vec::from_iter(text.split_inclusive('\n'));
    lines.insert(random.usize(lines.len() / 2..lines.len()), &comment);
    lines.concat()
}

const SYNONYM: &str = "http://www.geneontology.org/formats/oboInOwl#hasExactSynonym";

#[test]
fn random_edits_on_two_branches_lose_nothing() {
    let seeds = std::env::var("OTUS_SEEDS").ok().and_then(|it| {
        let (from, to) = it.split_once("..")?;
        Some(from.parse().ok()?..to.parse().ok()?)
    });
    let (mut clean, mut conflicting) = (0, 0);
    for seed in seeds.unwrap_or(0..130u64) {
        let mut random = fastrand::Rng::with_seed(seed);
        let syntax = Syntax::ALL[seed as usize % Syntax::ALL.len()];
        let terms = String::from_iter((1..12).map(|it| term(it * 10, &mut random)));
        let declared = format!(
            "Declaration(ObjectProperty(obo:R_1)) Declaration(AnnotationProperty(<{SYNONYM}>))"
        );
        let start = read(&functional(&(declared + &terms)));
        let base = Draft::fresh(syntax, start.prefixes(), start.axioms()).unwrap();
        let base = str::from_utf8(base.bytes()).unwrap();
        let comments = ["our remark", "their remark"];
        let sides = comments.map(|it| branch(base, &mut random, it));
        let (text, remainder) = merge([base, &sides[0], &sides[1]]);
        let context = format!("seed {seed}, {syntax}:\n{text}");
        let conflicts = match remainder {
            Remainder::Nothing => Vec::new(),
            Remainder::Conflicts(_, conflicts) => conflicts,
            _ => panic!("only lines were merged: {context}"),
        };
        *(if conflicts.is_empty() {
            &mut clean
        } else {
            &mut conflicting
        }) += 1;
        let contested = conflicts.iter().flat_map(|it| [&it.ours, &it.theirs]);
        let contested = Axioms::from_iter(contested.flat_map(|it| it.axioms().cloned()));
        let (old, new) = (stated(base), sides.each_ref().map(|it| stated(it)));
        for (winner, resolved) in resolutions(&text).iter().enumerate() {
            let (own, other) = (&new[winner], &new[1 - winner]);
            let expected =
                &(own | &(&(other - &old) - &contested)) - &(&(&old - other) - &contested);
            let found = stated(resolved);
            assert!(found == expected, "{:#?}\n{context}", &found ^ &expected);
        }
        for (comment, side) in comments.iter().zip(&sides) {
            assert_eq!(text.contains(comment), side.contains(comment), "{context}");
        }
    }
    assert!(
        clean > conflicting && conflicting > 0,
        "{clean} {conflicting}"
    );
}

#[test]
fn unsaved_edits_are_made_again_and_undo_gives_the_files_side_of_a_clash() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("x.ofn");
    let version = |label: &str, more: &str| {
        functional(&format!(
            "Declaration(Class(:1)) AnnotationAssertion(rdfs:label :1 \"{label}\") {more}"
        ))
    };
    let axioms = |text: &str| Axioms::from_iter(read(text).axioms().iter().cloned());
    std::fs::write(&path, version("old", "")).unwrap();
    let mut project = Project::open(&path).unwrap();
    let (before, after) = (
        axioms(&version("old", "")),
        axioms(&version("mine", "SubClassOf(:1 :2)")),
    );
    let mut edit = Edit::new("Edit");
    (&before - &after).iter().for_each(|it| _ = edit.remove(it));
    (&after - &before)
        .iter()
        .for_each(|it| _ = edit.add(Axiom::clone(it)));
    project.apply(edit);

    std::fs::write(&path, "Ontology(").unwrap();
    assert!(UnsavedEdits::of(&project).unwrap().reapply().is_err());

    std::fs::write(&path, version("pulled", "SubClassOf(:1 :3)")).unwrap();
    let (mut project, reapplied) = UnsavedEdits::of(&project).unwrap().reapply().unwrap();
    let both = "SubClassOf(:1 :2) SubClassOf(:1 :3)";
    assert_eq!(
        Axioms::from_iter(project.axioms().cloned()),
        axioms(&version("mine", both))
    );
    assert_eq!(
        (reapplied.conflicts.len(), reapplied.peaceful_steps),
        (1, 1)
    );
    project.undo();
    assert_eq!(
        Axioms::from_iter(project.axioms().cloned()),
        axioms(&version("pulled", both))
    );
    project.undo();
    assert!(!project.is_modified());
}

#[test]
fn an_unsaved_term_whose_id_was_taken_gets_the_next_free_one() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("x.ofn");
    let term = |id: &str, label: &str| {
        format!("Declaration(Class(:{id})) AnnotationAssertion(rdfs:label :{id} \"{label}\") ")
    };
    std::fs::write(&path, functional("")).unwrap();
    let mut project = Project::open(&path).unwrap();
    let mine = term("0001", "mine") + &term("0002", "child");
    let mut edit = Edit::new("Edit");
    for axiom in read(&functional(&(mine + "SubClassOf(:0002 :0001)"))).axioms() {
        edit.add(Axiom::clone(axiom));
    }
    project.apply(edit);

    let pulled = term("0001", "pulled");
    std::fs::write(&path, functional(&pulled)).unwrap();
    let (project, reapplied) = UnsavedEdits::of(&project).unwrap().reapply().unwrap();
    let all = pulled + &term("0002", "child") + &term("0003", "mine") + "SubClassOf(:0002 :0003)";
    let found = Vec::from_iter(project.axioms().cloned());
    assert!(Difference::between(&found, read(&functional(&all)).axioms()).is_empty());
    assert!(reapplied.conflicts.is_empty());
    assert_eq!(
        reapplied.renumbered,
        ["Your new term “mine” is now X_0003, since the file has given X_0001 to another."]
    );
}

#[test]
fn a_renumbered_term_does_not_leave_its_range() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("x.ofn");
    let term = |label: &str| {
        functional(&format!(
            "Declaration(Class(:0001)) AnnotationAssertion(rdfs:label :0001 \"{label}\")"
        ))
    };
    std::fs::write(&path, functional("")).unwrap();
    let mut project = Project::open(&path).unwrap();
    let mut edit = Edit::new("Edit");
    read(&term("mine"))
        .axioms()
        .iter()
        .for_each(|it| _ = edit.add(Axiom::clone(it)));
    project.apply(edit);

    let ranges = format!(
        "Ontology: <urn:r> Annotations: <http://purl.obolibrary.org/obo/IAO_0000599> \"{}\" Datatype: <urn:r/1> EquivalentTo: xsd:integer[>= 1, <= 1]",
        project.root().prefixes().get("").unwrap()
    );
    std::fs::write(folder.path().join("x-idranges.owl"), ranges).unwrap();
    std::fs::write(&path, term("pulled")).unwrap();
    let (_, reapplied) = UnsavedEdits::of(&project).unwrap().reapply().unwrap();
    assert_eq!(
        (reapplied.renumbered.len(), reapplied.conflicts.len()),
        (0, 1)
    );
}
