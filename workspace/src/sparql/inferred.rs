//! The inferred triples.

use otus_document::model::Iri;
use otus_document::model::vocabulary::owl;
use otus_reasoner::{Control, Failure, Hierarchy, Outcome, Reasoner};
use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{Term, Triple};

use super::store::Triples;
use super::terms::{node, to_rdf};

/// All that follows about named entities: parents and equivalents, types, sameness and values.
pub fn inferred(reasoner: &mut Reasoner, control: &Control) -> Outcome<Triples> {
    let mut store = Triples::default();
    let classes = complete(reasoner.classes(control))?;
    add_hierarchy(
        &mut store,
        &classes,
        rdfs::SUB_CLASS_OF.as_str(),
        "equivalentClass",
    );
    for properties in [
        reasoner.object_properties(control),
        reasoner.data_properties(control),
    ] {
        add_hierarchy(
            &mut store,
            &*complete(properties)?,
            rdfs::SUB_PROPERTY_OF.as_str(),
            "equivalentProperty",
        );
    }
    let types = complete(reasoner.types(control))?;
    let same_as = format!("{}sameAs", owl::NAMESPACE);
    for individual in types.individuals() {
        let mut add = |predicate: &str, object: Term| {
            store.add(Triple::new(node(individual), node(predicate), object))
        };
        for &direct in types.direct_types(individual) {
            let groups = classes.ancestors(direct).into_iter().chain([direct]);
            groups
                .flat_map(|group| classes.members(group))
                .for_each(|class| add(rdf::TYPE.as_str(), node(class).into()));
        }
        for same in complete(reasoner.same_individuals(individual, control))? {
            add(&same_as, node(&same).into());
        }
        for (property, other) in complete(reasoner.object_property_values(individual, control))? {
            add(&property, node(&other).into());
        }
        for (property, value) in complete(reasoner.data_property_values(individual, control))? {
            add(&property, to_rdf(value).into());
        }
    }
    Ok(store)
}

/// Of an unfinished inference, nothing is kept.
fn complete<T>(outcome: Outcome<T>) -> Result<T, Failure<Triples>> {
    outcome.map_err(|failure| match failure {
        Failure::Inconsistent => Failure::Inconsistent,
        Failure::Unfinished { cause, .. } => Failure::Unfinished {
            cause,
            known: Triples::default(),
        },
    })
}

/// What is empty is below everything; of that, only its equivalence to the bottom entity is kept.
fn add_hierarchy(store: &mut Triples, hierarchy: &Hierarchy, below: &str, equivalent: &str) {
    let equivalent = format!("{}{equivalent}", owl::NAMESPACE);
    for group in hierarchy.groups() {
        let is_empty = group == hierarchy.bottom();
        let members = hierarchy.members(group);
        let peers = if is_empty { &members[..1] } else { members };
        let ancestors = if is_empty {
            Vec::new()
        } else {
            hierarchy.ancestors(group)
        };
        let above: Vec<&Iri> = ancestors
            .into_iter()
            .flat_map(|group| hierarchy.members(group))
            .collect();
        for member in members {
            let others = peers.iter().filter(|peer| *peer != member);
            let links = others
                .flat_map(|peer| [(&*equivalent, peer), (below, peer)])
                .chain(above.iter().map(|&it| (below, it)));
            links.for_each(|(predicate, object)| {
                store.add(Triple::new(node(member), node(predicate), node(object)))
            });
        }
    }
}
