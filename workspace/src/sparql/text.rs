//! Reads the text of a query or an update, and refuses what cannot be run.

use otus_document::model::Prefixes;
use spargebra::SparqlParser;

use super::Request;

/// The parser and the engine recurse with each level, and with each operator or pattern in a row.
const DEEPEST_NESTING: usize = 100;
const MOST_PARTS: usize = 5_000;

const ONE_GRAPH: &str = "the ontology and its imports are one graph, which has no name";
const REFUSED: [(&str, &str); 3] = [
    ("load service", "SPARQL reads only the open ontology"),
    ("add copy create from graph move using with", ONE_GRAPH),
    ("clear drop", "use DELETE WHERE"),
];

/// Why a text cannot be run.
#[derive(Debug)]
pub struct Mistake {
    /// The line and the column.
    pub place: Option<(usize, usize)>,
    pub cause: String,
}

impl std::fmt::Display for Mistake {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        if let Some((line, column)) = self.place {
            write!(formatter, "line {line}, column {column}: ")?;
        }
        formatter.write_str(&self.cause)
    }
}

pub fn parse(text: &str, prefixes: &Prefixes) -> Result<Request, Mistake> {
    check(text)?;
    let with_prefix = |parser: SparqlParser, (name, namespace)| {
        let extended = parser.clone().with_prefix(name, namespace);
        extended.unwrap_or(parser)
    };
    let parser = prefixes.iter().fold(SparqlParser::new(), with_prefix);
    let has = |keywords| words(text).any(|word| is_among(word, keywords));
    let request = match has("insert delete") {
        true => parser.parse_update(text).map(Request::Update),
        false => parser.parse_query(text).map(|query| Request::Query {
            query: query.into(),
            is_ordered: has("order"),
        }),
    };
    request.map_err(|error| in_plain_words(&error.to_string()))
}

/// Whether `word` is one of the `keywords`, which blanks separate.
pub fn is_among(word: &str, keywords: &str) -> bool {
    keywords.split(' ').any(|it| it.eq_ignore_ascii_case(word))
}

/// Cuts any text into comments, strings, IRIs, names and single characters.
pub fn words(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let word;
        (word, text) = text.split_at(word_length(text)?);
        Some(word)
    })
}

fn word_length(text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    let tail = &text[first.len_utf8()..];
    let is_letter = |it: char| it.is_alphanumeric() || it == '_';
    // Where the first character is that `ends` the word and has no backslash before it.
    let end = |ends: &dyn Fn(usize, char) -> bool| {
        let mut is_escaped = false;
        let found = tail.char_indices().find(|&(at, it)| {
            let was_escaped = is_escaped;
            is_escaped = it == '\\' && !was_escaped;
            !was_escaped && !is_escaped && ends(at, it)
        });
        found.map(|it| it.0)
    };
    let more = match first {
        '#' => tail.find(['\n', '\r']),
        '"' | '\'' => match text.get(..3).filter(|it| it.chars().all(|it| it == first)) {
            Some(quotes) => {
                end(&|at, _| at >= 2 && tail[at..].starts_with(quotes)).map(|it| it + 3)
            }
            None => end(&|_, it| it == first || it == '\n').map(|at| at + 1),
        },
        '<' => {
            let closing = tail.find(['<', '>', ' ', '\n']);
            let closing = closing.filter(|&at| tail[at..].starts_with('>'));
            Some(closing.map_or(0, |at| at + 1))
        }
        '@' => tail.find(|it| !is_letter(it) && it != '-'),
        '?' | '$' => tail.find(|it| !is_letter(it)),
        _ if first.is_alphabetic() || "_:".contains(first) => {
            let run = end(&|_, it| !is_letter(it) && !":-.%".contains(it));
            let name = tail[..run.unwrap_or(tail.len())].trim_end_matches('.');
            match first == ':' || name.contains(':') {
                true => Some(name.len()),
                false => tail.find(|it| !is_letter(it)),
            }
        }
        _ if first.is_numeric() => tail.find(|it: char| !it.is_numeric()),
        _ => Some(0),
    };
    Some(first.len_utf8() + more.unwrap_or(tail.len()))
}

fn check(text: &str) -> Result<(), Mistake> {
    let (mut offset, mut depth, mut parts, mut is_in_data) = (0, 0usize, 0, false);
    for word in words(text) {
        let is = |characters: &str| usize::from(word.len() == 1 && characters.contains(word));
        depth = (depth + is("([{")).saturating_sub(is(")]}"));
        // Plain triples and values are read in a loop, so there may be any number of them.
        is_in_data = is_among(word, "data values") || is_in_data && word != "}";
        parts += if is_in_data { 0 } else { is("+-*/|&!^.;,{") };
        let cause = match REFUSED.iter().find(|it| is_among(word, it.0)) {
            Some((_, reason)) => format!("{} is not offered: {reason}", word.to_uppercase()),
            _ if depth > DEEPEST_NESTING => {
                format!("brackets can be nested only {DEEPEST_NESTING} deep")
            }
            _ if parts > MOST_PARTS => {
                format!("a query can have at most {MOST_PARTS} patterns and operators")
            }
            _ => {
                offset += word.len();
                continue;
            }
        };
        let lines = text[..offset].split('\n');
        let column = lines.clone().next_back().map_or(0, |it| it.chars().count());
        let place = Some((lines.count(), column + 1));
        return Err(Mistake { place, cause });
    }
    Ok(())
}

/// The parser lists every character class that could come next, which helps nobody.
fn in_plain_words(error: &str) -> Mistake {
    const MOST_EXPECTED: usize = 60;
    let parts = || {
        let (place, expected) = error.strip_prefix("error at ")?.split_once(": expected ")?;
        let (line, column) = place.split_once(':')?;
        Some(((line.parse().ok()?, column.parse().ok()?), expected))
    };
    let (place, expected) = parts().unzip();
    let cause = match expected {
        None => error.to_owned(),
        Some(it) if it.contains("Prefix not found") => {
            "the prefix before this place is not declared".to_owned()
        }
        Some(it) if it.contains("Blank nodes are not allowed") => {
            "what is deleted can have no blank node; match it with a variable".to_owned()
        }
        Some(it) if it.len() > MOST_EXPECTED || it == "[_]" => {
            "the query cannot go on like this; look just before this place".to_owned()
        }
        Some(it) => format!("expected {it}"),
    };
    Mistake { place, cause }
}
