//! Draws a counter-example or a state of the tableau: a box for each thing, an arrow for each link.

use std::sync::Arc;

use egui::{
    Align2, Color32, Galley, Pos2, Rect, Role, Sense, Shape, Stroke, TextFormat, Ui, Vec2,
    WidgetInfo, vec2,
};
use indexmap::IndexMap;
use otus_document::manchester::{Style, Text};
use otus_document::model::{Component, ObjectPropertyExpression};
use otus_reasoner::explain::{Diagram, Fact};
use otus_workspace::explain::counter_example::{facts_about, predicate, title};
use otus_workspace::explain::prose::as_type;
use otus_workspace::explain::tableau::{formulas, renderer};

use crate::window::context::ViewContext;
use crate::window::widgets::layered::{Wish, lay_out};
use crate::window::widgets::{self, Pen, Setting, palette, styled, theme};

const SENTENCE_WIDTH: f32 = 250.0;
/// A formula that wraps could be taken for two.
const FORMULA_WIDTH: f32 = 460.0;
const MOST_LINES: usize = 24;
const MARGIN: Vec2 = vec2(10.0, 7.0);
const ARROW: Vec2 = vec2(8.0, 4.0);
const DASH: f32 = 4.0;

#[derive(Clone, Copy)]
pub enum Wording<'a> {
    Sentences,
    /// DL notation, with these facts marked as new.
    Formulas(&'a [Component]),
    /// DL notation, with these facts marked as clashing.
    Clash(&'a [Component]),
}

struct BoxLine {
    text: Text,
    /// The text with its standing, for those who cannot see it.
    name: String,
    galley: Arc<Galley>,
    mark: Option<Color32>,
}

struct Arrow {
    points: Vec<Pos2>,
    label: String,
    label_rect: Rect,
    name: String,
    colour: Color32,
    is_dashed: bool,
}

pub struct Picture {
    /// The first line of each is its title.
    boxes: Vec<(Rect, Vec<BoxLine>)>,
    arrows: Vec<Arrow>,
    bounds: Rect,
}

/// Lays out the lines of boxes.
struct Setter<'a> {
    ui: &'a Ui,
    cx: &'a ViewContext<'a>,
    wording: Wording<'a>,
}

impl Setter<'_> {
    fn line(&self, text: Text, name: String, adjust: impl Fn(&Style, &mut TextFormat)) -> BoxLine {
        let setting = Setting::of(theme::SMALL);
        let width = match self.wording {
            Wording::Sentences => SENTENCE_WIDTH,
            _ => FORMULA_WIDTH,
        };
        let galley = styled::layout_with(self.ui, self.cx, &text, setting, width, adjust);
        BoxLine {
            text,
            name,
            galley,
            mark: None,
        }
    }

    fn title(&self, text: Text) -> BoxLine {
        let name = format!("Element {text}");
        self.line(text, name, |_, look| {
            look.font_id = theme::bold(theme::BODY)
        })
    }

    fn remark(&self, remark: String) -> BoxLine {
        self.line(styled::plain(&remark), remark, |_, look| {
            look.color = palette(self.ui).weak
        })
    }

    /// The colour of a fact that the latest move was about.
    fn mark(&self, fact: &Fact) -> Option<(Color32, Color32)> {
        let colours = palette(self.ui);
        match self.wording {
            Wording::Formulas(new) if new.contains(&fact.assertion) => {
                Some((colours.selection, colours.accent))
            }
            Wording::Clash(all) if all.contains(&fact.assertion) => {
                Some((colours.error_fill, colours.error))
            }
            _ => None,
        }
    }

    fn fact(&self, fact: &Fact) -> BoxLine {
        let names = self.cx.names();
        let text = match (self.wording, &fact.assertion, as_type(&fact.assertion)) {
            (Wording::Sentences, ..) => predicate(names, fact),
            (_, Component::ObjectPropertyAssertion(_), _) | (.., None) => {
                formulas(names, std::slice::from_ref(&fact.assertion))
            }
            (.., Some((_, class))) => renderer(names).class_expression(&class),
        };
        let (name, chosen) = (
            format!("{text} ({})", standing(fact)),
            palette(self.ui).inferred_text,
        );
        let is_chosen = !fact.is_forced && matches!(self.wording, Wording::Sentences);
        let adjust = |_: &Style, look: &mut TextFormat| {
            if is_chosen {
                (look.italics, look.color) = (true, chosen);
            }
        };
        let mark = self.mark(fact).map(|it| it.0);
        BoxLine {
            mark,
            ..self.line(text, name, adjust)
        }
    }
}

fn standing(fact: &Fact) -> &'static str {
    if fact.is_forced { "forced" } else { "chosen" }
}

impl Picture {
    /// Of the first `count` elements.
    pub fn new(
        ui: &Ui,
        cx: &ViewContext,
        diagram: &Diagram,
        count: usize,
        wording: Wording,
    ) -> Self {
        let (setter, names, colours) = (Setter { ui, cx, wording }, cx.names(), palette(ui));
        let elements = &diagram.elements[..count];
        let is_tableau = !matches!(wording, Wording::Sentences);
        // Links between the same two boxes that look alike share an arrow.
        let (mut boxes, mut links) = (Vec::new(), IndexMap::<_, Vec<String>>::new());
        for (place, element) in elements.iter().enumerate() {
            let mut lines = vec![setter.title(title(names, &element.names))];
            for fact in facts_about(diagram, &element.names[0]) {
                if let Component::ObjectPropertyAssertion(link) = &fact.assertion
                    && let ObjectPropertyExpression::ObjectProperty(property) = &link.ope
                    && let Some(to) = elements.iter().position(|it| it.names[0] == link.to)
                    && to != place
                {
                    let is_chosen = !fact.is_forced && !is_tableau;
                    let colour = if is_chosen {
                        colours.inferred_text
                    } else {
                        colours.heading
                    };
                    let colour = setter.mark(fact).map_or(colour, |it| it.1);
                    links
                        .entry((place, to, is_chosen, colour))
                        .or_default()
                        .push(names.display(property).into_owned());
                } else {
                    lines.push(setter.fact(fact));
                }
            }
            if lines.len() > MOST_LINES {
                let hidden = lines.drain(1..=lines.len() - MOST_LINES).count();
                lines.insert(1, setter.remark(format!("{hidden} more…")));
            }
            if let Some(earlier) = element.repeats {
                let earlier = title(names, &diagram.elements[earlier].names);
                lines.push(setter.remark(match is_tableau {
                    true => format!("blocked by {earlier}"),
                    false => format!("goes on as {earlier} does, without end…"),
                }));
            }
            lines.extend(
                element
                    .has_more
                    .then(|| setter.remark("and more…".to_owned())),
            );
            boxes.push(lines);
        }
        Self::lay_out(ui, boxes, links)
    }

    fn lay_out(
        ui: &Ui,
        boxes: Vec<Vec<BoxLine>>,
        links: IndexMap<(usize, usize, bool, Color32), Vec<String>>,
    ) -> Self {
        let size = |lines: &Vec<BoxLine>| {
            let sizes = lines.iter().map(|it| it.galley.size());
            sizes.fold(Vec2::ZERO, |all, it| {
                vec2(all.x.max(it.x), all.y + it.y + 2.0)
            }) + 2.0 * MARGIN
        };
        let wish = |(&(left, right, _, _), labels): (_, &Vec<String>)| {
            let label = Pen::NOTE.whole(ui, &labels.join(", "));
            Wish {
                left,
                right,
                label: label.size() + vec2(ARROW.x, 2.0),
            }
        };
        let sizes: Vec<_> = boxes.iter().map(size).collect();
        let layout = lay_out(&sizes, &links.iter().map(wish).collect::<Vec<_>>());
        let arrows = links.into_iter().zip(layout.routes).map(
            |(((from, to, is_dashed, colour), labels), route)| {
                let (label, ends) = (labels.join(", "), [from, to].map(|it| &boxes[it][0].text));
                Arrow {
                    name: format!(
                        "{} {label} {} ({})",
                        ends[0],
                        ends[1],
                        if is_dashed { "chosen" } else { "forced" }
                    ),
                    points: route.points,
                    label,
                    label_rect: route.label,
                    colour,
                    is_dashed,
                }
            },
        );
        let arrows: Vec<_> = arrows.collect();
        let extents = arrows
            .iter()
            .map(|it| Rect::from_points(&it.points).union(it.label_rect));
        let bounds = layout
            .boxes
            .iter()
            .copied()
            .chain(extents)
            .reduce(Rect::union)
            .unwrap_or(Rect::ZERO);
        Self {
            boxes: layout.boxes.into_iter().zip(boxes).collect(),
            arrows,
            bounds: bounds.expand2(vec2(1.0, theme::PADDING)),
        }
    }

    pub fn width(&self) -> f32 {
        self.bounds.width()
    }

    pub fn show(&self, ui: &mut Ui, cx: &ViewContext) {
        let area = egui::ScrollArea::horizontal().id_salt("diagram");
        area.show(ui, |ui| {
            let (id, area) = ui.allocate_space(self.bounds.size());
            let (shift, colours) = (area.min - self.bounds.min, palette(ui));
            let tell = |rect: Rect, salt: (usize, usize), name: &str| {
                let response = ui.interact(rect, id.with(salt), Sense::hover());
                response.widget_info(|| WidgetInfo::labeled(Role::Label, true, name));
                response.id
            };
            for (place, arrow) in self.arrows.iter().enumerate() {
                paint_arrow(ui, arrow, shift);
                tell(
                    arrow.label_rect.translate(shift),
                    (usize::MAX, place),
                    &arrow.name,
                );
            }
            for (place, (rect, lines)) in self.boxes.iter().enumerate() {
                let rect = rect.translate(shift);
                widgets::paint_box(ui, rect, theme::CARD_RADIUS, colours.raised, colours.weak);
                let mut origin = rect.min + MARGIN;
                for (number, line) in lines.iter().enumerate() {
                    let row = Rect::from_min_size(
                        origin,
                        vec2(rect.width() - 2.0 * MARGIN.x, line.galley.size().y),
                    );
                    if let Some(fill) = line.mark {
                        ui.painter()
                            .rect_filled(row.expand2(vec2(4.0, 1.0)), 3.0, fill);
                    }
                    let id = tell(row, (place, number), &line.name);
                    styled::paint(ui, cx, id, &line.text, line.galley.clone(), origin);
                    origin.y += row.height() + 2.0;
                }
            }
        });
    }
}

fn paint_arrow(ui: &Ui, arrow: &Arrow, shift: Vec2) {
    let points: Vec<_> = arrow.points.iter().map(|&it| it + shift).collect();
    let (painter, stroke) = (ui.painter(), Stroke::new(1.2, arrow.colour));
    if let Some(&tip) = points.last()
        && let Some(&before) = points.iter().rfind(|it| it.distance(tip) >= ARROW.x)
    {
        let back = (before - tip).normalized();
        let (base, side) = (tip + back * ARROW.x, back.rot90() * ARROW.y);
        painter.add(Shape::convex_polygon(
            vec![tip, base + side, base - side],
            arrow.colour,
            Stroke::NONE,
        ));
    }
    match arrow.is_dashed {
        true => painter.extend(Shape::dashed_line(&points, stroke, DASH, DASH)),
        false => _ = painter.line(points, stroke),
    }
    let centre = arrow.label_rect.center() + shift;
    painter.text(
        centre,
        Align2::CENTER_CENTER,
        &arrow.label,
        theme::regular(theme::NOTE),
        arrow.colour,
    );
}
