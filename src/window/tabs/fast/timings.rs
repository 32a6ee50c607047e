//! The column beside the live picture: a race of all algorithms on this view, or a sweep.

use egui::{ProgressBar, Rect, ScrollArea, Ui};

use super::{growth, ranking};
use crate::bench::sweep::Axis;
use crate::figure::HEADING;
use crate::run::Viewpoint;
use crate::window::commands::ViewCommand;
use crate::window::state::{Fast, Race};
use crate::window::widgets::Screen;
use crate::window::widgets::controls::{Choice, caption, from_the_right, main_button, row, segments_or_menu, stack};

pub const TITLE: &str = "Timings";

const KINDS: [Choice<Option<Axis>>; 4] = [
    (None, "This view", "All algorithms on the view at the left"),
    (Some(Axis::Faces), "Faces", "How time grows with the number of faces"),
    (Some(Axis::Size), "Pixels", "How time grows with the picture's size"),
    (Some(Axis::Layers), "Layers", "How time grows with the layers of depth"),
];

const BEFORE_A_RACE: &str = "Each algorithm draws the view on the left a few times, with tracing compiled out. The bars \
    then show where each one's time goes, and a sentence says why the winner won.\n\nA frame is all that a moving camera \
    would pay for: clearing, transforming, tables and visibility. Loading, shading and building an octree are not part \
    of it.";

const BEFORE_A_SWEEP: &str = "The chosen algorithm is timed beside the main others. A plot then shows how each one's time \
    grows, and a sentence names each place where one overtakes another.";

pub fn show(ui: &Ui, screen: &mut Screen, rect: Rect) {
    let fast = &screen.state.fast;
    let theme = screen.theme;
    let body = screen.draw(ui, rect, |figure| figure.heading(rect, TITLE, ""));
    let heading = Rect::from_x_y_ranges(rect.left() + 70.0..=rect.right(), rect.top() + 4.0..=rect.top() + HEADING);
    let has_room = heading.width() > 270.0;
    let chosen = from_the_right(&mut row(ui, "kind", heading), |ui| segments_or_menu(ui, fast.axis, &KINDS, has_room));
    screen.on_choice(chosen, ViewCommand::TimeAlong);

    let ui = &mut stack(ui, "timings", body);
    ui.horizontal(|ui| controls(ui, screen));
    ScrollArea::vertical().id_salt(fast.axis.map(Axis::unit)).auto_shrink(false).show(ui, |ui| match fast.axis {
        None => match fast.race.as_ref().filter(|race| race.has_news()) {
            Some(race) => ranking::show(ui, screen, race),
            None => _ = caption(ui, &theme, BEFORE_A_RACE),
        },
        Some(axis) => match fast.sweep(axis) {
            Some(sweep) => growth::show(ui, screen, sweep),
            None => _ = caption(ui, &theme, format!("{}\n\n{BEFORE_A_SWEEP}", axis.method())),
        },
    });
}

fn controls(ui: &mut Ui, screen: &mut Screen) {
    let state = screen.state;
    let fast = &state.fast;
    if let Some((share, what)) = progress(fast) {
        screen.on_click(ui.button("Cancel"), ViewCommand::CancelTiming);
        ui.add(ProgressBar::new(share).text(what));
        return;
    }
    let (words, timed) = match fast.axis {
        None => ("Time all on this view".into(), fast.race.as_ref().map(|race| &race.viewpoint)),
        Some(axis) => (format!("Time with more {}", axis.unit()), fast.sweep(axis).map(|sweep| &sweep.viewpoint)),
    };
    screen.on_click(ui.add(main_button(&screen.theme, &words)), ViewCommand::StartTiming);
    if timed.is_some_and(|timed: &Viewpoint| *timed != state.live_viewpoint()) {
        caption(ui, &screen.theme, "These are for an earlier view.");
    }
}

/// How far the timing in hand has come, and what it is.
fn progress(fast: &Fast) -> Option<(f32, String)> {
    if let Some(sweep) = fast.sweeps.iter().find(|sweep| sweep.is_running()) {
        return Some((sweep.share_done, format!("timing with more {}", sweep.axis.unit())));
    }
    let race: &Race = fast.race.as_ref()?;
    let share = race.results.len() as f32 / (race.results.len() + race.waiting.len() + 1) as f32;
    Some((share, race.running()?.title()))
}
