//! The justifications as cards of axioms that can be edited, with their idle parts dimmed.

use std::sync::Arc;

use egui::Ui;
use otus_document::manchester::{Style, Text};
use otus_document::model::{Axiom, Component};
use otus_reasoner::explain::{Laconic, laconic};
use otus_workspace::Derived;
use otus_workspace::explain::argument::as_argument;
use otus_workspace::explain::inconsistency;
use otus_workspace::explain::report::frequency;
use otus_workspace::live::stream::{Asked, Progress};
use otus_workspace::words::{counted, duration};
use rustc_hash::FxHashMap;

use crate::window::context::preferences::Notation;
use crate::window::context::{Command, ViewContext, ViewRequest};
use crate::window::widgets::axioms::{Content, List, Lists, Origin, Row};
use crate::window::widgets::{self, Icon, Pen, banners, palette, theme};

pub type Axioms = Vec<Arc<Axiom>>;

/// How many justifications are looked for at first.
const FIRST_LIMIT: usize = 10;

#[derive(Default)]
struct Card {
    /// Whether the user has opened or shut it; the first starts open.
    is_toggled: bool,
    parts: Asked<Axioms, Vec<Laconic>>,
    /// For a number of justifications, with the idle parts dimmed or not.
    list: Derived<List, (usize, bool)>,
}

#[derive(Default)]
pub struct Justifications {
    search: Asked<(), Axioms>,
    cards: FxHashMap<usize, Card>,
    shows_all_parts: bool,
    pub(super) lists: Lists,
}

impl Justifications {
    /// Those found so far, unless the reasoner is at work.
    pub fn follow(&mut self, cx: &ViewContext, goal: &Component) -> Option<Vec<Axioms>> {
        let goals = [goal.clone()];
        let search = self
            .search
            .about(goal)
            .get(cx, (), FIRST_LIMIT, move |reasoner, _| {
                let mut justifications = reasoner.justifications(&goals);
                move |control| justifications.next(control)
            });
        Some(search?.found.clone())
    }

    /// Gives the place of the justification whose steps the user has asked for.
    pub fn show(&mut self, ui: &mut Ui, cx: &ViewContext, goal: &Component) -> Option<usize> {
        let (found, mut asked) = (self.search.held()?.found.clone(), None);
        for (place, axioms) in found.iter().enumerate() {
            let card = self.cards.entry(place).or_default();
            let is_open = (place == 0) != card.is_toggled;
            theme::card(ui).inner_margin(4).show(ui, |ui| {
                card.is_toggled ^= header(ui, place + 1, axioms.len(), is_open);
                if !is_open {
                    return;
                }
                let (own, goals) = (axioms.clone(), [goal.clone()]);
                let parts = card.parts.get(cx, axioms.clone(), 1, |_, _| {
                    move |control| laconic(&own, &goals, control).map(Some)
                });
                let parts = parts.and_then(|it| it.found.first());
                let parts = parts.filter(|_| !self.shows_all_parts).map(Vec::as_slice);
                let key = (found.len(), parts.is_some());
                let list = card.list.derive(cx.on_results(), key, || {
                    list(cx, goal, place, &found, parts)
                });
                self.lists.show_rows(ui, cx, list);
                ui.horizontal_wrapped(|ui| {
                    ui.add_space(theme::GAP);
                    let name = match cx.preferences.notation {
                        Notation::FirstOrder => "Needed parts only",
                        _ => "Dim idle parts",
                    };
                    self.shows_all_parts ^=
                        widgets::check_box(ui, !self.shows_all_parts, name).clicked();
                    widgets::from_right(ui, |ui| {
                        let name = |verb| format!("{verb} of justification {}", place + 1);
                        if widgets::action(ui, "Tableau", &name("Tableau")).clicked() {
                            let request = ViewRequest::Tableau(goal.clone(), Some(axioms.clone()));
                            cx.send(Command::Request(request));
                        }
                        let steps = widgets::action(ui, "Steps", &name("Steps"));
                        asked = asked.or(steps.clicked().then_some(place));
                    });
                });
            });
            ui.add_space(theme::GAP);
        }
        self.footer(ui, cx, goal);
        asked
    }

    /// How the search is going, or what it has come to.
    pub fn footer(&mut self, ui: &mut Ui, cx: &ViewContext, goal: &Component) {
        let Some(search) = self.search.held_mut() else {
            return;
        };
        let Progress::All(time) = search.progress else {
            return banners::progress(ui, search, "justifications");
        };
        let text = match search.found.first() {
            None if *goal == inconsistency() => return,
            None if cx.gap_in_reasoning().is_none() => "This does not follow from the ontology.",
            None => "This does not follow from the axioms that the reasoner could use.",
            Some(axioms) if axioms.is_empty() => "This holds in every ontology.",
            Some(_) => &format!("All justifications found in {}.", duration(time)),
        };
        widgets::hint(ui, text);
        if search.found.is_empty() && widgets::button(ui, "Why not?").clicked() {
            cx.send(Command::Request(ViewRequest::WhyNot(goal.clone())));
        }
    }
}

/// Says whether it was clicked.
fn header(ui: &mut Ui, number: usize, axioms: usize, is_open: bool) -> bool {
    let colours = palette(ui);
    let header = ui.allocate_response(
        egui::vec2(ui.available_width(), theme::ROW),
        egui::Sense::click(),
    );
    widgets::shade_hovered(ui, &header);
    let title = format!("{number} · {}", counted(axioms, "axiom"));
    let rect = header.rect.shrink2(egui::vec2(theme::PADDING, 0.0));
    Pen::SMALL.bold().write(ui, &title, rect);
    Icon::fold(is_open).paint(ui, rect.right_center() - egui::vec2(4.0, 0.0), colours.weak);
    let name = format!("Justification {number}");
    widgets::describe(ui, &header, egui::Role::Button, &name, Some(is_open));
    header.clicked()
}

fn list(
    cx: &ViewContext,
    goal: &Component,
    place: usize,
    found: &[Axioms],
    parts: Option<&[Laconic]>,
) -> List {
    let rows = as_argument(goal, &found[place])
        .into_iter()
        .map(|(axiom, depth)| {
            let mut row = Row::of(cx, &axiom);
            row.depth = depth;
            if let Some(part) = parts.and_then(|all| all.iter().find(|it| it.axiom == axiom)) {
                row = row.showing(dimmed(cx, part));
            }
            match row.origin {
                Origin::Absent => row.note("removed"),
                _ => row.note(frequency(&axiom, found).unwrap_or_default()),
            }
        });
    List::new(
        format!("Justification {}", place + 1),
        Content::Axioms,
        rows.collect(),
    )
}

/// An axiom with its idle parts dimmed. A formula has no place for each, so it goes without them.
fn dimmed(cx: &ViewContext, part: &Laconic) -> Text {
    let renderer = cx.renderer();
    if cx.preferences.notation != Notation::FirstOrder {
        let (expressions, individuals) = (part.idle_expressions(), part.idle_individuals());
        return renderer.dimmed_axiom(&part.axiom.component, &expressions, &individuals);
    }
    let mut text = Text::default();
    for (place, needed) in part.needed.iter().enumerate() {
        text.push(if place > 0 { " ∧ " } else { "" }, Style::Connective);
        text.append(&renderer.axiom(needed));
    }
    text
}
