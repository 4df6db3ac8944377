//! What follows for counting when some traits put a thing in a list of individuals.

use rustc_hash::FxHashSet;

use super::differences::Differences;
use super::facts::Cut;
use super::node::Life;
use super::plans::{Place, Plan, listed};
use super::survey::{ANYWHERE, Finding, Reading, Survey};
use super::{NodeId, Search};
use crate::arithmetic::Traits;
use crate::ids::{AtomId, AxiomId};
use crate::program::Meaning;

/// A thing with the traits would have to be one of some individuals.
pub(super) struct Need {
    pub(super) list: AtomId,
    /// The nominals of the list that are not ruled out.
    open: Vec<AtomId>,
    traits: Traits,
    grounds: Cut,
}

impl Need {
    /// The lists that a trial has put the node in, without naming its own individual.
    pub(super) fn all(search: &mut Search, survey: &Survey, plan: &Plan, id: NodeId) -> Vec<Self> {
        let (program, node) = (search.program, &search.state.graph[id]);
        let is_nominal = |it: &AtomId| matches!(program.meanings[*it], Meaning::Nominal(_));
        let mut wanted = Vec::new();
        if let Life::Merged(..) = node.state.life {
            let named = node
                .atoms()
                .filter(|it| it.1 >= plan.end && is_nominal(&it.0));
            wanted.extend(named.map(|(atom, fact)| (atom, vec![atom], vec![fact])));
        }
        for &(list, fact) in node.disjunctions.iter().filter(|it| it.1 >= plan.end) {
            let (mut open, mut premises) = (Vec::new(), vec![fact]);
            for &atom in search.disjuncts(list) {
                match node.label.get(atom) {
                    Some(entry) if !entry.holds => premises.push(entry.fact),
                    _ => open.push(atom),
                }
            }
            if open.iter().all(|it| is_nominal(it) && !node.has(*it)) {
                wanted.push((list, open, premises));
            }
        }
        let need = |(list, open, premises): (_, _, Vec<_>)| {
            search.state.graph.clash(&premises, AxiomId::DEFINITION);
            let (_, traits, grounds) = survey.blame(search, plan);
            Self {
                list,
                open,
                traits,
                grounds,
            }
        };
        wanted.into_iter().map(need).collect()
    }

    /// The traits conflict for sure at the node if it differs from all in the list.
    pub(super) fn judge(
        self,
        search: &mut Search,
        differences: &mut Differences,
        id: NodeId,
    ) -> Finding {
        let (program, traits, mut grounds) = (search.program, self.traits, self.grounds);
        let mut partners = Vec::new();
        for nominal in self.open {
            let graph = &search.state.graph;
            let home = home(search, nominal).expect("the individuals of a list have sites");
            grounds.premises.extend(graph[home].fact(nominal));
            match differences.between(graph, program, [id, home]) {
                Some(difference) => search.cite(&difference, &mut grounds),
                None => partners.push(home),
            }
        }
        grounds.tidy();
        let grounds = partners.is_empty().then_some(grounds);
        Finding {
            traits,
            grounds,
            partners,
        }
    }
}

fn home(search: &Search, nominal: AtomId) -> Option<NodeId> {
    listed(search.program, &nominal).find_map(|it| search.state.graph.home(it))
}

/// Keeps the things that have the traits of a need to the sites of its individuals.
///
/// Two names may be one thing, which is then counted at the site of only one. That can be a name
/// from a list that its own traits call for. So a site outside a list need not take the list's
/// traits, unless they go together with those of a list that it is in.
pub(super) fn confine(needs: &[Need], survey: &mut Survey, search: &Search) {
    let homes = |need: &Need| {
        need.open
            .iter()
            .filter_map(|&it| home(search, it))
            .collect()
    };
    let homes: Vec<FxHashSet<_>> = needs.iter().map(homes).collect();
    let (mut grounds, mut confined) = (Cut::default(), Vec::new());
    for (need, own) in needs.iter().zip(&homes) {
        grounds.include(&need.grounds);
        let mut allowed = own.clone();
        for (other, homes) in needs.iter().zip(&homes).filter(|it| !it.1.is_subset(own)) {
            let mut both = Traits::from_slice(&[&need.traits[..], &other.traits].concat());
            both.sort_unstable();
            match survey
                .known(ANYWHERE, &both, Reading::Open)
                .and_then(|it| it.grounds.as_ref())
            {
                Some(conflict) => grounds.include(conflict),
                None => allowed.extend(homes),
            }
        }
        // A fixed neighbour is counted at its own site, whatever other names it has.
        let sites = survey
            .sites
            .iter()
            .enumerate()
            .skip(1 + survey.scope.fixed.len());
        let outside =
            sites.filter(|it| matches!(it.1.place, Place::Node(id) if !allowed.contains(&id)));
        confined.extend(outside.map(|it| (it.0, need.traits.clone())));
    }
    if !confined.is_empty() {
        survey.grounds.include(&grounds);
    }
    for (site, traits) in confined {
        survey.sites[site]
            .findings
            .push(Finding::sure(traits, Cut::default()));
    }
}
