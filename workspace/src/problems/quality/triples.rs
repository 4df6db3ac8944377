//! What ROBOT's queries see of an axiom: the parts of its triples, as the OWL API writes them, that
//! some check asks about.

use std::collections::BTreeSet;

use horned_owl::model::SubObjectPropertyExpression as SubProperty;
use otus_document::model::vocabulary::{owl, xsd};
use otus_document::model::{
    Annotation, AnnotationSubject, AnnotationValue, Atom, Axiom, ClassExpression, Component,
    DataRange, EntityKind, Individual, Iri, Literal, ObjectPropertyExpression, subject_of,
};
use smallvec::{SmallVec, smallvec};

use super::vocabulary::OBSOLETE_CLASS;

pub const CLASS_REFERENCE: &str = "deprecated_class_reference";
pub const PROPERTY_REFERENCE: &str = "deprecated_property_reference";

pub fn class(expression: &ClassExpression) -> Option<&Iri> {
    match expression {
        ClassExpression::Class(class) => Some(&class.0),
        _ => None,
    }
}

pub fn datatype(range: &DataRange) -> Option<&Iri> {
    match range {
        DataRange::Datatype(datatype) => Some(&datatype.0),
        _ => None,
    }
}

pub fn property(expression: &ObjectPropertyExpression) -> Option<&Iri> {
    match expression {
        ObjectPropertyExpression::ObjectProperty(property) => Some(&property.0),
        ObjectPropertyExpression::InverseObjectProperty(_) => None,
    }
}

fn individual(individual: &Individual) -> Option<&Iri> {
    match individual {
        Individual::Named(named) => Some(&named.0),
        Individual::Anonymous(_) => None,
    }
}

/// The terms that an axiom is about, the main one first. `None` stands for whatever has no name.
pub fn subjects(component: &Component) -> SmallVec<[Option<&Iri>; 2]> {
    match component {
        Component::EquivalentClasses(it) if it.0.iter().any(|it| class(it).is_some()) => {
            let mut named = SmallVec::from_iter(it.0.iter().map(class).filter(Option::is_some));
            named.dedup();
            named
        }
        Component::ObjectPropertyAssertion(it) if property(&it.ope).is_none() => {
            smallvec![individual(&it.to)]
        }
        _ => smallvec![subject_of(component).iri()],
    }
}

/// Whether an axiom says more of its subject than what it is, or is the same as or different from.
/// A term of which nothing more is said is only referred to, and needs no label or definition.
pub fn describes(component: &Component) -> bool {
    use Component as C;
    match component {
        C::SubObjectPropertyOf(it) => match &it.sub {
            SubProperty::ObjectPropertyChain(_) => property(&it.sup).is_some(),
            SubProperty::ObjectPropertyExpression(sub) => property(sub).is_some(),
        },
        C::ObjectPropertyDomain(it) => property(&it.ope).is_some(),
        C::ObjectPropertyRange(it) => property(&it.ope).is_some(),
        C::DisjointObjectProperties(it) => it.0.len() == 2 && property(&it.0[0]).is_some(),
        C::DisjointDataProperties(it) => it.0.len() == 2,
        C::AnnotationAssertion(_)
        | C::SubClassOf(_)
        | C::DisjointUnion(_)
        | C::HasKey(_)
        | C::SubDataPropertyOf(_)
        | C::DataPropertyDomain(_)
        | C::DataPropertyRange(_)
        | C::SubAnnotationPropertyOf(_)
        | C::AnnotationPropertyDomain(_)
        | C::AnnotationPropertyRange(_)
        | C::ObjectPropertyAssertion(_)
        | C::DataPropertyAssertion(_) => true,
        _ => false,
    }
}

/// The annotation that an axiom puts on its subject.
pub fn annotation(component: &Component) -> Option<&Annotation> {
    match component {
        Component::AnnotationAssertion(it) => Some(&it.ann),
        Component::OntologyAnnotation(it) => Some(&it.0),
        _ => None,
    }
}

/// Visits the annotation that an axiom puts on its subject, with `true`, and then those on the axiom
/// and on its annotations.
pub fn for_each_annotation<'a>(axiom: &'a Axiom, visit: &mut impl FnMut(&'a Annotation, bool)) {
    fn nested<'a>(all: &'a BTreeSet<Annotation>, visit: &mut impl FnMut(&'a Annotation, bool)) {
        for annotation in all {
            visit(annotation, false);
            nested(&annotation.ann, visit);
        }
    }
    if let Some(own) = annotation(&axiom.component) {
        visit(own, true);
        nested(&own.ann, visit);
    }
    nested(&axiom.ann, visit);
}

/// The term that an axiom marks as deprecated. The text "true" does not do that, but only the boolean.
pub fn deprecated_by(component: &Component) -> Option<&Iri> {
    if let Component::AnnotationAssertion(it) = component
        && let AnnotationValue::Literal(Literal::Datatype {
            literal,
            datatype_iri,
        }) = &it.ann.av
        && *it.ann.ap.0 == *owl::DEPRECATED
        && **datatype_iri == *xsd::BOOLEAN
        && matches!(literal.trim(), "true" | "1")
        && let AnnotationSubject::IRI(subject) = &it.subject
    {
        return Some(subject);
    }
    None
}

/// A use of a term that is a fault if the term is deprecated.
#[derive(Clone, Copy)]
pub struct Reference<'a> {
    /// That of the check which reports it.
    pub code: &'static str,
    pub target: &'a Iri,
    /// What the file must declare the target to be, if that matters.
    pub kind: Option<EntityKind>,
    /// The term that the fault is reported for. `None` is a blank node.
    pub blamed: Option<&'a Iri>,
}

pub fn for_each_reference<'a>(axiom: &'a Axiom, mut visit: impl FnMut(Reference<'a>)) {
    let subject = subjects(&axiom.component)[0];
    let mut references = References(&mut visit);
    for_each_annotation(axiom, &mut |annotation, is_own| {
        references.predicate(&annotation.ap.0, subject.filter(|_| is_own));
    });
    references.component(&axiom.component, subject);
}

struct References<'v, 'a>(&'v mut dyn FnMut(Reference<'a>));

impl<'a> References<'_, 'a> {
    fn component(&mut self, component: &'a Component, subject: Option<&'a Iri>) {
        use Component as C;
        use EntityKind::{DataProperty, ObjectProperty};
        match component {
            C::SubClassOf(it) => {
                let is_retired =
                    class(&it.sup).is_some_and(|it| [OBSOLETE_CLASS, owl::THING].contains(&&**it));
                self.axiom_on(class(&it.sub).filter(|_| !is_retired), EntityKind::Class);
                self.inside(&it.sub);
                self.related(subject, &it.sup);
            }
            C::EquivalentClasses(it) => self.chain(&it.0),
            C::DisjointClasses(it) if it.0.len() == 2 => self.chain(&it.0),
            C::DisjointClasses(it) => it.0.iter().for_each(|it| self.object(None, it)),
            C::DisjointUnion(it) => it.1.iter().for_each(|it| self.object(None, it)),
            C::HasKey(it) => self.inside(&it.ce),
            C::ClassAssertion(it) => self.object(subject, &it.ce),
            C::DataPropertyDomain(it) => self.object(subject, &it.ce),
            C::ObjectPropertyDomain(it) => {
                self.inverse(&it.ope);
                self.object(property(&it.ope), &it.ce);
            }
            C::ObjectPropertyRange(it) => {
                self.inverse(&it.ope);
                self.object(property(&it.ope), &it.ce);
            }
            C::SubObjectPropertyOf(it) => {
                self.inverse(&it.sup);
                match &it.sub {
                    SubProperty::ObjectPropertyChain(links) => {
                        links.iter().for_each(|it| self.inverse(it))
                    }
                    SubProperty::ObjectPropertyExpression(sub) => {
                        self.inverse(sub);
                        self.axiom_on(property(&it.sup), ObjectProperty);
                    }
                }
            }
            C::EquivalentObjectProperties(it) => {
                it.0.iter().for_each(|it| self.inverse(it));
                (it.0.iter().skip(1)).for_each(|it| self.axiom_on(property(it), ObjectProperty));
            }
            C::DisjointObjectProperties(it) => it.0.iter().for_each(|it| self.inverse(it)),
            C::InverseObjectProperties(it) => self.axiom_on(Some(&it.1.0), ObjectProperty),
            C::SubDataPropertyOf(it) => self.axiom_on(Some(&it.sup.0), DataProperty),
            C::EquivalentDataProperties(it) => {
                (it.0.iter().skip(1)).for_each(|it| self.axiom_on(Some(&it.0), DataProperty));
            }
            C::ObjectPropertyAssertion(it) => {
                let (ObjectPropertyExpression::ObjectProperty(named)
                | ObjectPropertyExpression::InverseObjectProperty(named)) = &it.ope;
                self.predicate(&named.0, subject);
            }
            C::DataPropertyAssertion(it) => self.predicate(&it.dp.0, subject),
            C::Rule(rule) => {
                for atom in rule.body.iter().chain(&rule.head) {
                    if let Atom::ClassAtom { pred, .. } = atom {
                        self.object(None, pred);
                    }
                }
            }
            _ => {}
        }
    }

    /// Operands of which each has a triple that leads to the next.
    fn chain(&mut self, operands: &'a [ClassExpression]) {
        if let Some(first) = operands.first() {
            self.axiom_on(class(first), EntityKind::Class);
            self.inside(first);
        }
        for pair in operands.windows(2) {
            self.related(class(&pair[0]), &pair[1]);
        }
    }

    /// `subject` is a subclass of `object`, or equivalent to it or disjoint with it.
    fn related(&mut self, subject: Option<&'a Iri>, object: &'a ClassExpression) {
        self.axiom_on(class(object), EntityKind::Class);
        self.object(subject, object);
    }

    /// `expression` is the object of a triple about `subject`.
    fn object(&mut self, subject: Option<&'a Iri>, expression: &'a ClassExpression) {
        use ClassExpression as E;
        let restricted = match expression {
            E::DataSomeValuesFrom { dp, .. }
            | E::DataAllValuesFrom { dp, .. }
            | E::DataHasValue { dp, .. }
            | E::DataMinCardinality { dp, .. }
            | E::DataMaxCardinality { dp, .. }
            | E::DataExactCardinality { dp, .. } => Some(&dp.0),
            _ => object_restriction(expression).and_then(|it| property(it.0)),
        };
        restricted.inspect(|it| self.predicate(it, subject));
        self.inside(expression);
    }

    fn inside(&mut self, expression: &'a ClassExpression) {
        use ClassExpression as E;
        if let E::ObjectSomeValuesFrom { bce, .. } | E::ObjectAllValuesFrom { bce, .. } = expression
            && let Some(target) = class(bce)
        {
            self.add(CLASS_REFERENCE, target, Some(EntityKind::Class), None);
        }
        if let Some((property, filler)) = object_restriction(expression) {
            self.inverse(property);
            filler.inspect(|it| self.object(None, it));
        }
        match expression {
            E::ObjectIntersectionOf(all) | E::ObjectUnionOf(all) => {
                all.iter().for_each(|it| self.object(None, it));
            }
            E::ObjectComplementOf(operand) => self.object(None, operand),
            _ => {}
        }
    }

    fn inverse(&mut self, expression: &'a ObjectPropertyExpression) {
        if let ObjectPropertyExpression::InverseObjectProperty(named) = expression {
            self.axiom_on(Some(&named.0), EntityKind::ObjectProperty);
        }
    }

    /// A use for which the target itself is blamed.
    fn axiom_on(&mut self, target: Option<&'a Iri>, kind: EntityKind) {
        let code = match kind {
            EntityKind::Class => CLASS_REFERENCE,
            _ => PROPERTY_REFERENCE,
        };
        target.inspect(|it| self.add(code, it, Some(kind), target));
    }

    /// A use of a property to say something of `subject`.
    fn predicate(&mut self, property: &'a Iri, subject: Option<&'a Iri>) {
        self.add(PROPERTY_REFERENCE, property, None, subject);
    }

    fn add(
        &mut self,
        code: &'static str,
        target: &'a Iri,
        kind: Option<EntityKind>,
        blamed: Option<&'a Iri>,
    ) {
        self.0(Reference {
            code,
            target,
            kind,
            blamed,
        });
    }
}

/// The property of a restriction on an object property, and its filler if that is a class expression.
fn object_restriction(
    expression: &ClassExpression,
) -> Option<(&ObjectPropertyExpression, Option<&ClassExpression>)> {
    use ClassExpression as E;
    match expression {
        E::ObjectSomeValuesFrom { ope, bce }
        | E::ObjectAllValuesFrom { ope, bce }
        | E::ObjectMinCardinality { ope, bce, .. }
        | E::ObjectMaxCardinality { ope, bce, .. }
        | E::ObjectExactCardinality { ope, bce, .. } => Some((ope, Some(bce))),
        E::ObjectHasValue { ope, .. } | E::ObjectHasSelf(ope) => Some((ope, None)),
        _ => None,
    }
}
