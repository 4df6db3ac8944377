//! How a command that reasons reads its ontology, and how it ends.

use std::path::{Path, PathBuf};

use otus_reasoner::Control;
use otus_workspace::{BatchSession, Session};

use super::files::Input;
use super::limits::{Limits, watched};
use super::output::{Output, tell};
use super::{Refusal, Status, keep};

#[derive(clap::Args)]
pub(super) struct Options {
    /// The ontology, in any syntax
    pub file: PathBuf,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub limits: Limits,
}

/// Reads the ontology for reasoning.
pub(super) fn open(options: &Options) -> Result<&'static mut BatchSession, Refusal> {
    open_or_say(options, "")
}

/// If a limit is reached before the ontology has been read, prints `unknown` and ends the process.
pub(super) fn open_or_say(
    options: &Options,
    unknown: &str,
) -> Result<&'static mut BatchSession, Refusal> {
    let (session, control) = read(options, unknown)?;
    Ok(keep(BatchSession::new(session, control)))
}

/// The first half of [`open_or_say`], which starts the clock of the limits.
pub(super) fn read(options: &Options, unknown: &str) -> Result<(Session, Control), Refusal> {
    let control = options.limits.start();
    let closure = reading(&control, &options.file, unknown, || {
        options.input.open(&options.file)
    })?;
    Ok((closure.into(), control))
}

/// Says that the ontology is inconsistent.
pub(super) fn inconsistent(session: &Session) -> Status {
    let file = session.closure().root().name().display();
    tell(format_args!(
        "the ontology is inconsistent; `otus explain {file}` shows why"
    ));
    Status::No
}

/// Says what was missing, left out or cut short. `complete` is the status if nothing was.
pub(super) fn status(session: &mut BatchSession, complete: Status) -> Status {
    let reasons = session.shortcomings();
    reasons
        .iter()
        .for_each(|reason| tell(format_args!("incomplete: {reason}")));
    if reasons.is_empty() {
        complete
    } else {
        Status::Incomplete
    }
}

/// Does `read` on `file`. If a limit is reached first, prints `unknown` and ends the process.
pub(super) fn reading<T>(
    control: &Control,
    file: &Path,
    unknown: &str,
    read: impl FnOnce() -> T,
) -> T {
    let give_up = |stop| {
        tell(format_args!(
            "incomplete: {stop} while reading {}",
            file.display()
        ));
        let mut output = Output::standard();
        output.verbatim(unknown);
        output.flush();
        std::process::exit(Status::Incomplete as i32);
    };
    watched(control, give_up, read)
}
