//! What a lenient reader has to tell about a file, and the limit on how far its names may expand.

use rustc_hash::FxHashSet;

use crate::interrupt::checkpoint;
use crate::text::Fault;

/// The warnings of one reading. Each is given once, at the first place where it applies.
#[derive(Debug, Default)]
pub(crate) struct Remarks {
    given: FxHashSet<String>,
    pub warnings: Vec<Fault>,
    /// See [`Reading::unkept`](super::Reading::unkept).
    pub unkept: Vec<String>,
    pub has_named_graphs: bool,
}

impl Remarks {
    /// Returns whether the warning is new.
    #[cold]
    pub(crate) fn warn(&mut self, offset: usize, message: &str) -> bool {
        let is_new = !self.given.contains(message);
        if is_new {
            self.given.insert(message.to_owned());
            self.warnings.push(Fault::new(offset, message));
        }
        is_new
    }

    /// Warns that `what` is passed over, and keeps it in mind for a save that would lose it.
    /// Returns whether that is news.
    pub(crate) fn pass_over(&mut self, offset: usize, what: &str, why: &str) -> bool {
        let is_new = self.warn(offset, &format!("{what} is not read: {why}"));
        self.unkept.extend(is_new.then(|| what.to_owned()));
        is_new
    }

    /// Notes a graph with a name, which is spelt as in the file.
    pub(crate) fn named_graph(&mut self, offset: usize, name: &str) {
        if !std::mem::replace(&mut self.has_named_graphs, true) {
            let name = crate::text::excerpt(name);
            let message = format!(
                "all graphs are read as one ontology, which does not keep their names, such as `{name}`"
            );
            self.warn(offset, &message);
            self.unkept
                .push(format!("the division into named graphs, such as `{name}`,"));
        }
    }
}

/// How many bytes a file's prefixes, bases and contexts may still expand to. Without a limit, a
/// long one that is used often takes the square of the file's size.
pub(crate) struct Allowance(usize);

impl Allowance {
    const FREE_BYTES: usize = 64 << 20;
    const BYTES_PER_BYTE: usize = 100;

    pub(crate) fn new(text: &str) -> Self {
        Self(Self::FREE_BYTES.saturating_add(text.len().saturating_mul(Self::BYTES_PER_BYTE)))
    }

    pub(crate) fn spend(&mut self, bytes: usize, offset: usize) -> Result<(), Fault> {
        checkpoint();
        let too_much = || {
            let cause = format!(
                "abbreviations expand to more than the limit of {} MB plus {} times the file's size",
                Self::FREE_BYTES >> 20,
                Self::BYTES_PER_BYTE
            );
            Fault::new(offset, cause)
        };
        self.0 = self.0.checked_sub(bytes).ok_or_else(too_much)?;
        Ok(())
    }
}
