//! A step of arithmetic as a sentence: what is needed, what there is room for, and what is left.

use otus_document::model::{ClassExpression, Component};
use otus_reasoner::explain::{Amount, Step, Tally};

use super::prose::Prose;

/// With `is_fresh`, what the step draws on has just been said.
pub fn sentence(prose: &mut Prose, step: &Step, is_fresh: bool) {
    let given = if is_fresh { &[][..] } else { &step.given };
    prose.facts(given);
    let mut go_on = |words: &str| {
        _ = prose
            .say(if given.is_empty() { "" } else { ". " })
            .say(words)
    };
    let Some(Tally {
        needed, allowed, ..
    }) = &step.tally
    else {
        return go_on("No whole numbers fit all that: a contradiction");
    };
    let is_one_list = matches!(&allowed[..], [it] if !it.individuals.is_empty() && it.times == 1);
    let (needs, room) = (sum(needed, &[]), sum(allowed, &[]));
    go_on(&match &step.concluded[..] {
        [] if is_one_list => format!("That takes {needs}, but there are only {room}"),
        [] => format!("That takes {needs}, but there is room for only {room}"),
        [fact] if is_upper_bound(fact) => match is_one_list && needed.is_empty() {
            true => format!("There are only {room} of those"),
            false => format!("That leaves room for {}", sum(allowed, needed)),
        },
        _ if allowed.is_empty() => format!("That makes {needs}"),
        _ => format!("That leaves {}", sum(needed, allowed)),
    });
    let is_plain = is_one_list && (needed.is_empty() || step.concluded.is_empty());
    for list in allowed
        .iter()
        .filter(|it| !it.individuals.is_empty() && !is_plain)
    {
        prose.say(&format!(" (the {} is for ", list.count));
        prose
            .list(&list.individuals, " and ", Prose::individual)
            .say(")");
    }
    match step.concluded.is_empty() {
        true => prose.say(": a contradiction"),
        false => prose.say(", so ").facts(&step.concluded),
    };
}

fn is_upper_bound(fact: &Component) -> bool {
    matches!(fact, Component::ClassAssertion(it) if matches!(it.ce, ClassExpression::ObjectMaxCardinality { .. }))
}

/// Such as "20 + 2 × 15 − 30 = 20", or just the number if it stands alone.
fn sum(added: &[Amount], taken: &[Amount]) -> String {
    let written = |amount: &Amount| match amount.times {
        1 => amount.count.to_string(),
        times => format!("{times} × {}", amount.count),
    };
    let total = |all: &[Amount]| {
        all.iter()
            .map(|it| i128::from(it.times) * i128::from(it.count))
            .sum::<i128>()
    };
    let result = total(added) - total(taken);
    match (added, taken) {
        ([] | [Amount { times: 1, .. }], []) => result.to_string(),
        _ => {
            let start = Vec::from_iter(added.iter().map(written)).join(" + ");
            let all = taken
                .iter()
                .fold(start, |text, it| format!("{text} − {}", written(it)));
            format!("{all} = {result}")
        }
    }
}
