//! An ontology loaded for reasoning, and the account of what keeps its results from being complete.

use std::cell::OnceCell;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use otus_document::manchester::Renderer;
use otus_document::{Closure, Names};
use otus_reasoner::{Control, Failure, Outcome, Reason, Reasoner, Stop};

use super::files::Input;
use super::output::tell;
use super::{Refusal, Status, keep};

#[derive(clap::Args)]
pub(super) struct Options {
    /// The ontology, in any syntax
    pub file: PathBuf,
    #[command(flatten)]
    input: Input,
    /// Stop reasoning this many seconds after the start, and print what is known; reading the file is not cut short
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Stop reasoning when the process holds this much memory, such as 500M or 4G
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    memory: Option<u64>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let number = text.strip_suffix('s').unwrap_or(text).parse().ok();
    number
        .and_then(|it| Duration::try_from_secs_f64(it).ok())
        .ok_or("expected seconds, such as 30 or 0.5")
}

fn bytes(text: &str) -> Result<u64, &'static str> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let shift = match unit.to_ascii_uppercase().trim_end_matches(['I', 'B']) {
        "K" => Some(10),
        "M" => Some(20),
        "G" => Some(30),
        "T" => Some(40),
        _ => unit.is_empty().then_some(20),
    };
    let size = number
        .trim()
        .parse::<f64>()
        .ok()
        .filter(|number| *number > 0.0)
        .zip(shift);
    size.map(|(number, shift)| (number * (1u64 << shift) as f64) as u64)
        .ok_or("expected a size, such as 500M or 4G")
}

pub(super) struct Session {
    pub closure: Closure,
    pub reasoner: Reasoner,
    pub control: Control,
    pub load_time: Duration,
    pub loaded: Instant,
    /// Collected only if something is to be shown or parsed by name.
    names: OnceCell<Names>,
    stop: Option<Stop>,
}

impl Session {
    pub(super) fn open(options: &Options) -> Result<&'static mut Self, Refusal> {
        let started = Instant::now();
        let control = options
            .timeout
            .into_iter()
            .fold(Control::new(), Control::with_timeout);
        let control = options
            .memory
            .into_iter()
            .fold(control, Control::with_memory_limit);
        let closure = options.input.open(&options.file)?;
        let loaded = Instant::now();
        let reasoner = closure.axioms().cloned().collect();
        Ok(keep(Self {
            closure,
            reasoner,
            control,
            load_time: loaded - started,
            loaded,
            names: OnceCell::new(),
            stop: None,
        }))
    }

    pub(super) fn names(&self) -> &Names {
        self.names.get_or_init(|| self.closure.names())
    }

    /// Asks a question whose answer is all or nothing. `None` means that the reasoner stopped.
    pub(super) fn decide<T>(
        &mut self,
        question: impl FnOnce(&mut Reasoner, &Control) -> Result<T, Stop>,
    ) -> Option<T> {
        question(&mut self.reasoner, &self.control)
            .map_err(|cause| self.stop = Some(cause))
            .ok()
    }

    /// What is known of an inference. `None` means that the ontology is inconsistent.
    pub(super) fn infer<T>(
        &mut self,
        question: impl FnOnce(&mut Reasoner, &Control) -> Outcome<T>,
    ) -> Option<T> {
        match question(&mut self.reasoner, &self.control) {
            Ok(answer) => Some(answer),
            Err(Failure::Inconsistent) => None,
            Err(Failure::Unfinished { cause, known }) => {
                self.stop = Some(cause);
                Some(known)
            }
        }
    }

    pub(super) fn inconsistent(&self) -> Status {
        let file = self.closure.root().name().display();
        tell(format_args!(
            "the ontology is inconsistent; `otus explain {file}` shows why"
        ));
        Status::No
    }

    /// Says what was missing, left out or cut short. `complete` is the status if nothing was.
    pub(super) fn status(&mut self, complete: Status) -> Status {
        let mut reasons = self.unread();
        reasons.extend(self.left_out());
        reasons.extend(self.stop.map(|cause| cause.to_string()));
        reasons
            .iter()
            .for_each(|reason| tell(format_args!("incomplete: {reason}")));
        if reasons.is_empty() {
            complete
        } else {
            Status::Incomplete
        }
    }

    /// Whether the reasoner has had to do without some axioms.
    pub(super) fn has_gap(&mut self) -> bool {
        !self.unread().is_empty() || !self.reasoner.left_out().is_empty()
    }

    /// The imports and triples that never reached the reasoner.
    fn unread(&self) -> Vec<String> {
        let mut reasons: Vec<String> = self
            .closure
            .missing()
            .iter()
            .map(ToString::to_string)
            .collect();
        for source in self.closure.sources() {
            let (file, broken) = (
                source.name().display(),
                source.unread().iter().filter(|it| it.fault.is_some()),
            );
            reasons.extend(
                broken.map(|triple| format!("{file}:{}: left out: {triple}", triple.position.line)),
            );
        }
        reasons
    }

    fn left_out(&mut self) -> Vec<String> {
        let left_out = self.reasoner.left_out().to_vec();
        let sought = left_out.iter().map(|left| match &left.reason {
            Reason::IllFormedLiteral { text, .. } => (&left.axiom, text.as_str()),
            _ => (&left.axiom, ""),
        });
        let described = left_out
            .iter()
            .zip(self.closure.locate(sought))
            .map(|(left, place)| {
                let renderer = Renderer::new(self.names());
                let place =
                    place.map(|(file, position)| format!("{}:{}: ", file.display(), position.line));
                let mut text = format!(
                    "{}left out: {}",
                    place.unwrap_or_default(),
                    renderer.axiom(&left.axiom.component)
                );
                text += &format!("\n  {}", left.reason);
                text.extend(
                    left.because
                        .iter()
                        .map(|axiom| format!("\n    {}", renderer.axiom(&axiom.component))),
                );
                text
            });
        described.collect()
    }
}
