//! Whether variables can be given enough values, where some pairs may not share one.
//!
//! Values are never listed. Those that the same variables can take are interchangeable, so they are
//! counted in one pool. Variables that all differ from each other are a flow problem; only the rest
//! is searched.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashSet;

use super::ValueSet;
use crate::guard::deep;

/// Can variable `i` take `variables[i].1` different values from `variables[i].0`, with no value
/// shared by a pair in `different`? `None` once `keep_going` has said no.
pub(crate) fn assignable(
    variables: &[(&ValueSet, u64)],
    different: &[(usize, usize)],
    keep_going: &dyn Fn() -> bool,
) -> Option<bool> {
    let mut rivals = vec![Vec::new(); variables.len()];
    for &(a, b) in different {
        if a == b && variables[a].1 > 0 {
            return Some(false);
        }
        rivals[a].push(b);
        rivals[b].push(a);
    }
    for list in &mut rivals {
        list.sort_unstable();
        list.dedup();
    }
    let mut needs: Vec<u64> = variables.iter().map(|&(_, need)| need).collect();
    let mut problem = Rivalry {
        rivals,
        cliques: Vec::new(),
        keep_going,
    };
    let supplies: Vec<u64> = (0..variables.len())
        .map(|variable| {
            variables[variable]
                .0
                .count_up_to(problem.demand_around(variable, &needs))
        })
        .collect();
    if !problem.settle_the_easy(&mut needs, &supplies) {
        return Some(false);
    }
    for group in problem.connected_groups(&needs) {
        let mut own_needs = vec![0; needs.len()];
        group
            .iter()
            .for_each(|&variable| own_needs[variable] = needs[variable]);
        problem.cliques = problem.cover_with_cliques(&group, &own_needs)?;
        if !problem.search(problem.pools(&group, variables)?, own_needs)? {
            return Some(false);
        }
    }
    Some(true)
}

/// How many values there are for each sorted list of the variables that can take them.
type Pools = BTreeMap<Vec<usize>, u64>;

struct Rivalry<'a> {
    /// For each variable, those with which it may share no value, sorted.
    rivals: Vec<Vec<usize>>,
    /// Sorted sets of mutual rivals. Every pair of rivals in the current group is in one of them.
    cliques: Vec<Vec<usize>>,
    keep_going: &'a dyn Fn() -> bool,
}

impl Rivalry<'_> {
    fn go_on(&self) -> Option<()> {
        (self.keep_going)().then_some(())
    }

    fn are_rivals(&self, a: usize, b: usize) -> bool {
        self.rivals[a].binary_search(&b).is_ok()
    }

    fn demand_around(&self, variable: usize, needs: &[u64]) -> u64 {
        let of_rivals = self.rivals[variable].iter().map(|&rival| needs[rival]);
        of_rivals.fold(needs[variable], u64::saturating_add)
    }

    /// Settles each variable that has enough values whatever its rivals take. Fails if one has too few.
    fn settle_the_easy(&self, needs: &mut [u64], supplies: &[u64]) -> bool {
        if needs
            .iter()
            .zip(supplies)
            .any(|(need, supply)| need > supply)
        {
            return false;
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (variable, &supply) in supplies.iter().enumerate() {
                if needs[variable] > 0 && supply >= self.demand_around(variable, needs) {
                    needs[variable] = 0;
                    changed = true;
                }
            }
        }
        true
    }

    fn connected_groups(&self, needs: &[u64]) -> Vec<Vec<usize>> {
        let mut unseen: Vec<bool> = needs.iter().map(|&need| need > 0).collect();
        let mut groups = Vec::new();
        for first in 0..needs.len() {
            let (mut group, mut pending) = (Vec::new(), vec![first]);
            while let Some(variable) = pending.pop() {
                if std::mem::take(&mut unseen[variable]) {
                    group.push(variable);
                    pending.extend(&self.rivals[variable]);
                }
            }
            group.sort_unstable();
            groups.extend((!group.is_empty()).then_some(group));
        }
        groups
    }

    fn cover_with_cliques(&self, group: &[usize], needs: &[u64]) -> Option<Vec<Vec<usize>>> {
        let mut cliques = Vec::new();
        let mut covered = FxHashSet::default();
        for &a in group {
            let rivals = || {
                self.rivals[a]
                    .iter()
                    .copied()
                    .filter(|&rival| needs[rival] > 0)
            };
            for b in rivals().filter(|&b| a < b) {
                if covered.contains(&(a, b)) {
                    continue;
                }
                self.go_on()?;
                let mut clique = vec![a, b];
                for rival in rivals() {
                    if clique.iter().all(|&member| self.are_rivals(member, rival)) {
                        clique.push(rival);
                    }
                }
                clique.sort_unstable();
                if clique == group {
                    return Some(vec![clique]);
                }
                covered.extend(
                    clique
                        .iter()
                        .flat_map(|&x| clique.iter().map(move |&y| (x, y))),
                );
                cliques.push(clique);
            }
        }
        Some(cliques)
    }

    /// Cuts the variables' sets, which are finite here, into the cells of their Venn diagram.
    fn pools(&self, group: &[usize], variables: &[(&ValueSet, u64)]) -> Option<Pools> {
        let mut cells: Vec<(ValueSet, Vec<usize>)> = Vec::new();
        let mut seen = ValueSet::empty();
        for &variable in group {
            self.go_on()?;
            let set = variables[variable].0;
            let outside = set.complement();
            let mut new_cells = vec![(set.intersection(&seen.complement()), vec![variable])];
            for (cell, takers) in &mut cells {
                let shared = cell.intersection(set);
                if !shared.is_empty() {
                    new_cells.push((cell.intersection(&outside), takers.clone()));
                    *cell = shared;
                    takers.push(variable);
                }
            }
            cells.extend(new_cells.into_iter().filter(|(cell, _)| !cell.is_empty()));
            seen = seen.union(set);
        }
        let enough = group
            .iter()
            .map(|&variable| variables[variable].1)
            .fold(0, u64::saturating_add);
        Some(
            cells
                .into_iter()
                .map(|(cell, takers)| (takers, cell.count_up_to(enough)))
                .collect(),
        )
    }

    /// Picks the most constrained variable and one of its pools, and tries each number of values from it.
    fn search(&self, mut pools: Pools, mut needs: Vec<u64>) -> Option<bool> {
        loop {
            self.go_on()?;
            let mut supplies = vec![0u64; needs.len()];
            for (takers, &size) in &pools {
                takers
                    .iter()
                    .for_each(|&v| supplies[v] = supplies[v].saturating_add(size));
            }
            if !self.settle_the_easy(&mut needs, &supplies) {
                return Some(false);
            }
            let needy: Vec<usize> = (0..needs.len()).filter(|&v| needs[v] > 0).collect();
            let Some(&variable) = needy.iter().min_by_key(|&&v| supplies[v] - needs[v]) else {
                return Some(true);
            };
            for clique in &self.cliques {
                if !self.can_share_out(clique, &pools, &needs)? {
                    return Some(false);
                }
                if needy.iter().all(|v| clique.binary_search(v).is_ok()) {
                    return Some(true);
                }
            }

            let is_hurt = |other: &usize| needs[*other] > 0 && self.are_rivals(variable, *other);
            let harm = |takers: &[usize]| takers.iter().filter(|other| is_hurt(other)).count();
            let open = pools.keys().filter(|takers| takers.contains(&variable));
            let takers = open.min_by_key(|takers| harm(takers))?.clone();
            let size = pools.remove(&takers)?;
            let others = takers
                .iter()
                .copied()
                .filter(|&v| v != variable && needs[v] > 0);
            let if_left: Vec<usize> = others.collect();
            let if_taken: Vec<usize> = if_left.iter().copied().filter(|v| !is_hurt(v)).collect();
            let most = size.min(needs[variable]);
            let elsewhere = supplies[variable] - size;
            let least = if harm(&takers) == 0 {
                most
            } else {
                needs[variable].saturating_sub(elsewhere)
            };
            let take = |amount: u64, pools: &mut Pools, needs: &mut [u64]| {
                needs[variable] -= amount;
                for (takers, size) in [(&if_taken, amount), (&if_left, size - amount)] {
                    if size > 0 && !takers.is_empty() {
                        *pools.entry(takers.clone()).or_default() += size;
                    }
                }
            };
            for amount in (least + 1..=most).rev() {
                let (mut pools, mut needs) = (pools.clone(), needs.clone());
                take(amount, &mut pools, &mut needs);
                if deep(|| self.search(pools, needs))? {
                    return Some(true);
                }
            }
            take(least, &mut pools, &mut needs);
        }
    }

    /// Whether the pools can serve variables of which no two may share, by augmenting paths.
    fn can_share_out(&self, clique: &[usize], pools: &Pools, needs: &[u64]) -> Option<bool> {
        let mut flow = Flow {
            pools_of: vec![Vec::new(); clique.len()],
            spare: pools.values().copied().collect(),
            given: vec![BTreeMap::new(); pools.len()],
        };
        for (pool, takers) in pools.keys().enumerate() {
            for member in takers
                .iter()
                .filter_map(|taker| clique.binary_search(taker).ok())
            {
                flow.pools_of[member].push(pool);
            }
        }
        for (member, &variable) in clique.iter().enumerate() {
            let mut lacking = needs[variable];
            while lacking > 0 {
                self.go_on()?;
                match flow.augment(member, lacking) {
                    0 => return Some(false),
                    amount => lacking -= amount,
                }
            }
        }
        Some(true)
    }
}

/// A distribution of the pools' values among the members of a clique.
struct Flow {
    pools_of: Vec<Vec<usize>>,
    spare: Vec<u64>,
    /// For each pool, how many of its values each member holds.
    given: Vec<BTreeMap<usize, u64>>,
}

impl Flow {
    /// Finds up to `wanted` more values for a member, moving others to other pools. Returns how many.
    fn augment(&mut self, member: usize, wanted: u64) -> u64 {
        // For each pool reached: the member that would take from it, and the pool that it would give up.
        let mut reached: BTreeMap<usize, (usize, Option<usize>)> = BTreeMap::new();
        let mut asked = FxHashSet::from_iter([member]);
        let mut queue = VecDeque::from([(member, None)]);
        let end = 'path: loop {
            let Some((taker, gives_back)) = queue.pop_front() else {
                return 0;
            };
            for &pool in &self.pools_of[taker] {
                reached.entry(pool).or_insert((taker, gives_back));
                if self.spare[pool] > 0 {
                    break 'path pool;
                }
                let holders = self.given[pool]
                    .iter()
                    .filter(|&(&h, &held)| held > 0 && asked.insert(h));
                queue.extend(holders.map(|(&holder, _)| (holder, Some(pool))));
            }
        };
        let path = || std::iter::successors(Some(end), |pool| reached[pool].1);
        let held = |pool| {
            reached[&pool]
                .1
                .map(|back| self.given[back][&reached[&pool].0])
        };
        let amount = path()
            .filter_map(held)
            .fold(wanted.min(self.spare[end]), u64::min);
        self.spare[end] -= amount;
        for pool in path() {
            let (taker, gives_back) = reached[&pool];
            *self.given[pool].entry(taker).or_default() += amount;
            if let Some(back) = gives_back {
                *self.given[back].entry(taker).or_default() -= amount;
            }
        }
        amount
    }
}
