//! Random ontologies in functional syntax, all inside OWL 2 DL.
//!
//! Each seed switches on a few families of constructs, so that those meet each other often.
//! `r` and `s` stay simple; `t` and `u` may be implied by chains, in a regular order.

use fastrand::Rng;

pub const CLASSES: [&str; 5] = [":A", ":B", ":C", ":D", ":E"];
pub const INDIVIDUALS: [&str; 3] = [":a", ":b", ":c"];
pub const ROLES: [&str; 4] = [":r", ":s", ":t", ":u"];
/// `e` has only values that axioms name, so that rules can compare them.
pub const DATA_PROPERTIES: [&str; 3] = [":p", ":q", ":e"];

#[derive(Clone, Copy, PartialEq)]
enum Family {
    Basic,
    Boolean,
    Inverses,
    Counting,
    Nominals,
    Hierarchy,
    Chains,
    Characteristics,
    Extremes,
    Facts,
    Data,
    Keys,
    Rules,
    /// Many counts at one thing, with numbers that call for arithmetic.
    Numbers,
}
use Family::*;

const CHANCES: [(Family, f64); 13] = [
    (Basic, 1.0),
    (Boolean, 0.8),
    (Inverses, 0.6),
    (Counting, 0.5),
    (Nominals, 0.4),
    (Hierarchy, 0.6),
    (Chains, 0.4),
    (Characteristics, 0.3),
    (Extremes, 0.15),
    (Facts, 0.6),
    (Data, 0.25),
    (Keys, 0.15),
    (Rules, 0.2),
];

/// Templates with their family and weight. `%` and a letter stands for a random part.
type Templates = &'static [(Family, u32, &'static str)];

const ATOMIC: Templates = &[
    (Basic, 24, "%A"),
    (Basic, 2, "owl:Thing"),
    (Extremes, 1, "owl:Nothing"),
    (Boolean, 5, "ObjectComplementOf(%A)"),
    (Nominals, 5, "ObjectOneOf(%i)"),
];

const COMPLEX: Templates = &[
    (Basic, 8, "ObjectIntersectionOf(%C %C)"),
    (Basic, 12, "ObjectSomeValuesFrom(%R %C)"),
    (Boolean, 6, "ObjectUnionOf(%C %C)"),
    (Boolean, 2, "ObjectComplementOf(%C)"),
    (Boolean, 8, "ObjectAllValuesFrom(%R %C)"),
    (Counting, 4, "ObjectMinCardinality(%m %S %C)"),
    (Counting, 6, "ObjectMaxCardinality(%n %S %C)"),
    (Counting, 2, "ObjectExactCardinality(%n %S %C)"),
    (Nominals, 4, "ObjectHasValue(%R %i)"),
    (Nominals, 2, "ObjectOneOf(%i %i)"),
    (Characteristics, 4, "ObjectHasSelf(%S)"),
    (Data, 8, "DataSomeValuesFrom(%p %D)"),
    (Data, 6, "DataAllValuesFrom(%p %D)"),
    (Data, 3, "DataHasValue(%p %v)"),
    (Data, 3, "DataMinCardinality(%m %p %D)"),
    (Data, 3, "DataMaxCardinality(%n %p %D)"),
    (Data, 1, "DataExactCardinality(%n %p %D)"),
];

const RANGES: Templates = &[
    (Basic, 2, "rdfs:Literal"),
    (Basic, 3, "xsd:boolean"),
    (Basic, 2, "xsd:nonNegativeInteger"),
    (Basic, 3, "DataOneOf(%v %v)"),
    (
        Basic,
        2,
        "DatatypeRestriction(xsd:integer xsd:minInclusive %k)",
    ),
    (
        Basic,
        4,
        "DatatypeRestriction(xsd:nonNegativeInteger xsd:maxInclusive %k)",
    ),
    (Basic, 2, "DataComplementOf(%D)"),
    (Basic, 1, "DataUnionOf(%D %D)"),
    (Basic, 1, "DataIntersectionOf(%D %D)"),
];

const AXIOMS: Templates = &[
    (Basic, 24, "SubClassOf(%A %C)"),
    (Basic, 10, "EquivalentClasses(%A %C)"),
    (Basic, 10, "SubClassOf(%C %C)"),
    (Basic, 2, "DisjointClasses(%A %C)"),
    (Basic, 1, "DisjointClasses(%A %A %C)"),
    (Boolean, 1, "DisjointUnion(%A %C %C)"),
    (Basic, 2, "ObjectPropertyDomain(%R %C)"),
    (Basic, 2, "ObjectPropertyRange(%R %C)"),
    (Hierarchy, 3, "SubObjectPropertyOf(%S %R)"),
    (Hierarchy, 1, "SubObjectPropertyOf(%t %u)"),
    (Hierarchy, 1, "EquivalentObjectProperties(%S %S)"),
    (Inverses, 1, "InverseObjectProperties(:r :s)"),
    (Inverses, 1, "SymmetricObjectProperty(%P)"),
    (Counting, 2, "FunctionalObjectProperty(%S)"),
    (
        Counting,
        1,
        "ClassAssertion(ObjectMaxCardinality(%m %S %C) %i)",
    ),
    (Nominals, 2, "SubClassOf(%C ObjectHasValue(%S %i))"),
    (Counting, 1, "InverseFunctionalObjectProperty(%S)"),
    (Chains, 2, "TransitiveObjectProperty(%t)"),
    (Chains, 1, "TransitiveObjectProperty(%u)"),
    (
        Chains,
        3,
        "SubObjectPropertyOf(ObjectPropertyChain(%S %S) %t)",
    ),
    (
        Chains,
        2,
        "SubObjectPropertyOf(ObjectPropertyChain(:t %S) :t)",
    ),
    (
        Chains,
        2,
        "SubObjectPropertyOf(ObjectPropertyChain(%t :u) :u)",
    ),
    (
        Chains,
        1,
        "SubObjectPropertyOf(ObjectPropertyChain(%S %t %S) %u)",
    ),
    (Characteristics, 2, "ReflexiveObjectProperty(%P)"),
    (Characteristics, 2, "IrreflexiveObjectProperty(%S)"),
    (Characteristics, 2, "AsymmetricObjectProperty(%S)"),
    (Characteristics, 2, "DisjointObjectProperties(%S %S)"),
    (Extremes, 1, "SubObjectPropertyOf(owl:topObjectProperty %u)"),
    (
        Extremes,
        1,
        "SubObjectPropertyOf(%S owl:bottomObjectProperty)",
    ),
    (Extremes, 1, "SubDataPropertyOf(%p owl:topDataProperty)"),
    (Extremes, 1, "SubDataPropertyOf(%p owl:bottomDataProperty)"),
    (Facts, 12, "ClassAssertion(%C %i)"),
    (Facts, 12, "ObjectPropertyAssertion(%R %i %i)"),
    (Facts, 1, "NegativeObjectPropertyAssertion(%R %i %i)"),
    (Facts, 1, "SameIndividual(%i %i)"),
    (Facts, 2, "DifferentIndividuals(%j)"),
    (Facts, 1, "DifferentIndividuals(:a :b :c)"),
    (Data, 6, "DataPropertyAssertion(%p %i %v)"),
    (Data, 1, "NegativeDataPropertyAssertion(%p %i %v)"),
    (Data, 2, "FunctionalDataProperty(%p)"),
    (Data, 2, "SubDataPropertyOf(%p %p)"),
    (Data, 1, "EquivalentDataProperties(:p :q)"),
    (Data, 2, "DisjointDataProperties(:p :q)"),
    (Data, 1, "DataPropertyDomain(%p %C)"),
    (Data, 2, "DataPropertyRange(%p %D)"),
    (Keys, 4, "HasKey(%C (%P) ())"),
    (Keys, 4, "HasKey(%C () (%p))"),
    (Keys, 1, "HasKey(%C (%P) (%p))"),
    (Keys, 4, "DataPropertyAssertion(%p %i %v)"),
    (Keys, 2, "SubClassOf(%A DataSomeValuesFrom(%p %D))"),
    (
        Rules,
        10,
        "DLSafeRule(Body(%b ObjectPropertyAtom(%P Variable(:x) Variable(:y))) Head(%b))",
    ),
    (
        Rules,
        4,
        "DLSafeRule(Body(ClassAtom(%C Variable(:x)) ClassAtom(%A Variable(:y)) %b) Head(%b))",
    ),
];

/// What makes sense in an ontology, but not as a question.
const PREMISES: Templates = &[
    (Facts, 1, "ClassAssertion(%C _:n)"),
    (Facts, 1, "ObjectPropertyAssertion(%P :a _:n)"),
    (Rules, 3, "DataPropertyAssertion(:e %i %k)"),
    (
        Rules,
        1,
        "SubClassOf(%A ObjectUnionOf(DataHasValue(:e %k) DataHasValue(:e %k)))",
    ),
    (
        Rules,
        1,
        "DLSafeRule(Body(DataPropertyAtom(%p Variable(:x) Variable(:v)) DataRangeAtom(%D Variable(:v))) Head(ClassAtom(%C Variable(:x))))",
    ),
    (
        Rules,
        1,
        "DLSafeRule(Body(DataPropertyAtom(:e Variable(:x) Variable(:v))) Head(DataPropertyAtom(%p Variable(:x) Variable(:v))))",
    ),
    (
        Rules,
        2,
        "DLSafeRule(Body(DataPropertyAtom(:e Variable(:x) Variable(:v)) DataPropertyAtom(:e Variable(:y) Variable(:w)) BuiltInAtom(swrlb:lessThan Variable(:v) Variable(:w))) Head(%b))",
    ),
];

const RULE_ATOMS: Templates = &[
    (Basic, 6, "ClassAtom(%C %x)"),
    (Basic, 6, "ObjectPropertyAtom(%P %x %x)"),
    (Basic, 1, "SameIndividualAtom(%x %x)"),
    (Basic, 1, "DifferentIndividualsAtom(%x %x)"),
];

/// `%N` is a restriction with a larger number, and `%L` a list of up to six individuals.
const COUNTING_AXIOMS: Templates = &[
    (Numbers, 10, "SubClassOf(:E %N)"),
    (Numbers, 2, "SubClassOf(:E ObjectUnionOf(%N %N))"),
    (Numbers, 2, "SubClassOf(%A %N)"),
    (Numbers, 2, "EquivalentClasses(:D %N)"),
    (Numbers, 3, "SubClassOf(%A %F)"),
    (Numbers, 2, "DisjointClasses(:A :B)"),
    (Numbers, 1, "DisjointClasses(:A :B :C)"),
    (Hierarchy, 2, "SubObjectPropertyOf(:s :r)"),
    (Characteristics, 1, "DisjointObjectProperties(:r :s)"),
    (Inverses, 1, "InverseFunctionalObjectProperty(%S)"),
    (Data, 1, "SubDataPropertyOf(:q :p)"),
    (Data, 2, "DataPropertyAssertion(:p :a %v)"),
    (Facts, 3, "ClassAssertion(:E :a)"),
    (Facts, 4, "ClassAssertion(%N :a)"),
    (Facts, 6, "ObjectPropertyAssertion(%S :a %I)"),
    (Facts, 3, "ClassAssertion(%F %I)"),
    (Facts, 3, "DifferentIndividuals(%L)"),
    (Nominals, 3, "SubClassOf(%A ObjectOneOf(%L))"),
    (Nominals, 1, "EquivalentClasses(%A ObjectOneOf(%L))"),
    (Nominals, 1, "DifferentIndividuals(%L)"),
];

const NUMBERS: Templates = &[
    (Numbers, 8, "ObjectMinCardinality(%M %S %F)"),
    (Numbers, 8, "ObjectMaxCardinality(%M %S %F)"),
    (Numbers, 2, "ObjectMaxCardinality(%n %S %F)"),
    (Numbers, 4, "ObjectExactCardinality(%M %S %F)"),
    (Numbers, 2, "ObjectSomeValuesFrom(%S %F)"),
    (Numbers, 2, "ObjectAllValuesFrom(%S %F)"),
    (Data, 6, "DataMinCardinality(%M %p %W)"),
    (Data, 6, "DataMaxCardinality(%M %p %W)"),
];

const FILLERS: Templates = &[
    (Numbers, 10, "%a"),
    (Numbers, 5, "owl:Thing"),
    (Numbers, 3, "ObjectComplementOf(%a)"),
    (Numbers, 3, "ObjectUnionOf(%a %a)"),
    (Numbers, 3, "ObjectIntersectionOf(%a %a)"),
    (Numbers, 3, "%c"),
    (Nominals, 4, "ObjectOneOf(%L)"),
];

const MORE_INDIVIDUALS: [&str; 6] = [":a", ":b", ":c", ":d", ":f", ":g"];

const INTEGERS: [&str; 3] = [
    r#""0"^^xsd:integer"#,
    r#""1"^^xsd:integer"#,
    r#""2"^^xsd:integer"#,
];
const OTHER_VALUES: [&str; 3] = [
    r#""true"^^xsd:boolean"#,
    r#""false"^^xsd:boolean"#,
    r#""1.0"^^xsd:decimal"#,
];

pub struct Generator {
    random: Rng,
    /// One that is listed several times is drawn that much more often.
    families: Vec<Family>,
    /// With fewer classes, the axioms have more to do with each other.
    classes: usize,
}

impl Generator {
    pub fn new(seed: u64) -> Generator {
        let mut random = Rng::with_seed(seed);
        let chosen = CHANCES.iter().filter(|(_, chance)| random.f64() < *chance);
        let mut families: Vec<_> = chosen.map(|&(family, _)| family).collect();
        for _ in 0..random.usize(..3) {
            families.extend([families[random.usize(..families.len())]; 3]);
        }
        Generator {
            families,
            classes: random.usize(3..=CLASSES.len()),
            random,
        }
    }

    pub fn ontology(&mut self) -> Vec<String> {
        let count = self.random.usize(4..20);
        let mut axioms: Vec<_> = (0..count)
            .map(|_| self.expand(&[AXIOMS, PREMISES].concat(), 2))
            .collect();
        axioms.sort();
        axioms.dedup();
        self.random.shuffle(&mut axioms);
        axioms
    }

    /// Counts that overlap, with a few axioms of any other kind, and goals for them.
    pub fn counting(&mut self) -> (Vec<String>, Vec<String>) {
        let mut axioms: Vec<_> = (0..self.random.usize(..3)).map(|_| self.goal()).collect();
        self.families.sort_by_key(|&it| it as u8);
        self.families.dedup();
        self.families.push(Numbers);
        for _ in 0..self.random.usize(4..14) {
            axioms.push(self.expand(COUNTING_AXIOMS, 1));
        }
        axioms.sort();
        axioms.dedup();
        self.random.shuffle(&mut axioms);
        let goals = [
            (Numbers, 2, "SubClassOf(:E %N)"),
            (Facts, 1, "ClassAssertion(%N :a)"),
        ];
        (axioms, (0..4).map(|_| self.expand(&goals, 1)).collect())
    }

    pub fn goal(&mut self) -> String {
        self.expand(AXIOMS, 1)
    }

    pub fn class_expression(&mut self) -> String {
        self.expand(COMPLEX, 0)
    }

    fn expand(&mut self, templates: &[(Family, u32, &str)], depth: u32) -> String {
        let allowed = self
            .families
            .iter()
            .flat_map(|family| templates.iter().filter(move |it| it.0 == *family));
        let weighted: Vec<_> = allowed
            .flat_map(|&(_, weight, text)| (0..weight).map(move |_| text))
            .collect();
        let mut pieces = weighted[self.random.usize(..weighted.len())].split('%');
        let start = pieces.next().unwrap().to_owned();
        pieces.fold(start, |text, piece| {
            text + &self.part(&piece[..1], depth) + &piece[1..]
        })
    }

    fn part(&mut self, letter: &str, depth: u32) -> String {
        let inner = self.random.u32(..depth.max(1));
        match letter {
            "A" => self.pick(&CLASSES[..self.classes]),
            "C" if depth > 0 && self.random.u32(..3) > 0 => self.expand(COMPLEX, inner),
            "C" => self.expand(ATOMIC, 0),
            "D" => self.expand(RANGES, 0),
            "R" if self.sometimes(Extremes, 0.2) => self.pick(&["owl:topObjectProperty"]),
            "R" if self.sometimes(Extremes, 0.05) => self.pick(&["owl:bottomObjectProperty"]),
            "R" | "P" if self.sometimes(Chains, 0.5) => self.role(&ROLES[2..]),
            "R" | "P" | "S" => self.role(&[":r", ":r", ":s"]),
            "t" => self.role(&[":t"]),
            "u" => self.role(&[":u"]),
            "p" => self.pick(&DATA_PROPERTIES[..2]),
            "i" => self.pick(&INDIVIDUALS),
            "j" => self.pick(&[":a :b", ":a :c", ":b :c"]),
            "m" => self.pick(&["0", "1", "2", "2", "2", "3"]),
            "n" => self.pick(&["0", "1", "1", "1", "2"]),
            "k" => self.pick(&INTEGERS),
            "v" => self.pick(&[INTEGERS, OTHER_VALUES].concat()),
            "b" => self.expand(RULE_ATOMS, inner),
            "N" => self.expand(NUMBERS, 0),
            "F" => self.expand(FILLERS, 0),
            "a" => self.pick(&CLASSES[..3]),
            "c" => self.expand(COMPLEX, 0),
            "M" => self.pick(&["2", "3", "3", "3", "4", "4", "5"]),
            "I" => self.pick(&MORE_INDIVIDUALS),
            "L" => {
                let count = self.random.usize(2..=MORE_INDIVIDUALS.len());
                self.random
                    .choose_multiple(MORE_INDIVIDUALS, count)
                    .join(" ")
            }
            "W" if self.random.u32(..4) == 0 => self.expand(RANGES, 0),
            "W" => format!(
                r#"DatatypeRestriction(xsd:integer xsd:minInclusive {} xsd:maxInclusive "{}"^^xsd:integer)"#,
                self.pick(&INTEGERS),
                self.random.u32(3..8),
            ),
            "x" => self.pick(&[
                "Variable(:x)",
                "Variable(:x)",
                "Variable(:y)",
                "Variable(:y)",
                ":a",
            ]),
            _ => panic!("no part is called {letter}"),
        }
    }

    fn role(&mut self, names: &[&str]) -> String {
        let name = self.pick(names);
        if self.sometimes(Inverses, 0.35) {
            format!("ObjectInverseOf({name})")
        } else {
            name
        }
    }

    fn sometimes(&mut self, family: Family, chance: f64) -> bool {
        self.families.contains(&family) && self.random.f64() < chance
    }

    fn pick(&mut self, options: &[&str]) -> String {
        options[self.random.usize(..options.len())].to_owned()
    }
}
