//! Works out from their uses what the nodes are that nothing declares. Each step is linear in the
//! size of the graph.

mod properties;
mod ranges;
mod variables;

pub(in crate::syntax::rdf) use variables::is_named_like_variable;

use super::kinds::NodeKinds;
use crate::model::Entity;
use crate::syntax::rdf::graph::{Graph, Subjects, TermId};
use crate::syntax::rdf::terms::{FIRST, REST};

pub(super) fn kinds(graph: &Graph<'_>, subjects: &Subjects, imported: &[Entity]) -> NodeKinds {
    let mut kinds = NodeKinds::declared(graph, imported);
    let survey = || Survey {
        graph,
        subjects,
        is_walked: vec![false; graph.node_count()],
    };
    ranges::infer(&mut survey(), &mut kinds);
    properties::infer(&mut survey(), &mut kinds);
    variables::infer(&mut survey(), &mut kinds);
    kinds
}

/// A quick look at the graph, which leaves it to the mapping to find what is malformed.
struct Survey<'a> {
    graph: &'a Graph<'a>,
    subjects: &'a Subjects,
    /// The list cells that have been seen.
    is_walked: Vec<bool>,
}

impl<'a> Survey<'a> {
    /// Looks at the first few triples only: an expression has no more, and this stays linear.
    fn values(&self, subject: TermId, predicate: TermId) -> impl Iterator<Item = TermId> + use<'a> {
        let (graph, ids) = (self.graph, self.subjects.about(subject));
        (ids.iter().take(16))
            .map(|id| graph.triple(*id))
            .filter(move |triple| triple.predicate == predicate)
            .map(|triple| triple.object)
    }

    fn value(&self, subject: TermId, predicate: TermId) -> Option<TermId> {
        self.values(subject, predicate).next()
    }

    /// The members of a list, up to the first cell that an earlier call has passed.
    fn members(&mut self, head: TermId) -> Vec<TermId> {
        let (mut members, mut next) = (Vec::new(), Some(head));
        while let Some(cell) = next.filter(|cell| !cell.is_literal()) {
            members.extend(self.value(cell, FIRST));
            let is_new = !std::mem::replace(&mut self.is_walked[cell.index()], true);
            next = self.value(cell, REST).filter(|_| is_new);
        }
        members
    }
}
