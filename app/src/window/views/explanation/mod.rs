//! Why an axiom follows: its justifications, their proofs, and the repairs that would end it.
//!
//! The panel asks again whenever the reasoner has new results, so it follows a repair step by step.

mod justifications;
mod repairs;
mod steps;

use egui::Ui;
use otus_document::model::Component;
use otus_workspace::Renames;
use otus_workspace::explain::report::{Markup, Report};
use otus_workspace::explain::{emptied_class, inconsistency};

use crate::window::context::{View, ViewContext};
use crate::window::widgets::{self, Pen, Setting, banners, palette, styled, theme};
use justifications::Justifications;
use repairs::Repairs;
use steps::Steps;

#[derive(Clone, Copy, PartialEq)]
enum Aspect {
    Justifications,
    Steps,
    Repairs,
}

pub struct ExplanationPanel {
    goal: Component,
    page: Aspect,
    justifications: Justifications,
    steps: Steps,
    repairs: Repairs,
}

impl View for ExplanationPanel {
    fn show(&mut self, ui: &mut Ui, cx: &ViewContext) {
        self.headline(ui, cx);
        ui.add_space(theme::GAP);
        banners::out_of_date(ui, cx);
        let goal = &self.goal;
        let Some(found) = self.justifications.follow(cx, goal) else {
            if cx.reasoning().running().is_some() {
                widgets::hint(ui, "Waiting for the reasoner…");
            }
            return;
        };
        if found.iter().all(Vec::is_empty) {
            return self.justifications.footer(ui, cx, goal);
        }
        // Repairs take a copy of the ontology, so only a fault gets them unasked.
        if cx.reasoning().is_provisional() {
            self.repairs = Repairs::default();
        } else if self.page == Aspect::Repairs
            || emptied_class(goal).is_some()
            || self.repairs.are_sought()
        {
            self.repairs.follow(cx, goal);
        }
        self.tabs(ui, cx, &found);
        ui.add_space(theme::GAP);
        let goal = &self.goal;
        match self.page {
            Aspect::Justifications => {
                if let Some(number) = self.justifications.show(ui, cx, goal) {
                    (self.page, self.steps) = (Aspect::Steps, Steps::of(number));
                }
                self.repairs.show_best(ui, cx);
            }
            Aspect::Steps => self.steps.show(ui, cx, goal, &found),
            Aspect::Repairs if cx.reasoning().is_provisional() => {
                widgets::hint(ui, "Repairs can be checked once the reasoner has finished.");
            }
            Aspect::Repairs => self.repairs.show(ui, cx),
        }
    }

    fn follow(&mut self, renames: &Renames) {
        renames.apply_to_axiom(&mut self.goal);
    }

    fn typed(&self) -> Vec<String> {
        self.justifications
            .lists
            .typed()
            .map(str::to_owned)
            .collect()
    }
}

impl ExplanationPanel {
    pub fn new(goal: Component) -> Self {
        Self {
            goal,
            page: Aspect::Justifications,
            justifications: Justifications::default(),
            steps: Steps::default(),
            repairs: Repairs::default(),
        }
    }

    fn tabs(&mut self, ui: &mut Ui, cx: &ViewContext, found: &[justifications::Axioms]) {
        let titles = [
            format!("Justifications {}", found.len()),
            self.repairs
                .count()
                .map_or("Repairs".to_owned(), |it| format!("Repairs {it}")),
        ];
        let pages = [
            (Aspect::Justifications, &*titles[0]),
            (Aspect::Steps, "Steps"),
            (Aspect::Repairs, &titles[1]),
        ];
        ui.horizontal_wrapped(|ui| {
            widgets::choice(ui, &mut self.page, &pages);
            if self.page == Aspect::Repairs {
                return;
            }
            let copy =
                widgets::from_right(ui, |ui| widgets::action(ui, "Copy", "Copy the explanation"));
            egui::Popup::menu(&copy).show(|ui| {
                widgets::menu_body(ui, 200.0);
                for (title, markup) in [
                    ("Copy as text", Markup::Text),
                    ("Copy as Markdown", Markup::Markdown),
                ] {
                    if widgets::menu_item(ui, title, "", false) {
                        ui.ctx().copy_text(self.report(cx, found, markup));
                    }
                }
            });
        });
    }

    fn report(&self, cx: &ViewContext, found: &[justifications::Axioms], markup: Markup) -> String {
        let mut report = Report::new(cx.renderer(), markup);
        report.goal(&self.goal);
        if self.page == Aspect::Steps {
            report.heading("Steps");
            report.proof(self.steps.lines());
        }
        for (number, axioms) in (1..).zip(found).filter(|_| self.page != Aspect::Steps) {
            report.heading(&format!("Justification {number}"));
            report.justification(&self.goal, axioms, found);
        }
        report.lines.join("\n") + "\n"
    }

    fn headline(&self, ui: &mut Ui, cx: &ViewContext) {
        let colours = palette(ui);
        if self.goal != inconsistency() {
            let setting = Setting::of(theme::LEAD);
            return styled::show(ui, cx, &cx.renderer().axiom(&self.goal), setting);
        }
        let (verdict, colour) = match cx.gap_in_reasoning() {
            _ if cx.reasoning().is_inconsistent() => {
                ("The ontology is inconsistent", colours.error)
            }
            None if !cx.reasoning().may_have_more() => ("The ontology is consistent", colours.good),
            _ => ("No contradiction was found", colours.good),
        };
        Pen::LEAD.tinted(colour).label(ui, verdict);
        if cx.reasoning().is_inconsistent() {
            widgets::hint(
                ui,
                "The axioms of each justification cannot all be true. Change or remove one from each.",
            );
        }
    }
}
