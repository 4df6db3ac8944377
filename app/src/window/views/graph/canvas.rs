//! Paints a drawing, pans and zooms it, and tells what was clicked.

use egui::emath::TSTransform;
use egui::{
    Align2, CursorIcon, Id, Key, Rect, Role, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, vec2,
};
use otus_workspace::query::graph::edges::Node;

use super::drawing::{BUTTON, Connector, DASH, Drawing, Figure, LINE_WIDTH};
use crate::window::widgets::{self, palette, theme};

const LEAST_ZOOM: f32 = 0.1;
const MOST_ZOOM: f32 = 3.0;
/// A new graph is not made smaller than this to fit.
const LEAST_FITTED_ZOOM: f32 = 0.6;
/// For a graph that would have to be, and so is shown in part.
const READABLE_ZOOM: f32 = 0.8;
const KEY_STEP: f32 = 60.0;

/// What the user did with a node.
pub enum Gesture {
    Chose(Node),
    Toggled(Node),
    AskedForDescription(Node),
}

/// Who places the drawing. Until the user does, it follows the size of the canvas.
#[derive(Clone, Copy, Default)]
enum Framing {
    /// As much as can be read, around its centre.
    #[default]
    Readable,
    Whole,
    ByHand,
}

#[derive(Default)]
pub struct Canvas {
    /// From the drawing to the canvas, whose centre is the origin.
    transform: TSTransform,
    framing: Framing,
}

impl Canvas {
    fn zoom(&self) -> f32 {
        self.transform.scaling
    }

    /// Zooms, keeping in place what is `at` this offset from the centre.
    pub fn zoom_by(&mut self, factor: f32, at: Vec2) {
        let scaling = (self.zoom() * factor).clamp(LEAST_ZOOM, MOST_ZOOM);
        let translation = at + (self.transform.translation - at) * (scaling / self.zoom());
        self.transform = TSTransform {
            scaling,
            translation,
        };
        self.framing = Framing::ByHand;
    }

    pub fn fit(&mut self) {
        self.framing = Framing::Whole;
    }

    /// Forgets where the user has put the last drawing.
    pub fn reset(&mut self) {
        self.framing = Framing::Readable;
    }

    /// Keeps in place something that has moved by `shift` in the drawing.
    pub fn follow(&mut self, shift: Vec2) {
        self.transform.translation -= shift * self.zoom();
        self.framing = Framing::ByHand;
    }

    fn frame(&mut self, drawing: &Drawing, size: Vec2) {
        let bounds = drawing.bounds;
        let fitting = (size / bounds.size()).min_elem();
        let least = match self.framing {
            Framing::Readable if fitting < LEAST_FITTED_ZOOM => READABLE_ZOOM,
            Framing::Readable => LEAST_FITTED_ZOOM,
            Framing::Whole => LEAST_ZOOM,
            Framing::ByHand => return,
        };
        let scaling = fitting.clamp(least, 1.0);
        let slack = (bounds.size() - size / scaling).max(Vec2::ZERO);
        let centre = drawing
            .figures
            .first()
            .map_or(bounds, |it| it.rect)
            .center();
        let middle = Rect::from_center_size(bounds.center(), slack).clamp(centre);
        self.transform = TSTransform {
            scaling,
            translation: -scaling * middle.to_vec2(),
        };
    }

    /// Fills the rest of `ui`.
    pub fn show(&mut self, ui: &mut Ui, drawing: &Drawing) -> Option<Gesture> {
        let area = ui.available_rect_before_wrap();
        ui.shrink_clip_rect(area);
        self.frame(drawing, area.size());
        let before = self.transform;
        self.navigate(ui, area);
        if self.transform != before {
            self.framing = Framing::ByHand;
        }
        let to_screen = TSTransform::from_translation(area.center().to_vec2()) * self.transform;
        for (index, connector) in drawing.connectors.iter().enumerate() {
            paint_connector(ui, index, connector, to_screen);
        }
        let visible = drawing
            .figures
            .iter()
            .filter(|figure| area.intersects(to_screen * figure.rect));
        visible.fold(None, |gesture, figure| {
            show_figure(ui, figure, to_screen).or(gesture)
        })
    }

    fn navigate(&mut self, ui: &Ui, area: Rect) {
        let response = ui.interact(area, Id::unique("graph canvas"), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Graph canvas"));
        self.transform.translation += response.drag_delta();
        if response.dragged() {
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        }
        if response.clicked() || response.drag_started() {
            response.request_focus();
        }
        if response.has_focus() {
            let arrows = egui::EventFilter {
                horizontal_arrows: true,
                vertical_arrows: true,
                ..Default::default()
            };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
            let keys = [
                (Key::ArrowLeft, Vec2::RIGHT),
                (Key::ArrowRight, Vec2::LEFT),
                (Key::ArrowUp, Vec2::DOWN),
                (Key::ArrowDown, Vec2::UP),
            ];
            for (_, direction) in keys
                .into_iter()
                .filter(|&(key, _)| widgets::take_key(ui, key))
            {
                self.transform.translation += direction * KEY_STEP;
            }
        }
        if let Some(pointer) = ui
            .ctx()
            .pointer_latest_pos()
            .filter(|_| ui.rect_contains_pointer(area))
        {
            let (scroll, pinch) = ui.input(|input| (input.smooth_scroll_delta, input.zoom_delta()));
            self.transform.translation += scroll;
            if pinch != 1.0 {
                self.zoom_by(pinch, pointer - area.center());
            }
        }
    }
}

/// Sizes go in half points, so that zooming does not fill the font atlas.
fn font(size: f32, to_screen: TSTransform) -> egui::FontId {
    theme::regular(((2.0 * size * to_screen.scaling).floor() / 2.0).max(1.0))
}

fn paint_connector(ui: &Ui, index: usize, connector: &Connector, to_screen: TSTransform) {
    let points: Vec<_> = connector
        .points
        .iter()
        .map(|&point| to_screen * point)
        .collect();
    let (label, zoom) = (to_screen * connector.label_rect, to_screen.scaling);
    if !ui.is_rect_visible(Rect::from_points(&points).union(label).expand(DASH)) {
        return;
    }
    let stroke = Stroke::new(LINE_WIDTH * zoom.max(0.7), connector.colour);
    if connector.is_dashed {
        ui.painter().extend(Shape::dashed_line(
            &points,
            stroke,
            DASH * zoom.max(1.0),
            DASH * zoom.max(1.0),
        ));
    } else {
        ui.painter().line(points, stroke);
    }
    if let Some((corners, fill)) = connector.head {
        ui.painter().add(Shape::convex_polygon(
            corners.map(|corner| to_screen * corner).into(),
            fill,
            stroke,
        ));
    }
    ui.painter().text(
        label.left_center(),
        Align2::LEFT_CENTER,
        &connector.label,
        font(theme::NOTE, to_screen),
        connector.colour,
    );
    let response = ui.interact(label, Id::unique(("graph edge", index)), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, &connector.name));
}

fn show_figure(ui: &Ui, figure: &Figure, to_screen: TSTransform) -> Option<Gesture> {
    let (rect, zoom, id) = (
        to_screen * figure.rect,
        to_screen.scaling,
        Id::unique(("graph node", &figure.node)),
    );
    let radius = f32::from(theme::RADIUS) * zoom;
    widgets::paint_box(ui, rect, radius, figure.fill, figure.border);
    let format = widgets::name_format(
        font(theme::BODY, to_screen),
        figure.colour,
        figure.is_deprecated,
    );
    let name = widgets::formatted_line(ui, &figure.text, format, f32::INFINITY);
    let left = (to_screen * figure.text_start()).x;
    widgets::paint_line(ui, rect, left, name);
    if let Some(icon) = figure.icon {
        // Icons have one size, so the painted shapes are moved and scaled afterwards.
        let next_shape = || {
            ui.ctx()
                .graphics_mut(|layers| layers.entry(ui.layer_id()).next_idx())
        };
        let (first, centre) = (next_shape(), to_screen * figure.icon_centre());
        icon.paint(ui, centre, figure.colour);
        let (end, scale) = (
            next_shape(),
            TSTransform {
                scaling: zoom,
                translation: centre.to_vec2() * (1.0 - zoom),
            },
        );
        ui.ctx().graphics_mut(|layers| {
            for index in first.0..end.0 {
                layers
                    .entry(ui.layer_id())
                    .mutate_shape(egui::layers::ShapeIdx(index), |it| {
                        it.shape.transform(scale)
                    });
            }
        });
    }
    if let Node::Expression(text) = &figure.node {
        ui.interact(rect, id, Sense::hover())
            .on_hover_text(text)
            .widget_info(|| WidgetInfo::labeled(Role::Label, true, text));
        return None;
    }
    let response = ui
        .interact(rect, id, Sense::click())
        .on_hover_cursor(CursorIcon::PointingHand);
    widgets::shade_hovered(ui, &response);
    widgets::describe(
        ui,
        &response,
        Role::Button,
        &format!("{} in the graph", figure.name),
        None,
    );
    let mut gesture = response
        .clicked()
        .then(|| Gesture::Chose(figure.node.clone()));
    if let Node::Entity(entity) = &figure.node {
        response.context_menu(|ui| {
            widgets::menu_body(ui, 240.0);
            if widgets::menu_item(ui, "Show its description", "", false) {
                gesture = Some(Gesture::AskedForDescription(figure.node.clone()));
            }
        });
        response.on_hover_text(format!("{}\n{}", figure.name, entity.iri));
    }
    let Some(is_open) = figure.is_open else {
        return gesture;
    };
    let button = ui.interact(
        rect.with_min_x(rect.right() - BUTTON * zoom),
        id.with("toggle"),
        Sense::click(),
    );
    widgets::shade_hovered(ui, &button);
    let (centre, arm, stroke) = (
        button.rect.center(),
        3.5 * zoom,
        Stroke::new(1.4 * zoom, palette(ui).accent),
    );
    for arm in [vec2(arm, 0.0), vec2(0.0, arm)]
        .into_iter()
        .take(if is_open { 1 } else { 2 })
    {
        ui.painter()
            .line_segment([centre - arm, centre + arm], stroke);
    }
    let name = format!(
        "{} {} in the graph",
        if is_open { "Collapse" } else { "Expand" },
        figure.name
    );
    widgets::describe(ui, &button, Role::Button, &name, None);
    gesture.or(button
        .on_hover_cursor(CursorIcon::PointingHand)
        .clicked()
        .then(|| Gesture::Toggled(figure.node.clone())))
}
