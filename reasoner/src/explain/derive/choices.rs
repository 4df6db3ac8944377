//! Finds the next split into cases, after drawing the conclusions that leave only one.

use super::Rule;
use super::laws::{Law, Style};
use super::log::{Claim, Fact};
use super::recognise::Outlook;
use super::search::{Halt, Prover};
use super::terms::{Node, Shape, Term};
use crate::Stop;
use crate::explain::pairs::pairs;
use crate::ids::RoleId;

/// Given the premises, one of the options holds.
pub(super) struct Choice {
    pub(super) premises: Vec<Fact>,
    pub(super) options: Vec<Claim>,
}

impl Choice {
    /// That `term` holds of `x` or does not.
    fn cut(x: Node, term: Term) -> Self {
        Self {
            premises: Vec::new(),
            options: vec![Claim::Has(x, term), Claim::Has(x, !term)],
        }
    }
}

impl Prover<'_> {
    /// `None` if something was derived instead, or if there is nothing to choose.
    pub(super) fn choose(&mut self) -> Result<Option<Choice>, Halt> {
        let (news, mut open) = (self.news, Vec::new());
        for x in self.graph.alive() {
            for (term, fact) in self.graph.label(x) {
                let (rule, choice) = match self.terms[term].clone() {
                    _ if !self.graph.is_alive(x) => break,
                    Shape::Or(all) => (Rule::Elimination, self.disjunction(x, all, fact)?),
                    Shape::AtMost(count, role, filler) => {
                        (Rule::Counting, self.excess(x, (count, role, filler), fact)?)
                    }
                    _ => continue,
                };
                let Some(choice) = choice else { continue };
                match choice.options.len() {
                    0 => return Err(self.clash(rule, &choice.premises, &[])),
                    1 => self.derive(rule, choice.options, &choice.premises, &[])?,
                    _ => open.push(choice),
                }
            }
        }
        let cut = match self.news == news {
            true => self.undecided()?,
            false => None,
        };
        if self.news > news {
            return Ok(None);
        }
        // What is stated makes better cases than what the prover comes up with.
        let fewest = open.into_iter().min_by_key(|it| it.options.len());
        Ok(fewest.or(cut.map(|(x, term)| Choice::cut(x, term))))
    }

    /// The disjuncts that are still possible. The textbook tries them all.
    fn disjunction(&mut self, x: Node, all: Vec<Term>, fact: Fact) -> Result<Option<Choice>, Stop> {
        let (mut premises, mut options) = (vec![fact], Vec::new());
        for disjunct in all {
            if self.known(x, disjunct)?.is_some() {
                return Ok(None);
            }
            match self
                .known(x, !disjunct)?
                .filter(|_| self.style == Style::Proof)
            {
                Some(support) => premises.extend(support),
                None => options.push(Claim::Has(x, disjunct)),
            }
        }
        Ok(Some(Choice { premises, options }))
    }

    /// ```text
    /// x : ≤n r.C    x ─r→ y₀ : C   …   x ─r→ yₙ : C
    /// ─────────────────────────────────────────────
    ///             yᵢ = yⱼ for some i ≠ j
    /// ```
    fn excess(
        &mut self,
        x: Node,
        (count, role, filler): (u64, RoleId, Term),
        fact: Fact,
    ) -> Result<Option<Choice>, Stop> {
        let fitting = self.fitting(x, role, filler)?;
        if fitting.len() as u64 <= count {
            return Ok(None);
        }
        let (mut premises, mut nodes, mut options) = (vec![fact], Vec::new(), Vec::new());
        for (y, support) in self.most_different(fitting, count as usize + 1)? {
            premises.extend(support);
            nodes.push(y);
        }
        for (y, z) in pairs(&nodes) {
            match self.differ(y, z) {
                Some(support) => premises.extend(support),
                None => options.push(Claim::Same(y.max(z), y.min(z))),
            }
        }
        Ok(Some(Choice { premises, options }))
    }

    /// A term whose truth at a node the goal, an axiom or a count hangs on. Where the axiom's
    /// conclusion is known to be false, derives that its premise is, instead.
    fn undecided(&mut self) -> Result<Option<(Node, Term)>, Halt> {
        let mut outlooks = Vec::new();
        if let Some((subject, term)) = self.wanted {
            outlooks.push(self.outlook(self.graph.survivor(subject).0, term)?);
        }
        let (laws, is_proof) = (self.laws.clone(), self.style == Style::Proof);
        for x in self.graph.alive() {
            for (law, axiom) in laws.iter().filter(|_| is_proof) {
                match *law {
                    Law::Inclusion(sub, sup) if self.known(x, sup)?.is_none() => {
                        let outlook = self.outlook(x, sub)?;
                        if let Outlook::Depends(..) = outlook
                            && let Some(support) = self.known(x, !sup)?
                        {
                            self.contrapose(x, sub, support, *axiom)?;
                        }
                        outlooks.push(outlook);
                    }
                    Law::Disjoint(ref all) => outlooks.extend(self.overlap(x, all, *axiom)?),
                    _ => {}
                }
            }
            for (term, _) in self.graph.label(x) {
                if let Shape::AtMost(count, role, filler) = self.terms[term] {
                    outlooks.extend(self.uncounted(x, count, role, filler)?);
                }
            }
        }
        outlooks.extend(self.undecided_in_rules()?);
        Ok(outlooks.into_iter().find_map(|outlook| match outlook {
            Outlook::Depends(x, term) => Some((x, term)),
            _ => None,
        }))
    }

    /// `term` cannot hold of `x`, so neither can the part of it that is not known to.
    fn contrapose(
        &mut self,
        x: Node,
        term: Term,
        mut premises: Vec<Fact>,
        axiom: usize,
    ) -> Result<(), Halt> {
        let mut rest = Vec::new();
        for part in self.terms.conjuncts(term) {
            match self.known(x, part)? {
                Some(support) => premises.extend(support),
                None => rest.push(part),
            }
        }
        let claim = Claim::Has(x, !self.terms.and(rest));
        self.derive(Rule::Inclusion, vec![claim], &premises, &[axiom])
    }

    /// The outlooks of the disjoint classes `all` at `x`, if two of them could hold.
    fn overlap(&mut self, x: Node, all: &[Term], axiom: usize) -> Result<Vec<Outlook>, Halt> {
        let mut possible = Vec::new();
        for &term in all {
            possible.push((term, self.outlook(x, term)?));
        }
        possible.retain(|it| it.1 != Outlook::Fails);
        if let Some(&(holding, _)) = possible.iter().find(|it| it.1 == Outlook::Holds) {
            for &(other, _) in possible.iter().filter(|it| it.1 != Outlook::Holds) {
                let support = self.known(x, holding)?.unwrap_or_default();
                self.contrapose(x, other, support, axiom)?;
            }
        }
        let outlooks = possible.iter().filter(|_| possible.len() > 1);
        Ok(outlooks.map(|it| it.1).collect())
    }

    /// The neighbours of which it is open whether a bound counts them: the textbook's choose-rule.
    fn uncounted(
        &mut self,
        x: Node,
        count: u64,
        role: RoleId,
        filler: Term,
    ) -> Result<Vec<Outlook>, Stop> {
        let (neighbours, mut outlooks) = (self.graph.neighbours(x, role), Vec::new());
        for &(y, _) in &neighbours {
            let is_open = |it| !self.graph.has(Claim::Has(y, it));
            match self.style {
                Style::Proof if neighbours.len() as u64 > count => {
                    outlooks.push(self.outlook(y, filler)?);
                }
                Style::Textbook if is_open(filler) && is_open(!filler) => {
                    outlooks.push(Outlook::Depends(y, filler));
                }
                _ => {}
            }
        }
        Ok(outlooks)
    }
}
