//! Values that are typed or dragged in a field.

use egui::Id;
use zstep_api::View;

use crate::run::Viewpoint;
use crate::scene::{Edit, Scene};
use crate::window::state::{WindowState, sketch};

/// All but the first are a polygon's, and begin with its index. An axis is given by its index too.
#[derive(Clone)]
pub enum Property {
    /// A value that needs no geometry to become an edit.
    Plain(Edit),
    Depth(usize, f64),
    Tilt(usize, usize, f64),
    /// A vertex's number, and its x, y or z.
    Vertex(usize, usize, usize, f64),
}

/// A value takes effect as it is typed, so there is never one that a save, a click or a kill could lose.
pub fn set(state: &mut WindowState, field: Id, property: Property) -> Result<(), String> {
    let before = state.document.continue_gesture(field)?;
    let is_of_geometry = !matches!(property, Property::Plain(Edit::Set(..) | Edit::Rename(..) | Edit::Replace(..)));
    // A fitted camera must not follow the geometry meanwhile.
    state.viewpoint.held = state.shown_view().filter(|_| is_of_geometry).map(|view| *view.camera());
    let view = || Viewpoint { scene: before.clone(), ..state.viewpoint.clone() }.view();
    let edit = property_edit(&before, view, property).ok_or_else(|| "that value gives no shape".to_owned());
    if let Err(cause) = edit.and_then(|edit| state.document.set_gesture_edit(Some(&edit))) {
        state.editor.refusal = Some(cause);
        state.document.set_gesture_edit(None)?;
    }
    Ok(())
}

fn property_edit(scene: &Scene, view: impl Fn() -> View, property: Property) -> Option<Edit> {
    let repose = |polygon: usize, change: &dyn Fn(&mut sketch::Pose)| {
        let view = &view();
        let vertices = scene.file.polygons.get(polygon)?.vertices();
        let mut pose = sketch::pose(view, &vertices)?;
        change(&mut pose);
        let vertices = sketch::reposed(view, &vertices, pose)?;
        // Seen edge-on, it would have no fields in which to fix that.
        sketch::pose(view, &vertices).map(|_| Edit::SetVertices { polygon, vertices })
    };
    match property {
        Property::Plain(edit) => Some(edit),
        Property::Depth(polygon, depth) => repose(polygon, &|pose| pose.depth = depth),
        Property::Tilt(polygon, axis, tilt) => repose(polygon, &|pose| pose.tilt[axis] = tilt),
        Property::Vertex(polygon, vertex, axis, value) => {
            let view = &view();
            let mut vertices = scene.file.polygons.get(polygon)?.vertices();
            let mut moved = *vertices.get(vertex)?;
            moved[axis] = value;
            // Moved across the paper, it stays in its polygon's plane, if that has one.
            let on_plane = sketch::dragged_vertex(view, &vertices, view.screen_from_world(moved).truncate());
            let on_plane = on_plane.filter(|_| axis < 2 && sketch::is_paper(view));
            vertices[vertex] = on_plane.map_or(moved, |point| moved.with_z(point.z));
            Some(Edit::SetVertices { polygon, vertices })
        }
    }
}
