//! A stack in blocks. A large vector is there twice while it grows, which sets the peak of memory.

use std::ops::{Index, IndexMut};

const BLOCK: usize = 1 << 15;

#[derive(Clone)]
pub(super) struct Pile<T> {
    /// Those beyond the last item are spares.
    blocks: Vec<Vec<T>>,
    len: usize,
}

impl<T> Default for Pile<T> {
    fn default() -> Self {
        let blocks = Vec::new();
        Self { blocks, len: 0 }
    }
}

impl<T> Pile<T> {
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

impl<T> Index<usize> for Pile<T> {
    type Output = T;

    #[inline]
    fn index(&self, index: usize) -> &T {
        &self.blocks[index / BLOCK][index % BLOCK]
    }
}

impl<T> IndexMut<usize> for Pile<T> {
    #[inline]
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut self.blocks[index / BLOCK][index % BLOCK]
    }
}
