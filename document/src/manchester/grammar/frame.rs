//! Frames: a subject, then sections that each list things said about it.

use std::collections::BTreeSet;
use std::ops::Range;

use horned_owl::model::{self as owl, SubObjectPropertyExpression};

use super::{Cursor, Parsed, Stopped};
use crate::manchester::lexer::TokenKind;
use crate::manchester::symbol::Symbol;
use crate::model::{
    AnnotationSubject, Axiom, ClassExpression, Component, Entity, EntityKind, Individual, Iri,
    ObjectPropertyExpression, canonical,
};
use crate::names::Kinds;

pub(crate) const FRAME_HEADINGS: [(Symbol, EntityKind); 6] = [
    (Symbol::AnnotationProperty, EntityKind::AnnotationProperty),
    (Symbol::Datatype, EntityKind::Datatype),
    (Symbol::ObjectProperty, EntityKind::ObjectProperty),
    (Symbol::DataProperty, EntityKind::DataProperty),
    (Symbol::Class, EntityKind::Class),
    (Symbol::Individual, EntityKind::Individual),
];

pub(super) const CHARACTERISTICS: [Symbol; 7] = [
    Symbol::Functional,
    Symbol::InverseFunctional,
    Symbol::Transitive,
    Symbol::Symmetric,
    Symbol::Asymmetric,
    Symbol::Reflexive,
    Symbol::Irreflexive,
];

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

    fn annotation_subject(&self) -> Option<AnnotationSubject> {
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
        EntityKind::Class => &[
            S::EquivalentTo,
            S::SubClassOf,
            S::DisjointWith,
            S::DisjointUnionOf,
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
        loop {
            let heading = self.token.range();
            let mut keywords = [Symbol::Annotations]
                .iter()
                .chain(sections_of(kind))
                .copied();
            let keyword = keywords.find(|it| self.eat_heading(*it));
            let Some(keyword) = keyword.or_else(|| self.unlisted_section(kind)) else {
                return Ok(Some(frame));
            };
            let items = self.items(|cursor| cursor.entry(&frame.head, keyword))?;
            frame.sections.push(Section {
                keyword,
                heading,
                items,
            });
        }
    }

    /// The OWL API's sections that state an inclusion from its other end.
    fn unlisted_section(&mut self, kind: EntityKind) -> Option<Symbol> {
        let keyword = self
            .token
            .symbol
            .filter(|_| self.token.kind == TokenKind::Heading)?;
        let fits = matches!(
            (kind, keyword),
            (EntityKind::Class, Symbol::SuperClassOf)
                | (EntityKind::ObjectProperty, Symbol::SuperPropertyOf)
        );
        fits.then(|| self.advance()).map(|()| keyword)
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

    /// One item of a section, as the axiom that it says about `head`.
    pub(super) fn entry(&mut self, head: &Head, section: Symbol) -> Parsed<Component> {
        use Symbol as S;
        Ok(match (head.clone(), section) {
            (_, S::Annotations) => match head.annotation_subject() {
                Some(subject) => owl::AnnotationAssertion {
                    subject,
                    ann: self.annotation()?,
                }
                .into(),
                None => {
                    return self.complain(
                        self.token.range(),
                        "only a name can be annotated, not an expression",
                    );
                }
            },
            (Head::Class(class), _) => self.class_entry(class, section)?,
            (Head::ObjectProperty(property), _) => self.object_property_entry(property, section)?,
            (Head::DataProperty(property), _) => self.data_property_entry(property, section)?,
            (Head::Individual(i), S::Types) => owl::ClassAssertion {
                i,
                ce: self.class_expression()?,
            }
            .into(),
            (Head::Individual(i), S::SameAs) => {
                owl::SameIndividual(vec![i, self.individual()?]).into()
            }
            (Head::Individual(i), S::DifferentFrom) => {
                owl::DifferentIndividuals(vec![i, self.individual()?]).into()
            }
            (Head::Individual(i), _) => {
                let is_negative = self.eat(S::Not);
                self.fact(i, is_negative)?
            }
            (Head::Datatype(datatype), _) => owl::DatatypeDefinition {
                kind: datatype.into(),
                range: self.data_range()?,
            }
            .into(),
            (Head::AnnotationProperty(it), S::Domain) => owl::AnnotationPropertyDomain {
                ap: it.into(),
                iri: self.name_among(Kinds::ALL)?,
            }
            .into(),
            (Head::AnnotationProperty(it), S::Range) => owl::AnnotationPropertyRange {
                ap: it.into(),
                iri: self.name_among(Kinds::ALL)?,
            }
            .into(),
            (Head::AnnotationProperty(it), _) => {
                let sup = self.name(EntityKind::AnnotationProperty)?.into();
                owl::SubAnnotationPropertyOf {
                    sub: it.into(),
                    sup,
                }
                .into()
            }
        })
    }

    fn class_entry(&mut self, class: ClassExpression, section: Symbol) -> Parsed<Component> {
        Ok(match (section, class) {
            (Symbol::SubClassOf, sub) => owl::SubClassOf {
                sub,
                sup: self.class_expression()?,
            }
            .into(),
            (Symbol::SuperClassOf, sup) => owl::SubClassOf {
                sup,
                sub: self.class_expression()?,
            }
            .into(),
            (Symbol::EquivalentTo, it) => {
                owl::EquivalentClasses(vec![it, self.class_expression()?]).into()
            }
            (Symbol::DisjointWith, it) => {
                owl::DisjointClasses(vec![it, self.class_expression()?]).into()
            }
            (Symbol::HasKey, ce) => {
                // The standard puts blanks between the properties, and the OWL API commas.
                let mut vpe = vec![self.key_property()?];
                while self.eat(Symbol::Comma)
                    || self.token.symbol == Some(Symbol::Inverse)
                    || self.is_at_name()
                {
                    vpe.push(self.key_property()?);
                }
                owl::HasKey { ce, vpe }.into()
            }
            (_, ClassExpression::Class(class)) => {
                owl::DisjointUnion(class, self.list(Self::class_expression)?).into()
            }
            _ => {
                return self.complain(
                    self.token.range(),
                    "only a named class can be a disjoint union",
                );
            }
        })
    }

    fn object_property_entry(
        &mut self,
        ope: ObjectPropertyExpression,
        section: Symbol,
    ) -> Parsed<Component> {
        Ok(match section {
            Symbol::SubPropertyOf => inclusion(vec![ope], self.object_property()?),
            Symbol::SuperPropertyOf => inclusion(vec![self.object_property()?], ope),
            Symbol::SubPropertyChain => {
                let sub = SubObjectPropertyExpression::ObjectPropertyChain(self.property_chain()?);
                owl::SubObjectPropertyOf { sub, sup: ope }.into()
            }
            Symbol::EquivalentTo => {
                owl::EquivalentObjectProperties(vec![ope, self.object_property()?]).into()
            }
            Symbol::DisjointWith => {
                owl::DisjointObjectProperties(vec![ope, self.object_property()?]).into()
            }
            Symbol::Domain => owl::ObjectPropertyDomain {
                ope,
                ce: self.class_expression()?,
            }
            .into(),
            Symbol::Range => owl::ObjectPropertyRange {
                ope,
                ce: self.class_expression()?,
            }
            .into(),
            Symbol::InverseOf => inverses(ope, self.object_property()?),
            _ => characteristic(
                CHARACTERISTICS
                    .into_iter()
                    .find(|it| self.eat(*it))
                    .ok_or(Stopped)?,
                ope,
            ),
        })
    }

    fn data_property_entry(&mut self, property: Iri, section: Symbol) -> Parsed<Component> {
        let dp = property.into();
        Ok(match section {
            Symbol::SubPropertyOf => owl::SubDataPropertyOf {
                sub: dp,
                sup: self.data_property()?,
            }
            .into(),
            Symbol::EquivalentTo => {
                owl::EquivalentDataProperties(vec![dp, self.data_property()?]).into()
            }
            Symbol::DisjointWith => {
                owl::DisjointDataProperties(vec![dp, self.data_property()?]).into()
            }
            Symbol::Domain => owl::DataPropertyDomain {
                dp,
                ce: self.class_expression()?,
            }
            .into(),
            Symbol::Range => owl::DataPropertyRange {
                dp,
                dr: self.data_range()?,
            }
            .into(),
            _ => self
                .expect(Symbol::Functional)
                .map(|()| owl::FunctionalDataProperty(dp))?
                .into(),
        })
    }

    /// A property and its value.
    pub(super) fn fact(&mut self, from: Individual, is_negative: bool) -> Parsed<Component> {
        if self.is_data_property(|cursor| cursor.is_literal(cursor.after(cursor.token))) {
            let (dp, to) = (self.data_property()?, self.literal()?);
            return Ok(match is_negative {
                true => owl::NegativeDataPropertyAssertion { dp, from, to }.into(),
                false => owl::DataPropertyAssertion { dp, from, to }.into(),
            });
        }
        let (ope, to) = (self.object_property()?, self.individual()?);
        Ok(match is_negative {
            true => owl::NegativeObjectPropertyAssertion { ope, from, to }.into(),
            false => owl::ObjectPropertyAssertion { ope, from, to }.into(),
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

pub(super) fn inclusion(
    mut chain: Vec<ObjectPropertyExpression>,
    sup: ObjectPropertyExpression,
) -> Component {
    let sub = match chain.len() {
        1 => chain.remove(0).into(),
        _ => SubObjectPropertyExpression::ObjectPropertyChain(chain),
    };
    owl::SubObjectPropertyOf { sub, sup }.into()
}

/// The model has inverses of named properties only; the rest is said as an equivalence.
fn inverses(first: ObjectPropertyExpression, second: ObjectPropertyExpression) -> Component {
    use owl::ObjectPropertyExpression::{
        InverseObjectProperty as Inverse, ObjectProperty as Named,
    };
    match (first, second) {
        (Named(first), Named(second)) | (Inverse(first), Inverse(second)) => {
            owl::InverseObjectProperties(first, second).into()
        }
        (Named(first), Inverse(second)) | (Inverse(first), Named(second)) => {
            owl::EquivalentObjectProperties(vec![first.into(), second.into()]).into()
        }
    }
}

pub(super) fn characteristic(keyword: Symbol, property: ObjectPropertyExpression) -> Component {
    match keyword {
        Symbol::Functional => owl::FunctionalObjectProperty(property).into(),
        Symbol::InverseFunctional => owl::InverseFunctionalObjectProperty(property).into(),
        Symbol::Transitive => owl::TransitiveObjectProperty(property).into(),
        Symbol::Symmetric => owl::SymmetricObjectProperty(property).into(),
        Symbol::Asymmetric => owl::AsymmetricObjectProperty(property).into(),
        Symbol::Reflexive => owl::ReflexiveObjectProperty(property).into(),
        _ => owl::IrreflexiveObjectProperty(property).into(),
    }
}
