//! The direct semantics of OWL 2, written out from its tables. It shares nothing with the reasoner.

use std::collections::BTreeMap;

use horned_owl::model::{
    self as owl, ArcStr, Atom, Build, DArgument, IArgument, Individual, PropertyExpression,
    SubObjectPropertyExpression,
};

use crate::case::full;
use crate::circuit::Bit;
use crate::generator::INDIVIDUALS;
use crate::structure::{Datum, Relation, Set, Structure, inverse};

type Expression = owl::ClassExpression<ArcStr>;

#[derive(Clone)]
enum Binding {
    Individual(Individual<ArcStr>),
    Datum(Datum),
}

type Bindings<'a> = BTreeMap<&'a owl::Variable<ArcStr>, Binding>;

fn named_individuals() -> [Individual<ArcStr>; 3] {
    INDIVIDUALS.map(|name| Build::new_arc().named_individual(full(name)).into())
}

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

    fn overlap(&mut self, a: &Set, b: &Set) -> Bit {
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

    fn relates(&mut self, relation: &Relation, from: &Individual<ArcStr>, to: &Set) -> Bit {
        let (subject, sources) = (self.individual(from), self.having(1, relation, to));
        self.subset(&subject, &sources)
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

    fn extension(&mut self, expression: &Expression) -> Set {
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
        let subset: fn(&mut Self, &[Set]) -> Bit = |this, sets| this.subset(&sets[0], &sets[1]);
        let (sets, holds): (Vec<Set>, fn(&mut Self, &[Set]) -> Bit) = match axiom {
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
            ClassAssertion(it) => return self.is_instance(&it.i, &it.ce),
            ObjectPropertyAssertion(it) => return self.links(&it.ope, &it.from, &it.to),
            NegativeObjectPropertyAssertion(it) => return !self.links(&it.ope, &it.from, &it.to),
            DataPropertyAssertion(it) => {
                return self.has_value(&it.dp, &it.from, Datum::of(&it.to));
            }
            NegativeDataPropertyAssertion(it) => {
                return !self.has_value(&it.dp, &it.from, Datum::of(&it.to));
            }
            HasKey(key) => return self.respects_key(key),
            Rule(rule) => return self.obeys(rule),
            other => panic!("{other:?} is never generated"),
        };
        holds(self, &sets)
    }

    fn with_role(
        &mut self,
        role: &owl::ObjectPropertyExpression<ArcStr>,
        holds: impl FnOnce(&mut Self, &Relation) -> Bit,
    ) -> Bit {
        let relation = self.role(role);
        holds(self, &relation)
    }

    fn is_instance(&mut self, individual: &Individual<ArcStr>, class: &Expression) -> Bit {
        let (member, set) = (self.individual(individual), self.extension(class));
        self.subset(&member, &set)
    }

    fn links(
        &mut self,
        role: &owl::ObjectPropertyExpression<ArcStr>,
        from: &Individual<ArcStr>,
        to: &Individual<ArcStr>,
    ) -> Bit {
        let target = self.individual(to);
        self.with_role(role, |this, relation| this.relates(relation, from, &target))
    }

    fn has_value(
        &mut self,
        property: &owl::DataProperty<ArcStr>,
        of: &Individual<ArcStr>,
        value: Datum,
    ) -> Bit {
        let (relation, target) = (
            self.data_property(property),
            self.data(|datum| datum == value),
        );
        self.relates(&relation, of, &target)
    }

    fn are_same(&mut self, a: &Individual<ArcStr>, b: &Individual<ArcStr>) -> Bit {
        let (a, b) = (self.individual(a), self.individual(b));
        self.overlap(&a, &b)
    }

    fn respects_key(&mut self, key: &owl::HasKey<ArcStr>) -> Bit {
        let named = named_individuals();
        let mut breaches = Vec::new();
        for (x, y) in [(0, 1), (0, 2), (1, 2)].map(|(x, y)| (&named[x], &named[y])) {
            let mut breach = vec![
                self.is_instance(x, &key.ce),
                self.is_instance(y, &key.ce),
                !self.are_same(x, y),
            ];
            for property in &key.vpe {
                let [of_x, of_y] = [x, y].map(|subject| match property {
                    PropertyExpression::ObjectPropertyExpression(role) => {
                        named.iter().map(|z| self.links(role, subject, z)).collect()
                    }
                    PropertyExpression::DataProperty(property) => Datum::all()
                        .map(|datum| self.has_value(property, subject, datum))
                        .collect(),
                    PropertyExpression::AnnotationProperty(_) => unreachable!(),
                });
                breach.push(self.overlap(&of_x, &of_y));
            }
            breaches.push(self.circuit.all(breach));
        }
        !self.circuit.any(breaches)
    }

    /// The variables `x` and `y` range over the named individuals, and the others over data.
    fn obeys(&mut self, rule: &owl::Rule<ArcStr>) -> Bit {
        let variables = [":x", ":y", ":v", ":w"].map(|name| Build::new_arc().variable(full(name)));
        let text = format!("{rule:?}");
        let mut instances = vec![Bindings::new()];
        for (index, variable) in variables
            .iter()
            .enumerate()
            .filter(|it| text.contains(&*it.1.0))
        {
            let choices: Vec<_> = match index {
                0 | 1 => named_individuals().map(Binding::Individual).into(),
                // Only `e` has its values compared, and it is given none above 2.
                _ if text.contains("BuiltIn") => {
                    (0..3).map(|n| Binding::Datum(Datum::Natural(n))).collect()
                }
                _ => Datum::all().map(Binding::Datum).collect(),
            };
            let mut extended = Vec::new();
            for (mut bindings, choice) in instances.iter().flat_map(|known| {
                vec![known.clone(); choices.len()]
                    .into_iter()
                    .zip(choices.clone())
            }) {
                bindings.insert(variable, choice);
                extended.push(bindings);
            }
            instances = extended;
        }
        let mut breaches = Vec::new();
        for bindings in &instances {
            let [body, head] = [&rule.body, &rule.head].map(|atoms| {
                let bits: Set = atoms.iter().map(|atom| self.atom(atom, bindings)).collect();
                self.circuit.all(bits)
            });
            breaches.push(self.circuit.all([body, !head]));
        }
        !self.circuit.any(breaches)
    }

    fn atom(&mut self, atom: &Atom<ArcStr>, bindings: &Bindings<'_>) -> Bit {
        let individual = |argument: &IArgument<ArcStr>| match argument {
            IArgument::Individual(individual) => individual.clone(),
            IArgument::Variable(variable) => match &bindings[variable] {
                Binding::Individual(individual) => individual.clone(),
                Binding::Datum(_) => unreachable!(),
            },
        };
        let datum = |argument: &DArgument<ArcStr>| match argument {
            DArgument::Variable(name) if let Binding::Datum(datum) = bindings[name] => datum,
            _ => unreachable!(),
        };
        match atom {
            Atom::ClassAtom { pred, arg } => self.is_instance(&individual(arg), pred),
            Atom::ObjectPropertyAtom { pred, args } => {
                self.links(pred, &individual(&args.0), &individual(&args.1))
            }
            Atom::SameIndividualAtom(a, b) => self.are_same(&individual(a), &individual(b)),
            Atom::DifferentIndividualsAtom(a, b) => !self.are_same(&individual(a), &individual(b)),
            Atom::DataPropertyAtom {
                pred,
                args: (DArgument::Variable(subject), value),
            } => self.has_value(pred, &individual(&subject.clone().into()), datum(value)),
            Atom::DataRangeAtom { pred, arg } => self.circuit.constant(datum(arg).is_in(pred)),
            Atom::BuiltInAtom { args, .. } => self
                .circuit
                .constant(datum(&args[0]).is_less_than(datum(&args[1]))),
            Atom::DataPropertyAtom { .. } => unreachable!(),
        }
    }
}
