//! The pixels of a trial that are wrong beyond doubt.

use glam::DVec2;
use rustc_hash::FxHashSet;

use super::filling::{Claim, Filling};
use super::trial::{Sent, Trial};
use crate::diagnose::pixels::Pixel;

/// Depths that differ by less than this may come out either way in single precision.
pub const DEPTH_DOUBT: f64 = 1e-3;

/// Programs that no rule fits still agree on the pixels that are so far from every edge.
pub const WELL_INSIDE: f64 = 1.5;

/// The places where a fault that is not being looked for may show.
#[derive(Clone, Copy, Default)]
pub struct Spared {
    /// The rows within a pixel of any vertex.
    pub vertex_rows: bool,
    /// The lines within a pixel of the left, the right, the top and the bottom of the polygon's bounding box.
    pub box_sides: [bool; 4],
    /// The pixels within this distance of an outline.
    pub margin: f64,
    /// Whether a face that shows nowhere is missed within the margin too. It may be too small to have other pixels.
    pub misses_small_faces: bool,
    /// How far from its sample a pixel's depth may be taken.
    pub depth_reach: f64,
}

#[derive(Default)]
pub struct Mistakes {
    /// They show a polygon that does not cover them.
    pub extra: Vec<Pixel>,
    /// A polygon covers them, and they are empty or show one that is clearly behind it.
    pub missing: Vec<Pixel>,
    /// All of these, each with the face that is there or is not.
    pub faces: Vec<(Pixel, u32)>,
}

impl Mistakes {
    pub fn all(&self) -> Vec<Pixel> {
        let mut all = [&self.extra[..], &self.missing].concat();
        all.sort_by_key(|&(x, y)| (y, x));
        all
    }

    pub fn is_empty(&self) -> bool {
        self.extra.is_empty() && self.missing.is_empty()
    }

    pub fn of(trial: &Trial, filling: Filling, spared: Spared) -> Self {
        let mut mistakes = Self::default();
        let showing: FxHashSet<u32> = trial.pixels().filter_map(|pixel| trial.face(pixel)).collect();
        for y in trial.frame().rows() {
            let is_near = |polygon: &&Sent| {
                let [least, most] = box_around(&polygon.outline);
                (least.y - 4.0..most.y + 4.0).contains(&y.into())
            };
            let row = trial.polygons.iter().filter(is_near).map(|it| (it, filling.claims(&it.outline, y.into())));
            let row: Vec<_> = row.collect();
            for x in trial.frame().columns() {
                let sample = filling.conventions.sample((x, y));
                let is_in_margin = |polygon: &Sent| {
                    spared.margin > 0.0 && filling.distance(&polygon.outline, (x.into(), y.into())) <= spared.margin
                };
                // The nearest and the farthest depth that a polygon may have here. A thin one's plane may be far off.
                let depths = |polygon: &Sent| {
                    let rise = polygon.plane.truncate().abs().element_sum();
                    let is_doubtful = rise > 1e-6 && is_in_margin(polygon);
                    let doubt = if is_doubtful { f64::MAX } else { DEPTH_DOUBT + spared.depth_reach * rise };
                    [-doubt, doubt].map(|doubt| polygon.plane.dot(sample.extend(1.0)) + doubt)
                };
                let shown = trial.face((x, y));
                let pieces = || row.iter().filter(|(polygon, _)| Some(polygon.face) == shown);
                let may_show = pieces().any(|(it, claim)| claim(x.into()) != Claim::Outside || is_in_margin(it))
                    || row.iter().any(|(polygon, _)| spared.holds(polygon, filling, sample));
                if let Some(face) = shown.filter(|_| !may_show) {
                    mistakes.extra.push((x, y));
                    mistakes.faces.push(((x, y), face));
                    continue;
                }
                let shown_depth = pieces().map(|(polygon, _)| depths(polygon)[0]).reduce(f64::min);
                let covering =
                    row.iter().filter(|(it, claim)| Some(it.face) != shown && claim(x.into()) == Claim::Inside);
                let sure = covering.map(|(polygon, _)| *polygon).filter(|polygon| {
                    let is_missed = spared.misses_small_faces && !showing.contains(&polygon.face);
                    let is_nearer = shown.is_none() || shown_depth.is_some_and(|shown| depths(polygon)[1] < shown);
                    is_nearer && (is_missed || !is_in_margin(polygon)) && !spared.holds(polygon, filling, sample)
                });
                if let Some(nearest) = sure.min_by(|a, b| depths(a)[1].total_cmp(&depths(b)[1])) {
                    mistakes.missing.push((x, y));
                    mistakes.faces.push(((x, y), nearest.face));
                }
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
