//! The commands that open, save and export files.

use std::path::PathBuf;

use otus_document::OntologyId;
use otus_document::model::Iri;
use otus_workspace::conventions::HouseRules;
use otus_workspace::extract::borrowing::Loan;
use otus_workspace::files::export::Export;
use otus_workspace::files::saving::Consent;

use super::Command;

pub enum FileCommand {
    /// Goes somewhere else, asking first if that would lose edits.
    Leave(Destination),
    /// Goes there without asking.
    Go(Destination),
    /// Saves whatever is unsaved, and if that works, `then` goes on.
    Save {
        then: Vec<Command>,
    },
    Write(Box<SaveJob>),
    /// Asks for a path.
    Pick(Purpose),
    /// Goes on with the path that was chosen.
    Picked(Purpose, PathBuf),
    /// Asks for the file that an import means.
    PointImport(Iri),
    FetchImport(Iri),
    /// Reads the ontology at this address or path, and offers its terms.
    BorrowFrom(String),
    Borrow(Loan),
    /// Writes these rules beside the active ontology.
    KeepRules(Box<HouseRules>),
    /// Adds a range of IDs for the user, and if that works, the commands go on.
    AllotRange(Vec<Command>),
    DiscardRecovery,
    /// Stops warning of the change that another program has made.
    IgnoreChange,
}

/// What a path is wanted for.
pub enum Purpose {
    Open,
    /// Saving an ontology, after which the commands go on.
    Save(OntologyId, Vec<Command>),
    /// The file that this import means.
    Import(Iri),
    Export(Export),
    /// The ontology to borrow terms from.
    Borrow,
}

pub struct SaveJob {
    pub ontology: OntologyId,
    pub path: PathBuf,
    pub consent: Consent,
    /// The IRI that a new ontology was given for this file.
    pub new_iri: Option<Iri>,
    /// What follows if it works.
    pub then: Vec<Command>,
}

#[derive(Clone)]
pub enum Destination {
    New,
    File(PathBuf),
    /// The ontology at this address.
    Web(String),
    Example(&'static Example),
    Reload,
    /// The files as they are now, with the unsaved edits made again.
    Reapplied,
    /// The edits of a crashed run that are on offer.
    Recovered,
    StartPage,
    Quit,
}

/// An ontology that is built into the program.
pub struct Example {
    pub title: &'static str,
    /// What to try.
    pub note: &'static str,
    pub file_name: &'static str,
    pub text: &'static str,
}
