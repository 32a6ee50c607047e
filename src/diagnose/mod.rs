//! What is wrong with a picture, and why.

mod difference;

pub use difference::{Diagnosis, diagnose, differing, distance_to_segment};
