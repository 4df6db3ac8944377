//! Dates and times of the proleptic Gregorian calendar, as XML Schema 1.1 has them.
//!
//! One instant written in two time zones is two values, which compare as equal.

use std::cmp::Ordering;
use std::fmt;
use std::ops::RangeInclusive;

use super::Number;

/// Years have at most this many digits, so that their seconds fit in a word.
const YEAR_DIGITS: usize = 11;
const LAST_YEAR: i64 = 10i64.pow(YEAR_DIGITS as u32) - 1;

/// Which of the date and time datatypes a moment belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Calendar {
    DateTime,
    Time,
    Date,
    YearMonth,
    Year,
}

impl Calendar {
    pub(crate) fn datatype_name(self) -> &'static str {
        match self {
            Calendar::DateTime => "dateTime",
            Calendar::Time => "time",
            Calendar::Date => "date",
            Calendar::YearMonth => "gYearMonth",
            Calendar::Year => "gYear",
        }
    }

    pub(crate) fn example(self) -> &'static str {
        match self {
            Calendar::DateTime => "1999-12-31T23:59:00",
            Calendar::Time => "23:59:00",
            Calendar::Date => "1999-12-31",
            Calendar::YearMonth => "1999-12",
            Calendar::Year => "1999",
        }
    }

    pub(crate) fn has_clock(self) -> bool {
        matches!(self, Calendar::DateTime | Calendar::Time)
    }

    /// The number of the day, month or year in which `seconds` lies.
    pub(crate) fn period_at(self, seconds: &Number) -> i64 {
        let fields = Fields::at(seconds);
        match self {
            Calendar::Year => fields.year,
            Calendar::YearMonth => fields.year * 12 + fields.month - 1,
            _ => days_until(fields.year, fields.month, fields.day),
        }
    }

    /// The second at which a period begins.
    pub(crate) fn start_of(self, period: i64) -> Number {
        let days = match self {
            Calendar::Year => days_until(period, 1, 1),
            Calendar::YearMonth => days_until(period.div_euclid(12), period.rem_euclid(12) + 1, 1),
            _ => period,
        };
        &Number::from(days) * &Number::from(Moment::DAY)
    }
}

/// A moment as it is read off a calendar and a clock.
#[derive(Clone, Debug)]
pub(crate) struct Fields {
    pub year: i64,
    pub month: i64,
    pub day: i64,
    pub hour: i64,
    pub minute: i64,
    pub second: Number,
}

impl Fields {
    pub(crate) const YEARS: RangeInclusive<i64> = -LAST_YEAR..=LAST_YEAR;
    /// The moment from which seconds are counted. It supplies the fields that a datatype lacks.
    pub(crate) const ORIGIN: Fields = Fields {
        year: 0,
        month: 1,
        day: 1,
        hour: 0,
        minute: 0,
        second: Number::ZERO,
    };

    fn at(seconds: &Number) -> Fields {
        let (minutes, second) = seconds.split(60);
        let minutes = minutes.to_i64().unwrap_or_default();
        let days = minutes.div_euclid(24 * 60);
        // 400 years have 146,097 days, so this guess is late by less than three years.
        let mut year = (days * 400).div_euclid(146_097) + 1;
        while days_until(year, 1, 1) > days {
            year -= 1;
        }
        let month = (1..=12)
            .rfind(|&month| days_until(year, month, 1) <= days)
            .unwrap_or(1);
        let day = days - days_until(year, month, 1) + 1;
        let (hour, minute) = (minutes.rem_euclid(24 * 60) / 60, minutes.rem_euclid(60));
        Fields {
            year,
            month,
            day,
            hour,
            minute,
            second,
        }
    }

    fn seconds(&self) -> Option<Number> {
        let ends_the_day = (self.hour, self.minute) == (24, 0) && self.second == Number::ZERO;
        let exists = Fields::YEARS.contains(&self.year)
            && (1..=12).contains(&self.month)
            && (1..=days_in(self.year, self.month)).contains(&self.day)
            && ((0..24).contains(&self.hour) || ends_the_day)
            && (0..60).contains(&self.minute)
            && (Number::ZERO..Number::from(60)).contains(&self.second)
            && self.second.decimal_places().is_some();
        exists.then(|| {
            let days = days_until(self.year, self.month, self.day);
            &Number::from(((days * 24 + self.hour) * 60 + self.minute) * 60) + &self.second
        })
    }
}

fn days_in(year: i64, month: i64) -> i64 {
    match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// Days from the first of January of the year 0.
fn days_until(year: i64, month: i64, day: i64) -> i64 {
    let multiples_before = |period: i64| (year + period - 1).div_euclid(period);
    let leap_days = multiples_before(4) - multiples_before(100) + multiples_before(400);
    year * 365 + leap_days + (1..month).map(|month| days_in(year, month)).sum::<i64>() + day - 1
}

/// A value of one of the date and time datatypes.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Moment {
    pub calendar: Calendar,
    /// Seconds from [`Fields::ORIGIN`] on the local clock.
    pub local: Number,
    /// Minutes east of Greenwich.
    pub offset: Option<i32>,
}

impl Moment {
    pub(crate) const DAY: i64 = 24 * 60 * 60;
    pub(crate) const OFFSETS: RangeInclusive<i32> = -14 * 60..=14 * 60;
    pub(crate) const WIDEST_ZONE_SECONDS: i64 = 14 * 60 * 60;

    /// `None` where the calendar has no such day or the clock no such time.
    pub(crate) fn new(calendar: Calendar, fields: &Fields, offset: Option<i32>) -> Option<Moment> {
        Moment {
            calendar,
            local: fields.seconds()?,
            offset,
        }
        .later_by(&Number::ZERO)
    }

    pub(crate) fn parse(calendar: Calendar, text: &str) -> Option<Moment> {
        let mut fields = Fields::ORIGIN;
        let mut rest = text;
        if calendar != Calendar::Time {
            let sign = usize::from(rest.starts_with('-'));
            let digits = rest[sign..].bytes().take_while(u8::is_ascii_digit).count();
            (digits == 4 || digits > 4 && !rest[sign..].starts_with('0')).then_some(())?;
            fields.year = rest[..sign + digits].parse().ok()?;
            rest = &rest[sign + digits..];
        }
        if !matches!(calendar, Calendar::Time | Calendar::Year) {
            fields.month = two_digits("-", &mut rest)?;
        }
        if matches!(calendar, Calendar::DateTime | Calendar::Date) {
            fields.day = two_digits("-", &mut rest)?;
        }
        if calendar.has_clock() {
            fields.hour = two_digits(if calendar == Calendar::Time { "" } else { "T" }, &mut rest)?;
            fields.minute = two_digits(":", &mut rest)?;
            let (second, zone) = rest.split_at(rest.find(['Z', '+', '-']).unwrap_or(rest.len()));
            let mut fraction = second;
            two_digits(":", &mut fraction)?;
            (fraction.is_empty() || fraction.len() > 1 && fraction.starts_with('.'))
                .then_some(())?;
            fields.second = Number::parse_decimal(&second[1..])?;
            rest = zone;
        }
        Moment::new(calendar, &fields, Moment::parse_zone(rest)?)
    }

    /// Reads `Z`, `+01:00` or the empty text, which is no zone.
    pub(crate) fn parse_zone(mut text: &str) -> Option<Option<i32>> {
        let (sign, factor) = match text {
            "" => return Some(None),
            "Z" => return Some(Some(0)),
            _ if text.starts_with('-') => ("-", -1),
            _ => ("+", 1),
        };
        let (hours, minutes) = (two_digits(sign, &mut text)?, two_digits(":", &mut text)?);
        let offset = factor * (hours * 60 + minutes) as i32;
        (text.is_empty() && minutes < 60 && Moment::OFFSETS.contains(&offset))
            .then_some(Some(offset))
    }

    /// Writes the time zone in the form that [`Moment::parse_zone`] reads.
    pub(crate) fn zone(&self) -> String {
        match self.offset {
            None => String::new(),
            Some(0) => "Z".to_owned(),
            Some(offset) => {
                let sign = if offset < 0 { '-' } else { '+' };
                format!("{sign}{:02}:{:02}", offset.abs() / 60, offset.abs() % 60)
            }
        }
    }

    pub(crate) fn fields(&self) -> Fields {
        Fields::at(&self.local)
    }

    /// The place on the time line, reading a missing zone as Greenwich.
    pub(crate) fn instant(&self) -> Number {
        &self.local - &Number::from(self.offset.unwrap_or(0) * 60)
    }

    /// Gives `None` if the datatypes differ, or if a missing time zone leaves the order open.
    pub(crate) fn compare(&self, other: &Moment) -> Option<Ordering> {
        let difference = &self.instant() - &other.instant();
        let is_certain = self.offset.is_some() == other.offset.is_some()
            || difference.abs() > Moment::WIDEST_ZONE_SECONDS.into();
        (self.calendar == other.calendar && is_certain).then(|| difference.cmp(&Number::ZERO))
    }

    /// Adds `seconds`. A time wraps around at midnight, and a date is rounded down to its day.
    pub(crate) fn later_by(&self, seconds: &Number) -> Option<Moment> {
        let local = &self.local + seconds;
        let years = Calendar::Year.start_of(-LAST_YEAR)..Calendar::Year.start_of(LAST_YEAR + 1);
        let local = match self.calendar {
            Calendar::Time => local.split(Moment::DAY).1,
            _ if !years.contains(&local) => return None,
            Calendar::DateTime => local,
            calendar => calendar.start_of(calendar.period_at(&local)),
        };
        Some(Moment { local, ..*self })
    }

    /// Adds `months`. If the new month is too short for the day, the result is its last day.
    pub(crate) fn later_by_months(&self, months: i64) -> Option<Moment> {
        let period = Calendar::YearMonth
            .period_at(&self.local)
            .checked_add(months)?;
        let (year, month) = (period.div_euclid(12), period.rem_euclid(12) + 1);
        let fields = self.fields();
        let day = fields.day.min(days_in(year, month));
        Moment::new(
            self.calendar,
            &Fields {
                year,
                month,
                day,
                ..fields
            },
            self.offset,
        )
    }
}

fn two_digits(separator: &str, text: &mut &str) -> Option<i64> {
    let (digits, rest) = text.strip_prefix(separator)?.split_at_checked(2)?;
    *text = rest;
    digits
        .bytes()
        .all(|byte| byte.is_ascii_digit())
        .then(|| digits.parse().ok())?
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Fields {
            year,
            month,
            day,
            hour,
            minute,
            second,
        } = self.fields();
        let year = format!("{}{:04}", if year < 0 { "-" } else { "" }, year.abs());
        let padding = if second < Number::from(10) { "0" } else { "" };
        let clock = format!("{hour:02}:{minute:02}:{padding}{second}");
        match self.calendar {
            Calendar::DateTime => write!(f, "{year}-{month:02}-{day:02}T{clock}"),
            Calendar::Time => f.write_str(&clock),
            Calendar::Date => write!(f, "{year}-{month:02}-{day:02}"),
            Calendar::YearMonth => write!(f, "{year}-{month:02}"),
            Calendar::Year => f.write_str(&year),
        }?;
        f.write_str(&self.zone())
    }
}
