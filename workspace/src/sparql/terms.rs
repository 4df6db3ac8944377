//! Terms by number, and between the engine's types and the ontology's.

use indexmap::IndexSet;
use otus_document::model::{EntityKind, Literal, Prefixes, iri, vocabulary};
use oxrdf::vocab::{rdf, rdfs, xsd};
use oxrdf::{NamedNode, Term};
use rustc_hash::FxBuildHasher;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TermId(pub(super) u32);

/// A subject, a predicate and an object.
pub type Ids = [TermId; 3];
pub type Pattern = [Option<TermId>; 3];
pub type Set<T> = IndexSet<T, FxBuildHasher>;

pub const TYPE: TermId = TermId(0);
pub const SOURCE: TermId = TermId(2);
pub const PROPERTY: TermId = TermId(3);
pub const TARGET: TermId = TermId(4);
pub const ONTOLOGY: TermId = TermId(5);

/// The terms that every store starts with, so that they have the constant ids here.
pub fn first_terms() -> Set<Term> {
    let owl = "annotatedSource annotatedProperty annotatedTarget Ontology \
        Class ObjectProperty DatatypeProperty AnnotationProperty NamedIndividual";
    let owl = (owl.split(' ')).map(|name| node(&[vocabulary::owl::NAMESPACE, name].concat()));
    let all = [rdf::TYPE.into(), rdfs::DATATYPE.into()].into_iter();
    all.chain(owl).map(Term::NamedNode).collect()
}

/// The kind of entity that a triple declares its subject to be.
pub fn declared_kind([_, predicate, class]: Ids) -> Option<EntityKind> {
    Some(match class.0 {
        _ if predicate != TYPE => return None,
        1 => EntityKind::Datatype,
        6 => EntityKind::Class,
        7 => EntityKind::ObjectProperty,
        8 => EntityKind::DataProperty,
        9 => EntityKind::AnnotationProperty,
        10 => EntityKind::Individual,
        _ => return None,
    })
}

/// Triples are indexed as they are, and rotated by one and by two places. Whichever parts of
/// `pattern` are known, one rotation has them first. Gives that, and where the matches are in it.
pub fn span(pattern: Pattern) -> (usize, std::ops::RangeInclusive<Ids>) {
    let known_after = |turns: &usize| (0..3).map_while(|at| pattern[(at + turns) % 3]).count();
    let turns = (0..3).rev().max_by_key(known_after).unwrap_or(0);
    let bound = |open| rotated(pattern, turns).map(|it| it.unwrap_or(TermId(open)));
    (turns, bound(0)..=bound(u32::MAX))
}

pub fn rotated<T: Copy>(triple: [T; 3], turns: usize) -> [T; 3] {
    std::array::from_fn(|at| triple[(at + turns) % 3])
}

/// The triples of `sorted` that are in `range`.
pub fn within(sorted: &[Ids], range: std::ops::RangeInclusive<Ids>) -> &[Ids] {
    let rest = &sorted[sorted.partition_point(|it| it < range.start())..];
    &rest[..rest.partition_point(|it| it <= range.end())]
}

pub fn node(iri: &str) -> NamedNode {
    NamedNode::new_unchecked(iri)
}

pub fn to_rdf(value: Literal) -> oxrdf::Literal {
    match value {
        Literal::Simple { literal } => literal.into(),
        Literal::Language { literal, lang } => {
            oxrdf::Literal::new_language_tagged_literal_unchecked(literal, lang)
        }
        Literal::Datatype {
            literal,
            datatype_iri,
        } => oxrdf::Literal::new_typed_literal(literal, node(&datatype_iri)),
    }
}

pub fn to_owl(value: &oxrdf::Literal) -> Literal {
    let literal = value.value().to_owned();
    match value.language().map(str::to_owned) {
        Some(lang) => Literal::Language { literal, lang },
        None if value.datatype() == xsd::STRING => Literal::Simple { literal },
        None => Literal::Datatype {
            literal,
            datatype_iri: iri(value.datatype().as_str()),
        },
    }
}

/// A term for a message.
pub fn abbreviated(term: &Term, prefixes: &Prefixes) -> String {
    let short = |(name, namespace)| match term {
        Term::NamedNode(it) => Some(format!("{name}:{}", it.as_str().strip_prefix(namespace)?)),
        _ => None,
    };
    let shortest = prefixes.iter().filter_map(short).min_by_key(String::len);
    shortest.unwrap_or_else(|| term.to_string())
}
