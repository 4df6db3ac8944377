//! A small finite interpretation, and the check that it is a model.
//!
//! A set of things, or of values, is one bit for each.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use crate::control::Ticker;
use crate::explain::bindings::{Bindings, World, matches};
use crate::guard::deep;
use crate::ids::{AtomId, IndividualId, OpaqueId, RoleId};
use crate::logic::{Case, Concept, Rule, RuleAtom, Shape, Statement};
use crate::program::{Meaning, Program};
use crate::tableau::Datum;
use crate::{Control, Stop};

type Things = u128;
/// The most things that a model can have, and the most values.
pub(super) const CAPACITY: usize = Things::BITS as usize;

#[derive(Default)]
pub(super) struct Thing {
    /// Each with whether it is forced.
    pub(super) atoms: Vec<(AtomId, bool)>,
    pub(super) repeats: Option<usize>,
    pub(super) has_more: bool,
    /// The node that it was made of, unless that is a root.
    pub(super) node: Option<usize>,
}

pub(super) struct DataThing {
    pub(super) datum: Datum,
    /// The unknown datatypes that it is in, and the unknown values that it is.
    pub(super) inside: Vec<OpaqueId>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Provenance {
    Forced,
    Chosen,
    /// A value that was picked from those that the search left open.
    Picked,
    /// A link that the property axioms make of others.
    Implied,
}

#[derive(Default)]
pub(super) struct Structure {
    pub(super) things: Vec<Thing>,
    pub(super) values: Vec<DataThing>,
    /// From a thing, over a role that is not an inverse, to a thing or a value.
    pub(super) links: IndexMap<(usize, RoleId, usize), Provenance>,
    /// The thing of each subject of the case.
    pub(super) subjects: Vec<usize>,
    /// How many things are connected to those.
    pub(super) near: usize,
    /// Whether nothing was left out.
    pub(super) is_whole: bool,
}

fn members(set: Things) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rests
        .take_while(|&rest| rest != 0)
        .map(|rest| rest.trailing_zeros() as usize)
}

fn set_of(count: usize, is_member: impl Fn(usize) -> bool) -> Things {
    (0..count)
        .filter(|&it| is_member(it))
        .map(|it| 1 << it)
        .sum()
}

impl Structure {
    /// Adds the links that `statements` imply, and says whether they and `case` all hold.
    pub(super) fn satisfies(
        &mut self,
        program: &Program,
        statements: &[Statement],
        case: &Case,
        control: &Control,
    ) -> Result<bool, Stop> {
        let mut checker = Checker::new(self, program, Ticker::new(control));
        while checker.close(statements)? {}
        let mut holds = case.iter().zip(&self.subjects).all(|(&(_, concept), &x)| {
            checker.fresh = 1 << x;
            checker.extension(concept) >> x & 1 == 1
        });
        for statement in statements {
            holds = holds && checker.holds(statement)?;
        }
        let mut links = Vec::new();
        for (role, rows) in checker.relations {
            for (x, row) in rows.into_iter().enumerate() {
                links.extend(members(row).map(|y| (x, role, y)));
            }
        }
        links.sort_unstable();
        for link in links {
            self.links.entry(link).or_insert(Provenance::Implied);
        }
        Ok(holds)
    }
}

struct Checker<'a> {
    model: &'a Structure,
    program: &'a Program,
    atoms: FxHashMap<AtomId, Things>,
    /// For each thing, what the role leads to.
    relations: FxHashMap<RoleId, Vec<Things>>,
    /// The class that a question has made up to mark its subject.
    fresh: Things,
    /// Whether a built-in could not be evaluated.
    has_doubt: bool,
    ticker: Ticker<'a>,
}

impl<'a> Checker<'a> {
    fn new(model: &'a Structure, program: &'a Program, ticker: Ticker<'a>) -> Self {
        let (mut atoms, mut relations) = (FxHashMap::default(), FxHashMap::default());
        for (x, thing) in model.things.iter().enumerate() {
            thing
                .atoms
                .iter()
                .for_each(|it| *atoms.entry(it.0).or_default() |= 1 << x);
        }
        for &(x, role, y) in model.links.keys() {
            relations
                .entry(role)
                .or_insert_with(|| vec![0; model.things.len()])[x] |= 1 << y;
        }
        Self {
            model,
            program,
            atoms,
            relations,
            fresh: 0,
            has_doubt: false,
            ticker,
        }
    }

    fn things_where(&self, is_member: impl Fn(usize) -> bool) -> Things {
        set_of(self.model.things.len(), is_member)
    }

    fn having(&self, atom: AtomId) -> Things {
        self.atoms.get(&atom).copied().unwrap_or_default()
    }

    fn individual(&self, individual: IndividualId) -> Things {
        self.having(self.program.nominals[individual])
    }

    fn successors(&self, x: usize, role: RoleId) -> Things {
        match self.relations.get(&role.property().role()) {
            _ if role.property() == RoleId::TOP.property() => self.things_where(|_| true),
            Some(rows) if role.is_inverse() => self.things_where(|y| rows[y] >> x & 1 == 1),
            Some(rows) => rows[x],
            None => 0,
        }
    }

    /// Adds links that the inclusions among `statements` call for. Says whether there were any.
    fn close(&mut self, statements: &[Statement]) -> Result<bool, Stop> {
        let (count, mut is_changed) = (self.model.things.len(), false);
        for statement in statements {
            let Statement::Inclusion(chain, role) = statement else {
                continue;
            };
            let is_used = |it: &RoleId| {
                it.property() == RoleId::TOP.property()
                    || self.relations.contains_key(&it.property().role())
            };
            if !chain.iter().all(is_used) {
                continue;
            }
            for x in 0..count {
                self.ticker.tick(8)?;
                let step = |from, &it| members(from).fold(0, |to, y| to | self.successors(y, it));
                for y in members(chain.iter().fold(1 << x, step) & !self.successors(x, *role)) {
                    let (x, y) = if role.is_inverse() { (y, x) } else { (x, y) };
                    let rows = self.relations.entry(role.property().role());
                    rows.or_insert_with(|| vec![0; count])[x] |= 1 << y;
                    is_changed = true;
                }
            }
        }
        Ok(is_changed)
    }

    /// The things or the values that are in `concept`, with bits to spare that mean nothing.
    fn extension(&self, concept: Concept) -> Things {
        let (vocabulary, values) = (&self.program.vocabulary, &self.model.values);
        let set = match *vocabulary.concepts.shape(concept) {
            Shape::Top => Things::MAX,
            Shape::Class(class) => self.having(self.program.class_atoms[class]),
            Shape::Fresh(_) => self.fresh,
            Shape::Helper(atom) => self.having(atom),
            Shape::Nominal(individual) => self.individual(individual),
            Shape::And(ref all) => all
                .iter()
                .fold(Things::MAX, |set, &it| set & deep(|| self.extension(it))),
            Shape::AtLeast(count, role, filler) => {
                let filler = deep(|| self.extension(filler));
                if filler == 0 {
                    return if concept.is_negated() { Things::MAX } else { 0 };
                }
                self.things_where(|x| {
                    u64::from((self.successors(x, role) & filler).count_ones()) >= count
                })
            }
            Shape::Loop(role) => self.things_where(|x| self.successors(x, role) >> x & 1 == 1),
            Shape::Values(set) => set_of(values.len(), |it| {
                let set = &vocabulary.data.sets[set];
                matches!(&values[it].datum, Datum::Value(value) if set.contains(value))
            }),
            Shape::Opaque(opaque) => set_of(values.len(), |it| values[it].inside.contains(&opaque)),
        };
        if concept.is_negated() { !set } else { set }
    }

    fn holds(&mut self, statement: &Statement) -> Result<bool, Stop> {
        self.ticker.tick(1)?;
        let all = self.things_where(|_| true);
        Ok(match *statement {
            Statement::Subsumption(sub, sup) => {
                let sub = all & self.extension(sub);
                sub == 0 || sub & !self.extension(sup) == 0
            }
            Statement::Disjoint(ref concepts) => {
                let mut sets = concepts.iter().map(|&it| all & self.extension(it));
                sets.try_fold(0, |seen, set| (seen & set == 0).then_some(seen | set))
                    .is_some()
            }
            Statement::Link(from, role, to) => members(self.individual(from))
                .any(|x| self.successors(x, role) & self.individual(to) != 0),
            Statement::Same(first, second) => self.individual(first) == self.individual(second),
            Statement::Rule(ref rule) => self.obeys(rule)?,
            Statement::Inclusion(_, role) => {
                let is_bottom =
                    [RoleId::BOTTOM, RoleId::BOTTOM_DATA].contains(&role.property().role());
                !is_bottom || members(all).all(|x| self.successors(x, role) == 0)
            }
            Statement::DisjointRoles(first, second) => {
                members(all).all(|x| self.successors(x, first) & self.successors(x, second) == 0)
            }
        })
    }

    fn obeys(&mut self, rule: &Rule<Concept>) -> Result<bool, Stop> {
        for bindings in matches(rule, self)? {
            let mut holds = !rule.head.is_empty();
            for atom in &rule.head {
                holds &= match (atom, bindings.computes(atom)) {
                    (_, Some(holds)) => holds,
                    (&RuleAtom::Data(role, x, value), _) => {
                        let values = self.values(bindings.element(x), role)?;
                        bindings.datum(value).is_some_and(|it| values.contains(it))
                    }
                    _ => self.admits(atom, &bindings)?,
                };
            }
            if !holds {
                return Ok(false);
            }
        }
        Ok(!self.has_doubt)
    }
}

impl World<Concept> for Checker<'_> {
    fn doubt(&mut self) {
        self.has_doubt = true;
    }

    fn elements(&self) -> Vec<usize> {
        let is_individual =
            |it: &(AtomId, _)| matches!(self.program.meanings[it.0], Meaning::Nominal(_));
        members(self.things_where(|x| self.model.things[x].atoms.iter().any(is_individual)))
            .collect()
    }

    fn values(&mut self, element: usize, role: RoleId) -> Result<Vec<Datum>, Stop> {
        let values = members(self.successors(element, role));
        Ok(values
            .map(|it| self.model.values[it].datum.clone())
            .collect())
    }

    fn admits(&mut self, atom: &RuleAtom<Concept>, bindings: &Bindings) -> Result<bool, Stop> {
        self.ticker.tick(1)?;
        let element = |variable| bindings.element(variable);
        Ok(match *atom {
            RuleAtom::Class(concept, x) => self.extension(concept) >> element(x) & 1 == 1,
            RuleAtom::Edge(role, x, y) => self.successors(element(x), role) >> element(y) & 1 == 1,
            RuleAtom::Same(x, y) => element(x) == element(y),
            RuleAtom::Different(x, y) => element(x) != element(y),
            RuleAtom::Data(..) | RuleAtom::Range(..) | RuleAtom::Builtin(..) => false,
        })
    }
}
