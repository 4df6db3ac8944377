//! MIREOT: the terms and their stated ancestors, with the links between those and their
//! annotations.

use std::sync::Arc;

use horned_owl::model::{self as named, SubObjectPropertyExpression};
use otus_document::model::vocabulary::owl;
use otus_document::model::{
    Axiom, ClassExpression, Component, Entity, EntityKind, Iri, ObjectPropertyExpression, iri,
    subject_of,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Signature;

type Node<'a> = (EntityKind, &'a Iri);

/// The stated parents of each entity. Equivalent ones are each other's.
#[derive(Default)]
struct Parents<'a>(FxHashMap<Node<'a>, Vec<&'a Iri>>);

impl<'a> Parents<'a> {
    fn note(&mut self, axiom: &'a Component) {
        use EntityKind as Kind;
        let object = |it: &'a ObjectPropertyExpression| Some(&it.as_property()?.0);
        match axiom {
            Component::SubClassOf(it) => self.note_class(&it.sub, &it.sup),
            Component::EquivalentClasses(it) => {
                pairs(&it.0).for_each(|(sub, sup)| self.note_class(sub, sup))
            }
            Component::SubObjectPropertyOf(it) => {
                if let SubObjectPropertyExpression::ObjectPropertyExpression(sub) = &it.sub {
                    self.link(Kind::ObjectProperty, object(sub).zip(object(&it.sup)));
                }
            }
            Component::EquivalentObjectProperties(it) => pairs(&it.0).for_each(|(sub, sup)| {
                self.link(Kind::ObjectProperty, object(sub).zip(object(sup)))
            }),
            Component::SubDataPropertyOf(it) => {
                self.link(Kind::DataProperty, Some((&it.sub.0, &it.sup.0)))
            }
            Component::EquivalentDataProperties(it) => pairs(&it.0)
                .for_each(|(sub, sup)| self.link(Kind::DataProperty, Some((&sub.0, &sup.0)))),
            Component::SubAnnotationPropertyOf(it) => {
                self.link(Kind::AnnotationProperty, Some((&it.sub.0, &it.sup.0)))
            }
            _ => {}
        }
    }

    fn note_class(&mut self, sub: &'a ClassExpression, sup: &'a ClassExpression) {
        match (sub, sup) {
            (ClassExpression::Class(sub), ClassExpression::Class(sup)) => {
                self.link(EntityKind::Class, Some((&sub.0, &sup.0)))
            }
            (_, ClassExpression::ObjectIntersectionOf(all)) => {
                all.iter().for_each(|it| self.note_class(sub, it))
            }
            _ => {}
        }
    }

    /// Where a property's inverse has a parent, the inverse of that is a parent of the property.
    fn mirror(&mut self, axioms: impl Iterator<Item = &'a Component>) {
        let mut inverses = FxHashMap::<&Iri, Vec<&Iri>>::default();
        for axiom in axioms {
            if let Component::InverseObjectProperties(it) = axiom {
                inverses.entry(&it.0.0).or_default().push(&it.1.0);
                inverses.entry(&it.1.0).or_default().push(&it.0.0);
            }
        }
        let mut links = Vec::new();
        for (property, own) in &inverses {
            let above = own
                .iter()
                .flat_map(|it| self.of((EntityKind::ObjectProperty, it)));
            let parents = above.filter_map(|it| inverses.get(it.1)).flatten();
            links.extend(parents.map(|parent| (*property, *parent)));
        }
        (links.into_iter()).for_each(|it| self.link(EntityKind::ObjectProperty, Some(it)));
    }

    fn link(&mut self, kind: EntityKind, pair: Option<(&'a Iri, &'a Iri)>) {
        if let Some((child, parent)) = pair {
            self.0.entry((kind, child)).or_default().push(parent);
        }
    }

    fn of(&self, node: Node<'a>) -> impl Iterator<Item = Node<'a>> {
        (self.0.get(&node).into_iter().flatten()).map(move |it| (node.0, *it))
    }

    /// The `starts` and their ancestors, in groups of those that are above each other. This is
    /// Kosaraju's algorithm.
    fn groups(&self, starts: impl Iterator<Item = Node<'a>>) -> Vec<Vec<Node<'a>>> {
        let (mut seen, mut finished) = (FxHashSet::default(), Vec::new());
        let mut children = FxHashMap::<Node, Vec<Node>>::default();
        let mut stack: Vec<_> = starts.map(|it| (it, false)).collect();
        while let Some((node, is_finished)) = stack.pop() {
            if is_finished {
                finished.push(node);
            } else if seen.insert(node) {
                stack.push((node, true));
                for parent in self.of(node) {
                    children.entry(parent).or_default().push(node);
                    stack.push((parent, false));
                }
            }
        }
        let mut groups = Vec::new();
        for first in finished.into_iter().rev() {
            let (mut group, mut stack) = (Vec::new(), vec![first]);
            while let Some(node) = stack.pop() {
                if seen.remove(&node) {
                    group.push(node);
                    stack.extend(children.get(&node).into_iter().flatten());
                }
            }
            groups.extend((!group.is_empty()).then_some(group));
        }
        groups
    }
}

fn pairs<T>(all: &[T]) -> impl Iterator<Item = (&T, &T)> {
    (all.iter()).flat_map(move |first| all.iter().map(move |second| (first, second)))
}

fn top(kind: EntityKind) -> Option<Iri> {
    match kind {
        EntityKind::Class => Some(iri(owl::THING)),
        EntityKind::ObjectProperty => Some(iri(owl::TOP_OBJECT_PROPERTY)),
        EntityKind::DataProperty => Some(iri(owl::TOP_DATA_PROPERTY)),
        _ => None,
    }
}

fn inclusion((kind, sub): Node<'_>, sup: &Iri) -> Component {
    let (sub, sup) = (sub.clone(), sup.clone());
    match kind {
        EntityKind::Class => named::SubClassOf {
            sub: sub.into(),
            sup: sup.into(),
        }
        .into(),
        EntityKind::ObjectProperty => named::SubObjectPropertyOf {
            sub: SubObjectPropertyExpression::ObjectPropertyExpression(sub.into()),
            sup: sup.into(),
        }
        .into(),
        EntityKind::DataProperty => named::SubDataPropertyOf {
            sub: sub.into(),
            sup: sup.into(),
        }
        .into(),
        _ => named::SubAnnotationPropertyOf {
            sub: sub.into(),
            sup: sup.into(),
        }
        .into(),
    }
}

pub(super) fn module<'a>(
    axioms: impl Iterator<Item = &'a Arc<Axiom>> + Clone,
    terms: &[Entity],
) -> Vec<Arc<Axiom>> {
    let mut parents = Parents::default();
    axioms.clone().for_each(|it| parents.note(&it.component));
    parents.mirror(axioms.clone().map(|it| &it.component));
    let groups = parents.groups(terms.iter().map(|it| (it.kind, &it.iri)));
    let group_of: FxHashMap<Node, &[Node]> = (groups.iter())
        .flat_map(|group| group.iter().map(move |it| (*it, &group[..])))
        .collect();

    // Equivalent entities share their parents, and stand in for each other as parents.
    let (mut copied, mut module) = (Signature::default(), Vec::new());
    let mut due: Vec<Node> = terms.iter().map(|it| (it.kind, &it.iri)).collect();
    while let Some(node) = due.pop() {
        if !copied.insert(node.0, node.1) || top(node.0).as_ref() == Some(node.1) {
            continue;
        }
        let own = group_of[&node];
        let above = own.iter().flat_map(|it| parents.of(*it));
        let above = above.filter(|it| !std::ptr::eq(group_of[it], own));
        let above: Vec<Node> = above.flat_map(|it| group_of[&it]).copied().collect();
        let root = top(node.0).filter(|_| above.is_empty());
        let links = above.iter().map(|it| it.1).chain(&root);
        module.extend(links.map(|parent| Arc::new(inclusion(node, parent).into())));
        module.push(Arc::new(
            Entity::new(node.0, node.1.clone()).declaration().into(),
        ));
        due.extend(above);
    }

    let mut annotations = FxHashMap::<&Iri, Vec<_>>::default();
    for axiom in axioms {
        if let Component::AnnotationAssertion(it) = &axiom.component
            && let Some(subject) = subject_of(&axiom.component).iri()
        {
            (annotations.entry(subject).or_default()).push((axiom, &it.ann.ap.0));
        }
    }
    // The property of a copied annotation brings its own annotations.
    let mut due: Vec<&Iri> = copied.0.keys().collect();
    while let Some(subject) = due.pop() {
        for (axiom, property) in annotations.remove(subject).unwrap_or_default() {
            module.push(axiom.clone());
            due.push(property);
        }
    }
    module
}
