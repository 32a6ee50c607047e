//! What is wrong with a picture, and why.

mod difference;
mod distance;
mod program;

pub use difference::{Diagnosis, diagnose, differing};
pub use distance::distance_to_segment;
pub use program::{Finding, Report, Sketch, correct_algorithm, examine, source_named};
