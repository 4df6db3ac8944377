//! Lists of axioms that are edited in place. Every view that shows axioms shows them with this.

mod editing;
mod row;
pub mod sections;

use std::cell::OnceCell;
use std::sync::Arc;

use egui::{Id, Ui};
use otus_document::OntologyId;
use otus_document::manchester::{Renderer, Text};
use otus_document::model::{
    Annotation, AnnotationValue, Axiom, Component, Entity, canonical, subject_of,
};
use rustc_hash::FxHashMap;

use super::look::focus;
use super::look::{theme, widgets};
use super::styled;
use super::view::View;
use editing::Editing;
use row::Request;
use sections::{Manner, Section};

/// How many rows a list shows at first, and how many more with each click.
const PAGE: usize = 40;
/// More annotations on one axiom than this are folded away.
const MOST_NOTES: usize = 2;
/// Longer lists are sorted by subject alone, which needs no rendering.
const MOST_SORTED_BY_TEXT: usize = 300;

/// Where an axiom comes from.
#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Origin {
    Asserted(OntologyId),
    Inferred,
    /// It is not in the ontology, and nothing can be done with it.
    Absent,
}

pub struct Row {
    pub axiom: Arc<Axiom>,
    pub origin: Origin,
    /// Shown small at the right.
    pub note: String,
    /// How many steps the row is set in.
    pub depth: usize,
    /// The entity whose section it stands in, if that is not the list's own.
    about: Option<Entity>,
    text: OnceCell<Text>,
}

impl Row {
    pub fn new(axiom: Arc<Axiom>, origin: Origin) -> Self {
        Self {
            axiom,
            origin,
            note: String::new(),
            depth: 0,
            about: None,
            text: OnceCell::new(),
        }
    }

    /// The row of an axiom, wherever it is asserted now.
    pub fn of(view: &View, axiom: &Arc<Axiom>) -> Self {
        Self::new(
            axiom.clone(),
            view.home_of(axiom).map_or(Origin::Absent, Origin::Asserted),
        )
    }

    pub fn inferred(component: Component) -> Self {
        Self::new(Arc::new(canonical(component)), Origin::Inferred)
    }

    pub fn note(self, note: impl Into<String>) -> Self {
        Self {
            note: note.into(),
            ..self
        }
    }

    pub fn about(self, entity: &Entity) -> Self {
        Self {
            about: Some(entity.clone()),
            ..self
        }
    }
}

/// What a list's rows are, which decides how they are shown and typed.
#[derive(Clone)]
pub enum Content {
    /// Whole axioms.
    Axioms,
    Section(Section, Entity),
    /// The annotations of an entity, or else of the active ontology.
    Annotations(Option<Entity>),
}

impl Content {
    fn render(&self, renderer: Renderer, row: &Row) -> Text {
        let component = &row.axiom.component;
        if let Some(annotation) = self.annotation(component) {
            return annotation_value(renderer, annotation);
        }
        match (self, component) {
            (Self::Section(section, _), Component::ClassAssertion(it))
                if section.manner == Manner::Instances =>
            {
                renderer.individual(&it.i)
            }
            (Self::Section(section, entity), _) if section.manner != Manner::Whole => {
                renderer.item(component, row.about.as_ref().unwrap_or(entity))
            }
            _ => renderer.axiom(component),
        }
    }

    /// The annotation that a row of a list of annotations shows.
    fn annotation<'a>(&self, component: &'a Component) -> Option<&'a Annotation> {
        match (self, component) {
            (Self::Annotations(_), Component::AnnotationAssertion(it)) => Some(&it.ann),
            (Self::Annotations(_), Component::OntologyAnnotation(it)) => Some(&it.0),
            _ => None,
        }
    }
}

/// An annotation's value, without the quotes of a literal.
fn annotation_value(renderer: Renderer, annotation: &Annotation) -> Text {
    match &annotation.av {
        AnnotationValue::Literal(literal) => styled::plain(literal.literal().trim_end()),
        other => renderer.annotation_value(other),
    }
}

/// Rows under a heading. Make a new one when the ontology or the names change.
pub struct List {
    /// Tells the list from the others in its panel.
    title: String,
    content: Content,
    pub rows: Vec<Row>,
    can_add: bool,
}

impl List {
    pub fn new(title: impl Into<String>, content: Content, rows: Vec<Row>) -> Self {
        Self {
            title: title.into(),
            content,
            rows,
            can_add: false,
        }
    }

    /// How many rows show at first.
    fn first_page(&self) -> usize {
        let is_plentiful =
            matches!(&self.content, Content::Section(it, _) if it.manner == Manner::Plentiful);
        let asserted = self
            .rows
            .partition_point(|row| row.origin != Origin::Inferred);
        match self.content {
            // A term of a large ontology has dozens, which would push its axioms out of sight.
            Content::Annotations(Some(_)) if self.rows.len() > 8 => 6,
            _ if is_plentiful && self.rows.len() > asserted + 3 => PAGE.min(asserted + 2),
            _ => PAGE,
        }
    }

    /// Gives the heading a button that adds a row.
    pub fn addable(self) -> Self {
        Self {
            can_add: true,
            ..self
        }
    }

    /// Puts the asserted rows first, and among equals names before expressions, by the alphabet.
    pub fn sorted(mut self, view: &View) -> Self {
        let by_text = self.rows.len() <= MOST_SORTED_BY_TEXT;
        let names = view.project.names();
        self.rows.sort_by_cached_key(|row| {
            let component = &row.axiom.component;
            let group = match self.content.annotation(component) {
                Some(annotation) => {
                    annotation_rank(&annotation.ap.0, names.plain(&annotation.ap.0))
                }
                None if matches!(self.content, Content::Axioms) || !by_text => {
                    subject_of(component)
                        .iri()
                        .map_or("", |iri| names.plain(iri))
                        .to_lowercase()
                }
                None => String::new(),
            };
            let text = by_text.then(|| self.content.render(view.renderer(), row));
            let text = text.map(|text| {
                (
                    text.spans().len() > 1,
                    text.as_str().replace('\'', "").to_lowercase(),
                )
            });
            (row.origin == Origin::Inferred, group, text)
        });
        self
    }
}

/// Labels come first, then definitions, then the rest by the property's name.
fn annotation_rank(property: &str, name: &str) -> String {
    let name = name.to_lowercase();
    let rank = match name.as_str() {
        _ if property == otus_document::model::vocabulary::rdfs::LABEL => 0,
        "definition" | "preflabel" => 1,
        _ => 2,
    };
    format!("{rank}{name}")
}

/// The state of the lists of one panel: the one editor that is open, and how far each is unrolled.
#[derive(Default)]
pub struct Lists {
    editing: Option<Editing>,
    unrolled: FxHashMap<Id, usize>,
    /// The list whose button is to get the keyboard.
    focus: Option<Id>,
    focus_first: bool,
}

impl Lists {
    /// Gives the keyboard to the next list that is shown.
    pub fn focus_first(&mut self) {
        self.focus_first = true;
    }

    fn id(ui: &Ui, list: &List) -> Id {
        let owner = match &list.content {
            Content::Section(_, entity) | Content::Annotations(Some(entity)) => Some(entity),
            _ => None,
        };
        Id::unique(("list", ui.layer_id(), &list.title, owner))
    }

    /// Shows a list under its heading.
    pub fn show(&mut self, ui: &mut Ui, view: &View, list: &List) {
        let id = Self::id(ui, list);
        let name = list.can_add.then(|| format!("Add to {}", list.title));
        if let Some(button) = ui
            .scope_builder(egui::UiBuilder::new().scope_id(id), |ui| {
                widgets::heading(ui, &list.title, name.as_deref())
            })
            .inner
        {
            if std::mem::take(&mut self.focus_first)
                || self.focus.take_if(|wanted| *wanted == id).is_some()
            {
                focus::give(&button.ctx, button.id);
            }
            if button.gained_focus() {
                button.scroll_to_me(None);
            }
            if button.clicked() {
                self.editing = Some(Editing::adding(view, id, list));
            }
        }
        self.show_rows(ui, view, list);
    }

    /// Shows a list's rows alone.
    pub fn show_rows(&mut self, ui: &mut Ui, view: &View, list: &List) {
        let id = Self::id(ui, list);
        let shown = self
            .unrolled
            .get(&id)
            .copied()
            .unwrap_or_else(|| list.first_page())
            .min(list.rows.len());
        ui.scope_builder(egui::UiBuilder::new().scope_id(id.with("rows")), |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            for row in &list.rows[..shown] {
                self.row(ui, view, id, list, row);
            }
            if shown < list.rows.len() {
                let rest = format!("{} more", widgets::grouped(list.rows.len() - shown));
                if more_button(ui, &rest, &format!("Show more of {}", list.title), 0.0) {
                    self.unrolled.insert(id, 2 * shown + PAGE);
                }
            }
            self.editor(ui, view, id, id);
        });
    }

    fn row(&mut self, ui: &mut Ui, view: &View, list_id: Id, list: &List, row: &Row) {
        let id = list_id.with((
            Arc::as_ptr(&row.axiom) as usize,
            &row.about,
            row.origin.ontology(),
        ));
        if !self.editor(ui, view, id, list_id) {
            let text = row
                .text
                .get_or_init(|| list.content.render(view.renderer(), row));
            match row::show(ui, view, id, &list.content, row, text) {
                Some(Request::Edit) => {
                    self.editing = Some(Editing::changing(view, id, &list.content, row))
                }
                Some(Request::Annotate) => {
                    self.editing = Some(Editing::annotating(view, id.with("new"), row, None))
                }
                Some(Request::Remove) => {
                    view.send(super::edits::replace(view, row, Vec::new()));
                    self.focus = Some(list_id);
                }
                None => {}
            }
        }
        let notes = row.axiom.ann.len();
        let is_folded = notes > MOST_NOTES && !self.unrolled.contains_key(&id);
        if is_folded
            && more_button(
                ui,
                &widgets::counted(notes, "annotation"),
                "Show the annotations",
                theme::INDENT,
            )
        {
            self.unrolled.insert(id, notes);
        }
        for (index, annotation) in row.axiom.ann.iter().enumerate().filter(|_| !is_folded) {
            let id = id.with(("annotation", index));
            if self.editor(ui, view, id, list_id) {
                continue;
            }
            match row::show_annotation(ui, view, id, row, annotation) {
                Some(Request::Remove) => {
                    view.send(super::edits::annotate(view, row, Some(annotation), None))
                }
                Some(_) => {
                    self.editing = Some(Editing::annotating(view, id, row, Some(annotation)))
                }
                None => {}
            }
        }
        self.editor(ui, view, id.with("new"), list_id);
    }

    /// Shows the open editor if its place is `id`, and says whether it is.
    fn editor(&mut self, ui: &mut Ui, view: &View, id: Id, list_id: Id) -> bool {
        let Some(editing) = self.editing.as_mut().filter(|editing| editing.place == id) else {
            return false;
        };
        if !editing.show(ui, view) {
            self.editing = None;
            // What was just added must not be among the rows that are folded away.
            self.unrolled.entry(list_id).or_insert(PAGE);
            self.focus = Some(list_id);
            ui.ctx().request_repaint();
        }
        true
    }
}

/// A button, set in by `indent`, that unfolds `what`.
fn more_button(ui: &mut Ui, what: &str, name: &str, indent: f32) -> bool {
    let line = ui.horizontal(|ui| {
        ui.add_space(indent + theme::PADDING / 2.0);
        let colour = theme::palette(ui).accent;
        widgets::text_button(
            ui,
            &format!("{what}…"),
            name,
            theme::regular(theme::SMALL),
            colour,
        )
        .clicked()
    });
    line.inner
}

impl Origin {
    pub fn ontology(self) -> Option<OntologyId> {
        match self {
            Self::Asserted(ontology) => Some(ontology),
            _ => None,
        }
    }
}
