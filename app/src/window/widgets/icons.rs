//! Icons, painted as shapes so that they are sharp at any scale and need no font.

use egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Ui, vec2};
use otus_document::model::{Entity, EntityKind};
use otus_workspace::LiveSession;

use super::theme;

/// A symbol that fits a square of [`theme::ICON`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Icon {
    Entity(EntityKind),
    DefinedClass,
    Collapsed,
    Expanded,
    Back,
    Forward,
    Plus,
    Close,
    Check,
    Pencil,
    Note,
    AddChild,
    AddSibling,
    Bin,
    Dot,
    Warning,
    File,
}

impl Icon {
    /// Paints the icon around `centre`. Entities keep their own colour.
    pub fn paint(self, ui: &Ui, centre: Pos2, colour: Color32) {
        let brush = Brush {
            painter: ui.painter(),
            centre,
            colour,
        };
        match self {
            Self::Entity(kind) => brush.entity(kind, ui.visuals().dark_mode),
            Self::DefinedClass => {
                brush.entity(EntityKind::Class, ui.visuals().dark_mode);
                for y in [-2.2, 0.0, 2.2] {
                    let line = [brush.at((-3.0, y)), brush.at((3.0, y))];
                    brush
                        .painter
                        .line_segment(line, Stroke::new(1.1, Color32::WHITE));
                }
            }
            Self::Collapsed => brush.fill(&[(-2.0, -3.5), (3.5, 0.0), (-2.0, 3.5)]),
            Self::Expanded => brush.fill(&[(-3.5, -2.0), (3.5, -2.0), (0.0, 3.5)]),
            Self::Back | Self::Forward => {
                let x = if self == Self::Back { -1.0 } else { 1.0 };
                brush.line(&[(-5.5, 0.0), (5.5, 0.0)]);
                brush.line(&[(x, -4.5), (5.5 * x, 0.0), (x, 4.5)]);
            }
            Self::Plus => brush.plus(0.0, 0.0, 4.0),
            Self::Close => {
                brush.line(&[(-3.8, -3.8), (3.8, 3.8)]);
                brush.line(&[(-3.8, 3.8), (3.8, -3.8)]);
            }
            Self::Check => brush.line(&[(-3.8, 0.2), (-1.2, 2.9), (3.8, -3.0)]),
            Self::Pencil => brush.outline(&[
                (-5.0, 5.0),
                (-4.4, 1.8),
                (2.4, -5.0),
                (5.0, -2.4),
                (-1.8, 4.4),
            ]),
            Self::Note => brush.outline(&[
                (-5.5, -4.5),
                (5.5, -4.5),
                (5.5, 2.5),
                (0.0, 2.5),
                (-3.0, 5.2),
                (-3.0, 2.5),
                (-5.5, 2.5),
            ]),
            Self::AddChild => {
                brush
                    .painter
                    .circle_filled(brush.at((-4.5, -4.5)), 2.4, colour);
                brush.line(&[(-4.5, -4.0), (-4.5, 3.0), (-1.5, 3.0)]);
                brush.plus(3.8, 3.0, 3.2);
            }
            Self::AddSibling => {
                brush.line(&[(-5.5, -7.0), (-5.5, 3.5), (-2.5, 3.5)]);
                brush.line(&[(-5.5, -4.5), (1.0, -4.5)]);
                brush
                    .painter
                    .circle_filled(brush.at((2.8, -4.5)), 2.4, colour);
                brush.plus(2.8, 3.5, 3.2);
            }
            Self::Bin => {
                brush.line(&[(-5.5, -3.5), (5.5, -3.5)]);
                brush.line(&[(-2.0, -5.8), (2.0, -5.8)]);
                brush.line(&[(-4.0, -3.5), (-3.3, 5.5), (3.3, 5.5), (4.0, -3.5)]);
            }
            Self::Dot => _ = brush.painter.circle_filled(centre, 4.5, colour),
            Self::Warning => {
                brush.outline(&[(0.0, -6.0), (6.5, 5.5), (-6.5, 5.5)]);
                brush.line(&[(0.0, -2.0), (0.0, 1.6)]);
                brush
                    .painter
                    .circle_filled(brush.at((0.0, 3.4)), 0.8, colour);
            }
            Self::File => brush.outline(&[
                (-4.5, -6.0),
                (1.5, -6.0),
                (4.5, -3.0),
                (4.5, 6.0),
                (-4.5, 6.0),
            ]),
        }
    }
}

/// The owl that stands for Otus, filling `rect`.
pub fn paint_owl(ui: &Ui, rect: Rect) {
    let colours = theme::palette(ui);
    let painter = ui.painter();
    let unit = rect.width() / 64.0;
    let at = |x: f32, y: f32| rect.min + vec2(x, y) * unit;
    let fill = |points: [(f32, f32); 3], colour| {
        let points = points.map(|(x, y)| at(x, y)).to_vec();
        painter.add(Shape::convex_polygon(points, colour, Stroke::NONE));
    };
    fill([(6.0, 4.0), (30.0, 14.0), (6.0, 34.0)], colours.primary);
    fill([(58.0, 4.0), (58.0, 34.0), (34.0, 14.0)], colours.primary);
    painter.circle_filled(at(32.0, 35.0), 26.0 * unit, colours.primary);
    let gold = theme::kind_colour(EntityKind::Class, false);
    for x in [21.0, 43.0] {
        painter.circle_filled(at(x, 31.0), 10.0 * unit, Color32::WHITE);
        painter.circle_filled(at(x, 31.0), 6.5 * unit, gold);
        painter.circle_filled(at(x, 31.0), 3.2 * unit, Color32::BLACK);
    }
    fill([(28.0, 42.0), (36.0, 42.0), (32.0, 51.0)], Color32::WHITE);
}

struct Brush<'a> {
    painter: &'a Painter,
    centre: Pos2,
    colour: Color32,
}

impl Brush<'_> {
    fn at(&self, (x, y): (f32, f32)) -> Pos2 {
        self.centre + vec2(x, y)
    }

    fn points(&self, points: &[(f32, f32)]) -> Vec<Pos2> {
        points.iter().map(|&point| self.at(point)).collect()
    }

    fn line(&self, points: &[(f32, f32)]) {
        self.painter.add(Shape::line(
            self.points(points),
            Stroke::new(1.4, self.colour),
        ));
    }

    fn outline(&self, points: &[(f32, f32)]) {
        self.painter.add(Shape::closed_line(
            self.points(points),
            Stroke::new(1.2, self.colour),
        ));
    }

    fn fill(&self, points: &[(f32, f32)]) {
        self.painter.add(Shape::convex_polygon(
            self.points(points),
            self.colour,
            Stroke::NONE,
        ));
    }

    fn plus(&self, x: f32, y: f32, arm: f32) {
        self.line(&[(x - arm, y), (x + arm, y)]);
        self.line(&[(x, y - arm), (x, y + arm)]);
    }

    /// Each kind has its own shape as well as its own colour.
    fn entity(&self, kind: EntityKind, dark: bool) {
        let colour = theme::kind_colour(kind, dark);
        let bar = Rect::from_center_size(self.centre, vec2(13.0, 8.0));
        let brush = Brush { colour, ..*self };
        match kind {
            EntityKind::Class => _ = self.painter.circle_filled(self.centre, 6.0, colour),
            EntityKind::ObjectProperty => _ = self.painter.rect_filled(bar, 1, colour),
            EntityKind::DataProperty => _ = self.painter.rect_filled(bar, 4, colour),
            EntityKind::AnnotationProperty => {
                self.painter
                    .rect_stroke(bar, 1, Stroke::new(2.5, colour), StrokeKind::Inside);
            }
            EntityKind::Datatype => {
                self.painter
                    .circle_stroke(self.centre, 4.3, Stroke::new(3.4, colour));
            }
            EntityKind::Individual => {
                brush.fill(&[(0.0, -6.5), (6.5, 0.0), (0.0, 6.5), (-6.5, 0.0)])
            }
        }
    }
}

impl Icon {
    /// The triangle of something that folds.
    pub fn fold(is_open: bool) -> Self {
        if is_open {
            Self::Expanded
        } else {
            Self::Collapsed
        }
    }

    pub fn of(session: &LiveSession, entity: &Entity) -> Self {
        let is_defined = session
            .outline()
            .registry
            .id(entity)
            .is_some_and(|node| session.outline().is_defined(node));
        if is_defined {
            Self::DefinedClass
        } else {
            Self::Entity(entity.kind)
        }
    }
}
