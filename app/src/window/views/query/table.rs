//! Answers as a table, of which only the rows in view are laid out.

use std::sync::Arc;

use egui::{Id, Rect, Role, Sense, Stroke, Ui, UiBuilder, WidgetInfo, pos2};
use otus_document::manchester::Style;
use otus_document::model::{Component, Entity};
use otus_workspace::files::export::Export;
use otus_workspace::query::table::{Cell, Sheet};
use otus_workspace::words::counted;

use crate::window::context::{Command, FileCommand, Purpose, ViewContext};
use crate::window::widgets::{self, Icon, Pen, Scroller, Setting, palette, styled, theme};

const WHY_WIDTH: f32 = 64.0;
/// More than a column can show; laying out all of a long text would be wasted.
const MOST_BYTES_SHOWN: usize = 600;

/// Gives the statement that a row makes, for explaining it.
pub type Claim = Box<dyn Fn(usize) -> Component>;

pub struct Table {
    columns: Vec<String>,
    rows: Arc<Vec<Vec<Cell>>>,
    claim: Option<Claim>,
    scroller: Scroller,
}

impl Table {
    pub fn new(columns: Vec<String>, rows: Vec<Vec<Cell>>, claim: Option<Claim>) -> Self {
        Self {
            columns,
            rows: Arc::new(rows),
            claim,
            scroller: Scroller::default(),
        }
    }

    /// Fills the rest of `ui`, under a line that counts the answers and says `remark`.
    /// Gives the one of the `actions` on that line that was clicked; without answers there are none.
    pub fn show<'a>(
        &mut self,
        ui: &mut Ui,
        cx: &ViewContext,
        remark: &str,
        actions: &[&'a str],
    ) -> Option<&'a str> {
        let mut clicked = None;
        ui.add_space(theme::GAP);
        ui.horizontal(|ui| {
            let count = counted(self.rows.len(), "answer");
            Pen::HEADING.label(ui, count);
            if !self.rows.is_empty() && widgets::action(ui, "Export CSV…", "Export CSV…").clicked()
            {
                let sheet = Sheet::new(cx, self.columns.clone(), self.rows.clone());
                cx.send(FileCommand::Pick(Purpose::Export(Export::Answers(sheet))));
            }
            for &action in actions.iter().filter(|_| !self.rows.is_empty()) {
                clicked = clicked.or(widgets::action(ui, action, action)
                    .clicked()
                    .then_some(action));
            }
            if !remark.is_empty() {
                widgets::hint(ui, remark);
            }
        });
        if self.rows.is_empty() {
            return None;
        }
        let whole = ui.available_rect_before_wrap();
        let (header, area) = whole.split_top_bottom_at_y(whole.top() + theme::ROW);
        let colours = palette(ui);
        ui.painter().rect_filled(header, theme::RADIUS, colours.bar);
        for (index, name) in self.columns.iter().enumerate() {
            Pen::HEADING.write(ui, name, self.cell_rect(header, index));
        }
        let mut body = ui.new_child(UiBuilder::new().max_rect(area));
        body.shrink_clip_rect(area);
        for row in self.scroller.begin(&body, area, self.rows.len()) {
            self.row(&mut body, cx, row, self.scroller.row_rect(area, row));
        }
        self.scroller.end(&body, area, self.rows.len());
        clicked
    }

    fn cell_rect(&self, row: Rect, column: usize) -> Rect {
        let room = row.width() - if self.claim.is_some() { WHY_WIDTH } else { 0.0 };
        let width = room / self.columns.len() as f32;
        let left = row.left() + column as f32 * width;
        row.with_min_x(left + theme::PADDING)
            .with_max_x(left + width)
    }

    fn row(&self, ui: &mut Ui, cx: &ViewContext, row: usize, rect: Rect) {
        let colours = palette(ui);
        if ui.rect_contains_pointer(rect) {
            ui.painter().rect_filled(rect, 0, colours.hover);
        }
        ui.painter()
            .hline(rect.x_range(), rect.bottom(), Stroke::new(1.0, colours.bar));
        for (column, cell) in self.rows[row].iter().enumerate() {
            let (id, rect) = (
                Id::unique(("answer", row, column)),
                self.cell_rect(rect, column),
            );
            match cell {
                Cell::Entity(entity) => link(ui, cx, id, rect, entity),
                Cell::Iri(iri) if let Some(entity) = cx.entity_named(iri) => {
                    link(ui, cx, id, rect, &entity)
                }
                Cell::Iri(iri) => {
                    let name = cx.names().prefixed(iri).unwrap_or_else(|| iri.to_string());
                    text(ui, id, rect, &name, "");
                }
                Cell::Text(content, note) => text(ui, id, rect, content, note),
            }
        }
        if let Some(claim) = &self.claim {
            let claim = claim(row);
            let name = format!("Why? {}", cx.renderer().axiom(&claim));
            let place = rect.with_min_x(rect.right() - WHY_WIDTH).shrink(2.0);
            let mut ui = ui.new_child(UiBuilder::new().id_salt(row).max_rect(place));
            if widgets::action(&mut ui, "Why?", &name).clicked() {
                cx.send(Command::Explain(claim));
            }
        }
    }
}

fn link(ui: &Ui, cx: &ViewContext, id: Id, rect: Rect, entity: &Entity) {
    let format = styled::format(ui, cx, &Style::Entity(entity.clone()), Setting::BODY);
    let (name, left) = (cx.name(entity), rect.left() + theme::ICON + 2.0);
    let galley = widgets::formatted_line(ui, &name, format.clone(), rect.right() - left);
    let place = rect.with_min_x(left).with_max_x(left + galley.size().x);
    Icon::of(cx, entity).paint(
        ui,
        pos2(rect.left() + theme::ICON / 2.0 - 2.0, rect.center().y),
        format.color,
    );
    widgets::paint_line(ui, rect, left, galley);
    styled::link(
        ui,
        cx,
        id,
        place.shrink2(egui::vec2(0.0, 4.0)),
        entity,
        &name,
    );
}

fn text(ui: &Ui, id: Id, rect: Rect, content: &str, note: &str) {
    let shown =
        content[..content.floor_char_boundary(MOST_BYTES_SHOWN)].replace(char::is_control, " ");
    let note = Pen::NOTE.line(ui, note, rect.width() / 2.0);
    let room = rect.width() - note.size().x - theme::GAP;
    let galley = Pen::BODY.line(ui, &shown, room);
    let response = ui.interact(rect, id, Sense::CLICK);
    response.widget_info(|| WidgetInfo::labeled(Role::Cell, true, &shown));
    response.context_menu(|ui| {
        widgets::menu_body(ui, 160.0);
        if widgets::menu_item(ui, "Copy", "", false) {
            ui.ctx().copy_text(content.to_owned());
        }
    });
    if galley.elided {
        response.on_hover_text(&shown);
    }
    widgets::paint_line(ui, rect, rect.left() + galley.size().x + theme::GAP, note);
    widgets::paint_line(ui, rect, rect.left(), galley);
}
