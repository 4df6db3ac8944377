//! Finds the ways in which a rule's body holds among a few things, by trying them.

use crate::Stop;
use crate::datatypes::Value;
use crate::guard::spend;
use crate::ids::{Id, RoleId};
use crate::logic::{Rule, RuleAtom, Term, Variable};
use crate::tableau::Datum;

#[derive(Clone, PartialEq)]
enum Referent {
    Element(usize),
    Datum(Datum),
}

/// What a rule's variables stand for.
#[derive(Clone)]
pub(super) struct Bindings(Vec<Option<Referent>>);

/// The things that rules are tried on. `C` is how it takes classes.
pub(super) trait World<C> {
    fn elements(&self) -> Vec<usize>;

    fn values(&mut self, element: usize, role: RoleId) -> Result<Vec<Datum>, Stop>;

    /// Whether a class, property, same or different atom with all its variables bound can stand.
    fn admits(&mut self, atom: &RuleAtom<C>, bindings: &Bindings) -> Result<bool, Stop>;

    /// Hears that a built-in could not be evaluated, so that a match may be missing.
    fn doubt(&mut self) {}
}

impl Bindings {
    pub(super) fn element(&self, variable: Variable) -> usize {
        match self.0[variable.index()] {
            Some(Referent::Element(element)) => element,
            _ => unreachable!("a class atom in the body binds each individual variable"),
        }
    }

    pub(super) fn datum(&self, variable: Variable) -> Option<&Datum> {
        match &self.0[variable.index()] {
            Some(Referent::Datum(datum)) => Some(datum),
            _ => None,
        }
    }

    fn value(&self, term: &Term) -> Option<Value> {
        match term {
            Term::Value(value) => Some(value.clone()),
            Term::Variable(variable) => match self.datum(*variable)? {
                Datum::Value(value) => Some(value.clone()),
                Datum::Constant(_) => None,
            },
        }
    }

    /// Whether a range or built-in atom holds as it is bound; `None` for other atoms.
    pub(super) fn computes<C>(&self, atom: &RuleAtom<C>) -> Option<bool> {
        match atom {
            RuleAtom::Range(values, term) => {
                Some(self.value(term).is_some_and(|it| values.contains(&it)))
            }
            RuleAtom::Builtin(builtin, terms) => {
                let arguments: Vec<_> = terms.iter().map(|it| self.value(it)).collect();
                let holds = || builtin.run(&arguments).is_ok_and(|it| !it.is_empty());
                Some(!arguments.contains(&None) && holds())
            }
            _ => None,
        }
    }

    fn with(mut self, variable: Variable, bound: Referent) -> Option<Self> {
        let slot = self.0[variable.index()].get_or_insert(bound.clone());
        (*slot == bound).then_some(self)
    }

    fn is_free(&self, variable: Variable) -> bool {
        self.0[variable.index()].is_none()
    }

    /// The individual variables of `atom` that are not bound, or `None` if it must wait for values.
    fn lacking<C>(&self, atom: &RuleAtom<C>) -> Option<Vec<Variable>> {
        let is_given = |term: &Term| !matches!(term, Term::Variable(it) if self.is_free(*it));
        let mut variables = match atom {
            &RuleAtom::Class(_, x) | &RuleAtom::Data(_, x, _) => vec![x],
            &RuleAtom::Edge(_, x, y) | &RuleAtom::Same(x, y) | &RuleAtom::Different(x, y) => {
                vec![x, y]
            }
            RuleAtom::Range(_, term) => return is_given(term).then(Vec::new),
            RuleAtom::Builtin(builtin, terms) => {
                let given: Vec<_> = terms.iter().map(is_given).collect();
                return builtin.can_run(&given).then(Vec::new);
            }
        };
        variables.retain(|&it| self.is_free(it));
        Some(variables)
    }

    /// The extensions under which `atom`, which lacks no individual, holds.
    fn extend<C>(self, atom: &RuleAtom<C>, world: &mut impl World<C>) -> Result<Vec<Self>, Stop> {
        let holds = match atom {
            &RuleAtom::Data(role, x, value) => {
                let values = world.values(self.element(x), role)?.into_iter();
                let bind = |it| self.clone().with(value, Referent::Datum(it));
                return Ok(values.filter_map(bind).collect());
            }
            RuleAtom::Builtin(builtin, terms) => {
                let arguments: Vec<_> = terms.iter().map(|it| self.value(it)).collect();
                let given: Vec<_> = arguments.iter().map(Option::is_some).collect();
                let mut variables = terms.iter().filter_map(Term::variable);
                let is_opaque =
                    variables.any(|it| matches!(self.datum(it), Some(Datum::Constant(_))));
                let results = builtin.run(&arguments).ok().filter(|_| !is_opaque);
                if results.is_none() {
                    world.doubt();
                }
                let bind = |values: Vec<Value>| {
                    let mut pairs = terms.iter().zip(values).zip(&given);
                    pairs.try_fold(self.clone(), |all, ((term, value), &given)| match *term {
                        Term::Variable(it) if !given => {
                            all.with(it, Referent::Datum(Datum::Value(value)))
                        }
                        _ => Some(all),
                    })
                };
                return Ok(results.into_iter().flatten().filter_map(bind).collect());
            }
            _ => match self.computes(atom) {
                Some(holds) => holds,
                None => world.admits(atom, &self)?,
            },
        };
        Ok(holds.then_some(self).into_iter().collect())
    }
}

/// All the bindings under which `world` admits the body of `rule`.
pub(super) fn matches<C>(rule: &Rule<C>, world: &mut impl World<C>) -> Result<Vec<Bindings>, Stop> {
    let mut left: Vec<_> = rule.body.iter().collect();
    let mut all = vec![Bindings(vec![None; rule.variables])];
    // They all bind the same variables, so any of them can pick the next atom.
    while let Some(sample) = all.first().filter(|_| !left.is_empty()) {
        let ready = left.iter().enumerate();
        let ready = ready.filter_map(|(place, atom)| Some((place, sample.lacking(atom)?)));
        // An edge from what is bound narrows the search sooner than a class does.
        let is_edge = |place: usize| matches!(left[place], RuleAtom::Edge(..));
        // What a property has is compared with a result, so it must be bound first.
        let is_early = |place: usize| match left[place] {
            RuleAtom::Builtin(_, terms) => {
                spend(left.len() * terms.len());
                let mut variables = terms.iter().filter_map(Term::variable);
                let is_held = |value| {
                    left.iter()
                        .any(|it| matches!(it, RuleAtom::Data(_, _, own) if *own == value))
                };
                variables.any(|it| sample.is_free(it) && is_held(it))
            }
            _ => false,
        };
        spend(4 * left.len());
        let ready = ready.filter(|it| !is_early(it.0));
        let Some((place, lacking)) = ready.min_by_key(|it| (it.1.len(), !is_edge(it.0))) else {
            return Ok(Vec::new());
        };
        let (atom, elements) = (left.remove(place), world.elements());
        for bindings in std::mem::take(&mut all) {
            let mut tries = vec![bindings];
            for &variable in &lacking {
                let pairs = tries
                    .iter()
                    .flat_map(|it| elements.iter().map(move |&x| (it, x)));
                tries = pairs
                    .filter_map(|(it, x)| it.clone().with(variable, Referent::Element(x)))
                    .collect();
            }
            for bindings in tries {
                spend(4 + rule.variables);
                all.extend(bindings.extend(atom, world)?);
            }
        }
    }
    Ok(all)
}
