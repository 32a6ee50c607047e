//! Fast mode: what is worked out from timed runs.

mod agreement;
mod measure;
mod naming;
mod phases;
mod rejections;
mod replay_cost;
mod spread;
pub mod sweep;
mod verdict;

pub use agreement::agreement;
pub use measure::{Bench, Measurement, Plan, Progress, Series, Work};
pub use naming::Naming;
pub use phases::{PHASE_GROUPS, phase_label};
pub use replay_cost::{ReplayCost, replay_cost};
pub use spread::{Spread, time_frame};
pub use verdict::verdict;
