//! What every pane is.

use egui::{Pos2, Rect, Vec2};

use super::{Allowance, Focus};
use crate::families::{CellChange, Scan, State};
use crate::figure::table::Table;
use crate::figure::viewport::Viewport;
use crate::figure::{Figure, Highlight};
use crate::replay::{Position, Replay};
use crate::run::Orbit;

/// All that a pane is drawn from.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub replay: &'a Replay,
    /// The run that it is compared with.
    pub rival: Option<&'a Replay>,
    pub focus: &'a Focus,
    /// Where the picture stands, for the panes that line up with it.
    pub picture: Viewport,
    /// The device's pixels to a point.
    pub density: f32,
    /// How far the present step's motion has come, from 0 to 1. At 1 all is at rest.
    pub motion: f32,
    /// With none, as in an export, a pane takes as long as it needs.
    pub allowance: Option<&'a Allowance>,
}

impl<'a> Input<'a> {
    /// `room` is where the picture may stand.
    pub fn new(replay: &'a Replay, focus: &'a Focus, room: Rect) -> Self {
        let picture = Viewport::new(room, replay.view().frame(), focus.zoom, replay.narrator.units.y_up());
        Self { replay, rival: None, focus, picture, density: 2.0, motion: 1.0, allowance: None }
    }

    /// The same with the picture in another room.
    pub fn within(self, room: Rect) -> Self {
        Self { picture: Viewport::new(room, self.picture.frame, self.focus.zoom, self.picture.y_up), ..self }
    }

    /// The same at a share of the time that a step's motion takes. It starts and ends gently.
    pub fn moving(self, share: f32) -> Self {
        let share = share.clamp(0.0, 1.0);
        Self { motion: share * share * (3.0 - 2.0 * share), ..self }
    }

    /// How many of the present span's pixels show as done: those walked so far, or those that its motion has reached.
    pub fn pixels_done(&self) -> usize {
        let state = self.replay.state();
        state.part.unwrap_or((state.before.len() as f32 * self.motion) as usize)
    }

    /// How far a change of the pyramid has come, from 0 to 1. A whole update climbs level by level.
    pub fn share_of(&self, index: usize) -> f32 {
        let State { changes, part, .. } = self.replay.state();
        let top = changes.last().map_or(0, |change| change.cell.level);
        match *part {
            Some(part) if index + 1 == part => self.motion,
            Some(part) => f32::from(index < part),
            None => (self.motion * f32::from(top) - f32::from(changes[index].cell.level - 1)).clamp(0.0, 1.0),
        }
    }

    /// The changes of the pyramid that are done or under way.
    pub fn changes_begun(&self) -> &'a [CellChange] {
        let State { changes, part, .. } = self.replay.state();
        let top = changes.last().map_or(0, |change| change.cell.level);
        let by_level =
            || changes.partition_point(|change| f32::from(change.cell.level - 1) < self.motion * f32::from(top));
        &changes[..part.unwrap_or_else(by_level).min(changes.len())]
    }

    /// The active tables to draw: while something fades from them, those that still hold it.
    pub fn scan(&self) -> &'a Scan {
        self.replay.scan_before.as_ref().filter(|_| self.motion < 1.0).unwrap_or(&self.replay.state().ledger.scan)
    }
}

/// A pane keeps only what concerns nobody else: its caches, and how it is scrolled or turned.
pub trait Pane {
    /// What settings and scripts call it, which never changes, and what people do.
    fn id_and_title(&self) -> (&str, &str);

    fn id(&self) -> &str {
        self.id_and_title().0
    }

    fn title(&self) -> &str {
        self.id_and_title().1
    }

    /// Draws it into a rectangle, and returns the parts that answer the pointer.
    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot>;

    /// Its rows as data, if it has any.
    fn table<'a>(&mut self, _input: &Input<'a>) -> Option<Table<'a>> {
        None
    }

    /// Whether it has had anything to show so far. Until then the workbench folds it away.
    fn applies(&mut self, _input: &Input) -> bool {
        true
    }

    /// Whether what it keeps holds for any algorithm, so that it can stay from one stop of a tour to the next.
    fn outlasts_run(&self) -> bool {
        false
    }

    /// The least width in which it shows all that it has, in its usual font.
    fn width(&mut self, _input: &Input) -> f32 {
        380.0
    }

    /// The height that it could use at this width.
    fn height(&mut self, _width: f32, _input: &Input) -> f32 {
        f32::MAX
    }

    /// Takes the wheel and the drags in its rectangle.
    fn steer(&mut self, _gesture: &Gesture) {}
}

#[derive(Clone)]
pub struct Hotspot {
    pub rect: Rect,
    pub tooltip: String,
    /// What is lit in every pane while the pointer is here.
    pub highlight: Highlight,
    pub on_click: Vec<Action>,
    pub on_double_click: Vec<Action>,
}

impl Hotspot {
    pub fn new(rect: Rect, tooltip: String) -> Self {
        Self { rect, tooltip, highlight: Highlight::default(), on_click: Vec::new(), on_double_click: Vec::new() }
    }
}

/// What a click in a pane asks for.
#[derive(Clone, Copy)]
pub enum Action {
    GoTo(usize),
    GoInto(Position),
    /// Makes it the face whose life can be shown.
    PickFace(u32),
    ShowFace,
    /// Shows a level of the pyramid in place of the picture, or the picture again.
    OpenLevel(Option<u8>),
}

/// What the pointer has done in this frame.
pub struct Gesture {
    pub wheel_notches: f32,
    /// Where a drag began, and where it is now.
    pub dragged: Option<[Pos2; 2]>,
    pub moved: Vec2,
    /// Where it is, if that is within the pane.
    pub pointer: Option<Pos2>,
    pub is_click: bool,
    pub is_double_click: bool,
}

impl Gesture {
    /// A drag turns a view from outside, the wheel zooms it, and a double click takes it back.
    pub fn turned(&self, orbit: Orbit) -> Orbit {
        let turn = self.moved * 0.5;
        let moved = orbit.moved((-turn.x).into(), turn.y.into(), 1.25_f64.powf(self.wheel_notches.into()));
        if self.is_double_click { Orbit::default() } else { moved }
    }
}

/// Shares a height among panes: each gets what it `wants` if that is less than an even share of the rest.
pub fn share_height(total: f32, wants: &[f32]) -> Vec<f32> {
    let mut order: Vec<usize> = (0..wants.len()).collect();
    order.sort_by(|&a, &b| wants[a].total_cmp(&wants[b]));
    let mut heights = vec![0.0; wants.len()];
    let mut left = total;
    for (done, &pane) in order.iter().enumerate() {
        let even = left / (wants.len() - done) as f32;
        heights[pane] = if done + 1 == wants.len() { left } else { wants[pane].min(even) };
        left -= heights[pane];
    }
    heights
}
