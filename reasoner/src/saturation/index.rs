//! Finds the few contexts whose label may hold a given atom, without reading the labels.
//!
//! Each context has a Bloom filter of its label. The filters are stored sideways, one row of bits
//! for each filter position, so that a question reads two rows. Bits are never cleared.

use super::ContextId;
use crate::ids::{AtomId, Id};

const ROWS: usize = 512;

/// For each 64 contexts, one word a row.
#[derive(Default)]
pub(super) struct LabelIndex(Vec<[u64; ROWS]>);

fn rows(atom: AtomId) -> [usize; 2] {
    let hash = (atom.index() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    [(hash >> 32) as usize % ROWS, (hash >> 48) as usize % ROWS]
}

impl LabelIndex {
    pub(super) fn insert(&mut self, id: ContextId, label: &[AtomId]) {
        let block = id.index() / 64;
        if self.0.len() <= block {
            self.0.resize(block + 1, [0; ROWS]);
        }
        for row in label.iter().flat_map(|&atom| rows(atom)) {
            self.0[block][row] |= 1 << (id.index() % 64);
        }
    }

    pub(super) fn candidates(&self, atom: AtomId) -> impl Iterator<Item = ContextId> {
        let [first, second] = rows(atom);
        self.0.iter().enumerate().flat_map(move |(block, words)| {
            let mut word = words[first] & words[second];
            std::iter::from_fn(move || {
                let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
                word &= word - 1;
                Some(ContextId::from_index(block * 64 + bit))
            })
        })
    }
}
