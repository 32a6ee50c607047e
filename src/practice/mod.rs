//! Questions about a run's next step, their marking, and fresh exercises. Nothing here draws.

mod chooser;
mod exercise;
mod marking;
mod number;
mod question;
mod slip;
mod topics;

pub use chooser::QuestionChooser;
pub use exercise::{Exercise, ExerciseKind};
pub use marking::Marking;
pub use number::read_number;
pub use question::{Answer, Form, Question, Spoiler, Thing, Topic};
#[cfg(test)]
pub use slip::Slip;
pub use topics::ask_of_sight;
