//! The annotations on a node that stands for an axiom, and those on annotations.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::cursor::{Cursor, Mapped};
use super::kinds::Roles;
use super::vocabulary::{part_of, states_axiom};
use crate::model::Annotation;
use crate::syntax::rdf::graph::{TermId, Triple};
use crate::syntax::rdf::terms::*;

/// The triple that a node points at, in the words of OWL 2 or of its drafts.
pub(super) fn reified_triple(cursor: &mut Cursor<'_>, node: TermId) -> Mapped<Option<Triple>> {
    let mut part = |current, older| {
        cursor
            .take(node, current)?
            .map_or_else(|| cursor.take(node, older), |term| Ok(Some(term)))
    };
    Ok(
        match (
            part(ANNOTATED_SOURCE, SUBJECT)?,
            part(ANNOTATED_PROPERTY, PREDICATE)?,
            part(ANNOTATED_TARGET, OBJECT)?,
        ) {
            (Some(subject), Some(predicate), Some(object)) if !subject.is_literal() => {
                Some(Triple {
                    subject,
                    predicate,
                    object,
                })
            }
            _ => None,
        },
    )
}

/// Whether a triple with this predicate, about a node that stands for an axiom, annotates it.
pub(in crate::syntax::rdf) fn is_annotating(predicate: TermId) -> bool {
    part_of(predicate).is_none()
        && !states_axiom(predicate)
        && !matches!(predicate, SUBJECT | PREDICATE | OBJECT)
}

/// The `owl:Annotation` nodes, by the node whose annotation each annotates.
#[derive(Default)]
pub(super) struct AnnotationNodes(FxHashMap<TermId, Vec<TermId>>);

impl AnnotationNodes {
    pub(super) fn note(&mut self, cursor: &mut Cursor<'_>, node: TermId) -> Mapped<()> {
        if let Some(source) = cursor.take(node, ANNOTATED_SOURCE)? {
            self.0.entry(source).or_default().push(node);
        }
        Ok(())
    }

    /// The annotations on a node that stands for an axiom or an annotation, with their own.
    pub(super) fn read(
        &mut self,
        cursor: &mut Cursor<'_>,
        node: TermId,
    ) -> Mapped<BTreeSet<Annotation>> {
        // Taking the nodes out means that each is read once, even if they form a circle.
        let inner_nodes = if self.0.is_empty() {
            None
        } else {
            self.0.remove(&node)
        };
        let mut annotations = BTreeSet::new();
        for (id, triple) in cursor.about(node)? {
            if is_annotating(triple.predicate)
                && !cursor.kinds.is(triple.predicate, Roles::MISSPELT)
            {
                annotations.insert(annotation(cursor, triple)?);
                cursor.trail.push(id);
            }
        }
        for inner in inner_nodes.into_iter().flatten() {
            let Some(triple) = reified_triple(cursor, inner)? else {
                continue;
            };
            cursor.take_types(inner, &[ANNOTATION])?;
            let plain = annotation(cursor, triple)?;
            annotations.remove(&plain);
            let ann = cursor.descend(inner, |cursor| self.read(cursor, inner))?;
            annotations.insert(Annotation { ann, ..plain });
        }
        Ok(annotations)
    }
}

fn annotation(cursor: &mut Cursor<'_>, triple: Triple) -> Mapped<Annotation> {
    Ok(Annotation {
        ap: cursor.annotation_property(triple.predicate)?,
        av: cursor.graph.value(triple.object),
        ann: BTreeSet::new(),
    })
}
