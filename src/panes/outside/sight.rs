//! The picture from outside. That of a large scene is drawn in the background, and the last one shows meanwhile.

use std::sync::Arc;
use std::time::Duration;

use zstep_api::{Target, View};

use super::fates::FaceFates;
use crate::figure::{Image, Theme};
use crate::panes::Input;
use crate::platform::Task;
use crate::run::Orbit;

/// Up to so many faces are drawn within the frame.
const QUICK_FACES: u32 = 10_000;
/// A moment's wait spares most scenes a frame that lags behind.
const PATIENCE: Duration = Duration::from_millis(30);

/// The progress, the orbit, the size, and whether the theme is dark.
pub type Key = ([usize; 3], Orbit, zstep_api::Rect, bool);

pub struct Sight {
    key: Key,
    pub view: View,
    pub image: Arc<Image>,
    /// The face that each pixel shows.
    pub faces: Target,
}

#[derive(Default)]
pub struct Sights {
    latest: Option<Sight>,
    task: Option<Task<Sight>>,
}

impl Sights {
    pub fn follow(&mut self, key: Key, view: View, fates: &FaceFates, input: &Input, theme: Theme) -> Option<&Sight> {
        let is_wanted = |sight: &Sight| sight.key == key;
        self.receive(Duration::ZERO);
        if self.task.is_none() && !self.latest.as_ref().is_some_and(is_wanted) {
            let fates = fates.clone();
            let is_quick = input.allowance.is_none() || fates.world.face_count() <= QUICK_FACES;
            let step = input.replay.at();
            let draw = move || {
                let (image, faces) = fates.render(step, &view, &theme);
                Sight { key, view, image: Arc::new(image), faces }
            };
            if is_quick {
                self.latest = Some(draw());
            } else {
                self.task = Some(Task::start(move |outbox| outbox.send(draw())));
                self.receive(PATIENCE);
            }
        }
        if let Some(allowance) = input.allowance.filter(|_| self.task.is_some()) {
            allowance.put_off();
        }
        self.latest.as_ref()
    }

    fn receive(&mut self, patience: Duration) {
        if let Some(sight) = self.task.as_mut().and_then(|task| task.wait_at_most(patience)) {
            self.latest = Some(sight);
            self.task = None;
        }
    }
}
