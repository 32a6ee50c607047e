//! What happens with no command: loads end, runs are recorded and played, and unsaved work is kept.

use super::{adding, files, learning, practising, touring, viewing};
use crate::figure::Look;
use crate::platform::available_threads;
use crate::run::{ChosenAlgorithm, Viewpoint};
use crate::window::TabId;
use crate::window::state::{FrameRequest, Pace, Player, WindowState};

const TURNTABLE_DEGREES_A_SECOND: f64 = 30.0;
/// The camera counts as moving for so long after its last move.
const CAMERA_REST_MS: f64 = 250.0;

/// Moves on by so many seconds.
pub fn advance(state: &mut WindowState, seconds: f64, is_dragging: bool) {
    files::follow_opening(state);
    files::follow_file(state);
    state.diagnosis.poll();
    adding::place_newcomer(state);
    viewing::follow_document(state);
    state.camera_moved.take_if(|moved| moved.ms() > CAMERA_REST_MS && !is_dragging);
    if state.awaits_scene() {
        return;
    }
    if state.tab == TabId::Lesson {
        learning::follow_lesson(state);
    }
    if state.tab == TabId::Fast {
        state.verdicts.pause();
    } else {
        state.verdicts.follow(&state.viewpoint.scene, &state.registry, state.tab == TabId::Edit);
    }
    // A file that another program is editing is left as it is until it is saved here.
    let is_own_edit = state.document.undo_steps().last().is_some_and(|step| !step.precedes_reload);
    if is_own_edit && state.document.gesture().is_none() {
        touring::mark_outdated_words(state);
        viewing::follow_document(state);
    }
    match state.tab {
        TabId::Fast => run_fast(state, seconds),
        TabId::Edit => {
            draw_frame(state, state.viewpoint.clone(), state.registry.for_editing(&state.viewpoint.scene));
            draw_overview(state, is_dragging);
        }
        _ if state.camera_moved.is_some() => {
            let quickest = state.registry.quickest(&state.viewpoint.scene.world);
            draw_frame(state, state.viewpoint.clone(), quickest.on_threads(available_threads()));
        }
        _ => step(state, seconds),
    }
}

fn draw_frame(state: &mut WindowState, viewpoint: Viewpoint, algorithm: ChosenAlgorithm) {
    // There a scene in space has no choice of look.
    let look = if state.tab == TabId::Edit && !state.is_on_paper() { Look::Shaded } else { state.focus.look };
    let request = FrameRequest { viewpoint, algorithm, look, theme: state.theme, chosen: None };
    state.frames.follow(request, state.tab == TabId::Fast);
}

fn draw_overview(state: &mut WindowState, is_dragging: bool) {
    let Some(shown) = state.shown_view().filter(|_| !state.is_on_paper()) else {
        return state.editor.overview.frames.stop();
    };
    let scene = &state.viewpoint.scene;
    let chosen = Some(state.editor.chosen().map_or(0..0, |element| scene.faces_of(element)));
    let overview = &mut state.editor.overview;
    if !is_dragging {
        overview.keep_in_sight(scene, shown.camera());
    }
    if let Some((camera, size)) = overview.camera.zip(overview.size) {
        let viewpoint = Viewpoint { size, held: Some(camera), ..Viewpoint::of(scene.clone()) };
        let algorithm = state.registry.reference(&scene.world);
        overview
            .frames
            .follow(FrameRequest { viewpoint, algorithm, look: Look::Shaded, theme: state.theme, chosen }, false);
    }
}

fn run_fast(state: &mut WindowState, seconds: f64) {
    state.fast.poll();
    // A timing gets the processor to itself.
    if state.fast.is_timing() || state.fast.room.is_none() {
        return;
    }
    if state.fast.turntable {
        state.viewpoint.orbit = state.viewpoint.orbit.moved(TURNTABLE_DEGREES_A_SECOND * seconds, 0.0, 1.0);
    }
    draw_frame(state, state.live_viewpoint(), state.algorithm.clone().on_threads(state.fast.threads()));
}

fn step(state: &mut WindowState, seconds: f64) {
    state.frames.stop();
    if let Err(cause) = state.playback.first.advance(&state.viewpoint, &state.algorithm) {
        state.complain(cause);
    }
    if state.tab == TabId::Compare {
        let world = &state.viewpoint.scene.world;
        let versus = state.versus.get_or_insert_with(|| {
            let mut usual = [state.registry.reference(world), state.registry.first(world)].into_iter();
            usual.find(|other| *other != state.algorithm).unwrap_or_else(|| state.registry.quickest(world))
        });
        let second = state.playback.second.get_or_insert_with(|| Player::new(&state.viewpoint, versus));
        if let Some(place) = state.playback.second_wants.take() {
            second.want(place);
            state.playback.pace = Pace::Apart;
        }
        let advanced = second.advance(&state.viewpoint, versus);
        state.comparison.follow((state.viewpoint.clone(), state.algorithm.clone(), versus.clone()));
        if let Err(cause) = advanced {
            state.complain(cause);
        }
    }
    if state.is_practising() {
        practising::follow_run(state);
    }
    state.playback.travel(seconds);
    state.playback.play(seconds);
    state.playback.animate(seconds, state.settings.animates);
    state.playback.keep_pace();
}

/// Writes the recovery copy and the settings, if they have changed.
pub fn keep(state: &mut WindowState, is_dragging: bool) {
    if !state.has_quit
        && let Err(error) = state.recovery.keep(&state.document, &mut state.storage, is_dragging)
    {
        state.complain(format!("No recovery copy of your edits can be kept, so save them often: {error}"));
    }
    if !is_dragging && state.settings != state.stored_settings {
        state.stored_settings = state.settings.clone();
        // Settings that cannot be stored still hold until the window closes, which is not worth an interruption.
        let _ = state.settings.write(&mut state.storage);
    }
}
