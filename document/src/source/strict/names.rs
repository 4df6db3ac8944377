//! Spells IRIs and language tags as the grammars want them.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

use crate::model::{
    AnnotationValue, Axiom, Component, Iri, Literal, Place, Prefixes, Visit, VisitMut, canonical,
    for_each_iri, iri,
};
use crate::source::{Loss, Source, Syntax};
use crate::syntax::iri::{Strictness, is_absolute, is_full, is_prefix_name, legal, resolve};
use crate::syntax::order::ontology_id;
use crate::text::excerpt;

/// How many names of one sort were respelt, and the first of them before and after.
#[derive(Default)]
struct Tally {
    seen: FxHashSet<String>,
    first: Option<(String, String)>,
}

impl Tally {
    fn note(&mut self, old: &str, new: &str) {
        self.seen.insert(old.to_owned());
        self.first.get_or_insert((excerpt(old), excerpt(new)));
    }

    fn notice(&self, fault: &str) -> Option<Loss> {
        let (old, new) = self.first.as_ref()?;
        let others = match self.seen.len() - 1 {
            0 => String::new(),
            count => format!("; likewise {count} more"),
        };
        Some(Loss::notice(format!(
            "`{old}` {fault}, and is written as `{new}`{others}"
        )))
    }
}

pub(super) struct NameRepair<'a> {
    syntax: Syntax,
    all: &'a [Arc<Axiom>],
    source: Option<&'a Source>,
    /// The IRIs of the kept text. They are not respelt in new axioms, or one entity would become
    /// two.
    kept: Option<FxHashSet<Iri>>,
    /// Maps each IRI as it is written to the original one, to notice when two become the same.
    written: Option<FxHashMap<Iri, Iri>>,
    base: Option<Option<Iri>>,
    illegal: Tally,
    relative: Tally,
    tags: Tally,
    /// Whether the current axiom may keep a relative IRI.
    may_be_relative: bool,
    /// How respelling changes the meaning of the current axiom or triple, if it does.
    damage: Option<String>,
}

impl<'a> NameRepair<'a> {
    pub(super) fn new(syntax: Syntax, all: &'a [Arc<Axiom>], source: Option<&'a Source>) -> Self {
        NameRepair {
            syntax,
            all,
            source,
            kept: None,
            written: None,
            base: None,
            illegal: Tally::default(),
            relative: Tally::default(),
            tags: Tally::default(),
            may_be_relative: false,
            damage: None,
        }
    }

    /// The axiom respelt, if any name in it has to be, and how that changes what it says.
    pub(super) fn axiom(&mut self, axiom: &Axiom) -> (Option<Axiom>, Option<String>) {
        // A relative import is meant to be found from wherever the file is.
        self.may_be_relative = matches!(axiom.component, Component::Import(_))
            && !matches!(
                self.syntax,
                Syntax::NTriples | Syntax::NQuads | Syntax::TriX | Syntax::RdfJson
            );
        let mut search = Search(self, false);
        search.axiom(axiom);
        let respelt = search.1.then(|| {
            let mut copy = axiom.clone();
            VisitMut::axiom(self, &mut copy);
            canonical(copy)
        });
        (respelt, self.damage.take())
    }

    /// The same for the terms of a triple.
    pub(super) fn terms(&mut self, terms: &mut [AnnotationValue]) -> Option<String> {
        self.may_be_relative = false;
        for term in terms {
            match term {
                AnnotationValue::IRI(iri) => self.iri(Place::Annotation, iri),
                AnnotationValue::Literal(literal) => self.literal(literal),
                AnnotationValue::AnonymousIndividual(_) => {}
            }
        }
        self.damage.take()
    }

    pub(super) fn notices(&self) -> impl Iterator<Item = Loss> {
        [
            self.illegal
                .notice("has a character that is illegal in an IRI"),
            self.relative.notice("is no absolute IRI"),
            self.tags.notice("is no language tag"),
        ]
        .into_iter()
        .flatten()
    }

    fn is_right(&self, iri: &str) -> bool {
        (self.may_be_relative || is_full(iri))
            && matches!(legal(iri, strictness(self.syntax)), Cow::Borrowed(_))
    }

    /// Resolves against the ontology's IRI, or else makes a URN as the OWL API does.
    fn absolute(&mut self, relative: &str) -> String {
        let name = || ontology_id(self.all).iri.filter(|iri| is_full(iri));
        let base = self.base.get_or_insert_with(name).as_ref();
        let resolved = base.map(|base| resolve(base, relative));
        (resolved.filter(|iri| is_full(iri))).unwrap_or_else(|| format!("urn:absolute:{relative}"))
    }
}

impl VisitMut for NameRepair<'_> {
    fn iri(&mut self, _: Place, old: &mut Iri) {
        let said = || iris_of(self.source.map_or(&[], Source::axioms));
        if self.is_right(old) || self.kept.get_or_insert_with(said).contains(old) {
            return;
        }
        let is_resolved = !is_full(old) && !self.may_be_relative;
        let absolute = match is_resolved {
            true => self.absolute(old),
            false => old.to_string(),
        };
        let new = iri(&legal(&absolute, strictness(self.syntax)));
        let unchanged = || {
            let iris = iris_of(self.all).into_iter();
            iris.map(|iri| (iri.clone(), iri)).collect()
        };
        let written = self.written.get_or_insert_with(unchanged);
        if written.entry(new.clone()).or_insert_with(|| old.clone()) != old {
            self.damage = Some(format!(
                "`{}` has to be written as `{}`, which names something else already",
                excerpt(old),
                excerpt(&new)
            ));
        } else if is_resolved {
            self.relative.note(old, &new);
        } else {
            self.illegal.note(old, &new);
        }
        *old = new;
    }

    fn on_literal(&mut self, whole: &mut Literal) {
        let Literal::Language { literal, lang } = whole else {
            return;
        };
        if is_language_tag(lang) {
            return;
        }
        // Locales, such as `en_US`, are the usual mistake.
        let tag = lang.trim().replace('_', "-");
        if is_language_tag(&tag) {
            self.tags.note(lang, &tag);
            *lang = tag;
        } else {
            let reason = format!("`{}` is no language tag, and is left off", excerpt(lang));
            self.damage = Some(reason);
            let literal = std::mem::take(literal);
            *whole = Literal::Simple { literal };
        }
    }
}

/// Looks for a name that has to be respelt, so that most axioms need not be copied.
struct Search<'a>(&'a NameRepair<'a>, bool);

impl Visit for Search<'_> {
    fn iri(&mut self, _: Place, iri: &Iri) {
        self.1 |= !self.0.is_right(iri);
    }

    fn on_literal(&mut self, literal: &Literal) {
        self.1 |= matches!(literal, Literal::Language { lang, .. } if !is_language_tag(lang));
    }
}

/// The prefixes that can be declared in `syntax`, with their namespaces respelt as names are.
/// Those that are `declared` in the text that is kept stay as they are.
pub(in crate::source) fn declarable(
    syntax: Syntax,
    prefixes: &Prefixes,
    declared: &Prefixes,
) -> Prefixes {
    let strictness = strictness(syntax);
    let declarable = prefixes.iter().filter_map(|(name, namespace)| {
        if declared.get(name) == Some(namespace) {
            return Some((name, Cow::Borrowed(namespace)));
        }
        // An idspace of OBO need not be a name in the sense of the other syntaxes.
        let is_name = is_prefix_name(name)
            || syntax == Syntax::Obo && name.chars().all(|it| it.is_alphanumeric() || it == '_');
        (is_name && is_absolute(namespace)).then(|| (name, legal(namespace, strictness)))
    });
    declarable.collect()
}

fn strictness(syntax: Syntax) -> Strictness {
    match syntax {
        Syntax::Functional | Syntax::Manchester | Syntax::Obo => Strictness::Characters,
        _ => Strictness::Structure,
    }
}

fn iris_of(axioms: &[Arc<Axiom>]) -> FxHashSet<Iri> {
    let mut iris = FxHashSet::default();
    for axiom in axioms {
        for_each_iri(axiom, |_, iri| _ = iris.insert(iri.clone()));
    }
    iris
}

/// Whether `tag` has the shape that BCP 47 gives every language tag.
fn is_language_tag(tag: &str) -> bool {
    tag.split('-').enumerate().all(|(position, subtag)| {
        let is_allowed =
            |byte: u8| byte.is_ascii_alphabetic() || position > 0 && byte.is_ascii_digit();
        (1..=8).contains(&subtag.len()) && subtag.bytes().all(is_allowed)
    })
}
