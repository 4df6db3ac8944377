//! DL queries: the classes and individuals around a class expression.

use horned_owl::model as owl;
use otus_document::model::{ClassExpression, Component, Entity, EntityKind, Iri, vocabulary};
use otus_reasoner::{Control, Depth, Failure, Outcome, Reasoner};

use crate::explain::{StopCause, unsatisfiability};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    Equivalent,
    Superclass,
    Subclass,
    Instance,
}

impl Relation {
    pub const ALL: [Self; 4] = [
        Self::Equivalent,
        Self::Superclass,
        Self::Subclass,
        Self::Instance,
    ];

    /// What one answer is called.
    pub fn singular(self) -> &'static str {
        ["Equivalent class", "Superclass", "Subclass", "Instance"][self as usize]
    }

    /// What the answers are called.
    pub fn plural(self) -> String {
        let name = self.singular();
        format!("{name}{}", if name.ends_with('s') { "es" } else { "s" })
    }

    pub fn find(
        self,
        reasoner: &mut Reasoner,
        query: &ClassExpression,
        depth: Depth,
        control: &Control,
    ) -> Outcome<Vec<Iri>> {
        match self {
            Self::Equivalent => reasoner.equivalent_classes(query, control),
            Self::Superclass => reasoner.superclasses(query, depth, control),
            Self::Subclass => reasoner.subclasses(query, depth, control),
            Self::Instance => reasoner.instances(query, depth, control),
        }
    }

    /// Whether the answer would be the same for any query.
    fn is_trivial(self, answer: &str) -> bool {
        matches!(
            (self, answer),
            (Self::Superclass, vocabulary::owl::THING) | (Self::Subclass, vocabulary::owl::NOTHING)
        )
    }

    fn entity(self, answer: Iri) -> Entity {
        Entity::new(
            if self == Self::Instance {
                EntityKind::Individual
            } else {
                EntityKind::Class
            },
            answer,
        )
    }

    /// The axiom that makes `answer` an answer to `query`.
    pub fn claim(self, answer: &Iri, query: &ClassExpression) -> Component {
        let (class, query) = (ClassExpression::from(answer.clone()), query.clone());
        match self {
            Self::Equivalent => owl::EquivalentClasses(vec![class, query]).into(),
            Self::Superclass => owl::SubClassOf {
                sub: query,
                sup: class,
            }
            .into(),
            Self::Subclass => owl::SubClassOf {
                sub: class,
                sup: query,
            }
            .into(),
            Self::Instance => owl::ClassAssertion {
                ce: query,
                i: owl::NamedIndividual(answer.clone()).into(),
            }
            .into(),
        }
    }
}

#[derive(Default)]
pub struct Answers {
    pub found: Vec<(Relation, Entity)>,
    /// Why there may be more.
    pub stop: Option<StopCause>,
}

/// What stands in the `wanted` relations to `query`, without the answers that any query has.
pub fn answer(
    reasoner: &mut Reasoner,
    query: &ClassExpression,
    wanted: &[Relation],
    depth: Depth,
    control: &Control,
) -> Answers {
    let mut answers = Answers::default();
    for &relation in wanted {
        let iris = match relation.find(reasoner, query, depth, control) {
            Ok(iris) => iris,
            Err(Failure::Inconsistent) => break,
            Err(Failure::Unfinished { cause, known }) => {
                answers.stop = Some(StopCause::new(
                    reasoner,
                    cause,
                    &[unsatisfiability(query.clone())],
                ));
                known
            }
        };
        let telling = iris.into_iter().filter(|iri| !relation.is_trivial(iri));
        answers
            .found
            .extend(telling.map(|iri| (relation, relation.entity(iri))));
    }
    answers
}
