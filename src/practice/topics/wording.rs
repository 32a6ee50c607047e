//! What several topics say alike.

use glam::DVec2;
use zstep_api::{EdgeEntry, PolygonId};

use crate::families::Narrator;
use crate::practice::question::{Choice, Thing};
use crate::replay::Replay;

/// The picture names every edge of a scene with up to so many.
pub const MAX_EDGES: usize = 16;

/// An edge's vertices, the one that the sweep meets first before the other.
pub fn ends(narrator: &Narrator, polygon: PolygonId, edge: u16) -> Option<[DVec2; 2]> {
    narrator.ends(&EdgeEntry { polygon, edge, row: 0, x: 0.0, dx: 0.0, dy: 0 })
}

pub fn edge_choice(narrator: &Narrator, polygon: PolygonId, edge: u16, is_right: bool) -> Choice {
    Choice::new(Thing::Edge(polygon, edge), narrator.edge(polygon, edge), is_right)
}

/// Whether one question can be about the edges of all polygons: they are few, and no two have one name.
pub fn has_few_edges(replay: &Replay) -> bool {
    let polygons = &replay.viewpoint.scene.file.polygons;
    let view = replay.view();
    polygons.len() == view.world().face_count() as usize
        && polygons.iter().map(|polygon| polygon.vertices().len()).sum::<usize>() <= MAX_EDGES
        && (0..view.world().face_count()).all(|face| view.polygons_of(face).len() <= 1)
}

/// Whether the window has room for the depth of each pixel and each cell.
pub fn has_room_for_depths(replay: &Replay) -> bool {
    let frame = replay.view().frame();
    frame.width().max(frame.height()) <= 16
}

/// The sentence of a step. It seeks.
pub fn sentence_of(replay: &mut Replay, step: usize) -> String {
    replay.seek(step);
    replay.sentence().to_string()
}
