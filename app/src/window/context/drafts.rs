//! Text that has been typed and not yet accepted, wherever in the window it is.
//!
//! Each editor holds a [`TextDraft`] for as long as it lives, so closing can ask about what would be
//! lost without knowing of any view.

use std::cell::RefCell;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use otus_workspace::words::shortened;

use super::{Command, Question};

#[derive(Default)]
struct Typed {
    /// Where it is and what it says; `None` while nothing would be lost.
    summary: Option<String>,
    /// Whether the user has agreed to lose it as it is now.
    is_given_up: bool,
}

/// One editor's entry among the [`TextDrafts`]. A clone is the same entry.
#[derive(Clone, Default)]
pub struct TextDraft(Arc<Mutex<Typed>>);

#[derive(Default)]
pub struct TextDrafts(RefCell<Vec<Weak<Mutex<Typed>>>>);

fn open(typed: &Mutex<Typed>) -> MutexGuard<'_, Typed> {
    typed.lock().unwrap_or_else(PoisonError::into_inner)
}

impl TextDraft {
    /// Notes that the editor at `place` holds `text`, or else nothing new.
    pub fn keep(&self, drafts: &TextDrafts, place: &str, text: Option<&str>) {
        let summary = text.map(|text| {
            format!(
                "{place}: {}",
                Vec::from_iter(text.split_whitespace()).join(" ")
            )
        });
        let mut typed = open(&self.0);
        if typed.summary != summary {
            *typed = Typed {
                summary,
                is_given_up: false,
            };
        }
        if Arc::weak_count(&self.0) == 0 {
            let mut all = drafts.0.borrow_mut();
            all.retain(|other| other.strong_count() > 0);
            all.push(Arc::downgrade(&self.0));
        }
    }

    /// Says that the text is no longer needed, unless it is typed in again.
    pub fn give_up(&self) {
        open(&self.0).is_given_up = true;
    }

    pub fn is_given_up(&self) -> bool {
        open(&self.0).is_given_up
    }
}

impl TextDrafts {
    /// A line on each text that closing would lose.
    pub fn at_stake(&self) -> Vec<String> {
        let line = |typed: Arc<Mutex<Typed>>| {
            let typed = open(&typed);
            let summary = typed.summary.as_ref().filter(|_| !typed.is_given_up)?;
            Some(shortened(summary, 160))
        };
        let all = self.0.borrow();
        all.iter()
            .filter_map(Weak::upgrade)
            .filter_map(line)
            .collect()
    }

    /// Lets them all be lost, unless they are typed in again.
    pub fn give_up(&self) {
        for typed in self.0.borrow().iter().filter_map(Weak::upgrade) {
            TextDraft(typed).give_up();
        }
    }
}

/// Asks whether to `go_on` and lose what was `typed`.
pub fn question(typed: Vec<String>, go_on: Vec<Command>) -> Question {
    let text = "You have not accepted this, so it is not in the ontology:";
    let question = Question::new("Give up what you typed?", text).details(typed.into_iter());
    question.choice("Give it up", go_on).cautious()
}
