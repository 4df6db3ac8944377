//! What each profile allows in a single axiom, after the grammars of *OWL 2 Profiles*.

use horned_owl::model::{self as owl, ArcStr, SubObjectPropertyExpression};
use otus_base::is_logical;

use super::Cause;
use super::Profile::{self, Dl, El, Ql, Rl};
use super::usage::{Usage, Use, is_thing, reserved_name};
use crate::guard::deep;

type Component = owl::Component<ArcStr>;
type Expression = owl::ClassExpression<ArcStr>;
type DataRange = owl::DataRange<ArcStr>;
type Checked = Result<(), Cause>;

const DATATYPES_OF_ALL: [&str; 18] = [
    "Literal",
    "PlainLiteral",
    "langString",
    "XMLLiteral",
    "decimal",
    "integer",
    "nonNegativeInteger",
    "string",
    "normalizedString",
    "token",
    "Name",
    "NCName",
    "NMTOKEN",
    "hexBinary",
    "base64Binary",
    "anyURI",
    "dateTime",
    "dateTimeStamp",
];

const DATATYPES_OF_RL: [&str; 15] = [
    "nonPositiveInteger",
    "positiveInteger",
    "negativeInteger",
    "long",
    "int",
    "short",
    "byte",
    "unsignedLong",
    "unsignedInt",
    "unsignedShort",
    "unsignedByte",
    "float",
    "double",
    "language",
    "boolean",
];

/// Where a class expression stands.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Sub,
    Super,
    Both,
}

fn require(holds: bool, construct: &'static str) -> Checked {
    if holds {
        Ok(())
    } else {
        Err(Cause::Construct(construct))
    }
}

/// The first fault of an axiom. One that OWL 2 DL has too is given for OWL 2 DL alone.
pub(super) fn check(profile: Profile, axiom: &Component, usage: &Usage) -> Checked {
    if !is_logical(axiom) {
        return Ok(());
    }
    let lacks =
        |profile, iri: &str| reserved_name(iri).is_some_and(|name| !has_datatype(profile, name));
    let mut datatypes = usage
        .own(Use::Datatype)
        .filter(|iri| profile == Dl || !lacks(Dl, iri));
    if let Some(iri) = datatypes.find(|iri| lacks(profile, iri)) {
        return Err(Cause::Datatype(iri.clone()));
    }
    match profile {
        Dl => return check_anonymous(axiom, usage),
        El | Ql => require(!usage.has_anonymous, "anonymous individuals")?,
        Rl => require(
            !usage.uses_top_or_bottom_property(),
            "the top and bottom properties",
        )?,
    }
    require(profile != El || !usage.has_inverse, "inverse properties")?;
    if let Some((construct, profiles)) = rare_kind(axiom) {
        require(profiles.contains(&profile), construct)?;
    }
    Grammar(profile).axiom(axiom)
}

fn has_datatype(profile: Profile, name: &str) -> bool {
    DATATYPES_OF_ALL.contains(&name)
        || matches!(profile, Dl | Rl) && DATATYPES_OF_RL.contains(&name)
        || profile != Rl && matches!(name, "real" | "rational")
}

fn check_anonymous(axiom: &Component, usage: &Usage) -> Checked {
    require(
        !usage.has_anonymous_nominal,
        "anonymous individuals in class expressions",
    )?;
    let needs_names = matches!(
        axiom,
        Component::SameIndividual(_)
            | Component::DifferentIndividuals(_)
            | Component::NegativeObjectPropertyAssertion(_)
            | Component::NegativeDataPropertyAssertion(_)
    );
    require(
        !(needs_names && usage.has_anonymous),
        "anonymous individuals in this kind of axiom",
    )
}

/// For a kind of axiom that not all three profiles have, its name and those that do.
fn rare_kind(axiom: &Component) -> Option<(&'static str, &'static [Profile])> {
    use owl::Component::*;
    Some(match axiom {
        DisjointUnion(_) => ("disjoint unions", &[]),
        Rule(_) => ("rules", &[]),
        SubObjectPropertyOf(it)
            if matches!(it.sub, SubObjectPropertyExpression::ObjectPropertyChain(_)) =>
        {
            ("property chains", &[El, Rl])
        }
        DisjointObjectProperties(_) | DisjointDataProperties(_) => {
            ("disjoint properties", &[Ql, Rl])
        }
        InverseObjectProperties(_) => ("inverse properties", &[Ql, Rl]),
        FunctionalObjectProperty(_) => ("functional object properties", &[Rl]),
        InverseFunctionalObjectProperty(_) => ("inverse functional properties", &[Rl]),
        ReflexiveObjectProperty(_) => ("reflexive properties", &[El, Ql]),
        IrreflexiveObjectProperty(_) => ("irreflexive properties", &[Ql, Rl]),
        SymmetricObjectProperty(_) => ("symmetric properties", &[Ql, Rl]),
        AsymmetricObjectProperty(_) => ("asymmetric properties", &[Ql, Rl]),
        TransitiveObjectProperty(_) => ("transitive properties", &[El, Rl]),
        FunctionalDataProperty(_) => ("functional data properties", &[El, Rl]),
        HasKey(_) => ("keys", &[El, Rl]),
        SameIndividual(_) => ("same individuals", &[El, Rl]),
        NegativeObjectPropertyAssertion(_) | NegativeDataPropertyAssertion(_) => {
            ("negative assertions", &[El, Rl])
        }
        _ => return None,
    })
}

/// The expressions of EL, QL or RL.
#[derive(Clone, Copy)]
struct Grammar(Profile);

impl Grammar {
    fn axiom(self, axiom: &Component) -> Checked {
        use owl::Component::*;
        match axiom {
            SubClassOf(it) => self
                .class(&it.sub, Side::Sub)
                .and_then(|()| self.class(&it.sup, Side::Super)),
            EquivalentClasses(it) => self.classes(&it.0, Side::Both),
            DisjointClasses(it) => self.classes(&it.0, Side::Sub),
            HasKey(it) => self.class(&it.ce, Side::Sub),
            ClassAssertion(it) if self.0 == Ql => require(
                matches!(it.ce, Expression::Class(_)),
                "a class expression as a type",
            ),
            ClassAssertion(owl::ClassAssertion { ce, .. })
            | ObjectPropertyDomain(owl::ObjectPropertyDomain { ce, .. })
            | ObjectPropertyRange(owl::ObjectPropertyRange { ce, .. })
            | DataPropertyDomain(owl::DataPropertyDomain { ce, .. }) => self.class(ce, Side::Super),
            DataPropertyRange(it) => self.range(&it.dr),
            DatatypeDefinition(it) => self.range(&it.range),
            _ => Ok(()),
        }
    }

    fn classes(self, expressions: &[Expression], side: Side) -> Checked {
        expressions
            .iter()
            .try_for_each(|expression| self.class(expression, side))
    }

    fn class(self, expression: &Expression, side: Side) -> Checked {
        deep(|| self.constructor(expression, side))
    }

    fn constructor(self, expression: &Expression, side: Side) -> Checked {
        use Side::{Sub, Super};
        use owl::ClassExpression::*;
        let thing_or_subclass = |filler| {
            if is_thing(filler) {
                Ok(())
            } else {
                self.class(filler, Sub)
            }
        };
        match (self.0, side, expression) {
            (Rl, _, Class(_)) => require(!is_thing(expression), "owl:Thing in this place"),
            (_, _, Class(_))
            | (El, _, ObjectHasSelf(_))
            | (El | Rl, _, ObjectHasValue { .. } | DataHasValue { .. })
            | (Rl, Sub, ObjectOneOf(_)) => Ok(()),
            (El, _, ObjectOneOf(members)) => {
                require(members.len() == 1, "a list of several individuals")
            }
            (El | Rl, _, ObjectIntersectionOf(operands))
            | (Ql, Super, ObjectIntersectionOf(operands))
            | (Rl, Sub, ObjectUnionOf(operands)) => self.classes(operands, side),
            (Ql | Rl, Super, ObjectComplementOf(operand)) => self.class(operand, Sub),
            (El, _, ObjectSomeValuesFrom { bce, .. })
            | (Rl, Super, ObjectAllValuesFrom { bce, .. }) => self.class(bce, side),
            (Ql, Super, ObjectSomeValuesFrom { bce, .. }) => require(
                matches!(**bce, Class(_)),
                "a class expression after \"some\"",
            ),
            (Ql, _, ObjectSomeValuesFrom { bce, .. }) => require(
                is_thing(bce),
                "anything but owl:Thing after \"some\" in this place",
            ),
            (Rl, Sub, ObjectSomeValuesFrom { bce, .. })
            | (Rl, Super, ObjectMaxCardinality { n: 0 | 1, bce, .. }) => thing_or_subclass(bce),
            (El | Ql, _, DataSomeValuesFrom { dr, .. })
            | (Rl, Sub, DataSomeValuesFrom { dr, .. })
            | (Rl, Super, DataAllValuesFrom { dr, .. } | DataMaxCardinality { n: 0 | 1, dr, .. }) => {
                self.range(dr)
            }
            _ => Err(Cause::Construct(constructor_name(expression))),
        }
    }

    fn range(self, range: &DataRange) -> Checked {
        match range {
            DataRange::Datatype(_) => Ok(()),
            DataRange::DataIntersectionOf(operands) => {
                operands.iter().try_for_each(|it| deep(|| self.range(it)))
            }
            DataRange::DataOneOf(values) => {
                require(self.0 == El && values.len() == 1, "a list of literals")
            }
            DataRange::DataUnionOf(_) => Err(Cause::Construct("\"or\" between data ranges")),
            DataRange::DataComplementOf(_) => Err(Cause::Construct("\"not\" before a data range")),
            DataRange::DatatypeRestriction(..) => Err(Cause::Construct("facets")),
        }
    }
}

fn constructor_name(expression: &Expression) -> &'static str {
    use owl::ClassExpression::*;
    match expression {
        Class(_) => "a class in this place",
        ObjectIntersectionOf(_) => "\"and\" in this place",
        ObjectUnionOf(_) => "\"or\" in this place",
        ObjectComplementOf(_) => "\"not\" in this place",
        ObjectOneOf(_) => "a list of individuals in this place",
        ObjectSomeValuesFrom { .. } | DataSomeValuesFrom { .. } => "\"some\" in this place",
        ObjectAllValuesFrom { .. } | DataAllValuesFrom { .. } => "\"only\" in this place",
        ObjectHasValue { .. } | DataHasValue { .. } => "\"value\"",
        ObjectHasSelf(_) => "\"Self\"",
        ObjectMinCardinality { .. } | DataMinCardinality { .. } => "\"min\"",
        ObjectMaxCardinality { .. } | DataMaxCardinality { .. } => "this use of \"max\"",
        ObjectExactCardinality { .. } | DataExactCardinality { .. } => "\"exactly\"",
    }
}
