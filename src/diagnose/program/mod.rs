//! Names the conventions and the faults of a user's program, by trying it on small scenes.

mod conventions;
mod correct;
mod depths;
mod edges;
mod examine;
mod explained;
mod extent;
mod faults;
mod filling;
mod finding;
mod first_light;
mod hiding;
mod inquiry;
mod lapse;
mod layout;
mod mistakes;
mod outlines;
mod probes;
mod projection;
mod report;
mod sampling;
mod topic;
mod trial;

pub use correct::correct_algorithm;
pub use examine::{examine, excuses_of};
pub use explained::Excuses;
pub use finding::{Finding, Sketch};
pub use layout::{is_probe, probe_named};
pub use report::Report;
