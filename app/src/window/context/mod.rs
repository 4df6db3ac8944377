//! What the views and the shell both need: the state that a view reads, the commands that it sends,
//! and the trait that it stands behind. Nothing here draws.

mod action;
mod command;
pub mod drafts;
mod file_command;
pub mod preferences;
mod question;
mod selection;
mod view;

pub use action::{Action, Entry, MENUS, Menu, Needs, take_pressed};
pub use command::{Command, Commands, FormKind};
pub use drafts::{TextDraft, TextDrafts};
pub use file_command::{Destination, Example, FileCommand, Purpose, SaveJob};
pub use preferences::Preferences;
pub use question::Question;
pub use selection::{KINDS, Selection};
pub use view::{SideKind, TabKind, TabName, View, ViewRequest};

use otus_document::model::EntityKind;
use otus_workspace::words::sentence;
use otus_workspace::{LiveSession, NodeId};

/// What a view is given. It dereferences to the session.
#[derive(Clone, Copy)]
pub struct ViewContext<'a> {
    pub session: &'a LiveSession,
    pub selection: &'a Selection,
    /// The way from the root of the tree to the selected row.
    pub path: &'a [NodeId],
    pub drafts: &'a TextDrafts,
    pub preferences: &'a Preferences,
    pub commands: &'a Commands,
}

impl std::ops::Deref for ViewContext<'_> {
    type Target = LiveSession;

    fn deref(&self) -> &LiveSession {
        self.session
    }
}

impl ViewContext<'_> {
    pub fn send(&self, command: impl Into<Command>) {
        self.commands.send(command);
    }

    /// Sends the command, or else tells the user why there is none.
    pub fn send_or_notify(&self, command: Result<impl Into<Command>, String>) {
        self.send(command.map_or_else(|cause| Command::Notify(sentence(&cause)), Into::into));
    }

    /// Starts the reasoner, unless its results are about the ontology as it is, or are about to be.
    pub fn bring_up_to_date(&self) {
        let reasoning = self.reasoning();
        if reasoning.running().is_none() && !(reasoning.is_current() && reasoning.is_ready()) {
            self.send(Command::Reason);
        }
    }

    /// Whether `action` would do something now.
    pub fn allows(&self, action: Action) -> bool {
        let (project, reasoning, main) = (self.project(), self.reasoning(), self.selection.main());
        let own = main.filter(|entity| !entity.is_built_in());
        match action.needs() {
            Needs::Nothing | Needs::Ontology => true,
            Needs::File => project.root().path().is_some(),
            Needs::Selection => main.is_some(),
            Needs::Entity => own.is_some(),
            Needs::Class => own.is_some_and(|entity| entity.kind == EntityKind::Class),
            Needs::EntityAndImports => own.is_some() && self.has_imports(),
            Needs::Individuals => self.outline().count_of(EntityKind::Individual) > 1,
            Needs::DoneStep => project.history().len() > 0,
            Needs::UndoneStep => project.undone().len() > 0,
            Needs::WayBack => self.selection.can_go(false),
            Needs::WayForward => self.selection.can_go(true),
            Needs::Run => reasoning.running().is_some(),
            Needs::Contradiction => {
                reasoning.is_inconsistent() || own.is_some_and(|it| self.is_unsatisfiable(it))
            }
            Needs::Effects => reasoning.results().is_some_and(|it| it.effects.is_some()),
        }
    }
}
