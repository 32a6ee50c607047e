//! A face in the world: its vertices, and which way it is turned.

use glam::DVec3;
use zstep_api::{Fragment, PolygonId, View, World, normal_of};

use crate::text::{bare, real, typed};

pub fn vertices_in_world(world: &World, face: u32) -> Vec<DVec3> {
    let (copy, number) = world.locate(face);
    copy.mesh.corners(number).map(|vertex| copy.world_from_mesh.transform_point3(vertex)).collect()
}

/// Every face with its vertices.
pub fn whole_faces(world: &World) -> Vec<(Fragment, Vec<DVec3>)> {
    let whole = |face: u32| (PolygonId { face, piece: 0 }.into(), vertices_in_world(world, face));
    (0..world.face_count()).map(whole).collect()
}

/// Both vectors have length 1, and stand at the middle of the face.
pub struct Facing {
    pub at: DVec3,
    /// It points out of the front: the side from which the vertices run counter-clockwise.
    pub normal: DVec3,
    pub to_eye: DVec3,
}

impl Facing {
    /// `None` for a face with no area.
    pub fn of(view: &View, face: u32) -> Option<Self> {
        let (copy, _) = view.world().locate(face);
        let vertices = vertices_in_world(view.world(), face);
        let at = vertices.iter().sum::<DVec3>() / vertices.len() as f64;
        let camera = view.camera();
        // A mirrored copy keeps its front, and left-handed axes turn the right-hand rule round.
        let is_reversed =
            (copy.world_from_mesh.matrix3.determinant() < 0.0) != camera.paper.unwrap_or_default().is_mirrored();
        let normal = normal_of(&vertices)? * if is_reversed { -1.0 } else { 1.0 };
        let to_eye = if view.is_perspective() { (camera.eye - at).try_normalize()? } else { -camera.axes().z_axis };
        Some(Self { at, normal, to_eye })
    }

    pub fn dot(&self) -> f64 {
        self.normal.dot(self.to_eye)
    }

    /// With two decimals, unless that would make it 0.
    pub fn written_dot(&self) -> String {
        if self.dot().abs() < 0.01 { bare(&real(self.dot())) } else { typed(self.dot()) }
    }
}
