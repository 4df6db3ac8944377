//! The window's own way of asking for a file, for where the system has none.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use egui::{EventFilter, Key, Role, TextEdit, Ui};
use otus_document::source::Syntax;
use otus_workspace::Memo;
use otus_workspace::files::outputs::extensions;

use super::picker::Pick;
use crate::window::shell::context::ShellContext;
use crate::window::shell::dialogs::{self, Dialog, Flow};
use crate::window::widgets::{self, Icon, Item, focus, theme};

const LISTED_ROWS: f32 = 8.0;

/// A box for a path, over a list of what the folder holds.
pub struct PathBox {
    title: String,
    pick: Option<Pick>,
    /// Where it opened, and so where a relative path starts.
    start: PathBuf,
    text: String,
    error: Option<String>,
    /// The names in a folder; those of folders end in a separator.
    listing: Memo<String, Vec<String>>,
    highlighted: Option<usize>,
}

impl PathBox {
    pub fn new(pick: Pick, folder: &Path) -> Self {
        let text = folder
            .join(pick.save_as.as_deref().unwrap_or_default())
            .display()
            .to_string();
        Self {
            title: pick.title.clone(),
            pick: Some(pick),
            start: folder.to_owned(),
            text,
            error: None,
            listing: Memo::default(),
            highlighted: None,
        }
    }

    fn is_saving(&self) -> bool {
        self.pick
            .as_ref()
            .is_some_and(|pick| pick.save_as.is_some())
    }

    /// The text up to its last separator, and the rest.
    fn parts(&self) -> (&str, &str) {
        self.text.split_at(
            self.text
                .rfind(std::path::is_separator)
                .map_or(0, |at| at + 1),
        )
    }

    /// The folder's entries that the typed name could become. While saving, a name that is new
    /// leaves the folders to choose from.
    fn candidates(&mut self) -> Vec<String> {
        let (folder, name) = self.parts();
        let (folder, name, saving) = (folder.to_owned(), name.to_lowercase(), self.is_saving());
        let names = self
            .listing
            .get(folder.clone(), || list(&expand(&self.start, &folder)));
        let shown = || {
            names
                .iter()
                .filter(|it| !it.starts_with('.') || name.starts_with('.') || it.starts_with(".."))
        };
        let matching: Vec<_> = shown()
            .filter(|it| it.to_lowercase().starts_with(&name))
            .cloned()
            .collect();
        if matching.is_empty() && saving {
            shown().cloned().collect()
        } else {
            matching
        }
    }

    fn take(&mut self, ui: &Ui, entry: &str) {
        let (folder, name) = self.parts();
        let is_folder = entry.ends_with(MAIN_SEPARATOR);
        let kept = if is_folder && self.is_saving() && name.contains('.') {
            name
        } else {
            ""
        };
        let folder = expand(&self.start, folder);
        let path = match folder.parent() {
            Some(parent) if entry.trim_end_matches(MAIN_SEPARATOR) == ".." => parent.join(""),
            _ => folder.join(entry),
        };
        self.text = format!("{}{kept}", path.display());
        (self.highlighted, self.error) = (None, None);
        let end = self.text.chars().count();
        focus::give_field(ui.ctx(), widgets::field_id("Path"), end..end);
    }

    fn submit(&mut self, ui: &Ui, shell: &ShellContext) -> Flow {
        let path = expand(&self.start, self.text.trim());
        let saving = self.is_saving();
        if path.is_dir() {
            self.text = path.join("").display().to_string();
            self.take(ui, "");
            return Flow::Stay;
        }
        let folder = path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty());
        self.error = match folder {
            Some(folder) if !folder.is_dir() => {
                Some(format!("There is no folder {}.", folder.display()))
            }
            _ if !saving && !path.exists() => Some("There is no such file.".to_owned()),
            _ => None,
        };
        let Some(pick) = self.pick.take_if(|_| self.error.is_none()) else {
            return Flow::Stay;
        };
        shell.send(pick.answer(path, false));
        Flow::Close
    }

    /// Lists the `candidates`. Says whether a file to open was clicked.
    fn entries(&mut self, ui: &mut Ui, candidates: &[String], moved: bool) -> bool {
        let row = theme::ROW + 2.0;
        let mut area = egui::ScrollArea::vertical()
            .max_height(LISTED_ROWS * row)
            .min_scrolled_height(LISTED_ROWS * row)
            .auto_shrink(false);
        if let Some(index) = self.highlighted.filter(|_| moved) {
            area = area.vertical_scroll_offset((index as f32 - LISTED_ROWS / 2.0).max(0.0) * row);
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut opened = false;
        area.show_rows(ui, row, candidates.len(), |ui, range| {
            for index in range {
                let name = &candidates[index];
                let is_file = !name.ends_with(MAIN_SEPARATOR);
                let icon = Some(if is_file { Icon::File } else { Icon::Collapsed });
                let item = Item::new(icon, name, "", self.highlighted == Some(index));
                if item.show(ui, Role::ListBoxOption).clicked() {
                    self.take(ui, name);
                    opened = is_file && !self.is_saving();
                }
            }
        });
        opened
    }
}

impl Dialog for PathBox {
    fn title(&self) -> &str {
        &self.title
    }

    fn show(&mut self, ui: &mut Ui, shell: &ShellContext, first: bool) -> Flow {
        let id = widgets::field_id("Path");
        if first {
            let start = self.parts().0.chars().count();
            focus::give_field(ui.ctx(), id, start..self.text.chars().count());
        }
        let candidates = self.candidates();
        let typing = ui.memory(|memory| memory.has_focus(id));
        let moved = typing && widgets::move_highlight(ui, &mut self.highlighted, candidates.len());
        let mut submitted = typing && widgets::take_key(ui, Key::Enter);
        let completes = typing && !self.parts().1.is_empty() && widgets::take_key(ui, Key::Tab);
        if let Some(entry) = self
            .highlighted
            .filter(|_| submitted || completes)
            .or(completes.then_some(0))
            .and_then(|at| candidates.get(at))
        {
            self.take(ui, entry);
            submitted &= !entry.ends_with(MAIN_SEPARATOR);
        }
        let keys = EventFilter {
            tab: !self.parts().1.is_empty(),
            horizontal_arrows: true,
            vertical_arrows: true,
            escape: false,
        };
        let edit = widgets::styled(
            ui,
            TextEdit::singleline(&mut self.text),
            id,
            "The path of a file",
        )
        .event_filter(keys);
        if ui.add(edit).accessible_name("Path").changed() {
            (self.highlighted, self.error) = (None, None);
        }
        submitted |= ui.scope(|ui| self.entries(ui, &candidates, moved)).inner;
        if let Some(error) = &self.error {
            widgets::error(ui, error);
        } else if self.is_saving() && self.pick.as_ref().is_some_and(|pick| pick.ontology) {
            let chosen = Syntax::from_path(self.text.trim())
                .map(|syntax| format!("{syntax}. "))
                .unwrap_or_default();
            widgets::hint(
                ui,
                format!(
                    "{chosen}The extension chooses the syntax: {}",
                    extensions().join("  ")
                ),
            );
        }
        let cancelled = dialogs::buttons(ui, |ui| {
            submitted |=
                widgets::primary_button(ui, if self.is_saving() { "Save" } else { "Open" })
                    .clicked();
            widgets::button(ui, "Cancel").clicked()
        });
        match (cancelled, submitted) {
            (true, _) => Flow::Close,
            (_, true) => self.submit(ui, shell),
            _ => Flow::Stay,
        }
    }
}

/// The path that `text` means in the folder `start`, with `~` for the home folder.
fn expand(start: &Path, text: &str) -> PathBuf {
    match (Path::new(text).strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => std::path::absolute(start.join(".").join(text)).unwrap_or_else(|_| text.into()),
    }
}

/// The names in `folder`, folders first.
fn list(folder: &Path) -> Vec<String> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut names: Vec<_> = entries
        .map(|entry| {
            (
                !entry.path().is_dir(),
                entry.file_name().to_string_lossy().into_owned(),
            )
        })
        .collect();
    names.extend(folder.parent().map(|_| (false, "..".to_owned())));
    names.sort_by_cached_key(|(is_file, name)| (*is_file, name.to_lowercase()));
    names
        .into_iter()
        .map(|(is_file, name)| {
            if is_file {
                name
            } else {
                format!("{name}{MAIN_SEPARATOR}")
            }
        })
        .collect()
}
