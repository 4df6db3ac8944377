//! Where to look for an import.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::catalog::{self, Catalog};
use super::neighbours::Neighbours;
use crate::source::ReadError;
use crate::syntax::iri::{of_file, resolve};

/// How many folders up from a file a catalog is looked for, as projects keep one at their top.
const FOLDERS_UP: usize = 4;

/// Reads each catalog, and surveys the neighbours, once and only when they are needed.
pub(super) struct Locator {
    root_folder: Option<PathBuf>,
    catalogs: FxHashMap<PathBuf, Result<Catalog, ReadError>>,
    neighbours: Option<Neighbours>,
}

impl Locator {
    pub(super) fn new(root: Option<&Path>) -> Self {
        let root = root.and_then(|root| std::path::absolute(root).ok());
        let root_folder = root.and_then(|root| Some(root.parent()?.to_owned()));
        Self {
            root_folder,
            catalogs: FxHashMap::default(),
            neighbours: None,
        }
    }

    /// The files that a catalog, or the IRI itself, says the import is in; the likeliest first.
    pub(super) fn stated_paths(
        &mut self,
        iri: &str,
        importer: Option<&Path>,
        error: &mut Option<ReadError>,
    ) -> Vec<PathBuf> {
        let homes = [self.root_folder.as_deref(), importer.and_then(Path::parent)];
        let folders = (0..=FOLDERS_UP).flat_map(|up| {
            homes
                .into_iter()
                .filter_map(move |home| home?.ancestors().nth(up))
        });
        let mut paths = Vec::new();
        for folder in folders {
            let file = folder.join(catalog::FILE_NAME);
            match self
                .catalogs
                .entry(file)
                .or_insert_with_key(|file| Catalog::read(file))
            {
                Ok(catalog) => paths.extend(catalog.paths_of(iri)),
                Err(fault) => *error = error.take().or(Some(fault.clone())),
            }
        }
        // Functional syntax has no base, so its reader leaves a relative import as it is.
        let url = importer.map_or_else(|| iri.to_owned(), |file| resolve(&of_file(file), iri));
        if let Some(path) = catalog::path_of_url(&url) {
            // An absolute path from another machine often ends in a file that lies right here.
            let here = homes
                .into_iter()
                .filter_map(|home| Some(home?.join(path.file_name()?)));
            let here: Vec<_> = here.filter(|path| path.is_file()).collect();
            paths.push(path);
            paths.extend(here);
        }
        // A device or a pipe could keep the reader waiting for ever.
        paths.retain(|path| path.is_file() || !path.exists());
        paths
    }

    /// Files near the root that may have `iri` as their ontology IRI or version IRI.
    pub(super) fn likely_neighbours(&mut self, iri: &str) -> Vec<PathBuf> {
        let Some(folder) = &self.root_folder else {
            return Vec::new();
        };
        self.neighbours
            .get_or_insert_with(|| Neighbours::survey(folder))
            .likely(iri)
    }
}
