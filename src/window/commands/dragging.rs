//! Choosing and moving things in the picture.

use std::sync::Arc;

use egui::Id;
use glam::{DVec2, DVec3};
use zstep_api::View;

use crate::families::covering;
use crate::panes::aside;
use crate::scene::{Edit, Element, Placement};
use crate::window::state::{Drag, Selection, WindowState, sketch};

fn face_at(state: &WindowState, view: &View, (x, y): (u16, u16)) -> Option<u32> {
    match state.frames.frame.as_ref().filter(|frame| frame.request.viewpoint == state.viewpoint) {
        Some(frame) => frame.picture.get(x, y).face(),
        None => covering(view, (x, y)).into_iter().map(|(_, sample)| sample).min()?.face(),
    }
}

pub fn grab(state: &mut WindowState, position: DVec2, reach: f64, drags: bool) -> Result<(), String> {
    let view = state.viewpoint.view();
    state.document.end_gesture();
    let scene = Arc::clone(&state.viewpoint.scene);
    // Things can be chosen, though not moved, while the text has a mistake.
    let gesture = state.document.continue_gesture(Id::new("drag in the picture"));
    if drags {
        gesture?;
    }
    state.viewpoint.held = Some(*view.camera());
    let is_near = |point: &DVec3| aside::position_of(&view, *point).is_some_and(|at| at.distance(position) <= reach);

    // The handles of the chosen polygon come first.
    if let Some(element @ Element::Polygon(index)) = state.editor.chosen() {
        let mut points = scene.file.polygons[index].vertices();
        let middles = sketch::midpoints(&points);
        let mut vertex = points.iter().position(is_near);
        if let Some(side) = middles.iter().position(is_near).filter(|_| vertex.is_none()) {
            points.insert(side + 1, middles[side]);
            vertex = Some(side + 1);
            state.document.set_gesture_edit(Some(&Edit::SetVertices { polygon: index, vertices: points.clone() }))?;
        }
        if vertex.is_some() {
            state.editor.selection = Some(Selection { element, point: vertex });
            state.editor.drag = drags.then_some(Drag { start: position, points });
            return Ok(());
        }
    }
    let pixel = state.viewpoint.pixel(position.floor().to_array().map(|it| it as i64).into()).ok();
    let hit = pixel.and_then(|pixel| face_at(state, &view, pixel)).map(|face| match scene.model_of(face) {
        Some((model, _)) => (Element::Model(model), vec![scene.world.locate(face).0.bounds().centre()]),
        None => (Element::Polygon(face as usize), scene.file.polygons[face as usize].vertices()),
    });
    state.editor.selection = hit.as_ref().map(|(element, _)| (*element).into());
    if drags {
        state.editor.drag = hit.map(|(_, points)| Drag { start: position, points });
    } else {
        state.focus.pixel = pixel;
    }
    Ok(())
}

pub fn dragged(state: &mut WindowState, position: DVec2) -> Option<Edit> {
    let Drag { start, points } = state.editor.drag.as_ref()?;
    let before = state.document.continue_gesture(state.document.gesture()?).ok()?;
    let view = state.viewpoint.view();
    let steps = if state.editor.is_freehand { 100.0 } else { 1.0 };
    let offset = sketch::shift(&view, points[0], ((position - *start) * steps).round() / steps);
    let Selection { element, point } = state.editor.selection?;
    // In space, what is dragged lands on round numbers of the scene's own.
    let unit = sketch::round_step(sketch::shift(&view, points[0], DVec2::Y / steps).length() * 3.0);
    let round = |point: DVec3| if sketch::is_paper(&view) { point } else { point.map(|it| sketch::rounded(it, unit)) };
    Some(match (element, point) {
        (Element::Model(model), _) => {
            let old = before.file.models.get(model)?.placement();
            Edit::PlaceModel(model, Placement { translate: old.translate + round(offset), ..old })
        }
        (Element::Polygon(index), Some(vertex)) => {
            let mut vertices = points.clone();
            *vertices.get_mut(vertex)? = sketch::dragged_vertex(&view, points, state.editor.snapped(position))?;
            Edit::SetVertices { polygon: index, vertices }
        }
        (Element::Polygon(index), None) => {
            // A wall stays on the floor, and keeps round numbers.
            let is_wall = before.file.polygons.get(index)?.wall.is_some();
            let offset = if is_wall { (offset.with_z(0.0) * steps).round() / steps } else { round(offset) };
            Edit::SetVertices { polygon: index, vertices: points.iter().map(|&vertex| vertex + offset).collect() }
        }
        _ => return None,
    })
}
