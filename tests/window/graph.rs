//! The Graph tab.

use egui::{Key, Role, vec2};

use crate::driver::{CTRL, Window};

const ENSEMBLES: &str = "
    Quartet SubClassOf Ensemble
    Quartet SubClassOf hasMember some Cellist
    Ensemble SubClassOf Group
    Cellist SubClassOf Musician
    Band EquivalentTo hasMember some Musician
    hasMember InverseOf playsIn
    vertavo Type Quartet
    vertavo hasMember bjorg";

fn graph_of(ontology: &str, name: &str) -> Window {
    let mut window = Window::with(ontology);
    window.go_to(name).chord(CTRL, Key::Num5);
    window
}

fn boxes(window: &Window) -> Vec<String> {
    let buttons = window.all(Role::Button);
    let names = buttons
        .iter()
        .filter_map(|name| name.strip_suffix(" in the graph"));
    let mut names: Vec<_> = names
        .filter(|name| !name.starts_with("Expand ") && !name.starts_with("Collapse "))
        .map(str::to_owned)
        .collect();
    names.sort();
    names
}

fn place(window: &Window, name: &str) -> egui::Rect {
    window
        .find(Role::Button, &format!("{name} in the graph"))
        .rect()
}

#[test]
fn the_graph_shows_parents_restrictions_and_instances_and_expands() {
    let mut window = graph_of(ENSEMBLES, "Quartet");
    assert_eq!(
        boxes(&window),
        [
            "Cellist",
            "Ensemble",
            "Group",
            "Quartet",
            "owl:Thing",
            "vertavo"
        ]
    );
    window
        .expect("Quartet is under Ensemble")
        .expect("Quartet hasMember some Cellist")
        .expect("vertavo is a Quartet");
    assert!(place(&window, "Ensemble").right() < place(&window, "Quartet").left());

    let before = place(&window, "vertavo");
    window
        .click("Expand vertavo in the graph")
        .expect("vertavo hasMember bjorg");
    assert!(place(&window, "vertavo").center().distance(before.center()) < 1.0);
    window
        .click("Collapse vertavo in the graph")
        .expect_no("bjorg in the graph");
    window
        .click_on(Role::CheckBox, "Restrictions")
        .click_on(Role::CheckBox, "Individuals");
    assert_eq!(
        boxes(&window),
        ["Ensemble", "Group", "Quartet", "owl:Thing"]
    );
    window.click("Group in the graph");
    assert_eq!(window.selected(), ["Group"]);
}

#[test]
fn the_inferred_graph_marks_what_is_inferred() {
    let mut window = graph_of(ENSEMBLES, "Quartet");
    window
        .expect_no("(inferred)")
        .tab("Inferred graph")
        .expect("Quartet is under Band (inferred)");
    window
        .click("vertavo in the graph")
        .click("bjorg in the graph")
        .expect("bjorg playsIn vertavo (inferred)");
}

#[test]
fn many_neighbours_come_a_page_at_a_time() {
    let children: String = (10..50)
        .map(|number| format!("Kind{number} SubClassOf Many\n"))
        .collect();
    let mut window = graph_of(&children, "Many");
    window
        .expect_no("Kind49 in the graph")
        .click("26 more… in the graph")
        .click("Fit");
    window
        .expect("Kind49 in the graph")
        .expect_no("more… in the graph");
}

#[test]
fn the_graph_pans_zooms_and_fits() {
    let mut window = graph_of(ENSEMBLES, "Quartet");
    let start = place(window.click("Fit"), "Quartet");
    let corner = window.find(Role::Canvas, "Graph canvas").rect().min + vec2(9.0, 9.0);
    window.harness.hover_at(corner);
    window.harness.drag_at(corner);
    window.settle().harness.hover_at(corner + vec2(0.0, 80.0));
    window.settle().harness.drop_at(corner + vec2(0.0, 80.0));
    assert!((place(window.settle(), "Quartet").top() - start.top() - 80.0).abs() < 1.0);
    assert!(place(window.click("Zoom the graph in"), "Quartet").width() > 1.2 * start.width());
    assert_eq!(place(window.click("Fit"), "Quartet"), start);
}

#[test]
fn the_graph_exports_to_svg_in_which_names_stay_text() {
    let mut window = graph_of(
        &format!("{ENSEMBLES}\nEnsemble rdfs:label \"<b>R&B</b>\""),
        "Quartet",
    );
    window.click("Export SVG…").choose("graph.svg");
    let svg = window.read("graph.svg");
    assert!(svg.starts_with("<svg ") && svg.contains(">hasMember some</text>"));
    assert!(svg.contains(">&lt;b&gt;R&amp;B&lt;/b&gt;</text>") && !svg.contains("<b>"));
}

#[test]
fn data_values_and_restrictions_on_them_are_boxes() {
    let ontology = "Quartet SubClassOf size value 4\nvertavo Type Quartet\nvertavo founded 1984";
    graph_of(ontology, "Quartet").expect("Quartet size value 4");
    let mut window = graph_of(ontology, "vertavo");
    window
        .expect("vertavo founded 1984")
        .expect_no("vertavo size 4");
    window
        .tab("Inferred graph")
        .expect("vertavo size 4 (inferred)");
}

#[test]
fn the_graph_makes_room_for_the_side_panel_in_a_small_window() {
    let mut window = graph_of(ENSEMBLES, "Quartet");
    window.harness.set_size(vec2(1280.0, 720.0));
    window.chord(crate::driver::CTRL_SHIFT, Key::H);
    let canvas = window.find(Role::Canvas, "Graph canvas").rect();
    for name in ["owl:Thing", "Cellist", "vertavo"] {
        assert!(canvas.contains_rect(place(&window, name)), "{name}");
    }
}

#[test]
fn a_line_of_ancestors_is_piled_up() {
    let window = graph_of(ENSEMBLES, "Quartet");
    let [top, middle, low] = ["owl:Thing", "Group", "Ensemble"].map(|name| place(&window, name));
    assert!(top.bottom() < middle.top() && middle.bottom() < low.top());
    assert_eq!(top.x_range(), low.x_range());
}

#[test]
fn a_deprecated_class_is_struck_through_in_the_graph_and_its_export() {
    let mut window = graph_of(
        &format!("{ENSEMBLES}\nCellist owl:deprecated true"),
        "Quartet",
    );
    assert_eq!(window.struck_through(), ["Cellist"]);
    window.click("Export SVG…").choose("graph.svg");
    assert_eq!(window.read("graph.svg").matches("line-through").count(), 1);
}
