//! The parts of axioms as the objects of triples: names, lists, expressions and atoms.

use horned_owl::model as named;

use crate::model::MAX_DEPTH;
use crate::model::*;
use crate::syntax::rdf::graph::TermId;
use crate::syntax::rdf::statement::{Object, property};
use crate::syntax::rdf::terms::*;
use crate::syntax::structure::{qualifying_class, qualifying_range};

pub(super) trait Translate {
    fn object(&self) -> Object;
}

pub(super) fn list<T: Translate>(items: &[T]) -> Object {
    if items.is_empty() {
        NIL.into()
    } else {
        Object::List(items.iter().map(T::object).collect())
    }
}

impl<T: Translate> Translate for Vec<T> {
    fn object(&self) -> Object {
        list(self)
    }
}

/// A blank node of a type, with properties.
macro_rules! node {
    ($class:expr $(, $predicate:expr => $object:expr)*) => {
        Object::Node(vec![property(TYPE, $class) $(, property($predicate, $object.object()))*])
    };
}

/// Implements [`Translate`] for each type, by the expression given.
macro_rules! translations {
    ($it:ident; $($type:ty => $object:expr;)*) => {$(
        impl Translate for $type {
            fn object(&self) -> Object {
                let $it = self;
                $object
            }
        }
    )*};
}

translations! { it;
    Object => it.clone();
    TermId => (*it).into();
    Iri => it.into();
    Literal => Object::Term(it.clone().into());
    AnonymousIndividual => Object::Term(it.clone().into());
    u32 => typed(it.to_string(), NON_NEGATIVE_INTEGER).object();
    named::Class<named::ArcStr> => it.0.object();
    named::Datatype<named::ArcStr> => it.0.object();
    named::ObjectProperty<named::ArcStr> => it.0.object();
    named::DataProperty<named::ArcStr> => it.0.object();
    named::AnnotationProperty<named::ArcStr> => it.0.object();
    named::FacetRestriction<named::ArcStr> => Object::Node(vec![(iri(it.f.as_ref()), it.l.object())]);
    Individual => match it {
        Individual::Named(named) => named.0.object(),
        Individual::Anonymous(anonymous) => anonymous.object(),
    };
    AnnotationSubject => match it {
        AnnotationSubject::IRI(iri) => iri.object(),
        AnnotationSubject::AnonymousIndividual(anonymous) => anonymous.object(),
    };
    ObjectPropertyExpression => match it {
        ObjectPropertyExpression::ObjectProperty(named) => named.object(),
        ObjectPropertyExpression::InverseObjectProperty(named) => {
            Object::Node(vec![property(INVERSE_OF, &named.0)])
        }
    };
    PropertyExpression => match it {
        PropertyExpression::ObjectPropertyExpression(role) => role.object(),
        PropertyExpression::DataProperty(data) => data.object(),
        PropertyExpression::AnnotationProperty(annotation) => annotation.object(),
    };
    IArgument => match it {
        IArgument::Individual(individual) => individual.object(),
        IArgument::Variable(variable) => variable.0.object(),
    };
    DArgument => match it {
        DArgument::Literal(literal) => literal.object(),
        DArgument::Variable(variable) => variable.0.object(),
    };
}

fn typed(literal: String, datatype: TermId) -> Literal {
    Literal::Datatype {
        literal,
        datatype_iri: iri_of(datatype).clone(),
    }
}

const AT_LEAST: [TermId; 2] = [MIN_CARDINALITY, MIN_QUALIFIED_CARDINALITY];
const AT_MOST: [TermId; 2] = [MAX_CARDINALITY, MAX_QUALIFIED_CARDINALITY];
const EXACTLY: [TermId; 2] = [CARDINALITY, QUALIFIED_CARDINALITY];

fn counted(
    [plain, qualified]: [TermId; 2],
    count: u32,
    on: &impl Translate,
    link: TermId,
    filler: Option<&impl Translate>,
) -> Object {
    match filler {
        None => node!(RESTRICTION, ON_PROPERTY => on, plain => count),
        Some(filler) => node!(RESTRICTION, ON_PROPERTY => on, qualified => count, link => filler),
    }
}

impl Translate for ClassExpression {
    fn object(&self) -> Object {
        use ClassExpression as E;
        match self {
            E::Class(class) => class.object(),
            E::ObjectIntersectionOf(all) => node!(CLASS, INTERSECTION_OF => all),
            E::ObjectUnionOf(all) => node!(CLASS, UNION_OF => all),
            E::ObjectComplementOf(class) => node!(CLASS, COMPLEMENT_OF => class),
            E::ObjectOneOf(all) => node!(CLASS, ONE_OF => all),
            E::ObjectSomeValuesFrom { ope, bce } => {
                node!(RESTRICTION, ON_PROPERTY => ope, SOME_VALUES_FROM => bce)
            }
            E::ObjectAllValuesFrom { ope, bce } => {
                node!(RESTRICTION, ON_PROPERTY => ope, ALL_VALUES_FROM => bce)
            }
            E::ObjectHasValue { ope, i } => node!(RESTRICTION, ON_PROPERTY => ope, HAS_VALUE => i),
            E::ObjectHasSelf(ope) => {
                node!(RESTRICTION, ON_PROPERTY => ope, HAS_SELF => typed("true".into(), BOOLEAN))
            }
            E::ObjectMinCardinality { n, ope, bce } => {
                counted(AT_LEAST, *n, ope, ON_CLASS, qualifying_class(bce))
            }
            E::ObjectMaxCardinality { n, ope, bce } => {
                counted(AT_MOST, *n, ope, ON_CLASS, qualifying_class(bce))
            }
            E::ObjectExactCardinality { n, ope, bce } => {
                counted(EXACTLY, *n, ope, ON_CLASS, qualifying_class(bce))
            }
            E::DataSomeValuesFrom { dp, dr } => {
                node!(RESTRICTION, ON_PROPERTY => dp, SOME_VALUES_FROM => dr)
            }
            E::DataAllValuesFrom { dp, dr } => {
                node!(RESTRICTION, ON_PROPERTY => dp, ALL_VALUES_FROM => dr)
            }
            E::DataHasValue { dp, l } => node!(RESTRICTION, ON_PROPERTY => dp, HAS_VALUE => l),
            E::DataMinCardinality { n, dp, dr } => {
                counted(AT_LEAST, *n, dp, ON_DATA_RANGE, qualifying_range(dr))
            }
            E::DataMaxCardinality { n, dp, dr } => {
                counted(AT_MOST, *n, dp, ON_DATA_RANGE, qualifying_range(dr))
            }
            E::DataExactCardinality { n, dp, dr } => {
                counted(EXACTLY, *n, dp, ON_DATA_RANGE, qualifying_range(dr))
            }
        }
    }
}

impl Translate for DataRange {
    fn object(&self) -> Object {
        match self {
            DataRange::Datatype(datatype) => datatype.object(),
            DataRange::DataIntersectionOf(all) => node!(DATATYPE, INTERSECTION_OF => all),
            DataRange::DataUnionOf(all) => node!(DATATYPE, UNION_OF => all),
            DataRange::DataComplementOf(range) => node!(DATATYPE, DATATYPE_COMPLEMENT_OF => range),
            DataRange::DataOneOf(all) => node!(DATATYPE, ONE_OF => all),
            DataRange::DatatypeRestriction(datatype, facets) => {
                node!(DATATYPE, ON_DATATYPE => datatype, WITH_RESTRICTIONS => facets)
            }
        }
    }
}

/// An argument of a built-in, or the name or the list that it stands in for.
fn built_in_argument(argument: &DArgument) -> Object {
    let DArgument::Literal(literal) = argument else {
        return argument.object();
    };
    let (mut outer, mut members) = (Vec::new(), Vec::new());
    for token in stood_in_for(literal).into_iter().flatten() {
        let member = match token {
            // As a literal it is read back the same, however deep it is.
            Token::Open if outer.len() > MAX_DEPTH / 2 => return literal.object(),
            Token::Open => {
                outer.push(std::mem::take(&mut members));
                continue;
            }
            Token::Close => {
                let whole = std::mem::replace(&mut members, outer.pop().unwrap_or_default());
                match whole.is_empty() {
                    true => NIL.into(),
                    false => Object::List(whole),
                }
            }
            Token::Literal(literal) => literal.object(),
            Token::Variable(name) | Token::Name(name) => name.object(),
        };
        members.push(member);
    }
    members.pop().unwrap_or_else(|| literal.object())
}

/// A list of atoms. Typed cells have to be nested, so a very long list goes without the type.
pub(super) fn atoms(atoms: &[Atom]) -> Object {
    const MOST_TYPED: usize = 100;
    if atoms.len() > MOST_TYPED {
        return list(atoms);
    }
    let atoms: Vec<_> = atoms.iter().map(Atom::object).collect();
    Object::cells(&atoms, Some(ATOM_LIST))
}

impl Translate for Atom {
    fn object(&self) -> Object {
        match self {
            Atom::BuiltInAtom { pred, args } => {
                let args: Vec<_> = args.iter().map(built_in_argument).collect();
                node!(BUILTIN_ATOM, BUILTIN => pred, ARGUMENTS => args)
            }
            Atom::ClassAtom { pred, arg } => {
                node!(CLASS_ATOM, CLASS_PREDICATE => pred, ARGUMENT_1 => arg)
            }
            Atom::DataRangeAtom { pred, arg } => {
                node!(DATA_RANGE_ATOM, RANGE_PREDICATE => pred, ARGUMENT_1 => arg)
            }
            Atom::ObjectPropertyAtom { pred, args } => node!(
                INDIVIDUAL_PROPERTY_ATOM,
                PROPERTY_PREDICATE => pred, ARGUMENT_1 => args.0, ARGUMENT_2 => args.1
            ),
            Atom::DataPropertyAtom { pred, args } => node!(
                DATAVALUED_PROPERTY_ATOM,
                PROPERTY_PREDICATE => pred,
                ARGUMENT_1 => data_atom_subject(&args.0),
                ARGUMENT_2 => args.1
            ),
            Atom::SameIndividualAtom(first, second) => {
                node!(SAME_INDIVIDUAL_ATOM, ARGUMENT_1 => first, ARGUMENT_2 => second)
            }
            Atom::DifferentIndividualsAtom(first, second) => {
                node!(DIFFERENT_INDIVIDUALS_ATOM, ARGUMENT_1 => first, ARGUMENT_2 => second)
            }
        }
    }
}
