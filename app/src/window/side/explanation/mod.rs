//! Why an axiom follows: its justifications, each editable, shown as they are found.
//!
//! The panel asks again whenever the reasoner has new results, so it follows a repair step by step.

mod order;
mod search;

use egui::Ui;
use horned_owl::model as owl;
use otus_document::model::vocabulary::owl as vocabulary;
use otus_document::model::{Component, Entity, iri};

use crate::window::axioms::{Content, List, Lists, Origin, Row};
use crate::window::look::icons::Icon;
use crate::window::look::theme::{self, palette};
use crate::window::look::widgets::{self, counted};
use crate::window::memo::Memo;
use crate::window::outline::{parent_axiom, top_and_bottom};
use crate::window::styled::{self, Setting};
use crate::window::view::View;
use search::{Progress, Search};

/// How many justifications are looked for at first.
const FIRST_LIMIT: usize = 10;

/// What an inconsistent ontology entails.
pub fn inconsistency() -> Component {
    owl::SubClassOf {
        sub: iri(vocabulary::THING).into(),
        sup: iri(vocabulary::NOTHING).into(),
    }
    .into()
}

/// That a class can have no instance, or a property no pair.
pub fn unsatisfiability(entity: &Entity) -> Component {
    let bottom = top_and_bottom(entity.kind).map(|(_, bottom)| iri(bottom));
    bottom
        .and_then(|bottom| parent_axiom(entity, &bottom))
        .unwrap_or_else(inconsistency)
}

pub struct ExplanationPanel {
    goal: Component,
    limit: usize,
    search: Option<Search>,
    /// The justifications that the user has opened or shut; the first starts open.
    toggled: Vec<usize>,
    lists: Lists,
    content: Memo<[u64; 3], Vec<List>>,
}

impl ExplanationPanel {
    pub fn new(goal: Component) -> Self {
        Self {
            goal,
            limit: FIRST_LIMIT,
            search: None,
            toggled: Vec::new(),
            lists: Lists::default(),
            content: Memo::default(),
        }
    }

    pub fn is_of_inconsistency(&self) -> bool {
        self.goal == inconsistency()
    }

    pub fn show(&mut self, ui: &mut Ui, view: &View) {
        let stamp = view.reasoning.stamp();
        if view.reasoning.is_ready()
            && self
                .search
                .as_ref()
                .is_none_or(|search| search.stamp != stamp || search.limit != self.limit)
        {
            self.search = Some(Search::start(view, &self.goal, self.limit));
            self.content.clear();
        }
        self.search.iter_mut().for_each(Search::poll);
        self.headline(ui, view);
        ui.add_space(theme::GAP);
        view.warn_if_out_of_date(ui);
        let Some(search) = &mut self.search else {
            if view.reasoning.running().is_some() {
                widgets::hint(ui, "Waiting for the reasoner…");
            }
            return;
        };
        let lists = self.content.get(
            [view.stamp, search.stamp, search.found.len() as u64],
            || lists(view, &self.goal, search),
        );
        if !lists.is_empty() {
            ui.horizontal(|ui| {
                widgets::label(
                    ui,
                    counted(lists.len(), "justification"),
                    theme::bold(theme::BODY),
                    palette(ui).text,
                );
                if widgets::from_right(ui, |ui| {
                    widgets::action(ui, "Copy", "Copy the justifications")
                })
                .clicked()
                {
                    ui.ctx().copy_text(as_text(view, &self.goal, lists));
                }
            });
        }
        for (index, list) in lists.iter().enumerate() {
            let open = (index == 0) != self.toggled.contains(&index);
            theme::card(ui).inner_margin(4).show(ui, |ui| {
                if card_header(ui, index, list.rows.len(), open) {
                    match self.toggled.iter().position(|&it| it == index) {
                        Some(position) => _ = self.toggled.remove(position),
                        None => self.toggled.push(index),
                    }
                }
                if open {
                    self.lists.show_rows(ui, view, list);
                }
            });
            ui.add_space(theme::GAP);
        }
        self.footer(ui, view);
    }

    fn headline(&self, ui: &mut Ui, view: &View) {
        let colours = palette(ui);
        if !self.is_of_inconsistency() {
            styled::show(
                ui,
                view,
                &view.renderer().axiom(&self.goal),
                Setting {
                    size: theme::LEAD,
                    dimmed: false,
                },
            );
        } else if view.reasoning.is_inconsistent() {
            widgets::label(
                ui,
                "The ontology is inconsistent",
                theme::bold(theme::LEAD),
                colours.error,
            );
            widgets::hint(
                ui,
                "The axioms of each justification cannot all be true. Change or remove one from each.",
            );
        } else {
            widgets::label(
                ui,
                if view.gap_in_reasoning().is_none() {
                    "The ontology is consistent"
                } else {
                    "No contradiction was found"
                },
                theme::bold(theme::LEAD),
                colours.good,
            );
        }
    }

    fn footer(&mut self, ui: &mut Ui, view: &View) {
        let is_of_inconsistency = self.is_of_inconsistency();
        let Some(search) = &mut self.search else {
            return;
        };
        match &search.progress {
            Progress::Searching => {
                ui.horizontal(|ui| {
                    widgets::hint(
                        ui,
                        if search.found.is_empty() {
                            "Searching…"
                        } else {
                            "Searching for more…"
                        },
                    );
                    if widgets::action(ui, "Stop", "Stop searching").clicked() {
                        search.stop();
                    }
                });
            }
            Progress::All(_) if search.found.is_empty() && is_of_inconsistency => {}
            Progress::All(_) if search.found.is_empty() => {
                let complete = view.gap_in_reasoning().is_none();
                widgets::hint(
                    ui,
                    if complete {
                        "This does not follow from the ontology."
                    } else {
                        "This does not follow from the axioms that the reasoner could use."
                    },
                );
            }
            Progress::All(_) if search.found.iter().all(Vec::is_empty) => {
                _ = widgets::hint(ui, "This holds in every ontology.")
            }
            Progress::All(time) => {
                _ = widgets::hint(
                    ui,
                    format!("All justifications found in {}.", widgets::duration(*time)),
                )
            }
            Progress::Limited | Progress::Stopped(_) => {
                let cause = if let Progress::Stopped(cause) = &search.progress {
                    cause
                } else {
                    "There may be more"
                };
                ui.horizontal_wrapped(|ui| {
                    widgets::hint(ui, widgets::sentence(cause));
                    if widgets::action(ui, "Find more", "Find more justifications").clicked() {
                        self.limit *= 3;
                    }
                });
            }
        }
    }
}

/// Says whether it was clicked.
fn card_header(ui: &mut Ui, index: usize, axioms: usize, open: bool) -> bool {
    let colours = palette(ui);
    let header = ui.allocate_response(
        egui::vec2(ui.available_width(), theme::ROW),
        egui::Sense::click(),
    );
    widgets::shade_hovered(ui, &header);
    let title = format!("{} · {}", index + 1, counted(axioms, "axiom"));
    let galley = widgets::line(
        ui,
        &title,
        theme::bold(theme::SMALL),
        colours.text,
        header.rect.width(),
    );
    widgets::paint_line(ui, header.rect, header.rect.left() + theme::PADDING, galley);
    let icon = if open {
        Icon::Expanded
    } else {
        Icon::Collapsed
    };
    icon.paint(
        ui,
        header.rect.right_center() - egui::vec2(14.0, 0.0),
        colours.weak,
    );
    widgets::describe(
        ui,
        &header,
        egui::Role::Button,
        &format!("Justification {}", index + 1),
        Some(open),
    );
    header.clicked()
}

fn lists(view: &View, goal: &Component, search: &Search) -> Vec<List> {
    let found = &search.found;
    let list = |(index, axioms): (usize, &Vec<_>)| {
        let rows = order::as_argument(goal, axioms)
            .into_iter()
            .map(|(axiom, depth)| {
                let mut row = Row::of(view, &axiom);
                row.depth = depth;
                match found.iter().filter(|other| other.contains(&axiom)).count() {
                    _ if row.origin == Origin::Absent => row.note("removed"),
                    _ if found.len() == 1 => row,
                    count if count == found.len() => row.note("in all"),
                    count => row.note(format!("in {count}")),
                }
            });
        List::new(
            format!("Justification {}", index + 1),
            Content::Axioms,
            rows.collect(),
        )
    };
    found
        .iter()
        .filter(|axioms| !axioms.is_empty())
        .enumerate()
        .map(list)
        .collect()
}

fn as_text(view: &View, goal: &Component, lists: &[List]) -> String {
    let mut text = format!("{}\n", view.renderer().axiom(goal));
    for (index, list) in lists.iter().enumerate() {
        text += &format!("\nJustification {}\n", index + 1);
        for row in &list.rows {
            text += &format!(
                "{}{}\n",
                "  ".repeat(row.depth + 1),
                view.renderer().axiom(&row.axiom.component)
            );
        }
    }
    text
}
