//! Decides whether a set of lower and upper bounds on numbers of things can all be met.
//!
//! Each bound has a *trait*, named by its place: a thing with the trait of a lower bound counts
//! towards it, and one with the trait of an upper bound is not counted by it. So a trait never
//! hurts, and all that keeps a thing from having every one are *conflicts*, the sets of traits that
//! do not go together. Things are drawn from *pools*, each with its size and its own conflicts.
//!
//! This is an integer program with a variable for each largest set of traits in each pool. It is
//! solved by branch and price: variables are made only as the simplex method asks for them. The
//! arithmetic is exact, and the time it takes does not grow with the numbers.

mod kinds;
mod program;
mod simplex;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use self::program::IntegerProgram;
use crate::Stop;
use crate::control::Ticker;

/// Places of bounds, sorted.
pub(crate) type Traits = SmallVec<[u16; 8]>;

/// Whether `whole` has all of `part`.
pub(crate) fn includes(whole: &[u16], part: &[u16]) -> bool {
    part.iter().all(|it| whole.binary_search(it).is_ok())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Bound {
    AtLeast(u64),
    Exactly(u64),
    AtMost(u64),
}

impl Bound {
    fn count(self) -> u64 {
        let (Self::AtLeast(count) | Self::Exactly(count) | Self::AtMost(count)) = self;
        count
    }
}

pub(crate) struct Pool {
    /// How many things are drawn from it, if not any number.
    pub(crate) size: Option<Bound>,
    pub(crate) conflicts: Vec<Traits>,
}

pub(crate) struct Problem {
    /// Lower and upper bounds only.
    pub(crate) bounds: Vec<Bound>,
    /// Those that hold in every pool.
    pub(crate) conflicts: Vec<Traits>,
    pub(crate) pools: Vec<Pool>,
}

/// Some things of one pool that are alike.
#[derive(Clone, Debug)]
pub(crate) struct Share {
    pub(crate) pool: usize,
    pub(crate) traits: Traits,
    pub(crate) count: u64,
}

/// The part of a problem that has no solution by itself.
#[derive(Debug)]
pub(crate) struct Core {
    /// Its bounds. Its conflicts are those among their traits.
    pub(crate) bounds: Traits,
    /// For each pool, whether it matters that all of it must be drawn.
    pub(crate) is_required: Vec<bool>,
    /// If even fractions of things would not do: how often each of `bounds` is taken in a sum that
    /// shows it.
    pub(crate) factors: Option<Vec<u64>>,
}

pub(crate) enum Answer {
    /// No more things count towards a lower bound than it asks for.
    Shares(Vec<Share>),
    Impossible(Core),
}

/// Why there is no answer.
pub(crate) enum Unsolved {
    /// The budget is spent, or a number has outgrown 64 bits.
    TooHard,
    Stopped(Stop),
}

/// The work that may still be done, in steps of a few nanoseconds.
pub(crate) struct Budget<'a, 'b> {
    pub(crate) steps: &'a mut usize,
    pub(crate) ticker: &'a mut Ticker<'b>,
}

impl Budget<'_, '_> {
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Unsolved> {
        *self.steps = self.steps.checked_sub(steps).ok_or(Unsolved::TooHard)?;
        self.ticker.tick(steps / 64).map_err(Unsolved::Stopped)
    }
}

impl Problem {
    pub(crate) fn solve(&self, budget: &mut Budget) -> Result<Answer, Unsolved> {
        let groups = self.groups();
        let pools = groups.iter().map(|(&(size, conflicts), members)| {
            let total = members.iter().filter_map(|&it| self.pools[it].size);
            let total = total.map(Bound::count).fold(0, u64::saturating_add);
            let size = size.map(|it| match it {
                Bound::AtLeast(_) => Bound::AtLeast(total),
                Bound::Exactly(_) => Bound::Exactly(total),
                Bound::AtMost(_) => Bound::AtMost(total),
            });
            let conflicts = kinds::simplified(self.conflicts.iter().chain(conflicts));
            budget.spend(self.conflicts.len())?;
            Ok(Pool { size, conflicts })
        });
        let pools = pools.collect::<Result<_, _>>()?;
        Ok(
            match IntegerProgram::new(&self.bounds, pools).solve(budget)? {
                Answer::Shares(shares) => {
                    let members: Vec<_> = groups.into_values().collect();
                    Answer::Shares(self.trim(self.deal_out(shares, &members)))
                }
                Answer::Impossible(mut core) => {
                    let of_groups =
                        std::mem::replace(&mut core.is_required, vec![false; self.pools.len()]);
                    for (members, is_required) in groups.values().zip(of_groups) {
                        members
                            .iter()
                            .for_each(|&it| core.is_required[it] = is_required);
                    }
                    Answer::Impossible(core)
                }
            },
        )
    }

    /// Pools that differ in nothing but their number are solved as one, or else a branch would go
    /// through every order of them.
    fn groups(&self) -> IndexMap<(Option<Bound>, &[Traits]), Vec<usize>, FxBuildHasher> {
        let mut groups = IndexMap::<_, Vec<_>, _>::default();
        for (place, pool) in self.pools.iter().enumerate() {
            let key = (pool.size, &pool.conflicts[..]);
            groups.entry(key).or_default().push(place);
        }
        groups
    }

    /// Turns shares of groups into shares of their members.
    fn deal_out(&self, shares: Vec<Share>, members: &[Vec<usize>]) -> Vec<Share> {
        let room = |pool: &Pool| pool.size.map_or(u64::MAX, Bound::count);
        let mut room: Vec<_> = self.pools.iter().map(room).collect();
        let mut dealt = Vec::new();
        for mut share in shares {
            for &pool in &members[share.pool] {
                let count = share.count.min(room[pool]);
                if count > 0 {
                    let traits = share.traits.clone();
                    dealt.push(Share {
                        pool,
                        traits,
                        count,
                    });
                    room[pool] -= count;
                    share.count -= count;
                }
            }
        }
        dealt
    }

    /// Takes the trait of each lower bound from the things that it does not need, and drops those
    /// that are then needed for nothing.
    fn trim(&self, mut shares: Vec<Share>) -> Vec<Share> {
        let is_required = |it: &Share| matches!(self.pools[it.pool].size, Some(Bound::Exactly(_)));
        shares.sort_by_key(|it| !is_required(it));
        for (own, &bound) in (0..).zip(&self.bounds) {
            let Bound::AtLeast(mut wanted) = bound else {
                continue;
            };
            for place in 0..shares.len() {
                let share = &mut shares[place];
                if !share.traits.contains(&own) {
                    continue;
                }
                let kept = wanted.min(share.count);
                wanted -= kept;
                if kept < share.count {
                    let mut rest = share.clone();
                    rest.traits.retain(|it| *it != own);
                    rest.count -= kept;
                    share.count = kept;
                    shares.push(rest);
                }
            }
            shares.retain(|it| it.count > 0);
        }
        let is_lower = |&own: &u16| matches!(self.bounds[usize::from(own)], Bound::AtLeast(_));
        shares.retain(|it| is_required(it) || it.traits.iter().any(is_lower));
        shares
    }
}

#[cfg(test)]
mod tests;
