//! The active ontology's imports, and the ways to mend a missing one.

use egui::Ui;
use horned_owl::model::Import;
use otus_document::Edit;
use otus_document::imports::MissingImport;
use otus_document::model::Component;

use crate::window::dialogs::{Field, Form};
use crate::window::edits::checked_iri;
use crate::window::files::FileCommand;
use crate::window::look::icons::Icon;
use crate::window::look::theme::{self, palette};
use crate::window::look::widgets::{self, counted};
use crate::window::view::{View, axioms_in};

pub fn show(ui: &mut Ui, view: &View) {
    if widgets::heading(ui, "Imports", Some("Add to Imports"))
        .is_some_and(|button| button.clicked())
    {
        let advice = "It is looked for in catalog-v001.xml and among the files beside this ontology. If it is not found, you can point at its file or fetch it.";
        view.send(Form::command(
            "Import an ontology",
            advice,
            vec![Field::line("Its IRI", "")],
            "Import",
            |_, values| {
                let import = checked_iri(&values[0])?;
                let mut edit = Edit::new(format!("Import {import}"));
                edit.add(Component::from(Import(import)));
                Ok(edit.into())
            },
        ));
    }
    let missing = view.project.missing_imports();
    for axiom in view.project.active().header() {
        let Component::Import(Import(iri)) = &axiom.component else {
            continue;
        };
        let read = view
            .project
            .imported_as(view.project.active().id(), iri)
            .map(|id| view.project.ontology(id));
        let note = read
            .map(|it| format!("{} · {}", it.title(), counted(axioms_in(it), "axiom")))
            .unwrap_or_default();
        let buttons = [(Icon::Close, format!("Remove the import {iri}"))];
        if widgets::entry(ui, "", iri, &note, &buttons).is_some() {
            let mut edit = Edit::new(format!("Remove the import {iri}"));
            edit.remove(axiom);
            view.send(edit);
        }
        missing
            .iter()
            .filter(|import| import.iri == *iri)
            .for_each(|import| remedies(ui, view, import));
    }
}

/// Shows an import that could not be read.
pub fn show_missing(ui: &mut Ui, view: &View, import: &MissingImport) {
    widgets::entry(ui, "", &import.iri, "", &[]);
    remedies(ui, view, import);
}

fn remedies(ui: &mut Ui, view: &View, import: &MissingImport) {
    let iri = &import.iri;
    ui.horizontal_wrapped(|ui| {
        ui.add_space(theme::PADDING);
        widgets::icon(ui, Icon::Warning, palette(ui).error);
        widgets::error(
            ui,
            import.error.as_ref().map_or(
                "No file was found for it, so its axioms are missing.".to_owned(),
                ToString::to_string,
            ),
        );
        if widgets::action(
            ui,
            "Point at a file…",
            &format!("Point at a file for {iri}"),
        )
        .clicked()
        {
            view.send(FileCommand::PointImport(iri.clone()));
        }
        if iri.starts_with("http")
            && widgets::action(ui, "Fetch from the web", &format!("Fetch {iri}")).clicked()
        {
            view.send(FileCommand::FetchImport(iri.clone()));
        }
    });
}
