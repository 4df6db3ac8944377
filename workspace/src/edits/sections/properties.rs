//! The sections of the three kinds of property.

use horned_owl::model::{self as owl, SubObjectPropertyExpression as Sub};
use otus_document::Kinds;
use otus_document::manchester::Grammar;
use otus_document::model::{Component as C, EntityKind, Iri};

use super::{
    Section, each, is_property, items, named, names, of_classes, of_data_properties,
    of_object_properties, one, plentiful, with,
};

pub fn object_properties() -> Vec<Section> {
    vec![
        items(
            of_object_properties("Equivalent to"),
            |axiom, own| matches!(axiom, C::EquivalentObjectProperties(it) if it.0.iter().any(|it| is_property(it, own))),
            |parser, own, text| {
                one(owl::EquivalentObjectProperties(with(
                    named(own),
                    parser.object_properties(text)?,
                )))
            },
        ),
        items(
            of_object_properties("Subproperty of"),
            |axiom, own| matches!(axiom, C::SubObjectPropertyOf(owl::SubObjectPropertyOf { sub: Sub::ObjectPropertyExpression(it), .. }) if is_property(it, own)),
            |parser, own, text| {
                let sub = || Sub::ObjectPropertyExpression(named(own));
                each(parser.object_properties(text)?, |sup| {
                    owl::SubObjectPropertyOf { sub: sub(), sup }
                })
            },
        ),
        items(
            (
                "Inverse of",
                "An object property",
                Grammar::Entities(EntityKind::ObjectProperty.into()),
            ),
            |axiom, own| matches!(axiom, C::InverseObjectProperties(it) if it.0.0 == *own || it.1.0 == *own),
            |parser, own, text| {
                each(names(parser, text, EntityKind::ObjectProperty)?, |it| {
                    owl::InverseObjectProperties(named(own), it)
                })
            },
        ),
        items(
            of_classes("Domains"),
            |axiom, own| matches!(axiom, C::ObjectPropertyDomain(it) if is_property(&it.ope, own)),
            |parser, own, text| {
                each(parser.class_expressions(text)?, |ce| {
                    owl::ObjectPropertyDomain {
                        ope: named(own),
                        ce,
                    }
                })
            },
        ),
        items(
            of_classes("Ranges"),
            |axiom, own| matches!(axiom, C::ObjectPropertyRange(it) if is_property(&it.ope, own)),
            |parser, own, text| {
                each(parser.class_expressions(text)?, |ce| {
                    owl::ObjectPropertyRange {
                        ope: named(own),
                        ce,
                    }
                })
            },
        ),
        plentiful(items(
            of_object_properties("Disjoint with"),
            |axiom, own| matches!(axiom, C::DisjointObjectProperties(it) if it.0.iter().any(|it| is_property(it, own))),
            |parser, own, text| {
                one(owl::DisjointObjectProperties(with(
                    named(own),
                    parser.object_properties(text)?,
                )))
            },
        )),
        plentiful(items(
            (
                "Implied by chains",
                "A chain, such as: hasParent o hasBrother",
                Grammar::PropertyChain,
            ),
            |axiom, own| matches!(axiom, C::SubObjectPropertyOf(owl::SubObjectPropertyOf { sub: Sub::ObjectPropertyChain(_), sup }) if is_property(sup, own)),
            |parser, own, text| {
                let sub = match <[_; 1]>::try_from(parser.property_chain(text)?) {
                    Ok([single]) => Sub::ObjectPropertyExpression(single),
                    Err(chain) => Sub::ObjectPropertyChain(chain),
                };
                one(owl::SubObjectPropertyOf {
                    sub,
                    sup: named(own),
                })
            },
        )),
    ]
}

pub fn data_properties() -> Vec<Section> {
    const KIND: EntityKind = EntityKind::DataProperty;
    vec![
        items(
            of_data_properties("Equivalent to"),
            |axiom, own| matches!(axiom, C::EquivalentDataProperties(it) if it.0.iter().any(|it| it.0 == *own)),
            |parser, own, text| {
                one(owl::EquivalentDataProperties(with(
                    named(own),
                    names(parser, text, KIND)?,
                )))
            },
        ),
        items(
            of_data_properties("Subproperty of"),
            |axiom, own| matches!(axiom, C::SubDataPropertyOf(it) if it.sub.0 == *own),
            |parser, own, text| {
                each(names(parser, text, KIND)?, |sup| owl::SubDataPropertyOf {
                    sub: named(own),
                    sup,
                })
            },
        ),
        items(
            of_classes("Domains"),
            |axiom, own| matches!(axiom, C::DataPropertyDomain(it) if it.dp.0 == *own),
            |parser, own, text| {
                each(parser.class_expressions(text)?, |ce| {
                    owl::DataPropertyDomain { dp: named(own), ce }
                })
            },
        ),
        items(
            (
                "Ranges",
                "A datatype, or a range such as: xsd:integer[>= 0]",
                Grammar::DataRange,
            ),
            |axiom, own| matches!(axiom, C::DataPropertyRange(it) if it.dp.0 == *own),
            |parser, own, text| {
                one(owl::DataPropertyRange {
                    dp: named(own),
                    dr: parser.data_range(text)?,
                })
            },
        ),
        plentiful(items(
            of_data_properties("Disjoint with"),
            |axiom, own| matches!(axiom, C::DisjointDataProperties(it) if it.0.iter().any(|it| it.0 == *own)),
            |parser, own, text| {
                one(owl::DisjointDataProperties(with(
                    named(own),
                    names(parser, text, KIND)?,
                )))
            },
        )),
    ]
}

pub fn annotation_properties() -> Vec<Section> {
    const KIND: EntityKind = EntityKind::AnnotationProperty;
    let of_names = |title| (title, "A name, or <an IRI>", Grammar::Entities(Kinds::ALL));
    vec![
        items(
            (
                "Subproperty of",
                "An annotation property",
                Grammar::Entities(KIND.into()),
            ),
            |axiom, own| matches!(axiom, C::SubAnnotationPropertyOf(it) if it.sub.0 == *own),
            |parser, own, text| {
                each(names(parser, text, KIND)?, |sup| {
                    owl::SubAnnotationPropertyOf {
                        sub: named(own),
                        sup,
                    }
                })
            },
        ),
        items(
            of_names("Domains"),
            |axiom, own| matches!(axiom, C::AnnotationPropertyDomain(it) if it.ap.0 == *own),
            |parser, own, text| {
                each(names(parser, text, Kinds::ALL)?, |iri| {
                    owl::AnnotationPropertyDomain {
                        ap: named(own),
                        iri,
                    }
                })
            },
        ),
        items(
            of_names("Ranges"),
            |axiom, own| matches!(axiom, C::AnnotationPropertyRange(it) if it.ap.0 == *own),
            |parser, own, text| {
                each(names(parser, text, Kinds::ALL)?, |iri| {
                    owl::AnnotationPropertyRange {
                        ap: named(own),
                        iri,
                    }
                })
            },
        ),
    ]
}

/// The characteristics that a property of `kind` can have, each with the axiom that says so.
pub fn characteristics(kind: EntityKind, own: &Iri) -> Vec<(&'static str, C)> {
    match kind {
        EntityKind::DataProperty => {
            vec![("Functional", owl::FunctionalDataProperty(named(own)).into())]
        }
        EntityKind::ObjectProperty => vec![
            (
                "Functional",
                owl::FunctionalObjectProperty(named(own)).into(),
            ),
            (
                "Inverse functional",
                owl::InverseFunctionalObjectProperty(named(own)).into(),
            ),
            (
                "Transitive",
                owl::TransitiveObjectProperty(named(own)).into(),
            ),
            ("Symmetric", owl::SymmetricObjectProperty(named(own)).into()),
            (
                "Asymmetric",
                owl::AsymmetricObjectProperty(named(own)).into(),
            ),
            ("Reflexive", owl::ReflexiveObjectProperty(named(own)).into()),
            (
                "Irreflexive",
                owl::IrreflexiveObjectProperty(named(own)).into(),
            ),
        ],
        _ => Vec::new(),
    }
}
