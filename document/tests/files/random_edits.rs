//! Seeded properties: whatever is written, afresh or in place, reads back as what was meant.

use std::sync::Arc;

use otus_document::model::{Axiom, Component, subject_of};
use otus_document::source::{Draft, Source, Syntax};

use crate::generate::{AXIOMS, Random, any_edit, expand, random_axioms, seeds};
use crate::{SAMPLES, assert_same_meaning, axioms, fresh, full_syntaxes, meaning, read};

/// What `draft` has to say: `axioms` but for its losses, and for the plain twin of an annotated
/// axiom where the file did not keep it apart, as RDF cannot.
fn expected(axioms: &[Arc<Axiom>], draft: &Draft, found: &Source) -> Vec<Arc<Axiom>> {
    let is_lost = |axiom: &&Arc<Axiom>| {
        let mut losses = draft.losses().iter();
        losses.any(|loss| loss.axiom.as_ref() == Some(axiom))
    };
    let kept = axioms.iter().filter(|axiom| !is_lost(axiom));
    let axioms: Vec<_> = kept.flat_map(without_repeats).collect();
    let bare = |axiom: &Axiom| match &axiom.component {
        Component::OntologyAnnotation(it) => Axiom::from(horned_owl::model::OntologyAnnotation(
            horned_owl::model::Annotation {
                ann: Default::default(),
                ..it.0.clone()
            },
        )),
        component => component.clone().into(),
    };
    let said = meaning(found.axioms());
    let is_folded = |axiom: &Arc<Axiom>| {
        axioms
            .iter()
            .any(|other| other != axiom && bare(other) == **axiom)
            && !meaning(std::slice::from_ref(axiom)).is_subset(&said)
    };
    let kept = axioms.iter().filter(|axiom| !is_folded(axiom));
    kept.cloned().collect()
}

/// What every syntax says for a list of disjoint things; `strict.rs` tests that by example.
fn without_repeats(axiom: &Arc<Axiom>) -> Vec<Arc<Axiom>> {
    use Component as C;
    let alone = std::slice::from_ref(axiom);
    match axiom.component {
        C::DisjointClasses(_)
        | C::DisjointUnion(_)
        | C::DisjointObjectProperties(_)
        | C::DisjointDataProperties(_)
        | C::DifferentIndividuals(_) => read(fresh(Syntax::Functional, alone).bytes())
            .axioms()
            .to_vec(),
        _ => alone.to_vec(),
    }
}

/// Reads the draft back, and checks it against `axioms`.
fn check(syntax: Syntax, draft: &Draft, axioms: &[Arc<Axiom>], context: &str) -> Source {
    let context = format!(
        "{syntax}, {context}\n--- saved as ---\n{}",
        String::from_utf8_lossy(draft.bytes())
    );
    let found = Source::from_bytes(draft.bytes(), format!("test.{}", syntax.extensions()[0]))
        .unwrap_or_else(|error| panic!("{error}\n{context}"));
    let may_lose = matches!(syntax, Syntax::Manchester | Syntax::Obo);
    let is_excused = |loss: &otus_document::source::Loss| {
        may_lose && !loss.reason.contains("read back") && !loss.reason.contains("afresh")
            || loss.axiom.is_none() && loss.reason.contains("Protégé will")
    };
    let losses: Vec<_> = draft
        .losses()
        .iter()
        .filter(|loss| !is_excused(loss))
        .map(ToString::to_string)
        .collect();
    assert!(losses.is_empty(), "{losses:#?}\n{context}");
    assert_eq!(found.syntax(), syntax, "{context}");
    let expected = expected(axioms, draft, &found);
    if may_lose {
        // These two add axioms of their own, and split some of ours; the draft has checked those.
        let recast = read(fresh(syntax, &expected).bytes());
        let mut missing =
            &(&meaning(&expected) & &meaning(recast.axioms())) - &meaning(found.axioms());
        missing.retain(|axiom| {
            subject_of(&axiom.component)
                .iri()
                .is_none_or(|iri| iri.contains("//example."))
        });
        assert!(missing.is_empty(), "missing {missing:?}\n{context}");
    } else {
        assert_same_meaning(found.axioms(), &expected, &context);
    }
    found
}

#[test]
fn every_kind_of_axiom_survives_every_syntax() {
    for seed in seeds(12).take((seeds(12).end / 4) as usize) {
        let random = &mut Random(seed);
        let all = axioms(
            &AXIOMS
                .iter()
                .map(|template| expand(template, random, 0) + "\n")
                .collect::<String>(),
        );
        for syntax in full_syntaxes() {
            check(syntax, &fresh(syntax, &all), &all, &format!("seed {seed}"));
        }
    }
}

#[test]
fn a_fresh_file_does_not_depend_on_the_order_of_the_axioms() {
    let mut all = random_axioms(&mut Random(1), 60);
    for syntax in Syntax::ALL {
        let forwards = fresh(*syntax, &all);
        all.reverse();
        assert_eq!(forwards.bytes(), fresh(*syntax, &all).bytes(), "{syntax}");
    }
}

/// Edits, saves and reopens a few times over.
fn edit_repeatedly(mut source: Source, seed: u64, comments: &[&str]) {
    let random = &mut Random(seed);
    for round in 0..4 {
        let mut current = source.axioms().to_vec();
        (0..=random.below(4)).for_each(|_| any_edit(&mut current, random));
        let context = format!("seed {seed}, round {round}\n{}", source.text());
        let draft = Draft::new(&source, source.syntax(), &current)
            .unwrap_or_else(|error| panic!("{error}\n{context}"));
        let saved = check(source.syntax(), &draft, &current, &context);
        assert_eq!(saved.line_end(), source.line_end(), "{context}");
        assert_eq!(
            saved.unread().len(),
            source.unread().len(),
            "{context}\n{}",
            saved.text()
        );
        comments.iter().for_each(|comment| {
            assert!(
                saved.text().contains(comment),
                "{comment} is lost\n{context}"
            )
        });
        source = saved;
    }
}

#[test]
fn random_edits_of_generated_files_read_back() {
    for (seed, syntax) in
        seeds(12).flat_map(|seed| full_syntaxes().map(move |syntax| (seed, syntax)))
    {
        let mut start = axioms(if seed % 3 == 0 {
            ""
        } else {
            "<http://example.org/orchard>"
        });
        start.extend(random_axioms(&mut Random(!seed), seed as usize % 20));
        let comment = match syntax {
            Syntax::JsonLd | Syntax::RdfJson | Syntax::TriX => "",
            Syntax::RdfXml | Syntax::OwlXml => "<!-- a remark -->",
            Syntax::Obo => "! a remark",
            _ => "# a remark",
        };
        let mut text = format!(
            "{}\n{comment}\n",
            String::from_utf8_lossy(fresh(syntax, &start).bytes())
        );
        if seed % 4 == 1 && syntax != Syntax::JsonLd {
            text = text.replace("\r\n", "\n").replace('\n', "\r\n");
        }
        edit_repeatedly(
            Source::from_bytes(text, format!("test.{}", syntax.extensions()[0])).unwrap(),
            seed,
            &[comment],
        );
    }
}

#[test]
fn random_edits_of_handwritten_files_read_back() {
    for (name, text) in SAMPLES {
        let comments: Vec<_> = [
            "the root",
            "The root",
            "two on a line",
            "An old idiom",
            "trailing",
        ]
        .into_iter()
        .filter(|it| text.contains(it))
        .collect();
        // In Turtle this one stands inside a statement, and goes if all of that does.
        let comments = &comments[usize::from(name.ends_with(".ttl"))..];
        for seed in 0..seeds(12).end * 3 {
            edit_repeatedly(Source::from_bytes(text, name).unwrap(), seed, comments);
        }
    }
}

#[test]
fn random_edits_of_files_that_the_owl_api_wrote_read_back() {
    for [_, text] in crate::owl_api_layout::PAIRS {
        for seed in seeds(12) {
            edit_repeatedly(read(text), seed, &[]);
        }
    }
}

#[test]
fn random_edits_of_turtle_with_stacked_lists_read_back() {
    let body = "\n:A\n\ta owl:Class ;\n\trdfs:subClassOf\n\t\t:B ,\n\t\t[\n\t\t\ta owl:Class ;\n\
        \t\t\towl:complementOf :C ;\n\t\t]\n\t\t;\n\t.\n";
    for seed in 0..seeds(12).end * 3 {
        edit_repeatedly(crate::turtle(body), seed, &[]);
    }
}
