//! Finds the unread triples that were meant as logic, and gives each a fault: the reason why.
//!
//! Invariant: a triple with logical vocabulary, or an assertion of a logical property about an
//! individual, is part of a logical axiom, or else it or the axiom that it belongs to has a fault.
//! The exceptions assert nothing: axioms about annotation properties, expressions that no axiom
//! uses, disabled rules, queries, and disjointness without members.

use rustc_hash::{FxHashMap, FxHashSet};

use super::kinds::{NodeKinds, Roles};
use super::vocabulary::{self, Whole, part_of, states_axiom};
use crate::model::Component;
use crate::syntax::rdf::graph::{Graph, Subjects, TermId, Triple, TripleId};
use crate::syntax::rdf::terms::*;

const MISSPELT: &str = "OWL 2 has no such term";
const STRAY: &str = "it does not go with the other parts of its node";

/// Why `triple` must not be read as `component`, if that would strip it of its logical meaning.
pub(super) fn objection(
    kinds: &NodeKinds,
    triple: Triple,
    component: &Component,
) -> Option<&'static str> {
    let roles = kinds.of(triple.predicate);
    match component {
        Component::ClassAssertion(_) => kinds
            .is(triple.object, Roles::MISSPELT_TYPE)
            .then_some(MISSPELT),
        Component::SubAnnotationPropertyOf(_) => {
            states_axiom(triple.object).then_some(vocabulary::NO_PROPERTY)
        }
        Component::AnnotationAssertion(_) | Component::OntologyAnnotation(_) => {
            match roles & Roles::PROPERTY {
                _ if roles.has(Roles::MISSPELT) => Some(MISSPELT),
                _ if triple.predicate == TYPE || kinds.is_schema(triple.subject) => None,
                Roles::OBJECT => Some("an object property cannot have a literal as its value"),
                Roles::DATA => Some("a data property must have a literal as its value"),
                _ => None,
            }
        }
        _ => roles.has(Roles::MISSPELT).then_some(MISSPELT),
    }
}

/// Which triples the mapping has used, and which it has found a fault with.
pub(super) struct TripleUse {
    pub is_used: Vec<bool>,
    pub faults: FxHashMap<TripleId, &'static str>,
    /// The nodes whose parts need no fault: each asserts nothing, or has its fault already.
    pub silent: Vec<TermId>,
}

pub(super) struct Audit<'a> {
    graph: &'a Graph<'a>,
    kinds: &'a NodeKinds,
    /// The nodes that have a fault already, are silent, or are part of one such.
    is_explained: Vec<bool>,
    /// The nodes that some axiom has read as an expression, an atom, a list or itself.
    is_read: Vec<bool>,
    /// The nodes that some triple points at.
    is_mentioned: Vec<bool>,
    /// The nodes that are used as a property's range, in an equivalence or inside an expression.
    is_applied: Vec<bool>,
    /// The unread nodes that have two descriptions, and so say that these are equivalent.
    is_equation: Vec<bool>,
    has_open_list: bool,
}

impl<'a> Audit<'a> {
    pub(super) fn new(
        graph: &'a Graph<'a>,
        subjects: &Subjects,
        kinds: &'a NodeKinds,
        usage: &TripleUse,
        has_open_list: bool,
    ) -> Self {
        let none = || vec![false; graph.node_count()];
        let mut audit = Audit {
            graph,
            kinds,
            is_explained: none(),
            is_read: none(),
            is_mentioned: none(),
            is_applied: none(),
            is_equation: none(),
            has_open_list,
        };
        let mut descriptions = FxHashMap::default();
        for (triple, is_used) in graph.triples.iter().zip(&usage.is_used) {
            let whole = part_of(triple.predicate);
            let is_part = matches!(whole, Some(Whole::Expression | Whole::Atom | Whole::Axiom));
            let is_inverse = triple.predicate == INVERSE_OF && graph.is_blank(triple.subject);
            audit.is_read[triple.subject.index()] |=
                *is_used && (is_part || is_inverse || triple.predicate == FIRST);
            let describes = matches!(
                triple.predicate,
                INVERSE_OF | UNION_OF | INTERSECTION_OF | COMPLEMENT_OF | ONE_OF
            );
            if describes && !is_used {
                let first = descriptions.entry(triple.subject).or_insert(triple);
                audit.is_equation[triple.subject.index()] |= *first != triple;
            }
            if !triple.object.is_literal() {
                audit.is_mentioned[triple.object.index()] = true;
                audit.is_applied[triple.object.index()] |= is_part
                    || matches!(triple.predicate, FIRST | EQUIVALENT_CLASS)
                    || triple.predicate == RANGE && kinds.is(triple.subject, Roles::LOGICAL);
            }
        }

        let mut agenda = usage.silent.clone();
        for triple in usage.faults.keys().map(|id| graph.triple(*id)) {
            let is_about_node = graph.is_blank(triple.subject)
                || kinds.is(triple.subject, Roles::AXIOM)
                || part_of(triple.predicate).is_some();
            agenda.extend(is_about_node.then_some(triple.subject));
            agenda.extend(Some(triple.object).filter(|it| graph.is_blank(*it)));
        }
        while let Some(node) = agenda.pop() {
            if !std::mem::replace(&mut audit.is_explained[node.index()], true) {
                let triples = subjects.about(node).iter().map(|id| graph.triple(*id));
                let parts = triples.filter(|it| part_of(it.predicate).is_some());
                agenda.extend(parts.map(|it| it.object).filter(|it| graph.is_blank(*it)));
            }
        }
        audit
    }

    /// Whether the blank node is an expression, or a part of what was meant as an axiom.
    pub(super) fn is_logic(&self, node: TermId) -> bool {
        self.graph.is_blank(node) && (self.is_read[node.index()] || self.is_explained[node.index()])
    }

    /// Gives a fault to what is unread and should not be, once for each node.
    pub(super) fn find_faults(&self, usage: &mut TripleUse, facets: &[TermId]) {
        let mut blamed = FxHashSet::default();
        // Types come last, since a part says more about what is wrong.
        for is_typing in [false, true] {
            for (id, triple) in self.graph.numbered() {
                if usage.is_used[id.index()]
                    || (triple.predicate == TYPE) != is_typing
                    || usage.faults.contains_key(&id)
                {
                    continue;
                }
                let fault = self.fault(triple, facets.contains(&triple.predicate));
                if let Some(fault) = fault.filter(|_| blamed.insert(triple.subject)) {
                    usage.faults.insert(id, fault);
                }
            }
        }
    }

    fn fault(&self, triple: Triple, is_facet: bool) -> Option<&'static str> {
        let (node, predicate) = (triple.subject.index(), triple.predicate);
        let is_named = !self.graph.is_blank(triple.subject);
        if self.kinds.is(predicate, Roles::MISSPELT) {
            return Some(MISSPELT);
        }
        if self.is_explained[node] {
            return None;
        }
        let whole = match predicate {
            INVERSE_OF => Some(Whole::Expression),
            TYPE if triple.object == RESTRICTION => Some(Whole::Expression),
            _ if is_facet => Some(Whole::Expression),
            _ => part_of(predicate),
        };
        match whole {
            // Until an axiom uses it, such a datatype matters no more than any unknown one.
            Some(Whole::Expression)
                if is_named && matches!(predicate, ON_DATATYPE | WITH_RESTRICTIONS) =>
            {
                self.is_applied[node]
                    .then_some("OWL 2 defines a datatype only by owl:equivalentClass")
            }
            Some(Whole::Expression | Whole::Atom | Whole::Axiom | Whole::List)
                if self.is_read[node] =>
            {
                (predicate != TYPE).then_some(STRAY)
            }
            Some(Whole::Expression) if self.is_equation[node] => {
                Some("one blank node has two descriptions")
            }
            Some(Whole::Expression) => is_named.then_some("the rest of the description is missing"),
            Some(Whole::Axiom) => Some("its node lacks the type that says which axiom it is"),
            Some(Whole::List) => (self.has_open_list && !is_named && !self.is_mentioned[node])
                .then_some("nothing leads to this list, and one in an axiom lacks its end"),
            Some(Whole::Atom | Whole::Reference) => None,
            None if predicate == TYPE => None,
            None => (states_axiom(predicate)
                || is_named && self.kinds.is(predicate, Roles::LOGICAL))
            .then_some("its subject is typed as an axiom"),
        }
    }
}
