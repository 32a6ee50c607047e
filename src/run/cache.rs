use std::sync::{Arc, Mutex, PoisonError, Weak};

use zstep_api::{Stop, World};

use super::{ChosenAlgorithm, Runner};

/// Keeps the plugin that was last used, so that a moving camera does not rebuild an octree for every frame.
#[derive(Clone, Default)]
pub struct RunnerCache(Arc<Mutex<Option<Kept>>>);

type Kept = (ChosenAlgorithm, Weak<World>, Runner);

impl RunnerCache {
    pub fn take(&self, algorithm: &ChosenAlgorithm, world: &Arc<World>) -> Result<Runner, Stop> {
        let kept = self.0.lock().unwrap_or_else(PoisonError::into_inner).take();
        match kept {
            Some((known, of, runner)) if known == *algorithm && of.as_ptr() == Arc::as_ptr(world) => Ok(runner),
            _ => algorithm.prepare(world),
        }
    }

    pub fn put(&self, algorithm: &ChosenAlgorithm, world: &Arc<World>, runner: Runner) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) =
            Some((algorithm.clone(), Arc::downgrade(world), runner));
    }
}
