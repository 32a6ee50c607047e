//! Taking a scene's tour, making a stop of the present step, and keeping its words honest.

use std::sync::Arc;

use crate::figure::viewport::Zoom;
use crate::run::{Orbit, Viewpoint};
use crate::scene::{Edit, Element, Moment, TourStop};
use crate::window::state::WindowState;

/// Shows a stop, or with none, ends the tour. A stop that does not exist says so in its place.
pub fn go_to_stop(state: &mut WindowState, stop: Option<usize>) {
    let scene = Arc::clone(&state.viewpoint.scene);
    state.tour_stop = stop.filter(|&index| index < scene.file.tour.len());
    state.is_past_stops = false;
    let Some(index) = state.tour_stop else { return };
    let Ok((viewpoint, algorithm)) = state.registry.run_of_stop(&scene, index) else { return };
    state.viewpoint = viewpoint;
    state.algorithm = algorithm;
    state.is_walking = false;
    state.camera_moved = None;
    state.playback.want_stop(index);
    let focus = &mut state.focus;
    focus.pixel = scene.file.tour[index].pixel;
    focus.face = None;
    focus.shows_face = false;
    focus.level = None;
    focus.zoom = Zoom::default();
}

/// The same, but if the stop lies ahead in the run on show, the steps up to it are played.
pub fn travel_to_stop(state: &mut WindowState, index: usize) {
    go_to_stop(state, Some(index));
    let player = &state.playback.first;
    if state.settings.animates && player.shows(&state.viewpoint, &state.algorithm) && !player.replay.is_recording() {
        state.playback.travel_to_stop(index);
    }
}

/// Why the step that the Step tab shows cannot be a stop.
pub fn why_no_stop(state: &WindowState) -> Option<&'static str> {
    let replay = &state.playback.first.replay;
    let viewpoint = &replay.viewpoint;
    if state.registry.program().is_some() && !replay.algorithm.built_in {
        Some("A stop cannot name your own program.")
    } else if !viewpoint.scene.runs_like(&state.viewpoint.scene) || replay.steps.is_empty() || state.awaits_scene() {
        Some("First go to a step in the Step tab.")
    } else if viewpoint.orbit != Orbit::default() {
        Some("A stop needs one of the scene's cameras: use Keep view, then go to the step.")
    } else if viewpoint.size != viewpoint.scene.size {
        Some("A stop shows the scene at its own size.")
    } else {
        None
    }
}

/// The stop that comes back to what the Step tab shows. It has no words, and so shows the step's own sentence.
pub fn present_stop(state: &WindowState) -> Result<TourStop, String> {
    if let Some(why) = why_no_stop(state) {
        return Err(why.into());
    }
    let replay = &state.playback.first.replay;
    let Viewpoint { scene, camera, .. } = &replay.viewpoint;
    let is_usual = state.registry.written_for(scene).is_ok_and(|usual| usual == replay.algorithm);
    let at = replay.present_moment();
    Ok(TourStop {
        part: replay.position().part.filter(|_| at != Moment::Start),
        at,
        algorithm: (!is_usual).then(|| replay.algorithm.argument(replay.viewpoint.paper())),
        camera: (*camera != 0).then(|| scene.camera_names()[*camera].clone()),
        pixel: state.focus.pixel,
        show: Vec::new(),
        mark: None,
        text: String::new(),
        stress: None,
        written_for: None,
    })
}

/// Its words go along, and still say which step they were written for.
pub fn move_stop(state: &mut WindowState, index: usize) -> Result<(), String> {
    let to = present_stop(state)?;
    let scene = state.document.present_scene()?;
    let written_for = scene.file.tour.get(index).and_then(|stop| state.verdicts.written_for(stop));
    let fields = vec![
        ("at", (&to.at).into()),
        ("part", to.part.into()),
        ("algorithm", to.algorithm.as_deref().into()),
        ("camera", to.camera.as_deref().into()),
        ("pixel", to.pixel.into()),
        ("written_for", written_for.into()),
    ];
    state.document.edit(&Edit::Set(Element::Stop(index), fields))
}

/// Gives a stop words that are written for its step as that now is.
pub fn words_edit(state: &WindowState, index: usize, words: &str) -> Edit {
    let has_words = !words.is_empty();
    let found = state.verdicts.on_stop(&state.viewpoint.scene, index).and_then(|(found, _)| found.as_ref().ok());
    let mut fields = vec![("text", has_words.then_some(words).into())];
    if found.is_some() || !has_words {
        fields.push(("written_for", found.filter(|_| has_words).map(|found| found.fingerprint.as_str()).into()));
    }
    Edit::Set(Element::Stop(index), fields)
}

/// Where an edit has changed a step, writes down which step the words were for, so that this outlasts a save.
pub fn mark_outdated_words(state: &mut WindowState) {
    let scene = Arc::clone(state.document.scene());
    if scene.text != state.document.text() {
        return;
    }
    let is_outdated = |index| state.verdicts.knows_stop(&scene, index) && state.verdicts.is_outdated(&scene, index);
    for (stop, index) in scene.file.tour.iter().zip(0..).filter(|(it, at)| it.written_for.is_none() && is_outdated(*at))
    {
        let mark = Edit::set(Element::Stop(index), "written_for", state.verdicts.written_for(stop));
        // It adds one string to a text that has no mistake.
        let _ = state.document.amend(&mark);
    }
}
