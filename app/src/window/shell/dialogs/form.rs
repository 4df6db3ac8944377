//! A dialog of a few fields that ends in a command.

use std::sync::Arc;

use egui::{Key, Modifiers, TextEdit, Ui};
use otus_document::manchester::Grammar;
use otus_document::model::Axiom;
use otus_workspace::words::{counted, sentence, shortened};

use super::{Dialog, Flow};
use crate::window::context::{Command, TextDraft, ViewContext};
use crate::window::shell::context::ShellContext;
use crate::window::widgets::{self, ExpressionBox, InputState, Pen, focus, palette, theme};

enum FieldContent {
    Line(String),
    /// One text that wraps.
    Paragraph(String),
    /// Several lines, in which Tab indents.
    Lines(String),
    /// Manchester syntax, which may be left empty if the flag says so.
    Expression(Box<ExpressionBox>, bool),
}

pub struct Field {
    name: &'static str,
    /// What shows while it is empty.
    hint: &'static str,
    input: FieldContent,
}

impl Field {
    fn new(name: &'static str, input: FieldContent) -> Self {
        let hint = "";
        Self { name, hint, input }
    }

    pub fn line(name: &'static str, text: impl Into<String>) -> Self {
        Self::new(name, FieldContent::Line(text.into()))
    }

    pub fn paragraph(name: &'static str) -> Self {
        Self::new(name, FieldContent::Paragraph(String::new()))
    }

    pub fn lines(name: &'static str) -> Self {
        Self::new(name, FieldContent::Lines(String::new()))
    }

    pub fn expression(name: &'static str, grammar: Grammar, optional: bool) -> Self {
        let field = ExpressionBox::new(name, grammar, "").into();
        Self::new(name, FieldContent::Expression(field, optional))
    }

    pub fn hint(self, hint: &'static str) -> Self {
        Self { hint, ..self }
    }

    /// Has an expression start as `text`.
    pub fn holding(mut self, text: impl Into<String>) -> Self {
        if let FieldContent::Expression(field, _) = &mut self.input {
            field.text = text.into();
        }
        self
    }

    fn text(&self) -> &str {
        match &self.input {
            FieldContent::Line(text) | FieldContent::Paragraph(text) => text.trim(),
            FieldContent::Lines(text) => text,
            FieldContent::Expression(field, _) => field.text.trim(),
        }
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
                let field = widgets::field(ui, text, self.name, self.hint);
                let entered = widgets::entered(ui, &field);
                if entered {
                    focus::give(&field.ctx, field.id);
                }
                entered
            }
            FieldContent::Paragraph(text) => {
                let entered = ui.memory(|it| it.has_focus(id)) && widgets::take_key(ui, Key::Enter);
                let edit = widgets::styled(ui, TextEdit::multiline(text), id, self.hint);
                ui.add(edit.desired_rows(3)).accessible_name(self.name);
                entered
            }
            FieldContent::Lines(text) => {
                if focus {
                    focus::give_field(ui.ctx(), id, 0..0);
                }

                let edit = widgets::styled(ui, TextEdit::multiline(text), id, "")
                    .desired_rows(10)
                    .lock_focus(true);
                ui.add(edit).accessible_name(self.name);
                false
            }
        };
        if submitted {
            InputState::Submitted
        } else {
            InputState::Typing
        }
    }

    /// Whether it holds no expression that does not parse. One that does says so from now on.
    fn insist(&mut self, cx: &ViewContext) -> bool {
        match &mut self.input {
            FieldContent::Expression(field, optional) => {
                *optional && field.text.trim().is_empty() || field.insist(cx)
            }
            _ => true,
        }
    }
}

fn texts(fields: &[Field]) -> Vec<String> {
    fields.iter().map(|it| it.text().to_owned()).collect()
}

/// What a form says of its fields while they are typed in.
#[derive(Clone, Default)]
pub struct Remarks {
    pub warnings: Vec<String>,
    /// The axioms that would come, or else go.
    pub changes: Vec<(bool, Arc<Axiom>)>,
}

impl Remarks {
    fn show(&self, ui: &mut Ui, cx: &ViewContext) {
        const MOST_CHANGES: usize = 60;
        const LONGEST: usize = 170;
        ui.add_space(theme::GAP);
        self.warnings
            .iter()
            .for_each(|it| _ = widgets::warning(ui, it, None));
        if self.changes.is_empty() {
            return;
        }
        widgets::heading(ui, "What changes", None);
        theme::card(ui).show(ui, |ui| {
            ui.take_available_width();
            for (comes, axiom) in self.changes.iter().take(MOST_CHANGES) {
                let (sign, colour) = if *comes {
                    ('+', palette(ui).good)
                } else {
                    ('−', palette(ui).error)
                };
                let text = cx.manchester().axiom(&axiom.component);
                Pen::SMALL
                    .tinted(colour)
                    .label(ui, format!("{sign} {}", shortened(text.as_str(), LONGEST)));
            }
            if let more @ 1.. = self.changes.len().saturating_sub(MOST_CHANGES) {
                widgets::hint(ui, format!("And {}.", counted(more, "more axiom")));
            }
        });
    }
}

type Remark = Box<dyn FnMut(&ViewContext, &[String]) -> Remarks>;

/// Turns the fields' texts into a command, or says what is wrong with them.
type Submit = Box<dyn Fn(&ViewContext, &[String]) -> Result<Command, String>>;

pub struct Form {
    title: String,
    advice: &'static str,
    fields: Vec<Field>,
    verb: &'static str,
    submit: Submit,
    remark: Option<Remark>,
    error: Option<String>,
    /// What the fields held at first.
    original: Vec<String>,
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
            remark: None,
            error: None,
        }
    }

    /// Has `remark` say something of the fields' texts in each frame.
    pub fn remarking(
        mut self,
        remark: impl FnMut(&ViewContext, &[String]) -> Remarks + 'static,
    ) -> Self {
        self.remark = Some(Box::new(remark));
        self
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
        let is_sent = widgets::take_chord(ui, Modifiers::COMMAND, Key::Enter);
        let mut outcomes = Vec::from_iter(is_sent.then_some(InputState::Submitted));
        super::body(ui, |ui| {
            Pen::BODY.label(ui, self.advice);
            for (index, field) in self.fields.iter_mut().enumerate() {
                outcomes.push(field.show(ui, cx, first && index == 0));
            }
            if let Some(remark) = &mut self.remark {
                remark(cx, &texts(&self.fields)).show(ui, cx);
            }
        });
        let values = texts(&self.fields);
        let typed = (values != self.original).then(|| values.join(" "));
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
            && self.fields.iter_mut().all(|it| it.insist(cx))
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
