//! The menu bar, made from the registry of actions.

use egui::{Popup, Role, Ui};

use crate::window::action::{Action, MENUS, Menu};
use crate::window::files::{Destination, FileCommand};
use crate::window::look::theme::{self, palette};
use crate::window::look::widgets;
use crate::window::view::Shell;

pub fn show(ui: &mut Ui, shell: &Shell) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 6.0;
        let titles: Vec<_> = MENUS
            .iter()
            .map(|menu| {
                let name = format!("{} menu", menu.title);
                widgets::text_button(
                    ui,
                    menu.title,
                    &name,
                    theme::regular(theme::BODY),
                    palette(ui).text,
                )
            })
            .collect();
        let any_open = titles
            .iter()
            .any(|title| Popup::is_id_open(ui.ctx(), Popup::default_response_id(title)));
        for (menu, title) in MENUS.iter().zip(&titles) {
            // Once one menu is open, pointing at another's title opens that.
            if any_open
                && title.hovered()
                && ui.input(|input| input.pointer.is_moving() && !input.pointer.any_released())
            {
                Popup::open_id(ui.ctx(), Popup::default_response_id(title));
            }
            Popup::menu(title)
                .gap(2.0)
                .show(|ui| items(ui, shell, menu));
        }
    });
}

fn items(ui: &mut Ui, shell: &Shell, menu: &Menu) {
    widgets::menu_body(ui, 360.0);
    for (index, group) in menu.groups.iter().enumerate() {
        if index > 0 {
            ui.separator();
        }
        for entry in *group {
            let action = entry.action;
            ui.add_enabled_ui(shell.allows(action), |ui| {
                if widgets::menu_item(
                    ui,
                    &shell.title(action),
                    &action.key_text(ui.ctx()),
                    shell.is_on(action),
                ) {
                    shell.send(action);
                }
            });
        }
        if group.iter().any(|entry| entry.action == Action::Open) {
            recent_files(ui, shell);
        }
    }
}

fn recent_files(ui: &mut Ui, shell: &Shell) {
    if !shell.preferences.recent.is_empty() {
        ui.separator();
    }
    for path in shell.preferences.recent.iter().take(5) {
        if crate::window::start::file_item(ui, path, Role::MenuItem).clicked() {
            shell.send(FileCommand::Leave(Destination::File(path.clone())));
        }
    }
}
