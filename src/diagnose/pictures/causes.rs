//! Sorts the pixels that differ by what can be seen to be so at each.

use glam::DVec2;
use rustc_hash::FxHashMap;
use zstep_api::{Corner, Cover, Polygon, Sample, Skip, Target, View};

use super::observed::Observed;
use crate::diagnose::pixels::neighbourhood;
use crate::scene::{distance_to_segment, lie_in_one_plane};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Cause {
    EdgeTie,
    DepthTie,
    OpenEdge,
    FillRule,
    Crack,
    SkippedRow,
    DepthOrder,
    ZFighting,
    Culled,
    MissingFace,
    Hole,
    Stray,
    BackFace,
    Reference,
}

impl Cause {
    /// What JSON calls it, what people do, and what is so at each of its pixels.
    pub fn describe(self) -> [&'static str; 3] {
        match self {
            Self::EdgeTie => [
                "edge-tie",
                "exact tie on an edge",
                "The pixel's centre lies exactly on an edge. For zstep, top and left edges are inside, and the others are not.",
            ],
            Self::DepthTie => [
                "depth-tie",
                "exact tie in depth",
                "Two faces lie in one plane, or are at the same depth there for all that single precision can tell. For zstep, the lower face number wins a tie.",
            ],
            Self::OpenEdge => [
                "open-edge",
                "open edge",
                "The pixel's centre lies exactly on the edge between two polygons, and neither shows. Top and left edges must count as inside.",
            ],
            Self::FillRule => [
                "fill-rule",
                "fill rule",
                "The pixels lie along edges. A span runs from ceil(xl - 0.5) up to, but not including, ceil(xr - 0.5); rows likewise.",
            ],
            Self::Crack => [
                "crack",
                "crack",
                "Pixels along the edge between two polygons are left empty. Both must round their shared edge in the same way.",
            ],
            Self::SkippedRow => [
                "skipped-row",
                "skipped row",
                "The first or last row of a polygon is not drawn. Rows run from ceil(top - 0.5) up to, but not including, ceil(bottom - 0.5).",
            ],
            Self::DepthOrder => [
                "depth-order",
                "wrong depth order",
                "Both faces cover the pixel, and the farther one shows. The nearer must win, at every pixel.",
            ],
            Self::ZFighting => [
                "z-fighting",
                "z-fighting",
                "Two depths are rounded to one stored number, so the face that was drawn first stays. A farther near plane, or more bits, would tell them apart.",
            ],
            Self::Culled => ["culled", "wrong cull", "The program says that it culls a face that should show."],
            Self::MissingFace => ["missing-face", "missing face", "A face that should show is not drawn anywhere."],
            Self::Hole => ["hole", "hole", "Pixels well inside a face are left empty."],
            Self::Stray => ["stray", "stray pixels", "A face is drawn well outside its outline."],
            Self::BackFace => [
                "back-face",
                "back face",
                "A face shows that is turned away, in a scene that culls those. A program that gets the world must cull them itself.",
            ],
            Self::Reference => [
                "reference",
                "inexact reference",
                "The picture that it is held against does not follow zstep's rule there itself.",
            ],
        }
    }

    pub fn is_tie(self) -> bool {
        matches!(self, Self::EdgeTie | Self::DepthTie)
    }
}

pub struct Judge<'a> {
    view: &'a View,
    observed: &'a Observed,
    reference: &'a Target,
    /// The picture by the rule.
    exact: &'a Target,
    polygons: FxHashMap<u32, Vec<(Polygon, Cover)>>,
}

/// How a face lies to a pixel.
#[derive(Clone, Copy)]
struct Relation {
    covers: bool,
    /// From the pixel's centre to the nearest edge, in pixels.
    to_edge: f64,
    at_vertex: bool,
    on_end_row: bool,
}

fn edges(polygon: &Polygon) -> impl Iterator<Item = [Corner; 2]> {
    let vertices = polygon.corners();
    vertices.iter().zip(vertices.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

fn distance([from, to]: [Corner; 2], x: u16, y: u16) -> f64 {
    distance_to_segment(DVec2::new(x.into(), y.into()) + 0.5, from.position(), to.position())
}

impl<'a> Judge<'a> {
    /// Closer than this, a centre is on an edge for all that single precision can tell.
    const ON_EDGE: f64 = 1e-4;
    const NEAR_EDGE: f64 = 1.01;

    pub fn new(view: &'a View, observed: &'a Observed, reference: &'a Target, exact: &'a Target) -> Self {
        Self { view, observed, reference, exact, polygons: FxHashMap::default() }
    }

    fn pieces(&mut self, face: u32) -> &[(Polygon, Cover)] {
        let with_cover = |polygon: Polygon| (polygon.clone(), Cover::new(&polygon));
        self.polygons.entry(face).or_insert_with(|| self.view.polygons_of(face).into_iter().map(with_cover).collect())
    }

    fn relation(&mut self, face: u32, x: u16, y: u16) -> Relation {
        let pieces = self.pieces(face);
        let distances = pieces.iter().flat_map(|(polygon, _)| edges(polygon)).map(|edge| distance(edge, x, y));
        let mut vertices = pieces.iter().flat_map(|(polygon, _)| polygon.corners());
        let is_end_row = |polygon: &Polygon| y == polygon.bounds.y0 || y + 1 == polygon.bounds.y1;
        Relation {
            covers: pieces.iter().any(|(_, cover)| cover.covers(x, y)),
            to_edge: distances.fold(f64::INFINITY, f64::min),
            at_vertex: vertices.any(|&it| distance([it, it], x, y) < Self::ON_EDGE),
            on_end_row: pieces.iter().any(|(polygon, cover)| cover.covers(x, y) && is_end_row(polygon)),
        }
    }

    pub fn cause(&mut self, x: u16, y: u16) -> Cause {
        let shown = self.observed.picture.get(x, y);
        let expected = self.exact.get(x, y);
        if self.reference.get(x, y).face() != expected.face() {
            return Cause::Reference;
        }
        if shown.face().is_some_and(|face| matches!(self.view.project(face), Err(Skip::TurnedAway))) {
            return Cause::BackFace;
        }
        if let Some(intruder) = shown.face().map(|face| self.relation(face, x, y)).filter(|relation| !relation.covers) {
            return match intruder.to_edge {
                ..Self::ON_EDGE => Cause::EdgeTie,
                ..Self::NEAR_EDGE => Cause::FillRule,
                _ => Cause::Stray,
            };
        }
        let Some(face) = expected.face() else { return Cause::Stray };
        let is_empty = shown.face().is_none();
        if self.observed.rounded_away.contains(&(x, y)) {
            return Cause::ZFighting;
        }
        // Single precision resolves about 512 of the stored depth's steps.
        let is_as_deep = |other: u32| {
            (shown.to_bits() - expected.to_bits()).abs() <= 512 * -Sample::DEPTH_BITS
                || lie_in_one_plane(self.view.world(), face, other)
        };
        if shown.face().is_some_and(is_as_deep) {
            return Cause::DepthTie;
        }
        if self.observed.was_right_once(x, y) {
            return Cause::DepthOrder;
        }
        if self.observed.culled.contains(&face) && !self.observed.draws(face) {
            return Cause::Culled;
        }
        let rightful = self.relation(face, x, y);
        let is_drawn = self.observed.draws(face);
        // A pixel that is wrong in the same way as its neighbour in the row is not about the edge.
        let is_in_a_run = [x.wrapping_sub(1), x + 1].into_iter().any(|other| {
            self.exact.frame().contains(other, y)
                && self.exact.get(other, y).face() == Some(face)
                && self.observed.picture.get(other, y).face() == shown.face()
        });
        match rightful.to_edge {
            // A face that shows nowhere may only have lost every depth test.
            _ if !is_drawn && self.observed.leaves_empty.contains(&face) => Cause::MissingFace,
            ..Self::ON_EDGE if !rightful.at_vertex && self.has_shared_edge(face, x, y, Self::ON_EDGE) => {
                Cause::OpenEdge
            }
            ..Self::ON_EDGE if is_drawn => Cause::EdgeTie,
            _ if rightful.on_end_row && is_drawn && !self.observed.draws_on_row(face, y) => Cause::SkippedRow,
            ..Self::NEAR_EDGE if is_empty && self.has_shared_edge(face, x, y, Self::NEAR_EDGE) => Cause::Crack,
            ..Self::NEAR_EDGE if is_empty || (is_drawn && !is_in_a_run) => Cause::FillRule,
            _ if is_empty => Cause::Hole,
            _ => Cause::DepthOrder,
        }
    }

    /// Whether the face has an edge so near to the pixel that is also that of a polygon on its other side.
    fn has_shared_edge(&mut self, face: u32, x: u16, y: u16, reach: f64) -> bool {
        let covering = self.pieces(face).iter().filter(|(_, cover)| cover.covers(x, y));
        let own: Vec<[DVec2; 2]> = covering
            .flat_map(|(polygon, _)| edges(polygon))
            .filter(|&edge| distance(edge, x, y) < reach)
            .map(|edge| edge.map(|vertex| vertex.position()))
            .collect();
        let exact = self.exact;
        let mut neighbours = neighbourhood((x, y), exact.frame()).filter_map(|(x, y)| exact.get(x, y).face());
        neighbours.any(|neighbour| {
            let others = self.pieces(neighbour).iter().filter(|(_, cover)| !cover.covers(x, y));
            let mut ends = others.flat_map(|(polygon, _)| edges(polygon)).map(|edge| edge.map(|it| it.position()));
            ends.any(|[from, to]| own.contains(&[from, to]) || own.contains(&[to, from]))
        })
    }
}
