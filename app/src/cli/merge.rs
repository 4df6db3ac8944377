//! `otus merge` and `otus merge-driver`.

use std::path::PathBuf;

use otus_document::model::Component;
use otus_document::source::{Source, is_same_file, write_file};
use otus_document::{Closure, Edit, Names, refactor};
use otus_workspace::files::outputs::Inputs;
use otus_workspace::merge::{Conflict, Remainder, merge_files};
use otus_workspace::words::counted;
use otus_workspace::{Mutation, Session};

use super::files::{Input, Saving};
use super::output::tell;
use super::{Ending, Refusal, Status, keep};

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

#[derive(clap::Args)]
pub(super) struct MergeDriver {
    /// The version that both branches started from (git's %O)
    base: PathBuf,
    /// Our version, which the result replaces (%A)
    ours: PathBuf,
    /// Their version (%B)
    theirs: PathBuf,
    /// The file's own path, for messages and relative IRIs (%P)
    path: Option<PathBuf>,
}

impl MergeDriver {
    pub(super) fn run(&self) -> Ending {
        let read = |path: &PathBuf| {
            std::fs::read(path)
                .map_err(|error| Refusal(format!("{}: cannot be read: {error}", path.display())))
        };
        let (base, ours, theirs) = (read(&self.base)?, read(&self.ours)?, read(&self.theirs)?);
        let path = self.path.as_ref().unwrap_or(&self.ours);
        let merged = merge_files([&base, &ours, &theirs], path);
        if merged.bytes != ours {
            write_file(&self.ours, &merged.bytes)?;
        }
        let file = path.display();
        let tell_all = |conflicts: &[Conflict], names: &Names| {
            for conflict in conflicts {
                let lines = conflict.describe(names, ["ours", "theirs"]);
                tell(format_args!("conflict: {}", lines.join("\n")));
            }
        };
        match &merged.remainder {
            Remainder::Nothing => return Ok(Status::Yes),
            Remainder::Conflicts(names, conflicts) => {
                tell_all(conflicts, names);
                tell(format_args!(
                    "{file}: {}; choose between the markers `<<<<<<<` and `>>>>>>>`. \
                     All else is merged",
                    counted(conflicts.len(), "conflict")
                ));
            }
            Remainder::Lines(names, conflicts) => {
                tell_all(conflicts, names);
                tell(format_args!(
                    "conflict: {file}: the changes cannot be merged by axioms without a loss, so \
                     only the lines were merged; check the whole file"
                ));
            }
            Remainder::Unreadable(place, error) => {
                let which = ["the common ancestor", "our version", "their version"][*place];
                let mut error = error.clone();
                let given = [&self.base, &self.ours, &self.theirs][*place];
                error.file.clone_from(self.path.as_ref().unwrap_or(given));
                let outcome = match merged.bytes == ours {
                    true => "the file is left as our version; git still has theirs",
                    false => "only the lines were merged; check the whole file",
                };
                return Err(Refusal(format!(
                    "{which} cannot be read: {error}\n{outcome}"
                )));
            }
        }
        Ok(Status::No)
    }
}
