//! The rules that need neither a case nor a new node, applied one round at a time.

use super::Rule;
use super::laws::{Law, Style};
use super::log::{Claim, Fact};
use super::search::{Halt, Prover};
use super::terms::{Node, Shape, Term};
use crate::ids::RoleId;

impl Prover<'_> {
    pub(super) fn propagate(&mut self) -> Result<(), Halt> {
        let laws = self.laws.clone();
        for x in self.graph.alive() {
            self.find_clash(x)?;
        }
        self.count_listed()?;
        for x in self.graph.alive() {
            for (term, fact) in self.graph.label(x) {
                self.take_apart(x, term, fact)?;
            }
            for (law, axiom) in laws.iter() {
                if self.graph.is_alive(x) {
                    self.apply(x, law, *axiom)?;
                }
            }
        }
        self.fire_rules()
    }

    fn find_clash(&mut self, x: Node) -> Result<(), Halt> {
        for (law, axiom) in self.laws.clone().iter() {
            let Law::Disjoint(all) = law else { continue };
            let mut holding = Vec::new();
            for &term in all {
                holding.extend(self.known(x, term)?);
            }
            if let [first, second, ..] = &holding[..] {
                return Err(self.clash(Rule::Inclusion, &[&first[..], second].concat(), &[*axiom]));
            }
        }
        self.compare_data(x)?;
        self.add_up(x)?;
        for (term, fact) in self.graph.label(x) {
            let (rule, is_checked) = match self.terms[term] {
                Shape::AtMost(..) => (Rule::Counting, true),
                Shape::Not(_) => (Rule::Opposites, !self.terms.is_data(term)),
                Shape::All(..) => (Rule::Opposites, self.style == Style::Proof),
                _ => continue,
            };
            let opposite = match is_checked {
                true => self.known_by_parts(x, !term)?,
                false => None,
            };
            if let Some(support) = opposite {
                return Err(self.clash(rule, &[&[fact], &support[..]].concat(), &[]));
            }
        }
        Ok(())
    }

    fn take_apart(&mut self, x: Node, term: Term, fact: Fact) -> Result<(), Halt> {
        let (rule, claims) = match self.terms[term] {
            Shape::And(ref all) => (
                Rule::Intersection,
                all.iter().map(|&it| Claim::Has(x, it)).collect(),
            ),
            Shape::All(role, filler) => return self.carry(x, role, filler, fact),
            Shape::One(y) => (Rule::Restatement, vec![Claim::Same(x, y)]),
            Shape::Loop(role) => (Rule::Restatement, vec![Claim::link(x, role, x)]),
            Shape::Not(inner) => match self.terms[inner] {
                Shape::One(y) => (Rule::Restatement, vec![Claim::different(x, y)]),
                _ => return Ok(()),
            },
            Shape::AtLeast(1, role, filler) => match self.terms[filler] {
                Shape::One(y) => (Rule::Restatement, vec![Claim::link(x, role, y)]),
                _ => return Ok(()),
            },
            _ => return Ok(()),
        };
        self.derive(rule, claims, &[fact], &[])
    }

    /// ```text
    /// x : ∀r.C    x ─r→ y          x : ∀r.C    x ─s→ y    s ∘ s ⊑ s    s ⊑ r
    /// ───────────────────          ─────────────────────────────────────────
    ///        y : C                                 y : ∀s.C
    /// ```
    /// The second is the textbook's. A proof adds the links that transitivity implies instead.
    fn carry(&mut self, x: Node, role: RoleId, filler: Term, fact: Fact) -> Result<(), Halt> {
        let mut ways = vec![(Rule::Universal, role, filler, Vec::new())];
        for (law, axiom) in self
            .laws
            .clone()
            .iter()
            .filter(|_| self.style == Style::Textbook)
        {
            if let Some(sub) = transitive(law)
                && let Some((sub, mut axioms)) = self.way_up(sub, role)
            {
                axioms.push(*axiom);
                let carried = self.terms.intern(Shape::All(sub, filler));
                ways.push((Rule::Transitive, sub, carried, axioms));
            }
        }
        for (rule, role, term, axioms) in ways {
            for (y, link) in self.graph.neighbours(x, role) {
                let premises = [&[fact], &link[..]].concat();
                self.derive(rule, vec![Claim::Has(y, term)], &premises, &axioms)?;
            }
        }
        Ok(())
    }

    /// `sub` or its inverse, whichever implies `sup`, and the axioms that make it so.
    fn way_up(&self, sub: RoleId, sup: RoleId) -> Option<(RoleId, Vec<usize>)> {
        let mut reached = vec![(sup, Vec::new())];
        let mut next = 0;
        while let Some((role, axioms)) = reached.get(next).cloned() {
            if role.property() == sub.property() {
                return Some((role, axioms));
            }
            for (law, axiom) in self.laws.iter() {
                let below = match *law {
                    Law::Chain(ref chain, above)
                        if chain.len() > 1 || above.property() != role.property() =>
                    {
                        continue;
                    }
                    Law::Chain(ref chain, above) if above == role => chain[0],
                    Law::Chain(ref chain, _) => chain[0].inverse(),
                    _ => continue,
                };
                if reached.iter().all(|it| it.0 != below) {
                    reached.push((below, [&axioms[..], &[*axiom]].concat()));
                }
            }
            next += 1;
        }
        None
    }

    fn apply(&mut self, x: Node, law: &Law, axiom: usize) -> Result<(), Halt> {
        match *law {
            Law::Inclusion(sub, sup) => {
                let (sub, sup) = self.unfolding(sub, sup);
                if !self.graph.has(Claim::Has(x, sup))
                    && let Some(support) = self.known(x, sub)?
                {
                    self.derive(
                        Rule::Inclusion,
                        vec![Claim::Has(x, sup)],
                        &support,
                        &[axiom],
                    )?;
                }
            }
            Law::Chain(..) if self.style == Style::Textbook && transitive(law).is_some() => {}
            Law::Chain(ref chain, role) => {
                let mut paths = vec![(x, Vec::new())];
                for &step in chain {
                    let mut longer: Vec<(Node, Vec<Fact>)> = Vec::new();
                    for (y, links) in paths {
                        for (z, link) in self.graph.neighbours(y, step) {
                            self.ticker.tick(1)?;
                            if longer.iter().all(|it| it.0 != z) {
                                longer.push((z, [&links[..], &link].concat()));
                            }
                        }
                    }
                    paths = longer;
                }
                for (y, links) in paths {
                    self.derive(
                        Rule::Property,
                        vec![Claim::link(x, role, y)],
                        &links,
                        &[axiom],
                    )?;
                }
            }
            Law::DisjointRoles(first, second) => {
                for (y, link) in self.graph.neighbours(x, first) {
                    if let Some(other) = self.graph.link(x, second, y) {
                        return Err(self.clash(Rule::Property, &[link, other].concat(), &[axiom]));
                    }
                }
            }
            Law::Disjoint(_) | Law::Claims(_) | Law::Rule(_) | Law::Data(_) => {}
        }
        Ok(())
    }

    /// An inclusion as it is applied. The textbook unfolds a name, and makes any other inclusion
    /// `C ⊑ D` hold by giving every node `¬C ⊔ D`.
    pub(super) fn unfolding(&mut self, sub: Term, sup: Term) -> (Term, Term) {
        match (self.style, &self.terms[sub]) {
            (Style::Proof, _) | (_, Shape::Class(_) | Shape::One(_)) => (sub, sup),
            _ => (Term::TOP, self.terms.or([!sub, sup])),
        }
    }
}

fn transitive(law: &Law) -> Option<RoleId> {
    match *law {
        Law::Chain(ref chain, role) if chain[..] == [role, role] => Some(role),
        _ => None,
    }
}
