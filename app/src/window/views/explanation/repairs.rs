//! The repairs that would end an entailment, best first, each with what it would cost.

use egui::Ui;
use otus_document::model::Component;
use otus_reasoner::explain::Repair;
use otus_workspace::explain::repairs::{consequences, distinct_changes, edit, instruction};
use otus_workspace::live::stream::{Asked, Progress};
use otus_workspace::words::counted;
use rustc_hash::FxHashSet;

use crate::window::context::{Command, ViewContext};
use crate::window::widgets::{self, Pen, Setting, banners, styled, theme};

/// How many repairs are looked for at first.
const FIRST_LIMIT: usize = 16;
/// How many things of one kind a preview lists.
const MOST_LISTED: usize = 30;
const PIN_WIDTH: f32 = 38.0;

const SMALL: Setting = Setting::dimmed(theme::SMALL);

/// Whether a card has a preview, and shows it.
#[derive(Clone, Copy, PartialEq)]
enum PreviewState {
    Absent,
    Shut,
    Open,
}

#[derive(Default)]
pub struct Repairs {
    /// Each answer ranks all the repairs found until then that spare the pinned axioms.
    search: Asked<Vec<Component>, Vec<Repair>>,
    previewed: FxHashSet<usize>,
}

impl Repairs {
    pub fn follow(&mut self, cx: &ViewContext, goal: &Component) {
        let (goal, pinned) = ([goal.clone()], cx.pinned().to_vec());
        let search = self
            .search
            .get(cx, pinned.clone(), FIRST_LIMIT, move |reasoner, _| {
                let mut repairs = reasoner.repairs(&goal, &pinned);
                move |control| Ok(repairs.find_next(control)?.then(|| repairs.ranked()))
            });
        if let Some(search) = search {
            search.found.drain(..search.found.len().saturating_sub(1));
        }
    }

    /// Whether they have been looked for. From then on they must be followed, or they would go stale.
    pub fn are_sought(&self) -> bool {
        self.search.held().is_some()
    }

    pub fn count(&self) -> Option<usize> {
        Some(self.search.held()?.found.last()?.len())
    }

    /// Shows the best repair, once the ranking has settled.
    pub fn show_best(&mut self, ui: &mut Ui, cx: &ViewContext) {
        let ranked = self
            .search
            .held()
            .filter(|it| !it.is_searching())
            .and_then(|it| it.found.last());
        if let Some(best) = ranked.and_then(|it| it.first()) {
            ui.add_space(theme::GAP);
            card(ui, cx, "Best repair", best, PreviewState::Absent);
        }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ViewContext) {
        pins(ui, cx);
        let Some(search) = self.search.held_mut() else {
            return ui.ctx().request_repaint();
        };
        let ranked = search.found.last().map_or(&[][..], Vec::as_slice);
        for (place, repair) in ranked.iter().enumerate() {
            let title = format!("Repair {}", place + 1);
            let state = match self.previewed.contains(&place) {
                true => PreviewState::Open,
                false => PreviewState::Shut,
            };
            if ui
                .push_id(place, |ui| card(ui, cx, &title, repair, state))
                .inner
                && !self.previewed.remove(&place)
            {
                self.previewed.insert(place);
            }
            ui.add_space(theme::GAP);
        }
        if let Progress::All(_) = search.progress {
            widgets::hint(
                ui,
                match ranked {
                    [] => "There is no repair that leaves the pinned axioms as they are.",
                    _ => "Those are all the repairs. The reasoner has checked each.",
                },
            );
        }
        banners::progress(ui, search, "repairs");
    }
}

fn pins(ui: &mut Ui, cx: &ViewContext) {
    for (place, axiom) in cx.pinned().iter().enumerate() {
        let text = cx.renderer().axiom(axiom);
        ui.push_id(("pin", place), |ui| {
            ui.horizontal(|ui| {
                widgets::hint(ui, "Pinned as right");
                if widgets::from_right(ui, |ui| {
                    widgets::action(ui, "Unpin", &format!("Unpin {text}"))
                })
                .clicked()
                {
                    cx.send(Command::TogglePin(axiom.clone()));
                }
            });
            styled::show(ui, cx, &text, Setting::BODY);
        });
        ui.add_space(theme::GAP);
    }
}

/// Says whether the user wants the preview opened or shut.
fn card(ui: &mut Ui, cx: &ViewContext, title: &str, repair: &Repair, state: PreviewState) -> bool {
    let is_previewed = state == PreviewState::Open;
    let renderer = cx.renderer();
    let card = theme::card(ui).inner_margin(10).show(ui, |ui| {
        ui.take_available_width();
        let header = ui.horizontal(|ui| {
            Pen::SMALL.bold().label(ui, title);
            widgets::from_right(ui, |ui| {
                // A repair holds only for the axioms that it was checked against.
                if cx.reasoning().is_current()
                    && widgets::action(ui, "Apply", &format!("Apply: {title}")).clicked()
                {
                    cx.send(edit(repair, cx.project()));
                }
                let verb = if is_previewed { "Less" } else { "Preview" };
                state != PreviewState::Absent
                    && widgets::action(ui, verb, &format!("{verb}: {title}")).clicked()
            })
        });
        for change in distinct_changes(repair) {
            let axiom = renderer.axiom(&change.axiom.component);
            let width = ui.available_width();
            ui.horizontal_top(|ui| {
                ui.vertical(|ui| {
                    ui.set_width(width - PIN_WIDTH);
                    ui.add_space(3.0);
                    styled::show(ui, cx, &instruction(change, renderer), SMALL);
                });
                let pin = widgets::action(ui, "Pin", &format!("Pin {axiom} in {title}"));
                if pin
                    .on_hover_text("This axiom is right: let no repair touch it")
                    .clicked()
                {
                    cx.send(Command::TogglePin(change.axiom.component.clone()));
                }
            });
            styled::show(ui, cx, &axiom, Setting::BODY);
            if let Some(replacement) = change.replacement.as_ref().filter(|_| is_previewed) {
                widgets::hint(ui, "which leaves");
                styled::axiom(ui, cx, &replacement.component);
            }
        }
        widgets::hint(ui, consequences(repair));
        if is_previewed {
            preview(ui, cx, repair);
        }
        header.inner
    });
    card.inner
}

fn preview(ui: &mut Ui, cx: &ViewContext, repair: &Repair) {
    for (lead, classes) in [
        ("Satisfiable again", &repair.mended),
        ("Unsatisfiable", &repair.broken),
    ] {
        let names = classes.iter().take(MOST_LISTED);
        let names: Vec<_> = names.map(|it| cx.names().display(it)).collect();
        if !names.is_empty() {
            widgets::hint(ui, format!("{lead}: {}", names.join(", ")));
        }
    }
    for (lead, inferences) in [("Lost: ", &repair.lost), ("New: ", &repair.gained)] {
        for inference in inferences.iter().take(MOST_LISTED) {
            let mut text = styled::plain(lead);
            text.append(&cx.renderer().axiom(inference));
            styled::show(ui, cx, &text, SMALL);
        }
        if let more @ 1.. = inferences.len().saturating_sub(MOST_LISTED) {
            widgets::hint(ui, format!("And {}.", counted(more, "more inference")));
        }
    }
    if repair.lost.is_empty() {
        widgets::hint(
            ui,
            "Every other parent of a class, and type of an individual, still follows.",
        );
    }
}
