//! SWRL rules: `A(?x) ^ r(?x, ?y) -> B(?y)`. A comma may stand for `^`, as it does in documents.

use horned_owl::model::{self as owl, ArcStr};

use super::{Cursor, Name, Parsed};
use crate::manchester::lexer::{Token, TokenKind};
use crate::manchester::symbol::Symbol;
use crate::model::vocabulary::{VARIABLE_NAMESPACE, swrlb};
use crate::model::{Atom, Component, DArgument, EntityKind, IArgument, to_data_atom_subject};
use crate::names::Kinds;

/// The local names of SWRL's built-ins, apart from those on lists. Two have a second spelling.
pub(crate) const BUILT_INS: &str = "equal notEqual lessThan lessThanOrEqual greaterThan \
    greaterThanOrEqual add subtract multiply divide integerDivide mod pow unaryPlus unaryMinus abs \
    ceiling floor round roundHalfToEven sin cos tan booleanNot stringEqualIgnoreCase stringConcat \
    substring stringLength normalizeSpace upperCase lowerCase translate contains \
    containsIgnoreCase startsWith endsWith substringBefore substringAfter matches replace tokenize \
    yearMonthDuration dayTimeDuration dateTime date time addYearMonthDurations \
    subtractYearMonthDurations multiplyYearMonthDuration divideYearMonthDurations \
    divideYearMonthDuration multiplyDayTimeDuration \
    addDayTimeDurations subtractDayTimeDurations multiplyDayTimeDurations divideDayTimeDuration \
    subtractDates subtractTimes addYearMonthDurationToDateTime addDayTimeDurationToDateTime \
    subtractYearMonthDurationFromDateTime subtractDayTimeDurationFromDateTime \
    addYearMonthDurationToDate addDayTimeDurationToDate subtractYearMonthDurationFromDate \
    subtractDayTimeDurationFromDate addDayTimeDurationToTime subtractDayTimeDurationFromTime \
    subtractDateTimesYieldingYearMonthDuration subtractDateTimesYieldingDayTimeDuration \
    resolveURI anyURI";

impl Cursor<'_> {
    pub(crate) fn rule(&mut self) -> Parsed<Component> {
        let body = if self.token.symbol == Some(Symbol::Arrow) {
            Vec::new()
        } else {
            self.atoms()?
        };
        self.expect(Symbol::Arrow)?;
        self.expect_atom();
        let is_empty = matches!(self.token.kind, TokenKind::End | TokenKind::Heading);
        let head = if is_empty { Vec::new() } else { self.atoms()? };
        Ok(owl::Rule { head, body }.into())
    }

    fn atoms(&mut self) -> Parsed<Vec<Atom>> {
        let mut atoms = vec![self.atom()?];
        while self.eat(Symbol::Caret) || self.eat_unlisted(Symbol::Comma) {
            atoms.push(self.atom()?);
        }
        Ok(atoms)
    }

    fn expect_atom(&mut self) {
        let predicates = [
            EntityKind::Class,
            EntityKind::ObjectProperty,
            EntityKind::DataProperty,
            EntityKind::Datatype,
        ];
        self.expected.kinds = self.expected.kinds | predicates.into_iter().collect();
        self.expected.built_in = true;
        self.expected.add(Symbol::SameAs);
        self.expected.add(Symbol::DifferentFrom);
    }

    fn atom(&mut self) -> Parsed<Atom> {
        self.expect_atom();
        let kinds = self.kinds_at(self.token);
        if kinds.is_empty() {
            if self.eat(Symbol::SameAs) || self.eat_word("owl:sameAs") {
                return self
                    .pair(Self::individual_argument)
                    .map(|(a, b)| Atom::SameIndividualAtom(a, b));
            }
            if self.eat(Symbol::DifferentFrom) || self.eat_word("owl:differentFrom") {
                return self
                    .pair(Self::individual_argument)
                    .map(|(a, b)| Atom::DifferentIndividualsAtom(a, b));
            }
        }
        let arguments = self.argument_starts();
        if kinds.is_empty()
            && let Some(atom) = self.built_in_atom(arguments.len())?
        {
            return Ok(atom);
        }
        let is_class = kinds.contains(EntityKind::Class);
        let is_property =
            kinds.contains(EntityKind::ObjectProperty) || kinds.contains(EntityKind::DataProperty);
        if self.is_at_inverse()
            || (is_property && !is_class)
            || (arguments.len() == 2 && is_property == is_class)
        {
            let value = arguments.get(1).copied();
            if self.is_data_property(|cursor| value.is_some_and(|value| cursor.is_literal(value))) {
                let pred = self.data_property()?;
                let (subject, value) = self.pair(Self::data_argument)?;
                return Ok(Atom::DataPropertyAtom {
                    pred,
                    args: (to_data_atom_subject(subject), value),
                });
            }
            let pred = self.object_property()?;
            return Ok(Atom::ObjectPropertyAtom {
                pred,
                args: self.pair(Self::individual_argument)?,
            });
        }
        if self.starts_data(self.token) {
            let pred = self.data_primary()?;
            return Ok(Atom::DataRangeAtom {
                pred,
                arg: self.single(Self::data_argument)?,
            });
        }
        let pred = self.class_primary()?;
        Ok(Atom::ClassAtom {
            pred,
            arg: self.single(Self::individual_argument)?,
        })
    }

    fn eat_word(&mut self, word: &str) -> bool {
        let is_there = !self.scope.is_document() && self.spelled() == word;
        if is_there {
            self.advance();
        }
        is_there
    }

    /// The first token of each argument, if a name and an argument list come next.
    fn argument_starts(&self) -> Vec<Token> {
        let mut starts = Vec::new();
        let mut token = self.after(self.token);
        if self.token.kind == TokenKind::Punctuation || token.symbol != Some(Symbol::Open) {
            return starts;
        }
        while token.kind != TokenKind::End && token.symbol != Some(Symbol::Close) {
            let next = self.after(token);
            if matches!(token.symbol, Some(Symbol::Open | Symbol::Comma)) {
                starts.push(next);
            }
            token = next;
        }
        starts
    }

    /// `swrlb:add(…)` or just `add(…)`; or any IRI with more arguments than a property takes.
    fn built_in_atom(&mut self, arity: usize) -> Parsed<Option<Atom>> {
        if !self.is_at_name() {
            return Ok(None);
        }
        let word = self.spelled();
        let bare = BUILT_INS.split(' ').find(|name| *name == word);
        let pred = match word.strip_prefix("swrlb:").or(bare) {
            Some(local) => self.scope.intern(&[swrlb::NAMESPACE, local].concat()),
            None if word.contains(':') => {
                match Name::of(self.text, self.token, |name| {
                    self.scope.resolve(name, Kinds::ALL)
                }) {
                    Ok(iri) if arity > 2 || is_in_built_in_namespace(&iri) => iri,
                    _ => return Ok(None),
                }
            }
            None => return Ok(None),
        };
        self.advance();
        self.expect(Symbol::Open)?;
        Ok(Some(Atom::BuiltInAtom {
            pred,
            args: self.enclosed(Symbol::Close, Self::data_argument)?,
        }))
    }

    fn single<T>(&mut self, argument: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.expect(Symbol::Open)?;
        let argument = argument(self)?;
        self.expect(Symbol::Close).map(|()| argument)
    }

    fn pair<T>(&mut self, second: fn(&mut Self) -> Parsed<T>) -> Parsed<(IArgument, T)> {
        self.expect(Symbol::Open)?;
        let first = self.individual_argument()?;
        self.expect(Symbol::Comma)?;
        let second = second(self)?;
        self.expect(Symbol::Close).map(|()| (first, second))
    }

    fn individual_argument(&mut self) -> Parsed<IArgument> {
        match self.variable()? {
            Some(variable) => Ok(variable.into()),
            None => self.individual().map(Into::into),
        }
    }

    fn data_argument(&mut self) -> Parsed<DArgument> {
        match self.variable()? {
            Some(variable) => Ok(DArgument::Variable(variable)),
            None => self.literal().map(DArgument::Literal),
        }
    }

    fn variable(&mut self) -> Parsed<Option<owl::Variable<ArcStr>>> {
        if !self.eat(Symbol::Question) {
            return Ok(None);
        }
        let iri = match self.token.kind {
            TokenKind::Word if !self.spelled().contains(':') => {
                let iri = self
                    .scope
                    .intern(&[VARIABLE_NAMESPACE, self.spelled()].concat());
                self.advance();
                iri
            }
            TokenKind::Word | TokenKind::Iri => self.bare_iri()?,
            _ => {
                return self.complain(
                    self.token.range(),
                    "expected the name of a variable after `?`",
                );
            }
        };
        Ok(Some(iri.into()))
    }
}

/// SWRL's own built-ins, and the libraries of them that Protégé brings.
fn is_in_built_in_namespace(iri: &str) -> bool {
    iri.starts_with(swrlb::NAMESPACE) || iri.contains(".stanford.edu/ontologies/built-ins/")
}
