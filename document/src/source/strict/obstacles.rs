//! The axioms that a grammar, or the OWL API that Protégé reads with, rejects in any spelling.

use crate::model::{
    Annotation, AnnotationValue, Atom, Axiom, ClassExpression, Component, IArgument, Individual,
    Literal, PropertyExpression, Visit, data_atom_subject, is_logical,
};
use crate::source::{Loss, Syntax};

/// Why the axiom has to be left out.
pub(super) fn obstacle(syntax: Syntax, axiom: &Axiom) -> Option<&'static str> {
    let mut found = Hazards::default();
    found.component(&axiom.component);
    if i32::try_from(found.largest_cardinality).is_err() {
        return Some("Protégé cannot open a file with a cardinality above 2147483647");
    }
    if found.enumerates_anonymous && syntax == Syntax::OwlXml {
        return Some("Protégé cannot read an enumeration of anonymous individuals in OWL/XML");
    }
    let Component::Rule(rule) = &axiom.component else {
        return None;
    };
    let mut atoms = rule.body.iter().chain(&rule.head);
    atoms.find_map(|atom| match atom {
        // RDF and OWL/XML have a way to write an empty list of arguments.
        Atom::BuiltInAtom { args, .. } if args.is_empty() => (!syntax.is_rdf() && !syntax.is_xml())
            .then_some("this syntax cannot hold a built-in without arguments"),
        _ => has_anonymous_argument(atom)
            .then_some("Protégé cannot read a rule with an anonymous individual as an argument")
            .filter(|_| syntax != Syntax::Manchester),
    })
}

/// NameRepair an axiom that is written as the standard has it, but that the OWL API gets wrong.
pub(super) fn misreading(syntax: Syntax, axiom: &Axiom) -> Option<Loss> {
    let is_inverse = |key: &PropertyExpression| matches!(key, PropertyExpression::ObjectPropertyExpression(it) if it.as_property().is_none());
    let is_literal = |it: &Annotation| matches!(it.av, AnnotationValue::Literal(_));
    let fault = match &axiom.component {
        component if syntax == Syntax::Manchester && is_logical(component) => {
            let mut found = Hazards::default();
            found.component(component);
            (found.has_carriage_return).then_some("take a carriage return for a line feed")?
        }
        _ if !syntax.is_rdf() => return None,
        Component::HasKey(key) if key.vpe.iter().any(is_inverse) => {
            "misread an inverse property in a key"
        }
        Component::InverseObjectProperties(_) if !axiom.ann.is_empty() => {
            "misplace the annotations of an inverse, and may drop another axiom for them"
        }
        Component::Rule(_)
            if axiom
                .ann
                .iter()
                .any(|it| !it.ann.is_empty() || !is_literal(it)) =>
        {
            "misread an annotation of a rule that is annotated itself or whose value is no literal"
        }
        Component::OntologyAnnotation(it) if !it.0.ann.is_empty() && !is_literal(&it.0) => {
            "drop the annotations on an annotation of the ontology whose value is no literal"
        }
        _ => return None,
    };
    Some(Loss::notice_of(
        axiom,
        format!("in {syntax}, Protégé will {fault}"),
    ))
}

fn has_anonymous_argument(atom: &Atom) -> bool {
    let is_anonymous =
        |argument: &IArgument| matches!(argument, IArgument::Individual(Individual::Anonymous(_)));
    match atom {
        Atom::ClassAtom { arg, .. } => is_anonymous(arg),
        Atom::DataPropertyAtom { args, .. } => is_anonymous(&data_atom_subject(&args.0)),
        Atom::ObjectPropertyAtom {
            args: (first, second),
            ..
        }
        | Atom::SameIndividualAtom(first, second)
        | Atom::DifferentIndividualsAtom(first, second) => {
            is_anonymous(first) || is_anonymous(second)
        }
        Atom::BuiltInAtom { .. } | Atom::DataRangeAtom { .. } => false,
    }
}

#[derive(Default)]
struct Hazards {
    largest_cardinality: u32,
    enumerates_anonymous: bool,
    has_carriage_return: bool,
}

impl Visit for Hazards {
    fn on_literal(&mut self, literal: &Literal) {
        self.has_carriage_return |= literal.literal().contains('\r');
    }

    fn on_class_expression(&mut self, expression: &ClassExpression) {
        use ClassExpression as E;
        if let E::ObjectMinCardinality { n, .. }
        | E::ObjectMaxCardinality { n, .. }
        | E::ObjectExactCardinality { n, .. }
        | E::DataMinCardinality { n, .. }
        | E::DataMaxCardinality { n, .. }
        | E::DataExactCardinality { n, .. } = expression
        {
            self.largest_cardinality = self.largest_cardinality.max(*n);
        } else if let E::ObjectOneOf(all) = expression {
            let is_anonymous = |it: &Individual| matches!(it, Individual::Anonymous(_));
            self.enumerates_anonymous |= all.iter().any(is_anonymous);
        }
    }
}
