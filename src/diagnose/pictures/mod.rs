//! Where the pictures of two algorithms differ, what kind of difference that is, and which step is to blame.

mod blame;
mod causes;
mod difference;
mod observed;

pub use blame::{Culprit, Example};
pub use difference::{Difference, differing};
