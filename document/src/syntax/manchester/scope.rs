//! What a name means in a document: its prefixes give the IRI, and its frames the kind.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use crate::manchester::ParseError;
use crate::manchester::grammar::frame::FRAME_HEADINGS;
use crate::manchester::grammar::{Cursor, Name, Scope};
use crate::manchester::lexer::{Token, TokenKind, document_token_at, document_tokens};
use crate::manchester::symbol::Symbol;
use crate::model::vocabulary::{built_in_kind, owl, xsd};
use crate::model::{Entity, EntityKind, Iri, Prefixes, iri};
use crate::names::Kinds;
use crate::syntax::Input;
use crate::syntax::iri::{is_absolute, resolve};
use crate::text::excerpt;

/// Names that need no prefix, unless the document has an entity of its own that is called so.
pub(super) const BARE_NAMES: [(&str, &str); 6] = [
    ("Thing", owl::THING),
    ("Nothing", owl::NOTHING),
    ("integer", xsd::INTEGER),
    ("decimal", xsd::DECIMAL),
    ("float", xsd::FLOAT),
    ("string", xsd::STRING),
];

const DUBLIN_CORE: &str = "http://purl.org/dc/elements/1.1/";

pub(super) struct DocumentScope {
    /// As the document declares them.
    pub prefixes: Prefixes,
    pub guesses: BTreeSet<Entity>,
    /// With the standard ones, and one for names without a prefix.
    namespaces: HashMap<String, String, FxBuildHasher>,
    base: String,
    /// Every IRI met so far, with the kinds that frames give it.
    known: HashMap<Iri, Kinds, FxBuildHasher>,
    buffer: String,
}

impl DocumentScope {
    /// Looks ahead through the whole text, since a name may be used before its frame.
    pub(super) fn new(input: &Input<'_>) -> Self {
        let text = input.text;
        let mut prefixes = Prefixes::new();
        let mut ontology = None;
        let mut frames = Vec::new();
        for heading in document_tokens(text).filter(|token| token.kind == TokenKind::Heading) {
            let next = || document_token_at(text, heading.end);
            let iri_at = |token: Token| {
                (token.kind == TokenKind::Iri).then(|| &text[token.start + 1..token.end - 1])
            };
            match heading.symbol {
                Some(Symbol::Prefix) => {
                    if let Some((name, namespace)) = prefix_declaration(text, heading.end)
                        && let Some(namespace) = iri_at(namespace)
                    {
                        prefixes.insert(name, &resolve(input.base, namespace));
                    }
                }
                Some(Symbol::Ontology) => ontology = ontology.or(iri_at(next())),
                symbol => frames.extend(
                    FRAME_HEADINGS
                        .iter()
                        .find(|it| Some(it.0) == symbol)
                        .map(|it| (it.1, heading.end)),
                ),
            }
        }
        let all = prefixes.clone().with_standard();
        let mut namespaces: HashMap<_, _, _> = all
            .iter()
            .map(|it| (it.0.to_owned(), it.1.to_owned()))
            .collect();
        // The OWL API knows this one too.
        namespaces
            .entry("dc".to_owned())
            .or_insert_with(|| DUBLIN_CORE.to_owned());
        let own = resolve(input.base, ontology.unwrap_or_default());
        let separator = if own.ends_with(['#', '/']) { "" } else { "#" };
        namespaces.entry(String::new()).or_insert(own + separator);
        let mut scope = Self {
            prefixes,
            guesses: BTreeSet::new(),
            namespaces,
            base: input.base.to_owned(),
            known: HashMap::default(),
            buffer: String::new(),
        };
        frames
            .into_iter()
            .for_each(|(kind, at)| scope.note_frame(text, kind, at));
        input
            .imported
            .iter()
            .for_each(|entity| scope.note(entity.kind, entity.iri.clone()));
        scope
    }

    fn note_frame(&mut self, text: &str, kind: EntityKind, at: usize) {
        let mut cursor = Cursor::new(text, at, self);
        // A fault here is reported when the frame is read.
        let _ = cursor.annotations();
        // A word that stands alone here is a name, even if it spells a keyword such as `some`.
        let token = cursor.token;
        let is_name = matches!(
            token.kind,
            TokenKind::Word | TokenKind::Quoted | TokenKind::Iri
        ) && !cursor.spelled().starts_with("_:");
        if is_name
            && matches!(
                document_token_at(text, token.end).kind,
                TokenKind::Heading | TokenKind::End
            )
            && let Ok(iri) = Name::of(text, token, |name| self.declare(name, kind))
        {
            self.note(kind, iri);
        }
    }

    fn note(&mut self, kind: EntityKind, iri: Iri) {
        let kinds = self.known.entry(iri).or_default();
        *kinds = *kinds | kind.into();
    }

    /// The full IRI of a name, unless its prefix is unknown.
    pub(super) fn expand(&mut self, name: Name<'_>) -> Option<&str> {
        self.spell_out(name)?;
        if let Name::Word(word) = name
            && let Some((_, built_in)) = BARE_NAMES.iter().find(|it| it.0 == word)
            && !self.known.contains_key(self.buffer.as_str())
        {
            return Some(built_in);
        }
        Some(&self.buffer)
    }

    fn spell_out(&mut self, name: Name<'_>) -> Option<()> {
        self.buffer.clear();
        match name {
            Name::Iri(text) if is_absolute(text) => self.buffer.push_str(text),
            Name::Iri(text) => self.buffer = resolve(&self.base, text),
            Name::Quoted(text) => self
                .buffer
                .extend([self.namespaces.get("")?, &text.replace(' ', "_")].map(String::as_str)),
            Name::Word(word) => {
                let (prefix, local) = word.split_once(':').unwrap_or(("", word));
                self.buffer.extend([self.namespaces.get(prefix)?, local]);
            }
        }
        Some(())
    }

    fn entry(&mut self, name: Name<'_>) -> Option<(Iri, Kinds)> {
        if let Name::Word(word) = name
            && BARE_NAMES.iter().any(|it| it.0 == word)
        {
            self.buffer = self.expand(name)?.to_owned();
        } else {
            self.spell_out(name)?;
        }
        Some(self.buffered())
    }

    fn buffered(&mut self) -> (Iri, Kinds) {
        if let Some((known, kinds)) = self.known.get_key_value(self.buffer.as_str()) {
            return (known.clone(), *kinds);
        }
        let (new, kinds) = (
            iri(&self.buffer),
            built_in_kind(&self.buffer).into_iter().collect(),
        );
        self.known.insert(new.clone(), kinds);
        (new, kinds)
    }
}

impl Scope for DocumentScope {
    fn kinds(&mut self, name: Name<'_>) -> Kinds {
        self.entry(name).map_or(Kinds::NONE, |(_, kinds)| kinds)
    }

    fn resolve(&mut self, name: Name<'_>, wanted: Kinds) -> Result<Iri, ParseError> {
        let (iri, kinds) = self.entry(name).ok_or_else(|| undeclared_prefix(name))?;
        if kinds.is_empty()
            && let Some(kind) = [EntityKind::ObjectProperty, EntityKind::DataProperty]
                .into_iter()
                .find(|it| wanted == (*it).into())
        {
            self.guesses.insert(Entity::new(kind, iri.clone()));
        }
        Ok(iri)
    }

    fn declare(&mut self, name: Name<'_>, kind: EntityKind) -> Result<Iri, ParseError> {
        let is_built_in =
            |it: &(&str, &str)| it.0 == name.text() && built_in_kind(it.1) == Some(kind);
        let entry = match BARE_NAMES.iter().any(is_built_in) {
            true => self.entry(name),
            false => self.spell_out(name).map(|()| self.buffered()),
        };
        entry
            .map(|(iri, _)| iri)
            .ok_or_else(|| undeclared_prefix(name))
    }

    fn intern(&mut self, text: &str) -> Iri {
        text.clone_into(&mut self.buffer);
        self.buffered().0
    }

    fn is_document(&self) -> bool {
        true
    }
}

/// The name after a `Prefix:` that ends at `at`, and the token that should be its IRI. Old versions
/// of the OWL API wrote `=` between them.
pub(super) fn prefix_declaration(text: &str, at: usize) -> Option<(&str, Token)> {
    let name = document_token_at(text, at);
    let mut namespace = document_token_at(text, name.end);
    if &text[namespace.range()] == "=" {
        namespace = document_token_at(text, namespace.end);
    }
    let name = &text[name.range()];
    Some((
        name.strip_suffix(':').or(name.strip_suffix(":="))?,
        namespace,
    ))
}

fn undeclared_prefix(name: Name<'_>) -> ParseError {
    let message = match name.text().split_once(':') {
        Some((word, "")) => format!("`{}:` is no keyword of Manchester syntax", excerpt(word)),
        parts => format!(
            "the prefix `{}:` is not declared",
            excerpt(parts.unwrap_or_default().0)
        ),
    };
    ParseError::new(0..0, message)
}
