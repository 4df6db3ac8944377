//! One axiom in a list: its text, its note, and the buttons that show under the pointer.

use egui::{Color32, Id, Key, Rect, Response, Role, Sense, Ui, WidgetInfo, pos2, vec2};
use otus_document::manchester::{Style, Text};
use otus_document::model::{Annotation, AnnotationValue, Component, Entity, EntityKind, Literal};
use otus_reasoner::rules;
use otus_workspace::edits;
use otus_workspace::edits::closure::closing;
use otus_workspace::edits::sections::Manner;
use otus_workspace::query::annotations::value_text;

use super::{Content, Origin, Row};
use crate::window::context::{Command, ViewContext};
use crate::window::widgets::{self, Icon, Pen, Setting, focus, palette, styled, take_key, theme};

const BUTTON: f32 = 22.0;
const ASSERT_WIDTH: f32 = 52.0;
const WHY_WIDTH: f32 = 46.0;
const MOST_DEPTH: usize = 4;

/// What the user asks of a row, which its list carries out.
#[derive(Clone, Copy)]
pub enum RowRequest {
    Edit,
    Annotate,
    Remove,
}

const BUTTONS: [(RowRequest, Icon, &str); 3] = [
    (RowRequest::Remove, Icon::Close, "Remove"),
    (RowRequest::Edit, Icon::Pencil, "Edit"),
    (RowRequest::Annotate, Icon::Note, "Annotate"),
];

/// The parts of a row that are the same for axioms and their annotations.
struct Strip<'a> {
    id: Id,
    text: &'a Text,
    setting: Setting,
    icon: Option<Icon>,
    indent: f32,
    note: String,
    fill: Option<Color32>,
    /// The width at the right that buttons take, in place of the note.
    buttons: f32,
}

impl Strip<'_> {
    /// Gives the row's response, and whether it is pointed at or has the keyboard.
    fn show(&self, ui: &mut Ui, cx: &ViewContext) -> (Response, bool) {
        let colours = palette(ui);
        let width = ui.available_width();
        let note = Pen::NOTE.line(ui, &self.note, width * 0.32);
        let left = theme::PADDING + self.indent + self.icon.map_or(0.0, |_| theme::ICON + 2.0);
        let right = (note.size().x + theme::PADDING).max(self.buttons) + theme::GAP;
        let galley = styled::layout(ui, cx, self.text, self.setting, width - left - right);
        let margin = if self.setting.size < theme::BODY {
            3.0
        } else {
            5.0
        };
        // The last line needs no leading under it.
        let height = galley.size().y - 2.0 + 2.0 * margin;
        let (_, rect) = ui.allocate_space(vec2(width, height));
        let response = ui.interact(rect, self.id, Sense::click());
        if response.gained_focus() {
            response.scroll_to_me(None);
        }
        let active = ui.rect_contains_pointer(rect)
            || response.has_focus()
            || response.context_menu_opened();
        if let Some(fill) = self
            .fill
            .or((active && self.buttons > 0.0).then_some(colours.hover))
        {
            ui.painter().rect_filled(rect, theme::RADIUS, fill);
        }
        widgets::describe(ui, &response, Role::ListItem, self.text.as_str(), None);
        let first_line = rect.with_max_y(rect.top() + self.setting.size * 1.21 + 2.0 * margin);
        if let Some(icon) = self.icon {
            icon.paint(
                ui,
                pos2(rect.left() + left - 12.0, first_line.center().y),
                colours.text,
            );
        }
        if !active || self.buttons == 0.0 {
            widgets::paint_note(ui, first_line, note);
        }
        if ui.is_rect_visible(rect) {
            styled::paint(
                ui,
                cx,
                self.id,
                self.text,
                galley,
                rect.min + vec2(left, margin),
            );
        }
        (response, active)
    }

    /// A button `width` wide that ends `offset` from the right of `row`. The row has its keys.
    fn button(&self, ui: &Ui, row: Rect, offset: f32, width: f32, verb: &str) -> Response {
        let centre = pos2(
            row.right() - 3.0 - offset - width / 2.0,
            row.top() + (row.height() / 2.0).min(13.0),
        );
        let button = ui.interact(
            Rect::from_center_size(centre, vec2(width, BUTTON - 2.0)),
            self.id.with(verb),
            Sense::CLICK,
        );
        button.widget_info(|| {
            WidgetInfo::labeled(Role::Button, true, format!("{verb} {}", self.text))
        });
        widgets::shade_hovered(ui, &button);
        button.on_hover_cursor(egui::CursorIcon::PointingHand)
    }

    /// Shows `buttons` if the row is `active`, and takes its keys.
    fn requests(
        &self,
        ui: &Ui,
        row: &Response,
        active: bool,
        buttons: &[(RowRequest, Icon, &str)],
    ) -> Option<RowRequest> {
        let mut request = None;
        for (index, &(asked, icon, verb)) in buttons.iter().enumerate() {
            let button = self.button(ui, row.rect, index as f32 * BUTTON, BUTTON, verb);
            if active {
                icon.paint(ui, button.rect.center(), palette(ui).heading);
            }
            request = request.or(button.on_hover_text(verb).clicked().then_some(asked));
        }
        if is_opened(ui, row) {
            return Some(RowRequest::Edit);
        }
        request.or((row.has_focus() && take_key(ui, Key::Delete)).then_some(RowRequest::Remove))
    }

    /// A check box in the indent of `row`. Says whether it was clicked.
    fn switch(&self, ui: &Ui, row: Rect, is_on: bool) -> bool {
        let centre = pos2(
            row.left() + theme::PADDING + self.indent - BUTTON / 2.0 - 2.0,
            row.top() + (row.height() / 2.0).min(13.0),
        );
        let place = Rect::from_center_size(centre, vec2(BUTTON, BUTTON));
        let response = ui.interact(place, self.id.with("switch"), Sense::click());
        widgets::paint_check(ui, centre, is_on);
        let name = format!("Use {}", self.text);
        widgets::describe(ui, &response, Role::CheckBox, &name, Some(is_on));
        response
            .on_hover_text("Whether the reasoner uses this rule")
            .clicked()
    }

    fn text_button(
        &self,
        ui: &Ui,
        row: Rect,
        (offset, width): (f32, f32),
        text: &str,
        visible: bool,
    ) -> bool {
        let button = self.button(ui, row, offset, width, text);
        if visible {
            let galley = Pen::ACTION.whole(ui, text);
            widgets::paint_line(
                ui,
                button.rect,
                button.rect.center().x - galley.size().x / 2.0,
                galley,
            );
        }
        button.clicked()
    }
}

/// Whether the row got a double click or Enter. A single click gives it the keyboard.
fn is_opened(ui: &Ui, row: &Response) -> bool {
    if row.clicked() {
        focus::give(&row.ctx, row.id);
    }
    row.double_clicked() || row.has_focus() && take_key(ui, Key::Enter)
}

pub fn show(
    ui: &mut Ui,
    cx: &ViewContext,
    id: Id,
    content: &Content,
    row: &Row,
    text: &Text,
) -> Option<RowRequest> {
    let component = &row.axiom.component;
    let foreign = row
        .origin
        .ontology()
        .filter(|&ontology| ontology != cx.active());
    let is_rule = matches!(component, Component::Rule(_));
    let is_query = is_rule && rules::is_query(&row.axiom);
    let is_disabled = is_rule && !rules::is_enabled(&row.axiom);
    let has_switch = is_rule && !is_query && row.origin.ontology().is_some();
    let notes = [
        is_query.then(|| "SQWRL query, asserts nothing".to_owned()),
        is_disabled.then(|| "disabled".to_owned()),
        content
            .annotation(component)
            .filter(|it| *it.ap.0 != *cx.house_rules().definition)
            .map(|it| annotation_note(cx, it)),
        foreign.map(|ontology| cx.ontology_name(ontology)),
        Some(row.note.clone()).filter(|note| !note.is_empty()),
    ];
    let is_stale = row.origin == Origin::Inferred && (row.is_stale || !cx.reasoning().is_current());
    let line = Strip {
        id,
        text,
        setting: Setting {
            dimmed: foreign.is_some()
                || is_stale
                || is_disabled
                || row.origin == Origin::Absent && !row.note.is_empty(),
            ..Setting::BODY
        },
        icon: matches!(content, Content::Section(it, _) if it.manner == Manner::Instances)
            .then_some(Icon::Entity(EntityKind::Individual)),
        indent: row.depth.min(MOST_DEPTH) as f32 * 14.0 + if is_rule { BUTTON } else { 0.0 },
        note: notes.into_iter().flatten().collect::<Vec<_>>().join(" · "),
        fill: (row.origin == Origin::Inferred).then_some(palette(ui).inferred),
        buttons: match row.origin {
            Origin::Asserted(_) => 3.0 * BUTTON,
            Origin::Inferred => ASSERT_WIDTH + WHY_WIDTH,
            Origin::Absent => 0.0,
        },
    };
    let (response, active) = line.show(ui, cx);
    if has_switch && line.switch(ui, response.rect, !is_disabled) {
        cx.send(edits::switch_rule(cx, row.located(cx), is_disabled));
    }
    let mut request = None;
    response.context_menu(|ui| request = menu(ui, cx, content, row, text));
    match row.origin {
        Origin::Asserted(_) => request.or(line.requests(ui, &response, active, &BUTTONS)),
        Origin::Inferred => {
            // A screen reader gets neither the tint nor the dimming.
            if ui.ctx().accesskit_node_builder(id, |_| ()).is_some() {
                let state = if is_stale { "Out of date" } else { "Inferred" };
                let whole = format!("{state}: {}", cx.manchester().axiom(component));
                ui.ctx()
                    .accesskit_node_builder(id, |node| node.set_description(whole));
            }
            if line.text_button(ui, response.rect, (0.0, WHY_WIDTH), "Why?", true)
                || is_opened(ui, &response)
            {
                cx.send(Command::Explain(component.clone()));
            }
            if line.text_button(
                ui,
                response.rect,
                (WHY_WIDTH, ASSERT_WIDTH),
                "Assert",
                active,
            ) {
                cx.send(edits::add(cx, vec![component.clone()]));
            }
            None
        }
        Origin::Absent => None,
    }
}

/// Shows the last annotation of `way`, which leads to it from the axiom of `row`.
pub fn show_annotation(
    ui: &mut Ui,
    cx: &ViewContext,
    id: Id,
    row: &Row,
    way: &[Annotation],
) -> Option<RowRequest> {
    let annotation = way.last()?;
    let mut text = cx.manchester().entity(&Entity::new(
        EntityKind::AnnotationProperty,
        annotation.ap.0.clone(),
    ));
    text.push("  ", Style::Plain);
    text.append(&value_text(cx, &annotation.av, styled::MOST_BYTES));
    let buttons = if row.origin.ontology().is_some() {
        &BUTTONS[..]
    } else {
        &[]
    };
    let line = Strip {
        id,
        text: &text,
        setting: Setting::dimmed(theme::NOTE),
        icon: None,
        indent: row.depth.min(MOST_DEPTH) as f32 * 14.0
            + way.len().min(MOST_DEPTH) as f32 * theme::INDENT,
        note: String::new(),
        fill: None,
        buttons: buttons.len() as f32 * BUTTON,
    };
    let (response, active) = line.show(ui, cx);
    line.requests(ui, &response, active, buttons)
        .filter(|_| !buttons.is_empty())
}

/// An annotation's property, and its language or datatype.
fn annotation_note(cx: &ViewContext, annotation: &Annotation) -> String {
    let names = cx.names();
    let property = &annotation.ap.0;
    let property = names
        .prefixed(property)
        .filter(|_| names.label(property).is_none())
        .unwrap_or_else(|| names.display(property).into_owned());
    match &annotation.av {
        AnnotationValue::Literal(Literal::Language { lang, .. }) => format!("{property} · {lang}"),
        AnnotationValue::Literal(Literal::Datatype { datatype_iri, .. }) => {
            format!("{property} · {}", names.display(datatype_iri))
        }
        _ => property,
    }
}

fn menu(
    ui: &mut Ui,
    cx: &ViewContext,
    content: &Content,
    row: &Row,
    text: &Text,
) -> Option<RowRequest> {
    widgets::menu_body(ui, 280.0);
    let component: &Component = &row.axiom.component;
    let mut request = None;
    if let Some(home) = row.origin.ontology() {
        for (asked, title, key) in [
            (RowRequest::Edit, "Edit", "Enter"),
            (RowRequest::Annotate, "Annotate", ""),
            (RowRequest::Remove, "Remove", "Delete"),
        ] {
            request = request.or(widgets::menu_item(ui, title, key, false).then_some(asked));
        }
        if let Some(closure) = closing(cx, component)
            && widgets::menu_item(ui, "Add closure axiom", "", false)
        {
            cx.send(Command::announced(cx, closure, None));
        }
        if cx.has_imports() && widgets::menu_item(ui, "Move to another ontology…", "", false) {
            cx.send(Command::MoveAxioms(vec![(home, row.axiom.clone())]));
        }
    }
    if row.origin == Origin::Inferred && widgets::menu_item(ui, "Assert", "", false) {
        cx.send(edits::add(cx, vec![component.clone()]));
    }
    let can_follow = row.origin != Origin::Absent
        && otus_document::model::is_logical(component)
        && !matches!(component, Component::Rule(_));
    if can_follow && widgets::menu_item(ui, "Why does this follow?", "", false) {
        cx.send(Command::Explain(component.clone()));
    }
    if (matches!(content, Content::Axioms) || row.about.is_some())
        && widgets::menu_item(ui, "Go to its place", "", false)
    {
        cx.send(Command::ShowAxiom(component.clone()));
    }
    if widgets::menu_item(ui, "Copy", "", false) {
        ui.ctx().copy_text(text.to_string());
    }
    request
}
