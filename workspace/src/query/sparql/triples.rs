//! The triples that queries see.

use otus_document::Snapshot;
use otus_document::model::vocabulary::owl;
use otus_document::model::{Iri, Literal, Prefixes};
use otus_document::source::{Draft, Syntax};
use otus_reasoner::{Control, Failure, Hierarchy, Outcome, Reasoner};
use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{BlankNode, NamedNode, NamedOrBlankNode, Term, Triple};
use oxttl::NTriplesParser;

use super::store::Builder;

/// Adds the triples that each ontology would be saved as.
pub fn with_asserted(mut store: Builder, ontologies: &[Snapshot]) -> Result<Builder, String> {
    for (number, ontology) in ontologies.iter().enumerate() {
        let draft = Draft::fresh(Syntax::NTriples, &Prefixes::new(), &ontology.axioms())
            .map_err(|error| error.to_string())?;
        let set_apart = |node: &mut BlankNode| {
            *node = BlankNode::new_unchecked(format!("{}-{number}", node.as_str()))
        };
        for triple in NTriplesParser::new().lenient().for_slice(draft.bytes()) {
            let mut triple = triple
                .map_err(|error| format!("the ontology cannot be read as triples: {error}"))?;
            if let NamedOrBlankNode::BlankNode(node) = &mut triple.subject {
                set_apart(node);
            }
            if let Term::BlankNode(node) = &mut triple.object {
                set_apart(node);
            }
            store.add(triple);
        }
    }
    Ok(store)
}

/// All that follows about named entities: parents and equivalents, types, sameness and values.
pub fn inferred(reasoner: &mut Reasoner, control: &Control) -> Result<Builder, String> {
    let mut store = Builder::default();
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
            add(&property, literal(value).into());
        }
    }
    Ok(store)
}

fn complete<T>(outcome: Outcome<T>) -> Result<T, String> {
    outcome.map_err(|failure: Failure<T>| format!("the inferred facts are not known: {failure}"))
}

/// What is empty is below everything; of that, only its equivalence to the bottom entity is kept.
fn add_hierarchy(store: &mut Builder, hierarchy: &Hierarchy, below: &str, equivalent: &str) {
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

fn node(iri: &str) -> NamedNode {
    NamedNode::new_unchecked(iri)
}

fn literal(value: Literal) -> oxrdf::Literal {
    match value {
        Literal::Simple { literal } => literal.into(),
        Literal::Language { literal, lang } => {
            oxrdf::Literal::new_language_tagged_literal_unchecked(literal, lang)
        }
        Literal::Datatype {
            literal,
            datatype_iri,
        } => oxrdf::Literal::new_typed_literal(literal, node(&datatype_iri)),
    }
}
