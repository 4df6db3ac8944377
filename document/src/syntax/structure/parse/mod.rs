//! Builds axioms from tokens, by recursive descent with one token of lookahead.

mod axioms;
mod expressions;

use std::collections::BTreeSet;

use horned_owl::model::*;

use super::{Lexer, Token};
use crate::model::{EntityKind, Iri, MAX_DEPTH, vocabulary};
use crate::syntax::{Reading, too_deep};
use crate::text::{Fault, excerpt};

type Parsed<T> = Result<T, Fault>;

pub(crate) struct Parser<'a, L> {
    text: &'a str,
    lexer: L,
    token: Token<'a>,
    /// The end of the token before `token`.
    consumed: usize,
    depth: usize,
    /// How many intersections and unions of one operand have been read.
    lone_operands: usize,
    thing: Iri,
    any_literal: Iri,
}

impl<'a, L: Lexer<'a>> Parser<'a, L> {
    pub(crate) fn new(text: &'a str, mut lexer: L) -> Parsed<Self> {
        let build = Build::new_arc();
        let (thing, any_literal) = (
            build.iri(vocabulary::owl::THING),
            build.iri(vocabulary::rdfs::LITERAL),
        );
        Ok(Parser {
            text,
            token: lexer.next()?,
            lexer,
            consumed: 0,
            depth: 0,
            lone_operands: 0,
            thing,
            any_literal,
        })
    }

    /// Reads axioms, each as one block, up to the end of the ontology and of the file.
    pub(crate) fn body(mut self, reading: &mut Reading) -> Parsed<L> {
        while !matches!(self.token, Token::Close) {
            let start = self.lexer.span().start;
            reading.push(self.axiom()?);
            reading.end_block(start..self.consumed);
        }
        self.advance()?;
        match self.token {
            Token::End => Ok(self.lexer),
            _ => Err(self.expected("nothing after the end of the ontology")),
        }
    }

    fn advance(&mut self) -> Parsed<Token<'a>> {
        self.consumed = self.lexer.span().end;
        Ok(std::mem::replace(&mut self.token, self.lexer.next()?))
    }

    fn expected(&self, wanted: &str) -> Fault {
        Fault::expected(self.text, self.lexer.span().start, wanted)
    }

    /// Reads one construct: `inside` gets its keyword, and gives `None` if it is not `wanted`.
    fn construct<T>(
        &mut self,
        wanted: &str,
        inside: impl FnOnce(&mut Self, &str) -> Parsed<Option<T>>,
    ) -> Parsed<T> {
        let (Token::Open(keyword), start) = (&self.token, self.lexer.span().start) else {
            return Err(self.expected(wanted));
        };
        let keyword = *keyword;
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(too_deep(start));
        }
        self.advance()?;
        let Some(value) = inside(self, keyword)? else {
            return Err(Fault::expected(self.text, start, wanted));
        };
        if !matches!(self.token, Token::Close) {
            return Err(self.expected(&format!("the end of {}", excerpt(keyword))));
        }
        self.depth -= 1;
        self.advance()?;
        Ok(value)
    }

    fn named<T>(
        &mut self,
        keyword: &str,
        inside: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let wanted = if keyword.is_empty() { "`(`" } else { keyword };
        self.construct(wanted, |this, found| {
            (found == keyword).then(|| inside(this)).transpose()
        })
    }

    fn is_at(&self, keyword: &str) -> bool {
        matches!(self.token, Token::Open(found) if found == keyword)
    }

    fn any<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        // Most lists have two items, and a vector that grows by itself starts at four.
        let mut items = Vec::with_capacity(2);
        while !matches!(self.token, Token::Close) && !self.is_at("Annotation") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// The grammar often asks for two or more, but tools write lists of one, and read them.
    fn some<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        match self.any(&item)? {
            none if none.is_empty() => Ok(vec![item(self)?]),
            items => Ok(items),
        }
    }

    /// An intersection or a union. The canonical form doubles a lone operand, so such lists within
    /// each other would grow exponentially; only the innermost stays a list.
    fn connective<T>(
        &mut self,
        operand: fn(&mut Self) -> Parsed<T>,
        combine: fn(Vec<T>) -> T,
    ) -> Parsed<T> {
        let before = self.lone_operands;
        let mut operands = self.some(operand)?;
        if operands.len() == 1 {
            if self.lone_operands > before {
                return Ok(operands.remove(0));
            }
            self.lone_operands += 1;
        }
        Ok(combine(operands))
    }

    fn name<T: From<Iri>>(&mut self, kind: Option<EntityKind>, wanted: &str) -> Parsed<T> {
        let fits = |found: Option<EntityKind>| found.is_none() || kind.is_none() || found == kind;
        if matches!(self.token, Token::Name(_, found) if fits(found))
            && let Token::Name(iri, _) = self.advance()?
        {
            return Ok(iri.into());
        }
        Err(self.expected(wanted))
    }

    fn iri(&mut self) -> Parsed<Iri> {
        self.name(None, "an IRI")
    }

    fn object_property(&mut self) -> Parsed<ObjectProperty<ArcStr>> {
        self.name(Some(EntityKind::ObjectProperty), "an object property")
    }

    fn data_property(&mut self) -> Parsed<DataProperty<ArcStr>> {
        self.name(Some(EntityKind::DataProperty), "a data property")
    }

    fn annotation_property(&mut self) -> Parsed<AnnotationProperty<ArcStr>> {
        self.name(
            Some(EntityKind::AnnotationProperty),
            "an annotation property",
        )
    }

    fn datatype(&mut self) -> Parsed<Datatype<ArcStr>> {
        self.name(Some(EntityKind::Datatype), "a datatype")
    }

    fn anonymous(&mut self) -> Parsed<Option<AnonymousIndividual<ArcStr>>> {
        let Token::Anonymous(individual) = &self.token else {
            return Ok(None);
        };
        let individual = individual.clone();
        self.advance()?;
        Ok(Some(individual))
    }

    fn individual(&mut self) -> Parsed<Individual<ArcStr>> {
        match self.anonymous()? {
            Some(individual) => Ok(individual.into()),
            None => self.name(Some(EntityKind::Individual), "an individual"),
        }
    }

    fn literal(&mut self) -> Parsed<Literal<ArcStr>> {
        if matches!(self.token, Token::Literal(_))
            && let Token::Literal(literal) = self.advance()?
        {
            return Ok(literal);
        }
        Err(self.expected("a literal"))
    }

    fn number(&mut self) -> Parsed<u32> {
        let Token::Number(number) = self.token else {
            return Err(self.expected("a cardinality"));
        };
        self.advance()?;
        Ok(number)
    }

    fn annotations(&mut self) -> Parsed<BTreeSet<Annotation<ArcStr>>> {
        let mut annotations = BTreeSet::new();
        while self.is_at("Annotation") {
            annotations.insert(self.annotation()?);
        }
        Ok(annotations)
    }

    fn annotation(&mut self) -> Parsed<Annotation<ArcStr>> {
        self.named("Annotation", |it| {
            Ok(Annotation {
                ann: it.annotations()?,
                ap: it.annotation_property()?,
                av: it.value()?,
            })
        })
    }

    fn value(&mut self) -> Parsed<AnnotationValue<ArcStr>> {
        match self.anonymous()? {
            Some(individual) => Ok(individual.into()),
            None if matches!(self.token, Token::Literal(_)) => Ok(self.literal()?.into()),
            None => self.name(None, "an IRI or a literal"),
        }
    }
}
