//! Deleting entities, and asking what becomes of those below them.

use std::collections::BTreeSet;

use otus_document::Edit;
use otus_document::model::{Entity, is_logical, subject_of};
use otus_document::refactor::{self, link_to_parent};
use rustc_hash::FxHashSet;

use super::{Outcome, refusal, summary};
use crate::window::command::Command;
use crate::window::dialogs::Question;
use crate::window::look::widgets;
use crate::window::view::View;

pub fn delete(view: &View) -> Outcome {
    let (project, catalog, tree) = (&view.project, &view.outline.catalog, &view.outline.tree);
    let chosen: Vec<_> = view
        .selection
        .all()
        .iter()
        .filter(|entity| !entity.is_built_in())
        .cloned()
        .collect();
    let nodes: FxHashSet<_> = chosen
        .iter()
        .filter_map(|entity| catalog.id(entity))
        .collect();
    let mut alone = refactor::delete(project, &chosen).map_err(refusal)?;
    let mut below: Vec<_> = nodes
        .iter()
        .flat_map(|&node| tree.descendants(node))
        .filter(|node| !nodes.contains(node))
        .collect();
    below.sort_unstable();
    below.dedup();
    if below.is_empty() {
        return Ok(deletion(view, alone, &chosen));
    }
    for &child in &below {
        let mut gone: Vec<_> = tree
            .parents(child)
            .iter()
            .copied()
            .filter(|parent| nodes.contains(parent))
            .collect();
        let mut next = 0;
        while let Some(&parent) = gone.get(next) {
            next += 1;
            for &above in tree.parents(parent).iter().filter(|&&above| above != child) {
                if !nodes.contains(&above) {
                    let child = catalog.entity(child);
                    let above = Some(catalog.entity(above)).filter(|it| !it.iri.is_empty());
                    let link = above.and_then(|above| link_to_parent(child, above));
                    link.or_else(|| (!project.is_declared(child)).then(|| child.declaration()))
                        .map(|it| alone.add(it));
                } else if !gone.contains(&above) {
                    gone.push(above);
                }
            }
        }
    }
    let title = format!("{}?", alone.description());
    let text = match below.len() {
        1 => "There is one more below. What you keep moves up.".to_owned(),
        count => format!(
            "There are {} more below. What you keep moves up.",
            widgets::grouped(count)
        ),
    };
    let question = Question::new(title, text).details(
        below
            .iter()
            .map(|&node| view.name(catalog.entity(node)).into_owned()),
    );
    let all: Vec<_> = chosen
        .iter()
        .cloned()
        .chain(
            below
                .iter()
                .map(|&node| catalog.entity(node).clone())
                .filter(|it| !it.is_built_in()),
        )
        .collect();
    let (keep, with) = (
        deletion(view, alone, &chosen),
        deletion(
            view,
            refactor::delete(project, &all).map_err(refusal)?,
            &all,
        ),
    );
    Ok(question
        .choice("Keep them", vec![keep])
        .choice("Delete them too", vec![with])
        .into())
}

/// The command for an edit that deletes the entities `gone`, with a word on its effects on others.
fn deletion(view: &View, edit: Edit, gone: &[Entity]) -> Command {
    const MOST_NAMED: usize = 3;
    let (names, mut notice) = (view.project.names(), summary(view, &edit));
    let gone_iris: FxHashSet<_> = gone.iter().map(|it| &it.iri).collect();
    let logical = edit.removed().filter(|it| is_logical(&it.component));
    let subjects = logical.filter_map(|it| subject_of(&it.component).iri());
    let others = subjects.filter(|it| !gone_iris.contains(it));
    let others: BTreeSet<_> = others.map(|it| names.display(it)).collect();
    if others.len() > MOST_NAMED {
        notice += &format!(" That changes {} others.", widgets::grouped(others.len()));
    } else if !others.is_empty() {
        notice += &format!(" That changes {}.", Vec::from_iter(others).join(", "));
    }
    if let [only] = gone
        && let Some(kind) = names.kinds_of(&only.iri).iter().find(|&it| it != only.kind)
    {
        notice += &format!(" The {kind} with the same IRI stays, with the annotations.");
    }
    let then = vec![Command::Notify(notice)];
    Command::Edit { edit, then }
}
