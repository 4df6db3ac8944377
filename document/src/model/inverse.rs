//! Inverses of properties, which every reader has to fit into the model.

use horned_owl::model as owl;
use owl::ObjectPropertyExpression::{InverseObjectProperty as Inverse, ObjectProperty as Named};

use super::{Component, ObjectPropertyExpression};

/// The axiom that two properties are inverses. horned-owl has that for named properties only, so
/// any other case becomes an equivalence.
pub(crate) fn inverse_properties(
    first: ObjectPropertyExpression,
    second: ObjectPropertyExpression,
) -> Component {
    match (first, second) {
        (Named(first), Named(second)) | (Inverse(first), Inverse(second)) => {
            owl::InverseObjectProperties(first, second).into()
        }
        (Named(first), Inverse(second)) | (Inverse(first), Named(second)) => {
            owl::EquivalentObjectProperties(vec![first.into(), second.into()]).into()
        }
    }
}

/// The inverse of a property or of an inverse.
pub(crate) fn invert(property: ObjectPropertyExpression) -> ObjectPropertyExpression {
    match property {
        Named(named) => Inverse(named),
        Inverse(named) => Named(named),
    }
}
