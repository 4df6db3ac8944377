//! `otus explain`.

use std::collections::BTreeSet;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use horned_owl::model::OntologyAnnotation;
use otus_document::model::vocabulary::rdfs;
use otus_document::model::{Annotation, Axiom, Component, Entity, Literal, for_each_entity, iri};
use otus_document::source::Syntax;
use otus_reasoner::Reasoner;
use otus_reasoner::explain::{laconic, prove};
use otus_workspace::explain::report::{Markup, Report, frequency};
use otus_workspace::explain::{inconsistency, steps};
use otus_workspace::files::outputs::Inputs;
use otus_workspace::files::saving::write_derived;
use otus_workspace::words::counted;
use otus_workspace::{BatchSession, Session};

use super::output::{Output, tell, tell_time, unwritable};
use super::questions::Goal;
use super::{Ending, Refusal, Status, reasoning};

#[derive(clap::Args)]
pub(super) struct Explain {
    #[command(flatten)]
    session: reasoning::Options,
    #[command(flatten)]
    goal: Goal,
    /// Stop after this many justifications of each goal
    #[arg(long, value_name = "N", default_value = "3")]
    limit: NonZero<usize>,
    /// Also write each justification there, as 1.ofn, 2.ofn and so on
    #[arg(long, value_name = "DIR")]
    output_dir: Option<PathBuf>,
    /// Show only the parts of the axioms that play a role
    #[arg(long)]
    laconic: bool,
    /// Follow each justification with a proof, step by step
    #[arg(long)]
    steps: bool,
    /// How to lay the result out
    #[arg(long, value_enum, default_value_t)]
    format: MarkupName,
    /// Classify first, as the window has when it explains
    #[arg(long)]
    classify: bool,
    /// Print the seconds of searching for the first justification, and for all
    #[arg(long)]
    timings: bool,
}

impl Explain {
    pub(super) fn run(&self) -> Ending {
        let session = reasoning::open(&self.session)?;
        self.spare_inputs(session)?;
        let goals = match self.goal.read(session)? {
            Some(goal) => vec![goal],
            None => session.faults().into_iter().map(|it| vec![it]).collect(),
        };
        if goals.is_empty() {
            let status = reasoning::status(session, Status::Yes);
            if status == Status::Yes {
                tell(
                    "nothing to explain: the ontology is consistent and every class is satisfiable",
                );
            }
            return Ok(status);
        }
        let mut output = Output::standard();
        let mut found = 0;
        let mut is_limit_met = true;
        for goal in &goals {
            let before = found;
            self.justify(session, goal, &mut output, &mut found)?;
            is_limit_met &= found - before == self.limit.get();
        }
        output.finish()?;
        let next = self.output_dir.as_ref().map(|it| numbered(it, found + 1));
        if let Some(old) = next.filter(|it| it.exists()) {
            tell(format_args!(
                "warning: {} and any after it are not from this run",
                old.display()
            ));
        }
        // With all that was asked for in hand, nothing that was left out could have added to it.
        let status = match (is_limit_met && self.goal.is_given(), found) {
            (true, _) => Status::Yes,
            (false, 0) => reasoning::status(session, Status::No),
            (false, _) => reasoning::status(session, Status::Yes),
        };
        if status == Status::No {
            tell("not entailed, so there is nothing to explain");
        }
        Ok(status)
    }

    /// Refuses an output folder in which the name of a justification is that of an input.
    fn spare_inputs(&self, session: &Session) -> Result<(), Refusal> {
        let goals = self.goal.goals.iter();
        let inputs = goals.fold(Inputs::of(session.closure()), |all, it| {
            all.with(it, "the goals")
        });
        let entries = self.output_dir.iter().flat_map(std::fs::read_dir).flatten();
        let is_in_reach = |file: &PathBuf| {
            let name = file
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .to_lowercase();
            let number = name.strip_suffix(".ofn").and_then(|it| it.parse().ok());
            number.is_some_and(|it: NonZero<usize>| it <= self.limit || !self.goal.is_given())
        };
        let mut files = entries.flatten().map(|it| it.path()).filter(is_in_reach);
        files.try_for_each(|it| inputs.spare(&it)).map_err(Refusal)
    }

    fn justify(
        &self,
        session: &mut BatchSession,
        goal: &[Component],
        output: &mut Output,
        total: &mut usize,
    ) -> Result<(), Refusal> {
        if self.classify {
            session.infer(Reasoner::classes);
        }
        let (mut resumed, mut spent, mut found) = (Instant::now(), Duration::ZERO, Vec::new());
        let mut justifications = session.reasoner.justifications(goal);
        let mut is_exhausted = false;
        while found.len() < self.limit.get() {
            let next = session.decide(|_, control| justifications.next(control));
            spent += resumed.elapsed();
            is_exhausted = next == Some(None);
            let Some(axioms) = next.flatten() else { break };
            if self.timings && found.is_empty() {
                tell_time("first", spent);
            }
            if *total > 0 && found.is_empty() {
                output.line("");
            }
            self.print(session, goal, &axioms, found.len() + 1, output);
            *total += 1;
            if let Some(folder) = &self.output_dir {
                save(session, goal, axioms.clone(), folder, *total)?;
            }
            found.push(axioms);
            resumed = Instant::now();
        }
        if self.timings {
            tell_time("explain", spent);
        }
        self.print_frequencies(session, &found, output);
        if is_exhausted && !found.is_empty() {
            tell(format_args!(
                "all found: {}",
                counted(found.len(), "justification")
            ));
        } else if found.len() == self.limit.get() {
            tell(format_args!(
                "stopped after {}; a higher --limit looks for more",
                self.limit
            ));
        }
        Ok(())
    }

    fn print(
        &self,
        session: &mut BatchSession,
        goal: &[Component],
        axioms: &[Arc<Axiom>],
        number: usize,
        output: &mut Output,
    ) {
        let parts = (self.laconic || self.steps)
            .then(|| session.decide(|_, control| laconic(axioms, goal, control)))
            .flatten();
        let mut proofs = Vec::new();
        for (parts, goal) in parts
            .iter()
            .filter(|_| self.steps)
            .flat_map(|it| goal.iter().map(move |goal| (it, goal)))
        {
            proofs.extend(
                session
                    .decide(|_, control| prove(parts, goal, control))
                    .map(|it| (it, goal)),
            );
        }
        let mut report = Report::new(session.manchester(), self.format.into());
        goal.iter()
            .filter(|_| number == 1)
            .for_each(|it| report.goal(it));
        report.heading(&format!("Justification {number}"));
        let shown = match parts.filter(|_| self.laconic) {
            Some(parts) => parts
                .into_iter()
                .flat_map(|it| it.needed)
                .map(|it| Arc::new(it.into()))
                .collect(),
            None => axioms.to_vec(),
        };
        report.justification(goal.first().unwrap_or(&inconsistency()), &shown, &[]);
        for (proof, goal) in proofs {
            report.heading("Steps");
            report.proof(&steps::lines(&proof, goal, session.names()));
        }
        output.lines(&report.lines);
    }

    /// Lists the axioms that stand in more than one justification.
    fn print_frequencies(&self, session: &Session, found: &[Vec<Arc<Axiom>>], output: &mut Output) {
        let mut shared: Vec<_> = found
            .iter()
            .flatten()
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect();
        let count = |axiom| found.iter().filter(|it| it.contains(axiom)).count();
        shared.retain(|it| count(it) > 1);
        shared.sort_by_cached_key(|it| std::cmp::Reverse(count(it)));
        if !shared.is_empty() {
            let mut report = Report::new(session.manchester(), self.format.into());
            report.heading("Shared axioms");
            shared
                .into_iter()
                .for_each(|it| report.axiom(0, &it.component, frequency(it, found)));
            output.lines(&report.lines);
        }
    }
}

fn save(
    session: &Session,
    goal: &[Component],
    mut axioms: Vec<Arc<Axiom>>,
    folder: &Path,
    number: usize,
) -> Result<(), Refusal> {
    let mut entities = BTreeSet::new();
    for axiom in &axioms {
        for_each_entity(axiom, |kind, iri| {
            entities.extend([Entity::new(kind, iri.clone())])
        });
    }
    let declarable = entities.iter().filter(|entity| !entity.is_built_in());
    axioms.extend(declarable.map(|entity| Arc::new(entity.declaration().into())));
    axioms.extend(goal.iter().map(|goal| {
        let literal = format!("Justifies: {}", session.manchester().axiom(goal));
        let comment = Annotation {
            ap: iri(rdfs::COMMENT).into(),
            av: Literal::Simple { literal }.into(),
            ann: BTreeSet::new(),
        };
        Arc::new(Component::from(OntologyAnnotation(comment)).into())
    }));
    std::fs::create_dir_all(folder).map_err(|error| unwritable(folder, &error))?;
    let (prefixes, path) = (
        session.closure().root().prefixes(),
        numbered(folder, number),
    );
    write_derived(&axioms, prefixes, Syntax::Functional, &path)?;
    Ok(())
}

fn numbered(folder: &Path, number: usize) -> PathBuf {
    folder.join(format!("{number}.ofn"))
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum MarkupName {
    /// Plain text
    #[default]
    Text,
    /// Markdown, for an issue or a review
    Markdown,
}

impl From<MarkupName> for Markup {
    fn from(layout: MarkupName) -> Self {
        match layout {
            MarkupName::Text => Self::Text,
            MarkupName::Markdown => Self::Markdown,
        }
    }
}
