//! Text fields, and the keys that views take for themselves.

use egui::{Frame, Id, Key, Margin, Modifiers, Response, Stroke, TextEdit, Ui};

use super::{palette, theme};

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

/// Keeps Ctrl+Z in the field `id` from bringing back what it held for another purpose.
pub fn forget_typing(ui: &Ui, id: Id) {
    if let Some(mut state) = TextEdit::load_state(ui.ctx(), id) {
        state.clear_undoer();
        state.store(ui.ctx(), id);
    }
}

/// Whether the user has just left a field with Enter.
pub fn entered(ui: &Ui, response: &Response) -> bool {
    response.lost_focus() && take_key(ui, Key::Enter)
}

/// Whether a dialog lies over `ui`. A view that takes keys without having the keyboard must leave
/// them then.
pub fn is_covered(ui: &Ui) -> bool {
    !ui.memory(|memory| memory.is_above_modal_layer(ui.layer_id()))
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
