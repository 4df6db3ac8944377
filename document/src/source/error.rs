//! What is said about a file that cannot be read, or that reads with a reservation.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::text::{Fault, Position};

/// Why a file could not be read. Displays as `file:line:column: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadError {
    /// The file's path, or the name given with its bytes.
    pub file: PathBuf,
    /// Where reading stopped; absent when the fault is in no one place.
    pub position: Option<Position>,
    /// What is wrong.
    pub cause: String,
}

impl ReadError {
    pub(crate) fn whole(file: &Path, cause: impl Into<String>) -> ReadError {
        ReadError {
            file: file.to_owned(),
            position: None,
            cause: cause.into(),
        }
    }

    pub(crate) fn at(file: &Path, text: &str, fault: Fault) -> ReadError {
        ReadError {
            position: Some(Position::of(text, fault.offset())),
            ..ReadError::whole(file, fault.cause())
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.file.display())?;
        if let Some(Position { line, column }) = self.position {
            write!(formatter, ":{line}:{column}")?;
        }
        write!(formatter, ": {}", self.cause)
    }
}

impl std::error::Error for ReadError {}

/// Something that the reader assumed or passed over, which the user should know.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// Where, if in one place.
    pub position: Option<Position>,
    /// What was assumed.
    pub message: String,
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(position) = self.position {
            write!(formatter, "line {}: ", position.line)?;
        }
        formatter.write_str(&self.message)
    }
}
