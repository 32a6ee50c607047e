//! What all families build on. Nothing here matches on an event.

mod family;
mod lane;
mod narrator;
mod present;
mod programs;
mod recording;
mod sentence;
mod sighting;
mod state;
mod tally;
mod watch;
mod working;

pub use family::{Facts, Family, Parts};
pub use lane::{KeyStep, Lane};
pub use narrator::Narrator;
pub use present::{Present, present_polygon};
pub use recording::{BLOCK, CHUNK, LaneCounts, Recording, Step, StepList};
pub(super) use sentence::say;
pub use sentence::{Sentence, answer, area, columns};
pub use sighting::{Hit, Sighting};
pub use state::{Ledger, State};
pub use tally::{Fate, Reading, Tally};
pub use watch::{Entry, History, Outcome, PixelWatch, covering};
pub use working::{Term, Working, box_of_pixels, number, some_of, vector};
