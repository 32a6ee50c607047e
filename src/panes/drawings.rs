//! The drawings of a step, over the picture or over the view from outside.

use egui::{Align2, Color32, Pos2, Rect, Vec2, vec2};
use glam::{DVec2, DVec3};
use zstep_api::{Bounds, Drawing, Fragment, Mark, split_outline};

use crate::families::Narrator;
use crate::figure::{Figure, Pen, Theme, mono, part_within, pen, sans};

/// With more outlines than this, only those that stand out are named.
const MAX_NAMED: usize = 10;

/// Where a point of the world falls.
type Projection<'a> = &'a dyn Fn(DVec3) -> DVec2;

/// Draws things of the world into some room.
pub struct Easel<'a> {
    pub figure: &'a mut Figure,
    pub narrator: &'a Narrator,
    pub room: Rect,
    /// The theme that shows on what lies below.
    pub ink: Theme,
    pub project: Projection<'a>,
    /// A linear function that is negative where a point cannot be projected.
    pub clearance: &'a dyn Fn(DVec3) -> f64,
    /// Where labels stand already.
    pub taken: Vec<Rect>,
}

pub fn near_point(point: DVec2) -> Pos2 {
    Pos2::new(point.x as f32, point.y as f32)
}

impl<'a> Easel<'a> {
    /// For a view in which every point can be projected.
    pub fn new(figure: &'a mut Figure, narrator: &'a Narrator, room: Rect, project: Projection<'a>) -> Self {
        Self { ink: figure.theme, figure, narrator, room, project, clearance: &|_| 1.0, taken: Vec::new() }
    }

    pub fn line(&mut self, from: DVec3, to: DVec3, pen: Pen) {
        let [kept, _] = split_outline(&[from, to], self.clearance, 0.0);
        if let [from, to, ..] = kept[..] {
            let to = if from == to { kept[kept.len() - 1] } else { to };
            self.figure.far_line((self.project)(from), (self.project)(to), pen);
        }
    }

    /// Of the places near a point for a label of some size, the first that is free, or else the nearest.
    pub fn place_near(&mut self, at: Pos2, size: Vec2) -> Rect {
        let reach = size / 2.0 + Vec2::splat(5.0);
        let ways = [Vec2::ZERO, Vec2::UP, Vec2::DOWN, Vec2::RIGHT, Vec2::LEFT];
        let ways = ways.into_iter().chain(ways[1..].iter().map(|&way| 2.0 * way));
        let within = self.room.shrink2((size / 2.0 + Vec2::splat(2.0)).min(self.room.size() / 2.0));
        let place = |way: Vec2| Rect::from_center_size((at + way * reach).max(within.min).min(within.max), size);
        let free = ways.map(place).find(|place| !self.taken.iter().any(|other| other.intersects(*place)));
        let chosen = free.unwrap_or(place(Vec2::ZERO));
        self.taken.push(chosen);
        chosen
    }

    pub fn label(&mut self, at: Pos2, text: &str, color: Color32) {
        if !text.is_empty() && self.room.expand(20.0).contains(at) {
            let rect = self.place_near(at, vec2(sans(12.5).width(text) + 6.0, 15.0));
            self.figure.block(rect, 3.0, self.ink.well.gamma_multiply(0.8));
            self.figure.text(rect.center(), Align2::CENTER_CENTER, text, sans(12.5), color);
        }
    }

    /// A polygon's name on its colour.
    pub fn badge(&mut self, at: Pos2, of: Fragment) -> Rect {
        let name = self.narrator.fragment_badge(of);
        let rect = self.place_near(at, vec2((mono(11.5).width(&name) + 8.0).max(16.5), 16.5));
        self.figure.badge(rect.center(), Align2::CENTER_CENTER, of, self.narrator, 11.5)
    }

    /// The outlines among some drawings. Those that `is_named` get their names.
    pub fn outlines(&mut self, drawings: &[Drawing], is_named: impl Fn(Fragment) -> bool) {
        let mut names = Vec::new();
        for standing_out in [false, true] {
            for drawing in drawings {
                let &Drawing::Outline { of, ref corners, is_main } = drawing else { continue };
                if is_main != standing_out {
                    continue;
                }
                let vertices: Vec<DVec3> = corners.iter().map(|&vertex| vertex.into()).collect();
                let [kept, _] = split_outline(&vertices, self.clearance, 0.0);
                let points: Vec<DVec2> = kept.into_iter().map(self.project).collect();
                let sides = || points.iter().copied().zip(points.iter().copied().cycle().skip(1));
                let stroke = if is_main { pen(2.5, self.ink.accent) } else { pen(1.5, self.ink.text) };
                for stroke in [pen(stroke.width + 2.0, self.ink.well.gamma_multiply(0.7)), stroke] {
                    for (from, to) in sides() {
                        self.figure.far_line(from, to, stroke);
                    }
                }
                let shown: Vec<Pos2> =
                    sides().filter_map(|(from, to)| part_within(from, to, self.room)).flatten().collect();
                if !shown.is_empty() && is_named(of) && (is_main || drawings.len() <= MAX_NAMED) {
                    let middle =
                        (shown.iter().fold(Vec2::ZERO, |sum, at| sum + at.to_vec2()) / shown.len() as f32).to_pos2();
                    // A name must not hide what it names.
                    let is_small = Rect::from_points(&shown).size().max_elem() < 50.0;
                    names.push((if is_small { middle - vec2(0.0, 26.0) } else { middle }, of));
                }
            }
        }
        for (at, of) in names.into_iter().rev().take(MAX_NAMED) {
            self.badge(at, of);
        }
    }

    pub fn boxes(&mut self, drawings: &[Drawing], only_main: bool) {
        for drawing in drawings {
            let &Drawing::Box { min, max, mark, is_main } = drawing else { continue };
            if only_main && !is_main {
                continue;
            }
            let stroke = if is_main { pen(1.6, self.ink.accent) } else { pen(1.0, self.ink.faint.gamma_multiply(0.7)) };
            let corners = Bounds { min: min.into(), max: max.into() }.corners();
            for (a, b) in Bounds::edges() {
                self.line(corners[a], corners[b], Pen { dashed: mark == Mark::Rejected, ..stroke });
            }
        }
    }

    /// Planes as far as they cut a box, with their two sides named.
    pub fn planes(&mut self, drawings: &[Drawing], within: Bounds) {
        for drawing in drawings {
            let &Drawing::Plane { factors: [a, b, c, d] } = drawing else { continue };
            let Some(normal) = DVec3::new(a, b, c).try_normalize() else { continue };
            let middle = within.centre() - normal * (normal.dot(within.centre()) + d / DVec3::new(a, b, c).length());
            let size = within.size().length();
            let (u, v) = normal.any_orthonormal_pair();
            let mut section: Vec<DVec3> = [u, v, -u, -v].map(|way| middle + way * size).into();
            for axis in 0..3 {
                let [above, _] = split_outline(&section, |point| point[axis] - within.min[axis], 0.0);
                let [below, _] = split_outline(&above, |point| within.max[axis] - point[axis], 0.0);
                section = below;
            }
            let points: Vec<Pos2> = section.iter().map(|&point| near_point((self.project)(point))).collect();
            let Some(end) = points.iter().copied().min_by(|a, b| a.y.total_cmp(&b.y)) else { continue };
            self.figure.fill(points.clone(), self.ink.picked.gamma_multiply(0.13));
            self.figure.outline(&points, pen(1.2, self.ink.picked));

            // The names stand off to the side, since the polygon's own is in the middle.
            let centre = section.iter().sum::<DVec3>() / section.len() as f64;
            let at = near_point((self.project)(centre)).lerp(end, 0.72);
            let way =
                near_point((self.project)(centre + normal * size) - (self.project)(centre)).to_vec2().normalized();
            if way != Vec2::ZERO {
                self.figure.arrow(at, at + way * 18.0, self.ink.picked);
                self.label(at + way * vec2(38.0, 28.0), "front", self.ink.picked);
                self.label(at - way * vec2(24.0, 14.0), "back", self.ink.dim);
            }
        }
    }

    pub fn arrows_and_points(&mut self, drawings: &[Drawing]) {
        let project = self.project;
        let at = |point: [f64; 3]| near_point(project(point.into()));
        for drawing in drawings {
            match drawing {
                Drawing::Arrow { from, to, label } => {
                    self.line((*from).into(), (*to).into(), pen(1.8, self.ink.picked));
                    let way = (at(*to) - at(*from)).normalized();
                    if self.room.contains(at(*to)) {
                        self.figure.arrow(at(*to) - way * 6.0, at(*to) + way * 2.0, self.ink.picked);
                    }
                    self.label(at(*to) + way * 12.0, label, self.ink.picked);
                }
                Drawing::Point { at: point, label, is_main } => {
                    let color = if *is_main { self.ink.accent } else { self.ink.text };
                    self.figure.dot(at(*point), if *is_main { 4.5 } else { 3.0 }, color, self.ink.well);
                    self.label(at(*point) + vec2(0.0, -15.0), label, color);
                }
                _ => {}
            }
        }
    }
}
