//! Gives the entities that a refactoring has made their IRIs, labels and stamps by the house rules.

use std::collections::BTreeSet;

use otus_document::Edit;
use otus_document::model::vocabulary::rdfs;
use otus_document::model::{Axiom, Entity, EntityKind, Iri, iri, map_iris, short_name};
use rustc_hash::FxHashMap;

use super::{add_declaring, annotation_of, assertion};
use crate::conventions::IdScheme;
use crate::conventions::ranges::{IdRanges, USUAL_DIGITS, merged_numbers, taken_numbers};
use crate::conventions::stamps::Stamp;
use crate::edits::checked_iri;
use crate::outline::stated_parents;
use crate::session::Session;
use crate::vocabulary::{DATES, MAKERS, PREFERRED_LABEL, id_of};
use crate::words::name_parts;

/// The ranges that new IDs are to come from, also if their file has yet to be made.
pub fn ranges_of(session: &Session) -> Option<IdRanges> {
    let (rules, active) = (session.house_rules(), session.project().active());
    let none_yet = || {
        let space = name_parts(active.title())[0]
            .split(|it: char| !it.is_ascii_alphanumeric())
            .next()?;
        let usual = format!(
            "{}{}_",
            session.project().default_namespace(),
            space.to_uppercase()
        );
        let prefix = if rules.namespace.is_empty() {
            usual
        } else {
            rules.namespace.clone()
        };
        Some(IdRanges::none_yet(active.path()?, prefix))
    };
    let ranges = session.house_files().ranges.clone().or_else(none_yet);
    ranges.filter(|_| rules.ids == IdScheme::Ranges)
}

/// Whether new IDs come from ranges, and none of those is the user's.
pub fn lacks_range(session: &Session) -> bool {
    ranges_of(session).is_some_and(|it| it.of(&session.settings().curator).next().is_none())
}

pub(super) fn one(
    session: &Session,
    (edit, entity): (Edit, Entity),
    name: &str,
) -> Result<(Edit, Entity), String> {
    let (edit, mut entities) = adopt(session, edit, vec![(entity, name)])?;
    Ok((edit, entities.remove(0)))
}

/// Rewrites an `edit` that only adds axioms. `named` has entities, new or not, with the names that were typed for them.
pub(super) fn adopt(
    session: &Session,
    edit: Edit,
    named: Vec<(Entity, &str)>,
) -> Result<(Edit, Vec<Entity>), String> {
    if let Some(fault) = &session.house_files().fault {
        return Err(fault.clone());
    }
    let (rules, names) = (session.house_rules(), session.names());
    let stamps = rules
        .stamps
        .iter()
        .map(|it| Stamp::parse(names, it))
        .collect::<Result<Vec<_>, _>>()?;
    let mut axioms: Vec<Axiom> = edit.added().map(|it| Axiom::clone(it)).collect();
    let mut mint = Mint {
        session,
        given: BTreeSet::new(),
        taken: None,
    };
    let (mut iris, mut made) = (FxHashMap::<Iri, Iri>::default(), Vec::new());
    for (entity, name) in named.iter().filter(|it| !names.contains(&it.0)) {
        let name = name.trim();
        let name = name
            .strip_prefix('\'')
            .and_then(|it| it.strip_suffix('\''))
            .unwrap_or(name);
        let is_label = |axiom: &Axiom| {
            annotation_of(axiom, &entity.iri)
                .is_some_and(|it| [rdfs::LABEL, PREFERRED_LABEL].contains(&&*it.ap.0))
        };
        let is_labelled = axioms.iter().any(is_label);
        // An IRI or an ID that the user has spelt out may be another project's, and is left alone.
        if iris.contains_key(&entity.iri)
            || !is_labelled && (short_name(&entity.iri) != name || id_of(&entity.iri).is_some())
        {
            continue;
        }
        let new = mint.iri(entity, name)?;
        if !rules.label.is_empty() || !is_labelled && short_name(&new) != name {
            let property = if rules.label.is_empty() {
                rdfs::LABEL
            } else {
                &rules.label
            };
            axioms.retain(|it| !is_label(it));
            axioms.push(assertion(&entity.iri, property, rules.text(name)));
        }
        iris.insert(entity.iri.clone(), new.clone());
        made.push(new);
    }
    let mut axioms = Vec::from_iter(
        axioms
            .iter()
            .map(|axiom| map_iris(axiom, |_, it| iris.get(it).cloned())),
    );
    for term in &made {
        stamp(session, &stamps, term, &mut axioms);
    }
    let mut edit = Edit::new(edit.description());
    axioms
        .into_iter()
        .for_each(|it| add_declaring(session, &mut edit, it));
    let moved = |(entity, _): (Entity, _)| {
        Entity::new(
            entity.kind,
            iris.get(&entity.iri).cloned().unwrap_or(entity.iri),
        )
    };
    Ok((edit, named.into_iter().map(moved).collect()))
}

fn stamp(session: &Session, stamps: &[Stamp], term: &Iri, axioms: &mut Vec<Axiom>) {
    // A copy has come with its original's.
    let is_signature =
        |it: &str| !stamps.is_empty() && (MAKERS.contains(&it) || DATES.contains(&it));
    axioms.retain(|axiom| annotation_of(axiom, term).is_none_or(|it| !is_signature(&it.ap.0)));
    let mut parent = None;
    for axiom in axioms.iter() {
        stated_parents(&axiom.component, |_, child, above| {
            parent = parent.take().or((child == term).then(|| above.clone()));
        });
    }
    for stamp in stamps {
        let inherited = parent
            .as_ref()
            .filter(|_| stamp.is_inherited())
            .and_then(|parent| {
                let stated = session
                    .project()
                    .axioms_mentioning(parent)
                    .map(|it| &**it.1)
                    .chain(axioms.iter());
                stated
                    .filter_map(|it| annotation_of(it, parent))
                    .find(|it| it.ap.0 == stamp.property)
                    .map(|it| it.av.clone())
            });
        if let Some(value) = inherited.or_else(|| stamp.fill(term, &session.settings().curator)) {
            axioms.push(assertion(term, &stamp.property, value));
        }
    }
}

/// Gives out IRIs for one edit.
struct Mint<'a> {
    session: &'a Session,
    given: BTreeSet<Iri>,
    /// The numbers that cannot be given, once they have been needed.
    taken: Option<BTreeSet<u64>>,
}

impl Mint<'_> {
    /// The IRI for an `entity` that was made as the ontology's others are.
    fn iri(&mut self, entity: &Entity, name: &str) -> Result<Iri, String> {
        let rules = self.session.house_rules();
        let local = short_name(&entity.iri);
        let namespace = match rules.namespace.as_str() {
            "" => entity.iri.strip_suffix(local).unwrap_or(&entity.iri),
            stated => stated,
        };
        let stem = local.trim_end_matches(|it: char| it.is_ascii_digit());
        let digits = &local[stem.len()..];
        let case = match entity.kind {
            EntityKind::Class | EntityKind::Datatype => rules.class_case,
            EntityKind::Individual => rules.individual_case,
            _ => rules.property_case,
        };
        let new = checked_iri(&match rules.ids {
            IdScheme::Ranges => self.next_in_range()?,
            IdScheme::Numbers => {
                let taken = self
                    .taken
                    .get_or_insert_with(|| taken_numbers(self.session.project(), namespace));
                let number = taken.last().map_or(1, |it| it.saturating_add(1));
                taken.insert(number);
                self.instead_of_overflow(namespace, number)
                    .unwrap_or_else(|| format!("{namespace}{number:0USUAL_DIGITS$}"))
            }
            IdScheme::Uuids => {
                let mut bytes = [0; 16];
                getrandom::fill(&mut bytes).map_err(|it| format!("no UUID can be made: {it}"))?;
                format!(
                    "{namespace}{}",
                    uuid::Builder::from_random_bytes(bytes).into_uuid()
                )
            }
            IdScheme::AsOthers
                if let Ok(number) = digits.parse()
                    && !name.ends_with(digits) =>
            {
                let (prefix, project) = ([namespace, stem].concat(), self.session.project());
                let taken = self
                    .taken
                    .get_or_insert_with(|| merged_numbers(project, &prefix).collect());
                let number = taken
                    .last()
                    .map_or(number, |it| it.saturating_add(1).max(number));
                taken.insert(number);
                self.instead_of_overflow(&prefix, number)
                    .unwrap_or_else(|| format!("{prefix}{number:00$}", digits.len()))
            }
            IdScheme::AsOthers => [namespace, case.join(name).as_deref().unwrap_or(local)].concat(),
        })?;
        let names = self.session.names();
        if new != entity.iri && !names.kinds_of(&new).is_empty() || !self.given.insert(new.clone())
        {
            return Err(format!(
                "{name} would get the IRI of {}, <{new}>",
                names.display(&new)
            ));
        }
        Ok(new)
    }

    /// Where most IDs have seven digits and `number` has more, because a stray ID stands at or past
    /// the end: the highest free ID of seven digits that follows a used one.
    fn instead_of_overflow(&self, prefix: &str, number: u64) -> Option<String> {
        const END: u64 = 10_u64.pow(USUAL_DIGITS as u32);
        if number < END {
            return None;
        }
        let project = self.session.project();
        let taken = taken_numbers(project, prefix);
        let spelled = |number: u64| format!("{prefix}{number:0USUAL_DIGITS$}");
        let is_used = |number: &&u64| !self.session.names().kinds_of(&spelled(**number)).is_empty();
        // Only a number that needs leading zeros shows that IDs have a fixed length.
        let padded = taken.range(..END / 10).filter(is_used).count();
        if padded <= taken.range(END..).count() {
            return None;
        }
        taken.range(..END).rev().find_map(|used| {
            (used + 1..END)
                .take_while(|it| !taken.contains(it))
                .map(spelled)
                .find(|it| !self.given.contains(&iri(it)))
        })
    }

    fn next_in_range(&mut self) -> Result<String, String> {
        let (session, curator) = (self.session, &self.session.settings().curator);
        let ranges =
            ranges_of(session).ok_or("save the ontology first: its ranges of IDs lie beside it")?;
        let taken = self
            .taken
            .get_or_insert_with(|| taken_numbers(session.project(), &ranges.prefix));
        let file = ranges.path.file_name().unwrap_or_default().display();
        let number = ranges.next(curator, taken).ok_or_else(|| match ranges.of(curator).next() {
            Some(range) => format!("every ID that {file} allots to {} is in use", range.owner),
            None => format!("you have no range of IDs in {file}; Edit → House rules lets you choose or add one"),
        })?;
        taken.insert(number);
        Ok(ranges.iri(number))
    }
}
