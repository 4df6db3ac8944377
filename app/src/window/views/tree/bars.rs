//! The choices above the tree, and the buttons under it.

use egui::{Key, Margin, Ui};
use otus_document::model::EntityKind;
use otus_workspace::outline::top_and_bottom;
use otus_workspace::query::relation_tree::RelationTrees;
use otus_workspace::words::{counted, grouped};

use super::focus;
use super::rows::TreeMode;
use crate::window::context::{Action, Command, KINDS, ViewContext};
use crate::window::widgets::{self, Icon, Pen, Tab, palette, theme};

const TREES: [(bool, &str); 2] = [(false, "Asserted"), (true, "Inferred")];
const GROUPINGS: [(bool, &str); 2] = [(false, "All"), (true, "By class")];

/// What the user has asked of the rows, from above them.
pub enum HeaderRequest {
    OtherKind,
    FirstRow,
}

pub fn header(
    ui: &mut Ui,
    cx: &ViewContext,
    mode: &mut TreeMode,
    wants_inferred: &mut bool,
) -> Option<HeaderRequest> {
    let mut wish = None;
    let kind = cx.selection.kind();
    ui.spacing_mut().item_spacing = egui::vec2(1.0, 8.0);
    ui.horizontal(|ui| {
        let room = ui.available_width() - 5.0 * (theme::CONTROL + 1.0);
        for (other, name) in KINDS {
            let tab = Tab::new(name, other == kind).icon(Icon::Entity(other), other == kind);
            if tab.max_width(room).show(ui).clicked() {
                cx.send(Command::ShowKind(other));
                mode.filter.clear();
                wish = Some(HeaderRequest::OtherKind);
            }
        }
    });
    ui.horizontal(|ui| {
        if kind == EntityKind::Individual {
            widgets::choice(ui, &mut mode.by_class, &GROUPINGS);
        }
        if top_and_bottom(kind).is_some() {
            widgets::choice(ui, wants_inferred, &TREES);
        }
        if ui.min_rect().width() > 0.0 {
            ui.add_space(theme::GAP);
        }
        wish = wish.take().or(filter_field(ui, mode));
    });
    if kind == EntityKind::Individual && mode.by_class {
        widgets::tabs(ui, wants_inferred, &TREES);
    }
    let reasoning = cx.reasoning();
    let warning = match reasoning.inferred() {
        _ if !*wants_inferred || !mode.can_be_inferred() => return wish,
        None if reasoning.is_inconsistent() => "Inconsistent, so this is the asserted tree.",
        None => "Not classified yet, so this is the asserted tree.",
        Some(_) if reasoning.may_have_more() && reasoning.is_current() => {
            "First results: more may follow."
        }
        Some(_) if reasoning.is_current() || reasoning.running().is_some() => return wish,
        Some(_) => "Out of date: Classify to bring it up to date.",
    };
    let (frame, pen) = (
        egui::Frame::new(),
        Pen::NOTE.tinted(palette(ui).inferred_text),
    );
    frame
        .inner_margin(Margin::symmetric(6, 0))
        .show(ui, |ui| pen.label(ui, warning));
    wish
}

/// Says which relation the tree goes by, if it goes by one.
pub fn relation(ui: &mut Ui, cx: &ViewContext, mode: &mut TreeMode, trees: &RelationTrees) {
    let Some(mut relation) = mode.relation().cloned() else {
        return;
    };
    let name = format!("By {}", cx.names().display(&relation.property));
    let right = |ui: &mut Ui| {
        let closes = widgets::icon_button(
            ui,
            Icon::Close,
            "Back to subclasses",
            palette(ui).weak,
            22.0,
        )
        .clicked();
        relation.with_subclasses ^=
            widgets::check_box(ui, relation.with_subclasses, "and subclasses").clicked();
        closes
    };
    let left = |ui: &mut Ui| {
        if widgets::action(ui, &name, "Choose another relation").clicked() {
            cx.send(Action::TreeByRelation);
        }
    };
    let closes = egui::Sides::new()
        .shrink_left()
        .truncate()
        .show(ui, left, right)
        .1;
    mode.relation = (!closes).then_some(relation);
    if trees.tree.is_partial {
        Pen::NOTE
            .tinted(palette(ui).inferred_text)
            .label(ui, "First results for this relation: more may follow.");
    }
}

fn filter_field(ui: &mut Ui, mode: &mut TreeMode) -> Option<HeaderRequest> {
    let field = widgets::field(ui, &mut mode.filter, "Filter", "Filter");
    if field.lost_focus() && widgets::take_key(ui, Key::Escape) {
        mode.filter.clear();
        focus::give_tree(ui.ctx());
    }
    // The tree takes over, and the same key moves to its first row.
    let down = field.has_focus() && ui.input(|input| input.key_pressed(Key::ArrowDown));
    (down || field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)))
        .then_some(HeaderRequest::FirstRow)
}

pub fn footer(ui: &mut Ui, cx: &ViewContext) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        let buttons = [
            (Action::AddChild, Icon::AddChild),
            (Action::AddSibling, Icon::AddSibling),
            (Action::Rename, Icon::Pencil),
            (Action::Delete, Icon::Bin),
        ];
        for (action, icon) in buttons {
            if widgets::action_button(ui, icon, action, cx.allows(action)) {
                cx.send(action);
            }
        }
        widgets::from_right(ui, |ui| {
            ui.add_space(theme::GAP);
            let kind = cx.selection.kind();
            let text = match cx.selection.all().len() {
                ..2 => counted(cx.outline().count_of(kind), kind.noun()),
                selected => format!("{} selected", grouped(selected)),
            };
            ui.add(egui::Label::new(egui::RichText::new(text).size(theme::NOTE).weak()).truncate());
        });
    });
}
