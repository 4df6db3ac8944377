//! Buttons, tabs and check boxes.

use egui::text::{LayoutJob, TextWrapping};
use egui::{Color32, CursorIcon, FontId, Galley, Rect, Response, Role, Sense, Ui, Vec2, vec2};
use otus_workspace::words::grouped;

use super::{Icon, Pen, describe, paint_box, paint_line, palette, shade_hovered, theme};
use crate::window::context::Action;

fn paint_raised(ui: &Ui, rect: Rect) {
    let colours = palette(ui);
    paint_box(ui, rect, theme::RADIUS, colours.raised, colours.border);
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
    let galley = Pen::BODY.whole(ui, text);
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
    let galley = Pen::BODY.bold().tinted(colours.on_primary).whole(ui, text);
    let response = allocate(ui, &galley, 16.0, theme::CONTROL);
    ui.painter()
        .rect_filled(response.rect, theme::RADIUS, colours.primary);
    shade_hovered(ui, &response);
    paint_line(ui, response.rect, response.rect.left() + 16.0, galley);
    describe(ui, &response, Role::Button, text, None);
    if response.has_focus() {
        let ring = response.rect.shrink(2.0);
        paint_box(ui, ring, 4.0, Color32::TRANSPARENT, colours.on_primary);
    }
    response
}

/// A button that shows the present choice and opens a menu.
pub fn dropdown(ui: &mut Ui, text: &str, name: &str, max_width: f32) -> Response {
    let colours = palette(ui);
    let galley = Pen::BODY.line(ui, text, max_width - 36.0);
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
    text_button(ui, text, name, Pen::ACTION)
}

/// Text that can be clicked.
pub fn text_button(ui: &mut Ui, text: &str, name: &str, pen: Pen) -> Response {
    let galley = pen.line(ui, text, ui.max_rect().width() - 10.0);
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

    /// Shortens the name to its first word if the tab would be wider than this.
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
        let room = self.max_width - theme::ICON - 2.2 * theme::PADDING;
        let fits = || {
            !Pen::BODY
                .bold()
                .tinted(colour)
                .line(ui, self.name, room)
                .elided
        };
        let name = match self.name.split_once(' ') {
            _ if !self.named => "",
            Some((first_word, _)) if !fits() => first_word,
            _ => self.name,
        };
        let job = |font: FontId| {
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
            job.wrap = TextWrapping::truncate_at_width(room);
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
        if let Some((count, _)) = self.count {
            ui.ctx()
                .accesskit_node_builder(response.id, |node| node.set_description(grouped(count)));
        }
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

/// A [`choice`] on a line of its own.
pub fn tabs<T: PartialEq + Copy>(ui: &mut Ui, value: &mut T, options: &[(T, &str)]) -> bool {
    ui.horizontal(|ui| choice(ui, value, options)).inner
}

/// The button for an action of the menus, greyed unless it `is_allowed`. Says whether it was pressed.
pub fn action_button(ui: &mut Ui, icon: Icon, action: Action, is_allowed: bool) -> bool {
    let (entry, colour) = (action.entry(), palette(ui).heading);
    let show = |ui: &mut Ui| icon_button(ui, icon, entry.title, colour, theme::CONTROL);
    let button = ui.add_enabled_ui(is_allowed, show).inner;
    button.on_hover_text(entry.key_text(ui.ctx())).clicked()
}

/// A check box. The caller acts on a click.
pub fn check_box(ui: &mut Ui, checked: bool, text: &str) -> Response {
    let galley = Pen::BODY.whole(ui, text);
    let response = allocate(ui, &galley, 16.0, theme::ROW);
    let rect = response.rect;
    shade_hovered(ui, &response);
    paint_check(ui, rect.left_center() + vec2(13.0, 0.0), checked);
    paint_line(ui, rect, rect.left() + 26.0, galley);
    describe(ui, &response, Role::CheckBox, text, Some(checked));
    response
}

/// The square of a check box.
pub fn paint_check(ui: &Ui, centre: egui::Pos2, checked: bool) {
    let colours = palette(ui);
    let square = Rect::from_center_size(centre, Vec2::splat(14.0));
    if checked {
        ui.painter().rect_filled(square, 3, colours.primary);
        Icon::Check.paint(ui, square.center(), colours.on_primary);
    } else {
        paint_box(ui, square, 3.0, colours.raised, colours.weak);
    }
}
