//! What can be wrong with a model in any format, said in one way.

use glam::DVec3;
use zstep_api::MAX_CORNERS;

use crate::scene::Diagnostic;
use crate::scene::format::MAX_MAGNITUDE;
use crate::text::count;

pub(super) const FETCH_AGAIN: &str = "download or export it again";
pub(super) const USABLE_POSITION: &str =
    "a coordinate must be finite, and at most 1e100 in size; fix or export it again";

pub(super) fn is_usable(position: DVec3) -> bool {
    position.abs().cmple(DVec3::splat(MAX_MAGNITUDE)).all()
}

/// `whose` is a vertex or a triangle, with its number.
pub(super) fn unusable_position(file: &str, whose: &str, position: DVec3) -> Diagnostic {
    let DVec3 { x, y, z } = position;
    Diagnostic::in_file(file, format!("{whose} has no usable position: ({x:?}, {y:?}, {z:?})")).help(USABLE_POSITION)
}

pub(super) fn cut_short(file: &str, how: &str) -> Diagnostic {
    Diagnostic::in_file(file, format!("the file is cut short: {how}")).help(FETCH_AGAIN)
}

pub(super) fn no_faces(file: &str, found: &str) -> Diagnostic {
    Diagnostic::in_file(file, format!("the file has no faces: {found}"))
        .help("zstep draws polygons; export the model as a mesh")
}

pub(super) fn point_cloud(vertices: u64) -> String {
    format!("it is a point cloud of {}", vertex_count(vertices))
}

pub(super) fn vertex_count(vertices: u64) -> String {
    format!("{} {}", count(vertices), if vertices == 1 { "vertex" } else { "vertices" })
}

pub(super) fn too_many_vertices() -> String {
    format!("a face may have at most {} vertices", count(MAX_CORNERS as u64))
}

/// What follows the name of the first of so many faces that have under three vertices.
pub(super) fn draws_nothing(short_faces: u64) -> String {
    let others =
        if short_faces > 1 { format!(", like {} more after it", count(short_faces - 1)) } else { String::new() };
    format!("has under three vertices and draws nothing{others}")
}
