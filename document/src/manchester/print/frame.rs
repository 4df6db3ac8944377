//! Sorts axioms into frames and sections, and lays those out as Protégé does.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::clause::{Clause, frame_heading};
use super::{Sink, Term};
use crate::manchester::grammar::frame::{Head, sections_of};
use crate::manchester::symbol::Symbol;
use crate::model::{
    Annotation, AnnotationSubject, Axiom, Component, Entity, EntityKind, Iri, for_each_entity,
};
use crate::names::Kinds;

const INDENT: &str = "    ";

/// The entities that some axioms use.
pub(crate) struct Signature(FxHashMap<Iri, Kinds>);

impl Signature {
    pub(crate) fn of(axioms: &[Arc<Axiom>]) -> Self {
        let mut known = FxHashMap::<Iri, Kinds>::default();
        for axiom in axioms {
            for_each_entity(axiom, |kind, iri| match known.get_mut(iri) {
                Some(kinds) => *kinds = *kinds | kind.into(),
                None => known.extend([(iri.clone(), kind.into())]),
            });
        }
        Self(known)
    }

    pub(crate) fn contains(&self, entity: &Entity) -> bool {
        self.0
            .get(&entity.iri)
            .is_some_and(|kinds| kinds.contains(entity.kind))
    }

    /// Whether the IRI names an entity of any kind.
    pub(crate) fn names(&self, iri: &Iri) -> bool {
        self.0.contains_key(iri)
    }

    /// In no particular order.
    pub(crate) fn entities(&self) -> impl Iterator<Item = Entity> {
        self.0
            .iter()
            .flat_map(|(iri, kinds)| kinds.iter().map(|kind| Entity::new(kind, iri.clone())))
    }
}

/// One entry of a section.
#[derive(Clone, Copy)]
pub(crate) struct Item<'a> {
    pub axiom: &'a Axiom,
    pub annotations: &'a BTreeSet<Annotation>,
    pub term: Term<'a>,
}

impl Item<'_> {
    /// With an `indent`, the item starts a line of its own after its annotations.
    pub(crate) fn write(self, sink: &mut impl Sink, indent: Option<&str>) {
        let gap = indent.map_or(" ".to_owned(), |indent| [sink.line_end(), indent].concat());
        sink.annotations(self.annotations, &gap);
        self.term.write(sink);
    }
}

pub(crate) enum Place<'a> {
    Id,
    Import,
    Annotation(Item<'a>),
    Declaration(Head),
    Section(Head, Symbol, Item<'a>),
    Loose,
}

/// Where an axiom goes; nowhere, if it annotates an IRI that is no entity.
pub(crate) fn place_of<'a>(axiom: &'a Axiom, signature: &Signature) -> Option<Place<'a>> {
    Some(match (Clause::of(&axiom.component), &axiom.component) {
        (Clause::Loose(_, term), Component::OntologyAnnotation(it)) => Place::Annotation(Item {
            axiom,
            annotations: &it.0.ann,
            term,
        }),
        (Clause::Loose(Symbol::Ontology, _), _) => Place::Id,
        (Clause::Loose(Symbol::Import, _), _) => Place::Import,
        (Clause::Loose(..), _) => Place::Loose,
        (Clause::Declaration(kind, iri), _) => Place::Declaration(Head::named(kind, iri.clone())),
        (
            Clause::About {
                subject,
                section,
                item,
            },
            _,
        ) => {
            let head = match subject {
                Term::Annotated(AnnotationSubject::IRI(iri)) => {
                    Head::named(signature.0.get(iri)?.iter().next()?, iri.clone())
                }
                _ => subject.head()?,
            };
            Place::Section(
                head,
                section,
                Item {
                    axiom,
                    annotations: &axiom.ann,
                    term: item,
                },
            )
        }
    })
}

/// Orders the sections of a frame.
pub(crate) fn section_rank(kind: EntityKind, section: Symbol) -> usize {
    sections_of(kind)
        .iter()
        .position(|it| *it == section)
        .map_or(0, |position| position + 1)
}

#[derive(Default)]
pub(crate) struct FrameContent<'a> {
    pub declarations: Vec<&'a Axiom>,
    pub sections: BTreeMap<(usize, Symbol), Vec<Item<'a>>>,
}

impl<'a> FrameContent<'a> {
    pub(crate) fn is_empty(&self) -> bool {
        self.declarations.is_empty() && self.sections.is_empty()
    }

    pub(crate) fn push(&mut self, kind: EntityKind, section: Symbol, item: Item<'a>) {
        self.sections
            .entry((section_rank(kind, section), section))
            .or_default()
            .push(item);
    }

    pub(crate) fn write(&self, sink: &mut impl Sink, head: &Head) {
        // A frame is one declaration, so each further one needs an empty frame of its own.
        for declaration in self.declarations.iter().skip(1) {
            write_opening(sink, head, Some(declaration));
            sink.blank_line();
        }
        write_opening(sink, head, self.declarations.first().copied());
        for ((_, keyword), items) in &self.sections {
            sink.blank_line();
            write_section(sink, *keyword, items, INDENT, &INDENT.repeat(2));
        }
    }
}

#[derive(Default)]
pub(crate) struct Layout<'a> {
    pub imports: Vec<&'a Axiom>,
    pub annotations: Vec<Item<'a>>,
    pub frames: BTreeMap<Head, FrameContent<'a>>,
    pub loose: Vec<&'a Axiom>,
}

impl<'a> Layout<'a> {
    pub(crate) fn of(axioms: impl Iterator<Item = &'a Axiom>, signature: &Signature) -> Self {
        let mut layout = Self::default();
        for axiom in axioms {
            match place_of(axiom, signature) {
                None | Some(Place::Id) => {}
                Some(Place::Import) => layout.imports.push(axiom),
                Some(Place::Annotation(item)) => layout.annotations.push(item),
                Some(Place::Declaration(head)) => layout
                    .frames
                    .entry(head)
                    .or_default()
                    .declarations
                    .push(axiom),
                Some(Place::Section(head, section, item)) => {
                    let kind = head.kind();
                    layout
                        .frames
                        .entry(head)
                        .or_default()
                        .push(kind, section, item);
                }
                Some(Place::Loose) => layout.loose.push(axiom),
            }
        }
        layout
    }

    /// Lists an axiom that reads the same from either end in its second frame too.
    pub(crate) fn mirror(&mut self, axiom: &'a Axiom) {
        let clause = Clause::of(&axiom.component);
        if let Clause::About { subject, item, .. } = clause
            && let Some(head) = item.head()
            && let Some(entity) = head.entity().filter(|it| !subject.is(it))
            && let Some((section, term)) = clause.said_of(&entity)
        {
            let item = Item {
                axiom,
                annotations: &axiom.ann,
                term,
            };
            (self.frames.entry(head).or_default()).push(entity.kind, section, item);
        }
    }
}

/// `Class: A`, with the annotations of its declaration.
pub(crate) fn write_opening(sink: &mut impl Sink, head: &Head, declaration: Option<&Axiom>) {
    sink.heading(frame_heading(head.kind()));
    sink.plain(" ");
    if let Some(declaration) = declaration {
        sink.annotations(&declaration.ann, &[sink.line_end(), INDENT].concat());
    }
    match head {
        Head::Class(class) => sink.class_expression(class),
        Head::ObjectProperty(property) => sink.object_property(property),
        Head::Individual(individual) => sink.individual(individual),
        Head::AnnotationProperty(iri) | Head::Datatype(iri) | Head::DataProperty(iri) => {
            sink.name(head.kind(), iri)
        }
    }
}

/// Whether the section holds one axiom, so that a comma cannot start another.
pub(crate) fn needs_own_heading(section: Symbol) -> bool {
    matches!(
        section,
        Symbol::DisjointUnionOf | Symbol::HasKey | Symbol::SubPropertyChain
    )
}

/// A heading and its items, starting with the heading's indentation.
pub(crate) fn write_section(
    sink: &mut impl Sink,
    keyword: Symbol,
    items: &[Item<'_>],
    indent: &str,
    item_indent: &str,
) {
    for (position, item) in items.iter().enumerate() {
        if position > 0 && !needs_own_heading(keyword) {
            sink.plain(",");
        } else {
            if position > 0 {
                sink.blank_line();
            }
            sink.plain(indent);
            sink.heading(keyword);
        }
        sink.new_line(item_indent);
        item.write(sink, Some(item_indent));
    }
}

/// An import, or an axiom that belongs to no frame.
pub(crate) fn write_loose(sink: &mut impl Sink, axiom: &Axiom) {
    if let Clause::Loose(heading, term) = Clause::of(&axiom.component) {
        sink.heading(heading);
        if heading == Symbol::Import {
            sink.plain(" ")
        } else {
            sink.new_line(INDENT)
        }
        Item {
            axiom,
            annotations: &axiom.ann,
            term,
        }
        .write(sink, Some(INDENT));
    }
}
