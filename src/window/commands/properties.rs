//! Values that are typed or dragged in a field.

use egui::Id;
use glam::DVec3;
use zstep_api::View;

use crate::run::Viewpoint;
use crate::scene::{Edit, Rgb, Scene, Wall};
use crate::window::state::{WindowState, sketch};

/// The first seven are a polygon's, the next four a model's. The index is that of an axis.
#[derive(Clone)]
pub enum Property {
    Name(String),
    Color(Rgb),
    Depth(f64),
    Tilt(usize, f64),
    /// A vertex's number, and its x, y or z on paper.
    Vertex(usize, usize, f64),
    /// One of a wall's two ends, and its x or y.
    WallEnd(usize, usize, f64),
    WallHeight(f64),
    Size(f64),
    Scale(usize, f64),
    Rotate(usize, f64),
    Move(usize, f64),
    /// The words of a tour's stop.
    StopText(String),
}

/// A value takes effect as it is typed, so there is never one that a save, a click or a kill could lose.
pub fn set(state: &mut WindowState, field: Id, object: usize, property: Property) -> Result<(), String> {
    let before = state.document.continue_gesture(field);
    // A fitted camera must not follow the geometry meanwhile.
    state.viewpoint.held = Some(*state.viewpoint.view().camera());
    let view = Viewpoint { scene: before.clone(), ..state.viewpoint.clone() }.view();
    let edit = property_edit(&before, &view, object, property).ok_or_else(|| "that value gives no shape".to_owned());
    if let Err(cause) = edit.and_then(|edit| state.document.set_gesture_edit(Some(&edit))) {
        state.editor.refusal = Some(cause);
        state.document.set_gesture_edit(None)?;
    }
    Ok(())
}

fn property_edit(scene: &Scene, view: &View, object: usize, property: Property) -> Option<Edit> {
    let repose = |change: &dyn Fn(&mut sketch::Pose)| {
        let vertices = scene.file.polygons.get(object)?.vertices();
        let mut pose = sketch::pose(view, &vertices)?;
        change(&mut pose);
        let vertices = sketch::reposed(view, &vertices, pose)?;
        // Seen edge-on, it would have no fields in which to fix that.
        sketch::pose(view, &vertices).map(|_| Edit::SetVertices { polygon: object, vertices })
    };
    let place = |change: &dyn Fn(&mut [DVec3; 3])| {
        let entry = scene.file.models.get(object)?;
        let mut placement = [entry.scale(), entry.rotate(), entry.translate()];
        change(&mut placement);
        let [scale, rotate, translate] = placement;
        Some(Edit::PlaceModel { model: object, scale, rotate, translate })
    };
    let rebuild = |change: &dyn Fn(&mut Wall)| {
        let mut wall = scene.file.polygons.get(object)?.as_wall()?;
        change(&mut wall);
        Some(Edit::SetVertices { polygon: object, vertices: wall.vertices().into() })
    };
    match property {
        Property::WallEnd(end, axis, value) => rebuild(&|wall| wall.ends[end][axis] = value),
        Property::WallHeight(height) => rebuild(&|wall| wall.height = height),
        Property::StopText(text) => Some(Edit::SetStopText { stop: object, text }),
        Property::Name(name) => Some(Edit::SetPolygonName { polygon: object, name }),
        Property::Color(color) => Some(Edit::SetPolygonColor { polygon: object, color }),
        Property::Depth(depth) => repose(&|pose| pose.depth = depth),
        Property::Tilt(axis, tilt) => repose(&|pose| pose.tilt[axis] = tilt),
        Property::Vertex(vertex, axis, value) => {
            let mut vertices = scene.file.polygons.get(object)?.vertices();
            let mut moved = *vertices.get(vertex)?;
            moved[axis] = value;
            // Moved across the picture, it stays in its polygon's plane, if that has one.
            let on_plane = sketch::dragged_vertex(view, &vertices, view.screen_from_world(moved).truncate());
            vertices[vertex] = on_plane.filter(|_| axis < 2).map_or(moved, |point| moved.with_z(point.z));
            Some(Edit::SetVertices { polygon: object, vertices })
        }
        Property::Size(size) => place(&|[scale, _, _]| *scale *= size / scale.x),
        Property::Scale(axis, factor) => place(&|[scale, _, _]| scale[axis] = factor),
        Property::Rotate(axis, degrees) => place(&|[_, rotate, _]| rotate[axis] = degrees),
        Property::Move(axis, offset) => place(&|[_, _, translate]| translate[axis] = offset),
    }
}
