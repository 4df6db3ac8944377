//! The command line. Results go to standard output and everything else to standard error.
//!
//! Invariant: whatever is printed as a result is true. Where that may not be all, the exit status
//! is [`Status::Incomplete`] and a message says why.

mod bench;
mod check;
mod diff;
mod explain;
mod extract;
mod files;
mod hierarchy;
mod info;
mod installing;
mod limits;
mod merge;
mod output;
mod questions;
mod reason;
mod reasoning;
mod repair;
mod sparql;
mod tableau;
mod term;
mod why_not;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{Parser, Subcommand};

use output::tell;

/// An OWL 2 ontology editor and reasoner. Without a command, opens the window.
#[derive(Parser)]
#[command(name = "otus", version, args_conflicts_with_subcommands = true, after_help = EXIT_STATUSES)]
struct Arguments {
    /// The ontology to open in the window
    file: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

const EXIT_STATUSES: &str = "Exit status:
  0  done, or yes
  1  no: inconsistent, not entailed, different
  2  bad usage or unreadable input
  3  incomplete: a limit was reached, an import is missing, or axioms were left out";

#[derive(Subcommand)]
enum Command {
    /// Say whether the ontology is consistent
    Consistent(reasoning::Options),
    /// Print the inferred class hierarchy
    Classify(hierarchy::Classify),
    /// Print the inferred class hierarchy and each individual's direct types
    Realize(hierarchy::Classify),
    /// Say whether an axiom follows from the ontology
    Entails(questions::Entails),
    /// Show the axioms from which an entailment, the inconsistency or an unsatisfiable class follows
    Explain(explain::Explain),
    /// Show a counter-example to an axiom that does not follow, and axioms with which it would
    WhyNot(why_not::WhyNot),
    /// List what can be removed to end an entailment, the inconsistency or an unsatisfiable class
    Repair(repair::Repair),
    /// Tell root unsatisfiable classes from the others, and rank axioms by how many they break
    Roots(reasoning::Options),
    /// Print the moves of the textbook's tableau procedure, for an axiom or for consistency
    Tableau(tableau::Tableau),
    /// List the instances, subclasses, superclasses or equivalents of a class expression
    Query(questions::Query),
    /// Answer a SPARQL query, or make a SPARQL update and save only what changed
    Sparql(sparql::Sparql),
    /// Write an ontology in the syntax that the output's extension names
    Convert(files::Convert),
    /// Add and remove axioms, and save only what changed
    Edit(files::EditFile),
    /// List the axioms in which two ontologies differ, and the inferences
    Diff(diff::Diff),
    /// Add, obsolete or merge a term by the project's house rules
    #[command(subcommand)]
    Term(term::Term),

    /// Write one ontology with the axioms of several
    Merge(merge::Merge),
    /// Merge two branches' versions of a file by their axioms, for git
    MergeDriver(merge::MergeDriver),
    /// Write the part of an ontology that a list of terms needs
    Extract(extract::Extract),
    /// Write the ontology with its inferred parents, equivalences and types
    Reason(reason::Reason),
    /// List what is wrong with the ontology, as the Problems tab does
    Check(check::Check),
    /// Print counts, the logic's name, and the profiles with the axioms outside them
    Info(info::Info),
    /// Time classifying again after each of 100 small edits
    Bench(bench::Bench),
    /// Print a script that makes a shell complete these commands
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Write a manual page for each command
    ManPages {
        /// The folder to write them in
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
}

/// How a command ended.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Status {
    Yes = 0,
    No = 1,
    Refused = 2,
    Incomplete = 3,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// Why a command could not be carried out, as a message for the user.
#[derive(Debug)]
struct Refusal(String);

impl<E: std::error::Error> From<E> for Refusal {
    fn from(error: E) -> Self {
        Self(error.to_string())
    }
}

type Ending = Result<Status, Refusal>;

/// Runs what the process's arguments ask for.
pub fn run() -> Status {
    let arguments = Arguments::try_parse().unwrap_or_else(|error| likeliest(error).exit());
    let ending = match arguments.command {
        None => open_window(arguments.file),
        Some(Command::Consistent(options)) => questions::consistent(&options),
        Some(Command::Classify(options)) => options.classify(),
        Some(Command::Realize(options)) => options.realize(),
        Some(Command::Entails(command)) => command.run(),
        Some(Command::Explain(command)) => command.run(),
        Some(Command::WhyNot(command)) => command.run(),
        Some(Command::Repair(command)) => command.run(),
        Some(Command::Roots(options)) => repair::roots(&options),
        Some(Command::Tableau(command)) => command.run(),
        Some(Command::Query(command)) => command.run(),
        Some(Command::Sparql(command)) => command.run(),
        Some(Command::Convert(command)) => command.run(),
        Some(Command::Edit(command)) => command.run(),
        Some(Command::Term(command)) => command.run(),
        Some(Command::Diff(command)) => command.run(),
        Some(Command::Merge(command)) => command.run(),
        Some(Command::MergeDriver(command)) => command.run(),
        Some(Command::Extract(command)) => command.run(),
        Some(Command::Reason(command)) => command.run(),
        Some(Command::Check(command)) => command.run(),
        Some(Command::Info(command)) => command.run(),
        Some(Command::Bench(command)) => command.run(),
        Some(Command::Completions { shell }) => installing::completions(shell),
        Some(Command::ManPages { folder }) => installing::man_pages(&folder),
    };
    ending.unwrap_or_else(|Refusal(message)| {
        tell(format_args!("error: {message}"));
        Status::Refused
    })
}

/// A first argument that is no command is taken for a file. If there is no such file and more follows,
/// it is more likely a mistyped command.
fn likeliest(error: clap::Error) -> clap::Error {
    let first = std::env::args_os().nth(1).map(PathBuf::from);
    if first.is_none_or(|it| it.exists()) {
        return error;
    }
    let commands = Command::augment_subcommands(clap::Command::new("otus"));
    let other = commands.try_get_matches().err();
    other
        .filter(|it| it.kind() == ErrorKind::InvalidSubcommand)
        .unwrap_or(error)
}

fn open_window(file: Option<PathBuf>) -> Ending {
    // A mistyped command would otherwise open a window.
    if let Some(missing) = file.as_ref().filter(|file| !file.exists()) {
        return Err(Refusal(format!(
            "{}: there is no such file or command; see `otus --help`",
            missing.display()
        )));
    }
    #[cfg(feature = "window")]
    return crate::window::run(file)
        .map(|()| Status::Yes)
        .map_err(Refusal);
    #[cfg(not(feature = "window"))]
    Err(Refusal(
        "this otus was built without its window; see `otus --help` for the commands".to_owned(),
    ))
}

/// Keeps a value until the process ends. Freeing a large ontology piece by piece would take about
/// as long as reading it did.
fn keep<T>(value: T) -> &'static mut T {
    Box::leak(Box::new(value))
}
