//! SPARQL for the front ends: the engine, its rows as cells, and a [`Runner`], which runs requests on
//! workers and keeps the store for the next until the ontology changes.

use std::sync::Arc;

use otus_document::model::{iri, short_name};
use otus_reasoner::Control;
use oxrdf::Term;
use oxrdf::vocab::xsd;

use crate::live::LiveSession;
use crate::query::table::Cell;
use crate::revision::Basis;
use crate::tasks::{Reporter, Task, obeying};

pub use crate::sparql::*;

const MOST_ROWS: usize = 500_000;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Facts {
    #[default]
    Asserted,
    Inferred,
}

/// What a store was gathered from.
#[derive(Clone, Copy, PartialEq)]
struct Edition {
    facts: Facts,
    basis: Basis,
}

pub struct Finding {
    pub answer: Answer,
    /// Those of its rows, if it has any.
    pub cells: Vec<Vec<Cell>>,
}

/// The store is worth keeping even if the request fails.
type Delivery = Result<(Arc<Store>, Result<Finding, String>), String>;

#[derive(Default)]
enum QueryStage {
    #[default]
    Idle,
    Reading(Option<Task<Result<Request, String>>>),
    /// Waits until the reasoner can be asked, if it has to be.
    Due(Request),
    Running(Option<Task<Delivery>>, Edition),
}

#[derive(Default)]
pub struct Runner {
    facts: Facts,
    stage: QueryStage,
    store: Option<(Edition, Arc<Store>)>,
}

impl Runner {
    /// Inferred facts are waited for; starting the reasoner is left to the caller.
    pub fn ask(&mut self, session: &LiveSession, text: String, facts: Facts) {
        let prefixes = session.names().prefixes().clone();
        let read = move || parse(&text, &prefixes).map_err(|it| it.to_string());
        self.stage = QueryStage::Reading(Some(session.workers().spawn(read)));
        self.facts = facts;
    }

    /// Previews adding the triples that the last request gave, if those are still current.
    pub fn add(&mut self, session: &LiveSession, triples: Arc<Rows>) {
        if self.is_current(session) {
            self.stage = self.start(session, Request::Add(triples));
        }
    }

    pub fn stop(&mut self) {
        self.stage = QueryStage::Idle;
    }

    /// Whether a request is under way, and does not wait for a reasoner that is not running.
    pub fn is_working(&self, session: &LiveSession) -> bool {
        match self.stage {
            QueryStage::Idle => false,
            QueryStage::Due(_) => session.reasoning().running().is_some(),
            QueryStage::Reading(_) | QueryStage::Running(..) => true,
        }
    }

    /// Whether the last finding is about the session as it is. If not, it must not be applied.
    pub fn is_current(&self, session: &LiveSession) -> bool {
        (self.store.as_ref()).is_some_and(|it| it.0 == self.version(session))
    }

    /// Moves the request on. Gives its outcome once.
    pub fn poll(&mut self, session: &LiveSession) -> Option<Result<Finding, String>> {
        let reasoning = session.reasoning();
        let is_ready = self.facts == Facts::Asserted
            || reasoning.is_current() && reasoning.is_complete() && !reasoning.is_inconsistent();
        loop {
            let (next, has_moved) = match std::mem::take(&mut self.stage) {
                QueryStage::Reading(mut task) => match Task::finish(&mut task).map(Result::flatten)
                {
                    Some(Ok(request)) => (QueryStage::Due(request), true),
                    Some(Err(cause)) => return Some(Err(cause)),
                    None => (QueryStage::Reading(task), false),
                },
                QueryStage::Due(request) if is_ready => (self.start(session, request), false),
                QueryStage::Running(mut task, version) => match Task::finish(&mut task) {
                    Some(delivery) => {
                        return Some(delivery.flatten().and_then(|(store, finding)| {
                            let old = self.store.replace((version, store));
                            session.workers().discard(old);
                            finding
                        }));
                    }
                    None => (QueryStage::Running(task, version), false),
                },
                waiting => (waiting, false),
            };
            self.stage = next;
            if !has_moved {
                return None;
            }
        }
    }

    fn version(&self, session: &LiveSession) -> Edition {
        let basis = match self.facts {
            Facts::Asserted => session.on_axioms(),
            Facts::Inferred => session.on_results(),
        };
        let facts = self.facts;
        Edition { facts, basis }
    }

    fn start(&self, session: &LiveSession, request: Request) -> QueryStage {
        let held = self.store.as_ref().filter(|_| self.is_current(session));
        let source = (held.map(|it| it.1.clone())).ok_or_else(|| Ontologies::of(session));
        let needs_reasoner = source.is_err() && self.facts == Facts::Inferred;
        let finish = move |inferred: Result<Triples, String>, reporter: Reporter<Delivery>| {
            reporter.run_apart(move |reporter| {
                let control = reporter.control();
                let gather = |ontologies| Ok(Arc::new(Store::gather(ontologies, inferred?)));
                reporter.send(obeying(control, || source.or_else(gather)).map(|store| {
                    let finding = obeying(control, || find(&request, &store));
                    (store, finding)
                }));
            });
        };
        let reasoning = session.reasoning();
        let task = if needs_reasoner {
            reasoning.ask_with(Control::new(), |reasoner, reporter| {
                let found = inferred(reasoner, reporter.control());
                let found = found.map_err(|it| format!("the inferred facts are not known: {it}"));
                finish(found, reporter)
            })
        } else {
            let (task, reporter) = session.workers().channel(reasoning.limited(Control::new()));
            finish(Ok(Triples::default()), reporter);
            task
        };
        QueryStage::Running(Some(task), self.version(session))
    }
}

fn find(request: &Request, store: &Store) -> Result<Finding, String> {
    let answer = run(request, store, MOST_ROWS)?;
    let cells = match &answer {
        Answer::Rows(rows) => rows.cells(),
        Answer::Truth(_) | Answer::Change(_) => Vec::new(),
    };
    Ok(Finding { answer, cells })
}

impl Rows {
    pub fn cells(&self) -> Vec<Vec<Cell>> {
        let rows = self.rows.iter().map(|row| row.iter().map(cell).collect());
        rows.collect()
    }
}

fn cell(term: &Option<Term>) -> Cell {
    match term {
        None => Cell::text(""),
        Some(Term::NamedNode(node)) => Cell::Iri(iri(node.as_str())),
        Some(Term::BlankNode(node)) => Cell::text(node.to_string()),
        Some(Term::Literal(literal)) => {
            let datatype = Some(literal.datatype()).filter(|&datatype| datatype != xsd::STRING);
            let note = (literal.language()).or(datatype.map(|it| short_name(it.as_str())));
            Cell::Text(
                literal.value().to_owned(),
                note.unwrap_or_default().to_owned(),
            )
        }
    }
}
