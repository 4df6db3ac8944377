//! SPARQL over the triples of an ontology and its imports.
//!
//! [`parse`] reads a request, [`Store::gather`] indexes the triples, and [`run`] answers, all on the
//! caller's thread. That needs a deep stack, and ends early under [`obeying`](crate::tasks::obeying).
//! Running changes nothing: an update gives a [`Preview`].
//! The engine is given no way to reach a `SERVICE`.

mod excerpt;
mod graph;
mod inferred;
mod results;
mod sharing;
mod store;
mod terms;
pub mod text;
mod translation;
mod update;

use spareval::{QueryEvaluator, QueryResults};
use spargebra::{Query, Update};

use graph::Graph;

pub use inferred::inferred;
pub use results::{Format, Rows};
pub use store::{Ontologies, Store, Triples};
pub(crate) use terms::to_owl;
pub use text::parse;
pub use update::Preview;

pub enum Request {
    Query {
        query: Box<Query>,
        /// Whether the query says in which order its rows come.
        is_ordered: bool,
    },
    Update(Update),
    /// Adds the triples that a query of the same store has given.
    Add(std::sync::Arc<Rows>),
}

impl Request {
    pub fn is_update(&self) -> bool {
        !matches!(self, Self::Query { .. })
    }

    pub fn is_select(&self) -> bool {
        matches!(self, Self::Query { query, .. } if matches!(**query, Query::Select { .. }))
    }

    pub fn gives_triples(&self) -> bool {
        matches!(self, Self::Query { query, .. }
            if matches!(**query, Query::Construct { .. } | Query::Describe { .. }))
    }
}

pub enum Answer {
    Rows(Rows),
    Truth(bool),
    Change(Preview),
}

/// A query's answer is cut after `most_rows`.
pub fn run(request: &Request, store: &Store, most_rows: usize) -> Result<Answer, String> {
    let mut graph = Graph::new(store);
    match request {
        Request::Query { query, is_ordered } => {
            let results = QueryEvaluator::new().prepare(query).execute(&graph);
            let answer = results.and_then(|results| match results {
                QueryResults::Boolean(truth) => Ok(Answer::Truth(truth)),
                QueryResults::Solutions(found) => {
                    Rows::of_solutions(found, *is_ordered, store, most_rows).map(Answer::Rows)
                }
                QueryResults::Graph(found) => {
                    Rows::of_triples(found, store, most_rows).map(Answer::Rows)
                }
            });
            return answer.map_err(|error| error.to_string());
        }
        Request::Update(update) => graph.perform(update)?,
        Request::Add(rows) => rows.triples().for_each(|it| graph.insert(it.into_owned())),
    }
    Preview::of(graph).map(Answer::Change)
}
