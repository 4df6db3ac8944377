//! Recognises typed words that identify an entity, such as IRIs and OBO ids, as opposed to labels.

use super::{Kinds, Names, is_plain_local_name};
use crate::model::vocabulary::OBO;
use crate::model::{Iri, iri, short_name};

/// A short name that ends in this many digits after an underscore is an identifier.
const LEAST_DIGITS: usize = 4;

impl Names {
    /// The IRI that `word` spells, whether or not anything has it yet: in full, with a declared
    /// prefix, or as an OBO identifier such as `UBERON:0013682`.
    pub(crate) fn spelled_iri(&self, word: &str) -> Option<Iri> {
        if let Some(full) = word.strip_prefix('<').and_then(|it| it.strip_suffix('>')) {
            return Some(iri(full));
        }
        if word.contains(char::is_whitespace) {
            return None;
        }
        if word.contains("://") || word.starts_with("urn:") {
            return Some(iri(word));
        }
        if let Some(expanded) = self.prefixes.expand(word) {
            return Some(iri(&expanded));
        }
        let (space, local) = prefixed_parts(word)?;
        let is_number = local.bytes().all(|it| it.is_ascii_digit());
        match self.namespace_of_ids(space) {
            Some(namespace) if is_number || namespace == OBO => {
                Some(iri(&format!("{namespace}{space}_{local}")))
            }
            _ => is_number.then(|| iri(&format!("{OBO}{space}_{local}"))),
        }
    }

    /// The namespace of the entities whose short names start with `space` and an underscore, as
    /// `GO_0005623` does with `GO`. That of the OBO library is preferred.
    pub(crate) fn namespace_of_ids(&self, space: &str) -> Option<String> {
        let start = format!("{space}_");
        let is_id = |iri: &Iri| {
            let local = short_name(iri).strip_prefix(&start);
            local.is_some_and(|it| iri.starts_with(OBO) || is_serial_number(it))
        };
        let found = self
            .dictionary()
            .starting_with(&start, Kinds::ALL, 1, is_id);
        let namespaces = (found.iter()).filter_map(|it| it.iri.strip_suffix(short_name(&it.iri)));
        let best = namespaces.max_by_key(|it| *it == OBO);
        best.map(str::to_owned)
    }
}

fn is_serial_number(text: &str) -> bool {
    text.len() >= LEAST_DIGITS && text.bytes().all(|it| it.is_ascii_digit())
}

fn is_id_space(text: &str) -> bool {
    text.starts_with(|it: char| it.is_ascii_alphabetic()) && is_plain_local_name(text)
}

/// The prefix and the local name, if `word` has the shape of a prefixed name.
pub(crate) fn prefixed_parts(word: &str) -> Option<(&str, &str)> {
    (word.split_once(':'))
        .filter(|(prefix, local)| is_id_space(prefix) && is_plain_local_name(local))
}

/// The `GO` of a `word` such as `GO_0005623`.
pub(crate) fn id_space_of(word: &str) -> Option<&str> {
    let (space, number) = word.rsplit_once('_')?;
    (is_id_space(space) && is_serial_number(number)).then_some(space)
}
