//! Writes frames as the OWL API does, for a file that it wrote.

use std::ops::Range;

use super::write::Writer;
use crate::manchester::grammar::frame::{Frame, Head};
use crate::manchester::print::frame::{
    FrameContent, Item, needs_own_heading, section_rank, write_opening,
};
use crate::manchester::print::{Sink, Term};
use crate::manchester::symbol::Symbol;
use crate::model::{Axiom, ClassExpression, EntityKind, ObjectPropertyExpression, canonical};
use crate::syntax::ParsedText;
use crate::syntax::owl_api::{SortKey, in_order};
use crate::text::splice::is_line_end;

/// The indentation of an item.
const MARGIN: usize = 8;

/// A frame as pieces of text, which are old or new.
pub(super) struct FrameText {
    kind: EntityKind,
    opening: String,
    sections: Vec<SectionText>,
}

struct SectionText {
    keyword: Symbol,
    heading: String,
    /// Each with the line end and the indentation before it.
    items: Vec<(Axiom, String)>,
}

impl FrameText {
    pub(super) fn new(head: &Head, content: &FrameContent<'_>, mut writer: Writer<'_>) -> Self {
        write_opening(&mut writer, head, content.declarations.first().copied());
        let (opening, sections) = (writer.text, Vec::new());
        FrameText {
            kind: head.kind(),
            opening,
            sections,
        }
    }

    /// The frame and the range of its lines, if nothing stands there but what the OWL API writes.
    pub(super) fn read(source: &ParsedText, frame: &Frame) -> Option<(Self, Range<usize>)> {
        let text = source.text();
        let sections = frame.sections.iter().map(|section| {
            let mut start = section.heading.end + text[section.heading.end..].find(is_line_end)?;
            let heading = text[section.heading.start..start].to_owned();
            let items = section.items.iter().map(|(range, axiom)| {
                let start = std::mem::replace(&mut start, range.end + ",".len());
                Some((axiom.clone(), text.get(start..range.end)?.to_owned()))
            });
            Some(SectionText {
                keyword: section.keyword,
                heading,
                items: items.collect::<Option<_>>()?,
            })
        });
        let pieces = FrameText {
            kind: frame.head.kind(),
            opening: text[frame.opening.clone()].to_owned(),
            sections: sections.collect::<Option<_>>()?,
        };
        let (start, whole) = (frame.opening.start, pieces.text(source.line_end()));
        (text[start..].starts_with(&whole)).then(|| (pieces, start..start + whole.len()))
    }

    pub(super) fn retain(&mut self, stays: impl Fn(&Axiom) -> bool) {
        for section in &mut self.sections {
            section.items.retain(|(axiom, _)| stays(axiom));
        }
        self.sections.retain(|it| !it.items.is_empty());
    }

    pub(super) fn add<'a>(
        &mut self,
        head: &Head,
        content: &FrameContent<'_>,
        writer: impl Fn() -> Writer<'a>,
    ) {
        for ((rank, keyword), items) in &content.sections {
            for item in items {
                let mut writer = writer();
                write_item(&mut writer, *item);
                let axiom = canonical(item.axiom.clone());
                let key = SortKey::of(&axiom);
                let items = &mut self.section(head, *rank, *keyword).items;
                let before = items.partition_point(|(other, _)| SortKey::of(other) <= key);
                items.insert(before, (axiom, writer.text));
            }
        }
    }

    /// The section for a new item, which is made if need be.
    fn section(&mut self, head: &Head, rank: usize, keyword: Symbol) -> &mut SectionText {
        let same = self.sections.iter().position(|it| it.keyword == keyword);
        let position = same
            .filter(|_| !needs_own_heading(keyword))
            .unwrap_or_else(|| {
                let earlier = (self.sections.iter())
                    .rposition(|it| section_rank(head.kind(), it.keyword) <= rank);
                let position = earlier.map_or(0, |it| it + 1);
                let space = if keyword == Symbol::Facts { "  " } else { " " };
                let section = SectionText {
                    keyword,
                    heading: [keyword.text(), ":", space].concat(),
                    items: Vec::new(),
                };
                self.sections.insert(position, section);
                position
            });
        &mut self.sections[position]
    }

    /// The frame's lines, with the blank ones after it.
    pub(super) fn text(&self, line_end: &str) -> String {
        let mut text = [&self.opening, line_end, line_end, "    "].concat();
        for section in &self.sections {
            text += &section.heading;
            let is_one_line =
                (self.kind, section.keyword) == (EntityKind::Class, Symbol::DisjointWith);
            for (position, (axiom, item)) in section.items.iter().enumerate() {
                let is_inline = is_one_line && axiom.ann.is_empty();
                match position {
                    0 if is_inline => {
                        text.extend([line_end, &" ".repeat(MARGIN), item.trim_start()])
                    }
                    0 => text += item,
                    _ if is_inline => text.extend([", ", item.trim_start()]),
                    _ => text.extend([",", item]),
                }
            }
            text.extend([line_end, "    ", line_end, "    "]);
        }
        text + line_end
    }
}

fn new_line(writer: &mut Writer<'_>, margin: usize) {
    writer.new_line(&" ".repeat(margin));
}

fn write_item(writer: &mut Writer<'_>, item: Item<'_>) {
    let is_fact = matches!(item.term, Term::ObjectFact { .. } | Term::DataFact { .. });
    let margin = if is_fact { 5 } else { MARGIN };
    for (position, annotation) in in_order(item.annotations).into_iter().enumerate() {
        if position == 0 {
            new_line(writer, margin);
            new_line(writer, margin + 4);
            writer.plain("Annotations: ");
        } else {
            writer.plain(", ");
            new_line(writer, margin + 4 + "Annotations: ".len());
        }
        writer.annotations(&annotation.ann, " ");
        writer.annotation(annotation);
    }
    new_line(writer, margin);
    match item.term {
        Term::Class(class) => write_class(writer, class, MARGIN),
        Term::ObjectFact {
            is_negative: false,
            property,
            value,
        } => {
            writer.object_property(property);
            writer.plain("  ");
            writer.individual(value);
        }
        Term::DataFact {
            is_negative: false,
            property,
            value,
        } => {
            writer.name(EntityKind::DataProperty, property);
            writer.plain("  ");
            writer.literal(value);
        }
        term => term.write(writer),
    }
}

fn write_class(writer: &mut Writer<'_>, class: &ClassExpression, margin: usize) {
    use ClassExpression as E;
    match (class, Term::restriction(class)) {
        (E::ObjectIntersectionOf(all), _) if !all.is_empty() => {
            for (position, operand) in all.iter().enumerate() {
                if position > 0 {
                    new_line(writer, margin);
                    writer.infix(Symbol::And);
                }
                write_operand(writer, operand, margin);
            }
        }
        (E::ObjectUnionOf(all), _) if !all.is_empty() => {
            writer.joined(all, Symbol::Or, |writer, it| {
                write_operand(writer, it, margin)
            })
        }
        (E::ObjectComplementOf(operand), _) => {
            writer.plain("not (");
            write_class(writer, operand, margin);
            writer.plain(")");
        }
        (E::ObjectOneOf(all), _) => {
            writer.plain("{");
            for (position, individual) in all.iter().enumerate() {
                writer.plain(if position > 0 { " , " } else { "" });
                writer.individual(individual);
            }
            writer.plain("}");
        }
        (_, Some((Term::ObjectProperty(property), quantifier, count, Term::Class(filler)))) => {
            if let ObjectPropertyExpression::InverseObjectProperty(_) = property {
                writer.plain(" ");
            }
            writer.object_property(property);
            writer.infix(quantifier);
            let mut margin = margin;
            if !matches!(quantifier, Symbol::Some | Symbol::Only) {
                writer.plain(&format!("{count} "));
            } else if matches!(filler, E::ObjectIntersectionOf(_) | E::ObjectUnionOf(_)) {
                margin += 4;
                new_line(writer, margin);
            }
            write_operand(writer, filler, margin);
        }
        _ => writer.class_expression(class),
    }
}

fn write_operand(writer: &mut Writer<'_>, operand: &ClassExpression, margin: usize) {
    match operand {
        ClassExpression::Class(_) => writer.class_expression(operand),
        _ => writer.bracketed(["(", ")"], [operand], |it, _| {
            write_class(it, operand, margin)
        }),
    }
}
