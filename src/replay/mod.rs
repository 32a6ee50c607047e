//! Recording a run, and going to any step of it. It knows events only through the families. Nothing here draws.

mod checkpoint;
mod culled;
mod fingerprint;
mod history;
mod judge;
mod listing;
mod recorder;
mod seeking;
pub mod summary;
mod tour;
mod travel;
pub mod uncovered;

pub use judge::{FoundStop, Judge, Unculled};
pub use listing::{Line, Listing, Procedure};
pub use recorder::{Limits, depth_range};
pub use seeking::{Replay, Status};
pub use tour::kinds_of_step;
pub use travel::{Stride, check_part};

pub use crate::text::Position;
