//! Making and retiring terms by the house rules.

mod mint;
mod namesakes;
mod retire;
mod uses;

use horned_owl::model::{AnnotationAssertion, SubClassOf};
use otus_document::model::{
    Annotation, AnnotationValue, Axiom, ClassExpression, Component, Entity, EntityKind, Iri,
    Literal, canonical, iri,
};
use otus_document::source::Syntax;
use otus_document::{Edit, refactor};

use crate::session::Session;
use crate::vocabulary;

pub use mint::{lacks_range, ranges_of};
pub use namesakes::Namesakes;
pub use retire::{Retirement, merge, obsolete};

/// All that a form asks about a new class.
#[derive(Default)]
pub struct NewTerm {
    pub label: String,
    pub definition: String,
    /// The cross-references of the definition.
    pub sources: Vec<String>,
    pub synonyms: Vec<String>,
    pub parents: Vec<ClassExpression>,
}

/// A new entity below `parent`.
pub fn create(
    session: &Session,
    kind: EntityKind,
    name: &str,
    parent: Option<&Entity>,
) -> Result<(Edit, Entity), String> {
    let made = refactor::create(
        session.project(),
        &session.settings().iri_policy,
        kind,
        name,
        parent,
    );
    mint::one(session, made.map_err(|it| it.to_string())?, name)
}

/// An entity for each line of `text`, nested as the lines are indented.
pub fn create_tree(
    session: &Session,
    kind: EntityKind,
    text: &str,
    parent: Option<&Entity>,
) -> Result<(Edit, Vec<Entity>), String> {
    let made = refactor::create_tree(
        session.project(),
        &session.settings().iri_policy,
        kind,
        text,
        parent,
    );
    let (edit, entities) = made.map_err(|it| it.to_string())?;
    let names = text.lines().filter(|it| !it.trim().is_empty());
    mint::adopt(session, edit, entities.into_iter().zip(names).collect())
}

/// A new entity with the axioms of `original`, and stamps of its own.
pub fn duplicate(
    session: &Session,
    original: &Entity,
    name: &str,
) -> Result<(Edit, Entity), String> {
    let made = refactor::duplicate(
        session.project(),
        &session.settings().iri_policy,
        original,
        name,
    );
    mint::one(session, made.map_err(|it| it.to_string())?, name)
}

impl NewTerm {
    /// The edit that adds it, and the class.
    pub fn edit(&self, session: &Session) -> Result<(Edit, Entity), String> {
        let rules = session.house_rules();
        let named = |it: &ClassExpression| match it {
            ClassExpression::Class(class) => Some(Entity::new(EntityKind::Class, class.0.clone())),
            _ => None,
        };
        if let Some(gone) = self
            .parents
            .iter()
            .filter_map(named)
            .find(|it| session.is_deprecated(it))
        {
            return Err(format!(
                "{} is obsolete, and takes no new terms",
                session.name(&gone)
            ));
        }
        let parent = self.parents.iter().find_map(named);
        let (mut edit, class) = create(session, EntityKind::Class, &self.label, parent.as_ref())?;
        for sup in self
            .parents
            .iter()
            .filter(|it| named(it).is_none_or(|it| !it.is_built_in()))
        {
            let (sub, sup) = (class.iri.clone().into(), sup.clone());
            edit.add(Component::from(SubClassOf { sub, sup }));
        }
        let or = |rule: &'_ String, usual: &str| {
            if rule.is_empty() {
                usual.to_owned()
            } else {
                rule.clone()
            }
        };
        if !self.definition.trim().is_empty() {
            let mut definition = assertion(
                &class.iri,
                &or(&rules.definition, vocabulary::SKOS_DEFINITION),
                rules.text(&self.definition),
            );
            let property = or(&rules.cross_reference, vocabulary::CROSS_REFERENCE);
            definition.ann.extend(
                self.sources
                    .iter()
                    .map(|it| annotation(&property, plain(it))),
            );
            add_declaring(session, &mut edit, definition);
        } else if !self.sources.is_empty() {
            return Err("sources belong to a definition, and there is none".to_owned());
        }
        for synonym in &self.synonyms {
            let synonym = assertion(
                &class.iri,
                &or(&rules.synonym, vocabulary::ALTERNATIVE_LABEL),
                rules.text(synonym),
            );
            add_declaring(session, &mut edit, synonym);
        }
        Ok((edit, class))
    }
}

/// The cross-references in `text`. A comma or a blank parts two only before another `prefix:`.
pub fn split_sources(text: &str) -> Vec<String> {
    let starts_one = |rest: &str| {
        let prefix = rest.split_once(':').map_or("", |it| it.0);
        prefix.starts_with(char::is_alphabetic)
            && prefix
                .chars()
                .all(|it| it.is_alphanumeric() || "_.-".contains(it))
    };
    let is_separator = |it: char| it.is_whitespace() || it == ',' || it == ';';
    let cuts = text
        .match_indices(is_separator)
        .map(|(at, it)| at + it.len())
        .filter(|&at| starts_one(&text[at..]));
    let bounds = Vec::from_iter([0].into_iter().chain(cuts).chain([text.len()]));
    let parts = bounds
        .windows(2)
        .map(|it| text[it[0]..it[1]].trim_matches(is_separator));
    parts
        .filter(|it| !it.is_empty())
        .map(str::to_owned)
        .collect()
}

/// The texts that `axiom` is annotated with as its cross-references.
pub fn sources_of<'a>(session: &'a Session, axiom: &'a Axiom) -> impl Iterator<Item = &'a str> {
    axiom.ann.iter().filter_map(|it| as_source(session, it))
}

/// The text of `annotation` if it is a cross-reference and no more.
pub fn as_source<'a>(session: &Session, annotation: &'a Annotation) -> Option<&'a str> {
    let is_source =
        *annotation.ap.0 == *session.house_rules().cross_reference && annotation.ann.is_empty();
    match &annotation.av {
        AnnotationValue::Literal(text) if is_source => Some(text.literal()),
        _ => None,
    }
}

/// Gives `axiom` just these cross-references. Those that it has already stay as they are written.
pub fn set_sources(session: &Session, axiom: &mut Axiom, sources: &[String]) {
    axiom
        .ann
        .retain(|it| as_source(session, it).is_none_or(|text| sources.iter().any(|it| it == text)));
    for source in sources {
        if sources_of(session, axiom).all(|it| it != source) {
            axiom.ann.insert(annotation(
                &session.house_rules().cross_reference,
                plain(source),
            ));
        }
    }
}

fn plain(text: &str) -> Literal {
    Literal::Simple {
        literal: text.to_owned(),
    }
}

fn annotation(property: &str, value: impl Into<AnnotationValue>) -> Annotation {
    Annotation {
        ap: iri(property).into(),
        av: value.into(),
        ann: Default::default(),
    }
}

fn assertion(subject: &Iri, property: &str, value: impl Into<AnnotationValue>) -> Axiom {
    let (subject, ann) = (subject.clone().into(), annotation(property, value));
    canonical(Component::from(AnnotationAssertion { subject, ann }))
}

/// The annotation that `axiom` gives `subject`, if that is what it does.
fn annotation_of<'a>(axiom: &'a Axiom, subject: &str) -> Option<&'a Annotation> {
    match &axiom.component {
        Component::AnnotationAssertion(it) if *it.subject == *subject => Some(&it.ann),
        _ => None,
    }
}

/// Adds `axiom`, and declares the annotation properties that it brings into the project, as Protégé's next save would.
fn add_declaring(session: &Session, edit: &mut Edit, axiom: Axiom) {
    otus_document::model::for_each_entity(&axiom, |kind, iri| {
        let entity = Entity::new(kind, iri.clone());
        let is_new = kind == EntityKind::AnnotationProperty && !session.names().contains(&entity);
        // OBO's own tags need no stanza.
        if is_new && session.project().active().syntax() != Syntax::Obo {
            edit.add(entity.declaration());
        }
    });
    edit.add(axiom);
}
