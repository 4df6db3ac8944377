//! Writing what the reasoner has inferred to a file of its own.

use std::path::PathBuf;
use std::sync::Arc;

use otus_document::model::{Axiom, EntityKind, canonical};
use otus_document::source::{Draft, Syntax};

use super::{FileCommand, Pick};
use crate::window::app::App;
use crate::window::command::Command;
use crate::window::look::widgets::counted;
use crate::window::outline::{NodeId, Outline, parent_axiom};
use crate::window::reasoning::{Inferred, equivalence_axiom};

impl App {
    pub(super) fn export_inferred(&mut self) {
        let Some(session) = self.open.as_ref().map(|open| &open.session) else {
            return;
        };
        let reasoning = &session.reasoning;
        let Some(inferred) = reasoning
            .inferred()
            .filter(|_| reasoning.is_current() && reasoning.is_ready())
        else {
            let why = if reasoning.is_inconsistent() {
                "An inconsistent ontology has no inferences to export."
            } else {
                "Classify first, so that the inferences are up to date."
            };
            return self.commands.send(Command::Notify(why.to_owned()));
        };
        let axioms = inferred_axioms(&session.outline, inferred);
        let prefixes = session.project.names().prefixes().clone();
        let own: Vec<_> = session
            .project
            .ontologies()
            .filter_map(|it| it.path()?.canonicalize().ok())
            .collect();
        let stem = std::path::Path::new(session.project.root().title())
            .file_stem()
            .unwrap_or_default();
        let save_as = Some(format!("{}-inferred.ttl", stem.display()));
        let then = Box::new(move |path: PathBuf| {
            let done = format!("Exported {}.", counted(axioms.len(), "inferred axiom"));
            let write = move || {
                if path.canonicalize().is_ok_and(|path| own.contains(&path)) {
                    return Err(format!(
                        "{} is one of the open ontologies. Choose another name.",
                        path.display()
                    ));
                }
                let draft = Draft::fresh(
                    Syntax::from_path(&path).unwrap_or(Syntax::Turtle),
                    &prefixes,
                    &axioms,
                );
                draft
                    .and_then(|draft| draft.save(&path, None))
                    .map_err(|error| error.to_string())
            };
            FileCommand::background("Could not export the inferred axioms", write, |_| {
                Command::Notify(done)
            })
            .into()
        });
        self.commands.send(FileCommand::Pick(Pick {
            title: "Export inferred axioms".to_owned(),
            save_as,
            ontology: true,
            then,
        }));
    }
}

/// The direct parents, types and equivalents that the asserted trees lack.
fn inferred_axioms(outline: &Outline, inferred: &Inferred) -> Vec<Arc<Axiom>> {
    let catalog = &outline.catalog;
    let mut components = Vec::new();
    for (node, entry) in catalog
        .present()
        .filter(|(_, entry)| !entry.entity.is_built_in())
    {
        let entity = &entry.entity;
        let asserted = if entity.kind == EntityKind::Individual {
            &outline.by_class
        } else {
            &outline.tree
        };
        let is_news = |parent: NodeId| {
            parent != NodeId::root(catalog.entity(parent).kind) && !asserted.has(node, parent)
        };
        let parents = inferred
            .parents(node, entity.kind)
            .iter()
            .filter(|&&parent| is_news(parent));
        components.extend(
            parents.filter_map(|&parent| parent_axiom(entity, &catalog.entity(parent).iri)),
        );
        let first = inferred
            .equivalents(node)
            .take(1)
            .filter(|&first| first < node);
        components.extend(
            first.filter_map(|first| equivalence_axiom(entity, &catalog.entity(first).iri)),
        );
    }
    components
        .into_iter()
        .map(|component| Arc::new(canonical(component)))
        .collect()
}
