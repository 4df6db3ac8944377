//! One justification as a proof in sentences, whose cases fold.

use egui::{Frame, Margin, Stroke, Ui};
use otus_document::model::Component;
use otus_reasoner::explain::{Proof, laconic, prove};
use otus_workspace::Derived;
use otus_workspace::explain::steps::{self, Kind, Line};
use otus_workspace::live::stream::Asked;
use rustc_hash::FxHashSet;

use super::justifications::Axioms;
use crate::window::context::ViewContext;
use crate::window::widgets::{self, Icon, Setting, banners, palette, styled, theme};

/// In a longer proof, the cases start folded.
const MOST_UNFOLDED_LINES: usize = 45;
/// How many lines show at first, and how many more with each click.
const PAGE: usize = 150;
/// Deeper cases are set in no further.
const MOST_DEPTH: usize = 6;

#[derive(Default)]
pub struct Steps {
    /// The place of the justification.
    chosen: usize,
    proof: Asked<Axioms, Proof>,
    lines: Derived<Vec<Line>, usize>,
    /// The cases that the user has folded or unfolded, by their lines.
    toggled: FxHashSet<usize>,
    shows_routine: bool,
    more_lines: usize,
}

impl Steps {
    pub fn of(chosen: usize) -> Self {
        Self {
            chosen,
            ..Self::default()
        }
    }

    pub fn lines(&self) -> &[Line] {
        self.lines.held().map_or(&[], Vec::as_slice)
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ViewContext, goal: &Component, found: &[Axioms]) {
        self.chosen = self.chosen.min(found.len() - 1);
        self.controls(ui, found.len());
        let (axioms, goals) = (found[self.chosen].clone(), [goal.clone()]);
        let search = self.proof.get(cx, axioms.clone(), 1, |_, _| {
            move |control| prove(&laconic(&axioms, &goals, control)?, &goals[0], control).map(Some)
        });
        let Some(search) = search else {
            return;
        };
        let Some(proof) = search.found.first() else {
            banners::progress(ui, search, "a proof");
            return self.lines.clear();
        };

        let lines = &*self.lines.derive(cx.on_results(), self.chosen, || {
            steps::lines(proof, goal, cx.names())
        });
        let (mut folded_at, mut shown) = (None, 0);
        for (place, line) in lines.iter().enumerate() {
            folded_at.take_if(|depth| line.depth <= *depth);
            if folded_at.is_some() || line.kind == Kind::Routine && !self.shows_routine {
                continue;
            }
            if shown == PAGE + self.more_lines {
                self.more_lines +=
                    PAGE * usize::from(widgets::action(ui, "More…", "Show more steps").clicked());
                break;
            }
            shown += 1;
            let is_open = (lines.len() <= MOST_UNFOLDED_LINES) != self.toggled.contains(&place);
            let is_clicked = ui
                .push_id(place, |ui| show_line(ui, cx, line, is_open))
                .inner;
            if is_clicked && !self.toggled.remove(&place) {
                self.toggled.insert(place);
            }
            folded_at = (line.kind == Kind::Case && !is_open).then_some(line.depth);
        }
    }

    fn controls(&mut self, ui: &mut Ui, count: usize) {
        ui.horizontal_wrapped(|ui| {
            if count > 1 {
                let colour = palette(ui).heading;
                let mut turn = |ui: &mut Ui, icon, name, by: usize| {
                    if widgets::icon_button(ui, icon, name, colour, 22.0).clicked() {
                        *self = Self::of((self.chosen + by) % count);
                    }
                };
                turn(ui, Icon::Back, "Previous justification", count - 1);
                turn(ui, Icon::Forward, "Next justification", 1);
                widgets::hint(ui, format!("Justification {} of {count}", self.chosen + 1));
            }
            if self.lines().iter().any(|it| it.kind == Kind::Routine) {
                self.shows_routine ^=
                    widgets::check_box(ui, self.shows_routine, "Every step").clicked();
            }
        });
    }
}

/// Says whether the user wants a case folded or unfolded.
fn show_line(ui: &mut Ui, cx: &ViewContext, line: &Line, is_open: bool) -> bool {
    let colours = palette(ui);
    let depth = line.depth.min(MOST_DEPTH);
    let indent = Margin {
        left: (depth as f32 * theme::INDENT) as i8,
        ..Margin::symmetric(0, 2)
    };
    let shown = Frame::new().inner_margin(indent).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        let (colour, fill) = match line.kind {
            Kind::Case => return case_heading(ui, cx, line, is_open),
            Kind::Contradiction => (colours.error, Some(colours.error_fill)),
            Kind::Conclusion => (colours.text, Some(colours.inferred)),
            Kind::Routine => (colours.weak, None),
            Kind::Step => (colours.text, None),
        };
        let frame = Frame::new()
            .corner_radius(theme::RADIUS)
            .inner_margin(Margin::symmetric(6, if fill.is_some() { 4 } else { 0 }));
        frame.fill(fill.unwrap_or_default()).show(ui, |ui| {
            ui.take_available_width();
            styled::sentence(ui, cx, &line.text, colour);
            let margin = Margin {
                left: 12,
                ..Margin::ZERO
            };
            for axiom in &line.axioms {
                let setting = Setting::dimmed(theme::NOTE);
                let mut text = styled::plain("by ");
                text.append(&cx.renderer().axiom(&axiom.component));
                Frame::new()
                    .inner_margin(margin)
                    .show(ui, |ui| styled::show(ui, cx, &text, setting));
            }
        });
        false
    });
    let (rect, stroke) = (shown.response.rect, Stroke::new(1.5, colours.border));
    for level in 0..depth {
        let gap = ui.spacing().item_spacing.y / 2.0;
        ui.painter().vline(
            rect.left() + (level as f32 + 0.55) * theme::INDENT,
            rect.y_range().expand(gap),
            stroke,
        );
    }
    shown.inner
}

fn case_heading(ui: &mut Ui, cx: &ViewContext, line: &Line, is_open: bool) -> bool {
    let heading = ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        let name = format!("{} {}", if is_open { "Fold" } else { "Unfold" }, line.text);
        let button =
            widgets::icon_button(ui, Icon::fold(is_open), &name, palette(ui).heading, 18.0);
        styled::sentence(ui, cx, &line.text, palette(ui).accent);
        button.clicked()
    });
    heading.inner
}
