//! What an axiom is about: the entity under which files and editors list it.

use horned_owl::model::SubObjectPropertyExpression;

use super::{
    AnnotationSubject, AnonymousIndividual, ClassExpression, Component, EntityKind, Individual,
    Iri, ObjectPropertyExpression,
};

/// The thing that an axiom describes.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
#[non_exhaustive]
pub enum Subject<'a> {
    /// The ontology itself: its id, an import or an annotation.
    Ontology,
    /// A named entity.
    Entity(EntityKind, &'a Iri),
    /// Whatever the IRI names: an annotation assertion does not say which kind.
    Iri(&'a Iri),
    /// An anonymous individual.
    Anonymous(&'a AnonymousIndividual),
    /// Nothing named: a general class axiom or a rule.
    General,
}

impl<'a> Subject<'a> {
    /// The subject's IRI, if it has one.
    pub fn iri(self) -> Option<&'a Iri> {
        match self {
            Self::Entity(_, iri) | Self::Iri(iri) => Some(iri),
            _ => None,
        }
    }
}

/// The subject of an axiom. Among operands of equal standing it is the first named one, and the
/// subject of a property chain is the property that it implies.
pub fn subject_of(component: &Component) -> Subject<'_> {
    use Component as C;
    use EntityKind as Kind;
    let data = |iri| Subject::Entity(Kind::DataProperty, iri);
    let annotation = |iri| Subject::Entity(Kind::AnnotationProperty, iri);
    match component {
        C::OntologyID(_) | C::DocIRI(_) | C::Import(_) | C::OntologyAnnotation(_) => {
            Subject::Ontology
        }
        C::DeclareClass(it) => Subject::Entity(Kind::Class, &it.0.0),
        C::DeclareObjectProperty(it) => Subject::Entity(Kind::ObjectProperty, &it.0.0),
        C::DeclareAnnotationProperty(it) => annotation(&it.0.0),
        C::DeclareDataProperty(it) => data(&it.0.0),
        C::DeclareNamedIndividual(it) => Subject::Entity(Kind::Individual, &it.0.0),
        C::DeclareDatatype(it) => Subject::Entity(Kind::Datatype, &it.0.0),
        C::SubClassOf(it) => class(&it.sub),
        C::EquivalentClasses(it) => first(it.0.iter().map(class)),
        C::DisjointClasses(it) => first(it.0.iter().map(class)),
        C::DisjointUnion(it) => Subject::Entity(Kind::Class, &it.0.0),
        C::HasKey(it) => class(&it.ce),
        C::SubObjectPropertyOf(it) => match &it.sub {
            SubObjectPropertyExpression::ObjectPropertyChain(_) => property(&it.sup),
            SubObjectPropertyExpression::ObjectPropertyExpression(sub) => property(sub),
        },
        C::EquivalentObjectProperties(it) => first(it.0.iter().map(property)),
        C::DisjointObjectProperties(it) => first(it.0.iter().map(property)),
        C::InverseObjectProperties(it) => Subject::Entity(Kind::ObjectProperty, &it.0.0),
        C::ObjectPropertyDomain(it) => property(&it.ope),
        C::ObjectPropertyRange(it) => property(&it.ope),
        C::FunctionalObjectProperty(it) => property(&it.0),
        C::InverseFunctionalObjectProperty(it) => property(&it.0),
        C::ReflexiveObjectProperty(it) => property(&it.0),
        C::IrreflexiveObjectProperty(it) => property(&it.0),
        C::SymmetricObjectProperty(it) => property(&it.0),
        C::AsymmetricObjectProperty(it) => property(&it.0),
        C::TransitiveObjectProperty(it) => property(&it.0),
        C::SubDataPropertyOf(it) => data(&it.sub.0),
        C::EquivalentDataProperties(it) => first(it.0.iter().map(|it| data(&it.0))),
        C::DisjointDataProperties(it) => first(it.0.iter().map(|it| data(&it.0))),
        C::DataPropertyDomain(it) => data(&it.dp.0),
        C::DataPropertyRange(it) => data(&it.dp.0),
        C::FunctionalDataProperty(it) => data(&it.0.0),
        C::DatatypeDefinition(it) => Subject::Entity(Kind::Datatype, &it.kind.0),
        C::SameIndividual(it) => first(it.0.iter().map(individual)),
        C::DifferentIndividuals(it) => first(it.0.iter().map(individual)),
        C::ClassAssertion(it) => individual(&it.i),
        C::ObjectPropertyAssertion(it) => individual(&it.from),
        C::NegativeObjectPropertyAssertion(it) => individual(&it.from),
        C::DataPropertyAssertion(it) => individual(&it.from),
        C::NegativeDataPropertyAssertion(it) => individual(&it.from),
        C::AnnotationAssertion(it) => match &it.subject {
            AnnotationSubject::IRI(iri) => Subject::Iri(iri),
            AnnotationSubject::AnonymousIndividual(node) => Subject::Anonymous(node),
        },
        C::SubAnnotationPropertyOf(it) => annotation(&it.sub.0),
        C::AnnotationPropertyDomain(it) => annotation(&it.ap.0),
        C::AnnotationPropertyRange(it) => annotation(&it.ap.0),
        C::Rule(_) => Subject::General,
    }
}

fn first<'a>(mut operands: impl Iterator<Item = Subject<'a>> + Clone) -> Subject<'a> {
    let named = operands.clone().find(|subject| subject.iri().is_some());
    named.or(operands.next()).unwrap_or(Subject::General)
}

fn class(expression: &ClassExpression) -> Subject<'_> {
    match expression {
        ClassExpression::Class(class) => Subject::Entity(EntityKind::Class, &class.0),
        _ => Subject::General,
    }
}

fn property(expression: &ObjectPropertyExpression) -> Subject<'_> {
    let (ObjectPropertyExpression::ObjectProperty(property)
    | ObjectPropertyExpression::InverseObjectProperty(property)) = expression;
    Subject::Entity(EntityKind::ObjectProperty, &property.0)
}

fn individual(individual: &Individual) -> Subject<'_> {
    match individual {
        Individual::Named(named) => Subject::Entity(EntityKind::Individual, &named.0),
        Individual::Anonymous(node) => Subject::Anonymous(node),
    }
}
