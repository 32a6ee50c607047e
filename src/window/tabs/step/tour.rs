//! The tour's bar over the picture: the present stop's words, and the way to the others.

use egui::{Align, Button, Key, Layout, Rect, RichText, Sense, StrokeKind, Ui, vec2};

use crate::families::Sentence;
use crate::figure::{MARGIN, Theme, sans};
use crate::scene::{BUILTIN_SCENES, Builtin, Source};
use crate::text::printable;
use crate::window::commands::{Command, FileCommand, ViewCommand};
use crate::window::state::WindowState;
use crate::window::widgets::Screen;
use crate::window::widgets::controls::region;
use crate::window::widgets::transport::show_sentence;

const HEIGHT: f32 = 64.0;
const CONTROLS: f32 = 100.0;
const OUTDATED: &str = "Out of date: this step has changed since these words were written.";

/// Enter begins the tour or goes on with it, and Backspace goes back.
pub fn tour_key(state: &WindowState, key: Key) -> Option<Command> {
    let stop = match (key, state.tour_stop) {
        (Key::Enter, None) => 0,
        (Key::Enter, Some(index)) => index + 1,
        (Key::Backspace, Some(index)) if state.is_at_stop() == Ok(false) => index,
        (Key::Backspace, Some(index)) => index.checked_sub(1)?,
        _ => return None,
    };
    (stop < state.viewpoint.scene.file.tour.len()).then(|| ViewCommand::Tour(Some(stop)).into())
}

/// The scene that follows a built-in one in the course.
fn next_scene(state: &WindowState) -> Option<&'static Builtin> {
    let place = BUILTIN_SCENES.iter().position(|builtin| Source::Builtin(builtin) == state.viewpoint.scene.source)?;
    BUILTIN_SCENES.get(place + 1)
}

/// The same for all stops, so that the picture stands still: enough for the longest, within a third of the room.
fn height(state: &WindowState, rect: Rect) -> f32 {
    let width = rect.width() - CONTROLS - 3.0 * MARGIN - 24.0;
    let stops = state.viewpoint.scene.file.tour.iter();
    let lines = stops.map(|stop| sans(12.5).wrap(&paragraph(&stop.text), width).len()).max().unwrap_or(0);
    (15.0 * lines as f32 + 4.0).min(rect.height() / 3.0).max(HEIGHT)
}

/// A file's line breaks and indentation are not part of the words.
fn paragraph(text: &str) -> String {
    printable(text).split_whitespace().collect::<Vec<_>>().join(" ")
}

/// What a stop says, and whether that holds, once this is known.
fn words_of(state: &WindowState, index: usize, is_there: bool) -> (String, Option<bool>) {
    let scene = &state.viewpoint.scene;
    let stop = &scene.file.tour[index];
    match paragraph(&stop.text) {
        _ if !stop.has_words() && is_there => (state.playback.first.replay.sentence().to_string(), Some(true)),
        _ if !stop.has_words() => ("You have left this stop.".into(), None),
        _ if !state.verdicts.knows_stop(scene, index) => {
            ("Checking whether these words still fit their step…".into(), None)
        }
        words if state.verdicts.is_outdated(scene, index) => (format!("{OUTDATED} “{words}”"), Some(false)),
        words => (words, Some(true)),
    }
}

/// Returns what is left below.
pub fn tour_bar(ui: &Ui, screen: &mut Screen, rect: Rect) -> Rect {
    let state = screen.state;
    let theme = screen.theme;
    let Some(index) = state.tour_stop.filter(|_| rect.height() > 2.5 * HEIGHT) else { return rect };
    let (bar, rest) = rect.split_top_bottom_at_y(rect.top() + height(state, rect));
    let bar = bar.shrink2(vec2(MARGIN, 2.0));
    ui.painter().rect(bar, 6.0, theme.panel, (1.0, theme.rule), StrokeKind::Inside);
    let (left, right) = bar.split_left_right_at_x(bar.left() + CONTROLS);
    let (words, corner) = right.split_left_right_at_x(right.right() - 24.0);
    ui.painter().vline(left.right(), left.shrink(8.0).y_range(), (1.0, theme.rule));

    let status = state.is_at_stop();
    controls(ui, screen, left.shrink2(vec2(8.0, 4.0)), index, status == Ok(false));
    let (own, holds) = words_of(state, index, status == Ok(true));
    // Away from its stop, what it says is no longer about the step on show.
    let (text, color) = match (status, holds) {
        (Err(cause), _) => (cause, theme.error),
        (_, Some(false)) => (own, theme.error),
        (Ok(true), Some(true)) => (own, theme.text),
        (Ok(_), _) => (own, theme.faint),
    };
    let words = words.shrink2(vec2(0.0, 3.0)).with_min_x(words.left() + 10.0);
    if text.len() as f32 > words.width() / 2.0 {
        ui.interact(words, ui.id().with("stop"), Sense::hover()).on_hover_text(&text);
    }
    let sentence = Sentence([text, String::new(), String::new()]);
    show_sentence(ui, words, &sentence, &Theme { text: color, ..theme }, &[14.5, 13.5, 12.5, 11.0]);

    let close = &mut region(ui, "end tour", corner.shrink(2.0), Layout::top_down(Align::Center));
    screen.on_click(close.add(Button::new("×").frame(false)).on_hover_text("End the tour"), ViewCommand::Tour(None));
    rest
}

fn controls(ui: &Ui, screen: &mut Screen, rect: Rect, index: usize, is_away: bool) {
    let state = screen.state;
    let stops = state.viewpoint.scene.file.tour.len();
    let ui = &mut region(ui, "tour", rect, Layout::top_down(Align::Min));
    ui.spacing_mut().item_spacing = vec2(4.0, 3.0);
    ui.spacing_mut().interact_size.y = 22.0;
    ui.spacing_mut().button_padding = vec2(3.0, 2.0);
    ui.add_space(3.0);
    ui.label(RichText::new(format!("Tour {} of {stops}", index + 1)).size(13.5).color(screen.theme.accent));
    ui.horizontal(|ui| {
        let (label, help) =
            if is_away { ("back", "Back to this stop (Backspace)") } else { ("⏴", "The stop before (Backspace)") };
        let onwards = match next_scene(state).filter(|_| index + 1 == stops) {
            Some(next) => (
                "more",
                format!("The next scene: {}", next.title()),
                Some(FileCommand::Open(Source::Builtin(next)).into()),
            ),
            None => ("⏵", "The next stop (Enter)".into(), tour_key(state, Key::Enter)),
        };
        for (label, help, command) in [(label, help.to_owned(), tour_key(state, Key::Backspace)), onwards] {
            let button = Button::new(RichText::new(label).size(13.0)).min_size(vec2(40.0, 22.0));
            if ui.add_enabled(command.is_some(), button).on_hover_text(help).clicked() {
                screen.commands.extend(command);
            }
        }
    });
}
