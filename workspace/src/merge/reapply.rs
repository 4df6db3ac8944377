//! Makes unsaved edits again on files that another program has changed.
//!
//! The edits that clash with nothing are made first. Then the user's side of the conflicts is, in
//! steps of their own, so that undoing those gives the files' side. A new term whose number the
//! files have given out meanwhile is no conflict: nobody else knows it yet, so it gets another.

use std::path::PathBuf;
use std::sync::Arc;

use otus_document::model::{
    Axiom, Component, Prefixes, for_each_iri, iri, map_iris, short_name, subject_of,
};
use otus_document::source::{Syntax, is_same_file};
use otus_document::{Edit, Names, OntologyId, Project};
use rustc_hash::{FxHashMap, FxHashSet};

use super::conflict::{Conflict, Disagreement, Party};
use super::three_way::ThreeWay;
use crate::changes::{Delta, Neutral};
use crate::conventions::HouseFiles;
use crate::conventions::ranges::merged_numbers;
use crate::vocabulary::ID;

/// The fewest digits that are taken for the serial number of an ID.
const SHORTEST_SERIAL: usize = 4;

/// A project's unsaved edits, for another thread.
pub struct UnsavedEdits {
    root: PathBuf,
    active: Option<PathBuf>,
    files: Vec<EditedFile>,
}

struct EditedFile {
    path: PathBuf,
    axioms: Vec<Arc<Axiom>>,
    unsaved: Delta,
    /// As they were read, and as they are.
    prefixes: [Prefixes; 2],
}

/// How the edits went.
pub struct Reapplied {
    /// A sentence on each new term that has got another ID.
    pub renumbered: Vec<String>,
    /// Each conflict in a few lines.
    pub conflicts: Vec<Vec<String>>,
    /// With only this many steps of the history done, the files have won every conflict.
    pub peaceful_steps: usize,
}

impl UnsavedEdits {
    /// `None` if the ontology has no file.
    pub fn of(project: &Project) -> Option<Self> {
        let files = project.modified().map(|ontology| {
            Some(EditedFile {
                path: ontology.path()?.to_owned(),
                axioms: ontology.axioms().cloned().collect(),
                unsaved: ontology.unsaved_changes().into(),
                prefixes: [ontology.source().prefixes(), ontology.prefixes()].map(Clone::clone),
            })
        });
        Some(Self {
            root: project.root().path()?.to_owned(),
            active: project.active().path().map(PathBuf::from),
            files: files.collect::<Option<_>>()?,
        })
    }

    /// Opens the ontology as its files are now, and makes the edits. On failure the caller should
    /// keep the project that it has.
    pub fn reapply(self) -> Result<(Project, Reapplied), String> {
        let mut project = Project::open(&self.root).map_err(|error| error.to_string())?;
        let find = |project: &Project, path: &PathBuf| {
            let mut all = project.ontologies();
            let found = all.find(|it| it.path().is_some_and(|it| is_same_file(it, path)));
            found.map(|it| it.id())
        };
        let (mut conflicts, mut winnings, mut pending) = (Vec::new(), Vec::new(), self.files);
        let mut renumbered = Vec::new();
        // An edit to one file may be what imports the next.
        while let Some((place, id)) = (pending.iter().enumerate())
            .find_map(|(place, file)| Some((place, find(&project, &file.path)?)))
        {
            let mut three_way = pending[place].against(&project, id);
            let told = renumber(&three_way.conflicts, &project, &mut pending);
            let file = pending.remove(place);
            if !told.is_empty() {
                three_way = file.against(&project, id);
                renumbered.extend(told);
            }
            make(&mut project, id, &three_way, Party::Theirs);
            if !three_way.conflicts.is_empty() {
                let names = Conflict::names(
                    &three_way.conflicts,
                    three_way.base.axioms.iter(),
                    project.axioms().chain(&file.axioms),
                    project.names().prefixes(),
                );
                let own = three_way.conflicts.iter();
                conflicts.extend(own.map(|it| it.describe(&names, ["Yours", "The file’s"])));
                winnings.push((id, three_way));
            }
        }
        if let Some(file) = pending.first() {
            return Err(format!(
                "you have edited {}, which is missing or no longer imported; save it first",
                file.path.display()
            ));
        }
        let peaceful_steps = project.history().len();
        for (id, three_way) in winnings {
            make(&mut project, id, &three_way, Party::Ours);
        }
        let active = self.active.and_then(|it| find(&project, &it));
        project.set_active(active.unwrap_or(OntologyId::ROOT));
        let reapplied = Reapplied {
            renumbered,
            conflicts,
            peaceful_steps,
        };
        Ok((project, reapplied))
    }
}

impl EditedFile {
    fn against(&self, project: &Project, id: OntologyId) -> ThreeWay {
        let now = project.ontology(id);
        ThreeWay::new(
            Neutral::of(self.unsaved.reversed().applied_to(&self.axioms)),
            [&Neutral::of(&self.axioms), &Neutral::of(now.axioms())],
            [&self.prefixes[0], &self.prefixes[1], now.prefixes()],
            now.syntax() == Syntax::Obo,
        )
    }
}

/// Gives each new term of the `edited` files whose ID ends in a number that `project` has given out
/// too the next number that is free in its range. Returns a sentence on each.
fn renumber(conflicts: &[Conflict], project: &Project, edited: &mut [EditedFile]) -> Vec<String> {
    let taken = Vec::from_iter(conflicts.iter().filter_map(|it| match &it.about {
        Disagreement::MintedTwice(iri) => Some((iri, &it.ours.added)),
        _ => None,
    }));
    let mut used = FxHashSet::default();
    let axioms = project
        .axioms()
        .chain(edited.iter().flat_map(|it| &it.axioms));
    for axiom in axioms.take_while(|_| !taken.is_empty()) {
        for_each_iri(axiom, |_, iri| _ = used.insert(iri.clone()));
    }
    let house = (!taken.is_empty()).then(|| HouseFiles::read(project));
    let (mut new_ids, mut told) = (FxHashMap::default(), Vec::new());
    for (old, axioms) in taken {
        let (stem, digits) =
            old.split_at(old.trim_end_matches(|it: char| it.is_ascii_digit()).len());
        // The digit of a name such as `CO2` is no serial number.
        let Some(number) = digits
            .parse::<u32>()
            .ok()
            .filter(|_| digits.len() >= SHORTEST_SERIAL)
        else {
            continue;
        };
        // Beyond the end of its range, the ID would be somebody else's.
        let ranges = house
            .iter()
            .flat_map(|it| &it.ranges)
            .filter(|it| it.prefix == stem)
            .flat_map(|it| &it.ranges);
        let own = ranges
            .map(|it| &it.numbers)
            .find(|it| it.contains(&number.into()));
        let merged = FxHashSet::from_iter(merged_numbers(project, stem));
        let mut later = (number.into()..=own.map_or(u64::MAX, |it| *it.end()))
            .filter(|it| !merged.contains(it))
            .map(|it| iri(&format!("{stem}{it:0width$}", width = digits.len())));
        if let Some(new) = later.find(|it| used.insert(it.clone())) {
            told.push(format!(
                "Your new term “{}” is now {}, since the file has given {} to another.",
                Names::new(axioms, Prefixes::new()).plain(old),
                short_name(&new),
                short_name(old)
            ));
            new_ids.insert(old.clone(), new);
        }
    }
    let moved = |axiom: &Arc<Axiom>| {
        // The old ID as text belongs to the other term now, and the new one goes without saying.
        if let Component::AnnotationAssertion(it) = &axiom.component
            && it.ann.ap.0.is_as(ID)
            && subject_of(&axiom.component)
                .iri()
                .is_some_and(|it| new_ids.contains_key(it))
        {
            return None;
        }
        Some(Arc::new(map_iris(axiom, |_, iri| {
            new_ids.get(iri).cloned()
        })))
    };
    for file in edited.iter_mut().filter(|_| !new_ids.is_empty()) {
        let added = std::mem::take(&mut file.unsaved.added);
        file.unsaved.added = added.iter().filter_map(moved).collect();
        file.axioms.retain(|it| !added.contains(it));
        file.axioms.extend(file.unsaved.added.iter().cloned());
    }
    told
}

/// Makes the ontology `id` what the merge gives if `winner` wins.
fn make(project: &mut Project, id: OntologyId, three_way: &ThreeWay, winner: Party) {
    let mut edit = Edit::new(match winner {
        Party::Theirs => "Reapply unsaved edits",
        Party::Ours => "Keep your side of the clashes",
    });
    let now = Neutral::of(project.ontology(id).axioms());
    let delta = Delta::of_neutral(&now, &three_way.axioms(winner));
    delta.restored(&now).make(id, &mut edit);
    project.set_active(id);
    if project.active().id() == id {
        edit.set_prefixes(three_way.prefixes(winner).clone());
    }
    project.apply(edit);
    if !project.missing_imports().is_empty() {
        project.attach(project.import_search().run());
    }
}
