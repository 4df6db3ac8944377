//! Writing something that was derived from the ontology to a file of its own.

use std::path::PathBuf;
use std::sync::Arc;

use otus_document::Snapshot;
use otus_document::source::write_file;

use super::outputs::{Inputs, syntax_named_by};
use super::saving::write_derived;
use crate::classification::Classification;
use crate::live::LiveSession;
use crate::query::sparql::{Format, Rows};
use crate::query::table::Sheet;
use crate::session::Session;
use crate::words::{counted, name_parts};

pub enum Export {
    /// The text of an SVG file.
    Picture(String),
    Answers(Sheet),
    /// As Turtle, unless the extension names another format.
    Triples(Arc<Rows>),
    /// The inferred axioms that no ontology states.
    Inferences(Classification),
}

impl Export {
    /// The newest inferences, or why they cannot be exported now.
    pub fn of_inferences(session: &LiveSession) -> Result<Self, &'static str> {
        let reasoning = session.reasoning();
        match reasoning
            .inferred()
            .and_then(|it| it.classification.clone())
        {
            Some(found) if reasoning.is_current() && reasoning.is_complete() => {
                Ok(Self::Inferences(found))
            }
            _ if reasoning.is_inconsistent() => {
                Err("An inconsistent ontology has no inferences to export.")
            }
            _ if reasoning.may_have_more() => {
                Err("The inferences can be exported once the reasoner has finished.")
            }
            _ => Err("Classify first, so that the inferences are up to date."),
        }
    }

    /// The title under which to ask for a path, and the name to offer.
    pub fn offer(&self, session: &Session) -> (&'static str, String) {
        let [stem, ..] = name_parts(session.project().root().title());
        match self {
            Self::Picture(_) => ("Export the graph", "graph.svg".to_owned()),
            Self::Answers(_) => ("Export the answers", "answers.csv".to_owned()),
            Self::Triples(_) => ("Export the triples", "triples.ttl".to_owned()),
            Self::Inferences(_) => ("Export inferred axioms", format!("{stem}-inferred.ttl")),
        }
    }

    /// The work of writing it, for any thread. That gives a sentence on what was written.
    pub fn to(
        self,
        path: PathBuf,
        session: &LiveSession,
    ) -> impl FnOnce() -> Result<String, String> + Send + use<> {
        let (inputs, snapshots) = (Inputs::of_project(session.project()), session.snapshots());
        let (prefixes, gap) = (
            session.names().prefixes().clone(),
            session.gap_in_reasoning(),
        );
        move || {
            inputs.spare(&path)?;
            let text = match self {
                Self::Picture(text) => text,
                Self::Answers(sheet) => sheet.csv(),
                Self::Triples(rows) => rows
                    .write(Format::of(&path).unwrap_or(Format::Turtle), &prefixes)
                    .map_err(|it| it.to_string())?,
                Self::Inferences(found) => {
                    let stated: Vec<_> = snapshots.iter().flat_map(Snapshot::axioms).collect();
                    let axioms: Vec<_> =
                        found.unstated(&stated).into_iter().map(Arc::new).collect();
                    write_derived(&axioms, &prefixes, syntax_named_by(&path)?, &path)
                        .map_err(|it| it.to_string())?;
                    let caveat = gap
                        .map(|gap| format!(" With {gap}, some may be missing."))
                        .unwrap_or_default();
                    return Ok(format!(
                        "Exported {}.{caveat}",
                        counted(axioms.len(), "inferred axiom")
                    ));
                }
            };
            write_file(&path, text.as_bytes()).map_err(|it| it.to_string())?;
            Ok(format!("Exported {}.", path.display()))
        }
    }
}
