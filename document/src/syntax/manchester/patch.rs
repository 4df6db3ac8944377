//! Changes a document item by item, in the layout that it has.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::read::header_annotations;
use super::scope::DocumentScope;
use super::sorted::FrameText;
use super::write::{Spellings, Writer, needs_frame};
use crate::manchester::grammar::Cursor;
use crate::manchester::grammar::frame::{Frame, Head, Section};
use crate::manchester::lexer::{TokenKind, document_token_at, document_tokens};
use crate::manchester::print::Sink;
use crate::manchester::print::frame::{
    FrameContent, Item, Layout, Signature, needs_own_heading, section_rank, write_loose,
    write_opening, write_section,
};
use crate::manchester::symbol::Symbol;
use crate::model::{AnonymousIndividual, Entity, Individual, anonymous_in, for_each_entity};
use crate::syntax::habits::Habits;
use crate::syntax::order::ontology_id;
use crate::syntax::owl_api;
use crate::syntax::{Block, Change, ParsedText};
use crate::text::splice::{Splice, after_trailing_comment, indentation, is_line_end};

struct Patch<'a> {
    source: &'a ParsedText,
    change: &'a Change<'a>,
    spellings: Spellings<'a>,
    /// The anonymous individuals of the axioms that are to be said. Each needs a frame.
    anonymous: FxHashSet<AnonymousIndividual>,
    /// Whether the OWL API wrote the file.
    is_sorted: bool,
    splices: Vec<Splice>,
}

pub(super) fn splices(source: &ParsedText, change: &Change<'_>) -> Option<Vec<Splice>> {
    let signature = Signature::of(change.current);
    let (habits, is_sorted) = (Habits::of(source, change), owl_api::wrote(source));
    let written: Vec<_> = change.added.iter().map(|it| habits.written(it)).collect();
    let mut added = Layout::of(written.iter(), &signature);
    (written.iter().filter(|_| is_sorted)).for_each(|axiom| added.mirror(axiom));
    let mut scope = DocumentScope::new(&source.input());
    let mut patch = Patch {
        source,
        change,
        spellings: spellings(source, change, &mut scope)?,
        anonymous: (change.current.iter())
            .flat_map(|it| anonymous_in(it))
            .collect(),
        is_sorted,
        splices: Vec::new(),
    };
    let mut frame_ends = BTreeMap::new();
    // Each entity's frame, with where the next block starts.
    let mut frames = Vec::new();
    let (mut header_end, mut imports_end, mut id_block) = (0, 0, None);
    let starts = source.blocks().iter().skip(1).map(|it| it.range().start);
    for (block, next) in source
        .blocks()
        .iter()
        .zip(starts.chain([source.text().len()]))
    {
        let axioms = &source.axioms()[block.axioms()];
        let is_touched = axioms.iter().any(|axiom| change.removes(axiom));
        let mut cursor = Cursor::new(source.text(), block.range().start, &mut scope);
        let entity = axioms
            .first()
            .and_then(|axiom| Entity::declared_by(&axiom.component));
        match cursor.token.symbol? {
            symbol @ (Symbol::Prefix | Symbol::Ontology | Symbol::Import | Symbol::Annotations) => {
                header_end = block.range().end;
                match symbol {
                    Symbol::Ontology => (id_block, imports_end) = (Some(block), header_end),
                    Symbol::Annotations => {
                        let section = header_annotations(&mut cursor).ok()??;
                        patch.section(&section, std::mem::take(&mut added.annotations));
                    }
                    Symbol::Prefix if id_block.is_some() => {}
                    _ => imports_end = header_end,
                }
                if symbol == Symbol::Import && is_touched {
                    patch
                        .splices
                        .push(Splice::remove_lines(source.text(), block.range()));
                }
            }
            Symbol::Class
            | Symbol::ObjectProperty
            | Symbol::DataProperty
            | Symbol::AnnotationProperty
            | Symbol::Datatype
            | Symbol::Individual => {
                frames.extend(entity.clone().map(|it| (it, block.range().start..next)));
                let mut head = entity.map(|entity| Head::named(entity.kind, entity.iri));
                let mut is_kept = true;
                if is_touched
                    || head
                        .as_ref()
                        .is_none_or(|head| added.frames.contains_key(head))
                {
                    let frame = cursor.frame().ok()??;
                    let content = added.frames.remove(&frame.head).unwrap_or_default();
                    is_kept = patch.frame(block, &frame, content, &signature);
                    if matches!(frame.head, Head::Individual(_)) {
                        head = Some(frame.head);
                    }
                }
                frame_ends.extend(
                    head.filter(|_| is_kept)
                        .map(|head| (head, block.range().end)),
                );
            }
            _ if is_touched => patch.remove_whole(block),
            _ => {}
        }
    }
    patch.header(&added, id_block, imports_end, header_end);

    for axiom in &change.added {
        for_each_entity(axiom, |kind, iri| {
            let head = Head::named(kind, iri.clone());
            if !frame_ends.contains_key(&head)
                && (is_sorted || needs_frame(source.prefixes(), &Entity::new(kind, iri.clone())))
            {
                added.frames.entry(head).or_default();
            }
        });
        for node in anonymous_in(axiom) {
            let head = Head::Individual(node.into());
            if !frame_ends.contains_key(&head) {
                added.frames.entry(head).or_default();
            }
        }
    }
    // The OWL API orders frames by their names as they are written.
    let key = |entity: &Entity| {
        let mut writer = Writer::new(source.prefixes());
        writer.any_name(&entity.iri);
        (entity.kind, writer.text)
    };
    // A sorted frame is rewritten with the blank lines after it, so nothing can go between them.
    let end = match is_sorted {
        true => source.text().len(),
        false => source.reading.body_end,
    };
    let mut others = Vec::new();
    let mut new_frames: Vec<_> = added.frames.iter().collect();
    if is_sorted {
        new_frames.sort_by_cached_key(|(head, _)| head.entity().as_ref().map(key));
    }
    for (head, content) in new_frames {
        if let Some(entity) = head
            .entity()
            .filter(|_| is_sorted && content.declarations.len() < 2)
            && let Some((_, first)) = frames.first()
        {
            let before = frames.partition_point(|(other, _)| key(other) <= key(&entity));
            let at = frames[..before].last().map_or(first.start, |it| it.1.end);
            patch.new_sorted_frame(at, head, content);
        } else {
            others.push((head, content));
        }
    }
    for (head, content) in others {
        let before = frame_ends.range(..head).next_back().map(|(_, end)| *end);
        let at = if head.entity().is_some() && !is_sorted {
            before.unwrap_or(header_end)
        } else {
            end
        };
        patch.insert_after(at, 3, "", |writer| content.write(writer, head));
    }
    for axiom in &added.loose {
        patch.insert_after(end, 3, "", |writer| write_loose(writer, axiom));
    }
    if patch.splices.iter().any(|splice| splice.range == (0..0)) {
        patch.splices.push(Splice::insert(0, source.line_end()));
    }
    Some(patch.splices)
}

/// How the frames spell the entities that the change is about.
fn spellings<'a>(
    source: &'a ParsedText,
    change: &Change<'_>,
    scope: &mut DocumentScope,
) -> Option<Spellings<'a>> {
    let mut wanted = FxHashSet::default();
    for axiom in change.added.iter().chain(&change.removed) {
        for_each_entity(axiom, |kind, iri| {
            wanted.insert(Entity::new(kind, iri.clone()));
        });
    }
    let mut spellings = Spellings::default();
    for block in source.blocks() {
        let first = source.axioms()[block.axioms()].first();
        let entity = first.and_then(|axiom| Entity::declared_by(&axiom.component));
        if let Some(entity) = entity.and_then(|it| wanted.take(&it)) {
            let mut cursor = Cursor::new(source.text(), block.range().start, scope);
            let opening = &source.text()[cursor.frame().ok()??.opening];
            let name = document_tokens(opening).last();
            let name = name.filter(|it| it.kind != TokenKind::Punctuation);
            spellings.extend(name.map(|name| (entity, &opening[name.range()])));
        }
    }
    Some(spellings)
}

impl Patch<'_> {
    fn writer(&self) -> Writer<'_> {
        Writer::within(self.source, &self.spellings)
    }

    fn new_sorted_frame(&mut self, at: usize, head: &Head, content: &FrameContent<'_>) {
        let mut frame = FrameText::new(head, content, self.writer());
        frame.add(head, content, || self.writer());
        let line_end = self.source.line_end();
        let starts_line = self.source.text()[..at].ends_with(is_line_end);
        let lead = if starts_line { "" } else { line_end };
        (self.splices).push(Splice::insert(at, [lead, &frame.text(line_end)].concat()));
    }

    fn written(&self, content: impl FnOnce(&mut Writer<'_>)) -> String {
        let mut writer = self.writer();
        content(&mut writer);
        writer.text
    }

    /// Starts a new line, `line_ends` down from what ends at `at`.
    fn insert_after(
        &mut self,
        at: usize,
        line_ends: usize,
        indent: &str,
        content: impl FnOnce(&mut Writer<'_>),
    ) {
        let text = [
            &self.source.line_end().repeat(line_ends),
            indent,
            &self.written(content),
        ]
        .concat();
        self.splices.push(Splice::insert(
            after_trailing_comment(self.source.text(), at),
            text,
        ));
    }

    /// In a sorted file the blank lines after a block go with it, as they come with a new frame.
    fn remove_whole(&mut self, block: &Block) {
        if !self.is_sorted {
            return self.remove_block(block.range());
        }
        let text = self.source.text();
        let next = text.len() - text[block.range().end..].trim_start().len();
        self.splices
            .push(Splice::replace(block.range().start..next, ""));
    }

    /// Removes a range with the blank lines before it.
    fn remove_block(&mut self, range: Range<usize>) {
        let text = self.source.text();
        let mut removal = Splice::remove_lines(text, range.clone());
        if text[removal.range.start..range.start].contains(is_line_end) {
            removal.range.start = text[..range.start].trim_end().len();
        }
        self.splices.push(removal);
    }

    fn header(
        &mut self,
        added: &Layout<'_>,
        id_block: Option<&Block>,
        imports_end: usize,
        header_end: usize,
    ) {
        let current = self.change.current;
        let is_renamed = ontology_id(current) != ontology_id(self.source.axioms());
        match id_block {
            Some(block) if is_renamed => {
                self.splices.push(Splice::replace(
                    block.range(),
                    self.written(|writer| writer.ontology_id(current)),
                ));
            }
            None if is_renamed || !added.imports.is_empty() || !added.annotations.is_empty() => {
                self.insert_after(imports_end, 2, "", |writer| writer.ontology_id(current));
            }
            _ => {}
        }
        for import in &added.imports {
            self.insert_after(imports_end, 1, "", |writer| write_loose(writer, import));
        }
        if !added.annotations.is_empty() {
            self.insert_after(header_end, 2, "", |writer| {
                write_section(writer, Symbol::Annotations, &added.annotations, "", "    ")
            });
        }
    }

    /// Returns whether the frame stays.
    fn frame(
        &mut self,
        block: &Block,
        frame: &Frame,
        mut added: FrameContent<'_>,
        signature: &Signature,
    ) -> bool {
        let mut items = frame.sections.iter().flat_map(|section| &section.items);
        let is_undeclared = frame
            .declaration
            .as_ref()
            .is_none_or(|axiom| self.change.removes(axiom));
        let is_needed = match (&frame.head, frame.head.entity()) {
            (Head::Individual(Individual::Anonymous(node)), _) => self.anonymous.contains(node),
            (_, Some(it)) => signature.contains(&it) && needs_frame(self.source.prefixes(), &it),
            (_, None) => false,
        };
        let had_content = frame.declaration.is_some() || !frame.sections.is_empty();
        if had_content
            && is_undeclared
            && !is_needed
            && added.is_empty()
            && items.all(|(_, axiom)| self.change.removes(axiom))
        {
            self.remove_whole(block);
            return false;
        }
        let is_annotated = frame
            .declaration
            .as_ref()
            .is_some_and(|axiom| !axiom.ann.is_empty());
        if self.is_sorted
            && let Some((mut pieces, lines)) = FrameText::read(self.source, frame)
            && added.declarations.is_empty()
            && !(is_undeclared && is_annotated)
        {
            pieces.retain(|axiom| !self.change.removes(axiom));
            pieces.add(&frame.head, &added, || self.writer());
            let text = pieces.text(self.source.line_end());
            self.splices.push(Splice::replace(lines, text));
            return true;
        }
        if is_undeclared && (is_annotated || !added.declarations.is_empty()) {
            let opening =
                self.written(|writer| write_opening(writer, &frame.head, added.declarations.pop()));
            self.splices
                .push(Splice::replace(frame.opening.clone(), opening));
        }
        for section in frame.sections.iter().rev() {
            let rank = section_rank(frame.head.kind(), section.keyword);
            let items = (!needs_own_heading(section.keyword))
                .then(|| added.sections.remove(&(rank, section.keyword)));
            self.section(section, items.flatten().unwrap_or_default());
        }

        let text = self.source.text();
        let model = frame.sections.first();
        let indent = model
            .map(|section| indentation(text, section.heading.start))
            .filter(|it| !it.is_empty());
        let item_indent = model.and_then(|section| item_indentation(text, section));
        for ((rank, keyword), items) in &added.sections {
            let mut earlier = frame
                .sections
                .iter()
                .filter(|it| section_rank(frame.head.kind(), it.keyword) < *rank);
            let at = earlier
                .next_back()
                .and_then(|it| it.items.last())
                .map_or(frame.opening.end, |item| item.0.end);
            let indent = indent.unwrap_or("    ");
            let deeper = item_indent.map_or_else(|| indent.repeat(2), str::to_owned);
            self.insert_after(at, 2, "", |writer| {
                write_section(writer, *keyword, items, indent, &deeper)
            });
        }
        for declaration in added.declarations {
            self.insert_after(block.range().end, 3, "", |writer| {
                write_opening(writer, &frame.head, Some(declaration))
            });
        }
        true
    }

    /// New items take the places of removed ones, and the rest go to the end.
    fn section(&mut self, section: &Section, added: Vec<Item<'_>>) {
        let text = self.source.text();
        let indent = item_indentation(text, section);
        let mut added = added.into_iter().peekable();
        let mut stays = Vec::new();
        for (range, axiom) in &section.items {
            let replacement = added.next_if(|_| self.change.removes(axiom));
            stays.push(replacement.is_some() || !self.change.removes(axiom));
            let written = replacement.map(|item| self.written(|writer| item.write(writer, indent)));
            self.splices
                .extend(written.map(|written| Splice::replace(range.clone(), written)));
        }
        let (Some(last_kept), Some((last, _))) =
            (stays.iter().rposition(|it| *it), section.items.last())
        else {
            return self.remove_block(
                section.heading.start
                    ..section
                        .items
                        .last()
                        .map_or(section.heading.end, |it| it.0.end),
            );
        };
        for (position, (range, _)) in section.items.iter().enumerate() {
            let comma = Some(document_token_at(text, range.end).range())
                .filter(|_| position + 1 < stays.len());
            if !stays[position] {
                self.splices.push(Splice::remove_lines(
                    text,
                    range.start..comma.map_or(range.end, |comma| comma.end),
                ));
            } else if position == last_kept {
                self.splices
                    .extend(comma.map(|comma| Splice::replace(comma, "")));
            }
        }
        // If items are left to add, every removed one was replaced, so the last item is still
        // there.
        if added.peek().is_some() {
            self.splices.push(Splice::insert(last.end, ","));
        }
        while let Some(item) = added.next() {
            let comma = if added.peek().is_some() { "," } else { "" };
            let written = self.written(|writer| item.write(writer, indent)) + comma;
            match indent {
                Some(indent) => {
                    self.insert_after(last.end, 1, indent, |writer| writer.plain(&written))
                }
                None => self
                    .splices
                    .push(Splice::insert(last.end, format!(" {written}"))),
            }
        }
    }
}

/// The indentation of a section's items, unless they stand on the line of its heading.
fn item_indentation<'a>(text: &'a str, section: &Section) -> Option<&'a str> {
    let (last, _) = section.items.last()?;
    let on_own_lines = text[section.heading.end..last.start].contains(is_line_end);
    // An item's annotations are often indented deeper than the item itself.
    let indents = section
        .items
        .iter()
        .map(|(range, _)| indentation(text, range.start));
    let own =
        indents.filter(|indent| indent.len() > indentation(text, section.heading.start).len());
    on_own_lines.then(|| {
        own.min_by_key(|indent| indent.len())
            .unwrap_or(indentation(text, last.start))
    })
}
