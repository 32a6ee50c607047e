//! A tour as a lesson: each stop's panes and words in one layout, and the course. The window and the slides share it.

mod board;
mod course;
mod layout;
mod stop;

pub use board::{Board, Tile};
pub use course::{Lesson, panes_of_question, questions};
pub use layout::Layout;
pub use stop::{check_names, focus_of, judge_stop, panes_of_stop, words_of};
