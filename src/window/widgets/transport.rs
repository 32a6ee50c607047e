//! The bar at the bottom: the buttons, the breadcrumb and the timeline, and the keys that go with them.

use egui::text::LayoutJob;
use egui::{
    Align, Button, FontId, Key, Label, Layout, ProgressBar, Rect, RichText, ScrollArea, Sense, TextFormat, Ui, vec2,
};

use super::controls::{caption, from_the_right, main_button, menu, menu_item, row};
use super::{Screen, Timeline};
use crate::families::Sentence;
use crate::figure::{Theme, sans};
use crate::replay::{Position, Replay, Status, Stride};
use crate::text::count;
use crate::window::commands::{Command, LayoutCommand, StepCommand};
use crate::window::state::{Dialog, Playback, SPEEDS};

const BUTTONS: f32 = 32.0;

/// What a key does in a tab that steps.
pub fn stepping_key(playback: &Playback, key: Key, shift: bool) -> Option<Command> {
    let replay = &playback.leader().replay;
    let stride = playback.stride();
    let by_polygon = if replay.strides().contains(&Stride::Polygon) { Stride::Polygon } else { stride };
    let command = match key {
        Key::ArrowRight => StepCommand::Step(replay.neighbour(true)),
        Key::ArrowLeft => StepCommand::GoInto(replay.neighbour(false)),
        Key::I => StepCommand::Step(replay.step_into()?),
        Key::ArrowDown | Key::ArrowUp => StepCommand::Go(replay.stride(stride, key == Key::ArrowDown)),
        Key::PageDown | Key::PageUp => StepCommand::Go(replay.stride(by_polygon, key == Key::PageDown)),
        Key::O => StepCommand::Go(replay.step_over(!shift)),
        Key::U => StepCommand::Go(replay.step_out()),
        Key::N => {
            let kind = replay.event()?.kind();
            StepCommand::Go(replay.steps.find(replay.at(), !shift, |step| step.event.kind() == kind)?)
        }
        Key::K => StepCommand::Go(replay.next_key_step(!shift)?),
        Key::Home => StepCommand::Go(0),
        Key::End => StepCommand::GoToEnd,
        Key::Space => StepCommand::TogglePlay,
        Key::Plus | Key::Equals => StepCommand::Speed(playback.speed() + 1),
        Key::Minus => StepCommand::Speed(playback.speed().saturating_sub(1)),
        Key::OpenBracket | Key::CloseBracket => StepCommand::SetLoopEnd { is_last: key == Key::CloseBracket },
        Key::Backslash => StepCommand::ClearLoop,
        Key::G => return Some(Dialog::GoTo.into()),
        _ => return None,
    };
    Some(command.into())
}

/// A sentence with its point in the accent colour, in the largest of `sizes` that fits into a rectangle.
pub fn show_sentence(ui: &Ui, rect: Rect, sentence: &Sentence, theme: &Theme, sizes: &[f32]) {
    for (index, &size) in sizes.iter().enumerate() {
        let mut job = LayoutJob::default();
        job.wrap.max_width = rect.width();
        if index + 1 == sizes.len() {
            // What does not fit even so ends in an ellipsis.
            let row = ui.fonts(|fonts| fonts.row_height(&FontId::proportional(size)));
            job.wrap.max_rows = (((rect.height() + 2.0) / row) as usize).max(1);
        }
        for (part, color) in sentence.0.iter().zip([theme.text, theme.accent, theme.text]) {
            job.append(part, 0.0, TextFormat::simple(FontId::proportional(size), color));
        }
        let galley = ui.fonts(|fonts| fonts.layout_job(job));
        let spare = rect.height() - galley.size().y;
        if spare >= 0.0 || index + 1 == sizes.len() {
            return ui.painter_at(rect).galley(rect.min + vec2(0.0, spare.max(0.0) / 2.0), galley, theme.text);
        }
    }
}

/// Takes the bottom of a rectangle, and returns what is left above.
pub fn transport(ui: &Ui, screen: &mut Screen, rect: Rect, timeline: &mut Timeline) -> Rect {
    let (rest, track) = rect.split_top_bottom_at_y(rect.bottom() - Timeline::height(screen, rect.height()) - 8.0);
    let (rest, bar) = rest.split_top_bottom_at_y(rest.bottom() - BUTTONS);
    timeline.show(ui, screen, track.shrink2(vec2(0.0, 4.0)));
    let ui = &mut row(ui, "transport", bar);
    buttons(ui, screen);
    ui.separator();
    from_the_right(ui, |ui| {
        position(ui, screen);
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| breadcrumb(ui, screen));
    });
    rest
}

fn buttons(ui: &mut Ui, screen: &mut Screen) {
    let playback = &screen.state.playback;
    let width = ui.available_width();
    let key_step = playback.leader().replay.steps.key_step();
    let unit = if width > 1000.0 { playback.stride().label() } else { "" };
    let [back, step] = if width > 820.0 { ["⏴ Back", "Step ⏵"] } else { ["⏴", "⏵"] };
    let play =
        main_button(&screen.theme, if playback.is_playing { "⏸ Pause" } else { "▶ Play" }).min_size(vec2(76.0, 0.0));
    ui.spacing_mut().item_spacing.x = 4.0;
    let mut add = |button: Button, help: &str, key: Key| {
        let is_enabled = key != Key::K || key_step.is_some_and(|(_, last)| last > playback.leader().replay.at());
        if ui.add_enabled(is_enabled, button).on_hover_text(help).clicked() {
            screen.commands.extend(stepping_key(playback, key, false));
        }
    };
    add(Button::new("⏮"), "The first step (Home)", Key::Home);
    add(Button::new(format!("⏪ {unit}").trim()), "The one before (↑)", Key::ArrowUp);
    add(Button::new(back), "The step before (←)", Key::ArrowLeft);
    add(play, "Space", Key::Space);
    add(Button::new(step), "The next step; within a step, its next part (→)", Key::ArrowRight);
    add(Button::new(format!("{unit} ⏩").trim()), "The next one (↓)", Key::ArrowDown);
    add(Button::new("⏭"), "The last step (End)", Key::End);
    if let Some((short, long)) = key_step.filter(|_| width > 620.0).map(|(key_step, _)| key_step.words()) {
        add(Button::new(format!("Next {short}")), &format!("The next {long} (K; with Shift, the one before)"), Key::K);
    }
    let height = ui.ctx().screen_rect().height() - 40.0;
    ui.menu_button("Go ⏷", |ui| ScrollArea::vertical().max_height(height).show(ui, |ui| go_menu(ui, screen)));
    if width > 700.0 {
        menu(ui, "speed", &SPEEDS[playback.speed()].label(), 112.0, |ui| {
            for (index, speed) in SPEEDS.into_iter().enumerate() {
                let choice = ui.selectable_label(index == playback.speed(), speed.label());
                screen.on_click(choice, StepCommand::Speed(index));
            }
        });
    }
    // Each keeps its place while it is away, so that no other button moves under the pointer.
    for (label, help, key, applies) in nesting(&playback.leader().replay).into_iter().filter(|_| width > 1100.0) {
        if ui.add_visible(applies, Button::new(label)).on_hover_text(help).clicked() {
            screen.commands.extend(stepping_key(playback, key, false));
        }
    }
}

/// The ways through nested steps: a label, what it does, its key, and whether it applies to the present step.
fn nesting(replay: &Replay) -> [(&'static str, &'static str, Key, bool); 3] {
    let depth = |step: usize| replay.steps.get(step).map(|step| step.depth);
    let at = replay.at();
    let is_within = replay.position().part.is_some();
    [
        (
            "Into",
            "Walk this step's parts: a span's pixels, an update's cells (I)",
            Key::I,
            !is_within && replay.part_count(at) > 0,
        ),
        ("Over", "Past all that this step holds (O)", Key::O, at > 0 && depth(at + 1) > depth(at)),
        ("Out", "Past the rest of the step that holds this one (U)", Key::U, is_within || depth(at) > Some(0)),
    ]
}

fn go_menu(ui: &mut Ui, screen: &mut Screen) {
    let theme = screen.theme;
    let playback = &screen.state.playback;
    let replay = &playback.leader().replay;
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.spacing_mut().interact_size.y = 20.0;
    if menu_item(ui, "To a step, row or face…", "G") {
        screen.send(Dialog::GoTo);
    }
    for (label, key) in
        [("Into the next span or update", Key::I), ("Over this step", Key::O), ("Out of this step", Key::U)]
    {
        if menu_item(ui, label, key.name()) {
            screen.commands.extend(stepping_key(playback, key, false));
        }
    }
    let mut shows_lanes = screen.state.settings.shows_lanes;
    if ui.checkbox(&mut shows_lanes, "A lane of the timeline for each kind of step").changed() {
        screen.send(LayoutCommand::ShowLanes(shows_lanes));
    }
    ui.horizontal(|ui| {
        caption(ui, &theme, "↓ and ↑ go by");
        for stride in replay.strides() {
            let choice = ui.selectable_label(stride == playback.stride(), stride.label());
            screen.on_click(choice, StepCommand::Stride(stride));
        }
    });
    ui.horizontal(|ui| {
        caption(ui, &theme, "Loop");
        for (text, is_last) in [("from here  [", false), ("to here  ]", true)] {
            screen.on_click(ui.button(text), StepCommand::SetLoopEnd { is_last });
        }
        let button = ui.add_enabled(playback.leader().looped.is_some(), Button::new("clear"));
        screen.on_click(button, StepCommand::ClearLoop);
    });
    ui.separator();
    caption(ui, &theme, "The one before and the next of a kind");
    for &kind in &replay.steps.kinds {
        ui.horizontal(|ui| {
            for (arrow, forwards) in [("⏴", false), ("⏵", true)] {
                if ui.button(arrow).clicked()
                    && let Some(step) = replay.steps.find(replay.at(), forwards, |step| step.event.kind() == kind)
                {
                    screen.send(StepCommand::Go(step));
                }
            }
            ui.label(in_words(kind.into()));
        });
    }
}

/// The step's number, and the recording's progress while there is any. Laid out from the right.
fn position(ui: &mut Ui, screen: &mut Screen) {
    let theme = screen.theme;
    let replay = &screen.state.playback.leader().replay;
    let cut = if matches!(replay.status, Status::Stopped(_)) { " recorded" } else { "" };
    ui.label(RichText::new(format!("of {}{cut}", count(replay.steps.len()))).color(theme.dim));
    ui.label(RichText::new(replay.position().in_words()).color(theme.accent));
    ui.label(RichText::new("step").color(theme.dim));
    if let Status::Recording(share) = replay.status {
        let button = ui.button("Cancel").on_hover_text("Stop recording, and keep what there is");
        screen.on_click(button, StepCommand::CancelRecording);
        let width = (ui.available_width() - 8.0).min(70.0);
        if width > 20.0 {
            ui.add(ProgressBar::new(share).desired_width(width).desired_height(8.0).fill(theme.accent));
        }
        if ui.available_width() > 70.0 {
            ui.label(RichText::new("recording").small());
        }
    }
}

fn breadcrumb(ui: &mut Ui, screen: &mut Screen) {
    let theme = screen.theme;
    let mut crumbs = screen.state.playback.leader().replay.breadcrumb();
    let room = ui.available_width() - 24.0;
    if room < 30.0 {
        return;
    }
    ui.set_clip_rect(ui.max_rect().intersect(ui.clip_rect()));
    let fits = |crumbs: &[(Position, String)]| {
        crumbs.iter().map(|(_, text)| sans(14.0).width(text) + 16.0).sum::<f32>() <= room
    };
    let first = (0..crumbs.len()).find(|&first| fits(&crumbs[first..])).unwrap_or(crumbs.len().saturating_sub(1));
    if first > 0 {
        crumbs.drain(..first - 1);
        crumbs[0].1 = "…".into();
    }
    for (index, (step, text)) in crumbs.iter().enumerate() {
        if index > 0 {
            ui.label(RichText::new("›").color(theme.faint));
        }
        let text = RichText::new(text).color(if index + 1 == crumbs.len() { theme.accent } else { theme.text });
        screen.on_click(ui.add(Label::new(text).truncate().sense(Sense::click())), StepCommand::GoInto(*step));
    }
}

/// `EdgeActivated` as "edge activated".
fn in_words(kind: &str) -> String {
    let letters = kind.chars().flat_map(|c| c.is_uppercase().then_some(' ').into_iter().chain(c.to_lowercase()));
    letters.skip(1).collect()
}
