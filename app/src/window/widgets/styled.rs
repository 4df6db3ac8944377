//! Manchester text in colour, with every name a link.

use std::ops::Range;
use std::sync::Arc;

use egui::text::{CCursor, LayoutJob};
use egui::{
    Color32, CursorIcon, Galley, Id, Pos2, Rect, Role, Sense, Stroke, TextFormat, Ui, WidgetInfo,
};
use otus_document::manchester::{Style, Text};
use otus_document::model::{Component, Entity, EntityKind};
use otus_workspace::query::annotations::web_address;

use super::{palette, theme};
use crate::window::context::{Command, ViewContext};
use crate::window::widgets;

/// How much of its colour dimmed text keeps.
const DIMMED: f32 = 0.68;
/// How much the parts of an axiom that play no role keep.
const IDLE: f32 = 0.36;
/// Longer texts are cut when shown, since laying out a megabyte would stall every frame.
pub const MOST_BYTES: usize = 6000;

/// How to set a text.
#[derive(Clone, Copy)]
pub struct Setting {
    pub size: f32,
    pub dimmed: bool,
}

impl Setting {
    pub const BODY: Self = Self::of(theme::BODY);

    pub const fn of(size: f32) -> Self {
        let dimmed = false;
        Self { size, dimmed }
    }

    pub const fn dimmed(size: f32) -> Self {
        Self { size, dimmed: true }
    }
}

/// The look of text in `style`.
pub fn format(ui: &Ui, cx: &ViewContext, style: &Style, setting: Setting) -> TextFormat {
    let colours = palette(ui);
    let (colour, is_bold) = match style {
        Style::Entity(entity) if cx.is_unsatisfiable(entity) && !entity.is_built_in() => {
            (colours.error, false)
        }
        Style::Keyword => (colours.keyword, true),
        Style::Quantifier => (colours.quantifier, true),
        Style::Connective => (colours.connective, true),
        Style::Literal => (colours.literal, false),
        Style::Variable => (colours.keyword, false),
        _ => (colours.text, false),
    };
    let colour = if setting.dimmed {
        colours.page.lerp_to_gamma(colour, DIMMED)
    } else {
        colour
    };
    let font = if is_bold {
        theme::bold(setting.size)
    } else {
        theme::regular(setting.size)
    };
    let is_deprecated = matches!(style, Style::Entity(entity) if cx.is_deprecated(entity));
    widgets::name_format(font, colour, is_deprecated)
}

/// Lays `text` out in lines of at most `width`.
pub fn layout(ui: &Ui, cx: &ViewContext, text: &Text, setting: Setting, width: f32) -> Arc<Galley> {
    layout_with(ui, cx, text, setting, width, |_, _| {})
}

/// [`layout`], with the look of each style passed through `adjust`.
pub fn layout_with(
    ui: &Ui,
    cx: &ViewContext,
    text: &Text,
    setting: Setting,
    width: f32,
    adjust: impl Fn(&Style, &mut TextFormat),
) -> Arc<Galley> {
    let mut job = LayoutJob::default();
    job.wrap.max_width = width;
    for (span, (piece, style)) in text.spans().iter().zip(text.pieces()) {
        let kept = piece.floor_char_boundary(MOST_BYTES - job.text.len());
        let mut look = format(ui, cx, style, setting);
        look.line_height = Some((setting.size * theme::LEADING).round());
        if *style == Style::Literal && web_address(piece).is_some() {
            look.color = palette(ui).accent;
        }
        if span.is_dimmed {
            look.color = palette(ui).raised.lerp_to_gamma(look.color, IDLE);
        }
        adjust(style, &mut look);
        job.append(&piece[..kept], 0.0, look);
        if kept < piece.len() {
            job.append("…", 0.0, format(ui, cx, &Style::Plain, setting));
            break;
        }
    }
    ui.painter().layout_job(job)
}

/// Paints the `galley` of `text` at `origin`, and makes its names links.
pub fn paint(ui: &Ui, cx: &ViewContext, id: Id, text: &Text, galley: Arc<Galley>, origin: Pos2) {
    let mut characters = 0;
    for (index, span) in text
        .spans()
        .iter()
        .enumerate()
        .take_while(|(_, span)| span.range.end <= MOST_BYTES)
    {
        let name = &text.as_str()[span.range.clone()];
        let start = characters;
        characters += name.chars().count();
        let address = web_address(name).filter(|_| span.style == Style::Literal);
        if address.is_none() && !matches!(span.style, Style::Entity(_)) {
            continue;
        }
        for (line, rect) in boxes(&galley, start..characters).into_iter().enumerate() {
            let (id, rect) = (id.with((index, line)), rect.translate(origin.to_vec2()));
            match (&span.style, &address) {
                (Style::Entity(entity), _) => link(ui, cx, id, rect, entity, name),
                (_, Some(address)) if is_followed(ui, id, rect, name, address) => {
                    cx.send(Command::Browse(address.clone()))
                }
                _ => {}
            }
        }
    }
    ui.painter().galley(origin, galley, palette(ui).text);
}

/// Makes the `name` that is written in `rect` lead to its `entity`.
pub fn link(ui: &Ui, cx: &ViewContext, id: Id, rect: Rect, entity: &Entity, name: &str) {
    if is_followed(ui, id, rect, name, &entity.iri) {
        cx.send(Command::Select(entity.clone()));
    }
}

/// Makes `rect` a link to `target`, and says whether it was clicked.
fn is_followed(ui: &Ui, id: Id, rect: Rect, name: &str, target: &str) -> bool {
    let link = ui.interact(rect, id, Sense::CLICK);
    link.widget_info(|| WidgetInfo::labeled(Role::Link, true, name));
    if link.hovered() {
        let stroke = Stroke::new(1.0, palette(ui).accent);
        ui.painter().hline(rect.x_range(), rect.bottom(), stroke);
    }
    let link = link.on_hover_cursor(CursorIcon::PointingHand);
    link.on_hover_text(target).clicked()
}

/// The boxes around the `characters` of a galley, one for each line.
pub fn boxes(galley: &Galley, characters: Range<usize>) -> Vec<Rect> {
    let start = galley.layout_from_cursor(CCursor {
        prefer_next_row: true,
        ..CCursor::new(characters.start)
    });
    let end = galley.layout_from_cursor(CCursor {
        prefer_next_row: false,
        ..CCursor::new(characters.end)
    });
    let lines = galley
        .rows
        .iter()
        .enumerate()
        .take(end.row + 1)
        .skip(start.row);
    let boxes = lines.map(|(index, line)| {
        let rect = line.rect();
        let left = if index == start.row {
            line.pos.x + line.x_offset(start.column)
        } else {
            rect.left()
        };
        let right = if index == end.row {
            line.pos.x + line.x_offset(end.column)
        } else {
            rect.right()
        };
        rect.with_min_x(left).with_max_x(right)
    });
    boxes.collect()
}

/// Shows `text` as a paragraph.
pub fn show(ui: &mut Ui, cx: &ViewContext, text: &Text, setting: Setting) {
    let galley = layout(ui, cx, text, setting, ui.available_width());
    place(ui, cx, text, galley);
}

/// Shows an axiom as a paragraph.
pub fn axiom(ui: &mut Ui, cx: &ViewContext, axiom: &Component) {
    show(ui, cx, &cx.renderer().axiom(axiom), Setting::BODY);
}

/// Shows a sentence in `colour`, with the names in it standing out.
pub fn sentence(ui: &mut Ui, cx: &ViewContext, text: &Text, colour: Color32) {
    let adjust = |style: &Style, look: &mut TextFormat| match style {
        Style::Entity(it)
            if matches!(
                it.kind,
                EntityKind::ObjectProperty | EntityKind::DataProperty
            ) => {}
        Style::Entity(_) | Style::Variable => look.font_id = theme::bold(theme::BODY),
        Style::Plain => look.color = colour,
        _ => {}
    };
    let galley = layout_with(ui, cx, text, Setting::BODY, ui.available_width(), adjust);
    place(ui, cx, text, galley);
}

fn place(ui: &mut Ui, cx: &ViewContext, text: &Text, galley: Arc<Galley>) {
    let response = ui.allocate_response(galley.size(), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, text));
    paint(ui, cx, response.id, text, galley, response.rect.min);
}

/// A text in one style.
pub fn plain(text: &str) -> Text {
    let mut plain = Text::default();
    plain.push(text, Style::Plain);
    plain
}
