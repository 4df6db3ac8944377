//! `otus check`.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use otus_reasoner::Control;
use otus_workspace::problems::quality::{QualityReport, Rulebook, Whereabouts};
use otus_workspace::problems::{
    Blame, LONGEST_AXIOM, Listing, Problem, ProblemList, Severity, Statements, Verdict,
};
use otus_workspace::words::{counted, shortened};
use otus_workspace::{BatchSession, Session, tasks::STACK_BYTES};
use serde_json::{Value, json};

use super::limits::watched;
use super::output::{Output, tell};
use super::{Ending, Refusal, Status, keep, reasoning};

/// Changes when a field of the JSON goes, or means something else.
const JSON_VERSION: u32 = 1;
/// How long the root causes are looked for. They change no verdict, and can take far longer than it.
const TIME_FOR_BLAME: Duration = Duration::from_secs(5);

#[derive(clap::Args)]
pub(super) struct Check {
    #[command(flatten)]
    session: reasoning::Options,
    /// How to lay the problems out
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Exit with 1 if there is a problem of this level or a graver one
    #[arg(
        long,
        value_enum,
        value_name = "LEVEL",
        default_value = "error",
        ignore_case = true
    )]
    fail_on: Level,
    /// Which quality checks to add [default: obo in an OBO project, and else none]
    #[arg(long, value_enum)]
    rules: Option<Rules>,
    /// A ROBOT report profile, in place of the project's own; implies --rules obo
    #[arg(long, value_name = "FILE")]
    profile: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Rules {
    /// Those of ROBOT's report, and the project's own SPARQL queries
    Obo,
    None,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// A line for each: file, line number, level, message and code
    Text,
    /// Level, code, the entity's IRI and the message, separated by tabs
    Tsv,
    /// One object with all that is known of each problem
    Json,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Level {
    Error,
    Warning,
    Info,
}

impl Check {
    pub(super) fn run(&self) -> Ending {
        let reasoning::Options {
            file,
            input,
            limits,
        } = &self.session;
        let control = limits.start();
        let unknown = match self.format {
            Format::Json => document(false, Vec::new()),
            _ => String::new(),
        };
        // Reading the axioms through can no more be asked to stop than reading the files.
        let (session, statements, quality) = reasoning::reading(&control, file, &unknown, || {
            let session = Session::from(input.read(file)?);
            let rulebook = self.rulebook(&session)?.map(Arc::new);
            let quality = rulebook.clone().map(|rulebook| {
                let (work, control) = (QualityReport::prepare(&session, rulebook), control.clone());
                let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
                thread.spawn(move || work(&control))
            });
            let statements = keep(Statements::beside(&session, rulebook.as_deref()));
            Ok::<_, Refusal>((session, statements, quality.transpose()?))
        })?;
        let session = keep(BatchSession::new(session, control));
        let mut verdict = Verdict::reach(session);
        if verdict.calls_for_blame()
            && let Some(search) = session.decide(|it, control| it.root_causes(control))
        {
            let briefly = Control::new().with_timeout(TIME_FOR_BLAME);
            let seek = || Blame::seek(search, &briefly, |it| verdict.blame = Some(it));
            watched(&session.control, |_| briefly.cancel(), seek);
        }
        let report = keep(ProblemList::new(session, statements, &verdict));
        let quality = quality.map(|it| {
            it.join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        });
        let (quality, stop) = quality.unwrap_or_default();
        let (quality, stop) = (keep(quality), verdict.stop.or(stop));
        self.write(session, report, quality, stop.is_none())?;

        let [errors, warnings, infos] = [Severity::Error, Severity::Warning, Severity::Info]
            .map(|it| report.count(it) + quality.count(it));
        let (first, second) = (counted(errors, "error"), counted(warnings, "warning"));
        tell(format_args!("{first}, {second}, {infos} for information"));
        if let Some(stop) = stop {
            tell(format_args!("incomplete: {stop}; there may be more errors"));
        }
        let failures = match self.fail_on {
            Level::Error => errors,
            Level::Warning => errors + warnings,
            Level::Info => errors + warnings + infos,
        };
        Ok(match (failures, stop) {
            (0, None) => Status::Yes,
            (0, Some(_)) => Status::Incomplete,
            _ => Status::No,
        })
    }

    fn rulebook(&self, session: &Session) -> Result<Option<Rulebook>, Refusal> {
        let whereabouts = Whereabouts::of(session);
        match (&self.profile, self.rules) {
            (Some(_), Some(Rules::None)) => {
                Err(Refusal("--profile cannot go with --rules none".to_owned()))
            }
            (Some(profile), _) => whereabouts
                .rulebook_with(profile)
                .map(Some)
                .map_err(Refusal),
            (None, rules) => Ok(whereabouts.rulebook(rules.map(|it| it == Rules::Obo))),
        }
    }

    fn write(
        &self,
        session: &Session,
        report: &ProblemList,
        quality: &QualityReport,
        is_complete: bool,
    ) -> Result<(), Refusal> {
        let (mut output, mut objects) = (Output::standard(), Vec::new());
        let listed = report.sections.iter().flat_map(|section| {
            let needs_axiom = matches!(section.check.listing, Listing::Axioms | Listing::Causes);
            section.problems.iter().map(move |it| (it, needs_axiom))
        });
        for (problem, needs_axiom) in listed.chain(quality.problems().map(|it| (it, false))) {
            let (level, code) = (problem.severity.name(), &*problem.code);
            let mut message = problem.message.text(session);
            if let Some(axiom) = problem.axioms.first().filter(|_| needs_axiom) {
                let axiom = session.manchester().axiom(&axiom.component);
                message += &format!(": {}", shortened(axiom.as_str(), LONGEST_AXIOM));
            }
            let file = problem.place.map(|it| it.file(session));
            let file = file.unwrap_or(&self.session.file).display().to_string();
            let line = problem.place.and_then(|it| it.line(session));
            match self.format {
                Format::Text => {
                    let line = line.map(|it| format!(":{it}")).unwrap_or_default();
                    output.line(format_args!("{file}{line}: {level}: {message} [{code}]"));
                }
                Format::Tsv => {
                    let nameless = if problem.is_about_blank_node {
                        "_:blank"
                    } else {
                        ""
                    };
                    let entity = problem.reported_entity().map_or(nameless, |it| it);
                    output.row(&[level, code, entity, &message]);
                }
                Format::Json => objects.push(object(session, problem, message, file, line)),
            }
        }
        if self.format == Format::Json {
            output.verbatim(&document(is_complete, objects));
        }
        output.finish()
    }
}

fn object(
    session: &Session,
    problem: &Problem,
    message: String,
    file: String,
    line: Option<usize>,
) -> Value {
    let (axioms, renderer) = (problem.axioms.iter(), session.manchester());
    json!({
        "level": problem.severity.name(),
        "code": problem.code,
        "message": message,
        "file": file,
        "line": line,
        "entities": Value::from_iter(problem.entities.iter().map(|it| &**it)),
        "axioms": Value::from_iter(axioms.map(|it| String::from(renderer.axiom(&it.component)))),
        "fixes": Value::from_iter(problem.fixes.iter().map(|it| json!({"title": it.title(session)}))),
    })
}

fn document(is_complete: bool, problems: Vec<Value>) -> String {
    let mut whole = json!({"version": JSON_VERSION, "complete": is_complete});
    whole["problems"] = problems.into();
    format!("{whole:#}\n")
}
