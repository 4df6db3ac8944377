//! What follows since the last edit that did not before, and the other way round.

use egui::Ui;
use otus_document::model::{Component, canonical};
use otus_workspace::explain::impossibility;
use otus_workspace::reasoning::{Effects, equivalence};
use otus_workspace::{Derived, LastStep, NodeId};

use crate::window::context::{Action, View, ViewContext};
use crate::window::widgets::axioms::{Content, List, Lists, Origin, Row};
use crate::window::widgets::{self, banners, theme};

#[derive(Default)]
pub struct EffectsPanel {
    lists: Lists,
    content: Derived<Vec<List>>,
}

impl View for EffectsPanel {
    fn show(&mut self, ui: &mut Ui, cx: &ViewContext) {
        banners::out_of_date(ui, cx);
        let effects = cx
            .reasoning()
            .results()
            .and_then(|results| results.effects.as_ref());
        let content = self.content.derive(cx.on_results(), (), || {
            effects.map(|it| lists(cx, it)).unwrap_or_default()
        });
        for list in content.iter() {
            self.lists.show(ui, cx, list);
        }
        if cx.reasoning().is_inconsistent() {
            banners::inconsistent(ui, cx, "The ontology is inconsistent.");
        } else if content.is_empty() {
            widgets::hint(
                ui,
                "No class, property or individual has gained or lost an inferred parent.",
            );
        }
        ui.add_space(theme::SECTION_GAP);
        if cx.last_step() == LastStep::Made && widgets::button(ui, "Undo the edit").clicked() {
            cx.send(Action::Undo);
        }
    }

    fn typed(&self) -> Vec<String> {
        self.lists.typed().map(str::to_owned).collect()
    }
}

fn lists(cx: &ViewContext, effects: &Effects) -> Vec<List> {
    let empty = |classes: &[NodeId]| {
        classes
            .iter()
            .map(|&it| impossibility(cx.outline().registry.entity(it)))
            .collect()
    };
    let groups: [(_, Vec<Component>, _); 5] = [
        (
            "Newly unsatisfiable",
            empty(&effects.broken),
            Origin::Inferred,
        ),
        (
            "Newly equivalent",
            Vec::from_iter(
                effects
                    .equated
                    .iter()
                    .map(|&it| equivalence(&cx.outline().registry, it)),
            ),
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
        List::new(title, Content::Axioms, rows.collect()).sorted(cx)
    };
    groups
        .into_iter()
        .filter(|group| !group.1.is_empty())
        .map(list)
        .collect()
}
