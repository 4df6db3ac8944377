//! Keeps what the window writes from replacing an ontology that it has open.

use std::path::{Path, PathBuf};

use otus_document::Ontology;

pub struct OpenFiles(Vec<PathBuf>);

impl OpenFiles {
    pub fn of<'a>(ontologies: impl Iterator<Item = &'a Ontology>) -> Self {
        Self(
            ontologies
                .filter_map(|it| it.path()?.canonicalize().ok())
                .collect(),
        )
    }

    /// Refuses a `path` that leads to one of them.
    pub fn spare(&self, path: &Path) -> Result<(), String> {
        match path.canonicalize().is_ok_and(|it| self.0.contains(&it)) {
            true => Err(format!(
                "{} is one of the open ontologies. Choose another name.",
                path.display()
            )),
            false => Ok(()),
        }
    }
}
