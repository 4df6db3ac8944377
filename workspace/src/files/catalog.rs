//! Keeps the imports findable when a save changes where an ontology is, or what it is called.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use otus_document::imports::point_import_at;
use otus_document::model::{Axiom, Component, Iri};
use otus_document::{Ontology, Project};

/// What the catalog beside the root is to be told.
pub struct Entries {
    root: Option<PathBuf>,
    imports: Vec<(Iri, PathBuf)>,
}

impl Entries {
    pub fn after_saving(project: &Project, saved: &Ontology, path: &Path) -> Self {
        let is_root = saved.id() == project.root().id();
        let root = if is_root {
            Some(path)
        } else {
            project.root().path()
        };
        Self {
            root: root.map(Path::to_owned),
            imports: displaced(project, saved, path),
        }
    }

    /// Says how many there were.
    pub fn write(&self) -> io::Result<usize> {
        let Some(root) = &self.root else { return Ok(0) };
        for (iri, file) in &self.imports {
            point_import_at(root, iri, file)?;
        }
        Ok(self.imports.len())
    }
}

/// The imports that a search would no longer lead to the right file once `saved` is at `path`, each
/// with that file.
fn displaced(project: &Project, saved: &Ontology, path: &Path) -> Vec<(Iri, PathBuf)> {
    let is_root = saved.id() == project.root().id();
    let has_new_folder = saved.path().and_then(folder_of) != folder_of(path);
    let is_name = |it: &Arc<Axiom>| matches!(it.component, Component::OntologyID(_));
    let has_new_name = !is_root && saved.unsaved_changes().1.iter().any(is_name);
    let mut found = Vec::new();
    for importer in project.ontologies() {
        let is_moving = importer.id() == saved.id() && has_new_folder;
        for iri in importer.imports() {
            let file = match project.imported_as(importer.id(), iri) {
                Some(id) if id == saved.id() => {
                    Some(path).filter(|_| has_new_name || saved.path() != Some(path))
                }
                Some(id) if is_moving || is_root && has_new_folder => project.ontology(id).path(),
                _ => None,
            };
            // A relative import means another file in each folder, which one catalog cannot say.
            let is_nameable = iri.contains(':') || importer.id() == project.root().id();
            found.extend(
                file.filter(|_| is_nameable)
                    .map(|it| (iri.clone(), it.to_owned())),
            );
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}

fn folder_of(file: &Path) -> Option<PathBuf> {
    std::path::absolute(file)
        .ok()?
        .parent()?
        .canonicalize()
        .ok()
}
