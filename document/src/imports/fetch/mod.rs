//! Downloads an ontology, when the user asks for that. Nothing else in Otus uses the network.

mod base;
mod download;
mod forward;
mod proxy;

use std::io::Write;
use std::path::{Path, PathBuf};

use super::catalog::record;
use super::locate::ImportLocator;
use crate::model::{Axiom, Component, Entity, is_logical, short_name, subject_of};
use crate::source::{Source, Syntax, temporary_in};

const FOLDER: &str = "imports";

/// Why an ontology was not downloaded.
#[derive(Clone, Debug, Eq, PartialEq, thiserror::Error)]
#[error("<{}> cannot be fetched: {cause}", iri.escape_debug())]
pub struct FetchError {
    iri: String,
    cause: String,
}

/// Downloads the import `iri` of the file `ontology` into `imports/` beside it, and lists it in
/// the catalog there. If a catalog redirects the import to another address, that one is downloaded
/// and listed. What is no readable ontology is not kept, and no file is overwritten.
pub fn fetch(ontology: &Path, iri: &str) -> Result<PathBuf, FetchError> {
    let pinned = ImportLocator::new(Some(ontology)).pinned_address(iri);
    let address = pinned.as_deref().unwrap_or(iri);
    let failed = |cause: String| FetchError {
        iri: iri.to_owned(),
        cause: match &pinned {
            Some(pinned) => format!("at <{}>, {cause}", pinned.escape_debug()),
            None => cause,
        },
    };
    let (bytes, source) = ontology_at(address).map_err(failed)?;
    let bytes = base::anchored(bytes, &source, address).map_err(failed)?;
    let folder = ontology.with_file_name(FOLDER);
    store(&folder, iri, source.syntax(), &bytes)
        .and_then(|file| record(ontology, address, &file).map(|()| file))
        .map_err(|error| failed(error.to_string()))
}

/// Downloads and reads the ontology at `address`, without keeping a file of it. Its imports are
/// not followed.
pub fn download(address: &str) -> Result<Source, FetchError> {
    let source = ontology_at(address).and_then(|(bytes, source)| {
        let anchored = base::anchored(bytes.clone(), &source, address)?;
        match anchored == bytes {
            true => Ok(source),
            false => Source::from_bytes(anchored, source.name()).map_err(|it| it.to_string()),
        }
    });
    source.map_err(|cause| FetchError {
        iri: address.to_owned(),
        cause,
    })
}

/// The bytes at `address` and what they say, if that is an ontology.
fn ontology_at(address: &str) -> Result<(Vec<u8>, Source), String> {
    let bytes = download::download(address)?;
    let source =
        Source::from_bytes(bytes.clone(), short_name(address)).map_err(|it| it.to_string())?;
    match source.axioms().iter().any(|it| is_sign_of_ontology(it)) {
        true => Ok((bytes, source)),
        false => Err("what the server sent is no ontology".to_owned()),
    }
}

/// Whether the axiom shows the download to be an ontology. An error page in JSON or XML can parse
/// as RDF, but has no such axiom.
fn is_sign_of_ontology(axiom: &Axiom) -> bool {
    let component = &axiom.component;
    matches!(component, Component::OntologyID(_) | Component::Import(_))
        || Entity::declared_by(component).is_some()
        || is_logical(component)
            && (subject_of(component).iri().is_some()
                || matches!(component, Component::SubClassOf(_) | Component::Rule(_)))
}

fn store(folder: &Path, iri: &str, syntax: Syntax, bytes: &[u8]) -> std::io::Result<PathBuf> {
    const LONGEST_NAME: usize = 80;
    let stem = short_name(iri)
        .split('.')
        .next()
        .unwrap_or_default()
        .chars()
        .take(LONGEST_NAME);
    let stem: String = stem
        .filter(|it| it.is_ascii_alphanumeric() || matches!(it, '-' | '_'))
        .collect();
    let stem = if stem.is_empty() { "import" } else { &stem };
    std::fs::create_dir_all(folder)?;
    let mut temporary = temporary_in(folder)?;
    temporary.write_all(bytes)?;
    temporary.as_file().sync_all()?;
    let numbered = |number: u32| {
        if number == 1 {
            stem.to_owned()
        } else {
            format!("{stem}-{number}")
        }
    };
    let mut names = (1..).map(|number| {
        folder
            .join(numbered(number))
            .with_extension(syntax.extensions()[0])
    });
    let path = names.find(|path| !path.exists()).unwrap_or_default();
    temporary
        .persist_noclobber(&path)
        .map_err(|error| error.error)?;
    Ok(path)
}
