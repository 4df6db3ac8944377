//! Why something follows, why it does not, and how to change that.
//!
//! | Question | Start from |
//! |---|---|
//! | From which axioms does it follow? | [`Reasoner::justifications`](crate::Reasoner::justifications) |
//! | From which parts of them? | [`laconic`] |
//! | By which steps? | [`prove`]; [`run_tableau`] for the textbook's procedure |
//! | Which axioms break the most classes? | [`Reasoner::culprits`](crate::Reasoner::culprits) |
//! | What can be removed to end it? | [`Reasoner::repairs`](crate::Reasoner::repairs) |
//! | Why does it not follow? | [`Reasoner::why_not`](crate::Reasoner::why_not) |
//!
//! Facts about particular things are OWL assertions. A thing without a name is an anonymous
//! individual called `x`, `y`, `z` and so on.

mod bindings;
mod culprits;
mod definitions;
mod derive;
mod diagram;
mod enumerate;
mod expressions;
mod laconic;
mod module;
mod oracle;
mod pairs;
mod repair;
mod roots;
mod why_not;

use horned_owl::model::{self as owl, ArcStr};

pub use culprits::Culprit;
pub use derive::{
    Amount, Argument, Ending, Event, Move, Proof, Rule, Step, TableauRun, Tally, prove, run_tableau,
};
pub use diagram::{Diagram, Element, Fact};
pub use enumerate::Justifications;
pub use laconic::{Laconic, laconic};

pub use repair::{Change, Removal, Repair, Repairs};
pub use roots::RootCauses;
pub use why_not::{Assumption, CounterExample, Extent, Remedy, Suggestion, WhyNot};

type Component = owl::Component<ArcStr>;
type Expression = owl::ClassExpression<ArcStr>;
type Individual = owl::Individual<ArcStr>;
type Property = owl::ObjectPropertyExpression<ArcStr>;
