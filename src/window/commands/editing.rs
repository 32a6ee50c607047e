//! The commands that edit the scene.

use egui::Id;
use glam::DVec2;

use super::adding::{Addition, add};
use super::choosing::{choose, edit_and_choose};
use super::dragging::{dragged, grab};
use super::drawing::{finish_drawing, give_up_drawing, place_vertex};
use super::properties::{Property, set};
use super::{touring, viewing};
use crate::run::{Orbit, Viewpoint};
use crate::scene::{Edit, Element, Value};
use crate::text::{listed, pluralize, printable};
use crate::window::TabId;
use crate::window::state::{Place, Selection, WindowState, sketch};

/// Positions are in the picture's pixels, and `reach` is how far from a handle still counts as on it.
#[derive(Clone)]
pub enum EditCommand {
    /// What it adds is chosen.
    Apply(Edit),
    /// The whole text after some typing, and whether that is undone with the typing before it.
    Type(String, bool),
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
    Set(Id, Property),
    EndGesture,
    TakeBackGesture,
    Remove(Selection),
    Reorder(Element, usize),
    Add(Addition),
    /// Writes the view that has been moved by hand into the camera that it began from.
    Aim,
    /// Shows the pixels or the step at which the expectation with this index fails.
    ShowFailure(usize),
    /// Adds the step that the Step tab shows to the tour.
    AddStop,
    /// Shows a stop in the Step tab.
    VisitStop(usize),
    /// Moves a stop to the step that the Step tab shows.
    MoveStop(usize),
    Snap(bool),
}

pub fn apply(state: &mut WindowState, command: EditCommand) {
    if !matches!(command, EditCommand::EndGesture | EditCommand::DragTo(_)) {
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
        EditCommand::Apply(edit) => edit_and_choose(state, &edit)?,
        EditCommand::Type(text, joins) => {
            // The typing may change the camera that an unfinished polygon was drawn through.
            give_up_drawing(state);
            state.document.type_text(text, joins);
        }
        // With the pen in hand and no vertex placed, it is the pen that was taken last.
        EditCommand::Undo if editor.has_pen && outline.is_empty() => editor.has_pen = false,
        EditCommand::Undo => {
            let undoes_reload = document.undo_steps().last().is_some_and(|step| step.precedes_reload);
            document.undo();
            if undoes_reload {
                state.inform("That undid a change made outside zstep. Saving removes it from the file; Redo keeps it.");
            }
        }
        EditCommand::Redo => {
            let drops_reload = document.redo_steps().last().is_some_and(|step| step.precedes_reload);
            document.redo();
            if drops_reload {
                state.inform(
                    "That edit is older than a change made outside zstep. Saving removes the change; Undo keeps it.",
                );
            }
        }
        EditCommand::TakePen => {
            document.present_scene()?;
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
            choose(state, selection);
        }
        EditCommand::Grab { position, reach, drags } => grab(state, position, reach, drags)?,
        EditCommand::DragTo(position) => {
            if let Some(edit) = dragged(state, position) {
                state.document.set_gesture_edit(Some(&edit))?;
            }
        }
        EditCommand::Set(field, property) => set(state, field, property)?,
        EditCommand::EndGesture => document.end_gesture(),
        EditCommand::TakeBackGesture => document.take_back_gesture(),
        EditCommand::Remove(selection) => remove(state, selection)?,
        EditCommand::Reorder(element, to) => {
            document.edit(&Edit::Reorder(element, to))?;
            editor.selection = Some(element.sibling(to).into());
        }
        EditCommand::Add(addition) => {
            finish_drawing(state);
            give_up_drawing(state);
            add(state, addition)?;
        }
        EditCommand::Aim => aim(state)?,
        EditCommand::ShowFailure(index) => show_failure(state, index),
        EditCommand::AddStop => edit_and_choose(state, &Edit::AddStop(Box::new(touring::present_stop(state)?)))?,
        EditCommand::VisitStop(index) => {
            viewing::show_tab(state, TabId::Lesson);
            touring::go_to_stop(state, Some(index));
        }
        EditCommand::MoveStop(index) => touring::move_stop(state, index)?,
        EditCommand::Snap(snaps) => editor.is_freehand = !snaps,
    }
    Ok(())
}

fn remove(state: &mut WindowState, selection: Selection) -> Result<(), String> {
    let scene = state.document.present_scene()?;
    let file = &scene.file;
    let element = selection.element;
    if !selection.exists_in(file) || element == Element::Scene {
        return Ok(());
    }
    if let (Element::Polygon(polygon), Some(vertex)) = (element, selection.point) {
        state.editor.selection = Some(element.into());
        let mut vertices = file.polygons[polygon].vertices();
        if vertices.len() <= 3 {
            return Err("A polygon needs three vertices. Delete once more removes the whole polygon.".into());
        }
        vertices.remove(vertex);
        return state.document.edit(&Edit::SetVertices { polygon, vertices });
    }
    if matches!(element, Element::Camera(_)) && file.count_of(element) == 1 {
        return Err("A scene needs a camera. Add another first, or change this one's kind.".into());
    }
    state.document.edit(&Edit::Remove(element))?;
    state.editor.selection = None;
    let gone = file.expectations_of(element);
    if let Some(name) = file.name_of(element).filter(|_| !gone.is_empty()) {
        let mut written: Vec<String> = gone.iter().take(3).map(|&index| file.expect[index].to_string()).collect();
        written.extend((gone.len() > 3).then(|| format!("{} more", gone.len() - 3)));
        let expectations = pluralize(gone.len(), "expectation");
        let text = format!("Deleted {name}, and with it {expectations}: {}. Undo brings all back.", listed(&written));
        state.inform(printable(&text));
    }
    Ok(())
}

fn aim(state: &mut WindowState) -> Result<(), String> {
    let Viewpoint { scene, camera, .. } = &state.viewpoint;
    let view = state.viewpoint.view();
    let (name, _) = scene.file.camera_entries()[*camera].name_and_kind();
    let aimed = Value::camera(name, &sketch::with_lens(*view.camera(), view.is_perspective()));
    state.document.edit(&Edit::Replace(Element::Camera(*camera), aimed))?;
    state.viewpoint.orbit = Orbit::default();
    Ok(())
}

fn show_failure(state: &mut WindowState, index: usize) {
    choose(state, Element::Expectation(index).into());
    let scene = state.viewpoint.scene.clone();
    let Some((Some(failure), true)) = state.verdicts.on_expectation(&scene, index) else { return };
    if let Some((algorithm, step)) = failure.step.clone() {
        viewing::show_tab(state, TabId::Step);
        state.viewpoint = Viewpoint::of(scene);
        state.algorithm = algorithm;
        state.playback.first.want(Place::Exactly(step.into()));
    }
}
