//! The built-in solids, whose meshes are worked out for any `detail`.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3, dvec2, dvec3};
use zstep_api::Mesh;

pub(super) const MAX_SOLID_FACES: u64 = 4_000_000;
/// A flat end with more vertices is a fan of triangles.
const MAX_CAP_VERTICES: u32 = 1000;
const TUBE_RADIUS: f64 = 0.4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Solid {
    Sphere,
    Cylinder,
    Cone,
    Torus,
    Plane,
}

impl Solid {
    pub const ALL: [Self; 5] = [Self::Sphere, Self::Cylinder, Self::Cone, Self::Torus, Self::Plane];

    /// The solid that a model's path names.
    pub fn at_path(path: &str) -> Option<Self> {
        let name = path.strip_prefix("builtin:")?;
        Self::ALL.into_iter().find(|&solid| name.eq_ignore_ascii_case(solid.into()))
    }

    pub fn usual_detail(self) -> u32 {
        if self == Self::Plane { 1 } else { 16 }
    }

    pub fn least_detail(self) -> u32 {
        if self == Self::Plane { 1 } else { 3 }
    }

    pub fn face_count(self, detail: u32) -> u64 {
        let cap = if detail > MAX_CAP_VERTICES { detail.into() } else { 1 };
        let detail = u64::from(detail);
        match self {
            Self::Sphere => detail * detail.div_ceil(2),
            Self::Cylinder => detail + 2 * cap,
            Self::Cone => detail + cap,
            Self::Torus | Self::Plane => detail * detail,
        }
    }

    pub(super) fn mesh(self, detail: u32) -> Mesh {
        let outline: Vec<DVec2> = match self {
            Self::Plane => return squares(detail),
            Self::Cylinder => vec![dvec2(0.0, 1.0), dvec2(1.0, 1.0), dvec2(1.0, -1.0), dvec2(0.0, -1.0)],
            Self::Cone => vec![dvec2(0.0, 1.0), dvec2(1.0, -1.0), dvec2(0.0, -1.0)],
            Self::Sphere => {
                let bands = detail.div_ceil(2);
                let between = (1..bands).map(|band| (PI * f64::from(band) / f64::from(bands)).sin_cos().into());
                [DVec2::Y].into_iter().chain(between).chain([DVec2::NEG_Y]).collect()
            }
            Self::Torus => {
                let around = |step| DVec2::from((TAU * f64::from(step % detail) / f64::from(detail)).sin_cos());
                (0..=detail).map(|step| DVec2::X + TUBE_RADIUS * around(step)).collect()
            }
        };
        revolved(&outline, detail)
    }
}

/// Turns an outline round the y axis. Its points are a radius and a height, and run down the outside.
fn revolved(outline: &[DVec2], segments: u32) -> Mesh {
    let turns: Vec<_> = (0..segments).map(|step| (TAU * f64::from(step) / f64::from(segments)).sin_cos()).collect();
    let mut positions = Vec::new();
    // For each point, the first vertex of its ring and how many that has. On the axis it has one.
    let mut rings = Vec::new();
    for point in outline {
        let count = if point.x == 0.0 { 1 } else { segments };
        rings.push((positions.len() as u32, count));
        positions.extend(turns[..count as usize].iter().map(|(sin, cos)| dvec3(point.x * sin, point.y, point.x * cos)));
        zstep_api::internal::give_way();
    }
    let vertex = |ring: usize, step: u32| rings[ring].0 + step % rings[ring].1;
    let faces = (1..outline.len()).flat_map(|lower| {
        let upper = lower - 1;
        let is_cap = rings[upper].1 != rings[lower].1 && outline[upper].y == outline[lower].y;
        let is_one_face = is_cap && segments <= MAX_CAP_VERTICES;
        (0..if is_one_face { 1 } else { segments }).map(move |step| match (is_one_face, upper) {
            (true, 0) => (0..segments).map(|step| vertex(lower, step)).collect(),
            (true, _) => (0..segments).rev().map(|step| vertex(upper, step)).collect(),
            (false, _) => {
                let quad = [vertex(upper, step), vertex(lower, step), vertex(lower, step + 1), vertex(upper, step + 1)];
                (0..4).filter(|&at| quad[at] != quad[(at + 1) % 4]).map(|at| quad[at]).collect::<Vec<u32>>()
            }
        })
    });
    Mesh::new(positions, faces)
}

fn squares(side: u32) -> Mesh {
    let row = side + 1;
    let along = |step: u32| 2.0 * f64::from(step) / f64::from(side) - 1.0;
    let positions: Vec<DVec3> =
        (0..row * row).map(|index| dvec3(along(index % row), 0.0, along(index / row))).collect();
    let first_vertices = (0..side * side).map(|square| square + square / side);
    Mesh::new(positions, first_vertices.map(|first| [first, first + row, first + row + 1, first + 1]))
}
