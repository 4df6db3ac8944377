//! A counter-example and its suggestions in words.

use otus_document::Names;
use otus_document::manchester::Text;
use otus_document::model::{Component, Individual};
use otus_reasoner::explain::{Assumption, CounterExample, Diagram, Extent, Fact, Remedy};

use super::prose::{Prose, as_type};
use crate::words::counted;

/// How many elements are shown.
const MOST_ELEMENTS: usize = 12;

pub fn shown_elements(example: &CounterExample) -> usize {
    example.near.min(MOST_ELEMENTS)
}

/// What kind of model it is, and what is left out. `has_gap` if the reasoner lacks some axioms.
pub fn remark(example: &CounterExample, has_gap: bool) -> String {
    let axiom = if has_gap {
        "axiom that the reasoner could use"
    } else {
        "axiom"
    };
    let mut remark = match example.extent {
        Extent::Whole => format!(
            "Every {axiom} is true in this world, and yours is false. Its things have only the \
             classes and links that are shown or implied."
        ),
        Extent::Repeating => {
            "This world is infinite: it goes on where it is marked to repeat.".to_owned()
        }
        _ => format!("This is part of a world in which every {axiom} is true, and yours is false."),
    };
    let hidden = example.diagram.elements.len() - shown_elements(example);
    if hidden > 0 && example.extent != Extent::Partial {
        remark += &format!(" Not shown: {}.", counted(hidden, "other thing"));
    }
    remark
}

/// "skolem = lie"
pub fn title(names: &Names, individuals: &[Individual]) -> Text {
    let mut prose = Prose::new(names);
    for (place, individual) in individuals.iter().enumerate() {
        prose
            .say(if place > 0 { " = " } else { "" })
            .individual(individual);
    }
    prose.text
}

/// The facts about `subject` that are worth saying.
pub fn facts_about<'a>(
    diagram: &'a Diagram,
    subject: &'a Individual,
) -> impl Iterator<Item = &'a Fact> {
    diagram.facts.iter().filter(move |fact| {
        let first = match &fact.assertion {
            Component::ClassAssertion(it) => Some(&it.i),
            Component::ObjectPropertyAssertion(it) => Some(&it.from),
            Component::DataPropertyAssertion(it) => Some(&it.from),
            Component::SameIndividual(it) => it.0.first(),
            Component::DifferentIndividuals(it) => it.0.first(),
            _ => None,
        };
        !fact.is_implied && first == Some(subject)
    })
}

/// What a fact says of its subject: "is an Ensemble".
pub fn predicate(names: &Names, fact: &Fact) -> Text {
    let mut prose = Prose::new(names);
    match (&fact.assertion, as_type(&fact.assertion)) {
        (_, Some((_, class))) => prose.predicate(&class),
        (Component::SameIndividual(it), _) => {
            prose
                .list(&it.0, " and ", Prose::individual)
                .say(" are one and the same");
        }
        (other, _) => prose.fact(other),
    }
    prose.text
}

pub fn remedy_title(remedy: Remedy) -> &'static str {
    match remedy {
        Remedy::Different => "Say that these individuals are different",
        Remedy::Closure => "Add a closure axiom",
        Remedy::Covering => "Add a covering axiom",
        Remedy::Disjointness => "Say that these classes are disjoint",
        Remedy::Definition => "Make this class defined",
        _ => "Add this axiom",
    }
}

/// The assumption at work, and what it means here.
pub fn reason(remedy: Remedy) -> String {
    let assumption = match remedy.assumption() {
        Assumption::NoUniqueNames => "No unique names",
        _ => "Open world",
    };
    let meaning = match remedy {
        Remedy::Different => "two names may be of one thing, unless an axiom says otherwise",
        Remedy::Closure => "there may be values beside the stated ones",
        Remedy::Covering => "a class may have instances that are in none of its subclasses",
        Remedy::Disjointness => "two classes may overlap, unless an axiom says otherwise",
        Remedy::Definition => {
            "meeting a class's necessary conditions does not make a thing its instance"
        }
        _ => "what is not stated may still be so",
    };
    format!("{assumption}: {meaning}.")
}

/// What is so of a goal that has a counter-example.
pub fn verdict(has_gap: bool) -> &'static str {
    match has_gap {
        true => "does not follow from the axioms that the reasoner could use",
        false => "does not follow",
    }
}
