//! A dialog that says something and offers ways to go on.

use egui::Ui;

use super::{Dialog, Flow};
use crate::window::command::Command;
use crate::window::look::focus;
use crate::window::look::icons::Icon;
use crate::window::look::theme::{self, palette};
use crate::window::look::widgets;
use crate::window::view::Shell;

const MOST_DETAILS: usize = 100;

pub struct Question {
    title: String,
    text: String,
    details: Vec<String>,
    choices: Vec<(String, Vec<Command>)>,
    /// Choices that are too many or too long for buttons.
    options: Vec<(String, Option<Command>)>,
    dismissal: &'static str,
    /// Whether Enter dismisses, since the first choice would lose something.
    cautious: bool,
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
            .extend((more > 0).then(|| format!("and {} more", widgets::grouped(more))));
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

impl From<Question> for Command {
    fn from(question: Question) -> Self {
        Self::dialog(question)
    }
}

impl Dialog for Question {
    fn title(&self) -> &str {
        &self.title
    }

    fn show(&mut self, ui: &mut Ui, shell: &Shell, first: bool) -> Flow {
        let colours = palette(ui);
        let mut chosen = None;
        super::body(ui, |ui| {
            widgets::label(ui, &self.text, theme::regular(theme::BODY), colours.text);
            for (index, (name, command)) in self.options.iter_mut().enumerate() {
                let option = widgets::Item {
                    icon: Some(Icon::Collapsed),
                    text: name,
                    ..Default::default()
                }
                .show(ui, egui::Role::Button);
                if first && index == 0 {
                    focus::give(&option.ctx, option.id);
                }
                if option.clicked() {
                    chosen = command.take();
                }
            }
            if !self.details.is_empty() {
                ui.add_space(theme::GAP);
                theme::card(ui).show(ui, |ui| {
                    ui.take_available_width();
                    for line in &self.details {
                        widgets::label(ui, line, theme::regular(theme::SMALL), colours.text);
                    }
                });
            }
        });
        if let Some(command) = chosen {
            shell.send(command);
            return Flow::Close;
        }
        if self.choices.is_empty() && self.options.is_empty() {
            return super::close_button(ui, first);
        }
        super::buttons(ui, |ui| {
            let mut flow = Flow::Stay;
            for (index, (name, commands)) in self.choices.iter_mut().enumerate() {
                let main = index == 0 && !self.cautious;
                let button = if main {
                    widgets::primary_button(ui, name)
                } else {
                    widgets::button(ui, name)
                };
                if main && first {
                    focus::give(&button.ctx, button.id);
                }
                if button.clicked() {
                    shell.commands.send_all(std::mem::take(commands));
                    flow = Flow::Close;
                }
            }
            let dismiss = widgets::button(ui, self.dismissal);
            if first && self.cautious {
                focus::give(&dismiss.ctx, dismiss.id);
            }
            if dismiss.clicked() { Flow::Close } else { flow }
        })
    }
}
