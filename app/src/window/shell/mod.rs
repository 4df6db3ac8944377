//! The window's frame, menus and dialogs, and one frame of it: hear from the workers, take keys,
//! draw, act.

mod act;
mod action_table;
mod context;
mod dialogs;
mod dock;
mod files;
mod launch;
mod menus;
mod notice;
mod panels;
mod perform;
mod refactor;
mod search;
mod side;
mod start;
mod status;
#[cfg(test)]
mod tests;
mod toolbar;

use std::path::PathBuf;
use std::sync::Arc;

use egui::{CentralPanel, Context, Frame, Margin, Panel, ThemePreference, Ui, ViewportCommand};
use otus_document::Project;
use otus_workspace::explain::inconsistency;
use otus_workspace::{LiveSession, Task, Workers};

use crate::window::context::preferences::{PreferenceFile, Theme};
use crate::window::context::{
    Action, Command, Commands, Destination, FileCommand, Preferences, Selection, SideKind,
    TextDrafts, ViewContext, take_pressed,
};
use crate::window::widgets::{focus, palette, theme};
use context::ShellContext;
use dialogs::Dialogs;
use files::Files;
use menus::MenuBar;
use notice::Notice;
use panels::Panels;
use search::Search;

pub use launch::run;

/// What the window takes from its surroundings.
#[derive(Clone)]
pub struct Setup {
    /// Where preferences are kept; nowhere if `None`.
    pub preferences_folder: Option<PathBuf>,
    /// Where unsaved edits are journalled; nowhere if `None`.
    pub journal_folder: Option<PathBuf>,
    /// Whether to try the system's file dialogs before the window's own.
    pub system_dialogs: bool,
    /// What is started for another window; nothing if `None`.
    pub program: Option<PathBuf>,
}

impl Setup {
    fn for_this_user() -> Self {
        let folders = directories::ProjectDirs::from("", "", "otus");
        Self {
            preferences_folder: folders.as_ref().map(|it| it.config_dir().to_owned()),
            journal_folder: folders.as_ref().map(|it| {
                it.state_dir()
                    .unwrap_or(it.data_local_dir())
                    .join("journals")
            }),
            system_dialogs: true,
            program: std::env::current_exe().ok(),
        }
    }

    fn preferences(&self) -> (Option<PreferenceFile>, Preferences) {
        let (file, preferences) = self
            .preferences_folder
            .as_deref()
            .map(PreferenceFile::load)
            .unzip();
        (file, preferences.unwrap_or_default())
    }
}

/// The ontology in the window, and what the user is doing with it.
struct Open {
    session: LiveSession,
    selection: Selection,
    drafts: TextDrafts,
    panels: Panels,
}

impl Open {
    /// The views, and what they are to be given. The path is the tree's, so it is left for whoever
    /// is done with changing that.
    fn views<'a>(
        &'a mut self,
        preferences: &'a Preferences,
        commands: &'a Commands,
    ) -> (ViewContext<'a>, &'a mut Panels) {
        let cx = ViewContext {
            session: &self.session,
            selection: &self.selection,
            path: &[],
            drafts: &self.drafts,
            preferences,
            commands,
        };
        (cx, &mut self.panels)
    }
}

/// The whole window.
pub struct App {
    context: Context,
    workers: Workers,
    commands: Commands,
    preferences: Preferences,
    open: Option<Open>,
    files: Files,
    dialogs: Dialogs,
    search: Search,
    notice: Notice,
    /// Set once the user has agreed to quit.
    quitting: bool,
    menu_bar: MenuBar,
    preference_file: Option<Arc<PreferenceFile>>,
    stored: Preferences,
    storing: Option<Task<()>>,
    title: String,
    /// Whether the window has been held against the size of its screen.
    is_fitted: bool,
    was_maximized: bool,
}

impl App {
    /// A window that starts by opening `path`, or else on its start page.
    pub fn new(context: &Context, setup: Setup, path: Option<PathBuf>) -> Self {
        theme::install(context);
        // Zoom is a preference, with keys of its own in the registry.
        context.options_mut(|options| options.zoom_with_keyboard = false);
        let (preference_file, preferences) = setup.preferences();
        let woken = context.clone();
        let mut app = Self {
            context: context.clone(),
            workers: Workers::new(move || woken.request_repaint()),
            commands: Commands::default(),
            stored: preferences.clone(),
            was_maximized: preferences.layout.maximized,
            preferences,
            open: None,
            files: Files::new(&setup),
            dialogs: Dialogs::default(),
            search: Search::default(),
            notice: Notice::default(),
            quitting: false,
            menu_bar: MenuBar::default(),
            is_fitted: false,
            preference_file: preference_file.map(Arc::new),
            storing: None,
            title: String::new(),
        };
        app.apply_appearance();
        app.start(path);
        app
    }

    /// The open ontology.
    pub fn project(&self) -> Option<&Project> {
        self.session().map(|it| it.project())
    }

    fn session(&self) -> Option<&LiveSession> {
        self.open.as_ref().map(|open| &open.session)
    }

    /// Whether work is going on that will change what the window shows.
    pub fn is_busy(&self) -> bool {
        self.workers.are_busy() || self.search.is_scanning()
    }

    /// Whether the quality checks have seen the last edit. `None` while they are off.
    pub fn has_checked_quality(&self) -> Option<bool> {
        let quality = self.session()?.inspection().quality();
        quality.is_on().then(|| quality.has_checked())
    }

    fn apply_appearance(&self) {
        self.context.set_zoom_factor(self.preferences.zoom());
        self.context.set_theme(match self.preferences.theme {
            Theme::System => ThemePreference::System,
            Theme::Light => ThemePreference::Light,
            Theme::Dark => ThemePreference::Dark,
        });
        self.context
            .options_mut(|options| options.fallback_theme = egui::Theme::Light);
    }

    /// Runs one frame.
    pub fn show(&mut self, ui: &mut Ui) {
        if !theme::is_installed(ui.ctx()) {
            return ui.ctx().request_repaint();
        }
        focus::repeat(ui.ctx());
        self.hear_from_workers();
        self.take_input(ui);
        self.carry_out();
        self.draw(ui);
        if self.carry_out() {
            ui.ctx().request_repaint();
        }
        self.keep_up(ui.ctx());
        self.fit_screen(ui.ctx());
    }

    /// Maximises a window that would not fit its screen with a title bar, as at the first start on a
    /// small one. Only the window manager knows how much room there is.
    fn fit_screen(&mut self, context: &Context) {
        const TITLE_AND_TASK_BARS: f32 = 64.0;
        const FRAMES_HIDDEN: u64 = 4;
        // The window is hidden during its first frames, and X11 then ignores the request.
        if !self.is_fitted && context.cumulative_frame_nr() < FRAMES_HIDDEN {
            context.request_repaint();
        } else if !self.is_fitted
            && let Some(screen) = context.input(|input| input.viewport().monitor_size)
        {
            self.is_fitted = true;
            if self.was_maximized
                || context.viewport_rect().height() + TITLE_AND_TASK_BARS > screen.y
            {
                context.send_viewport_cmd(ViewportCommand::Maximized(true));
            }
        }
    }

    /// Says whether there were any commands.
    fn carry_out(&mut self) -> bool {
        let mut any = false;
        while let commands = self.commands.take()
            && !commands.is_empty()
        {
            commands
                .into_iter()
                .for_each(|command| self.execute(command));
            any = true;
        }
        any
    }

    fn hear_from_workers(&mut self) {
        self.hear_from_files();
        let Some(Open {
            session, panels, ..
        }) = &mut self.open
        else {
            return;
        };
        let was_inconsistent = session.reasoning().is_inconsistent();
        if session.poll() && session.reasoning().is_inconsistent() {
            let is_explained = panels
                .side
                .as_ref()
                .is_some_and(|it| it.kind == SideKind::Explanation(inconsistency()));
            // Someone who has closed the explanation is not shown it again with each edit.
            if !is_explained && (!was_inconsistent || !self.preferences.as_i_edit) {
                self.commands.send(Command::Explain(inconsistency()));
            }
        }
    }

    fn take_input(&mut self, ui: &Ui) {
        let context = ui.ctx();
        if context.input(|input| input.viewport().close_requested()) && !self.quitting {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.commands.send(Action::Quit);
        }
        if self.dialogs.is_open() || self.files.covers_window() {
            return;
        }
        if let Some(path) = context.input(|input| {
            input
                .raw
                .dropped_files
                .first()
                .map(|file| file.path().to_owned())
        }) {
            self.commands
                .send(FileCommand::Leave(Destination::File(path)));
        }
        let typing = context.text_edit_focused();
        let entries = action_table::entries().filter(|it| !(typing && it.action.yields_to_text()));
        for action in take_pressed(context, entries) {
            self.commands.send(action);
        }
    }

    fn draw(&mut self, ui: &mut Ui) {
        let colours = palette(ui);
        let mut layout = self.preferences.layout.clone();
        let (preferences, commands) = (&self.preferences, &self.commands);
        let (cx, mut panels) = self
            .open
            .as_mut()
            .map(|open| open.views(preferences, commands))
            .unzip();
        let shell = ShellContext {
            cx: cx.as_ref(),
            preferences,
            commands,
            tabs: panels.as_ref().map_or(Vec::new(), |it| it.dock.shown()),
            inferred_tree: panels
                .as_ref()
                .is_some_and(|panels| panels.tree.shows_inferred()),
            dark: ui.visuals().dark_mode,
        };
        let bar = Frame::new().fill(colours.bar);
        Panel::top("bars")
            .frame(bar.inner_margin(Margin {
                left: 8,
                right: 10,
                top: 3,
                bottom: 7,
            }))
            .show(ui, |ui| {
                let has_keys = !self.dialogs.is_open() && !self.files.covers_window();
                self.menu_bar.show(ui, &shell, has_keys);
                let dock = panels.as_ref().map(|it| &it.dock);
                toolbar::show(ui, &shell, &mut self.search, dock);
            });
        if let Some((cx, panels)) = cx.as_ref().zip(panels.as_mut()) {
            Panel::bottom("status")
                .frame(bar.inner_margin(Margin::symmetric(8, 3)))
                .show(ui, |ui| {
                    let logic = cx
                        .inspection()
                        .statements()
                        .map(|report| report.logic.as_str());
                    status::show(ui, cx, logic, self.files.is_saving());
                });
            self.files.show_warning(ui, cx);
            panels.show(ui, cx, &mut layout);
        } else {
            CentralPanel::no_frame()
                .frame(Frame::new().fill(colours.page))
                .show(ui, |ui| start::show(ui, &shell));
        }
        self.files.show_progress(ui, commands, &mut self.dialogs);
        self.dialogs.show(ui, &shell);
        self.notice.show(ui);
        if self.open.is_some() && !self.dialogs.is_open() && is_unattended(ui.ctx()) {
            focus::give_tree(ui.ctx());
        }
        ui.input(|input| {
            layout.maximized = input.viewport().maximized.unwrap_or(false);
            if !layout.maximized {
                layout.size = (input.viewport_rect().size() * preferences.zoom()).into();
            }
        });
        self.preferences.layout = layout;
    }

    /// Starts the background work that the frame has made due.
    fn keep_up(&mut self, context: &Context) {
        let mut title = "Otus".to_owned();
        if let Some(Open { session, .. }) = &mut self.open {
            for wait in [session.inspect(), session.track()].into_iter().flatten() {
                context.request_repaint_after(wait);
            }
            let unsaved = if session.project().is_modified() {
                " •"
            } else {
                ""
            };
            title = format!("{}{unsaved} – Otus", session.project().root().title());
        }
        if title != self.title {
            context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
        Task::finish(&mut self.storing);
        // The window's size changes with every step of a drag that egui does not see, so it waits for
        // another change or the end.
        self.stored.layout.size = self.preferences.layout.size;
        if self.stored != self.preferences
            && !context.input(|input| input.pointer.any_down())
            && self.storing.is_none()
            && let Some(file) = self.preference_file.clone()
        {
            self.stored = self.preferences.clone();
            let preferences = self.preferences.clone();
            // Preferences that cannot be kept still hold until the window closes.
            self.storing = Some(self.workers.spawn(move || drop(file.store(&preferences))));
        }
    }
}

/// Whether an arrow key was pressed while nothing has the keyboard.
fn is_unattended(context: &Context) -> bool {
    let pressed = context.input(|input| {
        input.key_pressed(egui::Key::ArrowDown) || input.key_pressed(egui::Key::ArrowUp)
    });
    pressed && !context.any_popup_open() && context.memory(|memory| memory.focused().is_none())
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        if let Some(file) = &self.preference_file {
            drop(file.store(&self.preferences));
        }
        // Freeing a large ontology piece by piece would keep the closed window waiting.
        self.workers
            .discard(self.open.take().map(|open| open.session));
    }
}
