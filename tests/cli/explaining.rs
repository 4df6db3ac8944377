use crate::Folder;

const SORBET: &str = "ObjectProperty: topping Domain: Pizza
    Class: Pizza DisjointWith: Dessert
    Class: Dessert  Class: Fruit  Class: Cold
    Class: Sorbet SubClassOf: Cold and Dessert and (topping some Fruit)
    Class: Granita SubClassOf: Sorbet\n";

#[track_caller]
fn check_prints(folder: &Folder, line: &str, expected: &[&str]) {
    let run = folder.run(line);
    assert!(
        run.status == 0 && expected.iter().all(|it| run.out.contains(it)),
        "{run:#?}"
    );
}

#[test]
fn a_justification_is_cut_to_its_parts_and_told_in_steps() {
    let folder = Folder::with(SORBET);
    check_prints(
        &folder,
        "explain o.omn --laconic",
        &["Sorbet SubClassOf Dessert and (topping some owl:Thing)"],
    );
    check_prints(
        &folder,
        "explain o.omn --steps --format markdown",
        &["### Steps", "- Suppose that x is a Sorbet."],
    );
    folder.check_says(
        "explain o.omn --timings",
        0,
        &["first\t", "explain\t", "all found: 1 justification"],
    );
}

#[test]
fn roots_are_told_from_dependants_and_axioms_are_ranked() {
    let expected = [
        "Root causes\n  Sorbet\nDependent classes\n  Granita\n",
        "2 classes: topping Domain Pizza",
    ];
    check_prints(&Folder::with(SORBET), "roots o.omn", &expected);
}

#[test]
fn a_repair_spares_pinned_axioms_and_is_saved() {
    let folder = Folder::with(SORBET);
    let pins = "--pin `topping Domain Pizza` --pin `Pizza DisjointWith Dessert`";
    check_prints(
        &folder,
        &format!("repair o.omn {pins} --apply 1"),
        &["Take topping some Fruit out of"],
    );
    assert!(!folder.read("o.omn").contains("Cold and Dessert and"));
    folder.check_says("repair o.omn", 0, &["nothing to repair"]);
    folder.check_says("repair o.omn `Granita SubClassOf Fruit`", 1, &["no repair"]);
    folder.check_says(
        "repair o.omn `Granita SubClassOf Cold` --apply 9",
        2,
        &["no repair 9"],
    );
    folder.check_says(
        "repair o.omn `Granita SubClassOf Cold` --pin `Cold SubClassOf Pizza`",
        2,
        &["does not state"],
    );
}

#[test]
fn why_not_shows_two_names_as_one_thing_and_suggests_that_they_differ() {
    let folder = Folder::with(
        "ObjectProperty: partner
         Class: Crowd  Class: Pair SubClassOf: partner max 1
         Class: Team SubClassOf: Pair or Crowd
         Individual: ann  Individual: bo
         Individual: us Types: Team Facts: partner ann, partner bo\n",
    );
    let expected = [
        "chosen: is a Pair",
        "ann = bo",
        "ann DifferentFrom bo",
        "No unique names",
    ];
    check_prints(&folder, "why-not o.omn `us Type Crowd`", &expected);
    folder.check_says("why-not o.omn `us Type Team`", 1, &["it does follow"]);
}

#[test]
fn the_tableau_is_printed_move_by_move() {
    let folder = Folder::with(SORBET);
    check_prints(
        &folder,
        "tableau o.omn `Sorbet SubClassOf Nothing`",
        &["∃-rule", "Clash", "so the goal follows"],
    );
    check_prints(&folder, "tableau o.omn", &["the axioms are consistent"]);
}

#[test]
fn a_sentence_keeps_its_negation_and_shows_where_a_clause_ends() {
    let folder = Folder::with(
        "ObjectProperty: likes  Class: A  Class: B
        Individual: x Types: likes some (not A), likes some (likes some A), B",
    );
    for (goal, sentence) in [
        ("not (likes only A)", "Therefore x is not in likes only A."),
        (
            "B and (likes some (likes some A))",
            "Therefore x is a B and (likes something that likes some A).",
        ),
    ] {
        let line = format!("explain o.omn --steps `x Type {goal}`");
        check_prints(&folder, &line, &[sentence]);
    }
}

#[test]
fn a_repair_that_widens_a_definition_says_so_and_is_not_the_best() {
    let planes = "ObjectProperty: engine  Class: Plane
        Class: Twin EquivalentTo: Plane and (engine min 2)
        Class: Glider SubClassOf: engine max 0
        Class: Hybrid SubClassOf: Glider and Twin
        Individual: solo Types: Plane\n";
    for fault in ["", "Individual: odd Types: Hybrid"] {
        let folder = Folder::with(&[planes, fault].concat());
        let gains = ["gains Plane SubClassOf Twin", "gains solo Type Twin"];
        check_prints(&folder, "repair o.omn", &gains);
        let all = folder.run("repair o.omn").out;
        assert!(!all.contains("loses Plane SubClassOf Twin"), "{all}");
        let best = folder.run("repair o.omn --limit 1").out;
        assert!(all.starts_with(&best) && !best.contains("gains"), "{best}");
    }
}

#[test]
fn a_proof_shows_where_a_name_is_put_for_another_and_says_nothing_twice() {
    let folder = Folder::with(
        "ObjectProperty: beats Characteristics: Asymmetric
        Individual: a Facts: beats c  Individual: b SameAs: a  Individual: c
        Class: L SubClassOf: beats some L, beats max 1 L",
    );
    let steps = folder.run("explain o.omn --steps `not (c beats b)`").out;
    let has = |line: &str, parts: [&str; 2]| parts.iter().all(|it| line.contains(it));
    assert!(
        steps.lines().any(|it| has(it, ["is the same as", ", so "])),
        "{steps}"
    );
    check_prints(
        &folder,
        "explain o.omn --steps `L SubClassOf beats exactly 1 L`",
        &[
            "x is an L.",
            "    x beats some L and beats at most 1 L, as was to be shown.",
        ],
    );
}

#[test]
fn a_made_up_name_differs_from_an_individuals() {
    let folder = Folder::with(
        "ObjectProperty: has  Class: B DisjointWith: C  Class: C
        Individual: x Types: has some B Facts: has y  Individual: y Types: C",
    );
    check_prints(
        &folder,
        "explain o.omn --steps `x Type has min 2`",
        &["x has x′"],
    );
    check_prints(
        &folder,
        "why-not o.omn `x Type has only C`",
        &["forced: has x′"],
    );
}

#[test]
fn a_repair_of_an_inconsistency_says_which_classes_it_leaves_empty() {
    let folder =
        Folder::with("Class: A SubClassOf: B DisjointWith: B  Class: B  Individual: a Types: A");
    let leaves = "Repair 3. Leaves 1 class unsatisfiable.";
    check_prints(
        &folder,
        "repair o.omn",
        &[leaves, "leaves A SubClassOf owl:Nothing"],
    );
}

#[test]
fn with_an_axiom_left_out_no_verdict_is_about_the_whole_ontology() {
    let folder = Folder::with(
        "ObjectProperty: p Characteristics: Transitive, Functional
        Individual: a Facts: p b, p c  Individual: b DifferentFrom: c  Individual: c",
    );
    let why_not = folder.run("why-not o.omn `b SameAs c`");
    let verdict = "does not follow from the axioms that the reasoner could use";
    assert!(
        why_not.status == 3 && why_not.out.contains(verdict),
        "{why_not:#?}"
    );
    assert!(why_not.out.contains(" is not "), "{why_not:#?}");
    let tableau = folder.run("tableau o.omn");
    let verdict = "a model, so the axioms that could be used are consistent";
    assert!(
        tableau.status == 3 && tableau.out.contains(verdict),
        "{tableau:#?}"
    );
}

#[test]
fn a_saved_justification_names_its_goal_and_older_ones_are_pointed_out() {
    let folder = Folder::with(SORBET);
    folder.write("why/2.ofn", "Ontology()");
    folder.check_says(
        "explain o.omn --output-dir why",
        0,
        &["2.ofn and any after it"],
    );
    assert!(
        folder
            .read("why/1.ofn")
            .contains("Justifies: Sorbet SubClassOf owl:Nothing")
    );
}

#[test]
fn slips_are_told_with_what_was_likely_meant() {
    let folder = Folder::with(SORBET);
    folder.check_says("clasify o.omn", 2, &["'classify'"]);
    folder.check_says(
        "entails o.omn `Sorbet SubClasOf Cold`",
        2,
        &["is `SubClassOf` meant?"],
    );
}

#[test]
fn large_numbers_are_added_up_in_the_steps() {
    let keys = Vec::from_iter((1..=7).map(|it| format!("k{it}")));
    let declared = String::from_iter(keys.iter().map(|it| format!("Individual: {it} ")));
    let (facts, keys) = (keys.join(", has "), keys.join(", "));
    let folder = Folder::with(&format!(
        "ObjectProperty: has  Class: Pipe  Class: Reed  Class: Flute  {declared}
         Class: Note EquivalentTo: {{{keys}}}
         Class: Octave SubClassOf: has min 8 Note
         Class: Organ SubClassOf: has min 500 Pipe, has max 80 Reed, has max 130 Flute
         Class: Grand EquivalentTo: has min 290 (Pipe and not Reed and not Flute)
         Class: Scale EquivalentTo: has exactly 7
         Individual: major Types: has only {{{keys}}} Facts: has {facts}
         DifferentIndividuals: {keys}"
    ));
    let check = |goal: &str, expected: &[&str]| {
        check_prints(
            &folder,
            &format!("explain o.omn `{goal}` --steps"),
            expected,
        )
    };
    check(
        "Octave SubClassOf Nothing",
        &["That takes 8, but there are only 7: a contradiction."],
    );
    check(
        "Organ SubClassOf Grand",
        &["That leaves 500 − 80 − 130 = 290, so x has at least 290"],
    );
    check(
        "major Type Scale",
        &[
            "k6 and k7 are all different",
            "There are only 7 of those, so major has at most 7 things.",
        ],
    );
}
