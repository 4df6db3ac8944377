//! The actions that change many axioms in one undo step: what each asks, and of which selection.

mod closure;
mod delete;
mod forms;

use std::sync::Arc;

use otus_document::model::{Axiom, Entity, EntityKind, Iri, subject_of};
use otus_document::refactor::{self, RefactorError};
use otus_document::{Edit, OntologyId};

use super::action::Action;
use super::command::Command;
use super::dialogs::Question;
use super::edits;
use super::look::widgets::{self, counted};
use super::outline::NodeId;
use super::view::View;
pub use closure::closure_of;

type Outcome = Result<Command, String>;

/// The command for an edit, followed by a word on what it did, since much of it is out of sight.
fn announced(view: &View, edit: Result<Edit, RefactorError>, select: Option<Entity>) -> Outcome {
    let edit = edit.map_err(refusal)?;
    let notice = summary(view, &edit);
    Ok(Command::Edit {
        edit,
        then: select
            .map(Command::Select)
            .into_iter()
            .chain([Command::Notify(notice)])
            .collect(),
    })
}

fn summary(view: &View, edit: &Edit) -> String {
    let is_new = |axiom: &&Arc<Axiom>| view.home_of(axiom).is_none();
    let counts = match (edit.added().filter(is_new).count(), edit.removed().count()) {
        (0, removed @ 1..) => format!("{} removed", counted(removed, "axiom")),
        (added, 0) => format!("{} added", counted(added, "axiom")),
        (added, removed) => format!(
            "{} added, {} removed",
            counted(added, "axiom"),
            widgets::grouped(removed)
        ),
    };
    format!("{}: {counts}.", edit.description())
}

fn refusal(error: RefactorError) -> String {
    error.to_string()
}

/// What `action` leads to, or why it cannot be done. `path` leads to the selected row of the tree.
pub fn command(view: &View, action: Action, path: &[NodeId]) -> Outcome {
    let project = &view.project;
    match action {
        Action::AddMany => return Ok(forms::add_many(view)),
        Action::AddAxiom => return Ok(forms::add_axiom()),
        Action::RenameNamespace => return Ok(forms::rename_namespace(view)),
        Action::MakeDifferent => return make_different(view),
        _ => {}
    }
    let entity = view.selection.main().ok_or("select an entity first")?;
    let own = &entity.iri;
    match action {
        Action::Delete => delete::delete(view),
        Action::ChangeIri => Ok(forms::change_iri(view, entity.clone())),
        Action::Merge => Ok(forms::merge(view, entity.clone())),
        Action::Duplicate => Ok(forms::duplicate(view, entity.clone())),
        Action::Deprecate => Ok(forms::deprecate(view, entity.clone())),
        Action::MakeDefined => announced(view, refactor::make_defined(project, own), None),
        Action::MakePrimitive => announced(view, refactor::make_primitive(project, own), None),
        Action::AddCovering => announced(view, refactor::add_covering(project, own), None),
        Action::AddClosure => closure::add_closure(view, entity),
        Action::MakeSiblingsDisjoint => {
            let shown_under = path
                .iter()
                .nth_back(1)
                .map(|&node| &view.outline.catalog.entity(node).iri);
            let parent =
                shown_under.filter(|parent| edits::parents_of(view, entity).contains(parent));
            announced(
                view,
                refactor::make_siblings_disjoint(project, own, parent),
                None,
            )
        }
        Action::MoveAxioms => {
            let about = |entity| {
                view.mentions(entity)
                    .filter(|(_, axiom)| subject_of(&axiom.component).iri() == Some(&entity.iri))
            };
            Ok(move_dialog(
                view,
                view.selection
                    .all()
                    .iter()
                    .flat_map(about)
                    .map(|(id, axiom)| (id, axiom.clone()))
                    .collect(),
            ))
        }
        other => Err(format!("{} is no refactoring", other.entry().title)),
    }
}

/// The selected individuals; or else, if the user agrees, the instances of the selected class or all.
fn make_different(view: &View) -> Outcome {
    let (catalog, selected) = (&view.outline.catalog, view.selection.all());
    let iris = |nodes: &[NodeId]| {
        nodes
            .iter()
            .map(|&node| catalog.entity(node).iri.clone())
            .collect::<Vec<Iri>>()
    };
    if view.selection.kind() == EntityKind::Individual && selected.len() > 1 {
        return announced(
            view,
            refactor::make_different(&selected.iter().map(|it| it.iri.clone()).collect::<Vec<_>>()),
            None,
        );
    }
    let all = iris(
        view.outline
            .tree
            .children(NodeId::root(EntityKind::Individual)),
    );
    let mut question = Question::new(
        "Make individuals different",
        "Unless it is said, two names may mean one individual. To choose which, select several in the list of individuals.",
    );
    if let Some(class) = view
        .selection
        .main()
        .filter(|it| it.kind == EntityKind::Class)
        && let instances @ [_, _, ..] = catalog
            .id(class)
            .map_or(&[][..], |node| view.outline.by_class.children(node))
    {
        question = question.choice(
            format!("The {} of this class", instances.len()),
            vec![announced(
                view,
                refactor::make_different(&iris(instances)),
                None,
            )?],
        );
    }
    Ok(question
        .choice(
            format!("All {}", widgets::grouped(all.len())),
            vec![announced(view, refactor::make_different(&all), None)?],
        )
        .into())
}

/// Asks which ontology `axioms` are to go to.
pub fn move_dialog(view: &View, axioms: Vec<(OntologyId, Arc<Axiom>)>) -> Command {
    let options = view.project.ontologies().filter_map(|target| {
        let edit = refactor::move_axioms(
            &view.project,
            axioms.iter().map(|(id, axiom)| (*id, axiom)),
            target.id(),
        );
        // Choosing the ontology is the deliberate step.
        Some((
            target.title().to_owned(),
            Command::Apply(edit.ok().filter(|edit| !edit.is_empty())?),
        ))
    });
    Question::new(
        format!("Move {}", counted(axioms.len(), "axiom")),
        "To which ontology? Both files change when you save.",
    )
    .options(options)
    .into()
}
