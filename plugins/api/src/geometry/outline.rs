//! What is known about a face that is not a triangle, before any camera looks at it.

use glam::{DVec2, DVec3};

use crate::Bounds;

/// A face is flat if its vertices lie within this share of its size from one plane.
const FLATNESS: f64 = 1e-4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Convex,
    Concave,
    /// Flat, with edges that cross: no set of triangles along the outline has its even-odd area.
    SelfCrossing,
    Warped,
    NoArea,
}

#[derive(Clone, Debug)]
pub(crate) struct Outline {
    /// Indices into the mesh's positions.
    pub vertices: Box<[u32]>,
    pub shape: Shape,
    /// The pieces to use when the face cannot stay whole, wound as the outline is.
    pub triangles: Box<[[u32; 3]]>,
}

impl Outline {
    pub fn new(vertices: &[u32], positions: &[DVec3]) -> Self {
        let points = at_unit_size(vertices.iter().map(|&vertex| positions[vertex as usize]).collect());
        let Some(normal) = normal(&points) else {
            return Self { vertices: vertices.into(), shape: Shape::NoArea, triangles: Box::default() };
        };

        let (u, v) = normal.any_orthonormal_pair();
        let flattened: Vec<DVec2> = points.iter().map(|point| DVec2::new(point.dot(u), point.dot(v))).collect();
        let heights = Bounds::around(points.iter().map(|point| DVec3::splat(point.dot(normal))));
        let convex = is_convex(&flattened);
        let crosses = !convex && crosses_itself(&flattened);
        let shape = match (heights.size().x <= 2.0 * FLATNESS, convex, crosses) {
            (false, _, _) => Shape::Warped,
            (_, true, _) => Shape::Convex,
            (_, _, true) => Shape::SelfCrossing,
            _ => Shape::Concave,
        };
        let triangles = match shape {
            Shape::SelfCrossing => Vec::new(),
            _ if convex || (crosses && vertices.len() == 4) => (2..vertices.len()).map(|i| [0, i - 1, i]).collect(),
            _ => ears(&flattened),
        };
        let triangles = triangles.into_iter().map(|triangle| triangle.map(|i| vertices[i])).collect();
        Self { vertices: vertices.into(), shape, triangles }
    }
}

/// At unit size, no product of coordinates can overflow or vanish.
fn at_unit_size(mut points: Vec<DVec3>) -> Vec<DVec3> {
    let bounds = Bounds::around(points.iter().copied());
    for point in &mut points {
        *point = (*point - bounds.centre()) / bounds.size().max_element();
    }
    points
}

/// A polygon's unit normal by the right-hand rule. `None` if its vertices lie on one line.
pub fn normal_of(vertices: &[DVec3]) -> Option<DVec3> {
    normal(&at_unit_size(vertices.to_vec()))
}

/// The outlines of a polygon's parts where a linear function is positive, and where it is negative. A vertex whose
/// value is within `tolerance` of 0 belongs to both.
pub fn split_outline(vertices: &[DVec3], value: impl Fn(DVec3) -> f64, tolerance: f64) -> [Vec<DVec3>; 2] {
    let mut positive = Vec::with_capacity(vertices.len() + 1);
    let mut negative = Vec::with_capacity(vertices.len() + 1);
    for (&from, &to) in vertices.iter().zip(vertices.iter().cycle().skip(1)) {
        let [here, there] = [value(from), value(to)];
        if here >= -tolerance {
            positive.push(from);
        }
        if here <= tolerance {
            negative.push(from);
        }
        if here.min(there) < -tolerance && here.max(there) > tolerance {
            let crossing = from.lerp(to, here / (here - there));
            positive.push(crossing);
            negative.push(crossing);
        }
    }
    [positive, negative]
}

fn sides<T: Copy>(points: &[T]) -> impl Iterator<Item = (T, T)> + Clone {
    (0..points.len()).map(|i| (points[i], points[(i + 1) % points.len()]))
}

/// Newell's normal, or that of the widest triangle where the loops of a bow tie cancel.
fn normal(points: &[DVec3]) -> Option<DVec3> {
    let longest = |vectors: &mut dyn Iterator<Item = DVec3>| {
        vectors.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()))
    };
    let first = *points.first()?;
    let across = longest(&mut points.iter().map(|&point| point - first))?;
    let widest = longest(&mut points.iter().map(|&point| across.cross(point - first)))?;
    let newell: DVec3 = sides(points).map(|(a, b)| a.cross(b)).sum();
    if newell.length() > 1e-3 * widest.length() { newell } else { widest }.try_normalize()
}

/// Strictly convex: a vertex on a straight side makes a fan leave a gap beside the neighbouring face.
fn is_convex(points: &[DVec2]) -> bool {
    let directions: Vec<DVec2> = sides(points).map(|(a, b)| b - a).collect();
    let turns_left = sides(&directions).all(|(a, b)| a.perp_dot(b) > 1e-9 * a.length() * b.length());
    // A pentagram also turns left at every vertex, but it goes round twice.
    turns_left && sides(&directions).filter(|(a, b)| (a.y > 0.0) != (b.y > 0.0)).count() <= 2
}

pub(crate) fn crosses_itself(points: &[DVec2]) -> bool {
    let mut edges: Vec<(DVec2, DVec2)> = sides(points).map(|(a, b)| if a.x <= b.x { (a, b) } else { (b, a) }).collect();
    edges.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
    // Edges that only touch, as at the slit of a keyhole, do not cross.
    let separates = |(a, b): (DVec2, DVec2), (c, d): (DVec2, DVec2)| {
        let left = (b - a).perp_dot(c - a);
        let right = (b - a).perp_dot(d - a);
        left.min(right) < -1e-14 && left.max(right) > 1e-14
    };
    edges.iter().enumerate().any(|(i, &edge)| {
        let mut near = edges[i + 1..].iter().take_while(|other| other.0.x <= edge.1.x);
        near.any(|&other| separates(edge, other) && separates(other, edge))
    })
}

pub(crate) fn ears(points: &[DVec2]) -> Vec<[usize; 3]> {
    let mut indices: Vec<usize> = Vec::new();
    earcut::Earcut::new().earcut(points.iter().map(DVec2::to_array), &[], &mut indices);
    let mut triangles: Vec<[usize; 3]> = indices.chunks_exact(3).map(|ear| [ear[0], ear[1], ear[2]]).collect();

    // Ear cutting passes over vertices that lie on a straight side in this projection. They need not do so in space
    // or after snapping, and a neighbouring face ends on them, so each gets a sliver that closes the crack.
    let mut used = vec![false; points.len()];
    for &index in &indices {
        used[index] = true;
    }
    let mut kept: Vec<usize> = (0..points.len()).filter(|&i| used[i]).collect();
    if kept.is_empty() {
        kept.push(0);
    }
    for (from, to) in sides(&kept) {
        let gap = (to + points.len() - from - 1) % points.len();
        triangles.extend((1..=gap).map(|i| [from, (from + i) % points.len(), (from + i + 1) % points.len()]));
    }

    // Vertices in the outline's order wind as the outline does.
    for triangle in &mut triangles {
        triangle.sort_unstable();
    }
    triangles
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline(points: &[[f64; 3]]) -> Outline {
        let positions: Vec<DVec3> = points.iter().map(|&point| point.into()).collect();
        Outline::new(&(0..points.len() as u32).collect::<Vec<_>>(), &positions)
    }

    #[test]
    fn shapes_are_told_apart() {
        let shape = |points: &[[f64; 3]]| outline(points).shape;
        assert_eq!(shape(&[[0., 0., 0.], [1., 0., 0.], [1., 1., 0.], [0., 1., 0.]]), Shape::Convex);
        assert_eq!(shape(&[[0., 0., 0.], [2., 1., 0.], [0., 2., 0.], [1., 1., 0.]]), Shape::Concave);
        assert_eq!(shape(&[[0., 0., 0.], [1., 1., 0.], [1., 0., 0.], [0., 1., 0.]]), Shape::SelfCrossing);
        assert_eq!(shape(&[[0., 0., 0.], [1., 0., 0.], [1., 1., 0.1], [0., 1., 0.]]), Shape::Warped);
        assert_eq!(shape(&[[0., 0., 0.], [1., 1., 1.], [2., 2., 2.], [3., 3., 3.]]), Shape::NoArea);
        assert_eq!(shape(&[[1., 1., 1.]; 4]), Shape::NoArea);
        assert_eq!(shape(&[]), Shape::NoArea);
    }

    #[test]
    fn a_vertex_on_a_straight_side_is_part_of_a_piece() {
        let pieces = outline(&[[0., 0., 0.], [1., 0., 0.], [2., 0., 0.], [2., 2., 0.], [0., 2., 0.]]).triangles;
        assert_eq!(pieces.len(), 3);
        assert!(pieces.iter().any(|piece| piece.contains(&1)));
    }
}
