//! Faces that lie in one plane. Their vertices are snapped to the picture one by one, so their depths differ by rounding.

use glam::DVec3;
use zstep_api::{Bounds, World, normal_of, split_outline};

/// How far a vertex may be from a plane, as a share of the size of the faces. It allows for typed decimals.
const TOLERANCE: f64 = 1e-6;
/// How many pairs of boxes or triangles are compared, before the search is dropped.
const BUDGET: usize = 1_000_000;

struct FlatFace {
    vertices: Vec<DVec3>,
    triangles: Vec<[DVec3; 3]>,
    normal: DVec3,
    bounds: Bounds,
}

impl FlatFace {
    /// `None` for a face that is warped, or has no area.
    fn of(world: &World, face: u32) -> Option<Self> {
        let (copy, number) = world.locate(face);
        let place = |vertex: DVec3| copy.world_from_mesh.transform_point3(vertex);
        let vertices: Vec<DVec3> = copy.mesh.corners(number).map(place).collect();
        if vertices.len() < 3 || copy.mesh.is_warped(number) {
            return None;
        }
        Some(Self {
            triangles: copy.mesh.triangles(number).map(|triangle| triangle.map(place)).collect(),
            normal: normal_of(&vertices)?,
            bounds: Bounds::around(vertices.iter().copied()),
            vertices,
        })
    }

    fn size(&self) -> f64 {
        self.bounds.size().max_element()
    }

    fn shares_a_plane_with(&self, other: &Self) -> bool {
        let (large, small) = if self.size() > other.size() { (self, other) } else { (other, self) };
        let is_on_it = |vertex: &DVec3| large.normal.dot(*vertex - large.vertices[0]).abs() <= TOLERANCE * small.size();
        small.vertices.iter().all(is_on_it)
    }

    /// Whether two faces in one plane share more than an edge.
    fn overlaps(&self, other: &Self) -> bool {
        let least_area = TOLERANCE * self.size().min(other.size()).powi(2);
        self.triangles.iter().any(|own| {
            other.triangles.iter().any(|theirs| {
                let common = within(own, theirs.to_vec());
                let middle = common.iter().sum::<DVec3>() / common.len() as f64;
                // The triangles of a face whose edges cross fill more than it does.
                area_vector(&common).length() > least_area && self.holds(middle) && other.holds(middle)
            })
        })
    }

    /// Whether a point of its plane is inside it, by the even-odd rule.
    fn holds(&self, point: DVec3) -> bool {
        let (across, up) = self.normal.any_orthonormal_pair();
        let crosses = |&(from, to): &(DVec3, DVec3)| {
            let [here, there] = [from, to].map(|vertex| up.dot(vertex - point));
            (here > 0.0) != (there > 0.0) && across.dot(from.lerp(to, here / (here - there)) - point) > 0.0
        };
        edges(&self.vertices).filter(crosses).count() % 2 == 1
    }
}

fn edges(vertices: &[DVec3]) -> impl Iterator<Item = (DVec3, DVec3)> {
    (0..vertices.len()).map(|at| (vertices[at], vertices[(at + 1) % vertices.len()]))
}

/// Along the normal, and as long as the area is large.
fn area_vector(vertices: &[DVec3]) -> DVec3 {
    edges(vertices).map(|(from, to)| (from - vertices[0]).cross(to - vertices[0])).sum::<DVec3>() / 2.0
}

/// The part of a convex outline that is within a triangle of its plane.
fn within(triangle: &[DVec3; 3], mut outline: Vec<DVec3>) -> Vec<DVec3> {
    let Some(normal) = normal_of(triangle) else { return Vec::new() };
    for (from, to) in edges(triangle) {
        [outline, _] = split_outline(&outline, |vertex| normal.cross(to - from).dot(vertex - from), 0.0);
    }
    outline
}

pub fn lie_in_one_plane(world: &World, a: u32, b: u32) -> bool {
    FlatFace::of(world, a).zip(FlatFace::of(world, b)).is_some_and(|(a, b)| a.shares_a_plane_with(&b))
}

/// Pairs among the first `faces` that overlap in one plane, each with its lower number first.
/// Where back faces are culled, two that face opposite ways are never both drawn.
pub(super) fn overlapping(world: &World, faces: u32, culls_back_faces: bool, wanted: usize) -> Vec<(u32, u32)> {
    let mut flat: Vec<(u32, FlatFace)> =
        (0..faces).filter_map(|face| Some((face, FlatFace::of(world, face)?))).collect();
    flat.sort_by(|a, b| a.1.bounds.min.x.total_cmp(&b.1.bounds.min.x));
    let mut found = Vec::new();
    let mut work = 0;
    for (place, (number, face)) in flat.iter().enumerate() {
        let reach = face.bounds.max + TOLERANCE * face.size();
        for (other_number, other) in flat[place + 1..].iter().take_while(|other| other.1.bounds.min.x <= reach.x) {
            // The same vertices in the same order give the very same depths.
            let may_fight = other.bounds.min.cmple(reach).all()
                && face.shares_a_plane_with(other)
                && face.vertices != other.vertices
                && !(culls_back_faces && face.normal.dot(other.normal) < 0.0);
            work += if may_fight { 10 * face.triangles.len() * other.triangles.len() } else { 1 };
            if work > BUDGET || found.len() == wanted {
                return found;
            }
            if may_fight && face.overlaps(other) {
                found.push((*number.min(other_number), *number.max(other_number)));
            }
        }
    }
    found
}
