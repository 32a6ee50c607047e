//! A file for each kind of question. All come from events, so any plugin that yields those is asked about.
//!
//! A question is left out if the run does not do what its reason says, as with a user's faulty program.

mod ended_edges;
mod farthest;
mod fate;
mod inside;
mod list;
mod nearest;
mod new_edges;
mod next_x;
mod order;
mod side;
mod slope;
mod span_pixels;
mod wording;

pub use list::{ask, may_ask};
