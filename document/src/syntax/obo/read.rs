//! Reads a file: first what ids mean, then block by block.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use horned_owl::model::{self as owl, ArcStr};
use rustc_hash::{FxHashMap, FxHashSet};

use super::clause::{Clause, Qualifiers, lines};
use super::ids::Ids;
use super::vocabulary::{IN_OWL, LANGUAGE, OBO, TAGS};
use crate::model::vocabulary::{rdfs, xsd};
use crate::model::{
    Annotation, AnnotationValue, Axiom, Component, Entity, EntityKind, Interner, Iri, Literal,
    canonical,
};
use crate::source::Fault;
use crate::syntax::{Input, Reading};

pub(super) fn document(input: &Input<'_>) -> Result<Reading, Fault> {
    let text = input.text;
    let (header, stanzas) = blocks(text);
    let mut reader = Reader::new(survey(text, header.clone(), &stanzas)?, input.base);
    let mut reading = Reading {
        prefixes: reader.ids.idspaces.clone(),
        ..Reading::default()
    };
    for (name, namespace) in [("obo", OBO), ("oboInOwl", IN_OWL)] {
        if reading.prefixes.get(name).is_none() {
            reading.prefixes.insert(name, namespace);
        }
    }
    for line in lines(text, header.clone()) {
        let mut clause = Clause::new(text, line.clone())?;
        if clause.tag == "idspace" {
            reading
                .prefix_declarations
                .push((clause.id()?.into(), line));
        }
    }
    let expected: FxHashSet<Arc<Axiom>> = input.expected.iter().cloned().collect();
    let shared = |found: Found| {
        let axiom = Arc::new(found.axiom);
        expected.get(&axiom).map_or(axiom, Arc::clone)
    };
    for (position, block) in [header].into_iter().chain(stanzas).enumerate() {
        match position {
            0 => reader.header(text, block.clone())?,
            _ => drop(reader.stanza(text, block.clone())?),
        }
        reading.axioms.extend(reader.found.drain(..).map(shared));
        reading.end_block(block);
    }
    reading.warnings = reader.warnings;
    Ok(reading)
}

/// The header, which may be empty, and the stanzas.
pub(super) fn blocks(text: &str) -> (Range<usize>, Vec<Range<usize>>) {
    let (mut header, mut stanzas) = (0..0, Vec::new());
    for line in lines(text, 0..text.len()) {
        match stanzas.last_mut() {
            _ if text.as_bytes()[line.start] == b'[' => stanzas.push(line),
            Some(stanza) => stanza.end = line.end,
            None => header.end = line.end,
        }
    }
    (header, stanzas)
}

pub(super) fn survey(
    text: &str,
    header: Range<usize>,
    stanzas: &[Range<usize>],
) -> Result<Ids, Fault> {
    let mut ids = Ids::default();
    for line in lines(text, header) {
        let mut clause = Clause::new(text, line)?;
        match clause.tag {
            "ontology" => ids.ontology = clause.word().map(String::from),
            "default-namespace" => ids.default_namespace = Some(clause.text(false).into()),
            "idspace" => ids.idspaces.insert(&clause.id()?, &clause.id()?),
            _ => {}
        }
    }
    for stanza in stanzas
        .iter()
        .filter(|stanza| text[stanza.start..].starts_with("[Typedef]"))
    {
        let (mut id, mut xrefs, mut is_metadata, mut is_class_level) =
            (None, Vec::new(), false, false);
        for line in lines(text, stanza.clone()).skip(1) {
            let mut clause = Clause::new(text, line)?;
            match (clause.tag, clause.word()) {
                ("id", word) => id = word,
                ("xref", Some(word)) if word.contains(':') => xrefs.push(word),
                ("is_metadata_tag", Some(word)) => is_metadata = word == "true",
                ("is_class_level", Some(word)) => is_class_level = word == "true",
                _ => {}
            }
        }
        let Some(id) = id else { continue };
        let standard = xrefs
            .iter()
            .find(|xref| xref.starts_with("BFO:") || xref.starts_with("RO:"));
        if let Some(xref) = standard.or(xrefs.first()).filter(|_| !id.contains(':')) {
            ids.shorthands.insert(id.to_string(), xref.to_string());
        }
        let iri = ids.expand(&id);
        ids.class_level.extend(is_class_level.then(|| iri.clone()));
        if is_metadata {
            &mut ids.metadata_tags
        } else {
            &mut ids.relations
        }
        .insert(iri);
    }
    Ok(ids)
}

/// An axiom, and where the lines start that state it. One that merely follows from a line has none.
pub(super) struct Found {
    pub axiom: Axiom,
    pub lines: smallvec::SmallVec<[usize; 2]>,
}

/// Turns lines into axioms, which gather in `found`.
pub(super) struct Reader {
    pub ids: Ids,
    pub base: String,
    pub found: Vec<Found>,
    pub warnings: Vec<Fault>,
    interner: Interner,
    buffer: String,
    tags: FxHashMap<String, Iri>,
    declared: FxHashSet<Entity>,
}

impl Reader {
    pub(super) fn new(ids: Ids, base: &str) -> Self {
        Self {
            ids,
            base: base.to_owned(),
            found: Vec::new(),
            warnings: Vec::new(),
            interner: Interner::new(),
            buffer: String::new(),
            tags: FxHashMap::default(),
            declared: FxHashSet::default(),
        }
    }

    pub(super) fn intern(&mut self, iri: &str) -> Iri {
        self.interner.iri(iri)
    }

    pub(super) fn iri(&mut self, id: &str) -> Iri {
        self.ids.expand_into(id, &mut self.buffer);
        self.interner.iri(&self.buffer)
    }

    pub(super) fn state(
        &mut self,
        line: usize,
        component: impl Into<Component>,
        annotations: BTreeSet<Annotation>,
    ) {
        self.found.push(Found {
            axiom: canonical(Axiom::new(component, annotations)),
            lines: smallvec::smallvec![line],
        });
    }

    pub(super) fn imply(&mut self, component: impl Into<Component>) {
        self.found.push(Found {
            axiom: canonical(component.into()),
            lines: smallvec::SmallVec::new(),
        });
    }

    /// Declares an entity that is mentioned, the first time that it is.
    pub(super) fn mention(&mut self, kind: EntityKind, iri: Iri) -> Iri {
        let entity = Entity::new(kind, iri.clone());
        if self.declared.insert(entity.clone()) {
            self.imply(entity.declaration());
        }
        iri
    }

    /// The annotation property that a tag or a qualifier stands for.
    pub(super) fn property(&mut self, tag: &str) -> owl::AnnotationProperty<ArcStr> {
        if let Some(known) = self.tags.get(tag) {
            return known.into();
        }
        let listed = TAGS.iter().find(|entry| entry.0 == tag);
        let iri = match listed {
            Some(entry) => self.intern(entry.1),
            None if tag.contains(':') || self.ids.metadata_tags.contains(&self.ids.expand(tag)) => {
                self.iri(tag)
            }
            None => self.intern(&[IN_OWL, &tag.replace(' ', "%20")].concat()),
        };
        self.tags.insert(tag.to_owned(), iri.clone());
        self.mention(EntityKind::AnnotationProperty, iri.clone());
        let label = listed
            .map(|entry| entry.2)
            .or(tag.starts_with("treat-xrefs-as-").then_some(tag));
        if let Some(label) = label.filter(|label| !label.is_empty()) {
            let ap = self.intern(rdfs::LABEL).into();
            self.imply(assertion(&iri, annotation(ap, plain(label))));
        }
        iri.into()
    }

    pub(super) fn tagged(&mut self, tag: &str, value: impl Into<AnnotationValue>) -> Annotation {
        annotation(self.property(tag), value.into())
    }

    pub(super) fn truth(&mut self, value: bool) -> AnnotationValue {
        Literal::Datatype {
            literal: value.to_string(),
            datatype_iri: self.intern(xsd::BOOLEAN),
        }
        .into()
    }

    pub(super) fn annotations(&mut self, qualifiers: Qualifiers<'_>) -> BTreeSet<Annotation> {
        let mut annotations = BTreeSet::new();
        for (key, value) in qualifiers {
            annotations.insert(self.tagged(&key, plain(value)));
        }
        annotations
    }

    /// The value of `property_value`: a relation, then a text and its datatype or an id.
    pub(super) fn property_value(&mut self, clause: &mut Clause<'_>) -> Result<Annotation, Fault> {
        let property = self.iri(clause.id()?.trim_end_matches(':'));

        let is_quoted = clause.starts_with('"');
        let value = if is_quoted {
            clause.quoted()?
        } else {
            clause.id()?
        };
        let value = match clause.word() {
            Some(datatype) => Literal::Datatype {
                literal: value.into(),
                datatype_iri: self.iri(&datatype),
            }
            .into(),
            None if is_quoted => plain(value),
            None => self.iri(&value).into(),
        };
        Ok(annotation(property.into(), value))
    }

    /// Reads the qualifiers that close a line with an annotation on it; one may be its language.
    pub(super) fn close<'a>(
        &mut self,
        clause: &mut Clause<'a>,
        mut qualifiers: Qualifiers<'a>,
        annotation: &mut Annotation,
    ) -> Result<(), Fault> {
        qualifiers.extend(clause.end()?);
        if let Some(at) = qualifiers.iter().position(|(key, _)| key == LANGUAGE)
            && let AnnotationValue::Literal(literal) = &mut annotation.av
        {
            *literal = Literal::Language {
                literal: literal.literal().clone(),
                lang: qualifiers.remove(at).1.into(),
            };
        }
        if !qualifiers.is_empty() {
            annotation.ann.append(&mut self.annotations(qualifiers));
        }
        Ok(())
    }
}

pub(super) fn plain(text: impl Into<String>) -> AnnotationValue {
    Literal::Simple {
        literal: text.into(),
    }
    .into()
}

pub(super) fn annotation(ap: owl::AnnotationProperty<ArcStr>, av: AnnotationValue) -> Annotation {
    Annotation {
        ap,
        av,
        ann: BTreeSet::new(),
    }
}

pub(super) fn assertion(subject: &Iri, ann: Annotation) -> Component {
    owl::AnnotationAssertion {
        subject: subject.into(),
        ann,
    }
    .into()
}
