//! Dragging a view beside another.

use egui::{Pos2, Role, pos2};

use crate::driver::Window;

const DESCRIPTION: &str = "Subclass of";
const QUERY: &str = "Describe a class to see";

fn drag_tab(window: &mut Window, name: &str, to: Pos2) {
    let from = window.find(Role::Tab, name).rect().center();
    window.harness.hover_at(from);
    window.harness.drag_at(from);
    for share in [0.1, 0.5, 0.9, 1.0] {
        window.harness.hover_at(from.lerp(to, share));
        window.harness.run_steps(2);
    }
    window.harness.drop_at(to);
    window.settle();
}

fn right_edge(window: &Window) -> Pos2 {
    window.harness.ctx.content_rect().right_center() - egui::vec2(30.0, 0.0)
}

#[test]
fn a_view_stays_beside_another_until_the_layout_is_reset() {
    let mut window = Window::with("Cellist SubClassOf Musician");
    window.go_to("Cellist").expect_no(QUERY);
    let edge = right_edge(&window);
    drag_tab(&mut window, "Query", edge);
    window.expect(DESCRIPTION).expect(QUERY);
    window
        .tab("Rules")
        .expect("SWRL rules")
        .expect(QUERY)
        .expect_no(DESCRIPTION);

    let mut window = window.restart(Some("test.ofn"));
    window.go_to("Cellist").expect(DESCRIPTION).expect(QUERY);
    window
        .run("reset the layout")
        .expect(DESCRIPTION)
        .expect_no(QUERY);
    window.restart(Some("test.ofn")).expect_no(QUERY);
}

#[test]
fn a_shaky_click_on_a_tab_only_shows_it() {
    let mut window = Window::with("Cellist SubClassOf Musician");
    let tab = window.go_to("Cellist").find(Role::Tab, "Query").rect();
    drag_tab(
        &mut window,
        "Query",
        pos2(tab.right() - 4.0, tab.center().y),
    );
    window.expect(QUERY).expect_no(DESCRIPTION);
}
