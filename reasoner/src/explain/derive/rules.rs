//! SWRL rules and keys, which apply to the nodes of named individuals.

use horned_owl::model::{self as owl, ArcStr, Atom, DArgument, IArgument, PropertyExpression};
use indexmap::IndexSet;

use super::Rule;
use super::log::{Formula, Support};
use super::normalise::Normalised;
use super::recognise::Truth;
use super::state::{ProofState, Stuck};
use super::terms::{Node, Root, Syntax, Term, Terms};
use crate::builtins::Builtin;
use crate::datatypes::Value;
use crate::explain::bindings::{Bindings, World, matches};
use crate::explain::{Expression, Individual};
use crate::ids::{Id, RoleId};
use crate::logic::{self, DataRanges, RuleAtom, Variable, data_subject, flatten};
use crate::tableau::Datum;
use crate::{Iri, Stop};

/// ```text
/// C(x) ∧ C(y) ∧ r(x, z) ∧ r(y, z) ∧ … → x = y
/// ```
pub(super) fn key(terms: &mut Terms, key: &owl::HasKey<ArcStr>) -> logic::Rule<Term> {
    let (class, pair) = (terms.term(&key.ce), [0, 1].map(Variable::from_index));
    let mut body = pair.map(|it| RuleAtom::Class(class, it)).to_vec();
    for (property, shared) in key.vpe.iter().zip((2..).map(Variable::from_index)) {
        body.extend(pair.iter().filter_map(|&x| match property {
            PropertyExpression::ObjectPropertyExpression(it) => {
                Some(RuleAtom::Edge(terms.role(it), x, shared))
            }
            PropertyExpression::DataProperty(it) => {
                Some(RuleAtom::Data(terms.named_role(it), x, shared))
            }
            PropertyExpression::AnnotationProperty(_) => None,
        }));
    }
    logic::Rule {
        body,
        head: vec![RuleAtom::Same(pair[0], pair[1])],
        variables: 2 + key.vpe.len(),
    }
}

/// `None` if the reasoner cannot use the rule either.
pub(super) fn rule(terms: &mut Terms, rule: &owl::Rule<ArcStr>) -> Option<logic::Rule<Term>> {
    let rule = flatten(rule).ok()?;
    let mut scope = RuleTerms {
        terms,
        variables: IndexSet::new(),
        guards: Vec::new(),
    };
    let mut atoms = |all: &[_]| {
        all.iter()
            .map(|it| scope.atom(it))
            .collect::<Option<Vec<_>>>()
    };
    let (body, head) = (atoms(&rule.body)?, atoms(&rule.head)?);
    Some(logic::Rule {
        body: [scope.guards, body].concat(),
        head,
        variables: scope.variables.len(),
    })
}

struct RuleTerms<'a> {
    terms: &'a mut Terms,
    /// An individual is a variable too, bound by a guard.
    variables: IndexSet<IArgument<ArcStr>>,
    guards: Vec<RuleAtom<Term>>,
}

impl RuleTerms<'_> {
    fn individual(&mut self, argument: &IArgument<ArcStr>) -> Variable {
        let (place, is_new) = self.variables.insert_full(argument.clone());
        let guard = match argument {
            IArgument::Individual(it) => {
                self.terms.term(&Expression::ObjectOneOf(vec![it.clone()]))
            }
            IArgument::Variable(_) => Term::TOP,
        };
        let variable = Variable::from_index(place);
        self.guards
            .extend(is_new.then_some(RuleAtom::Class(guard, variable)));
        variable
    }

    fn value(&mut self, argument: &DArgument<ArcStr>) -> Option<logic::Term> {
        Some(match argument {
            DArgument::Literal(literal) => logic::Term::Value(Value::of(literal).ok()?),
            DArgument::Variable(name) => {
                let place = self.variables.insert_full(name.clone().into()).0;
                logic::Term::Variable(Variable::from_index(place))
            }
        })
    }

    fn atom(&mut self, atom: &Atom<ArcStr>) -> Option<RuleAtom<Term>> {
        Some(match atom {
            Atom::ClassAtom { pred, arg } => {
                RuleAtom::Class(self.terms.term(pred), self.individual(arg))
            }
            Atom::ObjectPropertyAtom { pred, args: (x, y) } => RuleAtom::Edge(
                self.terms.role(pred),
                self.individual(x),
                self.individual(y),
            ),
            Atom::SameIndividualAtom(x, y) => {
                RuleAtom::Same(self.individual(x), self.individual(y))
            }
            Atom::DifferentIndividualsAtom(x, y) => {
                RuleAtom::Different(self.individual(x), self.individual(y))
            }
            Atom::DataPropertyAtom { pred, args } => {
                let x = self.individual(&data_subject(&args.0));
                match (&args.1, self.value(&args.1)?) {
                    (DArgument::Literal(it), _) => {
                        RuleAtom::Class(has_literal(self.terms, pred, it.clone()), x)
                    }
                    (_, logic::Term::Variable(value)) => {
                        RuleAtom::Data(self.terms.named_role(pred), x, value)
                    }
                    _ => return None,
                }
            }
            Atom::DataRangeAtom { pred, arg } => {
                let (mut ranges, mut concepts) = (DataRanges::default(), Default::default());
                let range = ranges.concept(&mut concepts, pred).ok()?;
                RuleAtom::Range(ranges.values(&concepts, range)?.into(), self.value(arg)?)
            }
            Atom::BuiltInAtom { pred, args } => {
                let terms = args
                    .iter()
                    .map(|it| self.value(it))
                    .collect::<Option<_>>()?;
                RuleAtom::Builtin(Builtin::named(pred)?, terms)
            }
        })
    }
}

fn has_literal(terms: &mut Terms, property: &Iri, l: owl::Literal<ArcStr>) -> Term {
    let dp = property.into();
    terms.term(&Expression::DataHasValue { dp, l })
}

impl World<Term> for ProofState<'_> {
    fn elements(&self) -> Vec<usize> {
        let roots = self.terms.roots.iter().enumerate();
        let named = roots.filter(|it| matches!(it.1, Root::Individual(Individual::Named(_))));
        named.map(|it| it.0).collect()
    }

    fn values(&mut self, element: usize, role: RoleId) -> Result<Vec<Datum>, Stop> {
        let x = self.graph.survivor(Node::from_index(element)).0;
        let mut values = Vec::new();
        for (_, literal) in literals(self, x) {
            if let Ok(value) = Value::of(&literal) {
                let term = has_value(self, x, role, &value);
                values.extend(self.known_by_parts(x, term)?.map(|_| Datum::Value(value)));
            }
        }
        Ok(values)
    }

    fn admits(&mut self, atom: &RuleAtom<Term>, bindings: &Bindings) -> Result<bool, Stop> {
        Ok(atom_truth(self, atom, bindings)? != Truth::Fails)
    }
}

/// The values in the label of `x`, each with its property.
fn literals(state: &ProofState, x: Node) -> Vec<(Iri, owl::Literal<ArcStr>)> {
    let label = state.graph[x].label.keys();
    let literals = label.filter_map(|&it| match &state.terms[it] {
        Syntax::Data(Expression::DataHasValue { dp, l }) => Some((dp.0.clone(), l.clone())),
        _ => None,
    });
    literals.collect()
}

/// The term of having `value`, spelled as `x` has it if it does.
fn has_value(state: &mut ProofState, x: Node, role: RoleId, value: &Value) -> Term {
    let property = state.terms.iri(role).clone();
    let mut literals = literals(state, x).into_iter();
    let own = literals.find(|it| it.0 == property && Value::of(&it.1).is_ok_and(|it| it == *value));
    let literal = own.map_or_else(|| value.to_literal(), |it| it.1);
    has_literal(&mut state.terms, &property, literal)
}

/// A bound atom as a term that holds of an individual.
fn ground(state: &mut ProofState, atom: &RuleAtom<Term>, bindings: &Bindings) -> (Node, Term) {
    let node = |variable| Node::from_index(bindings.element(variable));
    match *atom {
        RuleAtom::Class(term, x) => (node(x), term),
        RuleAtom::Edge(role, x, y) => (node(x), state.terms.has_value(role, node(y))),
        RuleAtom::Same(x, y) => (node(x), state.terms.intern(Syntax::One(node(y)))),
        RuleAtom::Different(x, y) => (node(x), !state.terms.intern(Syntax::One(node(y)))),
        RuleAtom::Data(role, x, value) => match bindings.datum(value) {
            Some(Datum::Value(value)) if !matches!(value, Value::List(_)) => (
                node(x),
                has_value(state, state.graph.survivor(node(x)).0, role, value),
            ),
            _ => (node(x), Term::TOP),
        },
        RuleAtom::Range(..) | RuleAtom::Builtin(..) => {
            let holds = bindings.computes(atom) == Some(true);
            let truth = if holds { Term::TOP } else { Term::BOTTOM };
            (Node::default(), truth)
        }
    }
}

fn atom_support(
    state: &mut ProofState,
    atom: &RuleAtom<Term>,
    bindings: &Bindings,
) -> Result<Option<Support>, Stop> {
    let (subject, term) = ground(state, atom, bindings);
    let (x, same) = state.graph.survivor(subject);
    let same = if term == Term::TOP { Vec::new() } else { same };
    Ok(state.known_by_parts(x, term)?.map(|it| [same, it].concat()))
}

fn atom_truth(
    state: &mut ProofState,
    atom: &RuleAtom<Term>,
    bindings: &Bindings,
) -> Result<Truth, Stop> {
    if atom_support(state, atom, bindings)?.is_some() {
        return Ok(Truth::Holds);
    }
    let (subject, term) = ground(state, atom, bindings);
    state.truth(state.graph.survivor(subject).0, term)
}

/// Runs `each` on every rule, with its axiom, and the bindings under which its body may hold.
fn for_matches<E: From<Stop>>(
    state: &mut ProofState,
    mut each: impl FnMut(&mut ProofState, &logic::Rule<Term>, usize, Bindings) -> Result<(), E>,
) -> Result<(), E> {
    for (normal, axiom) in state.normalised.clone().iter() {
        if let Normalised::Rule(rule) = normal {
            matches(rule, state)?
                .into_iter()
                .try_for_each(|it| each(state, rule, *axiom, it))?;
        }
    }
    Ok(())
}

pub(super) fn fire_rules(state: &mut ProofState) -> Result<(), Stuck> {
    for_matches(state, |state, rule, axiom, bindings| {
        let mut premises = Vec::new();
        for atom in &rule.body {
            let Some(support) = atom_support(state, atom, &bindings)? else {
                return Ok(());
            };
            premises.extend(support);
        }
        if rule.head.is_empty() {
            return Err(state.clash(Rule::RuleOrKey, &premises, &[axiom]));
        }
        for atom in &rule.head {
            if atom_support(state, atom, &bindings)?.is_none() {
                let (x, term) = ground(state, atom, &bindings);
                let claims = vec![Formula::Has(x, term)];
                state.derive(Rule::RuleOrKey, claims, &premises, &[axiom])?;
            }
        }
        Ok(())
    })
}

pub(super) fn undecided_in_rules(state: &mut ProofState) -> Result<Vec<Truth>, Stop> {
    let mut truths = Vec::new();
    for_matches(state, |state, rule, _, bindings| {
        for atom in &rule.body {
            truths.push(atom_truth(state, atom, &bindings)?);
        }
        Ok::<_, Stop>(())
    })?;
    Ok(truths)
}
