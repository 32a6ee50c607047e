//! Seeded property tests of the visibility rule, and of every algorithm that follows it.

mod algorithms;
mod blocks;
mod common;
mod conventions;
mod polygon_cutting;
mod random_scenes;
mod reported_values;
mod rule;
