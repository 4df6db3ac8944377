//! Finds out which traits a node's neighbours can have together, by trying them in the graph.
//!
//! A trial draws only the consequences that take no choice, and is taken back at once. So traits
//! that pass may still conflict, which a [plan](super::plans) then shows.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::differences::Differences;
use super::facts::Cut;
use super::needs::{self, Need};
use super::node::Kind;
use super::plans::{Note, Part, Place, Plan, Trait, listed};
use super::scope::Scope;
use super::{Halt, NodeId, Search};
use crate::arithmetic::{Budget, Traits, Unsolved, includes};
use crate::datatypes::ValueSet;
use crate::ids::{AtomId, Id, SetId};
use crate::program::Meaning;

/// The steps that counting one node's neighbours may take, which is about a second.
const STEPS: usize = 300_000_000;
/// What one fact of a trial costs.
const STEPS_PER_FACT: usize = 32;
const MOST_TRAITS: usize = 1024;

/// Why counting has come to no verdict.
pub(super) enum Break {
    Halt(Halt),
    /// Individuals had to be put in the graph, so it must start over.
    Stale,
    TooHard,
}

impl From<Halt> for Break {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}

impl From<Unsolved> for Break {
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
    /// They differ, which is the simplest model if it is one.
    Distinct,
    /// Nothing, so that a refutation is sound.
    Open,
}

/// Traits that conflict.
pub(super) struct Finding {
    pub(super) traits: Traits,
    /// With none, they only make an individual the same as another.
    pub(super) grounds: Option<Cut>,
    /// The individuals that it could then be.
    pub(super) partners: Vec<NodeId>,
}

impl Finding {
    pub(super) fn sure(traits: Traits, grounds: Cut) -> Self {
        Self {
            traits,
            grounds: Some(grounds),
            partners: Vec::new(),
        }
    }

    pub(super) fn holds(&self, reading: Reading) -> bool {
        self.grounds.is_some() || reading == Reading::Distinct
    }
}

pub(super) struct Site {
    pub(super) place: Place,
    pub(super) findings: Vec<Finding>,
}

/// The site of [`Place::Anyone`], whose findings hold in all. The others have nothing in common.
pub(super) const ANYWHERE: usize = 0;

pub(super) struct Survey {
    pub(super) scope: Scope,
    pub(super) traits: Vec<Trait>,
    /// The fixed neighbours come first, after [`ANYWHERE`].
    pub(super) sites: Vec<Site>,
    /// Each of their individuals has a site.
    pub(super) lists: Vec<AtomId>,
    /// Why each thing belongs to one of the sites.
    pub(super) grounds: Cut,
    /// What single traits ask of anyone.
    needs: Vec<Need>,
    pub(super) differences: Differences,
    pub(super) steps: usize,
    nodes: IndexSet<NodeId, FxBuildHasher>,
    /// The data ranges that have come up.
    sets: IndexSet<SetId, FxBuildHasher>,
}

impl Survey {
    pub(super) fn new(search: &mut Search, scope: Scope, lists: &[AtomId]) -> Result<Self, Break> {
        let mut survey = Self {
            traits: scope.traits(),
            sites: Vec::new(),
            lists: Vec::new(),
            grounds: Cut::default(),
            needs: Vec::new(),
            differences: Differences::new(true),
            steps: STEPS,
            nodes: scope.fixed.iter().copied().collect(),
            sets: IndexSet::default(),
            scope,
        };
        if survey.traits.len() > MOST_TRAITS {
            return Err(Break::TooHard);
        }
        survey.add_site(Place::Anyone);
        for place in 0..survey.scope.fixed.len() {
            survey.add_site(Place::Node(survey.scope.fixed[place]));
        }
        if survey.scope.kind == Kind::Data {
            survey.try_pairs(search)?;
            survey.add_cells(search)?;
        } else {
            survey.add_site(Place::Unlisted);
            survey.try_pairs(search)?;
            lists
                .iter()
                .try_for_each(|&it| survey.add_list(search, it))?;
        }
        survey.read_notes(search)?;
        let needs = std::mem::take(&mut survey.needs);
        survey.spend(
            search,
            needs.len() * needs.len() * (survey.sites.len() + survey.traits.len()),
        )?;
        needs::confine(&needs, &mut survey, search);
        Ok(survey)
    }

    fn add_site(&mut self, place: Place) {
        let findings = Vec::new();
        self.sites.push(Site { place, findings });
    }

    fn spend(&mut self, search: &mut Search, steps: usize) -> Result<(), Unsolved> {
        let ticker = &mut search.ticker;
        Budget {
            steps: &mut self.steps,
            ticker,
        }
        .spend(steps)
    }

    /// Most conflicts are of one or two traits, and these are quicker found by trying them all than
    /// by solving again after each. Two data ranges are compared by their cells.
    fn try_pairs(&mut self, search: &mut Search) -> Result<(), Break> {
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
            if let Some((_, finding)) = self.try_out(search, ANYWHERE, &traits)? {
                self.sites[ANYWHERE].findings.push(finding);
            }
        }
        Ok(())
    }

    /// Cuts the data values into the cells of the Venn diagram of the ranges.
    fn add_cells(&mut self, search: &mut Search) -> Result<(), Break> {
        for child in self.scope.children.clone().unwrap_or_default() {
            self.note_ranges(search, child);
        }
        let mut cells = vec![ValueSet::all()];
        for set in std::mem::take(&mut self.sets) {
            self.spend(search, 200 * cells.len())?;
            let inside = &search.program.vocabulary.data.sets[set];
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
        cells
            .into_iter()
            .for_each(|it| self.add_site(Place::Values(Arc::new(it))));
        Ok(())
    }

    fn note_ranges(&mut self, search: &Search, id: NodeId) {
        for (atom, _) in search.state.graph[id].atoms() {
            for &atom in search.disjuncts(atom).iter().chain([&atom]) {
                if let Meaning::Values(set) = search.program.meanings[atom] {
                    self.sets.insert(set);
                }
            }
        }
    }

    fn add_list(&mut self, search: &mut Search, list: AtomId) -> Result<(), Break> {
        if self.lists.contains(&list) {
            return Ok(());
        }
        self.lists.push(list);
        let (before, mut count) = (search.state.graph.len(), 0);
        for individual in listed(search.program, &list) {
            let (home, identity) = search.individual(individual)?;
            self.grounds.premises.push(identity);
            if self.nodes.insert(home) {
                self.add_site(Place::Node(home));
            }
            count += 1;
        }
        if count == search.disjuncts(list).len() && self.traits.len() < MOST_TRAITS {
            self.traits.push(Trait::Avoids(list));
        }
        match search.state.graph.len() == before {
            true => Ok(()),
            false => Err(Break::Stale),
        }
    }

    /// Takes in what earlier plans have shown.
    fn read_notes(&mut self, search: &mut Search) -> Result<(), Break> {
        let notes = search.state.graph[self.scope.owner].notes.clone();
        let is_data = self.scope.kind == Kind::Data;
        for (note, _) in notes.iter().filter(|_| !is_data) {
            let lists = match note {
                Note::Plan(plan) => &plan.lists,
                Note::Lesson(lists, _) => lists,
                Note::Refusal(_) => continue,
            };
            lists.iter().try_for_each(|&it| self.add_list(search, it))?;
        }
        for (note, fact) in notes {
            let Note::Lesson(_, Some(conflict)) = note else {
                continue;
            };
            let Some(traits) = self.places_of(&conflict.traits) else {
                continue;
            };
            let applies = |site: &&mut Site| match (&conflict.place, &site.place) {
                (Place::Anyone, Place::Anyone) | (Place::Unlisted, Place::Unlisted) => true,
                (Place::Node(one), Place::Node(other)) => one == other,
                (Place::Values(whole), Place::Values(part)) => {
                    part.intersection(&whole.complement()).is_empty()
                }
                _ => false,
            };
            for site in self.sites.iter_mut().filter(applies) {
                let grounds = Cut {
                    premises: vec![fact],
                    axioms: Vec::new(),
                };
                site.findings.push(Finding::sure(traits.clone(), grounds));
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
        Part {
            place: self.sites[site].place.clone(),
            traits: traits
                .iter()
                .map(|&it| self.traits[usize::from(it)])
                .collect(),
            count,
        }
    }

    /// A known conflict among the traits at a site.
    pub(super) fn known(&self, site: usize, traits: &[u16], reading: Reading) -> Option<&Finding> {
        let mut findings = [site, ANYWHERE]
            .into_iter()
            .flat_map(|it| &self.sites[it].findings);
        findings.find(|it| it.holds(reading) && includes(traits, &it.traits))
    }

    /// Whether the traits go together at the site. If not, finds as many conflicts among them as
    /// come easily, and tries each at the other sites, which are mostly alike.
    pub(super) fn confirm(
        &mut self,
        search: &mut Search,
        site: usize,
        mut traits: Traits,
        reading: Reading,
    ) -> Result<bool, Break> {
        let mut fits = true;
        loop {
            self.spend(search, self.sites[ANYWHERE].findings.len())?;
            let conflict = match self.known(site, &traits, reading) {
                Some(finding) => finding.traits.clone(),
                None => match self.try_out(search, site, &traits)? {
                    Some((site, finding)) if finding.holds(reading) => {
                        self.spread(search, site, finding, reading)?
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
        finding: Finding,
        reading: Reading,
    ) -> Result<Traits, Break> {
        let traits = finding.traits.clone();
        self.sites[site].findings.push(finding);
        for other in 0..self.sites.len() {
            let is_within = |it: &Finding| it.holds(reading) && includes(&traits, &it.traits);
            if other != site && !self.sites[other].findings.iter().any(is_within) {
                if let Some((found_at, finding)) = self.try_out(search, other, &traits)? {
                    self.sites[found_at].findings.push(finding);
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
    ) -> Result<Option<(usize, Finding)>, Break> {
        let part = self.part(site, traits, 1);
        let plan = search.suppose(self.scope.owner, self.scope.kind, &self.lists, vec![part]);
        let level = search.state.decisions.len();
        let outcome = search
            .embody(&plan, 0)
            .and_then(|id| search.propagate().map(|()| id));
        let (mut found, mut needs) = (None, Vec::new());
        match outcome {
            Err(Halt::Clash) => {
                let (place, traits, grounds) = self.blame(search, &plan);
                let site = if matches!(place, Place::Anyone) {
                    ANYWHERE
                } else {
                    site
                };
                found = Some((site, Finding::sure(traits, grounds)));
            }
            Err(stop) => return Err(stop.into()),
            Ok(id) if self.scope.kind == Kind::Data => self.note_ranges(search, id),
            Ok(id) if site != ANYWHERE || traits.len() == 1 => {
                needs = Need::all(search, self, &plan, id)
            }
            Ok(_) => {}
        }
        let facts = search.state.graph.facts.next_id().index() - plan.decision.index();
        search.undo_level(level);
        self.spend(search, STEPS_PER_FACT * facts)?;

        let known = self.lists.len();
        needs
            .iter()
            .try_for_each(|it| self.add_list(search, it.list))?;
        match self.sites[site].place {
            Place::Node(id) => {
                let findings = needs
                    .into_iter()
                    .map(|it| it.judge(search, &mut self.differences, id));
                Ok(found.or(findings
                    .min_by_key(|it| it.grounds.is_none())
                    .map(|it| (site, it))))
            }
            Place::Anyone => {
                self.needs.extend(needs);
                Ok(found)
            }
            _ if self.lists.len() > known => self.try_out(search, site, traits),
            _ => Ok(found),
        }
    }

    pub(super) fn blame(&self, search: &Search, plan: &Plan) -> (Place, Traits, Cut) {
        let (conflict, grounds) = search.blame(plan).expect("a trial has one part");
        let traits = self
            .places_of(&conflict.traits)
            .expect("a trial has known traits");
        (conflict.place, traits, grounds)
    }
}
