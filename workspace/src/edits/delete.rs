//! Deleting entities, with or without those below them.

use std::collections::BTreeSet;

use otus_document::Edit;
use otus_document::model::{Entity, is_logical, subject_of};
use otus_document::refactor::{self, RefactorError, link_to_parent};
use rustc_hash::FxHashSet;

use crate::outline::Outline;
use crate::session::Session;
use crate::words::grouped;

pub struct Deletion {
    pub edit: Edit,
    /// What to say once it is done, with a word on its effects on other entities.
    pub notice: String,
}

/// The deletion of `chosen`, after which those below them move up; and those.
pub fn keeping_descendants(
    session: &Session,
    outline: &Outline,
    chosen: &[Entity],
) -> Result<(Deletion, Vec<Entity>), RefactorError> {
    let (project, registry, tree) = (session.project(), &outline.registry, &outline.tree);
    let nodes: FxHashSet<_> = chosen
        .iter()
        .filter_map(|entity| registry.id(entity))
        .collect();
    let mut alone = refactor::delete(project, chosen)?;
    let mut below: Vec<_> = nodes
        .iter()
        .flat_map(|&node| tree.descendants(node))
        .filter(|node| !nodes.contains(node))
        .collect();
    below.sort_unstable();
    below.dedup();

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
                    let child = registry.entity(child);
                    let above = Some(registry.entity(above)).filter(|it| !it.iri.is_empty());
                    let link = above.and_then(|above| link_to_parent(child, above));
                    link.or_else(|| (!project.is_declared(child)).then(|| child.declaration()))
                        .map(|it| alone.add(it));
                } else if !gone.contains(&above) {
                    gone.push(above);
                }
            }
        }
    }
    let below = below.into_iter().map(|node| registry.entity(node).clone());
    Ok((deletion(session, alone, chosen), below.collect()))
}

/// The deletion of `chosen` and of those `below` them.
pub fn with_descendants(
    session: &Session,
    chosen: &[Entity],
    below: &[Entity],
) -> Result<Deletion, RefactorError> {
    let own = below.iter().filter(|it| !it.is_built_in());
    let all: Vec<_> = chosen.iter().chain(own).cloned().collect();
    Ok(deletion(
        session,
        refactor::delete(session.project(), &all)?,
        &all,
    ))
}

fn deletion(session: &Session, edit: Edit, gone: &[Entity]) -> Deletion {
    const MOST_NAMED: usize = 3;
    let (names, mut notice) = (session.names(), super::summary(session, &edit));
    let gone_iris: FxHashSet<_> = gone.iter().map(|it| &it.iri).collect();
    let logical = edit.removed().filter(|it| is_logical(&it.component));
    let subjects = logical.filter_map(|it| subject_of(&it.component).iri());
    let others = subjects.filter(|it| !gone_iris.contains(it));
    let others: BTreeSet<_> = others.map(|it| names.display(it)).collect();
    if others.len() > MOST_NAMED {
        notice += &format!(" That changes {} others.", grouped(others.len()));
    } else if !others.is_empty() {
        notice += &format!(" That changes {}.", Vec::from_iter(others).join(", "));
    }
    if let [only] = gone
        && let Some(kind) = names.kinds_of(&only.iri).iter().find(|&it| it != only.kind)
    {
        notice += &format!(" The {kind} with the same IRI stays, with the annotations.");
    }
    Deletion { edit, notice }
}
