//! The time that the panes may take in one frame of the window. What does not fit is put off to the next.

use std::cell::Cell;
use std::ops::Range;

use crate::platform::Stopwatch;

pub struct Allowance {
    started: Stopwatch,
    has_put_off: Cell<bool>,
}

impl Allowance {
    const MS: f64 = 25.0;
    /// So many steps are read between two looks at the clock.
    const PORTION: usize = 1 << 14;

    pub fn start() -> Self {
        Self { started: Stopwatch::start(), has_put_off: Cell::new(false) }
    }

    /// Asks for another frame.
    pub fn put_off(&self) {
        self.has_put_off.set(true);
    }

    pub fn has_put_off(&self) -> bool {
        self.has_put_off.get()
    }

    /// Has `read` go on from the step after `done` up to `last`, and tells whether it got there. It always gets
    /// further, and with no allowance, to the end.
    pub fn read_steps(
        allowance: Option<&Self>,
        done: &mut usize,
        last: usize,
        mut read: impl FnMut(Range<usize>),
    ) -> bool {
        while *done < last {
            let end = last.min(*done + Self::PORTION);
            read(*done + 1..end + 1);
            *done = end;
            if let Some(allowance) = allowance.filter(|allowance| end < last && allowance.started.ms() > Self::MS) {
                allowance.put_off();
                return false;
            }
        }
        true
    }
}
