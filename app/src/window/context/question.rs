//! Something to tell the user in a dialog, with the ways to go on.

use otus_workspace::words::grouped;

use super::Command;

const MOST_DETAILS: usize = 100;

pub struct Question {
    pub title: String,
    pub text: String,
    pub details: Vec<String>,
    pub choices: Vec<(String, Vec<Command>)>,
    /// Choices that are too many or too long for buttons.
    pub options: Vec<(String, Option<Command>)>,
    pub dismissal: &'static str,
    /// Whether Enter dismisses, since the first choice would lose something.
    pub cautious: bool,
}

impl Question {
    pub fn new(title: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            text: text.into(),
            details: Vec::new(),
            choices: Vec::new(),
            options: Vec::new(),
            dismissal: "Cancel",
            cautious: false,
        }
    }

    /// Lines to list under the text.
    pub fn details(mut self, lines: impl ExactSizeIterator<Item = String>) -> Self {
        let more = lines.len().saturating_sub(MOST_DETAILS);
        self.details = lines.take(MOST_DETAILS).collect();
        self.details
            .extend((more > 0).then(|| format!("and {} more", grouped(more))));
        self
    }

    /// Adds a button. The first is the main one.
    pub fn choice(mut self, name: impl Into<String>, commands: Vec<Command>) -> Self {
        self.choices.push((name.into(), commands));
        self
    }

    /// Adds a list to choose from.
    pub fn options(mut self, options: impl Iterator<Item = (String, Command)>) -> Self {
        self.options
            .extend(options.map(|(name, command)| (name, Some(command))));
        self
    }

    /// Names the button that does nothing.
    pub fn dismissal(self, dismissal: &'static str) -> Self {
        Self { dismissal, ..self }
    }

    pub fn cautious(self) -> Self {
        Self {
            cautious: true,
            ..self
        }
    }
}
