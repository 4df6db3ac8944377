//! Turns the search's graph into an interpretation, breadth first from the goal's subjects.
//!
//! A node that stands for several elements is copied, and a blocked one gets copies of its
//! blocker's successors. Where that would go on for ever, the path is closed into a cycle or marked.

use rustc_hash::FxHashMap;

use super::model::{CAPACITY, Provenance, Structure, Thing};
use super::values::ValuePicker;
use crate::ids::RoleId;
use crate::program::Program;
use crate::tableau::Snapshot;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cycles {
    /// A path leads back to where it first met a node, once it has met it this often.
    Closed(usize),
    Marked,
}

/// Where a thing comes from.
struct Lineage {
    /// The node whose successors it gets.
    source: usize,
    parent: Option<usize>,
    /// The things that were made with it for one node, itself among them.
    copies: std::ops::Range<usize>,
}

struct Unraveller<'a> {
    snapshot: &'a Snapshot,
    program: &'a Program,
    cycles: Cycles,
    /// The nodes to do without.
    spared: &'a [usize],
    model: Structure,
    origins: Vec<Lineage>,
    roots: FxHashMap<usize, usize>,
    picker: ValuePicker,
}

pub(super) fn unravel(
    snapshot: &Snapshot,
    program: &Program,
    cycles: Cycles,
    spared: &[usize],
) -> Structure {
    let mut unraveller = Unraveller {
        snapshot,
        program,
        cycles,
        spared,
        model: Structure::default(),
        origins: Vec::new(),
        roots: FxHashMap::default(),
        picker: ValuePicker::new(snapshot),
    };
    unraveller.model.is_whole = true;
    let subjects = snapshot
        .subjects
        .iter()
        .filter_map(|&it| unraveller.root(it));
    unraveller.model.subjects = subjects.collect();
    let mut done = unraveller.expand_from(0);
    unraveller.model.near = done;
    for node in (0..snapshot.nodes.len()).filter(|&it| snapshot.nodes[it].is_root) {
        unraveller.root(node);
        done = unraveller.expand_from(done);
    }
    unraveller.model
}

impl Unraveller<'_> {
    /// Gives the things from `next` on their successors, and says how many things that makes.
    fn expand_from(&mut self, mut next: usize) -> usize {
        while next < self.origins.len() {
            if self.model.things[next].repeats.is_none() {
                self.expand(next);
            }
            next += 1;
        }
        next
    }

    /// Makes up to `count` things of `node`, as far as there is room.
    fn add(&mut self, node: usize, parent: Option<usize>, count: u64) -> Vec<usize> {
        let (own, first) = (&self.snapshot.nodes[node], self.origins.len());
        let copies = first..first + count.min((CAPACITY - first) as u64) as usize;
        self.model.is_whole &= copies.len() as u64 == count;
        for _ in copies.clone() {
            self.model.things.push(Thing {
                atoms: own.atoms.clone(),
                node: parent.map(|_| node),
                ..Thing::default()
            });
            self.origins.push(Lineage {
                source: own.blocker.unwrap_or(node),
                parent,
                copies: copies.clone(),
            });
        }
        copies.collect()
    }

    fn root(&mut self, node: usize) -> Option<usize> {
        if !self.roots.contains_key(&node) {
            let thing = self.add(node, None, 1).pop()?;
            self.roots.insert(node, thing);
        }
        Some(self.roots[&node])
    }

    fn expand(&mut self, x: usize) {
        let (nodes, source) = (&self.snapshot.nodes, self.origins[x].source);
        let (mut made, mut data) = (FxHashMap::default(), Vec::new());
        let mut has_more = nodes[source].has_cached;
        for &(role, to, is_forced) in &nodes[source].edges {
            let is_child = nodes[to].parent == Some(source);
            // The parent has made this link already, to the thing that stands in its place.
            let is_back = nodes[source].parent == Some(to);
            let (ends, is_cycle) = match to {
                _ if role.property() == RoleId::HUB.property() || is_back => continue,
                _ if self.spared.contains(&to) => continue,
                _ if self.program.is_data(role) => {
                    data.push((role, to, is_forced));
                    continue;
                }
                _ if to == source => (vec![x], false),
                _ if is_child => made
                    .entry(to)
                    .or_insert_with(|| self.children(x, to))
                    .clone(),
                _ if nodes[to].is_root => (self.root(to).into_iter().collect(), false),
                _ => continue,
            };
            has_more |= (ends.len() as u64) < if is_child { nodes[to].weight } else { 1 };
            let provenance = if is_forced && !is_cycle {
                Provenance::Forced
            } else {
                Provenance::Chosen
            };
            for y in ends
                .into_iter()
                .filter(|_| role.property() != RoleId::TOP.property())
            {
                let link = if role.is_inverse() {
                    (y, role.inverse(), x)
                } else {
                    (x, role, y)
                };
                self.model.links.entry(link).or_insert(provenance);
            }
        }
        has_more |= !self
            .picker
            .give(&mut self.model, x, &data, self.snapshot, self.program);
        self.model.things[x].has_more = has_more;
        self.model.is_whole &= !has_more;
    }

    /// The things that stand for the child `node` of `x`, and whether they close a cycle.
    fn children(&mut self, x: usize, node: usize) -> (Vec<usize>, bool) {
        let own = &self.snapshot.nodes[node];
        let path = std::iter::successors(Some(x), |&it| self.origins[it].parent);
        let alike = path.filter(|&it| Some(self.origins[it].source) == own.blocker);
        let alike: Vec<_> = alike.collect();
        if let Cycles::Closed(laps) = self.cycles {
            let is_enough = |&&it: &&usize| self.origins[it].copies.len() as u64 >= own.weight;
            if let Some(&first) = alike.iter().filter(is_enough).nth(laps - 1) {
                let others = self.origins[first].copies.clone().filter(|&it| it != first);
                let ends = std::iter::once(first).chain(others);
                return (ends.take(own.weight as usize).collect(), true);
            }
        }
        let children = self.add(node, Some(x), own.weight);
        for &child in children.iter().filter(|_| self.cycles == Cycles::Marked) {
            self.model.things[child].repeats = alike.first().copied();
        }
        (children, false)
    }
}
