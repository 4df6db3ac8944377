//! The triples of one file, in the order of its text, and on request where each is written.
//!
//! IRIs and blank nodes are interned, so equal ones have equal ids. Literals are not, and borrow
//! their text from the file wherever it needed no unescaping.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::layout::{Layout, Mention, Spelling};
use super::terms;
use crate::model::{AnnotationValue, AnonymousIndividual, Iri, Literal, Prefixes, iri};
use crate::syntax::iri::{DEPENDS_ON_LOCATION, is_absolute, resolve};
use crate::text::Fault;

/// How deep the text of a graph may nest. A list written without shorthand takes up to two
/// levels an item, so this is far above the limit on expressions.
pub(super) const MAX_NESTING: usize = 20_000;

/// An IRI, a blank node or a literal of one graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct TermId(pub(super) u32);

impl TermId {
    const LITERAL: u32 = 1 << 31;

    pub(super) fn is_literal(self) -> bool {
        self.0 & Self::LITERAL != 0
    }

    /// Its place among the nodes, or among the literals.
    pub(super) fn index(self) -> usize {
        (self.0 & !Self::LITERAL) as usize
    }
}

/// A triple's place in the order of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct TripleId(u32);

impl TripleId {
    pub(super) fn new(index: usize) -> TripleId {
        TripleId(index as u32)
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Triple {
    pub subject: TermId,
    pub predicate: TermId,
    pub object: TermId,
}

enum Node {
    Named(Iri),
    Labelled(AnonymousIndividual),
    Unlabelled,
}

/// What follows a literal's text.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Suffix {
    None,
    /// A place in the graph's list of languages.
    Language(u32),
    Datatype(TermId),
}

/// A block of the text: a top-level statement or element.
pub(super) struct Chunk {
    pub range: Range<usize>,
    /// The first triple of the next one.
    pub end: TripleId,
}

pub(super) struct Graph<'a> {
    nodes: Vec<Node>,
    named: HashTable<TermId>,
    labelled: FxHashMap<AnonymousIndividual, TermId>,
    literals: Vec<(Cow<'a, str>, Suffix)>,
    languages: Vec<String>,
    language_numbers: FxHashMap<String, u32>,
    pub triples: Vec<Triple>,
    pub chunks: Vec<Chunk>,
    pub prefixes: Prefixes,
    pub prefix_declarations: Vec<(String, Range<usize>)>,
    pub warnings: Vec<Fault>,
    /// Recorded only when the text is about to be changed.
    pub layout: Option<Layout>,
}

fn text_of(nodes: &[Node], term: TermId) -> &str {
    match &nodes[term.index()] {
        Node::Named(iri) => iri,
        _ => "",
    }
}

impl<'a> Graph<'a> {
    pub(super) fn new(layout: Option<Layout>) -> Self {
        let mut graph = Graph {
            nodes: Vec::new(),
            named: HashTable::new(),
            labelled: FxHashMap::default(),
            literals: Vec::new(),
            languages: Vec::new(),
            language_numbers: FxHashMap::default(),
            triples: Vec::new(),
            chunks: Vec::new(),
            prefixes: Prefixes::new(),
            prefix_declarations: Vec::new(),
            warnings: Vec::new(),
            layout,
        };
        terms::IRIS
            .iter()
            .for_each(|iri| _ = graph.add_named(iri.clone()));
        graph
    }

    fn add_node(&mut self, node: Node) -> TermId {
        self.nodes.push(node);
        TermId(self.nodes.len() as u32 - 1)
    }

    fn add_named(&mut self, iri: Iri) -> TermId {
        let hash = FxBuildHasher.hash_one(&*iri);
        let term = self.add_node(Node::Named(iri));
        self.named.insert_unique(hash, term, |term| {
            FxBuildHasher.hash_one(text_of(&self.nodes, *term))
        });
        term
    }

    pub(super) fn find_named(&self, text: &str) -> Option<TermId> {
        self.named
            .find(FxBuildHasher.hash_one(text), |term| {
                text_of(&self.nodes, *term) == text
            })
            .copied()
    }

    pub(super) fn find_labelled(&self, name: &AnonymousIndividual) -> Option<TermId> {
        self.labelled.get(name).copied()
    }

    /// The node with this IRI or label.
    pub(super) fn find(&self, value: &AnnotationValue) -> Option<TermId> {
        match value {
            AnnotationValue::IRI(iri) => self.find_named(iri),
            AnnotationValue::AnonymousIndividual(name) => self.find_labelled(name),
            AnnotationValue::Literal(_) => None,
        }
    }

    pub(super) fn named(&mut self, text: &str) -> TermId {
        self.find_named(text)
            .unwrap_or_else(|| self.add_named(iri(text)))
    }

    /// The node for an IRI reference at `offset`. `is_located` says that the text names no base, so
    /// that `base` is the file's own location.
    pub(super) fn resolved(
        &mut self,
        reference: &str,
        base: &str,
        is_located: bool,
        offset: usize,
    ) -> TermId {
        if is_absolute(reference) {
            return self.named(reference);
        }
        if is_located && self.warnings.is_empty() {
            self.warnings.push(Fault::new(offset, DEPENDS_ON_LOCATION));
        }
        self.named(&resolve(base, reference))
    }

    pub(super) fn blank(&mut self) -> TermId {
        self.add_node(Node::Unlabelled)
    }

    pub(super) fn labelled(&mut self, label: &str) -> TermId {
        self.labelled.get(label).copied().unwrap_or_else(|| {
            let name = horned_owl::model::AnonymousIndividual(label.into());
            let term = self.add_node(Node::Labelled(name.clone()));
            self.labelled.insert(name, term);
            term
        })
    }

    pub(super) fn language(&mut self, tag: &str) -> Suffix {
        Suffix::Language(self.language_numbers.get(tag).copied().unwrap_or_else(|| {
            let number = self.languages.len() as u32;
            self.languages.push(tag.to_ascii_lowercase());
            self.language_numbers.insert(tag.to_owned(), number);
            number
        }))
    }

    pub(super) fn add_literal(&mut self, text: Cow<'a, str>, suffix: Suffix) -> TermId {
        self.literals.push((text, suffix));
        TermId((self.literals.len() as u32 - 1) | TermId::LITERAL)
    }

    pub(super) fn add(&mut self, subject: TermId, predicate: TermId, object: TermId) {
        crate::interrupt::checkpoint();
        self.triples.push(Triple {
            subject,
            predicate,
            object,
        });
    }

    /// Adds the triples of an RDF list, and gives its head.
    pub(super) fn add_list(&mut self, items: &[TermId]) -> TermId {
        items.iter().rev().fold(terms::NIL, |rest, item| {
            let cell = self.blank();
            self.add(cell, terms::FIRST, *item);
            self.add(cell, terms::REST, rest);
            cell
        })
    }

    /// The id that the next triple gets.
    pub(super) fn next_triple(&self) -> TripleId {
        TripleId::new(self.triples.len())
    }

    pub(super) fn end_chunk(&mut self, range: Range<usize>) {
        self.chunks.push(Chunk {
            range,
            end: self.next_triple(),
        });
    }

    /// Records where an IRI is spelt.
    pub(super) fn mention(&mut self, term: TermId, range: Range<usize>, spelling: Spelling) {
        if let Some(layout) = &mut self.layout {
            layout.mentions.push(Mention {
                term,
                range,
                spelling,
            });
        }
    }

    pub(super) fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// Every IRI and blank node.
    pub(super) fn nodes(&self) -> impl Iterator<Item = TermId> + use<> {
        (0..self.nodes.len() as u32).map(TermId)
    }

    /// Every triple with its id.
    pub(super) fn numbered(&self) -> impl Iterator<Item = (TripleId, Triple)> {
        (self.triples.iter().enumerate()).map(|(index, triple)| (TripleId::new(index), *triple))
    }

    pub(super) fn triple(&self, id: TripleId) -> Triple {
        self.triples[id.index()]
    }

    /// The place of the chunk that holds a triple.
    pub(super) fn chunk_of(&self, id: TripleId) -> usize {
        self.chunks.partition_point(|chunk| chunk.end <= id)
    }

    fn node(&self, term: TermId) -> Option<&Node> {
        self.nodes.get(term.0 as usize)
    }

    pub(super) fn iri(&self, term: TermId) -> Option<&Iri> {
        match self.node(term)? {
            Node::Named(iri) => Some(iri),
            _ => None,
        }
    }

    pub(super) fn is_blank(&self, term: TermId) -> bool {
        matches!(self.node(term), Some(Node::Labelled(_) | Node::Unlabelled))
    }

    pub(super) fn is_unlabelled(&self, term: TermId) -> bool {
        matches!(self.node(term), Some(Node::Unlabelled))
    }

    /// The name of a blank node: its label, or else one that no label in the file equals.
    pub(super) fn anonymous(&self, term: TermId) -> AnonymousIndividual {
        if let Some(Node::Labelled(name)) = self.node(term) {
            return name.clone();
        }
        let mut label = format!("node{}", term.0);
        while self.labelled.contains_key(label.as_str()) {
            label.push('_');
        }
        horned_owl::model::AnonymousIndividual(label.into())
    }

    pub(super) fn text(&self, term: TermId) -> Option<&str> {
        term.is_literal().then(|| &*self.literals[term.index()].0)
    }

    pub(super) fn literal(&self, term: TermId) -> Option<Literal> {
        let literal = self.text(term)?.to_owned();
        Some(match self.literals[term.index()].1 {
            Suffix::None => Literal::Simple { literal },
            Suffix::Language(number) => Literal::Language {
                literal,
                lang: self.languages[number as usize].clone(),
            },
            Suffix::Datatype(datatype) => Literal::Datatype {
                literal,
                datatype_iri: self.iri(datatype)?.clone(),
            },
        })
    }

    pub(super) fn value(&self, term: TermId) -> AnnotationValue {
        match self.iri(term) {
            Some(iri) => iri.clone().into(),
            None => self
                .literal(term)
                .map_or_else(|| self.anonymous(term).into(), AnnotationValue::Literal),
        }
    }

    pub(super) fn is_same(&self, first: TermId, second: TermId) -> bool {
        first == second
            || first.is_literal()
                && second.is_literal()
                && self.literals[first.index()] == self.literals[second.index()]
    }
}

pub(super) fn too_nested(offset: usize) -> Fault {
    Fault::new(
        offset,
        format!("the text is nested more than {MAX_NESTING} deep, which is the limit"),
    )
}

/// The triples of a graph by subject.
pub(super) struct Subjects {
    starts: Vec<u32>,
    triples: Vec<TripleId>,
}

impl Subjects {
    pub(super) fn new(graph: &Graph<'_>) -> Subjects {
        let mut starts = vec![0_u32; graph.node_count() + 1];
        graph
            .triples
            .iter()
            .for_each(|triple| starts[triple.subject.index()] += 1);
        for index in 1..starts.len() {
            starts[index] += starts[index - 1];
        }
        // Filling each run from its end leaves `starts` at the runs' beginnings.
        let mut triples = vec![TripleId(0); graph.triples.len()];
        for (index, triple) in graph.triples.iter().enumerate().rev() {
            let start = &mut starts[triple.subject.index()];
            *start -= 1;
            triples[*start as usize] = TripleId::new(index);
        }
        Subjects { starts, triples }
    }

    /// The triples about `term`, in the order of the text.
    pub(super) fn about(&self, term: TermId) -> &[TripleId] {
        if term.is_literal() {
            return &[];
        }
        &self.triples[self.starts[term.index()] as usize..self.starts[term.index() + 1] as usize]
    }
}
