//! The page shown while no ontology is open.

use std::path::Path;

use egui::{Response, Role, Sense, Ui, UiBuilder, Vec2};

use super::context::ShellContext;
use crate::window::context::{Action, Command, Destination, Example, FileCommand};
use crate::window::widgets::{self, Icon, Item, Pen, icons, palette, theme};

const WIDTH: f32 = 960.0;
const RECENT_WIDTH: f32 = 280.0;

macro_rules! example {
    ($file:literal, $title:literal, $note:literal) => {
        Example {
            title: $title,
            note: $note,
            file_name: $file,
            text: include_str!(concat!("../../../../assets/examples/", $file)),
        }
    };
}

const EXAMPLES: &[Example] = &[
    example!(
        "ensembles.ofn",
        "Ensembles",
        "Compare the asserted tree with the inferred one, and ask why two classes are red."
    ),
    example!(
        "orchestra.omn",
        "The orchestra",
        "In the Explain tab, ask why “bergen Type Orchestra” does not follow."
    ),
    example!(
        "barber.omn",
        "Russell's barber",
        "Who shaves the barber? Read the Steps to the contradiction, then try a repair."
    ),
    example!(
        "oedipus.omn",
        "Oedipus",
        "Ask why Jocasta is a tragic mother. The Steps need two cases."
    ),
    example!(
        "family.omn",
        "A family",
        "Select Mira to see what property chains and rules say of her, and ask why."
    ),
    example!(
        "teenagers.omn",
        "Teenagers",
        "Ranges of ages sort the classes. Change Noor's age and watch her types."
    ),
    example!(
        "sudoku.omn",
        "Sudoku",
        "Press Classify, then look at a digit's instances to read the solution."
    ),
    example!(
        "gala.ofn",
        "The double-booked gala",
        "It is inconsistent. Edit axioms in the explanation until it is not."
    ),
];

pub fn show(ui: &mut Ui, shell: &ShellContext) {
    let height = ui.available_height();
    egui::ScrollArea::vertical()
        .auto_shrink(false)
        .show(ui, |ui| {
            let side = ((ui.available_width() - WIDTH) / 2.0).max(theme::PAGE_MARGIN.leftf());
            let top = ((height - 600.0) * 0.35).max(theme::PAGE_MARGIN.topf());
            let column = ui
                .max_rect()
                .shrink2(Vec2::new(side, 0.0))
                .translate(Vec2::new(0.0, top));
            ui.scope_builder(UiBuilder::new().max_rect(column), |ui| {
                masthead(ui, shell);
                ui.add_space(2.0 * theme::SECTION_GAP);
                ui.horizontal_top(|ui| {
                    ui.vertical(|ui| {
                        ui.set_width(RECENT_WIDTH);
                        recent_files(ui, shell);
                    });
                    ui.add_space(2.0 * theme::PADDING);
                    ui.vertical(|ui| examples(ui, shell));
                });
            });
        });
}

fn masthead(ui: &mut Ui, shell: &ShellContext) {
    ui.horizontal(|ui| {
        let (_, owl) = ui.allocate_space(Vec2::splat(68.0));
        icons::paint_owl(ui, owl);
        ui.add_space(theme::PADDING);
        ui.vertical(|ui| {
            Pen::DISPLAY.label(ui, "Otus");
            Pen::ADVICE.label(ui, "An OWL 2 editor that reasons as you type.");
        });
    });
    ui.add_space(2.0 * theme::SECTION_GAP);
    ui.horizontal(|ui| {
        if widgets::primary_button(ui, "New ontology").clicked() {
            shell.send(Action::New);
        }
        if widgets::button(ui, "Open…").clicked() {
            shell.send(Action::Open);
        }
        ui.add_space(theme::GAP);
        widgets::hint(ui, "or drop a file on this window");
    });
}

/// A row with a file's name and its folder.
fn file_item(ui: &mut Ui, path: &Path) -> Response {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let folder = path
        .parent()
        .and_then(Path::file_name)
        .unwrap_or_default()
        .to_string_lossy();
    let item = Item::new(Some(Icon::File), &name, &folder, false);
    item.show(ui, Role::Button)
        .on_hover_text(path.display().to_string())
}

fn recent_files(ui: &mut Ui, shell: &ShellContext) {
    widgets::heading(ui, "Recent files", None);
    if shell.preferences.recent.is_empty() {
        widgets::hint(
            ui,
            "The files that you open will be listed here. Otus reads RDF/XML, Turtle, OWL/XML, OBO and more.",
        );
    }
    for path in &shell.preferences.recent {
        let item = file_item(ui, path);
        if item.clicked() {
            shell.send(FileCommand::Leave(Destination::File(path.clone())));
        }
        item.context_menu(|ui| {
            widgets::menu_body(ui, 200.0);
            if widgets::menu_item(ui, "Remove from this list", "", false) {
                shell.send(Command::ForgetRecent(path.clone()));
            }
        });
    }
}

fn examples(ui: &mut Ui, shell: &ShellContext) {
    widgets::heading(ui, "Examples", None);
    for pair in EXAMPLES.chunks(2) {
        ui.columns(2, |columns| {
            for (ui, example) in columns.iter_mut().zip(pair) {
                ui.vertical(|ui| card(ui, shell, example));
            }
        });
        ui.add_space(theme::GAP / 2.0);
    }
}

fn card(ui: &mut Ui, shell: &ShellContext, example: &'static Example) {
    let card = theme::card(ui).inner_margin(12).show(ui, |ui| {
        ui.take_available_width();
        Pen::BODY
            .bold()
            .tinted(palette(ui).accent)
            .label(ui, example.title);
        widgets::hint(ui, example.note);
    });
    let card = ui.interact(
        card.response.rect,
        ui.scope_id().with(example.title),
        Sense::click(),
    );
    widgets::shade_hovered(ui, &card);
    widgets::describe(
        ui,
        &card,
        Role::Button,
        &format!("Open the example {}", example.title),
        None,
    );
    if card
        .on_hover_cursor(egui::CursorIcon::PointingHand)
        .clicked()
    {
        shell.send(FileCommand::Leave(Destination::Example(example)));
    }
}
