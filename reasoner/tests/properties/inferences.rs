//! Every listing of inferences against `entails`, fact by fact.

use std::collections::BTreeSet;

use horned_owl::model::Build;
use otus_reasoner::{Depth, Hierarchy, Iri, Reasoner};

use crate::case::{
    Case, Verdict, control, entails, expression, for_many_cases, full, prefixed, same,
};
use crate::generator::{CLASSES, DATA_PROPERTIES, Generator, INDIVIDUALS, ROLES};

fn classes() -> Vec<&'static str> {
    [&CLASSES[..], &["owl:Thing", "owl:Nothing"]].concat()
}

/// Each hierarchy's kind of axiom, and its members.
fn hierarchies() -> [(&'static str, Vec<&'static str>); 3] {
    let roles = [
        &ROLES[..],
        &["owl:topObjectProperty", "owl:bottomObjectProperty"],
    ]
    .concat();
    let data_properties = [&DATA_PROPERTIES[..], &["owl:bottomDataProperty"]].concat();
    [
        ("SubClassOf", classes()),
        ("SubObjectPropertyOf", roles),
        ("SubDataPropertyOf", data_properties),
    ]
}

fn facts(kind: &str, subjects: &[&str], objects: &[&str]) -> Vec<String> {
    let about = |subject| {
        objects
            .iter()
            .map(move |object| format!("{kind}({subject} {object})"))
    };
    subjects.iter().flat_map(about).collect()
}

fn is_below(hierarchy: &Hierarchy, sub: &str, sup: &str) -> bool {
    let [sub, sup] = [sub, sup].map(|name| hierarchy.group_of(&full(name)).expect(name));
    sub == sup
        || sub == hierarchy.bottom()
        || hierarchy.ancestors(sub).into_iter().any(|it| it == sup)
}

/// The subsumptions and types that the hierarchies show, as axioms.
pub fn listed_facts(reasoner: &mut Reasoner) -> Verdict<BTreeSet<String>> {
    let found = [
        reasoner.classes(&control())?,
        reasoner.object_properties(&control())?,
        reasoner.data_properties(&control())?,
    ];
    let mut listed = BTreeSet::new();
    for (hierarchy, (kind, names)) in found.iter().zip(hierarchies()) {
        for sub in &names {
            let supers: Vec<_> = names
                .iter()
                .copied()
                .filter(|sup| is_below(hierarchy, sub, sup))
                .collect();
            listed.extend(facts(kind, &[sub], &supers));
        }
        for group in hierarchy.groups() {
            let parents = hierarchy.parents(group);
            let above = parents
                .iter()
                .flat_map(|&parent| hierarchy.ancestors(parent));
            same(
                "parents that are not direct",
                above.filter(|it| parents.contains(it)).count(),
                0,
            )?;
        }
    }
    let types = reasoner.types(&control())?;
    for individual in INDIVIDUALS {
        let direct = types.direct_types(&full(individual)).iter();
        let direct: Vec<_> = direct
            .map(|&group| prefixed(&found[0].members(group)[0]))
            .collect();
        let below = |sup: &str| {
            direct
                .iter()
                .filter(|sub| is_below(&found[0], sub, sup))
                .count()
        };
        same(
            "types that are not direct",
            direct.iter().any(|it| below(it) > 1),
            false,
        )?;
        let mut all = classes();
        all.retain(|class| *class == "owl:Thing" || below(class) > 0);
        listed.extend(facts("ClassAssertion", &all, &[individual]));
    }
    Ok(listed)
}

/// The listing must have just the candidates that make the template follow in place of `?`.
fn check_listing(
    reasoner: &mut Reasoner,
    listing: &[Iri],
    candidates: &[&str],
    template: &str,
) -> Verdict {
    candidates.iter().try_for_each(|candidate| {
        let goal = template.replace('?', candidate);
        let is_listed = listing.iter().any(|iri| prefixed(iri) == *candidate);
        same(
            &format!("listed {goal}"),
            is_listed,
            entails(reasoner, &goal)?,
        )
    })
}

/// The property gets two reasoners, so that what one remembers cannot sway the other.
fn for_consistent_cases(
    usual: u64,
    property: impl Fn(&Case, &mut Reasoner, &mut Reasoner) -> Verdict,
) {
    for_many_cases(usual, |case| {
        let mut judge = case.reasoner();
        match judge.is_consistent(&control())? {
            true => property(case, &mut case.reasoner(), &mut judge),
            false => Ok(()),
        }
    });
}

fn iri(name: &str) -> Iri {
    Build::new_arc().iri(full(name))
}

#[test]
fn hierarchies_and_types_hold_just_what_is_entailed() {
    for_consistent_cases(150, |_, reasoner, judge| {
        let listed = listed_facts(reasoner)?;
        let subsumptions = hierarchies()
            .into_iter()
            .flat_map(|(kind, names)| facts(kind, &names, &names));
        let mut candidates = subsumptions.chain(facts("ClassAssertion", &classes(), &INDIVIDUALS));
        candidates.try_for_each(|fact| {
            same(
                &format!("listed {fact}"),
                listed.contains(&fact),
                entails(judge, &fact)?,
            )
        })
    });
}

#[test]
fn answers_about_an_expression_are_just_what_is_entailed() {
    for_consistent_cases(150, |case, reasoner, judge| {
        let text = Generator::new(case.seed).class_expression();
        let (query, control) = (expression(&text), control());
        let equivalents = reasoner.equivalent_classes(&query, &control)?;
        let subclasses = [
            reasoner.subclasses(&query, Depth::All, &control)?,
            equivalents.clone(),
        ]
        .concat();
        let superclasses = [
            reasoner.superclasses(&query, Depth::All, &control)?,
            equivalents.clone(),
        ]
        .concat();
        let instances = reasoner.instances(&query, Depth::All, &control)?;
        check_listing(
            judge,
            &equivalents,
            &CLASSES,
            &format!("EquivalentClasses(? {text})"),
        )?;
        check_listing(
            judge,
            &subclasses,
            &CLASSES,
            &format!("SubClassOf(? {text})"),
        )?;
        check_listing(
            judge,
            &superclasses,
            &CLASSES,
            &format!("SubClassOf({text} ?)"),
        )?;
        let disjoint = reasoner.disjoint_classes(&query, Depth::All, &control)?;
        check_listing(
            judge,
            &disjoint,
            &CLASSES,
            &format!("DisjointClasses(? {text})"),
        )?;
        check_listing(
            judge,
            &instances,
            &INDIVIDUALS,
            &format!("ClassAssertion({text} ?)"),
        )
    });
}

#[test]
fn answers_about_a_property_are_just_what_is_entailed() {
    for_consistent_cases(100, |case, reasoner, judge| {
        let (name, control) = (ROLES[case.seed as usize % ROLES.len()], control());
        let role = iri(name);
        let domains = reasoner.object_property_domains(&role, Depth::All, &control)?;
        check_listing(
            judge,
            &domains,
            &CLASSES,
            &format!("ObjectPropertyDomain({name} ?)"),
        )?;
        let ranges = reasoner.object_property_ranges(&role, Depth::All, &control)?;
        check_listing(
            judge,
            &ranges,
            &CLASSES,
            &format!("ObjectPropertyRange({name} ?)"),
        )?;
        let inverses = reasoner.inverses(&role, &control)?;
        check_listing(
            judge,
            &inverses,
            &ROLES,
            &format!("InverseObjectProperties({name} ?)"),
        )?;
        let domains = reasoner.data_property_domains(&iri(":p"), Depth::All, &control)?;
        check_listing(judge, &domains, &CLASSES, "DataPropertyDomain(:p ?)")?;
        let is_functional = !reasoner
            .data_property_characteristics(&iri(":p"), &control)?
            .is_empty();
        same(
            "functional :p",
            is_functional,
            entails(judge, "FunctionalDataProperty(:p)")?,
        )?;

        let found = format!(
            "{:?}",
            reasoner.object_property_characteristics(&iri(":r"), &control)?
        );
        let found: Vec<_> = found.split(|c: char| !c.is_alphabetic()).collect();
        let mut all =
            "Functional InverseFunctional Transitive Symmetric Asymmetric Reflexive Irreflexive"
                .split(' ');
        all.try_for_each(|it| {
            same(
                it,
                found.contains(&it),
                entails(judge, &format!("{it}ObjectProperty(:r)"))?,
            )
        })
    });
}

#[test]
fn answers_about_an_individual_are_just_what_is_entailed() {
    for_consistent_cases(150, |_, reasoner, judge| {
        let (individual, others, control) = (iri(":a"), &INDIVIDUALS[1..], control());
        let listing = reasoner.same_individuals(&individual, &control)?;
        check_listing(judge, &listing, others, "SameIndividual(:a ?)")?;
        let listing = reasoner.different_individuals(&individual, &control)?;
        check_listing(judge, &listing, others, "DifferentIndividuals(:a ?)")?;
        let links = reasoner.object_property_values(&individual, &control)?;
        for role in ROLES {
            let targets: Vec<_> = links
                .iter()
                .filter(|link| link.0 == iri(role))
                .map(|link| link.1.clone())
                .collect();
            check_listing(
                judge,
                &targets,
                &INDIVIDUALS,
                &format!("ObjectPropertyAssertion({role} :a ?)"),
            )?;
        }
        let values = reasoner.data_property_values(&individual, &control)?;
        for (text, datatype) in [
            ("0", "integer"),
            ("1", "integer"),
            ("2", "integer"),
            ("true", "boolean"),
        ] {
            for property in DATA_PROPERTIES {
                let goal =
                    format!("DataPropertyAssertion({property} :a \"{text}\"^^xsd:{datatype})");
                let is_listed = values
                    .iter()
                    .any(|value| value.0 == iri(property) && value.1.literal() == text);
                same(&format!("listed {goal}"), is_listed, entails(judge, &goal)?)?;
            }
        }
        Ok(())
    });
}
