//! How a file spells what the canonical form of an axiom does not tell: whether a string names
//! its datatype, and the letter case of language tags.

use rustc_hash::FxHashMap;

use super::{Change, ParsedText, owl_api};
use crate::model::vocabulary::xsd;
use crate::model::{Axiom, Literal, Visit, VisitMut, iri};

/// The ends of a string's datatype in the text syntaxes and in XML.
const STRING_TYPES: [&str; 4] = [
    "\"^^xsd:string",
    "\"^^<http://www.w3.org/2001/XMLSchema#string>",
    "#string\">",
    ";string\">",
];

pub(crate) struct Habits {
    types_strings: bool,
    /// The tags of the added axioms, as the file has them.
    languages: FxHashMap<String, String>,
}

impl Habits {
    pub(crate) fn of(source: &ParsedText, change: &Change<'_>) -> Self {
        let text = source.text();
        let occurrences = |part: &str| {
            let found = memchr::memmem::find_iter(text.as_bytes(), part);
            found.map(|at| at + part.len()).collect::<Vec<_>>()
        };
        let new = Census::of(change.added.iter().copied());
        let typed: usize = (STRING_TYPES.iter())
            .filter(|_| new.strings > 0)
            .map(|it| occurrences(it).len())
            .sum();
        let strings = || Census::of(source.axioms().iter().map(|it| &**it)).strings;
        let spelt = |tag: String| {
            let (language, _) = tag.split_once('-')?;
            let starts = ["\"@", "lang=\""].into_iter().flat_map(|opening| {
                let ends = occurrences(&format!("{opening}{language}-"));
                ends.into_iter().map(|end| end - language.len() - 1)
            });
            let mut tags = starts.filter_map(|start| text.get(start..start + tag.len()));
            let found = tags.find(|it| it.eq_ignore_ascii_case(&tag))?.to_owned();
            Some((tag, found))
        };
        Habits {
            types_strings: typed > 0 && typed * 2 > strings(),
            languages: new.languages.into_iter().filter_map(spelt).collect(),
        }
    }

    pub(crate) fn respell(&self, literal: &mut Literal) {
        match literal {
            Literal::Simple { literal: text } if self.types_strings => {
                *literal = Literal::Datatype {
                    literal: std::mem::take(text),
                    datatype_iri: iri(xsd::STRING),
                }
            }
            Literal::Language { lang, .. } => {
                (self.languages.get(lang).into_iter()).for_each(|it| lang.clone_from(it))
            }
            _ => {}
        }
    }

    /// The axiom as it is to be written, which may not be canonical.
    pub(crate) fn written(&self, axiom: &Axiom) -> Axiom {
        struct Applying<'a>(&'a Habits);
        impl VisitMut for Applying<'_> {
            fn on_literal(&mut self, literal: &mut Literal) {
                self.0.respell(literal);
            }
        }
        let mut axiom = owl_api::arranged(axiom);
        // The literals of a rule may stand in for other things, which a datatype would change.
        if !matches!(axiom.component, crate::model::Component::Rule(_)) {
            Applying(self).axiom(&mut axiom);
        }
        axiom
    }
}

/// The number of plain strings in some axioms, and their language tags.
#[derive(Default)]
struct Census {
    strings: usize,
    languages: rustc_hash::FxHashSet<String>,
}

impl Census {
    fn of<'a>(axioms: impl Iterator<Item = &'a Axiom>) -> Self {
        let mut census = Census::default();
        axioms.for_each(|axiom| census.axiom(axiom));
        census
    }
}

impl Visit for Census {
    fn on_literal(&mut self, literal: &Literal) {
        match literal {
            Literal::Simple { .. } => self.strings += 1,
            Literal::Language { lang, .. } if !self.languages.contains(lang) => {
                self.languages.insert(lang.clone());
            }
            _ => {}
        }
    }
}
