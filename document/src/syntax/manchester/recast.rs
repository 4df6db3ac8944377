//! Replaces axioms whose subject the OWL API cannot read at the head of a frame by equivalents.

use horned_owl::model::{self as owl, SubObjectPropertyExpression as Sub};

use super::write::Writer;
use crate::manchester::lexer::tokens;
use crate::manchester::print::clause::Clause;
use crate::manchester::print::{Sink, Term};
use crate::manchester::symbol::Symbol;
use crate::model::vocabulary::owl::THING;
use crate::model::{
    Atom, ClassExpression, Component, ObjectPropertyExpression, Prefixes, invert, iri,
};

/// An equivalent of `component`, if it needs one. That is not yet canonical.
pub(super) fn recast(component: &Component) -> Option<Component> {
    without_inverse(component).or_else(|| with_safe_subject(component))
}

/// The same said of a named property, if an inverse would head the frame or an atom.
fn without_inverse(component: &Component) -> Option<Component> {
    use Component as C;
    let turned = |property: &ObjectPropertyExpression| {
        property
            .as_property()
            .is_none()
            .then(|| invert(property.clone()))
    };
    let pair = |all: &[ObjectPropertyExpression]| match all {
        [first, second] => Some(vec![turned(first)?, turned(second)?]),
        _ => None,
    };
    Some(match component {
        C::SubObjectPropertyOf(owl::SubObjectPropertyOf { sub, sup }) => match sub {
            Sub::ObjectPropertyExpression(sub) => owl::SubObjectPropertyOf {
                sub: turned(sub)?.into(),
                sup: invert(sup.clone()),
            },
            Sub::ObjectPropertyChain(links) => owl::SubObjectPropertyOf {
                sup: turned(sup)?,
                sub: Sub::ObjectPropertyChain(links.iter().rev().cloned().map(invert).collect()),
            },
        }
        .into(),
        C::EquivalentObjectProperties(it) => owl::EquivalentObjectProperties(pair(&it.0)?).into(),
        C::DisjointObjectProperties(it) => owl::DisjointObjectProperties(pair(&it.0)?).into(),
        C::ObjectPropertyDomain(it) => {
            owl::ObjectPropertyRange::new(turned(&it.ope)?, it.ce.clone()).into()
        }
        C::ObjectPropertyRange(it) => {
            owl::ObjectPropertyDomain::new(turned(&it.ope)?, it.ce.clone()).into()
        }
        C::FunctionalObjectProperty(it) => {
            owl::InverseFunctionalObjectProperty(turned(&it.0)?).into()
        }
        C::InverseFunctionalObjectProperty(it) => {
            owl::FunctionalObjectProperty(turned(&it.0)?).into()
        }
        C::ReflexiveObjectProperty(it) => owl::ReflexiveObjectProperty(turned(&it.0)?).into(),
        C::IrreflexiveObjectProperty(it) => owl::IrreflexiveObjectProperty(turned(&it.0)?).into(),
        C::SymmetricObjectProperty(it) => owl::SymmetricObjectProperty(turned(&it.0)?).into(),
        C::AsymmetricObjectProperty(it) => owl::AsymmetricObjectProperty(turned(&it.0)?).into(),
        C::TransitiveObjectProperty(it) => owl::TransitiveObjectProperty(turned(&it.0)?).into(),
        C::Rule(rule) => {
            let mut recast = rule.clone();
            for atom in recast.body.iter_mut().chain(&mut recast.head) {
                if let Atom::ObjectPropertyAtom { pred, args } = atom
                    && let Some(named) = turned(pred)
                {
                    *pred = named;
                    std::mem::swap(&mut args.0, &mut args.1);
                }
            }
            (recast != *rule).then_some(recast)?.into()
        }
        _ => return None,
    })
}

/// The same with `owl:Thing and` before an expression that cannot head a frame. Looking ahead for
/// classes, the OWL API takes the token after `Class:` for one if punctuation or a keyword follows,
/// and from then on cannot read that token as the `(` or `inverse` that it is.
fn with_safe_subject(component: &Component) -> Option<Component> {
    let Clause::About {
        subject: Term::Class(subject),
        ..
    } = Clause::of(component)
    else {
        return None;
    };
    if matches!(subject, ClassExpression::Class(_)) {
        return None;
    }
    let prefixes = Prefixes::new();
    let mut writer = Writer::new(&prefixes);
    writer.class_expression(subject);
    let mut symbols = tokens(&writer.text).map(|token| token.symbol);
    let (Symbol::Open | Symbol::Inverse, _) = (symbols.next()??, symbols.next()??) else {
        return None;
    };
    let mut operands = match subject {
        ClassExpression::ObjectIntersectionOf(all) => all.clone(),
        other => vec![other.clone()],
    };
    operands.push(iri(THING).into());
    let mut recast = component.clone();
    *match &mut recast {
        Component::SubClassOf(it) => &mut it.sub,
        Component::HasKey(it) => &mut it.ce,
        Component::EquivalentClasses(owl::EquivalentClasses(pair))
        | Component::DisjointClasses(owl::DisjointClasses(pair)) => pair.first_mut()?,
        _ => return None,
    } = ClassExpression::ObjectIntersectionOf(operands);
    Some(recast)
}
