//! The built-ins on URIs, after RFC 3986. A part that a URI lacks is the empty string.

use oxiri::{Iri, IriRef};

use super::Behaviour::{Composition, Function};
use super::strings::{spelling, string, text};
use super::{Found, Listing, Miss};
use crate::datatypes::{Number, Value};

pub(super) static BUILTINS: &[Listing] = &[
    ("resolveURI", 3..=3, Function(resolve)),
    ("anyURI", 7..=7, Composition(join, split)),
];

fn reference(value: &Value) -> Found<IriRef<&str>> {
    let text = text(value)?;
    IriRef::parse(text).map_err(|_| Miss::Doubt(format!("\"{text}\" is not a well-formed URI")))
}

/// A reference against a base, as `fn:resolve-uri` does it.
fn resolve(arguments: &[Value]) -> Found<Value> {
    let (base, relative) = (text(&arguments[1])?, reference(&arguments[0])?);
    if relative.is_absolute() {
        return Ok(Value::Uri(relative.as_str().into()));
    }
    let resolved = Iri::parse(base).and_then(|base| base.resolve(relative.as_str()));
    let unusable = |_| Miss::Doubt(format!("\"{base}\" cannot be the base of \"{relative}\""));
    Ok(Value::Uri(resolved.map_err(unusable)?.as_str().into()))
}

/// From the scheme, host, port, path, query and fragment.
fn join(parts: &[Value]) -> Found<Value> {
    let marked = |before: &str, part: &str, after: &str| match part {
        "" => String::new(),
        _ => format!("{before}{part}{after}"),
    };
    let (scheme, path) = (text(&parts[0])?, text(&parts[3])?);
    let authority = text(&parts[1])?.to_owned() + &marked(":", &spelling(&parts[2])?, "");
    let needs_slash = !authority.is_empty() && !path.starts_with('/');
    let pieces = [
        marked("", scheme, ":"),
        marked("//", &authority, ""),
        marked(if needs_slash { "/" } else { "" }, path, ""),
        marked("?", text(&parts[4])?, ""),
        marked("#", text(&parts[5])?, ""),
    ];
    Ok(Value::Uri(pieces.concat().into()))
}

/// A port is a number. A user's name is no part of the host.
fn split(uri: &Value) -> Found<Vec<Value>> {
    let uri = reference(uri)?;
    let authority = uri.authority().unwrap_or_default();
    let place = authority.rsplit('@').next().unwrap_or_default();
    let parted = place.rsplit_once(':').filter(|it| !it.1.ends_with(']'));
    let (host, port) = parted.unwrap_or((place, ""));
    Ok(vec![
        string(uri.scheme().unwrap_or_default())?,
        string(host)?,
        port.parse::<i64>()
            .map_or_else(|_| string(port), |it| Ok(Number::from(it).into()))?,
        string(uri.path())?,
        string(uri.query().unwrap_or_default())?,
        string(uri.fragment().unwrap_or_default())?,
    ])
}
