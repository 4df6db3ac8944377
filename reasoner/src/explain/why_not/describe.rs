//! Puts a model into OWL's words, and tells what is forced in it from what was chosen.

use horned_owl::model as owl;

use super::CounterExample;
use super::model::{Provenance, Structure};
use super::told::Told;
use crate::explain::diagram::letters;
use crate::explain::expressions::{inclusion, is_constant};
use crate::explain::{Component, Diagram, Element, Expression, Fact, Individual};
use crate::ids::{AtomId, Id, sorted};
use crate::program::{Meaning, Program};
use crate::tableau::Datum;
use crate::{Control, Iri, Reasoner, Stop};

/// How many facts that rest on a choice are put to the reasoner.
const MOST_CONFIRMED: usize = 150;

/// Without `is_checked`, the values that were picked may not do, and are left out.
pub(super) fn diagram(
    model: &Structure,
    program: &Program,
    told: &Told,
    is_checked: bool,
) -> Diagram {
    let (signature, mut diagram) = (&program.vocabulary.signature, Diagram::default());
    let mut letters = letters(Vec::new());
    for thing in &model.things {
        let individual = |atom: AtomId| match program.meanings[atom] {
            Meaning::Nominal(it) => signature.individuals.entries[it]
                .iri
                .clone()
                .map(|iri| (it.index(), iri)),
            _ => None,
        };
        let names = sorted(thing.atoms.iter().filter_map(|it| individual(it.0)));
        let names = names.into_iter().map(|it| owl::NamedIndividual(it.1));
        let mut names: Vec<_> = names.map(Individual::from).collect();
        names.extend(names.is_empty().then(|| letters.next()).flatten());
        for other in &names[1..] {
            let same = owl::SameIndividual(vec![names[0].clone(), other.clone()]);
            diagram.facts.push(Fact::chosen(same));
        }
        let classes =
            thing
                .atoms
                .iter()
                .filter_map(|&(atom, is_forced)| match program.meanings[atom] {
                    Meaning::Class(it) => {
                        Some((signature.classes.entries[it].iri.as_ref()?, is_forced))
                    }
                    _ => None,
                });
        let classes: Vec<(&Iri, bool)> = classes.collect();
        // A forced class counts as implied only if another forced class implies it.
        let implied = told.strictly_above(classes.iter().map(|it| it.0));
        let surely = told.strictly_above(classes.iter().filter(|it| it.1).map(|it| it.0));
        for (class, is_forced) in classes {
            let (ce, i) = (class.clone().into(), names[0].clone());
            diagram.facts.push(Fact {
                assertion: owl::ClassAssertion { ce, i }.into(),
                is_forced,
                is_implied: if is_forced { &surely } else { &implied }.contains(class),
            });
        }
        diagram.elements.push(Element {
            names,
            repeats: thing.repeats,
            has_more: thing.has_more,
        });
    }
    let name = |x: usize| diagram.elements[x].names[0].clone();
    let links = model
        .links
        .iter()
        .filter(|it| is_checked || *it.1 != Provenance::Picked);
    let links = links.filter_map(|(&(x, role, y), &provenance)| {
        let (iri, from) = (
            signature.properties.entries[role.property()].iri.as_ref()?,
            name(x),
        );
        let assertion = if program.is_data(role) {
            let to = match &model.values[y].datum {
                Datum::Value(value) => value.to_literal(),
                Datum::Constant(it) => program.vocabulary.data.opaque_literal(*it)?.clone(),
            };
            let dp = iri.into();
            owl::DataPropertyAssertion { dp, from, to }.into()
        } else {
            let (ope, to) = (iri.into(), name(y));
            owl::ObjectPropertyAssertion { ope, from, to }.into()
        };
        Some(Fact {
            assertion,
            is_forced: provenance == Provenance::Forced,
            is_implied: provenance == Provenance::Implied,
        })
    });
    diagram.facts.extend(links.collect::<Vec<_>>());
    diagram
}

/// Says outright that the subject is not in the named class that the goal would have it in, or not the
/// individual that the goal would have it be.
pub(super) fn add_denial(diagram: &mut Diagram, goal: &Component) {
    if let (Component::SameIndividual(pair), Some(subject)) = (goal, diagram.elements.first())
        && let [first, second] = &pair.0[..]
        && subject.names.contains(first) != subject.names.contains(second)
    {
        let other = if subject.names.contains(first) {
            second
        } else {
            first
        };
        let pair = owl::DifferentIndividuals(vec![subject.names[0].clone(), other.clone()]);
        return diagram.facts.push(Fact::chosen(pair));
    }
    let (Component::SubClassOf(owl::SubClassOf { sup: class, .. })
    | Component::ClassAssertion(owl::ClassAssertion { ce: class, .. })) = goal
    else {
        return;
    };
    if let (Expression::Class(_), Some(subject)) = (class, diagram.elements.first())
        && !is_constant(class, false)
    {
        let (ce, i) = (
            Expression::ObjectComplementOf(class.clone().into()),
            subject.names[0].clone(),
        );
        let is_class =
            |it: &Fact| matches!(&it.assertion, Component::ClassAssertion(it) if it.i == i);
        let place = diagram
            .facts
            .iter()
            .rposition(is_class)
            .map_or(0, |it| it + 1);
        let denial = Fact::chosen(owl::ClassAssertion { ce, i });
        diagram.facts.insert(place, denial);
    }
}

/// Marks as forced the facts that the search came to by a choice, but that follow all the same.
pub(super) fn confirm(
    example: &mut CounterExample,
    goal: &Component,
    reasoner: &mut Reasoner,
    control: &Control,
) -> Result<(), Stop> {
    let Diagram { elements, facts } = &mut example.diagram;
    let subject = elements.first().map(|it| &it.names[0]);
    let is_named = |it: &Individual| matches!(it, Individual::Named(_));
    let open = facts
        .iter_mut()
        .filter(|it| !it.is_forced)
        .filter_map(|fact| {
            let question = match (&fact.assertion, goal) {
                (Component::ClassAssertion(it), _) if is_named(&it.i) => fact.assertion.clone(),
                (Component::ClassAssertion(it), Component::SubClassOf(goal))
                    if Some(&it.i) == subject =>
                {
                    inclusion(goal.sub.clone(), it.ce.clone())
                }
                (Component::ObjectPropertyAssertion(it), _)
                    if is_named(&it.from) && is_named(&it.to) =>
                {
                    fact.assertion.clone()
                }
                (Component::DataPropertyAssertion(it), _) if is_named(&it.from) => {
                    fact.assertion.clone()
                }
                (Component::SameIndividual(_) | Component::DifferentIndividuals(_), _) => {
                    fact.assertion.clone()
                }
                _ => return None,
            };
            Some((fact, question))
        });
    for (fact, question) in open.take(MOST_CONFIRMED) {
        fact.is_forced = reasoner.entails(&[question], control)?;
    }
    Ok(())
}
