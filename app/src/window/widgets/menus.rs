//! The rows of menus and of lists of choices.

use egui::{Response, Role, Sense, Ui, vec2};

use super::{Icon, Pen, describe, paint_line, paint_note, palette, shade_hovered, theme};

/// A row of a menu or list of choices.
#[derive(Default)]
pub struct Item<'a> {
    pub icon: Option<Icon>,
    pub text: &'a str,
    /// Shown small at the right: a key, a parent, a folder.
    pub note: &'a str,
    pub highlighted: bool,
}

impl<'a> Item<'a> {
    pub fn new(icon: Option<Icon>, text: &'a str, note: &'a str, highlighted: bool) -> Self {
        Self {
            icon,
            text,
            note,
            highlighted,
        }
    }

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
        let note = |room| Pen::NOTE.line(ui, self.note, room);
        let text_room = room - note(room * 0.3).size().x - theme::PADDING;
        let text = Pen::BODY.line(ui, self.text, text_room);
        let note = note(room - text.size().x - theme::PADDING);
        paint_line(ui, rect, rect.left() + 28.0, text);
        paint_note(ui, rect, note);
        describe(ui, &response, role, self.text, None);
        response
    }
}

/// A row of a menu, which closes the menu when it is chosen.
pub fn menu_item(ui: &mut Ui, text: &str, key: &str, checked: bool) -> bool {
    let icon = checked.then_some(Icon::Check);
    let chosen = Item::new(icon, text, key, false)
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
