//! Writes axioms, one to a line, and whole files in functional syntax.

use horned_owl::model::{ArcStr, OntologyID};

use crate::model::{
    AnnotationValue, AnonymousIndividual, Axiom, Component, Entity, EntityKind, Iri, Literal,
    Prefixes,
};
use crate::syntax::iri::{blank_label, shorten};
use crate::syntax::order::{FileOrder, one_line, titles};
use crate::syntax::structure::{Sink, walk_axiom};
use crate::syntax::{Content, label_in};

struct Writer<'a> {
    text: String,
    prefixes: &'a Prefixes,
}

impl Writer<'_> {
    fn word(&mut self, parts: &[&str]) {
        if !self.text.is_empty() && !self.text.ends_with(['(', '\n', '^']) {
            self.text.push(' ');
        }
        self.push(parts);
    }

    fn push(&mut self, parts: &[&str]) {
        self.text.extend(parts.iter().copied());
    }

    fn lines<'a>(&mut self, axioms: impl IntoIterator<Item = &'a Axiom>) {
        for axiom in axioms {
            walk_axiom(axiom, self);
            self.text.push('\n');
        }
    }

    fn entity_heading(&mut self, kind: EntityKind, iri: &Iri, axioms: &[&Axiom]) {
        let label = axioms.iter().find_map(|axiom| Some(label_in(axiom)?.1));
        self.push(&["\n", &heading(kind, iri, label, self.prefixes), "\n\n"]);
    }
}

/// The comment above the axioms about an entity, with a line for each line of the label.
pub(super) fn heading(
    kind: EntityKind,
    iri: &Iri,
    label: Option<&str>,
    prefixes: &Prefixes,
) -> String {
    let name = render_value(&iri.clone().into(), prefixes);
    let heading = format!("# {}: {name} ({})", titles(kind).0, label.unwrap_or(&name));
    let lines: Vec<_> = heading.split('\n').map(one_line).collect();
    lines.join("\n# ")
}

impl Sink for Writer<'_> {
    fn open(&mut self, keyword: &str) {
        self.word(&[keyword, "("]);
    }

    fn close(&mut self, _: &str) {
        self.text.push(')');
    }

    fn open_counted(&mut self, keyword: &str, count: u32) {
        self.word(&[keyword, "(", &count.to_string()]);
    }

    fn iri(&mut self, iri: &str) {
        match shorten(self.prefixes, iri) {
            Some((name, local)) => self.word(&[name, ":", local]),
            None => self.word(&["<", iri, ">"]),
        }
    }

    fn import(&mut self, iri: &str) {
        self.word(&["Import(<", iri, ">)"]);
    }

    fn anonymous(&mut self, individual: &AnonymousIndividual) {
        self.word(&["_:", &blank_label(individual)]);
    }

    fn literal(&mut self, literal: &Literal) {
        self.word(&[
            "\"",
            &literal.literal().replace('\\', "\\\\").replace('"', "\\\""),
            "\"",
        ]);
        match literal {
            Literal::Simple { .. } => {}
            Literal::Language { lang, .. } => self.push(&["@", lang]),
            Literal::Datatype { datatype_iri, .. } => {
                self.text.push_str("^^");
                self.iri(datatype_iri);
            }
        }
    }
}

/// One axiom in functional syntax.
pub(crate) fn render(axiom: &Axiom, prefixes: &Prefixes) -> String {
    if let Component::OntologyID(id) = &axiom.component {
        return opening(id, " ") + ")";
    }
    let mut writer = Writer {
        text: String::new(),
        prefixes,
    };
    walk_axiom(axiom, &mut writer);
    writer.text
}

/// An IRI, an anonymous individual or a literal in functional syntax.
pub(crate) fn render_value(value: &AnnotationValue, prefixes: &Prefixes) -> String {
    let mut writer = Writer {
        text: String::new(),
        prefixes,
    };
    writer.value(value);
    writer.text
}

/// `Ontology(` and the ontology's names.
pub(super) fn opening(id: &OntologyID<ArcStr>, separator: &str) -> String {
    let names: Vec<_> = id
        .iri
        .iter()
        .chain(&id.viri)
        .map(|iri| format!("<{iri}>"))
        .collect();
    format!("Ontology({}", names.join(separator))
}

pub(super) fn prefix_declaration(name: &str, namespace: &str) -> String {
    format!("Prefix({name}:=<{namespace}>)")
}

pub(super) fn document(content: &Content<'_>) -> String {
    use EntityKind::*;
    const RULER: &str = "############################\n";
    let order = FileOrder::new(content.axioms);
    let mut writer = Writer {
        text: String::new(),
        prefixes: content.prefixes,
    };
    for (name, namespace) in content.declarable_prefixes() {
        writer.push(&[&prefix_declaration(name, namespace), "\n"]);
    }
    writer.push(&["\n\n", &opening(&order.id, "\n"), "\n"]);
    writer.lines(order.header.iter().copied());
    writer.push(&["\n"]);

    let is_declaration = |axiom: &&Axiom| Entity::declared_by(&axiom.component).is_some();
    for kind in [
        Class,
        ObjectProperty,
        DataProperty,
        Individual,
        AnnotationProperty,
        Datatype,
    ] {
        let axioms = order
            .entities
            .get(&kind)
            .into_iter()
            .flat_map(|section| section.values().flatten());
        writer.lines(axioms.copied().filter(is_declaration));
    }
    for kind in [
        AnnotationProperty,
        ObjectProperty,
        DataProperty,
        Datatype,
        Class,
        Individual,
    ] {
        let mut title = Some(titles(kind).1);
        for (iri, axioms) in order.entities.get(&kind).into_iter().flatten() {
            let mut axioms: Vec<_> = axioms
                .iter()
                .copied()
                .filter(|axiom| !is_declaration(axiom))
                .collect();
            if axioms.is_empty() {
                continue;
            }
            if let Some(title) = title.take() {
                writer.push(&["\n", RULER, "#   ", title, "\n", RULER]);
            }
            axioms
                .sort_by_key(|axiom| !matches!(axiom.component, Component::AnnotationAssertion(_)));
            writer.entity_heading(kind, iri, &axioms);
            writer.lines(axioms);
        }
    }
    writer.push(&["\n"]);
    writer.lines(
        order
            .general
            .iter()
            .chain(order.annotations.values().flatten())
            .chain(&order.rules)
            .copied(),
    );
    writer.text + ")\n"
}
