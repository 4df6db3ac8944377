//! What each node of a graph is. RDF says `rdfs:domain` for three kinds of property, and real
//! files often declare none, so kinds come from declarations first and then from use.

use std::ops::{BitAnd, BitOr};

use super::vocabulary::{self, is_characteristic};
use crate::model::vocabulary::built_in_kind;
use crate::model::{Entity, EntityKind};
use crate::syntax::rdf::graph::{Graph, TermId};
use crate::syntax::rdf::terms::*;

/// A set of the roles that a node can have.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Roles(u32);

impl Roles {
    pub(super) const NONE: Roles = Roles(0);
    pub(super) const CLASS: Roles = Roles(1);
    pub(super) const DATATYPE: Roles = Roles(1 << 1);
    pub(super) const OBJECT: Roles = Roles(1 << 2);
    pub(super) const DATA: Roles = Roles(1 << 3);
    pub(super) const ANNOTATION: Roles = Roles(1 << 4);
    pub(super) const INDIVIDUAL: Roles = Roles(1 << 5);
    pub(super) const ONTOLOGY: Roles = Roles(1 << 6);
    pub(super) const VARIABLE: Roles = Roles(1 << 7);
    /// It stands for an axiom or an annotation, so its other triples annotate that.
    pub(super) const AXIOM: Roles = Roles(1 << 8);
    /// The file itself, or OWL, says what kind of entity it is.
    pub(super) const DECLARED: Roles = Roles(1 << 9);
    /// It is an object property, a data property or a variable by its use alone.
    pub(super) const INFERRED: Roles = Roles(1 << 10);
    /// OWL says what it is, and no use changes that.
    pub(super) const BUILT_IN: Roles = Roles(1 << 11);
    /// It is no term of OWL, but as a predicate it is plainly meant as one with a logical meaning.
    pub(super) const MISSPELT: Roles = Roles(1 << 12);
    /// The same, as a type.
    pub(super) const MISSPELT_TYPE: Roles = Roles(1 << 13);
    /// The property has both logical kinds, but the file never uses it as this one.
    pub(super) const UNUSED_AS_OBJECT: Roles = Roles(1 << 14);
    pub(super) const UNUSED_AS_DATA: Roles = Roles(1 << 15);

    pub(super) const LOGICAL: Roles = Roles(Roles::OBJECT.0 | Roles::DATA.0);
    pub(super) const PROPERTY: Roles = Roles(Roles::LOGICAL.0 | Roles::ANNOTATION.0);
    pub(super) const RANGE: Roles = Roles(Roles::CLASS.0 | Roles::DATATYPE.0);

    pub(super) fn has(self, any: Roles) -> bool {
        self & any != Roles::NONE
    }

    pub(super) fn of(kind: EntityKind) -> Roles {
        match kind {
            EntityKind::Class => Roles::CLASS,
            EntityKind::Datatype => Roles::DATATYPE,
            EntityKind::ObjectProperty => Roles::OBJECT,
            EntityKind::DataProperty => Roles::DATA,
            EntityKind::AnnotationProperty => Roles::ANNOTATION,
            EntityKind::Individual => Roles::INDIVIDUAL,
        }
    }

    /// The kind of property that has this value.
    pub(super) fn for_value(value: TermId) -> Roles {
        if value.is_literal() {
            Roles::DATA
        } else {
            Roles::OBJECT
        }
    }
}

impl BitOr for Roles {
    type Output = Roles;

    fn bitor(self, other: Roles) -> Roles {
        Roles(self.0 | other.0)
    }
}

impl BitAnd for Roles {
    type Output = Roles;

    fn bitand(self, other: Roles) -> Roles {
        Roles(self.0 & other.0)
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

pub(super) struct NodeKinds(Vec<Roles>);

impl NodeKinds {
    /// What OWL, the imports and the file's own types say. [Inference](super::inference) adds to it.
    pub(super) fn declared(graph: &Graph<'_>, imported: &[Entity]) -> NodeKinds {
        let mut kinds = NodeKinds(vec![Roles::NONE; graph.node_count()]);
        for entity in imported {
            if let Some(term) = graph.find_named(&entity.iri) {
                kinds.add(term, Roles::of(entity.kind));
            }
        }
        for triple in &graph.triples {
            let roles = match (triple.predicate, triple.object) {
                (TYPE, ONTOLOGY) | (IMPORTS, _) => Roles::ONTOLOGY,
                (TYPE, VARIABLE) => Roles::VARIABLE,
                (TYPE, class) if vocabulary::is_axiom_type(class) => Roles::AXIOM,
                (TYPE, NAMED_INDIVIDUAL | THING) => Roles::INDIVIDUAL,
                (TYPE, class) => match declared_by(class) {
                    // What a blank node is made of says more than its type, which is often wrong.
                    Some(_) if graph.is_blank(triple.subject) => continue,
                    Some(kind) => Roles::of(kind) | Roles::DECLARED,
                    None if is_mapping_term(class) => continue,
                    None => Roles::INDIVIDUAL,
                },
                _ => continue,
            };
            kinds.add(triple.subject, roles);
        }
        for term in graph.nodes() {
            let Some(iri) = graph.iri(term) else {
                continue;
            };
            if let Some(kind) = built_in_kind(iri) {
                kinds.add(term, Roles::of(kind) | Roles::DECLARED | Roles::BUILT_IN);
            } else if !is_mapping_term(term) && !kinds.is(term, Roles::DECLARED) {
                if vocabulary::resembles(iri, vocabulary::is_logical_predicate) {
                    kinds.add(term, Roles::MISSPELT);
                }
                if vocabulary::resembles(iri, vocabulary::is_logical_type) {
                    kinds.add(term, Roles::MISSPELT_TYPE);
                }
            }
        }
        kinds
    }

    pub(super) fn of(&self, term: TermId) -> Roles {
        if term.is_literal() {
            Roles::NONE
        } else {
            self.0[term.index()]
        }
    }

    pub(super) fn is(&self, term: TermId, any: Roles) -> bool {
        self.of(term).has(any)
    }

    pub(super) fn add(&mut self, term: TermId, roles: Roles) {
        if !term.is_literal() {
            self.0[term.index()] = self.of(term) | roles;
        }
    }

    /// Whether a class or data range is the latter, if that is known.
    pub(super) fn is_data_range(&self, term: TermId) -> Option<bool> {
        match self.of(term) & Roles::RANGE {
            Roles::CLASS => Some(false),
            Roles::DATATYPE => Some(true),
            _ => None,
        }
    }

    /// The logical kinds that the property has in a triple that would suit either.
    pub(super) fn senses(&self, property: TermId) -> Roles {
        match self.of(property) {
            roles if roles.has(Roles::UNUSED_AS_DATA) => Roles::OBJECT,
            roles if roles.has(Roles::UNUSED_AS_OBJECT) => Roles::DATA,
            roles => roles & Roles::LOGICAL,
        }
    }

    /// Whether the node is a part of the ontology's vocabulary or structure, and no individual.
    pub(super) fn is_schema(&self, term: TermId) -> bool {
        let others = Roles::ONTOLOGY | Roles::AXIOM | Roles::VARIABLE;
        self.is(term, Roles::RANGE | Roles::PROPERTY | others) && !self.is(term, Roles::INDIVIDUAL)
    }

    /// Why the name cannot stand for an entity of this kind in a logical axiom, if it cannot.
    ///
    /// Read as a second entity of the same name, it would be cut off from what is said of the first.
    pub(super) fn misuse(&self, term: TermId, kind: EntityKind) -> Option<&'static str> {
        use EntityKind::{Class, DataProperty, Datatype, ObjectProperty};
        let roles = self.of(term);
        Some(match kind {
            ObjectProperty | DataProperty if vocabulary::states_axiom(term) => {
                vocabulary::NO_PROPERTY
            }
            Class if is_characteristic(term) => "a characteristic of properties is used as a class",
            _ if roles.has(Roles::of(kind)) => return None,
            ObjectProperty if roles.has(Roles::DATA) => {
                "a data property stands where an object property must"
            }
            DataProperty if roles.has(Roles::OBJECT) => {
                "an object property stands where a data property must"
            }
            ObjectProperty | DataProperty if roles.has(Roles::ANNOTATION) => {
                "an annotation property can be in no logical axiom"
            }
            Datatype if roles.has(Roles::CLASS) => "a class stands where a datatype must",
            _ => return None,
        })
    }
}
