//! A set of values that datatypes and facets can describe: one subset of each family of values.

use std::array::from_fn;
use std::iter::once_with;
use std::sync::Arc;

use super::scale::{count_decimals, decimals};
use super::{Algebra, Interval, Scale, Steps, double_rank, float_rank, total};
use crate::datatypes::text::{Tagged, Words};
use crate::datatypes::{Duration, Number, Value};

#[derive(Clone, Debug, PartialEq)]
pub(in crate::datatypes) struct Region {
    /// The intervals that it has of each family, in the order of [`Scale::ALL`].
    pub lines: [Steps<bool>; Scale::ALL.len()],
    pub strings: Words,
    pub tagged: Tagged,
    pub uris: Words,
    /// For each number of months, the numbers of seconds that go with it.
    pub durations: Steps<Steps<bool>>,
    pub xml: bool,
    /// The values outside every known datatype.
    pub unknown: bool,
}

impl Region {
    pub(crate) fn on_scales(scales: &[Scale], line: &Steps<bool>) -> Region {
        let lines = Scale::ALL.map(|scale| match scales.contains(&scale) {
            true => line.clone(),
            false => Steps::constant(false),
        });
        Region {
            lines,
            ..Region::constant(false)
        }
    }

    pub(crate) fn contains(&self, value: &Value) -> bool {
        let (scale, place) = match value {
            Value::String(text) => return self.strings.contains(text),
            Value::Tagged(pair) => return self.tagged.contains(&pair.0, &pair.1),
            Value::Uri(text) => return self.uris.contains(text),
            Value::Xml(_) => return self.xml,
            Value::List(_) => return false,
            Value::Duration(span) => {
                return *self.durations.at(&span.months.into()).at(&span.seconds);
            }
            Value::Number(number) => (Scale::of_number(number), number.clone()),
            Value::Float(bits) => (Scale::Float, float_rank(f32::from_bits(*bits)).into()),
            Value::Double(bits) => (Scale::Double, double_rank(f64::from_bits(*bits)).into()),
            Value::Boolean(truth) => (Scale::Boolean, i64::from(*truth).into()),
            Value::Hex(bytes) => (Scale::Hex, bytes.len().into()),
            Value::Base64(bytes) => (Scale::Base64, bytes.len().into()),
            Value::Moment(moment) => match moment.offset {
                Some(_) => (Scale::Zoned(moment.calendar), moment.instant()),
                None => (Scale::Local(moment.calendar), moment.instant()),
            },
        };
        let index = Scale::ALL.iter().position(|other| *other == scale);
        index.is_some_and(|index| *self.lines[index].at(&place))
    }

    fn intervals(&self) -> impl Iterator<Item = (Scale, Interval)> {
        let lines = Scale::ALL.into_iter().zip(&self.lines);
        lines.flat_map(|(scale, line)| line.pieces().map(move |(interval, _)| (scale, interval)))
    }

    /// Its durations, as pairs of an interval of months and one of seconds with the same sign.
    fn duration_boxes(&self) -> impl Iterator<Item = (Interval, Interval)> {
        let boxes = self.durations.pieces().flat_map(|(months, row)| {
            row.pieces()
                .map(move |(seconds, _)| (months.clone(), seconds))
        });
        let signed = boxes.flat_map(|(months, seconds)| {
            let from = |least: i64| Interval::closed(Some(least.into()), None);
            let up_to = |most: i64| Interval::closed(None, Some(most.into()));
            [
                (months.meet(&Interval::point(Number::ZERO)), seconds.clone()),
                (months.meet(&from(1)), seconds.meet(&from(0))),
                (months.meet(&up_to(-1)), seconds.meet(&up_to(0))),
            ]
        });
        signed.filter(|(_, seconds)| !seconds.is_empty())
    }

    pub(crate) fn count_up_to(&self, limit: u64) -> u64 {
        if self.unknown || self.xml {
            return limit;
        }
        let on_lines = self
            .intervals()
            .map(|(scale, interval)| scale.count(&interval));
        let words = [&self.strings, &self.uris]
            .into_iter()
            .map(|words| words.count_up_to(limit));
        let tagged = once_with(|| self.tagged.count_up_to(limit));
        let durations = self.duration_boxes().map(|(months, seconds)| {
            months
                .count_integers()
                .saturating_mul(count_decimals(&seconds))
        });
        total(limit, on_lines.chain(words).chain(tagged).chain(durations))
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = Value> {
        let on_lines = self
            .intervals()
            .flat_map(|(scale, interval)| scale.values(&interval));
        let strings = self.strings.words().map(|text| Value::String(text.into()));
        let tagged = self
            .tagged
            .pairs()
            .map(|pair| Value::Tagged(Arc::new(pair)));
        let uris = self.uris.words().map(|text| Value::Uri(text.into()));
        let durations = self.duration_boxes().flat_map(|(months, seconds)| {
            months.integers().flat_map(move |months| {
                decimals(seconds.clone()).filter_map(move |seconds| Duration::new(&months, seconds))
            })
        });
        let xml = (0u64..)
            .take_while(|_| self.xml)
            .map(|text| Value::Xml(text.to_string().into()));
        on_lines
            .chain(strings)
            .chain(tagged)
            .chain(uris)
            .chain(durations.map(Value::from))
            .chain(xml)
    }
}

impl Algebra for Region {
    fn constant(inside: bool) -> Self {
        Region {
            lines: from_fn(|_| Steps::constant(inside)),
            strings: Words::constant(inside),
            tagged: Tagged::constant(inside),
            uris: Words::constant(inside),
            durations: Steps::constant(inside),
            xml: inside,
            unknown: inside,
        }
    }

    fn complement(&self) -> Self {
        Region {
            lines: self.lines.each_ref().map(Steps::complement),
            strings: self.strings.complement(),
            tagged: self.tagged.complement(),
            uris: self.uris.complement(),
            durations: self.durations.complement(),
            xml: !self.xml,
            unknown: !self.unknown,
        }
    }

    fn intersection(&self, other: &Self) -> Self {
        Region {
            lines: from_fn(|index| self.lines[index].intersection(&other.lines[index])),
            strings: self.strings.intersection(&other.strings),
            tagged: self.tagged.intersection(&other.tagged),
            uris: self.uris.intersection(&other.uris),
            durations: self.durations.intersection(&other.durations),
            xml: self.xml && other.xml,
            unknown: self.unknown && other.unknown,
        }
    }
}
