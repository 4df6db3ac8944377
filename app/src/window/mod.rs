//! The editor's window.
//!
//! There is one way through. A view reads the [`session::Session`] and sends a
//! [`command::Command`]; [`App`] carries that out, applying an edit to the project; the step that
//! the edit made goes to the trees and to the reasoner's thread; and results come back stamped with
//! the revision that they answer. The UI thread never reads an ontology, saves, reasons or waits.

mod action;
mod app;
mod axioms;
mod chrome;
mod command;
mod dialogs;
mod drafts;
mod editor;
mod edits;
mod entity;
mod explain;
mod files;
mod graph;
mod inspection;
mod look;
mod memo;
mod ontology;
mod outline;
mod perform;
mod preferences;
mod problems;
mod query;
mod reasoning;
mod refactor;
mod rules;
mod search;
mod selection;
mod session;
mod side;
mod start;
mod stream;
mod styled;
mod tabs;
mod task;
mod text_export;
mod tree;
mod view;

use std::path::PathBuf;

pub use app::{App, Setup};

/// Opens the window, with the ontology at `path` in it, and returns when it is closed.
pub fn run(path: Option<PathBuf>) -> Result<(), String> {
    let setup = Setup::for_this_user();
    let layout = setup.preferences().layout;
    let mut viewport = egui::ViewportBuilder::default()
        .with_title("Otus")
        .with_app_id("otus")
        .with_inner_size(layout.size)
        .with_min_inner_size([620.0, 320.0])
        .with_maximized(layout.maximized);
    viewport.icon = eframe::icon_data::from_png_bytes(include_bytes!("../../../assets/otus.png"))
        .ok()
        .map(Into::into);
    let options = eframe::NativeOptions {
        viewport,
        ..eframe::NativeOptions::default()
    };
    let create = |creation: &eframe::CreationContext| {
        Ok(Box::new(App::new(&creation.egui_ctx, setup, path)) as Box<dyn eframe::App>)
    };
    let outcome = task::guarded(|| eframe::run_native("otus", options, Box::new(create)))?;
    outcome.map_err(|error| {
        format!(
            "the window cannot be opened: {error}\n\
             It needs a display (X11 or Wayland) and OpenGL. The commands that `otus --help` lists need neither."
        )
    })
}
