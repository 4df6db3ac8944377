//! `otus consistent`, `otus entails` and `otus query`.

use std::path::PathBuf;

use otus_document::model::{Component, is_logical};
use otus_document::source::Source;
use otus_reasoner::{Depth, Reasoner, rules};
use otus_workspace::explain::unsatisfiability;
use otus_workspace::query::expression::Relation;
use otus_workspace::{BatchSession, Session};

use super::files::typed;
use super::output::{Format, Output};
use super::{Ending, Refusal, Status, reasoning};

const UNKNOWN: &str = "unknown\n";

pub(super) fn consistent(options: &reasoning::Options) -> Ending {
    let session = reasoning::open_or_say(options, UNKNOWN)?;
    let status = match session.decide(Reasoner::is_consistent) {
        Some(false) => Status::No,
        _ => reasoning::status(session, Status::Yes),
    };
    verdict(status, "consistent", "inconsistent")
}

fn verdict(status: Status, yes: &str, no: &str) -> Ending {
    let mut output = Output::standard();
    output.line(match status {
        Status::Yes => yes,
        Status::No => no,
        _ => UNKNOWN.trim_end(),
    });
    output.finish().map(|()| status)
}

/// Reads one logical axiom in Manchester syntax.
pub(super) fn logical_axiom(session: &Session, text: &str) -> Result<Component, Refusal> {
    let axiom = typed(session, text, |parser| parser.axiom(text))?;
    if !is_logical(&axiom.component) {
        return Err(Refusal(format!(
            "`{text}` is a declaration or an annotation; only logical axioms can follow"
        )));
    }
    Ok(axiom.component)
}

/// Reads the axiom that a command is about.
pub(super) fn goal_axiom(session: &mut BatchSession, text: &str) -> Result<Component, Refusal> {
    let goal = logical_axiom(session, text)?;
    session.goals = vec![goal.clone()];
    Ok(goal)
}

/// What is to follow from the ontology.
#[derive(clap::Args)]
#[group(multiple = false)]
pub(super) struct Goal {
    /// One axiom in Manchester syntax, such as 'A SubClassOf r some B'
    axiom: Option<String>,
    /// An ontology, every logical axiom of which is to follow
    #[arg(long, value_name = "GOALS")]
    pub goals: Option<PathBuf>,
}

impl Goal {
    pub(super) fn is_given(&self) -> bool {
        self.axiom.is_some() || self.goals.is_some()
    }

    /// The axioms that were asked for, if any were.
    pub(super) fn read(
        &self,
        session: &mut BatchSession,
    ) -> Result<Option<Vec<Component>>, Refusal> {
        if let Some(text) = &self.axiom {
            return Ok(Some(vec![goal_axiom(session, text)?]));
        }
        let Some(path) = &self.goals else {
            return Ok(None);
        };
        let source = reasoning::reading(&session.control, path, "", || Source::read(path))?;
        let source = source
            .reread_with(|iri| session.names().kinds_of(iri).iter())?
            .unwrap_or(source);
        // Without one of its goals, "entailed" could be wrong.
        if let Some(triple) = source.unread().iter().find(|it| it.fault.is_some()) {
            let (file, line) = (path.display(), triple.position.line);
            return Err(Refusal(format!(
                "{file}:{line}: a goal cannot be read: {triple}"
            )));
        }
        super::files::tell_warnings(&source);
        let asserted = source
            .axioms()
            .iter()
            .filter(|it| rules::is_enabled(it) && !rules::is_query(it));
        let components = asserted.map(|axiom| &axiom.component);
        session.goals = components.filter(|it| is_logical(it)).cloned().collect();
        Ok(Some(session.goals.clone()))
    }
}

#[derive(clap::Args)]
#[command(mut_group("Goal", |group| group.required(true)))]
#[command(override_usage = "otus entails [OPTIONS] <FILE> <AXIOM|--goals <GOALS>>")]
pub(super) struct Entails {
    #[command(flatten)]
    session: reasoning::Options,
    #[command(flatten)]
    goal: Goal,
}

impl Entails {
    pub(super) fn run(&self) -> Ending {
        let session = reasoning::open_or_say(&self.session, UNKNOWN)?;
        let goals = self.goal.read(session)?.unwrap_or_default();
        let status = match session.decide(|reasoner, control| reasoner.entails(&goals, control)) {
            Some(true) => Status::Yes,
            _ => reasoning::status(session, Status::No),
        };
        verdict(status, "entailed", "not entailed")
    }
}

#[derive(clap::Args)]
pub(super) struct Query {
    #[command(flatten)]
    session: reasoning::Options,
    /// A class expression in Manchester syntax, such as 'A and r some B'
    expression: String,
    /// List its instances
    #[arg(long)]
    instances: bool,
    /// List the classes below it (the default)
    #[arg(long)]
    subclasses: bool,
    /// List the classes above it
    #[arg(long)]
    superclasses: bool,
    /// List the classes that are equivalent to it
    #[arg(long)]
    equivalents: bool,
    /// List only direct instances, subclasses and superclasses
    #[arg(long)]
    direct: bool,
    /// How to lay the result out
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Query {
    pub(super) fn run(&self) -> Ending {
        let session = reasoning::open(&self.session)?;
        let text = &self.expression;
        let expression = typed(session, text, |parser| parser.class_expression(text))?;
        session.goals = vec![unsatisfiability(expression.clone())];
        let depth = if self.direct {
            Depth::Direct
        } else {
            Depth::All
        };
        let asks_nothing = !(self.equivalents || self.superclasses || self.instances);
        let subclasses = self.subclasses || asks_nothing;
        let wanted = [
            self.equivalents,
            self.superclasses,
            subclasses,
            self.instances,
        ];
        let mut parts = Relation::ALL.to_vec();
        parts.retain(|&it| wanted[it as usize]);
        let mut output = Output::standard();
        for &relation in &parts {
            let keyword = ["EquivalentTo", "SuperClassOf", "SubClassOf", "Type"][relation as usize];
            let Some(mut answers) = session
                .infer(|reasoner, control| relation.find(reasoner, &expression, depth, control))
            else {
                return Ok(reasoning::inconsistent(session));
            };
            answers.sort_unstable();
            let names = session.names();
            if self.format == Format::Tsv {
                answers
                    .iter()
                    .for_each(|iri| output.row(&[iri, keyword, &names.display(iri)]));
                continue;
            }
            if parts.len() > 1 {
                output.line(relation.plural());
            }
            let indent = if parts.len() > 1 { "  " } else { "" };
            answers.sort_by_cached_key(|iri| names.plain(iri).to_lowercase());
            answers
                .iter()
                .for_each(|iri| output.line(format_args!("{indent}{}", names.display(iri))));
        }
        output.finish()?;
        Ok(reasoning::status(session, Status::Yes))
    }
}
