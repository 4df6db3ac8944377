//! Makes versions of a file agree on what their undeclared names are.
//!
//! A reader of RDF or Manchester syntax guesses that from the way in which a name is used. Two
//! versions that guessed differently would seem to differ in every axiom with that name.

use otus_document::Kinds;
use otus_document::model::{Entity, EntityKind, Iri};
use otus_document::source::Source;
use rustc_hash::FxHashMap;

pub(crate) struct KnownKinds(FxHashMap<Iri, Kinds>);

impl KnownKinds {
    /// What `sources` declare, and else use as an object or data property.
    pub(crate) fn of<'a>(sources: impl Iterator<Item = &'a Source> + 'a) -> Self {
        let sources = Vec::from_iter(sources);
        let mut known = FxHashMap::<Iri, Kinds>::default();
        let axioms = sources.iter().flat_map(|it| it.axioms());
        for entity in axioms.filter_map(|it| Entity::declared_by(&it.component)) {
            let kinds = known.entry(entity.iri).or_default();
            *kinds = *kinds | entity.kind.into();
        }
        for guess in sources.iter().flat_map(|it| it.guesses()) {
            if let EntityKind::ObjectProperty | EntityKind::DataProperty = guess.kind {
                known.entry(guess.iri.clone()).or_insert(guess.kind.into());
            }
        }
        Self(known)
    }

    /// Where the text makes no sense with these kinds, the first reading stands.
    pub(crate) fn applied_to(&self, source: Source) -> Source {
        let reread = source.reread_with(|iri| self.0.get(iri).copied().unwrap_or_default().iter());
        reread.ok().flatten().unwrap_or(source)
    }
}
