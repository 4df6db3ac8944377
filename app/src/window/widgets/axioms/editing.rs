//! The editor that stands in for a row, and the edit that it makes.

use egui::{Id, Ui, vec2};
use horned_owl::model as owl;
use otus_document::Edit;
use otus_document::model::vocabulary::owl::THING;
use otus_document::model::vocabulary::rdfs;
use otus_document::model::{Annotation, Axiom, Component, Entity, EntityKind, iri};
use otus_workspace::edits;
use otus_workspace::edits::sections::{ANY_AXIOM, Manner, Section, sections};
use otus_workspace::edits::terms::set_sources;
use otus_workspace::words::sentence;

use super::{Content, List, Row};
use crate::window::context::{Command, TextDraft, ViewContext};
use crate::window::widgets::editor::annotation::AnnotationForm;
use crate::window::widgets::{self, ExpressionBox, Icon, InputState, palette, theme};

enum RowEditor {
    /// Axioms about this entity.
    Expression(Box<ExpressionBox>, Section, Entity),
    /// An annotation of an entity, or else of the ontology.
    Annotation(Box<AnnotationForm>, Option<Entity>),
    /// An annotation on the row's axiom or on the last of these annotations, in place of this one.
    AxiomAnnotation(Box<AnnotationForm>, Vec<Annotation>, Option<Annotation>),
}

impl RowEditor {
    fn text(&self) -> &str {
        match self {
            Self::Expression(field, ..) => &field.text,
            Self::Annotation(form, _) | Self::AxiomAnnotation(form, ..) => form.text(),
        }
    }
}

pub struct Editing {
    /// The id of the row that it stands in for, or of the list that it ends.
    pub place: Id,
    /// The list that it was last shown in.
    list: Option<Id>,
    form: RowEditor,
    /// What it replaces.
    row: Option<Row>,
    /// The text that it opened with.
    original: String,
    /// Whether a dialog lay over it in the last frame.
    was_covered: bool,
    draft: TextDraft,
}

impl Editing {
    fn new(place: Id, form: RowEditor, row: Option<&Row>) -> Self {
        Self {
            place,
            list: None,
            was_covered: false,
            original: form.text().to_owned(),
            form,
            row: row.map(|row| Row {
                about: row.about.clone(),
                ..Row::new(row.axiom.clone(), row.origin)
            }),
            draft: TextDraft::default(),
        }
    }

    /// The text, if the user has changed it.
    pub fn typed(&self) -> Option<&str> {
        Some(self.form.text().trim())
            .filter(|&text| !text.is_empty() && text != self.original.trim())
    }

    pub fn focus(&mut self) {
        match &mut self.form {
            RowEditor::Expression(field, ..) => field.focus(),
            RowEditor::Annotation(form, _) | RowEditor::AxiomAnnotation(form, ..) => form.focus(),
        }
    }

    pub fn adding(cx: &ViewContext, place: Id, list: &List) -> Self {
        let form = match &list.content {
            Content::Annotations(entity) => {
                let has_label = entity
                    .as_ref()
                    .is_none_or(|entity| cx.names().label(&entity.iri).is_some());
                let label = Some(&*cx.house_rules().label).filter(|it| !it.is_empty());
                let usual = if has_label {
                    rdfs::COMMENT
                } else {
                    label.unwrap_or(rdfs::LABEL)
                };
                let form =
                    AnnotationForm::new(cx, place, list.property.as_deref().unwrap_or(usual));
                RowEditor::Annotation(form.with_sources(cx, None).into(), entity.clone())
            }
            content => expression(place, content, None),
        };
        Self::new(place, form, None)
    }

    pub fn changing(cx: &ViewContext, place: Id, content: &Content, row: &Row) -> Self {
        let form = match (content, content.annotation(&row.axiom.component)) {
            (Content::Annotations(entity), Some(annotation)) => RowEditor::Annotation(
                AnnotationForm::of(cx, place, annotation)
                    .with_sources(cx, Some(&row.axiom))
                    .into(),
                entity.clone(),
            ),
            _ => expression(
                place,
                content,
                Some((row, content.render(cx.manchester(), row).into())),
            ),
        };
        Self::new(place, form, Some(row))
    }

    pub fn annotating(
        cx: &ViewContext,
        place: Id,
        row: &Row,
        way: &[Annotation],
        old: Option<&Annotation>,
    ) -> Self {
        let form = old.map_or_else(
            || AnnotationForm::new(cx, place, rdfs::COMMENT),
            |old| AnnotationForm::of(cx, place, old),
        );
        let form = RowEditor::AxiomAnnotation(form.into(), way.to_vec(), old.cloned());
        Self::new(place, form, Some(row))
    }

    /// Whether its text has become an edit, or has been given up.
    pub fn is_done(&self) -> bool {
        self.draft.is_given_up()
    }

    /// If its row has gone from the ontology, as by an undo, moves it to the end of its `list`, to add
    /// a new one.
    pub fn outlive_row(&mut self, cx: &ViewContext, list: Id) {
        let is_gone = self
            .row
            .as_ref()
            .is_some_and(|it| cx.home_of(&it.axiom).is_none());
        if is_gone
            && self.list == Some(list)
            && !matches!(self.form, RowEditor::AxiomAnnotation(..))
        {
            (self.place, self.row) = (list, None);
        }
    }

    /// Says whether the editor stays open.
    pub fn show(&mut self, ui: &mut Ui, cx: &ViewContext, list: Id) -> bool {
        self.list = Some(list);
        if std::mem::replace(&mut self.was_covered, widgets::is_covered(ui)) && !self.was_covered {
            self.focus();
        }
        let outcome = match &mut self.form {
            RowEditor::Expression(field, ..) => with_buttons(ui, cx, field),
            RowEditor::Annotation(form, _) | RowEditor::AxiomAnnotation(form, ..) => {
                form.show(ui, cx)
            }
        };
        let place = match &self.form {
            RowEditor::Expression(_, section, _) => section.title,
            _ => "Annotation",
        };
        self.draft.keep(cx.drafts, place, self.typed());
        match outcome {
            InputState::Typing => true,
            InputState::Cancelled => false,
            InputState::Submitted => self.edit(cx).is_none_or(|edit| {
                // An edit to an ancestor or another ontology is asked about, and may be turned down.
                let is_inherited = self.row.as_ref().is_some_and(|it| it.about.is_some());
                let is_pending = is_inherited || edit.ontologies().any(|it| it != cx.active());
                let then = vec![Command::Settle(self.draft.clone())];
                cx.send(match &self.row {
                    Some(row) => row.change(cx, edit, then),
                    None => Command::Edit { edit, then },
                });
                is_pending
            }),
        }
    }

    fn edit(&mut self, cx: &ViewContext) -> Option<Edit> {
        let components = match &mut self.form {
            RowEditor::Expression(field, section, own) => {
                let text = field.insist(cx).then(|| field.whole_text())?;
                let read = section.read(cx, own, &text);
                read.map_err(|it| cx.send(Command::Notify(sentence(&it.message))))
                    .ok()?
            }
            RowEditor::Annotation(form, entity) => {
                let ann = form.annotation(cx)?;
                vec![match entity {
                    Some(entity) => owl::AnnotationAssertion {
                        subject: entity.iri.clone().into(),
                        ann,
                    }
                    .into(),
                    None => Component::from(owl::OntologyAnnotation(ann)),
                }]
            }
            RowEditor::AxiomAnnotation(form, way, old) => {
                let (row, new) = (self.row.as_ref()?, form.annotation(cx)?);
                return Some(edits::annotate(
                    cx,
                    row.located(cx),
                    way,
                    old.as_ref(),
                    Some(new),
                ));
            }
        };
        // What was said about the old axiom is said about the new.
        let said = self
            .row
            .as_ref()
            .map(|it| it.axiom.ann.clone())
            .unwrap_or_default();
        let mut axioms = Vec::from_iter(
            components
                .iter()
                .map(|it| Axiom::new(it.clone(), said.clone())),
        );
        if let RowEditor::Annotation(form, Some(_)) = &self.form
            && let Some(sources) = form.changed_sources()
        {
            axioms
                .iter_mut()
                .for_each(|it| set_sources(cx, it, &sources));
        }
        Some(match (&self.row, &axioms[..]) {
            (Some(row), _) => edits::replace(cx, row.located(cx), axioms),
            (None, [only]) if !only.ann.is_empty() => edits::add_typed(cx, only.clone()),
            (None, _) => edits::add(cx, components),
        })
    }
}

fn expression(place: Id, content: &Content, old: Option<(&Row, String)>) -> RowEditor {
    let (section, own) = match content {
        Content::Section(section, entity) => {
            let about = old.as_ref().and_then(|(row, _)| row.about.as_ref());
            (*section, about.unwrap_or(entity).clone())
        }
        _ => (ANY_AXIOM, Entity::new(EntityKind::Class, iri(THING))),
    };
    // An inherited row is typed as the section of its ancestor that it comes from.
    let section = match &old {
        Some((row, _)) if let Some(about) = &row.about => {
            let mut sections = sections(about.kind).into_iter();
            sections
                .find(|it| (it.holds)(&row.axiom.component, &own.iri))
                .unwrap_or(section)
        }
        _ => section,
    };
    let (lead, start) = match section.manner {
        Manner::Facts(start) => (format!("<{}> ", own.iri), start),
        _ => (String::new(), ""),
    };
    let text = old.map_or_else(|| start.to_owned(), |(_, text)| text);
    let mut field = ExpressionBox::new(&format!("{} editor", section.title), section.grammar, text)
        .hint(section.hint)
        .lead(lead)
        .at(place);
    field.focus();
    RowEditor::Expression(field.into(), section, own)
}

/// The box, with a button each for Enter and Escape beside it.
fn with_buttons(ui: &mut Ui, cx: &ViewContext, field: &mut ExpressionBox) -> InputState {
    let colours = palette(ui);
    ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        let size = vec2(
            ui.available_width() - 2.0 * (theme::CONTROL + 2.0),
            theme::CONTROL,
        );
        let typed = ui
            .allocate_ui_with_layout(size, egui::Layout::top_down(egui::Align::Min), |ui| {
                field.show(ui, cx)
            })
            .inner;
        let accepted =
            widgets::icon_button(ui, Icon::Check, "Accept", colours.accent, theme::CONTROL)
                .clicked();
        let cancelled =
            widgets::icon_button(ui, Icon::Close, "Cancel", colours.weak, theme::CONTROL).clicked();
        match (accepted, cancelled) {
            (true, _) => InputState::Submitted,
            (_, true) => InputState::Cancelled,
            _ => typed,
        }
    })
    .inner
}
