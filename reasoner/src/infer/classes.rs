//! Classification: saturation settles what it can, and the search the rest, class by class.
//!
//! After an edit, only the classes that it can reach are looked at again.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::prover::{Saturated, saturated};
use super::taxonomy::Supers;
use super::{Engine, Taxonomy};
use crate::ids::{AtomId, ClassId, Id};
use crate::outcome::finished;
use crate::program::{Meaning, Program};
use crate::{Control, Failure, GroupId, Hierarchy, Iri, Outcome, Stop, parallel};

const GRAIN: usize = 512;
/// Reading a label takes longer than deriving it. So after a stop, those with more atoms than the
/// first number are read only until they add up to the second.
const LONG_LABEL: usize = 1 << 10;
const MOST_READ_AFTER_A_STOP: usize = 1 << 23;

/// A class, and what is known to subsume it.
type Bound = (GroupId, Supers);

/// Groups are numbered as their first classes are.
pub(super) fn item(class: ClassId) -> GroupId {
    GroupId::from_index(class.index())
}

pub(super) fn class_atom(program: &Program, item: GroupId) -> AtomId {
    program.class_atoms[ClassId::from_index(item.index())]
}

fn name(program: &Program, item: GroupId) -> Option<Iri> {
    let entries = &program.vocabulary.signature.classes.entries;
    entries[ClassId::from_index(item.index())].iri.clone()
}

pub(super) fn class_of(program: &Program, atom: AtomId) -> Option<ClassId> {
    match program.meanings[atom] {
        Meaning::Class(class) => Some(class),
        _ => None,
    }
}

pub(super) fn is_class(program: &Program, atom: AtomId) -> bool {
    class_of(program, atom).is_some()
}

fn supers<'a>(
    program: &Program,
    class: ClassId,
    atoms: impl IntoIterator<Item = &'a AtomId>,
) -> Supers {
    Supers::of(
        item(class),
        atoms
            .into_iter()
            .filter_map(|&it| class_of(program, it))
            .map(item),
    )
}

pub(super) struct Classification {
    pub(super) taxonomy: Taxonomy,
    /// The classes whose place in the taxonomy may be out of date.
    pub(super) outdated: Vec<ClassId>,
}

impl Default for Classification {
    fn default() -> Self {
        Self {
            taxonomy: Taxonomy::default(),
            outdated: vec![ClassId::THING, ClassId::NOTHING],
        }
    }
}

impl Classification {
    /// Notes that the consequences of `subjects` may have changed.
    pub(super) fn outdate(&mut self, program: &Program, subjects: impl Iterator<Item = AtomId>) {
        self.outdated.extend(subjects.filter_map(|atom| match atom {
            AtomId::TOP => Some(ClassId::THING),
            _ => class_of(program, atom),
        }));
    }
}

impl Engine {
    /// Whether the taxonomy is up to date.
    pub(crate) fn is_classified(&self) -> bool {
        self.is_known_consistent()
            && self.classification.outdated.is_empty()
            && !self.is_forest_behind()
    }

    pub(crate) fn classes(&mut self, control: &Control) -> Outcome<Arc<Hierarchy>> {
        if let Some(mut stage) = self.first_stage(control) {
            return stage.classes();
        }
        self.queue_classes();
        let ready = self.is_consistent(control).and_then(|is_consistent| {
            is_consistent
                .then(|| self.saturate(&[], control))
                .transpose()
        });
        if ready == Ok(None) {
            return Err(Failure::Inconsistent);
        }
        let (mut news, undecided) = self.read_saturation(control);
        let work = ready.and_then(|_| self.search_classes(&undecided, &mut news, control));
        if work.is_ok() {
            return Ok(self.settle_classes(news));
        }
        let mut partial = self.classification.taxonomy.clone();
        partial.close(&mut news);
        partial.update(news, |id| name(self.program(), id));
        finished(partial.hierarchy, work)
    }

    /// Takes `news` as the last word on the outdated classes.
    pub(super) fn settle_classes(&mut self, news: Vec<Bound>) -> Arc<Hierarchy> {
        let (program, classification) = (self.theory.program(), &mut self.classification);
        classification.taxonomy.update(news, |id| name(program, id));
        classification.outdated.clear();
        classification.taxonomy.hierarchy.clone()
    }

    /// A lower bound for each outdated class, and those for which it may not be all, each with its
    /// place among the bounds.
    pub(super) fn read_saturation(
        &mut self,
        control: &Control,
    ) -> (Vec<Bound>, Vec<(ClassId, usize)>) {
        self.classification.outdated.sort_unstable();
        self.classification.outdated.dedup();
        let (program, setting) = (self.program(), self.setting(control));
        let outdated = &self.classification.outdated;
        let atoms_read = AtomicUsize::new(0);
        let is_too_late = |length: usize| {
            length > LONG_LABEL
                && atoms_read.fetch_add(length, Relaxed) > MOST_READ_AFTER_A_STOP
                && control.check().is_err()
        };
        let read = parallel::map(outdated, GRAIN, |(): &mut (), &class| {
            let atom = program.class_atoms[class];
            if class == ClassId::NOTHING {
                return (Supers::Everything, true);
            } else if !program.vocabulary.signature.classes.entries[class].is_used() {
                return (Supers::Absent, true);
            }
            let saturation = setting.shortcuts.map(|it| it.saturation);
            let context = saturation.and_then(|it| it.of_atom(atom));
            if context.is_some_and(|it| is_too_late(it.label.len())) {
                return (supers(program, class, []), false);
            }
            match saturated(setting, atom, |label| supers(program, class, label)) {
                Saturated::Unsatisfiable => (Supers::Everything, true),
                Saturated::Complete(supers) => (supers, true),
                Saturated::Undecided => {
                    let read = |label: &[AtomId]| supers(program, class, label);
                    let known = match saturation {
                        Some(it) => it.lower_bound(atom, read),
                        None => read(&[]),
                    };
                    (known, false)
                }
            }
        });
        let (mut news, mut undecided) = (Vec::with_capacity(read.len()), Vec::new());
        for (&class, (supers, is_settled)) in outdated.iter().zip(read) {
            if !is_settled {
                undecided.push((class, news.len()));
            }
            news.push((item(class), supers));
        }
        undecided.sort_by_key(|&(_, place)| news[place].1.listed().len());
        (news, undecided)
    }

    fn search_classes(
        &mut self,
        undecided: &[(ClassId, usize)],
        news: &mut [Bound],
        control: &Control,
    ) -> Result<(), Stop> {
        let program = self.program();
        let atoms: Vec<_> = undecided
            .iter()
            .map(|it| program.class_atoms[it.0])
            .collect();
        let (findings, work) = self.search_consequences(&atoms, is_class, control);
        let program = self.program();
        let findings: Vec<_> = undecided.iter().zip(findings).collect();
        let found = parallel::map(&findings, GRAIN, |(): &mut (), ((class, _), found)| {
            found.as_ref().map(|found| match found {
                Some(atoms) => supers(program, *class, atoms),
                None => Supers::Everything,
            })
        });
        for (&(_, place), supers) in undecided.iter().zip(found) {
            if let Some(supers) = supers {
                news[place].1 = supers;
            }
        }
        work
    }
}
