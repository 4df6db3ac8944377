//! The order of a fresh file, as Protégé has it: the header, then each kind of entity with its
//! entities sorted by IRI, each followed by the axioms about it, then whatever is left.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use horned_owl::model::OntologyID;
use rustc_hash::FxHashMap;

use super::{ParsedText, Syntax};
use crate::model::{Axiom, Component, EntityKind, Iri, Subject, for_each_entity, subject_of};

/// The axioms about each entity of one kind, by IRI.
pub(crate) type Section<'a> = BTreeMap<&'a Iri, Vec<&'a Axiom>>;

#[derive(Default)]
pub(crate) struct FileOrder<'a> {
    pub id: OntologyID<Arc<str>>,
    /// Imports, then the ontology's annotations.
    pub header: Vec<&'a Axiom>,
    pub entities: BTreeMap<EntityKind, Section<'a>>,
    /// Annotations of IRIs that name no entity.
    pub annotations: Section<'a>,
    /// General class axioms, and axioms about anonymous individuals.
    pub general: Vec<&'a Axiom>,
    pub rules: Vec<&'a Axiom>,
}

impl<'a> FileOrder<'a> {
    /// Keeps the order of `axioms` within each entity.
    pub(crate) fn new(axioms: &'a [Arc<Axiom>]) -> Self {
        let mut kinds = FxHashMap::default();
        for axiom in axioms {
            for_each_entity(axiom, |kind, iri| {
                if kinds.get(iri).is_none_or(|known| kind < *known) {
                    kinds.insert(iri.clone(), kind);
                }
            });
        }
        let mut order = FileOrder::default();
        for axiom in axioms {
            let list = match (&axiom.component, subject_of(&axiom.component)) {
                (Component::OntologyID(id), _) => {
                    order.id = id.clone();
                    continue;
                }
                (Component::Rule(_), _) => &mut order.rules,
                (_, Subject::Ontology) => &mut order.header,
                (_, Subject::Entity(kind, iri)) => order.axioms_of(kind, iri),
                (_, Subject::Iri(iri)) => match kinds.get(iri) {
                    Some(kind) => order.axioms_of(*kind, iri),
                    None => order.annotations.entry(iri).or_default(),
                },
                (_, Subject::Anonymous(_) | Subject::General) => &mut order.general,
            };
            list.push(axiom);
        }
        order
    }

    fn axioms_of(&mut self, kind: EntityKind, iri: &'a Iri) -> &mut Vec<&'a Axiom> {
        let section = self.entities.entry(kind).or_default();
        section.entry(iri).or_default()
    }
}

/// The name of the ontology that `axioms` belong to.
pub(crate) fn ontology_id(axioms: &[Arc<Axiom>]) -> OntologyID<Arc<str>> {
    let id = axioms.iter().find_map(|axiom| match &axiom.component {
        Component::OntologyID(id) => Some(id.clone()),
        _ => None,
    });
    id.unwrap_or_default()
}

/// What a heading calls one entity of a kind, and several.
pub(crate) fn titles(kind: EntityKind) -> (&'static str, &'static str) {
    match kind {
        EntityKind::AnnotationProperty => ("Annotation Property", "Annotation Properties"),
        EntityKind::Datatype => ("Datatype", "Datatypes"),
        EntityKind::ObjectProperty => ("Object Property", "Object Properties"),
        EntityKind::DataProperty => ("Data Property", "Data Properties"),
        EntityKind::Class => ("Class", "Classes"),
        EntityKind::Individual => ("Individual", "Individuals"),
    }
}

/// Text from a file, made unable to end the one-line comment that it is put in.
pub(crate) fn one_line(text: &str) -> String {
    text.replace(
        |character: char| character.is_control() || matches!(character, '\u{2028}' | '\u{2029}'),
        " ",
    )
}

/// The entity that Protégé's comment above it names: as it is spelt there, and its IRI.
pub(crate) fn entity_in_heading<'a>(
    line: &'a str,
    source: &ParsedText,
) -> Option<(&'a str, Cow<'a, str>)> {
    let name = match source.syntax {
        Syntax::RdfXml => line.strip_prefix("<!--")?.strip_suffix("-->")?.trim(),
        Syntax::Turtle => line.strip_prefix("###")?.trim(),
        Syntax::Functional => {
            let (title, rest) = line.strip_prefix("# ")?.split_once(": ")?;
            EntityKind::ALL
                .iter()
                .find(|kind| titles(**kind).0 == title)?;
            let (name, _) = rest.split_once(" (")?;
            let full = name
                .strip_prefix('<')
                .and_then(|name| name.strip_suffix('>'));
            return Some((
                name,
                full.map(Cow::from)
                    .or_else(|| source.prefixes().expand(name).map(Cow::from))?,
            ));
        }
        _ => return None,
    };
    Some((name, name.into()))
}
