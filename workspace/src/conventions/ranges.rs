//! The ranges of IDs that an OBO project allots to its editors in a `*-idranges.owl`, so that two
//! of them never make the same ID on different branches.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use horned_owl::vocab::Facet;
use otus_document::manchester::Parser;
use otus_document::model::{AnnotationValue, Component, DataRange, short_name};
use otus_document::source::{Source, write_file};
use otus_document::{Edit, Project};

use super::Curator;
use crate::vocabulary::{ALLOCATED_TO, ALTERNATIVE_ID, ID_DIGITS, ID_PREFIX, IDS_FOR};
use crate::words::name_parts;

const SUFFIX: &str = "-idranges.owl";
pub(crate) const USUAL_DIGITS: usize = 7;

/// Some numbers, and whom they are allotted to.
#[derive(Clone)]
pub struct IdRange {
    pub owner: String,
    pub numbers: RangeInclusive<u64>,
    /// The datatype that stands for it in the file.
    name: String,
}

/// The ranges of one project.
#[derive(Clone)]
pub struct IdRanges {
    pub path: PathBuf,
    /// What stands before the number in an IRI.
    pub prefix: String,
    digits: usize,
    /// The lowest first.
    pub ranges: Vec<IdRange>,
}

/// The ranges beside the active ontology, or else beside the root one. A file counts if it is named
/// after the ontology, or if that has terms with its IDs.
pub(super) fn find(project: &Project) -> Result<Option<IdRanges>, String> {
    for path in [project.active().path(), project.root().path()]
        .into_iter()
        .flatten()
    {
        let folder = path.with_file_name(".");
        let names = std::fs::read_dir(folder).into_iter().flatten().flatten();
        let names = names.filter_map(|it| it.file_name().into_string().ok());
        let is_namesake =
            |name: &String| project_name(project.active().title()) == name.trim_end_matches(SUFFIX);
        let mut names = Vec::from_iter(names.filter(|it| it.ends_with(SUFFIX)));
        names.sort_by_key(|it| (!is_namesake(it), it.clone()));
        for name in names {
            match IdRanges::read(&path.with_file_name(&name)) {
                read if is_namesake(&name) => return read.map(Some),
                Ok(ranges) if ranges.are_used_in(project) => return Ok(Some(ranges)),
                _ => {}
            }
        }
    }
    Ok(None)
}

/// `pato` for `pato-edit.obo`.
fn project_name(file: &str) -> &str {
    name_parts(file)[0]
        .trim_end_matches("-edit")
        .trim_end_matches("_edit")
}

fn numbers_in(range: &DataRange) -> Option<RangeInclusive<u64>> {
    let DataRange::DatatypeRestriction(_, facets) = range else {
        return None;
    };
    let (mut low, mut high) = (0, None);
    for facet in facets {
        let bound: u64 = facet.l.literal().trim().parse().ok()?;
        match facet.f {
            Facet::MinInclusive => low = bound,
            Facet::MinExclusive => low = bound.checked_add(1)?,
            Facet::MaxInclusive => high = Some(bound),
            Facet::MaxExclusive => high = bound.checked_sub(1),
            _ => return None,
        }
    }
    Some(low..=high?)
}

fn text(value: &AnnotationValue) -> &str {
    match value {
        AnnotationValue::Literal(literal) => literal.literal().trim(),
        AnnotationValue::IRI(iri) => iri,
        AnnotationValue::AnonymousIndividual(_) => "",
    }
}

impl IdRanges {
    /// Those of a project that has no file of them yet, for IRIs that start with `prefix`.
    pub fn none_yet(ontology: &Path, prefix: String) -> Self {
        let name = ontology.file_name().unwrap_or_default().to_string_lossy();
        let path = ontology.with_file_name([project_name(&name), SUFFIX].concat());
        Self {
            path,
            prefix,
            digits: USUAL_DIGITS,
            ranges: Vec::new(),
        }
    }

    fn read(path: &Path) -> Result<Self, String> {
        let source = Source::read(path).map_err(|it| it.to_string())?;
        let all = || source.axioms().iter().map(|it| &it.component);
        let stated = |property: &str| {
            all().find_map(|axiom| match axiom {
                Component::OntologyAnnotation(it) if *it.0.ap.0 == *property => {
                    Some(text(&it.0.av))
                }
                _ => None,
            })
        };
        let owner = |range: &str| {
            all().find_map(|axiom| match axiom {
                Component::AnnotationAssertion(it)
                    if *it.ann.ap.0 == *ALLOCATED_TO && *it.subject == *range =>
                {
                    Some(text(&it.ann.av))
                }
                _ => None,
            })
        };
        let range = |axiom: &Component| match axiom {
            Component::DatatypeDefinition(it) => Some(IdRange {
                owner: owner(&it.kind.0).unwrap_or_default().to_owned(),
                numbers: numbers_in(&it.range)?,
                name: it.kind.0.to_string(),
            }),
            _ => None,
        };
        let mut ranges = Vec::from_iter(all().filter_map(range));
        ranges.sort_by_key(|it| *it.numbers.start());
        let lacking = || {
            format!(
                "{}: no `idprefix` (IAO:0000599) says what the IDs start with",
                path.display()
            )
        };
        let digits = stated(ID_DIGITS)
            .and_then(|it| it.parse().ok())
            .filter(|it| (1..=18).contains(it));
        Ok(Self {
            path: path.to_owned(),
            prefix: stated(ID_PREFIX).ok_or_else(lacking)?.to_owned(),
            digits: digits.unwrap_or(USUAL_DIGITS),
            ranges,
        })
    }

    fn are_used_in(&self, project: &Project) -> bool {
        let own = |iri: &str| project.active().axioms_mentioning(iri).next().is_some();
        project
            .iris_ever_used()
            .any(|it| it.starts_with(&self.prefix) && own(it))
    }

    /// The ranges of `curator`: those in the name or ORCID iD, or the ones chosen for this project.
    pub fn of<'a>(&'a self, curator: &'a Curator) -> impl Iterator<Item = &'a IdRange> {
        let chosen = curator.ranges.iter().find(|it| it.0 == self.prefix);
        let name = chosen
            .map_or(&curator.name, |it| &it.1)
            .trim()
            .to_lowercase();
        let orcid =
            Some(short_name(&curator.orcid)).filter(|it| !it.is_empty() && chosen.is_none());
        self.ranges.iter().filter(move |range| {
            !name.is_empty() && range.owner.to_lowercase() == name
                || orcid.is_some_and(|it| range.owner.contains(it))
        })
    }

    /// The IRI with this number.
    pub fn iri(&self, number: u64) -> String {
        format!("{}{number:01$}", self.prefix, self.digits)
    }

    /// The number after the highest that is `taken` in a range of `curator`. Gaps are filled last,
    /// since their terms may have been deleted, or be on another branch.
    pub fn next(&self, curator: &Curator, taken: &BTreeSet<u64>) -> Option<u64> {
        let own = || {
            self.of(curator)
                .map(|it| it.numbers.clone())
                .filter(|it| !it.is_empty())
        };
        let after_highest = own().find_map(|numbers| {
            let next = taken
                .range(numbers.clone())
                .next_back()
                .map_or(*numbers.start(), |it| it.saturating_add(1));
            numbers.contains(&next).then_some(next)
        });
        after_highest.or_else(|| own().flatten().find(|it| !taken.contains(it)))
    }

    /// Adds a range for `owner` to the file, which is made if need be, clear of the `taken` numbers.
    pub fn allot(&self, owner: &str, taken: &BTreeSet<u64>) -> Result<Self, String> {
        if !self.path.exists() {
            let (prefix, digits, space) = (
                &self.prefix,
                self.digits,
                short_name(&self.prefix).trim_end_matches('_'),
            );
            let text = format!(
                "Prefix: allocatedto: <{ALLOCATED_TO}>\nPrefix: iddigits: <{ID_DIGITS}>\nPrefix: idprefix: <{ID_PREFIX}>\n\
                Prefix: idsfor: <{IDS_FOR}>\nPrefix: idrange: <{prefix}idrange/>\nPrefix: xsd: <http://www.w3.org/2001/XMLSchema#>\n\n\
                Ontology: <{prefix}idranges.owl>\n\nAnnotations:\n    idsfor: \"{space}\",\n    idprefix: \"{prefix}\",\n    iddigits: {digits}\n\n\
                AnnotationProperty: allocatedto:\n\nAnnotationProperty: iddigits:\n\nAnnotationProperty: idprefix:\n\nAnnotationProperty: idsfor:\n"
            );
            write_file(&self.path, text.as_bytes()).map_err(|it| it.to_string())?;
        }
        let now = Self::read(&self.path)?;
        let numbers = now
            .vacancy(taken)
            .ok_or("there is no room for another range")?;
        let names = now.ranges.iter().filter_map(|it| it.name.rsplit_once('/'));
        let last = names
            .filter_map(|(start, number)| Some((number.parse::<u32>().ok()?, format!("{start}/"))))
            .max();
        let (number, start) = last.unwrap_or((0, format!("{}idrange/", now.prefix)));
        let frame = format!(
            "Datatype: <{start}{}> Annotations: <{ALLOCATED_TO}> \"{}\" EquivalentTo: xsd:integer[>= {}, <= {}]",
            number + 1,
            owner.trim().replace(['"', '\\'], ""),
            numbers.start(),
            numbers.end()
        );
        let mut project = Project::open(&self.path).map_err(|it| it.to_string())?;
        let mut edit = Edit::new("");
        let axioms = Parser::new(project.names())
            .with_new_names_in(&start)
            .frames(&frame);
        axioms
            .map_err(|it| it.to_string())?
            .into_iter()
            .for_each(|it| _ = edit.add(it));
        project.apply(edit);
        let snapshot = project.root().snapshot();
        let saved = snapshot
            .draft(project.root().syntax())
            .and_then(|it| snapshot.save(&it, &self.path));
        saved.map(drop).map_err(|it| it.to_string())?;
        Self::read(&self.path)
    }

    /// The first thousandth of all the numbers that is nobody's and has no term.
    fn vacancy(&self, taken: &BTreeSet<u64>) -> Option<RangeInclusive<u64>> {
        let all = 10_u64.pow(self.digits as u32);
        let size = (all / 1000).max(10);
        let mut blocks = (0..all / size).map(|it| (it * size).max(1)..=(it + 1) * size - 1);
        blocks.find(|block| {
            let meets = |it: &IdRange| {
                it.numbers.start() <= block.end() && block.start() <= it.numbers.end()
            };
            !self.ranges.iter().any(meets) && taken.range(block.clone()).next().is_none()
        })
    }
}

/// The numbers after `prefix` that must not be given out: those of any IRI that the project has had
/// since it was opened, and of the IDs that were merged away.
pub fn taken_numbers(project: &Project, prefix: &str) -> BTreeSet<u64> {
    let used = project
        .iris_ever_used()
        .filter_map(|it| it.strip_prefix(prefix)?.parse().ok());
    used.chain(merged_numbers(project, prefix)).collect()
}

/// The numbers after `prefix` that terms list as their alternative IDs.
pub fn merged_numbers<'a>(project: &'a Project, prefix: &'a str) -> impl Iterator<Item = u64> {
    let space = prefix
        .rsplit(['/', '#'])
        .next()
        .unwrap_or(prefix)
        .trim_end_matches('_');
    project
        .axioms_mentioning(ALTERNATIVE_ID)
        .filter_map(move |(_, axiom)| match &axiom.component {
            Component::AnnotationAssertion(it) => text(&it.ann.av)
                .strip_prefix(space)?
                .strip_prefix([':', '_'])?
                .parse()
                .ok(),
            _ => None,
        })
}
