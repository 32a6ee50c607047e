//! Flat shading, by a light beside the camera.

use glam::{DMat3, DVec3};
use zstep_api::{Instance, View};

pub struct Lamp<'a> {
    view: &'a View,
    /// Towards the light.
    light: DVec3,
    forward: DVec3,
    /// The copy of the face that was lit last, since the next is likely of the same.
    copy: Option<LitCopy<'a>>,
}

struct LitCopy<'a> {
    instance: Instance<'a>,
    /// Takes a normal of its mesh to the world, but for the length.
    normals: DMat3,
}

impl<'a> LitCopy<'a> {
    fn new(instance: Instance<'a>) -> Self {
        let matrix = instance.world_from_mesh.matrix3;
        // At a size of about 1, no product of lengths overflows.
        let size = matrix.to_cols_array().into_iter().map(f64::abs).fold(0.0, f64::max);
        let DMat3 { x_axis: x, y_axis: y, z_axis: z } = matrix / size;
        let normals = DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y)) * x.dot(y.cross(z)).signum();
        Self { instance, normals }
    }
}

impl<'a> Lamp<'a> {
    pub fn new(view: &'a View) -> Self {
        let axes = view.camera().axes();
        let is_y_up = view.camera().paper.unwrap_or_default().y_up;
        let light = axes * DVec3::new(-0.35, if is_y_up { 0.5 } else { -0.5 }, -0.79);
        Self { view, light, forward: axes.z_axis, copy: None }
    }

    /// How bright a face is, and whether the camera sees its back.
    #[inline]
    pub fn on(&mut self, face: u32) -> (f32, bool) {
        self.copy.take_if(|copy| face.wrapping_sub(copy.instance.first_face) >= copy.instance.mesh.face_count());
        let LitCopy { instance, normals } =
            self.copy.get_or_insert_with(|| LitCopy::new(self.view.world().locate(face).0));
        let (normal, point) = instance.mesh.rough_plane(face - instance.first_face);
        let normal = (*normals * normal).normalize_or_zero();

        let camera = self.view.camera();
        let sight = if self.view.is_perspective() {
            instance.world_from_mesh.transform_point3(point) - camera.eye
        } else {
            self.forward
        };
        let points_away = normal.dot(sight) > 0.0;
        let is_back = points_away != camera.paper.unwrap_or_default().is_mirrored();
        let facing = if points_away { -normal } else { normal }.dot(self.light);
        ((0.62 + 0.2 * facing + 0.2 * facing * facing.abs()).min(1.0) as f32, is_back)
    }
}
