//! The view in which a scene in space is arranged: from aside, so that its camera is in it too.

use std::sync::Arc;

use glam::DVec2;
use zstep_api::{Bounds, Camera, View};

use super::{FrameRenderer, sketch};
use crate::panes::aside;
use crate::run::Orbit;
use crate::scene::Scene;

#[derive(Default)]
pub struct Overview {
    pub camera: Option<Camera>,
    /// In pixels, once its pane has been laid out.
    pub size: Option<(u16, u16)>,
    /// Whether the user has zoomed or shifted it. Until then it keeps everything in sight.
    is_steered: bool,
    pub frames: FrameRenderer,
}

impl Overview {
    /// Frames the faces and the scene's camera, if some of that is out of sight or all of it is small.
    pub fn keep_in_sight(&mut self, scene: &Scene, shown: &Camera) {
        let Some((width, height)) = self.size.filter(|_| !self.is_steered) else { return };
        let size = DVec2::new(width.into(), height.into());
        let points = aside::landmarks(scene, shown);
        let is_framed = |camera: &Camera| {
            let view = View::new(Arc::clone(&scene.world), *camera, width, height);
            let seen: Option<Vec<_>> =
                points.iter().map(|&it| Some((aside::position_of(&view, it)? / size).extend(0.0))).collect();
            let seen = seen.map(Bounds::around);
            seen.is_some_and(|it| {
                it.min.min_element() >= 0.0 && it.max.max_element() <= 1.0 && it.size().max_element() > 0.3
            })
        };
        if self.camera.as_ref().is_some_and(is_framed) {
            return;
        }
        let camera = self.camera.unwrap_or_else(|| aside::beside(scene, shown));
        self.camera = Some(aside::framing(camera, &points, size.x / size.y, 0.76));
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
