//! The checks that go through what the reasoner, the readers and the survey have found.

use otus_document::model::{AnnotationValue, Iri};
use otus_reasoner::profile::{Cause, Profile};
use rustc_hash::FxHashSet;

use super::{CheckResult, Evidence, Message, Verdict};
use crate::words::counted;

pub fn inconsistency(evidence: &Evidence, found: &mut CheckResult) {
    if evidence.verdict.is_inconsistent {
        found.add("the ontology is inconsistent: its axioms cannot all be true".to_owned());
    }
}

/// The unsatisfiable classes that are known to depend on another, or else the rest.
fn unsatisfiable(verdict: &Verdict, is_dependent: bool) -> impl Iterator<Item = &Iri> {
    verdict.unsatisfiable.iter().filter(move |class| {
        let blame = verdict.blame.as_ref();
        blame.is_some_and(|it| it.roots.binary_search(class).is_err()) == is_dependent
    })
}

pub fn roots(evidence: &Evidence, found: &mut CheckResult) {
    for class in unsatisfiable(evidence.verdict, false) {
        let message = Message::naming("{} can have no instance", [class]);
        found.add(message).about([class.clone()]);
    }
}

pub fn dependents(evidence: &Evidence, found: &mut CheckResult) {
    for class in unsatisfiable(evidence.verdict, true) {
        let text = "{} can have no instance, because it depends on a class that can have none";
        let message = Message::naming(text, [class]);
        found.add(message).about([class.clone()]);
    }
}

pub fn unfinished_blame(evidence: &Evidence, found: &mut CheckResult) {
    if (evidence.verdict.blame.as_ref()).is_some_and(|it| !it.is_finished) {
        let text = "the search for root causes has not finished: more classes may depend on \
                    others, and more axioms may be to blame";
        found.add(text.to_owned());
    }
}

pub fn culprits(evidence: &Evidence, found: &mut CheckResult) {
    for (axiom, classes) in evidence.verdict.blame.iter().flat_map(|it| &it.culprits) {
        let message = format!("breaks {}", counted(*classes, "class"));
        found.add(message).at(axiom, &[]);
    }
}

pub fn missing_imports(evidence: &Evidence, found: &mut CheckResult) {
    for (import, axiom) in &evidence.files.missing {
        let problem = found.add(Message::Import(import.clone().into()));
        problem.axioms.extend(axiom.clone());
    }
}

pub fn left_out(evidence: &Evidence, found: &mut CheckResult) {
    for it in evidence.verdict.left_out.iter() {
        let message = Message::of_cause(Cause::LeftOut(it.reason.clone()), &it.axiom);
        found.add(message).at(&it.axiom, &it.because);
    }
}

/// Missing declarations and the axioms that were left out have checks of their own.
pub fn outside_dl(evidence: &Evidence, found: &mut CheckResult) {
    let left_out: FxHashSet<_> = (evidence.verdict.left_out.iter().map(|it| &it.axiom)).collect();
    let surveys = evidence.statements.iter().map(|it| &it.survey);
    for it in surveys.flat_map(|it| it.violations(Profile::Dl)) {
        if !matches!(it.cause, Cause::Undeclared(_)) && !left_out.contains(&it.axiom) {
            let message = Message::of_cause(it.cause.clone(), &it.axiom);
            found.add(message).at(&it.axiom, &it.because);
        }
    }
}

pub fn broken_triples(evidence: &Evidence, found: &mut CheckResult) {
    triples(evidence, found, true);
}

pub fn unread_triples(evidence: &Evidence, found: &mut CheckResult) {
    triples(evidence, found, false);
}

fn triples(evidence: &Evidence, found: &mut CheckResult, is_broken: bool) {
    for &(ontology, ref source) in &evidence.files.sources {
        let triples = source
            .unread()
            .iter()
            .zip(evidence.files.places_of_remarks(ontology, source));
        for (triple, place) in triples.filter(|it| it.0.fault.is_some() == is_broken) {
            let problem = found.add(Message::Triple(triple.clone().into()));
            if let AnnotationValue::IRI(subject) = &triple.subject {
                problem.about([subject.clone()]);
            }
            problem.place = Some(place);
        }
    }
}

pub fn warnings(evidence: &Evidence, found: &mut CheckResult) {
    for &(ontology, ref source) in &evidence.files.sources {
        let places = evidence.files.places_of_remarks(ontology, source);
        for (warning, place) in source
            .warnings()
            .iter()
            .zip(&places[source.unread().len()..])
        {
            found.add(warning.message.clone()).place = Some(*place);
        }
    }
}
