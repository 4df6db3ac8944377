//! The declarations that a saved file gains. Without them RDF and Manchester syntax are ambiguous,
//! and no file is in OWL 2 DL; Protégé adds them too.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Source;
use crate::model::vocabulary::{is_reserved, xsd};
use crate::model::{Axiom, ClassExpression, Component, Entity, EntityKind, Iri, for_each_entity};
use crate::syntax::Change;
use crate::syntax::structure::is_known_datatype;

const PROPERTIES: [EntityKind; 3] = [
    EntityKind::ObjectProperty,
    EntityKind::DataProperty,
    EntityKind::AnnotationProperty,
];

/// Whether a reader of RDF needs the declaration to tell what the entity's triples mean.
pub(super) fn is_ambiguous(entity: &Entity) -> bool {
    PROPERTIES.contains(&entity.kind) || entity.kind == EntityKind::Datatype
}

fn needs_declaration(entity: &Entity) -> bool {
    if entity.kind == EntityKind::Datatype && entity.iri.starts_with(xsd::NAMESPACE) {
        return !is_known_datatype(&entity.iri);
    }
    !entity.is_built_in() && !is_reserved(&entity.iri)
}

/// The declarations that an RDF file needs for `change`, although the edit did not make them or
/// took them away. Our own reader could often do without them, but the OWL API guesses less.
pub(super) fn for_rdf(source: &Source, change: &Change<'_>) -> Vec<Arc<Axiom>> {
    let known: FxHashSet<_> = source
        .parsed
        .imported
        .iter()
        .chain(source.guesses())
        .collect();
    // Without a type for either name, an equivalence could be one of datatypes.
    let equated: FxHashSet<&Iri> = (change.added.iter())
        .filter_map(|axiom| match &axiom.component {
            Component::EquivalentClasses(it) => match &it.0[..] {
                [ClassExpression::Class(first), ClassExpression::Class(_)] => Some(&first.0),
                _ => None,
            },
            _ => None,
        })
        .collect();
    let is_wanted = |it: &Entity| {
        (is_ambiguous(it) || it.kind == EntityKind::Class && equated.contains(&it.iri))
            && !known.contains(it)
    };
    let mut declarations = missing(change.added.iter().copied(), change.current, is_wanted);

    // Where there are imports, the declaration may have been moved to one of them.
    let taken: FxHashSet<Entity> = (change.removed.iter())
        .filter_map(|axiom| Entity::declared_by(&axiom.component).filter(is_ambiguous))
        .collect();
    if !taken.is_empty()
        && !change
            .axioms()
            .any(|axiom| matches!(axiom.component, Component::Import(_)))
    {
        declarations.extend(missing(change.axioms(), change.current, |it| {
            taken.contains(it)
        }));
    }
    declarations
}

/// The labels and declarations in a file's imports.
#[derive(Default)]
pub(crate) struct Imported {
    pub axioms: Vec<Arc<Axiom>>,
    /// Whether every import has been read.
    pub is_complete: bool,
}

/// The declarations that the OWL API would add for `change`: of whatever the added axioms use and
/// nothing declares. If an import is unknown, it may declare anything.
pub(super) fn as_owl_api(change: &Change<'_>, imported: &Imported) -> Vec<Arc<Axiom>> {
    let is_import = |axiom: &Axiom| matches!(axiom.component, Component::Import(_));
    if !imported.is_complete && change.axioms().any(is_import) {
        return Vec::new();
    }
    let elsewhere = (imported.axioms.iter().map(|it| &**it)).chain(change.removed.iter().copied());
    let elsewhere: FxHashSet<_> =
        (elsewhere.filter_map(|it| Entity::declared_by(&it.component))).collect();
    missing(change.added.iter().copied(), change.current, |it| {
        !elsewhere.contains(it)
    })
}

/// Declarations of the entities in `users` that `all` does not declare and that are `wanted`. An
/// IRI never becomes both an annotation property and a logical property, which OWL forbids. An
/// object and a data property of one name are both declared, or RDF could not tell them apart.
pub(super) fn missing<'a>(
    users: impl IntoIterator<Item = &'a Axiom>,
    all: &[Arc<Axiom>],
    wanted: impl Fn(&Entity) -> bool,
) -> Vec<Arc<Axiom>> {
    let mut declared: FxHashSet<Entity> = all
        .iter()
        .filter_map(|axiom| Entity::declared_by(&axiom.component))
        .collect();
    let mut used = BTreeSet::new();
    for axiom in users {
        for_each_entity(axiom, |kind, iri| {
            let entity = Entity {
                kind,
                iri: iri.clone(),
            };
            if !declared.contains(&entity) && needs_declaration(&entity) && wanted(&entity) {
                // Annotation properties come last, being the weakest claim on an IRI.
                used.insert((kind == EntityKind::AnnotationProperty, entity));
            }
        });
    }
    let mut declarations = Vec::new();
    for (_, entity) in used {
        let is_rival = |kind: &EntityKind| {
            [*kind, entity.kind].contains(&EntityKind::AnnotationProperty)
                && declared.contains(&Entity {
                    kind: *kind,
                    iri: entity.iri.clone(),
                })
        };
        if !(PROPERTIES.contains(&entity.kind) && PROPERTIES.iter().any(is_rival)) {
            declarations.push(Arc::new(entity.declaration().into()));
            declared.insert(entity);
        }
    }
    declarations
}
