//! Steps, repairs, counter-examples, the tableau, and the examples that show them off.

use egui::{Key, Role};

use crate::driver::{CTRL, CTRL_SHIFT, Window};

const DESSERTS: &str = "Sorbet SubClassOf Dessert and topping some Fruit and Cold
    topping Domain Pizza
    Pizza DisjointWith Dessert
    Granita SubClassOf Sorbet";

fn explain_sorbet(more: &str) -> Window {
    let mut window = Window::with(&format!("{DESSERTS}\n{more}"));
    window.go_to("Sorbet").chord(CTRL_SHIFT, Key::Y);
    window
}

fn example(title: &str) -> Window {
    let mut window = Window::start();
    window.click(&format!("Open the example {title}"));
    window
}

fn why_not(window: &mut Window, axiom: &str) {
    window
        .chord(CTRL, Key::Num7)
        .click_on(Role::MultilineTextInput, "Axiom to explain");
    window.overwrite(axiom).press(Key::Enter);
}

fn copied(window: &mut Window, item: &str) -> String {
    window
        .click("Copy the explanation")
        .copied_by(Role::MenuItem, item)
}

/// The colours in which `word` is painted within texts that have `context`.
fn colours_of(window: &Window, context: &str, word: &str) -> Vec<egui::Color32> {
    let shapes = window.harness.output().shapes.iter();
    let jobs = shapes.filter_map(|it| match &it.shape {
        egui::Shape::Text(text) if text.galley.text().contains(context) => Some(&text.galley.job),
        _ => None,
    });
    let colours =
        jobs.filter_map(|job| Some(job.format_at_byte(job.text.find(word)?.into()).color));
    colours.collect()
}

#[test]
fn the_parts_that_play_no_role_are_dimmed_until_that_is_switched_off() {
    let mut window = explain_sorbet("");
    let colour = |window: &Window, word| colours_of(window, "Sorbet SubClassOf Cold", word)[0];
    assert_ne!(colour(&window, "Cold"), colour(&window, "Dessert"));
    assert_eq!(colour(&window, "Cold"), colour(&window, "Fruit"));
    assert_eq!(colour(&window, "topping"), colour(&window, "Dessert"));
    window.click_on(Role::CheckBox, "Dim idle parts");
    assert_eq!(colour(&window, "Cold"), colour(&window, "Dessert"));
}

#[test]
fn justifications_are_copied_as_text_or_markdown_with_their_frequencies() {
    let mut window = explain_sorbet("Cold SubClassOf Pizza");
    let text = copied(&mut window, "Copy as text");
    assert!(
        text.contains("Justification 2") && text.contains("(in all)") && text.contains("(in 1)"),
        "{text}"
    );
    let markdown = copied(&mut window, "Copy as Markdown");
    assert!(
        markdown.contains("### Justification 1") && markdown.contains("- topping **Domain** Pizza"),
        "{markdown}"
    );
}

#[test]
fn the_limit_on_justifications_can_be_raised_until_all_are_found() {
    let ways =
        (0..12).map(|it| format!("Start SubClassOf Via{it}\nVia{it} SubClassOf owl:Nothing\n"));
    let mut window = Window::with(&ways.collect::<String>());
    window.go_to("Start").chord(CTRL_SHIFT, Key::Y);
    window
        .expect("Justifications 10")
        .click("Justification 1")
        .expect("There may be more");
    window
        .click("Find more justifications")
        .expect("Justifications 12")
        .expect("All justifications found");
}

#[test]
fn closing_the_panel_asks_about_a_half_typed_row() {
    let mut window = explain_sorbet("");
    window
        .click("Edit topping Domain Pizza")
        .write(" or ")
        .click("Close the panel");
    window
        .expect("Give up what you typed?")
        .click("Give it up")
        .expect_no("Justifications");
}

#[test]
fn the_axioms_to_blame_are_ranked_under_the_root_causes() {
    let mut window = Window::with(&format!("{DESSERTS}\nOdd SubClassOf owl:Nothing"));
    window
        .chord(CTRL, Key::Num6)
        .expect("Mend them first")
        .expect("are to blame");
    let rows = window.rows();
    let place = |text: &str| rows.iter().rposition(|it| it == text).unwrap();
    assert!(place("topping Domain Pizza") < place("Odd SubClassOf owl:Nothing"));
    assert!(place("Sorbet SubClassOf owl:Nothing") < place("Granita SubClassOf owl:Nothing"));
}

#[test]
fn a_justification_unfolds_into_sentences() {
    explain_sorbet("")
        .click("Steps of justification 1")
        .expect("Suppose that x is a Sorbet.")
        .expect("by topping Domain Pizza")
        .expect("a contradiction")
        .expect("Therefore nothing is a Sorbet.");
}

#[test]
fn the_barber_has_two_cases_that_fold_and_each_ends_in_a_contradiction() {
    let mut window = example("Russell's barber");
    window
        .tab("Steps")
        .expect("Every case ends in a contradiction");
    let clashes = |window: &Window| {
        window
            .all(Role::Label)
            .iter()
            .filter(|it| it.ends_with(": a contradiction."))
            .count()
    };
    assert_eq!(clashes(&window), 2);
    let fold = window
        .all(Role::Button)
        .into_iter()
        .find(|it| it.starts_with("Fold Case 1"));
    window.click(&fold.unwrap());
    assert_eq!(clashes(&window), 1);
}

#[test]
fn a_repair_is_previewed_applied_and_undone_in_one_step() {
    let mut window = explain_sorbet("");
    let before = window.axioms();
    window.expect("Best repair").expect("Mends 2 classes");
    let tab = window
        .all(Role::Tab)
        .into_iter()
        .find(|it| it.starts_with("Repairs"));
    window
        .tab(&tab.unwrap())
        .click("Preview: Repair 1")
        .expect("Satisfiable again: Granita, Sorbet");
    window
        .click("Apply: Repair 1")
        .expect("This does not follow");
    assert_ne!(window.axioms(), before);
    window.chord(CTRL, Key::Z);
    assert_eq!(window.axioms(), before);
}

#[test]
fn no_repair_touches_a_pinned_axiom() {
    let mut window = Window::with("A SubClassOf B\nB SubClassOf owl:Nothing");
    window.go_to("B").chord(CTRL_SHIFT, Key::Y).tab("Repairs 1");
    window
        .click("Pin B SubClassOf owl:Nothing in Repair 1")
        .expect("There is no repair");
    window
        .click("Unpin B SubClassOf owl:Nothing")
        .click("Apply: Repair 1");
    assert_eq!(window.logical(), ["A SubClassOf B"]);
}

#[test]
fn the_orchestra_has_a_counter_example_and_suggestions_that_work() {
    let mut window = example("The orchestra");
    why_not(&mut window, "bergen Type Orchestra");
    window
        .expect("Element astrid = eirik")
        .expect("is a ChamberGroup (chosen)")
        .expect("is not an Orchestra (chosen)")
        .expect("No unique names");
    window
        .click("Apply suggestion 1")
        .expect_axiom("astrid DifferentFrom eirik")
        .expect("It does follow");
    why_not(&mut window, "trondheim Type StringBand");
    window
        .expect("Add a closure axiom")
        .expect("Open world")
        .click("Apply suggestion 1");
    window
        .expect_axiom("trondheim Type member only {liv, nils}")
        .click("Why does it follow?");
    window.expect("All justifications found");
}

#[test]
fn an_infinite_counter_example_says_where_it_repeats() {
    let mut window = Window::with(
        "Number SubClassOf next some Number
         InverseFunctional: next
         zero Type Number and inverse next max 0
         Even SubClassOf Number",
    );
    why_not(&mut window, "zero Type Even");
    window
        .expect("This world is infinite")
        .expect("without end");
}

#[test]
fn the_tableau_steps_forward_and_back_to_a_clash() {
    let mut window = explain_sorbet("");
    window
        .click("Tableau of justification 1")
        .expect("negation normal form")
        .expect("Move 0 of");
    window
        .click("Step forward")
        .expect("Add x : Sorbet")
        .press(Key::ArrowRight)
        .expect("⊑-rule");
    window
        .click("Step back")
        .expect("Move 1 of")
        .click("End")
        .expect("Clash")
        .expect("Every branch has a clash");
}

#[test]
fn the_tableau_blocks_where_it_would_go_on_for_ever() {
    let mut window = Window::with("Person SubClassOf parent some Person\nann Type Person");
    window
        .chord(CTRL, Key::Num7)
        .tab("Tableau")
        .click("Test consistency instead")
        .click("End");
    window
        .expect("blocked by")
        .expect("the axioms are consistent");
}

#[test]
fn the_examples_show_what_their_notes_promise() {
    let mut window = example("Oedipus");
    window
        .go_to("Jocasta")
        .click("Why? 'Tragic mother'")
        .tab("Steps");
    window
        .expect("Case 1: Polyneices is a Patricide.")
        .expect("Case 2: Polyneices is not a Patricide.");

    let inferred = example("A family").go_to("Mira").inferred();
    for fact in [
        "'has uncle' Jonas",
        "'has cousin' Ada",
        "'has older sibling' Theo",
    ] {
        assert!(
            inferred.iter().any(|it| it == fact),
            "{fact} is not among {inferred:?}"
        );
    }

    let inferred = example("Teenagers").go_to("Noor").inferred();
    assert!(
        ["Teenager", "Minor"]
            .iter()
            .all(|class| inferred.iter().any(|it| it == class))
    );

    let mut window = example("Sudoku");
    window.chord(CTRL, Key::R).go_to("a1");
    assert!(window.inferred().iter().any(|it| it == "Six"));
}

#[test]
fn the_best_repair_follows_edits_made_while_the_justifications_show() {
    let mut window = Window::with("Trio EquivalentTo Band\nBand SubClassOf Group");
    window.go_to("Trio").click("Why? Group").tab("Repairs");
    window.tab("Justifications 1").expect("Best repair");
    window
        .add("Subclass of", "Group")
        .click("Apply: Best repair");
    window.expect("This does not follow");
}

#[test]
fn an_editor_at_the_side_and_one_in_the_middle_keep_their_own_texts() {
    let mut window = explain_sorbet("");
    window.tab("Usage").click("Edit Granita SubClassOf Sorbet");
    window
        .click("Edit topping Domain Pizza")
        .enter(" or Dessert");
    window.expect_axiom("topping Domain Dessert or Pizza");
    window.chord(CTRL, Key::W).expect("Save your edits?");
}
