//! When to give up. How often polygons will be cut is not known beforehand, but their first cuts tell much.

/// The share of its limit that a run may spend before it has finished any polygon.
const HEAD_START: f64 = 1.0 / 16.0;

/// A run earns the rest of its limit as it finishes polygons, so a hopeless one stops early.
pub struct Budget {
    limit: f64,
    polygons: f64,
    finished: f64,
}

impl Budget {
    pub fn new(limit: u64, polygons: usize) -> Self {
        Self { limit: limit as f64, polygons: polygons.max(1) as f64, finished: 0.0 }
    }

    /// A piece that so many cuts made is finished. Each cut halves what it counts for.
    pub fn finish(&mut self, cuts: usize) {
        self.finished += 0.5_f64.powi(cuts as i32);
    }

    pub fn allows(&self, spent: u64) -> bool {
        spent as f64 <= self.limit * (HEAD_START + self.finished / self.polygons).min(1.0)
    }
}
