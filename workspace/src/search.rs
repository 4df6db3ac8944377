//! One search, done a few milliseconds at a time so that no frame waits for a large ontology.
//!
//! Names are scanned first, then IRIs and annotations, then axioms. Each stage ranks below the one
//! before, but for synonyms, so what the user is looking at rarely moves.

use std::cmp::Reverse;
use std::sync::Arc;
use std::time::{Duration, Instant};

use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher, Utf32Str};
use otus_document::model::{
    AnnotationValue, Axiom, Component, Entity, is_logical, short_name, subject_of,
};

use crate::live::LiveSession;
use crate::outline::Entry;
use crate::revision::Revision;

const SLICE: Duration = Duration::from_millis(3);
/// How many things are looked at between glances at the clock.
const BATCH: usize = 64;
const MOST_HITS: usize = 50;

#[derive(Clone, PartialEq)]
pub enum Target<C> {
    /// One of the front end's own commands.
    Command(C),
    Entity(Entity),
    Axiom(Arc<Axiom>),
}

/// How a hit matched, the best way first.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
enum Quality {
    Whole,
    Start,
    Words,
    Synonym,
    Iri,
    /// The letters are there in order, with others between them.
    Fuzzy,
    Annotation,
    Axiom,
}

/// Whether the values of an annotation property are names.
pub(crate) fn is_synonym(property: &str) -> bool {
    let ends = ["Synonym", "synonym", "Label", "label", "IAO_0000118"];
    ends.iter().any(|end| property.ends_with(end))
}

type Rank = (Quality, Reverse<u32>, usize);

pub struct Hit<C> {
    pub target: Target<C>,
    rank: Rank,
    /// The text that matched, if it is not the name.
    pub matched: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Names,
    Iris,
    Annotations,
    Axioms,
    Done,
}

pub struct Scan<C> {
    text: String,
    revision: Option<Revision>,
    /// In lower case, without the palette's `>`.
    query: String,
    words: Vec<String>,
    pattern: Pattern,
    matcher: Matcher,
    buffer: Vec<char>,
    stage: Stage,
    /// How many entities or axioms this stage has looked at.
    next: usize,
    hits: Vec<Hit<C>>,
}

impl<C: PartialEq> Scan<C> {
    /// `commands` come with their titles.
    pub fn new<'a>(
        text: &str,
        session: Option<&LiveSession>,
        commands: impl Iterator<Item = (C, &'a str)>,
    ) -> Self {
        let query = text.trim_start_matches('>').trim().to_lowercase();
        let mut scan = Self {
            text: text.to_owned(),
            revision: session.map(|it| it.revision()),
            words: query.split_whitespace().map(str::to_owned).collect(),
            pattern: Pattern::new(
                &query,
                CaseMatching::Respect,
                Normalization::Smart,
                AtomKind::Fuzzy,
            ),
            query,
            matcher: Matcher::new(Config::DEFAULT),
            buffer: Vec::new(),
            stage: if text.starts_with('>') || session.is_none() {
                Stage::Done
            } else {
                Stage::Names
            },
            next: 0,
            hits: Vec::new(),
        };
        for (command, title) in commands {
            let rank = scan.rank(&title.to_lowercase());
            // Among names, a command must match well, and comes after the names that match as well.
            let rank = match rank {
                Some((quality, ..)) if scan.query.is_empty() => Some((quality, Reverse(0), 0)),
                Some((quality, ..)) if !scan.is_done() => {
                    (quality <= Quality::Words).then_some((quality, Reverse(0), usize::MAX))
                }
                other => other,
            };
            rank.inspect(|&rank| scan.offer(rank, || (Target::Command(command), None)));
        }
        scan
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn is_for(&self, text: &str, session: Option<&LiveSession>) -> bool {
        self.text == text && self.revision == session.map(|it| it.revision())
    }

    pub fn is_done(&self) -> bool {
        self.stage == Stage::Done
    }

    /// The best so far, in order.
    pub fn hits(&self) -> &[Hit<C>] {
        &self.hits
    }

    /// Goes on for one frame's share of time; with `all_names`, at least through the names.
    pub fn advance(&mut self, session: Option<&LiveSession>, all_names: bool) {
        let Some(session) = session else {
            return self.stage = Stage::Done;
        };
        let deadline = Instant::now() + SLICE;
        while !self.is_done() {
            let deadline = Some(deadline).filter(|_| !(all_names && self.stage == Stage::Names));
            let entries = session
                .outline()
                .registry
                .entries()
                .iter()
                .filter(|entry| entry.present);
            let axioms = session.project().axioms();
            let is_through = match self.stage {
                Stage::Names => self.resume(entries, deadline, Self::name),
                Stage::Iris => self.resume(entries, deadline, |scan, entry| {
                    scan.iri(session, &entry.entity)
                }),
                Stage::Annotations => {
                    self.resume(axioms, deadline, |scan, it| scan.annotation(session, it))
                }
                _ => self.resume(axioms, deadline, |scan, axiom| scan.axiom(session, axiom)),
            };
            if !is_through {
                return;
            }
            self.next = 0;
            self.stage = match self.stage {
                Stage::Names if self.could_rank(Quality::Synonym) => Stage::Iris,
                Stage::Iris => Stage::Annotations,
                // One word would find every axiom about an entity, which its Usage lists better.
                Stage::Annotations if self.words.len() > 1 && self.could_rank(Quality::Axiom) => {
                    Stage::Axioms
                }
                _ => Stage::Done,
            };
        }
    }

    /// Looks at the `items` not yet seen, until `deadline`. Says whether it got through them.
    fn resume<T>(
        &mut self,
        items: impl Iterator<Item = T>,
        deadline: Option<Instant>,
        look: impl Fn(&mut Self, T),
    ) -> bool {
        for item in items.skip(self.next) {
            look(self, item);
            self.next += 1;
            if self.next.is_multiple_of(BATCH) && deadline.is_some_and(|it| Instant::now() > it) {
                return false;
            }
        }
        true
    }

    fn could_rank(&self, quality: Quality) -> bool {
        self.hits
            .get(MOST_HITS - 1)
            .is_none_or(|worst| worst.rank.0 > quality)
    }

    fn has_words(&self, text: &str) -> bool {
        self.words.iter().all(|word| text.contains(word))
    }

    /// How well `name`, in lower case, matches.
    fn rank(&mut self, name: &str) -> Option<Rank> {
        let quality = match name.strip_prefix(&self.query) {
            Some("") => Quality::Whole,
            Some(_) => Quality::Start,
            None if self.has_words(name) => Quality::Words,
            None if self.could_rank(Quality::Fuzzy) => Quality::Fuzzy,
            None => return None,
        };
        let score = match quality {
            Quality::Fuzzy => self
                .pattern
                .score(Utf32Str::new(name, &mut self.buffer), &mut self.matcher)?,
            _ => 1,
        };
        Some((quality, Reverse(score), name.len()))
    }

    fn name(&mut self, entry: &Entry) {
        let iri = entry.entity.iri.as_bytes();
        let end = &iri[iri.len().saturating_sub(self.query.len())..];
        let is_short_name = end.eq_ignore_ascii_case(self.query.as_bytes())
            && short_name(&entry.entity.iri).len() == end.len();
        let whole = is_short_name.then_some((Quality::Whole, Reverse(1), entry.key.len()));
        if let Some(rank) = whole.or_else(|| self.rank(&entry.key)) {
            self.offer(rank, || (Target::Entity(entry.entity.clone()), None));
        }
    }

    fn iri(&mut self, session: &LiveSession, entity: &Entity) {
        let target = |matched: String| (Target::Entity(entity.clone()), Some(matched));
        // An OBO identifier is written with a colon where its IRI has an underscore.
        let (iri, local) = (entity.iri.to_lowercase(), self.query.replace(':', "_"));
        let is_prefixed = self.query.contains(':')
            && session
                .names()
                .prefixed(&entity.iri)
                .is_some_and(|it| it.to_lowercase().starts_with(&self.query));
        if short_name(&iri).contains(&local)
            || is_prefixed
            || self.query.contains(['/', '#']) && iri.contains(self.query.trim_matches(['<', '>']))
        {
            let quality = if short_name(&iri) == local || iri == self.query {
                Quality::Whole
            } else {
                Quality::Iri
            };
            self.offer((quality, Reverse(0), iri.len()), || {
                target(entity.iri.to_string())
            });
        }
    }

    fn annotation(&mut self, session: &LiveSession, axiom: &Axiom) {
        let Component::AnnotationAssertion(assertion) = &axiom.component else {
            return;
        };
        let AnnotationValue::Literal(literal) = &assertion.ann.av else {
            return;
        };
        let (text, property) = (literal.literal().to_lowercase(), &assertion.ann.ap.0);
        let is_synonym = is_synonym(property);
        let quality = if is_synonym {
            Quality::Synonym
        } else {
            Quality::Annotation
        };
        let rank = match self.has_words(&text) {
            true => Some((quality, Reverse(0), text.len())),
            false if is_synonym => self.rank(&text),
            false => None,
        };
        if let Some(rank) = rank
            && let Some(entity) = subject_of(&axiom.component)
                .iri()
                .and_then(|iri| session.entity_named(iri))
        {
            let matched = || format!("{}: {}", session.names().plain(property), literal.literal());
            self.offer(rank, || (Target::Entity(entity), Some(matched())));
        }
    }

    fn axiom(&mut self, session: &LiveSession, axiom: &Arc<Axiom>) {
        if !is_logical(&axiom.component) {
            return;
        }
        let text = String::from(session.manchester().axiom(&axiom.component));
        if self.has_words(&text.to_lowercase()) {
            self.offer((Quality::Axiom, Reverse(0), text.len()), || {
                (Target::Axiom(axiom.clone()), Some(text))
            });
        }
    }

    /// Keeps a hit if it is among the best, and the best for its target.
    fn offer(&mut self, rank: Rank, hit: impl FnOnce() -> (Target<C>, Option<String>)) {
        let place = self.hits.partition_point(|other| other.rank <= rank);
        if place >= MOST_HITS && !self.is_done() {
            return;
        }
        let (target, matched) = hit();
        match self.hits.iter().position(|other| other.target == target) {
            Some(earlier) if earlier < place => return,
            Some(later) => _ = self.hits.remove(later),
            None => {}
        }
        self.hits.insert(
            place,
            Hit {
                target,
                rank,
                matched,
            },
        );
        if !self.is_done() {
            self.hits.truncate(MOST_HITS);
        }
    }
}
