//! IRIs as files spell them: relative to a base, or shortened by a prefix.

use std::path::Path;

use crate::model::Prefixes;

pub(crate) const DEPENDS_ON_LOCATION: &str =
    "this IRI is relative and the file names no base, so it depends on where the file is kept";

/// `iri` without the `location` of a file, if it names that file or something in it.
pub(crate) fn within<'a>(location: Option<&str>, iri: &'a str) -> &'a str {
    let rest = location.and_then(|it| iri.strip_prefix(it));
    rest.filter(|it| it.is_empty() || it.starts_with('#'))
        .unwrap_or(iri)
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

/// Whether a character may start a name in XML, Turtle and functional syntax alike.
pub(crate) fn is_name_start(character: char) -> bool {
    matches!(character, 'A'..='Z' | 'a'..='z' | '_' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
        | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}'
        | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}')
}

/// Whether a character may go on a name, other than as its last.
pub(crate) fn is_name_character(character: char) -> bool {
    is_name_start(character) || matches!(character, '0'..='9' | '-' | '.')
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
pub(crate) fn blank_label(name: &str) -> std::borrow::Cow<'_, str> {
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
