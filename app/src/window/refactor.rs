//! The actions that change many axioms in one undo step: what each asks, and of which selection.

use std::sync::Arc;

use otus_document::manchester::Grammar;
use otus_document::model::{
    Axiom, ClassExpression, Component, Entity, EntityKind, Iri, ObjectPropertyExpression, iri,
    subject_of,
};
use otus_document::refactor::{self, RefactorError, link_to_parent};
use otus_document::{Edit, OntologyId};

use super::action::Action;
use super::command::Command;
use super::dialogs::{Field, Form, Question};
use super::edits;
use super::look::widgets::{self, counted};
use super::outline::NodeId;
use super::view::View;

type Outcome = Result<Command, String>;

/// The command for an edit, followed by a word on what it did, since much of it is out of sight.
fn announced(edit: Result<Edit, RefactorError>, select: Option<Entity>) -> Outcome {
    let edit = edit.map_err(refusal)?;
    let (added, removed) = (edit.added().count(), edit.removed().count());
    let notice = format!(
        "{}: {} added, {} removed.",
        edit.description(),
        counted(added, "axiom"),
        widgets::grouped(removed)
    );
    Ok(Command::Edit {
        edit,
        then: select
            .map(Command::Select)
            .into_iter()
            .chain([Command::Notify(notice)])
            .collect(),
    })
}

fn refusal(error: RefactorError) -> String {
    error.to_string()
}

/// What `action` leads to, or why it cannot be done. `path` leads to the selected row of the tree.
pub fn command(view: &View, action: Action, path: &[NodeId]) -> Outcome {
    let project = &view.project;
    match action {
        Action::AddMany => return Ok(add_many(view)),
        Action::AddAxiom => return Ok(add_axiom()),
        Action::RenameNamespace => return Ok(rename_namespace(view)),
        Action::MakeDifferent => return make_different(view),
        _ => {}
    }
    let entity = view.selection.main().ok_or("select an entity first")?;
    let own = &entity.iri;
    match action {
        Action::Delete => delete(view),
        Action::ChangeIri => Ok(change_iri(view, entity.clone())),
        Action::Merge => Ok(merge(view, entity.clone())),
        Action::Duplicate => Ok(duplicate(view, entity.clone())),
        Action::Deprecate => Ok(deprecate(view, entity.clone())),
        Action::MakeDefined => announced(refactor::make_defined(project, own), None),
        Action::MakePrimitive => announced(refactor::make_primitive(project, own), None),
        Action::AddCovering => announced(refactor::add_covering(project, own), None),
        Action::AddClosure => add_closure(view, entity),
        Action::MakeSiblingsDisjoint => {
            let shown_under = path
                .iter()
                .nth_back(1)
                .map(|&node| &view.outline.catalog.entity(node).iri);
            let parent =
                shown_under.filter(|parent| edits::parents_of(view, entity).contains(parent));
            announced(refactor::make_siblings_disjoint(project, own, parent), None)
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

fn delete(view: &View) -> Outcome {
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

fn add_many(view: &View) -> Command {
    let kind = view.selection.kind();
    let parent = view
        .selection
        .main()
        .filter(|it| edits::parent_kind(kind) == Some(it.kind))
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
            announced(Ok(edit), entities.into_iter().next())
        },
    )
}

fn add_axiom() -> Command {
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

fn change_iri(view: &View, entity: Entity) -> Command {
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
                refactor::change_iri(&view.project, &entity.iri, &new),
                Some(Entity::new(entity.kind, new)),
            )
        },
    )
}

fn rename_namespace(view: &View) -> Command {
    let namespace = view.project.default_namespace();
    let fields = vec![
        Field::line("Old namespace", &namespace),
        Field::line("New namespace", &namespace),
    ];
    Form::command(
        "Rename a namespace",
        "Every IRI that starts with the old one will start with the new.",
        fields,
        "Rename",
        |view, values| {
            announced(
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

fn merge(view: &View, source: Entity) -> Command {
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
                refactor::merge(&view.project, &source, &target),
                Some(target),
            )
        },
    )
}

fn duplicate(view: &View, original: Entity) -> Command {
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
            announced(Ok(edit), Some(copy))
        },
    )
}

fn deprecate(view: &View, entity: Entity) -> Command {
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
            vec![announced(refactor::make_different(&iris(instances)), None)?],
        );
    }
    Ok(question
        .choice(
            format!("All {}", widgets::grouped(all.len())),
            vec![announced(refactor::make_different(&all), None)?],
        )
        .into())
}

/// The properties that `component` gives a class some value for.
fn existential_properties(component: &Component) -> Vec<&ObjectPropertyExpression> {
    fn collect<'a>(expression: &'a ClassExpression, found: &mut Vec<&'a ObjectPropertyExpression>) {
        match expression {
            ClassExpression::ObjectIntersectionOf(parts) => {
                parts.iter().for_each(|part| collect(part, found))
            }
            ClassExpression::ObjectSomeValuesFrom { ope, .. }
            | ClassExpression::ObjectHasValue { ope, .. } => found.push(ope),
            _ => {}
        }
    }
    let mut found = Vec::new();
    match component {
        Component::SubClassOf(it) => collect(&it.sup, &mut found),
        Component::EquivalentClasses(it) => it.0.iter().for_each(|part| collect(part, &mut found)),
        _ => {}
    }
    found
}

/// The command that closes the property of a row such as `A SubClassOf r some B`.
pub fn closure_of(view: &View, component: &Component) -> Option<Command> {
    let (class, property) = (
        subject_of(component).iri()?,
        *existential_properties(component).first()?,
    );
    announced(refactor::add_closure(&view.project, class, property), None).ok()
}

fn add_closure(view: &View, class: &Entity) -> Outcome {
    let own = view
        .mentions(class)
        .filter(|(_, axiom)| subject_of(&axiom.component).iri() == Some(&class.iri));
    let mut properties: Vec<_> = own
        .flat_map(|(_, axiom)| existential_properties(&axiom.component))
        .collect();
    properties.sort_unstable();
    properties.dedup();
    let close = |property| {
        announced(
            refactor::add_closure(&view.project, &class.iri, property),
            None,
        )
    };
    match properties[..] {
        [] => Err(format!(
            "{} has no restriction with “some” to close",
            view.name(class)
        )),
        [only] => close(only),
        _ => {
            let options = properties.into_iter().filter_map(|it| {
                Some((
                    view.manchester().object_property(it).into(),
                    close(it).ok()?,
                ))
            });
            Ok(Question::new(
                "Close which property?",
                "The class will have only the values for it that it is said to have some of.",
            )
            .options(options)
            .into())
        }
    }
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
