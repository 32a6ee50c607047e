//! The polygons in the picture, and what the five tests ask of them.
//!
//! A corner's z is what is linear across the picture: the depth, or under perspective -1 over it.

use std::cmp::Ordering;
use std::convert::Infallible;

use zstep_api::glam::{DVec3, dvec3};
use zstep_api::{Bounds, Fragment, Polygon, Rect, View, split_outline};

use crate::cut::{Side, extremes};

/// A polygon, or a part of one.
pub struct Piece {
    /// Its z runs from its nearest to its farthest.
    pub extents: Bounds,
    pub is_moved: bool,
    /// Most tests need only the extents, and are quicker for the rest being elsewhere.
    shape: Box<Shape>,
}

struct Shape {
    id: Fragment,
    /// The place of the whole polygon among all.
    source: usize,
    corners: Vec<DVec3>,
    /// `z = a x + b y + c`.
    plane: DVec3,
    sides: Vec<Side>,
}

impl Piece {
    pub const USUAL_BYTES: usize = size_of::<Self>() + size_of::<Shape>() + 4 * size_of::<DVec3>();

    fn new(shape: Shape, tie: f64) -> Self {
        // Equal depths must come out equal, so that it is not rounding that sorts them.
        let rounded = |corner: &DVec3| corner.with_z((corner.z / tie).round() * tie);
        Self { extents: Bounds::around(shape.corners.iter().map(rounded)), is_moved: false, shape: Box::new(shape) }
    }

    pub fn id(&self) -> Fragment {
        self.shape.id
    }

    pub fn source(&self) -> usize {
        self.shape.source
    }

    pub fn corners(&self) -> &[DVec3] {
        &self.shape.corners
    }

    pub fn sides(&self) -> &[Side] {
        &self.shape.sides
    }

    /// By farthest depth. In a tie the lower face number counts as the nearer, so that it is painted later.
    pub fn nearer_first(a: &Self, b: &Self) -> Ordering {
        a.extents.max.z.total_cmp(&b.extents.max.z).then_with(|| a.id().cmp(&b.id()))
    }

    /// Tests 1 and 2, along x or y.
    #[inline(always)]
    pub fn is_apart_from(&self, other: &Self, axis: usize) -> bool {
        (self.extents.max[axis] <= other.extents.min[axis]) | (other.extents.max[axis] <= self.extents.min[axis])
    }

    /// Its plane's z at a point of the picture.
    pub fn z_under(&self, point: DVec3) -> f64 {
        self.shape.plane.dot(point.with_z(1.0))
    }

    /// Whether a gap runs along one of its edges, between it and another polygon. That spares test 5 its spans.
    fn has_edge_clear_of(&self, other: &Self) -> bool {
        const MAX_CORNERS: usize = 16;
        let corners = self.corners();
        let is_clear = |(from, to): (&DVec3, &DVec3)| {
            let across = (*to - *from).truncate().perp();
            let reach =
                |piece: &Self| extremes(piece.corners().iter().map(|corner| across.dot((*corner - *from).truncate())));
            let [own, theirs] = [reach(self), reach(other)];
            (theirs.0 - own.1).max(own.0 - theirs.1) > 1e-3 * across.abs().element_sum()
        };
        corners.len() <= MAX_CORNERS && corners.iter().zip(corners.iter().cycle().skip(1)).any(is_clear)
    }

    pub fn rows(&self) -> u64 {
        self.extents.size().y as u64 + 1
    }

    /// Its longer side in the picture.
    pub fn size(&self) -> f64 {
        self.extents.size().truncate().max_element()
    }

    /// The cut across the middle of that side, unless it is no larger than a pixel.
    pub fn halfway(&self) -> Option<Cut> {
        let middle = self.extents.centre();
        let is_wide = self.extents.size().x == self.size();
        let line = if is_wide { dvec3(1.0, 0.0, -middle.x) } else { dvec3(0.0, 1.0, -middle.y) };
        (self.size() > 1.0).then_some(Cut { line, tolerance: 0.0 })
    }
}

/// A line in the picture, `a x + b y + c = 0`, and the value up to which a corner is on it.
#[derive(Clone, Copy)]
pub struct Cut {
    line: DVec3,
    tolerance: f64,
}

/// The polygons of one frame.
pub struct Scene<'a> {
    view: &'a View,
    polygons: &'a [Polygon],
    /// Depths that differ by no more than this tie.
    tie: f64,
    /// For each polygon, the last number that a part of it has got.
    last_numbers: Vec<u32>,
}

impl<'a> Scene<'a> {
    pub fn new(view: &'a View, polygons: &'a [Polygon]) -> Self {
        Self { view, polygons, tie: view.depth_resolution() / 4.0, last_numbers: vec![0; polygons.len()] }
    }

    /// Each polygon, as far as it lies in the picture.
    pub fn pieces(&self) -> Vec<Piece> {
        let Rect { x1, y1, .. } = self.view.frame();
        let borders =
            [dvec3(1.0, 0.0, 0.0), dvec3(0.0, 1.0, 0.0), dvec3(-1.0, 0.0, x1.into()), dvec3(0.0, -1.0, y1.into())];
        let piece = |(source, polygon): (usize, &Polygon)| {
            zstep_api::internal::give_way();
            let mut corners: Vec<DVec3> =
                polygon.corners().iter().map(|corner| corner.position().extend(1.0)).collect();
            for border in borders {
                if corners.iter().any(|&corner| border.dot(corner) < 0.0) {
                    let [inside, _] = split_outline(&corners, |corner| border.dot(corner), 0.0);
                    corners = inside;
                }
            }
            let plane = self.view.linear_plane(polygon);
            for corner in &mut corners {
                corner.z = plane.dot(corner.with_z(1.0));
            }
            let shape = Shape { id: polygon.id.into(), source, corners, plane, sides: Vec::new() };
            (!shape.corners.is_empty()).then(|| Piece::new(shape, self.tie))
        };
        self.polygons.iter().enumerate().filter_map(piece).collect()
    }

    /// Whether Q, which comes later in the list, reaches behind P's nearest point.
    #[inline(always)]
    pub fn overlap_in_depth(&self, p: &Piece, q: &Piece) -> bool {
        let behind = q.extents.max.z - p.extents.min.z;
        // Where they only touch in depth, the order must also settle their tie.
        behind > self.tie || (behind >= -self.tie && q.id().polygon.face > p.id().polygon.face)
    }

    /// Where two planes cross. The value is positive where the first is behind.
    fn meeting(&self, one: &Piece, other: &Piece) -> Cut {
        let Rect { x1, y1, .. } = self.view.frame();
        let largest_term = (one.shape.plane.abs() + other.shape.plane.abs()).dot(dvec3(x1.into(), y1.into(), 1.0));
        Cut { line: one.shape.plane - other.shape.plane, tolerance: self.tie + 1e-14 * largest_term }
    }

    /// Whether a polygon has a corner behind another's plane, and whether it has one before it.
    pub fn sides_of_plane(&self, one: &Piece, other: &Piece) -> (bool, bool) {
        let Cut { line, tolerance } = self.meeting(one, other);
        let (least, greatest) = extremes(one.corners().iter().map(|corner| line.dot(corner.with_z(1.0))));
        (greatest > tolerance, least < -tolerance)
    }

    /// Test 3. Within one plane, the higher face number counts as behind.
    pub fn is_behind_plane(&self, one: &Piece, other: &Piece) -> bool {
        let (behind, before) = self.sides_of_plane(one, other);
        !before && (behind || one.id().polygon.face >= other.id().polygon.face)
    }

    /// Test 4.
    pub fn is_before_plane(&self, one: &Piece, other: &Piece) -> bool {
        let (behind, before) = self.sides_of_plane(one, other);
        !behind && (before || one.id().polygon.face <= other.id().polygon.face)
    }

    /// Test 5: the first pixel that both cover.
    pub fn shared_pixel(&self, p: &Piece, q: &Piece) -> Option<(u16, u16)> {
        if p.has_edge_clear_of(q) || q.has_edge_clear_of(p) {
            return None;
        }
        let low = p.extents.min.max(q.extents.min);
        let high = p.extents.max.min(q.extents.max).ceil();
        let area = Rect::new(low.x as u16..high.x as u16, low.y as u16..high.y as u16);
        let area = area.intersect(self.polygons[p.source()].bounds).intersect(self.polygons[q.source()].bounds);
        let mut runs = Vec::new();
        let Ok(()) = self.polygons[p.source()].each_span(area, |y, columns| {
            runs.push((y, Side::all_of(p.sides(), y, columns)));
            Ok::<(), Infallible>(())
        });
        let found = self.polygons[q.source()].each_span(area, |y, columns| {
            let columns = Side::all_of(q.sides(), y, columns);
            let on_row = runs[runs.partition_point(|run| run.0 < y)..].iter().take_while(|run| run.0 == y);
            let mut shared = on_row.map(|(_, run)| run.start.max(columns.start)..run.end.min(columns.end));
            shared.find(|shared| !shared.is_empty()).map_or(Ok(()), |shared| Err((shared.start, y)))
        });
        found.err()
    }

    /// The cut that another's plane makes in a polygon, if it makes one.
    pub fn crossing(&self, one: &Piece, other: &Piece) -> Option<Cut> {
        (self.sides_of_plane(one, other) == (true, true)).then(|| self.meeting(one, other))
    }

    /// The part where the cut's value is positive, and the other.
    pub fn cut(&mut self, piece: &Piece, Cut { line, tolerance }: Cut) -> [Piece; 2] {
        let [positive, negative] = split_outline(piece.corners(), |corner| line.dot(corner.with_z(1.0)), tolerance);
        [(positive, true), (negative, false)].map(|(corners, is_positive)| {
            self.last_numbers[piece.source()] += 1;
            let id = Fragment { number: self.last_numbers[piece.source()], ..piece.id() };
            let sides = [piece.sides(), &[Side { line, is_positive }]].concat();
            Piece::new(Shape { id, corners, sides, ..*piece.shape }, self.tie)
        })
    }
}
