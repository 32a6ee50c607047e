//! The Compare tab: two algorithms side by side on one view.

use egui::{Align, Align2, Color32, Key, Layout, Rect, RichText, Ui, vec2};
use zstep_api::{Capability, Rect as Area};

use super::Tab;
use crate::diagnose::Finding;
use crate::figure::viewport::Viewport;
use crate::figure::{Figure, HEADING, MARGIN, Theme, mono, pen};
use crate::panes::{
    Counters, DepthPlot, Input, Pane, Picture, PyramidPane, SourcePane, history, mark_pixels, read_out,
};
use crate::replay::Replay;
use crate::text::{count, pluralize};
use crate::window::commands::{Command, StepCommand, ViewCommand};
use crate::window::state::{Difference, Pace, WindowState};
use crate::window::widgets::algorithm_menu::algorithm_menu;
use crate::window::widgets::columns::{Side, columns};
use crate::window::widgets::controls::{caption, region, row, segments_or_menu, stack};
use crate::window::widgets::messages::messages;
use crate::window::widgets::pane_column::{Slot, pane_column, show_in_place, show_maximized};
use crate::window::widgets::picture_view::{input, picture_height, picture_room, show_replay, toolbar};
use crate::window::widgets::transport::{show_sentence, stepping_key, transport};
use crate::window::widgets::{Screen, Timeline};

const HEADER: f32 = 36.0;
const FINAL_PICTURES: f32 = HEADING + 92.0;

pub struct CompareTab {
    pictures: [Picture; 2],
    histories: [Box<dyn Pane>; 2],
    sources: [SourcePane; 2],
    pyramids: [PyramidPane; 2],
    timeline: Timeline,
    marks_differences: bool,
}

impl CompareTab {
    pub fn new() -> Self {
        Self {
            pictures: Default::default(),
            histories: [history("left-history", "Left history"), history("right-history", "Right history")],
            sources: Default::default(),
            pyramids: [(); 2].map(|()| PyramidPane::new("Z-pyramid")),
            timeline: Timeline::default(),
            marks_differences: true,
        }
    }
}

impl Tab for CompareTab {
    fn key(&self, state: &WindowState, key: Key, shift: bool) -> Option<Command> {
        stepping_key(&state.playback, key, shift)
    }

    fn show(&mut self, ui: &Ui, screen: &mut Screen, rect: Rect) {
        let state = screen.state;
        let Some(second) = &state.playback.second else { return };
        let replays = [&state.playback.first.replay, &second.replay];
        let body = transport(ui, screen, rect, &mut self.timeline);
        let body = messages(ui, screen, body.with_max_y(body.bottom() - 8.0), Align::Min);
        ui.painter().hline(body.x_range(), body.bottom(), (2.0, screen.theme.rule));

        let inputs =
            [0, 1].map(|side| Input { rival: Some(replays[1 - side]), ..input(ui, screen, replays[side], body) });
        let has_picked = state.focus.has_picked();
        let has_finding = state.diagnosis.finding_in(&state.viewpoint.scene.source).is_some();
        let is_crowded = has_finding || FINAL_PICTURES + 0.8 * Counters.height(0.0, &inputs[0]) + 230.0 > body.height();
        let mut counters = Counters;
        let mut slots = vec![Slot::new(&mut counters, inputs[0], has_picked && is_crowded)];
        for (side, pane) in self.histories.iter_mut().enumerate().filter(|_| has_picked) {
            let before_click = Some(StepCommand::SecondLeads(side == 1).into());
            slots.push(Slot { before_click, ..Slot::new(&mut **pane, inputs[side], false) });
        }
        if show_maximized(ui, screen, body, &mut slots) {
            return;
        }
        let parts = columns(ui, screen, body, None, Side("compare-right", "Counters", 0.245));
        if let Some(column) = parts.right {
            let column = finding(ui, screen, column);
            let (top, rest) = column.split_top_bottom_at_y(column.top() + FINAL_PICTURES);
            final_pictures(ui, screen, top, replays, &mut self.marks_differences);
            pane_column(ui, screen, rest, &mut slots);
        }

        let stage = toolbar(ui, screen, parts.middle, |ui, screen| pace(ui, screen, replays));
        let halves: [Rect; 2] = stage.split_left_right_at_fraction(0.5).into();
        ui.painter().vline(stage.center().x, stage.y_range(), (1.0, screen.theme.rule));
        for side in 0..2 {
            let ui = &region(ui, side, halves[side], Layout::top_down(Align::Min));
            header(ui, screen, halves[side].with_max_y(stage.top() + HEADER), side == 1);
            self.show_side(ui, screen, halves[side].with_min_y(stage.top() + HEADER), side, replays[side]);
        }
    }
}

impl CompareTab {
    fn show_side(&mut self, ui: &Ui, screen: &mut Screen, rect: Rect, side: usize, replay: &Replay) {
        let state = screen.state;
        let (rest, words) = rect.split_top_bottom_at_y(rect.bottom() - (rect.height() * 0.4).min(82.0));
        let spare = rest.height() - picture_height(screen, rest);
        // Beside a user's program, how each side came by its picture matters as much as the picture.
        let explains = state.playback.players().any(|player| player.replay.narrator.is_program());
        let spare = if explains { spare.max(0.45 * rest.height()) } else { spare };
        let (upper, below) = rest.split_top_bottom_at_y(rest.bottom() - if spare > 96.0 { spare } else { 0.0 });
        let room = picture_room(upper);
        let input = input(ui, screen, replay, room);
        if !show_replay(ui, screen, room, &mut self.pictures[side], &input) {
            return;
        }
        let pane: &mut dyn Pane = match () {
            () if SourcePane::suits(replay) => &mut self.sources[side],
            () if explains && replay.uses(Capability::ZPyramid) => &mut self.pyramids[side],
            () => &mut DepthPlot,
        };
        if below.is_positive() {
            show_in_place(ui, screen, below, pane, &input);
        }
        let (status, sentence) = words.shrink2(vec2(MARGIN, 2.0)).split_top_bottom_at_y(words.top() + 20.0);
        let position = || format!("step {} of {}", replay.position().in_words(), count(replay.steps.len()));
        let text = read_out(replay, &state.focus).unwrap_or_else(position);
        screen.draw(ui, status, |figure| {
            figure.text(status.left_center(), Align2::LEFT_CENTER, text, mono(12.0), figure.theme.dim);
        });
        show_sentence(ui, sentence, &replay.sentence(), &screen.theme, &[16.0, 14.0, 12.0]);
        if let Some(Ok(difference)) = &state.comparison.difference
            && self.marks_differences
            && !difference.pixels.is_empty()
        {
            screen.draw(ui, input.picture.window, |figure| {
                mark_differences(figure, &input.picture, difference);
                mark_pixels(figure, &input.picture, &state.focus);
                // The picked pixel's own frame has the colour of the marks.
                if let Some((x, y)) = state.focus.pixel.filter(|_| input.picture.scale >= 6.0) {
                    figure.frame(input.picture.rect(Area::pixel(x, y)).expand(2.5), pen(2.0, Theme::DARK.text));
                }
            });
        }
    }
}

fn pace(ui: &mut Ui, screen: &mut Screen, replays: [&Replay; 2]) {
    let mut paces = vec![
        (Pace::ByWork, "by work", "Both stand at the same share of their steps"),
        (Pace::ByRow, "by row", "Both stand on the same row"),
        (Pace::Apart, "apart", "Only the side that leads moves"),
    ];
    let mut pace = screen.state.playback.pace;
    if replays.iter().any(|replay| !replay.has_one_sweep()) {
        paces.remove(1);
        if pace == Pace::ByRow {
            pace = Pace::ByWork;
        }
    }
    let has_room = ui.available_width() > 230.0;
    screen.on_choice(segments_or_menu(ui, pace, &paces, has_room), StepCommand::Pace);
    if has_room {
        caption(ui, &screen.theme, "Play");
    }
}

fn header(ui: &Ui, screen: &mut Screen, rect: Rect, is_second: bool) {
    let state = screen.state;
    let ui = &mut row(ui, "header", rect);
    let leads = ui.radio(state.playback.second_leads == is_second, if rect.width() > 300.0 { "leads" } else { "" });
    let leads = leads.on_hover_text("The keys and the timeline move this side");
    screen.on_click(leads, StepCommand::SecondLeads(is_second));
    let present = state.versus.as_ref().filter(|_| is_second).unwrap_or(&state.algorithm);
    let width = (ui.available_width() - 104.0).clamp(60.0, 240.0);
    let choose = if is_second { ViewCommand::ChooseVersus } else { ViewCommand::Choose };
    screen.on_choice(algorithm_menu(ui, state, present, width), choose);
}

/// A line around the pixels, which leaves their colours and numbers to be read; rings where they are few and small.
fn mark_differences(figure: &mut Figure, port: &Viewport, difference: &Difference) {
    const MAX_LINES: usize = 30_000;
    let visible = difference.pixels.iter().filter(|&&(x, y)| port.visible().contains(x, y));
    let outer_sides = visible.clone().flat_map(|&(x, y)| {
        let sides = [
            ((x.wrapping_sub(1), y), [(x, y), (x, y + 1)]),
            ((x + 1, y), [(x + 1, y), (x + 1, y + 1)]),
            ((x, y.wrapping_sub(1)), [(x, y), (x + 1, y)]),
            ((x, y + 1), [(x, y + 1), (x + 1, y + 1)]),
        ];
        sides.into_iter().filter(|&((x, y), _)| !difference.contains(x, y)).map(|(_, ends)| ends)
    });
    let lines: Vec<_> = if port.scale >= 4.0 { outer_sides.take(MAX_LINES).collect() } else { Vec::new() };
    if lines.is_empty() || lines.len() == MAX_LINES {
        port.show(figure, &difference.rim);
    } else {
        // The dark line under the bright one tells it from a face of the same colour.
        let width = if port.scale >= 10.0 { 2.0 } else { 1.0 };
        for pen in [pen(width + 1.5, Theme::DARK.well), pen(width, Theme::DARK.picked)] {
            for [from, to] in &lines {
                figure.line(port.point(from.0, from.1), port.point(to.0, to.1), pen);
            }
        }
    }
    // A speck in each tells the inside of that line from the outside.
    if port.scale >= 6.0 {
        for cell in visible.clone().take(MAX_LINES).map(|&(x, y)| port.rect(Area::pixel(x, y))) {
            let side = (port.scale / 7.0).clamp(2.0, 5.0);
            let speck = Rect::from_min_size(cell.min + vec2(2.0, 2.0), vec2(side, side));
            figure.block(speck.expand(0.5), 0.0, Theme::DARK.well);
            figure.block(speck, 0.0, Theme::DARK.picked);
        }
    }
    if port.scale < 6.0 && difference.pixels.len() <= 40 {
        for &(x, y) in visible {
            figure.dot(port.rect(Area::pixel(x, y)).center(), 8.0, Color32::TRANSPARENT, Theme::DARK.picked);
        }
    }
}

/// If the picture is that of a finding, says what it shows. Returns the room that is left.
fn finding(ui: &Ui, screen: &mut Screen, column: Rect) -> Rect {
    let state = screen.state;
    let is_as_found = |finding: &&Finding| {
        !state.document.is_edited()
            && finding.algorithm == state.algorithm
            && Some(&finding.correct) == state.versus.as_ref()
    };
    let Some(finding) = state.diagnosis.finding_in(&state.viewpoint.scene.source).filter(is_as_found) else {
        return column;
    };
    let body = screen.draw(ui, column, |figure| figure.heading(column, "Finding", finding.id));
    let text = &mut stack(ui, "finding", body.with_min_y(body.top() - 6.0));
    text.label(RichText::new(finding.cause).size(13.5));
    caption(text, &screen.theme, format!("Fix: {}", finding.fix));
    let bottom = text.min_rect().bottom() + 8.0;
    ui.painter().hline(column.x_range(), bottom, (2.0, screen.theme.rule));
    column.with_min_y(bottom)
}

fn final_pictures(ui: &Ui, screen: &mut Screen, rect: Rect, replays: [&Replay; 2], marks_differences: &mut bool) {
    let state = screen.state;
    let theme = screen.theme;
    let body = screen.draw(ui, rect, |figure| figure.heading(rect, "Final pictures", ""));
    ui.painter().hline(rect.x_range(), rect.bottom(), (2.0, theme.rule));
    let ui = &mut stack(ui, "final pictures", body.expand2(vec2(0.0, 3.0)));
    match &state.comparison.difference {
        None => _ = ui.label("Comparing…"),
        Some(Err(_)) => _ = ui.label("One side gives no final picture."),
        Some(Ok(Difference { pixels, .. })) if pixels.is_empty() => _ = ui.label("They agree on every pixel."),
        Some(Ok(Difference { pixels, .. })) => {
            ui.colored_label(theme.picked, format!("They differ in {}.", pluralize(pixels.len(), "pixel")));
            ui.horizontal(|ui| {
                ui.checkbox(marks_differences, "Mark them");
                if ui.button("Pick the next").on_hover_text("Or click one in a picture").clicked() {
                    let up_to = |(x, y)| pixels.partition_point(|&(column, row)| (row, column) <= (y, x));
                    screen
                        .send(ViewCommand::Pick(Some(pixels[state.focus.pixel.map_or(0, up_to) % pixels.len()]), None));
                }
            });
        }
    }
    let [left, right] = replays.map(|replay| {
        let ledger = &replay.state().ledger;
        ledger.tally.pixels_written as f64 / ledger.covered.max(1) as f64
    });
    caption(ui, &theme, format!("Writes per pixel so far: left {left:.2}, right {right:.2}"));
}
