//! Class expressions, data ranges and properties.

use horned_owl::model::{self as owl, ArcStr};

use super::{Cursor, Parsed, Stopped};
use crate::manchester::lexer::{Token, TokenKind};
use crate::manchester::symbol::{FACETS, Symbol};
use crate::model::vocabulary::{owl::THING, rdfs, xsd};
use crate::model::{
    ClassExpression, DataRange, EntityKind, Literal, ObjectPropertyExpression, PropertyExpression,
    invert,
};
use crate::names::Kinds;

const QUANTIFIERS: [Symbol; 6] = [
    Symbol::Some,
    Symbol::Only,
    Symbol::Value,
    Symbol::Min,
    Symbol::Max,
    Symbol::Exactly,
];

impl Cursor<'_> {
    pub(crate) fn class_expression(&mut self) -> Parsed<ClassExpression> {
        self.connected(Symbol::Or, ClassExpression::ObjectUnionOf, |cursor| {
            cursor.connected(
                Symbol::And,
                ClassExpression::ObjectIntersectionOf,
                Self::class_primary,
            )
        })
    }

    fn connected<T>(
        &mut self,
        connective: Symbol,
        combine: fn(Vec<T>) -> T,
        operand: impl Fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let goes_on = |cursor: &mut Self| {
            cursor.eat(connective)
                || (connective == Symbol::And && cursor.eat_unlisted(Symbol::That))
        };
        let first = operand(self)?;
        if !goes_on(self) {
            return Ok(first);
        }
        let mut operands = vec![first, operand(self)?];
        while goes_on(self) {
            operands.push(operand(self)?);
        }
        Ok(combine(operands))
    }

    /// The operand of `not` or of a restriction. It counts as one level of nesting, with or without
    /// parentheses.
    pub(super) fn operand<T>(&mut self, primary: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        match self.token.symbol {
            Some(Symbol::Open) => primary(self),
            _ => self.nested(primary),
        }
    }

    fn parenthesised<T>(&mut self, inner: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let inner = self.nested(inner)?;
        self.expect(Symbol::Close).map(|()| inner)
    }

    pub(super) fn class_primary(&mut self) -> Parsed<ClassExpression> {
        if self.eat(Symbol::Not) {
            let operand = self.operand(Self::class_primary)?;
            return Ok(ClassExpression::ObjectComplementOf(Box::new(operand)));
        }
        if self.is_at_inverse() {
            return self.object_restriction();
        }
        if self.eat(Symbol::Open) {
            return self.parenthesised(Self::class_expression);
        }
        if self.eat(Symbol::OpenBrace) {
            return self
                .enclosed(Symbol::CloseBrace, Self::individual)
                .map(ClassExpression::ObjectOneOf);
        }
        let properties = Kinds::from(EntityKind::ObjectProperty) | EntityKind::DataProperty.into();
        self.expected.kinds = self.expected.kinds | properties;
        let next = self.after(self.token);
        let is_restriction = next.symbol.is_some_and(Symbol::is_restriction);
        if !is_restriction && next.kind != TokenKind::Heading {
            let kinds = self.kinds_at(self.token);
            if !kinds.contains(EntityKind::Class)
                && !(kinds & properties).is_empty()
                && !self.scope.is_document()
            {
                // This is a property without its quantifier, which `restriction` will report.
                return self.restriction(next);
            }
        }
        if is_restriction && self.is_at_name() {
            return self.restriction(next);
        }
        Ok(self.name(EntityKind::Class)?.into())
    }

    /// Whether `inverse`, or `(inverse r)` as a property, comes next.
    pub(super) fn is_at_inverse(&mut self) -> bool {
        self.expected.add(Symbol::Inverse);
        if self.token.symbol != Some(Symbol::Open) {
            return self.token.symbol == Some(Symbol::Inverse);
        }
        let mut token = self.after(self.token);
        if token.symbol != Some(Symbol::Inverse) {
            return false;
        }
        token = self.after(token);
        let rest = if token.symbol == Some(Symbol::Open) {
            3
        } else {
            1
        };
        (0..rest).fold(token, |token, _| self.after(token)).symbol == Some(Symbol::Close)
    }

    fn restriction(&mut self, quantifier: Token) -> Parsed<ClassExpression> {
        let filler = self.after(quantifier);
        let is_data = self.is_data_property(|cursor| match quantifier.symbol {
            Some(Symbol::Min | Symbol::Max | Symbol::Exactly) => {
                cursor.starts_data(cursor.after(filler))
            }
            Some(Symbol::HasSelf | Symbol::OnlySome) => false,
            _ => cursor.starts_data(filler),
        });
        if is_data {
            self.data_restriction()
        } else {
            self.object_restriction()
        }
    }

    /// Whether the name that comes next is a data property: by what is known of it, and failing
    /// that by `looks_so`.
    pub(super) fn is_data_property(&mut self, looks_so: impl FnOnce(&mut Self) -> bool) -> bool {
        self.expected.kinds = self.expected.kinds | EntityKind::DataProperty.into();
        let kinds = self.kinds_at(self.token);
        match (
            kinds.contains(EntityKind::ObjectProperty),
            kinds.contains(EntityKind::DataProperty),
        ) {
            (false, true) => true,
            (true, false) => false,
            _ => looks_so(self),
        }
    }

    /// Whether a data range or a literal starts at `token`.
    pub(super) fn starts_data(&mut self, mut token: Token) -> bool {
        while matches!(
            token.symbol,
            Some(Symbol::Open | Symbol::OpenBrace | Symbol::Not)
        ) {
            token = self.after(token);
        }
        let kinds = self.kinds_at(token);
        (kinds.contains(EntityKind::Datatype) && !kinds.contains(EntityKind::Class))
            || (kinds.is_empty() && self.is_literal(token))
            || self.after(token).symbol == Some(Symbol::OpenBracket)
    }

    pub(super) fn is_literal(&self, token: Token) -> bool {
        match token.kind {
            TokenKind::String => true,
            TokenKind::Unclosed => self.text[token.range()].starts_with('"'),
            TokenKind::Word => self.unquoted_literal(&self.text[token.range()]).is_some(),
            _ => false,
        }
    }

    fn object_restriction(&mut self) -> Parsed<ClassExpression> {
        use ClassExpression as E;
        let ope = self.object_property()?;
        if self.eat(Symbol::HasSelf) {
            return Ok(E::ObjectHasSelf(ope));
        }
        if self.eat_unlisted(Symbol::OnlySome) {
            return self.only_some(&ope);
        }
        let filler = |cursor: &mut Self| match cursor.missing_filler() {
            Some(thing) => Ok(Box::new(thing)),
            None => cursor.operand(Self::class_primary).map(Box::new),
        };
        Ok(match self.quantifier()? {
            Symbol::Some if self.eat_unlisted(Symbol::HasSelf) => E::ObjectHasSelf(ope),
            Symbol::Some => E::ObjectSomeValuesFrom {
                ope,
                bce: filler(self)?,
            },
            Symbol::Only => E::ObjectAllValuesFrom {
                ope,
                bce: filler(self)?,
            },
            Symbol::Value => E::ObjectHasValue {
                ope,
                i: self.individual()?,
            },
            bound => {
                let n = self.cardinality()?;
                let bce = match self.is_at_filler(EntityKind::Class) {
                    true => filler(self)?,
                    false => Box::new(self.scope.intern(THING).into()),
                };
                match bound {
                    Symbol::Min => E::ObjectMinCardinality { n, ope, bce },
                    Symbol::Max => E::ObjectMaxCardinality { n, ope, bce },
                    _ => E::ObjectExactCardinality { n, ope, bce },
                }
            }
        })
    }

    fn data_restriction(&mut self) -> Parsed<ClassExpression> {
        use ClassExpression as E;
        let dp = self.data_property()?;
        Ok(match self.quantifier()? {
            Symbol::Some => E::DataSomeValuesFrom {
                dp,
                dr: self.data_filler()?,
            },
            Symbol::Only => E::DataAllValuesFrom {
                dp,
                dr: self.data_filler()?,
            },
            Symbol::Value => E::DataHasValue {
                dp,
                l: self.literal()?,
            },
            bound => {
                let n = self.cardinality()?;
                let dr = match self.is_at_filler(EntityKind::Datatype) {
                    true => self.data_filler()?,
                    false => DataRange::Datatype(self.scope.intern(rdfs::LITERAL).into()),
                };
                match bound {
                    Symbol::Min => E::DataMinCardinality { n, dp, dr },
                    Symbol::Max => E::DataMaxCardinality { n, dp, dr },
                    _ => E::DataExactCardinality { n, dp, dr },
                }
            }
        })
    }

    fn quantifier(&mut self) -> Parsed<Symbol> {
        QUANTIFIERS
            .into_iter()
            .find(|symbol| self.eat(*symbol))
            .ok_or(Stopped)
    }

    fn cardinality(&mut self) -> Parsed<u32> {
        self.expected.number = true;
        let digits = self.spelled();
        match digits.parse() {
            Ok(number) => {
                self.advance();
                Ok(number)
            }
            Err(_) if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                self.complain(
                    self.token.range(),
                    format!("a cardinality can be at most {}", u32::MAX),
                )
            }
            Err(_) => Err(Stopped),
        }
    }

    /// Whether the filler that a cardinality may have comes next.
    fn is_at_filler(&mut self, kind: EntityKind) -> bool {
        self.expected.kinds = self.expected.kinds | kind.into();
        self.expected.add(Symbol::Open);
        match self.token.symbol {
            Some(Symbol::Open | Symbol::OpenBrace | Symbol::Not | Symbol::Inverse) => true,
            Some(symbol) if self.spelled() == symbol.text() && symbol < Symbol::Chain => false,
            Some(_) => !self.kinds_at(self.token).is_empty(),
            None => self.is_at_name(),
        }
    }

    pub(crate) fn data_range(&mut self) -> Parsed<DataRange> {
        self.data_connectives(Self::data_primary, |_| true)
    }

    pub(super) fn data_primary(&mut self) -> Parsed<DataRange> {
        if self.eat(Symbol::Not) {
            return Ok(DataRange::DataComplementOf(Box::new(
                self.operand(Self::data_primary)?,
            )));
        }
        if self.eat(Symbol::Open) {
            return self.parenthesised(Self::data_range);
        }
        if self.eat(Symbol::OpenBrace) {
            return self
                .enclosed(Symbol::CloseBrace, Self::literal)
                .map(DataRange::DataOneOf);
        }
        let datatype: owl::Datatype<ArcStr> = self.name(EntityKind::Datatype)?.into();
        if !self.eat(Symbol::OpenBracket) {
            return Ok(DataRange::Datatype(datatype));
        }
        let facets = self.enclosed(Symbol::CloseBracket, |cursor| {
            let (_, f) = FACETS
                .into_iter()
                .find(|facet| cursor.eat(facet.0))
                .ok_or(Stopped)?;
            if let Some(l) = cursor.bare_facet_value(&f, &datatype) {
                return Ok(owl::FacetRestriction { f, l });
            }
            let is_bare = cursor.token.kind == TokenKind::Word;
            let mut l = cursor.literal()?;
            // Floating-point numbers compare with no others, so `xsd:double[> 0]` must mean a double.
            if let Literal::Datatype { datatype_iri, .. } = &mut l
                && is_bare
                && matches!(&*datatype.0, xsd::FLOAT | xsd::DOUBLE)
                && !datatype_iri.is_as(xsd::BOOLEAN)
            {
                *datatype_iri = datatype.0.clone();
            }
            Ok(owl::FacetRestriction { f, l })
        })?;
        Ok(DataRange::DatatypeRestriction(datatype, facets))
    }

    pub(crate) fn object_property(&mut self) -> Parsed<ObjectPropertyExpression> {
        if self.eat(Symbol::Inverse) {
            return self.operand(Self::object_property).map(invert);
        }
        if self.eat_unlisted(Symbol::Open) {
            return self.parenthesised(Self::object_property);
        }
        Ok(self.name(EntityKind::ObjectProperty)?.into())
    }

    pub(crate) fn property_chain(&mut self) -> Parsed<Vec<ObjectPropertyExpression>> {
        self.separated(Symbol::Chain, Self::object_property)
    }

    pub(crate) fn data_property(&mut self) -> Parsed<owl::DataProperty<ArcStr>> {
        self.name(EntityKind::DataProperty).map(Into::into)
    }

    pub(crate) fn key_property(&mut self) -> Parsed<PropertyExpression> {
        match self.is_data_property(|_| false) {
            true => self.data_property().map(Into::into),
            false => self.object_property().map(Into::into),
        }
    }
}
