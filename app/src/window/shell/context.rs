//! What the menus, the start page and the dialogs are given, with or without an ontology.

use otus_workspace::LiveSession;

use super::action_table;
use crate::window::context::{Action, Command, Commands, Needs, Preferences, TabName, ViewContext};
use crate::window::views;

pub struct ShellContext<'a> {
    pub cx: Option<&'a ViewContext<'a>>,
    pub preferences: &'a Preferences,
    pub commands: &'a Commands,
    /// The tabs on show.
    pub tabs: Vec<TabName>,
    pub inferred_tree: bool,
    pub dark: bool,
}

impl ShellContext<'_> {
    pub fn send(&self, command: impl Into<Command>) {
        self.commands.send(command);
    }

    pub fn session(&self) -> Option<&LiveSession> {
        self.cx.map(|cx| cx.session)
    }

    pub fn allows(&self, action: Action) -> bool {
        let allows = |cx: &ViewContext| cx.allows(action) && self.offers(action);
        self.cx.map_or(action.needs() == Needs::Nothing, allows)
    }

    /// Whether `action` is listed at all, which that of a tab is only where the tab applies.
    pub fn offers(&self, action: Action) -> bool {
        let tab = (views::TABS.iter()).find(|it| Action::Show(it.name) == action);
        tab.zip(self.cx).is_none_or(|(tab, cx)| (tab.applies)(cx))
    }

    /// Whether `action` switches something that is on.
    pub fn is_on(&self, action: Action) -> bool {
        match action {
            Action::Show(tab) => self.tabs.contains(&tab),
            Action::ToggleInferred => self.inferred_tree,
            Action::ToggleTheme => self.dark,
            Action::ToggleAsIEdit => self.preferences.as_i_edit,
            _ => false,
        }
    }

    /// The action's title, which for Undo and Redo names the edit.
    pub fn title(&self, action: Action) -> String {
        let edit = self.cx.and_then(|cx| match action {
            Action::Undo => cx.project().history().next_back(),
            Action::Redo => cx.project().undone().next(),
            _ => None,
        });
        let title = action_table::entry(action).title;
        edit.map_or_else(|| title.to_owned(), |edit| format!("{title}: {edit}"))
    }
}
