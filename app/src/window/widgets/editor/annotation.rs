//! The form for one annotation: a property, and a text with a language or datatype, or an IRI.

use egui::{Id, Key, KeyboardShortcut, Modifiers, TextEdit, Ui};
use otus_document::manchester::Grammar;
use otus_document::model::{
    Annotation, AnnotationValue, Axiom, Entity, EntityKind, Iri, Literal, iri,
};
use otus_workspace::conventions::is_language_tag;
use otus_workspace::edits::terms::{sources_of, split_sources};

use crate::window::context::ViewContext;
use crate::window::widgets::{
    self, ExpressionBox, InputState, focus, palette, take_chord, take_key, theme,
};

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Text,
    Typed,
    Link,
}

pub struct AnnotationForm {
    /// Tells its fields from those of another form in the window.
    place: Id,
    property: ExpressionBox,
    sort: Sort,
    text: String,
    language: String,
    /// The cross-references as they are typed and as they were, if the annotation takes any.
    sources: Option<[String; 2]>,
    datatype: ExpressionBox,
    link: ExpressionBox,
    /// The annotation as it was, whose own annotations are kept.
    original: Option<Annotation>,
    error: Option<&'static str>,
    wants_focus: bool,
}

fn name_box(cx: &ViewContext, place: Id, kind: EntityKind, iri: Option<&Iri>) -> ExpressionBox {
    let name = match kind {
        EntityKind::Datatype => "Datatype",
        _ => "Annotation property",
    };
    let text = iri.map(|iri| cx.manchester().entity(&Entity::new(kind, iri.clone())));
    let field = ExpressionBox::new(
        name,
        Grammar::Entities(kind.into()),
        text.unwrap_or_default(),
    );
    field.hint(name).at(place)
}

fn link_box(place: Id, text: impl Into<String>) -> ExpressionBox {
    let field = ExpressionBox::new("Linked name or IRI", Grammar::AnnotationValue, text);
    field.hint("A name, or <an IRI>").at(place)
}

fn named(cx: &ViewContext, field: &mut ExpressionBox, kind: EntityKind) -> Option<Iri> {
    let entities = field
        .insist(cx)
        .then(|| cx.with_parser(|parser| parser.entities(&field.text, kind.into())))?;
    entities.ok()?.pop().map(|entity| entity.iri)
}

impl AnnotationForm {
    /// A form for a new annotation.
    pub fn new(cx: &ViewContext, place: Id, property: &str) -> Self {
        let property = iri(property);
        Self {
            place,
            property: name_box(cx, place, EntityKind::AnnotationProperty, Some(&property)),
            sort: Sort::Text,
            text: String::new(),
            language: cx.house_rules().language.clone(),
            sources: None,
            datatype: name_box(cx, place, EntityKind::Datatype, None),
            link: link_box(place, ""),
            original: None,
            error: None,
            wants_focus: true,
        }
    }

    pub fn of(cx: &ViewContext, place: Id, annotation: &Annotation) -> Self {
        let mut form = Self::new(cx, place, &annotation.ap.0);
        form.language.clear();
        form.original = Some(annotation.clone());
        match &annotation.av {
            AnnotationValue::Literal(literal) => {
                form.text.clone_from(literal.literal());
                match literal {
                    Literal::Simple { .. } => {}
                    Literal::Language { lang, .. } => form.language.clone_from(lang),
                    Literal::Datatype { datatype_iri, .. } => {
                        form.sort = Sort::Typed;
                        form.datatype =
                            name_box(cx, place, EntityKind::Datatype, Some(datatype_iri));
                    }
                }
            }
            other => {
                form.sort = Sort::Link;
                form.link = link_box(place, cx.manchester().annotation_value(other));
            }
        }
        form
    }

    /// Adds a field for the cross-references of `axiom`, if the project gives such an annotation any.
    pub fn with_sources(mut self, cx: &ViewContext, axiom: Option<&Axiom>) -> Self {
        let rules = cx.house_rules();
        let sources =
            Vec::from_iter(axiom.into_iter().flat_map(|it| sources_of(cx, it))).join(", ");
        let property = named(cx, &mut self.property, EntityKind::AnnotationProperty);
        let takes_any =
            property.is_some_and(|it| *it == *rules.definition || rules.is_synonym(&it));
        if !sources.is_empty() || takes_any && !rules.cross_reference.is_empty() {
            self.sources = Some([sources.clone(), sources]);
        }
        self
    }

    /// The cross-references, if the user has changed them.
    pub fn changed_sources(&self) -> Option<Vec<String>> {
        self.sources
            .as_ref()
            .filter(|[typed, old]| typed != old)
            .map(|[typed, _]| split_sources(typed))
    }

    /// The value as it is typed, or the sources if they are what has changed.
    pub fn text(&self) -> &str {
        match &self.sources {
            Some([typed, old]) if typed != old => typed,
            _ if self.sort == Sort::Link => &self.link.text,
            _ => &self.text,
        }
    }

    /// Takes the keyboard when it is next shown.
    pub fn focus(&mut self) {
        self.wants_focus = true;
    }

    /// What the form says. If it says nothing right, it shows why.
    pub fn annotation(&mut self, cx: &ViewContext) -> Option<Annotation> {
        let ap = named(cx, &mut self.property, EntityKind::AnnotationProperty)?.into();
        let (literal, lang) = (self.text.clone(), self.language.trim().to_owned());
        self.error = (self.sort == Sort::Text && !is_language_tag(&lang))
            .then_some("A language is a tag such as en, nb or pt-BR.");
        let av = match self.sort {
            _ if self.error.is_some() => return None,
            Sort::Text if lang.is_empty() => Literal::Simple { literal }.into(),
            Sort::Text => Literal::Language { literal, lang }.into(),
            Sort::Typed => Literal::Datatype {
                literal,
                datatype_iri: named(cx, &mut self.datatype, EntityKind::Datatype)?,
            }
            .into(),
            Sort::Link => {
                let text = self.link.text.trim().to_owned();
                if text.contains("://") && !text.starts_with('<') {
                    self.link.text = format!("<{text}>");
                }
                self.link
                    .insist(cx)
                    .then(|| cx.with_parser(|parser| parser.annotation_value(&self.link.text)))?
                    .ok()?
            }
        };
        Some(Annotation {
            ap,
            av,
            ann: self
                .original
                .as_ref()
                .map(|it| it.ann.clone())
                .unwrap_or_default(),
        })
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ViewContext) -> InputState {
        let mut outcomes = Vec::new();
        let card = theme::card(ui).fill(palette(ui).panel).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = theme::GAP;
            outcomes.push(self.property.show(ui, cx));
            outcomes.push(self.value(ui, cx));
            if let Some([typed, _]) = &mut self.sources {
                let edit = widgets::styled(
                    ui,
                    TextEdit::singleline(typed),
                    self.place.with("Sources"),
                    "Sources, such as PMID:12345",
                );
                let field = ui.add(edit).accessible_name("Sources");
                outcomes.push(leaving(ui, field.lost_focus()));
            }
            ui.horizontal_wrapped(|ui| {
                widgets::choice(
                    ui,
                    &mut self.sort,
                    &[
                        (Sort::Text, "Text"),
                        (Sort::Typed, "Typed value"),
                        (Sort::Link, "Link"),
                    ],
                );
                if self.sort == Sort::Text {
                    let field = ui.allocate_ui([100.0, theme::CONTROL].into(), |ui| {
                        let (edit, id) = (
                            TextEdit::singleline(&mut self.language),
                            self.place.with("Language"),
                        );
                        ui.add(widgets::styled(ui, edit, id, "Language"))
                            .accessible_name("Language")
                    });
                    outcomes.push(leaving(ui, field.inner.lost_focus()));
                }
            });
            if self.sort == Sort::Typed {
                outcomes.push(self.datatype.show(ui, cx));
            }
            if let Some(error) = self.error {
                widgets::error(ui, error);
            }
            ui.horizontal(|ui| {
                if widgets::primary_button(ui, "Accept").clicked() {
                    outcomes.push(InputState::Submitted);
                }
                if widgets::button(ui, "Cancel").clicked() {
                    outcomes.push(InputState::Cancelled);
                }
                if self.sort != Sort::Link {
                    widgets::hint(ui, "Shift+Enter starts a new line.");
                }
            });
        });
        if std::mem::take(&mut self.wants_focus) {
            card.response.scroll_to_me(None);
        }
        outcomes
            .into_iter()
            .find(|&outcome| outcome != InputState::Typing)
            .unwrap_or(InputState::Typing)
    }

    fn value(&mut self, ui: &mut Ui, cx: &ViewContext) -> InputState {
        if self.sort == Sort::Link {
            if self.wants_focus {
                self.link.focus();
            }
            return self.link.show(ui, cx);
        }
        let id = self.place.with("Value");
        if self.wants_focus {
            let end = self.text.chars().count();
            focus::give_field(ui.ctx(), id, end..end);
        }
        let outcome = leaving(
            ui,
            !self.wants_focus && ui.memory(|memory| memory.had_focus_last_frame(id)),
        );
        let edit =
            widgets::styled(ui, TextEdit::multiline(&mut self.text), id, "Value").desired_rows(2);
        ui.add(edit.return_key(KeyboardShortcut::new(Modifiers::SHIFT, Key::Enter)))
            .accessible_name("Value");
        outcome
    }
}

/// What Enter or Escape asks for, in a field that `has_keys`.
fn leaving(ui: &Ui, has_keys: bool) -> InputState {
    if has_keys && (take_key(ui, Key::Enter) || take_chord(ui, Modifiers::COMMAND, Key::Enter)) {
        InputState::Submitted
    } else if has_keys && take_key(ui, Key::Escape) {
        InputState::Cancelled
    } else {
        InputState::Typing
    }
}
