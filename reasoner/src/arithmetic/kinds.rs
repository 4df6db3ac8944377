//! Finds the set of traits that is worth the most and holds no conflict.

use super::{Budget, Traits, Unsolved, includes};
use crate::guard::deep;

/// The conflicts, without those that hold a trait which is a conflict by itself.
pub(super) fn simplified<'a>(conflicts: impl Iterator<Item = &'a Traits> + Clone) -> Vec<Traits> {
    let mut barred = barred(conflicts.clone());
    barred.dedup();
    let others = conflicts.filter(|it| !meets(it, &barred)).cloned();
    others
        .chain(barred.iter().map(|&it| Traits::from_slice(&[it])))
        .collect()
}

fn barred<'a>(conflicts: impl Iterator<Item = &'a Traits>) -> Traits {
    let mut barred: Traits = conflicts
        .filter(|it| it.len() == 1)
        .map(|it| it[0])
        .collect();
    barred.sort_unstable();
    barred
}

fn meets(conflict: &[u16], traits: &[u16]) -> bool {
    conflict.iter().any(|it| traits.binary_search(it).is_ok())
}

/// What is left of the conflicts for a thing that has the traits `kept`.
fn given(conflicts: &[Traits], kept: &[u16]) -> Vec<Traits> {
    let rest = |conflict: &Traits| {
        conflict
            .iter()
            .copied()
            .filter(|it| !kept.contains(it))
            .collect()
    };
    conflicts.iter().map(rest).collect()
}

/// The most valuable set that has all of `kept` and is worth more than `floor`, with every further
/// trait that fits. No worth is negative.
pub(super) fn best(
    conflicts: &[Traits],
    worths: &[i64],
    kept: &[u16],
    floor: i64,
    budget: &mut Budget,
) -> Result<Option<Traits>, Unsolved> {
    let spare = worths.iter().sum::<i64>() - floor;
    budget.spend(worths.len())?;
    if spare <= 0 {
        return Ok(None);
    }
    budget.spend(4 * conflicts.len())?;
    let mut open = given(conflicts, kept);
    if open.iter().any(|it| it.is_empty()) {
        return Ok(None);
    }
    open.retain(|it| it.iter().all(|&it| worths[usize::from(it)] > 0));
    let Some((_, dropped)) = cheapest(open, worths, spare, budget)? else {
        return Ok(None);
    };
    let all = 0..worths.len() as u16;
    let is_taken =
        |it: &u16| kept.contains(it) || worths[usize::from(*it)] > 0 && !dropped.contains(it);
    let (mut traits, others): (Traits, Traits) = all.partition(is_taken);
    budget.spend(others.len() * conflicts.len() / 4)?;
    for other in others {
        let place = traits.partition_point(|&it| it < other);
        traits.insert(place, other);
        if conflicts
            .iter()
            .any(|it| it.contains(&other) && includes(&traits, it))
        {
            traits.remove(place);
        }
    }
    Ok(Some(traits))
}

/// The least loss below `limit` at which a trait of each conflict is dropped, and those traits.
fn cheapest(
    mut conflicts: Vec<Traits>,
    worths: &[i64],
    limit: i64,
    budget: &mut Budget,
) -> Result<Option<(i64, Traits)>, Unsolved> {
    budget.spend(16 + worths.len() + 8 * conflicts.len())?;
    let mut dropped = barred(conflicts.iter());
    dropped.dedup();
    conflicts.retain(|it| !meets(it, &dropped));
    let mut loss: i64 = dropped.iter().map(|&it| worths[usize::from(it)]).sum();
    for tangle in tangles(conflicts, worths.len()) {
        if loss >= limit {
            break;
        }
        let Some((more, traits)) = deep(|| branch(tangle, worths, limit - loss, budget))? else {
            return Ok(None);
        };
        loss += more;
        dropped.extend(traits);
    }
    Ok((loss < limit).then_some((loss, dropped)))
}

/// Tries keeping and dropping the trait that is in the most conflicts.
fn branch(
    mut conflicts: Vec<Traits>,
    worths: &[i64],
    limit: i64,
    budget: &mut Budget,
) -> Result<Option<(i64, Traits)>, Unsolved> {
    let mut uses = vec![0; worths.len()];
    conflicts
        .iter()
        .flatten()
        .for_each(|&it| uses[usize::from(it)] += 1);
    let busiest = (0..worths.len()).max_by_key(|&it| (uses[it], worths[it]));
    let busiest = busiest.expect("a conflict has traits");
    let (own, worth) = (busiest as u16, worths[busiest]);
    let keeping = cheapest(given(&conflicts, &[own]), worths, limit, budget)?;
    let limit = keeping.as_ref().map_or(limit, |it| it.0);
    conflicts.retain(|it| !it.contains(&own));
    let mut dropping = cheapest(conflicts, worths, limit - worth, budget)?;
    if let Some((loss, dropped)) = &mut dropping {
        *loss += worth;
        dropped.push(own);
    }
    Ok(dropping.or(keeping))
}

/// The conflicts in groups that share no trait.
fn tangles(conflicts: Vec<Traits>, traits: usize) -> impl Iterator<Item = Vec<Traits>> {
    fn leader(leaders: &mut [usize], own: u16) -> usize {
        let mut own = usize::from(own);
        while leaders[own] != own {
            leaders[own] = leaders[leaders[own]];
            own = leaders[own];
        }
        own
    }
    let mut leaders: Vec<_> = (0..traits).collect();
    for pair in conflicts.iter().flat_map(|it| it.windows(2)) {
        let [first, second] = [pair[0], pair[1]].map(|it| leader(&mut leaders, it));
        leaders[second] = first;
    }
    let mut tangles = vec![Vec::new(); traits];
    for conflict in conflicts {
        tangles[leader(&mut leaders, conflict[0])].push(conflict);
    }
    tangles.into_iter().filter(|it| !it.is_empty())
}
