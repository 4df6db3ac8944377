//! How a project writes its terms: its house rules, its ranges of IDs, and who is editing.
//!
//! The rules are inferred from the ontology, and a file beside it overrides any of them. An ontology
//! with no habits to speak of gets the default rules, which ask for nothing.

mod case;
mod file;
mod infer;
pub mod ranges;
pub mod stamps;

use std::path::Path;

use otus_document::model::{Iri, Literal, iri};
use otus_document::{Names, Project};
use serde::{Deserialize, Serialize};

use ranges::IdRanges;

use crate::vocabulary;

pub use case::Case;
pub use file::rules_path;

/// Where a new entity's IRI comes from.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum IdScheme {
    /// The next number if the others are numbered, and else the name.
    #[default]
    AsOthers,
    /// The next number after the rules' namespace.
    Numbers,
    /// The next number of the user's range.
    Ranges,
    Uuids,
}

/// What becomes of an obsolete term. All but the first are the profiles of Protégé.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Recipe {
    /// It is marked, and its axioms and uses stay.
    #[default]
    Mark,
    Basic,
    Go,
    Obi,
}

/// What is left of a term that is merged into another.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Remains {
    #[default]
    Nothing,
    /// An obsolete term that names its replacement.
    Stub,
    /// The same without a label, which the other term lists as an alternative ID.
    AltId,
}

/// The conventions of one ontology. Properties are full IRIs, and an empty text is no rule.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct HouseRules {
    version: u32,
    pub ids: IdScheme,
    /// What new IRIs start with.
    pub namespace: String,
    pub class_case: Case,
    pub property_case: Case,
    pub individual_case: Case,
    /// With a property here, every new entity gets a label.
    pub label: String,
    pub definition: String,
    pub synonym: String,
    pub cross_reference: String,
    /// What names the replacement of an obsolete term, in place of the recipe's own property.
    pub replaced_by: String,
    /// The tag of new texts, as it is written.
    pub language: String,
    /// The datatype of new texts that have no tag.
    pub datatype: String,
    /// The annotations that each new entity gets, as [`stamps`] reads them.
    pub stamps: Vec<String>,
    pub obsolete: Recipe,
    pub merged: Remains,
}

impl HouseRules {
    /// `text` with the language or the datatype that the project gives its texts.
    pub fn text(&self, text: &str) -> Literal {
        let (literal, lang) = (text.trim().to_owned(), self.language.clone());
        match self.datatype.as_str() {
            _ if !lang.is_empty() => Literal::Language { literal, lang },
            "" => Literal::Simple { literal },
            datatype => Literal::Datatype {
                literal,
                datatype_iri: iri(datatype),
            },
        }
    }

    fn iris(&mut self) -> impl Iterator<Item = &mut String> {
        let all = [
            &mut self.label,
            &mut self.definition,
            &mut self.synonym,
            &mut self.cross_reference,
            &mut self.replaced_by,
            &mut self.datatype,
        ];
        all.into_iter().filter(|it| !it.is_empty())
    }

    /// The rules with prefixed names, for a person to read and change.
    pub fn abbreviated(&self, names: &Names) -> Self {
        let mut rules = self.clone();
        rules
            .iris()
            .for_each(|it| *it = names.prefixed(it).unwrap_or(it.clone()));
        rules
    }

    /// The rules with full IRIs, or what is wrong with them.
    pub fn expanded(&self, names: &Names) -> Result<Self, String> {
        let mut rules = self.clone();
        for text in rules.iris() {
            *text = stamps::expand(names, text)?.to_string();
        }
        if !rules.namespace.is_empty() {
            rules.namespace = stamps::expand(names, &rules.namespace)?.to_string();
        }
        if !is_language_tag(&rules.language) {
            return Err(format!(
                "`{}` is no language tag such as en or pt-BR",
                rules.language
            ));
        }
        rules
            .stamps
            .iter()
            .try_for_each(|it| stamps::Stamp::parse(names, it).map(drop))?;
        Ok(rules)
    }

    /// Whether the project defines its terms in words, so that they read like entries of a dictionary.
    pub fn has_entries(&self) -> bool {
        !self.definition.is_empty()
    }

    /// Whether `property` gives other names of a term.
    pub fn is_synonym(&self, property: &Iri) -> bool {
        **property == *self.synonym || vocabulary::SYNONYMS.contains(&&**property)
    }

    /// Whether a new term depends on who makes it.
    pub fn needs_curator(&self) -> bool {
        let is_personal = |it: &String| it.contains("{name}") || it.contains("{orcid}");
        self.ids == IdScheme::Ranges || self.stamps.iter().any(is_personal)
    }
}

/// The person who is editing.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default)]
pub struct Curator {
    pub name: String,
    /// The whole IRI.
    pub orcid: String,
    /// For the start of a project's IDs, whose range to use if it is not in the user's own name.
    pub ranges: Vec<(String, String)>,
}

impl Curator {
    /// The IRI of an ORCID iD that was typed in either form, or nothing for an empty text.
    pub fn orcid_from(text: &str) -> Result<String, String> {
        let id = text
            .trim()
            .trim_end_matches('/')
            .rsplit('/')
            .next()
            .unwrap_or_default()
            .to_uppercase();
        let symbols = id.replace('-', "").into_bytes();
        let is_shaped =
            id.split('-').map(str::len).eq([4; 4]) && symbols[..15].iter().all(u8::is_ascii_digit);
        // The last symbol is a check digit, by ISO 7064 MOD 11-2.
        let check = || {
            symbols[..15]
                .iter()
                .fold(0, |sum, it| (sum + usize::from(it - b'0')) * 2 % 11)
        };
        match id.as_str() {
            "" => Ok(id),
            _ if !is_shaped => Err("an ORCID iD looks like 0000-0002-1825-0097".to_owned()),
            _ if b"0123456789X"[(12 - check()) % 11] != symbols[15] => {
                Err(format!("{id} is no ORCID iD: a digit is wrong"))
            }
            _ => Ok(format!("{}{id}", vocabulary::ORCID)),
        }
    }
}

/// The files beside an ontology that say how it is edited.
#[derive(Clone, Default)]
pub struct HouseFiles {
    stated: toml::Table,
    /// The project's ranges of IDs, if it has any.
    pub ranges: Option<IdRanges>,
    /// Why one of the files cannot be read. No term is made or retired until that is mended.
    pub fault: Option<String>,
}

impl HouseFiles {
    /// Those of the active ontology.
    pub fn read(project: &Project) -> Self {
        let stated = project
            .active()
            .path()
            .map(|it| file::read(&rules_path(it)))
            .transpose();
        let stated = stated.and_then(|table| {
            let path = project.active().path().map(rules_path).unwrap_or_default();
            let rules = file::overlay(HouseRules::default(), &table.clone().unwrap_or_default());
            rules
                .expanded(project.names())
                .map(|_| table)
                .map_err(|it| format!("{}: {it}", path.display()))
        });
        let ranges = ranges::find(project);
        Self {
            fault: stated.as_ref().err().or(ranges.as_ref().err()).cloned(),
            stated: stated.ok().flatten().unwrap_or_default(),
            ranges: ranges.ok().flatten(),
        }
    }

    /// The rules that the files state, and for the rest those that the active ontology follows.
    pub fn rules(&self, project: &Project) -> HouseRules {
        let mut inferred = infer::rules(project);
        if self.ranges.is_some() {
            (inferred.ids, inferred.namespace) = (IdScheme::Ranges, String::new());
        }
        let rules = file::overlay(inferred, &self.stated);
        rules.expanded(project.names()).unwrap_or(rules)
    }

    /// Writes `rules` beside the ontology in `path`, and goes by them from now on.
    pub fn keep(&mut self, rules: &HouseRules, ontology: &Path) -> Result<(), String> {
        let path = rules_path(ontology);
        file::write(&path, rules)?;
        self.stated = file::read(&path)?;
        self.fault
            .take_if(|it| it.starts_with(&path.display().to_string()));
        Ok(())
    }
}

/// Whether `tag` is empty or has the form of a language tag.
pub fn is_language_tag(tag: &str) -> bool {
    let is_part = |part: &str| {
        (1..=8).contains(&part.len()) && part.bytes().all(|it| it.is_ascii_alphanumeric())
    };
    let starts_with_letters = tag
        .bytes()
        .take_while(|&it| it != b'-')
        .all(|it| it.is_ascii_alphabetic());
    tag.is_empty() || starts_with_letters && tag.split('-').all(is_part)
}
