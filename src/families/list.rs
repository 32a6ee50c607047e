//! The list of families.

use std::sync::LazyLock;

use zstep_api::{Event, Kind};

use super::common::Family;
use super::{blocks, cuts, edge_function, faces, notes, octree, pyramid, ray, scan_line, spans, tree};

/// A value is asked of them in this order, so a plugin's own comes first.
pub const FAMILIES: [&Family; 11] = [
    &notes::FAMILY,
    &faces::FAMILY,
    &spans::FAMILY,
    &octree::FAMILY,
    &pyramid::FAMILY,
    &scan_line::FAMILY,
    &edge_function::FAMILY,
    &ray::FAMILY,
    &blocks::FAMILY,
    &tree::FAMILY,
    &cuts::FAMILY,
];

/// A later `zstep-api` may have more kinds, so a kind with no family fails a test and not the build.
static BY_KIND: LazyLock<[&Family; Kind::TOTAL]> = LazyLock::new(|| {
    let mut by_kind = [&Family::DEFAULT; Kind::TOTAL];
    for family in FAMILIES {
        for &kind in family.kinds {
            by_kind[kind as usize] = family;
        }
    }
    by_kind
});

#[inline]
pub fn family_of(event: &Event) -> &'static Family {
    BY_KIND[event.kind() as usize]
}
