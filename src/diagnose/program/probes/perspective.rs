//! Scenes in space, for a program that projects for itself. As in the picture, y is down and z is away from the eye.

use glam::{DVec2, DVec3};

use super::crowds::{behind_a_slit, small_triangles};
use super::shape::{Case, Entry, Shape, rectangle, shape};

/// Each with the fields of its camera.
pub const PROBES: [(Entry, &str); 6] = [
    (
        ("backs", "A front face and a back face, where back faces are culled.", (32, 32), backs),
        "target: (0, 0, 10), near: 1",
    ),
    (("lens", "A square that faces the eye.", (64, 64), || facing(4.375)), "target: (0, 0, 10), fov_y: 70, near: 1"),
    (("aspect", "The same in a wide picture.", (72, 48), || facing(2.25)), "target: (0, 0, 10), fov_y: 50, near: 1"),
    (("near", "A floor that may cross the near plane.", (64, 64), near), "target: (0, 0, 10), fov_y: 60, near: 3"),
    (
        ("recede", "Two polygons with one outline in the picture.", (64, 64), recede),
        "target: (0, 0, 10), fov_y: 60, near: 1",
    ),
    (
        ("room", "Small polygons and a wall, around the eye.", (48, 48), room),
        "target: (1, 1.5, 10), fov_y: 60, near: 0.5",
    ),
];

/// In the last case of `recede`, the tilted polygon is the nearer over this share of the width. 1/z gives that.
pub const SHARE_IN_FRONT: f64 = (1.0 / 2.0 - 1.0 / 6.0) / (1.0 / 2.0 - 1.0 / 20.0);

fn facing(half_side: f64) -> Vec<Case> {
    vec![vec![rectangle([-half_side; 2], [half_side; 2], 10.0)]]
}

/// The one that runs counter-clockwise in the picture, and so faces the eye, comes first.
fn backs() -> Vec<Case> {
    let back = shape(&[[-2.0, -2.0], [2.0, -1.0], [0.0, 2.0]]).at(10.0);
    vec![vec![back.reversed()], vec![back]]
}

/// First it lies beyond the near plane. Then one vertex is behind the eye, then two are, and last one is between the
/// eye and the near plane. Its far end stays where it is.
fn near() -> Vec<Case> {
    let floor = |points: [[f64; 2]; 3]| {
        let outline = shape(&points.map(|[x, z]| [x, 1.5 - z / 20.0]));
        vec![Shape { plane: DVec3::new(0.0, -20.0, 30.0), ..outline }]
    };
    let with_tip = |z: f64| floor([[-2.5, 10.0], [2.5, 10.0], [0.25, z]]);
    vec![with_tip(4.0), with_tip(-4.0), floor([[0.25, 10.0], [2.5, -4.0], [-2.5, -4.0]]), with_tip(1.5)]
}

/// Two level ones in both orders, and then one that recedes from z = 2 to 20 through one at 6.
fn recede() -> Vec<Case> {
    let level = |z: f64| rectangle([-0.4 * z, -0.2 * z], [0.4 * z, 0.2 * z], z);
    let outline = shape(&[[-0.8, -0.4], [8.0, -4.0], [8.0, 4.0], [-0.8, 0.4]]);
    let tilted = Shape { plane: DVec3::new(18.0, 0.0, 32.0) / 8.8, ..outline };
    vec![vec![level(4.0), level(8.0)], vec![level(8.0), level(4.0)], vec![tilted, level(6.0)]]
}

/// Some are behind the eye, so that boxes of a tree reach through the near plane.
fn room() -> Vec<Case> {
    let case = |(wall, seed): (Shape, u64)| {
        let in_space = |(triangle, index): (Shape, u8)| {
            let z = if index % 8 == 7 { -4.0 } else { triangle.plane.z / 12.5 };
            triangle.mapped(|at| (at - DVec2::splat(14.0)) / 2.5).at(z)
        };
        [wall].into_iter().chain(small_triangles(seed, 64).into_iter().zip(0..).map(in_space)).collect()
    };
    let in_space = |shape: Shape| shape.mapped(|at| (at - DVec2::splat(13.0)) / 1.75).at(shape.plane.z / 12.5);
    let slits = [8.25, 19.25].into_iter().flat_map(behind_a_slit).map(|case| case.into_iter().map(in_space).collect());
    let walls = [[[-8.0, -8.0], [9.0, 9.0]], [[-8.0, -8.0], [2.0, 9.0]], [[-8.0, 0.0], [9.0, 9.0]]];
    walls.map(|[from, to]| rectangle(from, to, 8.0)).into_iter().zip(11..).map(case).chain(slits).collect()
}
