//! SPARQL queries over the ontology's triples, with or without the inferred ones.
//!
//! The triples are gathered on a worker, and kept for the next query until the ontology changes.

mod colours;

use std::sync::Arc;

use egui::{Key, Modifiers, ScrollArea, TextEdit, Ui};
use otus_reasoner::Control;
use otus_workspace::query::sparql::store::{Builder, Store};
use otus_workspace::query::sparql::{self, Answer, triples};
use otus_workspace::revision::Revision;
use otus_workspace::tasks::{Reporter, Task, obeying};
use otus_workspace::words::sentence;

use super::table::Table;
use crate::window::context::ViewContext;
use crate::window::widgets::theme::{self, palette};
use crate::window::widgets::{self, focus};

const FIELD: &str = "SPARQL query";
const STOPPED: &str = "the query was stopped";
const FIRST_QUERY: &str = "SELECT ?class ?parent\nWHERE {\n  ?class rdfs:subClassOf ?parent .\n  FILTER isIRI(?parent)\n}";
const ADVICE: &str = "SELECT and ASK queries, over the ontology and its imports as RDF. \
    The ontology's prefixes are known. Ctrl+Enter runs the query.";

#[derive(Clone, Copy, PartialEq)]
enum Facts {
    Asserted,
    Inferred,
}

/// What a store holds: the ontology at a revision, and the inferences that have a stamp.
type Version = (u64, Option<Revision>);
type Finding = Result<(Arc<Store>, Result<Answer, String>), String>;

enum State {
    Unasked,
    Reading(Option<Task<Result<Arc<sparql::Query>, String>>>),
    /// Waits until the reasoner can be asked, if it has to be.
    Due(Arc<sparql::Query>),
    Running {
        task: Option<Task<Finding>>,
        version: Version,
    },
    Rows {
        table: Table,
        is_cut: bool,
        version: Version,
    },
    Truth(bool, Version),
    Failed(String),
}

pub struct SparqlQuery {
    text: String,
    facts: Facts,
    state: State,
    store: Option<(Version, Arc<Store>)>,
}

impl Default for SparqlQuery {
    fn default() -> Self {
        Self {
            text: FIRST_QUERY.to_owned(),
            facts: Facts::Asserted,
            state: State::Unasked,
            store: None,
        }
    }
}

impl SparqlQuery {
    pub fn show(&mut self, ui: &mut Ui, cx: &ViewContext, focus: bool) {
        let mut submitted =
            !widgets::is_covered(ui) && widgets::take_chord(ui, Modifiers::COMMAND, Key::Enter);
        self.editor(ui, focus);
        ui.add_space(theme::GAP);
        ui.horizontal_wrapped(|ui| {
            submitted |= widgets::primary_button(ui, "Run").clicked();
            let options = [
                (Facts::Asserted, "Asserted facts"),
                (Facts::Inferred, "With inferred facts"),
            ];
            submitted |= widgets::choice(ui, &mut self.facts, &options)
                && !matches!(self.state, State::Unasked);
        });
        ui.add_space(theme::GAP);
        if submitted {
            let (text, prefixes) = (self.text.clone(), cx.project().names().prefixes().clone());
            self.state = State::Reading(Some(
                cx.workers()
                    .spawn(move || sparql::parse(&text, &prefixes).map(Arc::new)),
            ));
            if self.facts == Facts::Inferred {
                cx.bring_up_to_date();
            }
            return ui.ctx().request_repaint();
        }
        let is_ready =
            self.facts == Facts::Asserted || super::can_ask(ui, cx) && cx.reasoning().is_complete();
        self.advance(cx, is_ready);
        self.outcome(ui, cx);
    }

    fn editor(&mut self, ui: &mut Ui, focus: bool) {
        let id = widgets::field_id(FIELD);
        if focus {
            focus::give(ui.ctx(), id);
        }
        let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
            let mut job = colours::highlight(text.as_str(), palette(ui));
            job.wrap.max_width = width;
            ui.painter().layout_job(job)
        };
        ScrollArea::vertical()
            .id_salt(FIELD)
            .max_height(ui.available_height() * 0.4)
            .show(ui, |ui| {
                let edit = widgets::styled(ui, TextEdit::multiline(&mut self.text), id, "");
                ui.add(edit.desired_rows(6).layouter(&mut layouter))
                    .accessible_name(FIELD);
            });
    }

    fn version(&self, cx: &ViewContext) -> Version {
        (
            cx.project().revision(),
            (self.facts == Facts::Inferred).then(|| cx.reasoning().revision()),
        )
    }

    fn advance(&mut self, cx: &ViewContext, is_ready: bool) {
        if let State::Reading(task) = &mut self.state
            && let Some(query) = Task::finish(task)
        {
            self.state = query.flatten().map_or_else(State::Failed, State::Due);
        }
        match &mut self.state {
            State::Due(query) if is_ready => {
                let query = query.clone();
                self.state = self.start(cx, query);
            }
            State::Running { task, version, .. } => {
                let (Some(finding), version) = (Task::finish(task), *version) else {
                    return;
                };
                let answer = finding.flatten().and_then(|(store, answer)| {
                    cx.workers().discard(self.store.replace((version, store)));
                    answer
                });
                self.state = match answer {
                    Ok(Answer::Truth(truth)) => State::Truth(truth, version),
                    Ok(Answer::Rows {
                        columns,
                        rows,
                        is_cut,
                    }) => State::Rows {
                        table: Table::new(columns, rows, None),
                        is_cut,
                        version,
                    },
                    Err(cause) => State::Failed(cause),
                };
            }
            _ => {}
        }
    }

    fn start(&self, cx: &ViewContext, query: Arc<sparql::Query>) -> State {
        let version = self.version(cx);
        let known = self
            .store
            .as_ref()
            .filter(|held| held.0 == version)
            .map(|held| held.1.clone());
        let needs_reasoner = known.is_none() && self.facts == Facts::Inferred;
        let snapshots = cx.snapshots();
        let finish = move |inferred: Result<Builder, String>, reporter: Reporter<Finding>| {
            reporter.run_apart(move |reporter| {
                let gather = || {
                    Ok(Arc::new(
                        triples::with_asserted(inferred?, &snapshots)?.finish(),
                    ))
                };
                let store = obeying(reporter.control(), || known.map_or_else(gather, Ok));
                reporter.send(store.map(|store| {
                    let answer = obeying(reporter.control(), || sparql::run(&query, &store));
                    (store, answer)
                }));
            });
        };
        let task = if needs_reasoner {
            cx.reasoning()
                .ask_with(Control::new(), |reasoner, reporter| {
                    finish(triples::inferred(reasoner, reporter.control()), reporter)
                })
        } else {
            let (task, reporter) = cx.workers().channel(cx.reasoning().limited(Control::new()));
            finish(Ok(Builder::default()), reporter);
            task
        };
        State::Running {
            task: Some(task),
            version,
        }
    }

    fn outcome(&mut self, ui: &mut Ui, cx: &ViewContext) {
        let present = self.version(cx);
        let age = |version: &Version| {
            if *version == present {
                ""
            } else {
                "Out of date: run the query again."
            }
        };
        match &mut self.state {
            State::Unasked => drop(widgets::hint(ui, ADVICE)),
            State::Due(_) if cx.reasoning().running().is_none() => {}
            State::Reading(_) | State::Due(_) | State::Running { .. } => {
                if super::working(ui) {
                    self.state = State::Failed(STOPPED.to_owned());
                }
            }
            State::Rows {
                table,
                is_cut,
                version,
            } => {
                let cut = if *is_cut {
                    "There are more; use LIMIT and OFFSET to see them. "
                } else {
                    ""
                };
                table.show(ui, cx, &format!("{cut}{}", age(version)));
            }
            State::Truth(truth, version) => {
                let text = if *truth {
                    "Yes: the pattern has a match."
                } else {
                    "No: the pattern has no match."
                };
                widgets::label(ui, text, theme::bold(theme::LEAD), palette(ui).text);
                if *version != present {
                    widgets::hint(ui, age(version));
                }
            }
            State::Failed(cause) => drop(widgets::error(ui, sentence(cause))),
        }
    }
}
