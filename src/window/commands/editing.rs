//! The commands that edit the scene.

use egui::Id;
use glam::DVec2;

use super::dragging::{dragged, grab};
use super::drawing::{add_wall, finish_drawing, give_up_drawing, place_vertex};
use super::properties::{Property, set};
use crate::run::Orbit;
use crate::scene::Edit;
use crate::window::state::{Selection, WindowState, sketch};

/// Positions are in the picture's pixels, and `reach` is how far from a handle still counts as on it.
#[derive(Clone)]
pub enum EditCommand {
    Apply(Edit),
    Undo,
    Redo,
    TakePen,
    PlaceVertex {
        position: DVec2,
        reach: f64,
    },
    TakeBackVertex,
    FinishDrawing,
    GiveUpDrawing,
    Select(Selection),
    /// Chooses what is at a position, and perhaps begins to drag it.
    Grab {
        position: DVec2,
        reach: f64,
        drags: bool,
    },
    DragTo(DVec2),
    /// A value from the field with this id. It names its object, so it cannot land on another.
    Set(Id, usize, Property),
    EndGesture,
    TakeBackGesture,
    Remove(Selection),
    Reorder {
        from: usize,
        to: usize,
    },
    AddWall,
    AddModel(String),
    KeepView,
    Snap(bool),
}

pub fn apply(state: &mut WindowState, command: EditCommand) {
    if !matches!(command, EditCommand::EndGesture) {
        state.editor.refusal = None;
        state.notice = None;
    }
    if let Err(cause) = try_to_apply(state, command) {
        state.complain(cause);
    }
}

fn try_to_apply(state: &mut WindowState, command: EditCommand) -> Result<(), String> {
    let WindowState { document, editor, .. } = state;
    let outline = document.outline();
    match command {
        EditCommand::Apply(edit) => document.edit(&edit)?,
        // With the pen in hand and no vertex placed, it is the pen that was taken last.
        EditCommand::Undo if editor.has_pen && outline.is_empty() => editor.has_pen = false,
        EditCommand::Undo => {
            let undoes_reload = document.undo_steps().last().is_some_and(|step| step.precedes_reload);
            document.undo()?;
            if undoes_reload {
                state.inform("That undid a change made outside zstep. Saving removes it from the file; Redo keeps it.");
            }
        }
        EditCommand::Redo => {
            let drops_reload = document.redo_steps().last().is_some_and(|step| step.precedes_reload);
            document.redo()?;
            if drops_reload {
                state.inform(
                    "That edit is older than a change made outside zstep. Saving removes the change; Undo keeps it.",
                );
            }
        }
        EditCommand::TakePen => {
            finish_drawing(state);
            state.editor.has_pen = true;
            state.editor.selection = None;
        }
        EditCommand::PlaceVertex { position, reach } => place_vertex(state, position, reach),
        EditCommand::TakeBackVertex => document.set_outline(outline[..outline.len().saturating_sub(1)].to_vec()),
        EditCommand::FinishDrawing if outline.len() < 3 => return Err("A polygon needs three vertices.".into()),
        EditCommand::FinishDrawing => finish_drawing(state),
        EditCommand::GiveUpDrawing => give_up_drawing(state),
        EditCommand::Select(selection) => {
            finish_drawing(state);
            give_up_drawing(state);
            state.editor.selection = Some(selection);
        }
        EditCommand::Grab { position, reach, drags } => grab(state, position, reach, drags)?,
        EditCommand::DragTo(position) => {
            if let Some(edit) = dragged(state, position) {
                state.document.set_gesture_edit(Some(&edit))?;
            }
        }
        EditCommand::Set(field, object, property) => set(state, field, object, property)?,
        EditCommand::EndGesture => document.end_gesture(),
        EditCommand::TakeBackGesture => document.take_back_gesture()?,
        EditCommand::Remove(selection) => remove(state, selection)?,
        EditCommand::Reorder { from, to } => {
            document.edit(&Edit::MovePolygon { from, to })?;
            editor.selection = Some(Selection::polygon(to));
        }
        EditCommand::AddWall => add_wall(state)?,
        EditCommand::AddModel(path) => {
            let view = state.viewpoint.view();
            state.document.edit(&Edit::AddModel { path: path.clone() })?;
            state.editor.selection = Some(Selection::Model(state.document.scene().file.models.len() - 1));
            state.editor.newcomer = Some((path, view));
        }
        EditCommand::KeepView => keep_view(state)?,
        EditCommand::Snap(snaps) => editor.is_freehand = !snaps,
    }
    Ok(())
}

fn remove(state: &mut WindowState, selection: Selection) -> Result<(), String> {
    if !selection.exists_in(&state.document.scene().file) {
        return Ok(());
    }
    state.editor.selection = None;
    let edit = match selection {
        Selection::Polygon { index, vertex: Some(vertex) } => {
            state.editor.selection = Some(Selection::polygon(index));
            let mut vertices = state.document.scene().file.polygons[index].vertices();
            if vertices.len() <= 3 {
                return Err("A polygon needs three vertices. Delete once more removes the whole polygon.".into());
            }
            vertices.remove(vertex);
            Edit::SetVertices { polygon: index, vertices }
        }
        Selection::Polygon { index, .. } => Edit::RemovePolygon(index),
        Selection::Model(index) => Edit::RemoveModel(index),
    };
    state.document.edit(&edit)
}

fn keep_view(state: &mut WindowState) -> Result<(), String> {
    let taken = state.viewpoint.scene.camera_names();
    let name = (1..).map(|number| format!("view-{number}")).find(|name| !taken.contains(name)).unwrap_or_default();
    state.document.edit(&Edit::AddCamera { name, camera: *state.viewpoint.view().camera() })?;
    state.viewpoint.scene = state.document.scene().clone();
    state.viewpoint.camera = state.viewpoint.scene.camera_names().len() - 1;
    state.viewpoint.orbit = Orbit::default();
    Ok(())
}

/// Once an added model has loaded, it is brought into the view that it was added to, unless the user has placed it.
pub fn place_newcomer(state: &mut WindowState) {
    let document = &mut state.document;
    let is_ready = !document.reloader.is_busy() && document.gesture().is_none();
    let Some((path, view)) = state.editor.newcomer.take_if(|_| is_ready) else { return };
    let scene = document.scene();
    let model = scene.file.models.len().saturating_sub(1);
    let Some((entry, bounds)) = scene.file.models.last().zip(scene.model_bounds(model)) else { return };
    let is_untouched = entry.path == path && entry.world_from_model() == glam::DAffine3::IDENTITY;
    let has_surroundings = view.world().face_count() > 0 || sketch::is_paper(&view);
    if let Some([scale, rotate, translate]) = sketch::into_sight(&view, bounds)
        && is_untouched
        && has_surroundings
    {
        let edit = Edit::PlaceModel { model, scale, rotate, translate };
        // If it cannot be placed, it stays where its file has it.
        let _ = document.amend(&edit);
    }
}
