//! What may follow about an entity in the sections that the reasoner cannot list in full.
//!
//! Endlessly many keys, chains, data ranges and negative assertions follow from any ontology. Those
//! worth a row are what an author has said of a related entity, carried over to this one. They are
//! only guesses until the reasoner has confirmed them.

use horned_owl::model::{self as owl, SubObjectPropertyExpression as Sub};
use indexmap::IndexSet;
use otus_document::model::{
    ClassExpression, Component as C, Entity, EntityKind, Individual, Iri,
    ObjectPropertyExpression as Property, canonical,
};

use crate::edits::sections::{general_subjects, mentions};
use crate::live::LiveSession;
use crate::outline::{Links, NodeId};
use crate::reasoning::Inferred;

/// Each takes the reasoner a search, and nobody reads more.
const MOST_CANDIDATES: usize = 200;
const MOST_RELATIVES: usize = 200;
/// A class with more children than this is not tried as their disjoint union.
const MOST_PARTS: usize = 12;

#[derive(Default)]
pub struct Candidates {
    pub axioms: IndexSet<C>,
    /// The subjects of the class's general class axioms, whose named parents are wanted.
    pub subjects: IndexSet<ClassExpression>,
}

impl Candidates {
    /// `known` is what the reasoner has found about `entity` so far.
    pub fn of(session: &LiveSession, entity: &Entity, known: &[C]) -> Self {
        let Some(inferred) = session.reasoning().inferred() else {
            return Self::default();
        };
        let mut guesser = Guesser {
            session,
            inferred,
            own: &entity.iri,
            found: Self::default(),
        };
        match entity.kind {
            EntityKind::Class => guesser.class(entity),
            EntityKind::ObjectProperty => guesser.object_property(entity, known),
            EntityKind::DataProperty => guesser.data_property(entity),
            EntityKind::Individual => guesser.individual(entity, known),
            EntityKind::AnnotationProperty | EntityKind::Datatype => {}
        }
        guesser.found
    }

    pub fn is_empty(&self) -> bool {
        self.axioms.is_empty() && self.subjects.is_empty()
    }
}

struct Guesser<'a> {
    session: &'a LiveSession,
    inferred: &'a Inferred,
    own: &'a Iri,
    found: Candidates,
}

impl<'a> Guesser<'a> {
    fn offer(&mut self, axiom: impl Into<C>) {
        let axiom = canonical(axiom.into()).component;
        if self.found.axioms.len() < MOST_CANDIDATES
            && self.session.project().axioms_stating(&axiom).is_empty()
        {
            self.found.axioms.insert(axiom);
        }
    }

    /// `entity`, its equivalents, and the satisfiable entities that `reach` leads to from it.
    fn relatives(&self, entity: &Entity, reach: fn(&Links, NodeId) -> Vec<NodeId>) -> Vec<&'a Iri> {
        let registry = &self.session.outline().registry;
        let Some(node) = registry.id(entity) else {
            return Vec::new();
        };
        std::iter::once(node)
            .chain(self.inferred.equivalents(node))
            .chain(reach(&self.inferred.tree, node))
            .filter(|&it| !self.inferred.is_unsatisfiable(it))
            .take(MOST_RELATIVES)
            .map(|it| &registry.entity(it).iri)
            .collect()
    }

    fn about(&self, iri: &'a Iri) -> impl Iterator<Item = &'a C> + use<'a> {
        let axioms = self.session.project().axioms_mentioning(iri);
        axioms.map(|(_, axiom)| &axiom.component)
    }

    fn class(&mut self, class: &Entity) {
        let own = self.own;
        for above in self.relatives(class, Links::ancestors) {
            let named = ClassExpression::from(above.clone());
            for axiom in self.about(above) {
                if let C::HasKey(key) = axiom
                    && key.ce == named
                {
                    let (ce, vpe) = (own.clone().into(), key.vpe.clone());
                    self.offer(owl::HasKey { ce, vpe });
                }
            }
        }
        for equal in self.relatives(class, |_, _| Vec::new()) {
            for axiom in self.about(equal) {
                for parts in coverings(axiom, equal) {
                    self.offer(owl::DisjointUnion(own.clone().into(), parts.to_vec()));
                }
            }
        }
        let registry = &self.session.outline().registry;
        let children = registry.id(class).map(|it| self.inferred.tree.children(it));
        if let Some(children) = children.filter(|it| (2..=MOST_PARTS).contains(&it.len())) {
            let parts = children.iter().map(|&it| registry.entity(it).iri.clone());
            let parts = parts.map(Into::into).collect();
            self.offer(owl::DisjointUnion(own.clone().into(), parts));
        }
        let subjects = self.about(own).filter_map(general_subjects).flatten();
        let subjects = subjects.filter(|subject| mentions(subject, own));
        self.found.subjects = subjects.take(MOST_CANDIDATES).cloned().collect();
    }

    fn object_property(&mut self, property: &Entity, known: &[C]) {
        let own = Property::from(self.own);
        let implying = |chain| owl::SubObjectPropertyOf {
            sub: Sub::ObjectPropertyChain(chain),
            sup: own.clone(),
        };
        let disjoint = |other| owl::DisjointObjectProperties(vec![own.clone(), other]);
        for below in self.relatives(property, Links::descendants) {
            for chain in self.chains(below) {
                self.offer(implying(chain));
            }
        }
        for above in self.relatives(property, Links::ancestors) {
            for other in self.disjoint_object_properties(above) {
                self.offer(disjoint(other));
            }
        }
        for axiom in known {
            let C::InverseObjectProperties(owl::InverseObjectProperties(_, inverse)) = axiom else {
                continue;
            };
            // An asymmetric property is disjoint with its inverse.
            self.offer(disjoint(inverse.clone().into()));
            let inverse = Entity::new(property.kind, inverse.0.clone());
            for equal in self.relatives(&inverse, |_, _| Vec::new()) {
                for chain in self.chains(equal) {
                    let turned = chain.iter().rev().map(|it| self.inverse(it)).collect();
                    self.offer(implying(turned));
                }
                for other in self.disjoint_object_properties(equal) {
                    self.offer(disjoint(self.inverse(&other)));
                }
            }
        }
    }

    /// The chains that are said to imply `property`.
    fn chains(&self, property: &'a Iri) -> Vec<Vec<Property>> {
        let chain = |axiom: &C| match axiom {
            C::SubObjectPropertyOf(owl::SubObjectPropertyOf {
                sub: Sub::ObjectPropertyChain(chain),
                sup,
            }) if *sup == property.into() => Some(chain.clone()),
            _ => None,
        };
        self.about(property).filter_map(chain).collect()
    }

    /// The inverse of `property`, by its name if it has been given one.
    fn inverse(&self, property: &Property) -> Property {
        let named = match property {
            Property::InverseObjectProperty(named) => return named.clone().into(),
            Property::ObjectProperty(named) => named,
        };
        let mut axioms = self.session.project().axioms_mentioning(&named.0);
        let other = axioms.find_map(|(_, axiom)| match &axiom.component {
            C::InverseObjectProperties(it) => Some(if it.0 == *named { &it.1 } else { &it.0 }),
            C::SymmetricObjectProperty(_) => Some(named),
            _ => None,
        });
        other.map_or_else(
            || Property::InverseObjectProperty(named.clone()),
            |other| other.clone().into(),
        )
    }

    fn disjoint_object_properties(&self, property: &'a Iri) -> Vec<Property> {
        let lists = self.about(property).filter_map(|axiom| match axiom {
            C::DisjointObjectProperties(it) => Some(others(&it.0, property.into())),
            _ => None,
        });
        lists.flatten().collect()
    }

    fn disjoint_data_properties(&self, property: &'a Iri) -> Vec<Iri> {
        let lists = self.about(property).filter_map(|axiom| match axiom {
            C::DisjointDataProperties(it) => Some(others(&it.0, property.into())),
            _ => None,
        });
        lists.flatten().map(|other| other.0).collect()
    }

    fn data_property(&mut self, property: &Entity) {
        let own = self.own;
        for above in self.relatives(property, Links::ancestors) {
            for other in self.disjoint_data_properties(above) {
                self.offer(owl::DisjointDataProperties(vec![own.into(), other.into()]));
            }
            for axiom in self.about(above) {
                if let C::DataPropertyRange(range) = axiom {
                    let (dp, dr) = (own.into(), range.dr.clone());
                    self.offer(owl::DataPropertyRange { dp, dr });
                }
            }
        }
    }

    fn individual(&mut self, individual: &Entity, known: &[C]) {
        let mut names = vec![individual.iri.clone()];
        for axiom in known {
            match axiom {
                C::SameIndividual(owl::SameIndividual(pair)) => {
                    names.extend(pair.iter().skip(1).filter_map(name_of).cloned());
                }
                C::ObjectPropertyAssertion(link) => {
                    let property = link.ope.as_property().map(|it| &it.0);
                    for property in self.held(EntityKind::ObjectProperty, property) {
                        for other in self.disjoint_object_properties(property) {
                            self.deny_link(&other, &link.to);
                        }
                    }
                }
                C::DataPropertyAssertion(value) => {
                    for property in self.held(EntityKind::DataProperty, Some(&value.dp.0)) {
                        for other in self.disjoint_data_properties(property) {
                            self.deny_value(&other, &value.to);
                        }
                    }
                }
                _ => {}
            }
        }
        for name in names.iter().take(MOST_RELATIVES) {
            let is_own = |it: &Individual| name_of(it) == Some(name);
            for (_, axiom) in self.session.project().axioms_mentioning(name) {
                match &axiom.component {
                    C::NegativeObjectPropertyAssertion(it) if is_own(&it.from) => {
                        self.deny_link(&it.ope, &it.to);
                    }
                    C::NegativeObjectPropertyAssertion(it) => {
                        self.deny_link(&self.inverse(&it.ope), &it.from);
                    }
                    C::NegativeDataPropertyAssertion(it) => self.deny_value(&it.dp.0, &it.to),
                    C::ObjectPropertyAssertion(it)
                        if is_own(&it.to) && self.is_asymmetric(&it.ope) =>
                    {
                        self.deny_link(&it.ope, &it.from);
                    }
                    _ => {}
                }
            }
        }
    }

    /// The project's own copy of the name of a property, and those of its equivalents.
    fn held(&self, kind: EntityKind, property: Option<&Iri>) -> Vec<&'a Iri> {
        let entity = property.map(|iri| Entity::new(kind, iri.clone()));
        entity.map_or_else(Vec::new, |it| self.relatives(&it, |_, _| Vec::new()))
    }

    fn is_asymmetric(&self, property: &Property) -> bool {
        let axiom = owl::AsymmetricObjectProperty(property.clone()).into();
        !self.session.project().axioms_stating(&axiom).is_empty()
    }

    /// Offers that the individual has `to` for neither `property` nor any property below it.
    fn deny_link(&mut self, property: &Property, to: &Individual) {
        let Some(property) = property.as_property().filter(|_| name_of(to).is_some()) else {
            return;
        };
        let property = Entity::new(EntityKind::ObjectProperty, property.0.clone());
        for below in self.relatives(&property, Links::descendants) {
            self.offer(owl::NegativeObjectPropertyAssertion {
                ope: below.into(),
                from: Individual::Named(self.own.into()),
                to: to.clone(),
            });
        }
    }

    fn deny_value(&mut self, property: &Iri, to: &otus_document::model::Literal) {
        let property = Entity::new(EntityKind::DataProperty, property.clone());
        for below in self.relatives(&property, Links::descendants) {
            self.offer(owl::NegativeDataPropertyAssertion {
                dp: below.into(),
                from: Individual::Named(self.own.into()),
                to: to.clone(),
            });
        }
    }
}

/// The lists of classes that `axiom` says cover `class`.
fn coverings<'a>(axiom: &'a C, class: &Iri) -> Vec<&'a [ClassExpression]> {
    let named = ClassExpression::from(class.clone());
    let covers = match axiom {
        C::DisjointUnion(it) if it.0.0 == *class => return vec![&it.1],
        C::SubClassOf(it) if it.sub == named => std::slice::from_ref(&it.sup),
        C::EquivalentClasses(it) if it.0.contains(&named) => &it.0,
        _ => &[],
    };
    let parts = covers.iter().filter_map(|cover| match cover {
        ClassExpression::ObjectUnionOf(parts) => Some(&parts[..]),
        _ => None,
    });
    parts.collect()
}

/// The rest of `all`, if `own` is among them.
fn others<T: Clone + PartialEq>(all: &[T], own: T) -> Vec<T> {
    let all = if all.contains(&own) { all } else { &[] };
    all.iter().filter(|&it| *it != own).cloned().collect()
}

fn name_of(individual: &Individual) -> Option<&Iri> {
    match individual {
        Individual::Named(named) => Some(&named.0),
        Individual::Anonymous(_) => None,
    }
}
