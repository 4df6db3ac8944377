//! What each node of a graph is. RDF says `rdfs:domain` for three kinds of property, and real
//! files often declare none, so kinds come from declarations first and then from use.

use rustc_hash::FxHashMap;

use crate::model::vocabulary::built_in_kind;
use crate::model::{Entity, EntityKind};
use crate::rdf::graph::{Graph, Subjects, TermId};
use crate::rdf::terms::*;

/// A set of the roles that a node can have.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Roles(u16);

impl Roles {
    pub(super) const CLASS: Roles = Roles(1);
    pub(super) const DATATYPE: Roles = Roles(1 << 1);
    pub(super) const OBJECT: Roles = Roles(1 << 2);
    pub(super) const DATA: Roles = Roles(1 << 3);
    pub(super) const ANNOTATION: Roles = Roles(1 << 4);
    pub(super) const ONTOLOGY: Roles = Roles(1 << 5);
    pub(super) const VARIABLE: Roles = Roles(1 << 6);
    /// It stands for an axiom or an annotation, so its other triples annotate that.
    pub(super) const AXIOM: Roles = Roles(1 << 7);
    /// The file itself, or OWL, says what kind of entity it is.
    pub(super) const DECLARED: Roles = Roles(1 << 8);
    pub(super) const PROPERTY: Roles = Roles::OBJECT.with(Roles::DATA).with(Roles::ANNOTATION);
    pub(super) const RANGE: Roles = Roles::CLASS.with(Roles::DATATYPE);

    const fn with(self, other: Roles) -> Roles {
        Roles(self.0 | other.0)
    }

    fn within(self, mask: Roles) -> Roles {
        Roles(self.0 & mask.0)
    }

    pub(super) fn has(self, any: Roles) -> bool {
        self.0 & any.0 != 0
    }

    fn of(kind: EntityKind) -> Roles {
        match kind {
            EntityKind::Class => Roles::CLASS,
            EntityKind::Datatype => Roles::DATATYPE,
            EntityKind::ObjectProperty => Roles::OBJECT,
            EntityKind::DataProperty => Roles::DATA,
            EntityKind::AnnotationProperty => Roles::ANNOTATION,
            EntityKind::Individual => Roles::default(),
        }
    }
}

/// The kind of entity that having this type declares.
pub(super) fn declared_by(class: TermId) -> Option<EntityKind> {
    Some(match class {
        CLASS | RDFS_CLASS => EntityKind::Class,
        DATATYPE | DATA_RANGE => EntityKind::Datatype,
        OBJECT_PROPERTY => EntityKind::ObjectProperty,
        DATATYPE_PROPERTY => EntityKind::DataProperty,
        ANNOTATION_PROPERTY | ONTOLOGY_PROPERTY => EntityKind::AnnotationProperty,
        NAMED_INDIVIDUAL => EntityKind::Individual,
        _ => return None,
    })
}

pub(super) struct Kinds(Vec<Roles>);

impl Kinds {
    pub(super) fn new(graph: &Graph<'_>, subjects: &Subjects, imported: &[Entity]) -> Kinds {
        let mut kinds = Kinds(vec![Roles::default(); graph.node_count()]);
        kinds.read_declarations(graph, imported);
        let mut inference = Inference {
            graph,
            subjects,
            kinds: &mut kinds,
        };
        inference.ranges();
        inference.properties();
        kinds
    }

    pub(super) fn of(&self, term: TermId) -> Roles {
        if term.is_literal() {
            Roles::default()
        } else {
            self.0[term.index()]
        }
    }

    pub(super) fn is(&self, term: TermId, any: Roles) -> bool {
        self.of(term).has(any)
    }

    /// Whether a class or data range is the latter, if that is known.
    pub(super) fn is_data_range(&self, term: TermId) -> Option<bool> {
        match self.of(term).within(Roles::RANGE) {
            Roles::CLASS => Some(false),
            Roles::DATATYPE => Some(true),
            _ => None,
        }
    }

    /// Whether a property with this filler or range is a data property.
    pub(super) fn leads_to_data(&self, property: TermId, filler: Option<TermId>) -> bool {
        let by_filler = filler.and_then(|filler| self.is_data_range(filler));
        by_filler.unwrap_or(self.is(property, Roles::DATA) && !self.is(property, Roles::OBJECT))
    }

    fn add(&mut self, term: TermId, roles: Roles) {
        if !term.is_literal() {
            self.0[term.index()] = self.of(term).with(roles);
        }
    }

    /// Gives `term` the roles unless it has one of `mask` already; says whether it did.
    fn assume(&mut self, term: TermId, roles: Roles, mask: Roles) -> bool {
        let is_open = !term.is_literal() && !self.is(term, mask) && roles.has(mask);
        if is_open {
            self.add(term, roles.within(mask));
        }
        is_open
    }

    fn read_declarations(&mut self, graph: &Graph<'_>, imported: &[Entity]) {
        for term in (0..graph.node_count() as u32).map(TermId) {
            if let Some(kind) = graph.iri(term).and_then(|iri| built_in_kind(iri)) {
                self.add(term, Roles::of(kind).with(Roles::DECLARED));
            }
        }
        for entity in imported {
            graph
                .find_named(&entity.iri)
                .into_iter()
                .for_each(|term| self.add(term, Roles::of(entity.kind)));
        }
        for triple in &graph.triples {
            let roles = match (triple.predicate, triple.object) {
                (TYPE, ONTOLOGY) | (IMPORTS, _) => Roles::ONTOLOGY,
                (TYPE, VARIABLE) => Roles::VARIABLE,
                (TYPE, AXIOM | ANNOTATION | IMP | NEGATIVE_PROPERTY_ASSERTION) => Roles::AXIOM,
                (TYPE, ALL_DIFFERENT | ALL_DISJOINT_CLASSES | ALL_DISJOINT_PROPERTIES) => {
                    Roles::AXIOM
                }
                (TYPE, NAMED_INDIVIDUAL) => continue,
                (TYPE, class) => declared_by(class).map_or(Roles::default(), |kind| {
                    Roles::of(kind).with(Roles::DECLARED)
                }),
                _ => continue,
            };
            self.add(triple.subject, roles);
        }
    }
}

struct Inference<'a> {
    graph: &'a Graph<'a>,
    subjects: &'a Subjects,
    kinds: &'a mut Kinds,
}

impl Inference<'_> {
    /// Looks at the first few triples only: an expression has no more, and this stays linear.
    fn value(&self, subject: TermId, predicate: TermId) -> Option<TermId> {
        let triples = self
            .subjects
            .about(subject)
            .iter()
            .take(16)
            .map(|id| self.graph.triple(*id));
        triples
            .filter(|triple| triple.predicate == predicate)
            .map(|triple| triple.object)
            .next()
    }

    /// Tells classes from data ranges.
    fn ranges(&mut self) {
        let mut alike = Vec::new();
        for triple in &self.graph.triples {
            let (subject, object) = (triple.subject, triple.object);
            let first_member = || self.value(object, FIRST);
            let (term, roles) = match triple.predicate {
                ON_DATATYPE | DATATYPE_COMPLEMENT_OF => (subject, Roles::DATATYPE),
                ON_DATA_RANGE => (object, Roles::DATATYPE),
                ONE_OF if first_member().is_some_and(TermId::is_literal) => {
                    (subject, Roles::DATATYPE)
                }
                ONE_OF if object != NIL => (subject, Roles::CLASS),
                ON_PROPERTY => (subject, Roles::CLASS),
                EQUIVALENT_CLASS | COMPLEMENT_OF | UNION_OF | INTERSECTION_OF => {
                    alike.push((subject, first_member().unwrap_or(object)));
                    continue;
                }
                _ => continue,
            };
            self.kinds.assume(term, roles, Roles::RANGE);
        }
        self.spread(&alike, Roles::RANGE);
    }

    /// Tells object, data and annotation properties apart, from the surest evidence to the least.
    fn properties(&mut self) {
        let (mut alike, mut ranges, mut counted) = (Vec::new(), Vec::new(), Vec::new());
        for triple in &self.graph.triples {
            let (subject, object) = (triple.subject, triple.object);
            let restricted = || self.value(subject, ON_PROPERTY);
            let (properties, is_data) = match triple.predicate {
                TYPE if matches!(
                    object,
                    INVERSE_FUNCTIONAL_PROPERTY | REFLEXIVE_PROPERTY | IRREFLEXIVE_PROPERTY
                ) =>
                {
                    ([Some(subject), None], false)
                }
                TYPE if matches!(
                    object,
                    SYMMETRIC_PROPERTY | ASYMMETRIC_PROPERTY | TRANSITIVE_PROPERTY
                ) =>
                {
                    ([Some(subject), None], false)
                }
                INVERSE_OF => ([Some(subject), Some(object)], false),
                PROPERTY_CHAIN_AXIOM => ([Some(subject), None], false),
                ON_CLASS | HAS_SELF => ([restricted(), None], false),
                ON_DATA_RANGE => ([restricted(), None], true),
                HAS_VALUE => ([restricted(), None], object.is_literal()),
                SOME_VALUES_FROM | ALL_VALUES_FROM => match self.kinds.is_data_range(object) {
                    Some(is_data) => ([restricted(), None], is_data),
                    None => continue,
                },
                SUB_PROPERTY_OF | EQUIVALENT_PROPERTY | PROPERTY_DISJOINT_WITH => {
                    alike.push((subject, object));
                    continue;
                }
                RANGE => {
                    ranges.push((subject, object));
                    continue;
                }
                ON_PROPERTY => {
                    counted.push(object);
                    continue;
                }
                _ => continue,
            };
            properties
                .into_iter()
                .flatten()
                .for_each(|property| self.assume_property(property, is_data));
        }
        self.spread(&alike, Roles::PROPERTY);
        for (property, range) in ranges {
            self.assume_property(property, self.kinds.is_data_range(range) == Some(true));
        }
        self.spread(&alike, Roles::PROPERTY);
        counted
            .into_iter()
            .for_each(|property| self.assume_property(property, false));
        self.spread(&alike, Roles::PROPERTY);
    }

    fn assume_property(&mut self, property: TermId, is_data: bool) {
        self.kinds.assume(
            property,
            if is_data { Roles::DATA } else { Roles::OBJECT },
            Roles::PROPERTY,
        );
    }

    /// Passes roles within `mask` along the pairs, to the nodes that have none.
    fn spread(&mut self, pairs: &[(TermId, TermId)], mask: Roles) {
        let mut takers = FxHashMap::<TermId, Vec<TermId>>::default();
        let mut agenda = std::collections::VecDeque::new();
        for (giver, taker) in pairs
            .iter()
            .flat_map(|&(first, second)| [(second, first), (first, second)])
        {
            if !self.kinds.is(taker, mask) {
                takers.entry(giver).or_default().push(taker);
                agenda.extend(self.kinds.is(giver, mask).then_some(giver));
            }
        }
        while let Some(giver) = agenda.pop_front() {
            let roles = self.kinds.of(giver);
            let takers = takers.remove(&giver).into_iter().flatten();
            agenda.extend(takers.filter(|taker| self.kinds.assume(*taker, roles, mask)));
        }
    }
}
