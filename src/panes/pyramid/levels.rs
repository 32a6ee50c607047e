//! A level of the pyramid as a grid of cells.

use egui::{Align2, Color32, Rect};
use zstep_api::{Cell, Depth, Rect as Area};

use crate::figure::viewport::Viewport;
use crate::figure::{Figure, Image, MONO_WIDTH, Theme, depth_grey, mono};
use crate::replay::{Replay, depth_range};
use crate::text::{bare, fitted};

/// A cell of so many points has room for a number.
pub const NUMBERED_CELL: f32 = 16.0;
/// A level in a pane is drawn from at most this many cells across.
pub const THUMBNAIL: u16 = 200;

/// The colours of depths.
pub struct Shades {
    pub range: (f64, f64),
    theme: Theme,
    /// Whether they keep close to the pane's own colour, so that numbers and marks stand out.
    is_quiet: bool,
}

impl Shades {
    pub fn new(replay: &Replay, theme: Theme, is_quiet: bool) -> Self {
        let range = replay.depth_range.or_else(|| depth_range(replay.view(), &replay.state().picture));
        Self { range: range.unwrap_or((0.0, 1.0)), theme, is_quiet }
    }

    pub fn of(&self, distance: f64) -> Color32 {
        let grey = depth_grey(distance, self.range)[0];
        match (distance.is_finite(), self.is_quiet) {
            (false, false) if !self.theme.dark => Color32::from_gray(30),
            (false, _) => self.theme.well,
            (true, false) => Color32::from_gray(grey),
            (true, true) => self.theme.well.lerp_to_gamma(self.theme.text, 0.05 + f32::from(grey) / 700.0),
        }
    }
}

/// One level as a picture of at most so many pixels across.
pub fn level_image(replay: &Replay, level: u8, across: u16, shades: &Shades) -> Image {
    let state = replay.state();
    let (width, height) = state.pyramid.sizes().nth(level.into()).unwrap_or((1, 1));
    let stride = usize::from(width.max(height).div_ceil(across));
    let cells = (0..height).step_by(stride).flat_map(|y| (0..width).step_by(stride).map(move |x| Cell { level, x, y }));
    let color = |cell: Cell| shades.of(replay.view().distance(state.farthest(cell))).to_array();
    Image::new(usize::from(width).div_ceil(stride), usize::from(height).div_ceil(stride), cells.map(color))
}

pub fn cell_rect(port: &Viewport, cell: Cell) -> Rect {
    port.rect(Area::pixel(cell.x, cell.y))
}

/// The cells of a level that are in sight, if they have room for numbers.
pub fn numbered_cells(port: &Viewport, level: u8) -> impl Iterator<Item = Cell> + use<> {
    let shown = if port.scale >= NUMBERED_CELL { port.visible() } else { Area::default() };
    shown.rows().flat_map(move |y| shown.columns().map(move |x| Cell { level, x, y }))
}

/// Writes the depths of one level in one size, with as many digits as its cells have room for.
pub struct Digits<'a> {
    replay: &'a Replay,
    characters: usize,
    size: f32,
}

impl<'a> Digits<'a> {
    pub fn new(replay: &'a Replay, port: &Viewport, level: u8) -> Self {
        let room = port.scale - 3.0;
        let digits = Self { replay, characters: (room / (8.0 * MONO_WIDTH)) as usize, size: 0.0 };
        let width = |cell: Cell| mono(1.0).width(&digits.text(replay.state().farthest(cell)));
        let widest = numbered_cells(port, level).map(width).fold(MONO_WIDTH, f32::max);
        Self { size: (room / widest).min(port.scale * 0.55).min(15.0).floor(), ..digits }
    }

    fn text(&self, depth: Depth) -> String {
        bare(&fitted(self.replay.narrator.units.stored(self.replay.view(), depth), 4, self.characters))
    }

    pub fn write(&self, figure: &mut Figure, rect: Rect, depth: Depth, color: Color32) {
        if self.size >= 7.0 {
            figure.text(rect.center(), Align2::CENTER_CENTER, self.text(depth), mono(self.size), color);
        }
    }
}
