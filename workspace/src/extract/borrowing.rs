//! Gets borrowed terms into an import module, `imports/NAME_import.owl` beside the ontology.
//!
//! A new module is written at once, since only a file can be imported. One that exists is
//! changed by an edit, which can be undone and is saved with the rest.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use horned_owl::model::{Import, OntologyID};
use otus_document::imports::point_import_at;
use otus_document::model::{Axiom, Component, Entity, Iri, Prefixes, iri};
use otus_document::source::{Draft, Source, Syntax, write_file};
use otus_document::{Edit, Ontology, OntologyId, Project};

use super::lender::Lender;
use super::{Method, module, terms};
use crate::words::{counted, name_parts};

const FOLDER: &str = "imports";

/// The terms that are wanted of an ontology.
#[derive(Clone)]
pub struct Loan {
    pub lender: Arc<Lender>,
    pub terms: Vec<Entity>,
    pub method: Method,
}

/// A loan's axioms, once the module's file is there.
pub struct Borrowed {
    stem: String,
    import: Option<Iri>,
    axioms: Vec<Arc<Axiom>>,
    pub terms: Vec<Entity>,
}

/// The module with this name, if the project has it open.
fn open_module<'a>(project: &'a Project, stem: &str) -> Option<&'a Ontology> {
    (project.ontologies())
        .find(|it| it.id() != OntologyId::ROOT && name_parts(it.title())[0] == stem)
}

/// The IRI for a new module: beside those of the other modules, or else below the ontology's.
fn module_iri(project: &Project, stem: &str) -> Iri {
    let root = project.root();
    let mut modules = root.imports().filter(|it| it.contains("_import."));
    let beside = modules.find_map(|it| Some(it.rsplit_once("/imports/")?.0));
    let own = root.iri().map(|it| {
        let own = it.trim_end_matches(['/', '#']);
        let mut shorter = [".owl", ".obo"]
            .iter()
            .filter_map(|it| own.strip_suffix(it));
        shorter.next().unwrap_or(own)
    });
    let base = beside.or(own).unwrap_or("urn:ontology");
    iri(&format!("{base}/{FOLDER}/{stem}.owl"))
}

impl Loan {
    /// The work that extracts the module. Unless the project has that open, it also writes its
    /// file and its entry in the catalog beside `root`.
    pub fn prepare(
        self,
        project: &Project,
        root: PathBuf,
    ) -> impl FnOnce() -> Result<Borrowed, String> + Send + use<> {
        let name = self.lender.name();
        let stem = format!("{name}_import");
        let proposed = (open_module(project, &stem).is_none()).then(|| module_iri(project, &stem));
        move || {
            let axioms = module(self.lender.closure.axioms(), &self.terms, self.method);
            let folder = root.with_file_name(FOLDER);
            let file = folder.join(format!("{stem}.owl"));
            let import = proposed.map(|proposed| {
                let import = self.provide(&file, proposed, &axioms)?;
                point_import_at(&root, &import, &file)
                    .map_err(|it| format!("the catalog: {it}"))?;
                Ok::<_, String>(import)
            });
            let import = import.transpose()?;
            self.list_in(&folder.join(format!("{name}_terms.txt")))?;
            Ok(Borrowed {
                stem,
                import,
                axioms,
                terms: self.terms,
            })
        }
    }

    /// Writes the module unless `file` exists, and gives the IRI that it has.
    fn provide(&self, file: &Path, name: Iri, axioms: &[Arc<Axiom>]) -> Result<Iri, String> {
        if file.exists() {
            let source = Source::read(file).map_err(|error| error.to_string())?;
            let own = source.axioms().iter().find_map(|it| match &it.component {
                Component::OntologyID(id) => id.iri.clone(),
                _ => None,
            });
            return Ok(own.unwrap_or(name));
        }
        let id = OntologyID {
            iri: Some(name.clone()),
            viri: None,
        };
        let all = [&[Arc::new(id.into())], axioms].concat();
        let draft = Draft::fresh(Syntax::Functional, &self.lender.closure.prefixes(), &all);
        (file.parent().map_or(Ok(()), std::fs::create_dir_all))
            .map_err(|error| format!("{}: {error}", file.display()))?;
        (draft.and_then(|it| it.save(file, None))).map_err(|error| error.to_string())?;
        Ok(name)
    }

    /// Adds the terms to the list from which an OBO project builds the module, if it has one.
    fn list_in(&self, file: &Path) -> Result<(), String> {
        let Ok(mut text) = std::fs::read_to_string(file) else {
            return Ok(());
        };
        let none = Prefixes::new();
        let listed = terms::words(&text).flat_map(|(_, word)| terms::readings(word, &none));
        let listed: Vec<Iri> = listed.collect();
        let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
        for term in self.terms.iter().filter(|it| !listed.contains(&it.iri)) {
            let is_open = !text.is_empty() && !text.ends_with('\n');
            text.extend([if is_open { line_end } else { "" }, &term.iri, line_end]);
        }
        write_file(file, text.as_bytes()).map_err(|error| error.to_string())
    }
}

impl Borrowed {
    /// The edit that imports the module. It is empty if the project does that already.
    pub fn importing(&self) -> Edit {
        let mut edit = Edit::new(format!("Import {}", self.stem));
        if let Some(import) = &self.import {
            edit.add_to(OntologyId::ROOT, Component::from(Import(import.clone())));
        }
        edit
    }

    /// The edit that adds what the module lacks, once that is open, and a sentence on the outcome.
    pub fn completing(&self, project: &Project) -> Result<(Edit, String), String> {
        let imported =
            (self.import.as_ref()).and_then(|it| project.imported_as(OntologyId::ROOT, it));
        let module = (imported.map(|it| project.ontology(it)))
            .or_else(|| open_module(project, &self.stem))
            .ok_or_else(|| format!("{} could not be read", self.stem))?;
        let terms = counted(self.terms.len(), "term");
        let mut edit = Edit::new(format!("Borrow {terms}"));
        for axiom in self.axioms.iter().filter(|it| !module.contains(it)) {
            edit.add_to(module.id(), (**axiom).clone());
        }
        Ok((edit, format!("Borrowed {terms} into {}.", module.title())))
    }
}
