//! Scene files: loading, errors, edits and saving.

mod builtin;
mod edits;
mod files;
mod first_look;
mod formats;
mod gltf;
mod mutations;
mod obj;
mod paper;
mod ron_text;
mod support;
