//! What the lines of a stanza say about its subject.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ops::Range;

use horned_owl::model as owl;

use super::clause::{Clause, Qualifiers, lines};
use super::read::{Reader, assertion, plain};
use super::survey;
use crate::model::{
    Annotation, ClassExpression, Component, Entity, EntityKind, ObjectPropertyExpression,
};
use crate::text::{Fault, excerpt};

/// The lines of a stanza that together define its subject.
#[derive(Default)]
struct Operands {
    classes: Vec<ClassExpression>,
    annotations: BTreeSet<Annotation>,
    lines: Vec<usize>,
}

impl Reader {
    /// Returns the subject, unless the stanza is of a kind that OWL has no meaning for.
    pub(super) fn stanza(
        &mut self,
        text: &str,
        stanza: Range<usize>,
    ) -> Result<Option<Entity>, Fault> {
        let mut lines = lines(text, stanza.clone());
        let heading = lines.next().map_or("", |line| &text[line]);
        let kind = match heading.split_once(']').map(|(name, _)| name) {
            Some("[Term") => EntityKind::Class,
            Some("[Typedef") => EntityKind::ObjectProperty,
            Some("[Instance") => EntityKind::Individual,
            None => {
                return Err(Fault::new(
                    stanza.start + heading.len(),
                    "expected `]` at the end of the stanza's name",
                ));
            }
            Some(_) => {
                self.warnings.push(Fault::new(
                    stanza.start,
                    format!("the stanza `{}` is passed over", excerpt(heading)),
                ));
                return Ok(None);
            }
        };
        let mut clauses = lines
            .map(|line| Clause::new(text, line))
            .collect::<Result<Vec<_>, _>>()?;
        let at = clauses.iter().position(|clause| clause.tag == "id");
        let mut id_line =
            clauses.remove(at.ok_or_else(|| Fault::new(stanza.start, "this stanza has no `id`"))?);
        if let Some(second) = clauses.iter().find(|clause| clause.tag == "id") {
            return Err(Fault::new(
                second.line.start,
                "this is a second `id` in one stanza; is a `[Term]` missing?",
            ));
        }
        let id = id_line.id()?;
        let iri = self.iri(&id);
        let is_metadata =
            kind == EntityKind::ObjectProperty && self.ids.metadata_tags.contains(&*iri);
        let subject = Entity::new(
            if is_metadata {
                EntityKind::AnnotationProperty
            } else {
                kind
            },
            iri,
        );
        self.imply(subject.declaration());
        // A definition and the default namespace depend on all the stanzas of an id, so they are
        // read with the first of them.
        let is_operand = |clause: &Clause<'_>| {
            kind == EntityKind::Class && matches!(clause.tag, "intersection_of" | "union_of")
        };
        let mut has_namespace = clauses.iter().any(|clause| clause.tag == "namespace");
        if let Some(parts) = self.splits.get(&stanza.start) {
            for clause in survey::clauses(text, &parts[1..]) {
                let clause = clause?;
                has_namespace |= clause.tag == "namespace";
                clauses.extend(Some(clause).filter(is_operand));
            }
        } else if self.continuations.contains(&stanza.start) {
            has_namespace = true;
            clauses.retain(|clause| !is_operand(clause));
        }
        let namespace = self
            .ids
            .default_namespace
            .clone()
            .filter(|_| !has_namespace);
        let shorthand = (kind == EntityKind::ObjectProperty
            && self.ids.shorthands.contains_key(&*id))
        .then(|| id.to_string());
        for (tag, value) in [
            ("id", Some(id.into_owned())),
            ("namespace", namespace),
            ("shorthand", shorthand),
        ] {
            if let Some(value) = value {
                let annotation = self.tagged(tag, plain(value));
                self.imply(assertion(&subject.iri, annotation));
            }
        }
        self.clauses(&subject, clauses)?;
        Ok(Some(subject))
    }

    pub(super) fn clauses(
        &mut self,
        subject: &Entity,
        clauses: Vec<Clause<'_>>,
    ) -> Result<(), Fault> {
        let (mut intersection, mut union) = (Operands::default(), Operands::default());
        for mut clause in clauses {
            let clause = &mut clause;
            let is_logical = match (subject.kind, clause.tag) {
                (EntityKind::Class, "intersection_of") => {
                    self.operand(clause, &mut intersection)?
                }
                (EntityKind::Class, "union_of") => self.operand(clause, &mut union)?,
                (_, "relationship" | "property_value") => self.relationship(subject, clause)?,
                (EntityKind::Class, "is_a" | "equivalent_to" | "disjoint_from") => {
                    self.term_line(subject, clause)?
                }
                (EntityKind::ObjectProperty, _) => self.relation_line(subject, clause)?,
                (EntityKind::AnnotationProperty, "is_a")
                | (EntityKind::Individual, "instance_of") => {
                    let (own, other) = (subject.iri.clone(), self.iri(&clause.id()?));
                    let component: Component = match subject.kind {
                        EntityKind::Individual => owl::ClassAssertion {
                            i: own.into(),
                            ce: other.into(),
                        }
                        .into(),
                        _ => owl::SubAnnotationPropertyOf {
                            sub: own.into(),
                            sup: other.into(),
                        }
                        .into(),
                    };
                    self.finish(clause, component)?
                }
                _ => false,
            };
            if !is_logical {
                if is_logical_tag(clause.tag) {
                    self.warn_of_annotating(clause);
                }
                self.annotation_line(subject, clause)?;
            }
        }
        self.define(subject, intersection, ClassExpression::ObjectIntersectionOf);
        self.define(subject, union, ClassExpression::ObjectUnionOf);
        Ok(())
    }

    /// States `component` with the line's qualifiers as its annotations.
    fn finish(
        &mut self,
        clause: &mut Clause<'_>,
        component: impl Into<Component>,
    ) -> Result<bool, Fault> {
        let annotations = self.annotations(clause.end()?);
        self.state(clause.line.start, component, annotations);
        Ok(true)
    }

    fn class(&mut self, id: &str) -> ClassExpression {
        self.iri(id).into()
    }

    fn operand(&mut self, clause: &mut Clause<'_>, operands: &mut Operands) -> Result<bool, Fault> {
        let (first, second) = (clause.id()?, clause.word());
        let mut qualifiers = clause.end()?;
        operands.classes.push(match second {
            Some(filler) => {
                self.restriction(&first, &filler, &mut qualifiers, clause.line.start)?
            }
            None => self.class(&first),
        });
        operands
            .annotations
            .append(&mut self.annotations(qualifiers));
        operands.lines.push(clause.line.start);
        Ok(true)
    }

    fn define(
        &mut self,
        subject: &Entity,
        mut operands: Operands,
        combine: fn(Vec<ClassExpression>) -> ClassExpression,
    ) {
        let definition = match operands.classes.len() {
            0 => return,
            1 => operands.classes.remove(0),
            _ => combine(operands.classes),
        };
        let equivalence = owl::EquivalentClasses(vec![subject.iri.clone().into(), definition]);
        self.state_by(
            operands.lines.into(),
            equivalence.into(),
            operands.annotations,
        );
    }

    fn term_line(&mut self, subject: &Entity, clause: &mut Clause<'_>) -> Result<bool, Fault> {
        let other = self.class(&clause.id()?);
        let mut qualifiers = clause.end()?;
        let own = self.in_context(subject, &mut qualifiers, clause.line.start)?;
        let component: Component = match clause.tag {
            "is_a" => owl::SubClassOf {
                sub: own,
                sup: other,
            }
            .into(),
            "equivalent_to" => owl::EquivalentClasses(vec![own, other]).into(),
            _ => owl::DisjointClasses(vec![own, other]).into(),
        };
        let annotations = self.annotations(qualifiers);
        self.state(clause.line.start, component, annotations);
        Ok(true)
    }

    /// The subject, narrowed by `gci_relation` and `gci_filler` if the line has them.
    fn in_context(
        &mut self,
        subject: &Entity,
        qualifiers: &mut Qualifiers<'_>,
        line: usize,
    ) -> Result<ClassExpression, Fault> {
        let own = subject.iri.clone().into();
        let Some(relation) = take(qualifiers, "gci_relation").filter(|it| !it.is_empty()) else {
            return Ok(own);
        };
        let filler = take(qualifiers, "gci_filler")
            .ok_or_else(|| Fault::new(line, "this `gci_relation` lacks its `gci_filler`"))?;
        let context = self.restriction(&relation, &filler, &mut Vec::new(), line)?;
        Ok(ClassExpression::ObjectIntersectionOf(vec![own, context]))
    }

    fn relationship(&mut self, subject: &Entity, clause: &mut Clause<'_>) -> Result<bool, Fault> {
        let mut ahead = clause.clone();
        let Some(relation) = ahead.word_or_quoted()? else {
            return ahead.expected("an id");
        };
        let property = self.iri(&relation);
        let is_fact = match (clause.tag, subject.kind) {
            ("relationship", EntityKind::Individual) => {
                !self.ids.metadata_tags.contains(&*property)
            }
            ("property_value", _) => {
                self.ids.relations.contains(&*property) && !ahead.starts_with('"')
            }
            _ => false,
        };
        let is_restriction = (clause.tag, subject.kind) == ("relationship", EntityKind::Class);
        if !is_fact && (!is_restriction || self.ids.metadata_tags.contains(&*property)) {
            return Ok(false);
        }
        let filler = ahead.id()?;
        if is_fact {
            let to = self.iri(&filler).into();
            let fact = owl::ObjectPropertyAssertion {
                ope: property.into(),
                from: subject.iri.clone().into(),
                to,
            };
            return Ok(ahead.clone().word().is_none() && self.finish(&mut ahead, fact)?);
        }
        let mut qualifiers = ahead.end()?;
        let sup = self.restriction(&relation, &filler, &mut qualifiers, clause.line.start)?;
        let sub = self.in_context(subject, &mut qualifiers, clause.line.start)?;
        let annotations = self.annotations(qualifiers);
        self.state(clause.line.start, owl::SubClassOf { sub, sup }, annotations);
        Ok(true)
    }

    fn restriction(
        &mut self,
        relation: &str,
        filler: &str,
        qualifiers: &mut Qualifiers<'_>,
        line: usize,
    ) -> Result<ClassExpression, Fault> {
        use ClassExpression as E;
        let (property, filler) = (self.iri(relation), self.iri(filler));
        let mut count = |key| {
            let number = take(qualifiers, key)
                .map(|text| text.parse::<u32>())
                .transpose();
            number.map_err(|_| Fault::new(line, format!("`{key}` must be a whole number")))
        };
        let (exactly, min, max) = (
            count("cardinality")?,
            count("minCardinality")?,
            count("maxCardinality")?,
        );
        let [some, only] = ["all_some", "all_only"]
            .map(|key| take(qualifiers, key).is_some_and(|it| it.eq_ignore_ascii_case("true")));
        let (ope, bce) = (
            || ObjectPropertyExpression::from(&property),
            || Box::new(E::from(filler.clone())),
        );
        let at_least = |n| E::ObjectMinCardinality {
            n,
            ope: ope(),
            bce: bce(),
        };
        let at_most = |n| E::ObjectMaxCardinality {
            n,
            ope: ope(),
            bce: bce(),
        };
        let exists = || E::ObjectSomeValuesFrom {
            ope: ope(),
            bce: bce(),
        };
        let all = |bce| E::ObjectAllValuesFrom { ope: ope(), bce };
        Ok(match (exactly, min, max) {
            (Some(n @ 1..), ..) => E::ObjectExactCardinality {
                n,
                ope: ope(),
                bce: bce(),
            },
            (Some(0), ..) | (_, _, Some(0)) => all(E::ObjectComplementOf(bce()).into()),
            (_, Some(min), Some(max)) => E::ObjectIntersectionOf(vec![at_least(min), at_most(max)]),
            (_, Some(min), None) => at_least(min),
            (_, None, Some(max)) => at_most(max),
            _ if only && some => E::ObjectIntersectionOf(vec![exists(), all(bce())]),
            _ if only => all(bce()),
            _ if self.ids.class_level.contains(&*property) => E::ObjectHasValue {
                ope: ope(),
                i: filler.clone().into(),
            },
            _ => exists(),
        })
    }
}

/// The tags that say something logical in OBO, though in some stanzas nothing that OWL can.
fn is_logical_tag(tag: &str) -> bool {
    matches!(
        tag,
        "is_a"
            | "intersection_of"
            | "union_of"
            | "equivalent_to"
            | "disjoint_from"
            | "disjoint_over"
            | "instance_of"
    )
}

fn take<'a>(qualifiers: &mut Qualifiers<'a>, key: &str) -> Option<Cow<'a, str>> {
    Some(
        qualifiers
            .remove(qualifiers.iter().position(|qualifier| qualifier.0 == key)?)
            .1,
    )
}
