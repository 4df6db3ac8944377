//! The checks on a term's labels, definitions, synonyms and other annotations.

use std::collections::BTreeMap;

use otus_document::model::vocabulary::xsd;
use otus_document::model::{AnnotationValue, EntityKind, Literal, iri};

use super::subject::{Examined, Faults, Note};
use super::terms::TermId;
use super::texts::TextKey;
use super::vocabulary::{Field, OBSOLETE_CLASS, SUBSET_PROPERTY};
use crate::problems::Fix;

/// White space as Java's regular expressions have it.
const BLANKS: [char; 6] = [' ', '\t', '\n', '\u{b}', '\u{c}', '\r'];

pub fn missing_label(term: &Examined, found: &mut Faults) {
    let has_label = term
        .fields(Field::Label)
        .any(|it| !it.spelling().is_empty());
    if !has_label && term.is_described() && !term.is_under(SUBSET_PROPERTY) {
        found.add("has no label", []);
    }
}

pub fn missing_definition(term: &Examined, found: &mut Faults) {
    if term.fields(Field::Definition).next().is_none()
        && term.is_described()
        && !term.term.status.is_declared[EntityKind::Individual]
        && !term.is_under(SUBSET_PROPERTY)
    {
        found.add("has no definition", []);
    }
}

pub fn missing_title(term: &Examined, found: &mut Faults) {
    missing_in_header(term, found, Field::Title, "has no dcterms:title");
}

pub fn missing_description(term: &Examined, found: &mut Faults) {
    missing_in_header(
        term,
        found,
        Field::Description,
        "has no dcterms:description",
    );
}

pub fn missing_licence(term: &Examined, found: &mut Faults) {
    missing_in_header(term, found, Field::Licence, "has no dcterms:license");
}

fn missing_in_header(term: &Examined, found: &mut Faults, field: Field, predicate: &str) {
    if term.is_ontology() && term.notes.iter().all(|it| it.field != field) {
        found.add(predicate, []);
    }
}

/// Two obsolete terms may share a label.
pub fn duplicate_label(term: &Examined, found: &mut Faults) {
    for note in term.fields(Field::Label) {
        let claimants = term.texts.claimants(TextKey::label(note));
        let mut rivals = claimants.take_while(|&(_, is_in_use)| is_in_use || !term.is_deprecated());
        if let Some((other, _)) = rivals.find(|it| it.0 != term.id) {
            shared(term, found, note, "has the same label as", other);
        }
    }
}

pub fn duplicate_definition(term: &Examined, found: &mut Faults) {
    for note in in_use(term, Field::Definition) {
        let mut rivals = term.texts.strong_claimants(TextKey::definition(note));
        if let Some(other) = rivals.find(|&it| it != term.id) {
            shared(term, found, note, "has the same definition as", other);
        }
    }
}

pub fn duplicate_exact_synonym(term: &Examined, found: &mut Faults) {
    for note in in_use(term, Field::ExactSynonym) {
        let Some(key) = TextKey::synonym(note) else {
            continue;
        };
        let mut claimants = term.texts.strong_claimants(key);
        if let Some((first, second)) = claimants.next().zip(claimants.next()) {
            let other = if first == term.id { second } else { first };
            shared(term, found, note, "shares the exact synonym {} with", other);
        }
    }
}

pub fn duplicate_label_synonym(term: &Examined, found: &mut Faults) {
    for note in in_use(term, Field::Label) {
        let mut claimants = term.texts.strong_claimants(TextKey::name(note));
        if let Some(other) = claimants.find(|&it| it != term.id) {
            shared(
                term,
                found,
                note,
                "has a label that is an exact synonym of",
                other,
            );
            continue;
        }
        for synonym in term
            .fields(Field::ExactSynonym)
            .filter(|it| it.value() == note.value())
        {
            let problem = found.add("has its own label as an exact synonym", []);
            // A synonym with sources or a type says more than the label does.
            let removal = || Fix::replacing("Remove the synonym".to_owned(), synonym.axiom, []);
            problem
                .fixes
                .extend(synonym.axiom.ann.is_empty().then(removal));
            problem.at(synonym.axiom, std::slice::from_ref(note.axiom));
        }
    }
}

/// Adds a problem with a text that the term `other` has too. A `{}` in `predicate` is that text.
fn shared(term: &Examined, found: &mut Faults, note: &Note, predicate: &str, other: TermId) {
    let other = term.terms[other].iri.clone();
    let name = other.as_ref().map_or("something without a name", |_| "{}");
    let text = predicate.contains("{}").then(|| note.value().clone());
    let values = text.into_iter().chain(other.clone().map(Into::into));
    let problem = found.add(&format!("{predicate} {name}"), values);
    problem.at(note.axiom, &[]).about(other);
}

pub fn duplicate_scoped_synonym(term: &Examined, found: &mut Faults) {
    let notes = term.named_notes().iter();
    let synonyms = notes.filter(|it| matches!(it.field, Field::ExactSynonym | Field::OtherSynonym));
    for alike in rivals(synonyms, Note::value, Note::property) {
        let axioms = Vec::from_iter(alike.iter().map(|it| it.axiom.clone()));
        found
            .add_note("has the synonym {} in more than one scope", alike[0])
            .axioms = axioms;
    }
}

pub fn multiple_labels(term: &Examined, found: &mut Faults) {
    multiple(
        term,
        found,
        Field::Label,
        "has more than one label: {} and {}",
    );
}

pub fn multiple_definitions(term: &Examined, found: &mut Faults) {
    multiple(
        term,
        found,
        Field::Definition,
        "has more than one definition: {} and {}",
    );
}

fn multiple(term: &Examined, found: &mut Faults, field: Field, predicate: &str) {
    for alike in rivals(in_use(term, field), Note::property, Note::value) {
        let ends = [alike[0], alike[alike.len() - 1]].map(|it| it.value().clone());
        found.add(predicate, ends).axioms = alike.iter().map(|it| it.axiom.clone()).collect();
    }
}

/// The groups of `notes` that have one thing in `common` and differ in `another`, each sorted by that.
fn rivals<'n, 'a, A: Ord, B: Ord>(
    notes: impl Iterator<Item = &'n Note<'a>> + Clone,
    common: fn(&Note<'a>) -> A,
    another: fn(&Note<'a>) -> B,
) -> Vec<Vec<&'n Note<'a>>> {
    let (mut groups, are_several) = (BTreeMap::<_, Vec<_>>::new(), notes.clone().nth(1).is_some());
    for note in notes.take_while(|_| are_several) {
        groups.entry(common(note)).or_default().push(note);
    }
    groups.retain(|_, all| all.iter().any(|it| another(it) != another(all[0])));
    let sorted = groups.into_values().map(|mut all| {
        all.sort_by_key(|it| (another(it), it.axiom));
        all
    });
    sorted.collect()
}

fn in_use<'n, 'a>(
    term: &'n Examined<'a>,
    field: Field,
) -> impl Iterator<Item = &'n Note<'a>> + Clone {
    term.fields(field).filter(|_| !term.is_deprecated())
}

pub fn label_whitespace(term: &Examined, found: &mut Faults) {
    for note in term.fields(Field::Label).filter(|it| is_padded(it)) {
        let problem = found.add_note("has white space at an end of the label {}", note);
        problem.fixes.extend(trim(note));
    }
}

/// ROBOT looks only at the properties that the file declares, which `rdfs:label` need not be.
pub fn annotation_whitespace(term: &Examined, found: &mut Faults) {
    for note in term.named_notes().iter().filter(|it| is_padded(it)) {
        if term.terms.status(note.property()).is_declared[EntityKind::AnnotationProperty] {
            let values = [note.property().clone().into(), note.value().clone()];
            let problem = found.add("has white space at an end of its {} {}", values);
            problem.at(note.axiom, &[]).fixes.extend(trim(note));
        }
    }
}

fn is_padded(note: &Note) -> bool {
    note.spelling().starts_with(BLANKS) || note.spelling().ends_with(BLANKS)
}

fn trim(note: &Note) -> Option<Fix> {
    note.respelt("Trim it", note.spelling().trim_matches(BLANKS).to_owned())
}

pub fn label_formatting(term: &Examined, found: &mut Faults) {
    for note in term.fields(Field::Label) {
        if let Some(text) = note.text().filter(|it| it.contains(['\t', '\n'])) {
            let words = Vec::from_iter(text.split(BLANKS).filter(|it| !it.is_empty()));
            let problem = found.add_note("has a tab or a line break in the label {}", note);
            problem
                .fixes
                .extend(note.respelt("Use spaces", words.join(" ")));
        }
    }
}

pub fn lowercase_definition(term: &Examined, found: &mut Faults) {
    let is_good_start = |it: char| it.is_ascii_uppercase() || it.is_ascii_digit();
    for note in in_use(term, Field::Definition) {
        let Some(text) = note.text().filter(|it| !it.starts_with(is_good_start)) else {
            continue;
        };
        let problem = found.add_note("has a definition that starts without a capital: {}", note);
        // A capital would spoil a word such as "mRNA" or "p53".
        let word = text.split([' ', ',']).next().unwrap_or_default();
        if !word.is_empty() && word.bytes().all(|it| it.is_ascii_lowercase()) {
            let capitalised = text[..1].to_ascii_uppercase() + &text[1..];
            problem
                .fixes
                .extend(note.respelt("Capitalise it", capitalised));
        }
    }
}

pub fn invalid_xref(term: &Examined, found: &mut Faults) {
    for note in term.fields(Field::CrossReference) {
        let Some(text) = note.text().filter(|it| !is_prefixed_id(it)) else {
            continue;
        };
        let problem = found.add_note(
            "has the cross-reference {}, which is not like PREFIX:ID",
            note,
        );
        let parts = Vec::from_iter(text.splitn(2, ':').map(|it| it.trim_matches(BLANKS)));
        let tight = Some(parts.join(":")).filter(|it| is_prefixed_id(it));
        problem
            .fixes
            .extend(tight.and_then(|it| note.respelt("Remove the space", it)));
    }
}

fn is_prefixed_id(text: &str) -> bool {
    // ROBOT's pattern lets a last line break pass.
    let text = text.strip_suffix('\n').unwrap_or(text);
    let text = text.strip_suffix('\r').unwrap_or(text);
    text.split_once(':').is_some_and(|(prefix, id)| {
        prefix.len() >= 2
            && prefix
                .chars()
                .all(|it| it.is_ascii_alphanumeric() || "_.-".contains(it))
            && prefix.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_')
            && !prefix.ends_with(['.', '-'])
            && !id.is_empty()
            && !id.contains(BLANKS)
    })
}

pub fn deprecated_boolean_datatype(term: &Examined, found: &mut Faults) {
    for note in term.fields(Field::Deprecated) {
        match note.value() {
            AnnotationValue::Literal(Literal::Datatype { datatype_iri, .. })
                if **datatype_iri == *xsd::BOOLEAN => {}
            AnnotationValue::Literal(value) => {
                let problem =
                    found.add_note("has {} for owl:deprecated, which is no xsd:boolean", note);
                let literal = value.literal().trim().to_lowercase();
                if matches!(&*literal, "true" | "false") {
                    let boolean = Literal::Datatype {
                        literal,
                        datatype_iri: iri(xsd::BOOLEAN),
                    };
                    problem
                        .fixes
                        .push(note.with_value("Make it a boolean", boolean));
                }
            }
            _ => {}
        }
    }
}

pub fn missing_obsolete_label(term: &Examined, found: &mut Faults) {
    for note in term.fields(Field::Label).filter(|_| term.is_deprecated()) {
        if let Some(text) = note.text().filter(|it| !says_obsolete(it)) {
            let problem = found.add(
                "is deprecated, but its label does not start with “obsolete”",
                [],
            );
            let fix = note.respelt("Add “obsolete”", format!("obsolete {text}"));
            problem.at(note.axiom, &[]).fixes.extend(fix);
        }
    }
}

pub fn misused_obsolete_label(term: &Examined, found: &mut Faults) {
    for note in in_use(term, Field::Label).filter(|it| it.text().is_some_and(says_obsolete)) {
        if term.term.iri.as_deref() != Some(OBSOLETE_CLASS) {
            found
                .add("is labelled obsolete, but is not deprecated", [])
                .at(note.axiom, &[]);
        }
    }
}

fn says_obsolete(label: &str) -> bool {
    const WORD: &str = "obsolete";
    label
        .get(..WORD.len())
        .is_some_and(|it| it.eq_ignore_ascii_case(WORD))
}

pub fn misused_replaced_by(term: &Examined, found: &mut Faults) {
    for note in in_use(term, Field::ReplacedBy) {
        found.add_note("is replaced by {}, but is not deprecated", note);
    }
}
