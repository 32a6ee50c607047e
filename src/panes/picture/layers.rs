//! The pixels: the background, what is still to come, what has been drawn, and their depths.

use std::sync::Arc;

use egui::{Align2, Color32, Rect, Vec2, vec2};
use glam::DVec2;
use zstep_api::{Capability, Lens, Polygon, Rect as Area, Target};

use crate::families::present_span;
use crate::figure::viewport::{Viewport, grid};
use crate::figure::{Coloring, Figure, Image, Look, MONO_WIDTH, Memo, background, color_of, ink_on, mix, mono, opaque};
use crate::panes::Input;
use crate::replay::Replay;
use crate::text::{bare, fitted};

/// A scene of up to this many faces shows every outline; a larger one, those that matter now.
pub const FEW_FACES: u32 = 40;
/// A pixel of so many points has room for its depth.
pub const NUMBERED_PIXEL: f32 = 24.0;
/// How strongly what is still to come shows.
const GHOST: f32 = 0.17;

/// A recording, a point in it, and how it is coloured.
type Key = (u64, u64, Look, bool);

#[derive(Default)]
pub struct Layers {
    drawn: Memo<Key, Arc<Image>>,
    /// The same before the present step's span.
    drawn_before: Memo<Key, Arc<Image>>,
    ghost: Memo<(Key, bool), Arc<Image>>,
}

/// Whether what is still to come shows faintly. A scene of few faces shows their outlines instead.
pub fn has_ghost(replay: &Replay) -> bool {
    replay.view().world().face_count() > FEW_FACES && replay.final_picture.is_some()
}

fn paint(input: &Input, picture: &Target, overdraw: &[u16]) -> Image {
    let replay = input.replay;
    let usual = Coloring::of(&replay.viewpoint.scene, replay.view());
    let coloring = Coloring { background: None, depth_range: replay.depth_range, ..usual };
    coloring.paint(input.focus.look, picture, overdraw)
}

impl Layers {
    /// `overlay` draws what lies over the pixels, but under their numbers.
    pub fn draw(
        &mut self,
        figure: &mut Figure,
        input: &Input,
        port: &Viewport,
        outlines: &[Polygon],
        overlay: impl FnOnce(&mut Figure),
    ) {
        let replay = input.replay;
        let state = replay.state();
        let key = |moment: u64| (replay.serial, moment, input.focus.look, replay.depth_range.is_some());
        let paper = background(&replay.viewpoint.scene, &figure.theme);
        figure.block(port.rect(port.frame), 0.0, color_of(paper));

        let is_few = replay.view().world().face_count() <= FEW_FACES;
        let shows_ghost = has_ghost(replay) && input.focus.look != Look::Overdraw && !input.focus.hides_future;
        if let Some(picture) = replay.final_picture.as_ref().filter(|_| shows_ghost) {
            let ghost = self.ghost.get((key(0), figure.theme.dark), || {
                let mut image = paint(input, picture, &[]);
                for pixel in image.pixels.iter_mut().filter(|pixel| pixel[3] > 0) {
                    *pixel = opaque(mix(paper.0, [pixel[0], pixel[1], pixel[2]], GHOST));
                }
                Arc::new(image)
            });
            port.show(figure, ghost);
        } else if is_few && matches!(replay.view().camera().lens, Lens::Pixels { .. }) {
            for polygon in outlines {
                tint(figure, port, polygon, color_of(replay.viewpoint.scene.face_color(polygon.id.face)));
            }
        }

        // The picture changes only when a pixel is written.
        let written = state.ledger.tally.pixels_written;
        let drawn = self.drawn.get(key(written), || Arc::new(paint(input, &state.picture, &state.overdraw)));
        let mut to_come = Area::default();
        match present_span(replay).filter(|_| input.motion < 1.0 && state.part.is_none()) {
            None => port.show(figure, drawn),
            Some((span, _)) => {
                let before = self.drawn_before.get(key(replay.at() as u64), || {
                    let (picture, overdraw) = state.without(&span);
                    Arc::new(paint(input, &picture, &overdraw))
                });
                port.show(figure, before);
                let reached = span.x0 + input.pixels_done() as u16;
                figure.clipped(port.rect(Area { x1: reached, ..span.area() }), |figure| port.show(figure, drawn));
                to_come = Area { x0: reached, ..span.area() };
            }
        }
        grid(figure, port);
        // A dot marks where each pixel is sampled.
        let visible = if port.scale >= 20.0 { port.visible() } else { Area::default() };
        let pixels = visible.rows().flat_map(|y| visible.columns().map(move |x| (x, y)));
        let leaves_room = |&pixel: &(u16, u16)| marks_samples(input, port) || !is_numbered(input, port, pixel);
        for (x, y) in pixels.clone().filter(leaves_room) {
            let is_drawn = state.picture.get(x, y).face().is_some() && !to_come.contains(x, y);
            let color =
                if is_drawn { Color32::from_black_alpha(110) } else { Color32::from_gray(125).gamma_multiply(0.6) };
            figure.block(Rect::from_center_size(port.rect(Area::pixel(x, y)).center(), Vec2::splat(2.5)), 1.0, color);
        }
        overlay(figure);
        for (x, y) in pixels.filter(|&(x, y)| is_numbered(input, port, (x, y)) && !to_come.contains(x, y)) {
            let [r, g, b, opacity] = drawn.pixels[usize::from(y) * drawn.width + usize::from(x)];
            let color = if opacity > 0 { Color32::from_rgb(r, g, b) } else { color_of(paper) };
            let depth = replay.narrator.depth(state.picture.get(x, y));
            number(figure, port.rect(Area::pixel(x, y)), marks_samples(input, port), depth, color);
        }
    }
}

/// Whether a pixel shows its depth.
pub fn is_numbered(input: &Input, port: &Viewport, (x, y): (u16, u16)) -> bool {
    // A pyramid's cells take the depth of an empty pixel too.
    let has_depth = input.replay.state().picture.get(x, y).face().is_some() || input.replay.uses(Capability::ZPyramid);
    port.scale >= NUMBERED_PIXEL && has_depth && input.focus.shows_numbers(input.replay)
}

/// Whether a pixel's number leaves the place of its sample free. A pyramid is about depths, and not about edges.
fn marks_samples(input: &Input, port: &Viewport) -> bool {
    port.scale >= 32.0 && !input.replay.uses(Capability::ZPyramid)
}

/// A depth on a plate of its pixel's colour, so that no edge runs through it.
fn number(figure: &mut Figure, cell: Rect, is_raised: bool, depth: f64, color: Color32) {
    let text = fitted(depth, 4, ((cell.width() - 4.0) / (8.5 * MONO_WIDTH)) as usize);
    let text = Some(bare(&text)).filter(|whole| !whole.contains('.')).unwrap_or(text);
    let largest = if is_raised { 12.0 } else { (cell.height() * 0.4).clamp(11.0, 15.0) };
    let font = mono(((cell.width() - 5.0) / mono(1.0).width(&text)).min(largest));
    let at = cell.lerp_inside(vec2(0.5, if is_raised { 0.23 } else { 0.5 }));
    if depth.is_infinite() {
        return figure.text(at, Align2::CENTER_CENTER, text, font, ink_on(color).gamma_multiply(0.4));
    }
    figure.block(Rect::from_center_size(at, vec2(font.width(&text), font.size)), 2.0, color);
    figure.text(at, Align2::CENTER_CENTER, text, font, ink_on(color));
}

/// Fills a polygon faintly, in trapezoids from one vertex's height to the next.
fn tint(figure: &mut Figure, port: &Viewport, polygon: &Polygon, color: Color32) {
    let vertices: Vec<DVec2> = polygon.corners().iter().map(|vertex| vertex.position()).collect();
    let visible = port.visible();
    let mut heights: Vec<f64> =
        vertices.iter().map(|vertex| vertex.y.clamp(visible.y0.into(), visible.y1.max(visible.y0).into())).collect();
    heights.sort_by(f64::total_cmp);
    heights.dedup();
    for &[top, bottom] in heights.windows(2).filter_map(|two| two.first_chunk()).take(64) {
        let sides = vertices.iter().zip(vertices.iter().cycle().skip(1));
        let sides = sides.filter(|(a, b)| a.y.min(b.y) <= top && bottom <= a.y.max(b.y));
        let mut crossings: Vec<[f64; 2]> =
            sides.map(|(a, b)| [top, bottom].map(|y| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y))).collect();
        crossings.sort_by(|a, b| (a[0] + a[1]).total_cmp(&(b[0] + b[1])));
        // Where edges cross each other, trapezoids would tint what is outside.
        if !crossings.is_sorted_by(|a, b| a[0] <= b[0] + 1e-6 && a[1] <= b[1] + 1e-6) {
            continue;
        }
        for [left, right] in crossings.as_chunks().0 {
            let trapezoid = [(left[0], top), (right[0], top), (right[1], bottom), (left[1], bottom)];
            figure.fill(trapezoid.map(|(x, y)| port.point(x, y)), color.gamma_multiply(0.09));
        }
    }
}
