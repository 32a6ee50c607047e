//! Seeded property tests of the visibility rule, and of every algorithm that follows it.

mod algorithms;
mod blocks;
mod common;
mod conventions;
mod cutting;
mod rule;
mod scenes;
mod shown;
