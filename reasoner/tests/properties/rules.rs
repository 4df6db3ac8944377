//! The semantics of keys and DL-safe rules. Both range over the elements that count as named: those
//! of the named individuals, and any others that the interpretation chooses.

use std::collections::BTreeMap;

use horned_owl::model::{
    ArcStr, Atom, Build, DArgument, HasKey, IArgument, PropertyExpression, Rule, Variable,
};

use crate::case::full;
use crate::circuit::Bit;
use crate::generator::INDIVIDUALS;
use crate::structure::{Datum, Set, Structure};

/// For each variable, the number of an element or of a datum.
type Bindings = BTreeMap<Variable<ArcStr>, usize>;

impl Structure {
    fn named(&mut self) -> Set {
        let named = self.class(&full(":NAMED"));
        for name in INDIVIDUALS {
            let element = self.individual(&Build::new_arc().named_individual(full(name)).into());
            let is_named = self.overlap(&element, &named);
            self.circuit.require(is_named);
        }
        named
    }

    fn only(&self, element: usize) -> Set {
        (0..self.size)
            .map(|other| self.circuit.constant(other == element))
            .collect()
    }

    pub fn respects_key(&mut self, key: &HasKey<ArcStr>) -> Bit {
        let named = self.named();
        let mut breaches = Vec::new();
        for (x, y) in (0..self.size).flat_map(|y| (0..y).map(move |x| (x, y))) {
            let mut breach = vec![named[x], named[y]];
            breach.extend([x, y].map(|element| self.is_instance(&self.only(element), &key.ce)));
            for property in &key.vpe {
                breach.push(match property {
                    PropertyExpression::ObjectPropertyExpression(role) => {
                        let role = self.role(role);
                        let of_x = (0..self.size)
                            .map(|z| self.circuit.all([role[x][z], named[z]]))
                            .collect();
                        self.overlap(&of_x, &role[y])
                    }
                    PropertyExpression::DataProperty(property) => {
                        let values = self.data_property(property);
                        self.overlap(&values[x], &values[y])
                    }
                    PropertyExpression::AnnotationProperty(_) => unreachable!(),
                });
            }
            breaches.push(self.circuit.all(breach));
        }
        !self.circuit.any(breaches)
    }

    /// The generator calls its individual variables `x` and `y`, and those for data `v` and `w`.
    pub fn obeys(&mut self, rule: &Rule<ArcStr>) -> Bit {
        let (named, text) = (self.named(), format!("{rule:?}"));
        // Only `e` has its values compared, and it is given none but the first three.
        let data = if text.contains("BuiltIn") {
            3
        } else {
            Datum::all().count()
        };
        let ranges = [
            (":x", self.size),
            (":y", self.size),
            (":v", data),
            (":w", data),
        ];
        let mut instances = vec![(Bindings::new(), Vec::new())];
        for (name, count) in ranges
            .into_iter()
            .filter(|(name, _)| text.contains(&full(name)))
        {
            let variable = Build::new_arc().variable(full(name));
            let mut extended = Vec::new();
            for (mut bindings, guards) in instances {
                for choice in 0..count {
                    bindings.insert(variable.clone(), choice);
                    let guard = named
                        .get(choice)
                        .copied()
                        .filter(|_| matches!(name, ":x" | ":y"));
                    extended.push((bindings.clone(), [&guards[..], guard.as_slice()].concat()));
                }
            }
            instances = extended;
        }
        let mut breaches = Vec::new();
        for (bindings, mut breach) in instances {
            breach.extend(rule.body.iter().map(|atom| self.atom(atom, &bindings)));
            let head: Set = rule
                .head
                .iter()
                .map(|atom| self.atom(atom, &bindings))
                .collect();
            breach.push(!self.circuit.all(head));
            breaches.push(self.circuit.all(breach));
        }
        !self.circuit.any(breaches)
    }

    fn atom(&mut self, atom: &Atom<ArcStr>, bindings: &Bindings) -> Bit {
        let mut element = |argument: &IArgument<ArcStr>| match argument {
            IArgument::Individual(individual) => self.individual(individual),
            IArgument::Variable(variable) => self.only(bindings[variable]),
        };
        let number = |argument: &DArgument<ArcStr>| match argument {
            DArgument::Variable(variable) => bindings[variable],
            DArgument::Literal(_) => unreachable!(),
        };
        let datum = |argument| Datum::all().nth(number(argument)).unwrap();
        match atom {
            Atom::ClassAtom { pred, arg } => {
                let member = element(arg);
                self.is_instance(&member, pred)
            }
            Atom::ObjectPropertyAtom { pred, args } => {
                let (from, to) = (element(&args.0), element(&args.1));
                self.links(pred, &from, &to)
            }
            Atom::SameIndividualAtom(a, b) | Atom::DifferentIndividualsAtom(a, b) => {
                let (a, b) = (element(a), element(b));
                let are_same = self.overlap(&a, &b);
                if matches!(atom, Atom::SameIndividualAtom(..)) {
                    are_same
                } else {
                    !are_same
                }
            }
            Atom::DataPropertyAtom { pred, args } => {
                self.has_value(pred, &self.only(number(&args.0)), datum(&args.1))
            }
            Atom::DataRangeAtom { pred, arg } => self.circuit.constant(datum(arg).is_in(pred)),
            Atom::BuiltInAtom { args, .. } => self
                .circuit
                .constant(datum(&args[0]).is_less_than(datum(&args[1]))),
        }
    }
}
