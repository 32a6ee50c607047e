//! From one face to its polygons: clipping, snapping, and the choice between staying whole and being split.

use glam::{DAffine3, DVec3};
use smallvec::SmallVec;

use super::plane::exact_rise;
use super::triangles::in_triangles;
use super::{Corner, Depth, DepthScale, Plane, Polygon, PolygonId, Stamp};
use crate::geometry::Shape;
use crate::{Instance, SUBPIXELS, Skip, View};

type Points = SmallVec<[DVec3; 8]>;

/// Which pixels a polygon's bounds hold.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    /// Those that the rule could give it.
    Covered,
    /// Those within a pixel of it.
    Touched,
}

/// Appends a face's polygons, and tells why there are none if so.
pub(super) fn project_face(
    view: &View,
    instance: &Instance,
    eye_from_mesh: &DAffine3,
    face: u32,
    reach: Reach,
    polygons: &mut Vec<Polygon>,
) -> Option<Skip> {
    let before = polygons.len();
    let skip = project_uncut(view, instance, eye_from_mesh, face, reach, polygons);
    if !view.only_triangles || skip.is_some() {
        return skip;
    }
    let uncut = polygons.split_off(before);
    polygons.extend(in_triangles(uncut, view.frame()));
    (polygons.len() == before).then_some(Skip::NoPixel)
}

fn project_uncut(
    view: &View,
    instance: &Instance,
    eye_from_mesh: &DAffine3,
    face: u32,
    reach: Reach,
    polygons: &mut Vec<Polygon>,
) -> Option<Skip> {
    let mesh = instance.mesh;
    let id = |piece: u16| PolygonId { face: instance.first_face + face, piece };
    let to_eye = |point: DVec3| eye_from_mesh.transform_point3(point);
    let fit = |id: PolygonId, points: Points| fit(view, id, &clip(view, points), view.hidden_winding(instance), reach);
    let outline = mesh.outline(face);
    let shape = outline.map_or(Shape::Convex, |outline| outline.shape);
    let pieces = outline.map_or(&[][..], |outline| &outline.triangles);
    if shape == Shape::NoArea {
        return Some(Skip::NoPixel);
    }

    let points: Points = mesh.corners(face).map(to_eye).collect();
    // Cutting through a notch leaves edges that double back along the cut, and snapping would part them.
    let cut_through_notch = shape == Shape::Concave
        && points.iter().any(|&point| view.clearances(point)[..2].iter().any(|&inside| inside < 0.0));
    if shape != Shape::Warped && !cut_through_notch {
        match fit(id(0), points) {
            Err(skip) => return Some(skip),
            Ok(fitted) if fitted.faithful || pieces.is_empty() => {
                polygons.push(fitted.polygon);
                return None;
            }
            Ok(_) => {}
        }
    }

    let before = polygons.len();
    let mut skip = Skip::Outside;
    for (triangle, piece) in pieces.iter().zip(1..) {
        match fit(id(piece), triangle.iter().map(|&index| to_eye(mesh.position(index))).collect()) {
            Ok(fitted) => polygons.push(fitted.polygon),
            Err(reason) => skip = skip.max(reason),
        }
    }
    (polygons.len() == before).then_some(skip)
}

/// Sutherland and Hodgman's clipping, against the near and far planes and the guard band.
fn clip(view: &View, mut points: Points) -> Points {
    if points.iter().all(|&point| view.needs_no_clipping(point)) {
        return points;
    }
    for plane in 0..6 {
        let clearance = |point: DVec3| view.clearances(point)[plane];
        if points.iter().all(|&point| clearance(point) >= 0.0) {
            continue;
        }
        let mut kept = Points::new();
        for (&from, &to) in points.iter().zip(points.iter().cycle().skip(1)) {
            let from_is_inside = clearance(from) >= 0.0;
            if from_is_inside {
                kept.push(from);
            }
            if from_is_inside != (clearance(to) >= 0.0) {
                // Always from the inside out, so that two faces cut their shared edge at the same point.
                let (inside, outside) = if from_is_inside { (from, to) } else { (to, from) };
                let cut = inside + (outside - inside) * (clearance(inside) / (clearance(inside) - clearance(outside)));
                kept.push(view.within_near(cut));
            }
        }
        points = kept;
    }
    points
}

struct Fitted {
    polygon: Polygon,
    /// Whether one plane passes all vertices within the tolerance. If not, the polygon's plane has been levelled
    /// just enough to stay inside the bounds that culling relies on.
    faithful: bool,
}

fn fit(
    view: &View,
    id: PolygonId,
    points: &[DVec3],
    hidden_winding: Option<i64>,
    reach: Reach,
) -> Result<Fitted, Skip> {
    let vertices: SmallVec<[Corner; 8]> =
        points.iter().map(|&point| view.snap(view.within_guard_band(point))).collect();
    let bounds = match reach {
        Reach::Covered => Polygon::bounds_of(&vertices, view.frame()),
        Reach::Touched => {
            let moved =
                |by: i32| vertices.iter().map(move |vertex| Corner { x: vertex.x + by, y: vertex.y + by, z: 0 });
            Polygon::bounds_of(&moved(-SUBPIXELS).chain(moved(SUBPIXELS)).collect::<Vec<_>>(), view.frame())
        }
    };
    if bounds.is_empty() {
        return Err(why_no_pixel(view, &vertices));
    }
    let mut basis = widest_triangle(&vertices).ok_or(Skip::NoPixel)?;
    let area: i128 = vertices.windows(2).map(|side| i128::from(Corner::cross(&vertices[0], &side[0], &side[1]))).sum();
    if hidden_winding == Some(area.signum() as i64) {
        return Err(Skip::TurnedAway);
    }
    let plane = |basis: &[Corner; 3]| Plane::through(basis, (bounds.x0, bounds.y0));
    if let Ok(triangle) = <[Corner; 3]>::try_from(&vertices[..]) {
        let stamp = Stamp::of(&triangle, view.frame()).filter(|_| reach == Reach::Covered);
        if stamp.is_some_and(Stamp::is_empty) {
            return Err(Skip::NoPixel);
        }
        let polygon = Polygon::triangle(id, triangle, bounds, plane(&triangle), stamp.unwrap_or_default());
        return Ok(Fitted { polygon, faithful: true });
    }

    let (low, high) =
        vertices.iter().fold((i64::MAX, 0), |(low, high), vertex| (vertex.z.min(low), vertex.z.max(high)));
    let tolerance = i128::from(DepthScale::tolerance(high - low));
    let middle = low + (high - low) / 2;
    let mut error = 0;
    let mut lowest = i128::MAX;
    let mut spread = 1;
    for vertex in &vertices {
        let (dx, dy) = vertex.minus(&basis[0]);
        // The plane passes through its basis, which spares a quad three of its four long divisions.
        let z =
            if basis.contains(vertex) { vertex.z.into() } else { i128::from(basis[0].z) + exact_rise(&basis, dx, dy) };
        error = error.max((z - i128::from(vertex.z)).abs());
        lowest = lowest.min(z);
        spread = spread.max((z - i128::from(middle)).abs());
    }
    let faithful = error <= tolerance;
    if !faithful {
        let share = ((high - middle) as f64 / spread as f64).min(1.0);
        for point in &mut basis {
            point.z = middle + ((point.z - middle) as f64 * share) as i64;
        }
        lowest = low.into();
    }
    let nearest = Depth::at_least(lowest as i64);
    let outline = Some(vertices.into_boxed_slice());
    let polygon = Polygon { id, bounds, nearest, basis, outline, plane: plane(&basis), stamp: Stamp::default() };
    Ok(Fitted { polygon, faithful })
}

/// Three vertices that span the plane well: far apart, and far from one line. `None` if all are on one line.
fn widest_triangle(vertices: &[Corner]) -> Option<[Corner; 3]> {
    let farthest_from =
        |from: &Corner| vertices.iter().max_by_key(|to| to.minus(from).0.abs().max(to.minus(from).1.abs()));
    let a = farthest_from(vertices.first()?)?;
    let b = farthest_from(a)?;
    let c = vertices.iter().max_by_key(|c| Corner::cross(a, b, c).abs())?;
    (Corner::cross(a, b, c) != 0).then_some([*a, *b, *c])
}

/// The reason why an outline's bounding box holds no pixel centre.
pub(super) fn why_no_pixel(view: &View, vertices: &[Corner]) -> Skip {
    let beyond = |at: fn(&Corner) -> i32, side: u16| {
        vertices.iter().all(|vertex| at(vertex) <= 0)
            || vertices.iter().all(|vertex| at(vertex) >= i32::from(side) * SUBPIXELS)
    };
    if beyond(|vertex| vertex.x, view.frame().x1) || beyond(|vertex| vertex.y, view.frame().y1) {
        Skip::Outside
    } else {
        Skip::NoPixel
    }
}

impl View {
    /// The polygons of one face, after splitting and clipping.
    pub fn polygons_of(&self, face: u32) -> Vec<Polygon> {
        self.project(face).unwrap_or_default()
    }

    /// The same, or why there are none.
    pub fn project(&self, face: u32) -> Result<Vec<Polygon>, Skip> {
        self.project_reaching(face, Reach::Covered)
    }

    /// The same for an algorithm that fills pixels on or beside the outline, against the rule: their bounds are a
    /// pixel wider all round, and a polygon that covers no pixel centre is not left out.
    pub fn polygons_touching(&self, face: u32) -> Result<Vec<Polygon>, Skip> {
        self.project_reaching(face, Reach::Touched)
    }

    fn project_reaching(&self, face: u32, reach: Reach) -> Result<Vec<Polygon>, Skip> {
        let (instance, number) = self.world().locate(face);
        let mut polygons = Vec::new();
        let eye_from_mesh = self.eye_from(&instance.world_from_mesh);
        project_face(self, &instance, &eye_from_mesh, number, reach, &mut polygons).map_or(Ok(polygons), Err)
    }

    /// The polygon that an event names.
    pub fn polygon(&self, id: PolygonId) -> Option<Polygon> {
        (id.face < self.world().face_count())
            .then(|| self.polygons_of(id.face))?
            .into_iter()
            .find(|polygon| polygon.id == id)
    }
}
