//! What differs from a commit of git: the axioms by term, and the inferences gained and lost.

use std::collections::BTreeMap;
use std::sync::Arc;

use egui::{Popup, Ui};
use otus_document::diff::Topic;
use otus_document::manchester::{Renderer, Text};
use otus_document::model::{Axiom, Component, for_each_entity};
use otus_workspace::changes::{AxiomChange, Consequences, Direction, Listing, TermChanges};
use otus_workspace::git::{References, SINCE_PARTING};
use otus_workspace::words::{counted, sentence};
use otus_workspace::{Derived, Revision};
use rustc_hash::FxHashMap;

use crate::window::context::{Command, TabKind, TabName, View, ViewContext};
use crate::window::widgets::axioms::{Content, List, Lists, Origin, Row};
use crate::window::widgets::{self, Pen, Setting, banners, palette, styled, theme};

pub const TAB: TabKind = TabKind {
    has_tree: true,
    applies: |cx| cx.tracker().references().is_some(),
    ..TabKind::of::<ChangesView>(TabName("Changes"), "Changes since a commit")
};

const HEAD: &str = "HEAD";
/// How many terms, or axioms of one term, show at first, and how many more with each click.
const PAGE: usize = 20;
const SIGN_SIZE: egui::Vec2 = egui::vec2(18.0, 17.0);
const REVERT_WIDTH: f32 = 64.0;

#[derive(Default)]
struct ChangesView {
    /// What is compared with, if not `HEAD`.
    branch: Option<String>,
    /// Whether that is taken as it was when the present branch left it.
    is_since_parting: bool,
    /// The clicks for more axioms of a term, and under `None` for more terms.
    pages: BTreeMap<Option<Topic>, usize>,
    /// Each axiom and its annotations, by its term's place and its own.
    texts: Derived<FxHashMap<[usize; 2], Vec<Text>>, Revision>,
    inferences: Derived<Vec<List>, Revision>,
    lists: Lists,
}

impl View for ChangesView {
    fn show(&mut self, ui: &mut Ui, cx: &ViewContext) {
        widgets::page(ui, "changes", |ui| {
            let Some(references) = cx.tracker().references() else {
                return drop(widgets::hint(
                    ui,
                    "This ontology is not in a git repository.",
                ));
            };
            let revision = match (&self.branch, self.is_since_parting) {
                (Some(branch), true) => format!("{branch}{SINCE_PARTING}"),
                (branch, _) => branch.clone().unwrap_or(HEAD.to_owned()),
            };
            let listing = cx.tracker().listing(&revision);
            ui.horizontal_wrapped(|ui| {
                self.choose_commit(ui, references);
                if let Some(Ok(listing)) = listing {
                    copy_button(ui, cx, listing);
                }
            });
            match listing {
                None => drop(widgets::hint(ui, "Comparing…")),
                Some(Err(cause)) => drop(widgets::hint(ui, sentence(cause))),
                Some(Ok(listing)) if listing.terms.is_empty() => {
                    widgets::hint(ui, "No axiom differs.");
                }
                Some(Ok(listing)) => {
                    self.show_inferences(ui, cx);
                    self.show_terms(ui, cx, listing);
                }
            }
        });
    }

    fn typed(&self) -> Vec<String> {
        self.lists.typed().map(str::to_owned).collect()
    }
}

impl ChangesView {
    fn choose_commit(&mut self, ui: &mut Ui, references: &References) {
        widgets::hint(ui, "Compared with");
        let chosen = self.branch.clone().unwrap_or(HEAD.to_owned());
        let button = widgets::dropdown(ui, &chosen, "Compare with", 260.0);
        Popup::menu(&button).gap(4.0).show(|ui| {
            widgets::menu_body(ui, 340.0);
            let area = egui::ScrollArea::vertical().min_scrolled_height(420.0);
            let count = references.branches.len() + 1;
            (area.max_height(420.0)).show_rows(ui, theme::ROW, count, |ui, rows| {
                for row in rows {
                    let branch = row.checked_sub(1).map(|it| &references.branches[it].0);
                    let (name, note) = branch.map_or((HEAD, "the last commit"), |it| (it, ""));
                    if widgets::menu_item(ui, name, note, branch == self.branch.as_ref()) {
                        self.branch = branch.cloned();
                    }
                }
            });
        });
        if self.branch.is_some() {
            let parting =
                widgets::check_box(ui, self.is_since_parting, "Where this branch left it");
            let parting =
                parting.on_hover_text("Leave out what it has gained since, as a pull request does");
            self.is_since_parting ^= parting.clicked();
        }
    }

    fn show_inferences(&mut self, ui: &mut Ui, cx: &ViewContext) {
        let inferred = cx.tracker().inferred();
        ui.add_space(theme::SECTION_GAP);
        if !inferred.is_current() {
            banners::out_of_date(ui, cx);
        }
        banners::inconsistent(ui, cx, "The ontology is inconsistent.");
        if let Some(cause) = inferred.failure() {
            widgets::error(ui, sentence(cause));
        }
        let current = inferred.consequences().filter(|_| inferred.is_current());
        for remark in current.iter().flat_map(|it| it.remarks()) {
            widgets::hint(ui, remark);
        }
        if inferred.is_reasoning() {
            widgets::hint(ui, "Reasoning over the older version…");
        } else if current.is_none() && (inferred.is_working() || cx.reasoning().running().is_some())
        {
            widgets::hint(ui, "Comparing the inferences…");
        }
        let Some(consequences) = inferred.consequences() else {
            return;
        };
        let lists = (self.inferences).derive(cx.on_axioms(), inferred.revision(), || {
            lists(consequences, inferred.is_current())
        });
        for list in lists.iter() {
            self.lists.show(ui, cx, list);
        }
    }

    fn show_terms(&mut self, ui: &mut Ui, cx: &ViewContext, listing: &Listing) {
        widgets::heading(ui, &listing.summary, None);
        let shown = self.shown(None, listing.terms.len());
        for (place, term) in listing.terms[..shown].iter().enumerate() {
            ui.push_id(place, |ui| self.show_term(ui, cx, listing, (place, term)));
        }
        self.more(ui, None, listing.terms.len() - shown, "more term");
    }

    fn show_term(
        &mut self,
        ui: &mut Ui,
        cx: &ViewContext,
        listing: &Listing,
        (place, term): (usize, &TermChanges),
    ) {
        let (title, colours) = (listing.title(&term.topic), palette(ui));
        ui.add_space(theme::GAP);
        with_revert(ui, cx, &term.changes, ("Revert all", title), |ui| {
            ui.spacing_mut().interact_size.y = 0.0;
            ui.horizontal(|ui| show_title(ui, cx, term, title));
        });
        let shown = self.shown(Some(&term.topic), term.changes.len());
        let texts = (self.texts).derive(cx.on_axioms(), cx.tracker().revision(), Default::default);
        for (own_place, change) in term.changes[..shown].iter().enumerate() {
            let texts =
                (texts.entry([place, own_place])).or_insert_with(|| texts_of(cx, listing, change));
            let (sign, colour, dimmed) = match change.direction {
                Direction::Added => ("+", colours.good, false),
                Direction::Removed => ("−", colours.error, true),
            };
            let (own, name) = (std::slice::from_ref(change), format!("{sign} {}", texts[0]));
            ui.push_id(own_place, |ui| {
                with_revert(ui, cx, own, ("Revert", &name), |ui| {
                    let (_, rect) = ui.allocate_space(SIGN_SIZE);
                    let rect = rect.with_min_x(rect.left() + theme::GAP);
                    Pen::BODY.bold().tinted(colour).write(ui, sign, rect);
                    ui.vertical(|ui| {
                        for (line, text) in texts.iter().enumerate() {
                            let size = if line == 0 { theme::BODY } else { theme::SMALL };
                            styled::show(ui, cx, text, Setting { size, dimmed });
                        }
                    });
                });
            });
        }
        self.more(
            ui,
            Some(&term.topic),
            term.changes.len() - shown,
            "more axiom",
        );
    }

    fn shown(&self, list: Option<&Topic>, count: usize) -> usize {
        let clicks = self.pages.get(&list.cloned()).copied().unwrap_or(0);
        count.min(PAGE * (clicks + 1))
    }

    fn more(&mut self, ui: &mut Ui, list: Option<&Topic>, rest: usize, noun: &str) {
        let text = format!("{}…", counted(rest, noun));
        if rest > 0 && widgets::action(ui, &text, &text).clicked() {
            *self.pages.entry(list.cloned()).or_default() += 1;
        }
    }
}

fn show_title(ui: &mut Ui, cx: &ViewContext, term: &TermChanges, title: &str) {
    let pen = Pen::BODY.bold();
    let Topic::Named(iri) = &term.topic else {
        return drop(pen.label(ui, title));
    };
    let entity = cx.entity_named(iri);
    let link = |ui: &mut Ui| widgets::text_button(ui, title, &format!("Go to {title}"), pen);
    if ui.add_enabled_ui(entity.is_some(), link).inner.clicked() {
        entity
            .into_iter()
            .for_each(|it| cx.send(Command::Select(it)));
    }
    widgets::hint(ui, term.standing.word());
}

/// A line of `contents`, and at its right a button that takes `changes` back.
fn with_revert(
    ui: &mut Ui,
    cx: &ViewContext,
    changes: &[AxiomChange],
    (verb, what): (&str, &str),
    contents: impl FnOnce(&mut Ui),
) {
    ui.horizontal_top(|ui| {
        let size = egui::vec2(ui.available_width() - REVERT_WIDTH - 2.0 * theme::GAP, 0.0);
        let layout = egui::Layout::left_to_right(egui::Align::Min);
        ui.allocate_ui_with_layout(size, layout, |ui| {
            ui.set_width(size.x);
            contents(ui);
        });
        if widgets::action(ui, verb, &format!("{verb} {what}")).clicked() {
            cx.send(AxiomChange::revert(changes, cx.names()));
        }
    });
}

/// The axiom of `change`, and then each annotation on it.
fn texts_of(cx: &ViewContext, listing: &Listing, change: &AxiomChange) -> Vec<Text> {
    let mut is_known = true;
    for_each_entity(&change.axiom, |_, iri| {
        is_known &= cx.entity_named(iri).is_some()
    });
    if let Component::AnnotationAssertion(it) = &change.axiom.component {
        is_known &= cx.names().kinds_of(&it.subject).iter().next().is_some();
    }
    // Only the listing still has the labels of what is deleted.
    let renderer = match is_known {
        true => cx.renderer(),
        false => Renderer::new(&listing.names).with_notation(cx.settings().notation),
    };
    let notes = change.annotations().map(|it| renderer.annotation(it));
    [renderer.axiom(&change.axiom.component)]
        .into_iter()
        .chain(notes)
        .collect()
}

fn lists(consequences: &Consequences, is_current: bool) -> Vec<List> {
    let note = if is_current { "" } else { "out of date" };
    let list = |(title, direction, axioms): (&str, _, &[Arc<Axiom>])| {
        let origin = match direction {
            Direction::Added => Origin::Inferred,
            Direction::Removed => Origin::Absent,
        };
        let rows =
            (axioms.iter()).map(|it| Row::new(it.clone(), origin).stale(!is_current).note(note));
        List::new(title, Content::Axioms, rows.collect())
    };
    consequences.lists().map(list).collect()
}

/// It waits until the inferences are those of the axioms, unless the reasoner is not going to run.
fn copy_button(ui: &mut Ui, cx: &ViewContext, listing: &Listing) {
    let inferred = cx.tracker().inferred();
    let consequences = inferred.consequences().filter(|_| inferred.is_current());
    let is_coming = cx.reasoning().running().is_some() || inferred.is_working();
    let is_ready = cx.tracker().is_current(cx) && (consequences.is_some() || !is_coming);
    let button = ui.add_enabled_ui(is_ready, |ui| widgets::button(ui, "Copy as Markdown"));
    if button.inner.clicked() {
        let inferences = consequences.map(|it| it.markdown());
        let notice = match inferences {
            Some(_) => "Copied the changes and their inferences.",
            None => "Copied the changes, without inferences: there are none up to date.",
        };
        (ui.ctx()).copy_text(listing.markdown() + &inferences.unwrap_or_default());
        cx.send(Command::Notify(notice.to_owned()));
    }
}
