//! The editor that stands in for a row, and the edit that it makes.

use egui::{Id, Ui, vec2};
use horned_owl::model as owl;
use otus_document::model::{Annotation, Axiom, Component, Entity, Iri, iri};

use super::sections::{ANY_AXIOM, Manner, Section};
use super::{Content, List, Row};
use crate::window::editor::annotation::AnnotationForm;
use crate::window::editor::{ExpressionBox, Outcome};
use crate::window::edits;
use crate::window::look::icons::Icon;
use crate::window::look::theme::{self, palette};
use crate::window::look::widgets;
use crate::window::view::View;

enum Form {
    /// Axioms about the entity with this IRI.
    Expression(Box<ExpressionBox>, Section, Iri),
    /// An annotation of an entity, or else of the ontology.
    Annotation(Box<AnnotationForm>, Option<Entity>),
    /// An annotation on the row's axiom, in place of this one.
    AxiomAnnotation(Box<AnnotationForm>, Option<Annotation>),
}

pub struct Editing {
    /// The id of the row that it stands in for, or of the list that it ends.
    pub place: Id,
    form: Form,
    /// What it replaces.
    row: Option<Row>,
}

impl Editing {
    pub fn adding(view: &View, place: Id, list: &List) -> Self {
        let form = match &list.content {
            Content::Annotations(entity) => {
                let has_label = entity
                    .as_ref()
                    .is_none_or(|entity| view.project.names().label(&entity.iri).is_some());
                Form::Annotation(AnnotationForm::new(view, !has_label).into(), entity.clone())
            }
            content => expression(content, None),
        };
        Self {
            place,
            form,
            row: None,
        }
    }

    pub fn changing(view: &View, place: Id, content: &Content, row: &Row) -> Self {
        let form = match (content, content.annotation(&row.axiom.component)) {
            (Content::Annotations(entity), Some(annotation)) => {
                Form::Annotation(AnnotationForm::of(view, annotation).into(), entity.clone())
            }
            _ => expression(
                content,
                Some((row, content.render(view.manchester(), row).into())),
            ),
        };
        Self {
            place,
            form,
            row: Some(Row::new(row.axiom.clone(), row.origin)),
        }
    }

    pub fn annotating(view: &View, place: Id, row: &Row, old: Option<&Annotation>) -> Self {
        let form = old.map_or_else(
            || AnnotationForm::new(view, false),
            |old| AnnotationForm::of(view, old),
        );
        Self {
            place,
            form: Form::AxiomAnnotation(form.into(), old.cloned()),
            row: Some(Row::new(row.axiom.clone(), row.origin)),
        }
    }

    /// Says whether the editor stays open.
    pub fn show(&mut self, ui: &mut Ui, view: &View) -> bool {
        let outcome = match &mut self.form {
            Form::Expression(field, ..) => with_buttons(ui, view, field),
            Form::Annotation(form, _) | Form::AxiomAnnotation(form, _) => form.show(ui, view),
        };
        match outcome {
            Outcome::Typing => true,
            Outcome::Cancelled => false,
            Outcome::Submitted => self.submit(view).is_none(),
        }
    }

    fn submit(&mut self, view: &View) -> Option<()> {
        let components = match &mut self.form {
            Form::Expression(field, section, own) => {
                let text = field.insist(view).then(|| field.whole_text())?;
                view.with_parser(|parser| (section.read)(parser, own, &text))
                    .ok()?
            }
            Form::Annotation(form, entity) => {
                let ann = form.annotation(view)?;
                vec![match entity {
                    Some(entity) => owl::AnnotationAssertion {
                        subject: entity.iri.clone().into(),
                        ann,
                    }
                    .into(),
                    None => Component::from(owl::OntologyAnnotation(ann)),
                }]
            }
            Form::AxiomAnnotation(form, old) => {
                view.send(edits::annotate(
                    view,
                    self.row.as_ref()?,
                    old.as_ref(),
                    Some(form.annotation(view)?),
                ));
                return Some(());
            }
        };
        view.send(match &self.row {
            // What was said about the old axiom is said about the new.
            Some(row) => edits::replace(
                view,
                row,
                components
                    .into_iter()
                    .map(|it| Axiom::new(it, row.axiom.ann.clone()))
                    .collect(),
            ),
            None => edits::add(view, components),
        });
        Some(())
    }
}

fn expression(content: &Content, old: Option<(&Row, String)>) -> Form {
    let (section, own) = match content {
        Content::Section(section, entity) => {
            let about = old.as_ref().and_then(|(row, _)| row.about.as_ref());
            (*section, about.unwrap_or(entity).iri.clone())
        }
        _ => (ANY_AXIOM, iri("")),
    };
    // An inherited row is typed as the section of its ancestor that it comes from.
    let section = match &old {
        Some((row, _)) if let Some(about) = &row.about => {
            let mut sections = super::sections::sections(about.kind).into_iter();
            sections
                .find(|it| (it.holds)(&row.axiom.component, &own))
                .unwrap_or(section)
        }
        _ => section,
    };
    let (lead, start) = match section.manner {
        Manner::Facts(start) => (format!("<{own}> "), start),
        _ => (String::new(), ""),
    };
    let text = old.map_or_else(|| start.to_owned(), |(_, text)| text);
    let mut field = ExpressionBox::new(&format!("{} editor", section.title), section.grammar, text)
        .hint(section.hint)
        .lead(lead);
    field.focus();
    Form::Expression(field.into(), section, own)
}

/// The box, with a button each for Enter and Escape beside it.
fn with_buttons(ui: &mut Ui, view: &View, field: &mut ExpressionBox) -> Outcome {
    let colours = palette(ui);
    ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        let size = vec2(
            ui.available_width() - 2.0 * (theme::CONTROL + 2.0),
            theme::CONTROL,
        );
        let typed = ui
            .allocate_ui_with_layout(size, egui::Layout::top_down(egui::Align::Min), |ui| {
                field.show(ui, view)
            })
            .inner;
        let accepted =
            widgets::icon_button(ui, Icon::Check, "Accept", colours.accent, theme::CONTROL)
                .clicked();
        let cancelled =
            widgets::icon_button(ui, Icon::Close, "Cancel", colours.weak, theme::CONTROL).clicked();
        match (accepted, cancelled) {
            (true, _) => Outcome::Submitted,
            (_, true) => Outcome::Cancelled,
            _ => typed,
        }
    })
    .inner
}
