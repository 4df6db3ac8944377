//! What the OWL API reads beyond the W3C's grammar. None of it is ever suggested or written.

use std::ops::Range;

use horned_owl::model::{self as owl, ArcStr};
use horned_owl::vocab::Facet;

use super::frame::{Section, sections_of};
use super::{Cursor, Parsed};
use crate::manchester::ParseError;
use crate::manchester::lexer::{TokenKind, bare_literal};
use crate::manchester::symbol::Symbol;
use crate::model::vocabulary::{owl::THING, xsd};
use crate::model::{ClassExpression, DataRange, EntityKind, Literal, ObjectPropertyExpression};

impl Cursor<'_> {
    /// `r onlysome [A, B]` is `r some A and r some B and r only (A or B)`.
    pub(super) fn only_some(&mut self, ope: &ObjectPropertyExpression) -> Parsed<ClassExpression> {
        use ClassExpression as E;
        // Each `onlysome` repeats its operands, so nesting them doubles the size at each level.
        const MOST_NESTED: usize = 6;
        if self.doublings == MOST_NESTED {
            let message =
                format!("`onlysome` is nested more than {MOST_NESTED} deep, which is the limit");
            return self.complain(self.token.range(), message);
        }
        self.doublings += 1;
        let fillers = self.nested(|cursor| {
            if !cursor.eat_unlisted(Symbol::OpenBracket) {
                return Ok(vec![cursor.class_expression()?]);
            }
            let fillers = cursor.list(Self::class_expression)?;
            cursor.expect(Symbol::CloseBracket).map(|()| fillers)
        });
        self.doublings -= 1;
        let fillers = fillers?;
        let closure = E::ObjectAllValuesFrom {
            ope: ope.clone(),
            bce: Box::new(match &fillers[..] {
                [only] => only.clone(),
                all => E::ObjectUnionOf(all.to_vec()),
            }),
        };
        let each = fillers.into_iter().map(|filler| E::ObjectSomeValuesFrom {
            ope: ope.clone(),
            bce: Box::new(filler),
        });
        Ok(E::ObjectIntersectionOf(each.chain([closure]).collect()))
    }

    /// In a file, a `some` or `only` without a class means `owl:Thing`. That does not apply at the
    /// end of the file, which is then more likely to be truncated.
    pub(super) fn missing_filler(&mut self) -> Option<ClassExpression> {
        use Symbol as S;
        let is_missing = self.token.kind == TokenKind::Heading
            || matches!(
                self.token.symbol,
                Some(S::Comma | S::Close | S::And | S::Or)
            ) && !self.is_at_name();
        (is_missing && self.scope.is_document()).then(|| {
            let message = "this restriction lacks its class, which is taken to be owl:Thing";
            self.warn(self.taken..self.taken, message);
            self.scope.intern(THING).into()
        })
    }

    /// The data range of a restriction. It needs no brackets around `and` and `or` where only a
    /// data range can follow them.
    pub(super) fn data_filler(&mut self) -> Parsed<DataRange> {
        self.data_connectives(
            |cursor| cursor.operand(Self::data_primary),
            |cursor| cursor.starts_data(cursor.after(cursor.token)),
        )
    }

    /// Operands with `and` and `or` between them, as long as the range `goes_on` at each.
    pub(super) fn data_connectives(
        &mut self,
        operand: fn(&mut Self) -> Parsed<DataRange>,
        goes_on: fn(&mut Self) -> bool,
    ) -> Parsed<DataRange> {
        let start = self.token.start;
        let first = operand(self)?;
        let connective = |cursor: &mut Self| {
            cursor.expected.add(Symbol::And);
            cursor.expected.add(Symbol::Or);
            let is_one = |it: &Symbol| matches!(it, Symbol::And | Symbol::That | Symbol::Or);
            let symbol = cursor.token.symbol.filter(is_one)?;
            goes_on(cursor).then(|| cursor.advance()).map(|()| symbol)
        };
        let (mut alternatives, mut conjuncts, mut has_and) = (Vec::new(), vec![first], false);
        let joined = |mut all: Vec<DataRange>, combine: fn(Vec<DataRange>) -> DataRange| {
            if all.len() == 1 {
                all.remove(0)
            } else {
                combine(all)
            }
        };
        while let Some(symbol) = connective(self) {
            if symbol == Symbol::Or {
                let finished = std::mem::take(&mut conjuncts);
                alternatives.push(joined(finished, DataRange::DataIntersectionOf));
            }
            has_and |= symbol != Symbol::Or;
            conjuncts.push(operand(self)?);
        }
        if has_and && !alternatives.is_empty() {
            let message = "`and` binds tighter than `or` here, as the standard has it; Protégé \
                reads this data range the other way round";
            self.warn(start..self.taken, message);
        }
        alternatives.push(joined(conjuncts, DataRange::DataIntersectionOf));
        Ok(joined(alternatives, DataRange::DataUnionOf))
    }

    /// In a file, a facet's value that has no quotes although it is no number. It is of the
    /// datatype that is restricted, but a pattern or a range of languages is a string.
    pub(super) fn bare_facet_value(
        &mut self,
        facet: &Facet,
        restricted: &owl::Datatype<ArcStr>,
    ) -> Option<Literal> {
        let literal = self.spelled().to_owned();
        let is_string = matches!(facet, Facet::Pattern | Facet::LangRange);
        if !self.scope.is_document()
            || self.token.kind != TokenKind::Word
            || !is_string && self.unquoted_literal(&literal).is_some()
        {
            return None;
        }
        self.advance();
        Some(match is_string {
            true => Literal::Simple { literal },
            false => Literal::Datatype {
                literal,
                datatype_iri: restricted.0.clone(),
            },
        })
    }

    /// As [`bare_literal`], with the further spellings that a file may have.
    pub(super) fn unquoted_literal<'b>(&self, word: &'b str) -> Option<(&'static str, &'b str)> {
        let truth = |name: &&str| word.eq_ignore_ascii_case(name);
        bare_literal(word).or_else(|| match word {
            _ if !self.scope.is_document() => None,
            "INFf" | "-INFf" | "NaNf" => Some((xsd::FLOAT, &word[..word.len() - 1])),
            _ if let Some(name) = ["true", "false"].into_iter().find(truth) => {
                Some((xsd::BOOLEAN, name))
            }
            _ => (bare_literal(word.strip_suffix('.')?)?.0 == xsd::INTEGER)
                .then_some((xsd::DECIMAL, word)),
        })
    }

    /// Takes `AntiSymmetric`, which an early draft had for `Asymmetric`.
    pub(super) fn eat_antisymmetric(&mut self) -> bool {
        let is_next = self.spelled().eq_ignore_ascii_case("AntiSymmetric");
        is_next.then(|| self.advance()).is_some()
    }

    /// The sections that state an inclusion or a membership from its other end.
    pub(super) fn unlisted_section(&mut self, kind: EntityKind) -> Option<Symbol> {
        let is_heading = self.token.kind == TokenKind::Heading;
        let keyword = self.token.symbol.filter(|_| is_heading)?;
        is_unlisted(kind, keyword)
            .then(|| self.advance())
            .map(|()| keyword)
    }

    /// The lists of `DisjointClasses:` that come next, if the frame of a class goes on after them.
    pub(super) fn lists_within_frame(&mut self) -> Parsed<Vec<Section>> {
        let is_at = |cursor: &Self, is_wanted: &dyn Fn(Symbol) -> bool| {
            cursor.token.kind == TokenKind::Heading && cursor.token.symbol.is_some_and(is_wanted)
        };
        let before = (self.token, self.taken, self.expected);
        let (bad_names, warnings) = (self.bad_names.len(), self.warnings.len());
        let mut sections = Vec::new();
        while is_at(self, &|it| it == Symbol::DisjointClasses) {
            let (heading, start) = (self.token.range(), self.after(self.token).start);
            let axiom = self.loose_axiom()?;
            sections.extend(axiom.map(|axiom| Section {
                keyword: Symbol::DisjointClasses,
                heading,
                items: vec![(start..self.taken, axiom)],
            }));
        }
        let is_of_class = |keyword| {
            keyword == Symbol::Annotations
                || sections_of(EntityKind::Class).contains(&keyword)
                || is_unlisted(EntityKind::Class, keyword)
        };
        if !is_at(self, &is_of_class) {
            (self.token, self.taken, self.expected) = before;
            self.bad_names.truncate(bad_names);
            self.warnings.truncate(warnings);
            sections.clear();
        }
        Ok(sections)
    }

    fn warn(&mut self, range: Range<usize>, message: &str) {
        self.warnings.push(ParseError::new(range, message));
    }
}

fn is_unlisted(kind: EntityKind, section: Symbol) -> bool {
    matches!(
        (kind, section),
        (
            EntityKind::Class,
            Symbol::SuperClassOf | Symbol::Individuals
        ) | (EntityKind::ObjectProperty, Symbol::SuperPropertyOf)
    )
}
