//! Tells an ontology's house rules from the terms that it has.

use std::collections::{BTreeMap, BTreeSet};

use otus_document::model::vocabulary::{owl, rdfs};
use otus_document::model::{
    Annotation, AnnotationSubject, AnnotationValue, Component, EntityKind, Iri, Literal,
    short_name, subject_of,
};
use otus_document::{Names, Ontology, Project};

use super::stamps::{FROM_PARENT, abbreviate, spell, text_of, with_text};
use super::{Case, HouseRules, IdScheme, Recipe, Remains};
use crate::vocabulary::*;

/// About how many axioms are looked at to find terms, and how many of those terms are read.
const SAMPLED_AXIOMS: usize = 4000;
const SAMPLED_TERMS: usize = 200;
/// Fewer cases than this make no habit.
const FEWEST: usize = 10;
const FEWEST_OBSOLETE: usize = 3;
/// How many of the newest terms show how terms are signed and dated now.
const NEWEST: usize = 60;

/// A subject with one of its annotations.
type Said<'a> = (&'a Iri, &'a Annotation);

fn said(axiom: &Component) -> Option<Said<'_>> {
    match axiom {
        Component::AnnotationAssertion(it) if let AnnotationSubject::IRI(subject) = &it.subject => {
            Some((subject, &it.ann))
        }
        _ => None,
    }
}

fn about<'a>(ontology: &'a Ontology, term: &'a Iri) -> impl Iterator<Item = Said<'a>> {
    let all = ontology
        .axioms_mentioning(term)
        .filter_map(|it| said(&it.component));
    all.filter(move |it| it.0 == term)
}

fn uses<'a>(ontology: &'a Ontology, property: &'a str) -> impl Iterator<Item = Said<'a>> {
    let all = ontology
        .axioms_mentioning(property)
        .filter_map(|it| said(&it.component));
    all.filter(move |it| *it.1.ap.0 == *property)
}

/// The item that comes most often, and how often.
fn commonest<T: Ord>(items: impl Iterator<Item = T>) -> Option<(T, usize)> {
    let mut counts = BTreeMap::new();
    items.for_each(|it| *counts.entry(it).or_default() += 1);
    counts.into_iter().max_by_key(|it| it.1)
}

/// Those of the active ontology.
pub fn rules(project: &Project) -> HouseRules {
    let (ontology, names) = (project.active(), project.names());
    let sampled = ontology
        .axioms()
        .step_by(ontology.axiom_count() / SAMPLED_AXIOMS + 1);
    let subjects = BTreeSet::from_iter(sampled.filter_map(|it| subject_of(&it.component).iri()));
    let is_term = |it: &&Iri| {
        let kinds = names.kinds_of(it);
        !kinds.is_empty()
            && !kinds.contains(EntityKind::AnnotationProperty)
            && !names.is_deprecated(it)
    };
    let terms = Vec::from_iter(subjects.into_iter().filter(is_term));
    let terms = terms
        .iter()
        .copied()
        .step_by(terms.len() / SAMPLED_TERMS + 1);
    // A term that is only borrowed has no annotations here.
    let terms: Vec<_> = terms
        .filter(|it| about(ontology, it).next().is_some())
        .collect();
    let mut rules = HouseRules::default();
    let (has_habits, first_id) = (
        terms.len() >= FEWEST,
        terms.iter().copied().find(|it| id_of(it).is_some()),
    );
    if has_habits {
        let annotations = terms.iter().flat_map(|it| about(ontology, it)).collect();
        let sample = Sample {
            ontology,
            names,
            terms,
            annotations,
        };
        sample.properties(&mut rules);
        sample.spelling(&mut rules);
        rules.stamps = sample
            .signature()
            .into_iter()
            .chain(sample.constants())
            .collect();
    }
    let is_obo = ontology.iri().is_some_and(|it| it.starts_with(OBO));
    if is_obo {
        let usual = [
            (&mut rules.label, rdfs::LABEL),
            (&mut rules.definition, DEFINITION),
            (&mut rules.synonym, EXACT_SYNONYM),
            (&mut rules.cross_reference, CROSS_REFERENCE),
        ];
        usual
            .into_iter()
            .filter(|it| it.0.is_empty())
            .for_each(|(rule, property)| *rule = property.to_owned());
    }
    if is_obo && !has_habits {
        let name = ontology
            .iri()
            .and_then(|it| it[OBO.len()..].split(['.', '/', '-']).next());
        let usual = format!("{OBO}{}_", name.unwrap_or_default().to_uppercase());
        let prefix = first_id.map(|it| {
            it.trim_end_matches(|it: char| it.is_ascii_digit())
                .to_owned()
        });
        (rules.ids, rules.namespace) = (IdScheme::Numbers, prefix.unwrap_or(usual));
    }
    if is_obo || has_habits {
        retirement(ontology, names, is_obo, &mut rules);
    }
    rules
}

struct Sample<'a> {
    ontology: &'a Ontology,
    names: &'a Names,
    terms: Vec<&'a Iri>,
    annotations: Vec<Said<'a>>,
}

impl Sample<'_> {
    /// Of the properties that `fit`, the one that most terms have, if that is `percent` of them.
    fn usual(&self, percent: usize, fit: impl Fn(&str) -> bool) -> String {
        let pairs = BTreeSet::from_iter(self.annotations.iter().map(|it| (&*it.1.ap.0, it.0)));
        let best = commonest(pairs.into_iter().map(|it| it.0).filter(|it| fit(it)));
        let best = best.filter(|it| 100 * it.1 >= percent * self.terms.len());
        best.map_or_else(String::new, |it| it.0.to_owned())
    }

    fn properties(&self, rules: &mut HouseRules) {
        let is_called = |property: &str, word| {
            [short_name(property), self.names.plain(property)]
                .iter()
                .any(|it| it.to_lowercase().ends_with(word))
        };
        let is_used = |property| self.ontology.axioms_mentioning(property).next().is_some();
        let or_else = |found: String, usual: &'static str| {
            if found.is_empty() && is_used(usual) {
                usual.to_owned()
            } else {
                found
            }
        };
        rules.label = self.usual(60, |it| it == rdfs::LABEL);
        if rules.label.is_empty() {
            rules.label = self.usual(60, |it| it == PREFERRED_LABEL);
        }
        rules.definition = self.usual(30, |it| it == DEFINITION || is_called(it, "definition"));
        if !rules.has_entries() {
            rules.definition = self.usual(60, |it| is_called(it, "description"));
        }
        if rules.has_entries() {
            let is_synonym = |it: &str| {
                SYNONYMS[..3].contains(&it) || !SYNONYMS.contains(&it) && is_called(it, "synonym")
            };
            rules.synonym = or_else(self.usual(1, is_synonym), EXACT_SYNONYM);
            rules.cross_reference = or_else(String::new(), CROSS_REFERENCE);
        }
    }

    fn spelling(&self, rules: &mut HouseRules) {
        let wordy = [rdfs::LABEL, PREFERRED_LABEL, &rules.definition];
        let labels = self
            .annotations
            .iter()
            .filter(|it| wordy.contains(&&*it.1.ap.0));
        let manners = labels.filter_map(|it| Some(with_text(text_of(it.1)?, String::new())));
        let manners = Vec::from_iter(manners);
        // Where terms have labels in several languages, the user's own choice among them holds.
        let usual = commonest(manners.iter()).filter(|it| 3 * it.1 > 2 * manners.len());
        match usual.filter(|_| !self.has_translations_for(&rules.label)) {
            Some((Literal::Language { lang, .. }, _)) => rules.language = as_written(lang),
            Some((Literal::Datatype { datatype_iri, .. }, _)) => {
                rules.datatype = datatype_iri.to_string()
            }
            Some(_) => {}
            None => rules.label.clear(),
        }
        let case = |kinds: &[EntityKind]| {
            let is_of_kind = |it: &&&Iri| {
                kinds
                    .iter()
                    .any(|&kind| self.names.kinds_of(it).contains(kind))
            };
            let names: Vec<_> = self
                .terms
                .iter()
                .filter(is_of_kind)
                .map(|it| short_name(it))
                .collect();
            // Without labels, an entity would be shown by another name than the one that was typed.
            if names.len() < FEWEST || rules.label.is_empty() {
                Case::AsTyped
            } else {
                Case::of(&names)
            }
        };
        rules.class_case = case(&[EntityKind::Class]);
        rules.property_case = case(&[EntityKind::ObjectProperty, EntityKind::DataProperty]);
        rules.individual_case = case(&[EntityKind::Individual]);
    }

    /// Whether the IRIs are made of words, and most labels are other words. What a user types is then no such label.
    fn has_translations_for(&self, label: &str) -> bool {
        let letters = |text: &str| {
            text.to_lowercase()
                .replace(|it: char| !it.is_alphanumeric(), "")
        };
        let is_worded =
            |it: &&Said| *it.1.ap.0 == *label && !short_name(it.0).contains(char::is_numeric);
        let agrees = |it: &Said| {
            text_of(it.1)
                .is_some_and(|text| letters(short_name(it.0)).contains(&letters(text.literal())))
        };
        let (own, other): (Vec<Said>, Vec<Said>) = self
            .annotations
            .iter()
            .filter(is_worded)
            .partition(|it| agrees(it));
        other.len() > own.len().max(FEWEST)
    }

    /// The stamps that say who made a term and when. Projects change these, so the newest terms decide.
    fn signature(&self) -> Vec<String> {
        let all = |properties: &'static [&str]| {
            let all = properties.iter().flat_map(|it| uses(self.ontology, it));
            all.filter(|it| !self.names.kinds_of(it.0).is_empty())
        };
        let dates = all(&DATES).filter_map(|it| Some((text_of(it.1)?.literal().as_str(), it)));
        let mut dates =
            Vec::from_iter(dates.filter(|it| it.0.len() >= 10 && it.0.as_bytes()[4] == b'-'));
        if dates.len() > NEWEST {
            dates.select_nth_unstable_by(NEWEST, |left, right| right.cmp(left));
            dates.truncate(NEWEST);
        }
        let newest = dates.iter().flat_map(|it| about(self.ontology, it.1.0));
        let makers = Vec::from_iter(newest.filter(|it| MAKERS.contains(&&*it.1.ap.0)));
        let in_sample = self
            .annotations
            .iter()
            .copied()
            .filter(|it| MAKERS.contains(&&*it.1.ap.0));
        let makers = if makers.len() < FEWEST {
            in_sample.collect()
        } else {
            makers
        };
        let blank = |said: &Said| {
            let value = match &said.1.av {
                AnnotationValue::Literal(it) if DATES.contains(&&*said.1.ap.0) => with_text(
                    it,
                    if it.literal().contains('T') {
                        "{now}"
                    } else {
                        "{today}"
                    }
                    .to_owned(),
                )
                .into(),
                AnnotationValue::Literal(it) if !it.literal().contains("orcid.org") => {
                    with_text(it, "{name}".to_owned()).into()
                }
                // An ORCID iD in quotes is a slip that the OBO Foundry's checks report.
                _ => AnnotationValue::IRI(otus_document::model::iri("{orcid}")),
            };
            Some(format!(
                "{} {}",
                abbreviate(self.names, &said.1.ap.0),
                spell(self.names, &value)?
            ))
        };
        let habits = [makers, dates.into_iter().map(|it| it.1).collect()];
        let habits = habits.iter().filter(|it| it.len() >= FEWEST);
        habits
            .filter_map(|it| Some(commonest(it.iter().filter_map(blank))?.0))
            .collect()
    }

    /// The stamps that say where a term belongs, if most terms have them.
    fn constants(&self) -> Vec<String> {
        let mut counts = BTreeMap::<_, usize>::new();
        for (_, annotation) in &self.annotations {
            let value = match &*annotation.ap.0 {
                ID => Some("\"{id}\"".to_owned()),
                NAMESPACE => Some(FROM_PARENT.to_owned()),
                rdfs::IS_DEFINED_BY | IN_SCHEME => spell(self.names, &annotation.av),
                _ => None,
            };
            value
                .into_iter()
                .for_each(|it| *counts.entry((&annotation.ap.0, it)).or_default() += 1);
        }
        counts.retain(|_, count| 3 * *count >= 2 * self.terms.len());
        let line = |(property, value): (&Iri, String)| {
            format!("{} {value}", abbreviate(self.names, property))
        };
        counts.into_keys().map(line).collect()
    }
}

/// Goes by the labels of the terms that are obsolete already, and else by the kind of project.
fn retirement(ontology: &Ontology, names: &Names, is_obo: bool, rules: &mut HouseRules) {
    let obsolete = uses(ontology, owl::DEPRECATED).filter(|it| names.is_deprecated(it.0));
    let recipe = |label: &str| match label.to_lowercase() {
        it if it.starts_with("obsolete_") => 3,
        it if it.starts_with("obsolete") => 2,
        it => usize::from(it.starts_with("deprecated")),
    };
    let usual = commonest(
        obsolete
            .take(SAMPLED_AXIOMS)
            .filter_map(|it| names.label(it.0))
            .map(recipe),
    );

    rules.obsolete =
        match usual.map(|it| [Recipe::Mark, Recipe::Basic, Recipe::Go, Recipe::Obi][it.0]) {
            None | Some(Recipe::Mark) if is_obo => Recipe::Go,
            // One label may start with such a word by chance.
            _ if !is_obo && usual.is_some_and(|it| it.1 < FEWEST_OBSOLETE) => Recipe::Mark,
            found => found.unwrap_or_default(),
        };
    let names_heir = |it: &Iri| {
        let name = short_name(it).to_lowercase();
        name.ends_with("replacedby") || name.ends_with("supersededby")
    };
    let candidates = names
        .entities(EntityKind::AnnotationProperty)
        .into_iter()
        .filter(|it| !is_obo && names_heir(it));
    let own = candidates.max_by_key(|it| {
        (
            uses(ontology, it).count(),
            !it.starts_with("http://purl.org/dc/"),
        )
    });
    rules.replaced_by = own.map(|it| it.to_string()).unwrap_or_default();
    let replaced = uses(ontology, REPLACED_BY).filter(|it| names.label(it.0).is_some());
    rules.merged = match uses(ontology, ALTERNATIVE_ID).count() > replaced.count() {
        true => Remains::AltId,
        false if is_obo || usual.is_some() || rules.has_entries() => Remains::Stub,
        false => Remains::Nothing,
    };
}

/// A language tag with the capitals that BCP 47 recommends, as in `zh-Hant-TW`. Axioms hold it in lower case.
fn as_written(tag: &str) -> String {
    let part = |(place, part): (usize, &str)| match part.len() {
        2 if place > 0 => part.to_uppercase(),
        4 if place > 0 && part.is_ascii() => part[..1].to_uppercase() + &part[1..],
        _ => part.to_owned(),
    };
    Vec::from_iter(tag.split('-').enumerate().map(part)).join("-")
}
