//! What to run, on which view, and running it safely.

mod cache;
mod chosen;
mod guard;
mod orbit;
mod program;
mod registry;
mod runner;
mod stop;
mod viewpoint;

pub use cache::RunnerCache;
pub use chosen::ChosenAlgorithm;
pub use orbit::{Orbit, in_space};
pub use program::Program;
pub use registry::Registry;
pub use runner::Runner;
pub use viewpoint::Viewpoint;
