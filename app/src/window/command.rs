//! What a view can ask for. Views only read; everything that changes goes through a [`Command`],
//! which [`super::App`] carries out once the frame is drawn.

use std::cell::RefCell;
use std::path::PathBuf;

use otus_document::Edit;
use otus_document::model::{Component, Entity, EntityKind};

use super::action::Action;
use super::dialogs::Dialog;
use super::drafts::Draft;
use super::explain::Inquiry;
use super::files::FileCommand;
use super::preferences::Preferences;
use super::side::Side;

pub enum Command {
    Act(Action),
    File(FileCommand),
    /// Applies an edit, after asking if it reaches outside the active ontology, and `then` goes on.
    Edit {
        edit: Edit,
        then: Vec<Command>,
    },
    /// Applies an edit without asking.
    Apply(Edit),
    /// Undoes or redoes until this many steps are done.
    GoToStep(usize),
    /// Shows an entity, from anywhere.
    Select(Entity),
    /// Selects entities of one kind, the described one last.
    SelectInTree(Vec<Entity>),
    /// Shows the children of these in the tree.
    Expand(Vec<Entity>),
    ShowKind(EntityKind),
    /// Shows the place where an axiom is listed.
    ShowAxiom(Component),
    FocusDescription,
    /// Lets go of what has been typed and not accepted.
    GiveUpDrafts,
    /// Lets go of one text, which has become an edit.
    Settle(Draft),
    /// Starts the reasoner, and leaves the views as they are.
    Reason,
    /// Opens the explanation of an entailment.
    Explain(Component),
    /// Puts a question in the Explain tab.
    Ask(Inquiry),
    /// Marks an axiom as right, so that no repair touches it, or takes the mark away.
    TogglePin(Component),
    CloseSide,
    /// Puts another panel at the side, or none, whatever has been typed in the one there.
    ReplaceSide(Option<Side>),
    Dialog(Box<dyn Dialog>),
    /// Says something briefly, without stopping the user.
    Notify(String),
    Prefer(Box<Preferences>),
    ForgetRecent(PathBuf),
}

impl Command {
    pub fn dialog(dialog: impl Dialog + 'static) -> Self {
        Self::Dialog(Box::new(dialog))
    }
}

impl From<Action> for Command {
    fn from(action: Action) -> Self {
        Self::Act(action)
    }
}

impl From<FileCommand> for Command {
    fn from(command: FileCommand) -> Self {
        Self::File(command)
    }
}

impl From<Edit> for Command {
    fn from(edit: Edit) -> Self {
        Self::Edit {
            edit,
            then: Vec::new(),
        }
    }
}

/// The commands of one frame, in order.
#[derive(Default)]
pub struct Commands(RefCell<Vec<Command>>);

impl Commands {
    pub fn send(&self, command: impl Into<Command>) {
        self.0.borrow_mut().push(command.into());
    }

    pub fn send_all(&self, commands: Vec<Command>) {
        self.0.borrow_mut().extend(commands);
    }

    pub fn take(&self) -> Vec<Command> {
        self.0.take()
    }
}
