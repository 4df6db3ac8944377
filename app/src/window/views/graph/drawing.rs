//! A graph with its places and colours settled, for the canvas and the SVG file to draw alike.

use egui::{Color32, Pos2, Rect, Ui, Vec2, vec2};
use otus_document::model::{Entity, EntityKind};
use otus_workspace::query::graph::Graph;
use otus_workspace::query::graph::edges::{Bond, Edge, Node};
use otus_workspace::words::{grouped, shortened};

use super::lineage::Lineage;
use crate::window::context::ViewContext;
use crate::window::widgets::layered::{Route, Wish, lay_out};
use crate::window::widgets::{Icon, Pen, palette, theme};

const BOX_HEIGHT: f32 = 28.0;
const LONGEST_TEXT: usize = 36;
const ARROW: Vec2 = vec2(9.0, 4.0);
/// The width at a box's right that its expanding button takes.
pub const BUTTON: f32 = 22.0;
/// The length of a dash, and of the gap after it.
pub const DASH: f32 = 4.0;
pub const LINE_WIDTH: f32 = 1.2;

pub struct Figure {
    pub node: Node,
    pub rect: Rect,
    pub name: String,
    /// The name, cut to fit.
    pub text: String,
    pub icon: Option<Icon>,
    pub fill: Color32,
    pub border: Color32,
    pub colour: Color32,
    pub is_deprecated: bool,
    /// Whether it is expanded, if that can be changed.
    pub is_open: Option<bool>,
}

impl Figure {
    pub fn icon_centre(&self) -> Pos2 {
        self.rect.left_center() + vec2(theme::PADDING + theme::ICON / 2.0 - 3.0, 0.0)
    }

    pub fn text_start(&self) -> Pos2 {
        self.rect.left_center() + vec2(theme::PADDING + self.icon.map_or(0.0, |_| theme::ICON), 0.0)
    }
}

pub struct Connector {
    pub points: Vec<Pos2>,
    /// The corners of the arrowhead, and its fill.
    pub head: Option<([Pos2; 3], Color32)>,
    pub is_dashed: bool,
    pub colour: Color32,
    pub label: String,
    pub label_rect: Rect,
    /// The edge in words.
    pub name: String,
}

pub struct Drawing {
    pub figures: Vec<Figure>,
    pub connectors: Vec<Connector>,
    pub bounds: Rect,
    pub background: Color32,
    pub is_dark: bool,
}

impl Drawing {
    /// The first of the graph's nodes is its centre.
    pub fn new(
        ui: &Ui,
        cx: &ViewContext,
        graph: &Graph,
        is_expanded: impl Fn(&Entity) -> bool,
    ) -> Self {
        let figure = |(index, node): (usize, &Node)| {
            let is_open = match node {
                Node::Entity(entity) if index > 0 => {
                    Some(is_expanded(entity)).filter(|&is_open| is_open || graph.has_more[index])
                }
                _ => None,
            };
            figure(ui, cx, node, index == 0, is_open)
        };
        let mut figures: Vec<Figure> = graph.nodes.iter().enumerate().map(figure).collect();
        let routes = place(ui, graph, &mut figures);
        let connector = |(index, route): (usize, Route)| {
            let edge = &graph.edges[index];
            let [from, to] = graph.ends(index).map(|node| &figures[node].name);
            let name = format!(
                "{from} {} {to}{}",
                verb(edge),
                if edge.is_inferred { " (inferred)" } else { "" }
            );
            connector(ui, edge, route.points, route.label, name)
        };
        let connectors: Vec<Connector> = routes.into_iter().map(connector).collect();
        let lines = connectors
            .iter()
            .map(|it| Rect::from_points(&it.points).union(it.label_rect));
        let bounds = figures
            .iter()
            .map(|it| it.rect)
            .chain(lines)
            .fold(Rect::NOTHING, Rect::union)
            .expand(2.0 * theme::PADDING);
        Self {
            figures,
            connectors,
            bounds,
            background: palette(ui).page,
            is_dark: ui.visuals().dark_mode,
        }
    }

    pub fn rect_of(&self, node: &Node) -> Option<Rect> {
        self.figures
            .iter()
            .find(|figure| figure.node == *node)
            .map(|figure| figure.rect)
    }
}

/// Moves the figures to their places, and gives each edge's place in the graph with its route.
fn place(ui: &Ui, graph: &Graph, figures: &mut [Figure]) -> Vec<(usize, Route)> {
    let lineage = Lineage::of(graph);
    let sizes: Vec<Vec2> = figures.iter().map(|figure| figure.rect.size()).collect();
    let free: Vec<usize> = (0..sizes.len())
        .filter(|&it| !lineage.carries(it))
        .collect();
    let (stacked, routed): (Vec<usize>, Vec<usize>) =
        (0..graph.edges.len()).partition(|&it| lineage.has(it));
    let wish = |&index: &usize| {
        let edge = &graph.edges[index];
        let [from, to] = graph
            .ends(index)
            .map(|node| free.partition_point(|&it| it < node));
        let (left, right) = if points_left(edge) {
            (to, from)
        } else {
            (from, to)
        };
        let label = match &*label_of(edge) {
            // With less height than the boxes that they lead to, lines would bunch up between labels.
            "" => vec2(0.0, BOX_HEIGHT / 2.0),
            label => Pen::NOTE.whole(ui, label).size(),
        };
        Wish { left, right, label }
    };
    let rooms: Vec<Vec2> = free.iter().map(|&it| lineage.room(it, &sizes)).collect();
    let layout = lay_out(&rooms, &routed.iter().map(wish).collect::<Vec<_>>());
    let mut boxes = vec![Rect::ZERO; sizes.len()];
    free.iter()
        .zip(layout.boxes)
        .for_each(|(&node, rect)| boxes[node] = rect);
    lineage.stack(&mut boxes, &sizes);
    figures
        .iter_mut()
        .zip(&boxes)
        .for_each(|(figure, &rect)| figure.rect = rect);
    let stacked = stacked.into_iter().map(|edge| {
        let [child, parent] = graph.ends(edge);
        (edge, Lineage::route(boxes[parent], boxes[child]))
    });
    stacked
        .chain(routed.into_iter().zip(layout.routes))
        .collect()
}

/// The start and end of a long name, since siblings often differ only at the end.
fn abridged(name: &str) -> String {
    const HEAD: usize = 24;
    const TAIL: usize = 36;
    let length = name.chars().count();
    if length <= HEAD + TAIL {
        return shortened(name, length);
    }
    let tail: String = name.chars().skip(length - TAIL).collect();
    shortened(name, HEAD) + &shortened(&tail, TAIL)
}

/// What is more general stands at the left, as in the trees.
fn points_left(edge: &Edge) -> bool {
    matches!(edge.bond, Bond::Parent | Bond::Type)
}

fn verb(edge: &Edge) -> &str {
    match edge.bond {
        Bond::Parent => "is under",
        Bond::Type => "is a",
        Bond::More => "has",
        _ => &edge.label,
    }
}

/// An inferred edge says so, since colour alone would not.
fn label_of(edge: &Edge) -> String {
    match (edge.is_inferred, shortened(&edge.label, LONGEST_TEXT)) {
        (false, label) => label,
        (true, label) if label.is_empty() => "inferred".to_owned(),
        (true, label) => format!("{label} (inferred)"),
    }
}

fn figure(
    ui: &Ui,
    cx: &ViewContext,
    node: &Node,
    is_centre: bool,
    is_open: Option<bool>,
) -> Figure {
    let colours = palette(ui);
    let (name, icon, colour, fill) = match node {
        Node::Entity(entity) => {
            let colour = if cx.is_unsatisfiable(entity) {
                colours.error
            } else {
                colours.text
            };
            (
                cx.name(entity).into_owned(),
                Some(Icon::of(cx, entity)),
                colour,
                colours.raised,
            )
        }
        Node::Expression(text) => (text.clone(), None, colours.heading, colours.bar),
        Node::More(_, count) => (
            format!("{} more…", grouped(*count)),
            None,
            colours.accent,
            colours.page,
        ),
    };
    let (fill, border) = if is_centre {
        (colours.selection, colours.accent)
    } else {
        (fill, colours.border)
    };
    let text = match node {
        Node::Entity(_) => abridged(&name),
        _ => shortened(&name, LONGEST_TEXT),
    };
    let ends = icon.map_or(0.0, |_| theme::ICON) + is_open.map_or(theme::PADDING, |_| BUTTON + 2.0);
    let size = vec2(
        theme::PADDING + Pen::BODY.whole(ui, &text).size().x + ends,
        BOX_HEIGHT,
    );
    Figure {
        node: node.clone(),
        rect: Rect::from_min_size(Pos2::ZERO, size),
        name,
        text,
        icon,
        fill,
        border,
        colour,
        is_deprecated: matches!(node, Node::Entity(entity) if cx.is_deprecated(entity)),
        is_open,
    }
}

fn connector(
    ui: &Ui,
    edge: &Edge,
    mut points: Vec<Pos2>,
    label_rect: Rect,
    name: String,
) -> Connector {
    let colours = palette(ui);
    let colour = match edge.bond {
        _ if edge.is_inferred => colours.inferred_text,
        Bond::Restriction => theme::kind_colour(EntityKind::ObjectProperty, ui.visuals().dark_mode),
        Bond::Link => theme::kind_colour(EntityKind::Individual, ui.visuals().dark_mode),
        Bond::Value => theme::kind_colour(EntityKind::DataProperty, ui.visuals().dark_mode),
        _ => colours.weak,
    };
    if points_left(edge) {
        points.reverse();
    }
    let head = match (edge.bond, &points[..]) {
        (Bond::Equivalence | Bond::More, _) | (_, [] | [_]) => None,
        (_, &[start, tip]) if start.x == tip.x => {
            let base = tip + vec2(0.0, ARROW.x);
            points[1] = base;
            Some((
                [tip, base + vec2(ARROW.y, 0.0), base - vec2(ARROW.y, 0.0)],
                colours.page,
            ))
        }
        (_, &[.., before, tip]) => {
            // A level stretch under the head keeps it square to the box.
            let base = tip + vec2(ARROW.x * (before.x - tip.x).signum(), 0.0);
            while points.len() > 1
                && points
                    .pop_if(|point| (point.x - tip.x).abs() <= ARROW.x + 2.0)
                    .is_some()
            {}
            points.push(base);
            let corners = [tip, base + vec2(0.0, ARROW.y), base - vec2(0.0, ARROW.y)];
            Some((
                corners,
                if points_left(edge) {
                    colours.page
                } else {
                    colour
                },
            ))
        }
    };
    Connector {
        points,
        head,
        is_dashed: matches!(edge.bond, Bond::Type | Bond::More),
        colour,
        label: label_of(edge),
        label_rect,
        name,
    }
}
