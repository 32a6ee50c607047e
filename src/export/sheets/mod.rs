//! Tables as text for people and for scripts.

mod choose;
mod heading;
mod latex;
mod sheet;
mod write;

pub use choose::{by_row, present};
pub use heading::{Heading, given, is_plain_path, task};
pub use latex::latex;
pub use sheet::Sheet;
pub use write::{csv, csv_text, json, markdown, markdown_text, plain};
