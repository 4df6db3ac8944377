//! `otus convert` and `otus edit`, and how every command reads and writes ontologies.

use std::path::{Path, PathBuf};

use otus_document::imports::MissingImport;
use otus_document::manchester::{ParseError, Parser};
use otus_document::model::Axiom;
use otus_document::source::{Draft, Loss, SaveError, Source, is_same_file};
use otus_document::{Closure, Edit, OntologyId};
use otus_workspace::files::outputs::{Inputs, syntax_for};
use otus_workspace::files::saving::{self, Consent, Tolerance};
use otus_workspace::words::lacking_import;
use otus_workspace::{Mutation, Session, edits};

use super::output::tell;
use super::{Ending, Refusal, Status, keep};

/// How an ontology is read.
#[derive(clap::Args)]
pub(super) struct Input {
    /// Download missing imports into imports/ beside the file, and list them in its catalog
    #[arg(long)]
    fetch: bool,
}

impl Input {
    /// Reads an ontology and its imports.
    pub(super) fn read(&self, path: &Path) -> Result<Closure, Refusal> {
        let mut closure = Closure::open(path)?;
        let mut tried = Vec::new();
        loop {
            let wanted = closure
                .missing()
                .iter()
                .filter(|missing| !tried.contains(&missing.iri));
            let wanted: Vec<_> = wanted.map(|missing| missing.iri.clone()).collect();
            if !self.fetch || wanted.is_empty() {
                break;
            }
            wanted.iter().try_for_each(|iri| fetch(path, iri))?;
            tried.extend(wanted);
            closure = Closure::open(path)?;
        }
        Ok(closure)
    }

    /// The same, and passes on what the readers had to say.
    pub(super) fn open(&self, path: &Path) -> Result<Closure, Refusal> {
        let closure = self.read(path)?;
        closure.sources().for_each(|source| tell_warnings(source));
        Ok(closure)
    }
}

/// An import that cannot be had stays missing, which the command reports in its own way.
#[cfg(feature = "fetch")]
fn fetch(ontology: &Path, iri: &str) -> Result<(), Refusal> {
    match otus_document::imports::fetch(ontology, iri) {
        Ok(file) => tell(format_args!("fetched <{iri}> into {}", file.display())),
        Err(error) => tell(format_args!("warning: {error}")),
    }
    Ok(())
}

#[cfg(not(feature = "fetch"))]
fn fetch(_: &Path, _: &str) -> Result<(), Refusal> {
    Err(Refusal(
        "this otus was built without the feature `fetch`".to_owned(),
    ))
}

pub(super) fn tell_warnings(source: &Source) {
    const MOST_SHOWN: usize = 5;
    let file = source.name().display();
    for warning in source.warnings().iter().take(MOST_SHOWN) {
        tell(format_args!("warning: {file}: {warning}"));
    }
    if let Some(more @ 1..) = source.warnings().len().checked_sub(MOST_SHOWN) {
        tell(format_args!(
            "warning: {file}: {more} more; `otus info` lists them"
        ));
    }
    if let count @ 1.. = source.unread().len() {
        tell(format_args!(
            "warning: {file}: triples that belong to no axiom: {count}; `otus info` lists them"
        ));
    }
}

/// What is done where the output cannot hold everything.
#[derive(clap::Args)]
pub(super) struct Saving {
    /// Write the file even if its syntax cannot hold everything
    #[arg(long)]
    pub allow_loss: bool,
}

impl Saving {
    /// Makes `edit` and saves the root ontology, unless the edit would change an import.
    pub(super) fn apply(
        &self,
        session: &mut Session,
        edit: Edit,
        output: &Path,
    ) -> Result<(), Refusal> {
        edits::spare_imports(session, &edit).map_err(Refusal)?;
        session.mutate(Mutation::Apply(edit));
        self.save(session, output)
    }

    /// Saves the root ontology.
    pub(super) fn save(&self, session: &mut Session, output: &Path) -> Result<(), Refusal> {
        let syntax = saving::plan(session, OntologyId::ROOT, output).map_err(Refusal)?;
        let root = session.project().root();
        let consent = Consent {
            to_lose: self.tolerance(root.source(), output),
            to_overwrite: false,
        };
        let (saved, losses) = saving::write(
            &session.project().snapshot(root.id()),
            output,
            syntax,
            consent,
        )
        .map_err(unsaved)?;
        tell_losses(&losses);
        session.mark_saved(saved);
        Ok(())
    }

    /// Lets a draft that was made from `input` be saved, and warns of what it loses.
    pub(super) fn accept(
        &self,
        draft: Draft,
        input: &Source,
        output: &Path,
    ) -> Result<Draft, Refusal> {
        let losses = draft.losses().to_vec();
        let draft = self
            .tolerance(input, output)
            .accept(draft)
            .map_err(unsaved)?;
        tell_losses(&losses);
        Ok(draft)
    }

    fn tolerance(&self, input: &Source, output: &Path) -> Tolerance {
        match (self.allow_loss, is_same_file(input.name(), output)) {
            (true, _) => Tolerance::Anything,
            (false, true) => Tolerance::Nothing,
            (false, false) => Tolerance::AllButAxioms,
        }
    }
}

fn unsaved(error: SaveError) -> Refusal {
    match error {
        SaveError::Lossy { .. } => Refusal(format!(
            "{error}\nnothing was written; --allow-loss writes the file all the same"
        )),
        _ => error.into(),
    }
}

fn tell_losses(losses: &[Loss]) {
    losses
        .iter()
        .for_each(|loss| tell(format_args!("warning: {loss}")));
}

/// Reads the `text` of an argument, in which every name must be known.
pub(super) fn typed<T>(
    session: &Session,
    text: &str,
    read: impl FnOnce(Parser) -> Result<T, ParseError>,
) -> Result<T, Refusal> {
    read(Parser::new(session.names())).map_err(|it| mistyped(text, &it, &session.missing_imports()))
}

/// The complaint about typed text, with the place marked under it.
fn mistyped(text: &str, error: &ParseError, missing: &[MissingImport]) -> Refusal {
    let indent = " ".repeat(text[..error.range.start].chars().count());
    let marks = "^".repeat(text[error.range.clone()].chars().count().max(1));
    let hint = error.unknown.as_ref().and(lacking_import(missing));
    Refusal(format!(
        "{error}{}\n  {}\n  {indent}{marks}",
        hint.map_or(String::new(), |it| format!("; {it}")),
        text.replace(char::is_control, " ")
    ))
}

#[derive(clap::Args)]
pub(super) struct Convert {
    /// The ontology, in any syntax
    #[arg(value_name = "IN")]
    file: PathBuf,
    /// The file to write: .owl, .rdf, .ttl, .owx, .ofn, .omn, .obo, .nt, .jsonld and so on, perhaps with .gz
    #[arg(value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    saving: Saving,
}

impl Convert {
    pub(super) fn run(&self) -> Ending {
        let source = Source::read(&self.file)?;
        let syntax = syntax_for(source.name(), source.syntax(), &self.output).map_err(Refusal)?;
        // Imports matter only where they tell what the file's undeclared names are, or are in the way.
        let needs_imports = syntax != source.syntax() && !source.guesses().is_empty();
        let replaces_input = is_same_file(&self.file, &self.output);
        let may_replace_import = !replaces_input && self.output.exists();
        let closure = keep(if needs_imports || may_replace_import {
            Closure::around(source)
        } else {
            Closure::alone(source)
        });
        let inputs = Inputs::of(closure).saving(Some(&self.file));
        inputs.spare(&self.output).map_err(Refusal)?;
        let source = closure.root();
        tell_warnings(source);
        let draft = Draft::new(source, syntax, source.axioms())?;
        let draft = self.saving.accept(draft, source, &self.output)?;
        draft.save(&self.output, source.stamp().filter(|_| replaces_input))?;
        Ok(Status::Yes)
    }
}

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("change").required(true).multiple(true)))]
pub(super) struct EditFile {
    /// The ontology, in any syntax
    file: PathBuf,
    /// An axiom to add, in Manchester syntax; 'Class: Name' and its like make a new entity
    #[arg(long, value_name = "AXIOM", group = "change")]
    add: Vec<String>,
    /// An axiom to remove, whatever annotations it has; removals come before additions
    #[arg(long, value_name = "AXIOM", group = "change")]
    remove: Vec<String>,
    /// Save to this file, and leave FILE as it is
    #[arg(long, short, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    saving: Saving,
}

impl EditFile {
    pub(super) fn run(&self) -> Ending {
        let session = keep(Session::from(self.input.open(&self.file)?));
        let output = self.output.as_ref().unwrap_or(&self.file);
        session
            .missing_imports()
            .iter()
            .for_each(|missing| tell(format_args!("warning: {missing}")));

        // A removal may take a name with it, so it is made only once all the text is understood.
        let mut removals = Edit::new("Remove");
        for text in &self.remove {
            remove(session, text, &mut removals)?;
        }
        for text in &self.add {
            let axiom = session.with_parser(|parser| parser.axiom(text));
            let axiom =
                axiom.map_err(|error| mistyped(text, &error, &session.missing_imports()))?;
            let addition = edits::add_typed(session, axiom);
            let added: Vec<_> = addition.added().cloned().collect();
            if session.mutate(Mutation::Apply(addition)).is_none()
                && removals.removed().all(|it| !added.contains(it))
            {
                tell(format_args!(
                    "warning: the ontology has this already: {text}"
                ));
            }
            for axiom in added {
                removals.add(Axiom::clone(&axiom));
            }
        }
        self.saving.apply(session, removals, output)?;
        Ok(Status::Yes)
    }
}

fn remove(session: &Session, text: &str, edit: &mut Edit) -> Result<(), Refusal> {
    let axiom = typed(session, text, |parser| parser.axiom(text))?;
    let stating = session.project().axioms_stating(&axiom.component);
    let Some(first) = stating
        .iter()
        .map(|it| it.0)
        .min_by_key(|&it| it != OntologyId::ROOT)
    else {
        return Err(Refusal(format!(
            "the ontology does not state `{text}`; nothing was saved"
        )));
    };
    for (home, axiom) in stating.into_iter().filter(|it| it.0 == first) {
        edit.remove_from(home, axiom);
    }
    edits::spare_imports(session, edit).map_err(Refusal)
}
