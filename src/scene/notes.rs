//! Warnings about a scene that loads, but may not be what its author meant.

use encoding_rs::Encoding;
use glam::DVec2;

use super::syntax::{Kind, Tokens};
use super::{CameraEntry, Diagnostic, Scene, coplanar};

/// So many polygons are named for each kind of fault.
const MAX_NAMED: usize = 5;
/// So many polygons are held against each other, at every edit.
const MAX_SEARCHED: usize = 10_000;

pub(super) fn warped_polygons(scene: &Scene) -> Vec<Diagnostic> {
    let text = scene.scene_text();
    let warped = (0..scene.file.polygons.len()).filter(|&index| scene.world.models()[0].mesh.is_warped(index as u32));
    let note = |index| {
        let cause = format!("polygon `{}` is not flat, so it is drawn as triangles", scene.file.polygon_name(index));
        let help = "move its vertices into one plane, or write it as an `outline` on a `plane`";
        text.error(text.entry("polygons", index).at("points"), cause).help(help).into_warning()
    };
    warped.take(MAX_NAMED).map(note).collect()
}

/// A z that is left out by mistake would pass for 0.
pub(super) fn points_without_z(scene: &Scene) -> Vec<Diagnostic> {
    let text = scene.scene_text();
    let mixed = scene.file.polygons.iter().enumerate().filter(|(_, entry)| !entry.is_2d());
    let notes = mixed.filter_map(|(index, entry)| {
        let point = entry.points.as_ref()?.iter().position(|point| point.z.is_none())?;
        let cause =
            format!("this point has no z, unlike others of `{}`, and gets z = 0", scene.file.polygon_name(index));
        let note = text.error(text.entry("polygons", index).at("points").nth(point), cause);
        Some(note.help("write its z, or leave out all of them").into_warning())
    });
    notes.take(MAX_NAMED).collect()
}

/// It is no error, since a wall may pass through this as its four numbers are typed one by one.
pub(super) fn walls_without_length(scene: &Scene) -> Vec<Diagnostic> {
    let text = scene.scene_text();
    let is_point =
        |index: &usize| scene.file.polygons[*index].as_wall().is_some_and(|wall| wall.ends[0] == wall.ends[1]);
    let note = |index| {
        let cause =
            format!("the two ends of wall `{}` are one point, so it is not drawn", scene.file.polygon_name(index));
        text.error(text.entry("polygons", index).at("wall"), cause).help("move one of them").into_warning()
    };
    (0..scene.file.polygons.len()).filter(is_point).take(MAX_NAMED).map(note).collect()
}

/// An exercise whose picture is too small has tables that differ from those on paper.
pub(super) fn off_the_paper(scene: &Scene) -> Vec<Diagnostic> {
    let text = scene.scene_text();
    let file = &scene.file;
    let is_in_pixels = |camera: &CameraEntry| matches!(camera, CameraEntry::Pixels { .. });
    if file.convention.is_some() && !file.camera_entries().iter().any(is_in_pixels) {
        let note = text.error(text.root().at("convention"), "the convention has no effect: no camera is `Pixels`");
        return vec![note.help("add `Pixels` to `cameras`").into_warning()];
    }
    if !file.is_paper() || !is_in_pixels(&file.camera_entries()[0]) {
        return Vec::new();
    }
    let low = DVec2::ZERO - file.convention.unwrap_or_default().paper().shift();
    let high = low + DVec2::new(scene.size.0.into(), scene.size.1.into());
    let notes = file.polygons.iter().enumerate().filter_map(|(index, entry)| {
        let vertices = entry.vertices().into_iter().map(|vertex| vertex.truncate());
        let (place, vertex) = vertices.enumerate().find(|(_, vertex)| vertex.clamp(low, high) != *vertex)?;
        let list = text.entry("polygons", index).at(entry.form());
        let (width, height) = scene.size;
        let name = file.polygon_name(index);
        let cause =
            format!("polygon `{name}` reaches outside the {width} x {height} picture, at ({}, {})", vertex.x, vertex.y);
        let cure = if vertex.cmplt(low).any() { "move all vertices by the same whole number" } else { "raise `size`" };
        let help = format!("rows and pixels outside are left out, in the tables too; {cure}");
        Some(text.error(list.nth(place), cause).help(help).into_warning())
    });
    notes.take(MAX_NAMED).collect()
}

/// Under a `Pixels` camera round numbers tie exactly, and exercises rely on that.
pub(super) fn polygons_in_one_plane(scene: &Scene) -> Vec<Diagnostic> {
    let file = &scene.file;
    if (0..file.camera_entries().len()).all(|camera| scene.is_in_pixels(camera)) {
        return Vec::new();
    }
    let text = scene.scene_text();
    let searched = file.polygons.len().min(MAX_SEARCHED) as u32;
    let mut pairs = coplanar::overlapping(&scene.world, searched, scene.cull_back_faces, MAX_NAMED);
    pairs.sort_unstable();
    let note = |(first, second): (u32, u32)| {
        let names = [first, second].map(|index| file.polygon_name(index as usize));
        let cause = format!(
            "polygons `{}` and `{}` overlap in one plane, so under a 3D camera rounding may decide which shows (z-fighting)",
            names[0], names[1]
        );
        let help = "the lower number wins only an exact tie; move one of them a little off the plane";
        text.error(text.entry("polygons", second as usize), cause).help(help).into_warning()
    };
    pairs.into_iter().map(note).collect()
}

/// A wrong guess does no harm in a comment, but it does in a name or a title.
pub(super) fn guessed_code_page(scene: &Scene, page: &'static Encoding) -> Option<Diagnostic> {
    let mut strings = Tokens::new(&scene.text, 0..scene.text.len()).filter(|token| token.kind == Kind::String);
    let string = strings.find(|token| !scene.text[token.span()].is_ascii())?;
    let cause = format!("the file is not UTF-8; its text was read as {}", page.name());
    Some(
        scene
            .scene_text()
            .error(string.span(), cause)
            .help("if this looks wrong, save the file as UTF-8")
            .into_warning(),
    )
}
