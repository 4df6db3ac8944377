//! Class expressions and data ranges, hash-consed, with negation as one bit.
//!
//! A union is a negated intersection, and a universal or at-most restriction a negated at-least
//! restriction, so every expression is in negation normal form as it stands. Equal structure means
//! equal id, which is what lets an edit reuse the helpers of the expressions that it mentions.

use hashbrown::HashTable;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::ShortHash;
use crate::ids::{AtomId, ClassId, Id, IdVec, IndividualId, OpaqueId, RoleId, SetId};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Concept(u32);

impl Id for Concept {
    fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

impl std::ops::Not for Concept {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl Concept {
    pub(crate) const TOP: Self = Self(0);
    pub(crate) const BOTTOM: Self = Self(1);

    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }
}

pub(crate) type Operands = SmallVec<[Concept; 4]>;

/// What a concept is, leaving its negation aside.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Top,
    Class(ClassId),
    /// A class that no axiom mentions, for use in questions.
    Fresh(u8),
    /// An atom of the program, so that helpers can stand inside expressions.
    Helper(AtomId),
    Nominal(IndividualId),
    /// Two or more operands, sorted, none of them an intersection.
    And(Operands),
    /// The count is at least one.
    AtLeast(u64, RoleId, Concept),
    Loop(RoleId),
    Values(SetId),
    Opaque(OpaqueId),
}

pub(crate) struct Concepts {
    shapes: Vec<Shape>,
    /// The concepts that are not names, by their shapes.
    by_shape: HashTable<(ShortHash, Concept)>,
    of_class: IdVec<ClassId, Option<Concept>>,
    of_individual: IdVec<IndividualId, Option<Concept>>,
}

impl Default for Concepts {
    fn default() -> Self {
        Self {
            shapes: vec![Shape::Top],
            by_shape: HashTable::new(),
            of_class: vec![Some(Concept::TOP), Some(Concept::BOTTOM)].into(),
            of_individual: IdVec::default(),
        }
    }
}

impl Concepts {
    pub(crate) fn shape(&self, concept: Concept) -> &Shape {
        &self.shapes[concept.index() >> 1]
    }

    pub(crate) fn reserve(&mut self, more: usize) {
        self.shapes.reserve(more);
    }

    fn append(&mut self, shape: Shape) -> Concept {
        self.shapes.push(shape);
        Concept::from_index((self.shapes.len() - 1) << 1)
    }

    pub(crate) fn intern(&mut self, shape: Shape) -> Concept {
        match shape {
            Shape::Top => return Concept::TOP,
            Shape::Class(class) => return self.class(class),
            Shape::Nominal(individual) => return self.nominal(individual),
            _ => {}
        }
        let hash = ShortHash::of(&shape);
        let is_it = |it: &(ShortHash, Concept)| it.0 == hash && *self.shape(it.1) == shape;
        if let Some(known) = self.by_shape.find(hash.widened(), is_it) {
            return known.1;
        }
        let concept = self.append(shape);
        self.by_shape
            .insert_unique(hash.widened(), (hash, concept), |it| it.0.widened());
        concept
    }

    pub(crate) fn class(&mut self, class: ClassId) -> Concept {
        if let Some(concept) = *self.of_class.slot(class) {
            return concept;
        }
        let concept = self.append(Shape::Class(class));
        self.of_class[class] = Some(concept);
        concept
    }

    pub(crate) fn nominal(&mut self, individual: IndividualId) -> Concept {
        if let Some(concept) = *self.of_individual.slot(individual) {
            return concept;
        }
        let concept = self.append(Shape::Nominal(individual));
        self.of_individual[individual] = Some(concept);
        concept
    }

    /// The operands of an intersection, or else the concept itself.
    pub(crate) fn conjuncts(&self, concept: Concept) -> Operands {
        match self.shape(concept) {
            Shape::And(operands) if !concept.is_negated() => Operands::from_slice(operands),
            Shape::Top if !concept.is_negated() => Operands::new(),
            _ => Operands::from_slice(&[concept]),
        }
    }

    /// The operands of a union, or else the concept itself.
    pub(crate) fn disjuncts(&self, concept: Concept) -> Operands {
        let mut operands = self.conjuncts(!concept);
        operands.iter_mut().for_each(|it| *it = !*it);
        operands
    }

    pub(crate) fn and(&mut self, operands: impl IntoIterator<Item = Concept>) -> Concept {
        let (given, mut operands) = (operands, Operands::new());
        for operand in given {
            operands.extend_from_slice(&self.conjuncts(operand));
        }
        operands.sort_unstable();
        operands.dedup();
        let contradicts = operands.windows(2).any(|pair| pair[0] == !pair[1]);
        match operands[..] {
            [] => Concept::TOP,
            [only] => only,
            [Concept::BOTTOM, ..] => Concept::BOTTOM,
            _ if contradicts => Concept::BOTTOM,
            _ => self.intern(Shape::And(operands)),
        }
    }

    pub(crate) fn or(&mut self, operands: impl IntoIterator<Item = Concept>) -> Concept {
        !self.and(operands.into_iter().map(|it| !it))
    }

    pub(crate) fn at_least(&mut self, count: u64, role: RoleId, filler: Concept) -> Concept {
        match (count, filler) {
            (0, _) => Concept::TOP,
            (_, Concept::BOTTOM) => Concept::BOTTOM,
            _ => self.intern(Shape::AtLeast(count, role, filler)),
        }
    }

    pub(crate) fn some(&mut self, role: RoleId, filler: Concept) -> Concept {
        self.at_least(1, role, filler)
    }

    pub(crate) fn all(&mut self, role: RoleId, filler: Concept) -> Concept {
        !self.some(role, !filler)
    }

    pub(crate) fn has_value(&mut self, role: RoleId, individual: IndividualId) -> Concept {
        let nominal = self.nominal(individual);
        self.some(role, nominal)
    }

    /// Finds a role that passes `test` in an at-most restriction or a negated `Self` within `concept`.
    pub(crate) fn limited_role(
        &self,
        concept: Concept,
        test: impl Fn(RoleId) -> bool,
    ) -> Option<RoleId> {
        let (mut seen, mut next) = (FxHashSet::default(), vec![concept]);
        while let Some(concept) = next.pop() {
            let negated = concept.is_negated();
            match *self.shape(concept) {
                _ if !seen.insert(concept) => {}
                Shape::And(ref operands) => {
                    next.extend(operands.iter().map(|&it| if negated { !it } else { it }));
                }
                Shape::AtLeast(_, _, filler) if !negated => next.push(filler),
                Shape::AtLeast(1, _, filler) => next.push(!filler),
                Shape::AtLeast(_, role, _) | Shape::Loop(role) if negated && test(role) => {
                    return Some(role);
                }
                Shape::AtLeast(_, _, filler) => next.extend([filler, !filler]),
                _ => {}
            }
        }
        None
    }
}
