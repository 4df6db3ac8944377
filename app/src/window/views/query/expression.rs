//! The box for a DL query, and its answers.
//!
//! A query that has been run is put again whenever the reasoner has new results.

use egui::Ui;
use otus_document::manchester::Grammar;
use otus_document::model::{ClassExpression, Entity};
use otus_reasoner::Depth;
use otus_workspace::query::expression::{Answers, Relation, answer};
use otus_workspace::query::table::Cell;
use otus_workspace::words::{quoting, sentence};
use otus_workspace::{Renames, Revision, Task};

use super::table::Table;
use crate::window::context::{Command, FormKind, ViewContext};
use crate::window::widgets::{self, ExpressionBox, editor, theme};

const ADVICE: &str = "Describe a class to see which classes and individuals the reasoner finds around it. \
    Ctrl+Space completes a name, and Enter runs the query.";

#[derive(Clone, Copy, PartialEq)]
struct Wanted {
    wanted: [bool; Relation::ALL.len()],
    direct: bool,
}

/// The query that was last run.
struct SubmittedQuery {
    query: ClassExpression,
    /// The query as it was typed.
    text: String,
    /// The revision of the results, and the options, that it was last put with.
    put_with: Option<(Revision, Wanted)>,
    task: Option<Task<Answers>>,
    /// The answers with a remark on them, or why there are none.
    shown: Option<Result<(Table, String), String>>,
}

pub struct ExpressionQuery {
    field: ExpressionBox,
    options: Wanted,
    run: Option<SubmittedQuery>,
}

impl Default for ExpressionQuery {
    fn default() -> Self {
        let field = ExpressionBox::new("Class expression", Grammar::ClassExpression, "");
        Self {
            field: field.hint("A class expression, such as: Class and property some Other"),
            options: Wanted {
                wanted: [true, false, true, true],
                direct: false,
            },
            run: None,
        }
    }
}

impl ExpressionQuery {
    pub fn follow(&mut self, renames: &Renames) {
        if let Some(run) = &mut self.run {
            renames.apply_to_class(&mut run.query);
        }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ViewContext, focus: bool) {
        if focus {
            self.field.focus();
        }
        if let Some(SubmittedQuery { query, text, .. }) = &mut self.run {
            self.field
                .respell(cx, text, || cx.manchester().class_expression(query));
        }
        let mut submitted = self.field.show(ui, cx) == editor::InputState::Submitted;
        ui.add_space(theme::GAP);
        ui.horizontal_wrapped(|ui| {
            submitted |= widgets::primary_button(ui, "Run").clicked();
            if widgets::button(ui, "Add as a defined class…").clicked()
                && let Some(query) = self.parsed(cx)
            {
                cx.send(Command::Fill(FormKind::Definition(query)));
            }
            for (wanted, relation) in self.options.wanted.iter_mut().zip(Relation::ALL) {
                *wanted ^= widgets::check_box(ui, *wanted, &relation.plural()).clicked();
            }
            self.options.direct ^=
                widgets::check_box(ui, self.options.direct, "Direct only").clicked();
        });
        ui.add_space(theme::GAP);
        if submitted && let Some(query) = self.parsed(cx) {
            self.run = Some(SubmittedQuery {
                query,
                text: self.field.text.clone(),
                put_with: None,
                task: None,
                shown: None,
            });
            cx.bring_up_to_date();
            return ui.ctx().request_repaint();
        }
        match &mut self.run {
            Some(run) => run.show(ui, cx, self.options),
            None => drop(widgets::hint(ui, ADVICE)),
        }
    }

    fn parsed(&mut self, cx: &ViewContext) -> Option<ClassExpression> {
        self.field
            .insist(cx)
            .then(|| cx.with_parser(|parser| parser.class_expression(&self.field.text).ok()))?
    }
}

impl SubmittedQuery {
    fn show(&mut self, ui: &mut Ui, cx: &ViewContext, options: Wanted) {
        let key = Some((cx.reasoning().revision(), options));
        if super::can_ask(ui, cx) && self.put_with != key {
            let query = self.query.clone();
            let all = Relation::ALL.into_iter();
            let wanted: Vec<_> = all.filter(|&it| options.wanted[it as usize]).collect();
            let depth = if options.direct {
                Depth::Direct
            } else {
                Depth::All
            };
            self.put_with = key;
            self.task =
                Some(cx.reasoning().ask(move |reasoner, control| {
                    answer(reasoner, &query, &wanted, depth, control)
                }));
        }
        if let Some(outcome) = Task::finish(&mut self.task) {
            self.shown = Some(outcome.map(|answers| self.table(cx, answers)));
        }
        if cx.reasoning().is_inconsistent() {
            self.shown = None;
        } else if let Some(task) = &self.task {
            if super::working(ui) {
                task.control().cancel();
            }
        } else if self.shown.is_none() && cx.reasoning().running().is_some() {
            widgets::hint(ui, "Waiting for the reasoner…");
        }
        let is_stale = !cx.reasoning().is_current() || self.task.is_some() || self.put_with != key;
        match &mut self.shown {
            Some(Ok((table, _))) if is_stale => _ = table.show(ui, cx, "Out of date.", &[]),
            Some(Ok((table, remark))) => _ = table.show(ui, cx, remark, &[]),
            Some(Err(cause)) => drop(widgets::error(ui, sentence(cause))),
            None => {}
        }
    }

    fn table(&self, cx: &ViewContext, Answers { mut found, stop }: Answers) -> (Table, String) {
        let registry = &cx.outline().registry;
        found.sort_by_cached_key(|(relation, entity)| {
            let key = registry.id(entity).map(|node| &registry[node].key);
            (*relation, cx.is_unsatisfiable(entity), key)
        });
        let remark = match stop {
            Some(stop) => sentence(&format!(
                "unfinished, so there may be more: {}",
                stop.to_string_with(quoting(cx.names()))
            )),
            None if found.is_empty() => {
                "Only what must be so is listed. What is merely not ruled out is not.".to_owned()
            }
            None => String::new(),
        };
        let row = |(relation, entity): &(Relation, Entity)| {
            let note = if cx.is_unsatisfiable(entity) {
                "unsatisfiable, so below every class"
            } else {
                ""
            };
            vec![
                Cell::Entity(entity.clone()),
                Cell::Text(relation.singular().to_owned(), note.to_owned()),
            ]
        };
        let (rows, query) = (found.iter().map(row).collect(), self.query.clone());
        let claim = Box::new(move |row: usize| found[row].0.claim(&found[row].1.iri, &query));
        (
            Table::new(
                vec!["Answer".to_owned(), "Relation".to_owned()],
                rows,
                Some(claim),
            ),
            remark,
        )
    }
}
