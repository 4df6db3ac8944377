//! New entities, and how they get their IRIs.

use horned_owl::model as owl;
use rustc_hash::FxHashMap;

use super::convention::{Convention, Pattern};
use super::rename::checked_iri;
use super::{RefactorError, assertion, refuse};
use crate::manchester::print::clause::Clause;
use crate::model::vocabulary::{OBO, owl as terms};
use crate::model::{Component, Entity, EntityKind, Iri, Literal, Place, iri, map_iris, short_name};
use crate::names::{LABEL_PROPERTIES, id_space_of, iri_from_name, prefixed_parts};
use crate::project::{Edit, Project};
use crate::syntax::obo;

/// As many as any `u64` can fill.
const MOST_DIGITS: usize = 18;

/// How a new entity gets its IRI. By default it is made as the active ontology's others are: in
/// their namespace, and numbered if they are. With few others it is the name, in the ontology's own.
#[derive(Clone, Debug, Default, Eq, PartialEq)]
pub struct IriPolicy {
    namespace: Option<String>,
    numbering: Option<(String, usize)>,
    language: Option<String>,
}

impl IriPolicy {
    /// IRIs such as `GO_0000123`, counting on from the highest in use. The name becomes the label.
    pub fn numbered(prefix: &str, digits: usize) -> Self {
        Self {
            numbering: Some((prefix.to_owned(), digits.min(MOST_DIGITS))),
            ..Self::default()
        }
    }

    /// Puts new IRIs in this namespace.
    #[must_use]
    pub fn in_namespace(self, namespace: &str) -> Self {
        Self {
            namespace: Some(namespace.to_owned()),
            ..self
        }
    }

    /// Tags new labels with this language, unless the ontology's labels have no tags.
    #[must_use]
    pub fn with_language(self, language: &str) -> Self {
        Self {
            language: Some(language.to_owned()),
            ..self
        }
    }
}

/// Gives out IRIs for one edit.
struct Mint<'a> {
    project: &'a Project,
    policy: &'a IriPolicy,
    kind: EntityKind,
    convention: Convention,
    last_number: u64,
}

impl<'a> Mint<'a> {
    fn new(project: &'a Project, policy: &'a IriPolicy, kind: EntityKind) -> Self {
        let mut convention = Convention::of(project, kind);
        if policy.namespace.is_some() || policy.numbering.is_some() {
            convention.pattern = Pattern {
                namespace: policy
                    .namespace
                    .clone()
                    .unwrap_or(convention.pattern.namespace),
                numbering: policy.numbering.clone(),
            };
        }
        let Pattern {
            namespace,
            numbering,
        } = &mut convention.pattern;
        let highest = numbering.as_mut().and_then(|(prefix, digits)| {
            let highest = project.highest_number(&format!("{namespace}{prefix}"))?;
            // Where older numbers are padded otherwise, the latest shows the present custom.
            let is_used = |width: &usize| {
                let spelling = iri(&format!("{namespace}{prefix}{highest:0width$}"));
                project.axioms_mentioning(&spelling).next().is_some()
            };
            if policy.numbering.is_none() {
                *digits = (*digits..=MOST_DIGITS).find(is_used).unwrap_or(*digits);
            }
            Some(highest)
        });
        Self {
            project,
            policy,
            kind,
            convention,
            last_number: highest.unwrap_or(0),
        }
    }

    /// The IRI that `name` gives, if it is an IRI, a prefixed name or an identifier and not a label.
    fn identified(&self, name: &str) -> Result<Option<Iri>, RefactorError> {
        let (names, pattern) = (self.project.names(), &self.convention.pattern);
        if let Some(spelled) = names.spelled_iri(name) {
            return Ok(Some(spelled));
        }
        if let Some((prefix, _)) = prefixed_parts(name) {
            return refuse(format!(
                "the prefix {prefix}: is not declared; if this is a label, put it in single quotes"
            ));
        }
        let Some(space) = id_space_of(name) else {
            return Ok(None);
        };
        let is_numbered = pattern.numbering.is_some();
        let known = names.namespace_of_ids(space);
        let namespace = (known.filter(|it| is_numbered || it == OBO))
            .or_else(|| is_numbered.then(|| pattern.namespace.clone()));
        Ok(namespace.map(|it| iri(&[&it, name].concat())))
    }

    /// Declares an entity called `name`, with a label unless its IRI says the name already.
    fn declare(&mut self, edit: &mut Edit, name: &str) -> Result<Entity, RefactorError> {
        let (names, kind, name) = (self.project.names(), self.kind, name.trim());
        let (name, spelled) = match name.strip_prefix('\'').and_then(|it| it.strip_suffix('\'')) {
            Some(label) => (label.trim(), None),
            None => (name, self.identified(name)?),
        };
        let Pattern {
            namespace,
            numbering,
        } = &self.convention.pattern;
        if name.is_empty() {
            return refuse(format!("the new {kind} needs a name"));
        }
        let new = match (&spelled, numbering) {
            (Some(spelled), _) => spelled.clone(),
            (None, None) => iri_from_name(namespace, &self.convention.joined(name)),
            (None, Some((prefix, digits))) => {
                self.last_number = self.last_number.saturating_add(1);
                iri(&format!(
                    "{}{prefix}{:0digits$}",
                    namespace, self.last_number
                ))
            }
        };
        let entity = Entity::new(kind, checked_iri(&new)?);
        if names.contains(&entity) || !names.find_shown(name, kind.into()).is_empty() {
            let shown = if names.contains(&entity) {
                names.display(&entity.iri)
            } else {
                name.into()
            };
            return refuse(format!("the {kind} {shown} exists already"));
        }
        edit.add(entity.declaration());
        if spelled.is_none() && short_name(&entity.iri) != name {
            let lang = self
                .policy
                .language
                .clone()
                .filter(|_| self.convention.tags_labels)
                .unwrap_or_default();
            edit.add(assertion(
                &entity.iri,
                self.convention.label_property,
                Literal::Language {
                    literal: name.to_owned(),
                    lang,
                },
            ));
        }
        Ok(entity)
    }
}

/// The axiom that puts `child` below `parent`: for an individual, in the class `parent`. There is
/// none where the parent is the top of its hierarchy, or the kinds do not go together.
pub fn link_to_parent(child: &Entity, parent: &Entity) -> Option<Component> {
    use EntityKind as Kind;
    let (sub, sup) = (child.iri.clone(), parent.iri.clone());
    Some(match (child.kind, parent.kind) {
        _ if matches!(
            &*sup,
            terms::THING | terms::TOP_OBJECT_PROPERTY | terms::TOP_DATA_PROPERTY
        ) =>
        {
            return None;
        }
        (Kind::Class, Kind::Class) => owl::SubClassOf {
            sub: sub.into(),
            sup: sup.into(),
        }
        .into(),
        (Kind::Individual, Kind::Class) => owl::ClassAssertion {
            i: sub.into(),
            ce: sup.into(),
        }
        .into(),
        (Kind::ObjectProperty, Kind::ObjectProperty) => owl::SubObjectPropertyOf {
            sub: owl::ObjectPropertyExpression::from(sub).into(),
            sup: sup.into(),
        }
        .into(),
        (Kind::DataProperty, Kind::DataProperty) => owl::SubDataPropertyOf {
            sub: sub.into(),
            sup: sup.into(),
        }
        .into(),
        (Kind::AnnotationProperty, Kind::AnnotationProperty) => owl::SubAnnotationPropertyOf {
            sub: sub.into(),
            sup: sup.into(),
        }
        .into(),
        _ => return None,
    })
}

/// A new entity below `parent`. A `name` that is a full or prefixed IRI, or an identifier such as
/// `GO:0005623`, names that entity whatever the policy. One in single quotes is always a label.
pub fn create(
    project: &Project,
    policy: &IriPolicy,
    kind: EntityKind,
    name: &str,
    parent: Option<&Entity>,
) -> Result<(Edit, Entity), RefactorError> {
    let mut edit = Edit::new(format!("Add {}", name.trim()));
    let entity = Mint::new(project, policy, kind).declare(&mut edit, name)?;
    if let Some(link) = parent.and_then(|parent| link_to_parent(&entity, parent)) {
        edit.add(link);
    }
    Ok((edit, entity))
}

/// An entity for each line of `text`, below the nearest line above that is indented less, or else
/// below `parent`. A name that exists already, or comes twice, gains a parent. Also returns the
/// entity of each line that is not blank.
pub fn create_tree(
    project: &Project,
    policy: &IriPolicy,
    kind: EntityKind,
    text: &str,
    parent: Option<&Entity>,
) -> Result<(Edit, Vec<Entity>), RefactorError> {
    const TAB_WIDTH: usize = 4;
    let (mut links, mut mint) = (Edit::new(""), Mint::new(project, policy, kind));
    let mut made = FxHashMap::<&str, Entity>::default();
    let (mut path, mut entities) = (Vec::<(usize, Entity)>::new(), Vec::new());
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        let name = line.trim();
        let mut known = project.names().find_shown(name, kind.into());
        if known.is_empty() {
            let identified = mint.identified(name).ok().flatten();
            known.extend(identified.filter(|it| project.names().kinds_of(it).contains(kind)));
        }
        let entity = match (made.get(name), known.as_slice()) {
            (Some(entity), _) => entity.clone(),
            (None, []) => mint.declare(&mut links, name)?,
            (None, [known]) => Entity::new(kind, known.clone()),
            (None, _) => return refuse(format!("several entities are called {name}")),
        };
        let blanks = line.chars().take_while(|it| it.is_whitespace());
        let indent = blanks
            .map(|it| if it == '\t' { TAB_WIDTH } else { 1 })
            .sum();
        path.retain(|(outer, _)| *outer < indent && kind != EntityKind::Individual);
        let above = path
            .last()
            .map(|(_, above)| above)
            .or(parent)
            .filter(|above| **above != entity);
        if let Some(link) = above.and_then(|above| link_to_parent(&entity, above)) {
            links.add(link);
        }
        made.insert(name, entity.clone());
        path.push((indent, entity.clone()));
        entities.push(entity);
    }
    let mut edit = Edit::new(match entities.len() {
        0 => return refuse("write one name on each line"),
        1 => format!("Add {}", text.trim()),
        _ => match made
            .values()
            .filter(|it| !project.names().contains(it))
            .count()
        {
            new if new == made.len() => format!("Add {new} entities"),
            new => format!("Arrange {} entities, {new} of them new", made.len()),
        },
    });
    edit.append(links);
    Ok((edit, entities))
}

/// A new entity of which everything is said that the closure says in the frame of `original`,
/// apart from its labels and ids.
pub fn duplicate(
    project: &Project,
    policy: &IriPolicy,
    original: &Entity,
    name: &str,
) -> Result<(Edit, Entity), RefactorError> {
    let mut edit = Edit::new(format!(
        "Duplicate {}",
        project.names().display(&original.iri)
    ));
    let copy = Mint::new(project, policy, original.kind).declare(&mut edit, name)?;
    for (_, axiom) in project.axioms_mentioning(&original.iri) {
        let is_identity = matches!(&axiom.component, Component::AnnotationAssertion(it)
            if LABEL_PROPERTIES.contains(&&*it.ann.ap.0) || obo::is_identifying(&it.ann.ap));
        if !is_identity && Clause::of(&axiom.component).said_of(original).is_some() {
            let is_original = |place, iri: &Iri| {
                *iri == original.iri
                    && !matches!(place, Place::Entity(kind) if kind != original.kind)
            };
            edit.add(map_iris(axiom, |place, iri| {
                is_original(place, iri).then(|| copy.iri.clone())
            }));
        }
    }
    Ok((edit, copy))
}
