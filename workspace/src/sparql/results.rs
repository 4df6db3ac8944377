//! The rows or triples that a query gives, as cells and in the W3C's formats.

use std::io;
use std::path::Path;

use otus_document::model::Prefixes;
use oxrdf::{BlankNode, NamedOrBlankNodeRef, Term, TripleRef, Variable};
use oxttl::TurtleSerializer;
use sparesults::{QueryResultsFormat, QueryResultsSerializer};
use spareval::{QueryEvaluationError, QuerySolutionIter, QueryTripleIter};

use super::store::Store;
use super::terms::Set;

type Row = Vec<Option<Term>>;

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Tsv,
    Csv,
    Json,
    Turtle,
    NTriples,
}

impl Format {
    /// The one that a file's extension names.
    pub fn of(path: &Path) -> Option<Self> {
        Some(match &*path.extension()?.to_str()?.to_ascii_lowercase() {
            "tsv" => Self::Tsv,
            "csv" => Self::Csv,
            "json" | "srj" => Self::Json,
            "ttl" => Self::Turtle,
            "nt" => Self::NTriples,
            _ => return None,
        })
    }

    pub fn is_for_triples(self) -> bool {
        self.serializer().is_none()
    }

    /// The answer to an `ASK`.
    pub fn truth(self, truth: bool) -> io::Result<String> {
        let serializer = self.serializer().ok_or(io::ErrorKind::Unsupported)?;
        text(serializer.serialize_boolean_to_writer(Vec::new(), truth)?)
    }

    fn serializer(self) -> Option<QueryResultsSerializer> {
        Some(QueryResultsSerializer::from_format(match self {
            Self::Tsv => QueryResultsFormat::Tsv,
            Self::Csv => QueryResultsFormat::Csv,
            Self::Json => QueryResultsFormat::Json,
            Self::Turtle | Self::NTriples => return None,
        }))
    }
}

/// Sorted, unless the query has an order of its own.
pub struct Rows {
    variables: Vec<Variable>,
    pub(crate) rows: Vec<Row>,
    pub are_triples: bool,
    /// Whether there are more.
    pub is_cut: bool,
}

impl Rows {
    pub(super) fn of_solutions(
        solutions: QuerySolutionIter,
        is_ordered: bool,
        store: &Store,
        most: usize,
    ) -> Result<Self, QueryEvaluationError> {
        let variables = solutions.variables().to_vec();
        let rows = solutions.map(|it| Ok(it?.values().to_vec()));
        let mut found = Self::collect(variables, rows, store, most)?;
        if !is_ordered {
            found.sort();
        }
        Ok(found)
    }

    pub(super) fn of_triples(
        triples: QueryTripleIter,
        store: &Store,
        most: usize,
    ) -> Result<Self, QueryEvaluationError> {
        let variables = ["subject", "predicate", "object"].map(Variable::new_unchecked);
        let rows =
            triples.map(|it| it.map(|it| [it.subject.into(), it.predicate.into(), it.object]));
        let rows = rows.map(|it| Ok(it?.map(Some).to_vec()));
        let mut found = Self::collect(variables.to_vec(), rows, store, most)?;
        found.sort();
        found.rows.dedup();
        found.are_triples = true;
        Ok(found)
    }

    /// The engine labels the blank nodes that it makes at random; here they get numbers.
    fn collect(
        variables: Vec<Variable>,
        mut all: impl Iterator<Item = Result<Row, QueryEvaluationError>>,
        store: &Store,
        most: usize,
    ) -> Result<Self, QueryEvaluationError> {
        let mut rows: Vec<Row> = all.by_ref().take(most).collect::<Result<_, _>>()?;
        let mut new = Set::default();
        for term in rows.iter_mut().flatten().flatten() {
            if term.is_blank_node() && !store.terms.contains(term) {
                let number = new.insert_full(term.clone()).0 + 1;
                *term = BlankNode::new_unchecked(format!("new{number}")).into();
            }
        }
        Ok(Self {
            variables,
            is_cut: rows.len() == most && all.next().is_some(),
            rows,
            are_triples: false,
        })
    }

    fn sort(&mut self) {
        fn key(term: &Option<Term>) -> (u8, &str, Option<&str>, &str) {
            match term {
                None => (0, "", None, ""),
                Some(Term::NamedNode(it)) => (1, it.as_str(), None, ""),
                Some(Term::Literal(it)) => (2, it.value(), it.language(), it.datatype().as_str()),
                Some(Term::BlankNode(it)) => (3, it.as_str(), None, ""),
            }
        }
        (self.rows).sort_by(|one, other| one.iter().map(key).cmp(other.iter().map(key)));
    }

    pub fn columns(&self) -> Vec<String> {
        let names = self.variables.iter().map(|it| it.as_str().to_owned());
        names.collect()
    }

    pub(super) fn triples(&self) -> impl Iterator<Item = TripleRef<'_>> {
        self.rows.iter().filter_map(|row| {
            let [
                Some(subject),
                Some(Term::NamedNode(predicate)),
                Some(object),
            ] = &row[..]
            else {
                return None;
            };
            let subject: NamedOrBlankNodeRef = match subject {
                Term::NamedNode(it) => it.into(),
                Term::BlankNode(it) => it.into(),
                Term::Literal(_) => return None,
            };
            Some(TripleRef::new(subject, predicate, object))
        })
    }

    /// Turtle gets those of the `prefixes` that it has a use for.
    pub fn write(&self, format: Format, prefixes: &Prefixes) -> io::Result<String> {
        if let Some(serializer) = format.serializer() {
            let variables = self.variables.clone();
            let mut writer = serializer.serialize_solutions_to_writer(Vec::new(), variables)?;
            for row in &self.rows {
                let cells = self.variables.iter().zip(row);
                writer.serialize(cells.filter_map(|(name, it)| Some((name, it.as_ref()?))))?;
            }
            return text(writer.finish()?);
        }
        if format == Format::NTriples {
            return Ok(self.triples().map(|it| format!("{it} .\n")).collect());
        }
        let is_used = |namespace: &str| {
            let mut terms = self.rows.iter().flatten().flatten();
            terms.any(|it| matches!(it, Term::NamedNode(it) if it.as_str().starts_with(namespace)))
        };
        let used = prefixes.iter().filter(|it| is_used(it.1));
        let serializer = used.fold(TurtleSerializer::new(), |it, (name, namespace)| {
            it.clone().with_prefix(name, namespace).unwrap_or(it)
        });
        let mut writer = serializer.for_writer(Vec::new());
        (self.triples()).try_for_each(|it| writer.serialize_triple(it))?;
        text(writer.finish()?)
    }
}

/// Ends the last line, if the format does not.
fn text(mut bytes: Vec<u8>) -> io::Result<String> {
    bytes.extend(bytes.last().filter(|it| **it != b'\n').map(|_| b'\n'));
    String::from_utf8(bytes).map_err(io::Error::other)
}
