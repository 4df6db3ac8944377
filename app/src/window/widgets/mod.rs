//! How the window looks, and the controls that views share. Each has an accessible name and shows
//! keyboard focus.

pub mod axioms;
pub mod banners;
mod buttons;
pub mod editor;
pub mod focus;
mod fonts;
pub mod icons;
pub mod imports;
mod input;
pub mod layered;
mod menus;
mod pen;
mod scroller;
pub mod styled;
pub mod theme;

pub use editor::{ExpressionBox, InputState};
pub use focus::Arrival;
pub use icons::Icon;
pub use pen::Pen;
pub use scroller::Scroller;
pub use styled::Setting;
pub use theme::palette;

use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align, Color32, FontId, Frame, Galley, Label, Layout, Margin, Rect, Response, Role, Stroke,
    StrokeKind, TextFormat, Ui, Vec2, WidgetInfo, pos2, vec2,
};

pub use buttons::*;
pub use input::*;
pub use menus::*;

const NARROWEST_CHARACTER: f32 = 2.5;

/// One line of `text` in any format, cut with an ellipsis at `width`.
pub fn formatted_line(ui: &Ui, text: &str, format: TextFormat, width: f32) -> Arc<Galley> {
    // All of a text is shaped before it is cut, so what cannot possibly fit is left out first.
    let most = (width / NARROWEST_CHARACTER).max(1.0) as usize;
    let mut job = LayoutJob::single_section(text.chars().take(most).collect(), format);
    job.wrap = TextWrapping::truncate_at_width(width.max(0.0));
    job.break_on_newline = false;
    ui.painter().layout_job(job)
}

/// The look of an entity's name, which is struck through if it `is_deprecated`.
pub fn name_format(font: FontId, colour: Color32, is_deprecated: bool) -> TextFormat {
    let mut format = TextFormat::simple(font, colour);
    if is_deprecated {
        format.strikethrough = Stroke::new(1.0, colour);
    }
    format
}

/// Paints `galley` from `left`, centred on the height of `row`.
pub fn paint_line(ui: &Ui, row: Rect, left: f32, galley: Arc<Galley>) {
    let top = row.center().y - galley.size().y / 2.0;
    ui.painter()
        .galley(pos2(left, top), galley, palette(ui).text);
}

/// Paints `galley` as a note at the right end of `row`.
pub fn paint_note(ui: &Ui, row: Rect, galley: Arc<Galley>) {
    let left = row.right() - theme::PADDING - galley.size().x;
    paint_line(ui, row, left, galley);
}

/// Paints a box with a thin border.
pub fn paint_box(ui: &Ui, rect: Rect, radius: impl Into<f32>, fill: Color32, border: Color32) {
    let painter = ui.painter();
    painter.rect(rect, radius.into(), fill, (1.0, border), StrokeKind::Inside);
}

/// Gives a hand-painted control its role and name, and rings it while it has the keyboard.
pub fn describe(ui: &Ui, response: &Response, role: Role, name: &str, chosen: Option<bool>) {
    let enabled = ui.is_enabled();
    response.widget_info(|| WidgetInfo {
        selected: chosen,
        ..WidgetInfo::labeled(role, enabled, name)
    });
    if response.has_focus() {
        let ring = Stroke::new(1.5, palette(ui).accent);
        ui.painter()
            .rect_stroke(response.rect, theme::RADIUS, ring, StrokeKind::Inside);
    }
}

/// Shades a control under the pointer.
pub fn shade_hovered(ui: &Ui, response: &Response) {
    if response.hovered() {
        ui.painter()
            .rect_filled(response.rect, theme::RADIUS, palette(ui).hover);
    }
}

/// An icon in the flow of a line.
pub fn icon(ui: &mut Ui, icon: Icon, colour: Color32) {
    let (_, rect) = ui.allocate_space(Vec2::splat(theme::ICON));
    icon.paint(ui, rect.center(), colour);
}

/// Secondary text: what to do next, or how something went.
pub fn hint(ui: &mut Ui, text: impl Into<String>) -> Response {
    Pen::HINT.label(ui, text)
}

/// What went wrong.
pub fn error(ui: &mut Ui, text: impl Into<String>) -> Response {
    Pen::SMALL.tinted(palette(ui).error).label(ui, text)
}

/// The title of a page.
pub fn title(ui: &mut Ui, text: &str) -> Response {
    Pen::TITLE.label(ui, text)
}

/// The heading of a section. With `add`, a button of that name follows.
pub fn heading(ui: &mut Ui, text: &str, add: Option<&str>) -> Option<Response> {
    let colours = palette(ui);
    ui.add_space(theme::SECTION_GAP);
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        Pen::HEADING.label(ui, text);
        add.map(|name| icon_button(ui, Icon::Plus, name, colours.accent, 22.0))
    })
    .inner
}

/// A row with a `key` in bold, a `value` and a `note`. Gives which of the named `buttons`, counted
/// from the right, was pressed.
pub fn entry(
    ui: &mut Ui,
    key: &str,
    value: &str,
    note: &str,
    buttons: &[(Icon, String)],
) -> Option<usize> {
    const KEY_WIDTH: f32 = 110.0;
    let colours = palette(ui);
    let left = |ui: &mut Ui| {
        ui.add_space(theme::PADDING);
        if !key.is_empty() {
            let (_, rect) = ui.allocate_space(vec2(KEY_WIDTH, theme::ROW));
            Pen::SMALL.bold().write(ui, key, rect);
        }
        ui.add(Label::new(value).truncate().selectable(true));
    };
    let right = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        let pressed: Vec<_> = buttons
            .iter()
            .map(|(icon, name)| icon_button(ui, *icon, name, colours.weak, 22.0).clicked())
            .collect();
        ui.add_space(theme::GAP);
        Pen::NOTE.label(ui, note);
        pressed.iter().position(|&pressed| pressed)
    };
    egui::Sides::new()
        .shrink_left()
        .truncate()
        .height(theme::ROW)
        .show(ui, left, right)
        .1
}

/// A yellow strip with a sentence. With `button`, a text and a name, says if that was pressed.
pub fn warning(ui: &mut Ui, text: &str, button: Option<(&str, &str)>) -> bool {
    let colours = palette(ui);
    strip(ui, [colours.inferred, colours.inferred_text], text, button)
}

/// The same in red.
pub fn alarm(ui: &mut Ui, text: &str, button: Option<(&str, &str)>) -> bool {
    let colours = palette(ui);
    strip(ui, [colours.error_fill, colours.error], text, button)
}

fn strip(
    ui: &mut Ui,
    [fill, colour]: [Color32; 2],
    text: &str,
    button: Option<(&str, &str)>,
) -> bool {
    let frame = Frame::new()
        .fill(fill)
        .corner_radius(theme::RADIUS)
        .inner_margin(Margin::symmetric(10, 3));
    let left = |ui: &mut Ui| {
        icon(ui, Icon::Warning, colour);
        Pen::SMALL.tinted(colour).label(ui, text);
    };
    let right = |ui: &mut Ui| button.is_some_and(|(text, name)| action(ui, text, name).clicked());
    let sides = egui::Sides::new().shrink_left().wrap().height(theme::ROW);
    let strip = frame.show(ui, |ui| sides.show(ui, left, right));
    ui.add_space(theme::GAP);
    strip.inner.1
}

/// Lays `contents` out from the right edge of the present line.
pub fn from_right<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    ui.with_layout(Layout::right_to_left(Align::Center), contents)
        .inner
}

/// A scrolling page with margins, no wider than is comfortable to read.
pub fn page(ui: &mut Ui, id: impl egui::AsIdSalt, contents: impl FnOnce(&mut Ui)) {
    wide_page(ui, id, |ui| {
        ui.set_width(ui.available_width().min(theme::PAGE_WIDTH));
        contents(ui);
    });
}

/// A scrolling page with margins that takes the whole width, as a picture may need.
pub fn wide_page(ui: &mut Ui, id: impl egui::AsIdSalt, contents: impl FnOnce(&mut Ui)) {
    let area = egui::ScrollArea::vertical().id_salt(id).auto_shrink(false);
    area.show(ui, |ui| {
        Frame::new()
            .inner_margin(theme::PAGE_MARGIN)
            .show(ui, contents)
    });
}
