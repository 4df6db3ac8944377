//! What a view can ask for. Views only read; everything that changes goes through a [`Command`],
//! which is plain data that the shell carries out once the frame is drawn.

use std::cell::RefCell;
use std::path::PathBuf;
use std::sync::Arc;

use otus_document::model::{Axiom, ClassExpression, Component, Entity, EntityKind};
use otus_document::{Edit, OntologyId};
use otus_workspace::{Session, edits};

use super::{Action, FileCommand, Preferences, Question, SideKind, TextDraft, ViewRequest};

pub enum Command {
    Act(Action),
    File(FileCommand),
    /// Several, in order.
    Each(Vec<Command>),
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

    /// Lets go of what has been typed and not accepted.
    GiveUpDrafts,
    /// Lets go of one text, which has become an edit.
    Settle(TextDraft),
    /// Starts the reasoner, and leaves the views as they are.
    Reason,
    /// Opens the explanation of an entailment.
    Explain(Component),
    Request(ViewRequest),
    /// Marks an axiom as right, so that no repair touches it, or takes the mark away.
    TogglePin(Component),
    /// Switches the quality checks of OBO projects on or off.
    CheckQuality(bool),
    CloseSide,
    /// Puts another panel at the side, or none, whatever has been typed in the one there.
    ReplaceSide(Option<SideKind>),
    Ask(Question),
    /// Opens a form.
    Fill(FormKind),
    /// Asks which ontology these axioms are to go to.
    MoveAxioms(Vec<(OntologyId, Arc<Axiom>)>),
    /// Says something briefly, without stopping the user.
    Notify(String),
    /// Opens a web address in the system's browser.
    Browse(String),
    Prefer(Box<Preferences>),
    ForgetRecent(PathBuf),
    /// Makes new axioms go to this ontology.
    Activate(OntologyId),
}

/// The forms that views can open.
pub enum FormKind {
    /// The user's name and ORCID iD.
    Curator,
    Import,
    /// A new prefix, or the one with this name.
    Prefix(Option<String>),
    /// A new class that is equivalent to this.
    Definition(ClassExpression),
}

impl Command {
    /// An edit, followed by a word on what it did, since much of it is out of sight.
    pub fn announced(session: &Session, edit: Edit, select: Option<Entity>) -> Self {
        let notice = Self::Notify(edits::summary(session, &edit));
        let then = select
            .map(Self::Select)
            .into_iter()
            .chain([notice])
            .collect();
        Self::Edit { edit, then }
    }
}

impl From<Question> for Command {
    fn from(question: Question) -> Self {
        Self::Ask(question)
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
