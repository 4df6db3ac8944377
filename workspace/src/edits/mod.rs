//! What a user's action does to the ontology. Each function gives an [`Edit`], and changes nothing.

pub mod closure;
pub mod delete;
pub mod placeholder;
pub mod sections;
pub mod terms;

pub use terms::create;

use std::collections::BTreeSet;
use std::sync::Arc;

use horned_owl::model::OntologyID;
use otus_document::model::vocabulary::xsd;
use otus_document::model::{Annotation, Axiom, Component, Entity, EntityKind, Iri, Literal, iri};
use otus_document::refactor::{link_to_parent, with_known_variables};
use otus_document::{Edit, OntologyId, Project};
use otus_reasoner::explain::Suggestion;
use otus_reasoner::rules;

use crate::outline::stated_parents;
use crate::session::Session;
use crate::words::{counted, grouped, shortened};

/// How much of an axiom the history shows.
const DESCRIPTION_LENGTH: usize = 80;

/// An axiom, with the ontology that has it.
pub type Located<'a> = (OntologyId, &'a Arc<Axiom>);

fn described(session: &Session, verb: &str, component: &Component) -> Edit {
    let text = session.manchester().axiom(component);
    let text = shortened(text.as_str(), DESCRIPTION_LENGTH);
    Edit::new(format!("{verb} {text}"))
}

/// Adds axioms to the active ontology.
pub fn add(session: &Session, components: Vec<Component>) -> Edit {
    let mut edit = match &components[..] {
        [only] => described(session, "Add", only),
        all => Edit::new(format!("Add {} axioms", all.len())),
    };
    for component in components {
        edit.add(with_known_variables(
            session.project(),
            component.into(),
            None,
        ));
    }
    edit
}

/// Puts `new` in the place of the axiom `old`, in the ontology that has it.
pub fn replace(session: &Session, (home, old): Located, new: Vec<Axiom>) -> Edit {
    let mut edit = described(
        session,
        if new.is_empty() { "Remove" } else { "Change" },
        &old.component,
    );

    edit.remove_from(home, old);
    for axiom in new {
        let axiom = match axiom.component == old.component {
            true => axiom,
            false => with_known_variables(session.project(), axiom, Some(old)),
        };
        edit.add_to(home, axiom);
    }
    edit
}

/// Switches the rule `old` on or off, with the annotation that Protégé's SWRLTab goes by.
pub fn switch_rule(session: &Session, (home, old): Located, is_enabled: bool) -> Edit {
    let property = Entity::new(EntityKind::AnnotationProperty, iri(rules::IS_ENABLED));
    let mut rule = (**old).clone();
    rule.ann.retain(|it| it.ap.0 != property.iri);
    let value = Literal::Datatype {
        literal: is_enabled.to_string(),
        datatype_iri: iri(xsd::BOOLEAN),
    };
    rule.ann.insert(Annotation {
        ap: property.iri.clone().into(),
        av: value.into(),
        ann: BTreeSet::new(),
    });
    let verb = if is_enabled { "Enable" } else { "Disable" };
    let mut edit = described(session, verb, &rule.component);
    edit.append(replace(session, (home, old), vec![rule]));
    if !session.names().contains(&property) {
        edit.add_to(home, property.declaration());
    }
    edit
}

/// Puts `new` in the place of `old` among the annotations on an axiom; or, if `way` leads
/// from those through annotations on annotations, among those on its last.
pub fn annotate(
    session: &Session,
    (home, annotated): Located,
    way: &[Annotation],
    old: Option<&Annotation>,
    new: Option<Annotation>,
) -> Edit {
    fn change(
        all: &mut BTreeSet<Annotation>,
        way: &[Annotation],
        old: Option<&Annotation>,
        new: Option<Annotation>,
    ) {
        if let [next, rest @ ..] = way {
            let mut next = all.take(next).unwrap_or_else(|| next.clone());
            change(&mut next.ann, rest, old, new);
            all.insert(next);
        } else {
            all.retain(|annotation| Some(annotation) != old);
            all.extend(new);
        }
    }
    let mut axiom = (**annotated).clone();
    let all = match &mut axiom.component {
        Component::OntologyAnnotation(it) => &mut it.0.ann,
        _ => &mut axiom.ann,
    };
    change(all, way, old, new);
    let mut edit = described(session, "Annotate", &annotated.component);
    edit.append(replace(session, (home, annotated), vec![axiom]));
    edit
}

/// Gives the active ontology this IRI and version IRI.
pub fn identify(project: &Project, iri: Option<Iri>, version: Option<Iri>) -> Edit {
    let mut edit = Edit::new("Change the ontology’s IRI");
    for old in project.active().header() {
        if matches!(old.component, Component::OntologyID(_)) {
            edit.remove(old);
        }
    }
    if iri.is_some() {
        edit.add(Component::from(OntologyID::new(iri, version)));
    }
    edit
}

/// Puts `children` under `to`, and no longer under `from`. A parent that is part of a definition
/// stays, since taking it out would change what the class means.
pub fn reparent(
    session: &Session,
    children: &[Entity],
    from: Option<&Entity>,
    to: &Entity,
) -> Edit {
    let what = if let [only] = children {
        session.name(only).into_owned()
    } else {
        format!("{} entities", children.len())
    };
    let mut edit = Edit::new(format!("Move {what} under {}", session.name(to)));
    for child in children {
        let old = from.and_then(|from| link_to_parent(child, from));
        let mut annotations = Default::default();
        for (ontology, axiom) in old
            .iter()
            .flat_map(|old| session.project().axioms_stating(old))
        {
            annotations = axiom.ann.clone();
            edit.remove_from(ontology, axiom);
        }
        if let Some(link) = link_to_parent(child, to) {
            edit.add(Axiom::new(link, annotations));
        } else if !session.project().is_declared(child) {
            // The link that went may have been all that spoke of it.
            edit.add(child.declaration());
        }
    }
    edit
}

/// The named parents that axioms give `entity`.
pub fn parents_of(session: &Session, entity: &Entity) -> Vec<Iri> {
    let mut parents = Vec::new();
    for (_, axiom) in session.mentions(entity) {
        stated_parents(&axiom.component, |kind, child, parent| {
            if kind == entity.kind && *child == entity.iri {
                parents.push(parent.clone());
            }
        });
    }
    parents
}

/// `text` as an absolute IRI.
pub fn checked_iri(text: &str) -> Result<Iri, String> {
    let text = text.trim().trim_start_matches('<').trim_end_matches('>');
    let is_scheme = |it: &str| {
        it.starts_with(|it: char| it.is_ascii_alphabetic())
            && it
                .chars()
                .all(|it| it.is_ascii_alphanumeric() || "+-.".contains(it))
    };
    if !text
        .split_once(':')
        .is_some_and(|(scheme, _)| is_scheme(scheme))
    {
        return Err("an IRI starts with a scheme, as in http://example.org/music".to_owned());
    }
    match text
        .chars()
        .find(|&it| it.is_whitespace() || it.is_control() || "<>\"{}|\\^`".contains(it))
    {
        Some(character) => Err(format!("an IRI cannot hold {character:?}")),
        None => Ok(iri(text)),
    }
}

/// The axioms that `edit` would remove, and those that it would add and the project lacks.
pub fn net_changes<'a>(
    session: &Session,
    edit: &'a Edit,
) -> (Vec<&'a Arc<Axiom>>, Vec<&'a Arc<Axiom>>) {
    let is_there = |axiom: &&Arc<Axiom>| session.home_of(axiom).is_some();
    let added = indexmap::IndexSet::<_>::from_iter(edit.added());
    let (removed, taken_back): (Vec<_>, Vec<_>) = edit.removed().partition(is_there);
    let removed = removed
        .into_iter()
        .filter(|it| !added.contains(it))
        .collect();
    let is_new = |it: &&Arc<Axiom>| !is_there(it) && !taken_back.contains(it);
    (removed, added.into_iter().filter(is_new).collect())
}

/// What `edit` does, with the numbers of the axioms that come and go.
pub fn summary(session: &Session, edit: &Edit) -> String {
    let (removed, added) = net_changes(session, edit);
    let counts = match (added.len(), removed.len()) {
        (0, removed @ 1..) => format!("{} removed", counted(removed, "axiom")),
        (added, 0) => format!("{} added", counted(added, "axiom")),
        (added, removed) => format!(
            "{} added, {} removed",
            counted(added, "axiom"),
            grouped(removed)
        ),
    };
    format!("{}: {counts}.", edit.description())
}

/// Makes what the reasoner has suggested so that an axiom would follow.
pub fn suggested(session: &Session, suggestion: &Suggestion) -> Edit {
    let mut edit = add(
        session,
        suggestion.added.iter().map(|it| it.1.clone()).collect(),
    );
    for axiom in suggestion
        .replaced
        .iter()
        .filter(|it| session.home_of(it) == Some(session.active()))
    {
        edit.remove(axiom);
    }
    edit
}

/// Gives the active ontology a prefix, in place of the `old` one.
pub fn set_prefix(
    session: &Session,
    old: Option<&str>,
    name: &str,
    namespace: &str,
) -> Result<Edit, String> {
    let name = name.trim_end_matches(':');
    let is_legal = |it: char| it.is_alphanumeric() || "_-.".contains(it);
    if !name.is_empty()
        && (!name.starts_with(char::is_alphabetic)
            || name.ends_with('.')
            || !name.chars().all(is_legal))
    {
        return Err(
            "a prefix starts with a letter, and has only letters, digits, _ and - in it".to_owned(),
        );
    }
    let mut prefixes = session.project().active().prefixes().clone();
    if old != Some(name) {
        if let Some(taken) = prefixes.get(name) {
            return Err(format!("the prefix {name}: stands for {taken} already"));
        }
        old.inspect(|old| prefixes.remove(old));
    }
    prefixes.insert(name, &checked_iri(namespace)?);
    let mut edit = Edit::new(format!("Set the prefix {name}:"));
    edit.set_prefixes(prefixes);
    Ok(edit)
}

/// Adds a whole axiom as it was typed. An ontology's name takes the place of the one that it had.
pub fn add_typed(session: &Session, axiom: Axiom) -> Edit {
    let mut edit = described(session, "Add", &axiom.component);
    if let Component::OntologyID(_) = axiom.component {
        edit.append(identify(session.project(), None, None));
    }
    edit.add(with_known_variables(session.project(), axiom, None));
    edit
}

/// Refuses an `edit` that would change an import.
pub fn spare_imports(session: &Session, edit: &Edit) -> Result<(), String> {
    let Some(import) = edit.ontologies().find(|&it| it != OntologyId::ROOT) else {
        return Ok(());
    };
    let import = session.project().ontology(import);
    let imported = edit.removed().find(|it| import.contains(it));
    let what = imported.map(|it| format!("`{}`", session.manchester().axiom(&it.component)));
    let (what, file) = (
        what.unwrap_or("an axiom".to_owned()),
        import.source().name().display(),
    );
    Err(format!(
        "{what} is imported from {file}; edit that file to change it; nothing was saved"
    ))
}
