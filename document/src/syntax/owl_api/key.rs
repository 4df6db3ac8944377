//! The OWL API's order of axioms and of their parts: by construct, then part by part, and by
//! annotations last.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::model::vocabulary::rdf;
use crate::model::{
    Annotation, AnonymousIndividual, Axiom, ClassExpression, Component, Entity, EntityKind,
    Individual, Literal, VisitMut,
};
use crate::syntax::iri::split;
use crate::syntax::structure::{Part, Sink, keyword_of, walk_axiom};

/// The constructs in order, by their keywords in functional syntax where they have one.
const CONSTRUCTS: &str = "IRI Class ObjectProperty ObjectInverseOf DataProperty NamedIndividual \
    AnnotationProperty Anonymous Import Annotation Declaration EquivalentClasses SubClassOf \
    DisjointClasses DisjointUnion ClassAssertion SameIndividual DifferentIndividuals \
    ObjectPropertyAssertion NegativeObjectPropertyAssertion DataPropertyAssertion \
    NegativeDataPropertyAssertion EquivalentObjectProperties SubObjectPropertyOf \
    InverseObjectProperties FunctionalObjectProperty InverseFunctionalObjectProperty \
    SymmetricObjectProperty AsymmetricObjectProperty TransitiveObjectProperty \
    ReflexiveObjectProperty IrreflexiveObjectProperty ObjectPropertyDomain ObjectPropertyRange \
    DisjointObjectProperties ObjectPropertyChain EquivalentDataProperties SubDataPropertyOf \
    FunctionalDataProperty DataPropertyDomain DataPropertyRange DisjointDataProperties HasKey \
    DLSafeRule AnnotationAssertion SubAnnotationPropertyOf AnnotationPropertyRange \
    AnnotationPropertyDomain DatatypeDefinition ObjectIntersectionOf ObjectUnionOf \
    ObjectComplementOf ObjectOneOf ObjectSomeValuesFrom ObjectAllValuesFrom ObjectHasValue \
    ObjectMinCardinality ObjectExactCardinality ObjectMaxCardinality ObjectHasSelf \
    DataSomeValuesFrom DataAllValuesFrom DataHasValue DataMinCardinality DataExactCardinality \
    DataMaxCardinality Datatype DataComplementOf DataOneOf DataIntersectionOf DataUnionOf \
    DatatypeRestriction Literal";

/// The constructs whose parts are a set.
const SETS: &str = "EquivalentClasses DisjointClasses SameIndividual DifferentIndividuals \
    EquivalentObjectProperties DisjointObjectProperties EquivalentDataProperties \
    DisjointDataProperties ObjectIntersectionOf ObjectUnionOf ObjectOneOf";

fn rank(construct: &str) -> usize {
    static RANKS: LazyLock<FxHashMap<&str, usize>> =
        LazyLock::new(|| CONSTRUCTS.split(' ').zip(1..).collect());
    RANKS.get(construct).copied().unwrap_or(RANKS.len() + 1)
}

/// Compares as the OWL API compares what it stands for. The default comes before all others.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SortKey {
    rank: usize,
    texts: Vec<String>,
    parts: Vec<SortKey>,
    annotations: Vec<SortKey>,
}

impl SortKey {
    pub(crate) fn of(axiom: &Axiom) -> Self {
        Builder::key(|builder| walk_axiom(axiom, builder))
    }

    pub(crate) fn of_iri(iri: &str) -> Self {
        Self::name("IRI", iri)
    }

    fn of_part(part: &impl Part) -> Self {
        Builder::key(|builder| part.walk(builder))
    }

    /// IRIs go by namespace first.
    fn name(construct: &str, iri: &str) -> Self {
        let (namespace, local) = split(iri).unwrap_or((iri, ""));
        Self::leaf(construct, &[namespace, local])
    }

    fn leaf(construct: &str, texts: &[&str]) -> Self {
        Self {
            rank: rank(construct),
            texts: texts.iter().map(|it| (*it).to_owned()).collect(),
            ..Self::default()
        }
    }
}

/// Holds the constructs that are open, below one that receives the result.
struct Builder(Vec<SortKey>);

impl Builder {
    fn key(walk: impl FnOnce(&mut Self)) -> SortKey {
        let mut builder = Builder(vec![SortKey::default()]);
        walk(&mut builder);
        let result = builder.0.pop().and_then(|mut it| it.parts.pop());
        result.unwrap_or_default()
    }

    fn push(&mut self, key: SortKey) {
        let is_annotating = key.rank == rank("Annotation") && self.0.len() > 1;
        match self.0.last_mut() {
            Some(outer) if is_annotating => outer.annotations.push(key),
            Some(outer) => outer.parts.push(key),
            None => {}
        }
    }
}

impl Sink for Builder {
    fn open(&mut self, keyword: &str) {
        self.0.push(SortKey::leaf(keyword, &[]));
    }

    fn open_counted(&mut self, keyword: &str, count: u32) {
        self.open(keyword);
        self.push(SortKey::leaf("Literal", &[&format!("{count:010}")]));
    }

    fn close(&mut self, keyword: &str) {
        let Some(mut key) = self.0.pop() else { return };
        if keyword.ends_with("Assertion") || keyword.ends_with("Cardinality") {
            // An assertion goes by its subject first, and a cardinality by its property.
            if key.parts.len() > 1 {
                key.parts.swap(0, 1);
            }
        } else if SETS.split(' ').any(|it| it == keyword) {
            key.parts.sort_unstable();
        } else if (key.parts.first()).is_some_and(|it| it.rank == rank("ObjectPropertyChain")) {
            key.rank = rank("ObjectPropertyChain");
        }
        key.annotations.sort_unstable();
        self.push(key);
    }

    fn iri(&mut self, iri: &str) {
        self.push(SortKey::of_iri(iri));
    }

    fn entity(&mut self, kind: EntityKind, iri: &str) {
        self.push(SortKey::name(keyword_of(kind), iri));
    }

    fn declared(&mut self, entity: &Entity) {
        self.entity(entity.kind, &entity.iri);
    }

    fn anonymous(&mut self, individual: &AnonymousIndividual) {
        self.push(SortKey::leaf("Anonymous", &[individual]));
    }

    fn literal(&mut self, literal: &Literal) {
        let (datatype, language) = match literal {
            Literal::Simple { .. } => (rdf::PLAIN_LITERAL, ""),
            Literal::Language { lang, .. } => (rdf::PLAIN_LITERAL, lang.as_str()),
            Literal::Datatype { datatype_iri, .. } => (&**datatype_iri, ""),
        };
        let texts = [datatype, literal.literal(), language];
        self.push(SortKey::leaf("Literal", &texts));
    }
}

/// The annotations of an axiom in the OWL API's order.
pub(crate) fn in_order(annotations: &BTreeSet<Annotation>) -> Vec<&Annotation> {
    let mut all: Vec<_> = annotations.iter().collect();
    // Nested annotations are left out of the key, since making it would put them in order again.
    all.sort_by_cached_key(|it| (SortKey::of_iri(&it.ap), SortKey::of_part(&it.av)));
    all
}

/// The axiom with its classes and individuals in the OWL API's order, where they are a set. The
/// result may not be canonical, so it is only for writing.
pub(crate) fn arranged(axiom: &Axiom) -> Axiom {
    struct Arranging;
    impl VisitMut for Arranging {
        fn on_class_expression(&mut self, expression: &mut ClassExpression) {
            match expression {
                ClassExpression::ObjectIntersectionOf(all)
                | ClassExpression::ObjectUnionOf(all) => sort(all),
                ClassExpression::ObjectOneOf(all) => sort::<Individual>(all),
                _ => {}
            }
        }
    }
    fn sort<T: Part>(all: &mut [T]) {
        all.sort_by_cached_key(SortKey::of_part);
    }
    let mut axiom = axiom.clone();
    Arranging.component(&mut axiom.component);
    match &mut axiom.component {
        Component::EquivalentClasses(it) => sort(&mut it.0),
        Component::DisjointClasses(it) => sort(&mut it.0),
        Component::DisjointUnion(it) => sort(&mut it.1),
        Component::DifferentIndividuals(it) => sort(&mut it.0),
        _ => {}
    }
    axiom
}
