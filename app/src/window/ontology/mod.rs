//! The Ontology tab: what the active ontology says about itself, and what it is made of.

mod identity;
pub mod imports;
mod metrics;
mod prefixes;

use egui::Ui;
use otus_document::model::Component;

use super::axioms::sections::general_subjects;
use super::axioms::{Content, List, Lists, Origin, Row};
use super::look::widgets;
use super::memo::Memo;
use super::view::View;
use identity::Identity;
use metrics::Metrics;

#[derive(Default)]
pub struct OntologyTab {
    identity: Identity,
    metrics: Metrics,
    lists: Lists,
    /// The annotations, the general class axioms, and the rest of what has no named subject.
    content: Memo<u64, [List; 3]>,
}

impl OntologyTab {
    pub fn show(&mut self, ui: &mut Ui, view: &View) {
        let [annotations, general, other] = self.content.get(view.stamp, || lists(view));
        widgets::page(ui, "ontology", |ui| {
            let ontology = view.project.active();
            widgets::title(ui, ontology.title());
            let place = ontology.path().map_or("Not saved yet".to_owned(), |path| {
                path.display().to_string()
            });
            widgets::hint(ui, format!("{place} · {}", ontology.syntax()));
            self.identity.show(ui, view);
            self.lists.show(ui, view, annotations);
            imports::show(ui, view);
            self.metrics.show(ui, view, &mut self.lists);
            self.lists.show(ui, view, general);
            if !other.rows.is_empty() {
                self.lists.show(ui, view, other);
            }
            prefixes::show(ui, view);
        });
    }
}

fn lists(view: &View) -> [List; 3] {
    let header = view
        .project
        .active()
        .header()
        .filter(|axiom| matches!(axiom.component, Component::OntologyAnnotation(_)));
    let annotations = header
        .map(|axiom| Row::new(axiom.clone(), Origin::Asserted(view.active())))
        .collect();
    let unnamed = view.project.ontologies().flat_map(|it| {
        it.general_axioms()
            .map(|axiom| Row::new(axiom.clone(), Origin::Asserted(it.id())))
    });
    let (general, other) =
        unnamed.partition(|row| general_subjects(&row.axiom.component).is_some());
    [
        List::new("Annotations", Content::Annotations(None), annotations)
            .addable()
            .sorted(view),
        List::new("General class axioms", Content::Axioms, general)
            .addable()
            .sorted(view),
        List::new("Other axioms about no named entity", Content::Axioms, other).sorted(view),
    ]
}
