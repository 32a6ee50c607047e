//! A new polygon that is drawn vertex by vertex.

use glam::{DVec2, DVec3};
use zstep_api::Bounds;

use super::adding::{glance, new_polygon};
use crate::panes::aside;
use crate::scene::Element;
use crate::window::state::{WindowState, in_front_of, sketch};

pub fn place_vertex(state: &mut WindowState, position: DVec2, reach: f64) {
    let view = state.viewpoint.view();
    let outline = state.document.outline();
    let snapped = state.editor.snapped(position);
    let distance = |vertex: Option<&DVec3>, to: DVec2| Some(aside::position_of(&view, *vertex?)?.distance(to));
    let closes = outline.len() >= 3 && distance(outline.first(), position).is_some_and(|it| it <= reach);
    if closes || distance(outline.last(), snapped).is_some_and(|it| it < 1e-6) {
        finish_drawing(state);
    } else {
        state.document.set_outline([outline, &[sketch::point_at(&view, snapped)]].concat());
    }
}

/// Makes the outline a polygon, if it has three vertices.
pub fn finish_drawing(state: &mut WindowState) {
    if state.document.outline().len() < 3 {
        return;
    }
    let view = state.viewpoint.view();
    let outline: Vec<DVec2> =
        state.document.outline().iter().map(|&it| view.screen_from_world(it).truncate()).collect();
    // It lies in the middle of the scene's depths, unless it would be hidden there.
    let mut depth = view.screen_from_world(sketch::point_at(&view, outline[0])).z;
    let size = DVec2::new(view.frame().x1.into(), view.frame().y1.into());
    let around = Bounds::around(outline.iter().map(|&position| (position / size).extend(0.0)));
    if let Some((0.8.., nearest)) = glance(state).map(|it| it.cover(around.min.truncate(), around.max.truncate())) {
        depth = depth.min(in_front_of(&view, nearest - 1e-6, 0.0));
    }
    let file = &state.document.scene().file;
    let index = file.polygons.len();
    let edit = new_polygon(file, sketch::drawn(&view, &outline, depth));
    match state.document.finish_outline(&edit) {
        Ok(()) => {
            state.editor.has_pen = false;
            state.editor.selection = Some(Element::Polygon(index).into());
        }
        Err(cause) => state.complain(cause),
    }
}

/// Undo brings the vertices back.
pub fn give_up_drawing(state: &mut WindowState) {
    state.document.set_outline(Vec::new());
    state.editor.has_pen = false;
}
