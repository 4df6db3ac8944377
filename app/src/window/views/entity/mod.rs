//! The middle of the Entities tab: everything about the selected entity.

mod description;

mod text;

use egui::Ui;
use otus_document::model::{Component, Entity, subject_of};
use otus_workspace::explain::impossibility;
use otus_workspace::query::entity::Inferences;
use otus_workspace::vocabulary::id_of;
use otus_workspace::words::{article, sentence};
use otus_workspace::{Derived, Revision};

use crate::window::context::{Action, Command, TabKind, TabName, View, ViewContext, ViewRequest};
use crate::window::widgets::axioms::{Content, List, Lists, Origin, Row};
use crate::window::widgets::{self, Pen, Tab, palette, theme};
use description::Description;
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
    /// With the revision of the `inferences`.
    description: Derived<Description, (Entity, Revision)>,
    usage_count: Derived<usize, Entity>,
    usage: Derived<List, Entity>,
    text: FrameText,
}

pub const TAB: TabKind = TabKind {
    has_tree: true,
    ..TabKind::of::<EntityPanel>(TabName::ENTITIES, "Entities tab")
};

impl View for EntityPanel {
    fn show(&mut self, ui: &mut Ui, cx: &ViewContext) {
        let Some(entity) = cx.selection.main() else {
            return nothing_selected(ui, cx);
        };

        widgets::page(ui, ("entity", entity, self.page as u8), |ui| {
            header(ui, cx, entity);
            let uses = *self
                .usage_count
                .derive(cx.on_axioms(), entity.clone(), || uses(cx, entity).count());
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
                    self.inferences.follow(cx, entity);
                    let subject = (entity.clone(), self.inferences.revision());
                    let describe =
                        || Description::new(cx, entity, self.inferences.rows(cx, entity));
                    self.description
                        .derive(cx.on_results(), subject, describe)
                        .show(ui, cx, &mut self.lists);
                    if let Some(caveat) = self.inferences.caveat() {
                        ui.add_space(theme::SECTION_GAP);
                        widgets::hint(ui, caveat);
                    }
                }
                Page::Usage => {
                    let list = self.usage.derive(cx.on_axioms(), entity.clone(), || {
                        List::new("Used in", Content::Axioms, uses_as_rows(cx, entity)).sorted(cx)
                    });
                    self.lists.show(ui, cx, list);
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
                Page::Text => self.text.show(ui, cx, entity),
            }
        });
    }

    fn hear(&mut self, request: &ViewRequest, _: &ViewContext) {
        if let ViewRequest::FocusDescription = request {
            self.page = Page::Description;
            self.lists.focus_first();
        }
    }
}

/// The axioms about other things that mention `entity`.
fn uses<'a>(
    cx: &'a ViewContext,
    entity: &'a Entity,
) -> impl Iterator<Item = (Origin, &'a std::sync::Arc<otus_document::model::Axiom>)> {
    let is_elsewhere = |component: &Component| subject_of(component).iri() != Some(&entity.iri);
    let mentions = cx
        .mentions(entity)
        .filter(move |(_, axiom)| is_elsewhere(&axiom.component));
    mentions.map(|(ontology, axiom)| (Origin::Asserted(ontology), axiom))
}

fn uses_as_rows(cx: &ViewContext, entity: &Entity) -> Vec<Row> {
    uses(cx, entity)
        .map(|(origin, axiom)| Row::new(axiom.clone(), origin))
        .collect()
}

fn nothing_selected(ui: &mut Ui, cx: &ViewContext) {
    let kind = cx.selection.kind();
    ui.add_space(ui.available_height() * 0.3);
    ui.vertical_centered(|ui| {
        let advice = match cx.outline().count_of(kind) {
            0 => format!("This ontology has no {kind} of its own yet."),
            _ => format!(
                "Select {} {kind} at the left, or search with {}.",
                article(kind.noun()),
                Action::Search.entry().key_text(ui.ctx())
            ),
        };
        Pen::ADVICE.label(ui, advice);
        ui.add_space(theme::SECTION_GAP);
        if widgets::button(ui, &format!("New {kind}"))
            .on_hover_text(Action::AddChild.entry().key_text(ui.ctx()))
            .clicked()
        {
            cx.send(Action::AddChild);
        }
    });
}

fn header(ui: &mut Ui, cx: &ViewContext, entity: &Entity) {
    let colours = palette(ui);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.spacing_mut().interact_size.y = 16.0;
        crumbs(ui, cx, entity);
        let unsatisfiable = cx.is_unsatisfiable(entity) && !entity.is_built_in();
        let title = egui::RichText::new(cx.name(entity)).font(theme::bold(theme::TITLE));
        let title = if cx.is_deprecated(entity) {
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
            cx.send(Action::Rename);
        }
        let iri = Pen::HINT.rich(ui, &*entity.iri);
        ui.horizontal_wrapped(|ui| {
            if let Some(id) = id_of(&entity.iri)
                && widgets::action(ui, &id, &format!("Copy {id}"))
                    .on_hover_text("Copy the ID")
                    .clicked()
            {
                cx.send(Command::Notify(format!("Copied {id}.")));
                ui.ctx().copy_text(id);
            }
            ui.add(egui::Label::new(iri).wrap().selectable(true));
        });
        ui.add_space(theme::GAP);
        if unsatisfiable {
            unsatisfiable_banner(ui, cx, entity);
        }
        if cx.is_deprecated(entity) {
            widgets::warning(ui, &format!("This {} is deprecated.", entity.kind), None);
        }
    });
}

fn unsatisfiable_banner(ui: &mut Ui, cx: &ViewContext, entity: &Entity) {
    let text = match (cx.reasoning().is_current(), entity.kind) {
        (false, _) => "Unsatisfiable when it was last classified.",
        (_, otus_document::model::EntityKind::Class) => {
            "Unsatisfiable: this class can have no instance."
        }
        _ => "Unsatisfiable: this property can relate nothing.",
    };
    if widgets::alarm(ui, text, Some(("Why?", "Why is it unsatisfiable?"))) {
        cx.send(Command::Explain(impossibility(entity)));
    }
}

fn crumbs(ui: &mut Ui, cx: &ViewContext, entity: &Entity) {
    let registry = &cx.outline().registry;
    let above = match cx.path {
        [_, above @ .., last] if registry.entity(*last) == entity => above,
        _ => &[],
    };
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        if above.is_empty() {
            widgets::hint(ui, sentence(entity.kind.noun()).trim_end_matches('.'));
        }
        let skipped = above.len().saturating_sub(CRUMBS);
        for (index, &node) in above.iter().enumerate().skip(skipped) {
            if index > 0 {
                widgets::hint(ui, if index == skipped { "… ›" } else { "›" });
            }
            let ancestor = registry.entity(node);
            let crumb = egui::Label::new(Pen::HINT.rich(ui, cx.name(ancestor)));
            if ui
                .add(crumb.sense(egui::Sense::CLICK))
                .on_hover_cursor(egui::CursorIcon::PointingHand)
                .clicked()
            {
                cx.send(Command::Select(ancestor.clone()));
            }
        }
    });
}
