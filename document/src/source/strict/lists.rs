//! Replaces axioms whose lists are too short for the grammars, or repeat a member, by equivalent
//! ones. The OWL API keeps operands in sets, so it would take `DisjointClasses(A A B)` for
//! `DisjointClasses(A B)` and miss that `A` is empty.

use horned_owl::model::{self as owl, SubObjectPropertyExpression};

use crate::model::vocabulary::owl::{NOTHING, THING};
use crate::model::vocabulary::rdfs::LITERAL;
use crate::model::{Axiom, ClassExpression, Component, DataRange, Visit, VisitMut, canonical, iri};

/// Axioms that say the same, or `None` if the lists of this one are as they should be.
pub(super) fn recast(axiom: &Axiom) -> Option<Vec<Axiom>> {
    let mut search = FindEmpty(false);
    search.component(&axiom.component);
    let filled = search.0.then(|| {
        let mut copy = axiom.clone();
        ReplaceEmpty.component(&mut copy.component);
        canonical(copy)
    });
    let Some(components) = restated(&filled.as_ref().unwrap_or(axiom).component) else {
        return Some(vec![filled?]);
    };
    let annotated = |component| canonical(Axiom::new(component, axiom.ann.clone()));
    Some(components.into_iter().map(annotated).collect())
}

fn restated(component: &Component) -> Option<Vec<Component>> {
    use Component as C;
    let nothing = || ClassExpression::from(iri(NOTHING));
    let is_empty = |sub| {
        owl::SubClassOf {
            sub,
            sup: nothing(),
        }
        .into()
    };
    match component {
        // This one case the OWL API reads as it is meant.
        C::DisjointClasses(it) if is_class_with_itself(&it.0) => None,
        C::DisjointClasses(it) => apart(&it.0, |all| owl::DisjointClasses(all).into(), is_empty),
        C::DisjointObjectProperties(it) => apart(
            &it.0,
            |all| owl::DisjointObjectProperties(all).into(),
            |property| owl::ObjectPropertyDomain::new(property, nothing()).into(),
        ),
        C::DisjointDataProperties(it) => apart(
            &it.0,
            |all| owl::DisjointDataProperties(all).into(),
            |property| owl::DataPropertyDomain::new(property, nothing()).into(),
        ),
        C::DifferentIndividuals(it) => apart(
            &it.0,
            |all| owl::DifferentIndividuals(all).into(),
            |individual| owl::ClassAssertion::new(nothing(), individual).into(),
        ),
        C::DisjointUnion(owl::DisjointUnion(class, parts)) => {
            let union = |parts| owl::DisjointUnion(class.clone(), parts).into();
            let mut components = apart(parts, union, is_empty)?;
            if parts.first() == parts.last() {
                let only = parts.first().cloned().unwrap_or_else(nothing);
                components.push(owl::EquivalentClasses(vec![class.clone().into(), only]).into());
            }
            Some(components)
        }
        C::SubObjectPropertyOf(owl::SubObjectPropertyOf {
            sub: SubObjectPropertyExpression::ObjectPropertyChain(links),
            sup,
        }) => Some(vec![match &links[..] {
            // The chain of no links relates everything to itself.
            [] => owl::ReflexiveObjectProperty(sup.clone()).into(),
            [only] => owl::SubObjectPropertyOf {
                sub: only.clone().into(),
                sup: sup.clone(),
            }
            .into(),
            _ => return None,
        }]),
        C::EquivalentClasses(it) => it.0.is_empty().then(Vec::new),
        C::EquivalentObjectProperties(it) => it.0.is_empty().then(Vec::new),
        C::EquivalentDataProperties(it) => it.0.is_empty().then(Vec::new),
        C::SameIndividual(it) => it.0.is_empty().then(Vec::new),
        _ => None,
    }
}

fn is_class_with_itself(members: &[ClassExpression]) -> bool {
    let [
        ClassExpression::Class(first),
        ClassExpression::Class(second),
    ] = members
    else {
        return false;
    };
    first == second && !first.is_as(THING) && !first.is_as(NOTHING)
}

/// Splits a disjointness of sorted `members` into a `list` of the distinct ones, if there are two
/// or more, and an axiom `from_itself` for each repeated one.
fn apart<T: Clone + PartialEq>(
    members: &[T],
    list: impl Fn(Vec<T>) -> Component,
    from_itself: impl Fn(T) -> Component,
) -> Option<Vec<Component>> {
    let runs = || members.chunk_by(|first, second| first == second);
    if members.len() > 1 && runs().count() == members.len() {
        return None;
    }
    let distinct: Vec<T> = runs().map(|run| run[0].clone()).collect();
    let repeated = runs().filter_map(|run| run.get(1)).cloned();
    let list = (distinct.len() > 1).then(|| list(distinct));
    Some(repeated.map(from_itself).chain(list).collect())
}

fn instead_of_class(expression: &ClassExpression) -> Option<ClassExpression> {
    let class = match expression {
        ClassExpression::ObjectIntersectionOf(all) if all.is_empty() => THING,
        ClassExpression::ObjectUnionOf(all) if all.is_empty() => NOTHING,
        ClassExpression::ObjectOneOf(all) if all.is_empty() => NOTHING,
        _ => return None,
    };
    Some(iri(class).into())
}

fn instead_of_range(range: &DataRange) -> Option<DataRange> {
    let everything = || DataRange::Datatype(iri(LITERAL).into());
    let nothing = || DataRange::DataComplementOf(everything().into());
    match range {
        DataRange::DataIntersectionOf(all) => all.is_empty().then(everything),
        DataRange::DataUnionOf(all) => all.is_empty().then(nothing),
        DataRange::DataOneOf(all) => all.is_empty().then(nothing),
        DataRange::DatatypeRestriction(datatype, facets) => {
            facets.is_empty().then(|| datatype.clone().into())
        }
        _ => None,
    }
}

struct FindEmpty(bool);

impl Visit for FindEmpty {
    fn on_class_expression(&mut self, expression: &ClassExpression) {
        self.0 |= instead_of_class(expression).is_some();
    }

    fn on_data_range(&mut self, range: &DataRange) {
        self.0 |= instead_of_range(range).is_some();
    }
}

struct ReplaceEmpty;

impl VisitMut for ReplaceEmpty {
    fn on_class_expression(&mut self, expression: &mut ClassExpression) {
        if let Some(other) = instead_of_class(expression) {
            *expression = other;
        }
    }

    fn on_data_range(&mut self, range: &mut DataRange) {
        if let Some(other) = instead_of_range(range) {
            *range = other;
        }
    }
}
