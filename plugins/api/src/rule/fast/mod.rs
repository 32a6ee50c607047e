//! Tricks that give the same pixels sooner. The rule can be read without them.

pub(super) mod batch;
pub(super) mod lanes;
pub(super) mod stamp;
