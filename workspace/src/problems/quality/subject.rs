//! What a quality check is given, and where it puts what it finds.

use std::sync::Arc;

use otus_document::model::{
    Annotation, AnnotationValue, Axiom, Component, Iri, Literal, canonical,
};

use super::terms::{Term, TermId, Terms};
use super::texts::Texts;
use super::triples::{annotation, describes, subjects};
use super::vocabulary::Field;
use crate::problems::{Fix, Message, Problem, Severity};

/// An annotation on a term.
pub struct Note<'a> {
    pub axiom: &'a Arc<Axiom>,
    pub field: Field,
    annotation: &'a Annotation,
}

pub fn notes(term: &Term) -> Vec<Note<'_>> {
    let notes = term.axioms.iter().filter_map(|axiom| {
        let annotation = annotation(&axiom.component)?;
        let field = Field::of(&annotation.ap.0);
        Some(Note {
            axiom,
            field,
            annotation,
        })
    });
    notes.collect()
}

impl<'a> Note<'a> {
    pub fn property(&self) -> &'a Iri {
        &self.annotation.ap.0
    }

    pub fn value(&self) -> &'a AnnotationValue {
        &self.annotation.av
    }

    /// The value if it is a string, with or without a language. SPARQL matches no pattern to others.
    pub fn text(&self) -> Option<&'a str> {
        match self.value() {
            AnnotationValue::Literal(
                Literal::Simple { literal } | Literal::Language { literal, .. },
            ) => Some(literal),
            _ => None,
        }
    }

    /// The text of any literal or IRI, as SPARQL's `STR` gives it.
    pub fn spelling(&self) -> &'a str {
        match self.value() {
            AnnotationValue::Literal(literal) => literal.literal(),
            AnnotationValue::IRI(iri) => iri,
            AnnotationValue::AnonymousIndividual(_) => "",
        }
    }

    /// The fix that gives a literal another text, and keeps all else.
    pub fn respelt(&self, title: &str, text: String) -> Option<Fix> {
        let AnnotationValue::Literal(mut new) = self.value().clone() else {
            return None;
        };
        let (Literal::Simple { literal }
        | Literal::Language { literal, .. }
        | Literal::Datatype { literal, .. }) = &mut new;
        *literal = text;
        (!literal.is_empty()).then(|| self.with_value(title, new))
    }

    pub fn with_value(&self, title: &str, value: Literal) -> Fix {
        let mut new = Axiom::clone(self.axiom);
        match &mut new.component {
            Component::AnnotationAssertion(it) => it.ann.av = value.into(),
            Component::OntologyAnnotation(it) => it.0.av = value.into(),
            _ => {}
        }
        Fix::replacing(title.to_owned(), self.axiom, [canonical(new)])
    }
}

/// The term that is being checked.
pub struct Examined<'a> {
    pub id: TermId,
    pub term: &'a Term,
    pub notes: Vec<Note<'a>>,
    pub terms: &'a Terms,
    pub texts: &'a Texts,
}

impl<'a> Examined<'a> {
    pub fn is_ontology(&self) -> bool {
        self.id == self.terms.ontology
    }

    pub fn is_deprecated(&self) -> bool {
        self.term.status.is_deprecated
    }

    /// Whether it is in use and the file says enough of it that it should say the rest.
    pub fn is_described(&self) -> bool {
        self.term.iri.is_some()
            && !self.is_ontology()
            && !self.is_deprecated()
            && self.term.axioms.iter().any(|it| describes(&it.component))
    }

    /// Its annotations. Few checks look at what has no name, so that has none here.
    pub fn named_notes(&self) -> &[Note<'a>] {
        self.term.iri.as_ref().map_or(&[], |_| &self.notes)
    }

    /// Those of one kind.
    pub fn fields(&self, field: Field) -> impl Iterator<Item = &Note<'a>> + Clone {
        self.named_notes()
            .iter()
            .filter(move |it| it.field == field)
    }

    /// The axioms whose main subject it is.
    pub fn own_axioms(&self) -> impl Iterator<Item = &'a Arc<Axiom>> {
        self.term.axioms.iter().filter(|axiom| {
            !matches!(axiom.component, Component::EquivalentClasses(_))
                || subjects(&axiom.component)[0] == self.term.iri.as_ref()
        })
    }

    /// Whether it is stated to be a subproperty of the annotation property `parent`.
    pub fn is_under(&self, parent: &str) -> bool {
        (self.term.axioms.iter()).any(|axiom| matches!(&axiom.component, Component::SubAnnotationPropertyOf(it) if *it.sup.0 == *parent))
    }
}

/// The problems that one check finds in one term.
pub struct Faults<'a> {
    pub term: &'a Examined<'a>,
    pub code: &'static str,
    pub severity: Severity,
    pub problems: Vec<Problem>,
}

impl Faults<'_> {
    /// Adds a problem of the term. The message starts with the term's name and goes on with
    /// `predicate`, in which each `{}` stands for the next of `values`.
    pub fn add(
        &mut self,
        predicate: &str,
        values: impl IntoIterator<Item = AnnotationValue>,
    ) -> &mut Problem {
        let iri = &self.term.term.iri;
        let (subject, name) = match iri {
            _ if self.term.is_ontology() => ("the ontology", None),
            Some(iri) => ("{}", Some(iri.clone().into())),
            None => ("an axiom", None),
        };
        let values = name.into_iter().chain(values).collect();
        let message = Message::Quoting(format!("{subject} {predicate}"), values, None);
        let problem = self
            .problems
            .push_mut(Problem::new(self.code, self.severity, message));
        problem.is_about_blank_node = iri.is_none();
        problem.about(iri.clone())
    }

    /// Adds a problem with an annotation. The `{}` in `predicate` stands for its value.
    pub fn add_note(&mut self, predicate: &str, note: &Note) -> &mut Problem {
        self.add(predicate, [note.value().clone()])
            .at(note.axiom, &[])
    }
}
