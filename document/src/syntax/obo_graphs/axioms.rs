//! Reads the edges of a graph, and its four lists of axioms.

use std::collections::BTreeSet;

use horned_owl::model as owl;

use super::edges::{
    KEYWORDS, built_in, class, equivalence, individual, is_logical_property, role, some, subclass,
};
use super::kinds::Relation;
use super::read::{Reader, list};
use crate::model::vocabulary::built_in_kind;
use crate::model::{Annotation, AnnotationValue, ClassExpression, EntityKind, Iri, short_name};
use crate::syntax::json::Node;
use crate::text::Fault;

/// The ends of an edge, and its predicate as written.
type Edge<'a> = (Iri, &'a str, Iri);

impl Reader<'_> {
    pub(super) fn edge_parts<'n>(&mut self, edge: &'n Node<'_>) -> Result<Edge<'n>, Fault> {
        let subject = edge.get("subj").map_or_else(|| edge.required("sub"), Ok)?;
        let predicate = edge.required("pred")?.text()?;
        Ok((
            self.id(subject)?,
            predicate,
            self.id(edge.required("obj")?)?,
        ))
    }

    pub(super) fn edge(&mut self, edge: &Node<'_>) -> Result<(), Fault> {
        self.expect_keys(edge, &["sub", "subj", "pred", "obj", "meta"])?;
        let ((subject, predicate, object), ann) = (self.edge_parts(edge)?, self.meta(edge, 0)?);
        let property = self.iri(predicate, edge.at)?;
        if is_logical_property(&property) || KEYWORDS.contains(&predicate) {
            self.built_in((subject, short_name(&property), object), &ann, edge);
            return Ok(());
        }
        let kind = built_in_kind(&property).or(self.kinds.of_property(&property));
        if kind == Some(EntityKind::AnnotationProperty) {
            let (ap, av) = (property.into(), AnnotationValue::IRI(object));
            let annotation = Annotation { ap, av, ann };
            self.reading
                .push(owl::AnnotationAssertion::new(subject.into(), annotation));
            return Ok(());
        }
        // ROBOT gives a type to each class that is the subject of an edge, but not to an individual.
        let usual = match self.untyped.contains(&subject) {
            true => Relation::Assertion,
            false => Relation::Existential,
        };
        match self.kinds.relation([&subject, &object]).unwrap_or(usual) {
            Relation::Existential => {
                self.state(subclass(subject, some(property, object)), &ann);
            }
            Relation::Assertion => {
                let (ope, from, to) = (role(property), individual(subject), individual(object));
                self.state(owl::ObjectPropertyAssertion { ope, from, to }, &ann);
            }
            Relation::Unclear => {
                let fault = "the edge joins a class and an individual";
                self.leave_unread(&subject, &property, edge, fault);
            }
        }
        Ok(())
    }

    /// States an edge whose predicate is a keyword, or the local name of one of OWL's own.
    pub(super) fn built_in(
        &mut self,
        edge: Edge<'_>,
        ann: &BTreeSet<Annotation>,
        place: &Node<'_>,
    ) {
        match built_in(&self.kinds, edge.clone()) {
            Some(component) => self.state(component, ann),
            None => self.leave_unread(&edge.0, edge.1, place, "OBO Graphs has no such axiom"),
        }
    }

    pub(super) fn equivalents(&mut self, set: &Node<'_>) -> Result<(), Fault> {
        self.expect_keys(set, &["representativeNodeId", "nodeIds", "meta"])?;
        let mut ids = self.ids(set, "nodeIds")?;
        ids.extend(self.ids(set, "representativeNodeId")?);
        let ann = self.meta(set, 0)?;
        if !ids.is_empty() {
            self.state(equivalence(&self.kinds, ids), &ann);
        }
        Ok(())
    }

    pub(super) fn definition(&mut self, axiom: &Node<'_>) -> Result<(), Fault> {
        const KEYS: [&str; 4] = ["definedClassId", "genusIds", "restrictions", "meta"];
        let defined = self.id(axiom.required("definedClassId")?)?;
        let mut parts: Vec<_> = self
            .ids(axiom, "genusIds")?
            .into_iter()
            .map(class)
            .collect();
        let restrictions = list(axiom, "restrictions");
        // ROBOT writes `null`, or nothing, for a restriction whose filler is no named class.
        let mut is_whole = parts.len() > 1 || !restrictions.is_empty();
        is_whole &= axiom.members()?.iter().all(|it| KEYS.contains(&&*it.key));
        for restriction in restrictions {
            let part = |key| restriction.get(key).filter(|it| !it.is_null());
            let has_no_more = restriction.as_object().is_some_and(|it| it.len() == 2);
            match (part("propertyId"), part("fillerId")) {
                (Some(property), Some(filler)) if has_no_more => {
                    parts.push(some(self.id(property)?, self.id(filler)?));
                }
                _ => is_whole = false,
            }
        }
        let ann = self.meta(axiom, 0)?;
        if !is_whole {
            let fault = "the definition lacks a part, so the others are only superclasses";
            self.leave_unread(&defined, "logicalDefinitionAxioms", axiom, fault);
            self.repeat_meta(axiom, parts.len())?;
            for part in parts {
                self.state(subclass(defined.clone(), part), &ann);
            }
            return Ok(());
        }
        let definition = match parts.len() {
            1 => parts.remove(0),
            _ => ClassExpression::ObjectIntersectionOf(parts),
        };
        self.state(
            owl::EquivalentClasses(vec![class(defined), definition]),
            &ann,
        );
        Ok(())
    }

    pub(super) fn domain_and_range(&mut self, axiom: &Node<'_>) -> Result<(), Fault> {
        let keys = [
            "predicateId",
            "domainClassIds",
            "rangeClassIds",
            "allValuesFromEdges",
            "meta",
        ];
        self.expect_keys(axiom, &keys)?;
        let (property, ann) = (
            self.id(axiom.required("predicateId")?)?,
            self.meta(axiom, 0)?,
        );
        for (key, predicate) in [("domainClassIds", "domain"), ("rangeClassIds", "range")] {
            self.repeat_meta(axiom, list(axiom, key).len())?;
            for object in self.ids(axiom, key)? {
                self.built_in((property.clone(), predicate, object), &ann, axiom);
            }
        }
        for edge in list(axiom, "allValuesFromEdges") {
            let ((subject, predicate, object), ann) = (self.edge_parts(edge)?, self.meta(edge, 0)?);
            if self.iri(predicate, edge.at)? != property {
                let fault = "the edge has another property than its axiom";
                self.leave_unread(&subject, "allValuesFromEdges", edge, fault);
                continue;
            }
            let (ope, bce) = (role(property.clone()), Box::new(class(object)));
            let only = ClassExpression::ObjectAllValuesFrom { ope, bce };
            self.state(subclass(subject, only), &ann);
        }
        Ok(())
    }

    pub(super) fn chain(&mut self, axiom: &Node<'_>) -> Result<(), Fault> {
        self.expect_keys(axiom, &["predicateId", "chainPredicateIds", "meta"])?;
        let (property, ann) = (
            self.id(axiom.required("predicateId")?)?,
            self.meta(axiom, 0)?,
        );
        let mut links: Vec<_> = self
            .ids(axiom, "chainPredicateIds")?
            .into_iter()
            .map(role)
            .collect();
        let sub = match links.len() {
            0 => {
                return Err(Fault::new(
                    axiom.at,
                    "this chain has no `chainPredicateIds`",
                ));
            }
            1 => links.remove(0).into(),
            _ => owl::SubObjectPropertyExpression::ObjectPropertyChain(links),
        };
        self.state(
            owl::SubObjectPropertyOf {
                sup: role(property),
                sub,
            },
            &ann,
        );
        Ok(())
    }
}
