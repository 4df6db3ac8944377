//! `otus bench`: how long classifying takes after one edit.

use std::sync::Arc;
use std::time::Instant;

use otus_document::model::{Axiom, Component};
use otus_reasoner::{Failure, Reasoner, Stop};

use super::output::{Output, tell};
use super::{Ending, Refusal, Status, reasoning};

const AXIOMS: usize = 50;
const SEED: u64 = 1;
/// Odd, so that both removals and additions are compared with a fresh classification.
const STEPS_BETWEEN_CHECKS: usize = 11;

#[derive(clap::Args)]
pub(super) struct Bench {
    #[command(flatten)]
    session: reasoning::Options,
    /// Time the first stage alone
    #[arg(long)]
    quick: bool,
}

impl Bench {
    pub(super) fn run(&self) -> Ending {
        run(
            &self.session,
            if self.quick {
                Reasoner::first_stage
            } else {
                Reasoner::new
            },
        )
    }
}

fn run(options: &reasoning::Options, new: fn() -> Reasoner) -> Ending {
    let session = reasoning::open(options)?;
    session.reason_with(new());
    let all: Vec<Arc<Axiom>> = session.axioms().cloned().collect();
    let subclass_axioms = all
        .iter()
        .filter(|it| matches!(it.component, Component::SubClassOf(_)));
    let chosen = fastrand::Rng::with_seed(SEED).choose_multiple(subclass_axioms, AXIOMS);
    if chosen.is_empty() {
        let file = options.file.display();
        return Err(Refusal(format!(
            "{file}: there is no SubClassOf axiom to remove and restore"
        )));
    }
    if session.infer(Reasoner::classes).is_none() {
        return Ok(reasoning::inconsistent(session));
    }
    let mut seconds = Vec::new();
    for (axiom, is_removal) in chosen.into_iter().flat_map(|it| [(it, true), (it, false)]) {
        let started = Instant::now();
        if is_removal {
            session.reasoner.remove(axiom);
        } else {
            session.reasoner.add(axiom.clone());
        }
        let classes = session.reasoner.classes(&session.control);
        seconds.push(started.elapsed().as_secs_f64());
        let fresh = (seconds.len() % STEPS_BETWEEN_CHECKS == 1).then(|| {
            let left = all
                .iter()
                .filter(|it| !(is_removal && Arc::ptr_eq(it, axiom)));
            let mut fresh = new();
            fresh.extend(left.cloned());
            fresh.classes(&session.control)
        });
        if [Some(&classes), fresh.as_ref()]
            .iter()
            .any(|it| matches!(it, Some(Err(Failure::Unfinished { cause, .. })) if *cause != Stop::FirstStage))
        {
            tell("stopped by a limit before the last edit");
            return Ok(Status::Incomplete);
        }
        if fresh.is_some_and(|fresh| fresh != classes) {
            tell(format_args!(
                "after edit {}, the hierarchy differs from a fresh one",
                seconds.len()
            ));
            return Ok(Status::No);
        }
    }
    seconds.sort_by(f64::total_cmp);
    let mut output = Output::standard();
    for (name, percent) in [("edit_median", 50), ("edit_p95", 95)] {
        let rank = (seconds.len() * percent).div_ceil(100) - 1;
        output.row(&[name, &format!("{:.6}", seconds[rank])]);
    }
    output.finish()?;
    Ok(Status::Yes)
}
