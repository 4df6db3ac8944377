//! Lists of axioms that are edited in place. Every view that shows axioms shows them with this.

mod editing;
pub mod groups;
mod lists;
mod row;

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use otus_document::manchester::{Renderer, Text};
use otus_document::model::{
    Annotation, AnnotationValue, Axiom, Component, Entity, Iri, canonical, iri, subject_of,
};
use otus_document::{Edit, OntologyId};
use otus_workspace::Session;
use otus_workspace::edits::Located;
use otus_workspace::edits::sections::{Manner, Section};
use otus_workspace::edits::terms::sources_of;
use otus_workspace::problems::Fix;
use otus_workspace::query::annotations::{push_linked, value_text};

use super::styled;
use crate::window::context::{Command, Question, ViewContext};

pub use lists::Lists;

/// How many rows a list shows at first, and how many more with each click.
const PAGE: usize = 40;
/// Longer lists are sorted by subject alone, which needs no rendering.
const MOST_SORTED_BY_TEXT: usize = 300;

/// How many bytes of an annotation show at first.
const LONG_TEXT: usize = 280;
const LONG_DEFINITION: usize = 560;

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
    /// The ancestor that the row is inherited from.
    about: Option<Entity>,
    /// Whether it was inferred from earlier axioms, and has yet to be confirmed.
    pub is_stale: bool,
    /// Offered under the row.
    pub fixes: Vec<Fix>,
    text: OnceCell<Text>,
    /// The start of a long text, which shows until the rest is asked for.
    folded: OnceCell<Option<Text>>,
}

impl Row {
    pub fn new(axiom: Arc<Axiom>, origin: Origin) -> Self {
        Self {
            axiom,
            origin,
            note: String::new(),
            depth: 0,
            about: None,
            is_stale: false,
            fixes: Vec::new(),
            text: OnceCell::new(),
            folded: OnceCell::new(),
        }
    }

    /// The row of an axiom, wherever it is asserted now.
    pub fn of(cx: &ViewContext, axiom: &Arc<Axiom>) -> Self {
        Self::new(
            axiom.clone(),
            cx.home_of(axiom).map_or(Origin::Absent, Origin::Asserted),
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

    /// The axiom with its ontology, which is the active one if it has none.
    pub fn located(&self, session: &Session) -> Located<'_> {
        (
            self.origin.ontology().unwrap_or(session.active()),
            &self.axiom,
        )
    }

    /// The annotations on the axiom.
    fn annotations(&self) -> &BTreeSet<Annotation> {
        match &self.axiom.component {
            Component::OntologyAnnotation(it) => &it.0.ann,
            _ => &self.axiom.ann,
        }
    }

    pub fn stale(self, is_stale: bool) -> Self {
        Self { is_stale, ..self }
    }

    /// Shows `text` for the axiom.
    pub fn showing(self, text: Text) -> Self {
        Self {
            text: text.into(),
            ..self
        }
    }

    /// The command that makes an `edit` to this row's axiom and `then` goes on. An inherited row is
    /// its ancestor's, which the user may not have in mind, so that is asked about first.
    fn change(&self, cx: &ViewContext, edit: Edit, then: Vec<Command>) -> Command {
        let Some(ancestor) = &self.about else {
            return Command::Edit { edit, then };
        };
        let name = cx.name(ancestor);
        let text = format!(
            "This is inherited from {name}. The change is made there, and so for all its subclasses."
        );
        Question::new(format!("{}?", edit.description()), text)
            .choice(format!("Change {name}"), vec![Command::Edit { edit, then }])
            .cautious()
            .into()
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

    /// The text of a row, or its start if it is long and `is_folded`. Says too whether that is all of it.
    fn text<'a>(&self, cx: &ViewContext, row: &'a Row, is_folded: bool) -> (&'a Text, bool) {
        let Some(annotation) = self.annotation(&row.axiom.component) else {
            return (
                row.text.get_or_init(|| self.render(cx.renderer(), row)),
                true,
            );
        };
        let write = |most| {
            let mut text = value_text(cx, &annotation.av, most);
            let sources = Vec::from_iter(sources_of(cx, &row.axiom));
            if !sources.is_empty() && most == styled::MOST_BYTES {
                push_linked(cx, &format!("  [{}]", sources.join(", ")), &mut text);
            }
            text
        };
        let most = if *annotation.ap.0 == *cx.house_rules().definition {
            LONG_DEFINITION
        } else {
            LONG_TEXT
        };
        let is_long = matches!(&annotation.av, AnnotationValue::Literal(it) if it.literal().len() > most + most / 4);
        match row.folded.get_or_init(|| is_long.then(|| write(most))) {
            Some(start) if is_folded => (start, false),
            _ => (row.text.get_or_init(|| write(styled::MOST_BYTES)), true),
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
    /// The property of the annotations that are added to it, if it is for one sort.
    property: Option<Iri>,
}

impl List {
    pub fn new(title: impl Into<String>, content: Content, rows: Vec<Row>) -> Self {
        Self {
            title: title.into(),
            content,
            rows,
            can_add: false,
            property: None,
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
            // A large ontology and its terms have dozens, which would push the rest out of sight.
            Content::Annotations(_) if self.property.is_some() && self.rows.len() > 4 => 3,
            Content::Annotations(_) if self.rows.len() > 8 => 6,
            _ if is_plentiful && self.rows.len() > asserted + 3 => PAGE.min(asserted + 2),
            _ => PAGE,
        }
    }

    /// Shows an axiom that several ontologies have only once: as the active one's, if it is.
    pub fn without_copies(mut self, cx: &ViewContext) -> Self {
        if !cx.has_imports() {
            return self;
        }
        self.rows.retain_mut(|row| {
            let Some(own) = row.origin.ontology() else {
                return true;
            };
            let mut others = cx
                .project()
                .ontologies_with(&row.axiom)
                .filter(|&it| it != own);
            let Some(other) = others.next() else {
                return true;
            };
            row.note = match others.count() {
                0 => format!("also in {}", cx.ontology_name(other)),
                more => format!("also in {} files", more + 1),
            };
            cx.home_of(&row.axiom) == Some(own)
        });
        self
    }

    /// Has a new annotation start with `property`.
    pub fn of_property(self, property: &str) -> Self {
        Self {
            property: Some(iri(property)),
            ..self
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
    pub fn sorted(mut self, cx: &ViewContext) -> Self {
        let by_text = self.rows.len() <= MOST_SORTED_BY_TEXT;
        let names = cx.names();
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
            let text = by_text.then(|| self.content.render(cx.renderer(), row));
            let plain = |text: &Text| text.as_str().replace('\'', "").to_lowercase();
            let text = text.map(|text| (text.spans().len() > 1, plain(&text)));
            let is_foreign = self.content.annotation(component).is_some()
                && row.origin != Origin::Asserted(cx.active());
            (row.origin == Origin::Inferred, is_foreign, group, text)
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

impl Origin {
    pub fn ontology(self) -> Option<OntologyId> {
        match self {
            Self::Asserted(ontology) => Some(ontology),
            _ => None,
        }
    }
}
