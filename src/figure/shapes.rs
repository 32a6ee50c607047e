//! A figure as plain shapes. The window paints them, and `export` writes them out.

use std::sync::Arc;

use egui::emath::TSTransform;
use egui::{Align2, Color32, Pos2, Rect, Vec2, pos2, vec2};
use glam::DVec2;
use zstep_api::Fragment;

use super::{Font, Image, Theme, color_of, mono, sans};
use crate::families::Narrator;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub width: f32,
    pub color: Color32,
    pub dashed: bool,
}

pub fn pen(width: f32, color: Color32) -> Pen {
    Pen { width, color, dashed: false }
}

pub fn dashed(width: f32, color: Color32) -> Pen {
    Pen { width, color, dashed: true }
}

#[derive(Clone, Debug)]
pub enum Shape {
    /// Shapes that follow show only within this.
    Clip(Rect),
    Line([Pos2; 2], Pen),
    /// A convex polygon.
    Fill(Vec<Pos2>, Color32),
    Block {
        rect: Rect,
        radius: f32,
        color: Color32,
    },
    Dot {
        centre: Pos2,
        radius: f32,
        fill: Color32,
        rim: Color32,
    },
    Text {
        at: Pos2,
        anchor: Align2,
        text: String,
        font: Font,
        color: Color32,
    },
    /// One line in several colours.
    Prose {
        at: Pos2,
        anchor: Align2,
        parts: Vec<(String, Color32)>,
        font: Font,
    },
    /// An image on the parallelogram with this corner and these two sides.
    Image {
        image: Arc<Image>,
        corner: Pos2,
        across: Vec2,
        down: Vec2,
    },
}

impl Shape {
    fn place(&mut self, place: TSTransform) {
        let scale = place.scaling;
        match self {
            Self::Clip(rect) => *rect = place * *rect,
            Self::Line(ends, pen) => {
                *ends = ends.map(|end| place * end);
                pen.width *= scale;
            }
            Self::Fill(vertices, _) => *vertices = vertices.iter().map(|&vertex| place * vertex).collect(),
            Self::Block { rect, radius, .. } => {
                *rect = place * *rect;
                *radius *= scale;
            }
            Self::Dot { centre: at, radius: size, .. }
            | Self::Text { at, font: Font { size, .. }, .. }
            | Self::Prose { at, font: Font { size, .. }, .. } => {
                *at = place * *at;
                *size *= scale;
            }
            Self::Image { corner, across, down, .. } => {
                *corner = place * *corner;
                *across *= scale;
                *down *= scale;
            }
        }
    }
}

/// A place from which, or to which, the present step's edge travels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Anchor {
    InPicture,
    Waiting,
    Active,
}

pub struct Figure {
    pub shapes: Vec<Shape>,
    pub anchors: Vec<(Anchor, Pos2)>,
    pub theme: Theme,
    /// The room at the right of a heading that is kept for the window's buttons.
    pub reserved: f32,
    /// Whether it goes into a file, where nothing can be scrolled or clicked.
    pub is_printed: bool,
    clip: Rect,
}

impl Figure {
    pub fn new(theme: Theme, clip: Rect) -> Self {
        Self { shapes: vec![Shape::Clip(clip)], anchors: Vec::new(), theme, reserved: 0.0, is_printed: false, clip }
    }

    /// One for a file, on a sheet of the theme's colour.
    pub fn printed(theme: Theme, page: Rect) -> Self {
        let mut figure = Self { is_printed: true, ..Self::new(theme, page) };
        figure.block(page, 0.0, theme.panel);
        figure
    }

    /// Lets `draw` fill a rectangle of its own, which is then enlarged and moved into this figure.
    pub fn placed<T>(&mut self, rect: Rect, place: TSTransform, draw: impl FnOnce(&mut Self) -> T) -> T {
        let clip = rect.intersect(place.inverse() * self.clip);
        let mut inner = Self { is_printed: self.is_printed, ..Self::new(self.theme, clip) };
        let result = draw(&mut inner);
        for mut shape in inner.shapes {
            shape.place(place);
            self.shapes.push(shape);
        }
        self.shapes.push(Shape::Clip(self.clip));
        self.anchors.extend(inner.anchors.into_iter().map(|(anchor, at)| (anchor, place * at)));
        result
    }

    pub fn clipped(&mut self, rect: Rect, draw: impl FnOnce(&mut Self)) {
        let outer = self.clip;
        self.clip = outer.intersect(rect);
        if self.clip.is_positive() {
            self.shapes.push(Shape::Clip(self.clip));
            draw(self);
            self.shapes.push(Shape::Clip(outer));
        }
        self.clip = outer;
    }

    /// Whatever `draw` adds, but for images, shows only so strongly.
    pub fn faded(&mut self, opacity: f32, draw: impl FnOnce(&mut Self)) {
        let first = self.shapes.len();
        draw(self);
        let fade = |color: &mut Color32| *color = color.gamma_multiply(opacity.clamp(0.0, 1.0));
        for shape in &mut self.shapes[first..] {
            match shape {
                Shape::Line(_, Pen { color, .. })
                | Shape::Fill(_, color)
                | Shape::Block { color, .. }
                | Shape::Text { color, .. } => fade(color),
                Shape::Dot { fill, rim, .. } => {
                    fade(fill);
                    fade(rim);
                }
                Shape::Prose { parts, .. } => {
                    for (_, color) in parts {
                        fade(color);
                    }
                }
                Shape::Clip(_) | Shape::Image { .. } => {}
            }
        }
    }

    /// Notes a place, if it shows.
    pub fn anchor(&mut self, anchor: Anchor, at: Pos2) {
        if self.clip.contains(at) {
            self.anchors.push((anchor, at));
        }
    }

    /// A line with a head at `to`.
    pub fn arrow(&mut self, from: Pos2, to: Pos2, color: Color32) {
        let back = (from - to).normalized() * 6.0;
        self.line(from, to + back, pen(1.0, color));
        self.fill([to, to + back + back.rot90() / 2.0, to + back - back.rot90() / 2.0], color);
    }

    /// The triangle that folds something away, or unfolds it.
    pub fn fold_icon(&mut self, centre: Pos2, is_unfolded: bool, color: Color32) {
        let tip = if is_unfolded { Vec2::DOWN } else { Vec2::RIGHT } * 3.0;
        let base = tip.rot90() * 1.3;
        self.fill([centre + tip, centre - tip + base, centre - tip - base], color);
    }

    pub fn line(&mut self, from: Pos2, to: Pos2, pen: Pen) {
        self.far_line(DVec2::new(from.x.into(), from.y.into()), DVec2::new(to.x.into(), to.y.into()), pen);
    }

    /// A line whose ends may be millions of points away: only the part near the clip is kept.
    pub fn far_line(&mut self, from: DVec2, to: DVec2, pen: Pen) {
        if let Some(ends) = part_within(from, to, self.clip.expand(4.0)) {
            self.shapes.push(Shape::Line(ends, pen));
        }
    }

    /// A convex polygon.
    pub fn fill(&mut self, vertices: impl IntoIterator<Item = Pos2>, color: Color32) {
        let vertices: Vec<Pos2> = vertices.into_iter().collect();
        if vertices.iter().all(|vertex| vertex.is_finite()) {
            self.shapes.push(Shape::Fill(vertices, color));
        }
    }

    pub fn outline(&mut self, vertices: &[Pos2], pen: Pen) {
        for (&from, &to) in vertices.iter().zip(vertices.iter().cycle().skip(1)) {
            self.line(from, to, pen);
        }
    }

    pub fn frame(&mut self, rect: Rect, pen: Pen) {
        self.outline(&[rect.left_top(), rect.right_top(), rect.right_bottom(), rect.left_bottom()], pen);
    }

    pub fn block(&mut self, rect: Rect, radius: f32, color: Color32) {
        if rect.intersects(self.clip) {
            self.shapes.push(Shape::Block { rect: rect.intersect(self.clip.expand(radius + 1.0)), radius, color });
        }
    }

    /// Slanted lines, which stand for hidden, failed or rejected.
    pub fn hatch(&mut self, rect: Rect, color: Color32) {
        const GAP: f32 = 7.0;
        let rect = rect.intersect(self.clip);
        let first = (rect.left() + rect.top()) / GAP;
        let last = (rect.right() + rect.bottom()) / GAP;
        for line in (first.ceil() as i32..=last.floor() as i32).filter(|_| rect.is_positive()) {
            let sum = line as f32 * GAP;
            let left = rect.left().max(sum - rect.bottom());
            let right = rect.right().min(sum - rect.top());
            self.shapes.push(Shape::Line([pos2(left, sum - left), pos2(right, sum - right)], pen(1.0, color)));
        }
    }

    pub fn dot(&mut self, centre: Pos2, radius: f32, fill: Color32, rim: Color32) {
        if self.clip.expand(radius).contains(centre) {
            self.shapes.push(Shape::Dot { centre, radius, fill, rim });
        }
    }

    pub fn text(&mut self, at: Pos2, anchor: Align2, text: impl Into<String>, font: Font, color: Color32) {
        let text = text.into();
        if !text.is_empty() && at.is_finite() {
            self.shapes.push(Shape::Text { at, anchor, text, font, color });
        }
    }

    /// Text on a plate of colour. Returns the plate.
    pub fn tag(&mut self, at: Pos2, anchor: Align2, text: &str, size: f32, plate: Color32) -> Rect {
        let rect = anchor.anchor_size(at, vec2((mono(size).width(text) + 8.0).max(size + 5.0), size + 5.0));

        self.block(rect, 4.0, plate);
        self.text(rect.center(), Align2::CENTER_CENTER, text, mono(size), ink_on(plate));
        rect
    }

    /// A polygon's name on its colour.
    pub fn badge(&mut self, at: Pos2, anchor: Align2, of: impl Into<Fragment>, narrator: &Narrator, size: f32) -> Rect {
        let of = of.into();
        self.tag(at, anchor, &narrator.fragment_badge(of), size, color_of(narrator.scene.face_color(of.polygon.face)))
    }

    pub fn image(&mut self, image: &Arc<Image>, rect: Rect) {
        let [across, down] = [vec2(rect.width(), 0.0), vec2(0.0, rect.height())];
        self.shapes.push(Shape::Image { image: Arc::clone(image), corner: rect.min, across, down });
    }

    /// A pane's title, with a note on the right if there is room. Returns what is left below.
    pub fn heading(&mut self, rect: Rect, title: &str, note: &str) -> Rect {
        let end = self.heading_end(rect);
        self.text(pos2(rect.left() + MARGIN, end.y), Align2::LEFT_CENTER, title, sans(15.0), self.theme.text);
        if rect.left() + MARGIN + sans(15.0).width(title) + 8.0 + sans(12.5).width(note) < end.x {
            self.text(end, Align2::RIGHT_CENTER, note, sans(12.5), self.theme.dim);
        }
        rect.with_min_y(rect.top() + HEADING)
    }

    /// What the pointer can do, as a note for a heading. In print there is none.
    pub fn hint<'a>(&self, hint: &'a str) -> &'a str {
        if self.is_printed { "" } else { hint }
    }

    /// Where a note or a legend in a pane's heading ends.
    pub fn heading_end(&self, rect: Rect) -> Pos2 {
        pos2(rect.right() - MARGIN - self.reserved, rect.top() + HEADING / 2.0 + 2.0)
    }

    /// Samples with their meanings, ending at `right`.
    pub fn legend(&mut self, mut right: Pos2, entries: &[(LegendKey, &str)]) {
        for &(key, meaning) in entries.iter().rev() {
            self.text(right, Align2::RIGHT_CENTER, meaning, sans(12.0), self.theme.dim);
            right.x -= sans(12.0).width(meaning) + 11.0;
            let sample = Rect::from_center_size(right, Vec2::splat(11.0));
            match key {
                LegendKey::Line(pen) => self.line(sample.left_center(), sample.right_center(), pen),
                LegendKey::Frame(pen) => self.frame(sample, pen),
                LegendKey::Solid(color) => self.block(sample, 2.0, color),
                LegendKey::Dot => self.dot(right, 3.0, self.theme.dim, self.theme.dim),
                LegendKey::Ring => self.dot(right, 3.0, Color32::TRANSPARENT, self.theme.dim),
                LegendKey::Hatch => {
                    self.hatch(sample, self.theme.dim);
                    self.frame(sample, pen(1.0, self.theme.dim));
                }
            }
            right.x -= 17.0;
        }
    }

    /// Tells that only a `share` of a pane's rows is in sight, `scrolled` of the way down. In print, dots tell that.
    pub fn scroll_bar(&mut self, body: Rect, share: f32, scrolled: f32) {
        let color = self.theme.faint;
        if self.is_printed {
            let ends = [(scrolled > 0.0, body.top() + 7.0), (scrolled < 1.0, body.bottom() - 7.0)];
            for (_, y) in ends.into_iter().filter(|(has_more, _)| *has_more) {
                for offset in [-4.0, 0.0, 4.0] {
                    self.dot(pos2(body.right() - 6.0, y + offset), 0.6, color, color);
                }
            }
        } else {
            let length = (body.height() * share).max(16.0);
            let top = body.top() + (body.height() - length) * scrolled.min(1.0);
            self.block(Rect::from_min_size(pos2(body.right() - 7.0, top), vec2(4.0, length)), 2.0, color);
        }
    }

    /// The band and bar behind the row that the present step is about.
    pub fn mark_row(&mut self, row: Rect) {
        self.block(row, 0.0, self.theme.marked);
        self.block(row.with_max_x(row.left() + 3.0), 0.0, self.theme.accent);
    }
}

/// The part of a line that lies in a rectangle.
pub fn part_within(from: DVec2, to: DVec2, room: Rect) -> Option<[Pos2; 2]> {
    let along = to - from;
    let mut enters = 0.0_f64;
    let mut leaves = 1.0_f64;
    for (start, step, range) in [(from.x, along.x, room.x_range()), (from.y, along.y, room.y_range())] {
        let a = (f64::from(range.min) - start) / step;
        let b = (f64::from(range.max) - start) / step;
        enters = enters.max(a.min(b));
        leaves = leaves.min(a.max(b));
    }
    let ends = [enters, leaves].map(|t| from + along * t).map(|at| pos2(at.x as f32, at.y as f32));
    (enters < leaves && from.is_finite() && to.is_finite()).then_some(ends)
}

/// Black or white, whichever shows on a colour.
pub fn ink_on(plate: Color32) -> Color32 {
    let is_light = 2 * u32::from(plate.r()) + 5 * u32::from(plate.g()) + u32::from(plate.b()) > 800;
    if is_light { Color32::BLACK } else { Color32::WHITE }
}

/// A sample in a legend.
#[derive(Clone, Copy)]
pub enum LegendKey {
    Line(Pen),
    Frame(Pen),
    Solid(Color32),
    Dot,
    Ring,
    Hatch,
}

/// The height of a pane's title.
pub const HEADING: f32 = 32.0;
/// The space at a pane's sides.
pub const MARGIN: f32 = 14.0;
