//! `zstep bench`.

mod args;
mod records;
mod scenes;
mod sweep;
mod tables;

use std::io::Write;

pub use args::Args;

use super::common::Outcome;
use crate::run::Registry;

pub fn run(args: Args, registry: Registry, out: &mut dyn Write) -> Outcome {
    args.check()?;
    let registry = args.view.plugin.register(registry)?;
    match args.sweep {
        Some(axis) => sweep::run(&args, axis, &registry, out),
        None => scenes::run(&args, &registry, out),
    }
}
