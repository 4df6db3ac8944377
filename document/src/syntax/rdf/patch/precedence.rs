//! Learns from a file's statements in which order it lists properties.

use rustc_hash::FxHashMap;

use crate::model::Iri;
use crate::syntax::rdf::graph::Graph;
use crate::syntax::rdf::layout::Layout;
use crate::syntax::rdf::statement::Property;

/// How often one predicate stands before another.
pub(super) struct Precedence<'a>(FxHashMap<(&'a Iri, &'a Iri), usize>);

impl<'a> Precedence<'a> {
    pub(super) fn of(graph: &'a Graph<'_>, layout: &Layout) -> Self {
        // The count of pairs is quadratic, so only a sample is taken.
        const MOST_STATEMENTS: usize = 2000;
        const MOST_PREDICATES: usize = 30;
        let named = (layout.descriptions.iter())
            .filter(|it| it.is_top_level && graph.iri(it.subject).is_some());
        let step = named.clone().count() / MOST_STATEMENTS + 1;
        let mut counts = FxHashMap::default();
        for description in named.step_by(step) {
            let triples = (description.entries.iter()).map(|it| graph.triple(it.own_triple()));
            let mut predicates: Vec<_> = triples.filter_map(|it| graph.iri(it.predicate)).collect();
            predicates.dedup();
            predicates.truncate(MOST_PREDICATES);
            for (position, first) in predicates.iter().enumerate() {
                for second in &predicates[position + 1..] {
                    *counts.entry((*first, *second)).or_default() += 1;
                }
            }
        }
        Precedence(counts)
    }

    pub(super) fn puts_before(&self, first: &Iri, second: &Iri) -> bool {
        let count = |pair| self.0.get(&pair).copied().unwrap_or_default();
        count((first, second)) > count((second, first))
    }

    /// Moves each run of one predicate before the first that it usually precedes.
    pub(super) fn arrange(&self, properties: &mut Vec<Property>) {
        let mut runs: Vec<&[Property]> = Vec::new();
        for run in properties.chunk_by(|a, b| a.0 == b.0) {
            let later = (runs.iter()).position(|it| self.puts_before(&run[0].0, &it[0].0));
            runs.insert(later.unwrap_or(runs.len()), run);
        }
        *properties = runs.concat();
    }
}
