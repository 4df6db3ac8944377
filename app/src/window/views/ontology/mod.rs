//! The Ontology tab: what the active ontology says about itself, and what it is made of.

mod identity;
mod imports;
mod metrics;
mod prefixes;

use egui::Ui;
use otus_document::model::Component;
use otus_workspace::Derived;
use otus_workspace::edits::sections::general_subjects;

use crate::window::context::{TabKind, TabName, View, ViewContext};
use crate::window::widgets;
use crate::window::widgets::axioms::{Content, List, Lists, Origin, Row};
use identity::Identity;
use metrics::Metrics;

#[derive(Default)]
pub struct OntologyTab {
    identity: Identity,
    metrics: Metrics,
    lists: Lists,
    /// The annotations, the general class axioms, and the rest of what has no named subject.
    content: Derived<[List; 3]>,
}

pub const TAB: TabKind = TabKind::of::<OntologyTab>(TabName::ONTOLOGY, "Ontology tab");

impl View for OntologyTab {
    fn show(&mut self, ui: &mut Ui, cx: &ViewContext) {
        let [annotations, general, other] = self.content.derive(cx.on_axioms(), (), || lists(cx));
        widgets::page(ui, "ontology", |ui| {
            let ontology = cx.project().active();
            widgets::title(ui, ontology.title());
            let place = ontology.path().map_or("Not saved yet".to_owned(), |path| {
                path.display().to_string()
            });
            widgets::hint(ui, format!("{place} · {}", ontology.syntax()));
            self.identity.show(ui, cx);
            self.lists.show(ui, cx, annotations);
            imports::show(ui, cx);
            self.metrics.show(ui, cx, &mut self.lists);
            self.lists.show(ui, cx, general);
            if !other.rows.is_empty() {
                self.lists.show(ui, cx, other);
            }
            prefixes::show(ui, cx);
        });
    }
}

fn lists(cx: &ViewContext) -> [List; 3] {
    let header = cx
        .project()
        .active()
        .header()
        .filter(|axiom| matches!(axiom.component, Component::OntologyAnnotation(_)));
    let annotations = header
        .map(|axiom| Row::new(axiom.clone(), Origin::Asserted(cx.active())))
        .collect();
    let unnamed = cx.project().ontologies().flat_map(|it| {
        it.general_axioms()
            .map(|axiom| Row::new(axiom.clone(), Origin::Asserted(it.id())))
    });
    let (general, other) =
        unnamed.partition(|row| general_subjects(&row.axiom.component).is_some());
    [
        List::new("Annotations", Content::Annotations(None), annotations)
            .addable()
            .sorted(cx),
        List::new("General class axioms", Content::Axioms, general)
            .addable()
            .sorted(cx),
        List::new("Other axioms about no named entity", Content::Axioms, other).sorted(cx),
    ]
}
