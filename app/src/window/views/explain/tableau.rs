//! Steps forward and back through the textbook's tableau procedure.

use std::sync::Arc;

use egui::{Key, Ui};
use otus_document::model::{Axiom, Component};
use otus_reasoner::explain::{Event, TableauRun};
use otus_workspace::explain::tableau::{self as wording, Exercise, MOST_AXIOMS};
use otus_workspace::live::stream::Asked;
use otus_workspace::words::counted;
use otus_workspace::{Derived, Memo, Revision};

use super::diagram::{Picture, Wording};
use crate::window::context::ViewContext;
use crate::window::widgets::{self, Pen, Setting, banners, palette, styled, theme};

#[derive(Default)]
pub struct TableauView {
    /// The justification to run it on, with the revision of the results that it is from.
    picked: Option<(Vec<Arc<Axiom>>, Option<Revision>)>,
    exercise: Memo<(Component, Revision), Exercise>,
    run: Asked<Component, Result<TableauRun, usize>>,
    /// How many moves have been made.
    played: usize,
    /// For a move, in the dark theme or not.
    picture: Derived<Picture, (usize, bool)>,
}

impl TableauView {
    pub fn of(picked: Option<Vec<Arc<Axiom>>>) -> Self {
        Self {
            picked: picked.map(|it| (it, None)),
            ..Self::default()
        }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ViewContext, goal: &Component) {
        let results = cx.reasoning().revision();
        self.picked
            .take_if(|it| *it.1.get_or_insert(results) != results);
        let picked = self.picked.as_ref().map(|it| it.0.clone());
        let exercise = self.exercise.get((goal.clone(), results), || {
            Exercise::new(goal.clone(), picked, cx.project().axioms())
        });
        let exercise = exercise.clone();
        let search = self
            .run
            .about(goal)
            .get(cx, goal.clone(), 1, |reasoner, control| {
                let mut prepared = exercise.prepare(reasoner, control);
                move |control| prepared.run(control).map(Some)
            });
        let Some(search) = search else {
            return;
        };
        let run = match search.found.first() {
            Some(Ok(run)) => run,
            Some(&Err(count)) => {
                let text = format!(
                    "This takes {}, and the tableau is shown for at most {MOST_AXIOMS}. Try a simpler axiom, or one that follows: only its justification is used then.",
                    counted(count, "axiom")
                );
                widgets::hint(ui, text);
                return;
            }
            None => return banners::progress(ui, search, "the tableau"),
        };
        self.played = controls(ui, self.played.min(run.moves.len()), run.moves.len());
        let (names, colours) = (cx.names(), palette(ui));
        if let Some(played) = self.played.checked_sub(1).map(|it| &run.moves[it]) {
            let news = match &played.event {
                Event::Step(step) if step.concluded.is_empty() => Wording::Clash(&step.given),
                Event::Step(step) => Wording::Formulas(&step.concluded),
                _ => Wording::Formulas(&[]),
            };
            let colour = if matches!(news, Wording::Clash(_)) {
                colours.error
            } else {
                colours.text
            };
            ui.horizontal_wrapped(|ui| {
                Pen::LEAD.tinted(colour).label(ui, wording::title(played));
                let choices: Vec<_> = played
                    .branch
                    .iter()
                    .map(|it| format!("{} of {}", it.0, it.1))
                    .collect();
                if !choices.is_empty() {
                    widgets::hint(ui, format!("Branch: {}", choices.join(" › ")));
                }
            });
            styled::show(ui, cx, &wording::description(names, played), Setting::BODY);
            let (key, diagram) = ((self.played, ui.visuals().dark_mode), &played.diagram);
            self.picture
                .derive(cx.on_results(), key, || {
                    Picture::new(ui, cx, diagram, diagram.elements.len(), news)
                })
                .show(ui, cx);
        } else {
            widgets::hint(
                ui,
                "The procedure tries to build a model of the axioms in which the goal is false. It first brings them into negation normal form, where ¬ stands only before names.",
            );
        }
        if self.played == run.moves.len() {
            widgets::warning(
                ui,
                &wording::ending(run.ending, goal, cx.gap_in_reasoning().is_some()),
                None,
            );
        }
        normal_forms(ui, cx, run);
    }
}

/// Gives the number of moves that the user wants made.
fn controls(ui: &mut Ui, mut played: usize, count: usize) -> usize {
    let has_keys = !ui.ctx().text_edit_focused() && !widgets::is_covered(ui);
    ui.horizontal(|ui| {
        for (text, key, target) in [
            ("Start", Key::Home, 0),
            ("Step back", Key::ArrowLeft, played.saturating_sub(1)),
            ("Step forward", Key::ArrowRight, count.min(played + 1)),
            ("End", Key::End, count),
        ] {
            let button = if key == Key::ArrowRight {
                widgets::primary_button
            } else {
                widgets::button
            };
            let is_clicked = ui
                .add_enabled_ui(target != played, |ui| button(ui, text))
                .inner
                .clicked();
            if is_clicked || has_keys && widgets::take_key(ui, key) {
                played = target;
                ui.ctx().request_repaint();
            }
        }
        widgets::hint(ui, format!("Move {played} of {count}"));
    });
    ui.add_space(theme::GAP);
    played
}

fn normal_forms(ui: &mut Ui, cx: &ViewContext, run: &TableauRun) {
    widgets::heading(ui, "The axioms, and their negation normal forms", None);
    let renderer = wording::renderer(cx.names());
    for (axiom, forms) in &run.normal_forms {
        let mut text = renderer.axiom(&axiom.component);
        for (place, form) in forms
            .iter()
            .filter(|it| **it != axiom.component)
            .enumerate()
        {
            text.append(&styled::plain(if place == 0 {
                "    becomes    "
            } else {
                ",    "
            }));
            text.append(&renderer.axiom(form));
        }
        styled::show(ui, cx, &text, Setting::BODY);
    }
}
