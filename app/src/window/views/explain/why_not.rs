//! A counter-example to an axiom, beside the additions that would make it follow.

use egui::Ui;
use otus_document::model::Component;
use otus_reasoner::explain::{CounterExample, Suggestion};
use otus_workspace::explain::counter_example::{
    reason, remark, remedy_title, shown_elements, verdict,
};
use otus_workspace::live::stream::{Asked, Progress, Stream};
use otus_workspace::{Derived, edits};

use super::diagram::{Picture, Wording};
use crate::window::context::{Command, ViewContext};
use crate::window::widgets::{self, Pen, banners, styled, theme};

/// How many suggestions are looked for at first.
const FIRST_LIMIT: usize = 6;
/// The least that the picture and its remarks take. The suggestions stand beside them if they fit.
const EXAMPLE_WIDTH: f32 = 600.0;
const SUGGESTIONS_WIDTH: f32 = 340.0;

enum Discovery {
    /// The first answer; none if the goal follows.
    Example(Option<CounterExample>),
    Suggestion(Suggestion),
}

#[derive(Default)]
pub struct WhyNotView {
    search: Asked<Component, Discovery>,
    /// For a goal, in the dark theme or not.
    picture: Derived<Picture, (Component, bool)>,
}

impl WhyNotView {
    pub fn show(&mut self, ui: &mut Ui, cx: &ViewContext, goal: &Component) {
        let own = goal.clone();
        let search =
            self.search
                .about(goal)
                .get(cx, goal.clone(), 1 + FIRST_LIMIT, move |reasoner, _| {
                    let (mut why_not, mut follows) = (reasoner.why_not(&own), None);
                    move |control| match follows {
                        None => {
                            let example = why_not.counter_example(control)?;
                            follows = Some(example.is_none());
                            Ok(Some(Discovery::Example(example)))
                        }
                        Some(true) => Ok(None),
                        Some(false) => {
                            Ok(why_not.next_suggestion(control)?.map(Discovery::Suggestion))
                        }
                    }
                });
        let Some(search) = search else {
            return;
        };
        let example = match search.found.first() {
            Some(Discovery::Example(Some(example))) => example,
            Some(_) => return follows(ui, cx, goal),
            None => return banners::progress(ui, search, "a counter-example"),
        };
        let key = (goal.clone(), ui.visuals().dark_mode);
        let picture = self.picture.derive(cx.on_results(), key, || {
            Picture::new(
                ui,
                cx,
                &example.diagram,
                shown_elements(example),
                Wording::Sentences,
            )
        });
        let gap = cx.gap_in_reasoning();
        let has_gap = gap.is_some();
        let remark = remark(example, has_gap);
        let show_example = |ui: &mut Ui| {
            let allower = if has_gap {
                "They allow"
            } else {
                "The ontology allows"
            };
            widgets::heading(
                ui,
                &format!("It {}. {allower} this:", verdict(has_gap)),
                None,
            );
            if let Some(gap) = &gap {
                widgets::error(ui, format!("With {gap}, it may follow all the same."));
            }
            picture.show(ui, cx);
            widgets::hint(ui, remark);
            widgets::hint(
                ui,
                "What is forced follows from the ontology. What is chosen, in italics or dashed, is only allowed by it.",
            );
        };
        let width = ui.available_width();
        let needed = picture.width().max(EXAMPLE_WIDTH);
        if width < needed + SUGGESTIONS_WIDTH + 2.0 * theme::PADDING {
            show_example(ui);
            suggestions(ui, cx, search);
        } else {
            ui.horizontal_top(|ui| {
                column(ui, needed, show_example);
                ui.add_space(theme::PADDING);
                column(ui, SUGGESTIONS_WIDTH, |ui| suggestions(ui, cx, search));
            });
        }
    }
}

fn column(ui: &mut Ui, width: f32, contents: impl FnOnce(&mut Ui)) {
    ui.vertical(|ui| {
        ui.set_width(width);
        contents(ui);
    });
}

fn follows(ui: &mut Ui, cx: &ViewContext, goal: &Component) {
    let text = match cx.reasoning().is_inconsistent() {
        true => "It follows, as everything does: the ontology is inconsistent.",
        false => "It does follow.",
    };
    if widgets::warning(ui, text, Some(("Why?", "Why does it follow?"))) {
        cx.send(Command::Explain(goal.clone()));
    }
}

fn suggestions(ui: &mut Ui, cx: &ViewContext, search: &mut Stream<Discovery>) {
    let heading = match search.found.len() {
        1 => "Suggestions",
        _ => "It would follow if you",
    };
    widgets::heading(ui, heading, None);
    for (number, answer) in search.found.iter().enumerate() {
        if let Discovery::Suggestion(suggestion) = answer {
            ui.push_id(number, |ui| card(ui, cx, number, suggestion));
            ui.add_space(theme::GAP);
        }
    }
    if let Progress::All(_) = search.progress {
        widgets::hint(
            ui,
            match search.found.len() {
                1 => "No simple addition was found. You can still assert the axiom itself.",
                _ => {
                    "The reasoner has checked each: the axiom follows, and the ontology stays consistent."
                }
            },
        );
    }
    banners::progress(ui, search, "suggestions");
}

fn card(ui: &mut Ui, cx: &ViewContext, number: usize, suggestion: &Suggestion) {
    theme::card(ui).inner_margin(10).show(ui, |ui| {
        ui.take_available_width();
        for (place, (remedy, axiom)) in suggestion.added.iter().enumerate() {
            ui.horizontal(|ui| {
                Pen::SMALL.bold().label(ui, remedy_title(*remedy));
                let name = format!("Apply suggestion {number}");
                if place == 0
                    && cx.reasoning().is_current()
                    && widgets::from_right(ui, |ui| widgets::action(ui, "Apply", &name)).clicked()
                {
                    cx.send(edits::suggested(cx, suggestion));
                }
            });
            styled::axiom(ui, cx, axiom);
            widgets::hint(ui, reason(*remedy));
        }
    });
}
