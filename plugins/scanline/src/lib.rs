//! The scan-line family. All sweep row by row, and only `polygon-fill` keeps a depth for the whole frame.

mod boundary;
mod common;
mod edge_pairs;
mod interval;
mod per_polygon;
mod polygon_fill;
mod single_edges;

use zstep_api::Algorithm;
#[doc(hidden)]
pub use {
    common::ActiveTable, edge_pairs::ScanLine, interval::Interval, per_polygon::PerPolygon, polygon_fill::PolygonFill,
    single_edges::ScanLineV2,
};

/// The registry's entries for those that sweep the whole picture once.
pub fn algorithms() -> [Algorithm; 4] {
    [
        Algorithm::of_finite::<ScanLine>(),
        Algorithm::of_finite::<ScanLineV2>(),
        Algorithm::of_finite::<PerPolygon>(),
        Algorithm::of_finite::<Interval>(),
    ]
}

/// The registry's entry for the one that sweeps each polygon on its own.
pub fn polygon_fill() -> Algorithm {
    Algorithm::of_finite::<PolygonFill>()
}
