//! Makes unsaved edits again on files that another program has changed.
//!
//! The edits that clash with nothing are made first. Then the user's side of the conflicts is, in
//! steps of their own, so that undoing those gives the files' side.

use std::path::PathBuf;
use std::sync::Arc;

use otus_document::model::{Axiom, Prefixes};
use otus_document::source::{Syntax, is_same_file};
use otus_document::{Edit, OntologyId, Project};

use super::conflict::{Conflict, Party};
use super::three_way::ThreeWay;
use crate::changes::{Delta, Neutral};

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
        // An edit to one file may be what imports the next.
        while let Some((place, id)) = (pending.iter().enumerate())
            .find_map(|(place, file)| Some((place, find(&project, &file.path)?)))
        {
            let file = pending.remove(place);
            let three_way = file.against(&project, id);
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
