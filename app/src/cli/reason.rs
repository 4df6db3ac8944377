//! `otus reason`.

use std::path::PathBuf;

use otus_document::{Edit, OntologyId};
use otus_workspace::files::saving;

use super::files::Saving;
use super::{Ending, Refusal, Status, reasoning};

#[derive(clap::Args)]
pub(super) struct Reason {
    #[command(flatten)]
    session: reasoning::Options,
    /// The file to write, in the syntax that its extension names
    #[arg(value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    saving: Saving,
}

impl Reason {
    pub(super) fn run(&self) -> Ending {
        let session = reasoning::open(&self.session)?;
        saving::plan(session, OntologyId::ROOT, &self.output).map_err(Refusal)?;
        let Some(found) = session.classify() else {
            return Ok(reasoning::inconsistent(session));
        };
        let mut edit = Edit::new("Add the inferred axioms");
        for axiom in found.unstated(&Vec::from_iter(session.axioms().cloned())) {
            edit.add(axiom);
        }
        self.saving
            .apply(session.session_mut(), edit, &self.output)?;
        Ok(reasoning::status(session, Status::Yes))
    }
}
