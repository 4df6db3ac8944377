//! `A ⊑ ∃r.B`

use super::is_property;
use crate::manchester::Style;
use crate::manchester::print::{Sink, Term};
use crate::manchester::renderer::Page;
use crate::manchester::symbol::Symbol;
use crate::model::vocabulary::owl;
use crate::model::{ClassExpression, DataRange, Entity, EntityKind, ObjectPropertyExpression};

/// Returns false, having written nothing, for keys and rules, which have no such notation.
pub(crate) fn axiom(page: &mut Page<'_>, keyword: Symbol, operands: &[Term<'_>]) -> bool {
    let (first, rest) = (operands[0], &operands[1..]);
    let is_pair = rest.len() == 1;
    // `0` stands for the first operand, `*` for all of them and `+` for all but the first.
    let (template, separator) = match keyword {
        Symbol::SubClassOf | Symbol::SubPropertyOf => ("0 ⊑ +", ""),
        Symbol::SubPropertyChain => ("+ ⊑ 0", " ∘ "),
        Symbol::EquivalentTo => ("*", " ≡ "),
        Symbol::DisjointWith if is_pair && !is_property(first) => ("* ⊑ ⊥", " ⊓ "),
        Symbol::DisjointWith => ("Disjoint(*)", ", "),
        Symbol::DisjointUnionOf => ("0 ≡ +", " ⊎ "),
        Symbol::InverseOf => ("0 ≡ +⁻", ""),
        Symbol::Domain => ("∃0.⊤ ⊑ +", ""),
        Symbol::Range => ("⊤ ⊑ ∀0.+", ""),
        Symbol::Functional => ("⊤ ⊑ ≤1 0", ""),
        Symbol::InverseFunctional => ("⊤ ⊑ ≤1 0⁻", ""),
        Symbol::Transitive => ("0 ∘ 0 ⊑ 0", ""),
        Symbol::Symmetric => ("0 ≡ 0⁻", ""),
        Symbol::Asymmetric => ("Disjoint(0, 0⁻)", ""),
        Symbol::Reflexive => ("⊤ ⊑ ∃0.Self", ""),
        Symbol::Irreflexive => ("∃0.Self ⊑ ⊥", ""),
        Symbol::SameAs => ("*", " = "),
        Symbol::DifferentFrom if is_pair => ("*", " ≠ "),
        Symbol::DifferentFrom => ("Different(*)", ", "),
        Symbol::Types => ("+(0)", ""),
        Symbol::Facts => {
            super::first_order::fact(page, first, rest[0]);
            return true;
        }
        _ => return false,
    };
    let binds_tightly =
        matches!(separator, " ⊓ " | " ⊎ ") || matches!(keyword, Symbol::Range | Symbol::Types);
    let each = if binds_tightly { operand } else { term };
    for (at, character) in template.char_indices() {
        match character {
            '0' => term(page, first),
            '*' | '+' => page.connected(
                if character == '*' { operands } else { rest },
                separator,
                |page, it| each(page, *it),
            ),
            _ => page.sign(&template[at..at + character.len_utf8()]),
        }
    }
    true
}

fn operand(page: &mut Page<'_>, operand: Term<'_>) {
    use ClassExpression as E;
    let is_simple = match operand {
        Term::Class(class) => matches!(class, E::Class(_) | E::ObjectOneOf(_)),
        Term::DataRange(range) => !matches!(
            range,
            DataRange::DataIntersectionOf(_) | DataRange::DataUnionOf(_)
        ),
        _ => true,
    };
    if is_simple {
        term(page, operand)
    } else {
        page.bracketed(["(", ")"], [operand], term)
    }
}

/// An operand of `⊓` or `⊔`, which needs parentheses only if it is one of those itself.
fn part(page: &mut Page<'_>, class: &ClassExpression) {
    match class {
        ClassExpression::ObjectIntersectionOf(_) | ClassExpression::ObjectUnionOf(_) => {
            operand(page, Term::Class(class))
        }
        _ => term(page, Term::Class(class)),
    }
}

pub(crate) fn term(page: &mut Page<'_>, written: Term<'_>) {
    match written {
        Term::Class(expression) => page.part(expression, |page| class(page, expression)),
        Term::Classes(_) | Term::ObjectProperties(_) => {
            page.connected(written.operands(), ", ", term)
        }
        Term::Chain(_) => page.connected(written.operands(), " ∘ ", term),
        Term::ObjectProperty(ObjectPropertyExpression::InverseObjectProperty(property)) => {
            page.name(EntityKind::ObjectProperty, property);
            page.sign("⁻");
        }
        Term::DataRange(DataRange::DataIntersectionOf(all)) => {
            page.connected(all.iter().map(Term::DataRange), " ⊓ ", operand)
        }
        Term::DataRange(DataRange::DataUnionOf(all)) => {
            page.connected(all.iter().map(Term::DataRange), " ⊔ ", operand)
        }
        Term::DataRange(DataRange::DataComplementOf(range)) => {
            page.sign("¬");
            operand(page, Term::DataRange(range));
        }
        _ => written.write(page),
    }
}

fn class(page: &mut Page<'_>, expression: &ClassExpression) {
    use ClassExpression as E;
    match expression {
        E::Class(class) if class.is_as(owl::THING) || class.is_as(owl::NOTHING) => {
            let sign = if class.is_as(owl::THING) {
                "⊤"
            } else {
                "⊥"
            };
            page.put(
                sign,
                Style::Entity(Entity::new(EntityKind::Class, class.0.clone())),
            );
        }
        E::ObjectIntersectionOf(all) => page.connected(all, " ⊓ ", part),
        E::ObjectUnionOf(all) => page.connected(all, " ⊔ ", part),
        E::ObjectComplementOf(operand) => {
            page.sign("¬");
            part(page, operand);
        }
        E::ObjectHasSelf(property) => {
            page.sign("∃");
            term(page, Term::ObjectProperty(property));
            page.put(".Self", Style::Quantifier);
        }
        _ => match Term::restriction(expression) {
            Some((property, quantifier, count, filler)) => {
                restriction(page, property, quantifier, count, filler)
            }
            None => page.class_expression(expression),
        },
    }
}

fn restriction(
    page: &mut Page<'_>,
    property: Term<'_>,
    quantifier: Symbol,
    count: u32,
    filler: Term<'_>,
) {
    let sign = match quantifier {
        Symbol::Only => "∀".to_owned(),
        Symbol::Min => format!("≥{count} "),
        Symbol::Max => format!("≤{count} "),
        Symbol::Exactly => format!("={count} "),
        _ => "∃".to_owned(),
    };
    page.put(&sign, Style::Quantifier);
    term(page, property);
    if sign.ends_with(' ') && filler.is_top() {
        return;
    }
    page.plain(".");
    match filler {
        _ if quantifier == Symbol::Value => page.bracketed(["{", "}"], [filler], term),
        Term::Class(class) => part(page, class),
        _ => operand(page, filler),
    }
}
