//! Places added axioms among blocks that are in the OWL API's order.

use crate::model::Axiom;
use crate::syntax::{Block, Change, ParsedText};
use crate::text::splice::{Splice, after_trailing_comment, before_line, indentation};

/// Puts the axiom with the key `new` on a line of its own among `blocks`, if there are any.
/// `render` gives its text, from the indentation of its first line.
pub(crate) fn insert_sorted<Key: Ord>(
    source: &ParsedText,
    blocks: &[Block],
    key: impl Fn(&Axiom) -> Key,
    new: &Axiom,
    render: impl Fn(&str) -> String,
) -> Option<Splice> {
    let (text, new) = (source.text(), key(new));
    let before = blocks.partition_point(|block| {
        (source.axioms()[block.axioms()].first()).is_none_or(|axiom| key(axiom) <= new)
    });
    let neighbour = blocks.get(before.saturating_sub(1))?.range();
    let at = match before {
        0 => before_line(text, neighbour.start),
        _ => after_trailing_comment(text, neighbour.end),
    };
    let indent = indentation(text, neighbour.start);
    let line = [source.line_end(), indent, &render(indent)].concat();
    Some(Splice::insert(at, line))
}

/// Whether the change takes the block's axiom away.
pub(crate) fn is_removed(source: &ParsedText, change: &Change<'_>, block: &Block) -> bool {
    (source.axioms()[block.axioms()].iter()).any(|axiom| change.removes(axiom))
}

/// Removes the blocks of the removed axioms. The first block is left to the caller.
pub(crate) fn removals(source: &ParsedText, change: &Change<'_>) -> Vec<Splice> {
    (source.blocks().iter().skip(1))
        .filter(|block| !change.removed.is_empty() && is_removed(source, change, block))
        .map(|block| Splice::remove_lines(source.text(), block.range()))
        .collect()
}
