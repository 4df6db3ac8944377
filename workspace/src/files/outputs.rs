//! Where Otus writes: which files an output must spare, and which
//! syntax its name asks for.

use std::path::{Path, PathBuf};

use otus_document::imports::MissingImport;
use otus_document::source::{Syntax, is_same_file};
use otus_document::{Closure, Ontology, OntologyId, Project};

use crate::words::name_parts;

const CATALOG: &str = "catalog-v001.xml";

/// The files that some work was read from. Every output is held against these before it is written.
#[derive(Clone, Default)]
pub struct Inputs {
    /// Each with what it is to the user.
    files: Vec<(PathBuf, &'static str)>,
    /// The file that is being saved, which may be written under its own name.
    own: Option<PathBuf>,
}

impl Inputs {
    /// An ontology and its imports.
    pub fn of(closure: &Closure) -> Self {
        Self::default()
            .with(closure.root().name(), "the ontology")
            .with_imports_of(closure)
    }

    /// The files of a project, as they are now called.
    pub fn of_project(project: &Project) -> Self {
        let mut inputs = Self::default().with_unread(&project.missing_imports());
        for ontology in project.ontologies().chain(project.modified()) {
            let role = match ontology.id() {
                OntologyId::ROOT => "the ontology",
                _ => "an import of the ontology",
            };
            inputs = ontology
                .path()
                .into_iter()
                .fold(inputs, |it, path| it.with(path, role));
        }
        inputs
    }

    pub fn with(mut self, file: &Path, role: &'static str) -> Self {
        self.files.push((file.to_owned(), role));
        self
    }

    pub fn with_imports_of(self, closure: &Closure) -> Self {
        let imports = closure.sources().skip(1);
        imports
            .fold(self, |all, it| {
                all.with(it.name(), "an import of the ontology")
            })
            .with_unread(closure.missing())
    }

    /// An import that has a fault is somebody's work all the same.
    fn with_unread(self, missing: &[MissingImport]) -> Self {
        let errors = missing.iter().filter_map(|it| it.error.as_ref());
        errors.fold(self, |all, it| {
            all.with(&it.file, "an import of the ontology")
        })
    }

    /// Lets the ontology in `file` be saved in place. Writing to a link to it is still refused,
    /// since whoever gives another name expects the first file to stay as it is.
    pub fn saving(self, file: Option<&Path>) -> Self {
        let own = file.map(Path::to_owned);
        Self { own, ..self }
    }

    /// Refuses an `output` that is one of the files under any name, or a catalog.
    pub fn spare(&self, output: &Path) -> Result<(), String> {
        if (self.own.as_deref()).is_some_and(|own| is_same_entry(own, output)) {
            return Ok(());
        }
        let is_catalog = output.file_name().is_some_and(|it| it == CATALOG) && output.exists();
        let replaced = self.files.iter().find(|it| is_same_file(&it.0, output));
        let what = match replaced {
            Some((file, role)) if is_same_entry(file, output) => (*role).to_owned(),
            Some((file, role)) => {
                format!("{role}, since it is the same file as {}", file.display())
            }
            None if is_catalog => "the catalog of imports".to_owned(),
            None => return Ok(()),
        };
        Err(format!(
            "{}: writing this would replace {what}; choose another name",
            output.display()
        ))
    }
}

/// Whether two paths are spellings of one name in one folder, as opposed to links to one file.
fn is_same_entry(first: &Path, second: &Path) -> bool {
    let folder = |path: &Path| {
        std::path::absolute(path)
            .ok()?
            .parent()?
            .canonicalize()
            .ok()
    };
    let name = |path: &Path| path.file_name().map(|it| it.to_ascii_lowercase());
    let is_same_name = first.file_name() == second.file_name()
        // Some file systems ignore case.
        || name(first) == name(second) && is_same_file(first, second);
    is_same_name && folder(first) == folder(second)
}

/// The syntax in which to write `output`, for an ontology that was in `syntax` in the file `input`.
/// Files in every syntax are called `.owl`, so the same extension means the same syntax.
pub fn syntax_for(input: &Path, syntax: Syntax, output: &Path) -> Result<Syntax, String> {
    let extension = |path: &Path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        name_parts(&name)[1].to_ascii_lowercase()
    };
    match extension(input) == extension(output) {
        true => Ok(syntax),
        false => syntax_named_by(output),
    }
}

/// The syntax that the extension of `output` names.
pub fn syntax_named_by(output: &Path) -> Result<Syntax, String> {
    Syntax::from_path(output).ok_or_else(|| {
        format!(
            "{}: the extension names no syntax; use one of {}",
            output.display(),
            extensions().join(" ")
        )
    })
}

/// The usual extension of each syntax, with its dot.
pub fn extensions() -> Vec<String> {
    Syntax::ALL
        .iter()
        .map(|it| format!(".{}", it.extensions()[0]))
        .collect()
}

/// The name to offer for a file of `ontology`.
pub fn file_name_for(ontology: &Ontology) -> String {
    match name_parts(ontology.title()) {
        [stem, "", packing] => format!("{stem}.{}{packing}", ontology.syntax().extensions()[0]),
        _ => ontology.title().to_owned(),
    }
}
