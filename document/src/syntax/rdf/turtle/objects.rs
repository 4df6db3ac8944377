//! Rewrites the list of objects of one predicate, keeping the text of those that stay.

use super::{TurtleEditor, marks};
use crate::syntax::rdf::layout::Entry;
use crate::syntax::rdf::statement::Object;
use crate::text::splice::{Splice, indentation, is_line_end};

/// A member of the new list.
pub(super) enum Listed<'a> {
    Old(&'a Entry),
    New(&'a Object),
}

impl TurtleEditor<'_> {
    /// Whether the list can be rewritten without losing a comment.
    pub(super) fn can_relist(&self, group: &[Entry]) -> bool {
        let (predicate, _) = marks(&group[0]);
        let is_plain = |start: usize, end: usize| !self.text[start..end].contains('#');
        let has_room = |start: usize| {
            let between = self.text[start..group[0].range.start].split_once(char::is_whitespace);
            between.is_some_and(|(_, space)| space.trim().is_empty())
        };
        self.manner.lists_objects
            && predicate.is_some_and(has_room)
            && (group.windows(2)).all(|pair| is_plain(pair[0].range.end, pair[1].range.start))
            && (group.last()).is_some_and(|last| is_plain(last.range.end, marks(last).1))
    }

    /// Replaces the objects of `group`, which is not empty. The punctuation after them stays.
    pub(super) fn relist(&self, group: &[Entry], objects: &[Listed<'_>]) -> Splice {
        let (text, line_end) = (self.text, self.line_end);
        let (first, last) = (&group[0].range, &group[group.len() - 1]);
        if self.manner.stacks_objects {
            return self.restack(group, objects);
        }
        let line = self.line_before(first.start);
        let separator = match group {
            [_, second, ..] => text[first.end..second.range.start].to_owned(),
            _ if self.manner.indentation.is_some()
                && !text[first.clone()].contains(is_line_end) =>
            {
                ", ".to_owned()
            }
            _ => [" ,", line_end, &super::write::blanked(line)].concat(),
        };
        let objects = objects.iter().map(|object| match object {
            Listed::Old(entry) => text[entry.range.clone()].to_owned(),
            Listed::New(object) => self.written(line, |it| it.object(object)),
        });
        let objects: Vec<_> = objects.collect();
        Splice::replace(first.start..last.range.end, objects.join(&separator))
    }

    /// The same where one object follows its predicate, and several stand under it.
    fn restack(&self, group: &[Entry], objects: &[Listed<'_>]) -> Splice {
        let (text, line_end) = (self.text, self.line_end);
        let predicate_end = text[..group[0].range.start].trim_end().len();
        let is_stacked = objects.len() > 1;
        let step = if is_stacked { self.manner.step() } else { "" };
        let margin = [indentation(text, predicate_end), step].concat();
        let new_line = [line_end, &margin].concat();
        let space = if is_stacked { &new_line } else { " " };
        let objects = objects.iter().map(|object| match object {
            Listed::New(object) => self.written(&margin, |it| it.object(object)),
            Listed::Old(entry) => {
                let old = &text[entry.range.clone()];
                let old_line = [line_end, indentation(text, entry.range.start)].concat();
                // The lines of a long string are part of its value.
                match old.contains("\"\"\"") || old.contains("'''") {
                    true => old.to_owned(),
                    false => old.replace(&old_line, &new_line),
                }
            }
        });
        let objects = objects.collect::<Vec<_>>().join(&format!(" ,{space}"));
        let punctuation = marks(&group[group.len() - 1]).1;
        Splice::replace(
            predicate_end..punctuation,
            [space, &objects, space].concat(),
        )
    }
}
