//! Axioms on one line, as Protégé's explanations write them.
//!
//! The first name does not always tell which form follows, so each form is tried in turn.

use horned_owl::model as owl;

use super::entry::{CHARACTERISTICS, characteristic, inclusion};
use super::frame::{FRAME_HEADINGS, sections_of};
use super::{Cursor, Parsed, Stopped};
use crate::manchester::lexer::TokenKind;
use crate::manchester::symbol::Symbol;
use crate::model::{Component, Entity, EntityKind};

pub(crate) type Form<T> = fn(&mut Cursor<'_>) -> Parsed<T>;

/// Where several forms fit, the first wins.
pub(crate) const FORMS: &[Form<Component>] = &[
    |cursor| cursor.statement_about(EntityKind::Class),
    |cursor| cursor.statement_about(EntityKind::ObjectProperty),
    |cursor| cursor.statement_about(EntityKind::DataProperty),
    |cursor| cursor.statement_about(EntityKind::Individual),
    |cursor| cursor.statement_about(EntityKind::AnnotationProperty),
    |cursor| cursor.statement_about(EntityKind::Datatype),
    |cursor| cursor.chain_inclusion(),
    |cursor| cursor.assertion(),
    |cursor| {
        let subject = cursor.annotation_subject()?;
        Ok(owl::AnnotationAssertion {
            subject,
            ann: cursor.annotation()?,
        }
        .into())
    },
    |cursor| cursor.headed_axiom(),
    |cursor| cursor.rule_in_line(),
];

impl Cursor<'_> {
    /// `subject Keyword item`
    fn statement_about(&mut self, kind: EntityKind) -> Parsed<Component> {
        let head = self.head(kind)?;
        // A property called `sameAs` or `type` is not the keyword in another case.
        if self
            .token
            .symbol
            .is_some_and(|keyword| keyword.text() != self.spelled())
        {
            let properties = [
                EntityKind::ObjectProperty,
                EntityKind::DataProperty,
                EntityKind::AnnotationProperty,
            ];
            if self
                .kinds_at(self.token)
                .iter()
                .any(|kind| properties.contains(&kind))
            {
                return Err(Stopped);
            }
        }
        for &section in sections_of(kind) {
            let keyword = match section {
                Symbol::Types => Some(Symbol::Type),
                Symbol::Facts | Symbol::Characteristics | Symbol::SubPropertyChain => None,
                _ => Some(section),
            };
            if let Some(keyword) = keyword {
                self.expected.add(keyword);
            }
            if self.token.symbol == Some(section)
                || (keyword.is_some() && self.token.symbol == keyword)
            {
                self.advance();
                return self.entry(&head, section);
            }
        }
        Err(Stopped)
    }

    /// `r o s SubPropertyOf t`
    fn chain_inclusion(&mut self) -> Parsed<Component> {
        let chain = self.property_chain()?;
        self.expected.add(Symbol::SubPropertyOf);
        if self.token.symbol != Some(Symbol::SubPropertyOf) {
            return Err(Stopped);
        }
        self.advance();
        Ok(inclusion(chain, self.object_property()?))
    }

    /// `a r b`, `a not r b` or `not (a r b)`
    fn assertion(&mut self) -> Parsed<Component> {
        let is_wrapped = self.eat(Symbol::Not);
        if is_wrapped {
            self.expect(Symbol::Open)?;
        }
        let from = self.individual()?;
        let is_negative = is_wrapped || self.eat(Symbol::Not);
        let assertion = self.fact(from, is_negative)?;
        if is_wrapped {
            self.expect(Symbol::Close)?;
        }
        Ok(assertion)
    }

    /// The forms that open with a keyword and a colon.
    fn headed_axiom(&mut self) -> Parsed<Component> {
        if let Some(keyword) = CHARACTERISTICS.into_iter().find(|it| self.eat_heading(*it)) {
            if keyword == Symbol::Functional && self.is_data_property(|_| false) {
                return Ok(owl::FunctionalDataProperty(self.data_property()?).into());
            }
            return Ok(characteristic(keyword, self.object_property()?));
        }
        if let Some((_, kind)) = FRAME_HEADINGS.into_iter().find(|it| self.eat_heading(it.0)) {
            let iri = self.name_with(kind.into(), |scope, name| scope.declare(name, kind))?;
            return Ok(Entity::new(kind, iri).declaration());
        }
        if let Some(axiom) = self.loose_axiom()? {
            return Ok(axiom.component);
        }
        if self.eat_heading(Symbol::Import) {
            return Ok(owl::Import(self.bare_iri()?).into());
        }
        if self.eat_heading(Symbol::Annotations) {
            return Ok(owl::OntologyAnnotation(self.annotation()?).into());
        }
        match self.eat_heading(Symbol::Ontology) {
            true => self.ontology_id(),
            false => Err(Stopped),
        }
    }

    pub(crate) fn ontology_id(&mut self) -> Parsed<Component> {
        let mut next = || self.is_at_name().then(|| self.bare_iri()).transpose();
        Ok(owl::OntologyID {
            iri: next()?,
            viri: next()?,
        }
        .into())
    }

    /// A rule without `Rule:`. It is tried only if the text looks like a rule; otherwise every
    /// error message about an axiom would also list all the ways in which a rule can start.
    fn rule_in_line(&mut self) -> Parsed<Component> {
        let is_of_rule = |symbol| {
            matches!(
                symbol,
                Some(Symbol::Arrow | Symbol::Question | Symbol::Caret)
            )
        };
        let mut tokens = crate::manchester::lexer::tokens(self.text);
        match tokens.any(|token| token.kind == TokenKind::Punctuation && is_of_rule(token.symbol)) {
            true => self.rule(),
            false => Err(Stopped),
        }
    }
}
