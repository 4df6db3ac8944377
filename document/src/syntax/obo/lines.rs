//! Finds the lines that state an axiom. A candidate is used only if it reads back as that axiom.

use std::sync::Arc;

use horned_owl::model::{ArcStr, EquivalentClasses, SubObjectPropertyExpression};
use rustc_hash::FxHashMap;

use super::clause::{self, Clause, escape};
use super::comments;
use super::order::tag_in;
use super::portable;
use super::read::Reader;
use super::vocabulary::{self as obo, tag_of};
use crate::model::{
    Annotation, AnnotationValue, Axiom, ClassExpression, Component, Entity, EntityKind, Iri,
    ObjectPropertyExpression, for_each_iri,
};
use crate::syntax::label_in;

type Extras = Vec<(&'static str, String)>;

pub(super) struct Speller<'a> {
    pub reader: Reader,
    pub shorthands: FxHashMap<String, String>,
    labels: FxHashMap<&'a str, &'a str>,
}

impl<'a> Speller<'a> {
    /// The labels among `axioms` become the comments after ids.
    pub(super) fn new(reader: Reader, axioms: &'a [Arc<Axiom>]) -> Self {
        let mut names: Vec<&String> = reader.ids.shorthands.keys().collect();
        names.sort_unstable();
        let shorthands = names
            .into_iter()
            .map(|name| (reader.ids.expand(name), name.clone()))
            .collect();
        let labels = axioms.iter().rev().filter_map(|it| label_in(it));
        Self {
            reader,
            shorthands,
            labels: labels.map(|(iri, label)| (&**iri, label)).collect(),
        }
    }

    /// Takes the labels among `imported` for the ids that have none.
    pub(super) fn with_imports(mut self, imported: &'a [Arc<Axiom>]) -> Self {
        for (iri, label) in imported.iter().filter_map(|it| label_in(it)) {
            self.labels.entry(iri).or_insert(label);
        }
        self
    }

    /// The label as a comment shows it.
    pub(super) fn label(&self, iri: &str) -> Option<String> {
        self.labels.get(iri).map(|label| comments::shown(label))
    }

    pub(super) fn id(&self, iri: &str) -> String {
        escape(
            &self
                .shorthands
                .get(iri)
                .cloned()
                .unwrap_or_else(|| self.reader.ids.contract(iri)),
            " !{",
        )
    }

    /// Whether the IRI has an id that the OWL API reads back as that IRI.
    pub(super) fn can_name(&self, iri: &str) -> bool {
        portable::is_id(iri) || self.reader.ids.contract(iri) != iri
    }

    /// Whether the OWL API would read the ids and the qualifiers of the axiom's lines as meant.
    pub(super) fn is_portable(&self, axiom: &Axiom) -> bool {
        let on_it = match &axiom.component {
            Component::Import(_) => return true,
            Component::OntologyAnnotation(it) => &it.0.ann,
            _ => &axiom.ann,
        };
        let mut keys = on_it.iter().filter_map(|it| tag_of(&it.ap));
        let mut is_portable = keys.all(portable::is_annotating);
        for_each_iri(axiom, |_, iri| is_portable &= self.can_name(iri));
        is_portable
    }

    /// The lines that say `axiom` in the stanza of `subject`, or in the header if there is none.
    /// `is_taken` says whether a tag cannot be used, as when it may come only once and is there already.
    pub(super) fn lines(
        &mut self,
        axiom: &Axiom,
        subject: Option<&Entity>,
        is_taken: impl Fn(&str) -> bool,
    ) -> Option<Vec<String>> {
        if !self.is_portable(axiom) {
            return None;
        }
        let proposals = match (&axiom.component, subject) {
            (Component::AnnotationAssertion(it), Some(_)) => {
                let mut proposals = self.annotation(&it.ann, &axiom.ann, subject);
                // The OWL API writes a metadata tag between two ids as a relationship.
                if let Some(value) = iri_of(&it.ann.av)
                    && self.reader.ids.metadata_tags.contains(&*it.ann.ap.0)
                {
                    let line =
                        self.line("relationship", &[&it.ann.ap.0, value], &Vec::new(), axiom);
                    proposals.insert(proposals.len().saturating_sub(1), vec![line]);
                }
                proposals
            }
            (Component::OntologyAnnotation(it), None) => self.annotation(&it.0, &it.0.ann, None),
            (Component::Import(it), None) => vec![vec![format!("import: {}", escape(&it.0, "!{"))]],
            (_, Some(subject)) => self.logical(axiom, subject).into_iter().collect(),
            _ => Vec::new(),
        };
        let mut free = proposals
            .into_iter()
            .filter(|lines| !is_taken(tag_in(&lines[0])));
        free.find(|lines| self.says(lines, subject, |found| found == axiom))
    }

    /// Whether the lines can be read, state at least one axiom, and state only wanted ones.
    pub(super) fn says(
        &mut self,
        lines: &[String],
        subject: Option<&Entity>,
        is_wanted: impl Fn(&Axiom) -> bool,
    ) -> bool {
        let text = lines.join("\n");
        self.reader.found.clear();
        let clauses = clause::lines(&text, 0..text.len()).map(|line| Clause::new(&text, line));
        let read = clauses
            .collect::<Result<Vec<_>, _>>()
            .and_then(|mut clauses| match subject {
                Some(subject) => self.reader.clauses(subject, clauses),
                None => clauses
                    .iter_mut()
                    .try_for_each(|clause| self.reader.header_line(clause)),
            });
        let mut stated = self
            .reader
            .found
            .iter()
            .filter(|found| !found.lines.is_empty())
            .peekable();
        read.is_ok() && stated.peek().is_some() && stated.all(|found| is_wanted(&found.axiom))
    }

    pub(super) fn qualifiers<'b>(
        &self,
        extras: &Extras,
        annotations: impl IntoIterator<Item = &'b Annotation>,
    ) -> String {
        let own = extras
            .iter()
            .map(|(key, value)| ((*key).to_owned(), value.as_str()));
        let others = annotations.into_iter().map(|annotation| {
            let key = tag_of(&annotation.ap)
                .map_or_else(|| self.reader.ids.contract(&annotation.ap), str::to_owned);
            (
                escape(&key, "=,{}"),
                text_of(&annotation.av).unwrap_or_default(),
            )
        });
        let pairs: Vec<String> = own
            .chain(others)
            .map(|(key, value)| format!("{key}={}", quoted(value)))
            .collect();
        if pairs.is_empty() {
            String::new()
        } else {
            format!(" {{{}}}", pairs.join(", "))
        }
    }

    fn line(&self, tag: &str, iris: &[&Iri], extras: &Extras, axiom: &Axiom) -> String {
        let ids: Vec<String> = iris.iter().map(|iri| self.id(iri)).collect();
        let annotations = axiom
            .ann
            .iter()
            .filter(|annotation| !annotation.ap.is_as(obo::REVERSIBLE_CHAIN));
        let mut line = format!(
            "{tag}: {}{}",
            ids.join(" "),
            self.qualifiers(extras, annotations)
        );
        // A relation with a plain name for its id needs no label.
        let is_shown = |at: &usize| at + 1 == ids.len() || ids[*at].contains(':');
        let shown = (0..ids.len()).filter(is_shown);
        let mut labels: Vec<_> = shown.filter_map(|at| self.label(iris[at])).collect();
        labels.retain(|it| !it.is_empty());
        if !labels.is_empty() && comments::is_commented(tag) {
            line.extend([" ! ", &labels.join(" ")]);
        }
        line.trim_end().to_owned()
    }

    fn logical(&self, axiom: &Axiom, subject: &Entity) -> Option<Vec<String>> {
        use Component as C;
        let line = |tag, iris: &[&Iri]| Some(vec![self.line(tag, iris, &Vec::new(), axiom)]);
        let other = |tag, iris: Option<Vec<&Iri>>| {
            line(tag, &[iris?.into_iter().find(|iri| **iri != subject.iri)?])
        };
        let is = |tag| {
            Some(vec![format!(
                "{tag}: true{}",
                self.qualifiers(&Vec::new(), &axiom.ann)
            )])
        };
        match &axiom.component {
            C::SubClassOf(it) => {
                let (iris, mut extras) = self.operand(&it.sup)?;
                if let ClassExpression::ObjectIntersectionOf(all) = &it.sub {
                    let (context, _) = self.operand(all.get(1)?)?;
                    extras.extend(
                        ["gci_relation", "gci_filler"]
                            .into_iter()
                            .zip(context.iter().map(|iri| self.id(iri))),
                    );
                }
                Some(vec![self.line(
                    if iris.len() == 1 {
                        "is_a"
                    } else {
                        "relationship"
                    },
                    &iris,
                    &extras,
                    axiom,
                )])
            }
            C::EquivalentClasses(it) => self
                .definition(it, axiom)
                .or_else(|| other("equivalent_to", it.0.iter().map(class).collect())),
            C::DisjointClasses(it) => other("disjoint_from", it.0.iter().map(class).collect()),
            C::SubObjectPropertyOf(it) => match &it.sub {
                SubObjectPropertyExpression::ObjectPropertyExpression(_) => {
                    line("is_a", &[property(&it.sup)?])
                }
                SubObjectPropertyExpression::ObjectPropertyChain(links) => {
                    let links: Vec<&Iri> = links.iter().map(property).collect::<Option<_>>()?;
                    match axiom
                        .ann
                        .iter()
                        .any(|annotation| annotation.ap.is_as(obo::REVERSIBLE_CHAIN))
                    {
                        true => line("equivalent_to_chain", &links),
                        false if links.first() == Some(&&subject.iri) => {
                            line("transitive_over", &links[1..])
                        }
                        false => line("holds_over_chain", &links),
                    }
                }
            },
            C::EquivalentObjectProperties(it) => {
                other("equivalent_to", it.0.iter().map(property).collect())
            }
            C::DisjointObjectProperties(it) => {
                other("disjoint_from", it.0.iter().map(property).collect())
            }
            C::InverseObjectProperties(it) => other("inverse_of", Some(vec![&it.0.0, &it.1.0])),
            C::ObjectPropertyDomain(it) => line("domain", &[class(&it.ce)?]),
            C::ObjectPropertyRange(it) => line("range", &[class(&it.ce)?]),
            C::TransitiveObjectProperty(_) => is("is_transitive"),
            C::ReflexiveObjectProperty(_) => is("is_reflexive"),
            C::SymmetricObjectProperty(_) => is("is_symmetric"),
            C::AsymmetricObjectProperty(_) => is("is_asymmetric"),
            C::FunctionalObjectProperty(_) => is("is_functional"),
            C::InverseFunctionalObjectProperty(_) => is("is_inverse_functional"),
            C::ClassAssertion(it) if subject.kind == EntityKind::Individual => {
                line("instance_of", &[class(&it.ce)?])
            }
            _ => None,
        }
    }

    fn definition(
        &self,
        equivalence: &EquivalentClasses<ArcStr>,
        axiom: &Axiom,
    ) -> Option<Vec<String>> {
        let (tag, operands) = match self.reader.ids.within_view(equivalence.0.get(1)?)? {
            ClassExpression::ObjectIntersectionOf(all) => ("intersection_of", all),
            ClassExpression::ObjectUnionOf(all) if all.iter().all(|it| class(it).is_some()) => {
                ("union_of", all)
            }
            _ => return None,
        };
        let lines = operands.iter().map(|operand| {
            self.operand(operand)
                .map(|(iris, extras)| self.line(tag, &iris, &extras, axiom))
        });
        lines
            .collect::<Option<Vec<_>>>()
            .filter(|lines| !lines.is_empty())
    }

    /// A class, or a relation and a class with the qualifiers that say how it restricts.
    fn operand<'b>(&self, expression: &'b ClassExpression) -> Option<(Vec<&'b Iri>, Extras)> {
        use ClassExpression as E;
        let (ope, filler, extra) = match expression {
            E::Class(class) => return Some((vec![&class.0], Vec::new())),
            E::ObjectIntersectionOf(all) => {
                let ((iris, mut extras), (_, more)) =
                    (self.operand(all.first()?)?, self.operand(all.get(1)?)?);
                extras.extend(
                    extras
                        .is_empty()
                        .then(|| ("all_some", "true".to_owned()))
                        .into_iter()
                        .chain(more),
                );
                return Some((iris, extras));
            }
            E::ObjectHasValue {
                ope,
                i: crate::model::Individual::Named(named),
            } => {
                return Some((vec![property(ope)?, &named.0], Vec::new()));
            }
            E::ObjectSomeValuesFrom { ope, bce } => (ope, bce, None),
            E::ObjectAllValuesFrom { ope, bce } => match &**bce {
                E::ObjectComplementOf(filler) => {
                    (ope, filler, Some(("cardinality", "0".to_owned())))
                }
                _ => (ope, bce, Some(("all_only", "true".to_owned()))),
            },
            E::ObjectExactCardinality { n, ope, bce } => {
                (ope, bce, Some(("cardinality", n.to_string())))
            }
            E::ObjectMinCardinality { n, ope, bce } => {
                (ope, bce, Some(("minCardinality", n.to_string())))
            }
            E::ObjectMaxCardinality { n, ope, bce } => {
                (ope, bce, Some(("maxCardinality", n.to_string())))
            }
            _ => return None,
        };
        Some((
            vec![property(ope)?, class(filler)?],
            extra.into_iter().collect(),
        ))
    }
}

pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", escape(text, "\""))
}

pub(super) fn text_of(value: &AnnotationValue) -> Option<&str> {
    match value {
        AnnotationValue::Literal(literal) => Some(literal.literal()),
        _ => None,
    }
}

pub(super) fn iri_of(value: &AnnotationValue) -> Option<&Iri> {
    match value {
        AnnotationValue::IRI(iri) => Some(iri),
        _ => None,
    }
}

fn class(expression: &ClassExpression) -> Option<&Iri> {
    match expression {
        ClassExpression::Class(class) => Some(&class.0),
        _ => None,
    }
}

fn property(expression: &ObjectPropertyExpression) -> Option<&Iri> {
    expression.as_property().map(|property| &property.0)
}
