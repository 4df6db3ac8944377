//! One ontology file as it was read, and the way back to disk.
//!
//! A [`Source`] is the file's text cut into top-level blocks, each with the axioms read from
//! it. It never changes. A [`Draft`] is that text with the fewest changes that make it say a given
//! set of axioms, checked by reading it back; [`Draft::save`] puts it on disk atomically. Every
//! save starts from the same `Source`, so undoing an edit brings back the original bytes.

mod amend;
mod change;
mod compare;
mod conflict;
mod declare;
mod detect;
mod disk;
mod draft;
mod encoding;
mod error;
mod foreign;
mod fresh;
mod headings;
mod prefixes;
mod repertoire;
mod replace;
pub(crate) mod splice;
mod strict;
mod triples;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use change::{Change, Renames};
pub(crate) use compare::Mismatch;
pub(crate) use disk::read_text;
#[cfg(feature = "fetch")]
pub(crate) use disk::unpacked;
pub use disk::{Stamp, is_same_file};
pub use draft::{Draft, Loss, SaveError};
pub use encoding::Encoding;
pub(crate) use error::{Fault, Locator, excerpt};
pub use error::{Position, ReadError, Warning};
pub(crate) use replace::replace;
#[cfg(feature = "fetch")]
pub(crate) use replace::temporary_in;
pub use replace::write_file;
pub use triples::{GraphUpdate, for_each_triple};

use crate::model::{Axiom, Component, Entity, EntityKind, Iri, Prefixes};
pub use crate::rdf::{Triple, UnreadTriple};
pub use crate::syntax::Syntax;
use crate::syntax::{Input, Reading, iri, with_deep_stack};

/// A top-level piece of a file: an axiom, a Turtle statement, an XML element, a frame or a stanza.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    range: Range<u32>,
    axioms: Range<u32>,
}

impl Block {
    pub(crate) fn new(range: Range<usize>, axioms: Range<usize>) -> Block {
        let narrow = |range: Range<usize>| range.start as u32..range.end as u32;
        Block {
            range: narrow(range),
            axioms: narrow(axioms),
        }
    }

    /// Where the block stands in [`Source::text`], in bytes.
    pub(crate) fn range(&self) -> Range<usize> {
        self.range.start as usize..self.range.end as usize
    }

    /// Which of [`Source::axioms`] were read from it.
    pub(crate) fn axioms(&self) -> Range<usize> {
        self.axioms.start as usize..self.axioms.end as usize
    }
}

/// What a file is, apart from what it says.
#[derive(Clone, Debug, Default)]
struct Origin {
    name: PathBuf,
    /// What relative IRIs resolve against, unless the text names a base.
    base: String,
    stamp: Option<Stamp>,
    encoding: Encoding,
    encoding_warning: Option<Warning>,
    /// The unpacked bytes, if they were not valid in their encoding.
    mended: Option<Arc<[u8]>>,
    /// The file's bytes, if it was gzipped.
    packed: Option<Arc<[u8]>>,
}

/// An ontology file as it was read: its text, and the axioms in each part of it.
#[derive(Debug)]
pub struct Source {
    origin: Origin,
    syntax: Syntax,
    text: Arc<String>,
    imported: Vec<Entity>,
    reading: Reading,
    warnings: Vec<Warning>,
}

impl Source {
    /// Reads a file in any syntax and encoding, gzipped or not. Imports are not followed.
    pub fn read(path: impl AsRef<Path>) -> Result<Source, ReadError> {
        let path = path.as_ref();
        let (bytes, stamp) = disk::read(path).map_err(|cause| ReadError::whole(path, cause))?;
        let mut source = Source::from_bytes(bytes, path)?;
        source.origin.stamp = Some(stamp);
        Ok(source)
    }

    /// Reads a file's bytes. `name` appears in messages, and relative IRIs resolve against it.
    pub fn from_bytes(
        bytes: impl Into<Vec<u8>>,
        name: impl AsRef<Path>,
    ) -> Result<Source, ReadError> {
        let (bytes, name) = (bytes.into(), name.as_ref());
        let refuse = |cause| ReadError::whole(name, cause);
        let packed = encoding::is_gzip(&bytes).then(|| Arc::<[u8]>::from(&bytes[..]));
        let bytes = match &packed {
            Some(packed) => encoding::unpack(packed).map_err(refuse)?,
            None => bytes,
        };
        if let Some(cause) = foreign::binary(&bytes) {
            return Err(refuse(cause));
        }
        let decoded = encoding::decode(bytes).map_err(refuse)?;
        if decoded.text.len() as u64 > encoding::MAX_BYTES {
            return Err(refuse(encoding::too_large()));
        }
        let origin = Origin {
            name: name.to_owned(),
            base: iri::of_file(&disk::without_detours(name)),
            stamp: None,
            encoding: decoded.encoding,
            encoding_warning: decoded.warning,
            mended: decoded.mended,
            packed,
        };
        let text = Arc::new(decoded.text);
        let outcome = detect::detect(&text, name)
            .map_err(refuse)
            .and_then(|syntax| Source::parse(origin, syntax, text.clone(), Vec::new(), &[]));
        match conflict::find(&text, &outcome) {
            Some(fault) => Err(ReadError::at(name, &text, fault)),
            None => outcome,
        }
    }

    fn parse(
        origin: Origin,
        syntax: Syntax,
        text: Arc<String>,
        imported: Vec<Entity>,
        expected: &[Arc<Axiom>],
    ) -> Result<Source, ReadError> {
        let input = Input {
            text: &text,
            base: &origin.base,
            imported: &imported,
            expected,
        };
        let mut reading = with_deep_stack(|| syntax.dialect().read(&input))
            .map_err(|fault| ReadError::at(&origin.name, &text, fault))?;
        debug_assert!(
            (reading.blocks.iter()).all(|block| text.get(block.range()).is_some())
                && (reading.blocks.windows(2)).all(|pair| pair[0].range.end <= pair[1].range.start),
            "blocks lie in the text and do not overlap"
        );
        reading.warnings.sort_by_key(Fault::offset);
        let mut locator = Locator::new(&text);
        let located = reading.warnings.drain(..).map(|fault| Warning {
            position: Some(locator.position(fault.offset())),
            message: fault.cause().to_owned(),
        });
        let warnings = origin
            .encoding_warning
            .iter()
            .cloned()
            .chain(located)
            .collect();
        Ok(Source {
            origin,
            syntax: reading.syntax.unwrap_or(syntax),
            text,
            imported,
            reading,
            warnings,
        })
    }

    /// The same file with another text, if that can be read.
    pub(crate) fn with_text(&self, text: String) -> Option<Source> {
        Source::parse(
            Origin {
                mended: None,
                ..self.origin.clone()
            },
            self.syntax,
            Arc::new(text),
            self.imported.clone(),
            &[],
        )
        .ok()
    }

    /// The names that the file uses without declaring them, in a syntax where their kind decides
    /// what is meant, each with the kind that the reader assumed.
    pub fn guesses(&self) -> &[Entity] {
        &self.reading.guesses
    }

    /// The guesses, and in RDF the declared annotation properties, which an import may declare as
    /// logical properties too.
    pub(crate) fn open_names(&self) -> impl Iterator<Item = Entity> {
        let axioms = if self.syntax.is_rdf() {
            self.axioms()
        } else {
            &[]
        };
        let declared = axioms.iter().filter_map(|axiom| match &axiom.component {
            Component::DeclareAnnotationProperty(_) => Entity::declared_by(&axiom.component),
            _ => None,
        });
        self.guesses().iter().cloned().chain(declared)
    }

    /// Reads the text again in the light of the imports, which declare an IRI to be of the kinds
    /// that `declared` gives. Returns `None` if that changes none of the [guesses](Self::guesses).
    pub fn reread_with<Kinds: IntoIterator<Item = EntityKind>>(
        &self,
        mut declared: impl FnMut(&Iri) -> Kinds,
    ) -> Result<Option<Source>, ReadError> {
        let mut imported = self.imported.clone();
        let mut guessed_wrong = false;
        for guess in self.open_names() {
            let known = imported.len();
            imported.extend(declared(&guess.iri).into_iter().map(|kind| Entity {
                kind,
                iri: guess.iri.clone(),
            }));
            let kinds = &imported[known..];
            let is_logical = |it: &Entity| {
                matches!(
                    it.kind,
                    EntityKind::ObjectProperty | EntityKind::DataProperty
                )
            };
            guessed_wrong |= !kinds.is_empty() && !kinds.contains(&guess)
                || guess.kind == EntityKind::AnnotationProperty && kinds.iter().any(is_logical);
        }
        guessed_wrong
            .then(|| {
                Source::parse(
                    self.origin.clone(),
                    self.syntax,
                    self.text.clone(),
                    imported,
                    &[],
                )
            })
            .transpose()
    }

    /// The path that was read, or the name given with the bytes.
    pub fn name(&self) -> &Path {
        &self.origin.name
    }

    /// The state of the file on disk when it was read; `None` if it came from memory.
    pub fn stamp(&self) -> Option<&Stamp> {
        self.origin.stamp.as_ref()
    }

    /// The syntax, as told from the content.
    pub fn syntax(&self) -> Syntax {
        self.syntax
    }

    /// How the text was stored.
    pub fn encoding(&self) -> Encoding {
        self.origin.encoding
    }

    /// The line end that the file starts with, and that new lines get.
    pub fn line_end(&self) -> &'static str {
        let bytes = self.text.as_bytes();
        match memchr::memchr2(b'\r', b'\n', bytes).map(|at| &bytes[at..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        }
    }

    /// The decoded text, without a byte-order mark and with its line ends as they were.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The prefixes that the file declares.
    pub fn prefixes(&self) -> &Prefixes {
        &self.reading.prefixes
    }

    /// Every axiom, in canonical form and in the order of the text; one that the file states
    /// twice may appear twice. The ontology's name, imports and annotations are among them.
    pub fn axioms(&self) -> &[Arc<Axiom>] {
        &self.reading.axioms
    }

    /// The top-level blocks, in order. They do not overlap.
    pub(crate) fn blocks(&self) -> &[Block] {
        &self.reading.blocks
    }

    /// The RDF triples that belong to no axiom. Saving in an RDF syntax keeps them.
    pub fn unread(&self) -> &[UnreadTriple] {
        &self.reading.unread
    }

    /// What the reader assumed or passed over.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// What a file that is written afresh lacks of this one, besides its comments and layout.
    pub(crate) fn unkept(&self) -> impl Iterator<Item = Loss> {
        self.reading.unkept.iter().map(|what| Loss {
            axiom: None,
            reason: format!("{what} is left out"),
        })
    }

    /// The file's own IRI, if its names are relative to that. New text must then be so too, or it would
    /// part from the old when the file is moved.
    pub(crate) fn relied_on_location(&self) -> Option<&str> {
        let mut messages = self.warnings.iter().map(|it| &it.message);
        messages
            .any(|it| it == iri::DEPENDS_ON_LOCATION)
            .then_some(&self.origin.base)
    }

    /// What this text was read from, for a dialect that reads it again in more detail.
    pub(crate) fn input(&self) -> Input<'_> {
        Input {
            text: &self.text,
            base: &self.origin.base,
            imported: &self.imported,
            expected: &[],
        }
    }

    /// See [`Reading::body_end`].
    pub(crate) fn body_end(&self) -> usize {
        self.reading.body_end
    }
}

#[cfg(test)]
mod tests {
    use super::Source;

    #[test]
    fn blocks_hold_their_text_and_axioms() {
        let [first, second] = [
            "<urn:a> a owl:Class ; rdfs:subClassOf <urn:b> .",
            "<urn:b> a owl:Class .",
        ];
        let source = Source::from_bytes(format!("{first}  # note\n{second}"), "a.ttl").unwrap();
        let blocks = source.blocks().iter();
        let blocks = blocks.map(|block| (&source.text()[block.range()], block.axioms().len()));
        assert_eq!(blocks.collect::<Vec<_>>(), [(first, 2), (second, 1)]);
    }
}
