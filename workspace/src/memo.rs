//! A derived value, kept until what it was derived from changes.

use crate::revision::Basis;

pub struct Memo<K, V>(Option<(K, V)>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: PartialEq, V> Memo<K, V> {
    /// The value for `key`, made by `derive` unless it is the one held.
    pub fn get(&mut self, key: K, derive: impl FnOnce() -> V) -> &mut V {
        self.0.take_if(|held| held.0 != key);
        &mut self.0.get_or_insert_with(|| (key, derive())).1
    }

    /// The value that was last derived.
    pub fn held(&self) -> Option<&V> {
        self.0.as_ref().map(|held| &held.1)
    }

    pub fn clear(&mut self) {
        self.0 = None;
    }
}

/// A value that is derived from the open ontology, for a subject `K` such as an entity.
pub type Derived<V, K = ()> = Memo<(Basis, K), V>;

impl<K: PartialEq, V> Derived<V, K> {
    /// The value for `subject`, made by `derive` unless the one held has the same `basis`.
    pub fn derive(&mut self, basis: Basis, subject: K, derive: impl FnOnce() -> V) -> &mut V {
        self.get((basis, subject), derive)
    }
}
