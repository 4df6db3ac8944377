//! The bar of tabs, with search, the active ontology and the reasoner's controls.

use egui::{Popup, Ui, vec2};

use super::context::ShellContext;
use super::dock::Dock;
use super::search::Search;
use crate::window::context::{Action, Command, ViewContext};
use crate::window::views;
use crate::window::widgets::{self, Icon, palette, theme};

const SEARCH_WIDTH: (f32, f32) = (60.0, 300.0);
/// In a narrower window the tabs get a line of their own.
const ONE_LINE_WIDTH: f32 = 980.0;

pub fn show(ui: &mut Ui, shell: &ShellContext, search: &mut Search, dock: Option<&Dock>) {
    let is_narrow = ui.available_width() < ONE_LINE_WIDTH;
    ui.horizontal(|ui| {
        ui.set_height(theme::CONTROL);
        if let Some(dock) = dock.filter(|_| !is_narrow) {
            tabs(ui, shell, dock);
        }
        widgets::from_right(ui, |ui| {
            if let Some(cx) = shell.cx {
                reasoner_controls(ui, shell, cx);
                active_ontology(ui, cx);
            }
            let most = if is_narrow {
                f32::INFINITY
            } else {
                SEARCH_WIDTH.1
            };
            let width = (ui.available_width() - theme::GAP).clamp(SEARCH_WIDTH.0, most);
            let layout = egui::Layout::left_to_right(egui::Align::Center);
            ui.allocate_ui_with_layout(vec2(width, theme::CONTROL), layout, |ui| {
                search.show(ui, shell)
            });
        });
    });
    if let Some(dock) = dock.filter(|_| is_narrow) {
        ui.horizontal(|ui| tabs(ui, shell, dock));
    }
}

fn tabs(ui: &mut Ui, shell: &ShellContext, dock: &Dock) {
    let colours = palette(ui);
    for (action, icon) in [(Action::Back, Icon::Back), (Action::Forward, Icon::Forward)] {
        if widgets::action_button(ui, icon, action, shell.allows(action)) {
            shell.send(action);
        }
    }
    ui.spacing_mut().item_spacing.x = 2.0;
    for kind in (views::TABS.iter()).filter(|it| shell.offers(Action::Show(it.name))) {
        let (tab, count) = (kind.name, shell.cx.map_or(0, kind.count));
        let button = widgets::Tab::new(tab.0, shell.is_on(Action::Show(tab)))
            .count(count, Some(colours.error))
            .show(ui)
            .interact(egui::Sense::drag());
        if button.dragged() {
            dock.drag(ui.ctx(), tab);
        } else if button.clicked() || button.drag_stopped() && button.contains_pointer() {
            shell.send(Action::Show(tab));
        }
    }
    ui.spacing_mut().item_spacing.x = theme::GAP;
}

fn reasoner_controls(ui: &mut Ui, shell: &ShellContext, cx: &ViewContext) {
    let key = Action::Classify.entry().key_text(ui.ctx());
    if widgets::primary_button(ui, "Classify")
        .on_hover_text(key)
        .clicked()
    {
        cx.send(Action::Classify);
    }
    let follow = widgets::check_box(ui, shell.is_on(Action::ToggleAsIEdit), "As I edit");
    if follow
        .on_hover_text("Run the reasoner after every edit")
        .clicked()
    {
        cx.send(Action::ToggleAsIEdit);
    }
}

fn active_ontology(ui: &mut Ui, cx: &ViewContext) {
    let active = cx.active();
    let unsaved = if cx.project().active().is_modified() {
        " •"
    } else {
        ""
    };
    let text = format!("{}{unsaved}", cx.ontology_name(active));
    let width = (ui.available_width() * 0.45).clamp(90.0, 240.0);
    let button = widgets::dropdown(ui, &text, "Active ontology", width);
    Popup::menu(&button).gap(4.0).show(|ui| {
        widgets::menu_body(ui, 380.0);
        ui.horizontal(|ui| {
            ui.add_space(28.0);
            widgets::hint(ui, "New axioms go to");
        });
        egui::ScrollArea::vertical()
            .max_height(420.0)
            .min_scrolled_height(420.0)
            .show(ui, |ui| {
                for ontology in cx.project().ontologies() {
                    let id = ontology.id();
                    let note = if ontology.is_modified() {
                        "unsaved"
                    } else {
                        ""
                    };
                    if widgets::menu_item(ui, &cx.ontology_name(id), note, id == active) {
                        cx.send(Command::Activate(id));
                    }
                }
            });
    });
}
