//! An entity's annotations and axioms, asserted and inferred, sorted into its sections.

use std::sync::Arc;

use egui::Ui;
use otus_document::model::{
    AnnotationSubject, Axiom, ClassExpression, Component, Entity, EntityKind, Iri, for_each_entity,
    subject_of,
};
use otus_workspace::NodeId;
use otus_workspace::edits;
use otus_workspace::edits::sections::{self, Section};
use rustc_hash::FxHashSet;

use crate::window::context::{Command, ViewContext};
use crate::window::widgets::axioms::{Content, List, Lists, Origin, Row};
use crate::window::widgets::{self, palette, theme};

/// The room that a check box needs to stay on one line with its "Why?".
const WIDEST_INFERRED: f32 = 200.0;

/// A check box, with the row of its axiom if that is asserted or inferred.
struct Characteristic {
    name: &'static str,
    component: Component,
    row: Option<Row>,
}

pub struct Description {
    /// What stands before the logical axioms: the annotations, or the definition and the synonyms.
    words: Vec<List>,
    characteristics: Vec<Characteristic>,
    sections: Vec<List>,
}

impl Description {
    /// Each of `inferred` comes with whether it has yet to be confirmed.
    pub fn new(cx: &ViewContext, entity: &Entity, inferred: Vec<(Axiom, bool)>) -> Self {
        let table = sections::sections(entity.kind);
        let mut rows: Vec<Vec<Row>> = table.iter().map(|_| Vec::new()).collect();
        let (mut annotations, mut others) = (Vec::new(), Vec::new());
        let characteristics = sections::characteristics(entity).into_iter();
        let mut characteristics: Vec<_> = characteristics
            .map(|(name, component)| Characteristic {
                name,
                component,
                row: None,
            })
            .collect();
        let mut place = |axiom: &Arc<Axiom>, origin, is_stale| {
            let row = || Row::new(Arc::clone(axiom), origin).stale(is_stale);
            let component = &axiom.component;
            if let Some(index) = table
                .iter()
                .position(|section| (section.holds)(component, &entity.iri))
            {
                rows[index].push(row());
            } else if let Some(found) = characteristics
                .iter_mut()
                .find(|it| it.component == *component)
            {
                found.row.get_or_insert_with(row);
            } else if let Component::AnnotationAssertion(assertion) = component
                && matches!(&assertion.subject, AnnotationSubject::IRI(subject) if *subject == entity.iri)
            {
                annotations.push(row());
            } else if origin != Origin::Inferred && is_about(axiom, entity) {
                others.push(row());
            }
        };
        for (ontology, axiom) in cx.mentions(entity) {
            place(axiom, Origin::Asserted(ontology), false);
        }
        for (axiom, is_stale) in inferred {
            place(&Arc::new(axiom), Origin::Inferred, is_stale);
        }
        let list = |(section, rows): (&Section, _)| {
            let content = Content::Section(*section, entity.clone());
            List::new(section.title, content, rows)
        };
        let mut lists: Vec<_> = table
            .iter()
            .zip(rows)
            .map(|pair| list(pair).without_copies(cx).addable().sorted(cx))
            .collect();
        if entity.kind == EntityKind::Class {
            let inherited = inherited(cx, entity, &table[..2]);
            if !inherited.is_empty() {
                let content = Content::Section(table[1], entity.clone());
                lists.insert(2, List::new("Inherited", content, inherited));
            }
        }
        if !others.is_empty() {
            lists.push(List::new("Other axioms", Content::Axioms, others).sorted(cx));
        }
        let list = |title, rows| {
            List::new(title, Content::Annotations(Some(entity.clone())), rows)
                .without_copies(cx)
                .addable()
                .sorted(cx)
        };
        let rules = cx.house_rules();
        let mut take = |is_wanted: &dyn Fn(&Iri) -> bool| {
            let has_property = |row: &mut Row| matches!(&row.axiom.component, Component::AnnotationAssertion(it) if is_wanted(&it.ann.ap.0));
            Vec::from_iter(annotations.extract_if(.., has_property))
        };
        let mut words = Vec::new();
        if rules.has_entries() {
            words.push(
                list("Definition", take(&|it| **it == *rules.definition))
                    .of_property(&rules.definition),
            );
            if !rules.synonym.is_empty() {
                words.push(
                    list("Synonyms", take(&|it| rules.is_synonym(it))).of_property(&rules.synonym),
                );
            }
            // The rest follows the sections that say what the term is.
            lists.insert(lists.len().min(2), list("Annotations", annotations));
        } else {
            words.push(list("Annotations", annotations));
        }
        Self {
            words,
            characteristics,
            sections: lists,
        }
    }

    pub fn show(&self, ui: &mut Ui, cx: &ViewContext, lists: &mut Lists) {
        ui.spacing_mut().item_spacing.y = 2.0;
        self.words.iter().for_each(|it| lists.show(ui, cx, it));
        if !self.characteristics.is_empty() {
            widgets::heading(ui, "Characteristics", None);
            ui.horizontal_wrapped(|ui| self.characteristics.iter().for_each(|it| it.show(ui, cx)));
        }
        for list in &self.sections {
            lists.show(ui, cx, list);
        }
    }
}

impl Characteristic {
    fn show(&self, ui: &mut Ui, cx: &ViewContext) {
        let asserted = self
            .row
            .as_ref()
            .filter(|row| row.origin != Origin::Inferred);
        let is_inferred = asserted.is_none() && self.row.is_some();
        let is_stale =
            !cx.reasoning().is_current() || self.row.as_ref().is_some_and(|it| it.is_stale);
        if is_inferred && ui.available_size_before_wrap().x < WIDEST_INFERRED {
            ui.end_row();
        }
        let backdrop = ui.painter().add(egui::Shape::Noop);
        let check_box = widgets::check_box(ui, asserted.is_some(), self.name);
        if check_box.clicked() {
            cx.send(match asserted {
                Some(row) => edits::replace(cx, row.located(cx), Vec::new()),
                None => edits::add(cx, vec![self.component.clone()]),
            });
        }
        if is_inferred {
            let why = widgets::action(ui, "Why?", &format!("Why? {}", self.name));
            let tinted = check_box.rect.union(why.rect);
            let colours = palette(ui);
            let fill = if is_stale {
                colours.bar
            } else {
                colours.inferred
            };
            let shape = egui::Shape::rect_filled(tinted, theme::RADIUS, fill);
            ui.painter().set(backdrop, shape);
            check_box.on_hover_text(if is_stale {
                "This followed from other axioms before the last edit."
            } else {
                "This follows from other axioms. Tick it to assert it."
            });
            if why.clicked() {
                cx.send(Command::Explain(self.component.clone()));
            }
        }
    }
}

/// Whether `axiom` says something of `entity`, and not of another kind of entity with its IRI.
fn is_about(axiom: &Axiom, entity: &Entity) -> bool {
    let is_bare_declaration =
        axiom.ann.is_empty() && Entity::declared_by(&axiom.component).is_some();
    let mut is_used = false;
    if !is_bare_declaration && subject_of(&axiom.component).iri() == Some(&entity.iri) {
        for_each_entity(axiom, |kind, iri| {
            is_used |= kind == entity.kind && *iri == entity.iri
        });
    }
    is_used
}

/// The expressions that the ancestors of `class` are equivalent to or subclasses of.
fn inherited(cx: &ViewContext, class: &Entity, sections: &[Section]) -> Vec<Row> {
    let registry = &cx.outline().registry;
    let Some(node) = registry.id(class) else {
        return Vec::new();
    };
    let inferred = cx
        .reasoning()
        .inferred()
        .filter(|it| !it.is_unsatisfiable(node) && !it.tree.parents(node).is_empty());
    let tree = inferred.map_or(&cx.outline().tree, |inferred| &inferred.tree);
    let is_named = |expression: &ClassExpression| matches!(expression, ClassExpression::Class(_));
    let mut rows = Vec::new();
    let mut seen = FxHashSet::default();
    for ancestor in tree
        .ancestors(node)
        .into_iter()
        .filter(|&it| it != NodeId::THING)
        .map(|it| registry.entity(it))
    {
        for (ontology, axiom) in cx.mentions(ancestor) {
            let expression = match &axiom.component {
                Component::SubClassOf(it) => Some(&it.sup).filter(|it| !is_named(it)),
                Component::EquivalentClasses(it) => it.0.iter().find(|it| !is_named(it)),
                _ => None,
            };
            if let Some(expression) = expression
                && sections
                    .iter()
                    .any(|section| (section.holds)(&axiom.component, &ancestor.iri))
                && seen.insert(expression)
            {
                let row = Row::new(axiom.clone(), Origin::Asserted(ontology));
                rows.push(
                    row.about(ancestor)
                        .note(format!("from {}", cx.name(ancestor))),
                );
            }
        }
    }
    rows
}
