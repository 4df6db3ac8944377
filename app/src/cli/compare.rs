//! `otus diff` and `otus merge`.

use std::path::PathBuf;
use std::sync::Arc;

use otus_document::diff::{Difference, Topic, by_topic};
use otus_document::manchester::Renderer;
use otus_document::model::{Axiom, Component};
use otus_document::source::{Source, is_same_file};
use otus_document::{Closure, Edit, Names, refactor};
use otus_workspace::files::outputs::Inputs;
use otus_workspace::{Mutation, Session};

use super::files::{Input, Saving};
use super::output::{Output, tell};
use super::{Ending, Refusal, Status, keep};

#[derive(clap::Args)]
pub(super) struct Diff {
    /// The earlier ontology
    #[arg(value_name = "A")]
    first: PathBuf,
    /// The later ontology
    #[arg(value_name = "B")]
    second: PathBuf,
}

impl Diff {
    pub(super) fn run(&self) -> Ending {
        let (first, second) = (
            keep(Closure::open(&self.first)?),
            keep(Closure::open(&self.second)?),
        );
        let difference = Difference::between(first.root().axioms(), second.root().axioms());
        let triples = |closure: &Closure| {
            closure
                .root()
                .unread()
                .iter()
                .map(ToString::to_string)
                .collect::<std::collections::BTreeSet<_>>()
        };
        if triples(first) != triples(second) {
            tell("warning: triples that belong to no axiom may differ too; `otus info` lists them");
        }
        if difference.is_empty() {
            return Ok(Status::Yes);
        }
        // An entity goes by its later label if it has one.
        let later = keep(second.names());
        let is_outdated = |axiom: &Axiom| match &axiom.component {
            Component::AnnotationAssertion(it) => later.label(&it.subject).is_some(),
            _ => false,
        };
        let names = keep(Names::new(
            second
                .axioms()
                .chain(first.axioms().filter(|axiom| !is_outdated(axiom))),
            second.prefixes(),
        ));
        print_changes(difference.removed.iter(), difference.added.iter(), names)?;
        Ok(Status::No)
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

#[derive(clap::Args)]
pub(super) struct Merge {
    /// The ontologies; the first gives the result its name, annotations and layout
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The file to write, in the syntax that its extension names
    #[arg(long, short, value_name = "OUT")]
    output: PathBuf,
    /// Merge in what they import too, in place of importing it
    #[arg(long)]
    imports: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    saving: Saving,
}

impl Merge {
    pub(super) fn run(&self) -> Ending {
        let closures = self
            .files
            .iter()
            .map(|file| self.input.open(file))
            .collect::<Result<Vec<_>, _>>()?;
        self.spare_later_inputs(&closures[1..])?;
        let mut sources: Vec<&Source> = Vec::new();
        for source in closures.iter().flat_map(|closure| {
            closure
                .sources()
                .take(if self.imports { usize::MAX } else { 1 })
        }) {
            if sources
                .iter()
                .all(|known| !is_same_file(known.name(), source.name()))
            {
                sources.push(source);
            }
        }
        let session = keep(Session::from(closures[0].clone()));
        for source in &sources[1..] {
            session.mutate(Mutation::Apply(refactor::absorb(session.project(), source)));
            if !source.unread().is_empty() {
                tell(format_args!(
                    "warning: {}: the triples that belong to no axiom are not merged",
                    source.name().display()
                ));
            }
        }

        let missing: Vec<_> = closures.iter().flat_map(Closure::missing).collect();
        let names = sources
            .iter()
            .flat_map(|source| source.axioms())
            .filter_map(|axiom| match &axiom.component {
                Component::OntologyID(id) => Some(id.iri.iter().chain(&id.viri)),
                _ => None,
            });
        let merged: Vec<_> = names.flatten().collect();
        let mut edit = Edit::new("Drop the imports that were merged in");
        for axiom in session.project().root().header() {
            if let Component::Import(import) = &axiom.component
                && (merged.contains(&&import.0)
                    || (self.imports && missing.iter().all(|it| it.iri != import.0)))
            {
                edit.remove(axiom);
            }
        }
        session.mutate(Mutation::Apply(edit));
        self.saving.save(session, &self.output)?;
        if self.imports && !missing.is_empty() {
            missing
                .iter()
                .for_each(|missing| tell(format_args!("incomplete: {missing}")));
            return Ok(Status::Incomplete);
        }
        Ok(Status::Yes)
    }

    /// The output may take the place of an ontology that is merged in, as long as all that the
    /// ontology says is merged.
    fn spare_later_inputs(&self, later: &[Closure]) -> Result<(), Refusal> {
        later.iter().try_for_each(|closure| {
            let is_whole = closure.root().unread().is_empty() || self.saving.allow_loss;
            let own = is_whole.then(|| closure.root().name());
            (Inputs::of(closure).saving(own).spare(&self.output)).map_err(Refusal)
        })
    }
}
