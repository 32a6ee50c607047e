//! Fast mode: what is worked out from timed runs.

mod measure;
mod phases;
mod verdict;

pub use measure::{Bench, Measurement, Plan, Progress, ReplayCost, Series, agreement, replay_cost};
pub use verdict::verdict;
