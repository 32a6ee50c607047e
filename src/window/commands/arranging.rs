//! Steering the overview, and choosing and moving things in it.

use egui::Id;
use glam::DVec2;

use super::choosing::choose;
use crate::panes::aside;
use crate::run::Orbit;
use crate::scene::Element;
use crate::window::state::{Grip, Handles, Held, Selection, Tool, WindowState};

/// Positions are in the overview's pixels, and `reach` is how far from a handle still counts as on it.
#[derive(Clone)]
pub enum ArrangeCommand {
    Resize((u16, u16)),
    Tool(Tool),
    /// By so many degrees, and enlarges.
    Turn(DVec2, f64),
    Shift(DVec2),
    ShowAll,
    /// Chooses what is at a position, and perhaps begins to drag it.
    Grab {
        position: DVec2,
        reach: f64,
        drags: bool,
    },
    DragTo(DVec2),
}

pub fn apply(state: &mut WindowState, command: ArrangeCommand) {
    let editor = &mut state.editor;
    match command {
        ArrangeCommand::Resize(size) => editor.overview.size = Some(size),
        ArrangeCommand::Tool(tool) => editor.tool = tool,
        ArrangeCommand::Turn(degrees, zoom) => editor.overview.turn(&state.viewpoint.scene, degrees, zoom),
        ArrangeCommand::Shift(pixels) => editor.overview.shift(pixels),
        ArrangeCommand::ShowAll => editor.overview.reset(),
        ArrangeCommand::Grab { position, reach, drags } => {
            state.notice = None;
            if let Err(cause) = grab(state, position, reach, drags) {
                state.complain(cause);
            }
        }
        ArrangeCommand::DragTo(position) => drag_to(state, position),
    }
}

/// The handles come first, then the points that have dots, and then the faces.
fn thing_at(state: &WindowState, position: DVec2, reach: f64) -> Option<(Selection, Grip)> {
    let frame = state.editor.overview.frames.frame.as_ref()?;
    let view = &frame.view;
    let chosen = state.editor.selection.and_then(|selection| state.handles(selection));
    let camera = state.handles(Element::Camera(state.viewpoint.camera).into());
    let dot_of = |handles: &Handles| {
        let is_near = |&point| aside::position_of(view, point).is_some_and(|at| at.distance(position) <= reach);
        Some((Selection { point: Some(handles.points.iter().position(is_near)?), ..handles.selection }, Grip::Body))
    };
    let face = || {
        let (x, y) = frame.request.viewpoint.pixel(position.floor().to_array().map(|it| it as i64).into()).ok()?;
        Some((frame.request.viewpoint.scene.element_of(frame.picture.get(x, y).face()?).into(), Grip::Body))
    };
    let on_chosen =
        chosen.as_ref().and_then(|it| dot_of(it).or_else(|| Some((it.selection, it.grip_at(view, position, reach)?))));
    // A camera's target is often within an object, and shows only while that camera is chosen.
    let on_eye = || camera.as_ref().and_then(dot_of).filter(|(selection, _)| selection.point == Some(0));
    on_chosen.or_else(on_eye).or_else(face).filter(|(selection, _)| selection.exists_in(&state.viewpoint.scene.file))
}

fn grab(state: &mut WindowState, position: DVec2, reach: f64, drags: bool) -> Result<(), String> {
    state.document.end_gesture();
    let Some((selection, grip)) = thing_at(state, position, reach) else {
        // A drag of the empty ground turns the view, and leaves the choice.
        state.editor.selection.take_if(|_| !drags);
        return Ok(());
    };
    choose(state, selection);
    let view = state.editor.overview.frames.frame.as_ref().map(|frame| frame.view.clone());
    let Some((view, shown)) = view.zip(state.shown_view()).filter(|_| drags) else { return Ok(()) };
    let Some(handles) = state.handles(selection) else { return Ok(()) };
    state.document.continue_gesture(Id::new("drag in the overview"))?;
    let camera = *shown.camera();
    state.viewpoint.held = Some(camera).filter(|_| !matches!(selection.element, Element::Camera(_)));
    state.editor.held = Some(Held { handles, grip, start: position, view, camera });
    Ok(())
}

fn drag_to(state: &mut WindowState, position: DVec2) {
    let Some((held, id)) = state.editor.held.as_ref().zip(state.document.gesture()) else { return };
    let before = state.document.continue_gesture(id).ok();
    if let Some(edit) = before.and_then(|before| held.edit(&before, position, !state.editor.is_freehand)) {
        if matches!(held.handles.selection.element, Element::Camera(_)) {
            state.viewpoint.orbit = Orbit::default();
        }
        state.editor.refusal = state.document.set_gesture_edit(Some(&edit)).err();
    }
}
