//! What a fault or a probe is about.

/// Faults of one topic can cause each other's symptoms.
#[derive(Clone, Copy, PartialEq)]
pub enum Topic {
    Projection,
    Coverage,
    Depth,
    /// What it does with a polygon among others, and not with that polygon alone.
    Hiding,
}
