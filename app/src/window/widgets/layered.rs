//! A layered layout, from left to right, after Sugiyama.
//!
//! Boxes stand in the even columns. An edge has a slot in every column that it crosses, and its
//! label lies in one of those, so no edge or label runs over a box.

use egui::{Pos2, Rect, Vec2, pos2, vec2};

const COLUMN_GAP: f32 = 30.0;
const ROW_GAP: f32 = 10.0;
const SWEEPS: usize = 12;
const POINTS_IN_A_BEND: usize = 12;

/// An edge to lay out. It runs from left to right unless that would close a cycle; earlier edges
/// get their way first.
pub struct Wish {
    pub left: usize,
    pub right: usize,
    pub label: Vec2,
}

pub struct Route {
    /// From the box that was wished to be at the left.
    pub points: Vec<Pos2>,
    /// Just above the line.
    pub label: Rect,
}

pub struct Placement {
    pub boxes: Vec<Rect>,
    pub routes: Vec<Route>,
}

/// A box, or where an edge crosses a column.
struct Slot {
    size: Vec2,
    column: usize,
    centre: Pos2,
    /// The slots that it is joined to in the column before, and in the one after.
    neighbours: [Vec<usize>; 2],
}

impl Slot {
    fn rect(&self) -> Rect {
        Rect::from_center_size(self.centre, self.size)
    }
}

pub fn lay_out(sizes: &[Vec2], wishes: &[Wish]) -> Placement {
    let edges = without_cycles(sizes.len(), wishes);
    let slot = |size, column| Slot {
        size,
        column,
        centre: Pos2::ZERO,
        neighbours: Default::default(),
    };
    let layers = layers(sizes.len(), &edges).into_iter();
    let mut slots: Vec<Slot> = sizes
        .iter()
        .zip(layers)
        .map(|(&size, layer)| slot(size, 2 * layer))
        .collect();
    let mut chains = Vec::new();
    for (wish, &(left, right)) in wishes.iter().zip(&edges) {
        let first = slots[left].column + 1;
        let last = slots[right].column.max(first + 1) - 1;
        let mut chain = vec![left];
        for column in first..=last {
            // Twice the label's height puts the line, at the slot's middle, under the label.
            let size = if column == last {
                vec2(wish.label.x, 2.0 * wish.label.y)
            } else {
                Vec2::ZERO
            };
            chain.push(slots.len());
            slots.push(slot(size, column));
        }
        chain.extend((left != right).then_some(right));
        for &[before, after] in chain.array_windows() {
            slots[before].neighbours[1].push(after);
            slots[after].neighbours[0].push(before);
        }
        chains.push(chain);
    }
    let mut columns = vec![Vec::new(); slots.iter().map(|slot| slot.column + 1).max().unwrap_or(0)];
    slots
        .iter()
        .enumerate()
        .for_each(|(index, slot)| columns[slot.column].push(index));
    arrange(&mut slots, &mut columns);
    let spans = spread(&mut slots, &columns);
    let routes = chains
        .iter()
        .zip(wishes)
        .map(|(chain, wish)| route(&slots, &spans, chain, wish));
    Placement {
        routes: routes.collect(),
        boxes: slots[..sizes.len()].iter().map(Slot::rect).collect(),
    }
}

/// Each edge's left and right end, turned round where the edges before it lead the other way.
fn without_cycles(count: usize, wishes: &[Wish]) -> Vec<(usize, usize)> {
    let mut onward = vec![Vec::new(); count];
    let orient = |wish: &Wish| {
        let (mut seen, mut pending) = (vec![false; count], vec![wish.right]);
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut seen[node], true) {
                pending.extend(&onward[node]);
            }
        }
        let (left, right) = if seen[wish.left] {
            (wish.right, wish.left)
        } else {
            (wish.left, wish.right)
        };
        onward[left].push(right);
        (left, right)
    };
    wishes.iter().map(orient).collect()
}

fn layers(count: usize, edges: &[(usize, usize)]) -> Vec<usize> {
    let edges: Vec<_> = edges
        .iter()
        .copied()
        .filter(|(left, right)| left != right)
        .collect();
    let mut layers = vec![0; count];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &(left, right) in &edges {
            changed |= layers[right] <= layers[left];
            layers[right] = layers[right].max(layers[left] + 1);
        }
    }
    // A box with at least as many edges to its right as to its left loses nothing by moving right.
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by_key(|&node| std::cmp::Reverse(layers[node]));
    for node in order {
        let onward: Vec<_> = edges
            .iter()
            .filter(|edge| edge.0 == node)
            .map(|edge| layers[edge.1] - 1)
            .collect();
        if onward.len() >= edges.iter().filter(|edge| edge.1 == node).count() {
            layers[node] = onward.into_iter().min().unwrap_or(layers[node]);
        }
    }
    layers
}

/// Sweeps back and forth, moving each slot towards the mean height of its neighbours. The first
/// sweeps also reorder each column by that, which undoes crossings.
fn arrange(slots: &mut [Slot], columns: &mut [Vec<usize>]) {
    for sweep in 0..2 * SWEEPS {
        let reorders = sweep < SWEEPS;
        let sides = if reorders {
            sweep % 2..sweep % 2 + 1
        } else {
            0..2
        };
        for step in 0..columns.len() {
            let column = &mut columns[if sweep % 2 == 0 {
                step
            } else {
                columns.len() - 1 - step
            }];
            let wanted_height = |&index: &usize| {
                let near = slots[index].neighbours[sides.clone()].concat();
                let sum: f32 = near.iter().map(|&other| slots[other].centre.y).sum();
                (
                    index,
                    if near.is_empty() {
                        slots[index].centre.y
                    } else {
                        sum / near.len() as f32
                    },
                )
            };
            let mut wanted: Vec<(usize, f32)> = column.iter().map(wanted_height).collect();
            if reorders {
                wanted.sort_by(|a, b| a.1.total_cmp(&b.1));
                *column = wanted.iter().map(|&(index, _)| index).collect();
            }
            stack(slots, &wanted);
        }
    }
}

/// Puts slots in the given order as near to their wanted heights as they can be without touching:
/// runs of slots that press on each other move as one.
fn stack(slots: &mut [Slot], wanted: &[(usize, f32)]) {
    let (mut offsets, mut bottom) = (Vec::new(), 0.0);
    // For each run, its number of slots and the sum of the shifts that they want.
    let mut runs: Vec<(usize, f32)> = Vec::new();
    let shift = |&(count, sum): &(usize, f32)| sum / count as f32;
    for &(index, height) in wanted {
        let offset = bottom + slots[index].size.y / 2.0;
        bottom += slots[index].size.y + ROW_GAP;
        offsets.push((index, offset));
        let mut run = (1, height - offset);
        while let Some(above) = runs.pop_if(|above| shift(above) > shift(&run)) {
            run = (run.0 + above.0, run.1 + above.1);
        }
        runs.push(run);
    }
    let shifts = runs
        .iter()
        .flat_map(|run| std::iter::repeat_n(shift(run), run.0));
    for ((index, offset), shift) in offsets.into_iter().zip(shifts) {
        slots[index].centre.y = offset + shift;
    }
}

/// Sets the columns side by side, and gives the left and right edge of each.
fn spread(slots: &mut [Slot], columns: &[Vec<usize>]) -> Vec<(f32, f32)> {
    let mut left = 0.0;
    let place = |column: &Vec<usize>| {
        let width = column
            .iter()
            .map(|&index| slots[index].size.x)
            .fold(0.0, f32::max);
        column
            .iter()
            .for_each(|&index| slots[index].centre.x = left + slots[index].size.x / 2.0);
        let span = (left, left + width);
        left += width + COLUMN_GAP;
        span
    };
    columns.iter().map(place).collect()
}

fn route(slots: &[Slot], spans: &[(f32, f32)], chain: &[usize], wish: &Wish) -> Route {
    let is_loop = wish.left == wish.right;
    let (start, end) = (&slots[chain[0]], &slots[chain[chain.len() - 1]]);
    let labelled = if is_loop {
        end
    } else {
        &slots[chain[chain.len() - 2]]
    };
    let label = labelled.rect().with_max_y(labelled.centre.y);
    let mut points = vec![start.rect().right_center()];
    for slot in chain[1..].iter().map(|&index| &slots[index]) {
        // Where a column has no labels, the bend can take both gaps around it.
        if slot.column % 2 == 1 && spans[slot.column].0 == spans[slot.column].1 && !is_loop {
            continue;
        }
        let last = points[points.len() - 1];
        let before = spans[..slot.column]
            .iter()
            .rfind(|span| span.0 < span.1)
            .map_or(last.x, |span| span.1);
        bend(
            &mut points,
            pos2(before, last.y),
            pos2(spans[slot.column].0, slot.centre.y),
        );
    }
    if is_loop {
        let (near, far) = (
            label.left_bottom() + vec2(0.0, ROW_GAP),
            label.right_bottom(),
        );
        points.extend([
            far,
            far + vec2(ROW_GAP / 2.0, ROW_GAP / 2.0),
            far + vec2(0.0, ROW_GAP),
        ]);
        let home = start.rect().right_center() + vec2(0.0, start.size.y / 3.0);
        bend(&mut points, near, pos2(spans[start.column].1, home.y));
        points.push(home);
    }
    points.dedup();
    if chain[0] != wish.left {
        points.reverse();
    }
    Route { points, label }
}

/// Adds an S-shaped curve that is level at both ends.
fn bend(points: &mut Vec<Pos2>, from: Pos2, to: Pos2) {
    points.extend((0..=POINTS_IN_A_BEND).map(|step| {
        let share = step as f32 / POINTS_IN_A_BEND as f32;
        let eased = share * share * (3.0 - 2.0 * share);
        pos2(
            egui::lerp(from.x..=to.x, share),
            egui::lerp(from.y..=to.y, eased),
        )
    }));
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wishes(edges: &[(usize, usize)], label: Vec2) -> Vec<Wish> {
        edges
            .iter()
            .map(|&(left, right)| Wish { left, right, label })
            .collect()
    }

    #[test]
    fn a_tree_grows_to_the_right_without_crossings() {
        let edges = [(0, 1), (0, 2), (2, 3), (1, 4), (2, 5), (1, 6)];
        let boxes = lay_out(&[vec2(60.0, 20.0); 7], &wishes(&edges, Vec2::ZERO)).boxes;
        for (parent, child) in edges {
            assert!(boxes[parent].right() < boxes[child].left());
        }
        let is_above = |a: usize, b: usize| boxes[a].top() < boxes[b].top();
        for (a, b) in [(4, 3), (4, 5), (6, 3), (6, 5)] {
            assert_eq!(is_above(a, b), is_above(1, 2));
        }
    }

    #[test]
    fn with_cycles_and_loops_nothing_runs_over_a_box() {
        let sizes: Vec<_> = (0..12)
            .map(|index| vec2(40.0 + 9.0 * index as f32, 24.0))
            .collect();
        let edges: Vec<_> = (0..30)
            .map(|index| (index * 7 % 12, index * index % 11))
            .collect();
        let layout = lay_out(&sizes, &wishes(&edges, vec2(50.0, 14.0)));
        let labels = layout.routes.iter().map(|route| route.label);
        let rects: Vec<_> = layout
            .boxes
            .iter()
            .copied()
            .chain(labels)
            .map(|rect| rect.shrink(0.5))
            .collect();
        for (index, rect) in rects.iter().enumerate() {
            assert!(!rects[..index].iter().any(|other| other.intersects(*rect)));
        }
        for (route, (from, to)) in layout.routes.iter().zip(edges) {
            assert!(layout.boxes[from].expand(0.5).contains(route.points[0]));
            assert!(
                layout.boxes[to]
                    .expand(0.5)
                    .contains(*route.points.last().unwrap())
            );
            for &[a, b] in route.points.array_windows() {
                assert!(
                    !rects[..sizes.len()]
                        .iter()
                        .any(|rect| rect.contains(a.lerp(b, 0.5)))
                );
            }
        }
    }
}
