//! Takes an axiom apart, in the order in which the structural syntaxes write it.

use std::collections::BTreeSet;

use horned_owl::model::SubObjectPropertyExpression;

use super::keyword_of;
use crate::model::vocabulary::{owl, rdfs};
use crate::model::*;
use crate::syntax::owl_api::in_order;

/// Receives the parts of an axiom. The defaults are the forms of the functional syntax.
pub(crate) trait Sink: Sized {
    fn open(&mut self, keyword: &str);
    fn close(&mut self, keyword: &str);
    fn iri(&mut self, iri: &str);
    fn anonymous(&mut self, individual: &AnonymousIndividual);
    fn literal(&mut self, literal: &Literal);
    fn open_counted(&mut self, keyword: &str, count: u32);

    fn entity(&mut self, _kind: EntityKind, iri: &str) {
        self.iri(iri);
    }

    fn nest(&mut self, keyword: &str, inside: impl FnOnce(&mut Self)) {
        self.open(keyword);
        inside(self);
        self.close(keyword);
    }

    fn declared(&mut self, entity: &Entity) {
        self.nest(keyword_of(entity.kind), |it| it.iri(&entity.iri));
    }

    fn import(&mut self, iri: &str) {
        self.nest("Import", |it| it.iri(iri));
    }

    fn facet(&mut self, facet: &str, value: &Literal) {
        self.iri(facet);
        self.literal(value);
    }

    /// One of the two lists of a key.
    fn group(&mut self, inside: impl FnOnce(&mut Self)) {
        self.nest("", inside);
    }

    /// A variable, or a built-in atom with its arguments.
    fn identified(&mut self, keyword: &str, iri: &str, inside: Option<impl FnOnce(&mut Self)>) {
        self.nest(keyword, |it| {
            it.iri(iri);
            inside.into_iter().for_each(|inside| inside(it));
        });
    }

    fn value(&mut self, value: &AnnotationValue) {
        match value {
            AnnotationValue::Literal(literal) => self.literal(literal),
            AnnotationValue::IRI(iri) => self.iri(iri),
            AnnotationValue::AnonymousIndividual(individual) => self.anonymous(individual),
        }
    }
}

/// How deep the constructs of an axiom nest, as functional syntax counts them.
pub(crate) fn depth(axiom: &Axiom) -> usize {
    #[derive(Default)]
    struct Gauge {
        now: usize,
        deepest: usize,
    }
    impl Sink for Gauge {
        fn open(&mut self, _: &str) {
            self.now += 1;
            self.deepest = self.deepest.max(self.now);
        }
        fn open_counted(&mut self, keyword: &str, _: u32) {
            self.open(keyword);
        }
        fn close(&mut self, _: &str) {
            self.now -= 1;
        }
        fn iri(&mut self, _: &str) {}
        fn anonymous(&mut self, _: &AnonymousIndividual) {}
        fn literal(&mut self, _: &Literal) {}
    }
    let mut gauge = Gauge::default();
    walk_axiom(axiom, &mut gauge);
    gauge.deepest
}

/// A part of an axiom.
pub(crate) trait Part {
    fn walk(&self, sink: &mut impl Sink);
}

/// Walks each part in turn.
macro_rules! parts {
    ($sink:expr; $($part:expr),*) => {{ $($part.walk($sink);)* }};
}

/// Walks the parts inside a construct.
macro_rules! nest {
    ($sink:expr, $keyword:expr; $($part:expr),*) => {
        $sink.nest($keyword, |sink| parts!(sink; $($part),*))
    };
}

/// Gives `sink` the parts of `axiom`. An ontology's name has none: it belongs in the file's header.
pub(crate) fn walk_axiom(axiom: &Axiom, sink: &mut impl Sink) {
    use Component as C;
    macro_rules! axiom {
        ($keyword:literal; $($part:expr),*) => { nest!(sink, $keyword; axiom.ann, $($part),*) };
    }
    match &axiom.component {
        C::OntologyID(_) | C::DocIRI(_) => {}
        C::Import(it) => sink.import(&it.0),
        C::OntologyAnnotation(it) => it.0.walk(sink),
        C::DeclareClass(_)
        | C::DeclareObjectProperty(_)
        | C::DeclareAnnotationProperty(_)
        | C::DeclareDataProperty(_)
        | C::DeclareNamedIndividual(_)
        | C::DeclareDatatype(_) => sink.nest("Declaration", |sink| {
            axiom.ann.walk(sink);
            Entity::declared_by(&axiom.component)
                .iter()
                .for_each(|entity| sink.declared(entity));
        }),
        C::SubClassOf(it) => axiom!("SubClassOf"; it.sub, it.sup),
        C::EquivalentClasses(it) => axiom!("EquivalentClasses"; it.0),
        C::DisjointClasses(it) => axiom!("DisjointClasses"; it.0),
        C::DisjointUnion(it) => axiom!("DisjointUnion"; it.0, it.1),
        C::SubObjectPropertyOf(it) => axiom!("SubObjectPropertyOf"; it.sub, it.sup),
        C::EquivalentObjectProperties(it) => axiom!("EquivalentObjectProperties"; it.0),
        C::DisjointObjectProperties(it) => axiom!("DisjointObjectProperties"; it.0),
        C::InverseObjectProperties(it) => axiom!("InverseObjectProperties"; it.0, it.1),
        C::ObjectPropertyDomain(it) => axiom!("ObjectPropertyDomain"; it.ope, it.ce),
        C::ObjectPropertyRange(it) => axiom!("ObjectPropertyRange"; it.ope, it.ce),
        C::FunctionalObjectProperty(it) => axiom!("FunctionalObjectProperty"; it.0),
        C::InverseFunctionalObjectProperty(it) => axiom!("InverseFunctionalObjectProperty"; it.0),
        C::ReflexiveObjectProperty(it) => axiom!("ReflexiveObjectProperty"; it.0),
        C::IrreflexiveObjectProperty(it) => axiom!("IrreflexiveObjectProperty"; it.0),
        C::SymmetricObjectProperty(it) => axiom!("SymmetricObjectProperty"; it.0),
        C::AsymmetricObjectProperty(it) => axiom!("AsymmetricObjectProperty"; it.0),
        C::TransitiveObjectProperty(it) => axiom!("TransitiveObjectProperty"; it.0),
        C::SubDataPropertyOf(it) => axiom!("SubDataPropertyOf"; it.sub, it.sup),
        C::EquivalentDataProperties(it) => axiom!("EquivalentDataProperties"; it.0),
        C::DisjointDataProperties(it) => axiom!("DisjointDataProperties"; it.0),
        C::DataPropertyDomain(it) => axiom!("DataPropertyDomain"; it.dp, it.ce),
        C::DataPropertyRange(it) => axiom!("DataPropertyRange"; it.dp, it.dr),
        C::FunctionalDataProperty(it) => axiom!("FunctionalDataProperty"; it.0),
        C::DatatypeDefinition(it) => axiom!("DatatypeDefinition"; it.kind, it.range),
        C::HasKey(it) => axiom!("HasKey"; it.ce, Key(&it.vpe)),
        C::SameIndividual(it) => axiom!("SameIndividual"; it.0),
        C::DifferentIndividuals(it) => axiom!("DifferentIndividuals"; it.0),
        C::ClassAssertion(it) => axiom!("ClassAssertion"; it.ce, it.i),
        C::ObjectPropertyAssertion(it) => axiom!("ObjectPropertyAssertion"; it.ope, it.from, it.to),
        C::NegativeObjectPropertyAssertion(it) => {
            axiom!("NegativeObjectPropertyAssertion"; it.ope, it.from, it.to)
        }
        C::DataPropertyAssertion(it) => axiom!("DataPropertyAssertion"; it.dp, it.from, it.to),
        C::NegativeDataPropertyAssertion(it) => {
            axiom!("NegativeDataPropertyAssertion"; it.dp, it.from, it.to)
        }
        C::AnnotationAssertion(it) => {
            axiom!("AnnotationAssertion"; it.ann.ap, it.subject, it.ann.av)
        }
        C::SubAnnotationPropertyOf(it) => axiom!("SubAnnotationPropertyOf"; it.sub, it.sup),
        C::AnnotationPropertyDomain(it) => axiom!("AnnotationPropertyDomain"; it.ap, it.iri),
        C::AnnotationPropertyRange(it) => axiom!("AnnotationPropertyRange"; it.ap, it.iri),
        C::Rule(it) => sink.nest("DLSafeRule", |sink| {
            axiom.ann.walk(sink);
            nest!(sink, "Body"; it.body);
            nest!(sink, "Head"; it.head);
        }),
    }
}

/// Implements [`Part`] for each type, by the expression given.
macro_rules! walks {
    ($it:ident, $sink:ident; $($type:ty => $walk:expr;)*) => {$(
        impl Part for $type {
            fn walk(&self, $sink: &mut impl Sink) {
                let $it = self;
                $walk
            }
        }
    )*};
}

use horned_owl::model as named;

walks! { it, sink;
    Iri => sink.iri(it);
    Literal => sink.literal(it);
    AnnotationValue => sink.value(it);
    Annotation => nest!(sink, "Annotation"; it.ann, it.ap, it.av);
    BTreeSet<Annotation> => in_order(it).into_iter().for_each(|annotation| annotation.walk(sink));
    named::Class<named::ArcStr> => sink.entity(EntityKind::Class, it);
    named::Datatype<named::ArcStr> => sink.entity(EntityKind::Datatype, it);
    named::ObjectProperty<named::ArcStr> => sink.entity(EntityKind::ObjectProperty, it);
    named::DataProperty<named::ArcStr> => sink.entity(EntityKind::DataProperty, it);
    named::AnnotationProperty<named::ArcStr> => sink.entity(EntityKind::AnnotationProperty, it);
    named::FacetRestriction<named::ArcStr> => sink.facet(it.f.as_ref(), &it.l);
    named::Variable<named::ArcStr> => sink.identified("Variable", it, None::<fn(&mut _)>);
    Individual => match it {
        Individual::Named(named) => sink.entity(EntityKind::Individual, named),
        Individual::Anonymous(anonymous) => sink.anonymous(anonymous),
    };
    AnnotationSubject => match it {
        AnnotationSubject::IRI(iri) => sink.iri(iri),
        AnnotationSubject::AnonymousIndividual(anonymous) => sink.anonymous(anonymous),
    };
    ObjectPropertyExpression => match it {
        ObjectPropertyExpression::ObjectProperty(named) => named.walk(sink),
        ObjectPropertyExpression::InverseObjectProperty(named) => {
            nest!(sink, "ObjectInverseOf"; named)
        }
    };
    SubObjectPropertyExpression<named::ArcStr> => match it {
        SubObjectPropertyExpression::ObjectPropertyChain(chain) => {
            nest!(sink, "ObjectPropertyChain"; chain)
        }
        SubObjectPropertyExpression::ObjectPropertyExpression(role) => role.walk(sink),
    };
    IArgument => match it {
        IArgument::Individual(individual) => individual.walk(sink),
        IArgument::Variable(variable) => variable.walk(sink),
    };
    DArgument => match it {
        DArgument::Literal(literal) => literal.walk(sink),
        DArgument::Variable(variable) => variable.walk(sink),
    };
}

impl<T: Part> Part for Vec<T> {
    fn walk(&self, sink: &mut impl Sink) {
        self.iter().for_each(|item| item.walk(sink));
    }
}

struct Key<'a>(&'a [PropertyExpression]);

impl Part for Key<'_> {
    fn walk(&self, sink: &mut impl Sink) {
        sink.group(|sink| {
            for property in self.0 {
                if let PropertyExpression::ObjectPropertyExpression(role) = property {
                    role.walk(sink);
                }
            }
        });
        sink.group(|sink| {
            for property in self.0 {
                if let PropertyExpression::DataProperty(data) = property {
                    data.walk(sink);
                }
            }
        });
    }
}

impl Part for ClassExpression {
    fn walk(&self, sink: &mut impl Sink) {
        use ClassExpression as E;
        match self {
            E::Class(class) => class.walk(sink),
            E::ObjectIntersectionOf(all) => nest!(sink, "ObjectIntersectionOf"; all),
            E::ObjectUnionOf(all) => nest!(sink, "ObjectUnionOf"; all),
            E::ObjectComplementOf(class) => nest!(sink, "ObjectComplementOf"; class),
            E::ObjectOneOf(all) => nest!(sink, "ObjectOneOf"; all),
            E::ObjectSomeValuesFrom { ope, bce } => nest!(sink, "ObjectSomeValuesFrom"; ope, bce),
            E::ObjectAllValuesFrom { ope, bce } => nest!(sink, "ObjectAllValuesFrom"; ope, bce),
            E::ObjectHasValue { ope, i } => nest!(sink, "ObjectHasValue"; ope, i),
            E::ObjectHasSelf(ope) => nest!(sink, "ObjectHasSelf"; ope),
            E::ObjectMinCardinality { n, ope, bce } => {
                counted(sink, "ObjectMinCardinality", *n, ope, qualifying_class(bce))
            }
            E::ObjectMaxCardinality { n, ope, bce } => {
                counted(sink, "ObjectMaxCardinality", *n, ope, qualifying_class(bce))
            }
            E::ObjectExactCardinality { n, ope, bce } => counted(
                sink,
                "ObjectExactCardinality",
                *n,
                ope,
                qualifying_class(bce),
            ),
            E::DataSomeValuesFrom { dp, dr } => nest!(sink, "DataSomeValuesFrom"; dp, dr),
            E::DataAllValuesFrom { dp, dr } => nest!(sink, "DataAllValuesFrom"; dp, dr),
            E::DataHasValue { dp, l } => nest!(sink, "DataHasValue"; dp, l),
            E::DataMinCardinality { n, dp, dr } => {
                counted(sink, "DataMinCardinality", *n, dp, qualifying_range(dr))
            }
            E::DataMaxCardinality { n, dp, dr } => {
                counted(sink, "DataMaxCardinality", *n, dp, qualifying_range(dr))
            }
            E::DataExactCardinality { n, dp, dr } => {
                counted(sink, "DataExactCardinality", *n, dp, qualifying_range(dr))
            }
        }
    }
}

/// The filler of a cardinality restriction, unless it is the one that goes without saying.
pub(crate) fn qualifying_class(filler: &ClassExpression) -> Option<&ClassExpression> {
    Some(filler).filter(
        |filler| !matches!(filler, ClassExpression::Class(class) if class.is_as(owl::THING)),
    )
}

/// See [`qualifying_class`].
pub(crate) fn qualifying_range(filler: &DataRange) -> Option<&DataRange> {
    Some(filler).filter(
        |filler| !matches!(filler, DataRange::Datatype(datatype) if datatype.is_as(rdfs::LITERAL)),
    )
}

fn counted(
    sink: &mut impl Sink,
    keyword: &str,
    count: u32,
    property: &impl Part,
    filler: Option<&impl Part>,
) {
    sink.open_counted(keyword, count);
    property.walk(sink);
    filler.into_iter().for_each(|filler| filler.walk(sink));
    sink.close(keyword);
}

impl Part for DataRange {
    fn walk(&self, sink: &mut impl Sink) {
        match self {
            DataRange::Datatype(datatype) => datatype.walk(sink),
            DataRange::DataIntersectionOf(all) => nest!(sink, "DataIntersectionOf"; all),
            DataRange::DataUnionOf(all) => nest!(sink, "DataUnionOf"; all),
            DataRange::DataComplementOf(range) => nest!(sink, "DataComplementOf"; range),
            DataRange::DataOneOf(all) => nest!(sink, "DataOneOf"; all),
            DataRange::DatatypeRestriction(datatype, facets) => {
                nest!(sink, "DatatypeRestriction"; datatype, facets)
            }
        }
    }
}

impl Part for Atom {
    fn walk(&self, sink: &mut impl Sink) {
        match self {
            Atom::BuiltInAtom { pred, args } => {
                sink.identified("BuiltInAtom", pred, Some(|sink: &mut _| args.walk(sink)))
            }
            Atom::ClassAtom { pred, arg } => nest!(sink, "ClassAtom"; pred, arg),
            Atom::DataRangeAtom { pred, arg } => nest!(sink, "DataRangeAtom"; pred, arg),
            Atom::ObjectPropertyAtom { pred, args } => {
                nest!(sink, "ObjectPropertyAtom"; pred, args.0, args.1)
            }
            Atom::DataPropertyAtom { pred, args } => {
                nest!(sink, "DataPropertyAtom"; pred, data_atom_subject(&args.0), args.1)
            }
            Atom::SameIndividualAtom(first, second) => {
                nest!(sink, "SameIndividualAtom"; first, second)
            }
            Atom::DifferentIndividualsAtom(first, second) => {
                nest!(sink, "DifferentIndividualsAtom"; first, second)
            }
        }
    }
}
