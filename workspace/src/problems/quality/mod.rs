//! The quality checks of OBO projects: those of ROBOT's `report`, and the project's own queries.
//!
//! ROBOT's checks are SPARQL queries over the triples of the opened file, without its imports. Here
//! each is a function that looks at one term, so that a checker can follow an edit by looking
//! again at the few terms that it can have affected.
//!
//! | File | Job |
//! |---|---|
//! | `rulebook`, `odk` | Which checks a project wants, and at which levels |
//! | `triples` | What ROBOT's queries see of an axiom |
//! | `terms`, `texts` | The axioms by term, and the terms by their labels, definitions and synonyms |
//! | `checks`, `annotations`, `structure` | The list of checks, and their functions |
//! | `subject`, `checker` | What a check is given, and which terms are checked again |
//! | `queries` | The project's SPARQL checks |

mod annotations;
mod checker;
mod checks;
mod odk;
mod queries;
mod rulebook;
mod structure;
mod subject;
mod terms;
mod texts;
mod triples;
mod vocabulary;

use std::borrow::Cow;
use std::sync::Arc;

use otus_reasoner::{Control, Stop};

use super::{Problem, Severity};
use crate::session::Session;

pub(crate) use checker::{Checked, Checker, ClosureChange};
pub use checks::{QUALITY_CHECKS, QualityCheck};
pub(crate) use queries::run_queries;
pub use rulebook::{Rulebook, Whereabouts, has_obo_terms};
pub(super) use triples::{Reference, deprecated_by, for_each_reference};

/// The problems that one quality check has found.
pub struct QualityGroup {
    pub code: Cow<'static, str>,
    pub severity: Severity,
    pub heading: Cow<'static, str>,
    pub problems: Vec<Arc<Problem>>,
    /// How many of them, from the first on, are in terms that have changed since the file was opened.
    pub in_changed_terms: usize,
    /// Whether any of the others has a fix.
    pub has_fixes: bool,
}

impl QualityGroup {
    /// `problems` gives each with whether its term has changed, those that have first.
    fn new(
        (code, severity): (Cow<'static, str>, Severity),
        heading: Cow<'static, str>,
        problems: impl Iterator<Item = (bool, Arc<Problem>)>,
    ) -> Arc<Self> {
        let (mut in_changed_terms, mut has_fixes) = (0, false);
        let problems = problems.map(|(is_changed, problem)| {
            in_changed_terms += usize::from(is_changed);
            has_fixes |= !is_changed && !problem.fixes.is_empty();
            problem
        });
        Arc::new(Self {
            problems: problems.collect(),
            code,
            severity,
            heading,
            in_changed_terms,
            has_fixes,
        })
    }

    /// The problems of checks that could not be run, each for one of the `causes`.
    pub(crate) fn broken(causes: impl IntoIterator<Item = String>) -> Arc<Self> {
        const CODE: &str = "broken_check";
        let problems = (causes.into_iter()).map(|it| Problem::new(CODE, Severity::Error, it));
        Self::new(
            (CODE.into(), Severity::Error),
            "Checks that could not be run".into(),
            problems.map(|it| (false, Arc::new(it))),
        )
    }
}

/// All that the quality checks have found, the gravest first. No group is empty.
#[derive(Default)]
pub struct QualityReport {
    pub groups: Vec<Arc<QualityGroup>>,
}

impl QualityReport {
    /// The work of checking the ontology once, for a thread with a deep stack. If the control that
    /// it is given stops the queries, it gives the cause, and their problems may be missing.
    pub fn prepare(
        session: &Session,
        rulebook: Arc<Rulebook>,
    ) -> impl FnOnce(&Control) -> (Self, Option<Stop>) + use<> {
        let (start, root) = (
            Checker::prepare(session, rulebook),
            session.project().root().snapshot(),
        );
        move |control| {
            let checked = start().checked();
            let queried = run_queries(&checked, &root, control, None);
            let stop = control
                .check()
                .err()
                .filter(|_| checked.rulebook.has_queries());
            (
                Self::from_iter(checked.groups.into_iter().chain(queried.groups)),
                stop,
            )
        }
    }

    pub fn problems(&self) -> impl Iterator<Item = &Problem> {
        self.groups
            .iter()
            .flat_map(|it| &it.problems)
            .map(|it| &**it)
    }

    pub fn count(&self, severity: Severity) -> usize {
        let alike = self.groups.iter().filter(|it| it.severity == severity);
        alike.map(|it| it.problems.len()).sum()
    }
}

impl FromIterator<Arc<QualityGroup>> for QualityReport {
    fn from_iter<I: IntoIterator<Item = Arc<QualityGroup>>>(groups: I) -> Self {
        let mut groups = Vec::from_iter(groups.into_iter().filter(|it| !it.problems.is_empty()));
        groups.sort_by_key(|it| std::cmp::Reverse(it.severity));
        Self { groups }
    }
}
