//! A repair in words, and as an edit.

use otus_document::manchester::{Renderer, Style, Text};
use otus_document::model::canonical;
use otus_document::{Edit, Project};
use otus_reasoner::explain::{Change, Removal, Repair};

use crate::words::counted;

/// What a change does to its axiom, which is to follow.
pub fn instruction(change: &Change, renderer: Renderer) -> Text {
    let mut text = Text::default();
    let (before, part, after) = match &change.removal {
        Removal::Expression(it) => ("Take ", renderer.class_expression(it), " out of"),
        Removal::Individual(it) => ("Take ", renderer.individual(it), " out of"),
        Removal::Sufficiency => ("Keep only the necessary conditions of", Text::default(), ""),
        _ => ("Remove", Text::default(), ""),
    };
    text.push(before, Style::Plain);
    text.append(&part);
    text.push(after, Style::Plain);
    text
}

/// The changes to show: of those to copies of one axiom, which differ in annotations, the first.
pub fn distinct_changes(repair: &Repair) -> impl Iterator<Item = &Change> {
    let copies = repair
        .changes
        .chunk_by(|a, b| a.axiom.component == b.axiom.component);
    copies.map(|it| &it[0])
}

/// "Mends 2 classes. Loses no other inference."
pub fn consequences(repair: &Repair) -> String {
    let lost = match repair.lost.len() {
        0 => "Loses no other inference.".to_owned(),
        count => format!("Loses {}.", counted(count, "other inference")),
    };
    let mended = match repair.mended.len() {
        0 => String::new(),
        count => format!("Mends {}. ", counted(count, "class")),
    };
    let gained = match repair.gained.len() {
        0 => String::new(),
        count => format!(
            " The wider definition brings {}.",
            counted(count, "new inference")
        ),
    };
    let broken = match repair.broken.len() {
        0 => String::new(),
        count => format!("Leaves {} unsatisfiable. ", counted(count, "class")),
    };
    [mended, broken, lost, gained].concat()
}

/// Makes the changes in every ontology that has their axioms.
pub fn edit(repair: &Repair, project: &Project) -> Edit {
    let mut edit = Edit::new(format!("Repair {}", counted(repair.changes.len(), "axiom")));
    for change in &repair.changes {
        for ontology in project.ontologies_with(&change.axiom) {
            match change.replacement.as_deref() {
                Some(new) => edit.replace_in(ontology, &change.axiom, canonical(new.clone())),
                None => edit.remove_from(ontology, &change.axiom),
            };
        }
    }
    edit
}
