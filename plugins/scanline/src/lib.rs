//! The scan-line family. All sweep the picture row by row, and keep no depth for the whole frame.

mod common;
mod edge_pairs;
mod interval;
mod per_polygon;
mod single_edges;

pub use edge_pairs::ScanLine;
use zstep_api::Algorithm;

/// The registry's entries.
pub fn algorithms() -> [Algorithm; 4] {
    [
        Algorithm::of_finite::<ScanLine>(),
        Algorithm::of_finite::<single_edges::ScanLineV2>(),
        Algorithm::of_finite::<per_polygon::PerPolygon>(),
        Algorithm::of_finite::<interval::Interval>(),
    ]
}
