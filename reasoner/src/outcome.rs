//! The ways in which a question can end without its full answer.

/// Why the reasoner stopped before it had an answer. None of these means "no".
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// [`Control::cancel`](crate::Control::cancel) was called.
    #[error("cancelled")]
    Cancelled,
    /// The time allowed ran out.
    #[error("the time limit was reached")]
    Timeout,
    /// The memory allowed ran out, or the machine's was about to.
    #[error("the memory limit was reached")]
    Memory,
    /// Rules computed 10,000 new data values, plus ten for each in the ontology.
    /// [`Reasoner::left_out`](crate::Reasoner::left_out) names the rule that went beyond that.
    #[error(
        "rules computed more new data values than the limit (10,000, plus ten for each in the \
         ontology), and may go on without end"
    )]
    RuleValues,
    /// The question is outside OWL 2 DL. [`Reasoner::obstacle`](crate::Reasoner::obstacle) says why.
    #[error("the question is outside OWL 2 DL")]
    Unanswerable,
    /// The reasoner is one for the [first stage](crate::Reasoner::first_stage), and that is done.
    #[error("only the first stage of reasoning was done, so more may follow")]
    FirstStage,
    /// One method has used up the steps that it was allowed. The reasoner then turns to another,
    /// so no question ends with this.
    #[doc(hidden)]
    #[error("the steps allowed were used up")]
    OutOfFuel,
}

/// Why an inference has no complete result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Failure<T> {
    /// The ontology has no model, so everything follows from it.
    #[error("the ontology is inconsistent")]
    Inconsistent,
    /// The reasoner stopped early.
    #[error("unfinished: {cause}")]
    Unfinished {
        /// What stopped it.
        cause: Stop,
        /// What it had found. All of it follows from the ontology, but more may.
        known: T,
    },
}

/// The result of an inference.
pub type Outcome<T> = Result<T, Failure<T>>;

impl<T> Failure<T> {
    /// The same failure, with what is known converted.
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Failure<U> {
        match self {
            Self::Inconsistent => Failure::Inconsistent,
            Self::Unfinished { cause, known } => Failure::Unfinished {
                cause,
                known: convert(known),
            },
        }
    }
}

impl<T: Default> From<Stop> for Failure<T> {
    fn from(cause: Stop) -> Self {
        let known = T::default();
        Self::Unfinished { cause, known }
    }
}

/// `value` as a complete result, or as what was known when the work stopped.
pub(crate) fn finished<T>(value: T, work: Result<(), Stop>) -> Outcome<T> {
    match work {
        Ok(()) => Ok(value),
        Err(cause) => Err(Failure::Unfinished {
            cause,
            known: value,
        }),
    }
}

/// Takes what the first stage has found for an answer that further work can build on.
pub(crate) fn so_far<T>(outcome: Outcome<T>) -> Outcome<T> {
    match outcome {
        Err(Failure::Unfinished {
            cause: Stop::FirstStage,
            known,
        }) => Ok(known),
        other => other,
    }
}
