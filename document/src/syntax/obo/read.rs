//! Reads a file: first what ids mean, then block by block.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use horned_owl::model::{self as owl, ArcStr};
use rustc_hash::{FxHashMap, FxHashSet};

use super::clause::{Clause, Qualifiers, lines};
use super::ids::Ids;
use super::survey::{Splits, survey};
use super::vocabulary::{IN_OWL, LANGUAGE, OBO, TAGS};
use crate::model::vocabulary::{rdfs, xsd};
use crate::model::{
    Annotation, AnnotationValue, Axiom, ClassExpression, Component, Entity, EntityKind, Interner,
    Iri, Literal, canonical,
};
use crate::syntax::{Input, Reading};
use crate::text::{Fault, excerpt};

pub(super) fn document(input: &Input<'_>) -> Result<Reading, Fault> {
    let text = input.text;
    let (header, stanzas) = blocks(text);
    let mut reader = Reader::of(input, header.clone(), &stanzas)?;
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

/// An axiom, and the offsets of the lines that state it. One that is only implied has none.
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
    pub splits: Splits,
    /// The offsets of the stanzas that repeat the id of an earlier one.
    pub continuations: FxHashSet<usize>,
    /// The tags that there has been a warning about.
    warned: FxHashSet<String>,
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
            splits: Splits::default(),
            continuations: FxHashSet::default(),
            warned: FxHashSet::default(),
            interner: Interner::new(),
            buffer: String::new(),
            tags: FxHashMap::default(),
            declared: FxHashSet::default(),
        }
    }

    /// A reader for a file with this header and these stanzas.
    pub(super) fn of(
        input: &Input<'_>,
        header: Range<usize>,
        stanzas: &[Range<usize>],
    ) -> Result<Self, Fault> {
        let (ids, splits) = survey(input.text, header, stanzas)?;
        let continuations = splits.values().flat_map(|parts| &parts[1..]);
        Ok(Self {
            continuations: continuations.map(|part| part.start).collect(),
            splits,
            ..Self::new(ids, input.base)
        })
    }

    /// Says, once for each tag, that a line with a logical meaning in OBO only annotates.
    pub(super) fn warn_of_annotating(&mut self, clause: &Clause<'_>) {
        if self.warned.insert(clause.tag.to_owned()) {
            let message = format!(
                "`{}` is kept as an annotation here; as in Protégé, nothing is inferred from it",
                excerpt(clause.tag)
            );
            self.warnings.push(Fault::new(clause.line.start, message));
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
        self.state_by(smallvec::smallvec![line], component.into(), annotations);
    }

    pub(super) fn state_by(
        &mut self,
        lines: smallvec::SmallVec<[usize; 2]>,
        mut component: Component,
        annotations: BTreeSet<Annotation>,
    ) {
        if let Component::EquivalentClasses(owl::EquivalentClasses(all)) = &mut component
            && let Some(view) = &self.ids.view
        {
            look_through(&self.interner.iri(view), all);
        }
        let axiom = canonical(Axiom::new(component, annotations));
        self.found.push(Found { axiom, lines });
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
        let property = match clause.starts_with('"') {
            true => self.iri(&clause.quoted()?),
            false => self.iri(clause.id()?.trim_end_matches(':')),
        };

        let is_quoted = clause.starts_with('"');
        let value = if is_quoted {
            clause.quoted()?
        } else {
            clause.id()?
        };
        let value = match clause.word_or_quoted()? {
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

/// Under a `logical-definition-view-relation`, a class is what has that relation to something that
/// meets its definition.
fn look_through(view: &Iri, equivalents: &mut [ClassExpression]) {
    let is_named = |it: &ClassExpression| matches!(it, ClassExpression::Class(_));
    if equivalents.iter().filter(|it| is_named(it)).count() == 1 {
        for definition in equivalents.iter_mut().filter(|it| !is_named(it)) {
            *definition = ClassExpression::ObjectSomeValuesFrom {
                ope: view.into(),
                bce: Box::new(definition.clone()),
            };
        }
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
