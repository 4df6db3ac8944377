//! The menu bar, made from the registry of actions, and its keys.
//!
//! An open menu takes the arrows, Enter, Escape and letters before any view sees them, and leaves
//! the keyboard where it was, so that a half-typed row can be gone on with.

use std::path::PathBuf;

use egui::{Event, Key, Modifiers, Popup, Response, Role, Ui};

use super::action_table;
use super::context::ShellContext;
use crate::window::context::{Action, Destination, FileCommand, MENUS, Menu};
use crate::window::widgets::{self, Icon, Item, Pen, palette, take_chord, take_key, theme};

const MOST_RECENT: usize = 5;
/// On macOS, Option with a letter types a character.
const HAS_ALT_KEYS: bool = !cfg!(target_os = "macos");

#[derive(Clone, Copy, PartialEq)]
enum MenuLine<'a> {
    Action(Action),
    Recent(&'a PathBuf),
    Separator,
}

#[derive(Default)]
pub struct MenuBar {
    /// The line of the open menu that Enter chooses.
    highlighted: Option<usize>,
}

impl MenuBar {
    /// Its keys work only if it `has_keys`, which it does not under a dialog.
    pub fn show(&mut self, ui: &mut Ui, shell: &ShellContext, has_keys: bool) {
        ui.horizontal(|ui| {
            let titles: Vec<_> = MENUS.iter().map(|menu| title(ui, menu)).collect();
            let id = |index: usize| Popup::default_response_id(&titles[index]);
            let open = (0..MENUS.len()).find(|&index| Popup::is_id_open(ui.ctx(), id(index)));
            if let Some(wanted) = has_keys.then(|| wanted_by_key(ui, open)).flatten() {
                Popup::open_id(ui.ctx(), id(wanted));
                let lines = lines(shell, &MENUS[wanted]);
                self.highlighted = lines.iter().position(|line| line.is_enabled(shell));
            } else if let Some(open) = open {
                self.keys(ui, shell, &lines(shell, &MENUS[open]));
                // Once one menu is open, pointing at another's title opens that.
                if ui.input(|input| input.pointer.is_moving() && !input.pointer.any_released()) {
                    self.highlighted = None;
                    let pointed_at = titles.iter().position(Response::hovered);
                    pointed_at.inspect(|&index| Popup::open_id(ui.ctx(), id(index)));
                }
            } else {
                self.highlighted = None;
            }
            for (menu, title) in MENUS.iter().zip(&titles) {
                Popup::menu(title)
                    .gap(2.0)
                    .show(|ui| self.items(ui, shell, &lines(shell, menu)));
            }
        });
    }

    fn keys(&mut self, ui: &Ui, shell: &ShellContext, lines: &[MenuLine]) {
        let mut enabled: Vec<_> = (0..lines.len())
            .filter(|&index| lines[index].is_enabled(shell))
            .collect();
        let mut place = enabled.iter().position(|&it| Some(it) == self.highlighted);
        widgets::move_highlight(ui, &mut place, enabled.len());
        self.highlighted = place.map(|place| enabled[place]);
        if let Some(letter) = take_text(ui) {
            enabled.rotate_left(place.map_or(0, |place| place + 1));
            let starts_so = |&index: &usize| matches!(lines[index], MenuLine::Action(action) if action_table::entry(action).title.to_lowercase().starts_with(&letter));
            self.highlighted = enabled.into_iter().find(starts_so).or(self.highlighted);
        }
        let chosen = self.highlighted.filter(|_| take_key(ui, Key::Enter));
        chosen.inspect(|&index| lines[index].choose(shell));
        if chosen.is_some() || take_key(ui, Key::Escape) {
            Popup::close_all(ui.ctx());
        }
        ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
    }

    fn items(&self, ui: &mut Ui, shell: &ShellContext, lines: &[MenuLine]) {
        widgets::menu_body(ui, 360.0);
        let height = ui.ctx().content_rect().height() - 2.0 * theme::ROW;
        let area = egui::ScrollArea::vertical().min_scrolled_height(height);
        area.max_height(height).show(ui, |ui| {
            for (index, line) in lines.iter().enumerate() {
                let highlighted = self.highlighted == Some(index);
                let item = ui.add_enabled_ui(
                    line.is_enabled(shell) || *line == MenuLine::Separator,
                    |ui| line.show(ui, shell, highlighted),
                );
                if highlighted {
                    item.inner.scroll_to_me(None);
                }
                if item.inner.clicked() {
                    line.choose(shell);
                    ui.close();
                }
            }
        });
    }
}

impl MenuLine<'_> {
    fn is_enabled(self, shell: &ShellContext) -> bool {
        match self {
            Self::Action(action) => shell.allows(action),
            Self::Recent(_) => true,
            Self::Separator => false,
        }
    }

    fn show(self, ui: &mut Ui, shell: &ShellContext, highlighted: bool) -> Response {
        let (icon, text, note) = match self {
            Self::Action(action) => (
                shell.is_on(action).then_some(Icon::Check),
                shell.title(action),
                action_table::entry(action).key_text(ui.ctx()),
            ),
            Self::Recent(path) => (
                Some(Icon::File),
                path.file_name().unwrap_or_default().display().to_string(),
                path.parent().unwrap_or(path).display().to_string(),
            ),
            Self::Separator => return ui.separator(),
        };
        let item = Item::new(icon, &text, &note, highlighted);
        item.show(ui, Role::MenuItem)
    }

    fn choose(self, shell: &ShellContext) {
        match self {
            Self::Action(action) => shell.send(action),
            Self::Recent(path) => shell.send(FileCommand::Leave(Destination::File(path.clone()))),
            Self::Separator => {}
        }
    }
}

fn lines<'a>(shell: &ShellContext<'a>, menu: &Menu) -> Vec<MenuLine<'a>> {
    let mut groups: Vec<Vec<MenuLine>> = Vec::new();
    for group in action_table::groups(menu) {
        let offered = group.iter().filter(|it| shell.offers(it.action));
        groups.push(offered.map(|it| MenuLine::Action(it.action)).collect());
        let recent = &shell.preferences.recent;
        if !recent.is_empty() && group.iter().any(|entry| entry.action == Action::Open) {
            groups.push(
                recent
                    .iter()
                    .take(MOST_RECENT)
                    .map(MenuLine::Recent)
                    .collect(),
            );
        }
    }
    groups.join(&MenuLine::Separator)
}

/// A menu's title, with its letter underlined while Alt is held.
fn title(ui: &mut Ui, menu: &Menu) -> Response {
    let name = format!("{} menu", menu.title);
    let button = widgets::text_button(ui, menu.title, &name, Pen::BODY);
    if HAS_ALT_KEYS
        && ui.input(|input| input.modifiers.matches_exact(Modifiers::ALT))
        && let Some(at) = menu.title.to_uppercase().find(menu.key.name())
    {
        let width = |text| Pen::BODY.whole(ui, text).size().x;
        let left = button.rect.center().x - width(menu.title) / 2.0;
        let span = left + width(&menu.title[..at])..=left + width(&menu.title[..=at]);
        ui.painter()
            .hline(span, button.rect.bottom() - 2.5, (1.0, palette(ui).text));
    }
    button
}

/// The menu that a key asks for, when the `open` one is open.
fn wanted_by_key(ui: &Ui, open: Option<usize>) -> Option<usize> {
    let has_letter = |menu: &Menu| HAS_ALT_KEYS && take_chord(ui, Modifiers::ALT, menu.key);
    let wanted = MENUS.iter().position(has_letter).or_else(|| match open {
        None => take_key(ui, Key::F10).then_some(0),
        Some(open) if take_key(ui, Key::ArrowRight) => Some((open + 1) % MENUS.len()),
        Some(open) => take_key(ui, Key::ArrowLeft).then(|| (open + MENUS.len() - 1) % MENUS.len()),
    })?;
    // Alt with a letter types the letter too.
    take_text(ui);
    ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
    Some(wanted)
}

/// Takes what has been typed in this frame, and gives the last of it in lower case.
fn take_text(ui: &Ui) -> Option<String> {
    ui.input_mut(|input| {
        let texts = input
            .events
            .extract_if(.., |it| matches!(it, Event::Text(_)));
        match texts.last()? {
            Event::Text(text) => Some(text.to_lowercase()),
            _ => None,
        }
    })
}
