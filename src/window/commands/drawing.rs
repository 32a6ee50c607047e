//! New polygons: drawn vertex by vertex, or put up as a wall.

use glam::{DVec2, DVec3};

use crate::scene::{Edit, POLYGON_COLORS, Rgb, SceneFile, Wall};
use crate::window::state::{Selection, WindowState, sketch};

pub fn place_vertex(state: &mut WindowState, position: DVec2, reach: f64) {
    let view = state.viewpoint.view();
    let outline = state.document.outline();
    let snapped = state.editor.snapped(position);
    let distance = |vertex: Option<&DVec3>, to: DVec2| Some(sketch::position_of(&view, *vertex?)?.distance(to));
    let closes = outline.len() >= 3 && distance(outline.first(), position).is_some_and(|it| it <= reach);
    if closes || distance(outline.last(), snapped).is_some_and(|it| it < 1e-6) {
        finish_drawing(state);
    } else {
        state.document.set_outline([outline, &[sketch::point_at(&view, snapped)]].concat());
    }
}

/// Makes the outline a polygon, if it has three vertices.
pub fn finish_drawing(state: &mut WindowState) {
    let view = state.viewpoint.view();
    let outline: Vec<DVec2> =
        state.document.outline().iter().map(|&it| view.screen_from_world(it).truncate()).collect();
    if outline.len() < 3 {
        return;
    }
    let file = &state.document.scene().file;
    let index = file.polygons.len();
    let edit = new_polygon(file, sketch::drawn(&view, &outline));
    match state.document.finish_outline(&edit) {
        Ok(()) => {
            state.editor.has_pen = false;
            state.editor.selection = Some(Selection::polygon(index));
        }
        Err(cause) => state.complain(cause),
    }
}

/// Puts a wall on whole numbers: north of the others, or else where the camera looks.
pub fn add_wall(state: &mut WindowState) -> Result<(), String> {
    finish_drawing(state);
    give_up_drawing(state);
    let scene = state.document.scene();
    let index = scene.file.polygons.len();
    let bounds = scene.world.bounds();
    let north = DVec2::new(bounds.centre().x.round(), bounds.max.y.floor() + 1.0);
    let target = state.viewpoint.view().camera().target.truncate().round();
    let middle = if bounds.is_empty() { target } else { north };
    let wall = Wall { ends: [middle - DVec2::X, middle + DVec2::X], height: Wall::USUAL_HEIGHT };
    let edit = new_polygon(&scene.file, wall.vertices().into());
    state.document.edit(&edit)?;
    state.editor.selection = Some(Selection::polygon(index));
    Ok(())
}

/// It gets the first free name, and the colour that is used least.
fn new_polygon(file: &SceneFile, vertices: Vec<DVec3>) -> Edit {
    let taken: Vec<String> = file.object_names().collect();
    let mut names = ('A'..='Z').map(String::from).chain((26..).map(|number| format!("P{number}")));
    let name = names.find(|name| !taken.contains(name)).unwrap_or_default();
    let uses = |color: &Rgb| (0..file.polygons.len()).filter(|&other| file.polygon_color(other) == *color).count();
    let color = POLYGON_COLORS.into_iter().min_by_key(uses).unwrap_or(POLYGON_COLORS[0]);
    Edit::AddPolygon { name, color, vertices }
}

/// Undo brings the vertices back.
pub fn give_up_drawing(state: &mut WindowState) {
    state.document.set_outline(Vec::new());
    state.editor.has_pen = false;
}
