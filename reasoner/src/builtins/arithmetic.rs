//! Arithmetic as in XPath: exact on integers and decimals, floating once an operand floats.

use super::Kind::Function;
use super::{Entry, MANY};
use crate::datatypes::{Number, Value};

/// The quotient of two decimals is a decimal, so one that never ends is rounded.
const QUOTIENT_PLACES: i32 = 18;
/// A power with more bytes than this is worked out as a double.
const LARGEST_EXACT_POWER: usize = 1 << 16;

pub(super) static BUILTINS: &[Entry] = &[
    (
        "add",
        2..=MANY,
        Function(|a| fold(a, |x, y| Some(x + y), |x, y| x + y)),
    ),
    (
        "subtract",
        3..=3,
        Function(|a| fold(a, |x, y| Some(x - y), |x, y| x - y)),
    ),
    (
        "multiply",
        2..=MANY,
        Function(|a| fold(a, |x, y| Some(x * y), |x, y| x * y)),
    ),
    (
        "divide",
        3..=3,
        Function(|a| fold(a, quotient, |x, y| x / y)),
    ),
    ("integerDivide", 3..=3, Function(integer_quotient)),
    (
        "mod",
        3..=3,
        Function(|a| fold(a, |x, y| Some(x - &(&whole_times(x, y)? * y)), |x, y| x % y)),
    ),
    ("pow", 3..=3, Function(power)),
    (
        "unaryPlus",
        2..=2,
        Function(|a| map(&a[0], Number::clone, |x| x)),
    ),
    (
        "unaryMinus",
        2..=2,
        Function(|a| map(&a[0], |x| -x, |x| -x)),
    ),
    (
        "abs",
        2..=2,
        Function(|a| map(&a[0], Number::abs, f64::abs)),
    ),
    (
        "ceiling",
        2..=2,
        Function(|a| map(&a[0], Number::ceiling, f64::ceil)),
    ),
    (
        "floor",
        2..=2,
        Function(|a| map(&a[0], Number::floor, f64::floor)),
    ),
    (
        "round",
        2..=2,
        Function(|a| map(&a[0], Number::round, |x| exactly(x, Number::round))),
    ),
    ("roundHalfToEven", 2..=3, Function(round_half_to_even)),
    (
        "sin",
        2..=2,
        Function(|a| Some(Value::double(a[0].to_f64()?.sin()))),
    ),
    (
        "cos",
        2..=2,
        Function(|a| Some(Value::double(a[0].to_f64()?.cos()))),
    ),
    (
        "tan",
        2..=2,
        Function(|a| Some(Value::double(a[0].to_f64()?.tan()))),
    ),
];

/// Any finite number, a floating one by the shortest decimal that stands for it.
pub(super) fn exact(value: &Value) -> Option<Number> {
    match value {
        Value::Number(number) => Some(number.clone()),
        Value::Float(bits) => Number::parse_decimal(&f32::from_bits(*bits).to_string()),
        Value::Double(bits) => Number::parse_decimal(&f64::from_bits(*bits).to_string()),
        _ => None,
    }
}

fn map(
    value: &Value,
    on_exact: impl Fn(&Number) -> Number,
    on_floating: impl Fn(f64) -> f64,
) -> Option<Value> {
    Some(match value {
        Value::Number(number) => on_exact(number).into(),
        Value::Float(_) => Value::float(on_floating(value.to_f64()?) as f32),
        _ => Value::double(on_floating(value.to_f64()?)),
    })
}

/// Rounds a floating number by its exact value, keeping its sign and the infinities.
fn exactly(number: f64, round: impl Fn(&Number) -> Number) -> f64 {
    Number::from_f64(number).map_or(number, |exact| round(&exact).to_f64().copysign(number))
}

fn fold(
    operands: &[Value],
    on_exact: fn(&Number, &Number) -> Option<Number>,
    on_floating: fn(f64, f64) -> f64,
) -> Option<Value> {
    let (first, rest) = operands.split_first()?;
    first.to_f64()?;
    rest.iter().try_fold(first.clone(), |a, b| match (&a, b) {
        (Value::Number(a), Value::Number(b)) => on_exact(a, b).map(Value::from),
        (Value::Double(_), _) | (_, Value::Double(_)) => {
            Some(Value::double(on_floating(a.to_f64()?, b.to_f64()?)))
        }
        _ => {
            let (a, b) = (a.to_f64()? as f32, b.to_f64()? as f32);
            Some(Value::float(on_floating(a.into(), b.into()) as f32))
        }
    })
}

fn ratio(dividend: &Number, divisor: &Number) -> Option<Number> {
    (*divisor != Number::ZERO).then(|| dividend / divisor)
}

fn whole_times(dividend: &Number, divisor: &Number) -> Option<Number> {
    Some(ratio(dividend, divisor)?.truncate())
}

pub(super) fn quotient(dividend: &Number, divisor: &Number) -> Option<Number> {
    let ratio = ratio(dividend, divisor)?;
    let ends = |number: &Number| number.decimal_places().is_some();
    let needs_rounding = ends(dividend) && ends(divisor) && !ends(&ratio);
    Some(if needs_rounding {
        half_to_even(&ratio, QUOTIENT_PLACES)
    } else {
        ratio
    })
}

fn integer_quotient(operands: &[Value]) -> Option<Value> {
    Some(
        exact(&fold(operands, ratio, |x, y| x / y)?)?
            .truncate()
            .into(),
    )
}

fn power(operands: &[Value]) -> Option<Value> {
    if let [Value::Number(base), Value::Number(exponent)] = operands
        && let Some(exponent) = exponent
            .to_i64()
            .and_then(|whole| i32::try_from(whole).ok())
        && base.size().saturating_mul(exponent.unsigned_abs() as usize) <= LARGEST_EXACT_POWER
    {
        return match exponent {
            0.. => Some(base.pow(exponent).into()),
            _ => quotient(&Number::ONE, &base.pow(-exponent)).map(Value::from),
        };
    }
    Some(Value::double(
        operands[0].to_f64()?.powf(operands[1].to_f64()?),
    ))
}

fn half_to_even(number: &Number, places: i32) -> Number {
    let unit = Number::from(10).pow(places);
    let scaled = number * &unit;
    let (up, down) = (scaled.round(), -&(-&scaled).round());
    &if up.split(2).1 == Number::ZERO {
        up
    } else {
        down
    } / &unit
}

fn round_half_to_even(operands: &[Value]) -> Option<Value> {
    let places = operands
        .get(1)
        .map_or(Some(0), |places| exact(places)?.to_i64())?;
    let round = |number: &Number| half_to_even(number, places.clamp(-9999, 9999) as i32);
    map(&operands[0], round, |number| exactly(number, round))
}
