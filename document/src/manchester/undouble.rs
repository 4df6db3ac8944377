//! Hides from readers that the canonical form repeats the only operand of an intersection or union.

use std::borrow::Cow;

use crate::model::{ClassExpression, Component, DataRange, Visit, VisitMut};

/// `component` with each such intersection and union replaced by its operand.
pub(super) fn undoubled(component: &Component) -> Cow<'_, Component> {
    struct Find(bool);
    impl Visit for Find {
        fn on_class_expression(&mut self, expression: &ClassExpression) {
            self.0 |= lone_class(expression).is_some();
        }

        fn on_data_range(&mut self, range: &DataRange) {
            self.0 |= lone_range(range).is_some();
        }
    }
    let (mut find, mut shown) = (Find(false), Cow::Borrowed(component));
    find.component(component);
    if find.0 {
        Undouble.component(shown.to_mut());
    }
    shown
}

pub(super) struct Undouble;

impl VisitMut for Undouble {
    fn on_class_expression(&mut self, expression: &mut ClassExpression) {
        if let Some(operand) = lone_class(expression) {
            *expression = operand.clone();
        }
    }

    fn on_data_range(&mut self, range: &mut DataRange) {
        if let Some(operand) = lone_range(range) {
            *range = operand.clone();
        }
    }
}

fn lone_class(expression: &ClassExpression) -> Option<&ClassExpression> {
    use horned_owl::model::ClassExpression::{ObjectIntersectionOf, ObjectUnionOf};
    match expression {
        ObjectIntersectionOf(all) | ObjectUnionOf(all) => lone(all),
        _ => None,
    }
}

fn lone_range(range: &DataRange) -> Option<&DataRange> {
    match range {
        DataRange::DataIntersectionOf(all) | DataRange::DataUnionOf(all) => lone(all),
        _ => None,
    }
}

fn lone<T: PartialEq>(operands: &[T]) -> Option<&T> {
    match operands {
        [first, second] if first == second => Some(first),
        _ => None,
    }
}
