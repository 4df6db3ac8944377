//! The Graph tab: the surroundings of the selected entity, as boxes and arrows.

mod canvas;
mod drawing;

mod lineage;

mod svg;

use egui::{Frame, Pos2, Ui, Vec2};
use otus_document::model::{Entity, EntityKind, iri, vocabulary};
use otus_workspace::Derived;
use otus_workspace::files::export::Export;
use otus_workspace::query::graph::edges::{Filter, Node};
use otus_workspace::query::graph::links::InferredLinks;
use otus_workspace::query::graph::{MOST_NODES, PAGE, Surroundings};
use rustc_hash::FxHashMap;

use crate::window::context::{
    Action, Command, FileCommand, Purpose, TabKind, TabName, View, ViewContext,
};
use crate::window::widgets::{self, banners, theme};
use canvas::{Canvas, Gesture};
use drawing::Drawing;

const ZOOM_STEP: f32 = 1.25;
const ADVICE: &str =
    "Click a box to go there, or its + to expand it. Drag to move; Ctrl and the wheel zoom.";

/// What a drawing depends on, beside the ontology.
#[derive(PartialEq)]
struct DrawingKey {
    centre: Entity,
    options: Filter,
    /// Counts the tab's own changes.
    changes: u64,
    is_dark: bool,
}

#[derive(Default)]
pub struct GraphTab {
    options: Filter,
    /// The centre and options that the canvas was last set for.
    presented: Option<(Entity, Filter)>,
    /// How many neighbours each expanded entity shows.
    expanded: FxHashMap<Entity, usize>,
    /// The node that was just expanded, and where it was, so that it can stay there on screen.
    anchor: Option<(Node, Pos2)>,
    links: InferredLinks,
    changes: u64,
    drawing: Derived<Drawing, DrawingKey>,
    canvas: Canvas,
}

pub const TAB: TabKind = TabKind {
    has_tree: true,
    ..TabKind::of::<GraphTab>(TabName("Graph"), "Graph tab")
};

impl View for GraphTab {
    fn show(&mut self, ui: &mut Ui, cx: &ViewContext) {
        let thing = || Entity::new(EntityKind::Class, iri(vocabulary::owl::THING));
        let centre = cx.selection.main().cloned().unwrap_or_else(thing);
        if self
            .presented
            .as_ref()
            .is_some_and(|presented| presented.0 != centre)
        {
            self.expanded.clear();
        }
        Frame::new()
            .inner_margin(theme::PANEL_MARGIN)
            .show(ui, |ui| self.choices(ui, cx));
        if self.options.inferred && self.links.follow(cx, self.expanded.keys().chain([&centre])) {
            self.changes += 1;
        }
        let (options, is_dark) = (self.options, ui.visuals().dark_mode);
        let key = DrawingKey {
            centre: centre.clone(),
            options,
            changes: self.changes,
            is_dark,
        };
        let drawing = self.drawing.derive(cx.on_results(), key, || {
            let inferred_links = if options.inferred {
                self.links.current(cx)
            } else {
                &[]
            };
            let graph = Surroundings {
                session: cx,
                options,
                inferred_links,
            }
            .graph(&centre, &self.expanded);
            Drawing::new(ui, cx, &graph, |entity| self.expanded.contains_key(entity))
        });
        let (fits, exports) = egui::Panel::bottom("graph controls")
            .frame(Frame::new().inner_margin(theme::PANEL_MARGIN))
            .show_separator_line(false)
            .resizable(false)
            .show(ui, |ui| controls(ui, &mut self.canvas, drawing))
            .inner;
        let presented = Some((centre.clone(), options));
        if self.presented != presented {
            self.presented = presented;
            self.canvas.reset();
        } else if let Some((node, before)) = self.anchor.take() {
            self.canvas.follow(
                drawing
                    .rect_of(&node)
                    .map_or(Vec2::ZERO, |rect| rect.center() - before),
            );
        } else if fits {
            self.canvas.fit();
        }
        if exports {
            let picture = Export::Picture(svg::write(drawing));
            cx.send(FileCommand::Pick(Purpose::Export(picture)));
        }
        let changed = match self.canvas.show(ui, drawing) {
            Some(Gesture::Chose(Node::Entity(entity))) => {
                return cx.send(Command::SelectInTree(vec![entity]));
            }
            Some(Gesture::AskedForDescription(Node::Entity(entity))) => {
                cx.send(Command::SelectInTree(vec![entity]));
                return cx.send(Action::Show(TabName::ENTITIES));
            }
            Some(Gesture::Chose(Node::More(entity, _))) => {
                *self.expanded.entry(entity.clone()).or_insert(PAGE) += 2 * PAGE;
                Node::Entity(entity)
            }
            Some(Gesture::Toggled(Node::Entity(entity))) => {
                if self.expanded.remove(&entity).is_none() {
                    self.expanded.insert(entity.clone(), PAGE);
                }
                Node::Entity(entity)
            }
            _ => return,
        };
        self.anchor = drawing
            .rect_of(&changed)
            .map(|rect| (changed, rect.center()));
        self.changes += 1;
        ui.ctx().request_repaint();
    }
}

impl GraphTab {
    fn choices(&mut self, ui: &mut Ui, cx: &ViewContext) {
        let options = &mut self.options;
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            widgets::choice(
                ui,
                &mut options.inferred,
                &[(false, "Asserted graph"), (true, "Inferred graph")],
            );
            options.restrictions ^=
                widgets::check_box(ui, options.restrictions, "Restrictions").clicked();
            options.individuals ^=
                widgets::check_box(ui, options.individuals, "Individuals").clicked();
        });
        if options.inferred {
            banners::out_of_date(ui, cx);
            let text = "The ontology is inconsistent, so this is the asserted graph.";
            banners::inconsistent(ui, cx, text);
        }
    }
}

/// Says whether the graph is to be fitted, and whether it is to be exported.
fn controls(ui: &mut Ui, canvas: &mut Canvas, drawing: &Drawing) -> (bool, bool) {
    let advice = match drawing.figures.len() {
        MOST_NODES.. => {
            "The graph is as large as it can be. Collapse a part, or go to another box."
        }
        _ => ADVICE,
    };
    let advice = egui::RichText::new(advice).size(theme::SMALL).weak();
    let buttons = |ui: &mut Ui| {
        let exports = widgets::button(ui, "Export SVG…").clicked();
        let fits = widgets::button(ui, "Fit").clicked();
        for (text, name, factor) in [
            ("+", "Zoom the graph in", ZOOM_STEP),
            ("−", "Zoom the graph out", 1.0 / ZOOM_STEP),
        ] {
            let button = widgets::button(ui, text).accessible_name(name);
            if button.on_hover_text(name).clicked() {
                canvas.zoom_by(factor, Vec2::ZERO);
            }
        }
        (fits, exports)
    };
    let sides = egui::Sides::new()
        .shrink_left()
        .truncate()
        .height(theme::CONTROL);
    sides.show(ui, |ui| ui.label(advice), buttons).1
}
