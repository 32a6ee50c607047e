//! The view in which a scene in space is arranged: from aside, so that its camera is in it too.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use zstep_api::{Bounds, Camera, Lens, Model, View};

use super::{FrameRenderer, sketch};
use crate::run::Orbit;
use crate::scene::Scene;

const FOV_Y: f64 = 26.0;
/// More models are framed by the one box around them all.
const MAX_FRAMED: usize = 50;

#[derive(Default)]
pub struct Overview {
    pub camera: Option<Camera>,
    /// In pixels, once its pane has been laid out.
    pub size: Option<(u16, u16)>,
    /// Whether the user has zoomed or shifted it. Until then it keeps everything in sight.
    is_steered: bool,
    pub frames: FrameRenderer,
}

/// The axis that is most nearly up for a camera.
pub fn up_axis(camera: &Camera) -> usize {
    camera.up.abs().max_position()
}

impl Overview {
    /// Frames the faces and the scene's camera, if some of that is out of sight or all of it is small.
    pub fn keep_in_sight(&mut self, scene: &Scene, shown: &Camera) {
        let Some((width, height)) = self.size.filter(|_| !self.is_steered) else { return };
        let size = DVec2::new(width.into(), height.into());
        let models = (0..scene.file.models.len()).map_while(|model| scene.model_bounds(model));
        let polygons = scene.world.models().first().filter(|_| !scene.file.polygons.is_empty()).map(Model::bounds);
        let boxes: Vec<Bounds> = if scene.file.models.len() > MAX_FRAMED {
            vec![scene.world.bounds()]
        } else {
            models.chain(polygons).collect()
        };
        let corners = boxes.into_iter().filter(|bounds| !bounds.is_empty()).flat_map(Bounds::corners);
        let points: Vec<DVec3> = corners.chain([shown.eye, shown.target]).collect();
        let is_framed = |camera: &Camera| {
            let view = View::new(Arc::clone(&scene.world), *camera, width, height);
            let seen: Option<Vec<_>> =
                points.iter().map(|&it| Some((sketch::position_of(&view, it)? / size).extend(0.0))).collect();
            let seen = seen.map(Bounds::around);
            seen.is_some_and(|it| {
                it.min.min_element() >= 0.0 && it.max.max_element() <= 1.0 && it.size().max_element() > 0.3
            })
        };
        if self.camera.as_ref().is_some_and(is_framed) {
            return;
        }
        let bounds = Bounds::around(points.iter().copied());
        let mut camera = self.camera.unwrap_or_else(|| {
            let mut upright = Camera::new(shown.eye, shown.target, Lens::Perspective { fov_y: FOV_Y });
            upright.up = DVec3::AXES[up_axis(shown)] * shown.up[up_axis(shown)].signum();
            let elevation = (-shown.axes().z_axis).dot(upright.up).clamp(-1.0, 1.0).asin().to_degrees();
            Orbit::default().moved(55.0, 25.0 - elevation, 1.0).apply(upright, &scene.world)
        });
        // The eye backs away until each point is within the share of the picture that leaves a margin.
        let axes = camera.axes();
        let slope = DVec2::new(size.x / size.y, 1.0) * (FOV_Y.to_radians() / 2.0).tan() * 0.76;
        let distance_for = |point: &DVec3| {
            let seen = axes.transpose() * (point - bounds.centre());
            (seen.truncate().abs() / slope).max_element() - seen.z
        };
        let distance = points.iter().map(distance_for).fold(bounds.size().length() * 1.3, f64::max);
        camera.target = bounds.centre();
        camera.eye = camera.target - axes.z_axis * distance;
        self.camera = Some(camera);
    }

    /// Turns it by so many degrees, and enlarges it.
    pub fn turn(&mut self, scene: &Scene, degrees: DVec2, zoom: f64) {
        self.is_steered |= zoom != 1.0;
        self.camera = self.camera.map(|it| Orbit::default().moved(degrees.x, degrees.y, zoom).apply(it, &scene.world));
    }

    /// Moves what it shows by so many pixels.
    pub fn shift(&mut self, pixels: DVec2) {
        if let Some((camera, frame)) = self.camera.as_mut().zip(self.frames.frame.as_ref()) {
            let offset = sketch::shift(&frame.view, frame.view.camera().target, -pixels);
            camera.eye += offset;
            camera.target += offset;
            self.is_steered = true;
        }
    }

    pub fn reset(&mut self) {
        self.camera = None;
        self.is_steered = false;
    }
}
