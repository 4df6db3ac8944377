//! The families of values that facets tell apart by one number: a magnitude, an instant, a length.
//!
//! The families are disjoint, and each can count and list its values in an interval. A count of
//! `u64::MAX` means that many or more.

use std::iter::{empty, once, successors};

use super::{Border, Interval, Values, total};
use crate::datatypes::{Calendar, Moment, Number, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::datatypes) enum Scale {
    Integer,
    /// Decimals that are not integers.
    Decimal,
    /// Rationals that are not decimals.
    Fraction,
    Irrational,
    /// Floats and doubles are placed on the line by their rank, as [`float_rank`] gives it.
    Float,
    Double,
    Boolean,
    /// Both kinds of binary value are placed on the line by their length.
    Hex,
    Base64,
    /// Moments without a time zone, by their clock.
    Local(Calendar),
    /// Moments with a time zone, by their instant.
    Zoned(Calendar),
}

impl Scale {
    pub(crate) const REALS: [Scale; 4] = [
        Scale::Integer,
        Scale::Decimal,
        Scale::Fraction,
        Scale::Irrational,
    ];

    pub(crate) const ALL: [Scale; 19] = [
        Scale::Integer,
        Scale::Decimal,
        Scale::Fraction,
        Scale::Irrational,
        Scale::Float,
        Scale::Double,
        Scale::Boolean,
        Scale::Hex,
        Scale::Base64,
        Scale::Local(Calendar::DateTime),
        Scale::Local(Calendar::Time),
        Scale::Local(Calendar::Date),
        Scale::Local(Calendar::YearMonth),
        Scale::Local(Calendar::Year),
        Scale::Zoned(Calendar::DateTime),
        Scale::Zoned(Calendar::Time),
        Scale::Zoned(Calendar::Date),
        Scale::Zoned(Calendar::YearMonth),
        Scale::Zoned(Calendar::Year),
    ];

    pub(crate) fn of_number(number: &Number) -> Scale {
        match number.decimal_places() {
            Some(0) => Scale::Integer,
            Some(_) => Scale::Decimal,
            None => Scale::Fraction,
        }
    }

    pub(crate) fn count(self, interval: &Interval) -> u64 {
        let interval = &interval.meet(&self.extent());
        match self {
            _ if interval.is_empty() => 0,
            Scale::Integer | Scale::Float | Scale::Double | Scale::Boolean => {
                interval.count_integers()
            }
            Scale::Decimal | Scale::Fraction | Scale::Irrational => {
                count_dense(interval, |point| Scale::of_number(point) == self)
            }
            Scale::Hex | Scale::Base64 => {
                let count = |length: Number| 256u64.saturating_pow(length.to_count().min(8) as u32);
                total(u64::MAX, interval.integers().map(count))
            }
            Scale::Local(calendar) if calendar.has_clock() => count_decimals(interval),
            Scale::Local(calendar) => periods(calendar, interval).count_integers(),
            Scale::Zoned(calendar) => {
                let count = |offset| Scale::Local(calendar).count(&on_the_clock(interval, offset));
                total(u64::MAX, Moment::OFFSETS.map(count))
            }
        }
    }

    pub(crate) fn values(self, interval: &Interval) -> Values<'static> {
        let interval = interval.meet(&self.extent());
        let ranks = interval.integers().map_while(|rank| rank.to_i64());
        match self {
            Scale::Irrational => Box::new(empty()),
            Scale::Integer => Box::new(interval.integers().map(Value::from)),
            Scale::Decimal | Scale::Fraction => {
                let base = if self == Scale::Decimal { 10 } else { 3 };
                let numbers = dense(interval, base, 1).filter(move |n| Scale::of_number(n) == self);
                Box::new(numbers.map(Value::from))
            }
            Scale::Float => Box::new(
                ranks
                    .map(|rank| Value::float(f32::from_bits(bits_of_rank(rank, u32::BITS) as u32))),
            ),
            Scale::Double => Box::new(
                ranks.map(|rank| Value::double(f64::from_bits(bits_of_rank(rank, u64::BITS)))),
            ),
            Scale::Boolean => Box::new(ranks.map(|rank| Value::Boolean(rank == 1))),
            Scale::Hex => Box::new(
                ranks
                    .take_while(|&length| length <= LONGEST_LISTED_BINARY)
                    .flat_map(byte_strings)
                    .map(|bytes| Value::Hex(bytes.into())),
            ),
            Scale::Base64 => Box::new(
                ranks
                    .take_while(|&length| length <= LONGEST_LISTED_BINARY)
                    .flat_map(byte_strings)
                    .map(|bytes| Value::Base64(bytes.into())),
            ),
            Scale::Local(calendar) => moments(calendar, interval, None),
            Scale::Zoned(calendar) => Box::new(Moment::OFFSETS.flat_map(move |offset| {
                let clock = on_the_clock(&interval, offset).meet(&Scale::Local(calendar).extent());
                moments(calendar, clock, Some(offset))
            })),
        }
    }

    /// Where on the line the family has values.
    fn extent(self) -> Interval {
        let between =
            |least: i64, most: i64| Interval::closed(Some(least.into()), Some(most.into()));
        match self {
            Scale::Float => between(float_rank(f32::NEG_INFINITY), float_rank(f32::NAN)),
            Scale::Double => between(double_rank(f64::NEG_INFINITY), double_rank(f64::NAN)),
            Scale::Boolean => between(0, 1),
            Scale::Hex | Scale::Base64 => Interval::not_negative(),
            Scale::Local(Calendar::Time) => Interval {
                high: Some(Border::before(Moment::DAY.into())),
                ..Interval::not_negative()
            },
            _ => Interval::closed(None, None),
        }
    }
}

/// Numbers the floats in order and without gaps: -0 is -1, +0 is 0, and NaN follows infinity.
pub(in crate::datatypes) fn float_rank(number: f32) -> i64 {
    let magnitude = number.abs().to_bits().min(f32::INFINITY.to_bits() + 1);
    signed_rank(
        magnitude.into(),
        number.is_sign_negative() && !number.is_nan(),
    )
}

/// As [`float_rank`].
pub(in crate::datatypes) fn double_rank(number: f64) -> i64 {
    let magnitude = number.abs().to_bits().min(f64::INFINITY.to_bits() + 1);
    signed_rank(
        magnitude as i64,
        number.is_sign_negative() && !number.is_nan(),
    )
}

fn signed_rank(magnitude: i64, is_negative: bool) -> i64 {
    if is_negative { !magnitude } else { magnitude }
}

fn bits_of_rank(rank: i64, width: u32) -> u64 {
    if rank < 0 {
        !rank as u64 | 1 << (width - 1)
    } else {
        rank as u64
    }
}

/// Counts the values in an interval, for a family that has some between any two numbers.
fn count_dense(interval: &Interval, has: impl Fn(&Number) -> bool) -> u64 {
    match interval.as_point() {
        Some(point) => has(point).into(),
        None if interval.is_empty() => 0,
        None => u64::MAX,
    }
}

pub(super) fn count_decimals(interval: &Interval) -> u64 {
    count_dense(interval, |point| point.decimal_places().is_some())
}

/// Lists numbers in an interval: its only one, or else ones with more and more fractional digits.
fn dense(interval: Interval, base: i64, first_digits: i32) -> Box<dyn Iterator<Item = Number>> {
    match interval.as_point() {
        Some(point) => Box::new(once(point.clone())),
        None if interval.is_empty() => Box::new(empty()),
        None => Box::new((first_digits..).flat_map(move |digits| {
            let unit = Number::from(base).pow(digits);
            let scaled = interval.map(|cut| Border {
                at: &cut.at * &unit,
                ..*cut
            });
            let is_new = move |number: &Number| digits == 0 || number.split(base).1 != Number::ZERO;
            scaled
                .integers()
                .filter(is_new)
                .map(move |number| &number / &unit)
        })),
    }
}

/// Decimals in an interval whose ends are decimals.
pub(super) fn decimals(interval: Interval) -> impl Iterator<Item = Number> {
    dense(interval, 10, 0)
}

/// Binary values of more bytes than this are not listed, since a facet can ask for any length.
const LONGEST_LISTED_BINARY: i64 = 1 << 20;

fn byte_strings(length: i64) -> impl Iterator<Item = Vec<u8>> {
    successors(Some(vec![0; length as usize]), |bytes| {
        let place = bytes.iter().rposition(|&byte| byte < u8::MAX)?;
        let mut next = bytes.clone();
        next[place] += 1;
        next[place + 1..].fill(0);
        Some(next)
    })
}

fn on_the_clock(instants: &Interval, offset: i32) -> Interval {
    instants.map(|cut| Border {
        at: &cut.at + &Number::from(offset * 60),
        ..*cut
    })
}

/// The numbers of the days, months or years that start in an interval of seconds.
fn periods(calendar: Calendar, seconds: &Interval) -> Interval {
    seconds.map(|cut| {
        let period = calendar.period_at(&cut.at);
        Border {
            at: period.into(),
            after: cut.after || calendar.start_of(period) < cut.at,
        }
    })
}

fn moments(calendar: Calendar, clock: Interval, offset: Option<i32>) -> Values<'static> {
    let moment = move |local| {
        Value::from(Moment {
            calendar,
            local,
            offset,
        })
    };
    if calendar.has_clock() {
        return Box::new(decimals(clock).map(moment));
    }
    let periods = periods(calendar, &clock)
        .integers()
        .map_while(|period| period.to_i64());
    Box::new(periods.map(move |period| moment(calendar.start_of(period))))
}
