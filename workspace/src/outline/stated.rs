//! Which axioms put an entity under a parent.

use horned_owl::model::{self as owl, SubObjectPropertyExpression};
use otus_document::model::{ClassExpression, Component, Entity, EntityKind, Individual, Iri};
use otus_document::refactor::link_to_parent;

/// Calls `each` with the kind of the child, the child and the parent of every link that
/// `component` states. An individual's parent is a class. As in Protégé, a class lies under the
/// named conjuncts of its definition too.
pub fn stated_parents(component: &Component, mut each: impl FnMut(EntityKind, &Iri, &Iri)) {
    use owl::ObjectPropertyExpression::ObjectProperty;
    match component {
        Component::SubClassOf(owl::SubClassOf {
            sub: ClassExpression::Class(child),
            sup,
        }) => {
            named_conjuncts(sup, &mut |parent| each(EntityKind::Class, &child.0, parent));
        }
        Component::EquivalentClasses(operands) => {
            let anonymous = operands
                .0
                .iter()
                .filter(|it| !matches!(it, ClassExpression::Class(_)));
            for definition in anonymous {
                for child in defined_classes(component) {
                    named_conjuncts(definition, &mut |parent| {
                        each(EntityKind::Class, child, parent)
                    });
                }
            }
        }
        Component::SubObjectPropertyOf(owl::SubObjectPropertyOf {
            sub: SubObjectPropertyExpression::ObjectPropertyExpression(ObjectProperty(child)),
            sup: ObjectProperty(parent),
        }) => each(EntityKind::ObjectProperty, &child.0, &parent.0),
        Component::SubDataPropertyOf(it) => each(EntityKind::DataProperty, &it.sub.0, &it.sup.0),
        Component::SubAnnotationPropertyOf(it) => {
            each(EntityKind::AnnotationProperty, &it.sub.0, &it.sup.0)
        }
        Component::ClassAssertion(owl::ClassAssertion {
            ce: ClassExpression::Class(class),
            i: Individual::Named(it),
        }) => {
            each(EntityKind::Individual, &it.0, &class.0);
        }
        _ => {}
    }
}

fn named_conjuncts(expression: &ClassExpression, each: &mut dyn FnMut(&Iri)) {
    match expression {
        ClassExpression::Class(class) => each(&class.0),
        ClassExpression::ObjectIntersectionOf(parts) => {
            parts.iter().for_each(|part| named_conjuncts(part, each));
        }
        _ => {}
    }
}

/// The named classes that `component` gives an equivalent.
pub fn defined_classes(component: &Component) -> impl Iterator<Item = &Iri> {
    let operands = match component {
        Component::EquivalentClasses(operands) => &operands.0[..],
        _ => &[],
    };
    operands.iter().filter_map(|operand| match operand {
        ClassExpression::Class(class) => Some(&class.0),
        _ => None,
    })
}

/// The kind of entity that one of `kind` stands under.
pub fn parent_kind(kind: EntityKind) -> Option<EntityKind> {
    match kind {
        EntityKind::Datatype => None,
        EntityKind::Individual => Some(EntityKind::Class),
        other => Some(other),
    }
}

/// The plain axiom that puts `child` under `parent`, unless that is a root.
pub fn parent_axiom(child: &Entity, parent: &Iri) -> Option<Component> {
    link_to_parent(
        child,
        &Entity::new(parent_kind(child.kind)?, parent.clone()),
    )
}
