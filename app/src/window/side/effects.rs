//! What follows since the last edit that did not before, and the other way round.

use egui::Ui;
use otus_document::model::{Component, canonical};

use super::explanation::unsatisfiability;
use crate::window::action::Action;
use crate::window::axioms::{Content, List, Lists, Origin, Row};
use crate::window::look::theme;
use crate::window::look::widgets;
use crate::window::memo::Memo;
use crate::window::outline::NodeId;
use crate::window::reasoning::Effects;
use crate::window::session::LastStep;
use crate::window::view::View;

#[derive(Default)]
pub struct EffectsPanel {
    pub(super) lists: Lists,
    content: Memo<[u64; 2], Vec<List>>,
}

impl EffectsPanel {
    pub fn show(&mut self, ui: &mut Ui, view: &View) {
        view.warn_if_out_of_date(ui);
        let effects = view
            .reasoning
            .results()
            .and_then(|results| results.effects.as_ref());
        let content = self.content.get([view.stamp, view.reasoning.stamp()], || {
            effects.map(|it| lists(view, it)).unwrap_or_default()
        });
        for list in content.iter() {
            self.lists.show(ui, view, list);
        }
        if view.reasoning.is_inconsistent() {
            if widgets::action(
                ui,
                "The ontology is inconsistent. Why?",
                "Why is it inconsistent?",
            )
            .clicked()
            {
                view.send(Action::Explain);
            }
        } else if content.is_empty() {
            widgets::hint(
                ui,
                "No class, property or individual has gained or lost an inferred parent.",
            );
        }
        ui.add_space(theme::SECTION_GAP);
        if view.last_step == LastStep::Made && widgets::button(ui, "Undo the edit").clicked() {
            view.send(Action::Undo);
        }
    }
}

fn lists(view: &View, effects: &Effects) -> Vec<List> {
    let empty = |classes: &[NodeId]| {
        classes
            .iter()
            .map(|&it| unsatisfiability(view.outline.catalog.entity(it)))
            .collect()
    };
    let groups: [(_, Vec<Component>, _); 4] = [
        (
            "Newly unsatisfiable",
            empty(&effects.broken),
            Origin::Inferred,
        ),
        ("New inferences", effects.gained.clone(), Origin::Inferred),
        ("No longer inferred", effects.lost.clone(), Origin::Absent),
        (
            "No longer unsatisfiable",
            empty(&effects.mended),
            Origin::Absent,
        ),
    ];
    let list = |(title, components, origin): (_, Vec<Component>, _)| {
        let rows = components
            .into_iter()
            .map(|it| Row::new(canonical(it).into(), origin));
        List::new(title, Content::Axioms, rows.collect()).sorted(view)
    };
    groups
        .into_iter()
        .filter(|group| !group.1.is_empty())
        .map(list)
        .collect()
}
