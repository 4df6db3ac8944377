//! `otus tableau`.

use otus_workspace::explain::inconsistency;
use otus_workspace::explain::tableau::{self as wording, Exercise, MOST_AXIOMS};

use super::output::Output;
use super::questions::goal_axiom;
use super::{Ending, Refusal, Status, reasoning};

#[derive(clap::Args)]
pub(super) struct Tableau {
    #[command(flatten)]
    session: reasoning::Options,
    /// The axiom to test, in Manchester syntax; without one, consistency is tested
    axiom: Option<String>,
}

impl Tableau {
    pub(super) fn run(&self) -> Ending {
        let session = reasoning::open(&self.session)?;
        let goal = self
            .axiom
            .as_ref()
            .map(|it| goal_axiom(session, it))
            .transpose()?;
        let goal = goal.unwrap_or_else(inconsistency);
        let exercise = Exercise::new(goal.clone(), None, session.axioms());
        let run =
            session.decide(|reasoner, control| exercise.prepare(reasoner, control).run(control));
        let Some(run) = run else {
            return Ok(reasoning::status(session, Status::Yes));
        };
        let run = run.map_err(|count| {
            Refusal(format!(
                "this takes {count} axioms, and the tableau is shown for at most {MOST_AXIOMS}"
            ))
        })?;
        let ending = wording::ending(run.ending, &goal, session.has_gap());
        let (names, mut output) = (session.names(), Output::standard());
        let renderer = wording::renderer(names);
        output.line("Axioms, and their negation normal forms");
        for (axiom, forms) in &run.normal_forms {
            output.line(format_args!("  {}", renderer.axiom(&axiom.component)));
            for form in forms.iter().filter(|it| **it != axiom.component) {
                output.line(format_args!("    {}", renderer.axiom(form)));
            }
        }
        output.line("Moves");
        for (number, played) in (1..).zip(&run.moves) {
            let (indent, title) = ("  ".repeat(played.branch.len()), wording::title(played));
            output.line(format_args!(
                "{number:>5} {indent}{title}. {}",
                wording::description(names, played)
            ));
        }
        output.line(ending);
        output.finish()?;
        Ok(reasoning::status(session, Status::Yes))
    }
}
