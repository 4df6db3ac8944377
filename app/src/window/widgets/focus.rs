//! Handing the keyboard to a widget.
//!
//! egui takes the keyboard from a field in the frame of any click elsewhere, and from everything
//! under a dialog in the frame after it closes. Those are just the frames in which we hand it over,
//! so a request is repeated until they have passed.

use std::ops::Range;

use egui::text::{CCursor, CCursorRange};
use egui::{Context, Id, Key, TextEdit};

const REPEATS: u8 = 2;

#[derive(Clone, Copy)]
struct FocusRequest {
    widget: Id,
    repeats: u8,
}

fn slot() -> Id {
    Id::unique("focus request")
}

/// Gives `widget` the keyboard.
pub fn give(context: &Context, widget: Id) {
    ask(
        context,
        FocusRequest {
            widget,
            repeats: REPEATS,
        },
    );
}

/// Gives a text field the keyboard, with the characters in `range` selected.
pub fn give_field(context: &Context, field: Id, range: Range<usize>) {
    let mut state = TextEdit::load_state(context, field).unwrap_or_default();
    let range = CCursorRange::two(CCursor::new(range.start), CCursor::new(range.end));
    state.cursor.set_char_range(Some(range));
    state.store(context, field);
    give(context, field);
}

/// Repeats the last request, unless the user has moved on. To be called as each frame begins.
pub fn repeat(context: &Context) {
    let request = context
        .data_mut(|data| data.remove_temp::<Option<FocusRequest>>(slot()))
        .flatten();
    let has_moved_on = context.input(|input| {
        input.pointer.any_pressed() || input.key_pressed(Key::Tab) || input.key_pressed(Key::Escape)
    });
    if let Some(FocusRequest {
        widget,
        repeats: repeats @ 1..,
    }) = request.filter(|_| !has_moved_on)
    {
        ask(
            context,
            FocusRequest {
                widget,
                repeats: repeats - 1,
            },
        );
    }
}

fn ask(context: &Context, request: FocusRequest) {
    context.memory_mut(|memory| {
        if !memory.has_focus(request.widget) {
            memory.request_focus(request.widget);
        }
    });
    context.data_mut(|data| data.insert_temp(slot(), Some(request)));
    context.request_repaint();
}

/// Tells when the user has just come to a view, which then takes the keyboard.
#[derive(Default)]
pub struct Arrival {
    last_pass: Option<u64>,
}

impl Arrival {
    /// Notes that the view is shown in this pass. Says whether it was not in the one before.
    pub fn note(&mut self, context: &Context) -> bool {
        let pass = context.cumulative_pass_nr();
        let last = self.last_pass.replace(pass);
        last.is_none_or(|last| last + 1 < pass)
    }
}

pub fn tree_id() -> Id {
    Id::unique("tree")
}

/// Gives the tree the keyboard, which is where it rests.
pub fn give_tree(context: &Context) {
    give(context, tree_id());
}
