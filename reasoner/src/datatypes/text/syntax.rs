//! Rewrites the regular expressions of XML Schema and XPath in the syntax of the `regex` crates.

use std::iter::Peekable;
use std::str::Chars;

use crate::guard::spend;

const NAME_START: &str = r":A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\x{2FF}\x{370}-\x{37D}\x{37F}-\x{1FFF}\x{200C}\x{200D}\x{2070}-\x{218F}\x{2C00}-\x{2FEF}\x{3001}-\x{D7FF}\x{F900}-\x{FDCF}\x{FDF0}-\x{FFFD}\x{10000}-\x{EFFFF}";
const NAME_REST: &str = r"\-.0-9\xB7\x{300}-\x{36F}\x{203F}\x{2040}";
/// A limit in bytes: the `regex` crates cannot be interrupted, and a large class takes kilobytes.
const LONGEST_TRANSLATION: usize = 1 << 18;

/// The flags of XPath's regular expressions.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Flags {
    pub(crate) ignores_case: bool,
    pub(crate) is_multiline: bool,
    pub(crate) is_literal: bool,
    dot_matches_all: bool,
    ignores_spaces: bool,
}

impl Flags {
    pub(crate) fn parse(letters: &str) -> Result<Self, String> {
        let mut flags = Self::default();
        for letter in letters.chars() {
            *match letter {
                'i' => &mut flags.ignores_case,
                'm' => &mut flags.is_multiline,
                'q' => &mut flags.is_literal,
                's' => &mut flags.dot_matches_all,
                'x' => &mut flags.ignores_spaces,
                _ => return Err(format!("\"{letter}\" is not a flag")),
            } = true;
        }
        Ok(flags)
    }
}

/// Whose regular expressions a pattern is written in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect<'a> {
    /// `^` and `$` are ordinary characters.
    Schema,
    /// `^` and `$` are anchors. The flags `i` and `m` are left to the caller. If the text to match is
    /// given, classes keep only ASCII and that text's characters, which makes them far smaller.
    XPath(Flags, Option<&'a str>),
}

pub(crate) fn translate_pattern(pattern: &str, dialect: Dialect) -> Result<String, String> {
    let (flags, alphabet) = match dialect {
        Dialect::Schema => (Flags::default(), None),
        Dialect::XPath(flags, _) if flags.is_literal => return Ok(literals(pattern)),
        Dialect::XPath(flags, alphabet) => (flags, alphabet.map(literals)),
    };
    let narrowed = |class: String| match &alphabet {
        Some(alphabet) => format!(r"[{class}&&[\x00-\x7F{alphabet}]]"),
        None => class,
    };
    let pattern = match flags.ignores_spaces {
        true => &without_spaces(pattern),
        false => pattern,
    };
    let mut input = pattern.chars().peekable();
    let mut output = String::new();
    while let Some(c) = input.next() {
        match c {
            '\\' if dialect != Dialect::Schema && matches!(input.peek(), Some('1'..='9')) => {
                return Err("back-references are not supported".to_owned());
            }
            '\\' => match escape(&mut input)? {
                // The flag `i` leaves the categories of Unicode as they are.
                class if class.starts_with('[') => output += &format!("(?-i:{})", narrowed(class)),
                character => output += &character,
            },
            '[' => {
                let class = class(&mut input)?;
                let has_case = |name| class.contains(&format!(r"\p{{{name}}}"));
                if flags.ignores_case && ["Lu", "Ll", "Lt"].into_iter().any(has_case) {
                    return Err("with the flag i, a class cannot name a case".to_owned());
                }
                output += &narrowed(class);
            }
            '.' if flags.dot_matches_all => output += &narrowed(r"[\x00-\x{10FFFF}]".to_owned()),
            '.' => output += &narrowed(r"[^\n\r]".to_owned()),
            '^' | '$' if dialect == Dialect::Schema => output += &literal(c),
            '(' if input.next_if_eq(&'?').is_some() => {
                input
                    .next_if_eq(&':')
                    .ok_or("a group cannot start with ?")?;
                output += "(?:";
            }
            // Java reads these as possessive, and the crate as one repetition within another.
            '*' | '+' | '?' | '}' if dialect != Dialect::Schema && input.peek() == Some(&'+') => {
                return Err(format!("XPath has no quantifier {c}+"));
            }
            _ => output.push(c),
        }
        if output.len() > LONGEST_TRANSLATION {
            return Err("it is too long".to_owned());
        }
    }
    Ok(output)
}

/// What is wrong with a translated pattern, without the text of the translation.
pub(crate) fn fault_of(error: regex_syntax::Error) -> String {
    match error {
        regex_syntax::Error::Parse(error) => error.kind().to_string(),
        regex_syntax::Error::Translate(error) => error.kind().to_string(),
        other => other.to_string(),
    }
}

/// The flag `x` takes out the white space that is not within a class, and knows no comments.
fn without_spaces(pattern: &str) -> String {
    let (mut depth, mut is_escaped) = (0usize, false);
    let is_kept = |&c: &char| {
        if depth == 0 && matches!(c, ' ' | '\t' | '\n' | '\r') {
            return false;
        }
        match c {
            _ if std::mem::take(&mut is_escaped) => {}
            '\\' => is_escaped = true,
            '[' => depth += 1,
            ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        true
    };
    pattern.chars().filter(is_kept).collect()
}

fn literals(text: &str) -> String {
    text.chars().map(literal).collect()
}

fn literal(c: char) -> String {
    format!(r"\x{{{:X}}}", u32::from(c))
}

/// Translates a class, from after its `[`. A subtraction such as `[a-z-[aeiou]]` always comes last.
fn class(input: &mut Peekable<Chars<'_>>) -> Result<String, String> {
    let mut groups = Vec::new();
    let mut group = String::new();
    loop {
        match input.next().ok_or("a [ is not closed")? {
            '^' if group.is_empty() => group.push('^'),
            ']' if matches!(group.as_str(), "" | "^") => return Err("a class is empty".to_owned()),
            ']' => break,
            '\\' => group += &escape(input)?,
            '-' if input.next_if_eq(&'[').is_some() => groups.push(std::mem::take(&mut group)),
            // Only between two single characters does a hyphen make a range.
            '-' if ends_in_single_character(&group) && input.peek() != Some(&']') => {
                group.push('-')
            }
            c => group += &literal(c),
        }
    }
    groups
        .into_iter()
        .try_rfold(format!("[{group}]"), |subtracted, group| {
            input
                .next_if_eq(&']')
                .ok_or("a subtraction must end its class")?;
            spend(subtracted.len() / 64);
            Ok(format!("[[{group}]--{subtracted}]"))
        })
}

fn ends_in_single_character(group: &str) -> bool {
    group.ends_with('}')
        && group
            .rsplit_once('\\')
            .is_some_and(|(before, _)| !before.ends_with('-'))
}

/// Translates an escape, from after its backslash.
fn escape(input: &mut Peekable<Chars<'_>>) -> Result<String, String> {
    let letter = input.next().ok_or("it ends in a backslash")?;
    let members = match letter {
        'n' => return Ok(literal('\n')),
        'r' => return Ok(literal('\r')),
        't' => return Ok(literal('\t')),
        's' | 'S' => r"\x20\t\n\r".to_owned(),
        'd' | 'D' => r"\p{Nd}".to_owned(),
        'w' | 'W' => r"[^\p{P}\p{Z}\p{C}]".to_owned(),
        'i' | 'I' => NAME_START.to_owned(),
        'c' | 'C' => format!("{NAME_START}{NAME_REST}"),
        'p' | 'P' => property(input)?,
        _ if letter.is_ascii_punctuation() || letter == ' ' => return Ok(literal(letter)),
        _ => return Err(format!("\\{letter} has no meaning in XML Schema")),
    };
    Ok(format!(
        "[{}{members}]",
        if letter.is_uppercase() { "^" } else { "" }
    ))
}

/// A general category such as `{Lu}`, or a block such as `{IsBasicLatin}`.
fn property(input: &mut Peekable<Chars<'_>>) -> Result<String, String> {
    input.next_if_eq(&'{').ok_or("\\p needs a name in braces")?;
    let name: String = std::iter::from_fn(|| input.next_if(|&c| c != '}')).collect();
    input.next().ok_or("a { is not closed")?;
    let Some(wanted) = name.strip_prefix("Is") else {
        return Ok(format!(r"\p{{{name}}}"));
    };
    // Unicode has renamed this block since XML Schema listed it.
    let wanted = if wanted == "Greek" {
        "GreekandCoptic"
    } else {
        wanted
    };
    spend(1 << 12);
    // Every block starts at a multiple of 16.
    let block = (0..=u32::from(char::MAX))
        .step_by(16)
        .filter_map(|code| unicode_blocks::find_unicode_block(char::from_u32(code)?))
        .find(|block| {
            block
                .name()
                .chars()
                .filter(|&c| c != ' ')
                .eq(wanted.chars())
        })
        .ok_or_else(|| format!("there is no block of characters called {name}"))?;
    Ok(format!(
        r"\x{{{:X}}}-\x{{{:X}}}",
        block.start(),
        block.end()
    ))
}
