//! Taking a scene's tour, and making a stop of the present step.

use std::sync::Arc;

use crate::figure::viewport::Zoom;
use crate::run::Orbit;
use crate::scene::{Moment, SceneFile, TourStop};
use crate::window::state::{Place, WindowState};

/// Shows a stop, or with none, ends the tour. A stop that does not exist says so in its place.
pub fn go_to_stop(state: &mut WindowState, stop: Option<usize>) {
    let scene = Arc::clone(&state.viewpoint.scene);
    state.tour_stop = stop.filter(|&index| index < scene.file.tour.len());
    let Some(index) = state.tour_stop else { return };
    let Ok((viewpoint, algorithm)) = state.registry.run_of_stop(&scene, index) else { return };
    state.viewpoint = viewpoint;
    state.algorithm = algorithm;
    state.is_walking = false;
    state.playback.is_playing = false;
    state.playback.first.want(Place::Stop(index));
    let focus = &mut state.focus;
    focus.pixel = scene.file.tour[index].pixel;
    focus.face = None;
    focus.shows_face = false;
    focus.level = None;
    focus.zoom = Zoom::default();
}

/// The stop that would come back to what the Step tab shows, or why no stop can.
pub fn present_stop(state: &WindowState) -> Result<TourStop, &'static str> {
    let replay = &state.playback.first.replay;
    let viewpoint = &state.viewpoint;
    let scene = &viewpoint.scene;
    let without_words = |file: &SceneFile| SceneFile { tour: Vec::new(), expect: Vec::new(), ..file.clone() };
    let is_same_run = replay.algorithm == state.algorithm
        && replay.view().frame() == viewpoint.frame()
        && replay.viewpoint.camera == viewpoint.camera
        && replay.viewpoint.orbit == viewpoint.orbit
        && without_words(&replay.viewpoint.scene.file) == without_words(&scene.file);
    if state.registry.program().is_some() && !state.algorithm.built_in {
        return Err("A stop cannot name your own program.");
    } else if viewpoint.orbit != Orbit::default() {
        return Err("A stop needs one of the scene's cameras: use Keep view, then go to the step.");
    } else if viewpoint.size != scene.size {
        return Err("A stop shows the scene at its own size.");
    } else if !is_same_run || state.awaits_scene() {
        return Err("Go to a step in the Step tab, and add it here as a stop.");
    }
    let at = match replay.at() {
        0 => Moment::Start,
        _ if replay.is_over() => Moment::End,
        step => Moment::Step(step),
    };
    let usual = state.registry.written_for(scene).ok();
    Ok(TourStop {
        at,
        part: replay.position().part,
        algorithm: (usual.as_ref() != Some(&state.algorithm)).then(|| state.algorithm.argument(viewpoint.paper())),
        camera: (viewpoint.camera != 0).then(|| scene.camera_names()[viewpoint.camera].clone()),
        pixel: state.focus.pixel,
        text: replay.sentence().to_string(),
    })
}
