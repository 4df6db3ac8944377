//! Reads the commonest kinds of axiom into a flat list of postfix instructions, without a
//! vocabulary.
//!
//! Most of the time that translating takes goes into following pointers and telling IRIs apart.
//! The prescan does both and shares nothing, so it can run ahead of the compiler on another thread.

use horned_owl::model::{ArcStr, ClassExpression, Component, Individual, ObjectPropertyExpression};
use rustc_hash::FxHashMap;

use super::signature::NameKind;
use super::{Concept, Mention, Shape, ShortHash, Statement, Translator};
use crate::Iri;
use crate::ids::{Id, IdVec, ids};

ids! {
    /// A name within the batches of one prescanner.
    pub(crate) NameId;
}

pub(crate) struct Name<'a> {
    pub(crate) iri: &'a Iri,
    pub(crate) hash: ShortHash,
    pub(crate) kind: NameKind,
}

/// An instruction. Operands come before their operator, and an axiom ends with its own kind.
#[derive(Clone, Copy)]
enum Postfix {
    /// A class, or the nominal of an individual.
    Name(NameId),
    Some(NameId),
    And(u32),
    Declaration,
    Subsumption,
    Equivalence,
    Link(NameId),
    /// The axiom is of no common kind, and must be translated in full.
    Other,
}

/// The instructions of some consecutive axioms.
#[derive(Default)]
pub(crate) struct ScannedBatch<'a> {
    /// The names that no earlier batch has. Copies of an IRI at several addresses are listed apart.
    pub(crate) names: Vec<Name<'a>>,
    pub(crate) axioms: usize,
    postfix: Vec<Postfix>,
}

/// What is nested deeper is not prescanned, so that reading ahead takes little stack.
const DEEPEST: usize = 32;

pub(crate) struct Prescanner<'a> {
    batch: ScannedBatch<'a>,
    /// Each name with the number of its uses, by the address of its text plus its kind.
    by_address: FxHashMap<usize, (NameId, i32)>,
}

fn is_common(expression: &ClassExpression<ArcStr>) -> bool {
    is_common_within(expression, DEEPEST)
}

fn is_common_within(expression: &ClassExpression<ArcStr>, depth: usize) -> bool {
    let is_common = |inner| depth > 0 && is_common_within(inner, depth - 1);
    match expression {
        ClassExpression::Class(_) => true,
        ClassExpression::ObjectIntersectionOf(operands) => operands.iter().all(is_common),
        ClassExpression::ObjectSomeValuesFrom { ope, bce } => {
            matches!(ope, ObjectPropertyExpression::ObjectProperty(_)) && is_common(bce)
        }
        _ => false,
    }
}

impl<'a> Prescanner<'a> {
    pub(crate) fn expecting(axioms: usize) -> Self {
        Self {
            batch: ScannedBatch::default(),
            by_address: FxHashMap::with_capacity_and_hasher(axioms / 4, Default::default()),
        }
    }

    /// The batch of `axioms`, if there are any.
    pub(crate) fn scan(
        &mut self,
        axioms: impl Iterator<Item = &'a Component<ArcStr>>,
    ) -> Option<ScannedBatch<'a>> {
        for axiom in axioms {
            let last = self.axiom(axiom);
            self.batch.postfix.push(last);
            self.batch.axioms += 1;
        }
        for name in &mut self.batch.names {
            name.hash = ShortHash::of(name.iri);
        }
        (self.batch.axioms > 0).then(|| std::mem::take(&mut self.batch))
    }

    /// How often each name occurs in all the batches.
    pub(crate) fn into_uses(self) -> IdVec<NameId, i32> {
        let mut uses = IdVec::from(vec![0; self.by_address.len()]);
        for (name, count) in self.by_address.into_values() {
            uses[name] = count;
        }
        uses
    }

    #[inline]
    fn name(&mut self, iri: &'a Iri, kind: NameKind) -> NameId {
        // Each text has a header before it, so adding the kind never gives another text's address.
        let (key, next) = (iri.as_ptr().addr() + kind as usize, self.by_address.len());
        let (id, uses) = self.by_address.entry(key).or_insert_with(|| {
            let hash = ShortHash::default();
            self.batch.names.push(Name { iri, hash, kind });
            (NameId::from_index(next), 0)
        });
        *uses += 1;
        *id
    }

    fn push_name(&mut self, iri: &'a Iri, kind: NameKind) {
        let name = self.name(iri, kind);
        self.batch.postfix.push(Postfix::Name(name));
    }

    /// Lists the axiom's operands, and returns the instruction that ends it.
    fn axiom(&mut self, axiom: &'a Component<ArcStr>) -> Postfix {
        use Component as C;
        match axiom {
            C::DeclareClass(it) => {
                self.name(&it.0, NameKind::Class);
                Postfix::Declaration
            }
            C::DeclareNamedIndividual(it) => {
                self.name(&it.0, NameKind::Individual);
                Postfix::Declaration
            }
            C::SubClassOf(it) if is_common(&it.sub) && is_common(&it.sup) => {
                self.expression(&it.sub);
                self.expression(&it.sup);
                Postfix::Subsumption
            }
            C::EquivalentClasses(it) if it.0.iter().all(is_common) => {
                it.0.iter().for_each(|it| self.expression(it));
                Postfix::Equivalence
            }
            C::ClassAssertion(it) => match &it.i {
                Individual::Named(individual) if is_common(&it.ce) => {
                    self.push_name(individual, NameKind::Individual);
                    self.expression(&it.ce);
                    Postfix::Subsumption
                }
                _ => Postfix::Other,
            },
            C::ObjectPropertyAssertion(it) => match (&it.from, &it.ope, &it.to) {
                (
                    Individual::Named(from),
                    ObjectPropertyExpression::ObjectProperty(property),
                    Individual::Named(to),
                ) => {
                    self.push_name(from, NameKind::Individual);
                    self.push_name(to, NameKind::Individual);
                    Postfix::Link(self.name(property, NameKind::ObjectProperty))
                }
                _ => Postfix::Other,
            },
            _ => Postfix::Other,
        }
    }

    fn expression(&mut self, expression: &'a ClassExpression<ArcStr>) {
        match expression {
            ClassExpression::Class(class) => self.push_name(class, NameKind::Class),
            ClassExpression::ObjectIntersectionOf(operands) => {
                operands.iter().for_each(|it| self.expression(it));
                self.batch.postfix.push(Postfix::And(operands.len() as u32));
            }
            ClassExpression::ObjectSomeValuesFrom {
                ope: ObjectPropertyExpression::ObjectProperty(property),
                bce,
            } => {
                self.expression(bce);
                let property = self.name(property, NameKind::ObjectProperty);
                self.batch.postfix.push(Postfix::Some(property));
            }
            _ => unreachable!("only common expressions are prescanned"),
        }
    }
}

/// Goes through a batch, axiom by axiom.
pub(crate) struct Replay<'a> {
    postfix: std::slice::Iter<'a, Postfix>,
    /// What the batch's names stand for.
    names: &'a IdVec<NameId, Mention>,
    operands: Vec<Concept>,
}

impl<'a> Replay<'a> {
    pub(crate) fn new(batch: &'a ScannedBatch, names: &'a IdVec<NameId, Mention>) -> Self {
        Self {
            postfix: batch.postfix.iter(),
            names,
            operands: Vec::new(),
        }
    }

    /// Adds the statements of the next axiom. Says whether the batch has them.
    pub(crate) fn next_axiom(&mut self, translator: &mut Translator) -> bool {
        let role = |name: NameId| match self.names[name] {
            Mention::Property(property) => property.role(),
            _ => unreachable!("the name was listed as a property"),
        };
        let operands = &mut self.operands;
        operands.clear();
        for &step in self.postfix.by_ref() {
            let concepts = translator.concepts();
            let concept = match (step, &operands[..]) {
                (Postfix::Name(name), _) => match self.names[name] {
                    Mention::Class(class) => concepts.class(class),
                    Mention::Individual(individual) => concepts.nominal(individual),
                    Mention::Property(_) => unreachable!("a property is no operand"),
                },
                (Postfix::Some(name), &[.., filler]) => {
                    operands.pop();
                    concepts.some(role(name), filler)
                }
                (Postfix::And(count), _) => {
                    concepts.and(operands.drain(operands.len() - count as usize..))
                }
                (Postfix::Declaration, _) => return true,
                (Postfix::Subsumption, &[sub, sup]) => {
                    translator.subsume(sub, sup);
                    return true;
                }
                (Postfix::Equivalence, _) => {
                    translator.equate_all(operands);
                    return true;
                }
                (Postfix::Link(name), &[from, to]) => {
                    let [from, to] = [from, to].map(|it| match *concepts.shape(it) {
                        Shape::Nominal(individual) => individual,
                        _ => unreachable!("links are between individuals"),
                    });
                    let link = Statement::Link(from, role(name), to);
                    translator.statements.push(link);
                    return true;
                }
                _ => break,
            };
            operands.push(concept);
        }
        false
    }
}
