//! Where the pictures of two algorithms differ, what kind of difference that is, and which step is to blame.

mod causes;
mod difference;
mod observed;

pub use difference::{Difference, Example, differing};
