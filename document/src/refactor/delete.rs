//! Retiring entities: deleting them, or marking them as deprecated.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{RefactorError, assertion, refuse, refuse_built_in};
use crate::model::vocabulary::{owl, rdfs, xsd};
use crate::model::{
    Annotation, Axiom, Component, Entity, EntityKind, Iri, Literal, Place, Visit, iri,
};
use crate::project::{Edit, Project};
use crate::syntax::obo;

/// Tells whether a part of an axiom names one of the entities.
struct Deleted<'a> {
    entities: FxHashSet<&'a Entity>,
    /// The IRIs that will name nothing any more, so that their annotations go too.
    iris: FxHashSet<&'a Iri>,
    is_found: bool,
}

impl Visit for Deleted<'_> {
    fn iri(&mut self, place: Place, iri: &Iri) {
        self.is_found |= match place {
            Place::Entity(kind) => self.entities.contains(&Entity::new(kind, iri.clone())),
            Place::Annotation => self.iris.contains(iri),
            _ => false,
        };
    }
}

impl Deleted<'_> {
    fn is_in(&mut self, walk: impl FnOnce(&mut Self)) -> bool {
        self.is_found = false;
        walk(self);
        self.is_found
    }

    /// Drops the operands that name an entity, and says whether enough are left.
    fn thin<T>(&mut self, operands: &mut Vec<T>, walk: impl Fn(&mut Self, &T)) -> bool {
        let before = operands.len();
        operands.retain(|operand| !self.is_in(|deleted| walk(deleted, operand)));
        operands.len() == before || operands.len() > 1
    }

    fn strip(&mut self, annotations: BTreeSet<Annotation>) -> BTreeSet<Annotation> {
        let strip = |mut annotation: Annotation| {
            annotation.ann = self.strip(annotation.ann);
            (!self.is_in(|deleted| deleted.annotation(&annotation))).then_some(annotation)
        };
        annotations.into_iter().filter_map(strip).collect()
    }

    /// What an axiom says about the rest of the ontology, if anything.
    fn remainder(&mut self, axiom: &Axiom) -> Option<Axiom> {
        let Axiom { mut component, ann } = axiom.clone();
        let data = |deleted: &mut Self, property: &horned_owl::model::DataProperty<_>| {
            deleted.iri(Place::Entity(EntityKind::DataProperty), property);
        };
        let is_enough = match &mut component {
            Component::EquivalentClasses(it) => self.thin(&mut it.0, Self::class_expression),
            Component::DisjointClasses(it) => self.thin(&mut it.0, Self::class_expression),
            Component::EquivalentObjectProperties(it) => self.thin(&mut it.0, Self::property),
            Component::DisjointObjectProperties(it) => self.thin(&mut it.0, Self::property),
            Component::EquivalentDataProperties(it) => self.thin(&mut it.0, data),
            Component::DisjointDataProperties(it) => self.thin(&mut it.0, data),
            Component::SameIndividual(it) => self.thin(&mut it.0, Self::individual),
            Component::DifferentIndividuals(it) => self.thin(&mut it.0, Self::individual),
            _ => true,
        };
        (is_enough && !self.is_in(|deleted| deleted.component(&component))).then(|| Axiom {
            component,
            ann: self.strip(ann),
        })
    }
}

/// Removes entities and the axioms that need them. A list such as `DisjointClasses: A, B, C`
/// only loses them, and so do the annotations on an axiom.
pub fn delete(project: &Project, entities: &[Entity]) -> Result<Edit, RefactorError> {
    let names = project.names();
    let mut edit = Edit::new(match entities {
        [] => return refuse("nothing is selected"),
        [only] => format!("Delete {}", names.display(&only.iri)),
        _ => format!("Delete {} entities", entities.len()),
    });
    let all: FxHashSet<&Entity> = entities.iter().collect();
    let is_wholly_gone = |iri: &&Iri| {
        names
            .kinds_of(iri)
            .iter()
            .all(|kind| all.contains(&Entity::new(kind, (*iri).clone())))
    };
    let iris = entities
        .iter()
        .map(|entity| &entity.iri)
        .filter(is_wholly_gone)
        .collect();
    let (mut deleted, mut seen) = (
        Deleted {
            entities: all,
            iris,
            is_found: false,
        },
        FxHashSet::default(),
    );
    for entity in entities {
        refuse_built_in(project, &entity.iri)?;
        for (ontology, axiom) in project.axioms_mentioning(&entity.iri) {
            if seen.insert((ontology, Arc::as_ptr(axiom)))
                && deleted.is_in(|deleted| deleted.axiom(axiom))
            {
                match deleted.remainder(axiom) {
                    Some(remainder) => edit.replace_in(ontology, axiom, remainder),
                    None => edit.remove_from(ontology, axiom),
                };
            }
        }
    }
    Ok(edit)
}

/// Marks an entity as deprecated, with the reason as a comment and what to use instead as
/// "term replaced by" (`IAO_0100001`). Its axioms and uses stay.
pub fn deprecate(
    project: &Project,
    entity: &Entity,
    reason: &str,
    replacement: Option<&Iri>,
) -> Result<Edit, RefactorError> {
    refuse_built_in(project, &entity.iri)?;
    let name = project.names().display(&entity.iri);
    if project.names().is_deprecated(&entity.iri) {
        return refuse(format!("{name} is deprecated already"));
    }
    if replacement == Some(&entity.iri) {
        return refuse(format!("{name} cannot replace itself"));
    }
    let mut edit = Edit::new(format!("Deprecate {name}"));
    let deprecated = |value: &str| {
        assertion(
            &entity.iri,
            owl::DEPRECATED,
            Literal::Datatype {
                literal: value.to_owned(),
                datatype_iri: iri(xsd::BOOLEAN),
            },
        )
    };
    edit.remove(&deprecated("false").into())
        .add(deprecated("true"));
    if !reason.trim().is_empty() {
        edit.add(assertion(
            &entity.iri,
            rdfs::COMMENT,
            Literal::Simple {
                literal: reason.trim().to_owned(),
            },
        ));
    }
    if let Some(replacement) = replacement {
        edit.add(assertion(
            &entity.iri,
            obo::REPLACED_BY,
            replacement.clone(),
        ));
    }
    Ok(edit)
}
