//! Terminologies of the shape that makes contexts multiply: definitions over a property and its
//! inverse, chains, ranges, disjointness and a few unions. The forest must agree with the rest.

use std::collections::BTreeSet;
use std::sync::Arc;

use fastrand::Rng;
use otus_reasoner::{Axiom, Reasoner, Stop};

use crate::case::{Verdict, axiom, control, declarations, entails, for_many_cases, same};
use crate::interruptions::inclusions;

const SCHEMA: [&str; 11] = [
    "InverseObjectProperties(:partOf :hasPart)",
    "TransitiveObjectProperty(:partOf)",
    "SubObjectPropertyOf(ObjectPropertyChain(:partOf :from) :from)",
    "SubObjectPropertyOf(ObjectPropertyChain(:from :partOf) :from)",
    "SubObjectPropertyOf(ObjectPropertyChain(:hasPart :partOf) :overlaps)",
    "SubObjectPropertyOf(ObjectPropertyChain(:overlaps :taxon) :taxon)",
    "SubObjectPropertyOf(ObjectPropertyChain(:from :taxon) :taxon)",
    "SubObjectPropertyOf(:partOf :overlaps)",
    "SubObjectPropertyOf(:member :hasPart)",
    "SubObjectPropertyOf(ObjectPropertyChain(ObjectInverseOf(:member) :member) :overlaps)",
    "InverseFunctionalObjectProperty(:quality)",
];

/// Each with its weight. `%C` is a class, `%L` a property that links, and `%R` any property.
const STATEMENTS: [(usize, &str); 19] = [
    (6, "SubClassOf(%C %C)"),
    (16, "SubClassOf(%C ObjectSomeValuesFrom(%L %C))"),
    (
        8,
        "EquivalentClasses(%C ObjectIntersectionOf(%C ObjectSomeValuesFrom(%R %C)))",
    ),
    (2, "SubClassOf(ObjectSomeValuesFrom(%R %C) %C)"),
    (
        2,
        "SubClassOf(ObjectIntersectionOf(ObjectSomeValuesFrom(%R %C) ObjectSomeValuesFrom(%R %C)) %C)",
    ),
    (
        1,
        "SubClassOf(ObjectSomeValuesFrom(%R ObjectSomeValuesFrom(%R %C)) %C)",
    ),
    (
        1,
        "DisjointClasses(ObjectSomeValuesFrom(%R %C) ObjectSomeValuesFrom(%R %C))",
    ),
    (2, "DisjointClasses(%C %C)"),
    (
        1,
        "SubClassOf(%C ObjectComplementOf(ObjectSomeValuesFrom(%R %C)))",
    ),
    (1, "SubClassOf(%C ObjectAllValuesFrom(%R %C))"),
    (2, "SubClassOf(%C ObjectUnionOf(%C %C))"),
    (
        1,
        "SubClassOf(ObjectSomeValuesFrom(%R %C) ObjectUnionOf(ObjectSomeValuesFrom(%L %C) ObjectSomeValuesFrom(%L %C)))",
    ),
    (1, "ObjectPropertyRange(%R %C)"),
    (1, "ObjectPropertyDomain(%R %C)"),
    (1, "SubClassOf(%C ObjectExactCardinality(2 :member %C))"),
    (1, "SubClassOf(%C ObjectMaxCardinality(1 :member %C))"),
    (1, "SubClassOf(%C ObjectHasSelf(:member))"),
    (1, "SubClassOf(%C ObjectHasValue(%L :a))"),
    (1, "ClassAssertion(%C :a)"),
];

const LINKS: [&str; 11] = [
    ":partOf",
    ":partOf",
    ":partOf",
    ":hasPart",
    ":hasPart",
    ":from",
    ":taxon",
    ":member",
    "ObjectInverseOf(:member)",
    ":quality",
    "ObjectInverseOf(:quality)",
];
const OTHER_PROPERTIES: [&str; 4] = [":overlaps", ":overlaps", ":taxon", "ObjectInverseOf(:from)"];

fn statement(random: &mut Rng, classes: usize) -> String {
    let weighted = STATEMENTS.iter().flat_map(|it| [it.1].repeat(it.0));
    let mut pieces = random.choice(Vec::from_iter(weighted)).unwrap().split('%');
    let start = pieces.next().unwrap().to_owned();
    pieces.fold(start, |text, piece| {
        let part = match &piece[..1] {
            "C" => format!(":C{}", random.usize(..classes)),
            "R" if random.u32(..3) == 0 => random.choice(OTHER_PROPERTIES).unwrap().to_owned(),
            _ => random.choice(LINKS).unwrap().to_owned(),
        };
        text + &part + &piece[1..]
    })
}

struct Anatomy {
    texts: Vec<String>,
    axioms: Vec<Arc<Axiom>>,
    classes: usize,
}

impl Anatomy {
    fn new(random: &mut Rng, classes: usize) -> Self {
        let schema = SCHEMA.iter().filter(|_| random.u32(..5) > 0);
        let mut texts: Vec<_> = schema.map(|&it| it.to_owned()).collect();
        texts.extend((0..classes * 3 / 2).map(|_| statement(random, classes)));
        let axioms = texts.iter().map(|it| axiom(it)).collect();
        Self {
            texts,
            axioms,
            classes,
        }
    }

    fn load_into(&self, mut reasoner: Reasoner) -> Reasoner {
        let axioms = declarations().into_iter().chain(self.axioms.clone());
        axioms.for_each(|it| reasoner.add(it));
        reasoner
    }

    /// A reasoner whose saturation has outlasted its allowance, so that it has turned to the forest.
    fn forest(&self) -> Reasoner {
        let mut reasoner = self.load_into(Reasoner::new());
        _ = reasoner.classes(&control().with_stress(1, 50, Stop::Cancelled));
        reasoner
    }

    fn compare(&self, forest: &mut Reasoner, other: Reasoner, random: &mut Rng) -> Verdict {
        let goals = [(); 2].map(|()| statement(random, self.classes));
        let expected = answers(&mut self.load_into(other), &goals)?;
        let found = answers(forest, &goals)?;
        same(
            &self.texts.join("\n"),
            &found - &expected,
            &expected - &found,
        )
    }
}

fn answers(reasoner: &mut Reasoner, goals: &[String]) -> Verdict<BTreeSet<String>> {
    if !reasoner.is_consistent(&control())? {
        return Ok(["inconsistent".to_owned()].into());
    }
    let mut answers = inclusions(&*reasoner.classes(&control())?);
    for goal in goals {
        answers.extend(entails(reasoner, goal)?.then(|| goal.clone()));
    }
    Ok(answers)
}

#[test]
fn the_forest_agrees_with_the_plain_search() {
    for_many_cases(300, |case| {
        let mut random = Rng::with_seed(case.seed);
        let anatomy = Anatomy::new(&mut random, 8);
        anatomy.compare(&mut anatomy.forest(), Reasoner::plain(), &mut random)
    });
}

#[test]
fn after_edits_the_forest_agrees_with_exact_contexts() {
    for_many_cases(60, |case| {
        let mut random = Rng::with_seed(case.seed);
        let mut anatomy = Anatomy::new(&mut random, 12);
        let mut forest = anatomy.forest();
        for _ in 0..12 {
            anatomy.compare(&mut forest, Reasoner::new(), &mut random)?;
            let text = if random.bool() {
                let text = statement(&mut random, anatomy.classes);
                anatomy.axioms.push(axiom(&text));
                forest.add(anatomy.axioms.last().unwrap().clone());
                format!("add {text}")
            } else {
                // A change to the schema would start everything over.
                let place = anatomy.axioms.len() - 1 - random.usize(..6);
                forest.remove(&anatomy.axioms.remove(place));
                format!("remove number {place}")
            };
            anatomy.texts.push(text);
        }
        Ok(())
    });
}

/// The tree of `C1` fails once it is banned from both disjuncts, which are then in no conflict.
#[test]
fn a_failure_does_not_outlast_the_reason_for_a_ban() {
    let texts = [
        "SubClassOf(:C0 ObjectSomeValuesFrom(:partOf :C1))",
        "SubClassOf(:C1 ObjectUnionOf(:C2 :C3))",
        "DisjointClasses(:C0 :C4)",
        "SubClassOf(ObjectSomeValuesFrom(:partOf :C2) :C4)",
        "SubClassOf(ObjectSomeValuesFrom(:partOf :C3) :C4)",
    ];
    for_many_cases(1, |case| {
        let mut anatomy = Anatomy {
            texts: texts.map(str::to_owned).into(),
            axioms: texts.map(axiom).into(),
            classes: 5,
        };
        let (mut forest, goal) = (anatomy.forest(), "SubClassOf(:C0 owl:Nothing)");
        forest.classes(&control())?;
        assert!(entails(&mut forest, goal)?);
        forest.remove(&anatomy.axioms.pop().unwrap());
        assert!(!entails(&mut forest, goal)?);
        anatomy.compare(
            &mut forest,
            Reasoner::plain(),
            &mut Rng::with_seed(case.seed),
        )
    });
}
