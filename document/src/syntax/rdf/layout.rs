//! Where a graph's triples stand in its text, in as much detail as changing them in place needs.

use std::ops::Range;

use super::graph::{TermId, TripleId};
use crate::model::Prefixes;

#[derive(Default)]
pub(super) struct Layout {
    /// Inner ones come before those that hold them.
    pub descriptions: Vec<Description>,
    pub mentions: Vec<Mention>,
    /// The prefixes that mean the same wherever a statement may be put.
    pub prefixes: Prefixes,
    /// Where the first statement may go.
    pub prologue_end: usize,
}

/// A subject with the properties that are listed under it: a Turtle statement or a node element.
pub(super) struct Description {
    pub subject: TermId,
    pub range: Range<usize>,
    pub is_top_level: bool,
    /// The triples written anywhere inside it.
    pub triples: Range<TripleId>,
    pub entries: Vec<Entry>,
    /// In XML, where the start tag ends.
    pub opening_end: usize,
    /// In XML, whether a language is in scope.
    pub has_language: bool,
}

/// One property and value of a description.
pub(super) struct Entry {
    pub form: Form,
    /// A property element or attribute; in Turtle, the object.
    pub range: Range<usize>,
    /// The triples written inside it. The last is its own.
    pub triples: Range<TripleId>,
}

impl Entry {
    pub(super) fn own_triple(&self) -> TripleId {
        TripleId::new(self.triples.end.index() - 1)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// The type that the name of a node element gives.
    ElementName,
    Attribute,
    Element,
    /// An object in Turtle.
    Object {
        /// Where its predicate starts, unless it follows a comma.
        predicate: Option<usize>,
        /// Where the `,`, `;` or `.` after it stands.
        punctuation: usize,
    },
}

/// One place where an IRI is spelt.
pub(super) struct Mention {
    pub term: TermId,
    pub range: Range<usize>,
    pub spelling: Spelling,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spelling {
    /// A Turtle IRI or prefixed name, or the value of an XML attribute.
    Value,
    /// A whole `rdf:ID` attribute.
    Id,
    /// The name of an XML element or attribute.
    Name,
}

/// The ids in a range of triples.
pub(super) fn ids(range: &Range<TripleId>) -> impl Iterator<Item = TripleId> + use<> {
    (range.start.index()..range.end.index()).map(TripleId::new)
}
