//! `otus reason`.

use std::path::PathBuf;

use horned_owl::model as owl;
use otus_document::model::{Component, Entity, EntityKind, Iri, canonical};
use otus_document::refactor::link_to_parent;
use otus_document::{Edit, Project};
use otus_reasoner::{GroupId, Hierarchy, Reasoner};

use super::files::{Saving, syntax_for};
use super::session::{self, Session};
use super::{Ending, Status, keep};

#[derive(clap::Args)]
pub(super) struct Reason {
    #[command(flatten)]
    session: session::Options,
    /// The file to write, in the syntax that its extension names
    #[arg(value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    saving: Saving,
}

impl Reason {
    pub(super) fn run(&self) -> Ending {
        let session = Session::open(&self.session)?;
        syntax_for(session.closure.root(), &self.output)?;
        let Some(inferred) = inferences(session) else {
            return Ok(session.inconsistent());
        };
        let project = keep(Project::from(session.closure.clone()));
        let mut edit = Edit::new("Add the inferred axioms");
        for axiom in inferred.into_iter().map(canonical) {
            if project.axioms_stating(&axiom.component).is_empty() {
                edit.add(axiom);
            }
        }
        project.apply(edit);
        self.saving.save(project, &self.output)?;
        Ok(session.status(Status::Yes))
    }
}

/// The direct parents and types and the equivalences; `None` if the ontology is inconsistent.
fn inferences(session: &mut Session) -> Option<Vec<Component>> {
    let (classes, types) = (
        session.infer(Reasoner::classes)?,
        session.infer(Reasoner::types)?,
    );
    let mut found = Vec::new();
    for individual in types.individuals() {
        let individual = Entity::new(EntityKind::Individual, individual.clone());
        found.extend(links(
            &individual,
            &classes,
            EntityKind::Class,
            types.direct_types(&individual.iri),
        ));
    }
    for (kind, hierarchy) in [
        (EntityKind::Class, classes),
        (
            EntityKind::ObjectProperty,
            session.infer(Reasoner::object_properties)?,
        ),
        (
            EntityKind::DataProperty,
            session.infer(Reasoner::data_properties)?,
        ),
    ] {
        for group in hierarchy.groups() {
            let Some(first) = super::hierarchy::representative(&hierarchy, group) else {
                continue;
            };
            for member in hierarchy.members(group) {
                found.extend(
                    (member != first).then(|| equivalence(kind, [member.clone(), first.clone()])),
                );
                if group != hierarchy.bottom() {
                    found.extend(links(
                        &Entity::new(kind, member.clone()),
                        &hierarchy,
                        kind,
                        hierarchy.parents(group),
                    ));
                }
            }
        }
    }
    Some(found)
}

fn links(
    child: &Entity,
    hierarchy: &Hierarchy,
    kind: EntityKind,
    parents: &[GroupId],
) -> Vec<Component> {
    let parents = parents.iter().flat_map(|group| hierarchy.members(*group));
    parents
        .filter_map(|parent| link_to_parent(child, &Entity::new(kind, parent.clone())))
        .collect()
}

fn equivalence(kind: EntityKind, pair: [Iri; 2]) -> Component {
    match kind {
        EntityKind::Class => owl::EquivalentClasses(pair.map(Into::into).into()).into(),
        EntityKind::ObjectProperty => {
            owl::EquivalentObjectProperties(pair.map(Into::into).into()).into()
        }
        _ => owl::EquivalentDataProperties(pair.map(Into::into).into()).into(),
    }
}
