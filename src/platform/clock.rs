//! Measuring time, in a browser too.

/// Milliseconds since some moment.
#[cfg(not(target_arch = "wasm32"))]
fn now() -> f64 {
    static ORIGIN: std::sync::LazyLock<std::time::Instant> = std::sync::LazyLock::new(std::time::Instant::now);
    ORIGIN.elapsed().as_secs_f64() * 1000.0
}

#[cfg(target_arch = "wasm32")]
use super::browser::now;

#[derive(Clone, Copy, Debug)]
pub struct Stopwatch(f64);

impl Stopwatch {
    pub fn start() -> Self {
        Self(now())
    }

    pub fn ms(&self) -> f64 {
        now() - self.0
    }

    /// The time so far; then it starts again.
    pub fn lap(&mut self) -> f64 {
        let started = std::mem::replace(&mut self.0, now());
        self.0 - started
    }
}

pub fn seconds_since_1970() -> f64 {
    macroquad::miniquad::date::now()
}
