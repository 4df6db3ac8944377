//! Where results and messages go. A reader that has gone away is no error.

use std::borrow::Cow;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::Refusal;

/// How a list or hierarchy is laid out.
#[derive(Clone, Copy, Default, Eq, PartialEq, clap::ValueEnum)]
pub(super) enum Format {
    /// For people: names, indented where there is a hierarchy
    #[default]
    Tree,
    /// For programs: full IRIs and keywords, separated by tabs
    Tsv,
}

/// Writes a message on standard error.
pub(super) fn tell(message: impl Display) {
    let text: String = message
        .to_string()
        .split('\n')
        .map(|line| format!("{}\n", printable(line)))
        .collect();
    // There is nowhere left to complain to.
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Writes a name, a tab and seconds on standard error.
pub(super) fn tell_time(name: &str, time: std::time::Duration) {
    let _ = writeln!(io::stderr(), "{name}\t{:.6}", time.as_secs_f64());
}

/// Text from a file, made unable to break a line or a column, or to steer the terminal.
pub(super) fn printable(text: &str) -> Cow<'_, str> {
    let may_be_control = |byte: u8| byte < 0x20 || byte == 0x7F || byte == 0xC2;
    if !text
        .bytes()
        .fold(false, |found, byte| found | may_be_control(byte))
    {
        return text.into();
    }
    let escaped = |it: char| {
        if it.is_control() {
            it.escape_default().to_string()
        } else {
            it.to_string()
        }
    };
    text.chars().map(escaped).collect::<String>().into()
}

/// The results of a command. The first failure is kept for [`Output::finish`].
pub(super) struct Output {
    writer: BufWriter<Box<dyn Write>>,
    path: Option<PathBuf>,
    written: io::Result<()>,
}

impl Output {
    pub(super) fn standard() -> Self {
        Self::new(Box::new(io::stdout()), None)
    }

    /// The file at `path`, or else standard output.
    pub(super) fn to(path: Option<&Path>) -> Result<Self, Refusal> {
        let Some(path) = path else {
            return Ok(Self::standard());
        };
        let file = File::create(path).map_err(|error| unwritable(path, &error))?;
        Ok(Self::new(Box::new(file), Some(path.to_owned())))
    }

    fn new(sink: Box<dyn Write>, path: Option<PathBuf>) -> Self {
        Self {
            writer: BufWriter::with_capacity(1 << 16, sink),
            path,
            written: Ok(()),
        }
    }

    pub(super) fn line(&mut self, line: impl Display) {
        self.row(&[&line.to_string()]);
    }

    /// Writes lines, and shows them at once.
    pub(super) fn lines(&mut self, lines: &[String]) {
        lines.iter().for_each(|line| self.line(line));
        self.flush();
    }

    pub(super) fn row(&mut self, columns: &[&str]) {
        for (position, column) in columns.iter().enumerate() {
            self.verbatim(&printable(column));
            self.verbatim(if position + 1 < columns.len() {
                "\t"
            } else {
                "\n"
            });
        }
    }

    /// Writes text of our own, which needs no escaping.
    pub(super) fn verbatim(&mut self, text: &str) {
        if self.written.is_ok() {
            self.written = self.writer.write_all(text.as_bytes());
        }
    }

    /// Shows what there is so far.
    pub(super) fn flush(&mut self) {
        if self.written.is_ok() {
            self.written = self.writer.flush();
        }
    }

    pub(super) fn finish(mut self) -> Result<(), Refusal> {
        self.flush();
        match self.written {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(unwritable(
                self.path.as_deref().unwrap_or(Path::new("standard output")),
                &error,
            )),
            _ => Ok(()),
        }
    }
}

pub(super) fn unwritable(path: &Path, error: &io::Error) -> Refusal {
    Refusal(format!("{}: cannot be written: {error}", path.display()))
}
