//! Looks for the root causes among the unsatisfiable classes, without holding up other questions.

use std::time::Duration;

use otus_document::Snapshot;
use otus_document::model::Iri;
use otus_reasoner::explain::Culprit;
use otus_reasoner::{Control, Reasoner};

use crate::live::LiveSession;
use crate::tasks::Task;

/// How long the search may keep the reasoner's thread, on which a click on Why? waits for it.
const BRIEFLY: Duration = Duration::from_millis(700);

/// The unsatisfiable classes that depend on no other and the axioms to blame, once they are known.
pub type Roots = Option<(Vec<Iri>, Vec<Culprit>)>;

/// A search that takes long starts again on a thread and a reasoner of its own.
pub fn search(session: &LiveSession) -> Task<Roots> {
    let snapshots = session.snapshots();
    session
        .reasoning()
        .ask_with(Control::new(), |reasoner, reporter| {
            match find(reasoner, &Control::new().with_timeout(BRIEFLY)) {
                None => reporter.run_apart(move |reporter| {
                    let mut copy = snapshots.iter().flat_map(Snapshot::axioms).collect();
                    reporter.send(find(&mut copy, reporter.control()));
                }),
                found => reporter.send(found),
            }
        })
}

fn find(reasoner: &mut Reasoner, control: &Control) -> Roots {
    let roots = reasoner.root_unsatisfiable_classes(control).ok()?;
    Some((roots, reasoner.culprits(control).ok()?))
}
