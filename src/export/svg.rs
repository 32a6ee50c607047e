//! Figures as SVG.

use std::fmt::Write;

use base64::Engine;
use egui::{Align, Color32, Pos2, Rect};

use crate::figure::{Figure, Font, Shape};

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

/// A text's tag, left open for more attributes.
fn text_opening(x: f32, baseline: f32, font: Font) -> String {
    let class = if font.mono { "m" } else { "s" };
    format!(r#"<text class="{class}" x="{x:.2}" y="{baseline:.2}" font-size="{:.1}""#, font.size)
}

fn element(shape: &Shape, id: usize) -> String {
    match shape {
        Shape::Clip(rect) => {
            format!(r#"</g><clipPath id="c{id}"><rect {}/></clipPath><g clip-path="url(#c{id})">"#, placed(*rect))
        }
        Shape::Line([a, b], pen) => {
            let style = if pen.dashed { r#"stroke-dasharray="5 4""# } else { r#"stroke-linecap="round""# };
            let stroke = format!(r#"{} stroke-width="{}""#, paint("stroke", pen.color), pen.width);
            format!(r#"<path d="M{:.2} {:.2}L{:.2} {:.2}" {stroke} {style}/>"#, a.x, a.y, b.x, b.y)
        }
        Shape::Fill(vertices, color) => {
            let points: Vec<String> = vertices.iter().map(|at| format!("{:.2},{:.2}", at.x, at.y)).collect();
            format!(r#"<polygon points="{}" {}/>"#, points.join(" "), paint("fill", *color))
        }
        Shape::Block { rect, radius, color } => {
            format!(r#"<rect {} rx="{radius}" {}/>"#, placed(*rect), paint("fill", *color))
        }
        Shape::Dot { centre: Pos2 { x, y }, radius, fill, rim } => {
            let [fill, rim] = [paint("fill", *fill), paint("stroke", *rim)];
            format!(r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.2}" {fill} {rim} stroke-width="1.2"/>"#)
        }
        Shape::Text { at, anchor, text, font, color } => {
            let by = |align: Align| align.to_factor();
            let start = ["start", "middle", "end"][(2.0 * by(anchor.x())) as usize];
            let baseline = at.y + font.size * (0.92 - 1.14 * by(anchor.y()));
            let opening = text_opening(at.x, baseline, *font);
            format!(r#"{opening} text-anchor="{start}" {}>{}</text>"#, paint("fill", *color), escaped(text))
        }
        Shape::Prose { at, parts, font } => {
            let span =
                |(text, color): &(String, _)| format!("<tspan {}>{}</tspan>", paint("fill", *color), escaped(text));
            let spans: String = parts.iter().map(span).collect();
            format!("{}>{spans}</text>", text_opening(at.x, at.y + font.size * 0.92, *font))
        }
        Shape::Image { image, corner, across, down } => {
            let x = *across / image.width as f32;
            let y = *down / image.height as f32;
            let pixelated = r#" image-rendering="optimizeSpeed" style="image-rendering:pixelated""#;
            let crisp = if x.length() >= 1.0 { pixelated } else { "" };
            let data = base64::prelude::BASE64_STANDARD.encode(image.png());
            let matrix = format!("{} {} {} {} {} {}", x.x, x.y, y.x, y.y, corner.x, corner.y);
            format!(
                r#"<image width="{}" height="{}" transform="matrix({matrix})"{crisp} xlink:href="data:image/png;base64,{data}"/>"#,
                image.width, image.height
            )
        }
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
    for (id, shape) in figure.shapes.iter().enumerate() {
        // Writing to a string cannot fail.
        let _ = writeln!(svg, "{}", element(shape, id));
    }
    svg + "</g></svg>\n"
}
