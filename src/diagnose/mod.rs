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
pub use program::{
    Excuses, Finding, Report, Sketch, conventions_of, correct_algorithm, examine, is_probe, probe_named,
};
