//! Which node each row of a tree shows.
//!
//! A node with several parents appears under each, so a fully expanded tree can have far more rows
//! than the ontology has classes. The rows are therefore never listed: each node knows how many
//! it takes, and a row is found by descending from the root. When a node's children change or it
//! is opened, only that node and its ancestors are counted again.

use std::ops::Range;

use super::NodeId;
use super::links::{Links, Stamp};

/// More rows than anyone scrolls through, and few enough that sums cannot overflow.
const MOST_ROWS: usize = usize::MAX >> 24;
const UNSEEN: u64 = 0;
const OPEN: u64 = u64::MAX;

/// The nodes whose children are shown.
#[derive(Default)]
pub struct Expansion {
    expanded: Vec<bool>,
    /// Those opened or shut since a layout last followed.
    toggled: Vec<NodeId>,
}

impl Expansion {
    /// Whether the children of `node` are shown.
    pub fn contains(&self, node: NodeId) -> bool {
        self.expanded.get(node.index()).is_some_and(|&it| it)
    }

    /// Opens or shuts `node`.
    pub fn set(&mut self, node: NodeId, expanded: bool) {
        if self.contains(node) != expanded {
            let length = self.expanded.len().max(node.index() + 1);
            self.expanded.resize(length, false);
            self.expanded[node.index()] = expanded;
            self.toggled.push(node);
        }
    }
}

/// The rows of one tree as it is expanded now. Row 0 is the root's.
pub struct TreeLayout {
    root: NodeId,
    /// That of the links that were counted, unless they had a cycle: where a cycle is cut depends
    /// on the whole way to it.
    counted: Option<Stamp>,
    /// The rows that each node takes with all that is shown below it.
    sizes: Vec<usize>,
    /// The order in which the sizes were settled. A child settled after its parent closes a cycle,
    /// and is shown there as a leaf.
    order: Vec<u64>,
    settled: u64,
}

impl TreeLayout {
    /// A layout that has no rows until it has followed some links.
    pub fn new(root: NodeId) -> Self {
        Self {
            root,
            counted: None,
            sizes: Vec::new(),
            order: Vec::new(),
            settled: 0,
        }
    }

    /// Catches up with `links` over so many `nodes`, and with the nodes opened or shut since the last time.
    pub fn follow(&mut self, links: &Links, expansion: &mut Expansion, nodes: usize) {
        let mut outdated = std::mem::take(&mut expansion.toggled);
        match self.counted.and_then(|it| links.changed_since(it)) {
            Some(changed) => outdated.extend(changed),
            None => self.order.clear(),
        }
        self.sizes.resize(nodes, 0);
        self.order.resize(nodes, UNSEEN);
        while let Some(node) = outdated.pop() {
            if std::mem::replace(&mut self.order[node.index()], UNSEEN) != UNSEEN {
                outdated.extend(links.parents(node));
            }
        }
        self.counted = Some(links.stamp());
        if self.order[self.root.index()] == UNSEEN {
            self.count(links, expansion);
        }
    }

    fn count(&mut self, links: &Links, expansion: &Expansion) {
        let shown = |node| match expansion.contains(node) {
            true => links.children(node).iter(),
            false => [].iter(),
        };
        let mut stack = vec![(self.root, shown(self.root), 1)];
        self.order[self.root.index()] = OPEN;
        while let Some((node, children, size)) = stack.last_mut() {
            if let Some(&child) = children.next() {
                match self.order[child.index()] {
                    UNSEEN => {
                        self.order[child.index()] = OPEN;
                        stack.push((child, shown(child), 1));
                    }
                    OPEN => (*size, self.counted) = (*size + 1, None),
                    _ => *size = MOST_ROWS.min(*size + self.sizes[child.index()]),
                }
                continue;
            }
            let (node, size) = (*node, *size);
            self.settled += 1;
            (self.sizes[node.index()], self.order[node.index()]) = (size, self.settled);
            stack.pop();
            if let Some(parent) = stack.last_mut() {
                parent.2 = MOST_ROWS.min(parent.2 + size);
            }
        }
    }

    /// How many rows there are.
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
        let mut layout = TreeLayout::new(NodeId::at(0));
        layout.follow(&links, &mut expansion, 10);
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
