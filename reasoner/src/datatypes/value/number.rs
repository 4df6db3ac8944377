//! Exact rational numbers of any size. Whole numbers that fit in a word are never on the heap.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, Signed, ToPrimitive, Zero};

use crate::guard::spend;

/// Fractions with more bits than this are reduced step by step, so that the work can be cancelled.
const QUICKLY_REDUCED_BITS: u64 = 2048;

/// A rational number.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Number(Repr);

#[derive(Clone, Debug)]
enum Repr {
    Small(i64),
    /// Never a number that `Small` can hold, so that equal numbers have equal forms.
    Large(Arc<BigRational>),
}

// These are not derived, since `BigRational` recurses once for each term of its continued fraction.
impl PartialEq for Repr {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Repr::Small(a), Repr::Small(b)) => a == b,
            (Repr::Large(a), Repr::Large(b)) => a.numer() == b.numer() && a.denom() == b.denom(),
            _ => false,
        }
    }
}

impl Eq for Repr {}

impl Hash for Repr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Repr::Small(small) => small.hash(state),
            Repr::Large(large) => (large.numer(), large.denom()).hash(state),
        }
    }
}

/// The fraction in its lowest terms. The denominator must not be zero.
fn reduced(numerator: BigInt, denominator: BigInt) -> Number {
    if numerator.bits().max(denominator.bits()) <= QUICKLY_REDUCED_BITS {
        return BigRational::new(numerator, denominator).into();
    }
    let (mut divisor, mut rest) = (numerator.abs(), denominator.abs());
    while !rest.is_zero() {
        spend(divisor.bits() as usize / 128);
        divisor %= &rest;
        std::mem::swap(&mut divisor, &mut rest);
    }
    divisor *= denominator.signum();
    BigRational::new_raw(numerator / &divisor, denominator / &divisor).into()
}

impl Number {
    pub(crate) const ZERO: Number = Number(Repr::Small(0));
    pub(crate) const ONE: Number = Number(Repr::Small(1));

    /// Reads digits with an optional sign.
    pub(crate) fn parse_integer(text: &str) -> Option<Number> {
        if let Ok(small) = text.parse::<i64>() {
            return Some(small.into());
        }
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        digits
            .bytes()
            .all(|byte| byte.is_ascii_digit())
            .then_some(())?;
        spend(text.len() * (1 + text.len() / 4096));
        Some(BigRational::from(text.parse::<BigInt>().ok()?).into())
    }

    /// Reads digits with an optional sign and decimal point.
    pub(crate) fn parse_decimal(text: &str) -> Option<Number> {
        let Some((whole, fraction)) = text.split_once('.') else {
            return Number::parse_integer(text);
        };
        fraction
            .bytes()
            .all(|byte| byte.is_ascii_digit())
            .then_some(())?;
        let scaled = Number::parse_integer(&format!("{whole}{fraction}"))?;
        let places = u32::try_from(fraction.len()).ok()?;
        // The denominator is a power of ten, so only the factors two and five can cancel.
        let mut numerator = scaled.ratio().into_raw().0;
        let twos = numerator.trailing_zeros().unwrap_or(u64::MAX);
        let (twos, mut fives) = (twos.min(places.into()) as u32, 0);
        numerator >>= twos;
        while fives < places && (&numerator % 5u32).is_zero() {
            spend(numerator.bits() as usize / 128);
            numerator /= 5u32;
            fives += 1;
        }
        let denominator = BigInt::from(5).pow(places - fives) << (places - twos);
        Some(BigRational::new_raw(numerator, denominator).into())
    }

    /// Reads `numerator/denominator`.
    pub(crate) fn parse_fraction(text: &str) -> Option<Number> {
        let (numerator, denominator) = text.split_once('/')?;
        let denominator = Number::parse_integer(denominator.trim())?;
        let numerator = Number::parse_integer(numerator.trim())?;
        (denominator > Number::ZERO).then(|| &numerator / &denominator)
    }

    pub(crate) fn from_f64(number: f64) -> Option<Number> {
        BigRational::from_float(number).map(Number::from)
    }

    fn ratio(&self) -> BigRational {
        match &self.0 {
            Repr::Small(small) => BigInt::from(*small).into(),
            Repr::Large(large) => (**large).clone(),
        }
    }

    pub(crate) fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(_) => true,
            Repr::Large(large) => large.is_integer(),
        }
    }

    /// How many digits follow the decimal point, or `None` if they never end.
    pub(crate) fn decimal_places(&self) -> Option<u32> {
        let Repr::Large(large) = &self.0 else {
            return Some(0);
        };
        let twos = large.denom().trailing_zeros().unwrap_or(0);
        let rest = large.denom() >> twos;
        spend(rest.bits() as usize);
        // What is left must be a power of five, and its number of bits tells which one.
        let fives = ((rest.bits() - 1) as f64 / 5f64.log2()).ceil() as u64;
        (rest == BigInt::from(5).pow(fives)).then_some(twos.max(fives) as u32)
    }

    pub(crate) fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(small) => Some(small),
            Repr::Large(_) => None,
        }
    }

    /// A whole number as a count: 0 if it is negative, and `u64::MAX` if it is more.
    pub(crate) fn to_count(&self) -> u64 {
        match &self.0 {
            Repr::Small(small) => small.max(&0).unsigned_abs(),
            Repr::Large(large) if large.is_negative() => 0,
            Repr::Large(large) => large.to_integer().to_u64().unwrap_or(u64::MAX),
        }
    }

    pub(crate) fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(small) => *small as f64,
            Repr::Large(large) => large.to_f64().unwrap_or(f64::NAN),
        }
    }

    /// About how many bytes the digits take.
    pub(crate) fn size(&self) -> usize {
        match &self.0 {
            Repr::Small(_) => 8,
            Repr::Large(large) => ((large.numer().bits() + large.denom().bits()) / 8) as usize,
        }
    }

    pub(crate) fn floor(&self) -> Number {
        match &self.0 {
            Repr::Small(_) => self.clone(),
            Repr::Large(large) => {
                let is_cut_upwards = large.is_negative() && !large.is_integer();
                BigRational::from(large.to_integer() - u8::from(is_cut_upwards)).into()
            }
        }
    }

    pub(crate) fn ceiling(&self) -> Number {
        -&(-self).floor()
    }

    /// Rounds towards zero.
    pub(crate) fn truncate(&self) -> Number {
        if *self < Number::ZERO {
            self.ceiling()
        } else {
            self.floor()
        }
    }

    /// Rounds to the nearest whole number, and halves upwards.
    pub(crate) fn round(&self) -> Number {
        (self + &(&Number::ONE / &Number::from(2))).floor()
    }

    pub(crate) fn abs(&self) -> Number {
        self.clone().max(-self)
    }

    /// The whole part of `self / unit`, rounded down, and what is left.
    pub(crate) fn split(&self, unit: i64) -> (Number, Number) {
        if let Repr::Small(small) = self.0 {
            return (small.div_euclid(unit).into(), small.rem_euclid(unit).into());
        }
        let unit = Number::from(unit);
        let whole = (self / &unit).floor();
        let rest = self - &(&whole * &unit);
        (whole, rest)
    }

    /// About how many bits each further factor adds to a power of this.
    pub(crate) fn bits(&self) -> u64 {
        let ratio = self.ratio();
        (ratio.numer().bits() + ratio.denom().bits()).saturating_sub(2)
    }

    /// The numerator and the denominator, if they are small.
    pub(crate) fn to_fraction(&self) -> Option<(i32, u32)> {
        let ratio = self.ratio();
        ratio.numer().to_i32().zip(ratio.denom().to_u32())
    }

    /// The root of a number that is not negative, if that is rational.
    pub(crate) fn root(&self, degree: u32) -> Option<Number> {
        let root = |whole: &BigInt| {
            let root = whole.nth_root(degree);
            (Pow::pow(&root, degree) == *whole).then_some(root)
        };
        let ratio = self.ratio();
        Some(BigRational::new_raw(root(ratio.numer())?, root(ratio.denom())?).into())
    }

    /// This number to a whole power. The exponent must not be negative if the number is zero.
    pub(crate) fn pow(&self, exponent: i32) -> Number {
        Pow::pow(self.ratio(), exponent).into()
    }
}

impl From<i64> for Number {
    fn from(small: i64) -> Self {
        Number(Repr::Small(small))
    }
}

impl From<i32> for Number {
    fn from(small: i32) -> Self {
        i64::from(small).into()
    }
}

impl From<usize> for Number {
    fn from(count: usize) -> Self {
        (count as i64).into()
    }
}

impl From<i128> for Number {
    fn from(whole: i128) -> Self {
        BigRational::from(BigInt::from(whole)).into()
    }
}

impl From<BigRational> for Number {
    fn from(ratio: BigRational) -> Self {
        match ratio.numer().to_i64() {
            Some(small) if ratio.is_integer() => small.into(),
            _ => Number(Repr::Large(Arc::new(ratio))),
        }
    }
}

/// A numerator and a denominator.
type Fraction = (BigInt, BigInt);

macro_rules! operator {
    ($name:ident, $method:ident, $on_words:expr, $on_fractions:expr) => {
        impl $name for &Number {
            type Output = Number;

            fn $method(self, other: &Number) -> Number {
                let small = self.to_i64().zip(other.to_i64());
                match small.and_then(|(a, b)| $on_words(a, b)) {
                    Some(result) => Number(Repr::Small(result)),
                    None => {
                        let on_fractions: fn(Fraction, Fraction) -> Number = $on_fractions;
                        on_fractions(self.ratio().into_raw(), other.ratio().into_raw())
                    }
                }
            }
        }
    };
}

fn divide_exactly(a: i64, b: i64) -> Option<i64> {
    (a.checked_rem(b)? == 0).then(|| a / b)
}

operator!(Add, add, i64::checked_add, |(a, b), (c, d)| reduced(
    a * &d + c * &b,
    b * d
));
operator!(Sub, sub, i64::checked_sub, |(a, b), (c, d)| reduced(
    a * &d - c * &b,
    b * d
));
operator!(Mul, mul, i64::checked_mul, |(a, b), (c, d)| reduced(
    a * c,
    b * d
));
operator!(Div, div, divide_exactly, |(a, b), (c, d)| reduced(
    a * d,
    b * c
));

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        match self.to_i64().and_then(i64::checked_neg) {
            Some(small) => small.into(),
            None => (-self.ratio()).into(),
        }
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            (Repr::Small(a), Repr::Large(b)) => (b.denom() * a).cmp(b.numer()),
            (Repr::Large(a), Repr::Small(b)) => a.numer().cmp(&(a.denom() * b)),
            (Repr::Large(a), Repr::Large(b)) => {
                spend(self.size() + other.size());
                (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
            }
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// As an integer or a decimal where it is one, and as a fraction otherwise.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let large = match &self.0 {
            Repr::Small(small) => return write!(f, "{small}"),
            Repr::Large(large) => large,
        };
        let Some(places @ 1..) = self.decimal_places() else {
            return write!(f, "{large}");
        };
        let scaled = large.numer().abs() * BigInt::from(10).pow(places) / large.denom();
        let mut digits = scaled.to_string();
        let places = places as usize;
        digits.insert_str(0, &"0".repeat((places + 1).saturating_sub(digits.len())));
        digits.insert(digits.len() - places, '.');
        write!(f, "{}{digits}", if large.is_negative() { "-" } else { "" })
    }
}
