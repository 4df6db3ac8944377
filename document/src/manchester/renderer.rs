//! Shows axioms and expressions to people, by the names of the open ontology.

use super::grammar::frame::Head;
use super::notation::{description_logic, first_order, statement};
use super::print::clause::Clause;

use super::print::frame::{FrameContent, Item, write_loose};
use super::print::{Sink, Term, quoted_if_needed};
use super::undouble::{Undouble, undoubled};
use super::{Notation, Style, Text};
use crate::model::{
    Annotation, AnnotationValue, Axiom, ClassExpression, Component, DataRange, Entity, EntityKind,
    Individual, Iri, Literal, ObjectPropertyExpression, Place, PropertyExpression, VisitMut,
    for_each_iri, short_name,
};
use crate::names::{Names, is_plain_local_name};

/// Writes styled text. But for [`Renderer::frame`], annotations on axioms are left out, and an
/// intersection or union of one operand is written as that operand.
#[derive(Clone, Copy, Debug)]
pub struct Renderer<'a> {
    names: &'a Names,
    notation: Notation,
}

impl<'a> Renderer<'a> {
    /// A renderer of Manchester syntax that uses these names.
    pub fn new(names: &'a Names) -> Self {
        Self {
            names,
            notation: Notation::Manchester,
        }
    }

    /// Writes in another notation whatever it has a form for. A frame is always Manchester.
    #[must_use]
    pub fn with_notation(self, notation: Notation) -> Self {
        Self { notation, ..self }
    }

    /// An axiom of any kind, on one line: `A SubClassOf r some B`.
    pub fn axiom(&self, component: &Component) -> Text {
        self.dimmed_axiom(component, &[], &[])
    }

    /// An axiom with some of its class expressions and individuals [dimmed](super::Span::is_dimmed).
    /// They are found by address, so they must be borrowed from `component`. First-order notation
    /// has no place that stands for one, and dims nothing.
    pub fn dimmed_axiom(
        &self,
        component: &Component,
        expressions: &[&ClassExpression],
        individuals: &[&Individual],
    ) -> Text {
        let component = &*undoubled(component);
        self.write(|page| {
            if self.notation != Notation::FirstOrder {
                page.to_dim
                    .extend(expressions.iter().map(|&it| place_of(it)));
                page.to_dim
                    .extend(individuals.iter().map(|&it| place_of(it)));
            }
            let statement = (self.notation != Notation::Manchester).then(|| statement(component));
            let is_written =
                statement
                    .flatten()
                    .is_some_and(|(keyword, operands)| match self.notation {
                        Notation::FirstOrder => first_order::axiom(page, keyword, &operands),
                        _ => description_logic::axiom(page, keyword, &operands),
                    });
            if !is_written {
                page.note_variables(component);
                Clause::of(component).write_line(page);
            }
        })
    }

    /// What an axiom says about `entity`, as the row under a section's heading: the `r some B`
    /// of `A SubClassOf r some B`, or the others in a list that the entity is one of. An axiom
    /// that is about something else is written whole.
    pub fn item(&self, component: &Component, entity: &Entity) -> Text {
        let component = &*undoubled(component);
        let clause = Clause::of(component);
        match (clause.said_of(entity), clause) {
            (Some((_, item)), _) => self.term(item),
            (None, Clause::Loose(_, list)) if list.lists(entity) => self.write(|page| {
                let mut others = list.operands();
                others.extract_if(.., |it| it.is(entity)).next();
                page.connected(others, ", ", |page, other| self.write_term(page, other));
            }),
            _ => self.axiom(component),
        }
    }

    /// An entity's frame with those of `axioms` that belong in it, their annotations included,
    /// and after it the lists and rules among them. [`Parser::frames`](super::Parser::frames)
    /// reads it back.
    pub fn frame<'b>(&self, entity: &Entity, axioms: impl IntoIterator<Item = &'b Axiom>) -> Text {
        let (mut content, mut loose) = (FrameContent::default(), Vec::new());
        for axiom in axioms {
            match Clause::of(&axiom.component) {
                Clause::Declaration(kind, iri) if (kind, iri) == (entity.kind, &entity.iri) => {
                    content.declarations.push(axiom)
                }
                Clause::Loose(..) => loose.push(axiom),
                clause => {
                    if let Some((section, term)) = clause.said_of(entity) {
                        content.push(
                            entity.kind,
                            section,
                            Item {
                                axiom,
                                annotations: &axiom.ann,
                                term,
                            },
                        );
                    }
                }
            }
        }
        self.write(|page| {
            content.write(page, &Head::named(entity.kind, entity.iri.clone()));
            for axiom in loose {
                page.blank_line();
                write_loose(page, axiom);
            }
        })
    }

    /// An entity's name as it has to be typed, in quotes if need be.
    pub fn entity(&self, entity: &Entity) -> Text {
        self.term(Term::Entity(entity.kind, &entity.iri))
    }

    /// A class expression.
    pub fn class_expression(&self, expression: &ClassExpression) -> Text {
        let mut expression = expression.clone();
        Undouble.class_expression(&mut expression);
        self.term(Term::Class(&expression))
    }

    /// A data range.
    pub fn data_range(&self, range: &DataRange) -> Text {
        self.term(Term::DataRange(range))
    }

    /// An object property or its inverse.
    pub fn object_property(&self, property: &ObjectPropertyExpression) -> Text {
        self.term(Term::ObjectProperty(property))
    }

    /// `r o s`
    pub fn property_chain(&self, chain: &[ObjectPropertyExpression]) -> Text {
        self.term(Term::Chain(chain))
    }

    /// Properties of any kind, with commas between them.
    pub fn properties(&self, properties: &[PropertyExpression]) -> Text {
        self.term(Term::Key(properties))
    }

    /// A named or anonymous individual.
    pub fn individual(&self, individual: &Individual) -> Text {
        self.term(Term::Individual(individual))
    }

    /// A literal.
    pub fn literal(&self, literal: &Literal) -> Text {
        self.write(|page| page.literal(literal))
    }

    /// A literal, a name or an IRI.
    pub fn annotation_value(&self, value: &AnnotationValue) -> Text {
        self.write(|page| page.annotation_value(value))
    }

    /// A property and its value.
    pub fn annotation(&self, annotation: &Annotation) -> Text {
        self.term(Term::Annotation(annotation))
    }

    fn term(&self, term: Term<'_>) -> Text {
        self.write(|page| self.write_term(page, term))
    }

    fn write_term(&self, page: &mut Page<'_>, term: Term<'_>) {
        match self.notation {
            Notation::Manchester => term.write(page),
            Notation::DescriptionLogic => description_logic::term(page, term),
            Notation::FirstOrder => first_order::term(page, term),
        }
    }

    fn write(&self, content: impl FnOnce(&mut Page<'a>)) -> Text {
        let mut page = Page {
            names: self.names,
            text: Text::default(),
            variables: Vec::new(),
            to_dim: Vec::new(),
            dimmed: Vec::new(),
        };
        content(&mut page);
        page.text.dim(page.dimmed);
        page.text
    }
}

pub(crate) struct Page<'a> {
    names: &'a Names,
    text: Text,
    /// Those of the rule that is being written.
    variables: Vec<Iri>,
    /// The addresses of the parts to dim, and the ranges of the text where they were written.
    to_dim: Vec<(usize, usize)>,
    dimmed: Vec<std::ops::Range<usize>>,
}

/// The address and size of a value, which tell it from those around it and within it.
fn place_of<T>(value: &T) -> (usize, usize) {
    (std::ptr::from_ref(value).addr(), size_of::<T>())
}

impl Page<'_> {
    /// Logical symbols, and the blanks and punctuation around them.
    pub(super) fn sign(&mut self, sign: &str) {
        let is_punctuation = sign.chars().all(|it| " ,.()".contains(it));
        self.put(
            sign,
            if is_punctuation {
                Style::Plain
            } else {
                Style::Connective
            },
        );
    }

    pub(super) fn connected<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        sign: &str,
        each: impl Fn(&mut Self, T),
    ) {
        for (position, item) in items.into_iter().enumerate() {
            self.sign(if position > 0 { sign } else { "" });
            each(self, item);
        }
    }

    fn note_variables(&mut self, component: &Component) {
        if let Component::Rule(_) = component {
            for_each_iri(&Axiom::from(component.clone()), |place, iri| {
                if place == Place::Variable {
                    self.variables.push(iri.clone());
                }
            });
        }
    }
}

impl Sink for Page<'_> {
    const IS_DOCUMENT: bool = false;

    fn put(&mut self, piece: &str, style: Style) {
        self.text.push(piece, style);
    }

    fn part<T>(&mut self, part: &T, write: impl FnOnce(&mut Self)) {
        let start = self.text.as_str().len();
        write(self);
        if self.to_dim.contains(&place_of(part)) {
            self.dimmed.push(start..self.text.as_str().len());
        }
    }

    fn name(&mut self, kind: EntityKind, iri: &Iri) {
        let name = quoted_if_needed(self.names.spelling(iri));
        self.text
            .push(&name, Style::Entity(Entity::new(kind, iri.clone())));
    }

    fn any_name(&mut self, iri: &Iri) {
        match self.names.kinds_of(iri).iter().next_back() {
            Some(kind) => self.name(kind, iri),
            None => self.full_iri(iri),
        }
    }

    fn variable(&mut self, iri: &Iri) {
        let short = short_name(iri);
        let is_shared = self
            .variables
            .iter()
            .any(|other| other != iri && short_name(other) == short);
        match is_plain_local_name(short) && !is_shared {
            true => self.put(&format!("?{short}"), Style::Variable),
            false => self.put(&format!("?<{iri}>"), Style::Variable),
        }
    }
}
