//! The controls that every view shares. Each has an accessible name and shows keyboard focus.

use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align, Color32, CursorIcon, FontId, Frame, Galley, Id, Key, Label, Layout, Margin, Modifiers,
    Rect, Response, RichText, Role, Sense, Stroke, StrokeKind, TextEdit, Ui, Vec2, WidgetInfo,
    pos2, vec2,
};

use super::icons::Icon;
use super::theme::{self, palette};

/// One line of `text`, cut with an ellipsis at `width`.
pub fn line(ui: &Ui, text: &str, font: FontId, colour: Color32, width: f32) -> Arc<Galley> {
    let mut job = LayoutJob::simple_singleline(text.to_owned(), font, colour);
    job.wrap = TextWrapping::truncate_at_width(width.max(0.0));
    ui.painter().layout_job(job)
}

/// Paints `galley` from `left`, centred on the height of `row`.
pub fn paint_line(ui: &Ui, row: Rect, left: f32, galley: Arc<Galley>) {
    let top = row.center().y - galley.size().y / 2.0;
    ui.painter()
        .galley(pos2(left, top), galley, palette(ui).text);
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

fn paint_raised(ui: &Ui, rect: Rect) {
    let colours = palette(ui);
    let border = Stroke::new(1.0, colours.border);
    ui.painter().rect(
        rect,
        theme::RADIUS,
        colours.raised,
        border,
        StrokeKind::Inside,
    );
}

/// Allocates a control as wide as `galley` with `padding` on each side.
fn allocate(ui: &mut Ui, galley: &Galley, padding: f32, height: f32) -> Response {
    ui.allocate_response(
        vec2(galley.size().x + 2.0 * padding, height),
        Sense::click(),
    )
}

/// An ordinary button.
pub fn button(ui: &mut Ui, text: &str) -> Response {
    let galley = line(
        ui,
        text,
        theme::regular(theme::BODY),
        palette(ui).text,
        f32::INFINITY,
    );
    let response = allocate(ui, &galley, 12.0, theme::CONTROL);
    paint_raised(ui, response.rect);
    shade_hovered(ui, &response);
    paint_line(ui, response.rect, response.rect.left() + 12.0, galley);
    describe(ui, &response, Role::Button, text, None);
    response
}

/// The button that a view or dialog leads to.
pub fn primary_button(ui: &mut Ui, text: &str) -> Response {
    let colours = palette(ui);
    let galley = line(
        ui,
        text,
        theme::bold(theme::BODY),
        colours.on_primary,
        f32::INFINITY,
    );
    let response = allocate(ui, &galley, 16.0, theme::CONTROL);
    ui.painter()
        .rect_filled(response.rect, theme::RADIUS, colours.primary);
    shade_hovered(ui, &response);
    paint_line(ui, response.rect, response.rect.left() + 16.0, galley);
    describe(ui, &response, Role::Button, text, None);
    response
}

/// A button that shows the present choice and opens a menu.
pub fn dropdown(ui: &mut Ui, text: &str, name: &str, max_width: f32) -> Response {
    let colours = palette(ui);
    let galley = line(
        ui,
        text,
        theme::regular(theme::BODY),
        colours.text,
        max_width - 36.0,
    );
    let response = allocate(ui, &galley, 18.0, theme::CONTROL);
    let rect = response.rect;
    paint_raised(ui, rect);
    shade_hovered(ui, &response);
    paint_line(ui, rect, rect.left() + theme::PADDING, galley);
    Icon::Expanded.paint(ui, rect.right_center() - vec2(14.0, 0.0), colours.heading);
    describe(ui, &response, Role::Button, name, None);
    response
}

/// A small action in the accent colour, such as "Why?". `name` says what it acts on.
pub fn action(ui: &mut Ui, text: &str, name: &str) -> Response {
    text_button(
        ui,
        text,
        name,
        theme::bold(theme::SMALL),
        palette(ui).accent,
    )
}

/// Text that can be clicked.
pub fn text_button(ui: &mut Ui, text: &str, name: &str, font: FontId, colour: Color32) -> Response {
    let galley = line(ui, text, font, colour, ui.max_rect().width() - 10.0);
    let response = allocate(ui, &galley, 5.0, 20.0);
    shade_hovered(ui, &response);
    paint_line(ui, response.rect, response.rect.left() + 5.0, galley);
    describe(ui, &response, Role::Button, name, None);
    response.on_hover_cursor(CursorIcon::PointingHand)
}

/// A square button with an icon. Its name is its tooltip too.
pub fn icon_button(ui: &mut Ui, icon: Icon, name: &str, colour: Color32, side: f32) -> Response {
    let response = ui.allocate_response(Vec2::splat(side), Sense::click());
    shade_hovered(ui, &response);
    icon.paint(ui, response.rect.center(), colour);
    describe(ui, &response, Role::Button, name, None);
    response.on_hover_text(name)
}

/// An icon in the flow of a line.
pub fn icon(ui: &mut Ui, icon: Icon, colour: Color32) {
    let (_, rect) = ui.allocate_space(Vec2::splat(theme::ICON));
    icon.paint(ui, rect.center(), colour);
}

/// One of a row of tabs; the chosen one is raised.
pub struct Tab<'a> {
    name: &'a str,
    chosen: bool,
    icon: Option<Icon>,
    count: Option<(usize, Option<Color32>)>,
    named: bool,
    max_width: f32,
}

impl<'a> Tab<'a> {
    pub fn new(name: &'a str, chosen: bool) -> Self {
        Self {
            name,
            chosen,
            icon: None,
            count: None,
            named: true,
            max_width: f32::INFINITY,
        }
    }

    /// Puts an icon first, or shows it alone unless `named`.
    pub fn icon(self, icon: Icon, named: bool) -> Self {
        Self {
            icon: Some(icon),
            named,
            ..self
        }
    }

    /// Adds a number, unless it is zero.
    pub fn count(self, count: usize, colour: Option<Color32>) -> Self {
        Self {
            count: (count > 0).then_some((count, colour)),
            ..self
        }
    }

    pub fn max_width(self, max_width: f32) -> Self {
        Self { max_width, ..self }
    }

    pub fn show(self, ui: &mut Ui) -> Response {
        let colours = palette(ui);
        let colour = if self.chosen {
            colours.text
        } else {
            colours.heading
        };
        let job = |font: FontId| {
            let name = if self.named { self.name } else { "" };
            let mut job = LayoutJob::simple_singleline(name.to_owned(), font.clone(), colour);
            if let Some((count, own)) = self.count {
                let font = if own.is_some() {
                    theme::bold(theme::BODY)
                } else {
                    font
                };
                job.append(
                    &grouped(count),
                    5.0,
                    egui::TextFormat::simple(font, own.unwrap_or(colour)),
                );
            }
            job.wrap = TextWrapping::truncate_at_width(
                self.max_width - theme::ICON - 2.2 * theme::PADDING,
            );
            ui.painter().layout_job(job)
        };
        // The bold width is kept either way, so that choosing a tab moves no other.
        let bold = job(theme::bold(theme::BODY));
        let width = bold.size().x;
        let galley = if self.chosen {
            bold
        } else {
            job(theme::regular(theme::BODY))
        };
        let lead = match (self.icon, self.named) {
            (None, _) => 0.0,
            (Some(_), true) => theme::ICON + 2.0,
            (Some(_), false) => theme::CONTROL - 2.0 * theme::PADDING,
        };
        let size = vec2(width + lead + 2.0 * theme::PADDING, theme::CONTROL);
        let response = ui.allocate_response(size, Sense::click());
        let rect = response.rect;
        if self.chosen {
            paint_raised(ui, rect);
        } else {
            shade_hovered(ui, &response);
        }
        if let Some(icon) = self.icon {
            icon.paint(
                ui,
                rect.left_center() + vec2(theme::CONTROL / 2.0, 0.0),
                colour,
            );
        }
        paint_line(
            ui,
            rect,
            rect.center().x + (lead - galley.size().x) / 2.0,
            galley,
        );
        describe(ui, &response, Role::Tab, self.name, Some(self.chosen));
        if self.named {
            response
        } else {
            response.on_hover_text(self.name)
        }
    }
}

/// A row of tabs that sets `value`. Says whether it changed.
pub fn choice<T: PartialEq + Copy>(ui: &mut Ui, value: &mut T, options: &[(T, &str)]) -> bool {
    let before = *value;
    for &(option, name) in options {
        if Tab::new(name, before == option).show(ui).clicked() {
            *value = option;
        }
    }
    *value != before
}

/// A check box. The caller acts on a click.
pub fn check_box(ui: &mut Ui, checked: bool, text: &str) -> Response {
    let colours = palette(ui);
    let galley = line(
        ui,
        text,
        theme::regular(theme::BODY),
        colours.text,
        f32::INFINITY,
    );
    let response = allocate(ui, &galley, 16.0, theme::ROW);
    let rect = response.rect;
    shade_hovered(ui, &response);
    let square = Rect::from_center_size(rect.left_center() + vec2(13.0, 0.0), Vec2::splat(14.0));
    if checked {
        ui.painter().rect_filled(square, 3, colours.primary);
        Icon::Check.paint(ui, square.center(), colours.on_primary);
    } else {
        let border = Stroke::new(1.0, colours.weak);
        ui.painter()
            .rect(square, 3, colours.raised, border, StrokeKind::Inside);
    }
    paint_line(ui, rect, rect.left() + 26.0, galley);
    describe(ui, &response, Role::CheckBox, text, Some(checked));
    response
}

/// A row of a menu or list of choices.
#[derive(Default)]
pub struct Item<'a> {
    pub icon: Option<Icon>,
    pub text: &'a str,
    /// Shown small at the right: a key, a parent, a folder.
    pub note: &'a str,
    pub highlighted: bool,
}

impl Item<'_> {
    /// Shows the row across the width of `ui`.
    pub fn show(self, ui: &mut Ui, role: Role) -> Response {
        let colours = palette(ui);
        // A list under a text box leaves the keyboard with the box.
        let sense = if role == Role::ListBoxOption {
            Sense::CLICK
        } else {
            Sense::click()
        };
        let response = ui.allocate_response(vec2(ui.available_width(), theme::ROW + 2.0), sense);
        let rect = response.rect;
        if self.highlighted {
            ui.painter().rect_filled(rect, 4, colours.selection);
        }
        shade_hovered(ui, &response);
        if let Some(icon) = self.icon {
            icon.paint(ui, rect.left_center() + vec2(14.0, 0.0), colours.heading);
        }
        let room = rect.width() - 28.0 - theme::PADDING;
        let text_room = if self.note.is_empty() {
            room
        } else {
            room * 0.7
        };
        let text = line(
            ui,
            self.text,
            theme::regular(theme::BODY),
            colours.text,
            text_room,
        );
        let note_room = room - text.size().x - theme::PADDING;
        let note = line(
            ui,
            self.note,
            theme::regular(theme::NOTE),
            colours.weak,
            note_room,
        );
        paint_line(ui, rect, rect.left() + 28.0, text);
        paint_line(
            ui,
            rect,
            rect.right() - theme::PADDING - note.size().x,
            note,
        );
        describe(ui, &response, role, self.text, None);
        response
    }
}

/// A row of a menu, which closes the menu when it is chosen.
pub fn menu_item(ui: &mut Ui, text: &str, key: &str, checked: bool) -> bool {
    let icon = checked.then_some(Icon::Check);
    let chosen = Item {
        icon,
        text,
        note: key,
        highlighted: false,
    }
    .show(ui, Role::MenuItem)
    .clicked();
    if chosen {
        ui.close();
    }
    chosen
}

/// Prepares `ui` for [`menu_item`]s.
pub fn menu_body(ui: &mut Ui, width: f32) {
    ui.set_width(width);
    ui.spacing_mut().item_spacing.y = 0.0;
}

/// The box around the text field `id`.
pub fn field_frame(ui: &Ui, id: Id) -> Frame {
    let colours = palette(ui);
    let focused = ui.memory(|memory| memory.has_focus(id));
    Frame::new()
        .fill(colours.raised)
        .stroke(Stroke::new(
            1.0,
            if focused {
                colours.accent
            } else {
                colours.border
            },
        ))
        .corner_radius(theme::RADIUS)
        .inner_margin(Margin::symmetric(9, 5))
}

/// A text field in the window's style, as wide as `ui` unless told otherwise.
pub fn styled<'t>(ui: &Ui, edit: TextEdit<'t>, id: Id, hint: &str) -> TextEdit<'t> {
    edit.id(id)
        .frame(field_frame(ui, id))
        .hint_text(hint.to_owned())
        .desired_width(f32::INFINITY)
}

/// A field for one line, known by `name`.
pub fn field(ui: &mut Ui, text: &mut String, name: &str, hint: &str) -> Response {
    let edit = styled(ui, TextEdit::singleline(text), field_id(name), hint);
    ui.add(edit).accessible_name(name)
}

/// The id of the [`field`] called `name`.
pub fn field_id(name: &str) -> Id {
    Id::unique(("field", name))
}

/// Whether the user has just left a field with Enter.
pub fn entered(ui: &Ui, response: &Response) -> bool {
    response.lost_focus() && take_key(ui, Key::Enter)
}

/// Whether `key` was pressed with no modifier; no other view will see it.
pub fn take_key(ui: &Ui, key: Key) -> bool {
    take_chord(ui, Modifiers::NONE, key)
}

/// Like [`take_key`], for one press with exactly `wanted` held.
pub fn take_chord(ui: &Ui, wanted: Modifiers, key: Key) -> bool {
    ui.input_mut(|input| {
        let found = input.events.iter().position(|event| {
            matches!(event, egui::Event::Key { key: pressed, pressed: true, modifiers, .. }
                if *pressed == key && modifiers.matches_exact(wanted))
        });
        found.map(|index| input.events.remove(index)).is_some()
    })
}

/// Moves the highlight in a list of `length` rows by the arrow keys. Says whether it moved.
pub fn move_highlight(ui: &Ui, highlighted: &mut Option<usize>, length: usize) -> bool {
    let before = *highlighted;
    while length > 0 && take_key(ui, Key::ArrowDown) {
        *highlighted = Some(highlighted.map_or(0, |row| (row + 1) % length));
    }
    while length > 0 && take_key(ui, Key::ArrowUp) {
        *highlighted = Some((highlighted.unwrap_or(0) + length - 1) % length);
    }
    *highlighted != before
}

/// Wrapping text.
pub fn label(ui: &mut Ui, text: impl Into<String>, font: FontId, colour: Color32) -> Response {
    ui.add(Label::new(RichText::new(text).font(font).color(colour)).wrap())
}

/// Secondary text: what to do next, or how something went.
pub fn hint(ui: &mut Ui, text: impl Into<String>) -> Response {
    label(ui, text, theme::regular(theme::SMALL), palette(ui).weak)
}

/// What went wrong.
pub fn error(ui: &mut Ui, text: impl Into<String>) -> Response {
    label(ui, text, theme::regular(theme::SMALL), palette(ui).error)
}

/// The title of a page.
pub fn title(ui: &mut Ui, text: &str) -> Response {
    label(ui, text, theme::bold(theme::TITLE), palette(ui).text)
}

/// The heading of a section. With `add`, a button of that name follows.
pub fn heading(ui: &mut Ui, text: &str, add: Option<&str>) -> Option<Response> {
    let colours = palette(ui);
    ui.add_space(theme::SECTION_GAP);
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        label(ui, text, theme::bold(theme::SMALL), colours.heading);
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
            paint_line(
                ui,
                rect,
                rect.left(),
                line(ui, key, theme::bold(theme::SMALL), colours.text, KEY_WIDTH),
            );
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
        label(ui, note, theme::regular(theme::NOTE), colours.weak);
        pressed.iter().position(|&pressed| pressed)
    };
    egui::Sides::new()
        .shrink_left()
        .truncate()
        .height(theme::ROW)
        .show(ui, left, right)
        .1
}

/// A tinted strip with a sentence. With `button`, a text and a name, says if that was pressed.
pub fn banner(
    ui: &mut Ui,
    fill: Color32,
    colour: Color32,
    text: &str,
    button: Option<(&str, &str)>,
) -> bool {
    let frame = Frame::new()
        .fill(fill)
        .corner_radius(theme::RADIUS)
        .inner_margin(Margin::symmetric(10, 3));
    let strip = frame.show(ui, |ui| {
        egui::Sides::new()
            .shrink_left()
            .wrap()
            .height(theme::ROW)
            .show(
                ui,
                |ui| {
                    icon(ui, Icon::Warning, colour);
                    label(ui, text, theme::regular(theme::SMALL), colour);
                },
                |ui| button.is_some_and(|(text, name)| action(ui, text, name).clicked()),
            )
    });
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
    egui::ScrollArea::vertical()
        .id_salt(id)
        .auto_shrink(false)
        .show(ui, |ui| {
            Frame::new()
                .inner_margin(theme::PAGE_MARGIN)
                .show(ui, |ui| {
                    ui.set_width(ui.available_width().min(theme::PAGE_WIDTH));
                    contents(ui);
                });
        });
}

/// "a" or "an".
pub fn article(noun: &str) -> &'static str {
    if noun.starts_with(['a', 'e', 'i', 'o', 'u']) {
        "an"
    } else {
        "a"
    }
}

/// A library's message as a sentence: with a capital, a full stop, and quotes for its backticks.
pub fn sentence(text: &str) -> String {
    let mut quotes = ['“', '”'].into_iter().cycle();
    let text: String = text
        .chars()
        .filter_map(|it| if it == '`' { quotes.next() } else { Some(it) })
        .collect();
    let mut characters = text.chars();
    let first = characters.next().into_iter().flat_map(char::to_uppercase);
    first
        .chain(characters)
        .chain((!text.ends_with(['.', '?'])).then_some('.'))
        .collect()
}

/// `number` with its thousands set apart.
pub fn grouped(number: usize) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// "1 axiom", "2 classes", "1,200 properties".
pub fn counted(number: usize, noun: &str) -> String {
    let noun = match noun.strip_suffix('y') {
        _ if number == 1 => noun.to_owned(),
        Some(stem) => format!("{stem}ies"),
        None if noun.ends_with('s') => format!("{noun}es"),
        None => format!("{noun}s"),
    };
    format!("{} {noun}", grouped(number))
}

/// "3 ms" or "2.4 s".
pub fn duration(time: std::time::Duration) -> String {
    match time.as_millis() {
        millis @ ..1000 => format!("{} ms", millis.max(1)),
        _ => format!("{:.1} s", time.as_secs_f32()),
    }
}
