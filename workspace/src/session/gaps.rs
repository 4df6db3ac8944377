//! What the reasoner has had to do without, so that inferences may be missing.

use std::sync::Arc;

use otus_document::source::{Source, UnreadTriple};
use otus_reasoner::{LeftOut, Reason};

use super::Session;
use crate::words::counted;

/// The text that marks the line at fault within a statement of several, or nothing.
pub(crate) fn quotation(reason: &Reason) -> &str {
    match reason {
        Reason::IllFormedLiteral { text, .. } => text,
        _ => "",
    }
}

impl Session {
    /// The weightiest kind of gap in a few words, such as "2 axioms left out"; `None` if there is none.
    /// `left_out` is what the reasoner was given and could not use.
    pub fn gap(&self, left_out: &[LeftOut]) -> Option<String> {
        let broken_triples = *self.broken_triples.get_or_init(|| self.broken().count());
        let kinds = [
            (left_out.len(), "axiom", "left out"),
            (self.missing_imports().len(), "import", "missing"),
            (broken_triples, "triple", "unread"),
        ];
        let (count, noun, state) = kinds.into_iter().find(|kind| kind.0 > 0)?;
        Some(format!("{} {state}", counted(count, noun)))
    }

    /// Each gap with its place and its cause.
    pub fn describe_gaps(&self, left_out: &[LeftOut]) -> Vec<String> {
        let missing = self.missing_imports().into_iter().map(|it| it.to_string());
        let broken = self.broken().map(|(source, triple)| {
            let (file, line) = (source.name().display(), triple.position.line);
            format!("{file}:{line}: left out: {triple}")
        });
        missing
            .chain(broken)
            .chain(self.describe_left_out(left_out))
            .collect()
    }

    /// The unread triples that were meant as parts of logical axioms.
    fn broken(&self) -> impl Iterator<Item = (&Arc<Source>, &UnreadTriple)> {
        let all = self
            .sources()
            .flat_map(|source| source.unread().iter().map(move |it| (source, it)));
        all.filter(|(_, triple)| triple.fault.is_some())
    }

    fn describe_left_out(&self, left_out: &[LeftOut]) -> Vec<String> {
        let sought = left_out.iter().map(|it| (&it.axiom, quotation(&it.reason)));
        let described = left_out
            .iter()
            .zip(self.closure().locate(sought))
            .map(|(left, place)| {
                let renderer = self.manchester();
                let place =
                    place.map(|(file, position)| format!("{}:{}: ", file.display(), position.line));
                let fate = match left.reason {
                    Reason::Unevaluated(_) => "left out for some values",
                    _ => "left out",
                };
                let mut text = format!(
                    "{}{fate}: {}",
                    place.unwrap_or_default(),
                    renderer.axiom(&left.axiom.component)
                );
                text += &format!("\n  {}", left.reason);
                text.extend(
                    left.because
                        .iter()
                        .map(|axiom| format!("\n    {}", renderer.axiom(&axiom.component))),
                );
                text
            });
        described.collect()
    }
}
