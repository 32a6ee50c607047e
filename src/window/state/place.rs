//! The command, or the link, that reopens what the window shows.

use super::WindowState;
use super::carried::packed;
use crate::practice::Exercise;
use crate::run::Orbit;
use crate::scene::{Source, Up};
use crate::text::quoted;
use crate::window::TabId;

/// A lesson is reopened at its stop, which is counted from 1.
fn lesson_stop(state: &WindowState) -> Option<usize> {
    state.tour_stop.filter(|_| state.tab == TabId::Lesson).map(|index| index + 1)
}

pub fn command_line(state: &WindowState) -> String {
    let program = state.registry.program().map(|(program, _)| program);
    if let Some(stop) = lesson_stop(state) {
        return format!(
            "{} {} --stop {stop}",
            crate::text::program(),
            quoted(&state.viewpoint.scene.source.argument())
        );
    }
    let mut command = state.viewpoint.command_with(&state.algorithm, program);
    match (state.tab, &state.versus) {
        (TabId::Step, _) => {}
        (TabId::Compare, Some(versus)) => {
            command += &format!(" --vs {}", quoted(&versus.argument(state.viewpoint.paper())));
        }
        (TabId::Practice, _) => return format!("{command} --mode {}", TabId::Practice.id()),
        (tab, _) => command += &format!(" --mode {}", tab.id()),
    }
    let pixel = state.focus.pixel.map_or(String::new(), |(x, y)| format!(" --pixel {x},{y}"));
    // A scene that was opened in a tab with no steps has not been recorded yet.
    let replay = &state.playback.first.replay;
    let at = if replay.viewpoint.scene.source == state.viewpoint.scene.source { replay.position() } else { 0.into() };
    format!("{command} --at {at}{pixel}")
}

/// The part of the page's address from its `?` on.
pub fn link_query(state: &WindowState) -> String {
    let viewpoint = &state.viewpoint;
    let scene = &viewpoint.scene;
    let steps = state.tab.has_transport();
    let carried = carried_scene(state).and_then(Result::ok);
    let (kind, name) = match (&scene.source, Exercise::of(scene)) {
        _ if carried.is_some() => ("file", scene.source.ron_name()),
        (_, Some(exercise)) => ("exercise", exercise.to_string()),
        (Source::Builtin(_), _) => ("scene", scene.source.name()),
        _ => ("file", scene.source.name()),
    };
    let parameters = [
        (kind, Some(name)),
        ("algo", Some(state.algorithm.argument(viewpoint.paper()))),
        ("vs", state.versus.as_ref().filter(|_| state.tab == TabId::Compare).map(|it| it.argument(viewpoint.paper()))),
        ("mode", (!steps).then(|| state.tab.id().to_owned())),
        ("up", scene.up().filter(|&up| up != Up::default()).map(|up| up.to_string())),
        ("camera", (viewpoint.camera != 0).then(|| scene.camera_names()[viewpoint.camera].clone())),
        ("turn", (viewpoint.orbit != Orbit::default()).then(|| viewpoint.orbit.to_string())),
        ("size", (viewpoint.size != scene.size).then(|| format!("{}x{}", viewpoint.size.0, viewpoint.size.1))),
        ("pixel", state.focus.pixel.filter(|_| steps).map(|(x, y)| format!("{x},{y}"))),
        ("step", steps.then(|| state.playback.first.replay.position().to_string())),
    ];
    let parameters = match lesson_stop(state) {
        Some(stop) => vec![parameters[0].clone(), ("stop", Some(stop.to_string()))],
        None => parameters.into(),
    };
    let pairs = parameters.into_iter().filter_map(|(name, value)| Some(format!("{name}={}", escaped(&value?))));
    let carried = carried.map_or(String::new(), |letters| format!("#ron={letters}"));
    format!("?{}{carried}", pairs.collect::<Vec<_>>().join("&"))
}

/// The scene as a link carries it, or why it cannot. `None` for a built-in scene or an exercise, whose name will do.
pub fn carried_scene(state: &WindowState) -> Option<Result<String, &'static str>> {
    let scene = &state.viewpoint.scene;
    let is_built_in = matches!(scene.source, Source::Builtin(builtin) if builtin.text == scene.text);
    (!is_built_in && Exercise::of(scene).is_none()).then(|| packed(scene))
}

/// Percent-encodes a value, but for the signs that keep options and coordinates readable.
fn escaped(value: &str) -> String {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-._,:=".contains(&byte);
    value.bytes().map(|byte| if is_plain(byte) { char::from(byte).into() } else { format!("%{byte:02X}") }).collect()
}
