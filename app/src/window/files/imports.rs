//! Getting hold of missing imports.

use otus_document::imports::{fetch, point_import_at};
use otus_document::model::Iri;

use super::{FileCommand, Pick};
use crate::window::app::App;
use crate::window::command::Command;
use crate::window::dialogs::Question;

impl App {
    /// Looks for the missing imports in the catalog and among the neighbouring files.
    pub(super) fn find_imports(&mut self) {
        let Some(search) = self.project().map(|project| project.import_search()) else {
            return;
        };
        let attach = |found| FileCommand::Attach(Box::new(found)).into();
        self.commands.send(FileCommand::background(
            "Could not read the imports",
            || Ok(search.run()),
            attach,
        ));
    }

    pub(super) fn point_import(&mut self, import: Iri) {
        let Some(root) = self.saved_root(FileCommand::PointImport(import.clone())) else {
            return;
        };
        let title = format!("The file for {import}");
        let then = Box::new(move |file: std::path::PathBuf| {
            let write =
                move || point_import_at(&root, &import, &file).map_err(|error| error.to_string());
            FileCommand::background("Could not write the catalog", write, |_| {
                FileCommand::FindImports.into()
            })
            .into()
        });
        self.commands.send(FileCommand::Pick(Pick {
            title,
            save_as: None,
            ontology: true,
            then,
        }));
    }

    /// Downloads an import. This is the only use that the window makes of the network.
    pub(super) fn fetch_import(&mut self, import: Iri) {
        let Some(root) = self.saved_root(FileCommand::FetchImport(import.clone())) else {
            return;
        };
        self.commands
            .send(Command::Notify(format!("Fetching {import}…")));
        let download = move || fetch(&root, &import).map_err(|error| error.to_string());
        self.commands.send(FileCommand::background(
            "Could not fetch the import",
            download,
            |_| FileCommand::FindImports.into(),
        ));
    }

    /// The root's file, beside which the catalog is. If it has none, offers to save and `retry`.
    fn saved_root(&self, retry: FileCommand) -> Option<std::path::PathBuf> {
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
