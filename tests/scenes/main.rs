//! Scene files: loading, errors, edits and saving.

mod builtin;
mod completion;
mod conventions_and_walls;
mod damaged_files;
mod edits;
mod files;
mod first_look;
mod formats;
mod gltf;
mod obj;
mod ron_text;
mod solids;
mod support;
