//! The built-ins on dates, times and durations. A missing time zone is the empty string as an
//! argument.

use super::Behaviour::{Composition, Function};
use super::arithmetic::{exact, quotient, rounded};
use super::comparisons::missing_zone;
use super::strings::{string, text};
use super::{Found, Listing, MANY, Miss, defined, overflow};
use crate::datatypes::Calendar::{self, Date, DateTime, Time};
use crate::datatypes::{Duration, Fields, Moment, Number, Value};
use Unit::{Months, Seconds};

#[rustfmt::skip]
pub(super) static BUILTINS: &[Listing] = &[
    ("yearMonthDuration", 3..=3, Composition(|a| Months.join(a), |a| Months.split(a))),
    ("dayTimeDuration", 5..=5, Composition(|a| Seconds.join(a), |a| Seconds.split(a))),
    ("dateTime", 7..=8, Composition(|a| join(DateTime, a), |a| split(DateTime, a))),
    ("date", 4..=5, Composition(|a| join(Date, a), |a| split(Date, a))),
    ("time", 4..=5, Composition(|a| join(Time, a), |a| split(Time, a))),
    ("addYearMonthDurations", 2..=MANY, Function(|a| Months.add(a, 1))),
    ("subtractYearMonthDurations", 3..=3, Function(|a| Months.add(a, -1))),
    ("multiplyYearMonthDuration", 3..=3, Function(|a| Months.multiply(a))),
    ("divideYearMonthDuration", 3..=3, Function(|a| Months.divide(a))),
    ("divideYearMonthDurations", 3..=3, Function(|a| Months.divide(a))),
    ("addDayTimeDurations", 2..=MANY, Function(|a| Seconds.add(a, 1))),
    ("subtractDayTimeDurations", 3..=3, Function(|a| Seconds.add(a, -1))),
    ("multiplyDayTimeDuration", 3..=3, Function(|a| Seconds.multiply(a))),
    ("multiplyDayTimeDurations", 3..=3, Function(|a| Seconds.multiply(a))),
    ("divideDayTimeDuration", 3..=3, Function(|a| Seconds.divide(a))),
    ("subtractDates", 3..=3, Function(|a| seconds_between(Date, a))),
    ("subtractTimes", 3..=3, Function(|a| seconds_between(Time, a))),
    ("subtractDateTimesYieldingDayTimeDuration", 3..=3, Function(|a| seconds_between(DateTime, a))),
    ("subtractDateTimesYieldingYearMonthDuration", 3..=3, Function(months_between)),
    ("addYearMonthDurationToDateTime", 3..=3, Function(|a| Months.shift(DateTime, a, 1))),
    ("addYearMonthDurationToDate", 3..=3, Function(|a| Months.shift(Date, a, 1))),
    ("addDayTimeDurationToDateTime", 3..=3, Function(|a| Seconds.shift(DateTime, a, 1))),
    ("addDayTimeDurationToDate", 3..=3, Function(|a| Seconds.shift(Date, a, 1))),
    ("addDayTimeDurationToTime", 3..=3, Function(|a| Seconds.shift(Time, a, 1))),
    ("subtractYearMonthDurationFromDateTime", 3..=3, Function(|a| Months.shift(DateTime, a, -1))),
    ("subtractYearMonthDurationFromDate", 3..=3, Function(|a| Months.shift(Date, a, -1))),
    ("subtractDayTimeDurationFromDateTime", 3..=3, Function(|a| Seconds.shift(DateTime, a, -1))),
    ("subtractDayTimeDurationFromDate", 3..=3, Function(|a| Seconds.shift(Date, a, -1))),
    ("subtractDayTimeDurationFromTime", 3..=3, Function(|a| Seconds.shift(Time, a, -1))),
];

/// What a year-month duration, or a day-time duration, is an amount of.
#[derive(Clone, Copy, PartialEq)]
enum Unit {
    Months,
    Seconds,
}

impl Unit {
    fn amount(self, value: &Value) -> Found<Number> {
        let Value::Duration(duration) = value else {
            return Err(Miss::Undefined);
        };
        defined(match self {
            Months => (duration.seconds == Number::ZERO).then(|| duration.months.into()),
            Seconds => (duration.months == 0).then(|| duration.seconds.clone()),
        })
    }

    fn duration(self, amount: Number) -> Found<Value> {
        let duration = match self {
            Months => Duration::new(&amount.round(), Number::ZERO),
            Seconds if amount.decimal_places().is_some() => Duration::new(&Number::ZERO, amount),
            Seconds => Duration::new(&Number::ZERO, rounded(&amount)),
        };
        duration.map(Value::from).ok_or_else(overflow)
    }

    /// The sizes of all parts of a duration but the last, which is the unit itself.
    fn larger_parts(self) -> &'static [i64] {
        match self {
            Months => &[12],
            Seconds => &[Moment::DAY, 3600, 60],
        }
    }

    fn join(self, parts: &[Value]) -> Found<Value> {
        let mut sum = Number::ZERO;
        for (part, &size) in parts.iter().zip(self.larger_parts().iter().chain(&[1])) {
            sum = &sum + &(&defined(exact(part))? * &size.into());
        }
        self.duration(defined(
            (self == Seconds || sum.is_integer()).then_some(sum),
        )?)
    }

    fn split(self, duration: &Value) -> Found<Vec<Value>> {
        let mut rest = self.amount(duration)?;
        let mut parts = Vec::new();
        for size in self.larger_parts().iter().map(|&size| Number::from(size)) {
            let part = (&rest / &size).truncate();
            rest = &rest - &(&part * &size);
            parts.push(part.into());
        }
        parts.push(rest.into());
        Ok(parts)
    }

    fn add(self, durations: &[Value], sign: i32) -> Found<Value> {
        let mut sum = self.amount(&durations[0])?;
        for duration in &durations[1..] {
            sum = &sum + &(&self.amount(duration)? * &sign.into());
        }
        self.duration(sum)
    }

    fn multiply(self, arguments: &[Value]) -> Found<Value> {
        let amount = self.amount(&arguments[0])?;
        match exact(&arguments[1]) {
            None if is_infinite(&arguments[1]) => Err(overflow()),
            factor => self.duration(&amount * &defined(factor)?),
        }
    }

    /// By a number, giving a duration, or by a duration, giving a number.
    fn divide(self, arguments: &[Value]) -> Found<Value> {
        let dividend = self.amount(&arguments[0])?;
        match (self.amount(&arguments[1]), exact(&arguments[1])) {
            (Ok(divisor), _) => defined(quotient(&dividend, &divisor).map(Value::from)),
            (_, None) if is_infinite(&arguments[1]) => self.duration(Number::ZERO),
            (_, divisor) => self.duration(defined(quotient(&dividend, &defined(divisor)?))?),
        }
    }

    fn shift(self, calendar: Calendar, arguments: &[Value], sign: i32) -> Found<Value> {
        let start = moment(calendar, &arguments[0])?;
        let amount = &self.amount(&arguments[1])? * &sign.into();
        let end = match self {
            Months => amount.to_i64().and_then(|it| start.later_by_months(it)),
            Seconds => start.later_by(&amount),
        };
        end.map(Value::from).ok_or_else(overflow)
    }
}

fn is_infinite(value: &Value) -> bool {
    value.to_f64().is_some_and(f64::is_infinite)
}

fn moment(calendar: Calendar, value: &Value) -> Found<&Moment> {
    match value {
        Value::Moment(moment) if moment.calendar == calendar => Ok(moment),
        _ => Err(Miss::Undefined),
    }
}

fn join(calendar: Calendar, parts: &[Value]) -> Found<Value> {
    let mut parts = parts.iter();
    let mut whole = || {
        let number = defined(parts.next().and_then(exact).filter(Number::is_integer))?;
        Ok(number.to_i64().unwrap_or(i64::MAX))
    };
    let mut fields = Fields::ORIGIN;
    if calendar != Time {
        (fields.year, fields.month, fields.day) = (whole()?, whole()?, whole()?);
    }
    if calendar != Date {
        (fields.hour, fields.minute) = (whole()?, whole()?);
        fields.second = defined(parts.next().and_then(exact))?;
    }
    let offset = parts.next().map_or(Ok(None), offset)?;
    if !Fields::YEARS.contains(&fields.year) {
        return Err(overflow());
    }
    defined(Moment::new(calendar, &fields, offset).map(Value::from))
}

/// A time zone is a string such as `+01:00`, or a duration as in XPath.
fn offset(zone: &Value) -> Found<Option<i32>> {
    let Ok(seconds) = Seconds.amount(zone) else {
        let zone = text(zone)?;
        let unknown = || Miss::Doubt(format!("\"{zone}\" is not a time zone such as Z or +01:00"));
        return Moment::parse_zone(zone).ok_or_else(unknown);
    };
    let minutes = (&seconds / &Number::from(60)).to_i64();
    let minutes = minutes.and_then(|it| i32::try_from(it).ok());
    defined(minutes.filter(|it| Moment::OFFSETS.contains(it))).map(Some)
}

fn split(calendar: Calendar, value: &Value) -> Found<Vec<Value>> {
    let moment = moment(calendar, value)?;
    let Fields {
        year,
        month,
        day,
        hour,
        minute,
        second,
    } = moment.fields();
    let date = (calendar != Time).then(|| [year, month, day].map(Number::from));
    let clock = (calendar != Date).then(|| [hour.into(), minute.into(), second]);
    let numbers = date.into_iter().chain(clock).flatten().map(Value::from);
    Ok(numbers.chain([string(moment.zone())?]).collect())
}

/// The end and the start of a span, if their distance is known.
fn span(calendar: Calendar, arguments: &[Value]) -> Found<(&Moment, &Moment)> {
    let (end, start) = (
        moment(calendar, &arguments[0])?,
        moment(calendar, &arguments[1])?,
    );
    match end.offset.is_some() == start.offset.is_some() {
        true => Ok((end, start)),
        false => Err(missing_zone(end, start)),
    }
}

fn seconds_between(calendar: Calendar, arguments: &[Value]) -> Found<Value> {
    let (end, start) = span(calendar, arguments)?;
    Seconds.duration(&end.instant() - &start.instant())
}

/// The number of whole months, as for an age.
fn months_between(arguments: &[Value]) -> Found<Value> {
    let (end, start) = span(DateTime, arguments)?;
    let (sign, start, end) = if end.instant() < start.instant() {
        (-1, end, start)
    } else {
        (1, start, end)
    };
    let month_of = |moment: &Moment| Calendar::YearMonth.period_at(&moment.local);
    let mut months = month_of(end) - month_of(start) + 1;
    while start
        .later_by_months(months)
        .ok_or_else(overflow)?
        .instant()
        > end.instant()
    {
        months -= 1;
    }
    Months.duration((sign * months).into())
}
