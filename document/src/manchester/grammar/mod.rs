//! The grammar, by recursive descent, shared by typed text and by documents.
//!
//! The [`Cursor`] notes everything that it tries at the current token. That record is both the
//! "expected …" of an error and the list that completion offers. A name that does not resolve is
//! noted and passed over, so that the rest of the text can still tell what kind it should have.

pub(crate) mod axiom;
mod dialect;
mod entry;
mod expression;
pub(crate) mod frame;
mod rule;
mod value;

use std::ops::Range;

use super::lexer::{Token, TokenKind, document_token_at, token_at, unescape};
use super::symbol::Symbol;
use super::{Expected, ParseError};
use crate::model::{Entity, EntityKind, Iri, MAX_DEPTH, iri};
use crate::names::Kinds;
use crate::text::excerpt;
pub(crate) use rule::BUILT_INS;

/// A name as it was written, without its quotes or brackets.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Name<'a> {
    Word(&'a str),
    Quoted(&'a str),
    Iri(&'a str),
}

impl<'a> Name<'a> {
    pub(crate) fn text(self) -> &'a str {
        let (Self::Word(text) | Self::Quoted(text) | Self::Iri(text)) = self;
        text
    }

    /// Calls `with` on the name that `token` spells.
    pub(crate) fn of<T>(text: &str, token: Token, with: impl FnOnce(Name<'_>) -> T) -> T {
        let inner = || &text[token.start + 1..token.end - 1];
        match token.kind {
            TokenKind::Quoted => with(Name::Quoted(&unescape(inner()))),
            TokenKind::Iri => with(Name::Iri(inner())),
            _ => with(Name::Word(&text[token.range()])),
        }
    }
}

/// What names mean: the open ontology's labels, or a document's prefixes and frames.
pub(crate) trait Scope {
    /// The kinds of entity that the name is known to have.
    fn kinds(&mut self, name: Name<'_>) -> Kinds;

    /// The IRI of the name as an entity of a `wanted` kind. If all kinds are wanted, it need not
    /// name an entity. The caller fills in the error's range.
    fn resolve(&mut self, name: Name<'_>, wanted: Kinds) -> Result<Iri, ParseError>;

    /// The IRI of a name that is being declared.
    fn declare(&mut self, name: Name<'_>, kind: EntityKind) -> Result<Iri, ParseError> {
        self.resolve(name, kind.into())
    }

    /// An IRI that the syntax implies, such as a number's datatype.
    fn intern(&mut self, text: &str) -> Iri {
        iri(text)
    }

    /// In a document, a word that nothing declares is a name even if it spells a keyword.
    fn is_document(&self) -> bool {
        false
    }
}

/// Says that parsing stopped; the [`Cursor`] knows where and why.
#[derive(Debug)]
pub(crate) struct Stopped;

pub(crate) type Parsed<T> = Result<T, Stopped>;

pub(crate) struct Cursor<'a> {
    pub text: &'a str,
    pub token: Token,
    /// The end of the last token that was taken.
    pub taken: usize,
    pub expected: Expected,
    /// The names that did not resolve, in order.
    pub bad_names: Vec<ParseError>,
    /// What was read in spite of the grammar, or otherwise than the OWL API reads it.
    pub warnings: Vec<ParseError>,
    /// The greatest depth of brackets and operands so far.
    pub deepest: usize,
    scope: &'a mut dyn Scope,
    next_token: fn(&str, usize) -> Token,
    complaint: Option<ParseError>,
    depth: usize,
    /// How many `onlysome` are open.
    doublings: usize,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(text: &'a str, from: usize, scope: &'a mut dyn Scope) -> Self {
        let next_token = match scope.is_document() {
            true => document_token_at,
            false => token_at,
        };
        Self {
            text,
            token: next_token(text, from),
            taken: from,
            expected: Expected::default(),
            bad_names: Vec::new(),
            warnings: Vec::new(),
            deepest: 0,
            scope,
            next_token,
            complaint: None,
            depth: 0,
            doublings: 0,
        }
    }

    /// The syntax error at which parsing stopped. Unknown names are reported separately.
    pub(crate) fn syntax_error(&mut self) -> ParseError {
        if let Some(complaint) = self.complaint.take() {
            return complaint;
        }
        let (expected, found) = (self.expected, self.spelled());
        let message = match (self.token.kind, found.chars().next()) {
            (TokenKind::End, _) => format!("expected {expected}, but the text ends here"),
            (TokenKind::Unclosed, Some('<')) => {
                "this IRI is not closed: it needs a `>` at its end".to_owned()
            }
            (TokenKind::Unclosed, Some(quote)) => {
                format!("this quotation is not closed: it needs a `{quote}` at its end")
            }
            _ => format!("expected {expected}, found `{}`", excerpt(found)),
        };
        ParseError::new(self.token.range(), message)
    }

    pub(crate) fn complain<T>(
        &mut self,
        range: Range<usize>,
        message: impl Into<String>,
    ) -> Parsed<T> {
        self.complaint = Some(ParseError::new(range, message));
        Err(Stopped)
    }

    pub(crate) fn spelled(&self) -> &'a str {
        &self.text[self.token.range()]
    }

    pub(crate) fn advance(&mut self) {
        self.taken = self.token.end;
        self.token = self.after(self.token);
        self.expected = Expected::default();
    }

    fn after(&self, token: Token) -> Token {
        (self.next_token)(self.text, token.end)
    }

    /// Takes a keyword without a colon, or a punctuation mark, if it comes next.
    pub(crate) fn eat(&mut self, symbol: Symbol) -> bool {
        self.expected.add(symbol);
        self.eat_unlisted(symbol)
    }

    /// Like [`Self::eat`], for a variant that is accepted but never suggested.
    fn eat_unlisted(&mut self, symbol: Symbol) -> bool {
        let is_next = self.token.symbol == Some(symbol) && self.token.kind != TokenKind::Heading;
        is_next.then(|| self.advance()).is_some()
    }

    /// Takes a keyword with its colon, if it comes next.
    pub(crate) fn eat_heading(&mut self, symbol: Symbol) -> bool {
        self.expected.add_heading(symbol);
        let is_next = self.token.symbol == Some(symbol) && self.token.kind == TokenKind::Heading;
        is_next.then(|| self.advance()).is_some()
    }

    pub(crate) fn expect(&mut self, symbol: Symbol) -> Parsed<()> {
        self.eat(symbol).then_some(()).ok_or(Stopped)
    }

    pub(crate) fn end(&self) -> Parsed<()> {
        (self.token.kind == TokenKind::End)
            .then_some(())
            .ok_or(Stopped)
    }

    /// One item or more, with `separator` between them.
    pub(crate) fn separated<T>(
        &mut self,
        separator: Symbol,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub(crate) fn list<T>(&mut self, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.separated(Symbol::Comma, item)
    }

    /// Items up to `close`, after an opening bracket.
    fn enclosed<T>(
        &mut self,
        close: Symbol,
        item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        if self.eat_unlisted(close) {
            return Ok(Vec::new());
        }
        let items = self.list(item)?;
        self.expect(close).map(|()| items)
    }

    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        // Typed text is parsed on the caller's thread, whose stack may be small.
        const MAX_TYPED_DEPTH: usize = 100;
        let limit = if self.scope.is_document() {
            MAX_DEPTH
        } else {
            MAX_TYPED_DEPTH
        };
        if self.depth == limit {
            let message =
                format!("expressions are nested more than {limit} deep, which is the limit");
            return self.complain(self.token.range(), message);
        }
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        let result = inner(self);
        self.depth -= 1;
        result
    }

    fn kinds_at(&mut self, token: Token) -> Kinds {
        match token.kind {
            TokenKind::Word | TokenKind::Quoted | TokenKind::Iri => {
                Name::of(self.text, token, |name| self.scope.kinds(name))
            }
            _ => Kinds::NONE,
        }
    }

    pub(crate) fn is_at_name(&mut self) -> bool {
        match (self.token.kind, self.token.symbol) {
            (TokenKind::Quoted | TokenKind::Iri, _) | (TokenKind::Word, None) => true,
            (TokenKind::Word, Some(symbol)) => {
                let is_exact = self.spelled() == symbol.text();
                let is_reserved = is_exact && symbol < Symbol::Chain;
                let may_be_new = !is_exact || self.scope.is_document();
                (may_be_new && !is_reserved) || !self.kinds_at(self.token).is_empty()
            }
            _ => false,
        }
    }

    pub(crate) fn name(&mut self, kind: EntityKind) -> Parsed<Iri> {
        self.name_among(kind.into())
    }

    /// A name of any of the kinds; a punned one is taken as the last of its kinds.
    pub(crate) fn entity(&mut self, kinds: Kinds) -> Parsed<Entity> {
        let known = self.kinds_at(self.token) & kinds;
        let kind = known
            .iter()
            .next_back()
            .or(kinds.iter().next_back())
            .ok_or(Stopped)?;
        self.expected.kinds = kinds;
        Ok(Entity::new(kind, self.name(kind)?))
    }

    fn name_among(&mut self, wanted: Kinds) -> Parsed<Iri> {
        self.name_with(wanted, |scope, name| scope.resolve(name, wanted))
    }

    fn name_with(
        &mut self,
        wanted: Kinds,
        resolve: impl FnOnce(&mut dyn Scope, Name<'_>) -> Result<Iri, ParseError>,
    ) -> Parsed<Iri> {
        self.expected.kinds = self.expected.kinds | wanted;
        if !self.is_at_name() {
            return Err(Stopped);
        }
        let resolved = Name::of(self.text, self.token, |name| resolve(self.scope, name));
        let found = resolved.unwrap_or_else(|error| {
            self.bad_names.push(ParseError {
                range: self.token.range(),
                ..error
            });
            iri("")
        });
        self.advance();
        Ok(found)
    }

    /// A full or prefixed IRI that need not name an entity.
    pub(crate) fn bare_iri(&mut self) -> Parsed<Iri> {
        self.expected.iri = true;
        self.name_with(Kinds::NONE, |scope, name| scope.resolve(name, Kinds::ALL))
    }
}
