//! Durations: months and seconds, which never differ in sign.

use std::cmp::Ordering;
use std::fmt;

use super::{Calendar, Moment, Number};

/// XML Schema adds two durations to each of these months, and orders them if all results agree.
const REFERENCE_MONTHS: [i64; 4] = [1696 * 12 + 8, 1697 * 12 + 1, 1903 * 12 + 2, 1903 * 12 + 6];
const MOST_MONTHS: i64 = 1_000_000_000_000;

/// A value of `xsd:duration`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Duration {
    pub months: i64,
    pub seconds: Number,
}

impl Duration {
    /// Gives `None` if the months are fractional or too many, or the seconds are not a decimal.
    pub(crate) fn new(months: &Number, seconds: Number) -> Option<Duration> {
        let months = months
            .to_i64()
            .filter(|months| (-MOST_MONTHS..MOST_MONTHS).contains(months))?;
        seconds
            .decimal_places()
            .map(|_| Duration { months, seconds })
    }

    pub(crate) fn parse(text: &str) -> Option<Duration> {
        let unsigned = text.strip_prefix('-');
        let parts = unsigned.unwrap_or(text).strip_prefix('P')?;
        (!parts.is_empty() && !parts.ends_with('T')).then_some(())?;
        let (mut date, mut time) = parts.split_once('T').unwrap_or((parts, ""));
        let months = sum_of(&mut date, &[('Y', 12), ('M', 1)])?;
        let days = sum_of(&mut date, &[('D', Moment::DAY)])?;
        let seconds = &days + &sum_of(&mut time, &[('H', 3600), ('M', 60), ('S', 1)])?;
        (date.is_empty() && time.is_empty()).then_some(())?;
        match unsigned {
            Some(_) => Duration::new(&-&months, -&seconds),
            None => Duration::new(&months, seconds),
        }
    }

    /// The least and the most seconds by which this is longer than `months`, over the reference months.
    pub(crate) fn seconds_beyond(&self, months: i64) -> (Number, Number) {
        let mut surplus = REFERENCE_MONTHS.map(|start| {
            let end_after = |months| Calendar::YearMonth.start_of(start + months);
            &(&end_after(self.months) - &end_after(months)) + &self.seconds
        });
        surplus.sort();
        let [least, .., most] = surplus;
        (least, most)
    }

    /// Gives `None` if the order depends on the starting month, as for one month against thirty days.
    pub(crate) fn compare(&self, other: &Duration) -> Option<Ordering> {
        let (least, most) = self.seconds_beyond(other.months);
        Some(least.cmp(&other.seconds)).filter(|order| *order == most.cmp(&other.seconds))
    }
}

/// Takes amounts such as `1Y2M` off the front of `text`, each unit at most once and in order.
fn sum_of(text: &mut &str, units: &[(char, i64)]) -> Option<Number> {
    let mut sum = Number::ZERO;
    for &(letter, unit) in units {
        let is_digit = |c: char| c.is_ascii_digit() || c == '.' && letter == 'S';
        let (digits, rest) = text.split_at(text.find(|c| !is_digit(c)).unwrap_or(text.len()));
        if let Some(rest) = rest.strip_prefix(letter) {
            sum = &sum + &(&Number::parse_decimal(digits)? * &unit.into());
            *text = rest;
        }
    }
    Some(sum)
}

impl fmt::Display for Duration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (years, months) = Number::from(self.months.abs()).split(12);
        let (days, rest) = self.seconds.abs().split(Moment::DAY);
        let (hours, rest) = rest.split(3600);
        let (minutes, seconds) = rest.split(60);
        let spell = |parts: [(Number, char); 3]| -> String {
            let present = parts.iter().filter(|(amount, _)| *amount != Number::ZERO);
            present
                .map(|(amount, letter)| format!("{amount}{letter}"))
                .collect()
        };
        let date = spell([(years, 'Y'), (months, 'M'), (days, 'D')]);
        let time = spell([(hours, 'H'), (minutes, 'M'), (seconds, 'S')]);
        let sign = if self.months < 0 || self.seconds < Number::ZERO {
            "-"
        } else {
            ""
        };
        match (date.is_empty(), time.is_empty()) {
            (true, true) => f.write_str("PT0S"),
            (false, true) => write!(f, "{sign}P{date}"),
            (_, false) => write!(f, "{sign}P{date}T{time}"),
        }
    }
}
