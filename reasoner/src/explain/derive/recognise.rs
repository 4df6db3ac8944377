//! Tells whether a term is known to hold of a node, and if not, what that depends on.

use super::Rule;
use super::data::{known_of_data, lacks_data};
use super::log::{Formula, Support};
use super::normalise::{Normalised, Style};
use super::state::ProofState;
use super::tally::known_by_sums;
use super::terms::{Node, Syntax, Term};
use crate::Stop;
use crate::explain::pairs::pairs;
use crate::guard::deep;
use crate::ids::RoleId;

/// The three-valued truth of a term in the model that the branch describes, where what is not said
/// is false.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Truth {
    Holds,
    /// It depends on whether this term holds of this node, which the branch leaves open.
    Depends(Node, Term),
    Fails,
}

impl ProofState<'_> {
    /// The support for `term` at `x`, if it is known to hold. The textbook looks only in the label.
    pub(super) fn known(&mut self, x: Node, term: Term) -> Result<Option<Support>, Stop> {
        match self.style {
            Style::Proof => deep(|| self.known_by_parts(x, term)),
            Style::Textbook => Ok(self.evident(x, term)),
        }
    }

    fn evident(&self, x: Node, term: Term) -> Option<Support> {
        match self.terms[term] {
            Syntax::Top => Some(Vec::new()),
            Syntax::One(node) if self.graph.survivor(node).0 == x => {
                Some(self.graph.survivor(node).1)
            }
            _ => self.graph[x].label.get(&term).map(|&it| vec![it]),
        }
    }

    /// The support for `term` at `x` from the label, or else from the term's parts.
    pub(super) fn known_by_parts(&mut self, x: Node, term: Term) -> Result<Option<Support>, Stop> {
        self.ticker.tick(1)?;
        if let Some(support) = self.evident(x, term) {
            return Ok(Some(support));
        }
        if self.terms.is_data(term) {
            return known_of_data(self, x, term);
        }
        let support = match self.terms[term].clone() {
            Syntax::Loop(role) => self.graph.link(x, role, x),
            Syntax::And(all) => {
                let mut support = Vec::new();
                for part in all {
                    let Some(more) = self.known(x, part)? else {
                        return Ok(None);
                    };
                    support.extend(more);
                }
                Some(support)
            }
            Syntax::Or(all) => {
                let mut found = all.into_iter().map(|it| self.known(x, it).transpose());
                found.find_map(|it| it).transpose()?
            }
            Syntax::AtLeast(count, role, filler) => self.enough(x, term, count, role, filler)?,
            Syntax::AtMost(count, role, filler) => self.in_label(x, |it| match *it {
                Syntax::AtMost(fewer, own, counted) => {
                    fewer <= count && own == role && [filler, Term::TOP].contains(&counted)
                }
                _ => *it == Syntax::All(role, Term::BOTTOM),
            }),
            Syntax::All(_, Term::TOP) => Some(Vec::new()),
            Syntax::All(role, _) => self.in_label(x, |it| *it == Syntax::All(role, Term::BOTTOM)),
            Syntax::Not(inner) => match self.terms[inner] {
                Syntax::One(node) => {
                    let (y, same) = self.graph.survivor(node);
                    self.differ(x, y).map(|support| [same, support].concat())
                }
                _ => self.excluded(x, inner),
            },
            _ => None,
        };
        match support {
            None => known_by_sums(self, x, term),
            found => Ok(found),
        }
    }

    fn in_label(&self, x: Node, is_wanted: impl Fn(&Syntax) -> bool) -> Option<Support> {
        let mut label = self.graph[x].label.iter();
        label
            .find(|it| is_wanted(&self.terms[*it.0]))
            .map(|it| vec![*it.1])
    }

    pub(super) fn enough(
        &mut self,
        x: Node,
        term: Term,
        count: u64,
        role: RoleId,
        filler: Term,
    ) -> Result<Option<Support>, Stop> {
        let implies = |shape: &Syntax| match *shape {
            Syntax::AtLeast(more, own, narrower) => {
                more >= count && own == role && [narrower, Term::TOP].contains(&filler)
            }
            _ => false,
        };
        let stated = self.in_label(x, implies);
        if let Some(support) = stated.filter(|_| self.style == Style::Proof) {
            return Ok(Some(support));
        }
        let fitting = self.fitting(x, role, filler)?;
        if count == 1 {
            return Ok(fitting.into_iter().map(|it| it.1).min_by_key(Vec::len));
        }
        let chosen = self.most_different(fitting, count as usize)?;
        let nodes: Vec<_> = chosen.iter().map(|it| it.0).collect();
        let differences = pairs(&nodes).into_iter().map(|(y, z)| self.differ(y, z));
        let differences: Option<Vec<_>> = differences.collect();
        let Some(differences) = differences.filter(|_| nodes.len() as u64 == count) else {
            return Ok(None);
        };
        let supports = chosen.into_iter().map(|it| it.1).chain(differences);
        let (claim, premises) = (Formula::Has(x, term), Vec::from_iter(supports.flatten()));
        Ok(Some(match self.style {
            Style::Textbook => premises,
            Style::Proof => self.log.support(Rule::Counting, claim, &premises, &[]),
        }))
    }

    /// The neighbours over `role` that are known to be in `filler`, each with its support.
    pub(super) fn fitting(
        &mut self,
        x: Node,
        role: RoleId,
        filler: Term,
    ) -> Result<Vec<(Node, Support)>, Stop> {
        let mut fitting = Vec::new();
        for (y, link) in self.graph.neighbours(x, role) {
            fitting.extend(self.known(y, filler)?.map(|it| (y, [link, it].concat())));
        }
        Ok(fitting)
    }

    /// Up to `count` of `nodes`, picked so that many are known to differ.
    pub(super) fn most_different(
        &mut self,
        nodes: Vec<(Node, Support)>,
        count: usize,
    ) -> Result<Vec<(Node, Support)>, Stop> {
        let best = match nodes.len() > count {
            true => self.clique(&Vec::from_iter(nodes.iter().map(|it| it.0)))?,
            false => Vec::new(),
        };
        let mut nodes: Vec<_> = nodes.into_iter().enumerate().collect();
        nodes.sort_by_key(|it| !best.contains(&it.0));
        Ok(nodes.into_iter().take(count).map(|it| it.1).collect())
    }

    /// The places of many `nodes` that are all known to differ.
    pub(super) fn clique(&mut self, nodes: &[Node]) -> Result<Vec<usize>, Stop> {
        let mut best = Vec::new();
        for first in 0..nodes.len() {
            if best.contains(&first) {
                continue;
            }
            let mut clique = vec![first];
            for (place, &node) in nodes.iter().enumerate() {
                self.ticker.tick(clique.len())?;
                if clique
                    .iter()
                    .all(|&it| self.differ(nodes[it], node).is_some())
                {
                    clique.push(place);
                }
            }
            if clique.len() > best.len() {
                best = clique;
            }
        }
        Ok(best)
    }

    /// The support for two nodes being different.
    pub(super) fn differ(&mut self, x: Node, y: Node) -> Option<Support> {
        if let Some(&fact) = self.graph[x].different.get(&y) {
            return Some(vec![fact]);
        }
        if x == y || self.style == Style::Textbook {
            return None;
        }
        let claim = Formula::different(x, y);
        let mut label = self.graph[x].label.iter();
        let opposed =
            label.find_map(|(&term, &fact)| Some([fact, *self.graph[y].label.get(&!term)?]));
        if let Some(premises) = opposed {
            return Some(self.log.support(Rule::Opposites, claim, &premises, &[]));
        }
        let (premises, axiom) = self.disjointness(|it| self.evident(x, it), y)?;
        Some(
            self.log
                .support(Rule::Inclusion, claim, &premises, &[axiom]),
        )
    }

    /// The support for `x` not being in `class`, because it is in a disjoint one.
    fn excluded(&mut self, x: Node, class: Term) -> Option<Support> {
        let (premises, axiom) = self.disjointness(|it| (it == class).then(Vec::new), x)?;
        let claim = Formula::Has(x, !class);
        Some(
            self.log
                .support(Rule::Inclusion, claim, &premises, &[axiom]),
        )
    }

    /// A disjointness with one operand that passes `first` and another that is evident of `y`.
    fn disjointness(
        &self,
        first: impl Fn(Term) -> Option<Support>,
        y: Node,
    ) -> Option<(Support, usize)> {
        self.normalised.iter().find_map(|(normal, axiom)| {
            let Normalised::Disjoint(all) = normal else {
                return None;
            };
            let (place, support) = (0..all.len()).find_map(|it| Some((it, first(all[it])?)))?;
            let mut others = all.iter().enumerate().filter(|it| it.0 != place);
            let more = others.find_map(|(_, &term)| self.evident(y, term))?;
            Some(([support, more].concat(), *axiom))
        })
    }

    pub(super) fn truth(&mut self, x: Node, term: Term) -> Result<Truth, Stop> {
        if self.known(x, term)?.is_some() {
            return Ok(Truth::Holds);
        }
        let parts: Vec<_> = match self.terms[term].clone() {
            Syntax::Bottom | Syntax::Class(_) | Syntax::One(_) | Syntax::Loop(_) => Vec::new(),
            Syntax::And(all) | Syntax::Or(all) => all.into_iter().map(|it| (x, it)).collect(),
            Syntax::AtLeast(1, role, filler) => {
                let neighbours = self.graph.neighbours(x, role);
                neighbours.iter().map(|it| (it.0, filler)).collect()
            }
            Syntax::AtLeast(count, role, _)
                if (self.graph.neighbours(x, role).len() as u64) < count =>
            {
                Vec::new()
            }
            _ if self.known(x, !term)?.is_some() || lacks_data(self, x, term) => Vec::new(),
            Syntax::Not(inner) => return Ok(Truth::Depends(x, inner)),
            _ => return Ok(Truth::Depends(x, term)),
        };
        let needs_all = matches!(self.terms[term], Syntax::And(_));
        let mut truth = Truth::Fails;
        for (node, part) in parts {
            match deep(|| self.truth(node, part))? {
                Truth::Fails if needs_all => return Ok(Truth::Fails),
                open @ Truth::Depends(..) if truth == Truth::Fails => truth = open,
                _ => {}
            }
        }
        Ok(truth)
    }
}
