//! The values that a facet restriction admits.
//!
//! As in XML Schema, a bound is read as a value of the restricted datatype, so `xsd:double[>= 5]`
//! means what its author meant although 5 is no double.

use horned_owl::model::{ArcStr, FacetRestriction, Literal};
use horned_owl::vocab::Facet;

use super::datatype::{Datatype, Form};
use super::set::{
    Algebra, Border, Interval, Region, Scale, Steps, ValueSet, double_rank, float_rank,
};
use super::text::{Language, Tagged, Words};
use super::value::{Duration, LiteralError, Moment, Number, Value};
use crate::guard::spend;

/// A bound on durations takes one interval of seconds for each month up to it, hence this limit.
const MOST_MONTHS_IN_A_BOUND: i64 = 120_000;

/// One of the four facets that compare.
#[derive(Clone, Copy)]
struct Comparison {
    above: bool,
    inclusive: bool,
}

impl Comparison {
    fn with(self, bound: Number) -> Interval {
        let cut = Some(Border {
            at: bound,
            after: self.above != self.inclusive,
        });
        match self.above {
            true => Interval {
                low: cut,
                high: None,
            },
            false => Interval {
                low: None,
                high: cut,
            },
        }
    }

    fn line(self, bound: Number) -> Steps<bool> {
        Steps::within(self.with(bound), true)
    }

    fn strictly(self) -> Self {
        Comparison {
            inclusive: false,
            ..self
        }
    }
}

impl ValueSet {
    /// The values of a datatype that meet every facet, or why the restriction has no meaning.
    pub(crate) fn of_restriction(
        iri: &str,
        facets: &[FacetRestriction<ArcStr>],
    ) -> Result<ValueSet, String> {
        let datatype = Datatype::named(iri)
            .ok_or_else(|| format!("<{iri}> is not a built-in datatype, so it has no facets"))?;
        facets
            .iter()
            .try_fold(datatype.values.clone(), |values, facet| {
                Ok(values.intersection(&admitted_by(datatype, facet)?.into()))
            })
    }
}

fn admitted_by(datatype: &Datatype, facet: &FacetRestriction<ArcStr>) -> Result<Region, String> {
    let form = datatype.form;
    let is_text = matches!(form, Form::String | Form::PlainLiteral | Form::Uri);
    let has_length = is_text || matches!(form, Form::Hex | Form::Base64);
    let refusal = || format!("{} has no facet {}", datatype.name, facet_name(&facet.f));
    let compare = |above, inclusive| {
        let form = form_of_bounds(form).ok_or_else(refusal)?;
        compared_with(&read_as(form, &facet.l)?, Comparison { above, inclusive })
    };
    match facet.f {
        Facet::MinInclusive => compare(true, true),
        Facet::MinExclusive => compare(true, false),
        Facet::MaxInclusive => compare(false, true),
        Facet::MaxExclusive => compare(false, false),
        Facet::Length | Facet::MinLength | Facet::MaxLength if has_length => of_length(facet),
        Facet::Pattern if is_text => {
            let language = Language::of_pattern(facet.l.literal())?;
            Ok(of_words(Words::everywhere(language)))
        }
        Facet::LangRange if form == Form::PlainLiteral => Ok(Region {
            tagged: Tagged::in_range(facet.l.literal())?,
            ..Region::constant(false)
        }),
        _ => Err(refusal()),
    }
}

fn facet_name(facet: &Facet) -> &str {
    let iri: &str = facet.as_ref();
    iri.rsplit('#').next().unwrap_or(iri)
}

/// How the bounds of an ordered datatype are written.
fn form_of_bounds(form: Form) -> Option<Form> {
    match form {
        Form::Real | Form::Rational | Form::Decimal | Form::Integer => Some(Form::Decimal),
        Form::Float | Form::Double | Form::Moment(_) | Form::Duration => Some(form),
        _ => None,
    }
}

fn read_as(form: Form, literal: &Literal<ArcStr>) -> Result<Value, String> {
    let value = match Value::of(literal) {
        Err(LiteralError::IllFormed(cause)) => return Err(cause),
        other => other.ok(),
    };
    let text = match (form, value) {
        (Form::Decimal, Some(number @ Value::Number(_))) => return Ok(number),
        (Form::Decimal, Some(Value::Float(bits))) => f32::from_bits(bits).to_string(),
        (Form::Decimal, Some(Value::Double(bits))) => f64::from_bits(bits).to_string(),
        (Form::Double, Some(Value::Number(number))) => return Ok(Value::double(number.to_f64())),
        _ => literal.literal().clone(),
    };
    Value::parse(form, &text)
        .map_err(|cause| format!("the bound \"{}\" does not fit: {cause}", literal.literal()))
}

fn of_words(words: Words) -> Region {
    Region {
        strings: words.clone(),
        uris: words.clone(),
        tagged: Tagged::with_any_tag(words),
        ..Region::constant(false)
    }
}

fn of_length(facet: &FacetRestriction<ArcStr>) -> Result<Region, String> {
    let length = match read_as(Form::Decimal, &facet.l)? {
        Value::Number(length) if length.is_integer() && length >= Number::ZERO => length,
        _ => return Err(format!("\"{}\" is not a length", facet.l.literal())),
    };
    let lengths = Interval::closed(
        (facet.f != Facet::MaxLength).then(|| length.clone()),
        (facet.f != Facet::MinLength).then_some(length),
    );
    let words = of_words(Words::within(lengths.clone(), Language::constant(true)));
    let bytes = Region::on_scales(&[Scale::Hex, Scale::Base64], &Steps::within(lengths, true));
    Ok(words.union(&bytes))
}

fn compared_with(bound: &Value, comparison: Comparison) -> Result<Region, String> {
    Ok(match bound {
        Value::Number(number) => Region::on_scales(&Scale::REALS, &comparison.line(number.clone())),
        Value::Float(bits) => {
            let ranks = [f32::from_bits(*bits), f32::INFINITY].map(float_rank);
            Region::on_scales(&[Scale::Float], &floating(ranks, comparison))
        }
        Value::Double(bits) => {
            let ranks = [f64::from_bits(*bits), f64::INFINITY].map(double_rank);
            Region::on_scales(&[Scale::Double], &floating(ranks, comparison))
        }
        Value::Moment(moment) => moments(moment, comparison),
        Value::Duration(duration) => durations(duration, comparison)?,
        _ => Region::constant(false),
    })
}

/// The two zeros compare as equal. NaN ranks above infinity, but meets no bound.
fn floating([rank, infinity]: [i64; 2], comparison: Comparison) -> Steps<bool> {
    let rank = match rank {
        _ if rank > infinity => return Steps::constant(false),
        -1 | 0 if comparison.above == comparison.inclusive => -1,
        -1 | 0 => 0,
        _ => rank,
    };
    let ordered = Steps::within(Interval::closed(None, Some(infinity.into())), true);
    comparison.line(rank.into()).intersection(&ordered)
}

/// A moment without a time zone compares with a zoned one only if every zone gives the same answer.
fn moments(bound: &Moment, comparison: Comparison) -> Region {
    let (local, zoned) = (Scale::Local(bound.calendar), Scale::Zoned(bound.calendar));
    let (same, other) = if bound.offset.is_some() {
        (zoned, local)
    } else {
        (local, zoned)
    };
    let margin = Number::from(if comparison.above { 1 } else { -1 } * Moment::WIDEST_ZONE_SECONDS);
    let alike = Region::on_scales(&[same], &comparison.line(bound.instant()));
    let beyond_doubt = comparison.strictly().line(&bound.instant() + &margin);
    alike.union(&Region::on_scales(&[other], &beyond_doubt))
}

fn durations(bound: &Duration, comparison: Comparison) -> Result<Region, String> {
    let shortest_month = Number::from(28 * Moment::DAY);
    let reach = (&bound.seconds / &shortest_month)
        .floor()
        .to_i64()
        .and_then(|months| months.checked_add(bound.months))
        .filter(|months| months.unsigned_abs() <= MOST_MONTHS_IN_A_BOUND.unsigned_abs())
        .ok_or("a duration of more than 9,000 years cannot be a bound")?;
    let (first, last) = (reach.min(0) - 2, reach.max(0) + 2);
    let rows = (first..=last).map(|months| {
        spend(128);
        let (least, most) = bound.seconds_beyond(months);
        let comparison = if least == most {
            comparison
        } else {
            comparison.strictly()
        };
        let row = comparison.line(if comparison.above { most } else { least });
        (Border::before(months.into()), row)
    });
    let end = Border::after(last.into());
    let beyond = (end, Steps::constant(comparison.above));
    Ok(Region {
        durations: Steps::new(Steps::constant(!comparison.above), rows.chain([beyond])),
        ..Region::constant(false)
    })
}
