//! The actions that change many axioms in one undo step: what each asks, and of which selection.

use std::sync::Arc;

use otus_document::model::{Axiom, Entity, EntityKind, Iri, subject_of};
use otus_document::refactor::{self, RefactorError};
use otus_document::{Edit, OntologyId, Project};
use otus_workspace::edits::closure::closable;
use otus_workspace::edits::delete::{Deletion, keeping_descendants, with_descendants};
use otus_workspace::words::{counted, grouped};
use otus_workspace::{NodeId, edits};

use super::dialogs::forms::{announced, refusal};
use crate::window::context::{Command, Question, ViewContext};

/// What a refactoring leads to, or why it cannot be done.
pub type Proposal = Result<Command, String>;

/// One of the refactorings that need only the class.
pub fn of_class(
    cx: &ViewContext,
    class: &Entity,
    refactor: fn(&Project, &Iri) -> Result<Edit, RefactorError>,
) -> Proposal {
    announced(cx, refactor(cx.project(), &class.iri), None)
}

pub fn make_siblings_disjoint(cx: &ViewContext, class: &Entity) -> Proposal {
    let shown_under = cx
        .path
        .iter()
        .nth_back(1)
        .map(|&node| &cx.outline().registry.entity(node).iri);
    let parent = shown_under.filter(|parent| edits::parents_of(cx, class).contains(parent));
    let edit = refactor::make_siblings_disjoint(cx.project(), &class.iri, parent);
    announced(cx, edit, None)
}

pub fn move_selected(cx: &ViewContext) -> Command {
    let about = |entity| {
        cx.mentions(entity)
            .filter(|(_, axiom)| subject_of(&axiom.component).iri() == Some(&entity.iri))
    };
    let axioms = cx.selection.all().iter().flat_map(about);
    Command::MoveAxioms(axioms.map(|(id, axiom)| (id, axiom.clone())).collect())
}

pub fn delete(cx: &ViewContext) -> Proposal {
    let own = cx.selection.all().iter().filter(|it| !it.is_built_in());
    let chosen: Vec<_> = own.cloned().collect();
    let command = |Deletion { edit, notice }| Command::Edit {
        edit,
        then: vec![Command::Notify(notice)],
    };
    let (alone, below) = keeping_descendants(cx, cx.outline(), &chosen).map_err(refusal)?;
    let text = match below.len() {
        0 => return Ok(command(alone)),
        1 => "There is one more below. What you keep moves up.".to_owned(),
        count => format!(
            "There are {} more below. What you keep moves up.",
            grouped(count)
        ),
    };
    let whole = with_descendants(cx, &chosen, &below).map_err(refusal)?;
    Ok(
        Question::new(format!("{}?", alone.edit.description()), text)
            .details(below.iter().map(|it| cx.name(it).into_owned()))
            .choice("Keep them", vec![command(alone)])
            .choice("Delete them too", vec![command(whole)])
            .into(),
    )
}

pub fn add_closure(cx: &ViewContext, class: &Entity) -> Proposal {
    let close = |property| {
        let edit = refactor::add_closure(cx.project(), &class.iri, property);
        announced(cx, edit, None)
    };
    let properties = closable(cx, class);
    match properties[..] {
        [] => Err(format!(
            "{} has no restriction with “some” to close",
            cx.name(class)
        )),
        [only] => close(only),
        _ => {
            let option = |it| Some((cx.manchester().object_property(it).into(), close(it).ok()?));
            let text =
                "The class will have only the values for it that it is said to have some of.";
            Ok(Question::new("Close which property?", text)
                .options(properties.into_iter().filter_map(option))
                .into())
        }
    }
}

/// The selected individuals; or else, if the user agrees, the instances of the selected class or all.
pub fn make_different(cx: &ViewContext) -> Proposal {
    let (registry, selected) = (&cx.outline().registry, cx.selection.all());
    let different = |nodes: &[NodeId]| {
        let iris = Vec::from_iter(nodes.iter().map(|&it| registry.entity(it).iri.clone()));
        announced(cx, refactor::make_different(&iris), None)
    };
    if cx.selection.kind() == EntityKind::Individual && selected.len() > 1 {
        let nodes = selected.iter().filter_map(|it| registry.id(it));
        return different(&Vec::from_iter(nodes));
    }
    let all = cx
        .outline()
        .tree
        .children(NodeId::root(EntityKind::Individual));
    let mut question = Question::new(
        "Make individuals different",
        "Unless it is said, two names may mean one individual. To choose which, select several in the list of individuals.",
    );
    if let Some(class) = cx
        .selection
        .main()
        .filter(|it| it.kind == EntityKind::Class)
        && let instances @ [_, _, ..] = registry
            .id(class)
            .map_or(&[][..], |node| cx.outline().by_class.children(node))
    {
        let name = format!("The {} of this class", instances.len());
        question = question.choice(name, vec![different(instances)?]);
    }
    let name = format!("All {}", grouped(all.len()));
    Ok(question.choice(name, vec![different(all)?]).into())
}

/// Asks which ontology `axioms` are to go to.
pub fn move_dialog(cx: &ViewContext, axioms: Vec<(OntologyId, Arc<Axiom>)>) -> Command {
    let options = cx.project().ontologies().filter_map(|target| {
        let edit = refactor::move_axioms(
            cx.project(),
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
