//! What is wrong with an ontology, as data that each front end presents in its own way.
//!
//! A check is a function and its line in [`CHECKS`]. It sees only what was handed to it, so it can
//! run on any thread. Entities get their names, and fixes become edits, when a problem is shown.
//! The [`quality`] checks of OBO projects have a list and a report of their own.

mod checks;
mod evidence;
mod lines;
mod problem;
pub mod quality;
mod reasoned;
mod stated;

use std::sync::Arc;

pub use checks::{CHECKS, Check, Listing};
pub use evidence::{Blame, Statements, Verdict};
pub use problem::{Fix, LONGEST_AXIOM, Message, Place, Problem, Severity};

use crate::session::Session;
use checks::Find;
pub(crate) use evidence::{Evidence, Files};
pub(crate) use lines::Lines;

/// The problems that one check has found.
pub struct CheckResult {
    pub check: &'static Check,
    pub problems: Vec<Problem>,
    /// Whether any of them has a fix.
    pub has_fixes: bool,
}

impl CheckResult {
    fn new(check: &'static Check, files: &Files, find: impl FnOnce(&mut Self)) -> Arc<Self> {
        let mut section = Self {
            check,
            problems: Vec::new(),
            has_fixes: false,
        };
        find(&mut section);
        files.locate(&mut section.problems);
        section.has_fixes = section.problems.iter().any(|it| !it.fixes.is_empty());
        Arc::new(section)
    }

    /// Adds a problem, for the check to fill in.
    fn add(&mut self, message: impl Into<Message>) -> &mut Problem {
        self.problems
            .push_mut(Problem::new(self.check.code, self.check.severity, message))
    }
}

/// All the problems of an ontology, in the order of [`CHECKS`]. No section is empty.
#[derive(Default)]
pub struct ProblemList {
    pub sections: Vec<Arc<CheckResult>>,
}

impl ProblemList {
    /// Adds to what the `statements` show all that follows from the reasoner's `verdict`.
    pub fn new(session: &Session, statements: &Statements, verdict: &Verdict) -> Self {
        Self::from(Evidence {
            files: &Files::of(session, &[]),
            statements: Some(statements),
            verdict,
        })
    }

    pub fn problems(&self) -> impl Iterator<Item = &Problem> {
        self.sections.iter().flat_map(|it| &it.problems)
    }

    pub fn count(&self, severity: Severity) -> usize {
        let sections = self.sections.iter();
        let alike = sections.filter(|it| it.check.severity == severity);
        alike.map(|it| it.problems.len()).sum()
    }
}

impl From<Evidence<'_>> for ProblemList {
    fn from(evidence: Evidence) -> Self {
        let mut stated = evidence.statements.into_iter().flat_map(|it| &it.sections);
        let sections = CHECKS.iter().filter_map(|check| match check.find {
            Find::Stated(_) => stated.next().cloned(),
            Find::Reasoned(find) => Some(CheckResult::new(check, evidence.files, |section| {
                find(&evidence, section)
            })),
        });
        Self {
            sections: sections.filter(|it| !it.problems.is_empty()).collect(),
        }
    }
}
