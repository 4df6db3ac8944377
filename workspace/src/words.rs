//! Articles, plurals, large numbers, times, sentences and the names of files.

use otus_document::Names;
use otus_document::imports::MissingImport;
use otus_document::model::Iri;
use otus_document::source::Syntax;

/// "a" or "an".
pub fn article(noun: &str) -> &'static str {
    let noun = noun.to_lowercase();
    // A letter alone is spoken by its name.
    if noun.chars().take_while(|it| it.is_alphabetic()).count() == 1 {
        let has_vowel_sound = noun.starts_with(|it| "aefhilmnorsx".contains(it));
        return if has_vowel_sound { "an" } else { "a" };
    }
    let has_consonant_sound = ["uni", "use", "ura", "ure", "uri", "uro", "ut", "eu", "one"]
        .iter()
        .any(|it| noun.starts_with(it));
    if noun.starts_with(['a', 'e', 'i', 'o', 'u']) && !has_consonant_sound {
        "an"
    } else {
        "a"
    }
}

/// `number` with its thousands set apart.
pub fn grouped(number: usize) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// "1 axiom", "2 classes", "1,200 properties".
pub fn counted(number: usize, noun: &str) -> String {
    let stem = noun.strip_suffix('y');
    let stem = stem.filter(|stem| !stem.ends_with(['a', 'e', 'o', 'u']));
    let noun = match stem {
        _ if number == 1 => noun.to_owned(),
        Some(stem) => format!("{stem}ies"),
        None if noun.ends_with('s') => format!("{noun}es"),
        None => format!("{noun}s"),
    };
    format!("{} {noun}", grouped(number))
}

/// What to add to the complaint about an unknown name, if an import is `missing`.
pub fn lacking_import(missing: &[MissingImport]) -> Option<String> {
    match missing {
        [] => None,
        [only] => Some(format!("it may be in the missing import <{}>", only.iri)),
        [first, rest @ ..] => Some(format!(
            "it may be in a missing import: <{}> or {} more",
            first.iri,
            rest.len()
        )),
    }
}

/// A library's message as a sentence: with a capital, a full stop, and quotes for its backticks.
pub fn sentence(text: &str) -> String {
    let mut quotes = ['“', '”'].into_iter().cycle();
    let text: String = text
        .chars()
        .filter_map(|it| if it == '`' { quotes.next() } else { Some(it) })
        .collect();
    let mut characters = text.chars();
    let first = characters.next().into_iter().flat_map(char::to_uppercase);
    first
        .chain(characters)
        .chain((!text.ends_with(['.', '?'])).then_some('.'))
        .collect()
}

/// "3 ms" or "2.4 s".
pub fn duration(time: std::time::Duration) -> String {
    match time.as_millis() {
        millis @ ..1000 => format!("{} ms", millis.max(1)),
        _ => format!("{:.1} s", time.as_secs_f32()),
    }
}

/// `text` on one line, cut with an ellipsis after `most` characters.
pub fn shortened(text: &str, most: usize) -> String {
    let mut characters = text
        .chars()
        .map(|it| if it.is_control() { ' ' } else { it });
    let mut kept: String = characters.by_ref().take(most).collect();
    kept.extend(characters.next().map(|_| '…'));
    kept
}

/// What a message calls an IRI: its name in quotes if it names an entity, and else `<IRI>`.
pub fn quoting(names: &Names) -> impl Fn(&Iri) -> String {
    |iri| match names.kinds_of(iri).iter().next() {
        Some(_) => format!("“{}”", names.display(iri)),
        None => format!("<{iri}>"),
    }
}

/// A file's name in three parts, such as `pizza`, `.owl` and `.gz`; the last two may be empty.
pub fn name_parts(name: &str) -> [&str; 3] {
    let is_packed = name.to_ascii_lowercase().ends_with(".gz");
    let (plain, packing) = name.split_at(name.len() - if is_packed { ".gz".len() } else { 0 });
    let lower = plain.to_ascii_lowercase();
    let known = Syntax::ALL.iter().flat_map(|it| it.extensions());
    let known = known.filter_map(|it| lower.strip_suffix(&format!(".{it}")).map(str::len));
    // The `.2` of `pizza-1.2` is part of the name.
    let is_extension = |&dot: &usize| {
        let rest = &plain[dot + 1..];
        dot > 0 && !rest.is_empty() && rest.bytes().all(|it| it.is_ascii_alphabetic())
    };
    let dot = known.min().or(plain.rfind('.').filter(is_extension));
    let (stem, extension) = plain.split_at(dot.unwrap_or(plain.len()));
    [stem, extension, packing]
}

#[cfg(test)]
mod tests {
    #[test]
    fn nouns_get_their_plurals() {
        assert_eq!(
            ["axiom", "class", "property", "day"].map(|noun| super::counted(2, noun)),
            ["2 axioms", "2 classes", "2 properties", "2 days"]
        );
    }
}
