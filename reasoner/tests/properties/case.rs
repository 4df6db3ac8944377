//! Runs a property over many seeds, and shrinks the cases on which it fails.

use std::fmt::{self, Debug};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;

use horned_owl::io::{ParserConfiguration, ofn};
use horned_owl::model::{ArcStr, Build, ClassExpression, Component};
use horned_owl::ontology::set::SetOntology;
use otus_reasoner::{Axiom, Control, Failure, Reasoner, Stop};

use crate::generator::{CLASSES, DATA_PROPERTIES, Generator, INDIVIDUALS, ROLES};

pub const NAMESPACE: &str = "urn:case:";
const PREFIXES: [(&str, &str); 5] = [
    ("", NAMESPACE),
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
    ("swrlb", "http://www.w3.org/2003/11/swrlb#"),
];
const MOST_FAILURES_SHOWN: usize = 6;

/// Why a case did not pass.
pub enum Fault {
    Wrong(String),
    /// Neither answer could be shown right or wrong. A few such cases are to be expected.
    Undecided(String),
}

pub type Verdict<T = ()> = Result<T, Fault>;

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Fault {
        match stop {
            Stop::Timeout => Fault::Undecided(stop.to_string()),
            _ => Fault::Wrong(stop.to_string()),
        }
    }
}

impl<T> From<Failure<T>> for Fault {
    fn from(failure: Failure<T>) -> Fault {
        match failure {
            Failure::Unfinished { cause, .. } => cause.into(),
            Failure::Inconsistent => Fault::Wrong("inconsistent after being consistent".to_owned()),
        }
    }
}

pub fn same<T: PartialEq + Debug>(what: &str, found: T, expected: T) -> Verdict {
    match found == expected {
        true => Ok(()),
        false => Err(Fault::Wrong(format!(
            "{what}: found {found:?}, expected {expected:?}"
        ))),
    }
}

/// Keeps a case that is too hard from holding up the rest.
pub fn control() -> Control {
    Control::new().with_timeout(Duration::from_secs(10))
}

pub fn parse(axioms: &str) -> Vec<Arc<Axiom>> {
    let prefixes = PREFIXES
        .map(|(name, iri)| format!("Prefix({name}:=<{iri}>)"))
        .concat();
    let text = format!("{prefixes} Ontology({axioms})");
    let read = ofn::reader::read(
        &mut text.as_bytes(),
        ParserConfiguration::new(Build::new_arc()),
    );
    let ontology: SetOntology<ArcStr> = read.unwrap_or_else(|error| panic!("{axioms}: {error}")).0;
    let axioms = ontology
        .into_iter()
        .filter(|it| !matches!(it.component, Component::OntologyID(_)));
    let mut axioms: Vec<_> = axioms.map(Arc::new).collect();
    axioms.sort();
    axioms
}

pub fn axiom(text: &str) -> Arc<Axiom> {
    parse(text).remove(0)
}

pub fn expression(text: &str) -> ClassExpression<ArcStr> {
    match &axiom(&format!("ClassAssertion({text} :a)")).component {
        Component::ClassAssertion(assertion) => assertion.ce.clone(),
        _ => unreachable!(),
    }
}

pub fn prefixed(iri: &str) -> String {
    let shorten = |(name, namespace)| Some(format!("{name}:{}", iri.strip_prefix(namespace)?));
    PREFIXES.into_iter().find_map(shorten).unwrap()
}

pub fn full(name: &str) -> String {
    let (prefix, local) = name.split_once(':').unwrap();
    format!(
        "{}{local}",
        PREFIXES.iter().find(|it| it.0 == prefix).unwrap().1
    )
}

/// Every name is always declared, since rules and keys range over the named individuals.
pub fn declarations() -> Vec<Arc<Axiom>> {
    let declare = |kind, names: &[&str]| -> String {
        names
            .iter()
            .map(|name| format!("Declaration({kind}({name}))"))
            .collect()
    };
    let all = [
        declare("Class", &CLASSES),
        declare("NamedIndividual", &INDIVIDUALS),
        declare("ObjectProperty", &ROLES),
        declare("DataProperty", &DATA_PROPERTIES),
    ];
    parse(&all.concat())
}

pub fn entails(reasoner: &mut Reasoner, goal: &str) -> Verdict<bool> {
    let answer = reasoner.entails(std::slice::from_ref(&axiom(goal).component), &control());
    answer.map_err(|stop| match stop.into() {
        Fault::Wrong(cause) => Fault::Wrong(format!("{goal}: {cause}")),
        undecided => undecided,
    })
}

#[derive(Clone)]
pub struct Case {
    pub seed: u64,
    pub axioms: Vec<String>,
    pub goals: Vec<String>,
}

impl Case {
    fn new(seed: u64) -> Case {
        let mut generator = Generator::new(seed);
        let axioms = generator.ontology();
        Case {
            seed,
            axioms,
            goals: (0..8).map(|_| generator.goal()).collect(),
        }
    }

    pub fn counting(seed: u64) -> Case {
        let (axioms, goals) = Generator::new(seed).counting();
        Case {
            seed,
            axioms,
            goals,
        }
    }

    pub fn parsed(&self) -> Vec<Arc<Axiom>> {
        self.axioms.iter().map(|text| axiom(text)).collect()
    }

    pub fn load_into(&self, mut reasoner: Reasoner) -> Reasoner {
        declarations()
            .into_iter()
            .chain(self.parsed())
            .for_each(|axiom| reasoner.add(axiom));
        reasoner
    }

    pub fn reasoner(&self) -> Reasoner {
        self.load_into(Reasoner::new())
    }

    /// Each way to drop one goal or one axiom.
    fn smaller(&self) -> impl Iterator<Item = Case> {
        (0..self.goals.len() + self.axioms.len()).map(|index| {
            let mut case = self.clone();
            match index.checked_sub(self.goals.len()) {
                None => case.goals.remove(index),
                Some(index) => case.axioms.remove(index),
            };
            case
        })
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "seed {}", self.seed)?;
        self.axioms
            .iter()
            .try_for_each(|axiom| writeln!(f, "  {axiom}"))?;
        self.goals
            .iter()
            .try_for_each(|goal| writeln!(f, "  goal {goal}"))
    }
}

fn seeds(usual: u64) -> Range<u64> {
    let Ok(text) = std::env::var("OTUS_SEEDS") else {
        return 0..usual;
    };
    let (start, end) = text.split_once("..").unwrap_or(("0", &text));
    start.parse().unwrap()..end.parse().unwrap()
}

/// Fails if the property is false of any seed's case, or undecided for more than one in fifty.
pub fn for_many_cases(usual: u64, property: impl Fn(&Case) -> Verdict) {
    for_many(Case::new, usual, property);
}

/// As [`for_many_cases`], with the cases that `make` gives for the seeds.
pub fn for_many(make: fn(u64) -> Case, usual: u64, property: impl Fn(&Case) -> Verdict) {
    let run = |case: &Case| {
        let verdict = catch_unwind(AssertUnwindSafe(|| property(case)));
        verdict.unwrap_or_else(|_| Err(Fault::Wrong("a panic".to_owned())))
    };
    let wrong = |case: Case| match run(&case) {
        Err(Fault::Wrong(cause)) => Some((case, cause)),
        _ => None,
    };
    let (mut failures, mut undecided) = (Vec::new(), 0);
    for case in seeds(usual).map(make) {
        match run(&case) {
            Ok(()) => {}
            Err(Fault::Undecided(cause)) => {
                println!("undecided, {cause}; {case}");
                undecided += 1;
            }
            Err(Fault::Wrong(cause)) => {
                let steps =
                    std::iter::successors(Some((case, cause)), |it| it.0.smaller().find_map(wrong));
                failures.extend(steps.last().map(|(case, cause)| format!("{cause}; {case}")));
            }
        }
        if failures.len() == MOST_FAILURES_SHOWN {
            break;
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
    assert!(
        undecided <= seeds(usual).count().div_ceil(50),
        "{undecided} cases are undecided"
    );
}
