//! `otus consistent`, `otus entails` and `otus query`.

use std::path::PathBuf;

use otus_document::manchester::{Parser, Renderer};
use otus_document::model::{Component, is_logical};
use otus_document::source::Source;
use otus_reasoner::{Depth, Reasoner, Stop};

use super::files::mistyped;
use super::output::{Format, Output, tell};
use super::session::{self, Session};
use super::{Ending, Refusal, Status};

pub(super) fn consistent(options: &session::Options) -> Ending {
    let session = Session::open(options)?;
    let status = match session.decide(Reasoner::is_consistent) {
        Some(false) => Status::No,
        _ => session.status(Status::Yes),
    };
    verdict(status, "consistent", "inconsistent")
}

fn verdict(status: Status, yes: &str, no: &str) -> Ending {
    let mut output = Output::standard();
    output.line(match status {
        Status::Yes => yes,
        Status::No => no,
        _ => "unknown",
    });
    output.finish().map(|()| status)
}

/// Reads one logical axiom in Manchester syntax.
pub(super) fn logical_axiom(session: &Session, text: &str) -> Result<Component, Refusal> {
    let axiom = Parser::new(session.names())
        .axiom(text)
        .map_err(|error| mistyped(text, &error))?;
    if !is_logical(&axiom.component) {
        return Err(Refusal(format!(
            "`{text}` is a declaration or an annotation; only logical axioms can follow"
        )));
    }
    Ok(axiom.component)
}

/// What is to follow from the ontology.
#[derive(clap::Args)]
#[group(multiple = false)]
pub(super) struct Goal {
    /// One axiom in Manchester syntax, such as 'A SubClassOf r some B'
    axiom: Option<String>,
    /// An ontology, every logical axiom of which is to follow
    #[arg(long, value_name = "GOALS")]
    goals: Option<PathBuf>,
}

impl Goal {
    pub(super) fn is_given(&self) -> bool {
        self.axiom.is_some() || self.goals.is_some()
    }

    /// The axioms that were asked for, if any were.
    pub(super) fn read(&self, session: &Session) -> Result<Option<Vec<Component>>, Refusal> {
        if let Some(text) = &self.axiom {
            return Ok(Some(vec![logical_axiom(session, text)?]));
        }
        let Some(path) = &self.goals else {
            return Ok(None);
        };
        let source = Source::read(path)?;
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
        let components = source.axioms().iter().map(|axiom| &axiom.component);
        Ok(Some(
            components
                .filter(|component| is_logical(component))
                .cloned()
                .collect(),
        ))
    }
}

#[derive(clap::Args)]
#[command(mut_group("Goal", |group| group.required(true)))]
#[command(override_usage = "otus entails [OPTIONS] <FILE> <AXIOM|--goals <GOALS>>")]
pub(super) struct Entails {
    #[command(flatten)]
    session: session::Options,
    #[command(flatten)]
    goal: Goal,
}

impl Entails {
    pub(super) fn run(&self) -> Ending {
        let session = Session::open(&self.session)?;
        let goals = self.goal.read(session)?.unwrap_or_default();
        let status = match session.decide(|reasoner, control| reasoner.entails(&goals, control)) {
            Some(true) => Status::Yes,
            answer => {
                if answer.is_none() && goals.len() > 1 {
                    name_unanswerable(session, &goals);
                }
                session.status(Status::No)
            }
        };
        verdict(status, "entailed", "not entailed")
    }
}

/// Names the first of `goals` that is of a kind which the reasoner cannot decide, if one is.
fn name_unanswerable(session: &mut Session, goals: &[Component]) {
    let Session {
        reasoner, control, ..
    } = session;
    let mut goals = goals.chunks(1);
    if let Some([goal]) = goals.find(|it| reasoner.entails(it, control) == Err(Stop::Unanswerable))
    {
        let goal = Renderer::new(session.names()).axiom(goal);
        tell(format_args!(
            "incomplete: this goal cannot be decided: {goal}"
        ));
    }
}

#[derive(clap::Args)]
pub(super) struct Query {
    #[command(flatten)]
    session: session::Options,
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

#[derive(Clone, Copy)]
enum Relation {
    Equivalent,
    Superclass,
    Subclass,
    Instance,
}

impl Query {
    pub(super) fn run(&self) -> Ending {
        let session = Session::open(&self.session)?;
        let expression = Parser::new(session.names()).class_expression(&self.expression);
        let expression = expression.map_err(|error| mistyped(&self.expression, &error))?;
        let depth = if self.direct {
            Depth::Direct
        } else {
            Depth::All
        };
        let asks_nothing = !(self.equivalents || self.superclasses || self.instances);
        let mut parts = vec![
            (
                self.equivalents,
                Relation::Equivalent,
                "EquivalentTo",
                "Equivalent classes",
            ),
            (
                self.superclasses,
                Relation::Superclass,
                "SuperClassOf",
                "Superclasses",
            ),
            (
                self.subclasses || asks_nothing,
                Relation::Subclass,
                "SubClassOf",
                "Subclasses",
            ),
            (self.instances, Relation::Instance, "Type", "Instances"),
        ];
        parts.retain(|part| part.0);
        let mut output = Output::standard();
        for &(_, relation, keyword, heading) in &parts {
            let Some(mut answers) = session.infer(|reasoner, control| match relation {
                Relation::Equivalent => reasoner.equivalent_classes(&expression, control),
                Relation::Superclass => reasoner.superclasses(&expression, depth, control),
                Relation::Subclass => reasoner.subclasses(&expression, depth, control),
                Relation::Instance => reasoner.instances(&expression, depth, control),
            }) else {
                return Ok(session.inconsistent());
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
                output.line(heading);
            }
            let indent = if parts.len() > 1 { "  " } else { "" };
            answers.sort_by_cached_key(|iri| names.plain(iri).to_lowercase());
            answers
                .iter()
                .for_each(|iri| output.line(format_args!("{indent}{}", names.display(iri))));
        }
        output.finish()?;
        Ok(session.status(Status::Yes))
    }
}
