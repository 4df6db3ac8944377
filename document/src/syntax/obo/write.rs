//! Sorts axioms into header lines and stanzas, and writes a whole file of them.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::clause::escape;
use super::ids::Ids;
use super::lines::{Speller, iri_of, quoted, text_of};
use super::order::{is_single, rank, tag_in, value_key};
use super::read::{self, Reader};
use super::vocabulary as obo;
use crate::model::vocabulary::{owl::DEPRECATED, rdfs};
use crate::model::{
    Annotation, Axiom, ClassExpression, Component, Entity, EntityKind, Iri, Prefixes, Subject,
    subject_of,
};
use crate::syntax::order::ontology_id;
use crate::syntax::{Content, Input, functional};

/// The lines to write, for the header and for each stanza.
#[derive(Default)]
pub(super) struct Plan {
    pub header: Vec<String>,
    pub stanzas: BTreeMap<Entity, Vec<String>>,
    /// The IRIs that an `alt_id` stands for, which need no stanza.
    pub merged: FxHashSet<String>,
}

impl Plan {
    /// Lines for as many of `axioms` as can have them. `all` is everything that the file is to
    /// say, and `has_tag` tells which tags a stanza or the header has already.
    pub(super) fn new(
        speller: &mut Speller<'_>,
        axioms: &[&Axiom],
        all: &[Arc<Axiom>],
        has_tag: impl Fn(Option<&Entity>, &str) -> bool,
    ) -> Self {
        let kinds = stanza_kinds(all, &speller.reader.ids);
        let mut plan = Self {
            header: definitions(speller, axioms, all),
            ..Self::default()
        };
        let mut later: Vec<(&Axiom, Entity)> = Vec::new();
        let merged = merged(all, &kinds, &speller.reader.ids);
        for axiom in axioms {
            let Some(iri) = stanza_subject(&axiom.component) else {
                let is_taken = |tag: &str| {
                    tag == "date"
                        && (has_tag(None, tag)
                            || plan.header.iter().any(|line| tag_in(line) == tag))
                };
                let lines = speller.lines(axiom, None, is_taken);
                plan.header.extend(lines.into_iter().flatten());
                continue;
            };
            let kind = kinds.get(iri).filter(|_| speller.can_name(iri));
            let Some(subject) = kind.map(|kind| Entity::new(*kind, iri.clone())) else {
                continue;
            };
            let is_declaration = Entity::declared_by(&axiom.component).is_some();
            if merged.contains(&**iri) && (is_declaration || obo::marks_merged(axiom)) {
                continue;
            }
            if is_declaration
                || assertion(axiom)
                    .is_some_and(|(_, it)| matches!(&*it.ap.0, obo::ID | obo::SHORTHAND))
            {
                plan.stanzas.entry(subject).or_default();
            } else if !is_default_namespace(axiom, &speller.reader.ids) {
                later.push((axiom, subject));
            }
        }
        // The name of a term is to be its English label, where it has several.
        later.sort_by_key(|(axiom, _)| assertion(axiom).is_some_and(|(_, it)| is_foreign(it)));
        for (axiom, subject) in later {
            let planned = plan.stanzas.get(&subject).map_or(&[][..], Vec::as_slice);
            let id = alternative_id(axiom).map(|id| speller.reader.ids.expand(id));
            let is_taken = |tag: &str| {
                tag == "alt_id" && id.as_ref().is_some_and(|iri| !merged.contains(iri))
                    || is_single(tag)
                        && (has_tag(Some(&subject), tag)
                            || planned.iter().any(|line| tag_in(line) == tag))
            };
            if let Some(lines) = speller.lines(axiom, Some(&subject), is_taken) {
                plan.stanzas.entry(subject).or_default().extend(lines);
            }
        }
        plan.header
            .sort_by_cached_key(|line| (rank(line, None), value_key(line)));
        plan.merged = merged;
        for (subject, lines) in &mut plan.stanzas {
            lines.sort_by_cached_key(|line| (rank(line, Some(subject.kind)), value_key(line)));
        }
        plan
    }
}

fn alternative_id(axiom: &Axiom) -> Option<&str> {
    let (_, annotation) = assertion(axiom)?;
    text_of(&annotation.av).filter(|_| obo::tag_of(&annotation.ap) == Some("alt_id"))
}

/// The IRIs that an `alt_id` may stand for. It makes an obsolete entity of its id, so that must
/// not be one that is in use.
fn merged(
    axioms: &[Arc<Axiom>],
    kinds: &FxHashMap<&Iri, EntityKind>,
    ids: &Ids,
) -> FxHashSet<String> {
    let is_deprecation =
        |it: &Annotation| it.ap.is_as(DEPRECATED) && text_of(&it.av) == Some("true");
    let assertions = axioms.iter().filter_map(|axiom| assertion(axiom));
    let obsolete: FxHashSet<&str> = assertions
        .filter_map(|(subject, annotation)| is_deprecation(annotation).then_some(subject))
        .collect();
    let iris = axioms.iter().filter_map(|axiom| alternative_id(axiom));
    iris.map(|id| ids.expand(id))
        .filter(|it| obsolete.contains(it.as_str()) || !kinds.contains_key(&crate::model::iri(it)))
        .collect()
}

/// The IRI of the `logical-definition-view-relation`, if an annotation of the ontology names one.
fn view_relation(axioms: &[Arc<Axiom>], ids: &Ids) -> Option<String> {
    axioms.iter().find_map(|axiom| match &axiom.component {
        Component::OntologyAnnotation(it)
            if obo::tag_of(&it.0.ap) == Some("logical-definition-view-relation") =>
        {
            text_of(&it.0.av).map(|id| ids.expand(id))
        }
        _ => None,
    })
}

fn is_foreign(annotation: &Annotation) -> bool {
    use crate::model::{AnnotationValue, Literal};
    match &annotation.av {
        AnnotationValue::Literal(Literal::Language { lang, .. }) => !lang.starts_with("en"),
        _ => false,
    }
}

fn assertion(axiom: &Axiom) -> Option<(&str, &Annotation)> {
    match &axiom.component {
        Component::AnnotationAssertion(it) => Some((&it.subject, &it.ann)),
        _ => None,
    }
}

fn is_default_namespace(axiom: &Axiom, ids: &Ids) -> bool {
    let is_it = |it: &Annotation| {
        it.ap.is_as(obo::NAMESPACE) && text_of(&it.av) == ids.default_namespace.as_deref()
    };
    axiom.ann.is_empty() && assertion(axiom).is_some_and(|(_, annotation)| is_it(annotation))
}

/// An axiom about `A and (r some B)` can stand in the stanza of `A`.
pub(super) fn stanza_subject(component: &Component) -> Option<&Iri> {
    if let Component::SubClassOf(inclusion) = component
        && let ClassExpression::ObjectIntersectionOf(all) = &inclusion.sub
        && let Some(ClassExpression::Class(class)) = all.first()
    {
        return Some(&class.0);
    }
    subject_of(component).iri()
}

/// The entities that can have a stanza.
fn stanza_kinds<'a>(axioms: &'a [Arc<Axiom>], ids: &Ids) -> FxHashMap<&'a Iri, EntityKind> {
    let mut kinds = FxHashMap::default();
    for axiom in axioms {
        match subject_of(&axiom.component) {
            Subject::Entity(kind @ (EntityKind::Class | EntityKind::ObjectProperty), iri) => {
                kinds
                    .entry(iri)
                    .and_modify(|known: &mut EntityKind| *known = kind.max(*known))
                    .or_insert(kind);
            }
            Subject::Iri(iri) if ids.metadata_tags.contains(&**iri) => {
                kinds.extend([(iri, EntityKind::AnnotationProperty)])
            }
            _ => {}
        }
    }
    kinds
}

/// The `subsetdef` and `synonymtypedef` lines among `axioms`.
fn definitions(speller: &mut Speller<'_>, axioms: &[&Axiom], all: &[Arc<Axiom>]) -> Vec<String> {
    let mut defined = BTreeMap::new();
    for axiom in axioms {
        if let Component::SubAnnotationPropertyOf(it) = &axiom.component
            && let Some(tag @ ("subsetdef" | "synonymtypedef")) = obo::tag_of(&it.sup)
            && speller.is_portable(axiom)
        {
            defined.insert(&*it.sub.0, (tag, *axiom, Vec::new()));
        }
    }
    for axiom in all {
        if let Some(entry) = assertion(axiom).and_then(|(subject, _)| defined.get_mut(subject)) {
            entry.2.push(&**axiom);
        }
    }
    let mut lines = Vec::new();
    for (iri, (tag, axiom, about)) in defined {
        let value = |property| {
            about
                .iter()
                .filter_map(|axiom| assertion(axiom))
                .find(|it| it.1.ap.is_as(property))
                .map(|it| &it.1.av)
        };
        let description = value(if tag == "subsetdef" {
            rdfs::COMMENT
        } else {
            rdfs::LABEL
        })
        .and_then(text_of);
        let scope = value(obo::SCOPE)
            .and_then(|it| obo::tag_of(iri_of(it)?))
            .map(|scope| format!(" {scope}"));
        let (id, qualifiers) = (speller.id(iri), speller.qualifiers(&Vec::new(), &axiom.ann));
        let mut proposals = [description, None].into_iter().map(|description| {
            format!(
                "{tag}: {id} {}{}{qualifiers}",
                quoted(description.unwrap_or_default()),
                scope.as_deref().unwrap_or_default()
            )
        });
        let is_wanted = |found: &Axiom| found == axiom || about.contains(&found);
        lines.extend(
            proposals.find(|line| speller.says(std::slice::from_ref(line), None, is_wanted)),
        );
    }
    lines
}

/// A stanza, with `\n` line ends and none after its last line.
pub(super) fn stanza(speller: &Speller<'_>, subject: &Entity, lines: &[String]) -> String {
    let heading = if subject.kind == EntityKind::Class {
        "[Term]"
    } else {
        "[Typedef]"
    };
    let mut text = format!("{heading}\nid: {}", speller.id(&subject.iri));
    text.extend(lines.iter().flat_map(|line| ["\n", line]));
    text
}

/// The `ontology` and `data-version` lines, which also set what plain ids mean.
pub(super) fn identity(axioms: &[Arc<Axiom>], ids: &mut Ids) -> Vec<String> {
    let id = ontology_id(axioms);
    ids.ontology = id.iri.map(|iri| {
        let name = iri
            .strip_prefix(obo::OBO)
            .and_then(|name| name.strip_suffix(".owl"));
        name.filter(|name| !name.is_empty() && !name.contains(':'))
            .unwrap_or(&iri)
            .to_owned()
    });
    let version = id
        .viri
        .map(|iri| format!("data-version: {}", escape(ids.version(&iri), "!{")));
    version
        .into_iter()
        .chain(
            ids.ontology
                .iter()
                .map(|name| format!("ontology: {}", escape(name, " !{"))),
        )
        .collect()
}

/// The header line that holds `axioms` in functional syntax.
pub(super) fn embedded<'a>(axioms: impl IntoIterator<Item = &'a Axiom>) -> Option<String> {
    let mut axioms: Vec<&Axiom> = axioms
        .into_iter()
        .filter(|it| !matches!(it.component, Component::OntologyID(_)))
        .collect();
    axioms.sort_unstable();
    axioms.dedup();
    let body: String = axioms
        .iter()
        .map(|axiom| functional::render(axiom, &Prefixes::new()) + "\n")
        .collect();
    (!body.is_empty()).then(|| {
        format!(
            "owl-axioms: {}",
            escape(&format!("Ontology(\n{body})"), "\"!{}")
        )
    })
}

/// Those of `axioms` that reading `text` does not give.
pub(super) fn unsaid<'a>(text: &str, base: &str, axioms: &'a [Arc<Axiom>]) -> Vec<&'a Axiom> {
    let reading = read::document(&Input {
        text,
        base,
        imported: &[],
        expected: &[],
    })
    .unwrap_or_default();
    let said: FxHashSet<&Arc<Axiom>> = reading.axioms.iter().collect();
    axioms
        .iter()
        .filter(|axiom| !said.contains(axiom))
        .map(|axiom| &**axiom)
        .collect()
}

/// What the annotations among `axioms` say about ids and relations.
pub(super) fn survey(axioms: &[Arc<Axiom>], ids: &mut Ids) {
    let mut xrefs = FxHashMap::<&str, Vec<&str>>::default();
    let mut shorthands = Vec::new();
    for axiom in axioms {
        if let Component::OntologyAnnotation(it) = &axiom.component
            && obo::tag_of(&it.0.ap) == Some("default-namespace")
        {
            ids.default_namespace = text_of(&it.0.av).map(str::to_owned);
        }
        let Some((subject, annotation)) = assertion(axiom) else {
            continue;
        };
        match (&*annotation.ap.0, text_of(&annotation.av)) {
            (obo::XREF, Some(xref)) => xrefs.entry(subject).or_default().push(xref),
            (obo::SHORTHAND, Some(name)) if !name.contains(':') => shorthands.push((subject, name)),
            (obo::IS_METADATA_TAG, Some("true")) => ids.metadata_tags.extend([subject.to_owned()]),
            (property, Some("true")) if obo::tag_of(property) == Some("is_class_level") => {
                ids.class_level.insert(subject.to_owned());
            }
            _ => {}
        }
    }
    for (subject, name) in shorthands {
        let mut xrefs = xrefs.remove(subject).unwrap_or_default();
        xrefs.sort_by_key(|xref| {
            (
                !xref.starts_with("BFO:") && !xref.starts_with("RO:"),
                xref.to_lowercase(),
            )
        });
        if let Some(xref) = xrefs.first().filter(|xref| ids.expand(xref) == subject) {
            ids.shorthands
                .entry(name.to_owned())
                .or_insert_with(|| (*xref).to_owned());
        }
    }
    ids.view = view_relation(axioms, ids);
    let relations = stanza_kinds(axioms, ids)
        .into_iter()
        .filter(|(_, kind)| *kind == EntityKind::ObjectProperty);
    ids.relations = relations.map(|(iri, _)| iri.to_string()).collect();
}

pub(super) fn document(content: &Content<'_>) -> String {
    let axioms = content.axioms;
    let standard = Prefixes::standard();
    let is_idspace = |(name, namespace): &(&str, &str)| {
        !name.is_empty()
            && standard.get(name).is_none()
            && *namespace != obo::IN_OWL
            && !namespace.starts_with(obo::OBO)
            && !namespace.contains([' ', '!', '{'])
    };
    let mut ids = Ids {
        idspaces: content.prefixes.iter().filter(is_idspace).collect(),
        ..Ids::default()
    };
    let mut header = identity(axioms, &mut ids);
    header.extend(
        ids.idspaces
            .iter()
            .map(|(name, namespace)| format!("idspace: {name} {namespace}")),
    );
    survey(axioms, &mut ids);

    let mut speller = Speller::new(Reader::new(ids, ""), axioms);
    let plan = Plan::new(
        &mut speller,
        &axioms.iter().map(|axiom| &**axiom).collect::<Vec<_>>(),
        axioms,
        |_, _| false,
    );
    header.extend(plan.header);
    if header.iter().all(|line| tag_in(line) != "format-version") {
        header.push("format-version: 1.2".to_owned());
    }
    header.sort_by_cached_key(|line| rank(line, None));
    let mut stanzas: Vec<_> = plan.stanzas.iter().collect();
    stanzas.sort_by_cached_key(|(subject, _)| {
        (subject.kind != EntityKind::Class, speller.id(&subject.iri))
    });
    let body: String = stanzas
        .into_iter()
        .map(|(subject, lines)| format!("\n{}\n", stanza(&speller, subject, lines)))
        .collect();

    header.extend(embedded(unsaid(
        &format!("{}\n{body}", header.join("\n")),
        "",
        axioms,
    )));
    format!("{}\n{body}\n", header.join("\n"))
}
