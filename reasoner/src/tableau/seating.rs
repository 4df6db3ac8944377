//! Finds by a matching whether things that all differ can each be an individual from its own list.

use rustc_hash::{FxHashMap, FxHashSet};

use super::differences::Differences;
use super::facts::{Cut, FactId};
use super::graph::Graph;
use super::node::Life;
use super::plans::listed;
use super::{Halt, NodeId, Search};
use crate::guard::deep;
use crate::ids::{AtomId, IndividualId};

/// Fewer things than this soon try every order.
const FEWEST_GUESTS: usize = 4;
const MOST_GUESTS: usize = 1024;

/// A node with a list: the node or its parent, and the filler that it was made for. Unlike the id of
/// a child, that stays the same when choices are taken back.
type Key = (NodeId, AtomId, AtomId);

/// The individuals that the latest matchings gave. They only guide choices.
#[derive(Clone, Default)]
pub(super) struct Seating(FxHashMap<Key, AtomId>);

fn key(graph: &Graph, id: NodeId, list: AtomId) -> Key {
    match graph[id].parent.zip(graph[id].origin) {
        Some((parent, (existential, _))) => (parent, existential.filler, list),
        None => (id, AtomId::TOP, list),
    }
}

impl Seating {
    /// The disjunct to try next for the node's disjunction `list`, if a matching has one.
    pub(super) fn advice(&self, graph: &Graph, id: NodeId, list: AtomId) -> Option<AtomId> {
        let node = (!self.0.is_empty()).then(|| &graph[id])?;
        let seat = self.0.get(&key(graph, id, list)).copied();
        seat.filter(|&it| node.label.get(it).is_none())
    }
}

/// A node, alive or merged, that must be one of a list.
struct Guest {
    node: NodeId,
    list: AtomId,
    /// The nominals that it may have.
    seats: Vec<AtomId>,
    /// Why it has no others.
    grounds: Cut,
}

impl Search<'_> {
    /// Matches the node, and those that differ from it and each other, with their lists. If that can
    /// be done, takes back the choices made since the node got its `list`, and says so.
    ///
    /// ```text
    /// x₁ : L₁ … xₙ : Lₙ    xᵢ ≠ xⱼ    L₁ … Lₙ name fewer than n individuals
    /// ──────────────────────────────────────────────────────────────────────
    ///                                 clash
    /// ```
    pub(super) fn seat_guests(&mut self, id: NodeId, list: FactId) -> Result<bool, Halt> {
        let horizon = self.horizon([list]);
        let mut differences = Differences::up_to(horizon);
        let guests = self.guests(id, horizon, &mut differences)?;
        if guests.len() < FEWEST_GUESTS {
            return Ok(false);
        }
        // Guests keep their seats where they can, since others that are not here now have the rest.
        let (mut taken, mut standing) = (FxHashMap::default(), Vec::new());
        for (place, guest) in guests.iter().enumerate() {
            match self
                .state
                .seating
                .0
                .get(&key(&self.state.graph, guest.node, guest.list))
            {
                Some(&seat) if guest.seats.contains(&seat) && !taken.contains_key(&seat) => {
                    _ = taken.insert(seat, place)
                }
                _ => standing.push(place),
            }
        }
        if standing.is_empty() {
            return Ok(false);
        }
        for guest in standing {
            let mut tried = FxHashSet::default();
            let is_seated = seat(&guests, guest, &mut taken, &mut tried);
            self.ticker.tick(tried.len() * guests.len() / 16)?;
            if !is_seated {
                let mut crowd: Vec<_> = tried.iter().map(|it| taken[it]).chain([guest]).collect();
                crowd.sort_unstable();
                let crowd: Vec<_> = crowd.into_iter().map(|it| &guests[it]).collect();
                let (mut grounds, nodes) = (
                    Cut::default(),
                    Vec::from_iter(crowd.iter().map(|it| it.node)),
                );
                crowd.iter().for_each(|it| grounds.include(&it.grounds));
                self.cite_clique(&nodes, &mut differences, &mut grounds);
                return Err(self.clash_on(grounds));
            }
        }
        let state = &mut *self.state;
        state.setbacks.note_seated(guests.len(), state.graph.len());
        let mut seats: Vec<_> = taken.into_iter().collect();
        seats.sort_unstable();
        for (seat, guest) in seats {
            let key = key(&state.graph, guests[guest].node, guests[guest].list);
            state.seating.0.insert(key, seat);
        }
        let has_choices = state.decisions.len() > horizon as usize;
        if has_choices {
            self.undo_level(horizon as usize + 1);
        }
        Ok(has_choices)
    }

    fn guests(
        &mut self,
        id: NodeId,
        horizon: u32,
        differences: &mut Differences,
    ) -> Result<Vec<Guest>, Halt> {
        let (program, graph) = (self.program, &self.state.graph);
        self.ticker.tick(graph.len())?;
        let (mut homes, mut found) = (FxHashMap::default(), Vec::new());
        for other in graph
            .nodes_from(0)
            .filter(|&it| graph[it].state.life != Life::Pruned)
        {
            homes.extend(graph[other].individual.map(|it| (it, other)));
            let lists = graph[other]
                .disjunctions
                .iter()
                .copied()
                .filter(|(list, fact)| {
                    graph.facts[*fact].level <= horizon
                        && listed(program, list).count() == self.disjuncts(*list).len()
                });
            if let Some(list) = lists.min_by_key(|it| self.disjuncts(it.0).len())
                && (other == id
                    || found.len() < MOST_GUESTS
                        && differences.between(graph, program, [id, other]).is_some())
            {
                found.push((other, list));
            }
        }
        let nodes: Vec<_> = found.iter().map(|it| (it.0, 1)).collect();
        let clique = differences.clique((graph, program), &nodes, 0, &mut self.ticker)?;
        let guest = |place: usize| {
            let (node, (list, fact)) = found[place];
            let (mut seats, mut grounds) = (Vec::new(), Cut::default());
            grounds.premises.push(fact);
            for individual in listed(program, &list) {
                let home = homes.get(&individual).copied();
                if !self.rules_out(node, (individual, home), horizon, differences, &mut grounds) {
                    seats.push(program.nominals[individual]);
                }
            }
            self.ticker.tick(seats.len())?;
            Ok(Guest {
                node,
                list,
                seats,
                grounds,
            })
        };
        clique.members.into_iter().map(guest).collect()
    }

    /// Whether the node is known not to be an individual, which comes with the node made for it.
    fn rules_out(
        &mut self,
        id: NodeId,
        (individual, home): (IndividualId, Option<NodeId>),
        horizon: u32,
        differences: &mut Differences,
        grounds: &mut Cut,
    ) -> bool {
        let (program, graph) = (self.program, &self.state.graph);
        let nominal = program.nominals[individual];
        let denial = graph[id].label.get(nominal).filter(|it| !it.holds);
        if let Some(denial) = denial.filter(|it| graph.facts[it.fact].level <= horizon) {
            grounds.premises.push(denial.fact);
            return true;
        }
        let found = home.and_then(|home| {
            graph[home]
                .fact(nominal)
                .zip(differences.between(graph, program, [id, home]))
        });
        found.is_some_and(|(identity, difference)| {
            grounds.premises.push(identity);
            self.cite(&difference, grounds);
            true
        })
    }
}

/// Finds a seat for a guest, moving others to make room. If there is none, the `tried` seats are
/// all that the guest and those on them can have.
fn seat(
    guests: &[Guest],
    guest: usize,
    taken: &mut FxHashMap<AtomId, usize>,
    tried: &mut FxHashSet<AtomId>,
) -> bool {
    let mut seats = guests[guest].seats.iter().copied();
    let free = seats.clone().find(|it| !taken.contains_key(it));
    let found = free.or_else(|| {
        seats.find(|&it| tried.insert(it) && deep(|| seat(guests, taken[&it], taken, tried)))
    });
    found.map(|it| taken.insert(it, guest)).is_some()
}
