//! Small integer names for everything that the reasoner handles, and vectors indexed by them.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

/// A position in a table.
pub(crate) trait Id: Copy {
    fn from_index(index: usize) -> Self;
    fn index(self) -> usize;
}

macro_rules! ids {
    ($($(#[$doc:meta])* $visibility:vis $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility struct $name(u32);

        impl $crate::ids::Id for $name {
            fn from_index(index: usize) -> Self {
                Self(index as u32)
            }

            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}
pub(crate) use ids;

ids! {
    /// An axiom that the reasoner was given.
    pub(crate) AxiomId;
    pub(crate) ClassId;
    pub(crate) IndividualId;
    /// An object or data property.
    pub(crate) PropertyId;
    /// A property, or its inverse when the lowest bit is set.
    pub(crate) RoleId;
    /// Something that can hold of a node: a class, a restriction or a helper.
    pub(crate) AtomId;
    /// A set of data values.
    pub(crate) SetId;
    /// An unknown datatype, or a literal of one.
    pub(crate) OpaqueId;
}

impl AxiomId {
    /// The source of rules that only define a helper, and so hold whatever the axioms are.
    pub(crate) const DEFINITION: Self = Self(u32::MAX);
}

impl ClassId {
    pub(crate) const THING: Self = Self(0);
    pub(crate) const NOTHING: Self = Self(1);
}

impl IndividualId {
    /// Where [`RoleId::HUB`] leads.
    pub(crate) const HUB: Self = Self(0);
    /// An individual that no axiom mentions, for use in questions.
    pub(crate) const ARBITRARY: Self = Self(1);
}

impl PropertyId {
    pub(crate) const fn role(self) -> RoleId {
        RoleId(self.0 << 1)
    }
}

impl RoleId {
    pub(crate) const TOP: Self = PropertyId(0).role();
    pub(crate) const BOTTOM: Self = PropertyId(1).role();
    pub(crate) const TOP_DATA: Self = PropertyId(2).role();
    pub(crate) const BOTTOM_DATA: Self = PropertyId(3).role();
    /// Leads from everything to one individual, so that there and back is the top property.
    pub(crate) const HUB: Self = PropertyId(4).role();

    pub(crate) const fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub(crate) const fn is_inverse(self) -> bool {
        self.0 & 1 == 1
    }

    pub(crate) const fn property(self) -> PropertyId {
        PropertyId(self.0 >> 1)
    }
}

impl AtomId {
    /// Holds of every node. Its rules fire on individuals only, never on data values.
    pub(crate) const TOP: Self = Self(0);
    pub(crate) const BOTTOM: Self = Self(1);
    /// Holds of the nodes that stand for named individuals.
    pub(crate) const NAMED: Self = Self(2);
    /// Marks the description of a data value.
    pub(crate) const LITERAL: Self = Self(3);
}

/// A vector indexed by one kind of id.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct IdVec<I, T> {
    items: Vec<T>,
    id: PhantomData<fn(I)>,
}

impl<I, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> From<Vec<T>> for IdVec<I, T> {
    fn from(items: Vec<T>) -> Self {
        let id = PhantomData;
        Self { items, id }
    }
}

impl<I, T> FromIterator<T> for IdVec<I, T> {
    fn from_iter<S: IntoIterator<Item = T>>(items: S) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<I: Id, T> IdVec<I, T> {
    pub(crate) fn len(&self) -> usize {
        self.items.len()
    }

    pub(crate) fn next_id(&self) -> I {
        I::from_index(self.items.len())
    }

    pub(crate) fn push(&mut self, item: T) -> I {
        self.items.push(item);
        I::from_index(self.items.len() - 1)
    }

    pub(crate) fn reserve(&mut self, more: usize) {
        self.items.reserve(more);
    }

    pub(crate) fn get(&self, id: I) -> Option<&T> {
        self.items.get(id.index())
    }

    pub(crate) fn ids(&self) -> impl DoubleEndedIterator<Item = I> + Clone + use<I, T> {
        (0..self.items.len()).map(I::from_index)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (I, &T)> {
        self.ids().zip(&self.items)
    }

    pub(crate) fn as_slice(&self) -> &[T] {
        &self.items
    }

    pub(crate) fn as_mut_slice(&mut self) -> &mut [T] {
        &mut self.items
    }
}

impl<I: Id, T: Default> IdVec<I, T> {
    /// Lengthens the vector to at least `len` with default items.
    pub(crate) fn grow(&mut self, len: usize) {
        if self.items.len() < len {
            self.items.resize_with(len, T::default);
        }
    }

    /// The item at `id`, lengthening the vector if need be.
    pub(crate) fn slot(&mut self, id: I) -> &mut T {
        self.grow(id.index() + 1);
        &mut self.items[id.index()]
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.items[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.items[id.index()]
    }
}

/// The different ones of `items`, in order.
pub(crate) fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items.dedup();
    items
}

/// Adds to a list that stands for a set. Repeats are weeded out whenever it would have to grow.
pub(crate) fn push_once<T: Ord>(list: &mut Vec<T>, item: T) {
    if list.last() == Some(&item) {
        return;
    }
    if list.len() == list.capacity() {
        list.sort();
        list.dedup();
        list.reserve(list.len() / 2);
    }
    list.push(item);
}

/// A set of ids that empties in constant time.
#[derive(Clone, Debug)]
pub(crate) struct Marks<I> {
    stamps: IdVec<I, u32>,
    current: u32,
}

impl<I> Default for Marks<I> {
    fn default() -> Self {
        let stamps = IdVec::default();
        Self { stamps, current: 1 }
    }
}

impl<I: Id> Marks<I> {
    /// Empties the set, and makes room for ids below `len`.
    pub(crate) fn reset(&mut self, len: usize) {
        if self.current == u32::MAX {
            self.stamps.as_mut_slice().fill(0);
            self.current = 0;
        }
        self.current += 1;
        self.stamps.grow(len);
    }

    /// Makes room for ids below `len`.
    pub(crate) fn grow(&mut self, len: usize) {
        self.stamps.grow(len);
    }

    /// Whether `id` is new to the set.
    pub(crate) fn insert(&mut self, id: I) -> bool {
        std::mem::replace(&mut self.stamps[id], self.current) != self.current
    }

    pub(crate) fn extend(&mut self, ids: &[I]) {
        ids.iter().for_each(|&id| self.stamps[id] = self.current);
    }

    pub(crate) fn contains(&self, id: I) -> bool {
        self.stamps[id] == self.current
    }
}
