//! Justifications and proofs as plain text or Markdown.

use std::sync::Arc;

use otus_document::manchester::{Renderer, Style, Text};
use otus_document::model::{Axiom, Component};

use super::argument::as_argument;
use super::steps::{Kind, Line};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Markup {
    /// Plain text
    #[default]
    Text,
    /// Markdown, for an issue or a review
    Markdown,
}

/// In how many of the justifications `found` an axiom stands, if there are several.
pub fn frequency(axiom: &Arc<Axiom>, found: &[Vec<Arc<Axiom>>]) -> Option<String> {
    match found.iter().filter(|it| it.contains(axiom)).count() {
        _ if found.len() < 2 => None,
        count if count == found.len() => Some("in all".to_owned()),
        count => Some(format!("in {count}")),
    }
}

/// Lines of text in the making.
pub struct Report<'a> {
    renderer: Renderer<'a>,
    markup: Markup,
    pub lines: Vec<String>,
}

impl<'a> Report<'a> {
    pub fn new(renderer: Renderer<'a>, markup: Markup) -> Self {
        Self {
            renderer,
            markup,
            lines: Vec::new(),
        }
    }

    fn marked(&self, text: &Text) -> String {
        if self.markup == Markup::Text {
            return text.to_string();
        }
        let pieces = text.pieces().map(|(piece, style)| {
            let piece = as_markdown_text(piece);
            match style {
                Style::Keyword => format!("**{piece}**"),
                Style::Quantifier => {
                    format!("*{}*", piece.trim_end()) + &piece[piece.trim_end().len()..]
                }
                _ => piece,
            }
        });
        without_block_marker(pieces.collect())
    }

    pub fn goal(&mut self, goal: &Component) {
        let goal = self.marked(&self.renderer.axiom(goal));
        self.lines.push(match self.markup {
            Markup::Text => goal,
            Markup::Markdown => format!("## {goal}"),
        });
    }

    pub fn heading(&mut self, title: &str) {
        match self.markup {
            Markup::Text => self.lines.extend([String::new(), format!("  {title}")]),
            Markup::Markdown => {
                self.lines
                    .extend([String::new(), format!("### {title}"), String::new()])
            }
        }
    }

    pub fn item(&mut self, depth: usize, text: &str) {
        let bullet = if self.markup == Markup::Text {
            "    "
        } else {
            "- "
        };
        self.lines
            .push(format!("{}{bullet}{text}", "  ".repeat(depth)));
    }

    pub fn axiom(&mut self, depth: usize, axiom: &Component, note: Option<String>) {
        let note = note.map_or(String::new(), |it| format!("  ({it})"));
        self.item(depth, &(self.marked(&self.renderer.axiom(axiom)) + &note));
    }

    /// The axioms as an argument, each with its frequency among `found`.
    pub fn justification(
        &mut self,
        goal: &Component,
        axioms: &[Arc<Axiom>],
        found: &[Vec<Arc<Axiom>>],
    ) {
        for (axiom, depth) in as_argument(goal, axioms) {
            self.axiom(depth, &axiom.component, frequency(&axiom, found));
        }
        if axioms.is_empty() {
            self.item(0, "(no axioms: it holds in every ontology)");
        }
    }

    pub fn proof(&mut self, lines: &[Line]) {
        for line in lines.iter().filter(|it| it.kind != Kind::Routine) {
            self.item(line.depth, &self.marked(&line.text));
            for axiom in &line.axioms {
                let axiom = self.marked(&self.renderer.axiom(&axiom.component));
                self.item(line.depth + 1, &format!("by {axiom}"));
            }
        }
    }
}

/// `text` with nothing that Markdown, or GitHub's kind of it, would take for markup or a link.
pub(crate) fn as_markdown_text(text: &str) -> String {
    let mut escaped = String::new();
    for (at, character) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + character.len_utf8()..]);
        let is_markup = match character {
            ':' => after.starts_with("//"),
            '.' => before.to_ascii_lowercase().ends_with("www"),
            _ => "\\`*_[]<>|#&~$".contains(character),
        };
        match character {
            // After a line break, anything could start a block.
            _ if character.is_control() => escaped.push(' '),
            _ if is_markup => escaped.extend(['\\', character]),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// Keeps a name such as `-` or `1.` at the start of an item from starting a list of its own.
fn without_block_marker(mut line: String) -> String {
    let rest = line.trim_start_matches(|it: char| it.is_ascii_digit());
    let markers: &[char] = if rest.len() < line.len() {
        &['.', ')']
    } else {
        &['-', '+']
    };
    if rest.starts_with(markers) {
        line.insert(line.len() - rest.len(), '\\');
    }
    line
}
