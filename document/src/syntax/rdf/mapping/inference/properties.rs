//! Tells object, data and annotation properties apart.
//!
//! A property that nothing declares, and that is in no axiom but its own assertions, is an
//! annotation property. Every other gets a kind here, from the surest evidence to the least. One
//! that is declared an annotation property gets a logical kind too, if a use of it needs one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Survey;
use crate::syntax::rdf::graph::{TermId, Triple};
use crate::syntax::rdf::mapping::kinds::{NodeKinds, Roles};
use crate::syntax::rdf::mapping::vocabulary::{is_characteristic, states_axiom};
use crate::syntax::rdf::terms::*;

/// The strongest sign among a property's triples that it is a logical property.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Demand {
    /// It is above or below another.
    #[default]
    Hierarchy,
    /// It has a domain, a range, an equivalent or the like.
    Meaning,
    /// It stands where no annotation property can.
    Logic,
}

#[derive(Clone, Copy, PartialEq)]
enum Link {
    Parent,
    Child,
    /// An equivalent or a disjoint one.
    Peer,
}

/// The uses of one property. Each set of roles holds the logical kinds that those uses suggest.
#[derive(Default)]
struct Uses {
    demand: Demand,
    /// The first use that only one kind allows.
    first_sure: Roles,
    sure: Roles,
    by_range: Roles,
    by_values_of_individuals: Roles,
    by_values: Roles,
    links: Vec<(Link, TermId)>,
}

/// The properties that are in some axiom beside their own assertions.
#[derive(Default)]
struct Evidence {
    /// In the order of the text, so that the outcome does not depend on hashes.
    order: Vec<TermId>,
    uses: FxHashMap<TermId, Uses>,
}

pub(super) fn infer(survey: &mut Survey<'_>, kinds: &mut NodeKinds) {
    let mut evidence = Evidence::default();
    for triple in &survey.graph.triples {
        evidence.note(survey, kinds, *triple);
    }
    let is_settled = |property: &TermId| {
        let (roles, uses) = (
            kinds.of(*property) & Roles::LOGICAL,
            &evidence.uses[property],
        );
        matches!(roles, Roles::OBJECT | Roles::DATA) && roles | uses.sure | uses.by_range == roles
    };
    if evidence.order.iter().all(is_settled) {
        return;
    }
    evidence.note_values(&survey.graph.triples, kinds);

    evidence.overrule_declarations(kinds);
    evidence.settle(kinds, |_, uses| uses.first_sure);
    evidence.spread_annotations(kinds);
    evidence.settle(kinds, |roles, uses| match is_open(roles, uses) {
        true => uses.by_range,
        false => Roles::NONE,
    });
    evidence.settle_groups(kinds);
    evidence.mark_unused_kinds(kinds);
}

fn is_open(roles: Roles, uses: &Uses) -> bool {
    !roles.has(Roles::LOGICAL | Roles::BUILT_IN)
        && (!roles.has(Roles::ANNOTATION) || uses.demand == Demand::Logic)
}

/// Gives a property logical kinds unless it has one already; says whether it did.
fn assume(kinds: &mut NodeKinds, property: TermId, roles: Roles) -> bool {
    let is_new = roles != Roles::NONE
        && !property.is_literal()
        && !states_axiom(property)
        && !kinds.is(property, Roles::LOGICAL | Roles::BUILT_IN);
    if is_new {
        kinds.add(property, roles | Roles::INFERRED);
    }
    is_new
}

/// The kind of property that has this filler or range, if that is known.
fn for_filler(kinds: &NodeKinds, filler: TermId) -> Roles {
    match kinds.is_data_range(filler) {
        Some(true) => Roles::DATA,
        Some(false) => Roles::OBJECT,
        None => Roles::NONE,
    }
}

impl Evidence {
    fn demand(&mut self, property: TermId, demand: Demand) -> &mut Uses {
        let uses = self.uses.entry(property).or_insert_with(|| {
            self.order.push(property);
            Uses::default()
        });
        if demand > uses.demand {
            uses.demand = demand;
        }
        uses
    }

    /// Notes a use that no annotation property has, and that may allow one logical kind only.
    fn logic(&mut self, properties: impl IntoIterator<Item = TermId>, kind: Roles) {
        for property in properties {
            let uses = self.demand(property, Demand::Logic);
            if uses.first_sure == Roles::NONE {
                uses.first_sure = kind;
            }
            uses.sure = uses.sure | kind;
        }
    }

    fn peers(&mut self, first: TermId, second: TermId) {
        for (one, other) in [(first, second), (second, first)] {
            let uses = self.demand(one, Demand::Meaning);
            uses.links.push((Link::Peer, other));
        }
    }

    fn note(&mut self, survey: &mut Survey<'_>, kinds: &NodeKinds, triple: Triple) {
        let Triple {
            subject,
            predicate,
            object,
        } = triple;
        let restricted = || survey.value(subject, ON_PROPERTY);
        let has_type = |class| survey.values(subject, TYPE).any(|it| it == class);
        match predicate {
            // Many files call a data property inverse functional, so that does not decide its kind.
            TYPE if matches!(object, FUNCTIONAL_PROPERTY | INVERSE_FUNCTIONAL_PROPERTY) => {
                self.logic([subject], Roles::NONE);
            }
            TYPE if is_characteristic(object) => self.logic([subject], Roles::OBJECT),
            INVERSE_OF => self.logic([subject, object], Roles::OBJECT),
            PROPERTY_CHAIN_AXIOM | PROPERTY_CHAIN => {
                let members = survey.members(object);
                self.logic(members.into_iter().chain([subject]), Roles::OBJECT);
            }
            HAS_KEY | ON_PROPERTIES => self.logic(survey.members(object), Roles::NONE),
            ON_PROPERTY => self.logic([object], Roles::NONE),
            HAS_SELF => self.logic(restricted(), Roles::OBJECT),
            HAS_VALUE => self.logic(restricted(), Roles::for_value(object)),
            ON_DATA_RANGE => self.logic(restricted(), Roles::DATA),
            ON_CLASS if kinds.is_data_range(object).is_none() => {
                self.logic(restricted(), Roles::OBJECT);
            }
            ON_CLASS | SOME_VALUES_FROM | ALL_VALUES_FROM => {
                self.logic(restricted(), for_filler(kinds, object));
            }
            TARGET_INDIVIDUAL | TARGET_VALUE => {
                let property = survey.value(subject, ASSERTION_PROPERTY);
                self.logic(property, Roles::for_value(object));
            }
            PROPERTY_PREDICATE if has_type(DATAVALUED_PROPERTY_ATOM) => {
                self.logic([object], Roles::DATA);
            }
            PROPERTY_PREDICATE => self.logic([object], Roles::OBJECT),
            // An annotation property's domain and range are names.
            DOMAIN if survey.graph.is_blank(object) => self.logic([subject], Roles::NONE),
            RANGE if survey.graph.is_blank(object) => {
                self.logic([subject], for_filler(kinds, object));
            }
            DOMAIN => _ = self.demand(subject, Demand::Meaning),
            RANGE => {
                let uses = self.demand(subject, Demand::Meaning);
                uses.by_range = uses.by_range | for_filler(kinds, object);
            }
            // Drafts of OWL 2 put a list in the place of the sub-property for a chain.
            SUB_PROPERTY_OF if survey.value(subject, FIRST).is_some() => {
                let members = survey.members(subject);
                self.logic(members.into_iter().chain([object]), Roles::OBJECT);
            }
            SUB_PROPERTY_OF => {
                let child = self.demand(subject, Demand::Hierarchy);
                child.links.push((Link::Parent, object));
                let parent = self.demand(object, Demand::Hierarchy);
                parent.links.push((Link::Child, subject));
            }
            EQUIVALENT_PROPERTY | PROPERTY_DISJOINT_WITH => self.peers(subject, object),
            // The axiom is read from its node even if its own triple is missing.
            ANNOTATED_PROPERTY if states_axiom(object) && object != SUB_CLASS_OF => {
                let parts =
                    [ANNOTATED_SOURCE, ANNOTATED_TARGET].map(|it| survey.value(subject, it));
                if let [Some(source), Some(target)] = parts {
                    self.note(
                        survey,
                        kinds,
                        Triple {
                            subject: source,
                            predicate: object,
                            object: target,
                        },
                    );
                }
            }
            MEMBERS if has_type(ALL_DISJOINT_PROPERTIES) => {
                let members = survey.members(object);
                (members.windows(2)).for_each(|pair| self.peers(pair[0], pair[1]));
            }
            _ => {}
        }
    }

    fn note_values(&mut self, triples: &[Triple], kinds: &NodeKinds) {
        for triple in triples {
            let is_settled = kinds.is(triple.predicate, Roles::BUILT_IN)
                || is_mapping_term(triple.predicate)
                || kinds.is(triple.subject, Roles::AXIOM);
            if is_settled || !self.uses.contains_key(&triple.predicate) {
                continue;
            }
            let is_schema = kinds.is_schema(triple.subject)
                || self.uses.contains_key(&triple.subject)
                    && !kinds.is(triple.subject, Roles::INDIVIDUAL);
            let (kind, uses) = (
                Roles::for_value(triple.object),
                self.demand(triple.predicate, Demand::Hierarchy),
            );
            uses.by_values = uses.by_values | kind;
            if !is_schema {
                uses.by_values_of_individuals = uses.by_values_of_individuals | kind;
            }
        }
    }

    /// Gives a property the other logical kind too, if it is declared as one and only ever used as
    /// the other. Where it is used as both, the declaration holds and the other uses are faults.
    fn overrule_declarations(&self, kinds: &mut NodeKinds) {
        for property in &self.order {
            let (declared, uses) = (kinds.of(*property) & Roles::LOGICAL, &self.uses[property]);
            let by_axioms = uses.sure | uses.by_range;
            let is_alone = (uses.links.iter()).all(|(_, it)| kinds.is(*it, Roles::ANNOTATION));
            if declared != Roles::NONE
                && by_axioms != Roles::NONE
                && !declared.has(by_axioms | uses.by_values)
                && !kinds.is(*property, Roles::BUILT_IN)
                && is_alone
            {
                kinds.add(*property, by_axioms | Roles::INFERRED);
            }
        }
    }

    /// Visits the links of each property in `agenda`, and of each that `pass` says has changed.
    fn follow(&self, mut agenda: Vec<TermId>, mut pass: impl FnMut(TermId, Link, TermId) -> bool) {
        let mut next = 0;
        while let Some(&giver) = agenda.get(next) {
            next += 1;
            let links = self.uses[&giver].links.iter();
            let changed = links.filter(|(link, taker)| pass(giver, *link, *taker));
            agenda.extend(changed.map(|(_, taker)| *taker));
        }
    }

    /// Gives each property the logical kinds that `choose` finds, and passes them along the links.
    fn settle(&self, kinds: &mut NodeKinds, choose: impl Fn(Roles, &Uses) -> Roles) {
        for property in &self.order {
            let roles = choose(kinds.of(*property), &self.uses[property]);
            assume(kinds, *property, roles);
        }
        self.follow(self.order.clone(), |giver, link, taker| {
            // Any property may be below an annotation property, and nothing follows from that.
            let is_annotation_link = kinds.is(taker, Roles::ANNOTATION)
                && (link == Link::Parent || kinds.is(giver, Roles::ANNOTATION));
            !is_annotation_link && assume(kinds, taker, kinds.of(giver) & Roles::LOGICAL)
        });
    }

    /// A subproperty or a peer of an annotation property is one too, unless inferences would be
    /// lost.
    fn spread_annotations(&self, kinds: &mut NodeKinds) {
        self.follow(self.order.clone(), |giver, link, taker| {
            let uses = &self.uses[&taker];
            let has_consequences = uses.demand == Demand::Logic
                || uses.demand == Demand::Meaning
                    && link == Link::Child
                    && uses.by_values_of_individuals != Roles::NONE;
            let is_new = kinds.of(giver) & Roles::PROPERTY == Roles::ANNOTATION
                && link != Link::Parent
                && !has_consequences
                && !taker.is_literal()
                && !kinds.is(taker, Roles::PROPERTY);
            if is_new {
                kinds.add(taker, Roles::ANNOTATION);
            }
            is_new
        });
    }

    /// Decides each group of linked properties that is still open by the values that they have.
    fn settle_groups(&self, kinds: &mut NodeKinds) {
        let mut seen = FxHashSet::default();
        for first in &self.order {
            let mut joins = |it: TermId| is_open(kinds.of(it), &self.uses[&it]) && seen.insert(it);
            if !joins(*first) {
                continue;
            }
            let mut group = vec![*first];
            self.follow(vec![*first], |_, _, other| {
                let is_new = joins(other);
                group.extend(is_new.then_some(other));
                is_new
            });
            let all = || group.iter().map(|property| &self.uses[property]);
            let union = |of: fn(&Uses) -> Roles| all().fold(Roles::NONE, |all, it| all | of(it));
            let (of_individuals, of_any) = (
                union(|uses| uses.by_values_of_individuals),
                union(|uses| uses.by_values),
            );
            let annotates = of_any != Roles::NONE
                || (all().flat_map(|uses| &uses.links))
                    .any(|(_, other)| kinds.is(*other, Roles::ANNOTATION));
            if of_individuals == Roles::NONE
                && annotates
                && all().all(|uses| uses.demand == Demand::Hierarchy)
            {
                (group.iter()).for_each(|property| kinds.add(*property, Roles::ANNOTATION));
                continue;
            }
            let mut candidates = [of_individuals, of_any].into_iter();
            let roles = candidates.find(|roles| *roles != Roles::NONE);
            for property in group {
                assume(kinds, property, roles.unwrap_or(Roles::OBJECT));
            }
        }
        self.settle(kinds, |_, _| Roles::NONE);
    }

    /// For a property of both logical kinds, marks the kind that neither it nor a linked one is
    /// used as.
    fn mark_unused_kinds(&self, kinds: &mut NodeKinds) {
        let has_both_kinds =
            |kinds: &NodeKinds, it| kinds.of(it) & Roles::LOGICAL == Roles::LOGICAL;
        let used_as = |property: &TermId| {
            let uses = &self.uses[property];
            let roles = match has_both_kinds(kinds, *property) {
                true => uses.sure | uses.by_range | uses.by_values,
                false => kinds.of(*property) & Roles::LOGICAL,
            };
            (*property, roles)
        };
        let mut used: FxHashMap<_, _> = self.order.iter().map(used_as).collect();
        self.follow(self.order.clone(), |giver, _, taker| {
            let roles = used[&giver] | used[&taker];
            has_both_kinds(kinds, taker) && used.insert(taker, roles) != Some(roles)
        });
        for property in &self.order {
            match used[property] {
                _ if !has_both_kinds(kinds, *property) => {}
                Roles::LOGICAL => {}
                Roles::DATA => kinds.add(*property, Roles::UNUSED_AS_OBJECT),
                _ => kinds.add(*property, Roles::UNUSED_AS_DATA),
            }
        }
    }
}
