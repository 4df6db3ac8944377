use fastrand::Rng;

use super::*;
use crate::Control;

fn solve(problem: &Problem) -> Answer {
    let control = Control::new();
    let mut budget = Budget {
        steps: &mut 100_000_000,
        ticker: &mut Ticker::new(&control),
    };
    problem
        .solve(&mut budget)
        .ok()
        .expect("the problem is small")
}

fn fits(problem: &Problem, pool: usize, traits: &[u16]) -> bool {
    let mut conflicts = problem
        .conflicts
        .iter()
        .chain(&problem.pools[pool].conflicts);
    !conflicts.any(|it| includes(traits, it))
}

/// The rows of the bounds and then of the pools, each with whether it counts such a thing.
fn counts(problem: &Problem, pool: usize, traits: &[u16]) -> Vec<u64> {
    let bounds = (0..).zip(&problem.bounds);
    let bounds = bounds.map(|(own, it)| traits.contains(&own) == matches!(it, Bound::AtLeast(_)));
    let pools = (0..problem.pools.len()).map(|it| it == pool);
    bounds.chain(pools).map(u64::from).collect()
}

fn rows(problem: &Problem) -> Vec<Bound> {
    let sizes = problem
        .pools
        .iter()
        .map(|it| it.size.unwrap_or(Bound::AtLeast(0)));
    problem.bounds.iter().copied().chain(sizes).collect()
}

fn are_met(rows: &[Bound], sums: &[u64]) -> bool {
    rows.iter().zip(sums).all(|(&row, &sum)| match row {
        Bound::AtLeast(count) => sum >= count,
        Bound::Exactly(count) => sum == count,
        Bound::AtMost(count) => sum <= count,
    })
}

/// Adds one thing at a time, in every way.
fn has_solution(problem: &Problem) -> bool {
    let (rows, size) = (rows(problem), problem.bounds.len() as u16);
    let mut things = Vec::new();
    for (pool, bits) in
        (0..problem.pools.len()).flat_map(|it| (0..1 << size).map(move |bits| (it, bits)))
    {
        let traits: Traits = (0..size).filter(|it| bits >> it & 1 == 1).collect();
        things.extend(fits(problem, pool, &traits).then(|| counts(problem, pool, &traits)));
    }
    let mut seen = std::collections::HashSet::new();
    let mut next = vec![vec![0; rows.len()]];
    while let Some(sums) = next.pop() {
        if are_met(&rows, &sums) {
            return true;
        }
        for thing in &things {
            let more = rows
                .iter()
                .zip(&sums)
                .zip(thing)
                .map(|((row, sum), one)| match *row {
                    Bound::AtLeast(count) => Some(count.min(sum + one)),
                    _ => Some(sum + one).filter(|&it| it <= row.count()),
                });
            next.extend(
                more.collect::<Option<Vec<_>>>()
                    .filter(|it| seen.insert(it.clone())),
            );
        }
    }
    false
}

fn random_problem(random: &mut Rng) -> Problem {
    let size = random.u16(2..7);
    let conflicts = |random: &mut Rng, most| -> Vec<Traits> {
        let count = random.usize(..most);
        let conflict = |_| {
            let mut traits: Traits = (0..random.usize(2..4))
                .map(|_| random.u16(..size))
                .collect();
            traits.sort_unstable();
            traits.dedup();
            traits
        };
        (0..count).map(conflict).collect()
    };
    let bound = |_| [Bound::AtLeast, Bound::AtMost][random.usize(..2)](random.u64(1..4));
    let bounds = (0..size).map(bound).collect();
    let count = random.usize(1..4);
    let pool = |_| Pool {
        size: [None, Some(Bound::Exactly(1)), Some(Bound::AtMost(2))][random.usize(..3)],
        conflicts: conflicts(random, 3),
    };
    Problem {
        bounds,
        pools: (0..count).map(pool).collect(),
        conflicts: conflicts(random, 8),
    }
}

#[test]
fn shares_meet_the_bounds_and_a_core_has_no_solution() {
    let mut cores = 0;
    for seed in 0..600 {
        let mut problem = random_problem(&mut Rng::with_seed(seed));
        match solve(&problem) {
            Answer::Shares(shares) => {
                let mut sums = vec![0; rows(&problem).len()];
                for share in shares {
                    assert!(fits(&problem, share.pool, &share.traits), "seed {seed}");
                    let counts = counts(&problem, share.pool, &share.traits);
                    sums.iter_mut()
                        .zip(counts)
                        .for_each(|(sum, one)| *sum += one * share.count);
                }
                assert!(are_met(&rows(&problem), &sums), "seed {seed}");
            }
            Answer::Impossible(core) => {
                problem.conflicts.retain(|it| includes(&core.bounds, it));
                for (pool, is_required) in problem.pools.iter_mut().zip(core.is_required) {
                    pool.conflicts.retain(|it| includes(&core.bounds, it));
                    pool.size = pool.size.map(|it| {
                        if is_required {
                            it
                        } else {
                            Bound::AtMost(it.count())
                        }
                    });
                }
                for (_, bound) in (0..)
                    .zip(&mut problem.bounds)
                    .filter(|it| !core.bounds.contains(&it.0))
                {
                    *bound = Bound::AtLeast(0);
                }
                assert!(!has_solution(&problem), "seed {seed}");
                cores += 1;
            }
        }
    }
    assert!((100..500).contains(&cores), "{cores}");
}

/// Each thing is in exactly two of three classes, so the three counts add up to an even number.
#[test]
fn halves_of_things_are_no_solution() {
    let conflicts: [&[u16]; 7] = [
        &[0, 3],
        &[1, 4],
        &[2, 5],
        &[0, 1, 2],
        &[3, 4],
        &[3, 5],
        &[4, 5],
    ];
    for count in [1, 2, 1_000_000, 1_000_001] {
        let problem = Problem {
            bounds: [[Bound::AtLeast(count); 3], [Bound::AtMost(count); 3]].concat(),
            conflicts: conflicts.map(Traits::from_slice).to_vec(),
            pools: vec![Pool {
                size: None,
                conflicts: Vec::new(),
            }],
        };
        assert_eq!(matches!(solve(&problem), Answer::Shares(_)), count % 2 == 0);
    }
}
