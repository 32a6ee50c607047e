//! The run that a tour's stop is in.

use std::sync::Arc;

use super::{ChosenAlgorithm, Registry, Viewpoint};
use crate::scene::{Diagnostic, Scene};

impl Registry {
    /// The algorithm that a scene's file asks for, whatever the user has added.
    pub fn written_for(&self, scene: &Scene) -> Result<ChosenAlgorithm, String> {
        scene.algorithm.as_ref().map_or_else(|| Ok(self.first(&scene.world)), |name| self.parse(name))
    }

    /// The view and the algorithm of the stop with this index, which the scene must have.
    pub fn run_of_stop(&self, scene: &Arc<Scene>, index: usize) -> Result<(Viewpoint, ChosenAlgorithm), Diagnostic> {
        let stop = &scene.file.tour[index];
        let mut viewpoint = Viewpoint::of(Arc::clone(scene));
        if let Some(name) = &stop.camera {
            viewpoint.camera =
                scene.find_camera(name).map_err(|error| scene.error_at_stop(index, "camera", error.cause()))?;
        }
        if let Some((x, y)) = stop.pixel {
            viewpoint.pixel((x.into(), y.into())).map_err(|cause| scene.error_at_stop(index, "pixel", &cause))?;
        }
        let algorithm = stop.algorithm.as_ref().map_or_else(|| self.written_for(scene), |name| self.parse(name));
        Ok((viewpoint, algorithm.map_err(|cause| scene.error_at_stop(index, "algorithm", &cause))?))
    }
}
