//! Rewrites the regular expressions of XML Schema and XPath in the syntax of the `regex` crates.

use std::iter::Peekable;
use std::str::Chars;

const NAME_START: &str = r":A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\x{2FF}\x{370}-\x{37D}\x{37F}-\x{1FFF}\x{200C}\x{200D}\x{2070}-\x{218F}\x{2C00}-\x{2FEF}\x{3001}-\x{D7FF}\x{F900}-\x{FDCF}\x{FDF0}-\x{FFFD}\x{10000}-\x{EFFFF}";
const NAME_REST: &str = r"\-.0-9\xB7\x{300}-\x{36F}\x{203F}\x{2040}";

/// Whose regular expressions a pattern is written in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// `^` and `$` are ordinary characters.
    Schema,
    /// `^` and `$` are anchors, and the flag `s` lets `.` match the end of a line.
    XPath,
}

pub(crate) fn translate_pattern(pattern: &str, dialect: Dialect) -> Result<String, String> {
    let mut input = pattern.chars().peekable();
    let mut output = String::new();
    while let Some(c) = input.next() {
        match c {
            '\\' => output += &escape(&mut input)?,
            '[' => output += &class(&mut input)?,
            '.' if dialect == Dialect::Schema => output += r"[^\n\r]",
            '^' | '$' if dialect == Dialect::Schema => output += &literal(c),
            '(' if input.next_if_eq(&'?').is_some() => {
                input
                    .next_if_eq(&':')
                    .ok_or("a group cannot start with ?")?;
                output += "(?:";
            }
            _ => output.push(c),
        }
    }
    Ok(output)
}

fn literal(c: char) -> String {
    format!(r"\x{{{:X}}}", u32::from(c))
}

/// What follows a `[`. A subtraction such as `[a-z-[aeiou]]` is always last in its class.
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
            Ok(format!("[[{group}]--{subtracted}]"))
        })
}

fn ends_in_single_character(group: &str) -> bool {
    group.ends_with('}')
        && group
            .rsplit_once('\\')
            .is_some_and(|(before, _)| !before.ends_with('-'))
}

/// What follows a backslash.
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
