//! The IRI that a new ontology starts with, and the edits that take its place.
//!
//! They apply only to an ontology that has never had a file, whose IRIs nothing else can be using.

use std::path::Path;

use otus_document::model::{Iri, Place, iri, map_iris};
use otus_document::{Edit, Project};

use crate::words::name_parts;

pub const IRI: &str = "http://example.org/untitled";
const NAMESPACE: &str = "http://example.org/untitled#";
const SITE: &str = "http://example.org/";

fn is_new(project: &Project) -> bool {
    project.root().path().is_none() && project.ontologies().count() == 1
}

/// The edit that names a new ontology after `file`, unless the user has given it an IRI.
pub fn name_after(project: &Project, file: &Path) -> Option<(Edit, Iri)> {
    let root = project.root();
    root.iri().filter(|it| is_new(project) && ***it == *IRI)?;
    let file_name = file.file_name()?.to_string_lossy();
    let [stem, ..] = name_parts(&file_name);
    let words = stem.split(|it: char| !it.is_alphanumeric() && it != '_');
    let name = words
        .filter(|it| !it.is_empty())
        .collect::<Vec<_>>()
        .join("-");
    let new = Some(iri(&[SITE, &name].concat())).filter(|it| !name.is_empty() && **it != *IRI)?;
    let mut edit = super::identify(project, Some(new.clone()), root.version_iri().cloned());
    if let Some(moves) = move_entities(project, &new) {
        edit.append(moves);
    }
    Some((edit, new))
}

/// The edit that moves a new ontology's entities and its `:` from the placeholder's namespace to
/// that of `ontology`. There is none if it would make two entities one.
pub fn move_entities(project: &Project, ontology: &str) -> Option<Edit> {
    let root = project.root();
    if !is_new(project) || root.prefixes().get("") != Some(NAMESPACE) {
        return None;
    }
    let is_open = ontology.ends_with(['#', '/', ':']);
    let namespace = [ontology, if is_open { "" } else { "#" }].concat();
    let (mut edit, mut is_taken) = (Edit::new(""), false);
    for axiom in root.axioms() {
        let moved = map_iris(axiom, |place, old| {
            let name = old
                .strip_prefix(NAMESPACE)
                .filter(|_| place != Place::Ontology)?;
            let new = iri(&[&namespace, name].concat());
            is_taken |= root.axioms_mentioning(&new).next().is_some();
            Some(new)
        });
        if moved != **axiom {
            edit.replace_in(root.id(), axiom, moved);
        }
    }
    let mut prefixes = root.prefixes().clone();
    prefixes.insert("", &namespace);
    edit.set_prefixes(prefixes);
    (!is_taken).then_some(edit)
}
