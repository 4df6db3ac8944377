//! The forms of the actions that need something typed first.

use horned_owl::model::Import;
use otus_document::Edit;
use otus_document::manchester::Grammar;
use otus_document::model::{ClassExpression, Component, Entity, EntityKind, iri};
use otus_document::refactor::{self, RefactorError};
use otus_workspace::edits::{self, checked_iri, terms};
use otus_workspace::outline::parent_kind;
use otus_workspace::query::expression::Relation;

use super::{Field, Form};
use crate::window::context::{Command, FormKind, ViewContext, ViewRequest};

pub fn add_many(cx: &ViewContext) -> Form {
    let kind = cx.selection.kind();
    let parent = cx
        .selection
        .main()
        .filter(|it| parent_kind(kind) == Some(it.kind))
        .cloned();
    let title = parent.as_ref().map_or("Add many".to_owned(), |parent| {
        format!("Add many under {}", cx.name(parent))
    });
    let advice = "One name on each line. Indent a line, with Tab, to put it under the one above.";
    let fields = vec![Field::lines("Names")];
    Form::new(title, advice, fields, "Add", move |cx, values| {
        let (edit, entities) = terms::create_tree(cx, kind, &values[0], parent.as_ref())?;
        let mut command = announced(cx, Ok(edit), entities.first().cloned())?;
        if let Command::Edit { then, .. } = &mut command {
            then.push(Command::Expand(entities));
        }
        Ok(command)
    })
}

pub fn add_axiom() -> Form {
    let advice = "Any axiom in Manchester syntax, such as “inverse hasPart SubPropertyOf partOf” or “DisjointClasses: A, B, C”.";
    let fields = vec![Field::expression("Axiom", Grammar::Axiom, false)];
    Form::new("Add an axiom", advice, fields, "Add", |cx, values| {
        let axiom = cx
            .with_parser(|parser| parser.axiom(&values[0]))
            .map_err(|error| error.to_string())?;
        let then = vec![Command::ShowAxiom(axiom.component.clone())];
        Ok(Command::Edit {
            edit: edits::add_typed(cx, axiom),
            then,
        })
    })
}

pub fn change_iri(cx: &ViewContext, entity: Entity) -> Form {
    let title = format!("Change the IRI of {}", cx.name(&entity));
    let fields = vec![Field::line("IRI", &*entity.iri)];
    let advice = "It changes in every axiom that has it.";
    Form::new(title, advice, fields, "Change", move |cx, values| {
        let new = cx
            .names()
            .prefixes()
            .expand(&values[0])
            .map_or_else(|| edits::checked_iri(&values[0]), |it| Ok(iri(&it)))?;
        let edit = refactor::change_iri(cx.project(), &entity.iri, &new);
        announced(cx, edit, Some(Entity::new(entity.kind, new)))
    })
}

pub fn rename_namespace(cx: &ViewContext) -> Form {
    let namespace = cx.project().default_namespace();
    let fields = vec![
        Field::line("Old namespace", &namespace),
        Field::line("New namespace", &namespace),
    ];
    let advice = "Every entity’s IRI that starts with the old one will start with the new.";
    let title = "Rename a namespace";
    Form::new(title, advice, fields, "Rename", |cx, values| {
        let edit = refactor::rename_namespace(cx.project(), &values[0], &values[1]);
        announced(cx, edit, None)
    })
}

/// The one entity of `kind` that `text` names.
pub(super) fn one_entity(cx: &ViewContext, text: &str, kind: EntityKind) -> Result<Entity, String> {
    let named = cx
        .with_parser(|parser| parser.entities(text, kind.into()))
        .map_err(|error| error.to_string())?;
    <[Entity; 1]>::try_from(named)
        .map(|[entity]| entity)
        .map_err(|_| format!("name one {kind}"))
}

pub fn duplicate(cx: &ViewContext, original: Entity) -> Form {
    let fields = vec![Field::line(
        "Name of the copy",
        cx.names().plain(&original.iri),
    )];
    let advice = "The copy gets the same axioms and annotations, but for the labels.";
    let title = format!("Duplicate {}", cx.name(&original));
    Form::new(title, advice, fields, "Duplicate", move |cx, values| {
        let (edit, copy) = terms::duplicate(cx, &original, &values[0])?;
        announced(cx, Ok(edit), Some(copy))
    })
}

pub fn tree_relation() -> Form {
    let advice = "Each class will stand under those that it has “some” of by this property, such as the whole that it is part of.";
    let fields = vec![Field::expression(
        "Object property",
        Grammar::Entities(EntityKind::ObjectProperty.into()),
        false,
    )];
    Form::new(
        "Tree by a relation",
        advice,
        fields,
        "Show",
        |cx, values| {
            let property = one_entity(cx, &values[0], EntityKind::ObjectProperty)?;
            let request = Command::Request(ViewRequest::TreeBy(property.iri));
            Ok(Command::Each(vec![
                Command::ShowKind(EntityKind::Class),
                request,
            ]))
        },
    )
}

pub fn of_kind(cx: &ViewContext, kind: FormKind) -> Form {
    match kind {
        FormKind::Curator => super::curator::introduction(cx, None),
        FormKind::Import => import(),
        FormKind::Prefix(old) => prefix(cx, old),
        FormKind::Definition(query) => definition(query),
    }
}

fn import() -> Form {
    let advice = "It is looked for in catalog-v001.xml and among the files beside this ontology. If it is not found, you can point at its file or fetch it.";
    let fields = vec![Field::line("Its IRI", "")];
    let title = "Import an ontology";
    Form::new(title, advice, fields, "Import", |_, values| {
        let import = checked_iri(&values[0])?;
        let mut edit = Edit::new(format!("Import {import}"));
        edit.add(Component::from(Import(import)));
        Ok(edit.into())
    })
}

fn prefix(cx: &ViewContext, old: Option<String>) -> Form {
    let namespace = old
        .as_ref()
        .and_then(|it| cx.project().active().prefixes().get(it));
    let fields = vec![
        Field::line("Prefix", old.clone().unwrap_or_default()),
        Field::line("Namespace", namespace.unwrap_or_default()),
    ];
    let advice =
        "A prefix abbreviates the IRIs that start with its namespace. Changing one changes no IRI.";
    Form::new("Set a prefix", advice, fields, "Set", move |cx, values| {
        edits::set_prefix(cx, old.as_deref(), &values[0], &values[1]).map(Command::from)
    })
}

fn definition(query: ClassExpression) -> Form {
    let advice = "The new class will be equivalent to the expression.";
    let fields = vec![Field::line("Name", "")];
    let title = "Add as a defined class";
    Form::new(title, advice, fields, "Add", move |cx, values| {
        let (mut edit, class) = edits::create(cx, EntityKind::Class, &values[0], None)?;
        edit.add(Relation::Equivalent.claim(&class.iri, &query));
        let done = Command::Notify(format!("Added the defined class {}.", values[0]));
        Ok(Command::Edit {
            edit,
            then: vec![done],
        })
    })
}

/// The command for a refactoring's edit, or why there is none.
pub fn announced(
    cx: &ViewContext,
    edit: Result<Edit, RefactorError>,
    select: Option<Entity>,
) -> Result<Command, String> {
    Ok(Command::announced(cx, edit.map_err(refusal)?, select))
}

pub fn refusal(error: RefactorError) -> String {
    error.to_string()
}
