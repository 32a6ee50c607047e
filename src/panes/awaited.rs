//! Work that a pane has done in the background. Its last result shows meanwhile.

use std::time::Duration;

use super::Input;
use crate::platform::{Cancellation, Task};

/// Up to so many faces are drawn within the frame.
pub const QUICK_FACES: u32 = 10_000;
/// A moment's wait spares most scenes a frame that lags behind.
const PATIENCE: Duration = Duration::from_millis(30);

pub struct Awaited<K, V> {
    latest: Option<(K, V)>,
    task: Option<Task<(K, V)>>,
}

impl<K, V> Default for Awaited<K, V> {
    fn default() -> Self {
        Self { latest: None, task: None }
    }
}

impl<K: PartialEq + Send + 'static, V: Send + 'static> Awaited<K, V> {
    /// The latest result. If that is not the one for `key`, `prepare` gives the work for it. Work that `is_quick` is
    /// done within the frame, and so is all work for a file.
    pub fn follow<W>(&mut self, key: K, is_quick: bool, input: &Input, prepare: impl FnOnce() -> W) -> Option<&V>
    where
        W: FnOnce(&Cancellation) -> V + Send + 'static,
    {
        self.receive(Duration::ZERO);
        if self.task.is_none() && self.latest.as_ref().is_none_or(|(known, _)| *known != key) {
            let work = prepare();
            if is_quick || input.allowance.is_none() {
                self.latest = Some((key, work(&Cancellation::default())));
            } else {
                self.task = Some(Task::start(move |outbox| outbox.send((key, work(&outbox.cancellation)))));
                self.receive(PATIENCE);
            }
        }
        if let Some(allowance) = input.allowance.filter(|_| self.task.is_some()) {
            allowance.put_off();
        }
        self.latest.as_ref().map(|(_, value)| value)
    }

    fn receive(&mut self, patience: Duration) {
        if let Some(result) = self.task.as_mut().and_then(|task| task.wait_at_most(patience)) {
            self.latest = Some(result);
            self.task = None;
        }
    }
}
