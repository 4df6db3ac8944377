//! Sets aside the axioms that no XML file can hold.

use std::sync::Arc;

use super::is_forbidden;
use crate::model::{Axiom, has_literal};
use crate::syntax::{Kept, Loss};

pub(crate) const CONTROL_CHARACTER: &str = "XML cannot hold a control character";

/// Moves to `losses` the axioms with a character that XML forbids, and those for which `obstacle`
/// gives a reason. What the kept text states already stays, well-formed or not.
pub(crate) fn fit(
    mut axioms: Vec<Arc<Axiom>>,
    kept: &Kept,
    losses: &mut Vec<Loss>,
    obstacle: fn(&Axiom) -> Option<&'static str>,
) -> Vec<Arc<Axiom>> {
    axioms.retain(|axiom| {
        let reason = has_literal(axiom, |text| text.contains(is_forbidden))
            .then_some(CONTROL_CHARACTER)
            .or_else(|| obstacle(axiom));
        let Some(reason) = reason.filter(|_| !kept.states(axiom)) else {
            return true;
        };
        losses.push(Loss::new(axiom.clone(), reason));
        false
    });
    axioms
}
