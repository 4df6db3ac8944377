use std::time::Duration;

use otus_reasoner::{Control, Failure, Stop};

use crate::support::*;

/// Seventeen pigeons in sixteen holes, said without numbers: far too many cases to go through.
fn pigeonholes() -> Fixture {
    let seat = |pigeon, hole| format!("P{pigeon}H{hole}");
    let mut lines = vec!["A SubClassOf B".to_owned()];
    for pigeon in 0..17 {
        let seats = Vec::from_iter((0..16).map(|hole| seat(pigeon, hole)));
        lines.push(format!("Loft SubClassOf {}", seats.join(" or ")));
    }
    for hole in 0..16 {
        let sitters = Vec::from_iter((0..17).map(|pigeon| seat(pigeon, hole)));
        lines.push(format!("DisjointClasses: {}", sitters.join(", ")));
    }
    Fixture::new(&format!("{}\nloft Type Loft", lines.join("\n")))
}

/// What is known of the classes after ever longer timeouts, since a busy machine may get nowhere in a short one.
fn known_at_timeouts(fixture: &Fixture) -> impl Iterator<Item = String> {
    [250, 1_000, 4_000, 16_000].into_iter().map(|milliseconds| {
        let control = Control::new().with_timeout(Duration::from_millis(milliseconds));
        let Err(Failure::Unfinished { cause, known }) = fixture.reasoner().classes(&control) else {
            panic!("the question was answered");
        };
        assert_eq!(cause, Stop::Timeout);
        outline(&known)
    })
}

#[test]
fn a_timeout_is_no_answer_but_keeps_what_is_known() {
    let known = known_at_timeouts(&pigeonholes()).find(|known| known.contains('<'));
    assert_eq!(known.as_deref(), Some("A < B"));
}

#[test]
fn where_successors_multiply_what_needs_no_universal_is_still_known() {
    // Each of the 2^40 ways down marks its successors differently.
    let step = |it| {
        let next = it + 1;
        format!(
            "C{it} SubClassOf r some L{it} and r some R{it}
             L{it} SubClassOf r some C{next} and r only Left{it}
             R{it} SubClassOf r some C{next} and r only Right{it}\n"
        )
    };
    let steps: String = (0..40).map(step).collect();
    let fixture = Fixture::new(&format!(
        "{steps}Transitive: r\nDeep EquivalentTo r some C40\nA SubClassOf B\nB SubClassOf C0"
    ));
    let wanted = ["A < B", "B < C0", "C0 < Deep"];
    assert!(known_at_timeouts(&fixture).any(|known| wanted.iter().all(|it| known.contains(it))));
}

#[test]
fn another_thread_can_cancel_and_the_reasoner_lives_on() {
    let (fixture, control) = (pigeonholes(), Control::new());
    let mut reasoner = fixture.reasoner();
    std::thread::scope(|scope| {
        let search = scope.spawn(|| reasoner.is_consistent(&control));
        std::thread::sleep(Duration::from_millis(20));
        control.cancel();
        assert_eq!(search.join().unwrap(), Err(Stop::Cancelled));
    });
    reasoner.remove(fixture.axioms.last().unwrap());
    assert_eq!(reasoner.is_consistent(&Control::new()), Ok(true));
}

#[test]
fn the_memory_limit_stops_the_search() {
    let control = Control::new().with_memory_limit(1);
    assert_eq!(
        pigeonholes().reasoner().is_consistent(&control),
        Err(Stop::Memory)
    );
}

#[test]
fn a_deep_model_needs_no_deep_stack() {
    use horned_owl::model::{ClassExpression, SubClassOf};
    let class = |index: usize| ClassExpression::from(iri(&format!("C{index}")));
    let step = |index| SubClassOf {
        sub: class(index),
        sup: ClassExpression::ObjectSomeValuesFrom {
            ope: iri("next").into(),
            bce: Box::new(class(index + 1)),
        },
    };
    let mut fixture = Fixture::new("C20000 SubClassOf Nothing");
    fixture
        .axioms
        .extend((0..20_000).map(|it| std::sync::Arc::new(step(it).into())));
    let goal = Fixture::new("").goal("C0 SubClassOf Nothing");
    for mut reasoner in fixture.reasoners() {
        assert_eq!(reasoner.entails(&goal, &Control::new()), Ok(true));
    }
}
