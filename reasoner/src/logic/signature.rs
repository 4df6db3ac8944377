//! Ids for the named things of an ontology, and how many axioms mention each.

use hashbrown::HashTable;
use horned_owl::model::{ArcStr, Build};
use rustc_hash::FxHashMap;

use super::ShortHash;
use super::prescan::Name;
use crate::Iri;
use crate::ids::{ClassId, Id, IdVec, IndividualId, PropertyId, RoleId};

const OWL: &str = "http://www.w3.org/2002/07/owl#";

/// One occurrence of a name in an axiom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Mention {
    Class(ClassId),
    Property(PropertyId),
    Individual(IndividualId),
}

pub(crate) struct NameEntry {
    /// Anonymous individuals, and things made up for a question, have no IRI.
    pub(crate) iri: Option<Iri>,
    uses: u32,
}

impl NameEntry {
    pub(crate) fn is_used(&self) -> bool {
        self.uses > 0
    }
}

#[derive(Default)]
pub(crate) struct Table<I> {
    pub(crate) entries: IdVec<I, NameEntry>,
}

impl<I: Id> Table<I> {
    fn add(&mut self, iri: Option<Iri>) -> I {
        self.entries.push(NameEntry { iri, uses: 0 })
    }

    fn intern(&mut self, index: &mut ByIri<I>, iri: &Iri, hash: ShortHash) -> I {
        let has_text = |own: &Iri| own.as_ptr() == iri.as_ptr() || own == iri;
        let is_it = |it: &(ShortHash, I)| {
            it.0 == hash && self.entries[it.1].iri.as_ref().is_some_and(has_text)
        };
        let place = index.entry(hash.widened(), is_it, |it| it.0.widened());
        let entry = place.or_insert_with(|| (hash, self.add(Some(iri.clone()))));
        entry.get().1
    }

    /// The named things that some axiom mentions.
    pub(crate) fn named(&self) -> impl Iterator<Item = (I, &Iri)> {
        let used = self.entries.iter().filter(|(_, entry)| entry.is_used());
        used.filter_map(|(id, entry)| Some((id, entry.iri.as_ref()?)))
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }
}

type ByIri<I> = HashTable<(ShortHash, I)>;

/// The kinds of name that the prescan lists.
#[derive(Clone, Copy)]
pub(crate) enum NameKind {
    Class,
    ObjectProperty,
    Individual,
}

/// One IRI may name things of several kinds, which have nothing to do with each other.
#[derive(Default)]
struct Index {
    classes: ByIri<ClassId>,
    object_properties: ByIri<PropertyId>,
    data_properties: ByIri<PropertyId>,
    named: ByIri<IndividualId>,
    anonymous: FxHashMap<ArcStr, IndividualId>,
}

pub(crate) struct Signature {
    pub(crate) classes: Table<ClassId>,
    pub(crate) properties: Table<PropertyId>,
    pub(crate) individuals: Table<IndividualId>,
    index: Index,
    is_data: IdVec<PropertyId, bool>,
    /// Whether rules and keys apply to the individual.
    is_named: IdVec<IndividualId, bool>,
}

impl Default for Signature {
    fn default() -> Self {
        let mut signature = Self {
            classes: Table::default(),
            properties: Table::default(),
            individuals: Table::default(),
            index: Index::default(),
            is_data: IdVec::default(),
            is_named: IdVec::default(),
        };
        let build = Build::new_arc();
        let owl = |name: &str| build.iri(format!("{OWL}{name}"));
        // In the order of the constants of `ClassId` and `RoleId`.
        let built_in = [
            Mention::Class(signature.class(&owl("Thing"))),
            Mention::Class(signature.class(&owl("Nothing"))),
            Mention::Property(signature.object_property(&owl("topObjectProperty"))),
            Mention::Property(signature.object_property(&owl("bottomObjectProperty"))),
            Mention::Property(signature.data_property(&owl("topDataProperty"))),
            Mention::Property(signature.data_property(&owl("bottomDataProperty"))),
        ];
        for mention in built_in {
            signature.count(mention, 1);
        }
        let hub = signature.fresh_property(false);
        debug_assert_eq!(hub, RoleId::HUB);
        let reserved = [(); 2].map(|()| signature.fresh_individual(false));
        debug_assert_eq!(reserved, [IndividualId::HUB, IndividualId::ARBITRARY]);
        signature
    }
}

impl Signature {
    pub(crate) fn class(&mut self, iri: &Iri) -> ClassId {
        self.classes
            .intern(&mut self.index.classes, iri, ShortHash::of(iri))
    }

    pub(crate) fn object_property(&mut self, iri: &Iri) -> PropertyId {
        let index = &mut self.index.object_properties;
        let id = self.properties.intern(index, iri, ShortHash::of(iri));
        *self.is_data.slot(id) = false;
        id
    }

    pub(crate) fn data_property(&mut self, iri: &Iri) -> PropertyId {
        let id = self
            .properties
            .intern(&mut self.index.data_properties, iri, ShortHash::of(iri));
        *self.is_data.slot(id) = true;
        id
    }

    pub(crate) fn named_individual(&mut self, iri: &Iri) -> IndividualId {
        self.hashed_individual(iri, ShortHash::of(iri))
    }

    fn hashed_individual(&mut self, iri: &Iri, hash: ShortHash) -> IndividualId {
        let id = self.individuals.intern(&mut self.index.named, iri, hash);
        *self.is_named.slot(id) = true;
        id
    }

    pub(crate) fn prescanned(&mut self, name: &Name) -> Mention {
        let (iri, hash) = (name.iri, name.hash);
        match name.kind {
            NameKind::Class => {
                Mention::Class(self.classes.intern(&mut self.index.classes, iri, hash))
            }
            NameKind::ObjectProperty => Mention::Property(self.object_property(iri)),
            NameKind::Individual => Mention::Individual(self.hashed_individual(iri, hash)),
        }
    }

    pub(crate) fn anonymous_individual(&mut self, name: &ArcStr) -> IndividualId {
        if let Some(&id) = self.index.anonymous.get(name) {
            return id;
        }
        let id = self.fresh_individual(false);
        self.index.anonymous.insert(name.clone(), id);
        id
    }

    pub(crate) fn fresh_individual(&mut self, is_named: bool) -> IndividualId {
        self.is_named.push(is_named);
        self.individuals.add(None)
    }

    pub(crate) fn fresh_property(&mut self, is_data: bool) -> RoleId {
        self.is_data.push(is_data);
        self.properties.add(None).role()
    }

    pub(crate) fn is_data(&self, role: RoleId) -> bool {
        self.is_data[role.property()]
    }

    pub(crate) fn is_named(&self, individual: IndividualId) -> bool {
        self.is_named[individual]
    }

    /// Adds `change` to the number of mentions. Says whether the name came into or went out of use.
    pub(crate) fn count(&mut self, mention: Mention, change: i32) -> bool {
        let entry = match mention {
            Mention::Class(id) => &mut self.classes.entries[id],
            Mention::Property(id) => &mut self.properties.entries[id],
            Mention::Individual(id) => &mut self.individuals.entries[id],
        };
        let was_used = entry.is_used();
        entry.uses = entry.uses.saturating_add_signed(change);
        was_used != entry.is_used()
    }
}
