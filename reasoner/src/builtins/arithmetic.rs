//! Arithmetic as in XPath: exact on integers and decimals, floating once an operand floats.

use std::cmp::Ordering;

use super::Behaviour::Function;
use super::{Found, LARGEST_RESULT, Listing, MANY, Miss, check_size, defined, overflow};
use crate::datatypes::{Number, Value};

/// The quotient of two decimals is a decimal, so one that never ends is rounded: to this many
/// places, or to this many digits where it begins with zeros.
const QUOTIENT_PLACES: i32 = 18;
/// The highest root that is looked for, so that a power comes out exact where it can.
const HIGHEST_EXACT_ROOT: u32 = 100;
/// No number has this many digits on either side of its point.
const MOST_PLACES: f64 = 600_000.0;

#[rustfmt::skip]
pub(super) static BUILTINS: &[Listing] = &[
    ("add", 2..=MANY, Function(|a| fold(a, |x, y| Some(x + y), |x, y| x + y))),
    ("subtract", 3..=3, Function(|a| fold(a, |x, y| Some(x - y), |x, y| x - y))),
    ("multiply", 2..=MANY, Function(|a| fold(a, |x, y| Some(x * y), |x, y| x * y))),
    ("divide", 3..=3, Function(|a| fold(a, quotient, |x, y| x / y))),
    ("integerDivide", 3..=3, Function(integer_quotient)),
    (
        "mod",
        3..=3,
        Function(|a| fold(a, |x, y| Some(x - &(&whole_times(x, y)? * y)), |x, y| x % y)),
    ),
    ("pow", 3..=3, Function(power)),
    ("unaryPlus", 2..=2, Function(|a| map(&a[0], Number::clone, |x| x))),
    ("unaryMinus", 2..=2, Function(|a| map(&a[0], |x| -x, |x| -x))),
    ("abs", 2..=2, Function(|a| map(&a[0], Number::abs, f64::abs))),
    ("ceiling", 2..=2, Function(|a| map(&a[0], Number::ceiling, f64::ceil))),
    ("floor", 2..=2, Function(|a| map(&a[0], Number::floor, f64::floor))),
    ("round", 2..=2, Function(|a| map(&a[0], Number::round, |x| exactly(x, Number::round)))),
    ("roundHalfToEven", 2..=3, Function(round_half_to_even)),
    ("sin", 2..=2, Function(|a| floating(&a[0], f64::sin))),
    ("cos", 2..=2, Function(|a| floating(&a[0], f64::cos))),
    ("tan", 2..=2, Function(|a| floating(&a[0], f64::tan))),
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
) -> Found<Value> {
    match value {
        Value::Number(number) => Ok(on_exact(number).into()),
        _ => floating(value, on_floating),
    }
}

/// A float for a float, and a double for any other number.
fn floating(value: &Value, function: impl Fn(f64) -> f64) -> Found<Value> {
    let result = function(approximate(value)?);
    Ok(match value {
        Value::Float(_) => Value::float(result as f32),
        _ => Value::double(result),
    })
}

/// The nearest double. An exact number beyond the doubles is not taken for infinity.
fn approximate(value: &Value) -> Found<f64> {
    match (value, defined(value.to_f64())?) {
        (Value::Number(_), number) if !number.is_finite() => Err(Miss::Doubt(
            "an argument is too large for a double".to_owned(),
        )),
        (_, number) => Ok(number),
    }
}

/// Rounds a floating number by its exact value, keeping its sign and the infinities.
fn exactly(number: f64, round: impl Fn(&Number) -> Number) -> f64 {
    Number::from_f64(number).map_or(number, |exact| round(&exact).to_f64().copysign(number))
}

fn fold(
    operands: &[Value],
    on_exact: fn(&Number, &Number) -> Option<Number>,
    on_floating: fn(f64, f64) -> f64,
) -> Found<Value> {
    defined(operands.iter().try_for_each(|it| it.to_f64().map(drop)))?;
    let step = |a: Value, b: &Value| match (&a, b) {
        (Value::Number(a), Value::Number(b)) => {
            let result = defined(on_exact(a, b))?;
            check_size(result.size(), operands).map(|()| result.into())
        }
        _ => promoted(&a, b, on_floating),
    };
    operands[1..].iter().try_fold(operands[0].clone(), step)
}

/// An operation with a floating operand, in the wider of the two types.
fn promoted(a: &Value, b: &Value, operation: fn(f64, f64) -> f64) -> Found<Value> {
    let (x, y) = (approximate(a)?, approximate(b)?);
    Ok(match (a, b) {
        (Value::Double(_), _) | (_, Value::Double(_)) => Value::double(operation(x, y)),
        _ => Value::float(operation((x as f32).into(), (y as f32).into()) as f32),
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
        rounded(&ratio)
    } else {
        ratio
    })
}

/// A decimal close to a number that is not zero.
pub(super) fn rounded(number: &Number) -> Number {
    let inverse = (&Number::ONE / &number.abs()).floor();
    let zeros = inverse.to_string().len() - 1;
    half_to_even(number, QUOTIENT_PLACES + zeros as i32)
}

fn integer_quotient(operands: &[Value]) -> Found<Value> {
    if let [Value::Number(dividend), Value::Number(divisor)] = operands {
        return defined(whole_times(dividend, divisor).map(Value::from));
    }
    let ratio = approximate(&promoted(&operands[0], &operands[1], |x, y| x / y)?)?;
    defined((approximate(&operands[1])? != 0.0 && exact(&operands[0]).is_some()).then_some(()))?;
    match Number::from_f64(ratio) {
        Some(ratio) => Ok(ratio.truncate().into()),
        None if ratio.is_nan() => Err(Miss::Undefined),
        None => Err(overflow()),
    }
}

/// Like a product, a power has the wider type of its operands.
fn power(operands: &[Value]) -> Found<Value> {
    let [Value::Number(base), Value::Number(exponent)] = operands else {
        return promoted(&operands[0], &operands[1], f64::powf);
    };
    let is_defined = match base.cmp(&Number::ZERO) {
        Ordering::Less => exponent.is_integer(),
        Ordering::Equal => *exponent >= Number::ZERO,
        Ordering::Greater => true,
    };
    defined(is_defined.then_some(()))?;
    if *base == Number::ZERO && *exponent != Number::ZERO || *base == Number::ONE {
        return Ok(base.clone().into());
    } else if base.abs() == Number::ONE {
        let is_even = exponent.split(2).1 == Number::ZERO;
        return Ok(if is_even { Number::ONE } else { base.clone() }.into());
    }
    let root = exponent.to_fraction().and_then(|(times, degree)| {
        let root = match degree {
            1 => base.clone(),
            ..=HIGHEST_EXACT_ROOT => base.root(degree)?,
            _ => return None,
        };
        let bytes = (root.bits() + 1).saturating_mul(times.unsigned_abs().into()) / 8;
        (bytes <= LARGEST_RESULT as u64).then_some((root, times))
    });
    match root {
        Some((root, times @ 0..)) => Ok(root.pow(times).into()),
        Some((root, times)) => defined(quotient(&Number::ONE, &root.pow(-times)).map(Value::from)),
        None => {
            let near = approximate(&operands[0])?.powf(approximate(&operands[1])?);
            let is_whole = base.is_integer() && exponent.is_integer();
            let decimal = exact(&Value::double(near)).filter(|_| near.is_normal() && !is_whole);
            decimal.map(Value::from).ok_or_else(overflow)
        }
    }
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

fn round_half_to_even(operands: &[Value]) -> Found<Value> {
    let places = match operands.get(1) {
        Some(places) => defined(exact(places).filter(Number::is_integer))?.to_f64(),
        None => 0.0,
    };
    let round = |number: &Number| match number.decimal_places() {
        Some(own) if places >= own.into() => number.clone(),
        _ if -places > 8.0 * number.size() as f64 => Number::ZERO,
        _ => half_to_even(number, places.min(MOST_PLACES) as i32),
    };
    map(&operands[0], round, |number| exactly(number, round))
}
