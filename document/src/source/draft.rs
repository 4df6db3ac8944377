//! The text that a save is going to write, made and checked before the disk is touched.
//!
//! Invariant: a draft has been read back, and says exactly the axioms that it was given (or
//! equivalent ones, and perhaps more declarations), but for what its losses name.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::amend::{amended, encoded};
use super::declare::Imported;
use super::fresh::{self, explain};
use super::strict::{Strict, declarable};
use super::{Source, Stamp, Syntax, UnreadTriple, declare, disk, encoding, prefixes};
use crate::model::{Axiom, Component, Prefixes, canonical};
use crate::syntax::{Change, Kept, Loss, owl_api, with_deep_stack};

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
    /// The packed bytes, if the draft is unchanged. Packing it again could give different ones.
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
        Draft::with_imports(source, syntax, prefixes, axioms, &Imported::default())
    }

    /// As [`with_prefixes`](Self::with_prefixes), in the light of what the imports say.
    pub(crate) fn with_imports(
        source: &Source,
        syntax: Syntax,
        prefixes: &Prefixes,
        axioms: &[Arc<Axiom>],
        imported: &Imported,
    ) -> Result<Draft, SaveError> {
        with_deep_stack(|| {
            if syntax != source.syntax() {
                let mut draft = Draft::write(syntax, prefixes, axioms, source.unread())?;
                draft.losses.extend(source.parsed.unkept());
                return Ok(draft);
            }
            let prefixes = &declarable(syntax, prefixes, source.prefixes());
            let mut draft =
                if syntax == Syntax::NTriples || !prefixes::differ(prefixes, source.prefixes()) {
                    Draft::keep_text(source, axioms, imported)?
                } else if let Some(redeclared) = prefixes::redeclared(source, prefixes, axioms) {
                    Draft::keep_text(&redeclared, axioms, imported)?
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
        with_deep_stack(|| {
            let axioms: Vec<_> = axioms
                .iter()
                .map(|axiom| Arc::new(canonical((**axiom).clone())))
                .collect();
            Draft::write(syntax, prefixes, &axioms, &[])
        })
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
        let (text, losses) = fresh::text(syntax, prefixes, stated(axioms), unread)?;
        Ok(Draft::of(syntax, text.into_bytes(), losses))
    }

    fn keep_text(
        source: &Source,
        axioms: &[Arc<Axiom>],
        imported: &Imported,
    ) -> Result<Draft, SaveError> {
        let (syntax, stated) = (source.syntax(), stated(axioms));
        let change = Change::new(source.axioms(), &stated);
        if change.is_empty() {
            let unchanged = || encoded(syntax, (source.text().to_owned(), source.encoding()));
            let mended = source.origin.mended.as_deref();
            let bytes = mended.map_or_else(unchanged, <[u8]>::to_vec);
            return Ok(Draft::of(syntax, bytes, Vec::new()));
        }
        let mut strict = Strict::new(syntax, &stated, Some(source));
        let (conforming, mut losses) = (strict.axioms(change.added), strict.finish());
        let mut fitted = syntax
            .dialect()
            .fit(conforming, &Kept::new(&source.parsed), &mut losses);
        if syntax.is_rdf() {
            fitted.extend(declare::for_rdf(
                source,
                &Change::new(source.axioms(), &fitted),
            ));
        }
        if owl_api::wrote(&source.parsed) {
            let change = Change::new(source.axioms(), &fitted);
            fitted.extend(declare::as_owl_api(&change, imported));
        }
        let mut best = amended(source, &fitted, &imported.axioms);
        // The meaning of a remaining triple may have depended on a removed one, such as a
        // declaration. The declarations that the misread axioms need are then added.
        if let Some((_, mismatch)) = best
            .as_ref()
            .filter(|(_, mismatch)| syntax.is_rdf() && mismatch.len() > 0)
        {
            fitted.extend(declare::missing(
                mismatch.missing.iter().map(|axiom| &**axiom),
                &fitted,
                declare::is_ambiguous,
            ));
            best = amended(source, &fitted, &imported.axioms);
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
        let mut draft = Draft::write(source.syntax(), prefixes, axioms, source.unread())?;
        let afresh = (source.syntax() != Syntax::JsonLd).then(|| {
            "this edit cannot be made in place: the file is written afresh, \
            without its comments and layout"
                .to_owned()
        });
        let unkept = source.parsed.unkept().map(|loss| loss.reason);
        let reasons: Vec<_> = afresh.into_iter().chain(unkept).collect();
        if !reasons.is_empty() {
            draft.losses.push(Loss::notice(reasons.join("; ")));
        }
        Ok(draft)
    }
}

/// The axioms that belong in a file.
pub(super) fn stated(axioms: &[Arc<Axiom>]) -> Vec<Arc<Axiom>> {
    let is_stated = |axiom: &&Arc<Axiom>| match &axiom.component {
        Component::DocIRI(_) => false,
        Component::OntologyID(id) => id.iri.is_some(),
        _ => true,
    };
    axioms.iter().filter(is_stated).cloned().collect()
}
