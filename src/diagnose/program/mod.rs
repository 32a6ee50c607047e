//! Names the conventions and the faults of a user's program, by trying it on small scenes.

mod conventions;
mod correct;
mod depths;
mod edges;
mod examine;
mod extent;
mod faults;
mod filling;
mod first_light;
mod inquiry;
mod layout;
mod mistakes;
mod outlines;
mod probes;
mod report;
mod sampling;
mod trial;

pub use correct::correct_algorithm;
pub use examine::examine;
pub use layout::probe_named;
pub use report::{Finding, Report, Sketch};
