//! Sorts axioms into the lists of a graph, and writes it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use horned_owl::model as owl;

use super::meta::{self, Members, text_of};
use crate::model::vocabulary::rdfs;
use crate::model::{
    Annotation, AnnotationSubject, Axiom, ClassExpression, Component, Entity, EntityKind,
    Individual, Iri, ObjectPropertyExpression, iri,
};
use crate::syntax::json::Json;
use crate::syntax::order::ontology_id;

pub(super) const IMPORTS: &str = "http://www.w3.org/2002/07/owl#imports";

/// The place that an axiom has in a graph.
pub(super) enum Shape<'a> {
    /// The ontology's name, an import or an annotation.
    Header,
    Declaration(Entity),
    Annotation(&'a Iri, &'a Annotation),
    /// With the kind of its subject, by which it is read back.
    Edge(EntityKind, [&'a str; 3], &'a Iri),
    Equivalents(Vec<&'a str>),
    /// The class, its genera, and its restrictions as property and filler.
    Definition(&'a str, Vec<&'a str>, Vec<[&'a str; 2]>),
    /// The property, the key of the list, and the class.
    DomainOrRange(&'a str, &'static str, &'a str),
    Universal([&'a str; 3]),
    Chain(&'a str, Vec<&'a str>),
}

fn class(expression: &ClassExpression) -> Option<&Iri> {
    match expression {
        ClassExpression::Class(class) => Some(&class.0),
        _ => None,
    }
}

fn role(expression: &ObjectPropertyExpression) -> Option<&Iri> {
    expression.as_property().map(|it| &it.0)
}

fn named(individual: &Individual) -> Option<&Iri> {
    match individual {
        Individual::Named(named) => Some(&named.0),
        Individual::Anonymous(_) => None,
    }
}

fn existential(expression: &ClassExpression) -> Option<[&str; 2]> {
    match expression {
        ClassExpression::ObjectSomeValuesFrom { ope, bce } => Some([role(ope)?, class(bce)?]),
        _ => None,
    }
}

fn edge<'a>(kind: EntityKind, from: &'a Iri, predicate: &'a str, to: &'a str) -> Shape<'a> {
    Shape::Edge(kind, [from, predicate, to], from)
}

/// `None` if OBO Graphs has no place for it.
pub(super) fn shape(component: &Component) -> Option<Shape<'_>> {
    use EntityKind::{AnnotationProperty, Class, DataProperty, ObjectProperty};
    use owl::SubObjectPropertyExpression as Sub;
    Some(match component {
        Component::OntologyID(_) | Component::Import(_) | Component::OntologyAnnotation(_) => {
            Shape::Header
        }
        Component::AnnotationAssertion(it) => match &it.subject {
            AnnotationSubject::IRI(subject) => Shape::Annotation(subject, &it.ann),
            AnnotationSubject::AnonymousIndividual(_) => return None,
        },
        Component::SubClassOf(it) => match &it.sup {
            ClassExpression::Class(sup) => edge(Class, class(&it.sub)?, "is_a", sup),
            ClassExpression::ObjectAllValuesFrom { ope, bce } => {
                Shape::Universal([class(&it.sub)?, role(ope)?, class(bce)?])
            }
            other => {
                let [property, filler] = existential(other)?;
                edge(Class, class(&it.sub)?, property, filler)
            }
        },
        Component::EquivalentClasses(it) => equivalence(&it.0)?,
        Component::ClassAssertion(it) => edge(
            EntityKind::Individual,
            named(&it.i)?,
            "type",
            class(&it.ce)?,
        ),
        Component::ObjectPropertyAssertion(it) => edge(
            EntityKind::Individual,
            named(&it.from)?,
            role(&it.ope)?,
            named(&it.to)?,
        ),
        Component::SubObjectPropertyOf(it) => match &it.sub {
            Sub::ObjectPropertyExpression(sub) => {
                edge(ObjectProperty, role(sub)?, "subPropertyOf", role(&it.sup)?)
            }
            Sub::ObjectPropertyChain(links) => {
                let links = links.iter().map(|it| Some(&**role(it)?));
                Shape::Chain(role(&it.sup)?, links.collect::<Option<_>>()?)
            }
        },
        Component::SubDataPropertyOf(it) => edge(DataProperty, &it.sub.0, "subPropertyOf", &it.sup),
        Component::SubAnnotationPropertyOf(it) => {
            edge(AnnotationProperty, &it.sub.0, "subPropertyOf", &it.sup)
        }
        Component::InverseObjectProperties(it) => edge(ObjectProperty, &it.0.0, "inverseOf", &it.1),
        Component::ObjectPropertyDomain(it) => {
            Shape::DomainOrRange(role(&it.ope)?, "domainClassIds", class(&it.ce)?)
        }
        Component::ObjectPropertyRange(it) => {
            Shape::DomainOrRange(role(&it.ope)?, "rangeClassIds", class(&it.ce)?)
        }
        other => {
            let entity = Entity::declared_by(other);
            Shape::Declaration(entity.filter(|it| it.kind != EntityKind::Datatype)?)
        }
    })
}

fn equivalence(all: &[ClassExpression]) -> Option<Shape<'_>> {
    if let Some(names) = all.iter().map(|it| Some(&**class(it)?)).collect() {
        return Some(Shape::Equivalents(names));
    }
    let [ClassExpression::Class(defined), definition] = all else {
        return None;
    };
    let parts = match definition {
        ClassExpression::ObjectIntersectionOf(parts) if parts.first() != parts.last() => &parts[..],
        other => std::slice::from_ref(other),
    };
    let (mut genera, mut restrictions) = (Vec::new(), Vec::new());
    for part in parts {
        match class(part) {
            Some(genus) => genera.push(&**genus),
            None => restrictions.push(existential(part)?),
        }
    }
    Some(Shape::Definition(defined, genera, restrictions))
}

#[derive(Default)]
struct Node {
    kinds: BTreeSet<EntityKind>,
    annotations: Vec<Annotation>,
}

/// What is said about one object property without annotations.
#[derive(Default)]
struct Usage<'a> {
    classes: BTreeMap<&'static str, Vec<&'a str>>,
    universals: Vec<Json>,
}

fn edge_object([subject, predicate, object]: [&str; 3], axiom: &Axiom) -> Json {
    let members = Members::default()
        .text("sub", subject)
        .text("pred", predicate);
    members.text("obj", object).annotated(&axiom.ann).into()
}

pub(super) fn document(axioms: &[Arc<Axiom>]) -> String {
    let mut nodes = BTreeMap::<Iri, Node>::new();
    let mut usages = BTreeMap::<&str, Usage<'_>>::new();
    let [
        mut edges,
        mut sets,
        mut definitions,
        mut domains,
        mut chains,
    ] = [const { Vec::new() }; 5];
    for axiom in axioms {
        let (new, finish) = (Members::default(), |it: Members| {
            Json::from(it.annotated(&axiom.ann))
        });
        match shape(&axiom.component) {
            None | Some(Shape::Header) => {}
            Some(Shape::Declaration(it)) => {
                _ = nodes.entry(it.iri).or_default().kinds.insert(it.kind)
            }
            Some(Shape::Annotation(subject, annotation)) => {
                let ann = axiom.ann.clone();
                let annotation = Annotation {
                    ann,
                    ..annotation.clone()
                };
                nodes
                    .entry(subject.clone())
                    .or_default()
                    .annotations
                    .push(annotation);
            }
            Some(Shape::Edge(kind, parts, subject)) => {
                nodes.entry(subject.clone()).or_default().kinds.insert(kind);
                edges.push(edge_object(parts, axiom));
            }
            Some(Shape::Equivalents(ids)) => {
                let first = ids.first().copied().unwrap_or_default();
                sets.push(finish(
                    new.text("representativeNodeId", first)
                        .texts("nodeIds", ids),
                ));
            }
            Some(Shape::Definition(defined, genera, restrictions)) => {
                let restrictions = restrictions.into_iter().map(|[property, filler]| {
                    Members::default()
                        .text("propertyId", property)
                        .text("fillerId", filler)
                        .into()
                });
                let members = new
                    .text("definedClassId", defined)
                    .texts("genusIds", genera);
                definitions.push(finish(
                    members.with("restrictions", Json::Array(restrictions.collect())),
                ));
            }
            Some(Shape::DomainOrRange(property, key, class)) if axiom.ann.is_empty() => {
                usages
                    .entry(property)
                    .or_default()
                    .classes
                    .entry(key)
                    .or_default()
                    .push(class);
            }
            Some(Shape::DomainOrRange(property, key, class)) => {
                domains.push(finish(
                    new.text("predicateId", property).texts(key, [class]),
                ));
            }
            Some(Shape::Universal(parts)) => {
                usages
                    .entry(parts[1])
                    .or_default()
                    .universals
                    .push(edge_object(parts, axiom));
            }
            Some(Shape::Chain(property, links)) => {
                chains.push(finish(
                    new.text("predicateId", property)
                        .texts("chainPredicateIds", links),
                ));
            }
        }
    }
    let usages = usages.into_iter().map(|(property, usage)| {
        let members = Members::default().text("predicateId", property);
        let members =
            (usage.classes.into_iter()).fold(members, |it, (key, ids)| it.texts(key, ids));
        members
            .with("allValuesFromEdges", Json::Array(usage.universals))
            .into()
    });
    let nodes = nodes.iter().flat_map(|(id, node)| node_objects(id, node));
    let mut graph = header(axioms);
    // These two stay even when empty, so that the file is known for what it is.
    graph
        .0
        .push(("nodes".to_owned(), Json::Array(nodes.collect())));
    graph.0.push(("edges".to_owned(), Json::Array(edges)));
    let graph = graph
        .with("equivalentNodesSets", Json::Array(sets))
        .with("logicalDefinitionAxioms", Json::Array(definitions))
        .with(
            "domainRangeAxioms",
            Json::Array(usages.chain(domains).collect()),
        )
        .with("propertyChainAxioms", Json::Array(chains));
    let mut text = String::new();
    Json::object([("graphs", Json::Array(vec![graph.into()]))]).write(&mut text, 0);
    text + "\n"
}

fn header(axioms: &[Arc<Axiom>]) -> Members {
    let annotations = axioms.iter().filter_map(|axiom| match &axiom.component {
        Component::OntologyAnnotation(it) => Some(it.0.clone()),
        Component::Import(it) => Some(Annotation {
            ap: iri(IMPORTS).into(),
            av: it.0.clone().into(),
            ann: BTreeSet::new(),
        }),
        _ => None,
    });
    let id = ontology_id(axioms);
    let text = |iri: Option<Iri>| iri.map_or(Json::Null, |it| Json::Text(it.to_string()));
    let meta =
        meta::written(&annotations.collect::<Vec<_>>(), false).with("version", text(id.viri));
    Members::default()
        .with("id", text(id.iri))
        .with("meta", meta.into())
}

/// A node has one type, so an IRI of several kinds is listed once for each. The first has the label
/// and the other annotations.
fn node_objects(id: &Iri, node: &Node) -> Vec<Json> {
    let mut annotations: Vec<_> = node.annotations.iter().collect();
    let place = annotations.iter().position(|it| it.ap.is_as(rdfs::LABEL));
    let mut label = place.map(|at| match annotations[at].ann.is_empty() {
        true => annotations.remove(at),
        false => annotations[at],
    });
    let mut kinds: Vec<_> = node.kinds.iter().rev().map(Some).collect();
    kinds.extend(kinds.is_empty().then_some(None));
    let object = |kind: Option<&EntityKind>| {
        let text = label
            .take()
            .map(|it| Json::Text(text_of(&it.av).to_owned()));
        let members = Members::default()
            .text("id", id)
            .with("lbl", text.unwrap_or(Json::Null));
        let property =
            |members: Members, kind| members.text("type", "PROPERTY").text("propertyType", kind);
        let members = match kind {
            Some(EntityKind::Class) => members.text("type", "CLASS"),
            Some(EntityKind::Individual) => members.text("type", "INDIVIDUAL"),
            Some(EntityKind::ObjectProperty) => property(members, "OBJECT"),
            Some(EntityKind::DataProperty) => property(members, "DATA"),
            Some(EntityKind::AnnotationProperty) => property(members, "ANNOTATION"),
            Some(EntityKind::Datatype) | None => members,
        };
        members
            .with(
                "meta",
                meta::written(std::mem::take(&mut annotations), true).into(),
            )
            .into()
    };
    kinds.into_iter().map(object).collect()
}
