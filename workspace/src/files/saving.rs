//! Saving an ontology. A save that would lose something is refused, and can be tried again with the
//! user's consent.

use std::path::Path;
use std::sync::Arc;

use otus_document::model::{Axiom, Prefixes};
use otus_document::source::{Draft, Loss, SaveError, Syntax};
use otus_document::{OntologyId, Saved, Snapshot};

use super::outputs::{Inputs, file_name_for, syntax_for};
use crate::session::Session;

/// What may be left out of a file whose syntax cannot hold everything.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tolerance {
    #[default]
    Nothing,
    /// What is no axiom, such as a stray triple or a spelling. That suits a file that is written
    /// beside the one which keeps those.
    AllButAxioms,
    Anything,
}

impl Tolerance {
    /// Lets `draft` be saved, unless it loses more than this.
    pub fn accept(self, draft: Draft) -> Result<Draft, SaveError> {
        let is_too_much = |loss: &Loss| {
            self == Self::Nothing || self == Self::AllButAxioms && loss.axiom.is_some()
        };
        if draft.losses().iter().any(is_too_much) {
            return Err(SaveError::Lossy {
                syntax: draft.syntax(),
                losses: draft.losses().to_vec(),
            });
        }
        Ok(draft.accept_losses())
    }
}

/// What the user has agreed to.
#[derive(Clone, Copy, Default)]
pub struct Consent {
    pub to_lose: Tolerance,
    /// Whether another program's change to the file may be lost.
    pub to_overwrite: bool,
}

/// The syntax in which an ontology would be saved to `path`, or why it must not be saved there.
pub fn plan(session: &Session, ontology: OntologyId, path: &Path) -> Result<Syntax, String> {
    let ontology = session.project().ontology(ontology);
    Inputs::of_project(session.project())
        .saving(ontology.path())
        .spare(path)?;
    let name = ontology
        .path()
        .map_or_else(|| file_name_for(ontology).into(), Path::to_owned);
    syntax_for(&name, ontology.syntax(), path)
}

/// Writes the file, on any thread. Gives what the session is to be told, and what the file lacks.
pub fn write(
    snapshot: &Snapshot,
    path: &Path,
    syntax: Syntax,
    consent: Consent,
) -> Result<(Saved, Vec<Loss>), SaveError> {
    let draft = snapshot.draft(syntax)?;
    let losses = draft.losses().to_vec();
    let draft = consent.to_lose.accept(draft)?;
    let saved = match consent.to_overwrite {
        true => snapshot.overwrite(&draft, path)?,
        false => snapshot.save(&draft, path)?,
    };
    Ok((saved, losses))
}

/// Writes axioms that were derived from an ontology to a file of their own.
pub fn write_derived(
    axioms: &[Arc<Axiom>],
    prefixes: &Prefixes,
    syntax: Syntax,
    path: &Path,
) -> Result<(), SaveError> {
    let draft = Tolerance::AllButAxioms.accept(Draft::fresh(syntax, prefixes, axioms)?)?;
    draft.save(path, None).map(drop)
}
