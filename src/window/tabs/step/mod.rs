//! The Step tab: one algorithm, with its pseudocode on the left and its structures on the right.

mod stage;

use egui::{Align, Button, Key, Layout, Rect, Ui, vec2};
use stage::Stage;
use zstep_api::{Capability, Structure};

use super::Tab;
use crate::figure::{MARGIN, Memo};
use crate::panes::{
    Counters, DepthPlot, Kind, Pane, Pseudocode, PyramidPane, SidePanes, SummaryPane, Vertices, flight, history,
    kept_structures, side_panes,
};
use crate::window::commands::{Command, LessonCommand, ViewCommand};
use crate::window::state::WindowState;
use crate::window::widgets::columns::{Side, columns};
use crate::window::widgets::controls::{region, segments};
use crate::window::widgets::messages::messages;
use crate::window::widgets::pane_column::{BUTTON, FOLDED, Slot, pane_column, show_maximized};
use crate::window::widgets::picture_view::input;
use crate::window::widgets::transport::{show_sentence, stepping_key, transport};
use crate::window::widgets::{Screen, Timeline};

const SENTENCE: f32 = 46.0;
/// The side columns' usual shares of the width.
const LEFT: f32 = 0.215;
const RIGHT: f32 = 0.33;
/// The same while a line of the pseudocode is unfolded.
const WIDE_LEFT: f32 = 0.33;
const NARROW_RIGHT: f32 = 0.31;

pub struct StepTab {
    stage: Stage,
    pseudocode: Pseudocode,
    summary: SummaryPane,
    history: Box<dyn Pane>,
    structures: Memo<Vec<zstep_api::Pane>, SidePanes>,
    timeline: Timeline,
}

impl StepTab {
    pub fn new() -> Self {
        Self {
            stage: Stage::default(),
            pseudocode: Pseudocode::default(),
            summary: SummaryPane::default(),
            history: history("history", "History"),
            structures: Memo::default(),
            timeline: Timeline::default(),
        }
    }
}

impl Tab for StepTab {
    fn key(&self, state: &WindowState, key: Key, shift: bool) -> Option<Command> {
        stepping_key(&state.playback, key, shift).or_else(|| {
            (key == Key::Enter && !state.viewpoint.scene.file.tour.is_empty()).then(|| LessonCommand::Resume.into())
        })
    }

    fn show(&mut self, ui: &Ui, screen: &mut Screen, rect: Rect) {
        let state = screen.state;
        let replay = &state.playback.first.replay;
        let rest = transport(ui, screen, rect, &mut self.timeline);
        let (body, sentence) = rest.split_top_bottom_at_y(rest.bottom() - SENTENCE);
        let sizes = [21.0, 19.0, 17.0, 15.0, 12.0];
        show_sentence(ui, sentence.shrink2(vec2(MARGIN, 3.0)), &replay.sentence(), &screen.theme, &sizes);
        ui.painter().hline(body.x_range(), body.bottom(), (2.0, screen.theme.rule));

        let body = if state.maximized.is_some() { messages(ui, screen, body, Align::Min) } else { body };
        let input = input(ui, screen, replay, body);
        let has_picked = state.focus.has_picked();
        let kept = kept_structures(replay).cloned().collect();
        let structures = self.structures.get(kept, || side_panes(replay));
        // A pyramid and a tree fill the right column, so the view from outside moves to the left one.
        // While the tree is built, the pyramid has nothing to show.
        let is_building = replay.is_building();
        let is_outside_left = replay.uses(Capability::ZPyramid) && replay.uses(Capability::OctreeWalk) && !is_building;
        let on_the_right = structures.len() - usize::from(is_outside_left);
        let (structures, outside) = structures.split_at_mut(on_the_right);
        let mut summary = self.summary.applies(&input).then_some(&mut self.summary);

        let pseudocode = &mut self.pseudocode;
        let is_unfolded = pseudocode.is_unfolded(replay);
        let [left_share, right_share] = if is_unfolded { [WIDE_LEFT, NARROW_RIGHT] } else { [LEFT, RIGHT] };
        // Folded lines can be set closer than they ask for, up to a point.
        let for_code = pseudocode.height(left_share * rect.width(), &input) * if is_unfolded { 1.0 } else { 0.78 };
        let shows_vertices = Vertices::suits(replay);
        let for_summary = summary.as_mut().map_or(0.0, |pane| pane.height(left_share * rect.width(), &input));
        let spare = body.height() - for_code - if has_picked { 170.0 } else { 0.0 } - for_summary;
        let for_vertices = if shows_vertices { Vertices.height(left_share * rect.width(), &input) } else { 0.0 };
        let folds_vertices = for_vertices + FOLDED > spare;
        let folds_counters = is_outside_left
            || 0.78 * Counters.height(0.0, &input) + if folds_vertices { FOLDED } else { for_vertices } > spare;
        let mut plot = DepthPlot;
        let mut vertices = Vertices;
        let mut counters = Counters;
        let mut left = Vec::from_iter(summary.map(|pane| Slot::new(pane, input, is_unfolded)));
        left.push(Slot::new(pseudocode, input, spare < 0.0 && for_summary > 0.0 && !is_unfolded));
        left.extend(shows_vertices.then(|| Slot::new(&mut vertices, input, folds_vertices)));
        left.extend(counters.applies(&input).then(|| Slot::new(&mut counters, input, folds_counters)));
        left.extend(outside.iter_mut().map(|(_, pane)| Slot::new(&mut **pane, input, spare < 190.0)));
        if has_picked {
            left.push(Slot { reserved: 110.0, ..Slot::new(&mut *self.history, input, false) });
        }

        let mut room_for = ((body.height() / 175.0) as usize).max(1);
        let has_plot = kept_structures(replay).any(|pane| pane.structure == Structure::Plot);
        let folds_outside =
            structures.len() > if shows_vertices { 3 } else { 4 } || (has_plot && body.height() < 650.0);
        // Buckets need the room, and the planes in the tables of polygons are on the left already.
        let folds_planes = shows_vertices && replay.uses(Capability::EdgeTable);
        let mut right = Vec::new();
        for (kind, pane) in structures {
            let has_planes = matches!(pane.id(), "active-polygons" | "polygon-table");
            let is_spare = (has_planes && folds_planes)
                || (*kind == Kind::Outside && folds_outside && right.iter().any(|slot: &Slot| !slot.starts_folded))
                || (*kind == Kind::Pyramid && is_building);
            let is_open = room_for > 0 && !is_spare && pane.applies(&input);
            room_for -= usize::from(is_open);
            let reserved = if *kind == Kind::Pyramid { 104.0 } else { 0.0 };
            right.push(Slot { reserved, ..Slot::new(&mut **pane, input, !is_open) });
        }
        let below = &mut [Slot::new(&mut plot, input, false)];

        if ![&mut left[..], &mut right, below].into_iter().any(|slots| show_maximized(ui, screen, body, slots)) {
            let code = Side("step-left", "Code", left_share);
            let parts = columns(ui, screen, body, Some(code), Side("step-right", "Structures", right_share));
            for (part, slots) in [(parts.left, &mut left), (parts.right, &mut right)] {
                if let Some(part) = part {
                    pane_column(ui, screen, part, slots);
                }
            }
            self.stage.show(ui, screen, parts.middle);
            let anchors = std::mem::take(&mut screen.anchors);
            screen.draw(ui, body, |figure| flight(figure, &anchors, &input));
        }
        if let Some(rect) = left.last().filter(|_| has_picked).and_then(|history| history.shown) {
            history_buttons(ui, screen, rect);
        }
        if let Some(rect) = right.iter().find(|slot| slot.pane.id() == PyramidPane::ID).and_then(|slot| slot.shown) {
            let choices = [
                (false, "flat", "The levels side by side, with their numbers"),
                (true, "stack", "The levels one above the other"),
            ];
            let chosen = segments(&mut in_heading(ui, "pyramid form", rect), state.focus.stacks_pyramid, &choices);
            screen.on_choice(chosen, ViewCommand::StackPyramid);
        }
    }
}

/// A row for small controls at the right of a pane's heading.
fn in_heading(ui: &Ui, name: &str, pane: Rect) -> Ui {
    let heading = Rect::from_min_size(pane.min + vec2(0.0, 6.0), vec2(pane.width() - BUTTON - 14.0, 24.0));
    let mut ui = region(ui, name, heading, Layout::right_to_left(Align::Center));
    ui.spacing_mut().interact_size.y = 20.0;
    ui.spacing_mut().button_padding = vec2(5.0, 1.0);
    ui
}

fn history_buttons(ui: &Ui, screen: &mut Screen, pane: Rect) {
    let focus = &screen.state.focus;
    let ui = &mut in_heading(ui, "history buttons", pane);
    let button = ui.add(Button::new(" × ").frame(false)).on_hover_text("Close (Esc)");
    screen.on_click(button, ViewCommand::Pick(None, None));
    let choices = [
        (false, "pixel", "Every face that covers the pixel"),
        (true, "face", "The life of the face that was last clicked"),
    ];
    if focus.pixel.is_some() && focus.face.is_some() {
        screen.on_choice(segments(ui, focus.shows_face, &choices), ViewCommand::ShowFace);
    }
}
