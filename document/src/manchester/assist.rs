//! Help with unfinished text: completion and highlighting.

use std::ops::Range;

use super::grammar::{BUILT_INS, Name, Scope};
use super::lexer::{Token, TokenKind, bare_literal, token_at, tokens, unescape};
use super::print::quoted_if_needed;
use super::scope::NameMatching;
use super::symbol::Symbol;
use super::{Expected, Grammar, Parser, Style, Text};
use crate::model::{Entity, EntityKind};
use crate::names::Kinds;

/// What can be typed at a place.
#[derive(Clone, Debug, Default, Eq, PartialEq)]
#[non_exhaustive]
pub struct Completion {
    /// The word that is being typed, which a suggestion replaces. It may be empty.
    pub range: Range<usize>,
    /// What of that word stands before the cursor, without its opening quote.
    pub typed: String,
    /// Everything that the grammar allows there.
    pub expected: Expected,
    /// The keywords and then the names that fit and start with what was typed, each as the text
    /// to insert and its style, which for a name holds the entity.
    pub suggestions: Vec<(String, Style)>,
}

impl Parser<'_> {
    /// What can be typed at byte `cursor` of `text`, with at most `limit` names.
    pub fn complete(
        &self,
        grammar: Grammar,
        text: &str,
        cursor: usize,
        limit: usize,
    ) -> Completion {
        let cursor = text.floor_char_boundary(cursor);
        let is_typed_in = |token: &Token| token.start < cursor && cursor <= token.end;
        let (range, typed) = match tokens(text)
            .take_while(|token| token.start < cursor)
            .find(is_typed_in)
        {
            None => (cursor..cursor, String::new()),
            Some(token) => match (token.kind, text[token.start..cursor].strip_prefix('\'')) {
                (TokenKind::Punctuation, _) => (cursor..cursor, String::new()),
                (TokenKind::Word | TokenKind::Heading, _) => {
                    (token.range(), text[token.start..cursor].to_owned())
                }
                (TokenKind::Quoted, Some(typed)) if cursor == token.end => (
                    token.range(),
                    unescape(&typed[..typed.len() - 1]).into_owned(),
                ),
                // An open quote runs on to the end of the line, or into the next quoted name.
                (_, Some(typed))
                    if token.kind == TokenKind::Unclosed
                        || text[cursor..token.end].contains(" '") =>
                {
                    (token.start..cursor, unescape(typed).into_owned())
                }
                (_, Some(typed)) => (token.range(), unescape(typed).into_owned()),
                _ => {
                    return Completion {
                        range: cursor..cursor,
                        ..Completion::default()
                    };
                }
            },
        };
        let expected = self.expected_after(grammar, &text[..range.start]);
        let mut suggestions = Vec::new();
        if !text[range.clone()].starts_with('\'') {
            suggestions = keywords(&expected, &typed);
        }
        for entity in self.names.starting_with(&typed, expected.kinds(), limit) {
            let name = quoted_if_needed(self.names.spelling(&entity.iri)).into_owned();
            suggestions.push((name, Style::Entity(entity)));
        }
        Completion {
            range,
            typed,
            expected,
            suggestions,
        }
    }

    /// Styles a text word by word, however wrong or unfinished it is.
    pub fn highlight(&self, text: &str) -> Text {
        let mut styled = Text::default();
        let mut previous = None;
        for token in tokens(text) {
            styled.push(&text[styled.as_str().len()..token.start], Style::Plain);
            let spelled = &text[token.range()];
            let style = match (token.kind, token.symbol) {
                (TokenKind::Word | TokenKind::Iri, _) if previous == Some(Symbol::Question) => {
                    Style::Variable
                }
                (TokenKind::String | TokenKind::Unclosed, _) if spelled.starts_with('"') => {
                    Style::Literal
                }
                (TokenKind::Word, None) if bare_literal(spelled).is_some() => Style::Literal,
                (TokenKind::Heading | TokenKind::Punctuation, Some(symbol)) => symbol.style(),
                (TokenKind::Word, Some(symbol)) if spelled == symbol.text() => symbol.style(),
                (TokenKind::Word | TokenKind::Quoted | TokenKind::Iri, symbol) => {
                    let entity = self.entity_at(text, token).map(Style::Entity);
                    entity.or(symbol.map(Symbol::style)).unwrap_or(Style::Plain)
                }
                _ => Style::Plain,
            };
            styled.push(spelled, style);
            previous = token.symbol;
        }
        styled.push(&text[styled.as_str().len()..], Style::Plain);
        styled
    }

    fn entity_at(&self, text: &str, token: Token) -> Option<Entity> {
        use EntityKind as Kind;
        let mut scope = Parser::new(self.names).scope(NameMatching::Lenient);
        let kinds: Kinds = Name::of(text, token, |name| scope.kinds(name));
        let is_restricted = token_at(text, token.end)
            .symbol
            .is_some_and(Symbol::is_restriction);
        let likely: &[Kind] = if is_restricted {
            &[Kind::ObjectProperty, Kind::DataProperty]
        } else {
            &[Kind::Class]
        };
        let kind = likely
            .iter()
            .copied()
            .find(|kind| kinds.contains(*kind))
            .or(kinds.iter().next_back())?;
        let iri = Name::of(text, token, |name| scope.resolve(name, kind.into())).ok()?;
        Some(Entity::new(kind, iri))
    }
}

fn keywords(expected: &Expected, typed: &str) -> Vec<(String, Style)> {
    let fits = |word: &str| {
        word.get(..typed.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(typed))
    };
    let mut found = Vec::new();
    for keyword in expected.keywords().filter(|keyword| fits(keyword)) {
        let style =
            Symbol::exactly(keyword.trim_end_matches(':')).map_or(Style::Plain, Symbol::style);
        // Brackets and commas are quicker typed than picked.
        if !matches!(style, Style::Plain | Style::Variable) {
            found.push((keyword, style));
        }
    }
    if expected.built_in && !typed.is_empty() {
        let built_ins = BUILT_INS
            .split(' ')
            .map(|local| (local, format!("swrlb:{local}")));
        let fitting = built_ins.filter(|(local, prefixed)| fits(local) || fits(prefixed));
        found.extend(fitting.map(|(_, prefixed)| (prefixed, Style::Quantifier)));
    }
    found
}
