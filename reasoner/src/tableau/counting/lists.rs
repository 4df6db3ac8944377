//! What follows for counting when some traits put a thing in a list of individuals.

use rustc_hash::FxHashSet;

use super::decomposition::{ANYWHERE, Decomposition, KnownConflict, Reading};
use super::plans::{Origin, Plan, listed};
use crate::arithmetic::Traits;
use crate::ids::{AtomId, AxiomId};
use crate::program::Meaning;
use crate::tableau::differences::Differences;
use crate::tableau::facts::Cut;
use crate::tableau::node::Life;
use crate::tableau::{Branch, NodeId};

/// A thing with the traits would have to be one of some individuals.
pub(super) struct Membership {
    pub(super) list: AtomId,
    /// The nominals of the list that are not ruled out.
    open: Vec<AtomId>,
    traits: Traits,
    reasons: Cut,
}

impl Membership {
    /// The lists that a trial has put the node in, without naming its own individual.
    pub(super) fn all(
        branch: &mut Branch,
        decomposition: &Decomposition,
        plan: &Plan,
        id: NodeId,
    ) -> Vec<Self> {
        let (program, node) = (branch.program, &branch.graph[id]);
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
            for &atom in branch.program.disjuncts(list) {
                match node.label.get(atom) {
                    Some(entry) if !entry.holds => premises.push(entry.fact),
                    _ => open.push(atom),
                }
            }
            if open.iter().all(|it| is_nominal(it) && !node.has(*it)) {
                wanted.push((list, open, premises));
            }
        }
        let membership = |(list, open, premises): (_, _, Vec<_>)| {
            branch.graph.clash(&premises, AxiomId::DEFINITION);
            let (_, traits, reasons) = decomposition.blame(branch, plan);
            Self {
                list,
                open,
                traits,
                reasons,
            }
        };
        wanted.into_iter().map(membership).collect()
    }

    /// The traits conflict for sure at the node if it differs from all in the list.
    pub(super) fn judge(
        self,
        branch: &mut Branch,
        differences: &mut Differences,
        id: NodeId,
    ) -> KnownConflict {
        let (program, traits, mut reasons) = (branch.program, self.traits, self.reasons);
        let mut partners = Vec::new();
        for nominal in self.open {
            let graph = &*branch.graph;
            let home = home(branch, nominal).expect("the individuals of a list have sites");
            reasons.premises.extend(graph[home].fact(nominal));
            match differences.between(graph, program, [id, home]) {
                Some(difference) => difference.cite(branch.recorder, &mut reasons),
                None => partners.push(home),
            }
        }
        reasons.tidy();
        let reasons = partners.is_empty().then_some(reasons);
        KnownConflict {
            traits,
            reasons,
            partners,
        }
    }
}

fn home(branch: &Branch, nominal: AtomId) -> Option<NodeId> {
    listed(branch.program, &nominal).find_map(|it| branch.graph.home(it))
}

/// Confines the things whose traits put them in a list to the sites of that list's individuals. Two
/// names may denote one thing, which is then counted at the site of only one of them. That can be
/// chosen to be a name from a list that the thing's traits put it in. So a list's traits can be
/// ruled out at a site outside the list, unless they are compatible with the traits of a list that
/// has the site.
pub(super) fn confine(
    memberships: &[Membership],
    decomposition: &mut Decomposition,
    branch: &Branch,
) {
    let homes = |membership: &Membership| {
        let nominals = membership.open.iter();
        nominals.filter_map(|&it| home(branch, it)).collect()
    };
    let homes: Vec<FxHashSet<_>> = memberships.iter().map(homes).collect();
    let (mut reasons, mut confined) = (Cut::default(), Vec::new());
    for (membership, own) in memberships.iter().zip(&homes) {
        reasons.include(&membership.reasons);
        let mut allowed = own.clone();
        for (other, homes) in memberships
            .iter()
            .zip(&homes)
            .filter(|it| !it.1.is_subset(own))
        {
            let mut both = Traits::from_slice(&[&membership.traits[..], &other.traits].concat());
            both.sort_unstable();
            match decomposition
                .known(ANYWHERE, &both, Reading::Open)
                .and_then(|it| it.reasons.as_ref())
            {
                Some(conflict) => reasons.include(conflict),
                None => allowed.extend(homes),
            }
        }
        // A fixed neighbour is counted at its own site, whatever other names it has.
        let sites = decomposition.sites.iter().enumerate();
        let sites = sites.skip(1 + decomposition.scope.fixed.len());
        let outside =
            sites.filter(|it| matches!(it.1.place, Origin::Node(id) if !allowed.contains(&id)));
        confined.extend(outside.map(|it| (it.0, membership.traits.clone())));
    }
    if !confined.is_empty() {
        decomposition.reasons.include(&reasons);
    }
    for (site, traits) in confined {
        decomposition.sites[site]
            .conflicts
            .push(KnownConflict::sure(traits, Cut::default()));
    }
}
