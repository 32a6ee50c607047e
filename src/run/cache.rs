use std::sync::{Arc, Mutex, PoisonError, Weak};

use zstep_api::{Options, Stop, View, World};

use super::{ChosenAlgorithm, Runner};
use crate::platform::drop_in_turns;

/// Keeps the plugin that was last used, so that a moving camera does not rebuild an octree for every frame.
#[derive(Clone, Default)]
pub struct RunnerCache(Arc<Mutex<Option<Kept>>>);

/// A plugin's name and options, and the world that it was prepared for.
type Kept = (String, Options, Weak<World>, Runner);

/// A window lets go of a cache between two frames, and a plugin may hold much.
impl Drop for RunnerCache {
    fn drop(&mut self) {
        let kept = Arc::get_mut(&mut self.0).and_then(|kept| kept.get_mut().ok()?.take());
        drop_in_turns(Vec::from_iter(kept));
    }
}

impl RunnerCache {
    pub fn take(&self, algorithm: &ChosenAlgorithm, view: &View) -> Result<Runner, Stop> {
        let kept = self.0.lock().unwrap_or_else(PoisonError::into_inner).take();
        let fits = |(name, options, world, _): &Kept| {
            *name == algorithm.about().name
                && *options == algorithm.device_options(view.camera().paper)
                && world.as_ptr() == Arc::as_ptr(view.world())
        };
        kept.filter(fits).map_or_else(|| algorithm.prepare(view), |(.., runner)| Ok(runner))
    }

    pub fn put(&self, algorithm: &ChosenAlgorithm, view: &View, runner: Runner) {
        let options = algorithm.device_options(view.camera().paper);
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) =
            Some((algorithm.about().name.clone(), options, Arc::downgrade(view.world()), runner));
    }
}
