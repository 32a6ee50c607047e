//! All that can change the state: the user's commands, and the passing of time.

mod adding;
mod advance;
mod apply;
mod arranging;
mod choosing;
mod diagnosing;
mod dragging;
mod drawing;
mod editing;
mod files;
mod layout;
mod learning;
mod practising;
mod properties;
mod saving;
mod stepping;
mod taking;
mod touring;
mod viewing;

pub use adding::Addition;
pub use advance::{advance, keep};
pub use apply::{Command, apply};
pub use arranging::ArrangeCommand;
pub use editing::EditCommand;
pub use files::FileCommand;
pub use layout::LayoutCommand;
pub use learning::LessonCommand;
pub use practising::PracticeCommand;
pub use properties::Property;
pub use stepping::StepCommand;
pub use touring::{why_no_stop, words_edit};
pub use viewing::ViewCommand;
