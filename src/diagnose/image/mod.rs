//! Holds a picture or a depth dump from a user's own renderer against a scene.

mod file;
mod inside;
mod matching;
mod npy;

pub use file::UserImage;
pub use matching::{ImageDifference, PixelFault};
