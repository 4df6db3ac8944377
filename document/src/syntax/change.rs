//! What a save has to change in a file, and what the file would lose.

use std::fmt;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::functional;
use crate::model::vocabulary::rdfs;
use crate::model::{AnnotationSubject, AnnotationValue, Axiom, Component, Iri, Prefixes};

/// Old IRIs and their new spellings.
pub(crate) type Renames = FxHashMap<Iri, Iri>;

/// What a patch has to bring about.
pub(crate) struct Change<'a> {
    /// Everything that the file is to say.
    pub current: &'a [Arc<Axiom>],
    /// What it does not say yet, sorted.
    pub added: Vec<&'a Axiom>,
    /// What it is to say no longer.
    pub removed: FxHashSet<&'a Axiom>,
    /// What the imports say, as far as it is known. Comments show their labels.
    pub imported: &'a [Arc<Axiom>],
}

impl<'a> Change<'a> {
    /// The change from the `stated` axioms to the `current` ones.
    pub(crate) fn new(stated: &'a [Arc<Axiom>], current: &'a [Arc<Axiom>]) -> Self {
        let mut is_kept: FxHashMap<&Axiom, bool> =
            stated.iter().map(|axiom| (&**axiom, false)).collect();
        let mut added = Vec::new();
        for axiom in current {
            match is_kept.get_mut(&**axiom) {
                Some(is_kept) => *is_kept = true,
                None => added.push(&**axiom),
            }
        }
        added.sort_unstable();
        added.dedup();
        let removed = is_kept
            .into_iter()
            .filter(|(_, is_kept)| !is_kept)
            .map(|(axiom, _)| axiom)
            .collect();
        Change {
            current,
            added,
            removed,
            imported: &[],
        }
    }

    pub(crate) fn with_imports(self, imported: &'a [Arc<Axiom>]) -> Self {
        Change { imported, ..self }
    }

    /// The IRIs that gain or lose a label.
    pub(crate) fn relabelled(&self) -> FxHashSet<&'a Iri> {
        let changed = self.added.iter().chain(&self.removed);
        changed.filter_map(|it| Some(label_in(it)?.0)).collect()
    }

    /// The labels that the `wanted` IRIs are to have, with the file's own first.
    pub(crate) fn labels(&self, wanted: &FxHashSet<&str>) -> FxHashMap<&'a str, Vec<&'a str>> {
        let mut labels = FxHashMap::<&str, Vec<_>>::default();
        let axioms = self.current.iter().chain(self.imported);
        for (iri, label) in axioms.filter_map(|it| label_in(it)) {
            if wanted.contains(&**iri) {
                labels.entry(iri).or_default().push(label);
            }
        }
        labels
    }

    /// The [`current`](Self::current) axioms, borrowed.
    pub(crate) fn axioms(&self) -> impl Iterator<Item = &'a Axiom> + use<'a> {
        self.current.iter().map(|axiom| &**axiom)
    }

    pub(crate) fn removes(&self, axiom: &Axiom) -> bool {
        self.removed.contains(axiom)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.added.is_empty() && self.removed.is_empty()
    }
}

/// The IRI and the text, if the axiom gives an `rdfs:label`.
pub(crate) fn label_in(axiom: &Axiom) -> Option<(&Iri, &str)> {
    let Component::AnnotationAssertion(it) = &axiom.component else {
        return None;
    };
    match (&it.subject, &it.ann.av) {
        (AnnotationSubject::IRI(iri), AnnotationValue::Literal(label)) => {
            (it.ann.ap.is_as(rdfs::LABEL)).then(|| (iri, label.literal().as_str()))
        }
        _ => None,
    }
}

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

    /// A [`notice`](Self::notice) that shows the axiom which it is about.
    pub(crate) fn notice_of(axiom: &Axiom, reason: impl Into<String>) -> Loss {
        Loss::notice(Loss::new(Arc::new(axiom.clone()), reason).to_string())
    }

    /// Something that should be known, though the file holds every axiom.
    pub(crate) fn notice(reason: impl Into<String>) -> Loss {
        Loss {
            axiom: None,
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
