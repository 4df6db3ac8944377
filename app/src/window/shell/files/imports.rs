//! Getting hold of missing imports.

use std::path::PathBuf;

use otus_document::Project;
use otus_document::imports::{fetch, point_import_at};
use otus_document::model::Iri;
use otus_workspace::Mutation;

use crate::window::context::{Command, FileCommand, Purpose, Question};
use crate::window::shell::App;

impl App {
    /// Looks for the missing imports in the catalog and among the neighbouring files.
    pub(in crate::window::shell) fn find_imports(&mut self) {
        if let Some(search) = self.project().map(Project::import_search) {
            self.in_background(
                "Could not read the imports",
                || Ok(search.run()),
                |app, found| {
                    app.mutate(Mutation::Attach(Box::new(found)));
                    app.watch();
                },
            );
        }
    }

    pub(super) fn point_import(&mut self, import: Iri) {
        if self
            .saved_root(FileCommand::PointImport(import.clone()))
            .is_some()
        {
            self.pick(Purpose::Import(import));
        }
    }

    pub(super) fn point_import_at(&mut self, import: Iri, file: PathBuf) {
        if let Some(root) = self.saved_root(FileCommand::PointImport(import.clone())) {
            let write =
                move || point_import_at(&root, &import, &file).map_err(|error| error.to_string());
            self.in_background("Could not write the catalog", write, |app, ()| {
                app.find_imports()
            });
        }
    }

    /// Downloads an import.
    pub(super) fn fetch_import(&mut self, import: Iri) {
        let Some(root) = self.saved_root(FileCommand::FetchImport(import.clone())) else {
            return;
        };
        self.commands
            .send(Command::Notify(format!("Fetching {import}…")));
        let download = move || fetch(&root, &import).map_err(|error| error.to_string());
        self.in_background("Could not fetch the import", download, |app, _| {
            app.find_imports()
        });
    }

    /// The root's file, beside which the catalog is. If it has none, offers to save and `retry`.
    pub(super) fn saved_root(&self, retry: impl Into<Command>) -> Option<PathBuf> {
        let root = self.project()?.root().path().map(ToOwned::to_owned);
        if root.is_none() {
            let save = Command::from(FileCommand::Save {
                then: vec![retry.into()],
            });
            let text =
                "Where an import is found is kept in catalog-v001.xml, beside the ontology’s file.";
            self.commands
                .send(Question::new("Save the ontology first", text).choice("Save…", vec![save]));
        }
        root
    }
}
