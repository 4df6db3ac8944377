//! Parses typed text against the names of the open ontology.

use std::cmp::{Ordering, Reverse};

use super::grammar::axiom::{FORMS, Form};
use super::grammar::{Cursor, Parsed, Stopped};
use super::scope::{NameMatching, NameScope};
use super::{Expected, ParseError};
use crate::model::{
    Annotation, AnnotationValue, Axiom, ClassExpression, DataRange, Entity, Individual, Literal,
    ObjectPropertyExpression, PropertyExpression, canonical,
};
use crate::names::{Kinds, Names};

/// What a text is meant to be. Each has a method of the same name on [`Parser`].
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum Grammar {
    /// `A and r some B`
    ClassExpression,
    /// `A, r some B`
    ClassExpressions,
    /// `xsd:integer[>= 0]`
    DataRange,
    /// `inverse r`
    ObjectProperty,
    /// `r, inverse s`
    ObjectProperties,
    /// `r o s`
    PropertyChain,
    /// Object and data properties, as in a key: `r, d`
    Properties,
    /// `a`
    Individual,
    /// `a, b`
    Individuals,
    /// One name or more, of these kinds: `d, e`
    Entities(Kinds),
    /// `"text"@en`, `5`
    Literal,
    /// A literal, a name or an IRI.
    AnnotationValue,
    /// `rdfs:comment "text"`
    Annotation,
    /// An axiom of any kind on one line: `A SubClassOf B`
    Axiom,
    /// `A(?x) ^ r(?x, ?y) -> B(?y)`
    Rule,
    /// Frames, and axioms such as `DisjointClasses: A, B, C` between them.
    Frames,
}

/// Reads Manchester text. A name is a label (in single quotes if need be), a short name, a
/// prefixed name or `<a full IRI>`. Only a full IRI may name something new.
#[derive(Clone, Copy, Debug)]
pub struct Parser<'a> {
    pub(super) names: &'a Names,
    namespace: Option<&'a str>,
    creates_names: bool,
}

/// How far one reading of a text got.
struct Attempt<T> {
    result: Result<T, ParseError>,
    /// Ranks attempts: by whether it read everything, then how far, then by fewest wrong names.
    merit: (bool, usize, Reverse<usize>),
    expected: Expected,
}

impl<'a> Parser<'a> {
    /// A parser that knows these names.
    pub fn new(names: &'a Names) -> Self {
        Self {
            names,
            namespace: None,
            creates_names: false,
        }
    }

    /// Lets a declaration such as `Class: New` make a new name, in `namespace`.
    #[must_use]
    pub fn with_declarations_in(self, namespace: &'a str) -> Self {
        Self {
            namespace: Some(namespace),
            ..self
        }
    }

    /// Makes each unknown name a new one in `namespace`, of the kind that its place suggests.
    #[must_use]
    pub fn with_new_names_in(self, namespace: &'a str) -> Self {
        Self {
            namespace: Some(namespace),
            creates_names: true,
            ..self
        }
    }

    /// See [`Grammar::ClassExpression`].
    pub fn class_expression(&self, text: &str) -> Result<ClassExpression, ParseError> {
        self.parse(text, |cursor| cursor.class_expression())
    }

    /// See [`Grammar::ClassExpressions`].
    pub fn class_expressions(&self, text: &str) -> Result<Vec<ClassExpression>, ParseError> {
        self.parse(text, |cursor| cursor.list(Cursor::class_expression))
    }

    /// See [`Grammar::DataRange`].
    pub fn data_range(&self, text: &str) -> Result<DataRange, ParseError> {
        self.parse(text, |cursor| cursor.data_range())
    }

    /// See [`Grammar::ObjectProperty`].
    pub fn object_property(&self, text: &str) -> Result<ObjectPropertyExpression, ParseError> {
        self.parse(text, |cursor| cursor.object_property())
    }

    /// See [`Grammar::ObjectProperties`].
    pub fn object_properties(
        &self,
        text: &str,
    ) -> Result<Vec<ObjectPropertyExpression>, ParseError> {
        self.parse(text, |cursor| cursor.list(Cursor::object_property))
    }

    /// See [`Grammar::PropertyChain`].
    pub fn property_chain(&self, text: &str) -> Result<Vec<ObjectPropertyExpression>, ParseError> {
        self.parse(text, |cursor| cursor.property_chain())
    }

    /// See [`Grammar::Properties`].
    pub fn properties(&self, text: &str) -> Result<Vec<PropertyExpression>, ParseError> {
        self.parse(text, |cursor| cursor.list(Cursor::key_property))
    }

    /// See [`Grammar::Individual`].
    pub fn individual(&self, text: &str) -> Result<Individual, ParseError> {
        self.parse(text, |cursor| cursor.individual())
    }

    /// See [`Grammar::Individuals`].
    pub fn individuals(&self, text: &str) -> Result<Vec<Individual>, ParseError> {
        self.parse(text, |cursor| cursor.list(Cursor::individual))
    }

    /// See [`Grammar::Entities`].
    pub fn entities(&self, text: &str, kinds: Kinds) -> Result<Vec<Entity>, ParseError> {
        self.parse(text, |cursor| cursor.list(|cursor| cursor.entity(kinds)))
    }

    /// See [`Grammar::Literal`].
    pub fn literal(&self, text: &str) -> Result<Literal, ParseError> {
        self.parse(text, |cursor| cursor.literal())
    }

    /// See [`Grammar::AnnotationValue`].
    pub fn annotation_value(&self, text: &str) -> Result<AnnotationValue, ParseError> {
        self.parse(text, |cursor| cursor.annotation_value())
    }

    /// See [`Grammar::Annotation`].
    pub fn annotation(&self, text: &str) -> Result<Annotation, ParseError> {
        self.parse(text, |cursor| cursor.annotation())
    }

    /// See [`Grammar::Axiom`]. The result is canonical.
    pub fn axiom(&self, text: &str) -> Result<Axiom, ParseError> {
        self.best(text, FORMS).result.map(canonical)
    }

    /// See [`Grammar::Rule`]. The result is canonical.
    pub fn rule(&self, text: &str) -> Result<Axiom, ParseError> {
        self.parse(text, |cursor| cursor.rule()).map(canonical)
    }

    /// See [`Grammar::Frames`]. Each frame declares its subject. The results are canonical.
    pub fn frames(&self, text: &str) -> Result<Vec<Axiom>, ParseError> {
        self.parse(text, frames)
    }

    /// The first fault in `text`, if it has one.
    pub fn check(&self, grammar: Grammar, text: &str) -> Result<(), ParseError> {
        self.recognise(grammar, text).result
    }

    /// What may follow `text`.
    pub(super) fn expected_after(&self, grammar: Grammar, text: &str) -> Expected {
        let attempt = self.recognise(grammar, text);
        if attempt.merit.1 == text.len() {
            attempt.expected
        } else {
            Expected::default()
        }
    }

    fn recognise(&self, grammar: Grammar, text: &str) -> Attempt<()> {
        let forms: &[Form<_>] = if grammar == Grammar::Axiom {
            FORMS
        } else {
            &FORMS[..1]
        };
        let recognisers = forms.iter().map(|form| {
            move |cursor: &mut Cursor<'_>| match grammar {
                Grammar::ClassExpression => cursor.class_expression().map(drop),
                Grammar::ClassExpressions => cursor.list(Cursor::class_expression).map(drop),
                Grammar::DataRange => cursor.data_range().map(drop),
                Grammar::ObjectProperty => cursor.object_property().map(drop),
                Grammar::ObjectProperties => cursor.list(Cursor::object_property).map(drop),
                Grammar::PropertyChain => cursor.property_chain().map(drop),
                Grammar::Properties => cursor.list(Cursor::key_property).map(drop),
                Grammar::Individual => cursor.individual().map(drop),
                Grammar::Individuals => cursor.list(Cursor::individual).map(drop),
                Grammar::Entities(kinds) => cursor.list(|cursor| cursor.entity(kinds)).map(drop),
                Grammar::Literal => cursor.literal().map(drop),
                Grammar::AnnotationValue => cursor.annotation_value().map(drop),
                Grammar::Annotation => cursor.annotation().map(drop),
                Grammar::Axiom => form(cursor).map(drop),
                Grammar::Rule => cursor.rule().map(drop),
                Grammar::Frames => frames(cursor).map(drop),
            }
        });
        self.best(text, &recognisers.collect::<Vec<_>>())
    }

    fn parse<T>(
        &self,
        text: &str,
        form: impl Fn(&mut Cursor<'_>) -> Parsed<T>,
    ) -> Result<T, ParseError> {
        self.best(text, &[form]).result
    }

    pub(super) fn scope(&self, matching: NameMatching) -> NameScope<'a> {
        NameScope {
            names: self.names,
            matching,
            namespace: self.namespace,
            creates_names: self.creates_names,
        }
    }

    /// The first form that reads the text; failing that, the fault of those that came closest.
    fn best<T>(&self, text: &str, forms: &[impl Fn(&mut Cursor<'_>) -> Parsed<T>]) -> Attempt<T> {
        let strict = self.best_with(NameMatching::Strict, text, forms);
        if strict.result.is_ok() {
            strict
        } else {
            self.best_with(NameMatching::Lenient, text, forms)
        }
    }

    fn best_with<T>(
        &self,
        matching: NameMatching,
        text: &str,
        forms: &[impl Fn(&mut Cursor<'_>) -> Parsed<T>],
    ) -> Attempt<T> {
        let mut best = self.attempt(matching, text, &forms[0], Expected::default());
        let mut winner = &forms[0];
        for form in &forms[1..] {
            let other = self.attempt(matching, text, form, Expected::default());
            match other.merit.cmp(&best.merit) {
                Ordering::Less => {}
                Ordering::Equal => best.merge(other),
                Ordering::Greater => (best, winner) = (other, form),
            }
        }
        if !best.merit.0 && best.merit.2 == Reverse(0) {
            // The message is to list what any of the forms would have taken.
            best.result = self.attempt(matching, text, winner, best.expected).result;
        }
        best
    }

    fn attempt<T>(
        &self,
        matching: NameMatching,
        text: &str,
        form: impl Fn(&mut Cursor<'_>) -> Parsed<T>,
        also_expected: Expected,
    ) -> Attempt<T> {
        let mut scope = self.scope(matching);
        let mut cursor = Cursor::new(text, 0, &mut scope);
        let parsed = form(&mut cursor).and_then(|value| cursor.end().map(|()| value));
        cursor.expected.merge(also_expected);
        let merit = (
            parsed.is_ok(),
            cursor.token.start,
            Reverse(cursor.bad_names.len()),
        );
        let result = match (parsed, cursor.bad_names.first()) {
            (_, Some(bad_name)) => Err(bad_name.clone()),
            (Ok(value), None) => Ok(value),
            (Err(Stopped), None) => Err(cursor.syntax_error()),
        };
        Attempt {
            result,
            merit,
            expected: cursor.expected,
        }
    }
}

impl<T> Attempt<T> {
    /// Merges in an attempt that got just as far.
    fn merge(&mut self, other: Self) {
        self.expected.merge(other.expected);
        let (Err(error), Err(other)) = (&mut self.result, other.result) else {
            return;
        };
        if let (Some(unknown), Some(more)) = (&mut error.unknown, &other.unknown)
            && error.range == other.range
            && unknown.kinds != more.kinds
        {
            unknown.kinds = unknown.kinds | more.kinds;
            error.message = format!(
                "nothing is called `{}`",
                crate::text::excerpt(&unknown.name)
            );
        }
    }
}

fn frames(cursor: &mut Cursor<'_>) -> Parsed<Vec<Axiom>> {
    let mut axioms = Vec::new();
    loop {
        if let Some(frame) = cursor.frame()? {
            axioms.extend(frame.into_axioms());
        } else if let Some(axiom) = cursor.loose_axiom()? {
            axioms.push(axiom);
        } else {
            return Ok(axioms);
        }
    }
}
