//! The middle of the Entities tab: everything about the selected entity.

mod candidates;
mod description;
mod inferences;
mod questions;
mod text;

use egui::Ui;
use otus_document::model::{Component, Entity, subject_of};

use super::action::Action;
use super::axioms::{Content, List, Lists, Origin, Row};
use super::command::Command;
use super::look::theme::{self, palette};
use super::look::widgets::{self, Tab};
use super::memo::Memo;
use super::outline::NodeId;
use super::side::explanation;
use super::view::View;
use description::Description;
use inferences::Inferences;
pub use inferences::is_respelt_value;
use text::FrameText;

/// How many of the nearest ancestors stand above the title.
const CRUMBS: usize = 4;

#[derive(Clone, Copy, Default, PartialEq)]
enum Page {
    #[default]
    Description,
    Usage,
    Text,
}

#[derive(Default)]
pub struct EntityPanel {
    page: Page,
    lists: Lists,
    inferences: Inferences,
    description: Memo<(Entity, [u64; 3]), Description>,
    usage_count: Memo<(Entity, u64), usize>,
    usage: Memo<(Entity, u64), List>,
    text: FrameText,
}

impl EntityPanel {
    /// Gives the description the keyboard.
    pub fn focus(&mut self) {
        self.page = Page::Description;
        self.lists.focus_first();
    }

    /// `path` leads from the root of the tree to the selected row.
    pub fn show(&mut self, ui: &mut Ui, view: &View, path: &[NodeId]) {
        let Some(entity) = view.selection.main() else {
            return nothing_selected(ui, view);
        };
        let key = (entity.clone(), view.stamp);
        widgets::page(ui, ("entity", entity, self.page as u8), |ui| {
            header(ui, view, entity, path);
            let uses = *self
                .usage_count
                .get(key.clone(), || uses(view, entity).count());
            ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().item_spacing.x = 2.0;
                for (page, name, count) in [
                    (Page::Description, "Description", 0),
                    (Page::Usage, "Usage", uses),
                    (Page::Text, "Text", 0),
                ] {
                    if Tab::new(name, self.page == page)
                        .count(count, None)
                        .show(ui)
                        .clicked()
                    {
                        self.page = page;
                    }
                }
            });
            match self.page {
                Page::Description => {
                    self.inferences.follow(view, entity);
                    let stamps = [view.stamp, view.reasoning.stamp(), self.inferences.stamp()];
                    let describe =
                        || Description::new(view, entity, self.inferences.all(view, entity));
                    self.description
                        .get((entity.clone(), stamps), describe)
                        .show(ui, view, &mut self.lists);
                    if let Some(caveat) = self.inferences.caveat() {
                        ui.add_space(theme::SECTION_GAP);
                        widgets::hint(ui, caveat);
                    }
                }
                Page::Usage => {
                    let list = self.usage.get(key, || {
                        List::new("Used in", Content::Axioms, uses_as_rows(view, entity))
                            .sorted(view)
                    });
                    self.lists.show(ui, view, list);
                    if list.rows.is_empty() {
                        widgets::hint(
                            ui,
                            format!(
                                "Nothing but its own description mentions this {}.",
                                entity.kind
                            ),
                        );
                    }
                }
                Page::Text => self.text.show(ui, view, entity),
            }
        });
    }
}

/// The axioms about other things that mention `entity`.
fn uses<'a>(
    view: &'a View,
    entity: &'a Entity,
) -> impl Iterator<Item = (Origin, &'a std::sync::Arc<otus_document::model::Axiom>)> {
    let is_elsewhere = |component: &Component| subject_of(component).iri() != Some(&entity.iri);
    let mentions = view
        .mentions(entity)
        .filter(move |(_, axiom)| is_elsewhere(&axiom.component));
    mentions.map(|(ontology, axiom)| (Origin::Asserted(ontology), axiom))
}

fn uses_as_rows(view: &View, entity: &Entity) -> Vec<Row> {
    uses(view, entity)
        .map(|(origin, axiom)| Row::new(axiom.clone(), origin))
        .collect()
}

fn nothing_selected(ui: &mut Ui, view: &View) {
    let kind = view.selection.kind();
    ui.add_space(ui.available_height() * 0.3);
    ui.vertical_centered(|ui| {
        let advice = match view.outline.count_of(kind) {
            0 => format!("This ontology has no {kind} of its own yet."),
            _ => format!(
                "Select {} {kind} at the left, or search with {}.",
                widgets::article(kind.noun()),
                Action::Search.key_text(ui.ctx())
            ),
        };
        widgets::label(ui, advice, theme::regular(theme::LEAD), palette(ui).weak);
        ui.add_space(theme::SECTION_GAP);
        if widgets::button(ui, &format!("New {kind}"))
            .on_hover_text(Action::AddChild.key_text(ui.ctx()))
            .clicked()
        {
            view.send(Action::AddChild);
        }
    });
}

fn header(ui: &mut Ui, view: &View, entity: &Entity, path: &[NodeId]) {
    let colours = palette(ui);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.spacing_mut().interact_size.y = 16.0;
        crumbs(ui, view, entity, path);
        let unsatisfiable = view.is_unsatisfiable(entity) && !entity.is_built_in();
        let title = egui::RichText::new(view.name(entity)).font(theme::bold(theme::TITLE));
        let title = if view.is_deprecated(entity) {
            title.strikethrough()
        } else {
            title
        };
        let title = egui::Label::new(title.color(if unsatisfiable {
            colours.error
        } else {
            colours.text
        }));
        if ui
            .add(title.wrap().sense(egui::Sense::CLICK))
            .double_clicked()
        {
            view.send(Action::Rename);
        }
        let iri = egui::RichText::new(&*entity.iri)
            .size(theme::SMALL)
            .color(colours.weak);
        ui.add(egui::Label::new(iri).wrap().selectable(true));
        ui.add_space(theme::GAP);
        if unsatisfiable {
            unsatisfiable_banner(ui, view, entity);
        }
        if view.is_deprecated(entity) {
            widgets::banner(
                ui,
                colours.inferred,
                colours.inferred_text,
                &format!("This {} is deprecated.", entity.kind),
                None,
            );
        }
    });
}

fn unsatisfiable_banner(ui: &mut Ui, view: &View, entity: &Entity) {
    let colours = palette(ui);
    let text = match (view.reasoning.is_current(), entity.kind) {
        (false, _) => "Unsatisfiable when it was last classified.",
        (_, otus_document::model::EntityKind::Class) => {
            "Unsatisfiable: this class can have no instance."
        }
        _ => "Unsatisfiable: this property can relate nothing.",
    };
    if widgets::banner(
        ui,
        colours.error_fill,
        colours.error,
        text,
        Some(("Why?", "Why is it unsatisfiable?")),
    ) {
        view.send(Command::Explain(explanation::unsatisfiability(entity)));
    }
}

fn crumbs(ui: &mut Ui, view: &View, entity: &Entity, path: &[NodeId]) {
    let colours = palette(ui);
    let catalog = &view.outline.catalog;
    let above = match path {
        [_, above @ .., last] if catalog.entity(*last) == entity => above,
        _ => &[],
    };
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        if above.is_empty() {
            widgets::hint(
                ui,
                widgets::sentence(entity.kind.noun()).trim_end_matches('.'),
            );
        }
        let skipped = above.len().saturating_sub(CRUMBS);
        for (index, &node) in above.iter().enumerate().skip(skipped) {
            if index > 0 {
                widgets::hint(ui, if index == skipped { "… ›" } else { "›" });
            }
            let ancestor = catalog.entity(node);
            let crumb = egui::Label::new(
                egui::RichText::new(view.name(ancestor))
                    .size(theme::SMALL)
                    .color(colours.weak),
            );
            if ui
                .add(crumb.sense(egui::Sense::CLICK))
                .on_hover_cursor(egui::CursorIcon::PointingHand)
                .clicked()
            {
                view.send(Command::Select(ancestor.clone()));
            }
        }
    });
}
