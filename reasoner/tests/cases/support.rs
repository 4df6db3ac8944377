use std::sync::Arc;

use horned_owl::model::{ArcStr, Build, ClassExpression, Component};
use horned_owl::ontology::set::SetOntology;
use otus_document::Names;
use otus_document::manchester::Parser;
use otus_document::model::Prefixes;
use otus_reasoner::{Axiom, Control, Hierarchy, Iri, Reasoner};

const NAMESPACE: &str = "http://example.org/#";

/// Axioms in Manchester syntax. A name gets its kind where it is first used.
pub struct Fixture {
    pub axioms: Vec<Arc<Axiom>>,
}

impl Fixture {
    pub fn new(lines: &str) -> Self {
        let mut fixture = Self { axioms: Vec::new() };
        for line in lines.lines().map(str::trim).filter(|it| !it.is_empty()) {
            fixture.axioms.push(fixture.axiom(line));
        }
        fixture
    }

    pub fn names(&self) -> Names {
        Names::new(&self.axioms, Prefixes::new())
    }

    pub fn axiom(&self, line: &str) -> Arc<Axiom> {
        let names = self.names();
        let parser = Parser::new(&names).with_new_names_in(NAMESPACE);
        let parsed = if line.contains("->") {
            parser.rule(line)
        } else {
            parser.axiom(line)
        };
        Arc::new(parsed.unwrap_or_else(|error| panic!("{line}: {error}")))
    }

    pub fn goal(&self, line: &str) -> [Component<ArcStr>; 1] {
        [self.axiom(line).component.clone()]
    }

    pub fn expression(&self, text: &str) -> ClassExpression<ArcStr> {
        let names = self.names();
        let parser = Parser::new(&names).with_new_names_in(NAMESPACE);
        parser.class_expression(text).unwrap()
    }

    pub fn reasoner(&self) -> Reasoner {
        self.axioms.iter().cloned().collect()
    }

    pub fn reasoners(&self) -> [Reasoner; 2] {
        let mut plain = Reasoner::plain();
        plain.extend(self.axioms.iter().cloned());
        [self.reasoner(), plain]
    }
}

pub fn iri(name: &str) -> Iri {
    Build::new_arc().iri(format!("{NAMESPACE}{name}"))
}

pub fn short(iri: &Iri) -> &str {
    iri.rsplit('#').next().unwrap()
}

/// The short names, sorted and separated by spaces.
pub fn listed(iris: &[Iri]) -> String {
    let mut names: Vec<_> = iris.iter().map(short).collect();
    names.sort_unstable();
    names.join(" ")
}

/// Such as `A < B, C = D`: direct parents but for the top, and equivalences.
pub fn outline(hierarchy: &Hierarchy) -> String {
    let name = |group| listed(hierarchy.members(group)).replace(' ', " = ");
    let mut parts = Vec::new();
    for group in hierarchy.groups() {
        let parents = hierarchy
            .parents(group)
            .iter()
            .filter(|&&it| it != hierarchy.top());
        let edges: Vec<_> = parents
            .map(|&it| format!("{} < {}", name(group), name(it)))
            .collect();
        if edges.is_empty() && hierarchy.members(group).len() > 1 {
            parts.push(name(group));
        }
        parts.extend(edges);
    }
    parts.sort();
    parts.join(", ")
}

#[track_caller]
fn check(ontology: &str, goal: &str, expected: bool) {
    let fixture = Fixture::new(ontology);
    for mut reasoner in fixture.reasoners() {
        assert_eq!(reasoner.left_out(), []);
        assert_eq!(reasoner.is_consistent(&Control::new()), Ok(true));
        assert_eq!(
            reasoner.entails(&fixture.goal(goal), &Control::new()),
            Ok(expected),
            "{goal}"
        );
    }
}

#[track_caller]
pub fn check_entails(ontology: &str, goal: &str) {
    check(ontology, goal, true);
}

#[track_caller]
pub fn check_open(ontology: &str, goal: &str) {
    check(ontology, goal, false);
}

/// For numbers that are too large for the plain search, which tries every merge.
#[track_caller]
pub fn check_count(ontology: &str, goal: &str, expected: bool) {
    let fixture = Fixture::new(ontology);
    let mut reasoner = fixture.reasoner();
    assert_eq!(reasoner.is_consistent(&Control::new()), Ok(true));
    let answer = reasoner.entails(&fixture.goal(goal), &Control::new());
    assert_eq!(answer, Ok(expected), "{goal}");
}

#[track_caller]
pub fn check_consistent(ontology: &str, expected: bool) {
    for mut reasoner in Fixture::new(ontology).reasoners() {
        assert_eq!(reasoner.is_consistent(&Control::new()), Ok(expected));
    }
}

#[track_caller]
pub fn check_classes(ontology: &str, expected: &str) {
    for mut reasoner in Fixture::new(ontology).reasoners() {
        assert_eq!(
            outline(&reasoner.classes(&Control::new()).unwrap()),
            expected
        );
    }
}

/// Axioms in functional syntax, for what Manchester syntax cannot say. `?x` is a variable.
pub fn functional(axioms: &str) -> Fixture {
    use horned_owl::io::{ParserConfiguration, ofn};
    let prefixes = [
        ("", NAMESPACE),
        ("owl", "http://www.w3.org/2002/07/owl#"),
        ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
        ("xsd", "http://www.w3.org/2001/XMLSchema#"),
        ("swrlb", "http://www.w3.org/2003/11/swrlb#"),
        (
            "swrla",
            "http://swrl.stanford.edu/ontologies/3.3/swrla.owl#",
        ),
        (
            "sqwrl",
            "http://sqwrl.stanford.edu/ontologies/built-ins/3.4/sqwrl.owl#",
        ),
    ];
    let prefixes = prefixes.map(|(name, iri)| format!("Prefix({name}:=<{iri}>)"));
    let axioms = ('a'..='z').fold(axioms.to_owned(), |text, name| {
        text.replace(&format!(" ?{name}"), &format!(" Variable(:{name})"))
    });
    let text = format!("{} Ontology({axioms})", prefixes.concat());
    let settings = ParserConfiguration::new(Build::new_arc());
    let read = ofn::reader::read(&mut text.as_bytes(), settings);
    let ontology: SetOntology<ArcStr> = read.unwrap_or_else(|error| panic!("{error}")).0;
    let axioms = ontology.into_iter().map(Arc::new);
    let mut axioms: Vec<_> = axioms
        .filter(|it| !matches!(it.component, Component::OntologyID(_)))
        .collect();
    axioms.sort();
    Fixture { axioms }
}

impl Fixture {
    /// Whether `goal` follows, and what is then said to be left out. Both reasoners must agree.
    #[track_caller]
    pub fn verdict(&self, goal: &str) -> (bool, Vec<String>) {
        let [optimised, plain] = self.reasoners().map(|mut reasoner| {
            assert_eq!(reasoner.is_consistent(&Control::new()), Ok(true));
            let follows = reasoner.entails(&self.goal(goal), &Control::new()).unwrap();
            let reasons = reasoner.left_out().iter().map(|it| it.reason.to_string());
            (follows, Vec::from_iter(reasons))
        });
        assert_eq!(optimised, plain);
        optimised
    }
}
