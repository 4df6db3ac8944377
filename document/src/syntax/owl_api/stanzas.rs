//! The banners and headings that divide a file in functional syntax, RDF/XML or Turtle. A stanza
//! is an entity's heading with the blocks under it. In the divisions at the end of an RDF file,
//! which have no headings, each block is a stanza.
//!
//! Stanzas and banners come and go as whole lines, with the blank lines that belong to them.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::SortKey;
use crate::model::EntityKind;
use crate::syntax::order::{entity_in_heading, titles};
use crate::syntax::{ParsedText, Syntax};
use crate::text::splice::{Splice, is_line_end, line_start};

/// What stands under a banner.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Division {
    Entities(EntityKind),
    Annotations,
    General,
    Rules,
}

impl Division {
    fn title(self, syntax: Syntax) -> &'static str {
        let is_functional = syntax == Syntax::Functional;
        match self {
            Self::Entities(EntityKind::Individual) if is_functional => "Named Individuals",
            Self::Entities(EntityKind::AnnotationProperty) if !is_functional => {
                "Annotation properties"
            }
            Self::Entities(EntityKind::DataProperty) if !is_functional => "Data properties",
            Self::Entities(kind) => titles(kind).1,
            Self::Annotations => "Annotations",
            Self::General => "General axioms",
            Self::Rules => "Rules",
        }
    }

    fn of_banner(comment: &str) -> Option<Self> {
        let title = comment.trim_matches(|it: char| !it.is_alphabetic());
        let title = title.strip_prefix("Named ").unwrap_or(title);
        let mut all = (EntityKind::ALL.map(Self::Entities).into_iter()).chain([
            Self::Annotations,
            Self::General,
            Self::Rules,
        ]);
        all.find(|it| it.title(Syntax::Turtle).eq_ignore_ascii_case(title))
            .filter(|_| comment.contains("////") || comment.contains("####"))
    }

    /// Orders the divisions of a file.
    fn position(self, syntax: Syntax) -> (Self, bool) {
        match self {
            Self::Entities(EntityKind::Datatype) if syntax == Syntax::Functional => {
                (Self::Entities(EntityKind::DataProperty), true)
            }
            _ => (self, false),
        }
    }
}

pub(crate) struct Stanza<'a> {
    pub iri: Option<Cow<'a, str>>,
    /// The comment. Without one, it is empty and stands where the block starts.
    pub heading: Range<usize>,
    /// Their numbers in the text.
    pub blocks: Range<usize>,
}

pub(crate) struct NewStanza {
    pub division: Division,
    pub key: SortKey,
    /// Its lines, with the file's line ends and none after the last.
    pub text: String,
}

struct Banner<'a> {
    division: Division,
    range: Range<usize>,
    stanzas: Vec<Stanza<'a>>,
}

pub(crate) struct Stanzas<'a> {
    source: &'a ParsedText,
    banners: Vec<Banner<'a>>,
    /// The places of each IRI's stanzas in `banners`.
    by_iri: FxHashMap<Cow<'a, str>, Vec<(usize, usize)>>,
}

impl<'a> Stanzas<'a> {
    pub(crate) fn of(source: &'a ParsedText) -> Self {
        let mut stanzas = Stanzas {
            source,
            banners: Vec::new(),
            by_iri: FxHashMap::default(),
        };
        let (text, blocks) = (source.text(), source.blocks());
        for next in 1..=blocks.len() {
            let end = blocks.get(next).map_or(text.len(), |it| it.range().start);
            let mut start = blocks[next - 1].range().end;
            for comment in comments(source, start..end) {
                start = comment.end;
                stanzas.note_comment(comment, next);
            }
            if next < blocks.len() {
                stanzas.note_block(next, start..end);
            }
        }
        stanzas
    }

    fn note_comment(&mut self, range: Range<usize>, next_block: usize) {
        let comment = &self.source.text()[range.clone()];
        let first_line = comment.split(is_line_end).next().unwrap_or_default();
        if let Some(division) = Division::of_banner(comment) {
            let stanzas = Vec::new();
            return self.banners.push(Banner {
                division,
                range,
                stanzas,
            });
        }
        let number = self.banners.len().saturating_sub(1);
        if let Some((_, iri)) = entity_in_heading(first_line, self.source)
            && !iri.contains(' ')
            && let Some(banner) = self.banners.last_mut()
        {
            let places = self.by_iri.entry(iri.clone()).or_default();
            places.push((number, banner.stanzas.len()));
            banner.stanzas.push(Stanza {
                iri: Some(iri),
                heading: range,
                blocks: next_block..next_block,
            });
        }
    }

    fn note_block(&mut self, number: usize, space: Range<usize>) {
        let Some(banner) = self.banners.last_mut() else {
            return;
        };
        if !matches!(banner.division, Division::Entities(_)) {
            return banner.stanzas.push(Stanza {
                iri: None,
                heading: space.end..space.end,
                blocks: number..number + 1,
            });
        }
        // In functional syntax only blank lines part the last stanza from the general axioms.
        let line_ends = self.source.text()[space].matches(self.source.line_end());
        let is_apart = self.source.syntax == Syntax::Functional && line_ends.count() > 2;
        if let Some(stanza) = banner.stanzas.last_mut()
            && stanza.blocks.end == number
            && !is_apart
        {
            stanza.blocks.end += 1;
        }
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &Stanza<'a>> {
        self.banners.iter().flat_map(|it| &it.stanzas)
    }

    /// The stanzas about an IRI, each with its division.
    pub(crate) fn about(&self, iri: &str) -> impl Iterator<Item = (Division, &Stanza<'a>)> {
        let places = self.by_iri.get(iri).into_iter().flatten();
        places.map(|(banner, stanza)| {
            let banner = &self.banners[*banner];
            (banner.division, &banner.stanzas[*stanza])
        })
    }

    /// Takes away the stanzas whose headings start at one of `gone`, and puts the `new` ones in
    /// their places. A banner comes with its first stanza and goes with its last.
    pub(crate) fn splices(&self, gone: &FxHashSet<usize>, mut new: Vec<NewStanza>) -> Vec<Splice> {
        let (syntax, mut splices) = (self.source.syntax, Vec::new());
        new.sort_by(|a, b| {
            (a.division.position(syntax), &a.key).cmp(&(b.division.position(syntax), &b.key))
        });
        for banner in &self.banners {
            let leaving = (banner.stanzas.iter()).filter(|it| gone.contains(&it.heading.start));
            let removals: Vec<_> = leaving.map(|it| self.removal(it)).collect();
            let is_emptied = !removals.is_empty() && removals.len() == banner.stanzas.len();
            if is_emptied && new.iter().all(|it| it.division != banner.division) {
                splices.push(Splice::replace(self.lines(&banner.range, 1), ""));
            }
            splices.extend(removals);
        }
        let (lead, trail) = self.spacing();
        for division in new.chunk_by(|a, b| a.division == b.division) {
            let spaced = |it: &NewStanza| {
                let lead = match it.division {
                    Division::Entities(_) => lead,
                    _ => "",
                };
                let trail = self.source.line_end().repeat(trail + 1);
                [&self.with_line_ends(lead), &*it.text, &trail].concat()
            };
            let mut banners = self.banners.iter();
            match banners.find(|it| it.division == division[0].division) {
                Some(banner) => splices.extend(division.iter().map(|stanza| {
                    let before = (banner.stanzas).partition_point(|it| self.key(it) <= stanza.key);
                    Splice::insert(self.end_of(banner, before), spaced(stanza))
                })),
                None => {
                    let stanzas: String = division.iter().map(spaced).collect();
                    splices.push(self.new_division(division[0].division, &stanzas));
                }
            }
        }
        splices
    }

    /// The blank lines before a heading or a banner, and the number of those after a stanza.
    fn spacing(&self) -> (&'static str, usize) {
        match self.source.syntax {
            Syntax::RdfXml => ("    \n\n\n", 0),
            Syntax::Turtle => ("", 2),
            _ => ("", 1),
        }
    }

    fn with_line_ends(&self, text: &str) -> String {
        text.replace('\n', self.source.line_end())
    }

    fn key(&self, stanza: &Stanza<'_>) -> SortKey {
        let first_axiom = || {
            let block = self.source.blocks().get(stanza.blocks.start)?;
            Some(SortKey::of(self.source.axioms()[block.axioms()].first()?))
        };
        (stanza.iri.as_deref().map(SortKey::of_iri))
            .or_else(first_axiom)
            .unwrap_or_default()
    }

    fn range(&self, stanza: &Stanza<'_>) -> Range<usize> {
        let last = self.source.blocks()[stanza.blocks.clone()].last();
        stanza.heading.start..last.map_or(stanza.heading.end, |it| it.range().end)
    }

    /// The lines of `range`, with the blank ones that lead up to it and `trail` more after it.
    fn lines(&self, range: &Range<usize>, trail: usize) -> Range<usize> {
        let (text, line_end) = (self.source.text(), self.source.line_end());
        let mut start = line_start(text, range.start);
        if !text[start..range.start].trim().is_empty() {
            start = range.start;
        }
        let lead = self.with_line_ends(self.spacing().0);
        if text[range.start..].starts_with("<!--") && text[..start].ends_with(&lead) {
            start -= lead.len();
        }
        let mut end = range.end;
        for _ in 0..=trail {
            let rest = text[end..].trim_start_matches([' ', '\t']);
            end = (rest.strip_prefix(line_end)).map_or(end, |rest| text.len() - rest.len());
        }
        start..end
    }

    /// Where the line starts that follows the banner's first `count` stanzas.
    fn end_of(&self, banner: &Banner<'_>, count: usize) -> usize {
        match banner.stanzas[..count].last() {
            Some(stanza) => self.lines(&self.range(stanza), self.spacing().1).end,
            None => self.lines(&banner.range, 1).end,
        }
    }

    /// A comment of the author's within a stanza stays, so then only the heading goes here.
    fn removal(&self, stanza: &Stanza<'_>) -> Splice {
        let (text, mut end) = (self.source.text(), stanza.heading.end);
        let is_bare = (self.source.blocks()[stanza.blocks.clone()].iter()).all(|block| {
            let start = std::mem::replace(&mut end, block.range().end);
            text[start..block.range().start].trim().is_empty()
        });
        match is_bare {
            true => Splice::replace(self.lines(&self.range(stanza), self.spacing().1), ""),
            false => Splice::remove_lines(text, stanza.heading.clone()),
        }
    }

    fn new_division(&self, division: Division, stanzas: &str) -> Splice {
        let (syntax, line_end) = (self.source.syntax, self.source.line_end());
        let title = division.title(syntax);
        let banner = self.with_line_ends(&match syntax {
            Syntax::RdfXml => format!(
                "{0}    <!-- \n    {1}\n    //\n    // {title}\n    //\n    {1}\n     -->\n\n",
                self.spacing().0,
                "/".repeat(87)
            ),
            Syntax::Turtle => format!("{0}\n#    {title}\n{0}\n\n", "#".repeat(65)),
            _ => format!("{0}\n#   {title}\n{0}\n\n", "#".repeat(28)),
        });
        let closing = match syntax {
            Syntax::Functional => line_end,
            _ => "",
        };
        let is_earlier = |it: &&Banner| it.division.position(syntax) < division.position(syntax);
        if let Some(earlier) = self.banners.iter().rfind(is_earlier) {
            let end = self.end_of(earlier, earlier.stanzas.len());
            return Splice::insert(end, [closing, &banner, stanzas].concat());
        }
        let first = self.banners.first().map_or(usize::MAX, |it| it.range.start);
        let header = (self.source.blocks().iter()).rfind(|it| it.range().end <= first);
        let header = header.map_or(0..0, |it| it.range());
        let end = self
            .lines(&header, usize::from(syntax == Syntax::Turtle))
            .end;
        Splice::insert(end, [&banner, stanzas, closing].concat())
    }
}

/// The comments in a gap between blocks. Lines that start with `#` and adjoin are one.
fn comments(source: &ParsedText, gap: Range<usize>) -> Vec<Range<usize>> {
    let (text, mut at) = (&source.text()[..gap.end], gap.start);
    let mut comments: Vec<Range<usize>> = Vec::new();
    let is_xml = source.syntax.is_xml();
    while let Some(found) = text[at..].find(if is_xml { "<!--" } else { "#" }) {
        let (start, rest) = (at + found, &text[at + found..]);
        let length = match is_xml {
            true => rest.find("-->").map(|it| it + "-->".len()),
            false => rest.find(is_line_end),
        };
        let adjoins = !is_xml && text[at..start] == *source.line_end();
        at = start + length.unwrap_or(rest.len());
        match comments.last_mut() {
            Some(last) if adjoins => last.end = at,
            _ => comments.push(start..at),
        }
    }
    comments
}
