//! Step functions over the number line. With truth values as steps, these are unions of intervals.

use std::iter::{once, successors};

use super::Algebra;
use crate::datatypes::Number;
use crate::guard::spend;

/// The place on the number line just before or just after a number.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::datatypes) struct Border {
    pub at: Number,
    pub after: bool,
}

impl Border {
    pub(crate) fn before(at: Number) -> Border {
        Border { at, after: false }
    }

    pub(crate) fn after(at: Number) -> Border {
        Border { at, after: true }
    }

    fn is_below(&self, number: &Number) -> bool {
        if self.after {
            self.at < *number
        } else {
            self.at <= *number
        }
    }

    fn next_integer(&self) -> Number {
        if self.after {
            &self.at.floor() + &Number::ONE
        } else {
            self.at.ceiling()
        }
    }
}

/// The numbers between two borders. A missing border is infinitely far away.
#[derive(Clone, Debug)]
pub(in crate::datatypes) struct Interval {
    pub low: Option<Border>,
    pub high: Option<Border>,
}

impl Interval {
    pub(crate) fn closed(least: Option<Number>, most: Option<Number>) -> Interval {
        Interval {
            low: least.map(Border::before),
            high: most.map(Border::after),
        }
    }

    pub(crate) fn point(at: Number) -> Interval {
        Interval::closed(Some(at.clone()), Some(at))
    }

    pub(crate) fn not_negative() -> Interval {
        Interval::closed(Some(Number::ZERO), None)
    }

    pub(crate) fn is_empty(&self) -> bool {
        matches!((&self.low, &self.high), (Some(low), Some(high)) if low >= high)
    }

    pub(crate) fn as_point(&self) -> Option<&Number> {
        let (low, high) = self.low.as_ref().zip(self.high.as_ref())?;
        (low.at == high.at && low < high).then_some(&low.at)
    }

    pub(crate) fn meet(&self, other: &Interval) -> Interval {
        Interval {
            low: self.low.clone().max(other.low.clone()),
            high: self.high.iter().chain(&other.high).min().cloned(),
        }
    }

    /// Maps both borders by `function`, which must be increasing.
    pub(crate) fn map(&self, function: impl Fn(&Border) -> Border) -> Interval {
        Interval {
            low: self.low.as_ref().map(&function),
            high: self.high.as_ref().map(&function),
        }
    }

    /// The least integer inside the interval, and the least integer above it.
    pub(crate) fn integer_ends(&self) -> (Option<Number>, Option<Number>) {
        (
            self.low.as_ref().map(Border::next_integer),
            self.high.as_ref().map(Border::next_integer),
        )
    }

    pub(crate) fn count_integers(&self) -> u64 {
        match self.integer_ends() {
            (Some(first), Some(end)) => (&end - &first).to_count(),
            _ => u64::MAX,
        }
    }

    /// Lists the integers inside the interval, starting from a finite end if it has one.
    pub(crate) fn integers(&self) -> impl Iterator<Item = Number> + use<> {
        let (first, step, end) = match self.integer_ends() {
            (None, Some(end)) => (&end - &Number::ONE, Number::from(-1), None),
            (first, end) => (first.unwrap_or(Number::ZERO), Number::ONE, end),
        };
        successors(Some(first), move |number| Some(number + &step))
            .take_while(move |number| end.as_ref().is_none_or(|end| number < end))
    }
}

/// A function of the number line that changes its value at finitely many borders.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::datatypes) struct Steps<V> {
    first: V,
    /// Sorted by border, and each value differs from the one before.
    changes: Vec<(Border, V)>,
}

impl<V: Algebra> Steps<V> {
    /// The changes must be in increasing order.
    pub(crate) fn new(first: V, changes: impl IntoIterator<Item = (Border, V)>) -> Self {
        let mut steps = Steps::everywhere(first);
        for (cut, value) in changes {
            if value != *steps.after_changes(steps.changes.len()) {
                steps.changes.push((cut, value));
            }
        }
        steps
    }

    pub(crate) fn everywhere(first: V) -> Self {
        Steps {
            first,
            changes: Vec::new(),
        }
    }

    /// `value` inside an interval that is not empty, and nothing outside it.
    pub(crate) fn within(interval: Interval, value: V) -> Self {
        let end = interval.high.map(|cut| (cut, V::constant(false)));
        match interval.low {
            Some(cut) => Steps::new(V::constant(false), once((cut, value)).chain(end)),
            None => Steps::new(value, end),
        }
    }

    fn after_changes(&self, count: usize) -> &V {
        count
            .checked_sub(1)
            .map_or(&self.first, |last| &self.changes[last].1)
    }

    pub(crate) fn at(&self, number: &Number) -> &V {
        self.after_changes(
            self.changes
                .partition_point(|(cut, _)| cut.is_below(number)),
        )
    }

    /// Each interval with its value, leaving out those whose value is known to be empty.
    pub(crate) fn pieces(&self) -> impl Iterator<Item = (Interval, &V)> {
        let cut = |index: usize| self.changes.get(index).map(|(cut, _)| cut.clone());
        (0..=self.changes.len())
            .filter(|&count| *self.after_changes(count) != V::constant(false))
            .map(move |count| {
                let interval = Interval {
                    low: count.checked_sub(1).and_then(cut),
                    high: cut(count),
                };
                (interval, self.after_changes(count))
            })
    }
}

impl<V: Algebra> Algebra for Steps<V> {
    fn constant(inside: bool) -> Self {
        Steps::everywhere(V::constant(inside))
    }

    fn complement(&self) -> Self {
        spend(4 + 8 * self.changes.len());
        let changes = self
            .changes
            .iter()
            .map(|(cut, value)| (cut.clone(), value.complement()));
        Steps {
            first: self.first.complement(),
            changes: changes.collect(),
        }
    }

    fn intersection(&self, other: &Self) -> Self {
        spend(4 + 8 * (self.changes.len() + other.changes.len()));
        let (mut mine, mut theirs) = (0, 0);
        let changes = std::iter::from_fn(|| {
            let next = [self.changes.get(mine), other.changes.get(theirs)];
            let next = next.map(|change| change.map(|(cut, _)| cut));
            let cut = next.into_iter().flatten().min()?;
            mine += usize::from(next[0] == Some(cut));
            theirs += usize::from(next[1] == Some(cut));
            Some((
                cut.clone(),
                self.after_changes(mine)
                    .intersection(other.after_changes(theirs)),
            ))
        });
        Steps::new(self.first.intersection(&other.first), changes)
    }
}
