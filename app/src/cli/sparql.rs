//! `otus sparql`.

use std::path::{Path, PathBuf};

use otus_document::{Names, OntologyId};
use otus_reasoner::Control;
use otus_workspace::files::outputs::Inputs;
use otus_workspace::files::saving;
use otus_workspace::query::sparql::{
    self, Answer, Format, Ontologies, Preview, Request, Rows, Store, Triples,
};
use otus_workspace::query::table::Cell;
use otus_workspace::tasks::{STACK_BYTES, obeying};
use otus_workspace::words::counted;
use otus_workspace::{BatchSession, Mutation, Session};

use super::files::Saving;
use super::output::{Output, printable, tell};
use super::{Ending, Refusal, Status, diff, keep, reasoning};

#[derive(Clone, Copy, clap::ValueEnum)]
enum FormatName {
    /// For people: names, in columns
    Table,
    /// The W3C's tab-separated results
    Tsv,
    /// The W3C's comma-separated results
    Csv,
    /// The W3C's JSON results
    Json,
    /// For CONSTRUCT and DESCRIBE
    Turtle,
    /// For CONSTRUCT and DESCRIBE
    Ntriples,
}

#[derive(clap::Args)]
pub(super) struct Sparql {
    #[command(flatten)]
    session: reasoning::Options,
    /// The file with the query or the update, or - for standard input
    query_file: PathBuf,
    /// Match inferred facts too
    #[arg(long)]
    inferred: bool,
    /// How to lay the answer out; by default as OUT's extension says, or else as a table
    #[arg(long, value_enum)]
    format: Option<FormatName>,
    /// Write the answer to this file; for an update, save to it and leave FILE as it is
    #[arg(long, short, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Print the axioms that an update would add and remove, and save nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    saving: Saving,
}

impl Sparql {
    pub(super) fn run(&self) -> Ending {
        std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
            let ending = thread.spawn_scoped(scope, || self.run_on_deep_stack())?;
            (ending.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    fn run_on_deep_stack(&self) -> Ending {
        let (session, control) = reasoning::read(&self.session, "")?;
        let request = self.request(&session, &control)?;
        self.check_options(&session, &request)?;
        let (session, inferred, mut gaps) = if self.inferred {
            let batch = keep(BatchSession::new(session, control.clone()));
            let Some(inferred) = batch.infer(sparql::inferred) else {
                return Ok(reasoning::inconsistent(batch));
            };
            let gaps = batch.shortcomings();
            (batch.session_mut(), inferred, gaps)
        } else {
            let gaps = session.describe_gaps(&[]);
            (keep(session), Triples::default(), gaps)
        };
        if request.is_update() && !self.inferred {
            (gaps.drain(..)).for_each(|gap| tell(format_args!("warning: {gap}")));
        }
        let ontologies = Ontologies::of(session);
        let answer = obeying(&control, || {
            let store = keep(Store::gather(ontologies, inferred));
            Ok(sparql::run(&request, store, usize::MAX))
        });
        gaps.extend((answer.as_ref().err().cloned()).filter(|stop| !gaps.contains(stop)));
        (gaps.iter()).for_each(|gap| tell(format_args!("incomplete: {gap}")));
        let is_complete = gaps.is_empty();
        let Ok(answer) = answer else {
            return Ok(Status::Incomplete);
        };
        let refusal = |cause| Refusal(format!("{}: {cause}", self.query_name()));
        let mut status = Status::Yes;
        match keep(answer.map_err(refusal)?) {
            Answer::Change(preview) => self.update(session, preview, is_complete)?,
            Answer::Rows(rows) => self.print(&match self.format() {
                Some(format) => rows.write(format, session.names().prefixes())?,
                None => table(rows, session.names()),
            })?,
            Answer::Truth(truth) => {
                status = if *truth { Status::Yes } else { Status::No };
                self.print(&match self.format() {
                    Some(format) if is_complete => format.truth(*truth)?,
                    None if is_complete => format!("{truth}\n"),
                    Some(_) => String::new(),
                    None => "unknown\n".to_owned(),
                })?;
            }
        }
        Ok(if is_complete {
            status
        } else {
            Status::Incomplete
        })
    }

    fn is_piped(&self) -> bool {
        self.query_file == Path::new("-")
    }

    fn query_name(&self) -> String {
        match self.is_piped() {
            true => "standard input".to_owned(),
            false => self.query_file.display().to_string(),
        }
    }

    fn request(&self, session: &Session, control: &Control) -> Result<Request, Refusal> {
        let name = self.query_name();
        let text = reasoning::reading(control, Path::new(&name), "", || match self.is_piped() {
            true => std::io::read_to_string(std::io::stdin()),
            false => std::fs::read_to_string(&self.query_file),
        });
        let text = text.map_err(|error| Refusal(format!("{name}: cannot be read: {error}")))?;
        let (text, prefixes) = (
            text.trim_start_matches('\u{FEFF}'),
            session.project().names().prefixes(),
        );
        let request = reasoning::reading(control, Path::new(&name), "", || {
            sparql::parse(text, prefixes)
        });
        request.map_err(|it| {
            let place = it.place.map(|(line, column)| format!(":{line}:{column}"));
            Refusal(format!("{name}{}: {}", place.unwrap_or_default(), it.cause))
        })
    }

    /// `None` stands for the table.
    fn format(&self) -> Option<Format> {
        match self.format {
            None => Format::of(self.output.as_ref()?),
            Some(FormatName::Table) => None,
            Some(FormatName::Tsv) => Some(Format::Tsv),
            Some(FormatName::Csv) => Some(Format::Csv),
            Some(FormatName::Json) => Some(Format::Json),
            Some(FormatName::Turtle) => Some(Format::Turtle),
            Some(FormatName::Ntriples) => Some(Format::NTriples),
        }
    }

    fn check_options(&self, session: &Session, request: &Request) -> Result<(), Refusal> {
        let wants_triples = self.format().is_some_and(Format::is_for_triples);
        let misfit = match request.is_update() {
            true => self
                .format
                .map(|_| "--format is for queries; an update is saved"),
            false if self.dry_run => Some("--dry-run is for updates, and this is a query"),
            false => (wants_triples && !request.gives_triples()).then_some(
                "only CONSTRUCT and DESCRIBE give triples; use --format tsv, csv or json",
            ),
        };
        if let Some(misfit) = misfit {
            return Err(Refusal(format!("{}: {misfit}", self.query_name())));
        }
        let Some(output) = &self.output else {
            return Ok(());
        };
        let inputs = match request.is_update() {
            true => saving::plan(session, OntologyId::ROOT, output).map(|_| Inputs::default()),
            false => Ok(Inputs::of(session.closure())),
        };
        let spared = inputs.and_then(|it| it.with(&self.query_file, "the query").spare(output));
        spared.map_err(Refusal)
    }

    fn print(&self, text: &str) -> Result<(), Refusal> {
        let mut output = Output::to(self.output.as_deref())?;
        output.verbatim(text);
        output.finish()
    }

    fn update(
        &self,
        session: &mut Session,
        preview: &Preview,
        is_complete: bool,
    ) -> Result<(), Refusal> {
        (preview.notes.iter()).for_each(|note| tell(format_args!("warning: {note}")));
        let edit = preview.edit();
        if self.dry_run {
            diff::print_changes(edit.removed(), edit.added(), session.names())?;
        }
        otus_workspace::edits::spare_imports(session, &edit).map_err(Refusal)?;
        if self.dry_run || !is_complete {
            tell(format_args!("{}; nothing was saved", preview.summary()));
            return Ok(());
        }
        if session.mutate(Mutation::Apply(edit)).is_some() || self.output.is_some() {
            (self.saving).save(session, self.output.as_ref().unwrap_or(&self.session.file))?;
        }
        let (added, removed) = (counted(preview.added.len(), "axiom"), preview.removed.len());
        tell(format_args!("{added} added, {removed} removed"));
        Ok(())
    }
}

fn table(rows: &Rows, names: &Names) -> String {
    /// A longer text pushes the rest of its own row aside, and no other.
    const WIDEST: usize = 60;
    let shown = |cell: &Cell| match cell {
        Cell::Entity(it) => names.display(&it.iri).into_owned(),
        Cell::Iri(iri) if !names.kinds_of(iri).is_empty() => names.display(iri).into_owned(),
        Cell::Iri(iri) => names.prefixed(iri).unwrap_or_else(|| format!("<{iri}>")),
        Cell::Text(text, note) if note.is_empty() || text.parse::<f64>().is_ok() => text.clone(),
        Cell::Text(text, note) => format!("{text} ({note})"),
    };
    let line = |row: &Vec<Cell>| row.iter().map(|it| printable(&shown(it)).into()).collect();
    let mut lines: Vec<Vec<String>> = vec![rows.columns()];
    lines.extend(rows.cells().iter().map(line));
    let width = |column: usize| {
        let lengths = lines.iter().map(|it| it[column].chars().count());
        lengths.max().unwrap_or(0).min(WIDEST)
    };
    let widths: Vec<_> = (0..lines[0].len()).map(width).collect();
    lines.insert(1, widths.iter().map(|it| "-".repeat(*it)).collect());
    let padded = |line: &Vec<String>| {
        let cells = line.iter().zip(&widths);
        let text: String = cells.map(|(it, width)| format!("{it:width$}  ")).collect();
        format!("{}\n", text.trim_end())
    };
    lines.iter().map(padded).collect()
}
