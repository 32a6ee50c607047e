//! Which way a face is turned.

use glam::DVec3;
use zstep_api::{View, normal_of};

/// Both vectors have length 1, and stand at the middle of the face.
pub struct Facing {
    pub at: DVec3,
    /// It points out of the front: the side from which the corners run counter-clockwise.
    pub normal: DVec3,
    pub to_eye: DVec3,
}

impl Facing {
    /// `None` for a face with no area.
    pub fn of(view: &View, face: u32) -> Option<Self> {
        let (copy, number) = view.world().locate(face);
        let corners: Vec<DVec3> =
            copy.mesh.corners(number).map(|corner| copy.world_from_mesh.transform_point3(corner)).collect();
        let at = corners.iter().sum::<DVec3>() / corners.len() as f64;
        let camera = view.camera();
        // A mirrored copy keeps its front, and left-handed axes turn the right-hand rule round.
        let is_reversed =
            (copy.world_from_mesh.matrix3.determinant() < 0.0) != camera.paper.unwrap_or_default().is_mirrored();
        let normal = normal_of(&corners)? * if is_reversed { -1.0 } else { 1.0 };
        let to_eye = if view.is_perspective() { (camera.eye - at).try_normalize()? } else { -camera.axes().z_axis };
        Some(Self { at, normal, to_eye })
    }

    pub fn dot(&self) -> f64 {
        self.normal.dot(self.to_eye)
    }
}
