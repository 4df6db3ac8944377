//! Changes a file that the OWL API wrote: the header and the declarations, then a stanza for each
//! entity that has axioms, then the general axioms.

use std::collections::BTreeMap;

use horned_owl::model::SubObjectPropertyExpression;
use rustc_hash::{FxHashMap, FxHashSet};

use super::write::{heading, render};
use crate::model::{Axiom, Component, Entity, EntityKind, Iri, Subject, iri, subject_of};
use crate::syntax::habits::Habits;
use crate::syntax::owl_api::{self, Division, NewStanza, SortKey, Stanza, Stanzas, arranged};
use crate::syntax::structure::{insert_sorted, is_removed, removals};
use crate::syntax::{Block, Change, ParsedText};
use crate::text::splice::{Splice, after_trailing_comment, before_line};

/// The part of the file that an axiom belongs in.
#[derive(PartialEq)]
enum Home {
    Header,
    Declarations,
    /// An annotation does not tell the kind.
    Stanza(Option<EntityKind>, Iri),
    General,
}

fn home(axiom: &Axiom) -> Home {
    let is_general = match &axiom.component {
        Component::DisjointClasses(it) => it.0.len() > 2,
        Component::SubObjectPropertyOf(it) => {
            matches!(it.sub, SubObjectPropertyExpression::ObjectPropertyChain(_))
        }
        Component::DifferentIndividuals(_) | Component::HasKey(_) => true,
        _ => false,
    };
    match subject_of(&axiom.component) {
        _ if is_general => Home::General,
        _ if Entity::declared_by(&axiom.component).is_some() => Home::Declarations,
        Subject::Ontology => Home::Header,
        Subject::Entity(kind, iri) => Home::Stanza(Some(kind), iri.clone()),
        Subject::Iri(iri) => Home::Stanza(None, iri.clone()),
        _ => Home::General,
    }
}

fn key_in_stanza(axiom: &Axiom) -> (bool, SortKey) {
    let is_annotation = matches!(axiom.component, Component::AnnotationAssertion(_));
    (!is_annotation, SortKey::of(axiom))
}

struct Placing<'a> {
    source: &'a ParsedText,
    change: &'a Change<'a>,
    stanzas: &'a Stanzas<'a>,
    habits: Habits,
    splices: Vec<Splice>,
}

pub(super) fn splices(source: &ParsedText, change: &Change<'_>) -> Vec<Splice> {
    let stanzas = Stanzas::of(source);
    let mut placing = Placing {
        source,
        change,
        stanzas: &stanzas,
        habits: Habits::of(source, change),
        splices: removals(source, change),
    };
    let added = (change.added.iter().copied())
        .filter(|it| !matches!(it.component, Component::OntologyID(_)));
    let mut added: Vec<_> = added.map(|it| (home(&arranged(it)), it)).collect();
    added.sort_by_cached_key(|(_, axiom)| SortKey::of(axiom));
    placing.opening(&added);
    let general = placing.entities(&added);
    placing.general(&general);
    placing.splices
}

impl<'a> Placing<'a> {
    fn line(&self, axiom: &Axiom) -> String {
        render(&self.habits.written(axiom), self.source.prefixes())
    }

    /// Returns whether there were blocks to put the axiom among.
    fn insert<Key: Ord>(&mut self, blocks: &[Block], key: fn(&Axiom) -> Key, new: &Axiom) -> bool {
        let splice = insert_sorted(self.source, blocks, key, new, |_| self.line(new));
        splice.map(|it| self.splices.push(it)).is_some()
    }

    /// How many of `blocks` at their start belong in `part`.
    fn run(&self, blocks: &[Block], part: &Home) -> usize {
        let axioms = |block: &Block| &self.source.axioms()[block.axioms()];
        let belongs = |block: &&Block| axioms(block).iter().all(|it| home(it) == *part);
        blocks.iter().take_while(belongs).count()
    }

    /// The numbers of blocks up to the end of the header, and of the declarations.
    fn opening_ends(&self) -> (usize, usize) {
        let blocks = self.source.blocks();
        let header = self.run(blocks, &Home::Header);
        let declarations = self.run(&blocks[header..], &Home::Declarations);
        (header, header + declarations)
    }

    fn opening(&mut self, added: &[(Home, &Axiom)]) {
        let (blocks, (header, declarations)) = (self.source.blocks(), self.opening_ends());
        let Some(last) = blocks[..header].last() else {
            return;
        };
        let end = after_trailing_comment(self.source.text(), last.range().end);
        let mut line_ends = 2;
        for (home, axiom) in added {
            let (among, line_ends) = match home {
                Home::Header => (1..header, 1),
                Home::Declarations => (header..declarations, std::mem::replace(&mut line_ends, 1)),
                _ => continue,
            };
            if !self.insert(&blocks[among], SortKey::of, axiom) {
                let line = self.source.line_end().repeat(line_ends) + &self.line(axiom);
                self.splices.push(Splice::insert(end, line));
            }
        }
    }

    fn stanza(&self, kind: Option<EntityKind>, iri: &str) -> Option<&'a Stanza<'a>> {
        let mut all = self.stanzas.about(iri);
        let found = all.find(|it| kind.is_none_or(|kind| it.0 == Division::Entities(kind)));
        found.map(|(_, stanza)| stanza)
    }

    /// Places the axioms about entities, and returns those that turn out to be general.
    fn entities<'b>(&mut self, added: &'b [(Home, &'b Axiom)]) -> Vec<&'b Axiom> {
        let blocks = self.source.blocks();
        let annotated = added.iter().filter_map(|(home, _)| match home {
            Home::Stanza(None, iri) => Some(iri),
            _ => None,
        });
        let unknown =
            annotated.filter(|it| self.stanza(None, it).is_none_or(|it| it.blocks.is_empty()));
        let kinds = owl_api::kinds(unknown, self.change.axioms());
        let mut gone: FxHashSet<usize> = (self.stanzas.all())
            .filter(|it| !it.blocks.is_empty() && !self.change.removed.is_empty())
            .filter(|it| {
                (blocks[it.blocks.clone()].iter())
                    .all(|it| is_removed(self.source, self.change, it))
            })
            .map(|it| it.heading.start)
            .collect();
        let (mut general, mut new) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        let mut in_stanzas: Vec<_> = added.iter().collect();
        in_stanzas.sort_by_cached_key(|(_, axiom)| key_in_stanza(axiom));
        for (home, axiom) in in_stanzas {
            let Home::Stanza(kind, iri) = home else {
                general.extend((*home == Home::General).then_some(*axiom));
                continue;
            };
            if let Some(stanza) = self.stanza(*kind, iri) {
                if self.insert(&blocks[stanza.blocks.clone()], key_in_stanza, axiom) {
                    gone.remove(&stanza.heading.start);
                    continue;
                }
                gone.insert(stanza.heading.start);
            }
            match kind.or(kinds.get(iri).copied()) {
                Some(kind) => new.entry((kind, iri)).or_default().push(self.line(axiom)),
                None => general.push(axiom),
            }
        }

        let relabelled = self.change.relabelled();
        let wanted = new
            .keys()
            .map(|(_, iri)| *iri)
            .chain(relabelled.iter().copied());
        let labels = self.change.labels(&wanted.map(|it| &**it).collect());
        self.relabel(&relabelled, &labels, &gone);
        let line_end = self.source.line_end();
        let new = new.into_iter().map(|((kind, iri), lines)| NewStanza {
            division: Division::Entities(kind),
            key: SortKey::of_iri(iri),
            text: self.heading(kind, iri, labels.get(&**iri).map(|all| all[0]))
                + &line_end.repeat(2)
                + &lines.join(line_end),
        });
        let stanzas = self.stanzas.splices(&gone, new.collect());
        self.splices.extend(stanzas);
        general.sort_by_cached_key(|axiom| SortKey::of(axiom));
        general
    }

    fn heading(&self, kind: EntityKind, iri: &str, label: Option<&str>) -> String {
        heading(kind, &self::iri(iri), label, self.source.prefixes())
            .replace('\n', self.source.line_end())
    }

    /// Renews each heading that shows none of its entity's labels any more.
    fn relabel(
        &mut self,
        relabelled: &FxHashSet<&Iri>,
        labels: &FxHashMap<&str, Vec<&str>>,
        gone: &FxHashSet<usize>,
    ) {
        for iri in relabelled {
            let labels = labels.get(&***iri).map_or(&[][..], Vec::as_slice);
            for (division, stanza) in self.stanzas.about(iri) {
                let Division::Entities(kind) = division else {
                    continue;
                };
                let old = &self.source.text()[stanza.heading.clone()];
                let is_shown = |label: &&str| self.heading(kind, iri, Some(label)) == old;
                if !gone.contains(&stanza.heading.start) && !labels.iter().any(is_shown) {
                    let new = self.heading(kind, iri, labels.first().copied());
                    (self.splices).push(Splice::replace(stanza.heading.clone(), new));
                }
            }
        }
    }

    fn general(&mut self, added: &[&Axiom]) {
        let text = self.source.text();
        let first = (self.stanzas.all().last()).map_or(self.opening_ends().1, |it| it.blocks.end);
        let mut lines = text[self.source.reading.body_end..].rmatch_indices(')');
        let closing = lines.find_map(|(at, _)| {
            let at = self.source.reading.body_end + at;
            (before_line(text, at) < at).then_some(at)
        });
        for axiom in added {
            if !self.insert(&self.source.blocks()[first..], SortKey::of, axiom) {
                let (line, line_end) = (self.line(axiom), self.source.line_end());
                self.splices.push(match closing {
                    Some(closing) => Splice::insert(closing, line + line_end),
                    None => {
                        Splice::insert(self.source.reading.body_end, [line_end, &line].concat())
                    }
                });
            }
        }
    }
}
