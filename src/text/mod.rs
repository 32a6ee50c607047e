//! Numbers and names, as people read and type them.

pub mod arguments;
mod ids;
mod names;
mod numbers;

pub use ids::Name;
pub use names::{needs_system_font, printable, quoted, shorten, steers_text};
pub use numbers::{contrast, count, memory, millis, real, several, slope};
