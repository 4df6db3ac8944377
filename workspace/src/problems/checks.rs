//! The list of checks. Codes are released: docs/problems.md has their table.

use super::Severity::{self, Error, Info, Warning};
use super::stated::{self, Axioms};
use super::{CheckResult, Evidence, reasoned};
use Find::{Reasoned, Stated};

/// In the order in which problems are listed.
#[rustfmt::skip]
pub static CHECKS: &[Check] = &[
    Check::new("inconsistent", Error, Reasoned(reasoned::inconsistency), Listing::Banner, ""),
    Check::new("unsatisfiable_class", Error, Reasoned(reasoned::roots), Listing::Inferences, UNSATISFIABLE)
        .advising("These can have no instance. Mend them first."),
    Check::new("unfinished_root_causes", Info, Reasoned(reasoned::unfinished_blame), Listing::Messages, UNSATISFIABLE),
    Check::new("axiom_to_blame", Info, Reasoned(reasoned::culprits), Listing::Axioms, UNSATISFIABLE)
        .advising("These axioms are to blame, those that break the most classes first."),
    Check::new("unsatisfiable_class", Error, Reasoned(reasoned::dependents), Listing::Inferences, UNSATISFIABLE)
        .advising("These are unsatisfiable because they depend on the roots."),
    Check::new("missing_import", Error, Reasoned(reasoned::missing_imports), Listing::Messages, "Missing imports"),
    Check::new("left_out_axiom", Error, Reasoned(reasoned::left_out), Listing::Causes, "Left out by the reasoner, so inferences may be missing"),
    Check::new("broken_triple", Error, Reasoned(reasoned::broken_triples), Listing::Files, "Broken axioms in")
        .advising("These triples do not make up an axiom, so inferences may be missing. Saving in an RDF syntax keeps them."),
    Check::new("outside_owl_dl", Warning, Reasoned(reasoned::outside_dl), Listing::Causes, "Outside OWL 2 DL"),
    Check::new("duplicate_label", Warning, Stated(stated::duplicate_labels), Listing::Axioms, "Duplicate labels")
        .advising("Different entities have the same label."),
    Check::new("foreign_duplicate_label", Warning, Stated(stated::foreign_duplicate_labels), Listing::Axioms, "Labels shared with imported terms")
        .advising("Different entities have the same label, and not all of them are this ontology's own."),
    Check::new("deprecated_use", Warning, Stated(stated::deprecated_uses), Listing::Axioms, "Uses of deprecated entities")
        .advising("The struck-through names should no longer be used.")
        .fixed_by("Use all the replacements"),
    Check::new("undeclared_entity", Warning, Stated(stated::undeclared), Listing::Entities, "Not declared")
        .advising("OWL 2 DL wants a declaration for each of these. The reasoner does not need one.")
        .fixed_by("Declare them"),
    Check::new("unread_triple", Info, Reasoned(reasoned::unread_triples), Listing::Files, "Unread triples in")
        .advising("These belong to no axiom, and would change no inference. Saving in an RDF syntax keeps them."),
    Check::new("reader_warning", Warning, Reasoned(reasoned::warnings), Listing::Files, "Warnings from reading"),
];

const UNSATISFIABLE: &str = "Unsatisfiable classes";

pub struct Check {
    pub code: &'static str,
    pub severity: Severity,
    pub(super) find: Find,
    pub listing: Listing,
    /// Neighbours in the list may share it.
    pub heading: &'static str,
    /// What its problems have in common, and what to do. It may be empty.
    pub advice: &'static str,
    /// The title of the edit that makes the first fix of each of its problems.
    pub fix_all: &'static str,
}

/// The function that finds a check's problems.
pub(super) enum Find {
    /// It reads all the axioms, so in a large ontology it waits for a pause in the editing.
    Stated(fn(&Axioms, &mut CheckResult)),
    /// It goes through what the reasoner, the readers or the survey have found, whenever that changes.
    Reasoned(fn(&Evidence, &mut CheckResult)),
}

/// What tells the most about a check's problems, and so how they are best listed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Listing {
    /// The one problem overshadows all others.
    Banner,
    /// The first axiom of each, which is inferred.
    Inferences,
    /// The axioms of each, with the message as a note.
    Axioms,
    /// The axioms of each, grouped by message.
    Causes,
    /// The first entity of each.
    Entities,
    Messages,
    /// The messages, file by file. The heading is followed by the file's name.
    Files,
}

impl Check {
    const fn new(
        code: &'static str,
        severity: Severity,
        find: Find,
        listing: Listing,
        heading: &'static str,
    ) -> Self {
        Self {
            code,
            severity,
            find,
            listing,
            heading,
            advice: "",
            fix_all: "Fix them all",
        }
    }

    const fn advising(self, advice: &'static str) -> Self {
        Self { advice, ..self }
    }

    const fn fixed_by(self, fix_all: &'static str) -> Self {
        Self { fix_all, ..self }
    }
}
