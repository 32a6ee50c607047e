//! A file for each kind of question. All come from events, so any plugin that yields those is asked about.
//!
//! A question is left out if the run does not do what its reason says, as with a user's faulty program.

mod cuts;
mod edge_function;
mod list;
mod nearest;
mod octant;
mod pyramid;
mod scan_line;
mod spans;
mod wording;

pub use list::{ask, may_ask};
pub use nearest::ask_of_sight;
