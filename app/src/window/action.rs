//! The registry of what can be done from anywhere. The menus, the keys, the palette and the list
//! of keys are all made from this one table.

use egui::{Event, Key, KeyboardShortcut, Modifiers, PointerButton};

use super::tabs::Tab;

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Action {
    New,
    Open,
    Save,
    SaveAs,
    Reload,
    ExportInferred,
    Close,
    Quit,
    Undo,
    Redo,
    History,
    AddChild,
    AddSibling,
    AddMany,
    AddAxiom,
    Rename,
    Delete,
    CopyIri,
    Preferences,
    Search,
    Palette,
    Back,
    Forward,
    Show(Tab),
    FocusTree,
    ToggleInferred,
    ExpandAll,
    CollapseAll,
    ToggleTheme,
    ZoomIn,
    ZoomOut,
    ZoomReset,
    Classify,
    Cancel,
    ToggleAsIEdit,
    Explain,
    ShowEffects,
    ChangeIri,
    RenameNamespace,
    Merge,
    Duplicate,
    Deprecate,
    MakeDefined,
    MakePrimitive,
    MakeSiblingsDisjoint,
    MakeDifferent,
    AddCovering,
    AddClosure,
    MoveAxioms,
    Keys,
    About,
}

/// What must be so for an action to be offered.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Needs {
    Nothing,
    Ontology,
    /// An entity of the ontology's own is selected.
    Entity,
    Class,
}

pub struct Entry {
    pub action: Action,
    pub title: &'static str,
    pub shortcut: Option<KeyboardShortcut>,
    pub needs: Needs,
}

/// A menu's entries, in groups.
pub struct Menu {
    pub title: &'static str,
    /// The letter of its title that opens it with Alt.
    pub key: Key,
    pub groups: &'static [&'static [Entry]],
}

const CTRL: Modifiers = Modifiers::COMMAND;
const SHIFT: Modifiers = CTRL.plus(Modifiers::SHIFT);
const ALT: Modifiers = CTRL.plus(Modifiers::ALT);
const NONE: Modifiers = Modifiers::NONE;

const fn entry(
    action: Action,
    title: &'static str,
    modifiers: Modifiers,
    key: Key,
    needs: Needs,
) -> Entry {
    Entry {
        action,
        title,
        shortcut: Some(KeyboardShortcut::new(modifiers, key)),
        needs,
    }
}

#[rustfmt::skip]
pub const MENUS: &[Menu] = {
    use Action::*;
    use Needs::*;
    &[
        Menu { title: "File", key: Key::F, groups: &[
            &[
                entry(New, "New ontology", CTRL, Key::N, Nothing),
                entry(Open, "Open…", CTRL, Key::O, Nothing),
                entry(Reload, "Reload from disk", SHIFT, Key::O, Ontology),
            ],
            &[
                entry(Save, "Save", CTRL, Key::S, Ontology),
                entry(SaveAs, "Save as…", SHIFT, Key::S, Ontology),
                entry(ExportInferred, "Export inferred axioms…", ALT, Key::S, Ontology),
            ],
            &[
                entry(Close, "Close ontology", CTRL, Key::W, Ontology),
                entry(Quit, "Quit", CTRL, Key::Q, Nothing),
            ],
        ] },
        Menu { title: "Edit", key: Key::E, groups: &[
            &[
                entry(Undo, "Undo", CTRL, Key::Z, Ontology),
                entry(Redo, "Redo", SHIFT, Key::Z, Ontology),
                entry(History, "History and unsaved changes", SHIFT, Key::H, Ontology),
            ],
            &[
                entry(AddChild, "Add child", CTRL, Key::E, Ontology),
                entry(AddSibling, "Add sibling", SHIFT, Key::E, Ontology),
                entry(AddMany, "Add many from indented text…", ALT, Key::E, Ontology),
                entry(AddAxiom, "Add any axiom…", SHIFT, Key::A, Ontology),
            ],
            &[
                entry(Rename, "Rename", CTRL, Key::U, Entity),
                entry(Delete, "Delete", CTRL, Key::Delete, Entity),
                entry(CopyIri, "Copy IRI", ALT, Key::I, Entity),
            ],
            &[entry(Preferences, "Preferences…", CTRL, Key::Comma, Nothing)],
        ] },
        Menu { title: "View", key: Key::V, groups: &[
            &[
                entry(Search, "Search", CTRL, Key::F, Ontology),
                entry(Palette, "Command palette", SHIFT, Key::P, Nothing),
                entry(Back, "Go back", Modifiers::ALT, Key::ArrowLeft, Ontology),
                entry(Forward, "Go forward", Modifiers::ALT, Key::ArrowRight, Ontology),
            ],
            &[
                entry(Show(Tab::Ontology), "Ontology tab", CTRL, Key::Num1, Ontology),
                entry(Show(Tab::Entities), "Entities tab", CTRL, Key::Num2, Ontology),
                entry(Show(Tab::Query), "Query tab", CTRL, Key::Num3, Ontology),
                entry(Show(Tab::Rules), "Rules tab", CTRL, Key::Num4, Ontology),
                entry(Show(Tab::Graph), "Graph tab", CTRL, Key::Num5, Ontology),
                entry(Show(Tab::Problems), "Problems tab", CTRL, Key::Num6, Ontology),
                entry(Show(Tab::Explain), "Explain tab: why not, and the tableau", CTRL, Key::Num7, Ontology),
            ],
            &[
                entry(FocusTree, "Go to the tree", CTRL, Key::T, Ontology),
                entry(ToggleInferred, "Inferred tree", CTRL, Key::I, Ontology),
                entry(ExpandAll, "Expand all", CTRL, Key::CloseBracket, Ontology),
                entry(CollapseAll, "Collapse all", CTRL, Key::OpenBracket, Ontology),
            ],
            &[
                entry(ToggleTheme, "Dark theme", SHIFT, Key::T, Nothing),
                entry(ZoomIn, "Zoom in", CTRL, Key::Equals, Nothing),
                entry(ZoomOut, "Zoom out", CTRL, Key::Minus, Nothing),
                entry(ZoomReset, "Actual size", CTRL, Key::Num0, Nothing),
            ],
        ] },
        Menu { title: "Reasoner", key: Key::R, groups: &[
            &[
                entry(Classify, "Classify", CTRL, Key::R, Ontology),
                entry(Cancel, "Cancel reasoning", CTRL, Key::Period, Ontology),
                entry(ToggleAsIEdit, "Reason as I edit", SHIFT, Key::R, Nothing),
            ],
            &[
                entry(Explain, "Explain the contradiction", SHIFT, Key::Y, Ontology),
                entry(ShowEffects, "What the last edit caused", CTRL, Key::L, Ontology),
            ],
        ] },
        Menu { title: "Refactor", key: Key::A, groups: &[
            &[
                entry(ChangeIri, "Change IRI…", SHIFT, Key::U, Entity),
                entry(RenameNamespace, "Rename a namespace…", ALT, Key::U, Ontology),
                entry(Merge, "Merge into…", CTRL, Key::M, Entity),
                entry(Duplicate, "Duplicate…", SHIFT, Key::D, Entity),
                entry(Deprecate, "Deprecate…", ALT, Key::D, Entity),
            ],
            &[
                entry(MakeDefined, "Make defined", CTRL, Key::D, Class),
                entry(MakePrimitive, "Make primitive", CTRL, Key::P, Class),
                entry(MakeSiblingsDisjoint, "Make siblings disjoint", CTRL, Key::J, Class),
                entry(MakeDifferent, "Make individuals different", SHIFT, Key::J, Ontology),
                entry(AddCovering, "Add covering axiom", CTRL, Key::G, Class),
                entry(AddClosure, "Add closure axiom", SHIFT, Key::G, Class),
            ],
            &[entry(MoveAxioms, "Move axioms to another ontology…", SHIFT, Key::M, Entity)],
        ] },
        Menu { title: "Help", key: Key::H, groups: &[&[
            entry(Keys, "Keys", NONE, Key::F1, Nothing),
            Entry { action: About, title: "About Otus", shortcut: None, needs: Nothing },
        ]] },
    ]
};

/// Keys that other programs have taught people, beside those in the menus.
const OTHER_KEYS: [(Action, Modifiers, Key); 4] = [
    (Action::Redo, CTRL, Key::Y),
    (Action::Rename, NONE, Key::F2),
    (Action::ZoomIn, CTRL, Key::Plus),
    (Action::ZoomIn, SHIFT, Key::Plus),
];

pub fn entries() -> impl Iterator<Item = &'static Entry> {
    MENUS.iter().flat_map(|menu| menu.groups).copied().flatten()
}

impl Action {
    /// Takes the presses of this frame that ask for a `wanted` action. No view will see those.
    pub fn take_pressed(context: &egui::Context, wanted: impl Fn(Self) -> bool) -> Vec<Self> {
        let mut actions = Vec::new();
        context.input_mut(|input| {
            input.events.retain(|event| {
                let action = Self::of_event(event).filter(|&it| wanted(it));
                actions.extend(action);
                action.is_none()
            });
        });
        actions
    }

    fn of_event(event: &Event) -> Option<Self> {
        match *event {
            Event::Key {
                key,
                modifiers,
                pressed: true,
                ..
            } => Self::of_key(modifiers, key),
            Event::PointerButton {
                button,
                pressed: true,
                ..
            } => match button {
                PointerButton::Extra1 => Some(Self::Back),
                PointerButton::Extra2 => Some(Self::Forward),
                _ => None,
            },
            _ => None,
        }
    }

    fn of_key(modifiers: Modifiers, key: Key) -> Option<Self> {
        let listed = entries().filter_map(|it| {
            it.shortcut
                .map(|keys| (it.action, keys.modifiers, keys.logical_key))
        });
        let mut all = listed.chain(OTHER_KEYS);
        all.find(|found| found.2 == key && modifiers.matches_exact(found.1))
            .map(|found| found.0)
    }

    pub fn entry(self) -> &'static Entry {
        entries()
            .find(|entry| entry.action == self)
            .expect("every action is in a menu")
    }

    /// The action's key as this system writes it.
    pub fn key_text(self, context: &egui::Context) -> String {
        let Some(shortcut) = self.entry().shortcut else {
            return String::new();
        };
        let modifiers = context.format_modifiers(shortcut.modifiers);
        let key = match shortcut.logical_key {
            Key::ArrowLeft => "←",
            Key::ArrowRight => "→",
            key => key.symbol_or_name(),
        };
        if modifiers.is_empty() {
            key.to_owned()
        } else {
            format!("{modifiers}+{key}")
        }
    }

    /// Whether a text field has its own use for this action's key.
    pub fn yields_to_text(self) -> bool {
        matches!(self, Self::Undo | Self::Redo | Self::Delete)
            || cfg!(target_os = "macos") && matches!(self, Self::Back | Self::Forward)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_actions_share_a_key() {
        for entry in entries() {
            if let Some(shortcut) = entry.shortcut {
                assert_eq!(
                    Action::of_key(shortcut.modifiers, shortcut.logical_key),
                    Some(entry.action)
                );
            }
        }
    }
}
