//! What a typed name means in the open ontology.

use super::error::{one_of, with_article};
use super::grammar::{Name, Scope};
use super::print::quoted_if_needed;
use super::symbol::Symbol;
use super::{ParseError, Style, UnknownName};
use crate::model::vocabulary::{OBO, built_in_kind};
use crate::model::{EntityKind, Iri, iri};
use crate::names::{Kinds, Names, iri_from_name};
use crate::text::excerpt;

/// How freely names are matched. Text is first read strictly, so that rendered text always parses
/// back to the same axiom.
#[derive(Clone, Copy, Eq, PartialEq)]
pub(super) enum NameMatching {
    /// A name means the entities that are shown by it, and an IRI keeps to its known kinds.
    Strict,
    /// Any label or short name counts, and a full IRI may be punned.
    Lenient,
}

pub(super) struct NameScope<'a> {
    pub names: &'a Names,
    pub matching: NameMatching,
    /// Where a declared name goes if nothing has it yet.
    pub namespace: Option<&'a str>,
    /// Whether names that are merely used go there too.
    pub creates_names: bool,
}

impl NameScope<'_> {
    /// The IRI that is spelled out, in full or with a prefix.
    fn spelled_out(&self, name: Name<'_>) -> Option<Iri> {
        match name {
            Name::Iri(text) => Some(iri(text)),
            Name::Word(word) if word.contains("://") => Some(iri(word)),
            Name::Word(word) => self.names.prefixes().expand(word).map(|text| iri(&text)),
            Name::Quoted(_) => None,
        }
    }

    fn kinds_of(&self, iri: &str) -> Kinds {
        self.names.kinds_of(iri) | built_in_kind(iri).into_iter().collect()
    }

    fn candidates(&self, name: Name<'_>, wanted: Kinds) -> Vec<Iri> {
        let fits = |iri: &Iri| !(self.kinds_of(iri) & wanted).is_empty();
        match self.spelled_out(name) {
            Some(iri) if fits(&iri) => vec![iri],
            _ if matches!(name, Name::Iri(_)) => Vec::new(),
            None if let Some(term) = self.identified(name).filter(fits)
                && self.names.find(name.text(), Kinds::ALL).is_empty() =>
            {
                vec![term]
            }
            _ if self.matching == NameMatching::Lenient => self.names.find(name.text(), wanted),
            _ => self
                .names
                .find(name.text(), Kinds::ALL)
                .into_iter()
                .filter(fits)
                .collect(),
        }
    }

    fn new_iri(&self, name: Name<'_>) -> Option<Iri> {
        self.spelled_out(name).or_else(|| {
            let namespace = self.namespace?;
            let identified = match name {
                Name::Word(word) => self.names.spelled_iri(word),
                _ => None,
            };
            identified.or_else(|| Some(iri_from_name(namespace, name.text())))
        })
    }

    /// The IRI that `name` stands for if it is an identifier, such as `GO:0005623`.
    fn identified(&self, name: Name<'_>) -> Option<Iri> {
        let Name::Word(word) = name else { return None };
        let (space, local) = word.split_once(':')?;
        let in_obo = || iri(&format!("{OBO}{space}_{local}"));
        Some(self.names.spelled_iri(word).unwrap_or_else(in_obo))
    }

    fn ambiguity(&self, text: &str, candidates: &[Iri]) -> ParseError {
        const MOST_SHOWN: usize = 4;
        let spell = |iri: &Iri| match self.names.display(iri) {
            shown if shown == text => format!("<{iri}>"),
            _ => quoted_if_needed(self.names.spelling(iri)).into_owned(),
        };
        let mut choices: Vec<String> = candidates.iter().take(MOST_SHOWN).map(spell).collect();
        choices.extend(candidates.get(MOST_SHOWN).map(|_| "the like".to_owned()));
        let (text, count, choices) = (excerpt(text), candidates.len(), one_of(&choices));
        ParseError::new(
            0..0,
            format!("{count} entities are called `{text}`: write {choices}"),
        )
    }
}

impl Scope for NameScope<'_> {
    fn kinds(&mut self, name: Name<'_>) -> Kinds {
        if self.matching == NameMatching::Strict {
            let kinds = self
                .candidates(name, Kinds::ALL)
                .into_iter()
                .map(|iri| self.kinds_of(&iri));
            return kinds.fold(Kinds::NONE, |all, kinds| all | kinds);
        }
        let is_known = |kind: &EntityKind| !self.candidates(name, (*kind).into()).is_empty();
        EntityKind::ALL.into_iter().filter(is_known).collect()
    }

    fn resolve(&mut self, name: Name<'_>, wanted: Kinds) -> Result<Iri, ParseError> {
        let mut candidates = self.candidates(name, wanted);
        match candidates.len() {
            0 => {}
            1 => return Ok(candidates.remove(0)),
            _ => return Err(self.ambiguity(name.text(), &candidates)),
        }
        let known = self.kinds(name);
        let may_be_new = self.creates_names || matches!(name, Name::Iri(_));
        let may_differ = known.is_empty() || self.matching == NameMatching::Lenient;
        let new = match may_be_new && may_differ {
            true => self.new_iri(name),
            false => self.spelled_out(name).filter(|_| wanted == Kinds::ALL),
        };
        new.ok_or_else(|| {
            let text = excerpt(name.text());
            let with_articles =
                |kinds: Kinds| one_of(&kinds.iter().rev().map(with_article).collect::<Vec<_>>());
            let message = match (known, wanted.iter().next()) {
                (Kinds::NONE, Some(kind)) if wanted != Kinds::ALL => {
                    let hint =
                        resembled_keyword(name, wanted).map(|it| format!("; is `{it}` meant?"));
                    format!(
                        "there is no {kind} called `{text}`{}",
                        hint.unwrap_or_default()
                    )
                }
                (Kinds::NONE, _) => format!("nothing is called `{text}`"),
                _ => format!(
                    "`{text}` is {}, but {} is expected here",
                    with_articles(known),
                    with_articles(wanted)
                ),
            };
            let unknown = known.is_empty().then(|| UnknownName {
                name: name.text().to_owned(),
                kinds: wanted,
            });
            ParseError {
                range: 0..0,
                message,
                unknown,
            }
        })
    }

    fn declare(&mut self, name: Name<'_>, kind: EntityKind) -> Result<Iri, ParseError> {
        let is_ambiguous = self.candidates(name, kind.into()).len() > 1;
        self.resolve(name, kind.into())
            .or_else(|error| self.new_iri(name).filter(|_| !is_ambiguous).ok_or(error))
    }
}

/// The keyword that `name` may be a misspelling of, if it stands where a property is expected.
fn resembled_keyword(name: Name<'_>, wanted: Kinds) -> Option<&'static str> {
    let may_be_keyword =
        !wanted.contains(EntityKind::Class) && !wanted.contains(EntityKind::Individual);
    let keywords = Symbol::ALL
        .iter()
        .filter(|it| may_be_keyword && it.style() == Style::Keyword);
    let typed = name.text().to_lowercase();
    let mut keywords = keywords.map(|it| it.text());
    keywords.find(|it| strsim::osa_distance(&it.to_lowercase(), &typed) <= it.len() / 5)
}
