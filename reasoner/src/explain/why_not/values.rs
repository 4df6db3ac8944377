//! Picks data values for a model from those that the search has left open.
//!
//! A value that nothing else has sets off no key and breaks no difference, so those come first.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::model::{CAPACITY, DataThing, Provenance, Structure};
use crate::datatypes::{Value, ValueSet};
use crate::explain::expressions::iri;
use crate::ids::{OpaqueId, RoleId};
use crate::program::{Meaning, Program};
use crate::tableau::{Datum, Snapshot, SnapshotNode};

pub(super) struct ValuePicker {
    taken: FxHashSet<Value>,
    /// What each value that a question has made up has been taken to be.
    made_up: FxHashMap<OpaqueId, Datum>,
}

impl ValuePicker {
    pub(super) fn new(snapshot: &Snapshot) -> Self {
        let fixed = snapshot
            .nodes
            .iter()
            .filter_map(|it| it.values.as_ref()?.single());
        Self {
            taken: fixed.collect(),
            made_up: FxHashMap::default(),
        }
    }

    /// Gives the thing `x` values for its `edges` to data nodes. Says whether it could give all.
    pub(super) fn give(
        &mut self,
        model: &mut Structure,
        x: usize,
        edges: &[(RoleId, usize, bool)],
        snapshot: &Snapshot,
        program: &Program,
    ) -> bool {
        let mut nodes = IndexMap::<_, Vec<_>>::new();
        edges
            .iter()
            .for_each(|it| nodes.entry(it.1).or_default().push((it.0, it.2)));
        let choices = |node: usize| {
            snapshot.nodes[node]
                .values
                .as_ref()
                .map(|it| it.count_up_to(64))
        };
        nodes.sort_by_cached_key(|&node, _| choices(node));
        let mut own = Vec::new();
        for (&id, roles) in &nodes {
            let node = &snapshot.nodes[id];
            let inside = node
                .atoms
                .iter()
                .filter_map(|it| match program.meanings[it.0] {
                    Meaning::Inside(opaque) => Some(opaque),
                    _ => None,
                });
            let inside: Vec<_> = inside.collect();
            for _ in 0..node.weight {
                let picked = self.pick(node, &inside, &own, program);
                let Some((datum, is_fixed)) = picked.filter(|_| model.values.len() < CAPACITY)
                else {
                    return false;
                };
                let known = model.values.iter().position(|it| it.datum == datum);
                let place = known.unwrap_or_else(|| {
                    let (datum, inside) = (datum.clone(), Vec::new());
                    model.values.push(DataThing { datum, inside });
                    model.values.len() - 1
                });
                model.values[place].inside.extend(&inside);
                let is_forced = node.atoms.iter().all(|it| it.1);
                for &(role, is_link_forced) in roles {
                    model
                        .links
                        .entry((x, role, place))
                        .or_insert(match is_fixed {
                            false => Provenance::Picked,
                            true if is_forced && is_link_forced => Provenance::Forced,
                            true => Provenance::Chosen,
                        });
                }
                own.push(datum);
                if own.len() > CAPACITY {
                    return false;
                }
            }
        }
        true
    }

    /// A value for `node`, not among `own` if that can be helped, and whether it is the only one.
    fn pick(
        &mut self,
        node: &SnapshotNode,
        inside: &[OpaqueId],
        own: &[Datum],
        program: &Program,
    ) -> Option<(Datum, bool)> {
        let (data, open) = (&program.vocabulary.data, node.values.as_ref()?);
        if let Some(&literal) = inside.iter().find(|&&it| data.opaque_literal(it).is_some()) {
            return Some((Datum::Constant(literal), true));
        }
        let made_up = inside.iter().copied().find(|&it| data.is_fresh(it));
        if let Some(datum) = made_up.and_then(|it| self.made_up.get(&it)) {
            return Some((datum.clone(), false));
        }
        let candidates = candidates(open, self.taken.len().min(2 * CAPACITY) + 1);
        let is_own = |value: &Value| own.contains(&Datum::Value(value.clone()));
        let value = candidates
            .into_iter()
            .min_by_key(|it| (is_own(it), self.taken.contains(it)))?;
        self.taken.insert(value.clone());
        let datum = Datum::Value(value);
        self.made_up.extend(made_up.map(|it| (it, datum.clone())));
        Some((datum, open.single().is_some()))
    }
}

/// At least `count` values of `open` if it has as many, small whole numbers first.
fn candidates(open: &ValueSet, count: usize) -> Vec<Value> {
    let integer = iri("http://www.w3.org/2001/XMLSchema#integer");
    let numbers = (0..count + 2).filter_map(|number| {
        let literal = horned_owl::model::Literal::Datatype {
            literal: number.to_string(),
            datatype_iri: integer.clone(),
        };
        Value::of(&literal).ok().filter(|it| open.contains(it))
    });
    numbers.chain(open.values_up_to(count)).collect()
}
