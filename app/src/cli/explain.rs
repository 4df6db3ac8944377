//! `otus explain`.

use std::collections::BTreeSet;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use horned_owl::model::SubClassOf;
use otus_document::manchester::Renderer;
use otus_document::model::vocabulary::owl;
use otus_document::model::{Axiom, Component, Entity, Iri, for_each_entity, iri};
use otus_document::source::{Draft, Syntax};
use otus_reasoner::Reasoner;

use super::output::{Output, tell, unwritable};
use super::questions::Goal;
use super::session::{self, Session};
use super::{Ending, Refusal, Status};

#[derive(clap::Args)]
pub(super) struct Explain {
    #[command(flatten)]
    session: session::Options,
    #[command(flatten)]
    goal: Goal,
    /// Stop after this many justifications of each goal
    #[arg(long, value_name = "N", default_value = "3")]
    limit: NonZero<usize>,
    /// Also write each justification there, as 1.ofn, 2.ofn and so on
    #[arg(long, value_name = "DIR")]
    output_dir: Option<PathBuf>,
}

impl Explain {
    pub(super) fn run(&self) -> Ending {
        let session = Session::open(&self.session)?;
        let goals = match self.goal.read(session)? {
            Some(goal) => vec![goal],
            None => faults(session),
        };
        if goals.is_empty() {
            let status = session.status(Status::Yes);
            if status == Status::Yes {
                tell(
                    "nothing to explain: the ontology is consistent and every class is satisfiable",
                );
            }
            return Ok(status);
        }
        let mut output = Output::standard();
        let mut found = 0;
        let mut is_limit_met = true;
        for goal in &goals {
            let before = found;
            self.justify(session, goal, &mut output, &mut found)?;
            is_limit_met &= found - before == self.limit.get();
        }
        output.finish()?;
        // With all that was asked for in hand, nothing that was left out could have added to it.
        let status = match (is_limit_met && self.goal.is_given(), found) {
            (true, _) => Status::Yes,
            (false, 0) => session.status(Status::No),
            (false, _) => session.status(Status::Yes),
        };
        if status == Status::No {
            tell("not entailed, so there is nothing to explain");
        }
        Ok(status)
    }

    fn justify(
        &self,
        session: &mut Session,
        goal: &[Component],
        output: &mut Output,
        found: &mut usize,
    ) -> Result<(), Refusal> {
        let mut justifications = session.reasoner.justifications(goal);
        for number in 1..=self.limit.get() {
            let Some(axioms) = session
                .decide(|_, control| justifications.next(control))
                .flatten()
            else {
                return Ok(());
            };
            let renderer = Renderer::new(session.names());
            if *found > 0 {
                output.line("");
            }
            if number == 1 {
                goal.iter()
                    .for_each(|component| output.line(renderer.axiom(component)));
                output.line("");
            }
            output.line(format_args!("  Justification {number}"));
            axioms.iter().for_each(|axiom| {
                output.line(format_args!("    {}", renderer.axiom(&axiom.component)))
            });
            if axioms.is_empty() {
                output.line("    (no axioms: it holds in every ontology)");
            }
            output.flush();
            *found += 1;
            if let Some(folder) = &self.output_dir {
                save(session, axioms, folder, *found)?;
            }
        }
        tell(format_args!(
            "stopped after {}; a higher --limit looks for more",
            self.limit
        ));
        Ok(())
    }
}

/// The goals that stand for the inconsistency, or else for each root unsatisfiable class.
fn faults(session: &mut Session) -> Vec<Vec<Component>> {
    let is_empty = |class: Iri| {
        vec![
            SubClassOf {
                sub: class.into(),
                sup: iri(owl::NOTHING).into(),
            }
            .into(),
        ]
    };
    let classes = session
        .infer(Reasoner::root_unsatisfiable_classes)
        .unwrap_or_else(|| vec![iri(owl::THING)]);
    classes.into_iter().map(is_empty).collect()
}

fn save(
    session: &Session,
    mut axioms: Vec<Arc<Axiom>>,
    folder: &Path,
    number: usize,
) -> Result<(), Refusal> {
    let mut entities = BTreeSet::new();
    for axiom in &axioms {
        for_each_entity(axiom, |kind, iri| {
            entities.extend([Entity::new(kind, iri.clone())])
        });
    }
    let declarable = entities.iter().filter(|entity| !entity.is_built_in());
    axioms.extend(declarable.map(|entity| Arc::new(entity.declaration().into())));
    std::fs::create_dir_all(folder).map_err(|error| unwritable(folder, &error))?;
    let draft = Draft::fresh(
        Syntax::Functional,
        session.closure.root().prefixes(),
        &axioms,
    )?;
    draft.save(folder.join(format!("{number}.ofn")), None)?;
    Ok(())
}
