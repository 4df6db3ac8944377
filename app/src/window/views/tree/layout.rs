//! Which node each row of a tree shows.
//!
//! A node with several parents appears under each, so a fully expanded tree can have far more rows
//! than the ontology has classes. The rows are therefore never listed: each node knows how many
//! it takes, and a row is found by descending from the root.

use std::ops::Range;

use otus_workspace::NodeId;
use otus_workspace::outline::Links;

/// More rows than anyone scrolls through, and few enough that sums cannot overflow.
const MOST_ROWS: usize = usize::MAX >> 24;
const UNSEEN: u32 = 0;
const OPEN: u32 = u32::MAX;

/// The nodes whose children are shown.
#[derive(Default)]
pub struct Expansion(Vec<bool>);

impl Expansion {
    pub fn contains(&self, node: NodeId) -> bool {
        self.0.get(node.index()).is_some_and(|&expanded| expanded)
    }

    pub fn set(&mut self, node: NodeId, expanded: bool) {
        if self.0.len() <= node.index() {
            self.0.resize(node.index() + 1, false);
        }
        self.0[node.index()] = expanded;
    }
}

/// The rows of one tree as it is expanded now. Row 0 is the root's.
pub struct TreeLayout {
    root: NodeId,
    /// The rows that each node takes with all that is shown below it.
    sizes: Vec<usize>,
    /// The order in which the sizes were settled. A child settled after its parent closes a cycle,
    /// and is shown there as a leaf.
    order: Vec<u32>,
}

impl TreeLayout {
    pub fn new(links: &Links, root: NodeId, expansion: &Expansion, nodes: usize) -> Self {
        let (mut sizes, mut order) = (vec![0; nodes], vec![UNSEEN; nodes]);
        let shown = |node| {
            if expansion.contains(node) {
                links.children(node)
            } else {
                &[]
            }
        };
        let mut stack = vec![(root, shown(root).iter(), 1)];
        order[root.index()] = OPEN;
        let mut settled = 0;
        while let Some((node, children, size)) = stack.last_mut() {
            if let Some(&child) = children.next() {
                match order[child.index()] {
                    UNSEEN => {
                        order[child.index()] = OPEN;
                        stack.push((child, shown(child).iter(), 1));
                    }
                    OPEN => *size += 1,
                    _ => *size = MOST_ROWS.min(*size + sizes[child.index()]),
                }
                continue;
            }
            let (node, size) = (*node, *size);
            settled += 1;
            (sizes[node.index()], order[node.index()]) = (size, settled);
            stack.pop();
            if let Some(parent) = stack.last_mut() {
                parent.2 = MOST_ROWS.min(parent.2 + size);
            }
        }
        Self { root, sizes, order }
    }

    pub fn rows(&self) -> usize {
        self.sizes[self.root.index()]
    }

    fn size_under(&self, parent: NodeId, child: NodeId) -> usize {
        let closes_cycle = self.order[child.index()] >= self.order[parent.index()];
        if closes_cycle {
            1
        } else {
            self.sizes[child.index()]
        }
    }

    /// The way from the root to the node of each row in `range`.
    pub fn paths(&self, links: &Links, range: Range<usize>) -> Vec<Vec<NodeId>> {
        let mut paths = Vec::new();
        let mut path = vec![self.root];
        let mut levels = Vec::new();
        if range.contains(&0) {
            paths.push(path.clone());
        }
        if self.rows() > 1 {
            levels.push(links.children(self.root).iter());
        }
        let mut row = 1;
        while let (Some(children), Some(&parent)) = (levels.last_mut(), path.last())
            && row < range.end
        {
            let Some(&child) = children.next() else {
                levels.pop();
                path.pop();
                continue;
            };
            let size = self.size_under(parent, child);
            if row + size <= range.start {
                row += size;
                continue;
            }
            if row >= range.start {
                paths.push([&path[..], &[child]].concat());
            }
            row += 1;
            if size > 1 {
                path.push(child);
                levels.push(links.children(child).iter());
            }
        }
        paths
    }

    /// The row at the end of `path`, if it is shown.
    pub fn row_of(&self, links: &Links, path: &[NodeId]) -> Option<usize> {
        let mut size = (path.first() == Some(&self.root)).then(|| self.rows())?;
        let mut row = 0;
        for pair in path.windows(2) {
            let children = (size > 1).then(|| links.children(pair[0]))?;
            let before = &children[..children.iter().position(|&child| child == pair[1])?];
            let skipped = before.iter().map(|&child| self.size_under(pair[0], child));
            row = skipped.fold(row + 1, usize::saturating_add).min(MOST_ROWS);
            size = self.size_under(pair[0], pair[1]);
        }
        Some(row)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Checks the rows of the fully expanded tree of (child, parent) `pairs` under node 0.
    fn check(pairs: &[(usize, usize)], expected: &[&[usize]]) {
        let (mut links, mut expansion) = (Links::default(), Expansion::default());
        for &(child, parent) in pairs {
            links.link(NodeId::at(child), NodeId::at(parent));
            expansion.set(NodeId::at(parent), true);
        }
        let layout = TreeLayout::new(&links, NodeId::at(0), &expansion, 10);
        assert_eq!(layout.rows(), expected.len());
        for (row, path) in expected.iter().enumerate() {
            let path: Vec<_> = path.iter().map(|&index| NodeId::at(index)).collect();
            assert_eq!(layout.row_of(&links, &path), Some(row));
            assert_eq!(layout.paths(&links, row..row + 1), [path]);
        }
    }

    #[test]
    fn a_node_appears_under_each_parent() {
        check(
            &[(1, 0), (2, 0), (3, 1), (3, 2), (4, 3)],
            &[
                &[0],
                &[0, 1],
                &[0, 1, 3],
                &[0, 1, 3, 4],
                &[0, 2],
                &[0, 2, 3],
                &[0, 2, 3, 4],
            ],
        );
    }

    #[test]
    fn a_cycle_ends_where_it_closes() {
        check(
            &[(1, 0), (2, 1), (1, 2)],
            &[&[0], &[0, 1], &[0, 1, 2], &[0, 1, 2, 1]],
        );
    }
}
