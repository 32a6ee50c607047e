//! The Fast tab: the algorithm live at full speed, and a race of all algorithms on the same view.

mod chart;

use egui::{Align2, CursorIcon, Key, ProgressBar, Rect, RichText, ScrollArea, Ui, Vec2, vec2};
use zstep_api::MAX_SIDE;

use super::Tab;
use crate::bench::{agreement, verdict};
use crate::figure::viewport::{Viewport, Zoom};
use crate::figure::{MARGIN, pen, sans};
use crate::platform::available_threads;
use crate::text::{count, millis, several};
use crate::window::TabId;
use crate::window::commands::{Command, ViewCommand};
use crate::window::state::{PLAN, Race, WindowState};
use crate::window::widgets::Screen;
use crate::window::widgets::columns::{Side, columns};
use crate::window::widgets::controls::{caption, main_button, stack};
use crate::window::widgets::messages::messages;
use crate::window::widgets::picture_view::{steer, toolbar};

const BEFORE_A_RACE: &str = "Each algorithm draws the view on the left a few times, with tracing compiled out. The bars \
    then show where each one's time goes, and a sentence says why the winner won.\n\nA frame is all that a moving camera \
    would pay for: clearing, transforming, tables and visibility. Loading, shading and building an octree are not part \
    of it.";

pub struct FastTab;

impl Tab for FastTab {
    fn key(&self, state: &WindowState, key: Key, _: bool) -> Option<Command> {
        match key {
            Key::Space => Some(ViewCommand::Turntable(!state.fast.turntable).into()),
            Key::F => Some(ViewCommand::ShowTab(TabId::Step).into()),
            _ => None,
        }
    }

    fn show(&mut self, ui: &Ui, screen: &mut Screen, rect: Rect) {
        let parts = columns(ui, screen, rect, None, Side("fast-right", "All algorithms", 0.315));
        let stage = toolbar(ui, screen, parts.middle, tools);
        live_picture(ui, screen, stage);
        if let Some(column) = parts.right {
            race_column(ui, screen, column);
        }
    }
}

fn tools(ui: &mut Ui, screen: &mut Screen) {
    let state = screen.state;
    let help = "Back to stepping, with this camera (S or F). Shift+click takes this size too.";
    if ui.available_width() > 300.0 && ui.button("Step this view").on_hover_text(help).clicked() {
        if ui.input(|input| input.modifiers.shift) {
            screen.send(ViewCommand::Size(state.live_viewpoint().size));
        }
        screen.send(ViewCommand::ShowTab(TabId::Step));
    }
    let mut turns = state.fast.turntable;
    if ui.checkbox(&mut turns, "Turntable").on_hover_text("Space").changed() {
        screen.send(ViewCommand::Turntable(turns));
    }
    let mut uses_all = state.fast.all_threads;
    if available_threads() > 1 && ui.available_width() > 85.0 {
        let checkbox = ui.checkbox(&mut uses_all, several(available_threads(), "thread"));
        if checkbox.on_hover_text("For the algorithms that can use them").changed() {
            screen.send(ViewCommand::AllThreads(uses_all));
        }
    }
}

fn live_picture(ui: &Ui, screen: &mut Screen, rect: Rect) {
    let state = screen.state;
    let frames = &state.frames;
    let (room, status) = rect.split_top_bottom_at_y(rect.bottom() - 76.0);
    let room = room.shrink2(vec2(MARGIN, 4.0));
    steer(ui, screen, room).0.on_hover_cursor(CursorIcon::Grab);
    // It keeps the scene's shape, so that stepping shows this very view.
    let port = Viewport::new(room, state.viewpoint.frame(), Zoom::default(), state.viewpoint.y_up());
    let window = port.window;
    let size = (window.size() * ui.pixels_per_point()).round().clamp(Vec2::splat(1.0), Vec2::splat(MAX_SIDE.into()));
    let size = (size.x as u16, size.y as u16);
    if state.fast.size != Some(size) {
        screen.send(ViewCommand::LiveSize(size));
    }
    let timing = match frames.frame_ms() {
        Some(ms) => {
            format!("{} a frame, or {} frames a second", millis(ms), count((1000.0 / ms.max(1e-3)).round() as u64))
        }
        None if frames.is_busy() => "Drawing the first frame…".into(),
        None => String::new(),
    };
    screen.draw(ui, rect, |figure| {
        if let Some(frame) = &frames.frame {
            port.show(figure, &frame.image);
        }
        figure.frame(window, pen(1.0, figure.theme.rule));
        let font = sans((room.width() / 22.0).min(21.0));
        figure.text(status.min + vec2(MARGIN, 6.0), Align2::LEFT_TOP, timing, font, figure.theme.accent);
    });
    let faces = several(state.viewpoint.scene.world.face_count(), "face");
    let shown = |rate| format!(" With shading and display, {rate:.0} a second reach the screen.");
    let shown = frames.shown_rate().filter(|rate| *rate >= 1.0).map_or(String::new(), shown);
    let detail = format!("Visibility of {faces} at {} × {}.{shown} Drag to orbit; W walks.", size.0, size.1);
    caption(&mut stack(ui, "detail", status.with_min_y(status.top() + 29.0)), &screen.theme, detail);
    messages(ui, screen, room);
}

fn race_column(ui: &Ui, screen: &mut Screen, rect: Rect) {
    let state = screen.state;
    let theme = screen.theme;
    let race = state.fast.race.as_ref();
    let note = format!("median of {} frames, by phase", PLAN.runs);
    let body = screen.draw(ui, rect, |figure| figure.heading(rect, "All algorithms", &note));
    let ui = &mut stack(ui, "race", body);
    ui.horizontal(|ui| {
        if let Some((race, running)) = race.zip(race.and_then(Race::running)) {
            if ui.button("Cancel").clicked() {
                screen.send(ViewCommand::CancelRace);
            }
            let share = race.results.len() as f32 / (race.results.len() + race.waiting.len() + 1) as f32;
            ui.add(ProgressBar::new(share).text(format!("timing {running}")));
        } else {
            if ui.add(main_button(&theme, "Time all on this view")).clicked() {
                screen.send(ViewCommand::StartRace);
            }
            if race.is_some_and(|race| race.viewpoint != state.live_viewpoint()) {
                caption(ui, &theme, "These are for an earlier view.");
            }
        }
    });
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| match race.filter(|race| race.has_news()) {
        Some(race) => results(ui, screen, race),
        None => _ = caption(ui, &theme, BEFORE_A_RACE),
    });
}

fn results(ui: &mut Ui, screen: &mut Screen, race: &Race) {
    let theme = screen.theme;
    ui.scope(|ui| chart::show(ui, screen, &race.results));
    ui.add_space(4.0);
    if race.running().is_none() && !race.waiting.is_empty() {
        caption(ui, &theme, format!("Cancelled, with {} not timed.", several(race.waiting.len(), "algorithm")));
    } else if race.running().is_none() {
        let world = &race.viewpoint.scene.world;
        if let Some(why) =
            verdict(&race.results, &screen.state.registry.reference(world).to_string(), world.face_count())
        {
            ui.label(RichText::new(why).size(15.0));
        }
        let (width, height) = race.viewpoint.size;
        caption(ui, &theme, format!("{} Timed at {width} × {height}.", agreement(&race.results).0));
    }
    for note in &race.notes {
        caption(ui, &theme, note);
    }
}
