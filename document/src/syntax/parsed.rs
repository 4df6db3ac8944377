//! A text with what was read from it. This is all that a syntax knows of a file.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::iri::DEPENDS_ON_LOCATION;
use super::{Loss, Syntax, UnreadTriple, with_deep_stack};
use crate::interrupt::checkpoint;
use crate::model::{Axiom, Entity, Prefixes, canonical};
use crate::text::Fault;

/// A top-level piece of a file: an axiom, a Turtle statement, an XML element, a frame or a stanza.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    range: Range<u32>,
    axioms: Range<u32>,
}

impl Block {
    fn new(range: Range<usize>, axioms: Range<usize>) -> Block {
        let narrow = |range: Range<usize>| range.start as u32..range.end as u32;
        Block {
            range: narrow(range),
            axioms: narrow(axioms),
        }
    }

    /// Where the block stands in [`ParsedText::text`], in bytes.
    pub(crate) fn range(&self) -> Range<usize> {
        self.range.start as usize..self.range.end as usize
    }

    /// Which of [`ParsedText::axioms`] were read from it.
    pub(crate) fn axioms(&self) -> Range<usize> {
        self.axioms.start as usize..self.axioms.end as usize
    }
}

/// What a reader is given.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub text: &'a str,
    /// The file's own IRI.
    pub base: &'a str,
    /// What the imports declare, of the names that an earlier reading had to guess.
    pub imported: &'a [Entity],
    /// The axioms that a text under check should give. A reader may return these in place of equal
    /// ones of its own, so that a save does not hold the ontology in memory twice.
    pub expected: &'a [Arc<Axiom>],
}

/// What a reader gives back.
#[derive(Debug, Default)]
pub(crate) struct Reading {
    pub prefixes: Prefixes,
    /// Where each prefix is declared, in the order of the text.
    pub prefix_declarations: Vec<(String, Range<usize>)>,
    /// Canonical, and in the order of the blocks. An anonymous ontology has no `OntologyID`.
    pub axioms: Vec<Arc<Axiom>>,
    pub blocks: Vec<Block>,
    /// The end of the last thing before the text that closes the file, such as `)` or `</Ontology>`.
    pub body_end: usize,
    pub unread: Vec<UnreadTriple>,
    pub warnings: Vec<Fault>,
    /// The undeclared names whose kind the reader had to assume.
    pub guesses: Vec<Entity>,
    /// What the text holds besides axioms and unread triples, such as the names of graphs. Each is
    /// a phrase that can go before "is left out".
    pub unkept: Vec<String>,
    /// The syntax, if reading showed it to be another than the first words did.
    pub syntax: Option<Syntax>,
}

impl Reading {
    /// Adds an axiom to the block that is being read.
    pub(crate) fn push(&mut self, axiom: impl Into<Axiom>) {
        checkpoint();
        self.axioms.push(Arc::new(canonical(axiom)));
    }

    /// Ends a block: it holds the axioms pushed since the last one ended.
    pub(crate) fn end_block(&mut self, range: Range<usize>) {
        checkpoint();
        let first = self.blocks.last().map_or(0, |block| block.axioms().end);
        self.body_end = range.end;
        self.blocks
            .push(Block::new(range, first..self.axioms.len()));
    }
}

/// A text, cut into blocks, with the axioms of each.
#[derive(Debug)]
pub(crate) struct ParsedText {
    pub syntax: Syntax,
    pub text: Arc<String>,
    /// See [`Input`] for these two.
    pub base: String,
    pub imported: Vec<Entity>,
    pub reading: Reading,
}

impl ParsedText {
    pub(crate) fn read(
        syntax: Syntax,
        text: &Arc<String>,
        base: &str,
        imported: &[Entity],
        expected: &[Arc<Axiom>],
    ) -> Result<Self, Fault> {
        let input = Input {
            text,
            base,
            imported,
            expected,
        };
        let mut reading = with_deep_stack(|| syntax.dialect().read(&input))?;
        debug_assert!(
            (reading.blocks.iter()).all(|block| text.get(block.range()).is_some())
                && (reading.blocks.windows(2)).all(|pair| pair[0].range.end <= pair[1].range.start),
            "blocks lie in the text and do not overlap"
        );
        reading.warnings.sort_by_key(Fault::offset);
        Ok(ParsedText {
            syntax: reading.syntax.unwrap_or(syntax),
            text: text.clone(),
            base: base.to_owned(),
            imported: imported.to_vec(),
            reading,
        })
    }

    /// The same file with another text, if that can be read.
    pub(crate) fn with_text(&self, text: String) -> Option<Self> {
        let text = Arc::new(text);
        Self::read(self.syntax, &text, &self.base, &self.imported, &[]).ok()
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn prefixes(&self) -> &Prefixes {
        &self.reading.prefixes
    }

    pub(crate) fn axioms(&self) -> &[Arc<Axiom>] {
        &self.reading.axioms
    }

    /// The top-level blocks, in order. They do not overlap.
    pub(crate) fn blocks(&self) -> &[Block] {
        &self.reading.blocks
    }

    /// The first line end in the text, which new lines get too.
    pub(crate) fn line_end(&self) -> &'static str {
        let bytes = self.text.as_bytes();
        match memchr::memchr2(b'\r', b'\n', bytes).map(|at| &bytes[at..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        }
    }

    /// What a file that is written afresh lacks of this one, besides its comments and layout.
    pub(crate) fn unkept(&self) -> impl Iterator<Item = Loss> {
        (self.reading.unkept.iter()).map(|what| Loss::notice(format!("{what} is left out")))
    }

    /// The file's own IRI, if its names are relative to that. New names must then be relative too,
    /// or the old and the new ones would differ once the file is moved.
    pub(crate) fn relied_on_location(&self) -> Option<&str> {
        let mut causes = self.reading.warnings.iter().map(Fault::cause);
        (causes.any(|it| it == DEPENDS_ON_LOCATION)).then_some(&self.base)
    }

    /// What this text was read from, for a dialect that reads it again in more detail.
    pub(crate) fn input(&self) -> Input<'_> {
        Input {
            text: &self.text,
            base: &self.base,
            imported: &self.imported,
            expected: &[],
        }
    }
}

/// The text that a save keeps, if there is one. The axioms that it states already stay as they are
/// written, even those that could not be written anew.
#[derive(Default)]
pub(crate) struct Kept<'a> {
    pub source: Option<&'a ParsedText>,
    stated: OnceCell<FxHashSet<&'a Arc<Axiom>>>,
}

impl<'a> Kept<'a> {
    pub(crate) fn new(source: &'a ParsedText) -> Self {
        let (source, stated) = (Some(source), OnceCell::new());
        Kept { source, stated }
    }

    pub(crate) fn axioms(&self) -> &'a [Arc<Axiom>] {
        self.source.map_or(&[], ParsedText::axioms)
    }

    pub(crate) fn states(&self, axiom: &Arc<Axiom>) -> bool {
        (self.stated.get_or_init(|| self.axioms().iter().collect())).contains(axiom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_hold_their_text_and_axioms() {
        let [first, second] = [
            "<urn:a> a owl:Class ; rdfs:subClassOf <urn:b> .",
            "<urn:b> a owl:Class .",
        ];
        let text = Arc::new(format!("{first}  # note\n{second}"));
        let source = ParsedText::read(Syntax::Turtle, &text, "", &[], &[]).unwrap();
        let blocks = source.blocks().iter();
        let blocks = blocks.map(|block| (&source.text()[block.range()], block.axioms().len()));
        assert_eq!(blocks.collect::<Vec<_>>(), [(first, 2), (second, 1)]);
    }
}
