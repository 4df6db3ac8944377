//! Counts a node's neighbours by [arithmetic](crate::arithmetic), where merging them one at a time
//! would go through every way of pairing them.
//!
//! Each restriction is a bound. Each individual that is a neighbour or in a list is a pool of one,
//! each cell of data values is a pool of its size, and all other things are one pool without end.

use rustc_hash::FxHashSet;

use super::facts::Cut;
use super::plans::{Part, Place, Trait};
use super::scope::Scope;
use super::survey::{ANYWHERE, Break, Reading, Site, Survey};
use super::{Halt, NodeId, Search};
use crate::arithmetic::{Answer, Bound, Budget, Core, Pool, Problem, Share, includes};
use crate::ids::{AtomId, AxiomId};

/// A node whose neighbours keep changing what there is to count gets no more plans than this.
const MOST_PLANS: usize = 12;

enum Verdict {
    Impossible(Cut),
    /// With the lists that the places refer to.
    Plan(Vec<Part>, Vec<AtomId>),
    /// There is no room unless some individuals are the same, as these may be.
    Merges(Vec<[NodeId; 2]>),
}

impl Search<'_> {
    /// Takes one step by arithmetic. The `lists` are known to be wanted of some neighbours.
    pub(super) fn take_census(&mut self, scope: Scope, lists: &[AtomId]) -> Result<(), Halt> {
        let (owner, kind, children) = (scope.owner, scope.kind, scope.children.clone());
        self.note_census(owner);
        let has_room = self.state.graph[owner].plans().count() < MOST_PLANS;
        let verdict =
            Survey::new(self, scope, lists).and_then(|survey| Census { survey }.verdict(self));
        match (verdict, children) {
            // Denying a class of everyone would take a census for each who must have it after all.
            (Ok(Verdict::Impossible(_)), _)
                if !self.state.suspicions.is_empty() && self.has_lost_patience(Some(owner)) =>
            {
                self.state.suspicions = Default::default();
                self.undo_all();
            }
            (Ok(Verdict::Impossible(grounds)), _) => return Err(self.clash_on(grounds)),
            (Ok(Verdict::Merges(pairs)), _) => self.try_merges(pairs)?,
            // A node without children may be blocked, and must then get none.
            (Ok(Verdict::Plan(parts, lists)), Some(children))
                if has_room && (!children.is_empty() || self.state.graph[owner].is_root()) =>
            {
                let plan = self.suppose(owner, kind, &lists, parts);
                self.adopt(plan, children)?;
            }
            (Ok(Verdict::Plan(..)) | Err(Break::TooHard), _) => self.leave_to_merges(owner),
            (Err(Break::Stale), _) => {}
            (Err(Break::Halt(halt)), _) => return Err(halt),
        }
        Ok(())
    }

    fn try_merges(&mut self, pairs: Vec<[NodeId; 2]>) -> Result<(), Halt> {
        for [first, second] in pairs {
            self.propagate()?;
            let (one, other) = (&self.state.graph[first], &self.state.graph[second]);
            if one.is_alive() && other.is_alive() && one.difference(other).is_none() {
                self.try_merge(first, second)?;
            }
        }
        Ok(())
    }

    /// Fails the node's first plan, if it has one: merges start from the children that it replaced.
    pub(super) fn drop_plans(&mut self, id: NodeId) -> Result<(), Halt> {
        let graph = &mut self.state.graph;
        let first = graph[id].plans().next().map(|it| it.decision);
        first.map_or(Ok(()), |it| Err(graph.clash(&[it], AxiomId::DEFINITION)))
    }
}

/// Pools are the sites after [`ANYWHERE`], so the first ones are the fixed neighbours.
struct Census {
    survey: Survey,
}

impl Census {
    fn verdict(mut self, search: &mut Search) -> Result<Verdict, Break> {
        let mut fixed: Vec<_> = (0..self.survey.scope.fixed.len()).collect();
        let core = match self.solve(search, Reading::Distinct, &fixed)? {
            Answer::Shares(shares) => return Ok(self.plan(shares)),
            Answer::Impossible(core) => core,
        };
        // Only neighbours that are known to differ are sure to be counted each.
        fixed.sort_by_key(|&it| !core.is_required[it]);
        let nodes: Vec<_> = fixed
            .iter()
            .map(|&it| (self.survey.scope.fixed[it], 1))
            .collect();
        let clique = self.survey.differences.clique(
            (&search.state.graph, search.program),
            &nodes,
            fixed.partition_point(|&it| core.is_required[it]),
            &mut search.ticker,
        );
        let clique = clique.map_err(Halt::from)?;
        let required: Vec<_> = clique.members.iter().map(|&it| fixed[it]).collect();
        Ok(
            match (self.solve(search, Reading::Open, &required)?, clique.alike) {
                (Answer::Impossible(core), _) => Verdict::Impossible(self.grounds(search, &core)),
                (_, Some((first, second))) => {
                    Verdict::Merges(vec![[nodes[first].0, nodes[second].0]])
                }
                (Answer::Shares(shares), None) => match self.merges(search, &shares)? {
                    pairs if pairs.is_empty() => self.plan(shares),
                    pairs => Verdict::Merges(pairs),
                },
            },
        )
    }

    /// Solves again until all that a solution asks for passes its trial.
    fn solve(
        &mut self,
        search: &mut Search,
        reading: Reading,
        required: &[usize],
    ) -> Result<Answer, Break> {
        loop {
            let problem = self.problem(search, reading, required);
            let (steps, ticker) = (&mut self.survey.steps, &mut search.ticker);
            let shares = match problem.solve(&mut Budget { steps, ticker })? {
                Answer::Shares(shares) => shares,
                impossible => return Ok(impossible),
            };
            let (lists, mut fits) = (self.survey.lists.len(), true);
            for share in &shares {
                fits &=
                    self.survey
                        .confirm(search, share.pool + 1, share.traits.clone(), reading)?;
            }
            if fits && self.survey.lists.len() == lists {
                return Ok(Answer::Shares(shares));
            }
        }
    }

    fn problem(&self, search: &Search, reading: Reading, required: &[usize]) -> Problem {
        let survey = &self.survey;
        let bounds = survey.traits.iter().map(|own| match *own {
            Trait::Serves(existential, _) => Bound::AtLeast(existential.count),
            Trait::Evades(bound, _) => Bound::AtMost(bound.count),
            Trait::Avoids(list) => Bound::AtMost(search.disjuncts(list).len() as u64),
        });
        let conflicts = |site: &Site| {
            let findings = site.findings.iter().filter(|it| it.holds(reading));
            let mut conflicts: Vec<_> = findings.map(|it| it.traits.clone()).collect();
            conflicts.sort_unstable();
            conflicts.dedup();
            conflicts
        };
        let plenty: u64 = survey.scope.existentials.iter().map(|it| it.0.count).sum();
        let pools = survey.sites[1..]
            .iter()
            .enumerate()
            .map(|(place, site)| Pool {
                size: match &site.place {
                    Place::Node(_) if required.contains(&place) => Some(Bound::Exactly(1)),
                    Place::Node(_) => Some(Bound::AtMost(1)),
                    Place::Values(set) => Some(set.count_up_to(plenty))
                        .filter(|&it| it < plenty)
                        .map(Bound::AtMost),
                    Place::Anyone | Place::Unlisted => None,
                },
                conflicts: conflicts(site),
            });
        Problem {
            bounds: bounds.collect(),
            conflicts: conflicts(&survey.sites[ANYWHERE]),
            pools: pools.collect(),
        }
    }

    /// For each individual that the shares put in a list without its name, one that it could be.
    fn merges(&mut self, search: &mut Search, shares: &[Share]) -> Result<Vec<[NodeId; 2]>, Break> {
        let named =
            shares
                .iter()
                .filter_map(|share| match self.survey.sites[share.pool + 1].place {
                    Place::Node(id) => Some((id, share)),
                    _ => None,
                });
        let named: Vec<_> = named.collect();
        let counted: FxHashSet<_> = named.iter().map(|it| it.0).collect();
        let (mut pairs, mut paired) = (Vec::new(), FxHashSet::default());
        for (id, share) in named {
            let found = self.survey.try_out(search, share.pool + 1, &share.traits)?;
            let partners = found.into_iter().flat_map(|it| it.1.partners);
            let free = partners.filter(|it| !paired.contains(it) && !paired.contains(&id));
            // To be one that is counted itself would leave one fewer.
            if let Some(partner) = free.min_by_key(|it| counted.contains(it)) {
                paired.extend([id, partner]);
                pairs.push([id, partner]);
            }
        }
        Ok(pairs)
    }

    fn plan(self, shares: Vec<Share>) -> Verdict {
        let parts = shares
            .iter()
            .map(|it| self.survey.part(it.pool + 1, &it.traits, it.count));
        Verdict::Plan(parts.collect(), self.survey.lists)
    }

    fn grounds(&mut self, search: &mut Search, core: &Core) -> Cut {
        let (survey, mut grounds) = (&mut self.survey, Cut::default());
        for &own in &core.bounds {
            if let Trait::Serves(_, fact) | Trait::Evades(_, fact) = survey.traits[usize::from(own)]
            {
                grounds.premises.push(fact);
            }
        }
        let findings = survey.sites.iter().flat_map(|it| &it.findings);
        let used = findings.filter(|it| includes(&core.bounds, &it.traits));
        for cut in used.filter_map(|it| it.grounds.as_ref()) {
            grounds.include(cut);
        }
        grounds.include(&survey.grounds);
        let fixed = survey.scope.fixed.iter().zip(&core.is_required);
        let required: Vec<_> = fixed.filter(|it| *it.1).map(|it| *it.0).collect();
        search.cite_clique(&required, &mut survey.differences, &mut grounds);
        grounds
    }
}
