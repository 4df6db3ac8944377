//! Makes what is written conform to the grammars, although the readers accept far more.
//!
//! Only new axioms are looked at: what a file says already stays as its author wrote it. What is
//! particular to one syntax is left to that dialect's `fit`.

mod lists;
mod names;
mod obstacles;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Loss, Source, Syntax, UnreadTriple};
use crate::model::{AnnotationValue, Axiom};
use crate::syntax::iri::is_absolute;
use crate::syntax::rdf::predicate_obstacle;
use crate::syntax::xml;
use names::NameRepair;
pub(super) use names::declarable;
use obstacles::{misreading, obstacle};

/// Makes the axioms and triples of one save fit for its syntax.
pub(super) struct Strict<'a> {
    syntax: Syntax,
    all: &'a [Arc<Axiom>],
    names: NameRepair<'a>,
    losses: Vec<Loss>,
}

impl<'a> Strict<'a> {
    /// `all` is what the file is to say, and `source` the text that is being kept, if any.
    pub(super) fn new(syntax: Syntax, all: &'a [Arc<Axiom>], source: Option<&'a Source>) -> Self {
        Strict {
            syntax,
            all,
            names: NameRepair::new(syntax, all, source),
            losses: Vec::new(),
        }
    }

    /// All the axioms, with each of the `new` ones replaced by what is to be written for it.
    pub(super) fn axioms(&mut self, new: impl IntoIterator<Item = &'a Axiom>) -> Vec<Arc<Axiom>> {
        let replaced: FxHashMap<_, _> = new
            .into_iter()
            .filter_map(|axiom| Some((axiom, self.replacement(axiom)?)))
            .collect();
        let mut axioms = Vec::with_capacity(self.all.len());
        for axiom in self.all {
            match replaced.get(&**axiom) {
                Some(others) => axioms.extend_from_slice(others),
                None => axioms.push(axiom.clone()),
            }
        }
        axioms
    }

    /// The triples that can be written, as they are to be.
    pub(super) fn triples(&mut self, triples: &[UnreadTriple]) -> Vec<UnreadTriple> {
        let mut kept = Vec::with_capacity(triples.len());
        for triple in triples {
            // A key that JSON-LD dropped never was a triple, and must not become one.
            if !is_absolute(&triple.predicate) {
                self.losses.push(left_out(triple));
                continue;
            }
            let mut terms = [
                triple.subject.clone(),
                triple.predicate.clone().into(),
                triple.object.clone(),
            ];
            let damage = self.names.terms(&mut terms);
            let [subject, AnnotationValue::IRI(predicate), object] = terms else {
                continue;
            };
            let written = UnreadTriple {
                subject,
                predicate,
                object,
                ..triple.clone()
            };
            let obstacle = self.triple_obstacle(&written);
            let reason = obstacle.or(damage.as_deref());
            self.losses
                .extend(reason.map(|reason| Loss::notice(format!("{reason}: {triple}"))));
            kept.extend(obstacle.is_none().then_some(written));
        }
        kept
    }

    fn triple_obstacle(&self, triple: &UnreadTriple) -> Option<&'static str> {
        match &triple.object {
            AnnotationValue::Literal(it)
                if self.syntax.is_xml() && it.literal().contains(xml::is_forbidden) =>
            {
                Some(xml::CONTROL_CHARACTER)
            }
            _ if self.syntax == Syntax::RdfXml => predicate_obstacle(&triple.predicate),
            _ => None,
        }
    }

    /// What the file will not hold, and what it will spell otherwise.
    pub(super) fn finish(mut self) -> Vec<Loss> {
        self.losses.extend(self.names.notices());
        self.losses
    }

    /// `None` if the axiom can be written as it is.
    fn replacement(&mut self, axiom: &Axiom) -> Option<Vec<Arc<Axiom>>> {
        let mut report = |reason: &str| {
            self.losses.push(Loss::new(Arc::new(axiom.clone()), reason));
        };
        if let Some(reason) = obstacle(self.syntax, axiom) {
            report(reason);
            return Some(Vec::new());
        }
        let (respelt, damage) = self.names.axiom(axiom);
        damage.as_deref().into_iter().for_each(&mut report);
        // OBO Graphs cannot hold lists anyway, and its losses should show the axioms as stated.
        let recast = lists::recast(respelt.as_ref().unwrap_or(axiom))
            .filter(|_| self.syntax != Syntax::OboGraphs);
        if recast.as_ref().is_some_and(Vec::is_empty) && !axiom.ann.is_empty() {
            report("this list is too short to say anything, and goes with its annotations");
        }
        self.losses.extend(misreading(self.syntax, axiom));
        let axioms = recast.or_else(|| Some(vec![respelt?]))?;
        Some(axioms.into_iter().map(Arc::new).collect())
    }
}

/// NameRepair a triple that the file will not have.
pub(super) fn left_out(triple: &UnreadTriple) -> Loss {
    Loss::notice(format!(
        "this triple is no OWL axiom and is left out: {triple}"
    ))
}
