//! The tokens of the functional syntax, and the header that declares its prefixes.

use std::ops::Range;

use horned_owl::model as owl;
use memchr::{memchr, memchr2, memchr3};
use rustc_hash::FxHashMap;

use super::render_value;
use crate::model::{Interner, Iri, Literal};
use crate::syntax::structure::{Lexer, Token};
use crate::syntax::{Reading, Respelling};
use crate::text::splice::Splice;
use crate::text::{Fault, excerpt};

/// For each byte, whether it ends a keyword, a number or a prefixed name.
const ENDS_WORD: [bool; 256] = {
    let mut table = [false; 256];
    let ends = b" \t\r\n()<>\"=^@";
    let mut index = 0;
    while index < ends.len() {
        table[ends[index] as usize] = true;
        index += 1;
    }
    table
};

pub(super) struct FunctionalLexer<'a> {
    text: &'a str,
    start: usize,
    at: usize,

    /// The declared prefixes, and the standard ones that files often leave out.
    namespaces: FxHashMap<&'a str, &'a str>,
    iris: Interner,
    expanded: String,
    respelling: Option<Respelling<'a>>,
    pub respellings: Vec<Splice>,
}

impl<'a> FunctionalLexer<'a> {
    pub(super) fn new(text: &'a str, respelling: Option<Respelling<'a>>) -> Self {
        use crate::model::vocabulary::{owl, rdf, rdfs, xsd};
        let standard = [
            ("owl", owl::NAMESPACE),
            ("rdf", rdf::NAMESPACE),
            ("rdfs", rdfs::NAMESPACE),
            ("xsd", xsd::NAMESPACE),
            ("xml", crate::syntax::xml::NAMESPACE),
        ];
        FunctionalLexer {
            text,
            start: 0,
            at: 0,

            namespaces: standard.into_iter().collect(),
            iris: Interner::new(),
            expanded: String::new(),
            respelling,
            respellings: Vec::new(),
        }
    }

    /// Reads the prefixes and the opening of the ontology, which becomes the first block.
    pub(super) fn header(&mut self, reading: &mut Reading) -> Result<(), Fault> {
        loop {
            match self.next()? {
                Token::Open("Prefix") => self.prefix(reading)?,
                Token::Open("Ontology") => break,
                _ => {
                    return Err(Fault::expected(
                        self.text,
                        self.start,
                        "`Prefix(` or `Ontology(`",
                    ));
                }
            }
        }
        let mut range = self.span();
        let mut names = [None, None];
        for name in &mut names {
            let (start, respelling) = (self.at, self.respelling.take());
            if let Token::Name(iri, _) = self.next()? {
                (*name, range.end) = (Some(iri), self.at);
            } else {
                self.at = start;
            }
            self.respelling = respelling;
        }
        if let [iri @ Some(_), viri] = names {
            reading.push(owl::OntologyID { iri, viri });
        }
        reading.end_block(range);

        Ok(())
    }

    fn prefix(&mut self, reading: &mut Reading) -> Result<(), Fault> {
        self.skip_space();
        let start = self.at;
        let name = self
            .word()
            .strip_suffix(':')
            .ok_or_else(|| Fault::expected(self.text, start, "a prefix name and a colon"))?;
        self.expect(b'=')?;
        self.expect(b'<')?;
        let namespace = self.rest_of_iri()?;
        self.namespaces.insert(name, namespace);
        self.expect(b')')?;
        reading.prefixes.insert(name, namespace);
        reading
            .prefix_declarations
            .push((name.to_owned(), self.span()));
        Ok(())
    }

    fn expect(&mut self, byte: u8) -> Result<(), Fault> {
        if self.skip_space() != Some(byte) {
            return Err(Fault::expected(
                self.text,
                self.at,
                &format!("`{}`", char::from(byte)),
            ));
        }
        self.at += 1;
        Ok(())
    }

    /// Passes spaces and comments, and gives the byte after them.
    fn skip_space(&mut self) -> Option<u8> {
        let bytes = self.text.as_bytes();
        loop {
            match *bytes.get(self.at)? {
                b' ' | b'\t' | b'\r' | b'\n' => self.at += 1,
                b'#' => {
                    self.at = memchr2(b'\n', b'\r', &bytes[self.at..])
                        .map_or(bytes.len(), |end| self.at + end)
                }
                byte => return Some(byte),
            }
        }
    }

    fn word(&mut self) -> &'a str {
        let rest = &self.text[self.at..];
        let length = rest
            .bytes()
            .position(|byte| ENDS_WORD[usize::from(byte)])
            .unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn rest_of_iri(&mut self) -> Result<&'a str, Fault> {
        let rest = &self.text[self.at..];
        match memchr3(b'>', b'<', b'\n', rest.as_bytes()) {
            Some(length) if rest.as_bytes()[length] == b'>' => {
                self.at += length + 1;
                Ok(&rest[..length])
            }
            Some(_) => Err(Fault::new(
                self.at - 1,
                "this IRI is unclosed: its `>` is missing",
            )),
            None => Err(Fault::expected(self.text, self.text.len(), "`>`")),
        }
    }

    fn full_iri(&mut self) -> Result<Iri, Fault> {
        let start = self.at;
        self.at += 1;
        let text = self.rest_of_iri()?;
        let iri = self.iris.iri(text);
        self.respell(start, &iri, false);
        Ok(iri)
    }

    fn prefixed(&mut self, word: &str, colon: usize) -> Result<Iri, Fault> {
        let (name, start) = (&word[..colon], self.at - word.len());
        let namespace = self.namespaces.get(name).ok_or_else(|| {
            Fault::new(
                start,
                format!(
                    "the prefix `{0}:` is not declared; add `Prefix({0}:=<…>)` at the top",
                    excerpt(name)
                ),
            )
        })?;
        self.expanded.clear();
        self.expanded.push_str(namespace);
        self.expanded.push_str(&word[colon + 1..]);
        let iri = self.iris.iri(&self.expanded);
        self.respell(start, &iri, true);
        Ok(iri)
    }

    fn respell(&mut self, start: usize, iri: &Iri, is_prefixed: bool) {
        if let Some(Respelling { renames, prefixes }) = self.respelling
            && let Some(new) = renames.get(iri)
        {
            let text = if is_prefixed {
                render_value(&new.clone().into(), prefixes)
            } else {
                format!("<{new}>")
            };
            self.respellings.push(Splice::replace(start..self.at, text));
        }
    }

    fn literal(&mut self) -> Result<Literal, Fault> {
        let mut literal = String::new();
        self.at += 1;
        loop {
            let rest = &self.text[self.at..];
            let length = memchr2(b'"', b'\\', rest.as_bytes()).ok_or_else(|| {
                Fault::new(self.start, "this string is unclosed at the end of the file")
            })?;
            literal.push_str(&rest[..length]);
            self.at += length + 1;
            match rest.as_bytes()[length..] {
                [b'"', ..] => break,
                [_, escaped @ (b'"' | b'\\'), ..] => {
                    literal.push(char::from(escaped));
                    self.at += 1;
                }
                // Only quotes and backslashes are escaped; any other backslash is itself.
                _ => literal.push('\\'),
            }
        }
        let end = self.at;
        match self.skip_space() {
            Some(b'@') => {
                self.at += 1;
                Ok(Literal::Language {
                    literal,
                    lang: self.word().to_owned(),
                })
            }
            Some(b'^') => {
                self.at += 1;
                self.expect(b'^')?;
                Ok(Literal::Datatype {
                    literal,
                    datatype_iri: self.datatype()?,
                })
            }
            _ => {
                self.at = end;
                Ok(Literal::Simple { literal })
            }
        }
    }

    fn datatype(&mut self) -> Result<Iri, Fault> {
        if self.skip_space() == Some(b'<') {
            return self.full_iri();
        }
        let start = self.at;
        let word = self.word();
        self.prefixed(
            word,
            word.find(':')
                .ok_or_else(|| Fault::expected(self.text, start, "a datatype"))?,
        )
    }

    fn word_token(&mut self) -> Result<Token<'a>, Fault> {
        let word = self.word();
        Fault::check_word(word, self.start)?;
        if let Some(label) = word.strip_prefix("_:") {
            return Ok(Token::Anonymous(owl::AnonymousIndividual(label.into())));
        }
        let opens = self.text.as_bytes().get(self.at) == Some(&b'(');
        if let Some(colon) = memchr(b':', word.as_bytes()) {
            return Ok(Token::Name(self.prefixed(word, colon)?, None));
        }
        if word.starts_with(|first: char| first.is_ascii_digit()) {
            let limit = || {
                Fault::expected(
                    self.text,
                    self.start,
                    &format!("a whole number up to {}", u32::MAX),
                )
            };
            return word.parse().map(Token::Number).map_err(|_| limit());
        }
        if !opens && (word.is_empty() || self.skip_space() != Some(b'(')) {
            let at = if self.at == self.text.len() {
                self.at
            } else {
                self.start
            };
            return Err(Fault::expected(
                self.text,
                at,
                "an IRI, a prefixed name, a literal or a keyword with `(`",
            ));
        }
        self.at += 1;
        Ok(Token::Open(word))
    }
}

impl<'a> Lexer<'a> for FunctionalLexer<'a> {
    fn next(&mut self) -> Result<Token<'a>, Fault> {
        let first = self.skip_space();
        self.start = self.at;
        match first {
            None => Ok(Token::End),
            Some(b')') => {
                self.at += 1;
                Ok(Token::Close)
            }
            Some(b'<') => Ok(Token::Name(self.full_iri()?, None)),
            Some(b'"') => Ok(Token::Literal(self.literal()?)),
            Some(_) => self.word_token(),
        }
    }

    fn span(&self) -> Range<usize> {
        self.start..self.at
    }
}
