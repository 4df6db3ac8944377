//! The algebraic method: counts a node's neighbours by an [integer program](crate::arithmetic),
//! where merging them one at a time would go through every way of pairing them.
//!
//! Each restriction is a bound. Each individual that is a neighbour or in a list is a pool of one,
//! each cell of data values is a pool of its size, and all other things are one pool without end.

use rustc_hash::FxHashSet;

use super::decomposition::{ANYWHERE, Decomposition, Interruption, Reading, Site};
use super::plans::{Origin, Part, Plan, Trait, leave_to_merges};
use super::scope::Scope;
use crate::arithmetic::{Answer, Bound, Budget, Core, Pool, Problem, Share, includes};
use crate::ids::{AtomId, sorted};
use crate::tableau::facts::Cut;
use crate::tableau::merging::try_merge;
use crate::tableau::{Branch, Halt, NodeId, Search};

/// A node whose neighbours keep changing what there is to count gets no more plans than this.
const MOST_PLANS: usize = 12;

enum Solution {
    Impossible(Cut),
    /// With the lists that the places refer to.
    Plan(Vec<Part>, Vec<AtomId>),
    /// There is no room unless some individuals are the same, as these may be.
    Merges(Vec<[NodeId; 2]>),
}

/// Takes one step by arithmetic. The `lists` are known to be wanted of some neighbours.
pub(super) fn solve_by_arithmetic(
    search: &mut Search,
    scope: Scope,
    lists: &[AtomId],
) -> Result<(), Halt> {
    let (owner, kind, children) = (scope.owner, scope.kind, scope.children.clone());
    search.failures.note_problem(&search.branch.graph[owner]);
    let has_room = search.branch.graph[owner].plans().count() < MOST_PLANS;
    let solution = Decomposition::new(search, scope, lists).and_then(|it| it.solution(search));
    match (solution, children) {
        // With a class denied of all individuals, each that must have it would cost another integer
        // program. So the denials are given up.
        (Ok(Solution::Impossible(_)), _)
            if !search.denials.is_empty()
                && search
                    .failures
                    .is_time_to_retreat(&search.branch, Some(owner)) =>
        {
            *search.denials = Default::default();
            search.undo_all();
        }
        (Ok(Solution::Impossible(reasons)), _) => return Err(search.branch.clash_on(reasons)),
        (Ok(Solution::Merges(pairs)), _) => try_merges(search, pairs)?,
        // A node without children may be blocked, and must then get none.
        (Ok(Solution::Plan(parts, lists)), Some(children))
            if has_room && (!children.is_empty() || search.branch.graph[owner].is_root()) =>
        {
            let plan = Plan::suppose(&mut search.branch, owner, kind, &lists, parts);
            plan.adopt(&mut search.branch, children)?;
        }
        (Ok(Solution::Plan(..)) | Err(Interruption::TooHard), _) => {
            leave_to_merges(search.branch.graph, owner)
        }
        (Err(Interruption::Stale), _) => {}
        (Err(Interruption::Halt(halt)), _) => return Err(halt),
    }
    Ok(())
}

fn try_merges(search: &mut Search, pairs: Vec<[NodeId; 2]>) -> Result<(), Halt> {
    for [first, second] in pairs {
        search.propagate()?;
        let (one, other) = (&search.branch.graph[first], &search.branch.graph[second]);
        if one.is_alive() && other.is_alive() && one.difference(other).is_none() {
            try_merge(&mut search.branch, first, second)?;
        }
    }
    Ok(())
}

/// Pools are the sites after [`ANYWHERE`], so the first ones are the fixed neighbours.
impl Decomposition {
    fn solution(mut self, search: &mut Search) -> Result<Solution, Interruption> {
        let mut fixed: Vec<_> = (0..self.scope.fixed.len()).collect();
        let core = match self.solve(search, Reading::Distinct, &fixed)? {
            Answer::Shares(shares) => return Ok(self.plan(shares)),
            Answer::Impossible(core) => core,
        };
        // Only neighbours that are known to differ are sure to be counted each.
        fixed.sort_by_key(|&it| !core.is_required[it]);
        let nodes: Vec<_> = fixed.iter().map(|&it| (self.scope.fixed[it], 1)).collect();
        let preferred = fixed.partition_point(|&it| core.is_required[it]);
        let clique = self
            .differences
            .clique(&mut search.branch, &nodes, preferred);
        let clique = clique.map_err(Halt::from)?;
        let required: Vec<_> = clique.members.iter().map(|&it| fixed[it]).collect();
        let answer = self.solve(search, Reading::Open, &required)?;
        Ok(match (answer, clique.alike) {
            (Answer::Impossible(core), _) => {
                Solution::Impossible(self.refutation(&mut search.branch, &core))
            }
            (_, Some((first, second))) => Solution::Merges(vec![[nodes[first].0, nodes[second].0]]),
            (Answer::Shares(shares), None) => match self.merges(search, &shares)? {
                pairs if pairs.is_empty() => self.plan(shares),
                pairs => Solution::Merges(pairs),
            },
        })
    }

    /// Solves again, with the new conflicts, until each kind of neighbour in the solution passes
    /// its trial.
    fn solve(
        &mut self,
        search: &mut Search,
        reading: Reading,
        required: &[usize],
    ) -> Result<Answer, Interruption> {
        loop {
            let problem = self.problem(&search.branch, reading, required);
            let (steps, ticker) = (&mut self.steps, &mut search.branch.ticker);
            let shares = match problem.solve(&mut Budget { steps, ticker })? {
                Answer::Shares(shares) => shares,
                impossible => return Ok(impossible),
            };
            let (lists, mut fits) = (self.lists.len(), true);
            for share in &shares {
                fits &= self.confirm(search, share.pool + 1, share.traits.clone(), reading)?;
            }
            if fits && self.lists.len() == lists {
                return Ok(Answer::Shares(shares));
            }
        }
    }

    fn problem(&self, branch: &Branch, reading: Reading, required: &[usize]) -> Problem {
        let bounds = self.traits.iter().map(|own| match *own {
            Trait::Serves(existential, _) => Bound::AtLeast(existential.count),
            Trait::Evades(bound, _) => Bound::AtMost(bound.count),
            Trait::Avoids(list) => Bound::AtMost(branch.program.disjuncts(list).len() as u64),
        });
        let conflicts = |site: &Site| {
            let conflicts = site.conflicts.iter().filter(|it| it.holds(reading));
            sorted(conflicts.map(|it| it.traits.clone()))
        };
        let plenty: u64 = self.scope.existentials.iter().map(|it| it.0.count).sum();
        let pools = self.sites[1..]
            .iter()
            .enumerate()
            .map(|(place, site)| Pool {
                size: match &site.place {
                    Origin::Node(_) if required.contains(&place) => Some(Bound::Exactly(1)),
                    Origin::Node(_) => Some(Bound::AtMost(1)),
                    Origin::Values(set) => Some(set.count_up_to(plenty))
                        .filter(|&it| it < plenty)
                        .map(Bound::AtMost),
                    Origin::Anyone | Origin::Unlisted => None,
                },
                conflicts: conflicts(site),
            });
        Problem {
            bounds: bounds.collect(),
            conflicts: conflicts(&self.sites[ANYWHERE]),
            pools: pools.collect(),
        }
    }

    /// For each individual that the solution puts in a list which does not name it, a member that
    /// it may be.
    fn merges(
        &mut self,
        search: &mut Search,
        shares: &[Share],
    ) -> Result<Vec<[NodeId; 2]>, Interruption> {
        let named = shares
            .iter()
            .filter_map(|share| match self.sites[share.pool + 1].place {
                Origin::Node(id) => Some((id, share)),
                _ => None,
            });
        let named: Vec<_> = named.collect();
        let counted: FxHashSet<_> = named.iter().map(|it| it.0).collect();
        let (mut pairs, mut paired) = (Vec::new(), FxHashSet::default());
        for (id, share) in named {
            let found = self.try_out(search, share.pool + 1, &share.traits)?;
            let partners = found.into_iter().flat_map(|it| it.1.partners);
            let free = partners.filter(|it| !paired.contains(it) && !paired.contains(&id));
            // Merging with a neighbour that is counted too would lower the count, so others come
            // first.
            if let Some(partner) = free.min_by_key(|it| counted.contains(it)) {
                paired.extend([id, partner]);
                pairs.push([id, partner]);
            }
        }
        Ok(pairs)
    }

    fn plan(self, shares: Vec<Share>) -> Solution {
        let parts = shares
            .iter()
            .map(|it| self.part(it.pool + 1, &it.traits, it.count));
        Solution::Plan(parts.collect(), self.lists)
    }

    fn refutation(&mut self, branch: &mut Branch, core: &Core) -> Cut {
        let mut reasons = Cut::default();
        for &own in &core.bounds {
            if let Trait::Serves(_, fact) | Trait::Evades(_, fact) = self.traits[usize::from(own)] {
                reasons.premises.push(fact);
            }
        }
        let conflicts = self.sites.iter().flat_map(|it| &it.conflicts);
        let used = conflicts.filter(|it| includes(&core.bounds, &it.traits));
        for cut in used.filter_map(|it| it.reasons.as_ref()) {
            reasons.include(cut);
        }
        reasons.include(&self.reasons);
        let fixed = self.scope.fixed.iter().zip(&core.is_required);
        let required: Vec<_> = fixed.filter(|it| *it.1).map(|it| *it.0).collect();
        self.differences
            .cite_clique(branch, &required, &mut reasons);
        reasons
    }
}
