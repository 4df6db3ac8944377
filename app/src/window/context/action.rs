//! What can be done from anywhere. The menus, the keys, the palette and the list of keys are all
//! made from this one table, to which the shell adds a line for each tab.

use egui::{Event, Key, KeyboardShortcut, Modifiers, PointerButton};

use super::TabName;

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Action {
    New,
    NewWindow,
    Open,
    OpenUrl,
    Borrow,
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
    HouseRules,
    Preferences,
    Search,
    Palette,
    Back,
    Forward,
    Show(TabName),
    FocusTree,
    ToggleInferred,
    TreeByRelation,
    ExpandAll,
    CollapseAll,
    ToggleTheme,
    ZoomIn,
    ZoomOut,
    ZoomReset,
    ResetLayout,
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
    File,
    Selection,
    /// An entity of the ontology's own is selected.
    Entity,
    Class,
    EntityAndImports,
    Individuals,
    DoneStep,
    UndoneStep,
    WayBack,
    WayForward,
    /// The reasoner is running.
    Run,
    Contradiction,
    Effects,
}

#[derive(Clone, Copy)]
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

/// The group in whose place the tabs are listed.
const TABS: &[Entry] = &[];

#[rustfmt::skip]
pub const MENUS: &[Menu] = {
    use Action::*;
    use Needs::*;
    &[
        Menu { title: "File", key: Key::F, groups: &[
            &[
                entry(New, "New ontology", CTRL, Key::N, Nothing),
                entry(NewWindow, "New window", SHIFT, Key::N, Nothing),
                entry(Open, "Open…", CTRL, Key::O, Nothing),
                Entry { action: OpenUrl, title: "Open from URL…", shortcut: None, needs: Nothing },
                entry(Reload, "Reload from disk", SHIFT, Key::O, File),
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
                entry(Undo, "Undo", CTRL, Key::Z, DoneStep),
                entry(Redo, "Redo", SHIFT, Key::Z, UndoneStep),
                entry(History, "History and unsaved changes", SHIFT, Key::H, Ontology),
            ],
            &[
                entry(AddChild, "Add child", CTRL, Key::E, Ontology),
                entry(AddSibling, "Add sibling", SHIFT, Key::E, Ontology),
                entry(AddMany, "Add many from indented text…", ALT, Key::E, Ontology),
                entry(AddAxiom, "Add any axiom…", SHIFT, Key::A, Ontology),
                entry(Borrow, "Borrow terms…", ALT, Key::B, Ontology),
            ],
            &[
                entry(Rename, "Rename", CTRL, Key::U, Entity),
                entry(Delete, "Delete", CTRL, Key::Delete, Entity),
                entry(CopyIri, "Copy IRI", ALT, Key::I, Selection),
            ],
            &[
                Entry { action: HouseRules, title: "House rules…", shortcut: None, needs: Ontology },
                entry(Preferences, "Preferences…", CTRL, Key::Comma, Nothing),
            ],
        ] },
        Menu { title: "View", key: Key::V, groups: &[
            &[
                entry(Search, "Search", CTRL, Key::F, Ontology),
                entry(Palette, "Command palette", SHIFT, Key::P, Nothing),
                entry(Back, "Go back", Modifiers::ALT, Key::ArrowLeft, WayBack),
                entry(Forward, "Go forward", Modifiers::ALT, Key::ArrowRight, WayForward),
            ],
            TABS,
            &[
                entry(FocusTree, "Go to the tree", CTRL, Key::T, Ontology),
                entry(ToggleInferred, "Inferred tree", CTRL, Key::I, Ontology),
                entry(TreeByRelation, "Tree by a relation…", SHIFT, Key::B, Ontology),
                entry(ExpandAll, "Expand all", CTRL, Key::CloseBracket, Ontology),
                entry(CollapseAll, "Collapse all", CTRL, Key::OpenBracket, Ontology),
            ],
            &[
                entry(ToggleTheme, "Dark theme", SHIFT, Key::T, Nothing),
                entry(ZoomIn, "Zoom in", CTRL, Key::Equals, Nothing),
                entry(ZoomOut, "Zoom out", CTRL, Key::Minus, Nothing),
                entry(ZoomReset, "Actual size", CTRL, Key::Num0, Nothing),
                Entry { action: ResetLayout, title: "Reset the layout", shortcut: None, needs: Ontology },
            ],
        ] },
        Menu { title: "Reasoner", key: Key::R, groups: &[
            &[
                entry(Classify, "Classify", CTRL, Key::R, Ontology),
                entry(Cancel, "Cancel reasoning", CTRL, Key::Period, Run),
                entry(ToggleAsIEdit, "Reason as I edit", SHIFT, Key::R, Nothing),
            ],
            &[
                entry(Explain, "Explain the contradiction", SHIFT, Key::Y, Contradiction),
                entry(ShowEffects, "What the last edit caused", CTRL, Key::L, Effects),
            ],
        ] },
        Menu { title: "Refactor", key: Key::A, groups: &[
            &[
                entry(ChangeIri, "Change IRI…", SHIFT, Key::U, Entity),
                entry(RenameNamespace, "Rename a namespace…", ALT, Key::U, Ontology),
                entry(Merge, "Merge into…", CTRL, Key::M, Entity),
                entry(Duplicate, "Duplicate…", SHIFT, Key::D, Entity),
                entry(Deprecate, "Deprecate or obsolete…", ALT, Key::D, Entity),
            ],
            &[
                entry(MakeDefined, "Make defined", CTRL, Key::D, Class),
                entry(MakePrimitive, "Make primitive", CTRL, Key::P, Class),
                entry(MakeSiblingsDisjoint, "Make siblings disjoint", CTRL, Key::J, Class),
                entry(MakeDifferent, "Make individuals different", SHIFT, Key::J, Individuals),
                entry(AddCovering, "Add covering axiom", CTRL, Key::G, Class),
                entry(AddClosure, "Add closure axiom", SHIFT, Key::G, Class),
            ],
            &[entry(MoveAxioms, "Move axioms to another ontology…", SHIFT, Key::M, EntityAndImports)],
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

/// Takes the presses of this frame that ask for one of `entries`. No view will see those.
pub fn take_pressed(
    context: &egui::Context,
    entries: impl Iterator<Item = Entry> + Clone,
) -> Vec<Action> {
    let mut actions = Vec::new();
    context.input_mut(|input| {
        input.events.retain(|event| {
            let action = entries
                .clone()
                .find(|it| it.is_asked_by(event))
                .map(|it| it.action);
            actions.extend(action);
            action.is_none()
        });
    });
    actions
}

impl Entry {
    fn is_asked_by(&self, event: &Event) -> bool {
        match *event {
            Event::Key {
                key,
                modifiers,
                pressed: true,
                ..
            } => self
                .keys()
                .any(|it| it.1 == key && modifiers.matches_exact(it.0)),
            Event::PointerButton {
                button,
                pressed: true,
                ..
            } => matches!(
                (button, self.action),
                (PointerButton::Extra1, Action::Back) | (PointerButton::Extra2, Action::Forward)
            ),
            _ => false,
        }
    }

    pub fn keys(&self) -> impl Iterator<Item = (Modifiers, Key)> {
        let others = OTHER_KEYS.into_iter().filter(|it| it.0 == self.action);
        let listed = self.shortcut.map(|it| (it.modifiers, it.logical_key));
        listed.into_iter().chain(others.map(|it| (it.1, it.2)))
    }

    /// Its key as this system writes it.
    pub fn key_text(&self, context: &egui::Context) -> String {
        let Some(shortcut) = self.shortcut else {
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
}

impl Action {
    /// Of any action but [`Self::Show`].
    pub fn entry(self) -> Entry {
        let mut entries = MENUS.iter().flat_map(|menu| menu.groups).copied().flatten();
        *entries
            .find(|entry| entry.action == self)
            .expect("every action is in a menu")
    }

    pub fn needs(self) -> Needs {
        if let Self::Show(_) = self {
            Needs::Ontology
        } else {
            self.entry().needs
        }
    }

    /// Whether a text field has its own use for this action's key.
    pub fn yields_to_text(self) -> bool {
        matches!(self, Self::Undo | Self::Redo | Self::Delete)
            || cfg!(target_os = "macos") && matches!(self, Self::Back | Self::Forward)
    }
}
