//! A step-through visualizer of hidden-surface algorithms.
//!
//! To step through an algorithm of your own, implement [`api::Steppable`] and hand it to [`run_with`]. That gives
//! it the whole window and command line. [`testing::assert_follows_the_rule`] holds it to the visibility rule.
//!
//! ```no_run
//! # use zstep::api::*;
//! # struct Mine;
//! # impl Steppable for Mine {
//! #     fn about() -> About { About::new("mine", "Mine", "Draws nothing.") }
//! #     fn prepare(_: &World, _: &Options) -> Result<Self, Refusal> { Ok(Self) }
//! #     fn run(&mut self, _: &View, _: &mut Target, _: &mut impl Tracer) -> Result<(), Stop> { Ok(()) }
//! # }
//! fn main() -> std::process::ExitCode {
//!     zstep::run_with([Algorithm::of::<Mine>()])
//! }
//! ```
//!
//! Only what this page lists is a stable interface. The hidden modules are public for this project's own tests.

#![cfg_attr(target_arch = "wasm32", allow(dead_code, unused_imports, reason = "only the command line uses these"))]

pub use zstep_api as api;

mod bench;
mod charts;
#[cfg(not(target_arch = "wasm32"))]
mod cli;
mod diagnose;
#[cfg(not(target_arch = "wasm32"))]
mod export;
#[doc(hidden)]
pub mod families;
mod figure;
mod lesson;
mod panes;
#[doc(hidden)]
pub mod platform;
mod practice;
#[doc(hidden)]
pub mod replay;
#[doc(hidden)]
pub mod run;
#[doc(hidden)]
pub mod scene;
pub mod testing;
mod text;
mod window;

use std::process::ExitCode;

/// The example on the page of [`testing`] was released with this path.
#[doc(hidden)]
pub use run as registry;

/// Runs zstep as its own `main` does, with more algorithms. Scenes open with the last of them.
pub fn run_with(algorithms: impl IntoIterator<Item = api::Algorithm>) -> ExitCode {
    let mut registry = run::Registry::default();
    if let Err(cause) = algorithms.into_iter().try_for_each(|algorithm| registry.add(algorithm)) {
        eprintln!("error: {cause}");
        return ExitCode::from(2);
    }
    #[cfg(not(target_arch = "wasm32"))]
    return cli::main(registry);
    #[cfg(target_arch = "wasm32")]
    return window::open_in_page(registry);
}

#[cfg(test)]
#[path = "../tests/inside/mod.rs"]
mod tests;
