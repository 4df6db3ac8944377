//! Scrolling through rows of equal height, of which only those in view are laid out.
//!
//! egui's own scroll area counts in `f32` points, which stops being exact after some hundred
//! thousand rows. A fully expanded tree has more, so this one counts rows in `f64`.

use std::ops::Range;

use egui::{Rect, Sense, Ui, pos2, vec2};

use super::{palette, theme};

const BAR_WIDTH: f32 = 10.0;
const SHORTEST_THUMB: f32 = 28.0;

/// The position in a list of rows.
#[derive(Default)]
pub struct Scroller {
    /// The row at the top edge, with the fraction of it that is hidden.
    top: f64,
}

impl Scroller {
    /// How many whole rows fit in `area`.
    pub fn page(area: Rect) -> usize {
        ((area.height() / theme::ROW) as usize).max(1)
    }

    /// Brings `row` into view: by a little if it is near, to the middle if it is far.
    pub fn reveal(&mut self, row: usize, area: Rect) {
        let (row, page) = (row as f64, f64::from(area.height() / theme::ROW));
        self.top = if row < self.top - 2.0 || row > self.top + page + 2.0 {
            (row - page / 2.0).round()
        } else {
            self.top.max(row + 1.0 - page).min(row)
        };
    }

    /// Keeps in place what was row `from` and is now row `to`.
    pub fn follow(&mut self, from: usize, to: usize) {
        self.top += to as f64 - from as f64;
    }

    /// Takes the wheel, and gives the rows in view.
    pub fn begin(&mut self, ui: &Ui, area: Rect, rows: usize) -> Range<usize> {
        if ui.rect_contains_pointer(area) {
            let wheel = ui.input_mut(|input| std::mem::take(&mut input.smooth_scroll_delta.y));
            self.top -= f64::from(wheel / theme::ROW);
            self.scroll_at_edges_while_dragging(ui, area);
        }
        self.top = self.top.clamp(0.0, Self::last_top(area, rows));
        let first = self.top as usize;
        first..rows.min(first + Self::page(area) + 2)
    }

    /// Where `row` is.
    pub fn row_rect(&self, area: Rect, row: usize) -> Rect {
        let top = area.top() + ((row as f64 - self.top) as f32 * theme::ROW).round();
        Rect::from_min_size(pos2(area.left(), top), vec2(area.width(), theme::ROW))
    }

    /// Shows the scroll bar, over the rows.
    pub fn end(&mut self, ui: &Ui, area: Rect, rows: usize) {
        let last = Self::last_top(area, rows);
        if last <= 0.0 {
            return;
        }
        let track = area.with_min_x(area.right() - BAR_WIDTH);
        let length = (area.height().powi(2) / (rows as f32 * theme::ROW)).max(SHORTEST_THUMB);
        let travel = (track.height() - length).max(1.0);
        let thumb_top = track.top() + (self.top / last) as f32 * travel;
        let response = ui.interact(track, ui.scope_id().with("scroll bar"), Sense::DRAG);
        if let Some(pointer) = response.interact_pointer_pos() {
            let on_thumb = (thumb_top..thumb_top + length).contains(&pointer.y);
            if response.drag_started() && !on_thumb {
                self.top = f64::from((pointer.y - track.top() - length / 2.0) / travel) * last;
            } else {
                self.top += f64::from(response.drag_delta().y / travel) * last;
            }
        }
        let active = response.hovered() || response.dragged();
        let width = if active { 7.0 } else { 4.0 };
        let thumb = Rect::from_min_size(
            pos2(track.right() - width - 1.0, thumb_top),
            vec2(width, length),
        );
        let colour = palette(ui)
            .weak
            .gamma_multiply(if active { 0.8 } else { 0.45 });
        ui.painter().rect_filled(thumb, 4, colour);
    }

    fn last_top(area: Rect, rows: usize) -> f64 {
        (rows as f64 - f64::from(area.height() / theme::ROW)).max(0.0)
    }

    fn scroll_at_edges_while_dragging(&mut self, ui: &Ui, area: Rect) {
        let pointer = ui.ctx().pointer_latest_pos().unwrap_or(area.center());
        let near_edge = !area.shrink2(vec2(0.0, theme::ROW / 2.0)).contains(pointer);
        if near_edge && egui::DragAndDrop::has_any_payload(ui.ctx()) {
            self.top += 0.3 * f64::from((pointer.y - area.center().y).signum());
            ui.ctx().request_repaint();
        }
    }
}
