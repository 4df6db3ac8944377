//! The integer program: its columns as they are found, and the branching on fractions.

use indexmap::IndexMap;
use num_integer::Integer;
use rustc_hash::FxBuildHasher;

use super::simplex::Simplex;
use super::{Answer, Bound, Budget, Core, Pool, Share, Traits, Unsolved, kinds};

/// A bound on the amount of one column, which a branch sets.
type Limit = (usize, Bound);

pub(super) struct IntegerProgram<'a> {
    bounds: &'a [Bound],
    pools: Vec<Pool>,
    /// The bounds, and then the sizes of the pools.
    rows: Vec<Bound>,
    pool_rows: Vec<Option<usize>>,
    /// A pool and a largest set of traits, with the rows that count such a thing.
    columns: IndexMap<(usize, Traits), Vec<usize>, FxBuildHasher>,
    /// Where the search for a new column goes on.
    next_pool: usize,
}

impl<'a> IntegerProgram<'a> {
    pub(super) fn new(bounds: &'a [Bound], pools: Vec<Pool>) -> Self {
        let mut rows = bounds.to_vec();
        let pool_rows = pools.iter().map(|pool| {
            rows.push(pool.size?);
            Some(rows.len() - 1)
        });
        Self {
            bounds,
            pool_rows: pool_rows.collect(),
            rows,
            pools,
            columns: IndexMap::default(),
            next_pool: 0,
        }
    }

    pub(super) fn solve(mut self, budget: &mut Budget) -> Result<Answer, Unsolved> {
        let mut is_used = vec![false; self.bounds.len()];
        let mut is_required = vec![false; self.pools.len()];
        let mut factors = None;
        let mut branches = vec![Vec::<Limit>::new()];
        while let Some(limits) = branches.pop() {
            let simplex = self.relax(&limits, budget)?;
            if !simplex.is_met() {
                // The columns that branching sets limits on depend on all the conflicts.
                let (prices, has_branched) = (simplex.prices(), !limits.is_empty());
                factors = (!has_branched).then(|| smallest_factors(&prices[..self.bounds.len()]));
                for (is_used, &price) in is_used.iter_mut().zip(prices) {
                    *is_used |= price != 0 || has_branched;
                }
                for (is_required, row) in is_required.iter_mut().zip(&self.pool_rows) {
                    *is_required |= row.is_some_and(|it| prices[it] > 0);
                }
            } else if let Some((column, whole, _)) = simplex.amounts().find(|it| !it.2) {
                for limit in [Bound::AtMost(whole), Bound::AtLeast(whole + 1)] {
                    let is_outdone = |it: &Limit| {
                        it.0 == column
                            && std::mem::discriminant(&it.1) == std::mem::discriminant(&limit)
                    };
                    let others = limits.iter().copied().filter(|it| !is_outdone(it));
                    branches.push(others.chain([(column, limit)]).collect());
                }
            } else {
                let shares = simplex.amounts().filter_map(|(column, count, _)| {
                    let (pool, traits) = self.columns.get_index(column)?.0.clone();
                    Some(Share {
                        pool,
                        traits,
                        count,
                    })
                });
                return Ok(Answer::Shares(shares.collect()));
            }
        }
        let bounds = (0..)
            .zip(is_used)
            .filter(|it| it.1)
            .map(|it| it.0)
            .collect();
        Ok(Answer::Impossible(Core {
            bounds,
            is_required,
            factors,
        }))
    }

    /// Meets the bounds with fractions of things, or goes on until nothing helps.
    fn relax(&mut self, limits: &[Limit], budget: &mut Budget) -> Result<Simplex, Unsolved> {
        let rows = self
            .rows
            .iter()
            .copied()
            .chain(limits.iter().map(|it| it.1));
        let mut simplex = Simplex::new(rows.collect(), budget)?;
        while !simplex.is_met() {
            if simplex.loosen(budget)? {
                continue;
            }
            let prices = simplex.prices();
            budget.spend(self.columns.len() * (4 + self.bounds.len() / 2 + limits.len()))?;
            let worth = |column| {
                self.rows_of(column, limits)
                    .map(|it| prices[it])
                    .sum::<i64>()
            };
            let known = (0..self.columns.len()).map(|it| (worth(it), it)).max();
            let column = match known {
                Some((1.., column)) => column,
                _ => match self.new_column(prices, budget)? {
                    Some(column) => column,
                    None => break,
                },
            };
            let rows: Vec<_> = self.rows_of(column, limits).collect();
            simplex.enter(column, &rows, budget)?;
        }
        Ok(simplex)
    }

    fn rows_of(&self, column: usize, limits: &[Limit]) -> impl Iterator<Item = usize> {
        let own = (self.rows.len()..)
            .zip(limits)
            .filter(move |it| it.1.0 == column);
        self.columns[column]
            .iter()
            .copied()
            .chain(own.map(|it| it.0))
    }

    /// Adds a column that helps at these prices, if there is one.
    fn new_column(
        &mut self,
        prices: &[i64],
        budget: &mut Budget,
    ) -> Result<Option<usize>, Unsolved> {
        let own = &prices[..self.bounds.len()];
        let worths: Vec<_> = own.iter().map(|it| it.abs()).collect();
        // A thing without traits is counted by every upper bound.
        let cost: i64 = own.iter().map(|&it| -it.min(0)).sum();
        for _ in 0..self.pools.len() {
            let pool = self.next_pool;
            self.next_pool = (pool + 1) % self.pools.len();
            let floor = cost - self.pool_rows[pool].map_or(0, |it| prices[it]);
            if let Some(traits) = self.new_kind(pool, &worths, floor, budget)? {
                let counts = |&row: &usize| {
                    traits.contains(&(row as u16)) == matches!(self.bounds[row], Bound::AtLeast(_))
                };
                let rows = (0..self.bounds.len()).filter(counts);
                let rows = rows.chain(self.pool_rows[pool]).collect();
                return Ok(Some(self.columns.insert_full((pool, traits), rows).0));
            }
        }
        Ok(None)
    }

    /// A largest set of traits in the pool that is worth more than `floor` and has no column yet.
    fn new_kind(
        &self,
        pool: usize,
        worths: &[i64],
        floor: i64,
        budget: &mut Budget,
    ) -> Result<Option<Traits>, Unsolved> {
        let mut attempts = vec![Traits::new()];
        while let Some(kept) = attempts.pop() {
            let conflicts = &self.pools[pool].conflicts;
            let Some(traits) = kinds::best(conflicts, worths, &kept, floor, budget)? else {
                continue;
            };
            let key = (pool, traits);
            if !self.columns.contains_key(&key) {
                return Ok(Some(key.1));
            }
            // A limit holds that column back. Any other has a trait that it lacks.
            let lacking = (0..worths.len() as u16).filter(|it| !key.1.contains(it));
            attempts.extend(lacking.map(|it| kept.iter().copied().chain([it]).collect()));
        }
        Ok(None)
    }
}

/// The sizes of the prices other than zero, without a common divisor.
fn smallest_factors(prices: &[i64]) -> Vec<u64> {
    let sizes = prices
        .iter()
        .map(|it| it.unsigned_abs())
        .filter(|&it| it > 0);
    let divisor = sizes.clone().fold(0, |divisor, it| it.gcd(&divisor));
    sizes.map(|it| it / divisor).collect()
}
