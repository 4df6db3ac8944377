//! The reasoner's questions about one expression, property or individual. Answers are sorted.

use horned_owl::model::{
    ArcStr, AsymmetricObjectProperty, ClassExpression, Component, FunctionalDataProperty,
    FunctionalObjectProperty, InverseFunctionalObjectProperty, IrreflexiveObjectProperty, Literal,
    ObjectPropertyExpression, ReflexiveObjectProperty, SymmetricObjectProperty,
    TransitiveObjectProperty,
};

use crate::infer::{self, ConceptQuery, Direction, IndividualQuery};
use crate::logic::{Concept, Translator};
use crate::outcome::{finished, so_far};
use crate::{Control, Depth, Failure, Iri, Outcome, Reason, Reasoner};

type Expression = ClassExpression<ArcStr>;

/// A characteristic of a property.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[allow(missing_docs, reason = "each is the OWL 2 characteristic of its name")]
pub enum Characteristic {
    Functional,
    InverseFunctional,
    Transitive,
    Symmetric,
    Asymmetric,
    Reflexive,
    Irreflexive,
}

impl Reasoner {
    fn around(
        &mut self,
        concept: impl FnOnce(&mut Translator) -> Result<Concept, Reason>,
        direction: Direction,
        depth: Depth,
        control: &Control,
    ) -> Outcome<Vec<Iri>> {
        self.ask_classified(control, |engine| {
            let concept = engine.theory.question(concept)?;
            ConceptQuery::new(engine, concept, control).classes_around(direction, depth)
        })
    }

    /// The named classes strictly below the expression. `owl:Nothing` and the unsatisfiable classes
    /// are among them, and are direct only where nothing else is.
    pub fn subclasses(
        &mut self,
        expression: &Expression,
        depth: Depth,
        control: &Control,
    ) -> Outcome<Vec<Iri>> {
        let concept = |it: &mut Translator| it.concept(expression);
        self.around(concept, Direction::Below, depth, control)
    }

    /// The named classes strictly above the expression, `owl:Thing` included.
    pub fn superclasses(
        &mut self,
        expression: &Expression,
        depth: Depth,
        control: &Control,
    ) -> Outcome<Vec<Iri>> {
        let concept = |it: &mut Translator| it.concept(expression);
        self.around(concept, Direction::Above, depth, control)
    }

    /// The named classes equivalent to the expression; a named class is among its own.
    pub fn equivalent_classes(
        &mut self,
        expression: &Expression,
        control: &Control,
    ) -> Outcome<Vec<Iri>> {
        let concept = |it: &mut Translator| it.concept(expression);
        self.around(concept, Direction::Level, Depth::Direct, control)
    }

    /// The named classes that share no instance with the expression. The direct ones are the most
    /// general.
    pub fn disjoint_classes(
        &mut self,
        expression: &Expression,
        depth: Depth,
        control: &Control,
    ) -> Outcome<Vec<Iri>> {
        let concept = |it: &mut Translator| Ok(!it.concept(expression)?);
        self.around(concept, Direction::BelowOrLevel, depth, control)
    }

    /// The named individuals in the expression. The direct ones are in no named class strictly
    /// below it.
    pub fn instances(
        &mut self,
        expression: &Expression,
        depth: Depth,
        control: &Control,
    ) -> Outcome<Vec<Iri>> {
        let mut indirect = Vec::new();
        if depth == Depth::Direct {
            let unknown = |failure: Failure<_>| failure.map(|_| Vec::new());
            let below =
                so_far(self.subclasses(expression, Depth::All, control)).map_err(unknown)?;
            let types = so_far(self.types(control)).map_err(|it| it.map(|_| Vec::new()))?;
            let groups = below.iter().filter_map(|it| types.classes().group_of(it));
            indirect.extend(groups.flat_map(|it| types.direct_instances(it)).cloned());
            indirect.sort_unstable();
        }
        let keep = |mut all: Vec<Iri>| {
            all.retain(|it| indirect.binary_search(it).is_err());
            all
        };
        let all = self.ask(control, |engine| {
            let concept = engine.theory.question(|it| it.concept(expression))?;
            ConceptQuery::new(engine, concept, control).instances()
        });
        all.map(keep).map_err(|it| it.map(keep))
    }

    /// The named classes of everything that has the object property. The direct ones are the most
    /// specific.
    pub fn object_property_domains(
        &mut self,
        property: &Iri,
        depth: Depth,
        control: &Control,
    ) -> Outcome<Vec<Iri>> {
        self.object_domains(&property.into(), depth, control)
    }

    /// The named classes of every value of the object property.
    pub fn object_property_ranges(
        &mut self,
        property: &Iri,
        depth: Depth,
        control: &Control,
    ) -> Outcome<Vec<Iri>> {
        let inverse = ObjectPropertyExpression::InverseObjectProperty(property.into());
        self.object_domains(&inverse, depth, control)
    }

    fn object_domains(
        &mut self,
        property: &ObjectPropertyExpression<ArcStr>,
        depth: Depth,
        control: &Control,
    ) -> Outcome<Vec<Iri>> {
        let has_value = |it: &mut Translator| {
            let role = it.role(property);
            it.at_least(1, role, Concept::TOP)
        };
        self.around(has_value, Direction::AboveOrLevel, depth, control)
    }

    /// The named classes of everything that has the data property.
    pub fn data_property_domains(
        &mut self,
        property: &Iri,
        depth: Depth,
        control: &Control,
    ) -> Outcome<Vec<Iri>> {
        let has_value = |it: &mut Translator| {
            let role = it.data_role(property);
            it.at_least(1, role, Concept::TOP)
        };
        self.around(has_value, Direction::AboveOrLevel, depth, control)
    }

    /// The named object properties equivalent to the inverse of this one.
    pub fn inverses(&mut self, property: &Iri, control: &Control) -> Outcome<Vec<Iri>> {
        self.ask(control, |engine| {
            let role = engine.theory.question(|it| Ok(it.role(&property.into())))?;
            infer::inverses(engine, role, control)
        })
    }

    /// The characteristics that follow for the object property.
    pub fn object_property_characteristics(
        &mut self,
        property: &Iri,
        control: &Control,
    ) -> Outcome<Vec<Characteristic>> {
        use Characteristic as C;
        let it = || ObjectPropertyExpression::from(property);
        let candidates = [
            (C::Functional, FunctionalObjectProperty(it()).into()),
            (
                C::InverseFunctional,
                InverseFunctionalObjectProperty(it()).into(),
            ),
            (C::Transitive, TransitiveObjectProperty(it()).into()),
            (C::Symmetric, SymmetricObjectProperty(it()).into()),
            (C::Asymmetric, AsymmetricObjectProperty(it()).into()),
            (C::Reflexive, ReflexiveObjectProperty(it()).into()),
            (C::Irreflexive, IrreflexiveObjectProperty(it()).into()),
        ];
        self.characteristics(candidates, control)
    }

    /// The characteristics that follow for the data property: being functional, or none.
    pub fn data_property_characteristics(
        &mut self,
        property: &Iri,
        control: &Control,
    ) -> Outcome<Vec<Characteristic>> {
        let functional = FunctionalDataProperty(property.into()).into();
        self.characteristics([(Characteristic::Functional, functional)], control)
    }

    fn characteristics(
        &mut self,
        candidates: impl IntoIterator<Item = (Characteristic, Component<ArcStr>)>,
        control: &Control,
    ) -> Outcome<Vec<Characteristic>> {
        if !self.is_consistent(control)? {
            return Err(Failure::Inconsistent);
        }
        let mut found = Vec::new();
        let work = candidates
            .into_iter()
            .try_for_each(|(characteristic, axiom)| {
                found.extend(self.entails(&[axiom], control)?.then_some(characteristic));
                Ok(())
            });
        finished(found, work)
    }

    /// The other named individuals that are the same as this one.
    pub fn same_individuals(&mut self, individual: &Iri, control: &Control) -> Outcome<Vec<Iri>> {
        self.ask(control, |it| {
            IndividualQuery::new(it, individual, control).same_individuals()
        })
    }

    /// The named individuals that cannot be the same as this one.
    pub fn different_individuals(
        &mut self,
        individual: &Iri,
        control: &Control,
    ) -> Outcome<Vec<Iri>> {
        self.ask(control, |it| {
            IndividualQuery::new(it, individual, control).different_individuals()
        })
    }

    /// Each named object property with each named individual that it relates this one to. The top
    /// property is left out.
    pub fn object_property_values(
        &mut self,
        individual: &Iri,
        control: &Control,
    ) -> Outcome<Vec<(Iri, Iri)>> {
        self.ask(control, |it| {
            IndividualQuery::new(it, individual, control).object_property_values()
        })
    }

    /// Each data property with each value that the individual has for it, in canonical form. The
    /// top property is left out.
    pub fn data_property_values(
        &mut self,
        individual: &Iri,
        control: &Control,
    ) -> Outcome<Vec<(Iri, Literal<ArcStr>)>> {
        self.ask(control, |it| {
            IndividualQuery::new(it, individual, control).data_property_values()
        })
    }
}
