//! A drawing as an SVG file.

use egui::{Color32, Pos2, Rect, vec2};
use otus_document::model::EntityKind;
use otus_workspace::query::graph::edges::Node;

use super::drawing::{Connector, DASH, Drawing, Figure, LINE_WIDTH};
use crate::window::widgets::theme;

pub fn write(drawing: &Drawing) -> String {
    let (corner, size) = (drawing.bounds.min, drawing.bounds.size());
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="{:.1} {:.1} {2:.1} {3:.1}" width="{2:.0}" height="{3:.0}" font-family="Inter, sans-serif" stroke-width="{LINE_WIDTH}">"#,
            corner.x, corner.y, size.x, size.y
        ),
        rectangle(drawing.bounds, 0, drawing.background, drawing.background),
    ];
    lines.extend(drawing.connectors.iter().map(connector));
    lines.extend(drawing.figures.iter().map(|it| figure(it, drawing.is_dark)));
    lines.join("\n") + "\n</svg>\n"
}

fn connector(connector: &Connector) -> String {
    let stroke = hex(connector.colour);
    let dashes = if connector.is_dashed {
        format!(r#" stroke-dasharray="{DASH}""#)
    } else {
        String::new()
    };
    let mut parts = vec![format!(
        r#"<polyline points="{}" fill="none" stroke="{stroke}"{dashes}/>"#,
        points(&connector.points)
    )];
    parts.extend(
        connector
            .head
            .map(|(corners, fill)| polygon(&corners, fill, connector.colour)),
    );
    if !connector.label.is_empty() {
        let rect = connector.label_rect;
        parts.push(text(
            rect.left_center(),
            &connector.label,
            theme::NOTE,
            connector.colour,
        ));
    }
    group(&connector.name, &parts)
}

fn figure(figure: &Figure, is_dark: bool) -> String {
    let mut parts = vec![rectangle(
        figure.rect,
        theme::RADIUS,
        figure.fill,
        figure.border,
    )];
    if let Node::Entity(entity) = &figure.node {
        let (centre, colour) = (
            figure.icon_centre(),
            theme::kind_colour(entity.kind, is_dark),
        );
        let around = |width, height| Rect::from_center_size(centre, vec2(width, height));
        parts.push(match entity.kind {
            EntityKind::Class | EntityKind::Datatype => {
                rectangle(around(10.0, 10.0), 5, colour, colour)
            }
            EntityKind::Individual => {
                let rect = around(11.0, 11.0);
                polygon(
                    &[
                        rect.center_top(),
                        rect.right_center(),
                        rect.center_bottom(),
                        rect.left_center(),
                    ],
                    colour,
                    colour,
                )
            }
            _ => rectangle(around(11.0, 6.0), 0, colour, colour),
        });
    }
    let name = text(
        figure.text_start(),
        &figure.text,
        theme::BODY,
        figure.colour,
    );
    parts.push(match figure.is_deprecated {
        true => name.replacen("<text", r#"<text text-decoration="line-through""#, 1),
        false => name,
    });
    group(&figure.name, &parts)
}

fn group(title: &str, parts: &[String]) -> String {
    format!("<g><title>{}</title>{}</g>", escaped(title), parts.concat())
}

fn rectangle(rect: Rect, radius: u8, fill: Color32, stroke: Color32) -> String {
    let (corner, size, fill, stroke) = (rect.min, rect.size(), hex(fill), hex(stroke));
    format!(
        r#"<rect x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}" rx="{radius}" fill="{fill}" stroke="{stroke}"/>"#,
        corner.x, corner.y, size.x, size.y
    )
}

fn polygon(corners: &[Pos2], fill: Color32, stroke: Color32) -> String {
    format!(
        r#"<polygon points="{}" fill="{}" stroke="{}"/>"#,
        points(corners),
        hex(fill),
        hex(stroke)
    )
}

/// `start` is at the middle of the line's height.
fn text(start: Pos2, text: &str, size: f32, colour: Color32) -> String {
    let baseline = start.y + 0.36 * size;
    format!(
        r#"<text x="{:.1}" y="{baseline:.1}" font-size="{size}" fill="{}">{}</text>"#,
        start.x,
        hex(colour),
        escaped(text)
    )
}

fn points(points: &[Pos2]) -> String {
    points
        .iter()
        .map(|point| format!("{:.1},{:.1}", point.x, point.y))
        .collect::<Vec<_>>()
        .join(" ")
}

fn hex(colour: Color32) -> String {
    format!("#{:02x}{:02x}{:02x}", colour.r(), colour.g(), colour.b())
}

fn escaped(text: &str) -> String {
    let is_outside_xml = |c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}');
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(is_outside_xml, " ")
}
