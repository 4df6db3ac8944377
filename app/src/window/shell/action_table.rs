//! The table of actions, with a line for each tab.

use std::sync::LazyLock;

use egui::{Key, KeyboardShortcut, Modifiers};

use crate::window::context::{Action, Entry, MENUS, Menu, Needs, TabKind};
use crate::window::views;

/// The entries of a menu, group by group.
pub fn groups(menu: &Menu) -> impl Iterator<Item = &'static [Entry]> + Clone {
    static TAB_ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        let entry = |(number, tab): (u8, &TabKind)| Entry {
            action: Action::Show(tab.name),
            title: tab.title,
            shortcut: Key::from_name(&number.to_string())
                .map(|key| KeyboardShortcut::new(Modifiers::COMMAND, key)),
            needs: Needs::Ontology,
        };
        (1..).zip(views::TABS).map(entry).collect()
    });
    menu.groups.iter().map(|&group| {
        if group.is_empty() {
            &TAB_ENTRIES[..]
        } else {
            group
        }
    })
}

pub fn entries() -> impl Iterator<Item = Entry> + Clone {
    MENUS.iter().flat_map(groups).flatten().copied()
}

pub fn entry(action: Action) -> Entry {
    entries()
        .find(|it| it.action == action)
        .unwrap_or_else(|| action.entry())
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_two_actions_share_a_key() {
        let mut taken = std::collections::HashSet::new();
        for entry in super::entries() {
            assert!(entry.keys().all(|key| taken.insert(key)), "{}", entry.title);
        }
    }
}
