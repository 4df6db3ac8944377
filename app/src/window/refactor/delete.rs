//! Deleting entities, and asking what becomes of those below them.

use otus_document::refactor::{self, link_to_parent};

use super::{Outcome, announced, refusal};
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
    let nodes: rustc_hash::FxHashSet<_> = chosen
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
        return announced(Ok(alone), None);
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
    let text = format!(
        "There {} below. If you keep them, they move up.",
        if below.len() == 1 {
            "is one more".to_owned()
        } else {
            format!("are {} more", widgets::grouped(below.len()))
        }
    );
    let question = Question::new(title, text).details(
        below
            .iter()
            .map(|&node| view.name(catalog.entity(node)).into_owned()),
    );
    let all: Vec<_> = chosen
        .into_iter()
        .chain(
            below
                .iter()
                .map(|&node| catalog.entity(node).clone())
                .filter(|it| !it.is_built_in()),
        )
        .collect();
    let (keep, with) = (
        announced(Ok(alone), None)?,
        announced(refactor::delete(project, &all), None)?,
    );
    Ok(question
        .choice("Keep them", vec![keep])
        .choice("Delete them too", vec![with])
        .into())
}
