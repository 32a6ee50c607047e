//! Scene files: loading, errors, edits and saving.

mod builtin;
mod edits;
mod files;
mod mutations;
mod obj;
mod paper;
mod ron_text;
mod support;
