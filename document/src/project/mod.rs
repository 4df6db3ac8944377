//! The open ontology with its imports: what an editor reads, and the one place where it changes.
//!
//! Invariants: every change goes through [`Project::apply`], [`Project::undo`], [`Project::redo`]
//! or [`Project::attach`], each of which returns the [`Step`] that others need to keep up; and
//! the names always describe exactly the axioms of the imports closure.

mod edit;
mod import_search;
mod ontology;
mod save;
mod statement;
mod store;
#[cfg(test)]
pub(crate) mod tests;

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::imports::{Closure, merged_prefixes};
use crate::model::{Axiom, Component, Entity, Iri, Prefixes, canonical, iri};
use crate::names::{NameStyle, Names};
use crate::source::{ReadError, Source, Syntax};
use edit::Operation;
pub use edit::{Edit, Step};
pub use import_search::{FoundImports, ImportSearch};
pub use ontology::{Ontology, OntologyId};
pub use save::{Saved, Snapshot};

/// An ontology that is open for editing, with its imports, names and history.
#[derive(Debug)]
pub struct Project {
    closure: Closure,
    /// One for each member of the closure, in its order.
    ontologies: Vec<Ontology>,
    active: OntologyId,
    names: Names,
    /// Each holds the changes that undo it.
    done: Vec<Edit>,
    /// Each holds the changes that redo it; the next one last.
    undone: Vec<Edit>,
    revision: u64,
}

impl From<Closure> for Project {
    fn from(closure: Closure) -> Self {
        let members = closure.members.iter().enumerate();
        let mut ontologies: Vec<_> = members
            .map(|(at, member)| Ontology::new(OntologyId(at), member))
            .collect();
        ontologies
            .iter_mut()
            .for_each(|ontology| ontology.is_in_closure = true);
        let mut names = Names::new(
            ontologies.iter().flat_map(Ontology::axioms),
            closure.prefixes(),
        );
        names.prepare();
        Self {
            closure,
            ontologies,
            active: OntologyId::ROOT,
            names,
            done: Vec::new(),
            undone: Vec::new(),
            revision: 0,
        }
    }
}

impl Project {
    /// The files as they were read, without the edits made since.
    pub fn closure(&self) -> &Closure {
        &self.closure
    }

    /// An empty ontology with this IRI and no file.
    pub fn new(ontology_iri: &str) -> Self {
        let prefixes: Prefixes = [("", namespace_of(ontology_iri))].into_iter().collect();
        let mut project = Self::blank("", prefixes.with_standard());
        let id = horned_owl::model::OntologyID::new(Some(iri(ontology_iri)), None);
        let store = &mut project.ontologies[0].store;
        store.set(&Arc::new(canonical(id)), true);
        store.mark_saved(&store.since_read().clone());
        project
    }

    /// No axioms at all, and no file.
    pub(crate) fn blank(title: &str, prefixes: Prefixes) -> Self {
        let seed = Source::from_bytes("Ontology()", title).expect("this text is readable");
        let mut project = Self::from(Closure::alone(seed));
        let root = &mut project.ontologies[0];
        root.saved_prefixes = prefixes.clone();
        root.prefixes = prefixes;
        root.keeps_text = false;
        root.syntax = Syntax::RdfXml;
        project.update_prefixes();
        project
    }

    /// Reads a file and its imports.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        Closure::open(path).map(Self::from)
    }

    /// Reads an ontology that has no file, such as a built-in example. `name` becomes its title.
    pub fn from_text(name: &str, text: &str) -> Result<Self, ReadError> {
        Ok(Closure::alone(Source::from_bytes(text, name)?).into())
    }

    /// Counts the steps so far. It never repeats, not even after an undo.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// The entities of the imports closure and their names.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// Chooses how entities are shown; the revision stays as it is. After the labels in
    /// `languages` come those with no language. Any other label is shown only where `languages`
    /// has `*`, the short name has a digit in it, or the label is in another script than Latin.
    pub fn set_name_style(&mut self, style: NameStyle, languages: &[String]) {
        self.names.set_style(style, languages);
    }

    /// The ontology that was opened.
    pub fn root(&self) -> &Ontology {
        &self.ontologies[0]
    }

    /// The ontology that edits go to unless they name another.
    pub fn active(&self) -> &Ontology {
        self.ontology(self.active)
    }

    /// Sends edits to this ontology from now on, if it is in the imports closure.
    pub fn set_active(&mut self, id: OntologyId) {
        if self
            .ontologies
            .get(id.0)
            .is_some_and(|ontology| ontology.is_in_closure)
        {
            self.active = id;
        }
    }

    /// The ontology with an id that this project gave out.
    pub fn ontology(&self, id: OntologyId) -> &Ontology {
        &self.ontologies[id.0]
    }

    /// The root, then everything that it imports.
    pub fn ontologies(&self) -> impl Iterator<Item = &Ontology> + Clone {
        self.ontologies
            .iter()
            .filter(|ontology| ontology.is_in_closure)
    }

    /// The ontologies with unsaved changes, even if they are no longer imported.
    pub fn modified(&self) -> impl Iterator<Item = &Ontology> {
        self.ontologies
            .iter()
            .filter(|ontology| ontology.is_modified())
    }

    /// Whether there is anything to save.
    pub fn is_modified(&self) -> bool {
        self.modified().next().is_some()
    }

    /// The axioms of the imports closure, once for each ontology that has them.
    pub fn axioms(&self) -> impl Iterator<Item = &Arc<Axiom>> + Clone {
        self.ontologies().flat_map(Ontology::axioms)
    }

    /// The axioms in which `iri` stands anywhere, each with its ontology.
    pub fn axioms_mentioning<'a>(
        &'a self,
        iri: &str,
    ) -> impl Iterator<Item = (OntologyId, &'a Arc<Axiom>)> {
        self.ontologies()
            .flat_map(move |it| it.axioms_mentioning(iri).map(|axiom| (it.id, axiom)))
    }

    /// The ontologies that have this canonical axiom, with exactly these annotations.
    pub fn ontologies_with(&self, axiom: &Axiom) -> impl Iterator<Item = OntologyId> {
        self.ontologies()
            .filter(|ontology| ontology.contains(axiom))
            .map(Ontology::id)
    }

    /// The axioms that say the canonical `component`, whatever their annotations. A rule is found
    /// whatever the namespaces of its variables and the order of its atoms.
    pub fn axioms_stating(&self, component: &Component) -> Vec<(OntologyId, &Arc<Axiom>)> {
        let subject = crate::model::subject_of(component).iri();
        let mut found = Vec::new();
        for ontology in self.ontologies() {
            let candidates: Vec<_> = match subject {
                Some(iri) => ontology.axioms_mentioning(iri).collect(),
                None => ontology.header().chain(ontology.general_axioms()).collect(),
            };
            found.extend(
                candidates
                    .into_iter()
                    .filter(|it| statement::is_same_statement(component, &it.component))
                    .map(|it| (ontology.id, it)),
            );
        }
        found
    }

    /// Whether an ontology of the closure declares the entity.
    pub fn is_declared(&self, entity: &Entity) -> bool {
        let declaration = entity.declaration();
        self.axioms_mentioning(&entity.iri)
            .any(|(_, axiom)| axiom.component == declaration)
    }

    /// Where new entities of the active ontology go: its `:` prefix, or else its IRI and a `#`.
    pub fn default_namespace(&self) -> String {
        let active = self.active();
        let stated = active.prefixes().get("").or(active.iri().map(|iri| &**iri));
        namespace_of(stated.unwrap_or("http://example.org/untitled"))
    }

    /// Every IRI that an axiom has had since the project was opened, some of them more than once.
    pub fn iris_ever_used(&self) -> impl Iterator<Item = &Iri> {
        self.ontologies
            .iter()
            .flat_map(|ontology| ontology.store.iris())
    }

    /// The highest number that has followed `start` to make one of those IRIs.
    pub(crate) fn highest_number(&self, start: &str) -> Option<u64> {
        self.ontologies
            .iter()
            .filter_map(|ontology| ontology.store.highest_number(start))
            .max()
    }

    /// Makes an edit. If it changes nothing, it leaves no trace and returns `None`.
    pub fn apply(&mut self, edit: Edit) -> Option<Step> {
        let (undo, step) = self.perform(edit)?;
        self.done.push(undo);
        self.undone.clear();
        Some(step)
    }

    /// Takes back the last edit, if there is one.
    pub fn undo(&mut self) -> Option<Step> {
        let edit = self.done.pop()?;
        let (redo, step) = self.perform(edit)?;
        self.undone.push(redo);
        Some(step)
    }

    /// Makes the last undone edit again, if there is one.
    pub fn redo(&mut self) -> Option<Step> {
        let edit = self.undone.pop()?;
        let (undo, step) = self.perform(edit)?;
        self.done.push(undo);
        Some(step)
    }

    /// The descriptions of the edits that can be undone, oldest first.
    pub fn history(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        self.done.iter().map(Edit::description)
    }

    /// The descriptions of the edits that can be redone, the next one first.
    pub fn undone(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        self.undone.iter().rev().map(Edit::description)
    }

    /// Makes the changes, and returns the edit that takes them back.
    fn perform(&mut self, edit: Edit) -> Option<(Edit, Step)> {
        let mut inverse: Vec<Option<Operation>> = Vec::new();
        // Where the change of an axiom stands in `inverse`, so that a later one can cancel it.
        let mut places = FxHashMap::default();
        for change in edit.changes {
            match change {
                Operation::Axiom {
                    ontology,
                    axiom,
                    is_added,
                } => {
                    let id = ontology.unwrap_or(self.active);
                    let Some(axiom) = self.ontologies[id.0].store.set(&axiom, is_added) else {
                        continue;
                    };
                    match places.remove(&(id, Arc::as_ptr(&axiom))) {
                        Some(place) => inverse[place] = None,
                        None => {
                            places.insert((id, Arc::as_ptr(&axiom)), inverse.len());
                            inverse.push(Some(Operation::Axiom {
                                ontology: Some(id),
                                axiom,
                                is_added: !is_added,
                            }));
                        }
                    }
                }
                Operation::Prefixes { ontology, prefixes } => {
                    let id = ontology.unwrap_or(self.active);
                    if self.ontologies[id.0].prefixes != prefixes {
                        let prefixes =
                            std::mem::replace(&mut self.ontologies[id.0].prefixes, prefixes);
                        inverse.push(Some(Operation::Prefixes {
                            ontology: Some(id),
                            prefixes,
                        }));
                        self.update_prefixes();
                    }
                }
            }
        }
        let mut changes: Vec<Operation> = inverse.into_iter().flatten().collect();
        if changes.is_empty() {
            return None;
        }
        let step = self.step_undone_by(&changes);
        changes.reverse();
        Some((
            Edit {
                description: edit.description,
                changes,
            },
            self.finish(step),
        ))
    }

    fn step_undone_by(&mut self, inverse: &[Operation]) -> Step {
        let mut step = Step::default();
        let mut touches_imports = false;
        for change in inverse {
            if let Operation::Axiom {
                ontology: Some(id),
                axiom,
                is_added: was_removed,
            } = change
                && self.ontologies[id.0].is_in_closure
            {
                touches_imports |= matches!(axiom.component, Component::Import(_));
                if *was_removed {
                    &mut step.removed
                } else {
                    &mut step.added
                }
                .push(axiom.clone());
            }
        }
        if touches_imports {
            self.update_closure(&mut step);
        }
        step
    }

    /// Follows the imports from the root, and adds to `step` what enters or leaves the closure.
    fn update_closure(&mut self, step: &mut Step) {
        let mut reached = vec![OntologyId::ROOT];
        let mut next = 0;
        while let Some(&id) = reached.get(next) {
            for import in self
                .ontology(id)
                .imports()
                .filter_map(|iri| self.imported_as(id, iri))
            {
                if !reached.contains(&import) {
                    reached.push(import);
                }
            }
            next += 1;
        }
        for ontology in self
            .ontologies
            .iter_mut()
            .filter(|it| it.is_in_closure != reached.contains(&it.id))
        {
            ontology.is_in_closure = !ontology.is_in_closure;
            if ontology.is_in_closure {
                step.added.extend(ontology.axioms().cloned());
                continue;
            }
            for axiom in ontology.axioms() {
                match step
                    .added
                    .iter()
                    .position(|added| Arc::ptr_eq(added, axiom))
                {
                    Some(at) => drop(step.added.remove(at)),
                    None => step.removed.push(axiom.clone()),
                }
            }
        }
        if !reached.contains(&self.active) {
            self.active = OntologyId::ROOT;
        }
        self.update_prefixes();
    }

    fn update_prefixes(&mut self) {
        let prefixes = merged_prefixes(self.ontologies().map(Ontology::prefixes));
        self.names.set_prefixes(prefixes);
    }

    fn finish(&mut self, step: Step) -> Step {
        step.added
            .iter()
            .for_each(|axiom| self.names.count(axiom, true));
        step.removed
            .iter()
            .for_each(|axiom| self.names.count(axiom, false));
        self.revision += 1;
        Step {
            revision: self.revision,
            ..step
        }
    }
}

fn namespace_of(iri: &str) -> String {
    let is_open = iri.ends_with(['#', '/', ':', '_']);
    [iri, if is_open { "" } else { "#" }].concat()
}
