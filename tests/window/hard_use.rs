//! Thousands of random clicks, keys and commands, none of which waits for the reasoner.
//!
//! After each, whatever the window shows as current is checked against a fresh reasoner.
//! `OTUS_SEEDS=0..100` runs more.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Role, pos2, vec2};
use egui_kittest::kittest::{NodeT, Queryable, by};
use fastrand::Rng;
use otus_document::manchester::Parser;
use otus_document::model::Axiom;
use otus_reasoner::{Control, Reasoner};

use crate::driver::{CTRL, CTRL_ALT, CTRL_SHIFT, Window, pigeons, seeds};

const SIZE: egui::Vec2 = vec2(1280.0, 720.0);
/// A random edit can make a question very hard. One that takes longer than this goes unchecked.
const CHECK_TIME: Duration = Duration::from_millis(500);
const ACTS: usize = 600;
const ONTOLOGY: &str = r#"Trio SubClassOf Ensemble and member some Pianist
    Duo EquivalentTo Ensemble and member exactly 2
    Band EquivalentTo member some Person
    Pianist SubClassOf Person
    Person DisjointWith Ensemble
    Person rdfs:label "person"@en
    Loft SubClassOf Trio
    member Range Person
    leader SubPropertyOf member
    age Range xsd:integer
    ann Type Pianist
    trio leader ann"#;
#[rustfmt::skip]
const TEXTS: &[&str] = &[
    "Person", "Trio", "Band", "not Duo", "not Person", "member some Duo", "member only Pianist",
    "ann", "trio", "member", "member trio", "age 3", "Ny", "Ø 名", "(", "owl:Nothing", "'",
    "Person(?x) -> Band(?x)",
];
const AXIOMS: &[&str] = &[
    "Trio SubClassOf Person",
    "Pianist SubClassOf Band",
    "Band SubClassOf Ensemble",
    "ann Type Trio",
    "trio Type Duo",
    "member Domain Ensemble",
    "leader Range Pianist",
    "member o member SubPropertyOf leader",
    "P0H0 SubClassOf Person",
];
#[rustfmt::skip]
const COMMANDS: &[&str] = &[
    "undo", "redo", "classify", "cancel", "explain", "make", "add", "delete", "merge", "save", "tab",
];
#[rustfmt::skip]
const PLAIN_KEYS: &[Key] = &[
    Key::Enter, Key::Enter, Key::Escape, Key::Escape, Key::Escape, Key::Tab, Key::ArrowDown,
    Key::ArrowUp, Key::ArrowLeft, Key::ArrowRight, Key::Delete, Key::Backspace, Key::End,
    Key::Space, Key::F2, Key::F10,
];
#[rustfmt::skip]
const CHORD_KEYS: &[Key] = &[
    Key::A, Key::D, Key::E, Key::F, Key::G, Key::H, Key::I, Key::J, Key::L, Key::M, Key::O, Key::P,
    Key::R, Key::R, Key::S, Key::T, Key::U, Key::W, Key::Y, Key::Z, Key::Z, Key::Z, Key::Num1,
    Key::Num2, Key::Num2, Key::Num2, Key::Num3, Key::Num4, Key::Num5, Key::Num6, Key::Num7, Key::Period,
    Key::Comma, Key::Delete, Key::Space, Key::Enter, Key::CloseBracket, Key::ArrowLeft,
];
#[rustfmt::skip]
const CONTROLS: &[Role] = &[
    Role::Button, Role::Tab, Role::TreeItem, Role::Link, Role::CheckBox, Role::MenuItem,
    Role::ListItem, Role::ListBoxOption,
];

/// One thing on show.
struct Shown {
    role: Role,
    name: String,
    description: Option<String>,
    place: Pos2,
}

struct Session {
    window: Window,
    random: Rng,
    shown: Vec<Shown>,
    /// A reasoner that has seen no edit, and the axioms that it has.
    fresh: (BTreeSet<Arc<Axiom>>, Reasoner),
    /// How many verdicts and inferences were checked, and how many frames had the reasoner at work.
    checked: usize,
    overlaps: usize,
}

impl Session {
    fn new(seed: u64) -> Self {
        let mut window = Window::with(&format!("{ONTOLOGY}\n{}", pigeons(4)));
        window.harness.set_size(SIZE);
        Self {
            window,
            random: Rng::with_seed(seed),
            shown: Vec::new(),
            fresh: Default::default(),
            checked: 0,
            overlaps: 0,
        }
    }

    fn axioms(&self) -> Option<BTreeSet<Arc<Axiom>>> {
        self.window.is_open().then(|| self.window.axioms())
    }

    fn has(&self, name: &str) -> bool {
        self.shown.iter().any(|it| it.name == name)
    }

    fn frame(&mut self, events: Vec<Event>) {
        let before = self.axioms();
        // Random input in the path box would write outside the test's folder.
        let events = if self.has("Path") { Vec::new() } else { events };
        self.window.harness.input_mut().events.extend(events);
        self.window.harness.step();
        let nodes = self.window.harness.query_all(by());
        let shown = nodes.filter_map(|node| {
            let inner = node.accesskit_node();
            inner.bounding_box()?;
            Some(Shown {
                role: inner.role(),
                name: inner.label().or_else(|| node.value())?,
                description: inner.description(),
                place: node.rect().center(),
            })
        });
        self.shown = shown.collect();
        let path = self
            .window
            .is_open()
            .then(|| self.window.project().root().path())
            .flatten();
        assert!(
            path.is_none_or(|it| it.starts_with(self.window.folder.path())),
            "{path:?}"
        );
        let panic = self
            .shown
            .iter()
            .find(|it| it.name.contains("internal error"));
        assert_eq!(panic.map(|it| &it.name), None);
        self.overlaps += usize::from(
            self.shown
                .iter()
                .any(|it| it.name.starts_with("Classifying")),
        );
        // A frame shows the ontology as it was before the frame's own clicks took effect.
        if let Some(axioms) = before.filter(|before| self.axioms().as_ref() == Some(before)) {
            self.check(axioms);
        }
    }

    fn check(&mut self, axioms: BTreeSet<Arc<Axiom>>) {
        if self.fresh.0 != axioms {
            let mut reasoner = Reasoner::new();
            axioms.iter().for_each(|it| reasoner.add(it.clone()));
            self.fresh = (axioms, reasoner);
        }
        let is_answered = self.has("Export CSV…") && !self.has("Out of date.");
        let is_row = |text: &str| {
            self.shown
                .iter()
                .any(|it| it.role == Role::ListItem && it.name == text)
        };
        let claims = self.shown.iter().filter_map(|it| match &it.description {
            Some(description) => description.strip_prefix("Inferred: "),
            None => it
                .name
                .strip_prefix("Why? ")
                .filter(|text| is_answered && !is_row(text)),
        });
        let parser = Parser::new(self.window.project().names());
        let claims: Vec<_> = claims
            .filter_map(|text| Some((text, parser.axiom(text).ok()?)))
            .collect();
        let verdicts = (self.has("Consistent"), self.has("Inconsistent"));
        let (reasoner, control) = (&mut self.fresh.1, &Control::new().with_timeout(CHECK_TIME));
        // Which of two axioms that do not go together is left out depends on their order.
        if !reasoner.left_out().is_empty() {
            return;
        }
        for (text, claim) in claims {
            let follows = reasoner.entails(&[claim.component], control);
            assert_ne!(follows, Ok(false), "{text}");
            self.checked += usize::from(follows.is_ok());
        }
        if verdicts != (false, false)
            && let Ok(is_consistent) = reasoner.is_consistent(control)
        {
            assert_eq!(is_consistent, verdicts.0);
            self.checked += 1;
        }
        if verdicts.0
            && let Ok(classes) = reasoner.classes(control)
        {
            let count = |it: &Shown| it.name.split_once(" unsatisfiable class")?.0.parse().ok();
            let shown = self.shown.iter().find_map(count).unwrap_or(0_usize);
            assert_eq!(shown, classes.members(classes.bottom()).len() - 1);
        }
    }

    fn key(&mut self, modifiers: Modifiers, key: Key) {
        let event = |pressed| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers,
        };
        self.frame(vec![event(true), event(false)]);
    }

    fn enter(&mut self, texts: &[&str]) {
        let text = (*self.random.choice(texts).unwrap()).to_owned();
        self.frame(vec![Event::Text(text)]);
        if self.random.u8(..5) > 0 {
            self.key(Modifiers::NONE, Key::Enter);
        }
    }

    fn click(&mut self, from: Pos2, to: Pos2, button: PointerButton) {
        let event = |pos, pressed| Event::PointerButton {
            pos,
            button,
            pressed,
            modifiers: Modifiers::NONE,
        };
        let (down, up) = (event(from, true), event(to, false));
        if from == to {
            return self.frame(vec![Event::PointerMoved(from), down, up]);
        }
        self.frame(vec![Event::PointerMoved(from), down]);
        self.frame(vec![Event::PointerMoved(to)]);
        self.frame(vec![up]);
    }

    fn anywhere(&mut self) -> Pos2 {
        pos2(self.random.f32() * SIZE.x, self.random.f32() * SIZE.y)
    }

    /// The middle of a control. What is drawn last, and so lies on top, is the likeliest.
    fn control(&mut self) -> Pos2 {
        let controls = self.shown.iter().filter(|it| CONTROLS.contains(&it.role));
        let places: Vec<_> = controls.map(|it| it.place).collect();
        let first = if self.random.u8(..4) == 0 {
            places.len().saturating_sub(4)
        } else {
            0
        };
        self.random
            .choice(&places[first..])
            .copied()
            .unwrap_or_default()
    }

    fn answer_path_box(&mut self) {
        self.window.settle();
        if self.window.shows("Cancel") && self.window.all(Role::TextInput).contains(&"Path".into())
        {
            self.window.click_on(Role::TextInput, "Path");
            let file = self.random.choice(["test.ofn", "other.ttl"]).unwrap();
            self.window.choose(file);
        }
        self.frame(Vec::new());
    }

    fn act(&mut self) {
        if self.has("Path") {
            return self.answer_path_box();
        }
        if !self.window.is_open() && self.random.bool() {
            return self.key(CTRL, Key::O);
        }
        if self.window.harness.ctx.text_edit_focused() && self.random.bool() {
            return self.enter(TEXTS);
        }
        match self.random.u8(..100) {
            ..38 => {
                let place = self.control();
                self.click(place, place, PointerButton::Primary);
            }
            38..42 => {
                let place = self.control();
                self.click(place, place, PointerButton::Secondary);
            }
            42..46 => {
                let (from, to) = (self.control(), self.control());
                self.click(from, to, PointerButton::Primary);
            }
            46..49 => {
                let place = self.anywhere();
                self.click(place, place, PointerButton::Primary);
            }
            49..68 => {
                let key = *self.random.choice(PLAIN_KEYS).unwrap();
                self.key(Modifiers::NONE, key);
            }
            68..88 => {
                let all = [CTRL, CTRL, CTRL, CTRL_SHIFT, CTRL_ALT, Modifiers::ALT];
                let modifiers = self.random.choice(all).unwrap();
                let key = *self.random.choice(CHORD_KEYS).unwrap();
                self.key(modifiers, key);
            }
            88..92 => {
                self.key(CTRL_SHIFT, Key::P);
                self.enter(COMMANDS);
            }
            92..96 => {
                self.key(CTRL_SHIFT, Key::A);
                self.frame(Vec::new());
                self.enter(AXIOMS);
            }
            _ => self.key(Modifiers::NONE, Key::Escape),
        }
    }

    /// Shows that nothing is stuck: an edit can be made, and is classified.
    fn finish(&mut self) {
        for _ in 0..6 {
            self.window.settle().press(Key::Escape);
        }
        if !self.window.is_open() {
            self.window.chord(CTRL, Key::N);
        }
        // Random text may have landed in these preferences, and then rightly makes no IRI.
        self.window.chord(CTRL, Key::Comma);
        for name in ["Namespace", "Before the number"] {
            if self.window.all(Role::TextInput).contains(&name.into()) {
                self.window.find(Role::TextInput, name).focus();
                self.window
                    .settle()
                    .chord(CTRL, Key::A)
                    .press(Key::Backspace);
            }
        }
        self.window.press(Key::Escape).press(Key::Escape);
        self.window
            .chord(CTRL, Key::Num2)
            .tab("Classes")
            .chord(CTRL, Key::E)
            .enter("Last");
        let last = self.window.project().history().next_back();
        assert!(
            last.is_some_and(|edit| edit.contains("Last")),
            "{last:?} with {:?}",
            self.window.all(Role::Label)
        );
        self.window.chord(CTRL, Key::R);
        self.frame(Vec::new());
        let is_verdict = |it: &Shown| {
            ["Consistent", "Inconsistent", "Incomplete: "]
                .iter()
                .any(|start| it.name.starts_with(start))
        };
        assert!(self.shown.iter().any(is_verdict));
        self.window.expect_no("Classifying").expect_no("Working…");
    }
}

/// Runs every other seed, so that two tests share the work.
fn run(parity: u64) {
    let (mut checked, mut overlaps) = (0, 0);
    for seed in seeds(0..6).filter(|seed| seed % 2 == parity) {
        println!("seed {seed}");
        let mut session = Session::new(seed);
        (0..ACTS).for_each(|_| session.act());
        session.finish();
        checked += session.checked;
        overlaps += session.overlaps;
    }
    println!("{checked} results checked; {overlaps} frames with the reasoner at work");
    assert!(checked > 0 && overlaps > 0);
}

#[test]
fn random_use_from_even_seeds_shows_no_stale_result_and_leaves_nothing_stuck() {
    run(0);
}

#[test]
fn random_use_from_odd_seeds_shows_no_stale_result_and_leaves_nothing_stuck() {
    run(1);
}
