//! `otus why-not`.

use otus_document::Names;
use otus_reasoner::explain::CounterExample;
use otus_workspace::explain::counter_example::{self as wording, facts_about, shown_elements};

use super::output::{Output, tell};
use super::questions::goal_axiom;
use super::{Ending, Status, reasoning};

#[derive(clap::Args)]
pub(super) struct WhyNot {
    #[command(flatten)]
    session: reasoning::Options,
    /// One axiom in Manchester syntax, such as 'oslo Type Orchestra'
    axiom: String,
    /// Stop after this many suggestions
    #[arg(long, value_name = "N", default_value = "5")]
    limit: usize,
}

impl WhyNot {
    pub(super) fn run(&self) -> Ending {
        let session = reasoning::open(&self.session)?;
        let goal = goal_axiom(session, &self.axiom)?;
        let mut why_not = session.reasoner.why_not(&goal);
        let example = match session.decide(|_, control| why_not.counter_example(control)) {
            Some(Some(example)) => example,
            Some(None) => {
                tell("it does follow; `otus explain` shows why");
                return Ok(Status::No);
            }
            None => return Ok(reasoning::status(session, Status::Yes)),
        };
        let (mut output, has_gap) = (Output::standard(), session.has_gap());
        output.line(format_args!(
            "{} {}.",
            session.manchester().axiom(&goal),
            wording::verdict(has_gap)
        ));
        output.lines(&describe(&example, session.names(), has_gap));
        for number in 1..=self.limit {
            let suggestion = match session.decide(|_, control| why_not.next_suggestion(control)) {
                Some(Some(suggestion)) => suggestion,
                Some(None) if number == 1 => {
                    output.lines(&[
                        String::new(),
                        "No simple addition was found to make it follow.".into(),
                    ]);
                    break;
                }
                _ => break,
            };
            let renderer = session.manchester();
            let mut lines = vec![String::new(), format!("Suggestion {number}")];
            for (remedy, axiom) in &suggestion.added {
                lines.push(format!("  {}:", wording::remedy_title(*remedy)));
                lines.push(format!("    {}", renderer.axiom(axiom)));
                lines.push(format!("  {}", wording::reason(*remedy)));
            }
            output.lines(&lines);
        }
        output.finish()?;
        Ok(reasoning::status(session, Status::Yes))
    }
}

fn describe(example: &CounterExample, names: &Names, has_gap: bool) -> Vec<String> {
    let (diagram, mut lines) = (
        &example.diagram,
        vec![wording::remark(example, has_gap), String::new()],
    );
    for element in &diagram.elements[..shown_elements(example)] {
        lines.push(format!("  {}", wording::title(names, &element.names)));
        for fact in facts_about(diagram, &element.names[0]) {
            let standing = if fact.is_forced { "forced" } else { "chosen" };
            lines.push(format!(
                "    {standing}: {}",
                wording::predicate(names, fact)
            ));
        }
        if let Some(earlier) = element.repeats {
            let earlier = wording::title(names, &diagram.elements[earlier].names);
            lines.push(format!("    goes on as {earlier} does, without end"));
        }
        lines.extend(
            element
                .has_more
                .then(|| "    has more that is not shown".to_owned()),
        );
    }
    lines
}
