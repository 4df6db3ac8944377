//! What a file's statements look like, so that new ones can look the same.

use super::marks;
use crate::syntax::rdf::graph::Graph;
use crate::syntax::rdf::layout::Layout;
use crate::syntax::rdf::terms::TYPE;
use crate::syntax::{ParsedText, owl_api};
use crate::text::splice::is_line_end;

/// The default is the manner of a fresh file.
#[derive(Clone, Copy, Default)]
pub(super) struct Manner<'a> {
    pub is_owl_api: bool,
    pub abbreviates_type: bool,
    pub types_booleans: bool,
    /// Present unless the predicates are lined up.
    pub indentation: Option<Indentation<'a>>,
    /// If the last object is followed by a semicolon too, the space between that and the dot.
    pub before_dot: Option<&'a str>,
    /// Whether a bracket ends its line, and what it holds is indented by a step.
    pub nests_by_steps: bool,
    /// Whether a predicate is never repeated, but has a list of objects.
    pub lists_objects: bool,
    /// Whether such a list starts on a new line, and its semicolon stands on one of its own.
    pub stacks_objects: bool,
}

impl<'a> Manner<'a> {
    pub(super) fn of(source: &'a ParsedText, graph: &Graph<'_>, layout: &Layout) -> Self {
        let (text, line_end) = (source.text(), source.line_end());
        let is_owl_api = owl_api::wrote(source);
        let indentation = Indentation::of(text).filter(|_| !is_owl_api);
        let named = (layout.descriptions.iter())
            .filter(|it| it.is_top_level && graph.iri(it.subject).is_some());
        let entries = named.clone().flat_map(|it| &it.entries);
        let predicate = |entry| graph.triple(super::Entry::own_triple(entry)).predicate;
        let types = entries.clone().filter(|it| predicate(*it) == TYPE);
        let is_a = |at: usize| text[at..].split_whitespace().next() == Some("a");
        let before_dot = named.clone().map(|description| {
            let statement = text[description.range.clone()].strip_suffix('.')?;
            let content = statement.trim_end();
            let is_long = description.entries.len() > 1 && content.ends_with(';');
            is_long.then(|| &statement[content.len()..])
        });
        let pairs = named.clone().flat_map(|it| it.entries.windows(2));
        let repeats = pairs.filter(|pair| predicate(&pair[0]) == predicate(&pair[1]));
        let listed = repeats.clone().filter(|pair| marks(&pair[1]).0.is_none());
        let is_stacked = listed.map(|pair| {
            let punctuation = marks(&pair[1]).1;
            let is_last = !text[punctuation..].starts_with(',');
            is_last.then(|| text[pair[1].range.end..punctuation].contains(is_line_end))
        });
        Manner {
            is_owl_api,
            abbreviates_type: mostly(types.filter_map(|it| marks(it).0).map(is_a)),
            types_booleans: is_owl_api || text.contains("\"^^xsd:boolean"),
            indentation,
            before_dot: (before_dot.clone().flatten().next_back())
                .filter(|_| mostly(before_dot.map(|it| it.is_some()))),
            nests_by_steps: indentation.is_some() && text.contains(&format!("[{line_end}")),
            lists_objects: is_owl_api || mostly(repeats.map(|pair| marks(&pair[1]).0.is_none())),
            stacks_objects: indentation.is_some() && mostly(is_stacked.flatten()),
        }
    }

    /// One step of indentation.
    pub(super) fn step(&self) -> &'a str {
        self.indentation.map_or("", |it| it.indent)
    }
}

fn mostly(answers: impl Iterator<Item = bool>) -> bool {
    answers.map(|it| if it { 1 } else { -1 }).sum::<isize>() > 0
}

/// The indentation of a file that indents its predicates by a fixed step.
#[derive(Clone, Copy)]
pub(super) struct Indentation<'a> {
    pub indent: &'a str,
    /// Whether even the first predicate starts a line.
    pub is_subject_alone: bool,
}

impl<'a> Indentation<'a> {
    /// That of the statements at the end of `text`, unless they line their predicates up.
    fn of(text: &'a str) -> Option<Self> {
        const SAMPLED_LINES: usize = 400;
        let lines: Vec<_> = text.lines().rev().take(SAMPLED_LINES).collect();
        let mut starts = lines.windows(2).filter_map(|pair| {
            let (second, first) = (pair[0], pair[1].trim_end());
            let indent = &second[..second.len() - second.trim_start().len()];
            let is_subject_alone = !first.contains([' ', '\t']);
            let is_start = first.starts_with(|it: char| it.is_alphabetic() || "<:".contains(it))
                && (is_subject_alone || first.ends_with(';'));
            let is_lined_up = first.find(' ').is_some_and(|it| it + 1 == indent.len());
            (is_start && !indent.is_empty()).then_some((!is_lined_up).then_some(Self {
                indent,
                is_subject_alone,
            }))
        });
        starts.next().flatten()
    }
}
