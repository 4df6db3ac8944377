//! The refactorings that need something typed first.

use otus_document::manchester::Grammar;
use otus_document::model::{Entity, EntityKind, iri};
use otus_document::refactor;

use super::{announced, refusal};
use crate::window::command::Command;
use crate::window::dialogs::{Field, Form};
use crate::window::edits;
use crate::window::outline::parent_kind;
use crate::window::view::View;

pub fn add_many(view: &View) -> Command {
    let kind = view.selection.kind();
    let parent = view
        .selection
        .main()
        .filter(|it| parent_kind(kind) == Some(it.kind))
        .cloned();
    let title = parent.as_ref().map_or("Add many".to_owned(), |parent| {
        format!("Add many under {}", view.name(parent))
    });
    let advice = "One name on each line. Indent a line, with Tab, to put it under the one above.";
    Form::command(
        title,
        advice,
        vec![Field::lines("Names")],
        "Add",
        move |view, values| {
            let made = refactor::create_tree(
                &view.project,
                &edits::iri_policy(view),
                kind,
                &values[0],
                parent.as_ref(),
            );
            let (edit, entities) = made.map_err(refusal)?;
            let mut command = announced(view, Ok(edit), entities.first().cloned())?;
            if let Command::Edit { then, .. } = &mut command {
                then.push(Command::Expand(entities));
            }
            Ok(command)
        },
    )
}

pub fn add_axiom() -> Command {
    let advice = "Any axiom in Manchester syntax, such as “inverse hasPart SubPropertyOf partOf” or “DisjointClasses: A, B, C”.";
    Form::command(
        "Add an axiom",
        advice,
        vec![Field::expression("Axiom", Grammar::Axiom, false)],
        "Add",
        |view, values| {
            let component = view
                .with_parser(|parser| parser.axiom(&values[0]))
                .map_err(|error| error.to_string())?
                .component;
            Ok(Command::Edit {
                edit: edits::add(view, vec![component.clone()]),
                then: vec![Command::ShowAxiom(component)],
            })
        },
    )
}

pub fn change_iri(view: &View, entity: Entity) -> Command {
    let (title, field) = (
        format!("Change the IRI of {}", view.name(&entity)),
        Field::line("IRI", &*entity.iri),
    );
    Form::command(
        title,
        "It changes in every axiom that has it.",
        vec![field],
        "Change",
        move |view, values| {
            let new = view
                .project
                .names()
                .prefixes()
                .expand(&values[0])
                .map_or_else(|| edits::checked_iri(&values[0]), |it| Ok(iri(&it)))?;
            announced(
                view,
                refactor::change_iri(&view.project, &entity.iri, &new),
                Some(Entity::new(entity.kind, new)),
            )
        },
    )
}

pub fn rename_namespace(view: &View) -> Command {
    let namespace = view.project.default_namespace();
    let fields = vec![
        Field::line("Old namespace", &namespace),
        Field::line("New namespace", &namespace),
    ];
    Form::command(
        "Rename a namespace",
        "Every entity’s IRI that starts with the old one will start with the new.",
        fields,
        "Rename",
        |view, values| {
            announced(
                view,
                refactor::rename_namespace(&view.project, &values[0], &values[1]),
                None,
            )
        },
    )
}

/// The one entity of `kind` that `text` names.
fn one_entity(view: &View, text: &str, kind: EntityKind) -> Result<Entity, String> {
    let named = view
        .with_parser(|parser| parser.entities(text, kind.into()))
        .map_err(|error| error.to_string())?;
    <[Entity; 1]>::try_from(named)
        .map(|[entity]| entity)
        .map_err(|_| format!("name one {kind}"))
}

pub fn merge(view: &View, source: Entity) -> Command {
    let field = Field::expression("Merge into", Grammar::Entities(source.kind.into()), false);
    let advice = "All that is said of it will be said of the other, and it goes.";
    Form::command(
        format!("Merge {}", view.name(&source)),
        advice,
        vec![field],
        "Merge",
        move |view, values| {
            let target = one_entity(view, &values[0], source.kind)?;
            announced(
                view,
                refactor::merge(&view.project, &source, &target),
                Some(target),
            )
        },
    )
}

pub fn duplicate(view: &View, original: Entity) -> Command {
    let field = Field::line(
        "Name of the copy",
        view.project.names().plain(&original.iri),
    );
    let advice = "The copy gets the same axioms and annotations, but for the labels.";
    Form::command(
        format!("Duplicate {}", view.name(&original)),
        advice,
        vec![field],
        "Duplicate",
        move |view, values| {
            let (edit, copy) = refactor::duplicate(
                &view.project,
                &edits::iri_policy(view),
                &original,
                &values[0],
            )
            .map_err(refusal)?;
            announced(view, Ok(edit), Some(copy))
        },
    )
}

pub fn deprecate(view: &View, entity: Entity) -> Command {
    let fields = vec![
        Field::line("Reason", ""),
        Field::expression("Use instead", Grammar::Entities(entity.kind.into()), true),
    ];
    let advice = "It stays, struck through, and the Problems tab lists its uses. Both fields may be left empty.";
    Form::command(
        format!("Deprecate {}", view.name(&entity)),
        advice,
        fields,
        "Deprecate",
        move |view, values| {
            let replacement = (!values[1].is_empty())
                .then(|| one_entity(view, &values[1], entity.kind))
                .transpose()?;
            announced(
                view,
                refactor::deprecate(
                    &view.project,
                    &entity,
                    &values[0],
                    replacement.as_ref().map(|it| &it.iri),
                ),
                None,
            )
        },
    )
}
