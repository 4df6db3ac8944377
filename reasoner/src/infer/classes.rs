//! Classification: saturation settles what it can, and the search the rest, class by class.
//!
//! After an edit, only the classes that it can reach are looked at again.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::models::saturated;
use super::taxonomy::Subsumers;
use super::{Engine, Taxonomy, consequences};
use crate::forest::Finding;
use crate::ids::{AtomId, ClassId, Id, sorted};
use crate::outcome::finished;
use crate::program::{Meaning, Program};
use crate::{Control, Failure, GroupId, Hierarchy, Iri, Outcome, Stop, parallel};

const GRAIN: usize = 512;
/// Reading a label takes longer than deriving it. So after a stop, labels that are longer than
/// `LONG_LABEL` are read only until their lengths add up to `MOST_READ_AFTER_A_STOP`.
const LONG_LABEL: usize = 1 << 10;
const MOST_READ_AFTER_A_STOP: usize = 1 << 23;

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

fn subsumers<'a>(
    program: &Program,
    class: ClassId,
    atoms: impl IntoIterator<Item = &'a AtomId>,
) -> Subsumers {
    let classes = atoms.into_iter().filter_map(|&it| class_of(program, it));
    Subsumers::of(item(class), classes.map(item))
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

pub(crate) fn classify(engine: &mut Engine, control: &Control) -> Outcome<Arc<Hierarchy>> {
    if let Some(mut stage) = engine.first_stage(control) {
        return stage.classes();
    }
    engine.queue_classes();
    let ready = match engine.is_consistent(control) {
        Ok(false) => return Err(Failure::Inconsistent),
        other => other.and_then(|_| engine.saturate(&[], control)),
    };
    let mut bounds = LowerBounds::of_saturation(engine, control);
    let work = ready.and_then(|()| bounds.complete(engine, control));
    if work.is_ok() {
        return Ok(bounds.commit(engine));
    }
    let mut partial = engine.classification.taxonomy.clone();
    partial.close(&mut bounds.known);
    partial.update(bounds.known, |id| name(engine.program(), id));
    finished(partial.hierarchy, work)
}

/// The known subsumers of the outdated classes.
pub(super) struct LowerBounds {
    known: Vec<(GroupId, Subsumers)>,
    /// The classes that may have more, each with its place in `known`.
    undecided: Vec<(ClassId, usize)>,
}

impl LowerBounds {
    pub(super) fn of_saturation(engine: &mut Engine, control: &Control) -> Self {
        let outdated = &mut engine.classification.outdated;
        *outdated = sorted(std::mem::take(outdated));
        let (program, setting) = (engine.program(), engine.setting(control));
        let outdated = &engine.classification.outdated;
        let atoms_read = AtomicUsize::new(0);
        let is_too_late = |length: usize| {
            length > LONG_LABEL
                && atoms_read.fetch_add(length, Relaxed) > MOST_READ_AFTER_A_STOP
                && control.check().is_err()
        };
        let read = parallel::map(outdated, GRAIN, |(): &mut (), &class| {
            let atom = program.class_atoms[class];
            if class == ClassId::NOTHING {
                return (Subsumers::Everything, true);
            } else if !program.vocabulary.signature.classes.entries[class].is_used() {
                return (Subsumers::Absent, true);
            }
            let saturation = setting.shortcuts.map(|it| it.saturation);
            let context = saturation.and_then(|it| it.of_atom(atom));
            if context.is_some_and(|it| is_too_late(it.label.len())) {
                return (subsumers(program, class, []), false);
            }
            match saturated(setting, atom, |label| subsumers(program, class, label)) {
                Finding::Impossible => (Subsumers::Everything, true),
                Finding::Possible(subsumers) => (subsumers, true),
                Finding::Unknown => {
                    let read = |label: &[AtomId]| subsumers(program, class, label);
                    let bound = match saturation {
                        Some(it) => it.lower_bound(atom, read),
                        None => read(&[]),
                    };
                    (bound, false)
                }
            }
        });
        let (mut known, mut undecided) = (Vec::with_capacity(read.len()), Vec::new());
        for (&class, (subsumers, is_settled)) in outdated.iter().zip(read) {
            if !is_settled {
                undecided.push((class, known.len()));
            }
            known.push((item(class), subsumers));
        }
        undecided.sort_by_key(|&(_, place)| known[place].1.listed().len());
        Self { known, undecided }
    }

    /// Searches for the subsumers of the undecided classes. What it finds before a stop is kept.
    fn complete(&mut self, engine: &mut Engine, control: &Control) -> Result<(), Stop> {
        let atoms = &engine.program().class_atoms;
        let atoms: Vec<_> = self.undecided.iter().map(|it| atoms[it.0]).collect();
        let (found, work) = consequences::search(engine, &atoms, is_class, control);
        let found: Vec<_> = self.undecided.iter().zip(found).collect();
        let found = parallel::map(&found, GRAIN, |(): &mut (), (it, found)| match found {
            Finding::Possible(atoms) => Some((it.1, subsumers(engine.program(), it.0, atoms))),
            Finding::Impossible => Some((it.1, Subsumers::Everything)),
            Finding::Unknown => None,
        });
        for (place, subsumers) in found.into_iter().flatten() {
            self.known[place].1 = subsumers;
        }
        work
    }

    /// Takes the bounds to be all the subsumers, and brings the taxonomy up to date with them.
    pub(super) fn commit(self, engine: &mut Engine) -> Arc<Hierarchy> {
        let (program, classes) = (engine.theory.program(), &mut engine.classification);
        classes.taxonomy.update(self.known, |id| name(program, id));
        classes.outdated.clear();
        classes.taxonomy.hierarchy.clone()
    }
}
