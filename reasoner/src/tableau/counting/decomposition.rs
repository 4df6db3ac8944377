//! Atomic decomposition: finds out which [traits](super::plans) a node's neighbours can have
//! together, by trying them in the graph.
//!
//! A trial draws only the consequences that take no choice, and is taken back at once. So traits
//! that pass may still conflict, which a [plan](super::plans) then shows.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::lists::{Membership, confine};
use super::plans::{Note, Origin, Part, Plan, Trait, listed};
use super::scope::Scope;
use crate::arithmetic::{Budget, Traits, Unsolved, includes};
use crate::datatypes::ValueSet;
use crate::ids::{AtomId, Id, SetId};
use crate::program::Meaning;
use crate::tableau::differences::Differences;
use crate::tableau::facts::Cut;
use crate::tableau::node::Kind;
use crate::tableau::{Branch, Halt, NodeId, Search};

/// The steps that counting one node's neighbours may take, which is about a second.
const STEPS: usize = 300_000_000;
/// What one fact of a trial costs.
const STEPS_PER_FACT: usize = 32;
const MOST_TRAITS: usize = 1024;

/// Why counting has come to no verdict.
pub(super) enum Interruption {
    Halt(Halt),
    /// Individuals had to be put in the graph, so it must start over.
    Stale,
    TooHard,
}

impl From<Halt> for Interruption {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}

impl From<Unsolved> for Interruption {
    fn from(cause: Unsolved) -> Self {
        match cause {
            Unsolved::TooHard => Self::TooHard,
            Unsolved::Stopped(cause) => Self::Halt(cause.into()),
        }
    }
}

/// What is taken to hold of individuals that are not known to differ.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reading {
    /// They differ. That is tried first, since it gives a model without merges.
    Distinct,
    /// They may be the same. Only this reading gives a sound refutation.
    Open,
}

/// Traits that conflict.
pub(super) struct KnownConflict {
    pub(super) traits: Traits,
    /// With none, the traits conflict only if individuals with different names are different.
    pub(super) reasons: Option<Cut>,
    /// In that case, the individuals that a thing with the traits could be merged with.
    pub(super) partners: Vec<NodeId>,
}

impl KnownConflict {
    pub(super) fn sure(traits: Traits, reasons: Cut) -> Self {
        Self {
            traits,
            reasons: Some(reasons),
            partners: Vec::new(),
        }
    }

    pub(super) fn holds(&self, reading: Reading) -> bool {
        self.reasons.is_some() || reading == Reading::Distinct
    }
}

/// A set of things that neighbours are drawn from, with the conflicts that hold within it.
pub(super) struct Site {
    pub(super) place: Origin,
    pub(super) conflicts: Vec<KnownConflict>,
}

/// The site of [`Origin::Anyone`], whose conflicts hold in all. The other sites are disjoint.
pub(super) const ANYWHERE: usize = 0;

pub(super) struct Decomposition {
    pub(super) scope: Scope,
    pub(super) traits: Vec<Trait>,
    /// The fixed neighbours come first, after [`ANYWHERE`].
    pub(super) sites: Vec<Site>,
    /// The lists of individuals that have come up. Each member has a site.
    pub(super) lists: Vec<AtomId>,
    /// Why each thing belongs to one of the sites.
    pub(super) reasons: Cut,
    /// The lists of individuals that single traits put any thing in.
    memberships: Vec<Membership>,
    pub(super) differences: Differences,
    pub(super) steps: usize,
    nodes: IndexSet<NodeId, FxBuildHasher>,
    /// The data ranges that have come up.
    sets: IndexSet<SetId, FxBuildHasher>,
}

impl Decomposition {
    pub(super) fn new(
        search: &mut Search,
        scope: Scope,
        lists: &[AtomId],
    ) -> Result<Self, Interruption> {
        let mut decomposition = Self {
            traits: scope.traits(),
            sites: Vec::new(),
            lists: Vec::new(),
            reasons: Cut::default(),
            memberships: Vec::new(),
            differences: Differences::new(true),
            steps: STEPS,
            nodes: scope.fixed.iter().copied().collect(),
            sets: IndexSet::default(),
            scope,
        };
        if decomposition.traits.len() > MOST_TRAITS {
            return Err(Interruption::TooHard);
        }
        decomposition.add_site(Origin::Anyone);
        for place in 0..decomposition.scope.fixed.len() {
            decomposition.add_site(Origin::Node(decomposition.scope.fixed[place]));
        }
        if decomposition.scope.kind == Kind::Data {
            decomposition.try_pairs(search)?;
            decomposition.add_cells(&mut search.branch)?;
        } else {
            decomposition.add_site(Origin::Unlisted);
            decomposition.try_pairs(search)?;
            for &list in lists {
                decomposition.add_list(&mut search.branch, list)?;
            }
        }
        decomposition.read_notes(&mut search.branch)?;
        let memberships = std::mem::take(&mut decomposition.memberships);
        let breadth = decomposition.sites.len() + decomposition.traits.len();
        decomposition.spend(&mut search.branch, memberships.len().pow(2) * breadth)?;
        confine(&memberships, &mut decomposition, &search.branch);
        Ok(decomposition)
    }

    fn add_site(&mut self, place: Origin) {
        let conflicts = Vec::new();
        self.sites.push(Site { place, conflicts });
    }

    fn spend(&mut self, branch: &mut Branch, count: usize) -> Result<(), Unsolved> {
        let (steps, ticker) = (&mut self.steps, &mut branch.ticker);
        Budget { steps, ticker }.spend(count)
    }

    /// Most conflicts are of one or two traits, and these are quicker found by trying them all than
    /// by solving again after each. Two data ranges are compared by their cells.
    fn try_pairs(&mut self, search: &mut Search) -> Result<(), Interruption> {
        let (serving, all) = (
            self.scope.existentials.len() as u16,
            self.traits.len() as u16,
        );
        let is_data = self.scope.kind == Kind::Data;
        let partners = |first: u16| (if is_data { serving } else { first + 1 })..all;
        let singles = (0..serving).map(|it| Traits::from_slice(&[it]));
        let pairs = (0..serving)
            .flat_map(|first| partners(first).map(move |it| Traits::from_slice(&[first, it])));
        for traits in singles.chain(pairs) {
            if let Some((_, conflict)) = self.try_out(search, ANYWHERE, &traits)? {
                self.sites[ANYWHERE].conflicts.push(conflict);
            }
        }
        Ok(())
    }

    /// Cuts the data values into the cells of the Venn diagram of the ranges.
    fn add_cells(&mut self, branch: &mut Branch) -> Result<(), Interruption> {
        for child in self.scope.children.clone().unwrap_or_default() {
            self.note_ranges(branch, child);
        }
        let mut cells = vec![ValueSet::all()];
        for set in std::mem::take(&mut self.sets) {
            self.spend(branch, 200 * cells.len())?;
            let inside = &branch.program.vocabulary.data.sets[set];
            let outside = inside.complement();
            for place in 0..cells.len() {
                let part = cells[place].intersection(inside);
                if !part.is_empty() {
                    cells[place] = cells[place].intersection(&outside);
                    cells.push(part);
                }
            }
            cells.retain(|it| !it.is_empty());
        }
        for cell in cells {
            self.add_site(Origin::Values(Arc::new(cell)));
        }
        Ok(())
    }

    fn note_ranges(&mut self, branch: &Branch, id: NodeId) {
        for (atom, _) in branch.graph[id].atoms() {
            for &atom in branch.program.disjuncts(atom).iter().chain([&atom]) {
                if let Meaning::Values(set) = branch.program.meanings[atom] {
                    self.sets.insert(set);
                }
            }
        }
    }

    fn add_list(&mut self, branch: &mut Branch, list: AtomId) -> Result<(), Interruption> {
        if self.lists.contains(&list) {
            return Ok(());
        }
        self.lists.push(list);
        let (before, mut count) = (branch.graph.len(), 0);
        for individual in listed(branch.program, &list) {
            let (home, identity) = branch.individual(individual)?;
            self.reasons.premises.push(identity);
            if self.nodes.insert(home) {
                self.add_site(Origin::Node(home));
            }
            count += 1;
        }
        if count == branch.program.disjuncts(list).len() && self.traits.len() < MOST_TRAITS {
            self.traits.push(Trait::Avoids(list));
        }
        match branch.graph.len() == before {
            true => Ok(()),
            false => Err(Interruption::Stale),
        }
    }

    /// Takes in what earlier plans have shown.
    fn read_notes(&mut self, branch: &mut Branch) -> Result<(), Interruption> {
        let notes = branch.graph[self.scope.owner].notes.clone();
        let is_data = self.scope.kind == Kind::Data;
        for (note, _) in notes.iter().filter(|_| !is_data) {
            let lists = match note {
                Note::Plan(plan) => &plan.lists,
                Note::Learned(lists, _) => lists,
                Note::LeftToMerges(_) => continue,
            };
            lists.iter().try_for_each(|&it| self.add_list(branch, it))?;
        }
        for (note, fact) in notes {
            let Note::Learned(_, Some(conflict)) = note else {
                continue;
            };
            let Some(traits) = self.places_of(&conflict.traits) else {
                continue;
            };
            let applies = |site: &&mut Site| match (&conflict.place, &site.place) {
                (Origin::Anyone, Origin::Anyone) | (Origin::Unlisted, Origin::Unlisted) => true,
                (Origin::Node(one), Origin::Node(other)) => one == other,
                (Origin::Values(whole), Origin::Values(part)) => {
                    part.intersection(&whole.complement()).is_empty()
                }
                _ => false,
            };
            for site in self.sites.iter_mut().filter(applies) {
                let reasons = Cut {
                    premises: vec![fact],
                    axioms: Vec::new(),
                };
                site.conflicts
                    .push(KnownConflict::sure(traits.clone(), reasons));
            }
        }
        Ok(())
    }

    fn places_of(&self, traits: &[Trait]) -> Option<Traits> {
        let place = |own| Some(self.traits.iter().position(|it| it == own)? as u16);
        let mut places: Traits = traits.iter().map(place).collect::<Option<_>>()?;
        places.sort_unstable();
        Some(places)
    }

    pub(super) fn part(&self, site: usize, traits: &[u16], count: u64) -> Part {
        let traits = traits.iter().map(|&it| self.traits[usize::from(it)]);
        Part {
            place: self.sites[site].place.clone(),
            traits: traits.collect(),
            count,
        }
    }

    /// A known conflict among the traits at a site.
    pub(super) fn known(
        &self,
        site: usize,
        traits: &[u16],
        reading: Reading,
    ) -> Option<&KnownConflict> {
        let mut conflicts = [site, ANYWHERE]
            .into_iter()
            .flat_map(|it| &self.sites[it].conflicts);
        conflicts.find(|it| it.holds(reading) && includes(traits, &it.traits))
    }

    /// Whether the traits go together at the site. If not, finds as many conflicts among them as
    /// come easily, and tries each at the other sites, which are mostly alike.
    pub(super) fn confirm(
        &mut self,
        search: &mut Search,
        site: usize,
        mut traits: Traits,
        reading: Reading,
    ) -> Result<bool, Interruption> {
        let mut fits = true;
        loop {
            self.spend(&mut search.branch, self.sites[ANYWHERE].conflicts.len())?;
            let conflict = match self.known(site, &traits, reading) {
                Some(conflict) => conflict.traits.clone(),
                None => match self.try_out(search, site, &traits)? {
                    Some((site, conflict)) if conflict.holds(reading) => {
                        self.spread(search, site, conflict, reading)?
                    }
                    _ => return Ok(fits),
                },
            };
            let Some(&last) = conflict.last() else {
                return Ok(false);
            };
            traits.retain(|it| *it != last);
            fits = false;
        }
    }

    fn spread(
        &mut self,
        search: &mut Search,
        site: usize,
        conflict: KnownConflict,
        reading: Reading,
    ) -> Result<Traits, Interruption> {
        let traits = conflict.traits.clone();
        self.sites[site].conflicts.push(conflict);
        for other in 0..self.sites.len() {
            let is_within = |it: &KnownConflict| it.holds(reading) && includes(&traits, &it.traits);
            if other != site && !self.sites[other].conflicts.iter().any(is_within) {
                if let Some((found_at, conflict)) = self.try_out(search, other, &traits)? {
                    self.sites[found_at].conflicts.push(conflict);
                    if found_at == ANYWHERE {
                        break;
                    }
                }
            } else if other == ANYWHERE {
                break;
            }
        }
        Ok(traits)
    }

    /// Tries the traits at a site. Gives a conflict among them, with the site where it holds.
    pub(super) fn try_out(
        &mut self,
        search: &mut Search,
        site: usize,
        traits: &[u16],
    ) -> Result<Option<(usize, KnownConflict)>, Interruption> {
        let part = self.part(site, traits, 1);
        let (owner, kind) = (self.scope.owner, self.scope.kind);
        let plan = Plan::suppose(&mut search.branch, owner, kind, &self.lists, vec![part]);
        let level = search.branch.trail.level();
        let outcome = plan
            .instantiate(&mut search.branch, 0)
            .and_then(|id| search.propagate().map(|()| id));
        let (mut found, mut memberships) = (None, Vec::new());
        match outcome {
            Err(Halt::Clash) => {
                let (place, traits, reasons) = self.blame(&search.branch, &plan);
                let is_anywhere = matches!(place, Origin::Anyone);
                let site = if is_anywhere { ANYWHERE } else { site };
                found = Some((site, KnownConflict::sure(traits, reasons)));
            }
            Err(stop) => return Err(stop.into()),
            Ok(id) if self.scope.kind == Kind::Data => self.note_ranges(&search.branch, id),
            Ok(id) if site != ANYWHERE || traits.len() == 1 => {
                memberships = Membership::all(&mut search.branch, self, &plan, id)
            }
            Ok(_) => {}
        }
        let facts = search.branch.graph.facts.next_id().index() - plan.decision.index();
        search.backtrack(level);
        let (branch, known) = (&mut search.branch, self.lists.len());
        self.spend(branch, STEPS_PER_FACT * facts)?;
        for membership in &memberships {
            self.add_list(branch, membership.list)?;
        }
        match self.sites[site].place {
            Origin::Node(id) => {
                let judge = |it: Membership| it.judge(branch, &mut self.differences, id);
                let conflicts = memberships.into_iter().map(judge);
                let surest = conflicts.min_by_key(|it| it.reasons.is_none());
                Ok(found.or(surest.map(|it| (site, it))))
            }
            Origin::Anyone => {
                self.memberships.extend(memberships);
                Ok(found)
            }
            _ if self.lists.len() > known => self.try_out(search, site, traits),
            _ => Ok(found),
        }
    }

    pub(super) fn blame(&self, branch: &Branch, plan: &Plan) -> (Origin, Traits, Cut) {
        let (conflict, reasons) = plan
            .blame(&branch.graph.facts)
            .expect("a trial has one part");
        let traits = self
            .places_of(&conflict.traits)
            .expect("a trial has known traits");
        (conflict.place, traits, reasons)
    }
}
