//! The part of an IRI that tells it from others with the same short name.

use crate::model::short_name;

/// A name is made for every visible row, so no more namesakes than this are compared.
const MOST_TWINS: usize = 200;

/// What is left of `iri` without the words that it and all its `twins` start and end with, such as
/// the `Department3` of `http://Department3.example.org/Student1`. Each of them gets another part.
pub(super) fn distinctive_part<'a, 'b>(
    iri: &'a str,
    twins: impl Iterator<Item = &'b str>,
) -> Option<&'a str> {
    let twins: Vec<_> = twins.take(MOST_TWINS + 1).collect();
    if twins.len() > MOST_TWINS || twins.iter().any(|it| short_name(it) != short_name(iri)) {
        return None;
    }
    let is_break = |byte: &u8| byte.is_ascii_punctuation();
    let bytes = iri.as_bytes();
    let shared_start = |twin: &&str| {
        twin.bytes()
            .zip(iri.bytes())
            .take_while(|(a, b)| a == b)
            .count()
    };
    let shared_end = |twin: &&str| {
        let pairs = twin.bytes().rev().zip(iri.bytes().rev());
        pairs.take_while(|(a, b)| a == b).count()
    };
    let start = twins.iter().map(shared_start).min()?;
    let start = bytes[..start].iter().rposition(is_break)? + 1;
    let end = iri.len() - twins.iter().map(shared_end).min()?;
    let end = end + bytes[end..].iter().position(is_break)?;
    // With a colon it could be taken for a prefixed name.
    iri.get(start..end)
        .filter(|part| !part.is_empty() && !part.contains(':'))
}
