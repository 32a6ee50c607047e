//! Tricks that give the same pixels sooner. The rule can be read without them.
//!
//! The vector code here repeats the rule's sums, operation for operation, on 8 or 16 numbers at once. It is compiled
//! for each instruction set, and the best one is chosen at run time. All that it calls must be `#[inline(always)]`, or
//! that part would be compiled for the oldest processor.

pub(super) mod batch;
pub(super) mod dots;
pub(super) mod lanes;
mod masks;
mod planes;
pub(super) mod primitives;
pub(super) mod stamp;
mod survey;
pub(super) mod vertices;
