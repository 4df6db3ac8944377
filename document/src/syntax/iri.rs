//! IRIs as files spell them: relative to a base, or shortened by a prefix.
//!
//! `oxiri` does not serve here. Its parser rejects IRIs that real files have and Protégé reads,
//! such as those with a space or `NCBI_Taxon:1`. Its unchecked resolver departs from RFC 3986: it
//! keeps the `..` of a base, and resolves `../../c` against `file:/a/b` to `file:c`.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

pub(crate) use super::xml::{is_name_character, is_name_start};
use crate::model::Prefixes;

pub(crate) const DEPENDS_ON_LOCATION: &str =
    "this IRI is relative and the file names no base, so it depends on where the file is kept";

/// `iri` without the `location` of a file, if it names that file or something in it.
pub(crate) fn within<'a>(location: Option<&str>, iri: &'a str) -> &'a str {
    let rest = location.and_then(|it| iri.strip_prefix(it));
    rest.filter(|it| it.is_empty() || it.starts_with('#'))
        .unwrap_or(iri)
}

/// The namespace and the longest local name that `iri` can be split into for an element's name.
pub(crate) fn split(iri: &str) -> Option<(&str, &str)> {
    let local = iri[iri.trim_end_matches(is_name_character).len()..]
        .trim_start_matches(|first| !is_name_start(first));
    Some((&iri[..iri.len() - local.len()], local))
        .filter(|(namespace, local)| !namespace.is_empty() && !local.is_empty())
}

/// The `file:` IRI of a path, spelt as the OWL API spells it.
pub(crate) fn of_file(path: &Path) -> String {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let path = path
        .to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/");
    let mut iri = String::from(if path.starts_with('/') {
        "file:"
    } else {
        "file:/"
    });
    for character in path.chars() {
        if character <= ' ' || "\"#%<>?[\\]^`{|}".contains(character) {
            iri.push_str(&format!("%{:02X}", character as u32));
        } else {
            iri.push(character);
        }
    }
    iri
}

/// Whether the IRI starts with a scheme.
pub(crate) fn is_absolute(iri: &str) -> bool {
    let is_scheme = |byte: &u8| byte.is_ascii_alphanumeric() || b"+-._".contains(byte);
    let length = iri.bytes().take_while(is_scheme).count();
    length > 0 && iri.as_bytes().get(length) == Some(&b':')
}

/// Resolves a reference as in RFC 3986, section 5.2, without judging its characters: real files
/// hold spaces and worse.
pub(crate) fn resolve(base: &str, reference: &str) -> String {
    if is_absolute(reference) {
        return reference.to_owned();
    }
    let base = base.split('#').next().unwrap_or_default();
    if reference.is_empty() || reference.starts_with('#') {
        return [base, reference].concat();
    }
    let base = base.split('?').next().unwrap_or_default();
    if reference.starts_with('?') {
        return [base, reference].concat();
    }
    let scheme_end = base.find(':').map_or(0, |colon| colon + 1);
    if reference.starts_with("//") {
        return [&base[..scheme_end], reference].concat();
    }
    let authority = base[scheme_end..].strip_prefix("//");
    let path_start = authority.map_or(scheme_end, |rest| {
        scheme_end + 2 + rest.find('/').unwrap_or(rest.len())
    });
    let (origin, base_path) = base.split_at(path_start);
    let (path, suffix) = reference.split_at(reference.find(['?', '#']).unwrap_or(reference.len()));
    let folder = match base_path.rfind('/') {
        _ if path.starts_with('/') => "",
        Some(slash) => &base_path[..=slash],
        None if authority.is_some() => "/",
        None => "",
    };
    [
        origin,
        &without_dot_segments(&[folder, path].concat()),
        suffix,
    ]
    .concat()
}

fn without_dot_segments(path: &str) -> String {
    let mut kept: Vec<&str> = Vec::new();
    for segment in path.split('/') {
        match segment {
            "." => {}
            ".." if kept == [""] => {}
            ".." => drop(kept.pop()),
            _ => kept.push(segment),
        }
    }
    if matches!(path.rsplit('/').next(), Some("." | "..")) {
        kept.push("");
    }
    kept.join("/")
}

/// How much a syntax asks of an IRI.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Strictness {
    /// Only that it has no white space, and none of the characters that could end it.
    Characters,
    /// Also that `%`, `#` and square brackets stand only where RFC 3987 has them.
    Structure,
}

/// `iri` with each character that is illegal where it stands percent-encoded.
pub(crate) fn legal(iri: &str, strictness: Strictness) -> Cow<'_, str> {
    let is_plain = |byte: u8| matches!(byte, b'a'..=b'z' | b'?'..=b'Z' | b'&'..=b';' | b'_' | b'=' | b'~' | b'!' | b'$');
    let (before, fragment) = iri.split_once('#').unwrap_or((iri, ""));
    if before.bytes().all(is_plain) && fragment.bytes().all(is_plain) {
        return iri.into();
    }
    let is_strict = strictness == Strictness::Structure;
    let (host, query) = (
        address_literal(iri),
        before.find('?').unwrap_or(before.len()),
    );
    let is_illegal = |at: usize, character: char| match character {
        ' ' | '<' | '>' | '"' | '{' | '}' | '|' | '^' | '`' | '\\' | '\u{FFFE}' | '\u{FFFF}' => {
            true
        }
        '%' => {
            let digits = iri.as_bytes().get(at + 1..at + 3);
            is_strict && !digits.is_some_and(|digits| digits.iter().all(u8::is_ascii_hexdigit))
        }
        '#' => is_strict && at > before.len(),
        // Java, and so Protégé, has nothing against brackets in a query or a fragment.
        '[' | ']' => is_strict && at < query && !host.contains(&at),
        _ => character.is_control() || character.is_whitespace(),
    };
    if !iri.char_indices().any(|(at, it)| is_illegal(at, it)) {
        return iri.into();
    }
    let mut encoded = String::with_capacity(iri.len() + 8);
    for (at, character) in iri.char_indices() {
        if is_illegal(at, character) {
            let bytes = iri[at..at + character.len_utf8()].bytes();
            encoded.extend(bytes.map(|byte| format!("%{byte:02X}")));
        } else {
            encoded.push(character);
        }
    }
    encoded.into()
}

/// Where the `[::1]` of `http://[::1]/` stands.
fn address_literal(iri: &str) -> Range<usize> {
    let address = iri.find("://[").and_then(|at| {
        let start = at + "://".len();
        let end = start + iri[start..].find(']')?;
        let is_address = iri[start + 1..end].parse::<std::net::Ipv6Addr>().is_ok();
        (is_address && iri.find(':') == Some(at)).then_some(start..end + 1)
    });
    address.unwrap_or_default()
}

/// Whether the IRI has a scheme as RFC 3986 has them, and something after it. Parsers take any
/// other, such as `NCBI_Taxon:1`, for a relative one or for none.
pub(crate) fn is_full(iri: &str) -> bool {
    let (scheme, rest) = iri.split_once(':').unwrap_or_default();
    let is_in_scheme = |byte: u8| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte);
    scheme.starts_with(|first: char| first.is_ascii_alphabetic())
        && scheme.bytes().all(is_in_scheme)
        && !(rest.is_empty() || rest == "//" || rest.starts_with('#'))
}

/// Whether `name` can follow a prefix, or `_:`, with no escapes.
pub(crate) fn is_plain_local_name(name: &str) -> bool {
    name.starts_with(|first: char| is_name_start(first) || first.is_ascii_digit())
        && name.chars().all(is_name_character)
        && !name.ends_with('.')
}

/// Whether `name` can be declared as a prefix in every syntax.
pub(crate) fn is_prefix_name(name: &str) -> bool {
    name.is_empty()
        || is_plain_local_name(name)
            && name.starts_with(|first| first != '_' && is_name_start(first))
}

/// The prefix name and local name that spell `iri` most briefly.
pub(crate) fn shorten<'a>(prefixes: &'a Prefixes, iri: &'a str) -> Option<(&'a str, &'a str)> {
    prefixes
        .iter()
        .filter_map(|(name, namespace)| Some((name, iri.strip_prefix(namespace)?)))
        .filter(|(name, local)| is_plain_local_name(local) && is_prefix_name(name))
        .min_by_key(|(name, local)| (local.len(), name.len()))
}

/// A label for an anonymous individual that Turtle and the OWL syntaxes allow. Different names get
/// different labels, and a name that is valid already stays.
pub(crate) fn blank_label(name: &str) -> Cow<'_, str> {
    let name = name.strip_prefix("_:").unwrap_or(name);
    if is_plain_local_name(name) {
        return name.into();
    }
    let escape = |c: char| {
        if c.is_ascii_alphanumeric() {
            c.to_string()
        } else {
            format!("-{:x}-", c as u32)
        }
    };
    format!("_-{}", name.chars().map(escape).collect::<String>()).into()
}

/// A label for an anonymous individual that is a name in XML, where none can start with a digit.
pub(crate) fn xml_label(name: &str) -> Cow<'_, str> {
    match blank_label(name) {
        label if label.starts_with(is_name_start) => label,
        label => format!("_.{label}").into(),
    }
}

#[cfg(test)]
mod tests {
    use super::resolve;

    #[test]
    fn references_resolve_against_the_base() {
        let base = "http://host/one/two?query#fragment";
        for (reference, expected) in [
            ("", "http://host/one/two?query"),
            ("#a b", "http://host/one/two?query#a b"),
            ("three", "http://host/one/three"),
            ("../../../three#x", "http://host/three#x"),
            ("/three/.", "http://host/three/"),
            ("//other/x", "http://other/x"),
            ("urn:x:../y", "urn:x:../y"),
        ] {
            assert_eq!(resolve(base, reference), expected);
        }
        assert_eq!(resolve("http://host", "a"), "http://host/a");
    }
}
