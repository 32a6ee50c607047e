//! Figures as SVG.

use std::collections::BTreeMap;
use std::fmt::Write;

use base64::Engine;
use egui::{Align2, Color32, Pos2, Rect, Vec2};

use crate::figure::{Figure, Font, Image, Shape};

/// A pixel of at least so many points is drawn as a square.
const DRAWN_PIXEL: f32 = 3.0;

/// Whatever a name holds, it stays text.
pub(super) fn escaped(text: &str) -> String {
    let allowed = text.chars().filter(|&c| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}'));
    allowed.collect::<String>().replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn paint(attribute: &str, color: Color32) -> String {
    let [r, g, b, a] = color.to_array();
    // Colours are premultiplied as they are stored, which is how the window blends them.
    let plain = |channel: u8| (u32::from(channel) * 255 / u32::from(a.max(1))).min(255);
    let opacity =
        if a == 255 { String::new() } else { format!(r#" {attribute}-opacity="{:.2}""#, f32::from(a) / 255.0) };
    format!(r##"{attribute}="#{:02x}{:02x}{:02x}"{opacity}"##, plain(r), plain(g), plain(b))
}

fn placed(rect: Rect) -> String {
    let [width, height] = [rect.width().max(0.0), rect.height().max(0.0)];
    format!(r#"x="{:.2}" y="{:.2}" width="{width:.2}" height="{height:.2}""#, rect.left(), rect.top())
}

/// One line of text, whose contents are SVG already.
fn text_element(at: Pos2, anchor: Align2, font: Font, attributes: &str, contents: &str) -> String {
    let class = if font.mono { "m" } else { "s" };
    let start = ["start", "middle", "end"][(2.0 * anchor.x().to_factor()) as usize];
    let baseline = at.y + font.size * (0.92 - 1.14 * anchor.y().to_factor());
    let place = format!(r#"x="{:.2}" y="{baseline:.2}" font-size="{:.1}" text-anchor="{start}""#, at.x, font.size);
    format!(r#"<text class="{class}" {place}{attributes}>{contents}</text>"#)
}

/// Viewers smear an image that they enlarge, whatever they are told. So large pixels become shapes, and smaller ones
/// are repeated.
fn image_element(image: &Image, corner: Pos2, sides: [Vec2; 2], clip: Rect) -> String {
    let steps = |image: &Image| [sides[0] / image.width as f32, sides[1] / image.height as f32];
    let matrix = |[x, y]: [Vec2; 2]| format!("matrix({} {} {} {} {} {})", x.x, x.y, y.x, y.y, corner.x, corner.y);
    let [across, down] = steps(image);
    if across.length() < DRAWN_PIXEL {
        let image = image.enlarged((across.length() * 2.0).round().max(1.0) as usize);
        let data = base64::prelude::BASE64_STANDARD.encode(image.png());
        let size = format!(r#"width="{}" height="{}""#, image.width, image.height);
        let matrix = matrix(steps(&image));
        return format!(r#"<image {size} transform="{matrix}" xlink:href="data:image/png;base64,{data}"/>"#);
    }
    let mut paths = BTreeMap::<[u8; 4], String>::new();
    for (y, row) in image.pixels.chunks(image.width).enumerate() {
        let mut x = 0;
        for run in row.chunk_by(|a, b| a == b) {
            let start = corner + across * x as f32 + down * y as f32;
            let length = run.len();
            let bounds = Rect::from_two_pos(start, start + across * length as f32).expand(down.length());
            if run[0][3] > 0 && bounds.intersects(clip) {
                *paths.entry(run[0]).or_default() += &format!("M{x} {y}h{length}v1h-{length}z");
            }
            x += length;
        }
    }
    let path = |([r, g, b, a], runs): ([u8; 4], String)| {
        format!(r#"<path {} d="{runs}"/>"#, paint("fill", Color32::from_rgba_premultiplied(r, g, b, a)))
    };
    let paths: String = paths.into_iter().map(path).collect();
    format!(r#"<g transform="{}" shape-rendering="crispEdges">{paths}</g>"#, matrix([across, down]))
}

fn element(shape: &Shape, id: usize, clip: Rect) -> String {
    match shape {
        Shape::Clip(rect) => {
            format!(r#"</g><clipPath id="c{id}"><rect {}/></clipPath><g clip-path="url(#c{id})">"#, placed(*rect))
        }
        Shape::Line([a, b], pen) => {
            let style = if pen.dashed { r#"stroke-dasharray="5 4""# } else { r#"stroke-linecap="round""# };
            let stroke = format!(r#"{} stroke-width="{:.2}""#, paint("stroke", pen.color), pen.width);
            format!(r#"<path d="M{:.2} {:.2}L{:.2} {:.2}" {stroke} {style}/>"#, a.x, a.y, b.x, b.y)
        }
        Shape::Fill(vertices, color) => {
            let points: Vec<String> = vertices.iter().map(|at| format!("{:.2},{:.2}", at.x, at.y)).collect();
            format!(r#"<polygon points="{}" {}/>"#, points.join(" "), paint("fill", *color))
        }
        Shape::Block { rect, radius, color } => {
            format!(r#"<rect {} rx="{radius:.1}" {}/>"#, placed(*rect), paint("fill", *color))
        }
        Shape::Dot { centre: Pos2 { x, y }, radius, fill, rim } => {
            let [fill, rim] = [paint("fill", *fill), paint("stroke", *rim)];
            format!(r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.2}" {fill} {rim} stroke-width="1.2"/>"#)
        }
        Shape::Text { at, anchor, text, font, color } => {
            text_element(*at, *anchor, *font, &format!(" {}", paint("fill", *color)), &escaped(text))
        }
        Shape::Prose { at, anchor, parts, font } => {
            let span =
                |(text, color): &(String, _)| format!("<tspan {}>{}</tspan>", paint("fill", *color), escaped(text));
            text_element(*at, *anchor, *font, "", &parts.iter().map(span).collect::<String>())
        }
        Shape::Image { image, corner, across, down } => image_element(image, *corner, [*across, *down], clip),
    }
}

pub fn document(figure: &Figure, page: Rect) -> String {
    let width = page.width();
    let height = page.height();
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{width}" height="{height}" viewBox="0 0 {width} {height}" xml:space="preserve">
<style>.s{{font-family:Ubuntu,Arial,sans-serif}}.m{{font-family:Hack,Menlo,Consolas,monospace}}</style><g>
"#
    );
    let mut clip = page;
    for (id, shape) in figure.shapes.iter().enumerate() {
        if let Shape::Clip(rect) = shape {
            clip = *rect;
        }
        // Writing to a string cannot fail.
        let _ = writeln!(svg, "{}", element(shape, id, clip));
    }
    svg + "</g></svg>\n"
}
