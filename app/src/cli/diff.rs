//! `otus diff`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use otus_document::diff::{Difference, Topic, by_topic};
use otus_document::manchester::Renderer;
use otus_document::model::{Axiom, Component};
use otus_document::{Closure, Names, OntologyId};
use otus_reasoner::Control;
use otus_workspace::changes::{
    AxiomChange, Baseline, Consequences, Delta, Direction, Findings, Listing, OpenFiles,
};
use otus_workspace::git::Repository;
use otus_workspace::{BatchSession, Session};

use super::explain::MarkupName;
use super::limits::Limits;
use super::output::{Output, tell};
use super::reasoning::reading;
use super::{Ending, Refusal, Status, keep};

#[derive(clap::Args)]
pub(super) struct Diff {
    /// The earlier ontology; with --against, the only one
    #[arg(value_name = "A")]
    first: PathBuf,
    /// The later ontology
    #[arg(value_name = "B", required_unless_present = "against")]
    second: Option<PathBuf>,
    /// Compare A and its imports with a commit of git; `main...` is where the branch left main
    #[arg(long, value_name = "REVISION", conflicts_with = "second")]
    against: Option<String>,
    /// Also list the inferences gained and lost
    #[arg(long)]
    inferred: bool,
    /// How to lay the result out
    #[arg(long, value_enum, default_value_t)]
    format: MarkupName,
    #[command(flatten)]
    limits: Limits,
}

/// The two versions, and the axioms in which they differ.
struct Versions {
    /// `None` if it is not needed.
    older: Option<Session>,
    newer: Session,
    listing: Listing,
}

impl Diff {
    pub(super) fn run(&self) -> Ending {
        let control = self.limits.start();
        let versions = reading(&control, &self.first, "", || match &self.second {
            Some(second) => self.of_files(second),
            None => self.of_commit(self.against.as_deref().unwrap_or("HEAD")),
        })?;
        self.print_axioms(&versions)?;
        let Versions {
            older,
            newer,
            listing,
        } = versions;
        let listing = keep(listing);
        let status = match listing.terms.is_empty() {
            true => Status::Yes,
            false => Status::No,
        };
        match older {
            Some(older) if self.inferred => {
                let inferred = self.print_inferences([older, newer], listing, &control)?;
                Ok(inferred.unwrap_or(status))
            }
            _ => {
                keep((older, newer));
                Ok(status)
            }
        }
    }

    fn of_files(&self, second: &Path) -> Result<Versions, Refusal> {
        let (first, second) = (Closure::open(&self.first)?, Closure::open(second)?);
        let triples = |closure: &Closure| {
            BTreeSet::from_iter(closure.root().unread().iter().map(ToString::to_string))
        };
        if triples(&first) != triples(&second) {
            tell("warning: triples that belong to no axiom may differ too; `otus info` lists them");
        }
        let difference = Difference::between(first.root().axioms(), second.root().axioms());
        let delta = Delta::from((difference.added, difference.removed));
        let changes = AxiomChange::all(&delta, OntologyId::ROOT);
        Ok(Versions {
            listing: Listing::new(changes, second.axioms(), second.prefixes()),
            older: Some(first.into()),
            newer: second.into(),
        })
    }

    fn of_commit(&self, revision: &str) -> Result<Versions, Refusal> {
        let newer = Session::from(Closure::open(&self.first)?);
        let open = OpenFiles::of(&newer);
        let repository = Repository::around(&self.first).map_err(Refusal)?;
        let baseline = Baseline::read(&repository, revision, &open, None).map_err(Refusal)?;
        let older = self.inferred.then(|| baseline.older_version(&open));
        Ok(Versions {
            older: older.transpose().map_err(Refusal)?,
            listing: baseline.listing(&open),
            newer,
        })
    }

    fn print_axioms(&self, versions: &Versions) -> Result<(), Refusal> {
        let Versions { newer, listing, .. } = versions;
        if self.format == MarkupName::Markdown {
            let mut output = Output::standard();
            output.verbatim(&listing.markdown());
            return output.finish();
        }
        let names = match versions.older.as_ref().filter(|_| self.second.is_some()) {
            // Among all the entities of both files, more names have to be told from their twins.
            Some(older) if !listing.terms.is_empty() => {
                let is_outdated = |axiom: &Axiom| match &axiom.component {
                    Component::AnnotationAssertion(it) => {
                        newer.names().label(&it.subject).is_some()
                    }
                    _ => false,
                };
                let earlier = older.axioms().filter(|axiom| !is_outdated(axiom));
                let prefixes = newer.closure().prefixes();
                &*keep(Names::new(newer.axioms().chain(earlier), prefixes))
            }
            _ => &listing.names,
        };
        let axioms = |direction| {
            let own = listing
                .changes()
                .filter(move |it| it.direction == direction);
            let mut axioms = Vec::from_iter(own.map(|it| &it.axiom));
            axioms.sort();
            axioms.into_iter()
        };
        print_changes(axioms(Direction::Removed), axioms(Direction::Added), names)
    }

    /// Gives the exit status, unless the inferences are known to be the same.
    fn print_inferences(
        &self,
        versions: [Session; 2],
        listing: &Listing,
        control: &Control,
    ) -> Result<Option<Status>, Refusal> {
        let [older, newer] = versions.map(|it| keep(BatchSession::new(it, control.clone())));
        let findings = [Findings::of(older), Findings::of(newer)];
        let consequences = Consequences::between(
            findings.each_ref(),
            &Vec::from_iter(listing.changes().cloned()),
            newer.axioms(),
            newer.closure().prefixes(),
        );
        let mut output = Output::standard();
        if self.format == MarkupName::Markdown {
            output.verbatim(&consequences.markdown());
        } else {
            for (title, lines) in consequences.sections() {
                output.line(title);
                (lines.iter()).for_each(|it| output.line(format_args!("  {it}")));
            }
        }
        output.finish()?;
        if consequences.has_inconsistent_side {
            consequences.caveats.iter().for_each(tell);
            return Ok(Some(Status::No));
        }
        for (side, session) in [("older", older), ("newer", newer)] {
            for reason in session.shortcomings() {
                tell(format_args!("incomplete: in the {side} version: {reason}"));
            }
        }
        consequences.remarks().iter().for_each(tell);
        Ok(match consequences.caveats.is_empty() {
            true => consequences.lists().next().map(|_| Status::No),
            false => Some(Status::Incomplete),
        })
    }
}

/// Lists the axioms that go and come, by entity.
pub(super) fn print_changes<'a>(
    removed: impl Iterator<Item = &'a Arc<Axiom>>,
    added: impl Iterator<Item = &'a Arc<Axiom>>,
    names: &Names,
) -> Result<(), Refusal> {
    let renderer = Renderer::new(names);

    let changes = removed
        .map(|axiom| ('-', axiom))
        .chain(added.map(|axiom| ('+', axiom)));
    let mut output = Output::standard();
    for (topic, changes) in by_topic(changes, |change| change.1, names) {
        match topic {
            Topic::Ontology => output.line("The ontology"),
            Topic::Named(iri) => output.line(format_args!("{} <{iri}>", names.plain(&iri))),
            Topic::General => output.line("General axioms"),
        }
        for (sign, axiom) in changes {
            output.line(format_args!(
                "  {sign} {}",
                renderer.axiom(&axiom.component)
            ));
            let own = match &axiom.component {
                Component::OntologyAnnotation(it) => &it.0.ann,
                _ => &axiom.ann,
            };
            own.iter().for_each(|annotation| {
                output.line(format_args!("        {}", renderer.annotation(annotation)))
            });
        }
    }
    output.finish()
}
