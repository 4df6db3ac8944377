//! From literals to values and back.

use std::fmt::Debug;
use std::str::FromStr;
use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use horned_owl::model::{ArcStr, Build, Literal};

use super::{Duration, Moment, Number, Value, xml};
use crate::datatypes::datatype::{Datatype, Form, OWL, RDF, XSD};
use crate::datatypes::text::{is_character, is_language_tag};

const SPACES: [char; 4] = [' ', '\t', '\n', '\r'];
/// Longer numbers are refused, since reading one takes time quadratic in its length.
const LONGEST_NUMERAL: usize = 100_000;

/// Why a literal has no known value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum LiteralError {
    /// Its datatype has no such literal. The text is a sentence that names the literal and the cause.
    IllFormed(String),
    UnknownDatatype,
}

impl Value {
    /// The value that a literal stands for.
    pub(crate) fn of(literal: &Literal<ArcStr>) -> Result<Value, LiteralError> {
        let text = literal.literal();
        let (value, name) = match literal {
            Literal::Simple { .. } => (tagged(text, ""), "string"),
            Literal::Language { lang, .. } => (tagged(text, lang), "string"),
            Literal::Datatype { datatype_iri, .. } => {
                let datatype = Datatype::named(datatype_iri)
                    .filter(|datatype| datatype.form != Form::Any)
                    .ok_or(LiteralError::UnknownDatatype)?;
                let value = Value::parse(datatype.form, text).and_then(|value| {
                    let is_inside = datatype.values.contains(&value);
                    is_inside
                        .then_some(value)
                        .ok_or_else(|| "it is out of range".to_owned())
                });
                (value, datatype.name.as_str())
            }
        };
        value.map_err(|cause| {
            let start: String = text.chars().take(60).collect();
            let more = if start.len() < text.len() { "…" } else { "" };
            LiteralError::IllFormed(format!("\"{start}{more}\" is not a valid {name}: {cause}"))
        })
    }

    /// Reads a lexical form. Spaces around anything but text are ignored, as XML Schema does.
    pub(in crate::datatypes) fn parse(form: Form, text: &str) -> Result<Value, String> {
        let trimmed = text.trim_matches(SPACES);
        let (value, example) = match form {
            Form::Any | Form::Real => return Err("the datatype has no literals".to_owned()),
            Form::String => return characters(text).map(|text| Value::String(text.into())),
            Form::Uri => return characters(text).map(|text| Value::Uri(text.into())),
            Form::PlainLiteral => {
                let (text, tag) = text.rsplit_once('@').unwrap_or((text, ""));
                return tagged(text, tag);
            }
            Form::Xml => {
                let canonical = xml::canonical(text).map_err(|cause| cause.to_string())?;
                return Ok(Value::Xml(canonical.into()));
            }
            Form::Rational | Form::Decimal | Form::Integer | Form::Moment(_) | Form::Duration
                if trimmed.len() > LONGEST_NUMERAL =>
            {
                return Err("it is longer than 100,000 characters, which is the limit".to_owned());
            }
            Form::Rational => (Number::parse_fraction(trimmed).map(Value::from), "-2/3"),
            Form::Decimal => (Number::parse_decimal(trimmed).map(Value::from), "-1.5"),
            Form::Integer => (Number::parse_integer(trimmed).map(Value::from), "42"),
            Form::Float => (floating(trimmed).map(Value::float), "1.5, 1E-3 or INF"),
            Form::Double => (floating(trimmed).map(Value::double), "1.5, 1E-3 or INF"),
            Form::Boolean => (boolean(trimmed).map(Value::Boolean), "true or false"),
            Form::Hex => (hexadecimal(trimmed).map(Value::Hex), "0FB7"),
            Form::Base64 => {
                let bytes = BASE64.decode(text.replace(SPACES, "")).ok();
                (bytes.map(|bytes| Value::Base64(bytes.into())), "T3R1cw==")
            }
            Form::Moment(calendar) => (
                Moment::parse(calendar, trimmed).map(Value::from),
                calendar.example(),
            ),
            Form::Duration => (Duration::parse(trimmed).map(Value::from), "P1Y2M3DT4H"),
        };
        value.ok_or_else(|| format!("expected something like {example}"))
    }

    /// The canonical literal of the value.
    pub(crate) fn to_literal(&self) -> Literal<ArcStr> {
        let (literal, namespace, name) = match self {
            Value::String(text) => {
                return Literal::Simple {
                    literal: text.to_string(),
                };
            }
            Value::Tagged(pair) => {
                let (literal, lang) = (**pair).clone();
                return Literal::Language { literal, lang };
            }
            Value::Number(number) => match number.decimal_places() {
                Some(0) => (number.to_string(), XSD, "integer"),
                Some(_) => (number.to_string(), XSD, "decimal"),
                None => (number.to_string(), OWL, "rational"),
            },
            Value::Float(bits) => (floating_text(f32::from_bits(*bits)), XSD, "float"),
            Value::Double(bits) => (floating_text(f64::from_bits(*bits)), XSD, "double"),
            Value::Boolean(truth) => (truth.to_string(), XSD, "boolean"),
            Value::Uri(text) => (text.to_string(), XSD, "anyURI"),
            Value::Hex(bytes) => (
                bytes.iter().map(|byte| format!("{byte:02X}")).collect(),
                XSD,
                "hexBinary",
            ),
            Value::Base64(bytes) => (BASE64.encode(bytes), XSD, "base64Binary"),
            Value::Xml(text) => (text.to_string(), RDF, "XMLLiteral"),
            Value::Moment(moment) => (moment.to_string(), XSD, moment.calendar.datatype_name()),
            Value::Duration(duration) => (duration.to_string(), XSD, "duration"),
            Value::List(_) => unreachable!("a list never leaves the built-ins"),
        };
        let datatype_iri = Build::new_arc().iri(format!("{namespace}{name}"));
        Literal::Datatype {
            literal,
            datatype_iri,
        }
    }
}

fn characters(text: &str) -> Result<&str, String> {
    match text.chars().find(|&c| !is_character(c)) {
        Some(c) => Err(format!("U+{:04X} is not a character of XML", u32::from(c))),
        None => Ok(text),
    }
}

fn tagged(text: &str, tag: &str) -> Result<Value, String> {
    let (text, lower) = (characters(text)?, tag.to_ascii_lowercase());
    match tag {
        "" => Ok(Value::String(text.into())),
        _ if is_language_tag(&lower) => Ok(Value::Tagged(Arc::new((text.to_owned(), lower)))),
        _ => Err(format!("{tag} is not a language tag")),
    }
}

fn boolean(text: &str) -> Option<bool> {
    match text {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

fn floating<F: FromStr>(text: &str) -> Option<F> {
    // Rust would also read "infinity" and "nan". "Infinity" is what the OWL API writes.
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_named = matches!(unsigned, "INF" | "Infinity") || text == "NaN";
    let is_numeral = unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    (is_named || is_numeral).then(|| text.parse().ok())?
}

fn floating_text(number: impl Debug) -> String {
    format!("{number:?}")
        .replace("inf", "INF")
        .replace('e', "E")
}

fn hexadecimal(text: &str) -> Option<Arc<[u8]>> {
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let byte = |pair: &[u8]| Some((digit(pair[0])? * 16 + digit(*pair.get(1)?)?) as u8);
    text.as_bytes().chunks(2).map(byte).collect()
}
