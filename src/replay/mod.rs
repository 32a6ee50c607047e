//! From events to the state at any step, its sentence, and a pixel's history. Nothing here draws.

mod checkpoint;
pub mod history;
mod lane;
mod listing;
mod narrator;
mod nodes;
mod octants;
mod parts;
pub mod present;
mod recorder;
mod recording;
pub mod scan;
mod seeking;
mod sentence;
mod state;
pub mod summary;
mod tally;
mod telling;
mod tour;
mod travel;
pub mod tree;
mod update;

pub use crate::text::Position;
pub use lane::Lane;
pub use listing::Listing;
pub use narrator::Narrator;
pub use parts::{PixelTest, check_part, has_parts};
pub use recorder::{Limits, depth_range};
pub use recording::{Recording, Step, StepList};
pub use seeking::{Replay, Status};
pub use sentence::{Sentence, listed};
pub use state::{State, Subject, Trial};
pub use tally::{Fate, Reading, Tally};
pub use telling::Telling;
pub use travel::Stride;
pub use update::CellChange;
