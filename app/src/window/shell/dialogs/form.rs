//! A dialog of a few fields that ends in a command.

use egui::{Key, Modifiers, TextEdit, Ui};
use otus_document::manchester::Grammar;
use otus_workspace::words::sentence;

use super::{Dialog, Flow};
use crate::window::context::{Command, TextDraft, ViewContext};
use crate::window::shell::context::ShellContext;
use crate::window::widgets::{self, ExpressionBox, InputState, Pen, focus};

enum FieldContent {
    Line(String),
    /// Several lines, in which Tab indents.
    Lines(String),
    /// Manchester syntax, which may be left empty if the flag says so.
    Expression(Box<ExpressionBox>, bool),
}

pub struct Field {
    name: &'static str,
    input: FieldContent,
}

impl Field {
    pub fn line(name: &'static str, text: impl Into<String>) -> Self {
        let input = FieldContent::Line(text.into());
        Self { name, input }
    }

    pub fn lines(name: &'static str) -> Self {
        let input = FieldContent::Lines(String::new());
        Self { name, input }
    }

    pub fn expression(name: &'static str, grammar: Grammar, optional: bool) -> Self {
        let input =
            FieldContent::Expression(ExpressionBox::new(name, grammar, "").into(), optional);
        Self { name, input }
    }

    fn show(&mut self, ui: &mut Ui, cx: &ViewContext, focus: bool) -> InputState {
        widgets::heading(ui, self.name, None);
        let id = widgets::field_id(self.name);
        let submitted = match &mut self.input {
            FieldContent::Expression(field, optional) => {
                if focus {
                    field.focus();
                }
                if *optional
                    && field.text.trim().is_empty()
                    && field.has_focus(ui)
                    && widgets::take_key(ui, Key::Enter)
                {
                    return InputState::Submitted;
                }
                return field.show(ui, cx);
            }
            FieldContent::Line(text) => {
                if focus {
                    focus::give_field(ui.ctx(), id, 0..text.chars().count());
                }
                let field = widgets::field(ui, text, self.name, "");
                let entered = widgets::entered(ui, &field);
                if entered {
                    focus::give(&field.ctx, field.id);
                }
                entered
            }
            FieldContent::Lines(text) => {
                if focus {
                    focus::give_field(ui.ctx(), id, 0..0);
                }
                let submitted = widgets::take_chord(ui, Modifiers::COMMAND, Key::Enter);
                let edit = widgets::styled(ui, TextEdit::multiline(text), id, "")
                    .desired_rows(10)
                    .lock_focus(true);
                ui.add(edit).accessible_name(self.name);
                submitted
            }
        };
        if submitted {
            InputState::Submitted
        } else {
            InputState::Typing
        }
    }

    /// The text, unless it is an expression that does not parse.
    fn value(&mut self, cx: &ViewContext) -> Option<String> {
        match &mut self.input {
            FieldContent::Line(text) => Some(text.trim().to_owned()),
            FieldContent::Lines(text) => Some(text.clone()),
            FieldContent::Expression(field, optional) => {
                (*optional && field.text.trim().is_empty() || field.insist(cx))
                    .then(|| field.text.trim().to_owned())
            }
        }
    }
}

fn texts(fields: &[Field]) -> String {
    let texts = fields.iter().map(|field| match &field.input {
        FieldContent::Line(text) | FieldContent::Lines(text) => text.as_str(),
        FieldContent::Expression(field, _) => &field.text,
    });
    texts.collect::<Vec<_>>().join(" ")
}

/// Turns the fields' texts into a command, or says what is wrong with them.
type Submit = Box<dyn Fn(&ViewContext, &[String]) -> Result<Command, String>>;

pub struct Form {
    title: String,
    advice: &'static str,
    fields: Vec<Field>,
    verb: &'static str,
    submit: Submit,
    error: Option<String>,
    /// What the fields held at first.
    original: String,
    draft: TextDraft,
}

impl Form {
    /// `verb` names the button that calls `submit`.
    pub fn new(
        title: impl Into<String>,
        advice: &'static str,
        fields: Vec<Field>,
        verb: &'static str,
        submit: impl Fn(&ViewContext, &[String]) -> Result<Command, String> + 'static,
    ) -> Self {
        Self {
            title: title.into(),
            advice,
            original: texts(&fields),
            draft: TextDraft::default(),
            fields,
            verb,
            submit: Box::new(submit),
            error: None,
        }
    }
}

impl Dialog for Form {
    fn title(&self) -> &str {
        &self.title
    }

    fn show(&mut self, ui: &mut Ui, shell: &ShellContext, first: bool) -> Flow {
        let Some(cx) = shell.cx else {
            return Flow::Close;
        };
        let mut outcomes = Vec::new();
        super::body(ui, |ui| {
            Pen::BODY.label(ui, self.advice);
            for (index, field) in self.fields.iter_mut().enumerate() {
                outcomes.push(field.show(ui, cx, first && index == 0));
            }
        });
        let typed = Some(texts(&self.fields)).filter(|typed| *typed != self.original);
        self.draft.keep(cx.drafts, &self.title, typed.as_deref());
        if let Some(error) = &self.error {
            widgets::error(ui, error);
        }
        super::buttons(ui, |ui| {
            if widgets::primary_button(ui, self.verb).clicked() {
                outcomes.push(InputState::Submitted);
            }
            if widgets::button(ui, "Cancel").clicked() {
                outcomes.push(InputState::Cancelled);
            }
        });
        if outcomes.contains(&InputState::Submitted)
            && let Some(values) = self
                .fields
                .iter_mut()
                .map(|field| field.value(cx))
                .collect::<Option<Vec<_>>>()
        {
            match (self.submit)(cx, &values) {
                Ok(command) => {
                    cx.send(command);
                    return Flow::Close;
                }
                Err(error) => self.error = Some(sentence(&error)),
            }
        }
        if outcomes.contains(&InputState::Cancelled) {
            Flow::Close
        } else {
            Flow::Stay
        }
    }
}
