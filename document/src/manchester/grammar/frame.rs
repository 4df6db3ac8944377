//! Frames: a subject, then sections that each list things said about it.

use std::collections::BTreeSet;
use std::ops::Range;

use horned_owl::model::{self as owl};

use super::{Cursor, Parsed};
use crate::manchester::lexer::TokenKind;
use crate::manchester::symbol::Symbol;
use crate::model::{
    AnnotationSubject, Axiom, ClassExpression, Component, Entity, EntityKind, Individual, Iri,
    ObjectPropertyExpression, canonical,
};

pub(crate) const FRAME_HEADINGS: [(Symbol, EntityKind); 6] = [
    (Symbol::AnnotationProperty, EntityKind::AnnotationProperty),
    (Symbol::Datatype, EntityKind::Datatype),
    (Symbol::ObjectProperty, EntityKind::ObjectProperty),
    (Symbol::DataProperty, EntityKind::DataProperty),
    (Symbol::Class, EntityKind::Class),
    (Symbol::Individual, EntityKind::Individual),
];

/// Limits the copying of a complex subject, which each item of its frame repeats.
const MOST_COPIED_BYTES: usize = 16 << 20;

/// What a frame or a one-line axiom is about.
#[derive(Clone, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub(crate) enum Head {
    AnnotationProperty(Iri),
    Datatype(Iri),
    ObjectProperty(ObjectPropertyExpression),
    DataProperty(Iri),
    Class(ClassExpression),
    Individual(Individual),
}

impl Head {
    pub(crate) fn named(kind: EntityKind, iri: Iri) -> Self {
        match kind {
            EntityKind::AnnotationProperty => Self::AnnotationProperty(iri),
            EntityKind::Datatype => Self::Datatype(iri),
            EntityKind::ObjectProperty => Self::ObjectProperty(iri.into()),
            EntityKind::DataProperty => Self::DataProperty(iri),
            EntityKind::Class => Self::Class(iri.into()),
            EntityKind::Individual => Self::Individual(iri.into()),
        }
    }

    pub(crate) fn kind(&self) -> EntityKind {
        match self {
            Self::AnnotationProperty(_) => EntityKind::AnnotationProperty,
            Self::Datatype(_) => EntityKind::Datatype,
            Self::ObjectProperty(_) => EntityKind::ObjectProperty,
            Self::DataProperty(_) => EntityKind::DataProperty,
            Self::Class(_) => EntityKind::Class,
            Self::Individual(_) => EntityKind::Individual,
        }
    }

    pub(crate) fn entity(&self) -> Option<Entity> {
        let iri = match self {
            Self::AnnotationProperty(iri) | Self::Datatype(iri) | Self::DataProperty(iri) => iri,
            Self::ObjectProperty(property) => &property.as_property()?.0,
            Self::Class(ClassExpression::Class(class)) => &class.0,
            Self::Individual(Individual::Named(named)) => &named.0,
            _ => return None,
        };
        Some(Entity::new(self.kind(), iri.clone()))
    }

    pub(super) fn annotation_subject(&self) -> Option<AnnotationSubject> {
        match self {
            Self::Individual(Individual::Anonymous(node)) => Some(node.into()),
            _ => self.entity().map(|entity| entity.iri.into()),
        }
    }
}

/// The sections of a kind of frame besides `Annotations`, in the order they are written in.
pub(crate) fn sections_of(kind: EntityKind) -> &'static [Symbol] {
    use Symbol as S;
    match kind {
        EntityKind::AnnotationProperty => &[S::SubPropertyOf, S::Domain, S::Range],
        EntityKind::Datatype => &[S::EquivalentTo],
        EntityKind::ObjectProperty => &[
            S::SubPropertyOf,
            S::EquivalentTo,
            S::DisjointWith,
            S::SubPropertyChain,
            S::Characteristics,
            S::Domain,
            S::Range,
            S::InverseOf,
        ],
        EntityKind::DataProperty => &[
            S::Characteristics,
            S::Domain,
            S::Range,
            S::SubPropertyOf,
            S::EquivalentTo,
            S::DisjointWith,
        ],
        // The OWL API reads a disjoint union only before the others.
        EntityKind::Class => &[
            S::DisjointUnionOf,
            S::EquivalentTo,
            S::SubClassOf,
            S::DisjointWith,
            S::HasKey,
        ],
        EntityKind::Individual => &[S::Types, S::Facts, S::SameAs, S::DifferentFrom],
    }
}

/// Where the parts of a frame stand, and the axiom that each item says.
pub(crate) struct Frame {
    pub head: Head,
    /// Up to the end of the subject.
    pub opening: Range<usize>,
    pub declaration: Option<Axiom>,
    pub sections: Vec<Section>,
}

pub(crate) struct Section {
    pub keyword: Symbol,
    pub heading: Range<usize>,
    pub items: Vec<(Range<usize>, Axiom)>,
}

impl Frame {
    pub(crate) fn into_axioms(self) -> impl Iterator<Item = Axiom> {
        let items = self.sections.into_iter().flat_map(|section| section.items);
        self.declaration
            .into_iter()
            .chain(items.map(|(_, axiom)| axiom))
    }
}

impl Cursor<'_> {
    /// The frame that comes next, if one does.
    pub(crate) fn frame(&mut self) -> Parsed<Option<Frame>> {
        let start = self.token.start;
        let Some((_, kind)) = FRAME_HEADINGS.into_iter().find(|it| self.eat_heading(it.0)) else {
            return Ok(None);
        };
        let annotations = self.annotations()?;
        let head = self.declared_head(kind)?;
        let declaration = head
            .entity()
            .map(|it| canonical(Axiom::new(it.declaration(), annotations)));
        let mut frame = Frame {
            head,
            opening: start..self.taken,
            declaration,
            sections: Vec::new(),
        };
        let mut item_count = 0;
        loop {
            if kind == EntityKind::Class && self.scope.is_document() {
                frame.sections.append(&mut self.lists_within_frame()?);
            }
            let heading = self.token.range();
            let mut keywords = [Symbol::Annotations]
                .iter()
                .chain(sections_of(kind))
                .copied();
            let keyword = keywords.find(|it| self.eat_heading(*it));
            let Some(keyword) = keyword.or_else(|| self.unlisted_section(kind)) else {
                return Ok(Some(frame));
            };
            let items = self.items(|cursor| {
                item_count += usize::from(frame.declaration.is_none());
                if item_count * frame.opening.len() > MOST_COPIED_BYTES {
                    let message = "this frame has too many items for so long a subject";
                    return cursor.complain(cursor.token.range(), message);
                }
                cursor.entry(&frame.head, keyword)
            })?;
            frame.sections.push(Section {
                keyword,
                heading,
                items,
            });
        }
    }

    /// A list whose items may each have annotations before them.
    pub(crate) fn items(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Parsed<Component>,
    ) -> Parsed<Vec<(Range<usize>, Axiom)>> {
        self.list(|cursor| {
            let start = cursor.token.start;
            let annotations = cursor.annotations()?;
            let axiom = canonical(Axiom::new(item(cursor)?, annotations));
            Ok((start..cursor.taken, axiom))
        })
    }

    /// A subject whose name, if it is only a name, may be new.
    pub(super) fn declared_head(&mut self, kind: EntityKind) -> Parsed<Head> {
        let is_alone = matches!(
            self.after(self.token).kind,
            TokenKind::Heading | TokenKind::End
        );
        if is_alone && !self.spelled().starts_with("_:") {
            let iri = self.name_with(kind.into(), |scope, name| scope.declare(name, kind))?;
            return Ok(Head::named(kind, iri));
        }
        self.head(kind)
    }

    pub(crate) fn head(&mut self, kind: EntityKind) -> Parsed<Head> {
        Ok(match kind {
            EntityKind::Class => Head::Class(self.class_expression()?),
            EntityKind::ObjectProperty => Head::ObjectProperty(self.object_property()?),
            EntityKind::Individual => Head::Individual(self.individual()?),
            _ => Head::named(kind, self.name(kind)?),
        })
    }

    /// An axiom that stands between frames, such as `DisjointClasses: A, B, C`, if one comes next.
    pub(crate) fn loose_axiom(&mut self) -> Parsed<Option<Axiom>> {
        use Symbol as S;
        let headings = [
            S::EquivalentClasses,
            S::DisjointClasses,
            S::EquivalentProperties,
            S::DisjointProperties,
            S::SameIndividual,
            S::DifferentIndividuals,
            S::Rule,
        ];
        let Some(heading) = headings.into_iter().find(|it| self.eat_heading(*it)) else {
            return Ok(None);
        };
        let annotations: BTreeSet<_> = self.annotations()?;
        let is_data = matches!(heading, S::EquivalentProperties | S::DisjointProperties)
            && self.is_data_property(|_| false);
        let component: Component = match (heading, is_data) {
            (S::EquivalentClasses, _) => {
                owl::EquivalentClasses(self.list(Self::class_expression)?).into()
            }
            (S::DisjointClasses, _) => {
                owl::DisjointClasses(self.list(Self::class_expression)?).into()
            }
            (S::EquivalentProperties, true) => {
                owl::EquivalentDataProperties(self.list(Self::data_property)?).into()
            }
            (S::DisjointProperties, true) => {
                owl::DisjointDataProperties(self.list(Self::data_property)?).into()
            }
            (S::EquivalentProperties, _) => {
                owl::EquivalentObjectProperties(self.list(Self::object_property)?).into()
            }
            (S::DisjointProperties, _) => {
                owl::DisjointObjectProperties(self.list(Self::object_property)?).into()
            }
            (S::SameIndividual, _) => owl::SameIndividual(self.list(Self::individual)?).into(),
            (S::DifferentIndividuals, _) => {
                owl::DifferentIndividuals(self.list(Self::individual)?).into()
            }
            _ => self.rule()?,
        };
        Ok(Some(canonical(Axiom::new(component, annotations))))
    }
}
