//! Times the reasoner on made-up ontologies, beside its own plain search.
//!
//! `cargo bench -p otus-reasoner` needs no files. Each kind is made at two sizes, ten times apart.

use std::sync::Arc;
use std::time::{Duration, Instant};

use horned_owl::model::{
    ArcStr, Build, ClassAssertion, ClassExpression, EquivalentClasses, ObjectPropertyAssertion,
    ObjectPropertyExpression, SubClassOf, TransitiveObjectProperty,
};
use otus_reasoner::{Axiom, Control, Reasoner};

type Expression = ClassExpression<ArcStr>;

const SIZES: [usize; 2] = [10_000, 100_000];
const EDITS: usize = 50;
/// How long the plain search is given.
const PATIENCE: Duration = Duration::from_secs(10);
const CHILDREN: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// A tree of classes with parts and definitions, all in OWL 2 EL.
    Anatomy,
    /// The same, with one class in fifty covered by its children.
    Covered,
    /// A small anatomy with many linked individuals.
    Specimens,
}

struct Maker {
    build: Build<ArcStr>,
    random: fastrand::Rng,
    axioms: Vec<Arc<Axiom>>,
}

impl Maker {
    fn make(kind: Kind, size: usize) -> Vec<Arc<Axiom>> {
        let mut maker = Self {
            build: Build::new_arc(),
            random: fastrand::Rng::with_seed(1),
            axioms: Vec::new(),
        };
        maker.add(TransitiveObjectProperty(maker.part_of()));
        let classes = if kind == Kind::Specimens { 100 } else { size };
        (1..classes).for_each(|index| maker.add_class(index));
        match kind {
            Kind::Anatomy => {}
            Kind::Covered => (50..classes / CHILDREN - 1)
                .step_by(8)
                .for_each(|it| maker.cover(it)),
            Kind::Specimens => (1..size).for_each(|index| maker.add_specimen(index, classes)),
        }
        maker.axioms
    }

    fn add(&mut self, axiom: impl Into<Axiom>) {
        self.axioms.push(Arc::new(axiom.into()));
    }

    fn class(&self, index: usize) -> Expression {
        self.build.class(format!("urn:class:{index}")).into()
    }

    fn part_of(&self) -> ObjectPropertyExpression<ArcStr> {
        self.build.object_property("urn:part-of").into()
    }

    fn add_class(&mut self, index: usize) {
        let (class, parent) = (self.class(index), self.class((index - 1) / CHILDREN));
        let whole = self.random.usize(..index);
        let part = Expression::ObjectSomeValuesFrom {
            ope: self.part_of(),
            bce: Box::new(self.class(whole)),
        };
        match self.random.usize(..10) {
            0 => {
                let definition = Expression::ObjectIntersectionOf(vec![parent, part]);
                return self.add(EquivalentClasses(vec![class, definition]));
            }
            1 | 2 => self.add(SubClassOf::new(part, class.clone())),
            _ => {}
        }
        self.add(SubClassOf::new(parent, class));
    }

    fn cover(&mut self, index: usize) {
        let children = (1..=CHILDREN).map(|it| self.class(index * CHILDREN + it));
        let union = Expression::ObjectUnionOf(children.collect());
        self.add(SubClassOf::new(union, self.class(index)));
    }

    fn add_specimen(&mut self, index: usize, classes: usize) {
        let (class, whole) = (self.random.usize(..classes), self.random.usize(..index));
        let [part, whole] =
            [index, whole].map(|it| self.build.named_individual(format!("urn:specimen:{it}")));
        self.add(ClassAssertion::new(self.class(class), part.clone().into()));
        self.add(ObjectPropertyAssertion::new(
            self.part_of(),
            part.into(),
            whole.into(),
        ));
    }
}

/// The milliseconds that classifying and realising take, if they finish.
fn time(reasoner: &mut Reasoner, control: &Control) -> Option<f64> {
    let started = Instant::now();
    reasoner.types(control).ok()?;
    Some(started.elapsed().as_secs_f64() * 1e3)
}

fn median_edit(reasoner: &mut Reasoner, axioms: &[Arc<Axiom>]) -> Option<f64> {
    let mut times = Vec::new();
    for axiom in fastrand::Rng::with_seed(2).choose_multiple(&axioms[1..], EDITS) {
        reasoner.remove(axiom);
        times.push(time(reasoner, &Control::new())?);
        reasoner.add(axiom.clone());
        times.push(time(reasoner, &Control::new())?);
    }
    times.sort_by(f64::total_cmp);
    Some(times[times.len() / 2])
}

fn main() {
    let shown = |time: Option<f64>| time.map_or("unfinished".into(), |it| format!("{it:.2}"));
    println!(
        "{:<12}{:>8}{:>12}{:>12}{:>12}",
        "ms", "size", "cold", "plain", "an edit"
    );
    for kind in [Kind::Anatomy, Kind::Covered, Kind::Specimens] {
        for size in SIZES {
            let axioms = Maker::make(kind, size);
            let (mut reasoner, mut plain) = (Reasoner::new(), Reasoner::plain());
            reasoner.extend(axioms.iter().cloned());
            plain.extend(axioms.iter().cloned());
            let cold = shown(time(&mut reasoner, &Control::new()));
            let plain = shown(time(&mut plain, &Control::new().with_timeout(PATIENCE)));
            let edit = shown(median_edit(&mut reasoner, &axioms));
            println!(
                "{:<12}{size:>8}{cold:>12}{plain:>12}{edit:>12}",
                format!("{kind:?}")
            );
        }
    }
}
