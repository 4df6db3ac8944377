//! An import that could not be read, and the ways to mend it.

use egui::Ui;
use otus_document::imports::MissingImport;

use super::{Icon, palette, theme};
use crate::window::context::{FileCommand, ViewContext};
use crate::window::widgets;

pub fn remedies(ui: &mut Ui, cx: &ViewContext, import: &MissingImport) {
    let iri = &import.iri;
    ui.horizontal_wrapped(|ui| {
        ui.add_space(theme::PADDING);
        widgets::icon(ui, Icon::Warning, palette(ui).error);
        let cause = import.error.as_ref().map(ToString::to_string);
        let usual = "No file was found for it, so its axioms are missing.";
        widgets::error(ui, cause.as_deref().unwrap_or(usual));
        if widgets::action(
            ui,
            "Point at a file…",
            &format!("Point at a file for {iri}"),
        )
        .clicked()
        {
            cx.send(FileCommand::PointImport(iri.clone()));
        }
        if iri.starts_with("http")
            && widgets::action(ui, "Fetch from the web", &format!("Fetch {iri}")).clicked()
        {
            cx.send(FileCommand::FetchImport(iri.clone()));
        }
    });
}
