//! What is run, from where it is seen, and what in it is picked.

use std::sync::Arc;

use glam::DVec3;
use zstep_api::{Camera, World};

use super::touring::go_to_stop;
use crate::bench::sweep::Axis;
use crate::diagnose::is_probe;
use crate::figure::Look;
use crate::figure::viewport::Zoom;
use crate::panes::{FEW_FACES, Focus, Hover};
use crate::platform::Stopwatch;
use crate::run::{ChosenAlgorithm, Orbit, Viewpoint};
use crate::scene::Up;
use crate::text::{Position, pluralize};
use crate::window::state::{
    Comparison, Diagnosis, Document, Editor, HostRequest, Place, Race, SweepRun, Verdicts, WindowState,
};
use crate::window::{Launch, TabId};

#[derive(Clone)]
pub enum ViewCommand {
    ShowTab(TabId),
    Choose(ChosenAlgorithm),
    ChooseVersus(ChosenAlgorithm),
    /// Reads the files and runs the algorithm again, as after a rebuild of the user's program.
    RunAgain,
    Camera(usize),
    /// Which axis of a bare model is up.
    Up(Up),
    Size((u16, u16)),
    /// Moves the camera by hand.
    Orbit(Orbit),
    CameraTool(bool),
    Walking(bool),
    /// So many steps to the right, up and ahead.
    Walk(DVec3),
    /// Turns the head by so many degrees to the left and down.
    LookAround(f64, f64),
    StackPyramid(bool),
    Zoom(Zoom),
    /// Shows the whole picture; if that is shown already, the scene's own camera.
    Reset,
    Look(Look),
    Numbers(bool),
    Loupe(bool),
    Hover(Hover),
    /// Picks a pixel, with the face that it shows.
    Pick(Option<(u16, u16)>, Option<u32>),
    ShowFace(bool),
    /// Closes the notice, then undoes maximizing, or else drops what is picked.
    Escape,
    Turntable(bool),
    AllThreads(bool),
    LiveSize((u16, u16)),
    /// With none, the live picture follows the window.
    OwnLiveSize(Option<(u16, u16)>),
    /// Shows a sweep, or else the race.
    TimeAlong(Option<Axis>),
    StartTiming,
    CancelTiming,
}

pub fn apply(state: &mut WindowState, command: ViewCommand) {
    let focus = &mut state.focus;
    match command {
        ViewCommand::ShowTab(tab) => {
            state.settings.prefers_workbench |= state.tab == TabId::Lesson && tab == TabId::Step;
            show_tab(state, tab);
        }
        ViewCommand::Choose(algorithm) => state.algorithm = algorithm,
        ViewCommand::ChooseVersus(algorithm) => state.versus = Some(algorithm),
        ViewCommand::RunAgain => run_again(state),
        ViewCommand::Camera(index) => {
            state.viewpoint.camera = index.min(state.viewpoint.scene.camera_names().len() - 1);
            state.viewpoint.orbit = Orbit::default();
        }
        ViewCommand::Up(up) => stand_up(state, up),
        ViewCommand::Size(size) => state.viewpoint.size = size,
        ViewCommand::Orbit(orbit) => move_camera(state, |_, _, _| orbit),
        ViewCommand::Walk(steps) => move_camera(state, |orbit, camera, world| orbit.walked(steps, camera, world)),
        ViewCommand::LookAround(left, down) => {
            move_camera(state, |orbit, camera, world| orbit.looked(left, down, camera, world));
        }
        ViewCommand::Walking(walks) => state.is_walking = walks,
        ViewCommand::StackPyramid(stacks) => focus.stacks_pyramid = stacks,
        ViewCommand::CameraTool(has_it) => state.has_camera_tool = has_it,
        ViewCommand::Zoom(zoom) => focus.zoom = zoom,
        ViewCommand::Reset if focus.zoom.factor <= 1.0 && focus.level.is_none() => {
            state.viewpoint.orbit = Orbit::default();
        }
        ViewCommand::Reset => {
            focus.zoom = Zoom::default();
            focus.level = None;
        }
        ViewCommand::Look(look) => {
            focus.look = look;
            focus.level = None;
        }
        ViewCommand::Numbers(shows) => focus.numbers = Some(shows),
        ViewCommand::Loupe(shows) => focus.hides_loupe = !shows,
        ViewCommand::Hover(hover) => focus.hover = hover,
        ViewCommand::Pick(pixel, face) => *focus = Focus { pixel, face, shows_face: false, ..*focus },
        ViewCommand::ShowFace(shows_face) => focus.shows_face = shows_face,
        ViewCommand::Escape => {
            state.notice = None;
            if state.maximized.take().is_none() {
                *focus = Focus { pixel: None, face: None, level: None, ..*focus };
            }
        }
        ViewCommand::Turntable(turns) => state.fast.turntable = turns,
        ViewCommand::AllThreads(uses_all) => state.fast.all_threads = uses_all,
        ViewCommand::LiveSize(size) => state.fast.room = Some(size),
        ViewCommand::OwnLiveSize(size) => state.fast.own_size = size,
        ViewCommand::TimeAlong(axis) => state.fast.axis = axis,
        ViewCommand::StartTiming => start_timing(state),
        ViewCommand::CancelTiming => state.fast.cancel(),
    }
}

/// `moved` gets the present move, and the scene's own camera.
fn move_camera(state: &mut WindowState, moved: impl FnOnce(Orbit, Camera, &World) -> Orbit) {
    let Viewpoint { scene, camera, orbit, size, .. } = &mut state.viewpoint;
    *orbit = moved(*orbit, scene.camera(*camera, *size), &scene.world);
    state.camera_moved = Some(Stopwatch::start());
}

fn stand_up(state: &mut WindowState, up: Up) {
    match state.document.set_up(up) {
        Ok(()) => state.viewpoint.orbit = Orbit::default(),
        Err(cause) => state.complain(cause),
    }
}

fn start_timing(state: &mut WindowState) {
    state.frames.cancel();
    state.fast.turntable = false;
    let viewpoint = state.live_viewpoint();
    let threads = state.fast.threads();
    let Some(axis) = state.fast.axis else {
        state.fast.race = Some(Race::start(&state.registry, viewpoint, &state.algorithm, threads));
        return;
    };
    let algorithms = state.registry.main_ones(&viewpoint.scene.world, Some(state.algorithm.clone()));
    let algorithms = algorithms.into_iter().map(|algorithm| algorithm.on_threads(threads)).collect();
    state.fast.sweeps.retain(|sweep| sweep.axis != axis);
    state.fast.sweeps.push(SweepRun::start(viewpoint, axis, algorithms));
}

/// Work that the new tab does not show is cancelled.
pub fn show_tab(state: &mut WindowState, tab: TabId) {
    if tab == state.tab {
        return;
    }
    let replay = &state.playback.first.replay;
    let here = (tab == TabId::Practice).then(|| (replay.serial, replay.position()));
    if let Some((serial, position)) = std::mem::replace(&mut state.practice.came_from, here)
        && serial == replay.serial
    {
        state.playback.first.go(position);
    }
    if std::mem::replace(&mut state.tab, tab) == TabId::Lesson {
        // A journey to a stop ends where it is.
        if state.playback.is_travelling() {
            state.playback.go(state.playback.first.replay.position());
        }
        state.requests.extend(std::mem::take(&mut state.is_presenting).then_some(HostRequest::FullScreen(false)));
    }
    state.is_walking &= tab.lets_walk();
    state.camera_moved = None;
    state.maximized = None;
    state.frames.stop();
    state.editor.overview.frames.stop();
    state.fast.cancel();
    state.comparison = Comparison::default();
    state.playback.second = None;
    state.playback.is_playing = false;
    if !tab.steps() && state.playback.first.replay.is_recording() {
        state.playback.first.outdate();
    }
}

fn run_again(state: &mut WindowState) {
    state.notice = None;
    state.diagnosis = Diagnosis::default();
    state.frames.stop();
    state.comparison = Comparison::default();
    state.playback.first.outdate();
    if let Some(second) = &mut state.playback.second {
        second.outdate();
    }
    state.document.reloader.ask();
    if let Some(opening) = &mut state.opening {
        opening.reloader.ask();
    }
}

/// Keeps the view, and all that refers to the scene, true to the document.
pub fn follow_document(state: &mut WindowState) {
    let scene = Arc::clone(state.document.scene());
    let is_new = !Arc::ptr_eq(&scene, &state.viewpoint.scene);
    let is_stepped = matches!(state.tab, TabId::Step | TabId::Lesson);
    // A tour that is being written in a text editor stays at its stop.
    let follows_stop = is_new && is_stepped && !state.is_practising() && state.is_at_stop() != Ok(false);
    let before = std::mem::replace(&mut state.viewpoint.scene, Arc::clone(&scene));
    if is_new {
        state.tour_stop.take_if(|index| *index >= scene.file.tour.len());
        state.hides_warnings &= scene.warnings.len() <= before.warnings.len();
        // A camera is known by its name, or if it has just got another, by its place.
        let [old, new] = [&before, &scene].map(|scene| scene.camera_names());
        let by_name = new.iter().position(|name| Some(name) == old.get(state.viewpoint.camera));
        state.viewpoint.camera = by_name.unwrap_or(if old.len() == new.len() { state.viewpoint.camera } else { 0 });
        if scene.size != before.size {
            state.viewpoint.size = scene.size;
        }
        if scene.algorithm != before.algorithm {
            choose_for_scene(state);
        }
        if follows_stop {
            go_to_stop(state, state.tour_stop);
        }
    }
    // What is drawn there is stored, so it must be in the scene's own pixels.
    if state.tab == TabId::Edit {
        state.viewpoint.size = scene.size;
    }
    let frame = state.viewpoint.frame();
    state.focus.pixel.take_if(|&mut (x, y)| !frame.contains(x, y));
    state.focus.face.take_if(|face| *face >= scene.world.face_count());
    state.editor.selection.take_if(|selection| !selection.exists_in(&scene.file));
    if state.document.gesture().is_none() {
        state.editor.drag = None;
        state.editor.held = None;
        state.viewpoint.held = None;
    }
}

fn choose_for_scene(state: &mut WindowState) {
    match state.registry.default_for(state.document.scene()) {
        Ok(algorithm) => state.algorithm = algorithm,
        Err(error) => {
            state.algorithm = state.registry.first(&state.viewpoint.scene.world);
            // The Edit tab says so at its line.
            if state.tab != TabId::Edit {
                state.complain(error.message());
            }
        }
    }
}

/// Starts afresh with another scene.
pub fn show_document(state: &mut WindowState, document: Document, launch: Option<Launch>) {
    state.document = document;
    state.viewpoint = Viewpoint::of(Arc::clone(state.document.scene()));
    let Focus { look, numbers, stacks_pyramid, hides_loupe, .. } = state.focus;
    state.focus = Focus { look, numbers, stacks_pyramid, hides_loupe, ..Focus::default() };
    state.is_walking = false;
    state.tour_stop = None;
    state.is_past_stops = false;
    state.editor = Editor::default();
    // The words of recovered edits were written for the text that those began from.
    let scene = state.document.scene();
    let stored = || scene.with_text(&scene.source, state.document.stored()).ok().map(Arc::new);
    let opened = if state.document.is_edited() { stored() } else { Some(Arc::clone(scene)) };
    state.verdicts = Verdicts::new(opened.filter(|opened| !opened.lacks_a_model()));
    state.notice = None;
    // That a new scene is empty is no news, and a probe is odd on purpose.
    let source = &state.viewpoint.scene.source;
    state.hides_warnings = source.is_untitled() || is_probe(source) || state.document.mistake().is_some();
    state.fast.forget_timings();
    state.playback.is_playing = false;
    choose_for_scene(state);
    // Step 0 of a small scene shows its outlines; that of a large one would show nothing at all.
    let is_small = state.viewpoint.scene.world.face_count() <= FEW_FACES;
    state.playback.first.want(if is_small { Place::Near(0) } else { Place::Midway });
    let asks_for_a_run = launch.as_ref().is_some_and(Launch::asks_for_a_run) || state.registry.added().is_some();
    let stops = state.viewpoint.scene.file.tour.len();
    let stop = launch.as_ref().and_then(|launch| launch.stop);
    if let Some(stop) = stop.filter(|&stop| stop > stops) {
        state.complain(format!("There is no stop {stop}: this scene's tour has {}.", pluralize(stops, "stop")));
    }
    if state.tab == TabId::Lesson || stop.is_some() {
        go_to_stop(state, Some(stop.filter(|&stop| stop <= stops).map_or(0, |stop| stop - 1)));
    } else if !asks_for_a_run {
        // The workbench keeps to the scene's own algorithm, and the lesson still begins at its beginning.
        go_to_stop(state, state.viewpoint.scene.file.tour.iter().position(|stop| stop.algorithm.is_none()));
        state.tour_stop.take_if(|index| *index > 0);
    }
    if let Some(launch) = launch {
        follow_launch(state, launch);
    }
}

fn follow_launch(state: &mut WindowState, launch: Launch) {
    if let Some(algorithm) = launch.algorithm {
        state.algorithm = algorithm;
    }
    if let Some(cause) = launch.up.and_then(|_| state.viewpoint.scene.why_up_is_ignored()) {
        state.inform(cause);
    }
    state.versus = launch.versus.or(state.versus.take());
    state.fast.own_size = launch.size;
    state.viewpoint.size = launch.size.unwrap_or(state.viewpoint.size);
    state.viewpoint.orbit = launch.orbit;
    let place = |at: Position| if at == Position::END { Place::END } else { Place::Exactly(at) };
    if let Some(at) = launch.at {
        state.playback.first.want(place(at));
    }
    state.playback.second_wants = launch.versus_at.map(place);
    match launch.camera.map(|name| state.viewpoint.scene.find_camera(&name)) {
        Some(Ok(camera)) => state.viewpoint.camera = camera,
        Some(Err(error)) => state.complain(error.message()),
        None => {}
    }
    match launch.pixel.map(|pixel| state.viewpoint.pixel(pixel)) {
        Some(Ok(pixel)) => state.focus.pixel = Some(pixel),
        Some(Err(cause)) => state.complain(cause),
        None => {}
    }
}
