//! Random use of the window, which must never panic and must all be undone again.

use egui::{Key, Modifiers, Role};

use crate::driver::{CTRL, CTRL_ALT, CTRL_SHIFT, Window, seeds};

const ONTOLOGY: &str = r#"Trio SubClassOf Ensemble and member some Pianist
    Duo SubClassOf Ensemble
    Duo EquivalentTo member exactly 2
    Pianist SubClassOf Person
    Person DisjointWith Ensemble
    Person rdfs:label "person"@en
    member Range Person
    age Range xsd:integer
    ann Type Pianist
    band member ann"#;

const KEYS: &[(Modifiers, Key)] = &[
    (CTRL, Key::E),
    (CTRL, Key::U),
    (CTRL, Key::D),
    (CTRL, Key::P),
    (CTRL, Key::J),
    (CTRL, Key::G),
    (CTRL, Key::M),
    (CTRL, Key::I),
    (CTRL, Key::R),
    (CTRL, Key::Z),
    (CTRL, Key::L),
    (CTRL, Key::Delete),
    (CTRL, Key::CloseBracket),
    (CTRL_SHIFT, Key::E),
    (CTRL_SHIFT, Key::Z),
    (CTRL_SHIFT, Key::D),
    (CTRL_SHIFT, Key::G),
    (CTRL_SHIFT, Key::J),
    (CTRL_SHIFT, Key::R),
    (CTRL_SHIFT, Key::H),
    (CTRL_ALT, Key::D),
    (CTRL_ALT, Key::E),
    (Modifiers::ALT, Key::ArrowLeft),
    (Modifiers::SHIFT, Key::ArrowDown),
];

const TEXTS: &[&str] = &[
    "Person",
    "Trio",
    "not Duo",
    "member some Duo",
    "ann",
    "member band",
    "age 3",
    "Ny",
    "Ø 名",
    "(",
    "owl:Nothing",
];
const BUTTONS: &[&str] = &[
    "Add to ",
    "Remove ",
    "Edit ",
    "Annotate ",
    "Assert ",
    "Why",
    "Expand ",
    "Keep them",
    "Delete them",
];

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    fn among<'a, T>(&mut self, all: &'a [T]) -> Option<&'a T> {
        all.get(self.below(all.len().max(1)))
    }
}

fn act(window: &mut Window, random: &mut Random) {
    let role = [
        Role::TreeItem,
        Role::TreeItem,
        Role::Tab,
        Role::Link,
        Role::Button,
        Role::Button,
    ]
    .get(random.below(9));
    if let Some(&role) = role {
        let mut names = window.all(role);
        names.retain(|name| {
            role != Role::Button
                || BUTTONS.iter().any(|it| name.starts_with(it)) && !name.ends_with(" menu")
        });
        random.among(&names).map(|name| window.click_on(role, name));
    } else if let Some(&(modifiers, key)) = random.among(KEYS) {
        window.chord(modifiers, key);
    }
    let has_field = window.harness.ctx.text_edit_focused();
    if let Some(text) = random.among(TEXTS).filter(|_| has_field) {
        window.enter(text).press(Key::Escape);
    }
}

#[test]
fn undoing_random_commands_restores_the_document() {
    let mut edits = 0;
    for seed in seeds(0..3) {
        let (mut window, mut random) = (Window::with(ONTOLOGY), Random(seed));
        let original = window.axioms();
        (0..70).for_each(|_| act(&mut window, &mut random));
        window
            .press(Key::Escape)
            .press(Key::Escape)
            .chord(CTRL, Key::T);
        let done = window.project().history().len();
        (0..done).for_each(|_| _ = window.chord(CTRL, Key::Z));
        assert_eq!(window.axioms(), original, "seed {seed}");
        assert!(!window.project().is_modified(), "seed {seed}");
        edits += done;
    }
    assert!(edits > 0);
}
