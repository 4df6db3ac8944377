//! Infers from a sample how an ontology names its entities, so that new ones can follow suit.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::vocabulary::OBO;
use crate::model::{AnnotationValue, Component, EntityKind, Iri, Literal, short_name, subject_of};
use crate::names::LABEL_PROPERTIES;
use crate::project::Project;

/// About how many axioms are looked at, and how many entities' labels.
const SAMPLED_AXIOMS: usize = 3000;
const SAMPLED_LABELS: usize = 30;
/// Fewer entities than this make no convention.
const LEAST_ENTITIES: usize = 10;
/// A name that ends in this many digits is taken for a serial number.
const LEAST_DIGITS: usize = 4;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pattern {
    pub(super) namespace: String,
    /// What stands before a serial number, and how many digits that has at least.
    pub(super) numbering: Option<(String, usize)>,
}

pub(super) struct Convention {
    pub(super) pattern: Pattern,
    /// Whether words are joined as in `StringQuartet`, rather than by underscores.
    pub(super) is_camel_case: bool,
    pub(super) label_property: &'static str,
    pub(super) tags_labels: bool,
}

impl Pattern {
    fn of(iri: &str) -> Self {
        let name = short_name(iri);
        let prefix = name.trim_end_matches(|it: char| it.is_ascii_digit());
        let digits = name.len() - prefix.len();
        // Only leading zeros fix a width.
        let width = if name[prefix.len()..].starts_with('0') {
            digits
        } else {
            1
        };
        Self {
            namespace: iri.strip_suffix(name).unwrap_or(iri).to_owned(),
            numbering: (digits >= LEAST_DIGITS).then(|| (prefix.to_owned(), width)),
        }
    }

    /// Whether such IRIs may belong to the ontology called `own`, and not to one that it reuses.
    fn may_be_of(&self, own: Option<&str>) -> bool {
        let host = |iri: &str| iri.split('/').nth(2).map(str::to_owned);
        match (own, &self.numbering) {
            (Some(own), Some((prefix, _))) if self.namespace == OBO => {
                let id_space = own
                    .strip_prefix(OBO)
                    .and_then(|it| it.split(['.', '/']).next());
                id_space.is_some_and(|it| it.eq_ignore_ascii_case(prefix.trim_end_matches('_')))
            }
            (None, _) => self.namespace != OBO,
            (Some(own), _) => self.namespace != OBO && host(own) == host(&self.namespace),
        }
    }
}

impl Convention {
    /// That of the active ontology's entities of `kind`.
    pub(super) fn of(project: &Project, kind: EntityKind) -> Self {
        let (active, namespace) = (project.active(), project.default_namespace());
        let sample = active
            .axioms()
            .step_by(active.axiom_count() / SAMPLED_AXIOMS + 1);
        let subjects = sample.filter_map(|it| subject_of(&it.component).iri());
        let is_of_kind = |iri: &&Iri| project.names().kinds_of(iri).iter().any(|it| it == kind);
        let mut groups = BTreeMap::<Pattern, BTreeSet<&Iri>>::new();
        for iri in subjects.filter(is_of_kind) {
            groups.entry(Pattern::of(iri)).or_default().insert(iri);
        }
        let own = active.iri().map(|it| &**it);
        groups.retain(|it, members| {
            members.len() >= LEAST_ENTITIES && (it.namespace == namespace || it.may_be_of(own))
        });
        let most = groups
            .into_iter()
            .max_by_key(|it| (it.0.namespace == namespace, it.1.len()));
        let numbering = None;
        let (pattern, members) = most.unwrap_or((
            Pattern {
                namespace,
                numbering,
            },
            BTreeSet::new(),
        ));
        let names = || members.iter().map(|it| short_name(it));
        let humped =
            names().filter(|it| it.chars().skip(1).any(char::is_uppercase) && !it.contains('_'));
        let about = members
            .iter()
            .take(SAMPLED_LABELS)
            .flat_map(|it| active.axioms_mentioning(it));
        let labels = about.filter_map(|axiom| match &axiom.component {
            Component::AnnotationAssertion(it) => {
                let property = LABEL_PROPERTIES
                    .into_iter()
                    .find(|&name| *it.ann.ap.0 == *name)?;
                Some((
                    property,
                    matches!(
                        it.ann.av,
                        AnnotationValue::Literal(Literal::Language { .. })
                    ),
                ))
            }
            _ => None,
        });
        let labels: Vec<_> = labels.collect();
        let are_most = |count: usize| 2 * count > labels.len();
        let [usual, other] = LABEL_PROPERTIES;
        Self {
            is_camel_case: humped.count() > names().filter(|it| it.contains('_')).count(),
            label_property: if are_most(labels.iter().filter(|it| it.0 == other).count()) {
                other
            } else {
                usual
            },
            tags_labels: !are_most(labels.iter().filter(|it| !it.1).count()),
            pattern,
        }
    }

    /// `name` with its words joined in the ontology's way, or as it is for underscores.
    pub(super) fn joined(&self, name: &str) -> String {
        if !self.is_camel_case {
            return name.to_owned();
        }
        let mut words = name.split_whitespace();
        let mut joined = words.next().unwrap_or_default().to_owned();
        for mut letters in words.map(str::chars) {
            joined.extend(
                letters
                    .next()
                    .into_iter()
                    .flat_map(char::to_uppercase)
                    .chain(letters),
            );
        }
        joined
    }
}
