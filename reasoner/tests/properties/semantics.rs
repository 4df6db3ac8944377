//! The direct semantics of OWL 2, written out from its tables. It shares nothing with the reasoner.

use horned_owl::model::{self as owl, ArcStr, SubObjectPropertyExpression};

use crate::circuit::Bit;
use crate::structure::{Datum, Relation, Set, Structure, inverse};

type Expression = owl::ClassExpression<ArcStr>;
type Role = owl::ObjectPropertyExpression<ArcStr>;

type Condition = fn(&mut Structure, &[Set]) -> Bit;

fn complement(set: &Set) -> Set {
    set.iter().map(|&bit| !bit).collect()
}

fn diagonal(relation: &Relation) -> Set {
    relation
        .iter()
        .enumerate()
        .map(|(element, row)| row[element])
        .collect()
}

impl Structure {
    fn meet(&mut self, sets: &[Set]) -> Set {
        (0..sets[0].len())
            .map(|x| self.circuit.all(sets.iter().map(|set| set[x])))
            .collect()
    }

    fn join(&mut self, sets: &[Set]) -> Set {
        complement(&self.meet(&sets.iter().map(complement).collect::<Vec<_>>()))
    }

    pub fn overlap(&mut self, a: &Set, b: &Set) -> Bit {
        let both = self.meet(&[a.clone(), b.clone()]);
        self.circuit.any(both)
    }

    fn subset(&mut self, a: &Set, b: &Set) -> Bit {
        !self.overlap(a, &complement(b))
    }

    fn for_pairs(&mut self, sets: &[Set], holds: fn(&mut Self, &Set, &Set) -> Bit) -> Bit {
        let pairs = (0..sets.len()).flat_map(|a| (0..sets.len()).map(move |b| (a, b)));
        let bits: Set = pairs
            .filter(|(a, b)| a != b)
            .map(|(a, b)| holds(self, &sets[a], &sets[b]))
            .collect();
        self.circuit.all(bits)
    }

    fn equal(&mut self, sets: &[Set]) -> Bit {
        self.for_pairs(sets, Self::subset)
    }

    fn disjoint(&mut self, sets: &[Set]) -> Bit {
        self.for_pairs(sets, |this, a, b| !this.overlap(a, b))
    }

    /// The elements with at least `count` successors in `filler`.
    fn having(&mut self, count: u32, relation: &Relation, filler: &Set) -> Set {
        let has_enough = |row: &Set| {
            let fitting = self.meet(&[row.clone(), filler.clone()]);
            self.circuit.at_least(count, &fitting)
        };
        relation.iter().map(has_enough).collect()
    }

    fn compose(&mut self, first: &Relation, second: &Relation) -> Relation {
        inverse(
            &inverse(second)
                .iter()
                .map(|sources| self.having(1, first, sources))
                .collect(),
        )
    }

    fn relates(&mut self, relation: &Relation, from: &Set, to: &Set) -> Bit {
        let sources = self.having(1, relation, to);
        self.subset(from, &sources)
    }

    fn is_functional(&mut self, relation: &Relation) -> Bit {
        let crowded: Set = relation
            .iter()
            .map(|row| self.circuit.at_least(2, row))
            .collect();
        !self.circuit.any(crowded)
    }

    fn has_domain(&mut self, relation: &Relation, domain: &Expression) -> Bit {
        let sources = relation
            .iter()
            .map(|row| self.circuit.any(row.clone()))
            .collect();
        let domain = self.extension(domain);
        self.subset(&sources, &domain)
    }

    fn each<T>(&mut self, items: &[T], set: impl Fn(&mut Self, &T) -> Set) -> Vec<Set> {
        items.iter().map(|item| set(self, item)).collect()
    }

    pub fn extension(&mut self, expression: &Expression) -> Set {
        use owl::ClassExpression::*;
        let (relation, filler) = match expression {
            Class(class) => return self.class(&class.0),
            ObjectComplementOf(operand) => return complement(&self.extension(operand)),
            ObjectIntersectionOf(operands) => {
                let sets = self.each(operands, Self::extension);
                return self.meet(&sets);
            }
            ObjectUnionOf(operands) => {
                let sets = self.each(operands, Self::extension);
                return self.join(&sets);
            }
            ObjectOneOf(members) => {
                let sets = self.each(members, Self::individual);
                return self.join(&sets);
            }
            ObjectHasSelf(role) => return diagonal(&self.role(role)),
            ObjectHasValue { ope, i } => (self.role(ope), self.individual(i)),
            ObjectSomeValuesFrom { ope, bce }
            | ObjectAllValuesFrom { ope, bce }
            | ObjectMinCardinality { ope, bce, .. }
            | ObjectMaxCardinality { ope, bce, .. }
            | ObjectExactCardinality { ope, bce, .. } => (self.role(ope), self.extension(bce)),
            DataHasValue { dp, l } => (self.data_property(dp), self.data(|it| it == Datum::of(l))),
            DataSomeValuesFrom { dp, dr }
            | DataAllValuesFrom { dp, dr }
            | DataMinCardinality { dp, dr, .. }
            | DataMaxCardinality { dp, dr, .. }
            | DataExactCardinality { dp, dr, .. } => {
                (self.data_property(dp), self.data(|it| it.is_in(dr)))
            }
        };
        let mut having = |count, filler: &Set| self.having(count, &relation, filler);
        match *expression {
            ObjectAllValuesFrom { .. } | DataAllValuesFrom { .. } => {
                complement(&having(1, &complement(&filler)))
            }
            ObjectMinCardinality { n, .. } | DataMinCardinality { n, .. } => having(n, &filler),
            ObjectMaxCardinality { n, .. } | DataMaxCardinality { n, .. } => {
                complement(&having(n + 1, &filler))
            }
            ObjectExactCardinality { n, .. } | DataExactCardinality { n, .. } => {
                let bounds = [having(n, &filler), complement(&having(n + 1, &filler))];
                self.meet(&bounds)
            }
            _ => having(1, &filler),
        }
    }

    /// The bit that says whether the axiom holds.
    pub fn satisfies(&mut self, axiom: &owl::Component<ArcStr>) -> Bit {
        use owl::Component::*;
        let pairs = |this: &mut Self, role: &_| this.role(role).concat();
        let data_pairs = |this: &mut Self, property: &_| this.data_property(property).concat();
        let everything = vec![self.circuit.constant(true); self.size];
        let subset: Condition = |this, sets| this.subset(&sets[0], &sets[1]);
        let (sets, holds): (Vec<Set>, Condition) = match axiom {
            SubClassOf(it) => (
                vec![self.extension(&it.sub), self.extension(&it.sup)],
                subset,
            ),
            EquivalentClasses(it) => (self.each(&it.0, Self::extension), Self::equal),
            DisjointClasses(it) => (self.each(&it.0, Self::extension), Self::disjoint),
            DisjointUnion(it) => {
                let parts = self.each(&it.1, Self::extension);
                let wholes = [self.class(&it.0.0), self.join(&parts)];
                let bits = [self.equal(&wholes), self.disjoint(&parts)];
                return self.circuit.all(bits);
            }
            SubObjectPropertyOf(it) => {
                let chain = match &it.sub {
                    SubObjectPropertyExpression::ObjectPropertyChain(chain) => &chain[..],
                    SubObjectPropertyExpression::ObjectPropertyExpression(role) => {
                        std::slice::from_ref(role)
                    }
                };
                let links: Vec<_> = chain.iter().map(|role| self.role(role)).collect();
                let path = links
                    .into_iter()
                    .reduce(|a, b| self.compose(&a, &b))
                    .unwrap();
                (vec![path.concat(), pairs(self, &it.sup)], subset)
            }
            EquivalentObjectProperties(it) => (self.each(&it.0, pairs), Self::equal),
            DisjointObjectProperties(it) => (self.each(&it.0, pairs), Self::disjoint),
            InverseObjectProperties(it) => {
                let backwards = inverse(&self.role(&it.0.clone().into())).concat();
                (
                    vec![backwards, pairs(self, &it.1.clone().into())],
                    Self::equal,
                )
            }
            ObjectPropertyDomain(it) => {
                return self.with_role(&it.ope, |this, r| this.has_domain(r, &it.ce));
            }
            ObjectPropertyRange(it) => {
                return self.with_role(&it.ope, |this, r| this.has_domain(&inverse(r), &it.ce));
            }
            FunctionalObjectProperty(it) => return self.with_role(&it.0, Self::is_functional),
            InverseFunctionalObjectProperty(it) => {
                return self.with_role(&it.0, |this, r| this.is_functional(&inverse(r)));
            }
            ReflexiveObjectProperty(it) => (vec![everything, diagonal(&self.role(&it.0))], subset),
            IrreflexiveObjectProperty(it) => (
                vec![everything, diagonal(&self.role(&it.0))],
                Self::disjoint,
            ),
            SymmetricObjectProperty(it) => (
                vec![inverse(&self.role(&it.0)).concat(), pairs(self, &it.0)],
                subset,
            ),
            AsymmetricObjectProperty(it) => (
                vec![inverse(&self.role(&it.0)).concat(), pairs(self, &it.0)],
                Self::disjoint,
            ),
            TransitiveObjectProperty(it) => {
                let role = self.role(&it.0);
                (
                    vec![self.compose(&role, &role).concat(), role.concat()],
                    subset,
                )
            }
            SubDataPropertyOf(it) => (
                vec![data_pairs(self, &it.sub), data_pairs(self, &it.sup)],
                subset,
            ),
            EquivalentDataProperties(it) => (self.each(&it.0, data_pairs), Self::equal),
            DisjointDataProperties(it) => (self.each(&it.0, data_pairs), Self::disjoint),
            DataPropertyDomain(it) => {
                let relation = self.data_property(&it.dp);
                return self.has_domain(&relation, &it.ce);
            }
            DataPropertyRange(it) => {
                let allowed = self.data(|datum| datum.is_in(&it.dr)).repeat(self.size);
                (vec![data_pairs(self, &it.dp), allowed], subset)
            }
            FunctionalDataProperty(it) => {
                let relation = self.data_property(&it.0);
                return self.is_functional(&relation);
            }
            SameIndividual(it) => (self.each(&it.0, Self::individual), Self::equal),
            DifferentIndividuals(it) => (self.each(&it.0, Self::individual), Self::disjoint),
            ClassAssertion(it) => (vec![self.individual(&it.i), self.extension(&it.ce)], subset),
            ObjectPropertyAssertion(owl::ObjectPropertyAssertion { ope, from, to })
            | NegativeObjectPropertyAssertion(owl::NegativeObjectPropertyAssertion {
                ope,
                from,
                to,
            }) => {
                let (from, to) = (self.individual(from), self.individual(to));
                let holds = self.links(ope, &from, &to);
                return if matches!(axiom, ObjectPropertyAssertion(_)) {
                    holds
                } else {
                    !holds
                };
            }
            DataPropertyAssertion(owl::DataPropertyAssertion { dp, from, to })
            | NegativeDataPropertyAssertion(owl::NegativeDataPropertyAssertion { dp, from, to }) => {
                let from = self.individual(from);
                let holds = self.has_value(dp, &from, Datum::of(to));
                return if matches!(axiom, DataPropertyAssertion(_)) {
                    holds
                } else {
                    !holds
                };
            }
            HasKey(key) => return self.respects_key(key),
            Rule(rule) => return self.obeys(rule),
            other => panic!("{other:?} is never generated"),
        };
        holds(self, &sets)
    }

    fn with_role(&mut self, role: &Role, holds: impl FnOnce(&mut Self, &Relation) -> Bit) -> Bit {
        let relation = self.role(role);
        holds(self, &relation)
    }

    pub fn is_instance(&mut self, member: &Set, class: &Expression) -> Bit {
        let set = self.extension(class);
        self.subset(member, &set)
    }

    pub fn links(&mut self, role: &Role, from: &Set, to: &Set) -> Bit {
        self.with_role(role, |this, relation| this.relates(relation, from, to))
    }

    pub fn has_value(
        &mut self,
        property: &owl::DataProperty<ArcStr>,
        of: &Set,
        value: Datum,
    ) -> Bit {
        let (relation, target) = (
            self.data_property(property),
            self.data(|datum| datum == value),
        );
        self.relates(&relation, of, &target)
    }
}
