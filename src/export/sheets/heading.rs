//! What stands above the tables, and makes a question sheet of them.

use zstep_api::Lens;

use crate::replay::{Replay, corners_in_world};
use crate::scene::Wall;
use crate::text::{listed, point};

/// The corners of a larger scene are not listed.
const MAX_POLYGONS: usize = 12;
const MAX_CORNERS: usize = 16;

pub struct Heading {
    pub title: String,
    /// A line for each polygon, with the numbers that all answers are worked out from.
    pub given: Vec<String>,
    /// The file of a picture to show. [`is_plain_path`] holds for it.
    pub grid: Option<String>,
}

impl Heading {
    pub fn titled(title: &str) -> Self {
        Self { title: title.into(), given: Vec::new(), grid: None }
    }
}

/// Whether LaTeX and Markdown both take a path as it is.
pub fn is_plain_path(path: &str) -> bool {
    !path.is_empty() && path.chars().all(|sign| sign.is_ascii_alphanumeric() || "._-/".contains(sign))
}

/// Those of a scene that was typed as a few polygons on paper, or as walls.
pub fn given(replay: &Replay) -> Vec<String> {
    let narrator = &replay.narrator;
    let view = replay.view();
    let polygons = &replay.viewpoint.scene.file.polygons;
    if polygons.len() > MAX_POLYGONS || polygons.len() != view.world().face_count() as usize {
        return Vec::new();
    }
    let is_on_paper = matches!(view.camera().lens, Lens::Pixels { .. });
    let line = |face: u32| {
        let name = narrator.face(face);
        let corners = corners_in_world(view.world(), face);
        if !is_on_paper {
            let [from, to] = Wall::with_corners(&corners)?.ends.map(point);
            return Some(format!("{name} is a wall from {from} to {to}, and faces to the right of that way."));
        }
        let points: Vec<String> = corners.iter().map(|corner| point(corner.truncate())).collect();
        let plane = match &view.polygons_touching(face).ok()?[..] {
            [polygon] if !narrator.is_flat() => format!(", and the plane {}", narrator.equation(polygon.id)),
            _ => String::new(),
        };
        (points.len() <= MAX_CORNERS).then(|| format!("{name} has the corners {}{plane}.", listed(&points)))
    };
    let Some(mut lines) = (0..polygons.len() as u32).map(line).collect::<Option<Vec<_>>>() else { return Vec::new() };
    if !is_on_paper && !lines.is_empty() {
        lines.push(format!("The eye is at {}.", point(view.camera().eye.truncate())));
    } else if !replay.steps.edges.all().is_empty() {
        lines.push("Edge n runs from corner n to the next.".into());
    }
    lines
}
