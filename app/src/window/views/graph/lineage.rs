//! The line of only-parents that leads up to the root. It is drawn as a stack, since a column for
//! each would push the rest of the graph out of sight.

use egui::{Rect, Vec2, vec2};
use otus_workspace::query::graph::Graph;
use otus_workspace::query::graph::edges::Bond;

use crate::window::widgets::layered::Route;

/// The room for the arrow between two boxes of the stack.
const GAP: f32 = 20.0;

/// Nodes and edges are told by their places in the graph.
#[derive(Default)]
pub struct Lineage {
    /// From the root down. The last is laid out with the graph, and the others stand on it.
    nodes: Vec<usize>,
    /// The edge under each but the last.
    edges: Vec<usize>,
}

impl Lineage {
    pub fn of(graph: &Graph) -> Self {
        let touching = |node: usize| -> Vec<usize> {
            let touches = |&edge: &usize| graph.ends(edge).contains(&node);
            (0..graph.edges.len()).filter(touches).collect()
        };
        // The one edge of `node` besides `above`, if that comes from a child other than the centre.
        let step = |node: usize, above: Option<usize>| {
            let mut edges = touching(node);
            edges.retain(|&edge| Some(edge) != above);
            let [edge] = edges[..] else { return None };
            let [child, parent] = graph.ends(edge);
            let is_plain = graph.edges[edge].bond == Bond::Parent && !graph.edges[edge].is_inferred;
            (is_plain && parent == node && child != 0 && node != 0).then_some((edge, child))
        };
        let Some(root) = (0..graph.nodes.len()).find(|&node| step(node, None).is_some()) else {
            return Self::default();
        };
        let (mut lineage, mut node) = (Self::default(), root);
        lineage.nodes.push(root);
        while let Some((edge, child)) = step(node, lineage.edges.last().copied()) {
            lineage.edges.push(edge);
            lineage.nodes.push(child);
            node = child;
        }
        lineage
    }

    /// Whether the node stands on another, and so needs no place in the layout.
    pub fn carries(&self, node: usize) -> bool {
        self.nodes[..self.edges.len()].contains(&node)
    }

    /// The room that the layout must leave for `node`. Edges meet that room at half its height.
    pub fn room(&self, node: usize, sizes: &[Vec2]) -> Vec2 {
        if self.nodes.last() != Some(&node) {
            return sizes[node];
        }
        let width = self.nodes.iter().map(|&it| sizes[it].x).fold(0.0, f32::max);
        let stack = self.edges.len() as f32 * (sizes[node].y + GAP);
        vec2(width, sizes[node].y + 2.0 * stack)
    }

    /// Shrinks the last box from its room, and stacks the others on it.
    pub fn stack(&self, boxes: &mut [Rect], sizes: &[Vec2]) {
        let Some(&base) = self.nodes.last() else {
            return;
        };
        let mut rect = Rect::from_center_size(
            boxes[base].center(),
            vec2(boxes[base].width(), sizes[base].y),
        );
        for &node in self.nodes.iter().rev() {
            boxes[node] = rect;
            rect = rect.translate(vec2(0.0, -rect.height() - GAP));
        }
    }

    pub fn has(&self, edge: usize) -> bool {
        self.edges.contains(&edge)
    }

    /// The route of an edge in the stack, from the parent's box down to the child's.
    pub fn route(parent: Rect, child: Rect) -> Route {
        Route {
            points: vec![parent.center_bottom(), child.center_top()],
            label: Rect::from_pos(child.center_top()),
        }
    }
}
