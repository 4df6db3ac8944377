//! Counter-examples under the semantics as the tests have it, and the suggestions beside them.

use std::sync::Arc;

use horned_owl::model::{ArcStr, Build, Component, Individual, Literal};
use otus_reasoner::explain::{Diagram, Extent};

use crate::case::{Case, Fault, Verdict, axiom, control, entails, for_many_cases, full, same};
use crate::circuit::Bit;
use crate::generator::{CLASSES, DATA_PROPERTIES, ROLES};
use crate::structure::{Datum, Structure};

/// Evaluating a chain takes time in the cube of the size.
const MOST_ELEMENTS: usize = 24;

/// The datum for each value of the diagram. The generated axioms tell only a few values apart.
fn data(diagram: &Diagram) -> Verdict<Vec<(&Literal<ArcStr>, usize)>> {
    let all: Vec<_> = Datum::all().collect();
    let mut found: Vec<(&Literal<ArcStr>, usize)> = Vec::new();
    for fact in &diagram.facts {
        let Component::DataPropertyAssertion(it) = &fact.assertion else {
            continue;
        };
        let is_of = |name| matches!(&it.to, Literal::Datatype { datatype_iri, .. } if **datatype_iri == full(name));
        let number = it
            .to
            .literal()
            .parse::<u32>()
            .ok()
            .filter(|_| is_of("xsd:integer"));
        let fits = |place: &usize| match (all[*place], number) {
            (datum, _) if is_of("xsd:boolean") => datum == Datum::of(&it.to),
            (Datum::Natural(own), Some(number)) => own.min(3) == number.min(3),
            (datum, number) => matches!(datum, Datum::Other(_)) && number.is_none(),
        };
        if found.iter().all(|known| *known.0 != it.to) {
            let mut free = (0..all.len()).filter(|place| found.iter().all(|it| it.1 != *place));
            let place = free
                .find(fits)
                .ok_or(Fault::Undecided("too many values".into()))?;
            found.push((&it.to, place));
        }
    }
    Ok(found)
}

/// The interpretation in which just the diagram's facts hold.
fn structure(diagram: &Diagram) -> Verdict<Structure> {
    let (build, data) = (Build::new_arc(), data(diagram)?);
    let mut structure = Structure::new(diagram.elements.len());
    structure.is_symmetric = false;
    let place = |name: &Individual<ArcStr>| {
        diagram
            .elements
            .iter()
            .position(|it| it.names[0] == *name)
            .unwrap()
    };
    let mut stated: Vec<Bit> = Vec::new();
    for fact in &diagram.facts {
        stated.push(match &fact.assertion {
            Component::ClassAssertion(it) => structure.extension(&it.ce)[place(&it.i)],
            Component::ObjectPropertyAssertion(it) => {
                structure.role(&it.ope)[place(&it.from)][place(&it.to)]
            }
            Component::DataPropertyAssertion(it) => {
                let datum = data.iter().find(|known| *known.0 == it.to).unwrap().1;
                structure.data_property(&it.dp)[place(&it.from)][datum]
            }
            _ => continue,
        });
    }
    let mut bits = CLASSES.map(|it| structure.class(&full(it))).concat();
    bits.extend(
        ROLES
            .map(|it| {
                structure
                    .role(&build.object_property(full(it)).into())
                    .concat()
            })
            .concat(),
    );
    bits.extend(
        DATA_PROPERTIES
            .map(|it| {
                structure
                    .data_property(&build.data_property(full(it)))
                    .concat()
            })
            .concat(),
    );
    for bit in bits {
        structure
            .circuit
            .require(if stated.contains(&bit) { bit } else { !bit });
    }
    for (element, names) in diagram.elements.iter().map(|it| &it.names).enumerate() {
        for name in names {
            let is_here = structure.individual(name)[element];
            structure.circuit.require(is_here);
        }
    }
    Ok(structure)
}

fn check_whole(case: &Case, diagram: &Diagram, goal: &str) -> Verdict {
    let mut structure = structure(diagram)?;
    let mut bits = vec![!structure.satisfies(&axiom(goal).component)];
    bits.extend(
        case.parsed()
            .iter()
            .map(|it| structure.satisfies(&it.component)),
    );
    let all = structure.circuit.all(bits);
    same(
        &format!("{goal} is false in {diagram:?}"),
        structure.circuit.can_hold(all),
        true,
    )
}

#[test]
fn a_finite_counter_example_satisfies_the_ontology_and_falsifies_the_goal() {
    let (whole, others) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    for_many_cases(150, |case| {
        let mut reasoner = case.reasoner();
        for goal in case.goals.iter().take(4) {
            let example = reasoner
                .why_not(&axiom(goal).component)
                .counter_example(&control())?;
            same(goal, example.is_none(), entails(&mut reasoner, goal)?)?;
            let Some(example) = example else { continue };
            if example.extent == Extent::Whole && example.diagram.elements.len() <= MOST_ELEMENTS {
                check_whole(case, &example.diagram, goal)?;
                whole.set(whole.get() + 1);
            } else {
                others.set(others.get() + 1);
            }
        }
        Ok(())
    });
    println!("{whole:?} were checked, {others:?} were not");
    assert!(whole.get() > 4 * others.get());
}

#[test]
fn with_a_suggestion_the_goal_follows_and_the_ontology_is_consistent() {
    let count = std::cell::Cell::new(0);
    for_many_cases(100, |case| {
        for goal in case.goals.iter().take(3) {
            let mut why_not = case.reasoner().why_not(&axiom(goal).component);
            while let Some(suggestion) = why_not.next_suggestion(&control())? {
                let mut reasoner = case.reasoner();
                suggestion
                    .replaced
                    .iter()
                    .for_each(|it| reasoner.remove(it));
                reasoner.extend(
                    suggestion
                        .added
                        .iter()
                        .map(|it| Arc::new(it.1.clone().into())),
                );
                same(goal, reasoner.is_consistent(&control())?, true)?;
                same(goal, entails(&mut reasoner, goal)?, true)?;
                count.set(count.get() + 1);
            }
        }
        Ok(())
    });
    assert!(count.get() > 0);
}
