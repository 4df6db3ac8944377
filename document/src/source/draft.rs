//! The text that a save is going to write, made and checked before the disk is touched.
//!
//! Invariant: a draft has been read back, and says exactly the axioms that it was given (or
//! equivalent ones, and perhaps more declarations), but for what its losses name.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::amend::{amended, encoded, read_back};
use super::compare::Mismatch;
use super::{
    Change, Origin, Source, Stamp, Syntax, UnreadTriple, declare, disk, encoding, prefixes,
};
use crate::model::{Axiom, Component, Entity, Prefixes, canonical};
use crate::syntax::{Content, functional, with_deep_stack};

/// Something that a file would not hold as it is in the editor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loss {
    /// The axiom concerned, if it is one.
    pub axiom: Option<Arc<Axiom>>,
    /// What would happen, and why.
    pub reason: String,
}

impl Loss {
    pub(crate) fn new(axiom: Arc<Axiom>, reason: impl Into<String>) -> Loss {
        Loss {
            axiom: Some(axiom),
            reason: reason.into(),
        }
    }
}

impl fmt::Display for Loss {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.reason)?;
        let Some(axiom) = &self.axiom else {
            return Ok(());
        };
        write!(
            formatter,
            ": {}",
            functional::render(axiom, &Prefixes::standard()).replace(char::is_control, " ")
        )
    }
}

/// Why nothing was saved. The old file is as it was.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SaveError {
    /// The system refused: the disk is full, say, or the folder is read-only.
    #[error("{}: the file cannot be written: {error}", path.display())]
    Io {
        /// The file that was to be written.
        path: PathBuf,
        /// The system's reason.
        error: std::io::Error,
    },
    /// The file is no longer the one that was read or last saved.
    #[error("{}: another program has changed the file since it was opened", path.display())]
    ChangedOnDisk {
        /// The file that was to be written.
        path: PathBuf,
    },
    /// The draft has losses that were not accepted.
    #[error(
        "{syntax} cannot hold everything{}",
        .losses.iter().map(|loss| format!("\n  {loss}")).collect::<String>()
    )]
    Lossy {
        /// The syntax that was to be written.
        syntax: Syntax,
        /// What it cannot hold.
        losses: Vec<Loss>,
    },
    /// The text could not be read back, typically for a name that the syntax cannot spell.
    #[error("the ontology cannot be written as {syntax}: {cause}")]
    Unreadable {
        /// The syntax that was to be written.
        syntax: Syntax,
        /// The reader's complaint, with the line that it is about.
        cause: String,
    },
}

/// A checked file in memory, ready to be saved.
#[derive(Debug)]
pub struct Draft {
    syntax: Syntax,
    bytes: Vec<u8>,
    losses: Vec<Loss>,
    are_losses_accepted: bool,
    /// The source's file, if it was gzipped.
    packed: Option<Packed>,
}

#[derive(Debug)]
struct Packed {
    name: PathBuf,
    /// Its bytes, while they still hold the draft: packing again would give others.
    bytes: Option<Arc<[u8]>>,
}

impl Draft {
    /// The file in `syntax` that says `axioms`, which must be canonical.
    ///
    /// In the source's own syntax, the text changes only where the axioms do. In another it is
    /// written afresh, with the source's prefixes and, from RDF to RDF, its unread triples.
    pub fn new(source: &Source, syntax: Syntax, axioms: &[Arc<Axiom>]) -> Result<Draft, SaveError> {
        Draft::with_prefixes(source, syntax, source.prefixes(), axioms)
    }

    /// As [`new`](Self::new), with `prefixes` in place of the source's.
    pub fn with_prefixes(
        source: &Source,
        syntax: Syntax,
        prefixes: &Prefixes,
        axioms: &[Arc<Axiom>],
    ) -> Result<Draft, SaveError> {
        with_deep_stack(|| {
            if syntax != source.syntax {
                return Draft::write(syntax, prefixes, axioms, source.unread());
            }
            let mut draft =
                if syntax == Syntax::NTriples || !prefixes::differ(prefixes, source.prefixes()) {
                    Draft::keep_text(source, axioms)?
                } else if let Some(redeclared) = prefixes::redeclared(source, prefixes, axioms) {
                    Draft::keep_text(&redeclared, axioms)?
                } else {
                    Draft::rewrite(source, prefixes, axioms)?
                };
            draft.packed = source.origin.packed.clone().map(|bytes| {
                let is_unchanged =
                    encoding::unpack(&bytes).is_ok_and(|unpacked| unpacked == draft.bytes);
                Packed {
                    name: source.origin.name.clone(),
                    bytes: is_unchanged.then_some(bytes),
                }
            });
            Ok(draft)
        })
    }

    /// A new file in `syntax` that says `axioms`, laid out as Protégé would and in a stable order.
    pub fn fresh(
        syntax: Syntax,
        prefixes: &Prefixes,
        axioms: &[Arc<Axiom>],
    ) -> Result<Draft, SaveError> {
        let axioms: Vec<_> = axioms
            .iter()
            .map(|axiom| Arc::new(canonical((**axiom).clone())))
            .collect();
        with_deep_stack(|| Draft::write(syntax, prefixes, &axioms, &[]))
    }

    /// What the file would lose or say differently. [`save`](Self::save) refuses while there is any.
    pub fn losses(&self) -> &[Loss] {
        &self.losses
    }

    /// Allows saving in spite of the losses, once the user has seen them.
    #[must_use]
    pub fn accept_losses(self) -> Draft {
        Draft {
            are_losses_accepted: true,
            ..self
        }
    }

    /// The syntax that it is in.
    pub fn syntax(&self) -> Syntax {
        self.syntax
    }

    /// The file's bytes, before any gzip.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Replaces or creates the file at `path` atomically, gzipped if its name ends in `.gz`.
    /// With `expected`, a file that is no longer in that state is left alone.
    pub fn save(
        &self,
        path: impl AsRef<Path>,
        expected: Option<&Stamp>,
    ) -> Result<Stamp, SaveError> {
        let path = path.as_ref();
        if !self.losses.is_empty() && !self.are_losses_accepted {
            return Err(SaveError::Lossy {
                syntax: self.syntax,
                losses: self.losses.clone(),
            });
        }
        let is_packed = path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
            || self
                .packed
                .as_ref()
                .is_some_and(|packed| packed.name.extension() == path.extension());
        match self
            .packed
            .as_ref()
            .and_then(|packed| packed.bytes.as_ref())
        {
            _ if !is_packed => disk::replace(path, &self.bytes, expected),
            Some(bytes) => disk::replace(path, bytes, expected),
            None => {
                let bytes = encoding::pack(&self.bytes).map_err(|error| SaveError::Io {
                    path: path.to_owned(),
                    error,
                })?;
                disk::replace(path, &bytes, expected)
            }
        }
    }

    fn of(syntax: Syntax, bytes: Vec<u8>, losses: Vec<Loss>) -> Draft {
        Draft {
            syntax,
            bytes,
            losses,
            are_losses_accepted: false,
            packed: None,
        }
    }

    fn write(
        syntax: Syntax,
        prefixes: &Prefixes,
        axioms: &[Arc<Axiom>],
        unread: &[UnreadTriple],
    ) -> Result<Draft, SaveError> {
        let mut losses = Vec::new();
        let mut axioms = stated(axioms);
        // In OBO a declaration is a stanza, which would claim the term for this file.
        if syntax != Syntax::Obo {
            axioms.extend(declare::missing(
                axioms.iter().map(|axiom| &**axiom),
                &axioms,
                |_| true,
            ));
        }
        let mut axioms = syntax.dialect().fit(axioms, None, &mut losses);
        axioms.sort_unstable();
        axioms.dedup();
        let (unread, dropped) = if syntax.is_rdf() {
            (unread, &[][..])
        } else {
            (&[][..], unread)
        };
        losses.extend(dropped.iter().map(|triple| Loss {
            axiom: None,
            reason: format!("this triple is no OWL axiom and is left out: {triple}"),
        }));
        let text = syntax.dialect().write(&Content {
            prefixes: &prefixes.clone().with_standard(),
            axioms: &axioms,
            unread,
        });

        let text = Arc::new(text);
        losses.extend(explain(
            syntax,
            read_back(&Origin::default(), syntax, &text, &[], &axioms)?,
        ));
        Ok(Draft::of(
            syntax,
            Arc::unwrap_or_clone(text).into_bytes(),
            losses,
        ))
    }

    fn keep_text(source: &Source, axioms: &[Arc<Axiom>]) -> Result<Draft, SaveError> {
        let (syntax, stated) = (source.syntax, stated(axioms));
        if Change::new(source, &stated).is_empty() {
            let bytes = source
                .origin
                .mended
                .as_deref()
                .map_or_else(|| encoded(source, source.text().to_owned()), <[u8]>::to_vec);
            return Ok(Draft::of(syntax, bytes, Vec::new()));
        }
        let mut losses = Vec::new();
        let mut fitted = syntax.dialect().fit(stated, Some(source), &mut losses);
        if syntax.is_rdf() {
            let known: FxHashSet<_> = source.imported.iter().chain(source.guesses()).collect();
            let is_wanted =
                |entity: &Entity| declare::is_ambiguous(entity) && !known.contains(entity);
            fitted.extend(declare::missing(
                Change::new(source, &fitted).added,
                &fitted,
                is_wanted,
            ));
        }
        let mut best = amended(source, &fitted);
        // What stays may have depended on what went for its meaning, as on a declaration.
        if let Some((_, mismatch)) = best
            .as_ref()
            .filter(|(_, mismatch)| syntax.is_rdf() && mismatch.len() > 0)
        {
            fitted.extend(declare::missing(
                mismatch.missing.iter().map(|axiom| &**axiom),
                &fitted,
                declare::is_ambiguous,
            ));
            best = amended(source, &fitted);
        }
        let kept = best.map(|(bytes, mismatch)| {
            let is_exact = mismatch.len() == 0;
            losses.extend(explain(syntax, mismatch));
            (Draft::of(syntax, bytes, losses), is_exact)
        });
        match kept {
            Some((kept, true)) => Ok(kept),
            Some((kept, false)) => {
                let fresh = Draft::rewrite(source, source.prefixes(), axioms).ok();
                Ok(fresh
                    .filter(|fresh| fresh.losses.len() < kept.losses.len())
                    .unwrap_or(kept))
            }
            None => Draft::rewrite(source, source.prefixes(), axioms),
        }
    }

    /// Writes the source's file afresh, for a change that cannot be made in place.
    fn rewrite(
        source: &Source,
        prefixes: &Prefixes,
        axioms: &[Arc<Axiom>],
    ) -> Result<Draft, SaveError> {
        let mut draft = Draft::write(source.syntax, prefixes, axioms, source.unread())?;
        if source.syntax != Syntax::JsonLd {
            let reason = "this edit cannot be made in place: the file is written afresh, \
                without its comments and layout"
                .into();
            draft.losses.push(Loss {
                axiom: None,
                reason,
            });
        }
        Ok(draft)
    }
}

/// The axioms that belong in a file.
fn stated(axioms: &[Arc<Axiom>]) -> Vec<Arc<Axiom>> {
    let is_stated = |axiom: &&Arc<Axiom>| match &axiom.component {
        Component::DocIRI(_) => false,
        Component::OntologyID(id) => id.iri.is_some(),
        _ => true,
    };
    axioms.iter().filter(is_stated).cloned().collect()
}

fn explain(syntax: Syntax, mismatch: Mismatch) -> impl Iterator<Item = Loss> {
    let missing = mismatch
        .missing
        .into_iter()
        .map(move |axiom| Loss::new(axiom, format!("would not be read back from {syntax}")));
    missing.chain(mismatch.extra.into_iter().map(move |axiom| {
        Loss::new(
            axiom,
            format!("would be read back from {syntax}, but was never stated"),
        )
    }))
}
