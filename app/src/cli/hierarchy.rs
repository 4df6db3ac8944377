//! `otus classify` and `otus realize`.

use std::path::PathBuf;
use std::time::Instant;

use otus_document::Names;
use otus_document::model::Iri;
use otus_document::model::vocabulary::owl;
use otus_reasoner::{GroupId, Hierarchy, Reasoner, Types};
use otus_workspace::BatchSession;
use otus_workspace::classification::representative;
use otus_workspace::files::outputs::Inputs;
use rustc_hash::FxHashSet;

use super::output::{Format, Output, tell_time};
use super::{Ending, Refusal, Status, keep, reasoning};

#[derive(clap::Args)]
pub(super) struct Classify {
    #[command(flatten)]
    session: reasoning::Options,
    /// How to lay the result out
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Stop at the first stage, which always ends soon; more may follow unless the exit status is 0
    #[arg(long)]
    quick: bool,
    /// Write the result to this file
    #[arg(long, short, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Print the seconds spent loading and reasoning, on standard error
    #[arg(long)]
    timings: bool,
}

impl Classify {
    pub(super) fn classify(&self) -> Ending {
        self.run(false)
    }

    pub(super) fn realize(&self) -> Ending {
        self.run(true)
    }

    fn run(&self, with_types: bool) -> Ending {
        let started = Instant::now();
        let (session, control) = reasoning::read(&self.session, "")?;
        let loaded = Instant::now();
        let session = keep(BatchSession::new(session, control));
        if let Some(output) = &self.output {
            Inputs::of(session.closure())
                .spare(output)
                .map_err(Refusal)?;
        }
        if self.quick {
            session.reason_with(Reasoner::first_stage());
        }
        let classes = session.infer(Reasoner::classes);
        let types = (with_types && classes.is_some()).then(|| session.infer(Reasoner::types));
        if self.timings {
            tell_time("load", loaded - started);
            tell_time("reason", loaded.elapsed());
        }
        let Some(classes) = classes.filter(|_| !matches!(types, Some(None))) else {
            return Ok(reasoning::inconsistent(session));
        };
        let types = types.flatten();
        let mut output = Output::to(self.output.as_deref())?;
        match self.format {
            Format::Tree => write_tree(&mut output, session.names(), &classes, types.as_deref()),
            Format::Tsv => write_rows(&mut output, &classes, types.as_deref()),
        }
        output.finish()?;
        Ok(reasoning::status(session, Status::Yes))
    }
}

fn write_rows(output: &mut Output, classes: &Hierarchy, types: Option<&Types>) {
    let write_links = |output: &mut Output, subject: &str, keyword, groups: &[GroupId]| {
        for object in groups
            .iter()
            .filter_map(|group| representative(classes, *group))
        {
            output.row(&[subject, keyword, object]);
        }
    };
    for group in classes.groups() {
        let Some(first) = representative(classes, group) else {
            continue;
        };
        for other in classes
            .members(group)
            .iter()
            .filter(|member| *member != first)
        {
            output.row(&[other, "EquivalentTo", first]);
        }
        if group != classes.bottom() {
            write_links(output, first, "SubClassOf", classes.parents(group));
        }
    }
    if let Some(types) = types {
        for individual in types.individuals() {
            write_links(output, individual, "Type", types.direct_types(individual));
        }
    }
}

/// A class with several parents stands under each, but what is below it is written only once:
/// written out in full, the tree can be exponentially larger than the ontology.
fn write_tree(output: &mut Output, names: &Names, classes: &Hierarchy, types: Option<&Types>) {
    let sorted = |iris: &mut dyn Iterator<Item = &Iri>| {
        let mut shown: Vec<String> = iris.map(|iri| names.display(iri).into_owned()).collect();
        shown.sort_by_cached_key(|name| {
            (!name.starts_with("owl:"), name.to_lowercase(), name.clone())
        });
        shown
    };
    let title = |group| sorted(&mut classes.members(group).iter()).join(" = ");
    let mut opened = FxHashSet::default();
    let mut pending = vec![(classes.top(), title(classes.top()), 0)];
    while let Some((group, name, depth)) = pending.pop() {
        let indent = "  ".repeat(depth);
        let instances = types.map_or(&[][..], |types| types.direct_instances(group));
        if !opened.insert(group) {
            let is_leaf = classes.children(group).is_empty() && instances.is_empty();
            output.line(format_args!(
                "{indent}{name}{}",
                if is_leaf { "" } else { " (see above)" }
            ));
            continue;
        }
        output.line(format_args!("{indent}{name}"));
        for individual in sorted(&mut instances.iter()) {
            output.line(format_args!("{indent}  - {individual}"));
        }
        let mut children: Vec<_> = classes
            .children(group)
            .iter()
            .map(|child| (*child, title(*child), depth + 1))
            .collect();
        children.sort_by_cached_key(|child| (child.1.to_lowercase(), child.1.clone()));
        pending.extend(children.into_iter().rev());
    }
    let unsatisfiable = sorted(
        &mut classes
            .members(classes.bottom())
            .iter()
            .filter(|iri| !iri.is_as(owl::NOTHING)),
    );
    if !unsatisfiable.is_empty() {
        output.line("owl:Nothing");
        unsatisfiable
            .iter()
            .for_each(|name| output.line(format_args!("  {name}")));
    }
}
