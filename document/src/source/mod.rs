//! One ontology file as it was read, and the way back to disk.
//!
//! A [`Source`] is the file's text cut into top-level blocks, each with the axioms read from
//! it. It never changes. A [`Draft`] is that text with the fewest changes that make it say a given
//! set of axioms, checked by reading it back; [`Draft::save`] puts it on disk atomically. Every
//! save starts from the same `Source`, so undoing an edit brings back the original bytes.

mod amend;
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
mod renames;
mod repertoire;
mod replace;
mod strict;
mod triples;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use compare::Mismatch;
pub(crate) use declare::Imported;
pub(crate) use disk::read_text;
#[cfg(feature = "fetch")]
pub(crate) use disk::unpacked;
pub use disk::{Stamp, is_same_file};
pub use draft::{Draft, SaveError};
pub use encoding::Encoding;
pub use error::{ReadError, Warning};
pub(crate) use replace::replace;
#[cfg(feature = "fetch")]
pub(crate) use replace::temporary_in;
pub use replace::write_file;
pub use triples::{GraphUpdate, for_each_triple};

use crate::model::{Axiom, Component, Entity, EntityKind, Iri, Prefixes};
pub use crate::syntax::{Loss, Syntax, Triple, UnreadTriple};
use crate::syntax::{ParsedText, iri};
use crate::text::Locator;
pub use crate::text::Position;

/// Where a file came from and how its text was stored.
#[derive(Clone, Debug)]
struct Origin {
    name: PathBuf,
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
    pub(crate) parsed: ParsedText,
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
            stamp: None,
            encoding: decoded.encoding,
            encoding_warning: decoded.warning,
            mended: decoded.mended,
            packed,
        };
        let text = Arc::new(decoded.text);
        let base = iri::of_file(&disk::without_detours(name));
        let outcome = detect::detect(&text, name)
            .map_err(refuse)
            .and_then(|syntax| {
                let parsed = ParsedText::read(syntax, &text, &base, &[], &[])
                    .map_err(|fault| ReadError::at(name, &text, fault))?;
                Ok(Source::new(origin, parsed))
            });
        match conflict::find(&text, &outcome) {
            Some(fault) => Err(ReadError::at(name, &text, fault)),
            None => outcome,
        }
    }

    fn new(origin: Origin, parsed: ParsedText) -> Source {
        let mut locator = Locator::new(&parsed.text);
        let located = parsed.reading.warnings.iter().map(|fault| Warning {
            position: Some(locator.position(fault.offset())),
            message: fault.cause().to_owned(),
        });
        let warnings = origin.encoding_warning.iter().cloned().chain(located);
        Source {
            warnings: warnings.collect(),
            origin,
            parsed,
        }
    }

    /// The names that the file uses without declaring them, in a syntax where their kind decides
    /// what is meant, each with the kind that the reader assumed.
    pub fn guesses(&self) -> &[Entity] {
        &self.parsed.reading.guesses
    }

    /// The guesses, and in RDF the declared annotation properties, which an import may declare as
    /// logical properties too.
    pub(crate) fn open_names(&self) -> impl Iterator<Item = Entity> {
        let axioms = if self.parsed.syntax.is_rdf() {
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
        let mut imported = self.parsed.imported.clone();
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
        if !guessed_wrong {
            return Ok(None);
        }
        let ParsedText { text, base, .. } = &self.parsed;
        let parsed = ParsedText::read(self.syntax(), text, base, &imported, &[])
            .map_err(|fault| ReadError::at(self.name(), text, fault))?;
        Ok(Some(Source::new(self.origin.clone(), parsed)))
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
        self.parsed.syntax
    }

    /// How the text was stored.
    pub fn encoding(&self) -> Encoding {
        self.origin.encoding
    }

    /// The bytes of a file that holds `text` the way this one holds its own: in the same encoding,
    /// unless that lacks one of its characters, and gzipped if this one was.
    pub fn bytes_for(&self, text: String) -> std::io::Result<Vec<u8>> {
        let bytes = amend::encoded(self.syntax(), (text, self.encoding()));
        match self.origin.packed {
            Some(_) => encoding::pack(&bytes),
            None => Ok(bytes),
        }
    }

    /// The line end that the file starts with, and that new lines get.
    pub fn line_end(&self) -> &'static str {
        self.parsed.line_end()
    }

    /// The decoded text, without a byte-order mark and with its line ends as they were.
    pub fn text(&self) -> &str {
        &self.parsed.text
    }

    /// The prefixes that the file declares.
    pub fn prefixes(&self) -> &Prefixes {
        &self.parsed.reading.prefixes
    }

    /// Every axiom, in canonical form and in the order of the text; one that the file states
    /// twice may appear twice. The ontology's name, imports and annotations are among them.
    pub fn axioms(&self) -> &[Arc<Axiom>] {
        &self.parsed.reading.axioms
    }

    /// The RDF triples that belong to no axiom. Saving in an RDF syntax keeps them.
    pub fn unread(&self) -> &[UnreadTriple] {
        &self.parsed.reading.unread
    }

    /// What the reader assumed or passed over.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
