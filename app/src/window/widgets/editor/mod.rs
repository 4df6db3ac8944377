//! The box in which Manchester syntax is typed: highlighted, completed, and checked with each key.

pub mod annotation;
mod suggestions;

use std::ops::Range;

use egui::text::LayoutJob;
use egui::{EventFilter, Id, Key, Modifiers, Rect, Shape, Stroke, TextBuffer, TextEdit, Ui, pos2};
use otus_document::manchester::{Grammar, ParseError, Style, Text};
use otus_workspace::words::{lacking_import, sentence};
use otus_workspace::{Derived, Memo, edits};

use super::{Setting, focus, palette, styled, take_chord, take_key};
use crate::window::context::ViewContext;
use crate::window::widgets;
use suggestions::{Choice, Suggestions};

/// What the user has just done with an editor.
#[derive(Clone, Copy, Eq, PartialEq)]
pub enum InputState {
    Typing,
    /// Asked for the text to be taken.
    Submitted,
    Cancelled,
}

pub struct ExpressionBox {
    pub text: String,
    id: Id,
    name: String,
    hint: String,
    grammar: Grammar,
    /// What is parsed before the text, unseen.
    lead: String,
    /// With more than one, Enter starts a line and Ctrl+Enter submits.
    lines: usize,
    /// In bytes.
    cursor: usize,
    wants_focus: bool,
    was_shown: bool,
    /// Whether the user has tried to submit this text, so that being unfinished is an error.
    insisted: bool,
    fault: Derived<Option<ParseError>, String>,
    suggestions: Option<Suggestions>,
}

impl ExpressionBox {
    /// A box known by `name`, of which only one may be shown at a time in one [place](Self::at).
    pub fn new(name: &str, grammar: Grammar, text: impl Into<String>) -> Self {
        let text = text.into();
        Self {
            cursor: text.len(),
            text,
            id: widgets::field_id(name),
            name: name.to_owned(),
            hint: String::new(),
            grammar,
            lead: String::new(),
            lines: 1,
            wants_focus: false,
            was_shown: false,
            insisted: false,
            fault: Memo::default(),
            suggestions: None,
        }
    }

    /// Tells it from the boxes of its name elsewhere, with which it would share its keys and undo.
    pub fn at(self, place: Id) -> Self {
        Self {
            id: place.with(&self.name),
            ..self
        }
    }

    /// What to show while it is empty.
    pub fn hint(self, hint: &str) -> Self {
        Self {
            hint: hint.to_owned(),
            ..self
        }
    }

    /// Makes the text the rest of what begins with `lead`.
    pub fn lead(self, lead: String) -> Self {
        Self { lead, ..self }
    }

    pub fn lines(self, lines: usize) -> Self {
        Self { lines, ..self }
    }

    /// Takes the keyboard when it is next shown.
    pub fn focus(&mut self) {
        self.wants_focus = true;
    }

    pub fn has_focus(&self, ui: &Ui) -> bool {
        self.wants_focus || ui.memory(|memory| memory.has_focus(self.id))
    }

    /// What the parser is given.
    pub fn whole_text(&self) -> String {
        format!("{}{}", self.lead, self.text)
    }

    /// Whether the text parses. If not, the box says so in red from now on.
    pub fn insist(&mut self, cx: &ViewContext) -> bool {
        self.insisted = true;
        self.suggestions = None;
        self.fault(cx).is_none()
    }

    /// If the text is still what was `submitted`, but a rename has spoilt it, has both written anew.
    pub fn respell(
        &mut self,
        cx: &ViewContext,
        submitted: &mut String,
        write: impl FnOnce() -> Text,
    ) {
        if self.text == *submitted && self.fault(cx).is_some() {
            *submitted = write().into();
            self.text.clone_from(submitted);
        }
    }

    fn fault(&mut self, cx: &ViewContext) -> Option<ParseError> {
        let text = self.whole_text();
        self.fault
            .derive(cx.on_axioms(), text.clone(), || {
                cx.with_parser(|parser| parser.check(self.grammar, &text).err())
            })
            .clone()
    }

    /// Shows the box, and under it what is wrong. A text that does not parse is never submitted.
    pub fn show(&mut self, ui: &mut Ui, cx: &ViewContext) -> InputState {
        if !std::mem::replace(&mut self.was_shown, true) {
            widgets::forget_typing(ui, self.id);
        }
        let outcome =
            if self.has_focus(ui) || ui.memory(|memory| memory.had_focus_last_frame(self.id)) {
                self.keys(ui, cx)
            } else {
                InputState::Typing
            };
        if !ui.is_sizing_pass() && self.wants_focus {
            let at = self.text[..self.text.floor_char_boundary(self.cursor)]
                .chars()
                .count();
            focus::give_field(ui.ctx(), self.id, at..at);
        }
        let output = self.text_edit(ui, cx);
        let response = output.response.response.clone().accessible_name(&self.name);
        if std::mem::take(&mut self.wants_focus) {
            ui.scroll_to_rect(
                response
                    .rect
                    .expand(40.0)
                    .with_max_x(response.rect.right())
                    .with_min_x(response.rect.left()),
                None,
            );
            self.wants_focus = ui.is_sizing_pass();
        }
        let cursor = output
            .cursor_range
            .map(|range| byte_of(&self.text, range.primary.index.0));
        let moved = cursor.is_some_and(|cursor| cursor != self.cursor);
        self.cursor = cursor.unwrap_or(self.cursor).min(self.text.len());
        if response.changed() {
            self.insisted = false;
            self.suggest(cx, false);
        } else if moved {
            self.suggestions = None;
        }
        let boxes_of = |text: &str, bytes: Range<usize>| {
            let characters = |at: usize| text[..text.floor_char_boundary(at)].chars().count();
            let boxes = styled::boxes(
                &output.galley,
                characters(bytes.start)..characters(bytes.end),
            );
            boxes
                .into_iter()
                .map(|rect| rect.translate(output.galley_pos.to_vec2()))
                .collect::<Vec<_>>()
        };
        if let Some(suggestions) = &self.suggestions {
            let word = boxes_of(&self.text, suggestions.range.clone())
                .first()
                .copied()
                .unwrap_or(response.rect);
            let (choice, pointed_at) = suggestions.show(ui, cx, self.id, word);
            match choice {
                Some(choice) => self.accept(ui, cx, choice),
                None if !pointed_at && !self.has_focus(ui) => self.suggestions = None,
                None => {}
            }
        }
        if let Some(fault) = self
            .fault(cx)
            .filter(|_| self.insisted || !self.text.trim().is_empty())
        {
            let range = fault.range.start.saturating_sub(self.lead.len())
                ..fault.range.end.saturating_sub(self.lead.len());
            let is_unfinished =
                range.start >= self.text.trim_end().len() || self.suggestions.is_some();
            let is_error = self.insisted || !is_unfinished;
            if is_error {
                boxes_of(&self.text, range)
                    .into_iter()
                    .for_each(|rect| squiggle(ui, rect));
            }
            if self.suggestions.is_none() {
                self.explain(ui, cx, &fault, is_error);
            } else {
                // The list would cover the message, whose line is kept so that nothing jumps.
                widgets::hint(ui, " ");
            }
        }
        if outcome == InputState::Submitted && !self.insist(cx) {
            ui.ctx().request_repaint();
            return InputState::Typing;
        }
        outcome
    }

    fn keys(&mut self, ui: &Ui, cx: &ViewContext) -> InputState {
        if take_chord(ui, Modifiers::CTRL, Key::Space) {
            self.suggest(cx, true);
        }
        // Keys that arrive in one frame with text are for what that text will suggest.
        let is_behind = ui.input(|input| {
            input
                .events
                .iter()
                .any(|event| matches!(event, egui::Event::Text(_)))
        });
        if let Some(suggestions) = self.suggestions.as_mut().filter(|_| !is_behind) {
            if let Some(choice) = suggestions.keys(ui) {
                self.accept(ui, cx, choice);
            } else if take_key(ui, Key::Escape) {
                self.suggestions = None;
                self.focus();
            }
        }
        if take_key(ui, Key::Escape) {
            InputState::Cancelled
        } else if take_chord(ui, Modifiers::COMMAND, Key::Enter)
            || self.lines == 1 && take_key(ui, Key::Enter)
        {
            InputState::Submitted
        } else {
            InputState::Typing
        }
    }

    fn text_edit(&mut self, ui: &mut Ui, cx: &ViewContext) -> egui::text_edit::TextEditOutput {
        let mut layouter = |ui: &Ui, text: &dyn TextBuffer, width: f32| {
            let mut job = LayoutJob {
                keep_trailing_whitespace: true,
                ..LayoutJob::default()
            };
            job.wrap.max_width = width;
            for (piece, style) in cx
                .with_parser(|parser| parser.highlight(text.as_str()))
                .pieces()
            {
                job.append(piece, 0.0, styled::format(ui, cx, style, Setting::BODY));
            }
            if job.sections.is_empty() {
                job.append(
                    "",
                    0.0,
                    styled::format(ui, cx, &Style::Plain, Setting::BODY),
                );
            }
            ui.painter().layout_job(job)
        };
        let tab = self.suggestions.is_some();
        let keys = EventFilter {
            tab,
            horizontal_arrows: true,
            vertical_arrows: true,
            escape: true,
        };
        let edit = widgets::styled(ui, TextEdit::multiline(&mut self.text), self.id, &self.hint);
        edit.desired_rows(self.lines)
            .event_filter(keys)
            .layouter(&mut layouter)
            .show(ui)
    }

    fn suggest(&mut self, cx: &ViewContext, asked: bool) {
        let is_valid = self.fault(cx).is_none();
        let (text, shift) = (self.whole_text(), self.lead.len());
        self.suggestions = Suggestions::at(
            cx,
            self.grammar,
            &text,
            self.cursor + shift,
            shift,
            asked,
            is_valid,
        );
    }

    fn accept(&mut self, ui: &Ui, cx: &ViewContext, choice: Choice) {
        let Some(suggestions) = self.suggestions.take() else {
            return;
        };
        if let Some((kind, name)) = choice.creates {
            cx.send_or_notify(edits::create(cx, kind, &name, None).map(|(edit, _)| edit));
        }
        self.cursor = suggestions.range.start + choice.insert.len();
        self.text.replace_range(suggestions.range, &choice.insert);
        self.focus();
        ui.ctx().request_repaint();
    }

    fn explain(&mut self, ui: &mut Ui, cx: &ViewContext, fault: &ParseError, is_error: bool) {
        let import =
            (fault.unknown.as_ref()).and_then(|_| lacking_import(&cx.project().missing_imports()));
        let cause = import.map_or(fault.message.clone(), |it| {
            format!("{}; {it}", fault.message)
        });
        let mut message = sentence(&cause);
        if self.lines > 1 {
            let line = self.text[..self.text.floor_char_boundary(fault.range.start)]
                .matches('\n')
                .count()
                + 1;
            message = format!("Line {line}: {cause}");
        }
        if is_error {
            widgets::error(ui, message)
        } else {
            widgets::hint(ui, message)
        };
        let Some(unknown) = fault.unknown.as_ref().filter(|_| is_error) else {
            return;
        };
        // In quotes, a name is a label even if it looks like an identifier.
        let name = match self.whole_text()[fault.range.clone()].starts_with('\'') {
            true => format!("'{}'", unknown.name),
            false => unknown.name.clone(),
        };
        ui.horizontal_wrapped(|ui| {
            for kind in suggestions::likeliest_first(unknown.kinds) {
                let offer = suggestions::offer(kind, &unknown.name);
                if widgets::action(ui, &offer, &offer).clicked() {
                    cx.send_or_notify(edits::create(cx, kind, &name, None).map(|(edit, _)| edit));
                    self.focus();
                }
            }
        });
    }
}

fn byte_of(text: &str, character: usize) -> usize {
    text.char_indices()
        .nth(character)
        .map_or(text.len(), |(at, _)| at)
}

/// A wavy line under `rect`.
fn squiggle(ui: &Ui, rect: Rect) {
    let steps = (rect.width() / 2.0).max(4.0) as usize;
    let points = (0..=steps).map(|step| {
        pos2(
            rect.left() + 2.0 * step as f32,
            rect.bottom() + 1.5 * (step % 2) as f32,
        )
    });
    ui.painter().add(Shape::line(
        points.collect(),
        Stroke::new(1.0, palette(ui).error),
    ));
}
