//! DL-safe rules, and keys restated as rules.
//!
//! Individual variables range over named individuals. A data variable ranges over the values that
//! a model fixes; where a rule only asks for some value in a range, the atom becomes a class atom,
//! which needs no fixed value.

use std::sync::Arc;

use horned_owl::model::{
    self as owl, ArcStr, Atom, Build, DArgument, HasKey, IArgument, Individual, Literal,
    PropertyExpression,
};
use rustc_hash::FxHashMap;

use super::data::value_of;
use super::translate::not_top;
use super::{Concept, Shape, Statement, Translator, flatten};
use crate::builtins::Builtin;
use crate::datatypes::{Value, ValueSet};
use crate::guard::spend;
use crate::ids::{AtomId, Id, IdVec, RoleId, ids};
use crate::{Iri, Reason, rules};

ids! {
    pub(crate) Variable;
}

#[derive(Clone, Debug)]
pub(crate) enum Term {
    Variable(Variable),
    Value(Value),
}

impl Term {
    pub(crate) fn variable(&self) -> Option<Variable> {
        match *self {
            Self::Variable(variable) => Some(variable),
            Self::Value(_) => None,
        }
    }
}

/// `C` is how classes are given: as concepts, or as the atoms that they are compiled to.
#[derive(Clone, Debug)]
pub(crate) enum RuleAtom<C> {
    Class(C, Variable),
    Edge(RoleId, Variable, Variable),
    Same(Variable, Variable),
    Different(Variable, Variable),
    Data(RoleId, Variable, Variable),
    Range(Arc<ValueSet>, Term),
    Builtin(Builtin, Vec<Term>),
}

impl<C: Copy> RuleAtom<C> {
    pub(crate) fn map_class<D>(&self, convert: impl FnOnce(C) -> D) -> RuleAtom<D> {
        match self.clone() {
            Self::Class(class, x) => RuleAtom::Class(convert(class), x),
            Self::Edge(role, x, y) => RuleAtom::Edge(role, x, y),
            Self::Same(x, y) => RuleAtom::Same(x, y),
            Self::Different(x, y) => RuleAtom::Different(x, y),
            Self::Data(role, x, value) => RuleAtom::Data(role, x, value),
            Self::Range(values, term) => RuleAtom::Range(values, term),
            Self::Builtin(builtin, terms) => RuleAtom::Builtin(builtin, terms),
        }
    }
}

/// Each individual variable has a class atom in the body: its nominal, or `NAMED`.
#[derive(Clone, Debug)]
pub(crate) struct Rule<C> {
    pub(crate) body: Vec<RuleAtom<C>>,
    /// An empty head is false.
    pub(crate) head: Vec<RuleAtom<C>>,
    pub(crate) variables: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Default)]
enum Sort {
    #[default]
    Individual,
    Data,
}

#[derive(Default)]
struct RuleScope {
    variables: FxHashMap<Iri, Variable>,
    sorts: IdVec<Variable, Sort>,
    /// The class atoms that bind individual variables.
    guards: Vec<RuleAtom<Concept>>,
}

impl RuleScope {
    fn individual(&mut self, guard: Concept) -> Variable {
        let variable = self.sorts.push(Sort::Individual);
        self.guards.push(RuleAtom::Class(guard, variable));
        variable
    }

    fn known(&self, name: &Iri, sort: Sort) -> Result<Option<Variable>, Reason> {
        match self.variables.get(name) {
            Some(&variable) if self.sorts[variable] != sort => Err(Reason::BadRule(format!(
                "the variable <{name}> stands both for an individual and for a data value"
            ))),
            found => Ok(found.copied()),
        }
    }

    fn data(&mut self, name: &Iri) -> Result<Variable, Reason> {
        Ok(self.known(name, Sort::Data)?.unwrap_or_else(|| {
            let variable = self.sorts.push(Sort::Data);
            self.variables.insert(name.clone(), variable);
            variable
        }))
    }

    fn term(&mut self, argument: &DArgument<ArcStr>) -> Result<Term, Reason> {
        match argument {
            DArgument::Variable(name) => self.data(name).map(Term::Variable),
            DArgument::Literal(literal) => value_of(literal)?.map(Term::Value).ok_or_else(|| {
                let text = literal.literal();
                Reason::BadRule(format!(
                    "the rule computes with \"{text}\", whose datatype is unknown"
                ))
            }),
        }
    }

    fn close(self, mut body: Vec<RuleAtom<Concept>>, head: Vec<RuleAtom<Concept>>) -> Statement {
        body.extend(self.guards);
        let variables = self.sorts.len();
        Statement::Rule(Box::new(Rule {
            body,
            head,
            variables,
        }))
    }
}

impl Translator<'_> {
    /// ```text
    /// C(x) ∧ C(y) ∧ r(x, z) ∧ r(y, z) ∧ … → x = y
    /// ```
    pub(super) fn key(&mut self, key: &HasKey<ArcStr>) -> Result<(), Reason> {
        let (class, named) = (self.concept(&key.ce)?, self.named());
        let mut scope = RuleScope::default();
        let pair = [scope.individual(named), scope.individual(named)];
        let mut body = pair.map(|it| RuleAtom::Class(class, it)).to_vec();
        for property in &key.vpe {
            match property {
                PropertyExpression::ObjectPropertyExpression(property) => {
                    let (role, shared) = (self.role(property), scope.individual(named));
                    body.extend(pair.map(|it| RuleAtom::Edge(role, it, shared)));
                }
                PropertyExpression::DataProperty(property) => {
                    let role = not_top(self.data_role(property))?;
                    let shared = scope.sorts.push(Sort::Data);
                    body.extend(pair.map(|it| RuleAtom::Data(role, it, shared)));
                }
                PropertyExpression::AnnotationProperty(property) => {
                    let cause = format!("the key has the annotation property <{}>", property.0);
                    return Err(Reason::BadRule(cause));
                }
            }
        }
        let head = vec![RuleAtom::Same(pair[0], pair[1])];
        self.statements.push(scope.close(body, head));
        Ok(())
    }

    pub(super) fn rule(&mut self, rule: &owl::Rule<ArcStr>) -> Result<(), Reason> {
        if rules::only_asks(rule) {
            return Ok(());
        }
        let (rule, mut scope) = (&flatten(rule)?, RuleScope::default());
        let mut body = Vec::new();
        for atom in &rule.body {
            match atom {
                Atom::DataRangeAtom { arg, .. } if is_merely_tested(rule, arg) => {}
                Atom::DataPropertyAtom { pred, args } if is_merely_tested(rule, &args.1) => {
                    let range = self.tested_range(rule, &args.1)?;
                    let role = self.data_role(pred);
                    let subject = self.argument(&mut scope, &data_subject(&args.0))?;
                    body.push(RuleAtom::Class(self.at_least(1, role, range)?, subject));
                }
                _ => body.push(self.rule_atom(&mut scope, atom)?),
            }
        }
        let head = rule.head.iter().map(|it| self.rule_atom(&mut scope, it));
        let head = head.collect::<Result<Vec<_>, _>>()?;
        check_data_is_bound(&scope, &body)?;
        self.statements.push(scope.close(body, head));
        Ok(())
    }

    fn named(&mut self) -> Concept {
        self.concepts().intern(Shape::Helper(AtomId::NAMED))
    }

    /// The intersection of the ranges that the body asks of `value`.
    fn tested_range(
        &mut self,
        rule: &owl::Rule<ArcStr>,
        value: &DArgument<ArcStr>,
    ) -> Result<Concept, Reason> {
        let mut ranges = Vec::new();
        for atom in &rule.body {
            if let Atom::DataRangeAtom { pred, arg } = atom
                && arg == value
            {
                ranges.push(self.range(pred)?);
            }
        }
        let vocabulary = &mut *self.vocabulary;
        Ok(vocabulary
            .data
            .intersection(&mut vocabulary.concepts, ranges))
    }

    fn rule_atom(
        &mut self,
        scope: &mut RuleScope,
        atom: &Atom<ArcStr>,
    ) -> Result<RuleAtom<Concept>, Reason> {
        Ok(match atom {
            Atom::ClassAtom { pred, arg } => {
                RuleAtom::Class(self.concept(pred)?, self.argument(scope, arg)?)
            }
            Atom::ObjectPropertyAtom { pred, args } => {
                let from = self.argument(scope, &args.0)?;
                RuleAtom::Edge(self.role(pred), from, self.argument(scope, &args.1)?)
            }
            Atom::SameIndividualAtom(first, second) => {
                RuleAtom::Same(self.argument(scope, first)?, self.argument(scope, second)?)
            }
            Atom::DifferentIndividualsAtom(first, second) => {
                RuleAtom::Different(self.argument(scope, first)?, self.argument(scope, second)?)
            }
            Atom::DataPropertyAtom { pred, args } => {
                let subject = self.argument(scope, &data_subject(&args.0))?;
                match &args.1 {
                    DArgument::Literal(it) => RuleAtom::Class(self.has_literal(pred, it)?, subject),
                    DArgument::Variable(name) => {
                        RuleAtom::Data(not_top(self.data_role(pred))?, subject, scope.data(name)?)
                    }
                }
            }
            Atom::DataRangeAtom { pred, arg } => {
                let range = self.range(pred)?;
                let values = self
                    .vocabulary
                    .data
                    .values(&self.vocabulary.concepts, range);
                let opaque = || Reason::BadRule("the rule tests for an unknown datatype".into());
                RuleAtom::Range(Arc::new(values.ok_or_else(opaque)?), scope.term(arg)?)
            }
            Atom::BuiltInAtom { pred, args } => {
                let builtin = Builtin::named(pred);
                let builtin = builtin.ok_or_else(|| Reason::UnknownBuiltin(pred.clone()))?;
                if !builtin.takes(args.len()) {
                    let (name, count) = (builtin.name(), args.len());
                    let cause = format!("{name} has the wrong number of arguments ({count})");
                    return Err(Reason::BadRule(cause));
                }
                let terms = args.iter().map(|it| scope.term(it));
                RuleAtom::Builtin(builtin, terms.collect::<Result<_, _>>()?)
            }
        })
    }

    fn argument(
        &mut self,
        scope: &mut RuleScope,
        argument: &IArgument<ArcStr>,
    ) -> Result<Variable, Reason> {
        Ok(match argument {
            IArgument::Individual(individual) => scope.individual(self.nominal(individual)),
            IArgument::Variable(name) => match scope.known(name, Sort::Individual)? {
                Some(variable) => variable,
                None => {
                    let variable = scope.individual(self.named());
                    scope.variables.insert(name.0.clone(), variable);
                    variable
                }
            },
        })
    }
}

/// horned-owl has no place for an individual as the subject of a data property atom. Otus puts a
/// named one in the datatype of an empty literal, and an anonymous one in a plain literal.
pub(crate) fn data_subject(argument: &DArgument<ArcStr>) -> IArgument<ArcStr> {
    match argument {
        DArgument::Variable(variable) => variable.clone().into(),
        DArgument::Literal(Literal::Datatype { datatype_iri, .. }) => {
            Individual::from(datatype_iri).into()
        }
        DArgument::Literal(name) => {
            Individual::from(Build::new_arc().anon(name.literal().as_str())).into()
        }
    }
}

/// Whether `value` is a variable that one property atom of the body binds and only ranges use.
fn is_merely_tested(rule: &owl::Rule<ArcStr>, value: &DArgument<ArcStr>) -> bool {
    spend(rule.body.len() + rule.head.len());
    let mentions = |atom: &&Atom<ArcStr>| match atom {
        Atom::DataPropertyAtom { args, .. } => args.1 == *value,
        Atom::DataRangeAtom { arg, .. } => arg == value,
        Atom::BuiltInAtom { args, .. } => args.contains(value),
        _ => false,
    };
    let in_body = rule.body.iter().filter(mentions);
    let mut users = in_body.filter(|it| !matches!(it, Atom::DataRangeAtom { .. }));
    matches!(value, DArgument::Variable(_))
        && matches!(users.next(), Some(Atom::DataPropertyAtom { .. }))
        && users.next().is_none()
        && !rule.head.iter().any(|it| mentions(&it))
}

/// Checks that the body's property atoms and built-ins can give every data variable a value.
fn check_data_is_bound(scope: &RuleScope, body: &[RuleAtom<Concept>]) -> Result<(), Reason> {
    let sorts = scope.sorts.as_slice().iter();
    let mut bound: Vec<bool> = sorts.map(|&sort| sort == Sort::Individual).collect();
    let mut waiting = Vec::new();
    for atom in body {
        match atom {
            RuleAtom::Data(_, _, value) => bound[value.index()] = true,
            RuleAtom::Builtin(builtin, terms) => waiting.push((builtin, terms)),
            _ => {}
        }
    }
    let given = |terms: &[Term], bound: &[bool]| -> Vec<bool> {
        spend(4 + terms.len());
        let is_given = |term: &Term| !matches!(term, Term::Variable(it) if !bound[it.index()]);
        terms.iter().map(is_given).collect()
    };
    while let Some(ready) = waiting
        .iter()
        .position(|(builtin, terms)| builtin.can_run(&given(terms, &bound)))
    {
        for term in waiting.swap_remove(ready).1 {
            if let Term::Variable(variable) = term {
                bound[variable.index()] = true;
            }
        }
    }
    let unbound = scope.variables.iter().filter(|(_, it)| !bound[it.index()]);
    match unbound.map(|(name, _)| name).min() {
        Some(name) => Err(Reason::BadRule(format!(
            "nothing in the rule's body gives <{name}> a value"
        ))),
        None => Ok(()),
    }
}
