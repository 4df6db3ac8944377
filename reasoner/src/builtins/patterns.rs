//! The built-ins with XPath's regular expressions: `fn:matches`, `fn:replace` and `fn:tokenize`.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use regex::{Regex, RegexBuilder};
use regex_syntax::hir::{Hir, HirKind};
use rustc_hash::FxHashMap;

use super::strings::{string, text};
use super::{Found, Miss, check_size};
use crate::datatypes::{Dialect, Flags, Value, fault_of, translate_pattern};
use crate::guard::spend;

const MOST_KEPT_PATTERNS: usize = 64;
/// In bytes. The classes of Unicode are so large that a short pattern can exceed this.
const LARGEST_GENERAL_PROGRAM: usize = 1 << 20;
const LARGEST_PROGRAM: usize = 1 << 25;
/// A search cannot be stopped, and may take a step for each byte at each place in the pattern.
const MOST_SEARCH_STEPS: usize = 1 << 27;
/// About what compiling takes.
const STEPS_TO_COMPILE: usize = 1 << 14;

/// A pattern, its flags, and the only characters beyond ASCII that it has to know, if not all.
type CacheKey = (String, Flags, Option<String>);
/// With the number of its places. Nothing for a pattern that is too large.
type Compiled = Result<Option<(Rc<Regex>, usize)>, String>;

/// A pattern that is ready for one input.
struct ReadyPattern<'a> {
    input: &'a str,
    pattern: &'a str,
    flags: Flags,
    regex: Rc<Regex>,
}

fn unusable(pattern: &str, cause: &str) -> Miss {
    Miss::Doubt(format!(
        "the pattern \"{pattern:.200}\" cannot be used: {cause}"
    ))
}

impl<'a> ReadyPattern<'a> {
    /// `arguments` begin with the input and the pattern.
    fn new(arguments: &'a [Value], flags: Option<&Value>) -> Found<Self> {
        let (input, pattern) = (text(&arguments[0])?, text(&arguments[1])?);
        let unusable = |cause: String| unusable(pattern, &cause);
        let flags = Flags::parse(flags.map_or(Ok(""), text)?).map_err(unusable)?;
        let with = |alphabet| compiled((pattern.to_owned(), flags, alphabet)).map_err(unusable);
        let (regex, places) = match with(None)? {
            Some(general) => general,
            None => {
                let rare = BTreeSet::from_iter(input.chars().filter(|c| !c.is_ascii()));
                let narrow = with(Some(rare.into_iter().collect()))?;
                narrow.ok_or_else(|| unusable("it is too large".to_owned()))?
            }
        };
        if places.saturating_mul(input.len()) > MOST_SEARCH_STEPS {
            return Err(unusable("it is too large for so long a string".to_owned()));
        }
        spend(places * input.len() / 16);
        // The crate sees one more line, an empty one, after a last line break. XPath does not.
        let may_differ =
            flags.is_multiline && input.ends_with('\n') && pattern.contains(['^', '$']);
        if may_differ && regex.find_iter(input).any(|it| it.end() == input.len()) {
            return Err(unusable("it is anchored after the last line".to_owned()));
        }
        Ok(Self {
            input,
            pattern,
            flags,
            regex,
        })
    }

    /// XPath neither splits nor replaces at a pattern that matches the empty string.
    fn for_separators(arguments: &'a [Value], flags: Option<&Value>) -> Found<Self> {
        let search = Self::new(arguments, flags)?;
        match search.regex.is_match("") {
            true => Err(unusable(search.pattern, "it matches the empty string")),
            false => Ok(search),
        }
    }
}

fn compiled(key: CacheKey) -> Compiled {
    thread_local! {
        // A rule tries one pattern on many strings.
        static KEPT: RefCell<FxHashMap<CacheKey, Compiled>> = RefCell::default();
    }
    KEPT.with_borrow_mut(|kept| {
        if kept.len() > MOST_KEPT_PATTERNS {
            kept.clear();
        }
        kept.entry(key).or_insert_with_key(compile).clone()
    })
}

fn compile((pattern, flags, alphabet): &CacheKey) -> Compiled {
    spend(STEPS_TO_COMPILE);
    let dialect = Dialect::XPath(*flags, alphabet.as_deref());
    let translated = translate_pattern(pattern, dialect)?;
    let places = places(&regex_syntax::parse(&translated).map_err(fault_of)?);
    let regex = RegexBuilder::new(&translated)
        .case_insensitive(flags.ignores_case)
        .multi_line(flags.is_multiline)
        .size_limit(
            alphabet
                .as_ref()
                .map_or(LARGEST_GENERAL_PROGRAM, |_| LARGEST_PROGRAM),
        )
        .build();
    Ok(regex.ok().map(|it| (Rc::new(it), places)))
}

/// The length of a pattern with its counted repetitions written out. The parser bounds the depth.
fn places(tree: &Hir) -> usize {
    let parts = tree.kind().subs().iter().map(places);
    let own = parts.fold(0, usize::saturating_add).max(1);
    match tree.kind() {
        HirKind::Literal(bytes) => bytes.0.len(),
        HirKind::Repetition(it) => own.saturating_mul(it.max.unwrap_or(it.min).max(1) as usize),
        _ => own,
    }
}

pub(super) fn matches(arguments: &[Value]) -> Found<bool> {
    let search = ReadyPattern::new(arguments, arguments.get(2))?;
    Ok(search.regex.is_match(search.input))
}

pub(super) fn tokenize(arguments: &[Value]) -> Found<Vec<Value>> {
    let ReadyPattern { input, regex, .. } =
        ReadyPattern::for_separators(arguments, arguments.get(2))?;
    let tokens = regex.split(input).filter(|_| !input.is_empty());
    // Finding each one may take a look at all that follows.
    let steps = 16 + input.len() / 16;
    tokens.inspect(|_| spend(steps)).map(string).collect()
}

enum Piece {
    Character(char),
    Group(usize),
}

pub(super) fn replace(arguments: &[Value]) -> Found<Value> {
    let replacement = text(&arguments[2])?;
    let search = ReadyPattern::for_separators(arguments, arguments.get(3))?;
    let pieces = match search.flags.is_literal {
        true => replacement.chars().map(Piece::Character).collect(),
        false => pieces(replacement, search.regex.captures_len() - 1)?,
    };
    let (mut output, mut done) = (String::new(), 0);
    for groups in search.regex.captures_iter(search.input) {
        spend(16 + pieces.len() + search.input.len() / 16);
        let found = groups.get_match();
        output += &search.input[done..found.start()];
        done = found.end();
        for piece in &pieces {
            match *piece {
                Piece::Character(c) => output.push(c),
                Piece::Group(number) => output += groups.get(number).map_or("", |it| it.as_str()),
            }
            check_size(output.len(), arguments)?;
        }
    }
    string(output + &search.input[done..])
}

/// Reads a replacement. The number after a `$` goes on for as long as it names one of the `groups`.
fn pieces(replacement: &str, groups: usize) -> Found<Vec<Piece>> {
    let fault = |cause: &str| Miss::Doubt(format!("in the replacement \"{replacement}\", {cause}"));
    let digit = |c: &char| c.to_digit(10).map(|it| it as usize);
    let (mut characters, mut pieces) = (replacement.chars().peekable(), Vec::new());
    while let Some(c) = characters.next() {
        pieces.push(match c {
            '\\' => {
                let escaped = characters.next_if(|it| matches!(it, '\\' | '$'));
                Piece::Character(escaped.ok_or_else(|| fault("a \\ escapes nothing"))?)
            }
            '$' => {
                let first = characters.next().as_ref().and_then(digit);
                let mut number = first.ok_or_else(|| fault("a $ has no digit after it"))?;
                while let Some(next) = characters.peek().and_then(digit)
                    && number * 10 + next <= groups.max(9)
                {
                    number = number * 10 + next;
                    characters.next();
                }
                Piece::Group(number)
            }
            _ => Piece::Character(c),
        });
    }
    Ok(pieces)
}
