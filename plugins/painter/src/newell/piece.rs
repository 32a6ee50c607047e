//! The polygons in the picture, and what the five tests ask of them.
//!
//! A vertex's z is what is linear across the picture: the depth, or under perspective -1 over it.

use std::cmp::Ordering;
use std::convert::Infallible;

use zstep_api::glam::{DVec3, dvec3};
use zstep_api::{Bounds, Fragment, Polygon, Rect, View, split_outline};

use crate::cut::{Side, extremes};

/// The axes of the picture.
pub const X: usize = 0;
pub const Y: usize = 1;

/// A polygon, or a part of one.
pub struct Piece {
    pub id: Fragment,
    /// The place of the whole polygon among all.
    pub source: usize,
    pub vertices: Vec<DVec3>,
    /// `z = a x + b y + c`.
    pub plane: DVec3,
    /// Its side of each cut that made it.
    pub sides: Vec<Side>,
    /// Its z runs from its nearest to its farthest.
    pub extents: Bounds,
    pub is_moved: bool,
}

/// Equal depths must come out equal, so that it is not rounding that sorts them.
fn extents(vertices: &[DVec3], tie: f64) -> Bounds {
    Bounds::around(vertices.iter().map(|vertex| vertex.with_z((vertex.z / tie).round() * tie)))
}

impl Piece {
    pub const USUAL_BYTES: usize = size_of::<Self>() + 4 * size_of::<DVec3>();

    /// By farthest depth. In a tie the lower face number counts as the nearer, so that it is painted later.
    pub fn farther_first(a: &Self, b: &Self) -> Ordering {
        b.extents.max.z.total_cmp(&a.extents.max.z).then_with(|| b.id.cmp(&a.id))
    }

    /// Tests 1 and 2, along x or y.
    pub fn is_apart_from(&self, other: &Self, axis: usize) -> bool {
        (self.extents.max[axis] <= other.extents.min[axis]) | (other.extents.max[axis] <= self.extents.min[axis])
    }

    /// Its plane's z at a point of the picture.
    pub fn z_under(&self, point: DVec3) -> f64 {
        self.plane.dot(point.with_z(1.0))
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

/// A line in the picture, `a x + b y + c = 0`, and the value up to which a vertex is on it.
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
            let mut vertices: Vec<DVec3> =
                polygon.corners().iter().map(|vertex| vertex.position().extend(1.0)).collect();
            for border in borders {
                if vertices.iter().any(|&vertex| border.dot(vertex) < 0.0) {
                    let [inside, _] = split_outline(&vertices, |vertex| border.dot(vertex), 0.0);
                    vertices = inside;
                }
            }
            let plane = self.view.linear_plane(polygon);
            for vertex in &mut vertices {
                vertex.z = plane.dot(vertex.with_z(1.0));
            }
            let id = polygon.id.into();
            let extents = extents(&vertices, self.tie);
            (!vertices.is_empty()).then_some(Piece {
                id,
                source,
                vertices,
                plane,
                sides: vec![],
                extents,
                is_moved: false,
            })
        };
        self.polygons.iter().enumerate().filter_map(piece).collect()
    }

    /// Whether Q, which comes later in the list, reaches behind P's nearest point.
    pub fn overlap_in_depth(&self, p: &Piece, q: &Piece) -> bool {
        let behind = q.extents.max.z - p.extents.min.z;
        // Where they only touch in depth, the order must also settle their tie.
        behind > self.tie || (behind >= -self.tie && q.id.polygon.face > p.id.polygon.face)
    }

    /// Where two planes cross. The value is positive where the first is behind.
    fn meeting(&self, one: &Piece, other: &Piece) -> Cut {
        let Rect { x1, y1, .. } = self.view.frame();
        let largest_term = (one.plane.abs() + other.plane.abs()).dot(dvec3(x1.into(), y1.into(), 1.0));
        Cut { line: one.plane - other.plane, tolerance: self.tie + 1e-14 * largest_term }
    }

    /// Whether a polygon has a vertex behind another's plane, and whether it has one before it.
    pub fn sides_of_plane(&self, one: &Piece, other: &Piece) -> (bool, bool) {
        let Cut { line, tolerance } = self.meeting(one, other);
        let (least, greatest) = extremes(one.vertices.iter().map(|vertex| line.dot(vertex.with_z(1.0))));
        (greatest > tolerance, least < -tolerance)
    }

    /// Test 3. Within one plane, the higher face number counts as behind.
    pub fn is_behind_plane(&self, one: &Piece, other: &Piece) -> bool {
        let (behind, before) = self.sides_of_plane(one, other);
        !before && (behind || one.id.polygon.face >= other.id.polygon.face)
    }

    /// Test 4.
    pub fn is_before_plane(&self, one: &Piece, other: &Piece) -> bool {
        let (behind, before) = self.sides_of_plane(one, other);
        !behind && (before || one.id.polygon.face <= other.id.polygon.face)
    }

    /// Test 5: the first pixel that both cover.
    pub fn shared_pixel(&self, p: &Piece, q: &Piece) -> Option<(u16, u16)> {
        let low = p.extents.min.max(q.extents.min);
        let high = p.extents.max.min(q.extents.max).ceil();
        let area = Rect::new(low.x as u16..high.x as u16, low.y as u16..high.y as u16);
        let area = area.intersect(self.polygons[p.source].bounds).intersect(self.polygons[q.source].bounds);
        let mut runs = Vec::new();
        let Ok(()) = self.polygons[p.source].each_span(area, |y, columns| {
            runs.push((y, Side::all_of(&p.sides, y, columns)));
            Ok::<(), Infallible>(())
        });
        let found = self.polygons[q.source].each_span(area, |y, columns| {
            let columns = Side::all_of(&q.sides, y, columns);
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
        let [positive, negative] = split_outline(&piece.vertices, |vertex| line.dot(vertex.with_z(1.0)), tolerance);
        [(positive, true), (negative, false)].map(|(vertices, is_positive)| {
            self.last_numbers[piece.source] += 1;
            let id = Fragment { number: self.last_numbers[piece.source], ..piece.id };
            let sides = [&piece.sides[..], &[Side { line, is_positive }]].concat();
            Piece { id, extents: extents(&vertices, self.tie), vertices, sides, is_moved: false, ..*piece }
        })
    }
}
