//! What the reasoner has had to do without, so that inferences may be missing.

use std::sync::Arc;

use otus_document::source::{Source, UnreadTriple};
use otus_reasoner::{LeftOut, Reason};

use super::Session;
use crate::words::counted;

#[derive(Clone, Copy)]
pub struct Gaps {
    left_out: usize,
    missing_imports: usize,
    broken_triples: usize,
}

impl Gaps {
    pub fn count(self) -> usize {
        self.left_out + self.missing_imports + self.broken_triples
    }

    /// The weightiest kind in a few words, such as "2 axioms left out"; `None` if there is no gap.
    pub fn summary(self) -> Option<String> {
        let kinds = [
            (self.left_out, "axiom", "left out"),
            (self.missing_imports, "import", "missing"),
            (self.broken_triples, "triple", "unread"),
        ];
        let (count, noun, state) = kinds.into_iter().find(|kind| kind.0 > 0)?;
        Some(format!("{} {state}", counted(count, noun)))
    }
}

impl Session {
    /// `left_out` is what the reasoner was given and could not use.
    pub fn gaps(&self, left_out: &[LeftOut]) -> Gaps {
        Gaps {
            left_out: left_out.len(),
            missing_imports: self.missing_imports().len(),
            broken_triples: *self.broken_triples.get_or_init(|| self.broken().count()),
        }
    }

    /// Each of the [`Self::gaps`] with its place and its cause.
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
        let sought = left_out.iter().map(|left| match &left.reason {
            Reason::IllFormedLiteral { text, .. } => (&left.axiom, text.as_str()),
            _ => (&left.axiom, ""),
        });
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
