//! Gives a polygon other vertices, in the form in which it is written if that can hold them.

use glam::DVec3;

use super::splice::splice;
use super::write;
use crate::scene::syntax::Node;
use crate::scene::{PolygonEntry, Wall};

pub(super) fn set_vertices(text: &str, index: usize, entry: &PolygonEntry, vertices: &[DVec3]) -> String {
    match (entry.as_wall(), Wall::with_vertices(vertices)) {
        (Some(old), Some(new)) => return move_wall(text, index, old, new),
        (Some(_), None) => return wall_as_points(text, index, vertices),
        (None, _) => {}
    }
    let old = entry.vertices();
    let tolerance = write::tolerance(vertices);
    let is_on_plane =
        |vertex: &DVec3| entry.on_plane(vertex.truncate()).is_some_and(|on| on.abs_diff_eq(*vertex, tolerance));
    let stays_outline = entry.outline.is_some() && vertices.iter().all(is_on_plane);
    let changes_form = entry.outline.is_some() && !stays_outline;
    let stays_2d = entry.is_2d() && vertices.iter().all(is_on_plane);
    let dimensions = if stays_outline || stays_2d { 2 } else { 3 };
    let written = |vertex: &DVec3| write::tuple(&vertex.to_array()[..dimensions], tolerance);

    // Vertices are added or removed before the longest run that is unchanged at the end.
    let same_end = old.iter().rev().zip(vertices.iter().rev()).take_while(|(old, new)| old == new).count();
    let paired = old.len().min(vertices.len()) - same_end;
    let old_end = old.len() - same_end;
    let new_end = vertices.len() - same_end;
    let list =
        |root| Node::at(root, "polygons").nth(index).at(if entry.outline.is_some() { "outline" } else { "points" });

    let moved = splice(text, |splicer, root| {
        let items = list(root).items().zip(&old).enumerate().filter(|(place, _)| !(paired..old_end).contains(place));
        for ((_, (item, old)), new) in items.zip(vertices[..paired].iter().chain(&vertices[new_end..])) {
            if changes_form || item.value.items().count() < dimensions {
                splicer.replace(item.value, &written(new));
                continue;
            }
            for (axis, number) in item.value.items().enumerate().filter(|(axis, _)| old[*axis] != new[*axis]) {
                splicer.replace(number.value, &write::number(new[axis], tolerance));
            }
        }
    });
    let counted = splice(&moved, |splicer, root| {
        splicer.remove(list(root), |place, _| (paired..old_end).contains(&place));
        splicer.insert(list(root), paired, &vertices[paired..new_end].iter().map(written).collect::<Vec<_>>());
    });
    if !changes_form {
        return counted;
    }
    splice(&counted, |splicer, root| {
        let polygon = root.at("polygons").nth(index);
        // Beside an outline, `points` can only be an explicit `None`.
        splicer.remove(polygon, |_, item| item.key.is_some_and(|key| matches!(key.as_str(), "plane" | "points")));
        if let Some(key) = polygon.field("outline").and_then(|field| field.key) {
            splicer.replace(key, "points");
        }
    })
}

fn move_wall(text: &str, index: usize, old: Wall, new: Wall) -> String {
    let tolerance = write::tolerance(&new.vertices());
    splice(text, |splicer, root| {
        let polygon = root.at("polygons").nth(index);
        for (end, axis) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            if old.ends[end][axis] != new.ends[end][axis] {
                splicer.replace(polygon.at("wall").nth(end).nth(axis), &write::number(new.ends[end][axis], tolerance));
            }
        }
        if old.height != new.height {
            splicer.set_field(polygon, "height", &write::number(new.height, tolerance));
        }
    })
}

/// For a wall that is given another shape.
fn wall_as_points(text: &str, index: usize, vertices: &[DVec3]) -> String {
    let trimmed = splice(text, |splicer, root| {
        let is_spare = |key: &str| matches!(key, "height" | "points" | "outline" | "plane");
        splicer.remove(root.at("polygons").nth(index), |_, item| item.key.is_some_and(|key| is_spare(key.as_str())));
    });
    splice(&trimmed, |splicer, root| {
        if let Some(wall) = root.at("polygons").nth(index).field("wall")
            && let Some(key) = wall.key
        {
            splicer.replace(key, "points");
            splicer.replace(wall.value, &write::points(vertices, 3));
        }
    })
}
