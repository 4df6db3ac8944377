//! The first phase of the revised simplex method, in whole numbers.
//!
//! It looks for amounts of columns whose sums meet a bound in each row. A column is a list of the
//! rows in which it has a one. All entries are kept multiplied by the determinant of the basis,
//! which makes every division exact.

use super::{Bound, Budget, Unsolved};

#[derive(Clone, Copy, PartialEq)]
enum Basic {
    /// What a row still lacks. The sum of these is to become zero.
    Shortfall,
    Slack,
    Column(usize),
}

pub(super) struct Simplex {
    bounds: Vec<Bound>,
    basis: Vec<Basic>,
    /// For each basic variable, its value and then its row of the inverse of the basis. Last comes
    /// the sum of the shortfalls, with the prices of the rows.
    lines: Vec<Vec<i64>>,
    determinant: i64,
}

impl Simplex {
    pub(super) fn new(bounds: Vec<Bound>, budget: &mut Budget) -> Result<Self, Unsolved> {
        let size = bounds.len();
        budget.spend(size * size)?;
        let (mut lines, mut basis) = (vec![vec![0; size + 1]; size + 1], Vec::new());
        for (row, &bound) in bounds.iter().enumerate() {
            let count = i64::try_from(bound.count()).map_err(|_| Unsolved::TooHard)?;
            (lines[row][0], lines[row][row + 1]) = (count, 1);
            basis.push(match bound {
                Bound::AtMost(_) => Basic::Slack,
                _ => {
                    let total = count.checked_add(lines[size][0]).ok_or(Unsolved::TooHard)?;
                    (lines[size][0], lines[size][row + 1]) = (total, 1);
                    Basic::Shortfall
                }
            });
        }
        Ok(Self {
            bounds,
            basis,
            lines,
            determinant: 1,
        })
    }

    pub(super) fn is_met(&self) -> bool {
        self.lines[self.basis.len()][0] == 0
    }

    /// A column helps if the prices of its rows add up to more than zero. If none does while the
    /// bounds are not met, they cannot be: the prices are the factors of a sum of rows that shows it.
    pub(super) fn prices(&self) -> &[i64] {
        &self.lines[self.basis.len()][1..]
    }

    /// The columns that are in use, each with its amount rounded down and whether that is all.
    pub(super) fn amounts(&self) -> impl Iterator<Item = (usize, u64, bool)> {
        let in_use = self.basis.iter().zip(&self.lines).filter(|it| it.1[0] > 0);
        in_use.filter_map(|(&basic, line)| match basic {
            Basic::Column(column) => {
                let (whole, rest) = (line[0] / self.determinant, line[0] % self.determinant);
                Some((column, whole.unsigned_abs(), rest == 0))
            }
            _ => None,
        })
    }

    /// Lets a row stand off its bound, if that helps.
    pub(super) fn loosen(&mut self, budget: &mut Budget) -> Result<bool, Unsolved> {
        let helps = |(bound, &price): (&Bound, &i64)| match bound {
            Bound::AtLeast(_) => price < 0,
            Bound::Exactly(_) => false,
            Bound::AtMost(_) => price > 0,
        };
        let Some(row) = self.bounds.iter().zip(self.prices()).position(helps) else {
            return Ok(false);
        };
        let sign = self.prices()[row].signum();
        let effects = self.lines.iter().map(|it| sign * it[row + 1]).collect();
        self.pivot(Basic::Slack, effects, budget).map(|()| true)
    }

    /// Brings in a column that helps.
    pub(super) fn enter(
        &mut self,
        column: usize,
        rows: &[usize],
        budget: &mut Budget,
    ) -> Result<(), Unsolved> {
        budget.spend(self.lines.len() * rows.len())?;
        let effect = |line: &Vec<i64>| rows.iter().map(|&it| line[it + 1]).sum();
        let effects = self.lines.iter().map(effect).collect();
        self.pivot(Basic::Column(column), effects, budget)
    }

    fn pivot(
        &mut self,
        entering: Basic,
        effects: Vec<i64>,
        budget: &mut Budget,
    ) -> Result<(), Unsolved> {
        // Comparing whole lines, not just their values, keeps the method from going in circles.
        let ratios = |one: usize, other: usize| {
            let factor = i128::from(effects[other]);
            self.lines[one]
                .iter()
                .map(move |&it| i128::from(it) * factor)
        };
        let leaving = (0..self.basis.len())
            .filter(|&it| effects[it] > 0)
            .min_by(|&one, &other| ratios(one, other).cmp(ratios(other, one)))
            .expect("a column that helps lessens a shortfall");
        let (pivot, old) = (effects[leaving], self.determinant);
        let pivot_line = std::mem::take(&mut self.lines[leaving]);
        for (line, effect) in self.lines.iter_mut().zip(effects) {
            if effect == 0 && pivot == old {
                continue;
            }
            budget.spend(line.len())?;
            for (place, (entry, &other)) in line.iter_mut().zip(&pivot_line).enumerate() {
                let products = entry.checked_mul(pivot).zip(other.checked_mul(effect));
                let scaled = products.and_then(|it| it.0.checked_sub(it.1));
                let scaled = scaled.ok_or(Unsolved::TooHard)?;
                *entry = if old == 1 { scaled } else { scaled / old };
                if place > 0 && entry.unsigned_abs() > LARGEST_ENTRY {
                    return Err(Unsolved::TooHard);
                }
            }
        }
        (self.lines[leaving], self.basis[leaving]) = (pivot_line, entering);
        self.determinant = pivot;
        Ok(())
    }
}

/// Entries of the inverse stay below this, so that no sum of them overflows.
const LARGEST_ENTRY: u64 = 1 << 40;
