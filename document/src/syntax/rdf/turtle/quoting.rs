//! Triples about triples, as Turtle 1.2 and RDF-star write them.
//!
//! A quoted triple becomes a node with an `rdf:subject`, `rdf:predicate` and `rdf:object`, which
//! describe it without asserting it. An annotation block becomes an `owl:Axiom` node, so that the
//! asserted triple is an annotated axiom.

use rustc_hash::FxHashSet;

use super::parse::Parser;
use crate::model::vocabulary::{built_in_kind, is_reserved};
use crate::model::{Entity, EntityKind};
use crate::syntax::rdf::graph::{TermId, Triple};
use crate::syntax::rdf::terms::*;
use crate::text::Fault;

const REIFIES: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#reifies";
const STATEMENT_PARTS: [TermId; 3] = [SUBJECT, PREDICATE, OBJECT];
const AXIOM_PARTS: [TermId; 3] = [ANNOTATED_SOURCE, ANNOTATED_PROPERTY, ANNOTATED_TARGET];

impl Parser<'_, '_> {
    /// Reads the rest of `<<( s p o )>>`.
    pub(super) fn triple_term(&mut self) -> Result<TermId, Fault> {
        let triple = self.quoted()?;
        self.close(")>>")?;
        self.describe(triple, STATEMENT_PARTS)
    }

    /// Reads the rest of `<< s p o ~ r >>`, and gives the reifier.
    pub(super) fn reified_triple(&mut self) -> Result<TermId, Fault> {
        let triple = self.quoted()?;
        let reifier = match self.scanner.eat_mark("~") {
            true => self.reifier()?,
            false => None,
        };
        self.close(">>")?;
        self.reify(triple, reifier)
    }

    /// Reads the reifiers and blocks that follow an asserted triple.
    pub(super) fn annotations(&mut self, triple: Triple) -> Result<(), Fault> {
        loop {
            let has_tilde = self.scanner.eat_mark("~");
            let named = if has_tilde { self.reifier()? } else { None };
            let reifier = named
                .map(|named| self.reify(triple, Some(named)))
                .transpose()?;
            if self.scanner.eat_mark("{|") {
                self.nested("", |it| it.block(triple, reifier))?;
            } else if !has_tilde {
                return Ok(());
            }
        }
    }

    fn block(&mut self, triple: Triple, reifier: Option<TermId>) -> Result<(), Fault> {
        let first = self.graph.triples.len();
        let node = reifier.map_or_else(|| self.describe(triple, AXIOM_PARTS), Ok)?;
        if reifier.is_none() {
            self.graph.add(node, TYPE, AXIOM);
            self.blocks.push(first);
        }
        self.properties(node, None)?;
        self.close("|}")
    }

    fn quoted(&mut self) -> Result<Triple, Fault> {
        self.scanner.skip_space();
        let subject = self.resource("the subject of a quoted triple")?;
        self.scanner.skip_space();
        let predicate = self.predicate()?;
        self.scanner.skip_space();
        Ok(Triple {
            subject,
            predicate,
            object: self.object()?,
        })
    }

    /// The node after a `~`, which may stand alone.
    fn reifier(&mut self) -> Result<Option<TermId>, Fault> {
        let before = self.scanner.at;
        if let None | Some(b'.' | b',' | b';' | b']' | b'>' | b'{' | b'}' | b'|' | b'~') =
            self.scanner.skip_space()
        {
            self.scanner.at = before;
            return Ok(None);
        }
        self.resource("a reifier: an IRI or a blank node").map(Some)
    }

    fn close(&mut self, mark: &str) -> Result<(), Fault> {
        self.scanner.skip_space();
        match self.scanner.eat_mark(mark) {
            true => Ok(()),
            false => Err(self.scanner.expected(&format!("`{mark}`"))),
        }
    }

    fn reify(&mut self, triple: Triple, reifier: Option<TermId>) -> Result<TermId, Fault> {
        let term = self.describe(triple, STATEMENT_PARTS)?;
        let (reifier, reifies) = (
            reifier.unwrap_or_else(|| self.graph.blank()),
            self.graph.named(REIFIES),
        );
        self.graph.add(reifier, reifies, term);
        Ok(reifier)
    }

    /// A new node that points at the three parts of a triple.
    fn describe(&mut self, triple: Triple, parts: [TermId; 3]) -> Result<TermId, Fault> {
        let repeated = self.graph.text(triple.object).map_or(0, str::len);
        self.names.allowance.spend(repeated, self.scanner.at)?;
        let node = self.graph.blank();
        let values = [triple.subject, triple.predicate, triple.object];
        for (part, value) in parts.into_iter().zip(values) {
            self.graph.add(node, part, value);
        }
        Ok(node)
    }

    /// Gives each block's node its type, now that the kinds of the properties are known. A block
    /// that states facts about its node, such as a class, cannot be the annotations of an axiom.
    pub(super) fn settle_blocks(&mut self, imported: &[Entity]) {
        if self.blocks.is_empty() {
            return;
        }
        let logical = self.logical_properties(imported);
        let graph = &mut *self.graph;
        let is_fact = |triple: &&Triple| {
            let is_built_in = graph.iri(triple.predicate).is_some_and(|iri| {
                is_reserved(iri) && built_in_kind(iri) != Some(EntityKind::AnnotationProperty)
            });
            let is_own = AXIOM_PARTS.contains(&triple.predicate) || triple.object == AXIOM;
            is_built_in && !is_own || logical.contains(&triple.predicate)
        };
        let facts = graph.triples.iter().filter(is_fact);
        let individuals: FxHashSet<_> = facts.map(|triple| triple.subject).collect();
        let mut annotating = FxHashSet::default();
        for start in &self.blocks {
            let head = &mut graph.triples[*start..][..4];
            let (node, source) = (head[0].subject, head[0].object);
            let (class, parts) = if individuals.contains(&node) {
                (STATEMENT, STATEMENT_PARTS)
            } else {
                annotating.insert(node);
                match annotating.contains(&source) {
                    true => (ANNOTATION, AXIOM_PARTS),
                    false => (AXIOM, AXIOM_PARTS),
                }
            };
            head[3].object = class;
            for (triple, part) in head.iter_mut().zip(parts) {
                triple.predicate = part;
            }
        }
    }

    /// The properties that the file or its imports use in logical axioms.
    fn logical_properties(&self, imported: &[Entity]) -> FxHashSet<TermId> {
        let mut logical: FxHashSet<_> = (imported.iter())
            .filter(|it| {
                matches!(
                    it.kind,
                    EntityKind::ObjectProperty | EntityKind::DataProperty
                )
            })
            .filter_map(|it| self.graph.find_named(&it.iri))
            .collect();
        let mut annotating = Vec::new();
        for triple in &self.graph.triples {
            match (triple.predicate, triple.object) {
                (TYPE, ANNOTATION_PROPERTY) => annotating.push(triple.subject),
                (TYPE, PROPERTY) => {}
                (TYPE | DOMAIN | RANGE | INVERSE_OF, _) => _ = logical.insert(triple.subject),
                (ON_PROPERTY, property) => _ = logical.insert(property),
                _ => {}
            }
        }
        annotating.iter().for_each(|it| _ = logical.remove(it));
        logical
    }
}
