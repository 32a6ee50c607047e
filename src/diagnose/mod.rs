//! What is wrong with a picture or a program, and why.

#[cfg(not(target_arch = "wasm32"))]
mod image;
mod pictures;
mod pixels;
mod placement;
mod program;

#[cfg(not(target_arch = "wasm32"))]
pub use image::{ImageDifference, PixelFault, UserImage};
pub use pictures::{Culprit, Difference, Example, differing};
pub use pixels::neighbourhood;
pub use placement::Placement;
pub use program::{Finding, Report, Sketch, correct_algorithm, examine, excuses_of, is_probe, probe_named};
