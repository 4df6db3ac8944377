//! `otus repair` and `otus roots`.

use std::num::NonZero;
use std::path::PathBuf;

use otus_document::manchester::Renderer;
use otus_document::model::Component;
use otus_reasoner::Reasoner;
use otus_workspace::explain::emptiness;
use otus_workspace::explain::repairs::{consequences, distinct_changes, edit, instruction};
use otus_workspace::words::counted;
use otus_workspace::{BatchSession, Session};

use super::files::Saving;
use super::output::{Output, tell};
use super::questions::{goal_axiom, logical_axiom};
use super::{Ending, Refusal, Status, reasoning};

/// How many of a repair's consequences of one kind are listed.
const MOST_LISTED: usize = 5;
/// A repair's losses are told by comparing it with others, so this many are always looked for.
const LEAST_RANKED: usize = 10;

#[derive(clap::Args)]
pub(super) struct Repair {
    #[command(flatten)]
    session: reasoning::Options,
    /// The axiom that should not follow; else the inconsistency, or the first root unsatisfiable class
    axiom: Option<String>,
    /// An axiom that is right, and that no repair may touch
    #[arg(long, value_name = "AXIOM")]
    pin: Vec<String>,
    /// Print this many repairs, the best of at least ten
    #[arg(long, value_name = "N", default_value = "10")]
    limit: NonZero<usize>,
    /// Make the repair of this number, and save only what changed
    #[arg(long, value_name = "NUMBER")]
    apply: Option<NonZero<usize>>,
    /// Save to this file, and leave FILE as it is
    #[arg(long, short, value_name = "OUT", requires = "apply")]
    output: Option<PathBuf>,
    #[command(flatten)]
    saving: Saving,
}

impl Repair {
    pub(super) fn run(&self) -> Ending {
        let session = reasoning::open(&self.session)?;
        let goal = match &self.axiom {
            Some(text) => Some(goal_axiom(session, text)?),
            None => session.faults().into_iter().next(),
        };
        let Some(goal) = goal else {
            tell("nothing to repair: no contradiction was found");
            return Ok(reasoning::status(session, Status::Yes));
        };
        let pinned = self.pinned(session)?;
        let mut search = session
            .reasoner
            .repairs(std::slice::from_ref(&goal), &pinned);
        let sought = self.limit.get().max(LEAST_RANKED);
        let is_cut =
            (0..sought).all(|_| session.decide(|_, it| search.find_next(it)) == Some(true));
        let mut repairs = search.ranked();
        if is_cut || repairs.len() > self.limit.get() {
            tell(format_args!(
                "stopped after {}; a higher --limit looks for more",
                self.limit
            ));
        }
        repairs.truncate(self.limit.get());
        let renderer = session.manchester();
        let mut output = Output::standard();
        output.line(renderer.axiom(&goal));
        for (number, repair) in (1..).zip(&repairs) {
            output.lines(&[
                String::new(),
                format!("  Repair {number}. {}", consequences(repair)),
            ]);
            for change in distinct_changes(repair) {
                let axiom = renderer.axiom(&change.axiom.component);
                output.line(format_args!(
                    "    {}: {axiom}",
                    instruction(change, renderer)
                ));
            }
            let broken = repair.broken.iter().cloned().map(emptiness).collect();
            for (verb, inferences) in [
                ("leaves", &broken),
                ("loses", &repair.lost),
                ("gains", &repair.gained),
            ] {
                for inference in inferences.iter().take(MOST_LISTED) {
                    output.line(format_args!("      {verb} {}", renderer.axiom(inference)));
                }
                if let more @ 1.. = inferences.len().saturating_sub(MOST_LISTED) {
                    output.line(format_args!("      {verb} {more} more"));
                }
            }
        }
        output.finish()?;
        if repairs.is_empty() {
            let status = reasoning::status(session, Status::No);
            if status == Status::No {
                tell(format_args!("no repair: {}", why_none(session, goal)));
            }
            return Ok(status);
        }
        if let Some(number) = self.apply {
            let refusal = || Refusal(format!("there is no repair {number}; nothing was changed"));
            let repair = repairs.get(number.get() - 1).ok_or_else(refusal)?;
            let edit = edit(repair, session.project());
            let output = self.output.as_ref().unwrap_or(&self.session.file);
            self.saving.apply(session.session_mut(), edit, output)?;
        }
        Ok(reasoning::status(session, Status::Yes))
    }

    /// The axioms that are not to be touched, as the ontology states them.
    fn pinned(&self, session: &Session) -> Result<Vec<Component>, Refusal> {
        let mut pinned = Vec::new();
        for text in &self.pin {
            let stated = session
                .project()
                .axioms_stating(&logical_axiom(session, text)?);
            if stated.is_empty() {
                return Err(Refusal(format!("the ontology does not state `{text}`")));
            }
            pinned.extend(stated.into_iter().map(|it| it.1.component.clone()));
        }
        Ok(pinned)
    }
}

/// Why nothing can be removed to end `goal`.
fn why_none(session: &mut BatchSession, goal: Component) -> &'static str {
    let mut justifications = session.reasoner.justifications(&[goal]);
    match session.decide(|_, control| justifications.next(control)) {
        Some(None) => "it does not follow",
        Some(Some(axioms)) if axioms.is_empty() => "it holds in every ontology",
        Some(Some(_)) => "it follows from the pinned axioms alone",
        None => "none was found",
    }
}

pub(super) fn roots(options: &reasoning::Options) -> Ending {
    let session = reasoning::open(options)?;
    let (Some(classes), Some(roots), Some(culprits)) = (
        session.infer(Reasoner::classes),
        session.infer(Reasoner::root_unsatisfiable_classes),
        session.infer(Reasoner::culprits),
    ) else {
        return Ok(reasoning::inconsistent(session));
    };
    let (names, mut output) = (session.names(), Output::standard());
    let unsatisfiable = classes.members(classes.bottom()).iter().skip(1);
    let (own, inherited): (Vec<_>, Vec<_>) =
        unsatisfiable.partition(|it| roots.binary_search(it).is_ok());
    for (heading, classes) in [("Root causes", own), ("Dependent classes", inherited)] {
        if !classes.is_empty() {
            output.line(heading);
            classes
                .iter()
                .for_each(|it| output.line(format_args!("  {}", names.display(it))));
        }
    }
    if culprits.is_empty() {
        tell("no class was found to be unsatisfiable");
    } else {
        output.line("Axioms, by the classes that they break");
    }
    for culprit in &culprits {
        let axiom = Renderer::new(names).axiom(&culprit.axiom.component);
        output.line(format_args!(
            "  {}: {axiom}",
            counted(culprit.classes.len(), "class")
        ));
    }
    output.finish()?;
    Ok(reasoning::status(session, Status::Yes))
}
