//! A stack stored in blocks. Growing one large vector would briefly take twice its memory.

use std::ops::{Index, IndexMut};

const BLOCK: usize = 1 << 15;

#[derive(Clone)]
pub(super) struct SegmentedStack<T> {
    /// Those beyond the last item are spares.
    blocks: Vec<Vec<T>>,
    len: usize,
}

impl<T> Default for SegmentedStack<T> {
    fn default() -> Self {
        let blocks = Vec::new();
        Self { blocks, len: 0 }
    }
}

impl<T> SegmentedStack<T> {
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(super) fn push(&mut self, item: T) {
        if self.len == self.blocks.len() * BLOCK {
            self.blocks.push(Vec::with_capacity(self.len.min(BLOCK)));
        }
        self.blocks[self.len / BLOCK].push(item);
        self.len += 1;
    }

    pub(super) fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        self.blocks[self.len / BLOCK].pop()
    }

    pub(super) fn last(&self) -> Option<&T> {
        Some(&self[self.len.checked_sub(1)?])
    }

    pub(super) fn last_mut(&mut self) -> Option<&mut T> {
        let last = self.len.checked_sub(1)?;
        Some(&mut self[last])
    }
}

impl<T> Index<usize> for SegmentedStack<T> {
    type Output = T;

    #[inline]
    fn index(&self, index: usize) -> &T {
        &self.blocks[index / BLOCK][index % BLOCK]
    }
}

impl<T> IndexMut<usize> for SegmentedStack<T> {
    #[inline]
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut self.blocks[index / BLOCK][index % BLOCK]
    }
}
