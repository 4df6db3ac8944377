//! The syntaxes, each one module behind the [`Dialect`] interface.

mod change;
pub(crate) mod escape;
pub(crate) mod functional;
mod habits;
pub(crate) mod iri;
pub(crate) mod json;
mod manchester;
pub(crate) mod obo;
mod obo_graphs;
pub(crate) mod order;
pub(crate) mod owl_api;
mod owl_xml;
mod parsed;
pub(crate) mod rdf;
pub(crate) mod remarks;
pub(crate) mod structure;
pub(crate) mod xml;

use std::fmt;
use std::path::Path;
use std::sync::Arc;

pub use change::Loss;
pub(crate) use change::{Change, Renames, label_in};
pub(crate) use parsed::{Block, Input, Kept, ParsedText, Reading};
pub use rdf::{Triple, UnreadTriple};

use crate::interrupt::Signal;
use crate::model::{Axiom, MAX_DEPTH, Prefixes};
use crate::text::Fault;
use crate::text::splice::Splice;
use rdf::Rdf;

/// A way of writing an ontology down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// RDF/XML, the one syntax that every OWL tool must read.
    RdfXml,
    /// Turtle.
    Turtle,
    /// N-Triples.
    NTriples,
    /// JSON-LD.
    JsonLd,
    /// OWL/XML.
    OwlXml,
    /// OWL 2 functional-style syntax.
    Functional,
    /// Manchester syntax.
    Manchester,
    /// The OBO flat file format.
    Obo,
    /// TriG: Turtle with named graphs, which are read as their union.
    TriG,
    /// N-Quads: N-Triples with named graphs, which are read as their union.
    NQuads,
    /// TriX: named graphs in XML, which are read as their union.
    TriX,
    /// RDF/JSON.
    RdfJson,
    /// OBO Graphs JSON, which holds only the commonest kinds of axiom.
    OboGraphs,
}

impl Syntax {
    /// Every syntax, in the order in which to offer them.
    pub const ALL: &[Syntax] = &[
        Syntax::RdfXml,
        Syntax::Turtle,
        Syntax::OwlXml,
        Syntax::Functional,
        Syntax::Manchester,
        Syntax::Obo,
        Syntax::NTriples,
        Syntax::JsonLd,
        Syntax::OboGraphs,
        Syntax::TriG,
        Syntax::NQuads,
        Syntax::TriX,
        Syntax::RdfJson,
    ];

    /// The file extensions that name it, without the leading dot; the usual one first.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Syntax::RdfXml => &["owl", "rdf", "rdfs", "xml"],
            Syntax::Turtle => &["ttl", "n3"],
            Syntax::NTriples => &["nt"],
            Syntax::JsonLd => &["jsonld", "json"],
            Syntax::OwlXml => &["owx"],
            Syntax::Functional => &["ofn", "fss"],
            Syntax::Manchester => &["omn"],
            Syntax::Obo => &["obo"],
            Syntax::TriG => &["trig"],
            Syntax::NQuads => &["nq"],
            Syntax::TriX => &["trix"],
            Syntax::RdfJson => &["rj"],
            Syntax::OboGraphs => &["obographs.json", "obo.json"],
        }
    }

    /// The syntax that a path's extension names, in any case and with or without `.gz`.
    /// This is for choosing what to write: what is read is told by its content.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Syntax> {
        let name = path.as_ref().file_name()?.to_string_lossy().to_lowercase();
        let name = name.strip_suffix(".gz").unwrap_or(&name);
        // The longest extension comes first, so `.obo.json` wins over `.json`.
        name.match_indices('.').find_map(|(dot, _)| {
            let mut all = Syntax::ALL.iter().copied();
            all.find(|syntax| syntax.extensions().contains(&&name[dot + 1..]))
        })
    }

    pub(crate) fn is_xml(self) -> bool {
        matches!(self, Syntax::RdfXml | Syntax::OwlXml | Syntax::TriX)
    }

    pub(crate) fn is_rdf(self) -> bool {
        matches!(
            self,
            Syntax::RdfXml
                | Syntax::Turtle
                | Syntax::NTriples
                | Syntax::JsonLd
                | Syntax::TriG
                | Syntax::NQuads
                | Syntax::TriX
                | Syntax::RdfJson
        )
    }

    pub(crate) fn dialect(self) -> &'static dyn Dialect {
        match self {
            Syntax::Functional => &functional::Functional,
            Syntax::OwlXml => &owl_xml::OwlXml,
            Syntax::RdfXml => &Rdf::Xml,
            Syntax::Turtle => &Rdf::Turtle,
            Syntax::NTriples => &Rdf::NTriples,
            Syntax::JsonLd => &Rdf::JsonLd,
            Syntax::TriG => &Rdf::TriG,
            Syntax::NQuads => &Rdf::NQuads,
            Syntax::TriX => &Rdf::TriX,
            Syntax::RdfJson => &Rdf::Json,
            Syntax::OboGraphs => &obo_graphs::OboGraphs,
            Syntax::Manchester => &manchester::Manchester,
            Syntax::Obo => &obo::Obo,
        }
    }
}

impl fmt::Display for Syntax {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Syntax::RdfXml => "RDF/XML",
            Syntax::Turtle => "Turtle",
            Syntax::NTriples => "N-Triples",
            Syntax::JsonLd => "JSON-LD",
            Syntax::OwlXml => "OWL/XML",
            Syntax::Functional => "OWL functional syntax",
            Syntax::Manchester => "Manchester syntax",
            Syntax::Obo => "OBO",
            Syntax::TriG => "TriG",
            Syntax::NQuads => "N-Quads",
            Syntax::TriX => "TriX",
            Syntax::RdfJson => "RDF/JSON",
            Syntax::OboGraphs => "OBO Graphs JSON",
        })
    }
}

/// Reading and writing one syntax. Whatever a dialect writes is read back and compared before it
/// reaches the disk, so a mistake in `write`, `patch` or `rename` is reported, never saved quietly.
pub(crate) trait Dialect: Sync {
    fn read(&self, input: &Input<'_>) -> Result<Reading, Fault>;

    /// A whole file, with `\n` line ends.
    fn write(&self, content: &Content<'_>) -> String;

    /// The splices that make `source` say the changed axioms; `None` to have it written afresh.
    fn patch(&self, source: &ParsedText, change: &Change<'_>) -> Option<Vec<Splice>>;

    /// The splices that respell IRIs where they stand. It may miss some: `patch` does the rest.
    fn rename(&self, source: &ParsedText, renames: &Renames) -> Option<Vec<Splice>> {
        let prefixes = source.prefixes();
        self.respell(source, Respelling { renames, prefixes })
    }

    /// As `rename`, for a text that is about to declare other prefixes instead of its own.
    fn respell(&self, _source: &ParsedText, _respelling: Respelling<'_>) -> Option<Vec<Splice>> {
        None
    }

    /// The text that declares a prefix, like those at [`Reading::prefix_declarations`].
    fn prefix_declaration(&self, _: &ParsedText, _name: &str, _namespace: &str) -> Option<String> {
        None
    }

    /// Replaces `axioms` by those that a file in this syntax will be read back as, and adds those
    /// that it cannot hold to the losses.
    fn fit(&self, axioms: Vec<Arc<Axiom>>, _: &Kept, _: &mut Vec<Loss>) -> Vec<Arc<Axiom>> {
        axioms
    }

    /// Whether the reader may bring in this axiom by itself, so that finding it in a saved file
    /// is no fault. That always holds for a plain declaration.
    fn implies(&self, _axiom: &Axiom) -> bool {
        false
    }
}

/// Asks a reader for the splices that give IRIs new spellings.
#[derive(Clone, Copy)]
pub(crate) struct Respelling<'a> {
    pub renames: &'a Renames,
    pub prefixes: &'a Prefixes,
}

/// What a writer is given.
pub(crate) struct Content<'a> {
    /// The user's prefixes, with `owl`, `rdf`, `rdfs`, `xsd` and `xml` among them.
    pub prefixes: &'a Prefixes,
    /// Fitted, sorted and without repeats.
    pub axioms: &'a [Arc<Axiom>],
    /// Triples to carry over; only the RDF syntaxes get any.
    pub unread: &'a [UnreadTriple],
}

impl Content<'_> {
    /// The prefixes whose names every syntax allows.
    pub(crate) fn declarable_prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        (self.prefixes.iter()).filter(|(name, _)| iri::is_prefix_name(name))
    }
}

/// The patch of a syntax that has no comments or layout to keep: all of the text is replaced.
pub(crate) fn replacement(
    dialect: &dyn Dialect,
    source: &ParsedText,
    change: &Change<'_>,
) -> Vec<Splice> {
    let mut axioms = change.current.to_vec();
    axioms.sort_unstable();
    axioms.dedup();
    let text = dialect.write(&Content {
        prefixes: &source.prefixes().clone().with_standard(),
        axioms: &axioms,
        unread: &source.reading.unread,
    });
    let whole = 0..source.text().len();
    vec![Splice::replace(
        whole,
        text.replace('\n', source.line_end()),
    )]
}

/// The complaint about nesting beyond [`MAX_DEPTH`].
pub(crate) fn too_deep(offset: usize) -> Fault {
    Fault::new(
        offset,
        format!("expressions are nested more than {MAX_DEPTH} deep, which is the limit"),
    )
}

/// Runs `work` with room to recurse as deep as the limits allow, whatever the caller's stack.
pub(crate) fn with_deep_stack<T: Send>(mut work: impl FnMut() -> T + Send) -> T {
    const STACK_BYTES: usize = 256 << 20;
    let signal = Signal::current();
    let obeying = || {
        signal.into_iter().for_each(Signal::adopt);
        work()
    };
    let outcome = std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
        builder.spawn_scoped(scope, obeying).map(|it| it.join())
    });
    match outcome {
        Ok(outcome) => outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => work(),
    }
}
