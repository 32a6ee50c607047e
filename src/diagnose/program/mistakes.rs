//! The pixels of a trial that are wrong beyond doubt.

use glam::DVec2;

use super::filling::{Claim, Filling};
use super::probes::FARTHEST;
use super::trial::{Sent, Trial};
use crate::diagnose::pixels::Pixel;

/// Depths that differ by less than this may come out either way in single precision.
pub const DEPTH_DOUBT: f64 = 1e-3;

/// The places where a fault that is not being looked for may show.
#[derive(Clone, Copy, Default)]
pub struct Spared {
    /// The rows within a pixel of any vertex.
    pub vertex_rows: bool,
    /// The lines within a pixel of the left, the right, the top and the bottom of the polygon's bounding box.
    pub box_sides: [bool; 4],
    /// How far from its sample a pixel's depth may be taken.
    pub depth_reach: f64,
}

#[derive(Default)]
pub struct Mistakes {
    /// They show a polygon that does not cover them.
    pub extra: Vec<Pixel>,
    /// They are empty, though a polygon covers them.
    pub missing: Vec<Pixel>,
    /// They show a polygon that covers them, but is behind another.
    pub misordered: Vec<Pixel>,
}

impl Mistakes {
    pub fn all(&self) -> Vec<Pixel> {
        let mut all = [&self.extra[..], &self.missing, &self.misordered].concat();
        all.sort_by_key(|&(x, y)| (y, x));
        all
    }

    pub fn is_empty(&self) -> bool {
        self.extra.is_empty() && self.missing.is_empty() && self.misordered.is_empty()
    }

    pub fn of(trial: &Trial, filling: Filling, spared: Spared) -> Self {
        let mut mistakes = Self::default();
        let boxes: Vec<[DVec2; 2]> = trial.polygons.iter().map(|polygon| box_around(&polygon.outline)).collect();
        for pixel in trial.pixels() {
            let sample = filling.conventions.sample(pixel);
            let mut nearest_sure = f64::INFINITY;
            let mut shown_depth = None::<f64>;
            for (polygon, [least, most]) in trial.polygons.iter().zip(&boxes) {
                let is_far_off = sample.cmplt(least - 2.0).any() || sample.cmpgt(most + 2.0).any();
                if is_far_off && filling.is_correct() {
                    continue;
                }
                let claim = claim(polygon, filling, pixel);
                let is_spared = spared.holds(polygon, filling, sample);
                let depth = polygon.plane.dot(sample.extend(1.0));
                let doubt = DEPTH_DOUBT + spared.depth_reach * polygon.plane.truncate().abs().element_sum();
                // A program that moves vertices may move the plane with them.
                let is_moved = polygon.outline.iter().any(|&vertex| filling.conventions.vertex(vertex) != vertex);
                let doubt = if is_moved && polygon.plane.truncate().length() > DEPTH_DOUBT { FARTHEST } else { doubt };
                if claim == Claim::Inside && !is_spared {
                    nearest_sure = nearest_sure.min(depth + doubt);
                }
                if trial.face(pixel) == Some(polygon.face) && (claim != Claim::Outside || is_spared) {
                    shown_depth = Some(shown_depth.unwrap_or(f64::INFINITY).min(depth - doubt));
                }
            }
            let is_in_spared_row = || trial.polygons.iter().any(|polygon| spared.holds(polygon, filling, sample));
            match (trial.face(pixel), shown_depth) {
                (None, _) if nearest_sure.is_finite() => mistakes.missing.push(pixel),
                (Some(_), None) if !is_in_spared_row() => mistakes.extra.push(pixel),
                (Some(_), Some(depth)) if depth > nearest_sure => mistakes.misordered.push(pixel),
                _ => {}
            }
        }
        mistakes
    }
}

pub fn claim(polygon: &Sent, filling: Filling, (x, y): Pixel) -> Claim {
    filling.claim(&polygon.outline, (x.into(), y.into()))
}

/// Its least and its greatest x and y.
pub fn box_around(outline: &[DVec2]) -> [DVec2; 2] {
    outline.iter().fold([DVec2::MAX, DVec2::MIN], |[least, most], &vertex| [least.min(vertex), most.max(vertex)])
}

impl Spared {
    fn holds(self, polygon: &Sent, filling: Filling, sample: DVec2) -> bool {
        if !self.vertex_rows && !self.box_sides.contains(&true) {
            return false;
        }
        let vertices: Vec<DVec2> = polygon.outline.iter().map(|&at| filling.conventions.vertex(at)).collect();
        // Cutting moves the end of a span by up to one more pixel.
        let columns = if filling.cuts_spans() { 2.0 } else { 1.0 };
        let is_in_row = |vertex: &DVec2| (vertex.y - sample.y).abs() <= 1.0;
        let is_in_column = |vertex: &DVec2| (vertex.x - sample.x).abs() <= columns;
        let [least, most] = box_around(&vertices);
        let is_at_side = if vertices.len() == 3 {
            [is_in_column(&least), is_in_column(&most), is_in_row(&least), is_in_row(&most)]
        } else {
            // A program may draw a larger polygon as triangles, each with a box of its own.
            let [column, row] = [vertices.iter().any(is_in_column), vertices.iter().any(is_in_row)];
            [column, column, row, row]
        };
        (self.vertex_rows && vertices.iter().any(is_in_row))
            || (0..4).any(|side| self.box_sides[side] && is_at_side[side])
    }
}
