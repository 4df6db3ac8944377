//! Decides where added axioms go in a file that has one axiom to a block.

use std::collections::VecDeque;

use horned_owl::model::{ComponentKind, Kinded};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Axiom, Component, Entity, Iri, Subject, subject_of};
use crate::syntax::{Block, Change, ParsedText};
use crate::text::splice::{Splice, after_trailing_comment, indentation};

/// How the usual writers of a syntax order a file.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Grouping {
    /// Everything about one entity stands together.
    BySubject,
    /// All axioms of one kind stand together.
    ByKind,
}

/// What axioms share that belong next to each other: subject, kind, and an assertion's property.
type Family<'a> = (&'a str, ComponentKind, Option<&'a Iri>);

fn family(axiom: &Axiom) -> Family<'_> {
    let subject = match subject_of(&axiom.component) {
        Subject::Anonymous(individual) => individual,
        subject => subject.iri().map_or("", |iri| iri),
    };
    let property = match &axiom.component {
        Component::AnnotationAssertion(it) => Some(&it.ann.ap.0),
        Component::OntologyAnnotation(it) => Some(&it.0.ap.0),
        Component::DataPropertyAssertion(it) => Some(&it.dp.0),
        Component::ObjectPropertyAssertion(it) => it.ope.as_property().map(|property| &property.0),
        _ => None,
    };
    (subject, axiom.kind(), property)
}

const DECLARATIONS: u8 = 3;
const OTHER_AXIOMS: u8 = 4;

/// The parts of a file, which come in this order.
fn part(axiom: &Axiom) -> u8 {
    match axiom.component {
        Component::OntologyID(_) => 0,
        Component::Import(_) => 1,
        Component::OntologyAnnotation(_) => 2,
        _ if Entity::declared_by(&axiom.component).is_some() => DECLARATIONS,
        _ => OTHER_AXIOMS,
    }
}

/// The blocks of a file that new axioms can follow. The first block is the file's header, which
/// is left to the caller, as is any change of the ontology's name.
pub(crate) struct Placement<'a> {
    source: &'a ParsedText,
    change: &'a Change<'a>,
    grouping: Grouping,
    removed: FxHashMap<Family<'a>, VecDeque<&'a Block>>,
    last_of_family: FxHashMap<Family<'a>, &'a Block>,
    last_of_subject: FxHashMap<&'a str, &'a Block>,
    /// For each kind of axiom, the subjects in the order of the file.
    kinds: FxHashMap<ComponentKind, Vec<(&'a str, &'a Block)>>,
    last_of_part: [Option<&'a Block>; 5],
    /// Where each declaration is followed by the axioms about its entity, the last block of each
    /// such group. Empty where the declarations stand apart.
    groups: FxHashMap<&'a str, &'a Block>,
}

/// The groups that a file's declarations open, if it is laid out in that way.
fn groups(source: &ParsedText) -> FxHashMap<&str, &Block> {
    let (mut groups, mut open, mut filled) = (FxHashMap::default(), None, FxHashSet::default());
    for block in source.blocks().iter().skip(1) {
        for axiom in &source.axioms()[block.axioms()] {
            let subject = family(axiom).0;
            if part(axiom) == DECLARATIONS {
                open = Some(subject);
            } else if open == Some(subject) {
                filled.insert(subject);
            } else {
                open = None;
            }
            groups.extend(open.map(|it| (it, block)));
        }
    }
    // The last of a list of declarations may be followed by an axiom about it by chance.
    if filled.len() < 2 {
        groups.clear();
    }
    groups
}

impl<'a> Placement<'a> {
    pub(crate) fn new(source: &'a ParsedText, change: &'a Change<'a>, grouping: Grouping) -> Self {
        let mut placement = Placement {
            source,
            change,
            grouping,
            removed: FxHashMap::default(),
            last_of_family: FxHashMap::default(),
            last_of_subject: FxHashMap::default(),
            kinds: FxHashMap::default(),
            last_of_part: [source.blocks().first(), None, None, None, None],
            groups: groups(source),
        };
        for block in source.blocks().iter().skip(1) {
            source.axioms()[block.axioms()]
                .iter()
                .for_each(|axiom| placement.note(axiom, block));
        }
        placement
    }

    fn note(&mut self, axiom: &'a Axiom, block: &'a Block) {
        let family = family(axiom);
        if self.change.removes(axiom) {
            self.removed.entry(family).or_default().push_back(block);
        }
        self.last_of_family.insert(family, block);
        self.last_of_part[usize::from(part(axiom))] = Some(block);
        self.kinds
            .entry(family.1)
            .or_default()
            .push((family.0, block));
        if part(axiom) == OTHER_AXIOMS && !family.0.is_empty() {
            self.last_of_subject.insert(family.0, block);
        }
    }

    /// `render` gives an axiom's text, from the indentation of its first line.
    /// `usual_indentation` serves where the file has no axiom to take it from.
    pub(crate) fn splices(
        mut self,
        usual_indentation: &str,
        render: impl Fn(&Axiom, &str) -> String,
    ) -> Vec<Splice> {
        let text = self.source.text();
        let (mut splices, newcomers) = (Vec::new(), self.newcomers());
        for axiom in self.change.added.iter().filter(|axiom| part(axiom) > 0) {
            if let Some(block) = self
                .removed
                .get_mut(&family(axiom))
                .and_then(VecDeque::pop_front)
            {
                splices.push((
                    (None, 0),
                    Splice::replace(
                        block.range(),
                        render(axiom, indentation(text, block.range().start)),
                    ),
                ));
                continue;
            }
            let newcomer = newcomers.get_key_value(family(axiom).0);
            let Some(anchor) = newcomer.map(|it| *it.1).or_else(|| self.anchor(axiom)) else {
                continue;
            };
            let is_header = self.source.blocks().first() == Some(anchor);
            let indent = if is_header {
                usual_indentation
            } else {
                indentation(text, anchor.range().start)
            };
            let line = [self.source.line_end(), indent, &render(axiom, indent)].concat();
            splices.push((
                (newcomer.map(|it| *it.0), part(axiom)),
                Splice::insert(after_trailing_comment(text, anchor.range().end), line),
            ));
        }
        splices.sort_by_key(|(order, _)| *order);
        let removals = self
            .removed
            .values()
            .flatten()
            .map(|block| Splice::remove_lines(text, block.range()));
        splices
            .into_iter()
            .map(|(_, splice)| splice)
            .chain(removals)
            .collect()
    }

    /// In a file of groups, the block that the group of each new entity is to follow.
    fn newcomers(&self) -> FxHashMap<&'a str, &'a Block> {
        let declarations = self
            .change
            .added
            .iter()
            .filter(|it| part(it) == DECLARATIONS);
        let places = declarations.filter_map(|axiom| {
            let family = family(axiom);
            let is_new =
                !self.groups.contains_key(family.0) && !self.last_of_subject.contains_key(family.0);
            let last = || self.groups.values().max_by_key(|it| it.range().end);
            let before = match self.predecessor(family) {
                Some((subject, _)) => self.groups.get(subject),
                None => last(),
            };
            Some((family.0, *before.filter(|_| is_new)?))
        });
        places.collect()
    }

    /// The subject and block after which an axiom of `family` would stand in a sorted file. Keeping
    /// that order makes two people's additions seldom collide.
    fn predecessor(&self, family: Family) -> Option<(&'a str, &'a Block)> {
        let subjects = self.kinds.get(&family.1)?;
        let before = subjects.partition_point(|(subject, _)| *subject <= family.0);
        Some(subjects[before.saturating_sub(1)])
    }

    fn anchor(&self, axiom: &Axiom) -> Option<&'a Block> {
        let family = family(axiom);
        let by_kind = || self.predecessor(family).map(|it| it.1);
        let by_subject = || self.last_of_subject.get(family.0).copied();
        let relative = self
            .last_of_family
            .get(&family)
            .or(self.groups.get(family.0));
        let relative = relative.copied().or_else(|| match self.grouping {
            _ if part(axiom) < OTHER_AXIOMS => by_kind(),
            Grouping::BySubject => by_subject(),
            Grouping::ByKind => by_kind().or_else(by_subject),
        });
        let earlier_parts = self.last_of_part[..=usize::from(part(axiom))]
            .iter()
            .flatten()
            .copied();
        relative.or_else(|| earlier_parts.max_by_key(|block| block.range().end))
    }
}
