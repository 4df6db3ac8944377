//! Where to look for an import.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::catalog::{self, Catalog};
use super::neighbours::Neighbours;
use crate::source::ReadError;
use crate::syntax::iri::{of_file, resolve};

/// How many folders up from a file a catalog is looked for, as projects keep one at their top.
const FOLDERS_UP: usize = 4;

/// Bounds a chain or a cycle of catalog entries that lead from one address to another.
const MOST_REDIRECTS: usize = 8;

/// What the catalogs, and the IRI itself, say about where an import is.
#[derive(Default)]
pub(super) struct Directions {
    /// The likeliest first.
    pub files: Vec<PathBuf>,
    /// The web address that a catalog gives in place of the IRI, commonly to fix its version.
    pub pinned: Option<String>,
    /// Why a catalog could not be read.
    pub error: Option<ReadError>,
}

/// Reads each catalog, and surveys the neighbours, once and only when they are needed.
pub(super) struct ImportLocator {
    root_folder: Option<PathBuf>,
    catalogs: FxHashMap<PathBuf, Result<Catalog, ReadError>>,
    neighbours: Option<Neighbours>,
}

impl ImportLocator {
    pub(super) fn new(root: Option<&Path>) -> Self {
        let root = root.and_then(|root| std::path::absolute(root).ok());
        // The path is made canonical, or the folders above `here/../there` would include `here`.
        let root_folder = root.and_then(|root| root.parent()?.canonicalize().ok());
        Self {
            root_folder,
            catalogs: FxHashMap::default(),
            neighbours: None,
        }
    }

    /// Where the import `iri` of the file `importer` is said to be.
    pub(super) fn directions(&mut self, iri: &str, importer: Option<&Path>) -> Directions {
        let root_folder = self.root_folder.clone();
        let homes = [root_folder.as_deref(), importer.and_then(Path::parent)];
        let mut directions = Directions::default();
        for _ in 0..MOST_REDIRECTS {
            let address = directions.pinned.clone();
            match self.consult(address.as_deref().unwrap_or(iri), homes, &mut directions) {
                Some(next) => directions.pinned = Some(next),
                None => break,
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
            directions.files.push(path);
            directions.files.extend(here);
        }
        // A device or a pipe could keep the reader waiting for ever.
        (directions.files).retain(|path| path.is_file() || !path.exists());
        directions
    }

    /// The web address that the root's catalogs give in place of `iri`.
    pub(super) fn pinned_address(&mut self, iri: &str) -> Option<String> {
        self.directions(iri, None).pinned
    }

    /// Adds the files that the catalogs give for `iri`, the nearest catalog's first. It stops at an
    /// entry that leads to another web address, which overrules the rest, and returns that address.
    fn consult(
        &mut self,
        iri: &str,
        homes: [Option<&Path>; 2],
        directions: &mut Directions,
    ) -> Option<String> {
        let folders = (0..=FOLDERS_UP).flat_map(|up| {
            homes
                .into_iter()
                .filter_map(move |home| home?.ancestors().nth(up))
        });
        for folder in folders {
            let catalog = (self.catalogs.entry(folder.join(catalog::FILE_NAME)))
                .or_insert_with_key(|file| Catalog::read(file));
            let urls = match catalog {
                Ok(catalog) => catalog.urls_of(iri),
                Err(fault) => {
                    directions.error.get_or_insert_with(|| fault.clone());
                    continue;
                }
            };
            for url in urls.into_iter().filter(|url| url != iri) {
                if url.starts_with("http://") || url.starts_with("https://") {
                    return Some(url);
                }
                directions.files.extend(catalog::path_of_url(&url));
            }
        }
        None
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
