//! Restates axioms as a few kinds of normalised axiom, and a goal as what to suppose and what to
//! show.

use horned_owl::model::{self as owl, SubObjectPropertyExpression};

use super::log::Formula;
use super::rules;
use super::terms::{Node, Root, Syntax, Term, Terms};
use crate::explain::pairs::{both_ways, pairs};
use crate::explain::{Component, Expression, expressions};
use crate::ids::RoleId;
use crate::logic;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Proof,
    Textbook,
}

/// A normalised axiom.
pub(super) enum Normalised {
    Inclusion(Term, Term),
    Disjoint(Vec<Term>),
    Claims(Vec<Formula>),
    Chain(Vec<RoleId>, RoleId),
    DisjointRoles(RoleId, RoleId),
    Rule(logic::Rule<Term>),
    /// An axiom about data properties or datatypes, which only the comparison of values uses.
    Data(Component),
}

/// One thing to be proved.
pub(super) struct Task {
    pub(super) supposed: Vec<Formula>,
    /// With none, what is supposed must be contradictory.
    pub(super) wanted: Option<(Node, Term)>,
}

pub(super) fn normalise(terms: &mut Terms, axiom: &Component, style: Style) -> Vec<Normalised> {
    use Component as C;
    let operands = Vec::from_iter(expressions::operands(axiom).iter().map(|it| terms.term(it)));
    let equate = |all: &[Term]| both_ways(all).map(|(sub, sup)| Normalised::Inclusion(sub, sup));
    let separate = |all: Vec<Term>| match style {
        Style::Proof => vec![Normalised::Disjoint(all)],
        Style::Textbook => Vec::from_iter(
            pairs(&all)
                .iter()
                .map(|it| Normalised::Inclusion(it.0, !it.1)),
        ),
    };
    match axiom {
        C::SubClassOf(_) => vec![Normalised::Inclusion(operands[0], operands[1])],
        C::EquivalentClasses(_) => equate(&operands).collect(),
        C::DisjointClasses(_) => separate(operands),
        C::DisjointUnion(it) => {
            let (whole, union) = (terms.term(&it.0.clone().into()), terms.or(operands.clone()));
            equate(&[whole, union]).chain(separate(operands)).collect()
        }
        C::ObjectPropertyDomain(it) => {
            let role = terms.role(&it.ope);
            let has_value = terms.at_least(1, role, Term::TOP);
            vec![Normalised::Inclusion(has_value, operands[0])]
        }
        C::ObjectPropertyRange(it) => {
            let role = terms.role(&it.ope);
            vec![match style {
                Style::Proof => {
                    Normalised::Inclusion(terms.at_least(1, role.inverse(), Term::TOP), operands[0])
                }
                Style::Textbook => {
                    Normalised::Inclusion(Term::TOP, terms.intern(Syntax::All(role, operands[0])))
                }
            }]
        }
        C::DataPropertyDomain(it) => {
            let (dp, dr) = (it.dp.clone(), any_value());
            let has_value = terms.term(&Expression::DataSomeValuesFrom { dp, dr });
            vec![Normalised::Inclusion(has_value, operands[0])]
        }
        C::ClassAssertion(it) => {
            let claim = Formula::Has(terms.individual(&it.i), operands[0]);
            vec![Normalised::Claims(vec![claim])]
        }
        C::HasKey(key) => vec![Normalised::Rule(rules::key(terms, key))],
        C::Rule(rule) => Vec::from_iter(rules::rule(terms, rule).map(Normalised::Rule)),
        C::SubDataPropertyOf(_)
        | C::EquivalentDataProperties(_)
        | C::DisjointDataProperties(_)
        | C::DatatypeDefinition(_) => vec![Normalised::Data(axiom.clone())],
        _ => match (universal_truth(terms, axiom), assertions(terms, axiom)) {
            (Some(term), _) => vec![Normalised::Inclusion(Term::TOP, term)],
            (_, Some(claims)) => vec![Normalised::Claims(claims)],
            _ => role_axioms(terms, axiom),
        },
    }
}

fn any_value() -> owl::DataRange<owl::ArcStr> {
    owl::Datatype(expressions::iri(
        "http://www.w3.org/2000/01/rdf-schema#Literal",
    ))
    .into()
}

/// What the axiom says of everything, if it is of that kind.
fn universal_truth(terms: &mut Terms, axiom: &Component) -> Option<Term> {
    use {Component as C, Expression as E};
    Some(match axiom {
        C::FunctionalObjectProperty(owl::FunctionalObjectProperty(property))
        | C::InverseFunctionalObjectProperty(owl::InverseFunctionalObjectProperty(property)) => {
            let role = terms.role(property);
            let is_inverse = matches!(axiom, C::InverseFunctionalObjectProperty(_));
            !terms.at_least(2, if is_inverse { role.inverse() } else { role }, Term::TOP)
        }
        C::ReflexiveObjectProperty(it) => terms.term(&E::ObjectHasSelf(it.0.clone())),
        C::IrreflexiveObjectProperty(it) => !terms.term(&E::ObjectHasSelf(it.0.clone())),
        C::DataPropertyRange(it) => {
            let (dp, dr) = (it.dp.clone(), it.dr.clone());
            terms.term(&E::DataAllValuesFrom { dp, dr })
        }
        C::FunctionalDataProperty(it) => {
            let (n, dp, dr) = (1, it.0.clone(), any_value());
            terms.term(&E::DataMaxCardinality { n, dp, dr })
        }
        _ => return None,
    })
}

fn assertions(terms: &mut Terms, axiom: &Component) -> Option<Vec<Formula>> {
    use Component as C;
    Some(match axiom {
        C::ObjectPropertyAssertion(it) => {
            let (from, to) = (terms.individual(&it.from), terms.individual(&it.to));
            vec![Formula::link(from, terms.role(&it.ope), to)]
        }
        C::NegativeObjectPropertyAssertion(it) => {
            let (role, to) = (terms.role(&it.ope), terms.individual(&it.to));
            let from = terms.individual(&it.from);
            vec![Formula::Has(from, !terms.has_value(role, to))]
        }
        C::DataPropertyAssertion(owl::DataPropertyAssertion { dp, from, to })
        | C::NegativeDataPropertyAssertion(owl::NegativeDataPropertyAssertion { dp, from, to }) => {
            let (dp, l) = (dp.clone(), to.clone());
            let term = terms.term(&Expression::DataHasValue { dp, l });
            let is_denied = matches!(axiom, C::NegativeDataPropertyAssertion(_));
            let term = if is_denied { !term } else { term };
            vec![Formula::Has(terms.individual(from), term)]
        }
        C::SameIndividual(owl::SameIndividual(all))
        | C::DifferentIndividuals(owl::DifferentIndividuals(all)) => {
            let nodes: Vec<_> = all.iter().map(|it| terms.individual(it)).collect();
            let claim = |(x, y)| match axiom {
                C::SameIndividual(_) => Formula::Same(x, y),
                _ => Formula::different(x, y),
            };
            pairs(&nodes).into_iter().map(claim).collect()
        }
        _ => return None,
    })
}

fn role_axioms(terms: &mut Terms, axiom: &Component) -> Vec<Normalised> {
    use Component as C;
    let mut roles = |all: &[_]| all.iter().map(|it| terms.role(it)).collect::<Vec<_>>();
    let equate = |all: &[RoleId]| {
        both_ways(all)
            .map(|it| Normalised::Chain(vec![it.0], it.1))
            .collect()
    };
    let one = std::slice::from_ref;
    match axiom {
        C::SubObjectPropertyOf(it) => {
            let chain = match &it.sub {
                SubObjectPropertyExpression::ObjectPropertyChain(chain) => chain,
                SubObjectPropertyExpression::ObjectPropertyExpression(sub) => one(sub),
            };
            vec![Normalised::Chain(roles(chain), roles(one(&it.sup))[0])]
        }
        C::EquivalentObjectProperties(it) => equate(&roles(&it.0)),
        C::InverseObjectProperties(it) => {
            equate(&[terms.named_role(&it.0), terms.named_role(&it.1).inverse()])
        }
        C::DisjointObjectProperties(it) => {
            let pairs = pairs(&roles(&it.0)).into_iter();
            pairs
                .map(|(first, second)| Normalised::DisjointRoles(first, second))
                .collect()
        }
        C::SymmetricObjectProperty(owl::SymmetricObjectProperty(property))
        | C::AsymmetricObjectProperty(owl::AsymmetricObjectProperty(property))
        | C::TransitiveObjectProperty(owl::TransitiveObjectProperty(property)) => {
            let role = terms.role(property);
            vec![match axiom {
                C::SymmetricObjectProperty(_) => Normalised::Chain(vec![role], role.inverse()),
                C::AsymmetricObjectProperty(_) => Normalised::DisjointRoles(role, role.inverse()),
                _ => Normalised::Chain(vec![role, role], role),
            }]
        }
        _ => Vec::new(),
    }
}

/// What it takes to show the goal; `None` for a rule, a key, or an axiom about data properties.
pub(super) fn tasks(terms: &mut Terms, goal: &Component) -> Option<Vec<Task>> {
    let mut tasks = Vec::new();
    let mut show = |supposed, x, term| {
        let wanted = (term != Term::BOTTOM).then_some((x, term));
        tasks.push(Task { supposed, wanted });
    };
    for normal in normalise(terms, goal, Style::Proof) {
        let mut made_up =
            |count| -> Vec<_> { (0..count).map(|it| terms.root(Root::MadeUp(it))).collect() };
        match normal {
            Normalised::Inclusion(sub, sup) => {
                let x = made_up(1)[0];
                show(vec![Formula::Has(x, sub)], x, sup);
            }
            Normalised::Disjoint(all) => {
                let x = made_up(1)[0];
                for (first, second) in pairs(&all) {
                    let both = vec![Formula::Has(x, first), Formula::Has(x, second)];
                    show(both, x, Term::BOTTOM);
                }
            }
            Normalised::Chain(chain, role) => {
                let nodes = made_up(chain.len() + 1);
                let steps = nodes.windows(2).zip(&chain);
                let path = steps.map(|(ends, &role)| Formula::link(ends[0], role, ends[1]));
                let shortcut = terms.has_value(role, nodes[chain.len()]);
                show(path.collect(), nodes[0], shortcut);
            }
            Normalised::DisjointRoles(first, second) => {
                let ends = made_up(2);
                let links = [first, second].map(|it| Formula::link(ends[0], it, ends[1]));
                show(links.to_vec(), ends[0], Term::BOTTOM);
            }
            Normalised::Claims(claims) => claims.into_iter().for_each(|claim| {
                let term = match claim {
                    Formula::Has(_, term) => term,
                    Formula::Link(_, role, to) => terms.has_value(role, to),
                    Formula::Same(_, other) => terms.intern(Syntax::One(other)),
                    Formula::Different(_, other) => !terms.intern(Syntax::One(other)),
                };
                show(Vec::new(), claim.nodes()[0], term);
            }),
            Normalised::Rule(_) | Normalised::Data(_) => return None,
        }
    }
    Some(tasks).filter(|it| !it.is_empty())
}
