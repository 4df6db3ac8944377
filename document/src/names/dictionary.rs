//! From a name, or its first letters, to the entities that have it, in any case.
//!
//! Each kind has a table of its own, so that finding the few properties among many classes takes
//! no scan. An IRI is listed once for each of its names that folds to the key.

use std::collections::BTreeMap;
use std::ops::Bound;

use smallvec::{SmallVec, smallvec};

use super::Kinds;
use crate::model::{Entity, EntityKind, Iri};

type Bearers = SmallVec<[Iri; 1]>;

#[derive(Debug)]
pub(super) struct Dictionary {
    tables: [BTreeMap<Box<str>, Bearers>; 6],
}

impl Dictionary {
    pub(super) fn new<'a, Rows>(rows_of: impl Fn(EntityKind) -> Rows) -> Self
    where
        Rows: Iterator<Item = (&'a str, &'a Iri)>,
    {
        let tables = EntityKind::ALL.map(|kind| {
            let mut rows: Vec<_> = rows_of(kind).map(|(text, iri)| (fold(text), iri)).collect();
            rows.sort_unstable();
            let mut grouped: Vec<(Box<str>, Bearers)> = Vec::with_capacity(rows.len());
            for (key, iri) in rows {
                match grouped.last_mut() {
                    Some(last) if last.0 == key => last.1.push(iri.clone()),
                    _ => grouped.push((key, smallvec![iri.clone()])),
                }
            }
            grouped.into_iter().collect()
        });
        Self { tables }
    }

    pub(super) fn update(&mut self, kind: EntityKind, text: &str, iri: &Iri, is_added: bool) {
        let (table, key) = (&mut self.tables[kind as usize], fold(text));
        if is_added {
            let bearers = table.entry(key).or_default();
            bearers.insert(bearers.partition_point(|other| other < iri), iri.clone());
        } else if let Some(bearers) = table.get_mut(&key)
            && let Ok(at) = bearers.binary_search(iri)
        {
            bearers.remove(at);
            if bearers.is_empty() {
                table.remove(&key);
            }
        }
    }

    pub(super) fn find(&self, text: &str, kinds: Kinds) -> impl Iterator<Item = &Iri> + use<'_> {
        let key = fold(text);
        let found = kinds
            .iter()
            .filter_map(move |kind| self.tables[kind as usize].get(&key));
        found.flatten()
    }

    pub(super) fn starting_with(
        &self,
        start: &str,
        kinds: Kinds,
        limit: usize,
        accepts: impl Fn(&Iri) -> bool,
    ) -> Vec<Entity> {
        // Keeps a keystroke quick when `accepts` turns nearly everything down.
        const MOST_ROWS: usize = 50_000;
        let start = fold(start);
        let mut found: Vec<(&str, EntityKind, &Iri)> = Vec::new();
        for kind in kinds.iter() {
            let from = (Bound::Included(&*start), Bound::Unbounded);
            let rows = self.tables[kind as usize].range::<str, _>(from);
            let rows = rows.take_while(|(key, _)| key.starts_with(&*start));
            let rows =
                rows.flat_map(|(key, bearers)| bearers.iter().map(move |iri| (&**key, kind, iri)));
            let mut seen = rustc_hash::FxHashSet::default();
            let fresh = rows
                .take(MOST_ROWS)
                .filter(|row| accepts(row.2) && seen.insert(row.2));
            found.extend(fresh.take(limit));
        }
        found.sort_unstable();
        let best = found.into_iter().take(limit);
        best.map(|(_, kind, iri)| Entity::new(kind, iri.clone()))
            .collect()
    }
}

fn fold(text: &str) -> Box<str> {
    text.to_lowercase().into()
}
