//! The Z-pyramid laid flat: its levels side by side, with a number in every cell that has room.

use std::sync::Arc;

use egui::{Align2, Color32, Pos2, Rect, Vec2, pos2, vec2};
use rustc_hash::FxHashMap;
use zstep_api::{Cell, Depth, Mark, Rect as Area};

use super::levels::{Digits, NUMBERED_CELL, Shades, cell_rect, numbered_cells};
use super::working;
use crate::families::{CellTest, marked_cells};
use crate::figure::viewport::{Viewport, Zoom};
use crate::figure::{Figure, Image, MARGIN, mono, pen};
use crate::panes::Input;
use crate::replay::Replay;

const GAP: f32 = 16.0;
const LABEL: f32 = 18.0;
const LEGEND: f32 = 20.0;
/// The room above the levels.
const ABOVE: f32 = 4.0;
const BELOW: f32 = LEGEND + working::HEIGHT + 8.0;
/// A level with its label is at least this wide, and a cell at most.
const NARROWEST: f32 = 42.0;

/// The levels above the pixels.
fn sizes(replay: &Replay) -> Vec<Vec2> {
    replay.state().pyramid.sizes().skip(1).map(|(width, height)| vec2(width.into(), height.into())).collect()
}

/// The largest side of a cell with which all levels stand in one row, if that has room for numbers.
fn common_side(sizes: &[Vec2], room: Vec2) -> Option<f32> {
    let fits = |&side: &f32| {
        let width: f32 = sizes.iter().map(|size| (size.x * side).max(NARROWEST) + GAP).sum();
        width - GAP <= room.x && sizes.first().is_none_or(|size| size.y * side + LABEL <= room.y)
    };
    (NUMBERED_CELL as u8..=NARROWEST as u8).rev().map(f32::from).find(fits)
}

/// The height that it could use under its heading.
pub fn height(width: f32, replay: &Replay) -> f32 {
    let sizes = sizes(replay);
    let rows = sizes.first().map_or(1.0, |size| size.y);
    let side = common_side(&sizes, vec2(width - 2.0 * MARGIN, 240.0));
    ABOVE + side.map_or(2.0 * (78.0 + LABEL), |side| rows * side + LABEL) + BELOW
}

/// The room of each level, with its label.
fn places(sizes: &[Vec2], room: Rect) -> Vec<Rect> {
    if let Some(side) = common_side(sizes, room.size()) {
        let widths: Vec<f32> = sizes.iter().map(|size| (size.x * side).max(NARROWEST)).collect();
        let gap = (room.width() - widths.iter().sum::<f32>()) / (widths.len().max(2) - 1) as f32;
        let middle = room.center().y - LABEL / 2.0;
        let mut left = room.left();
        let place = |(size, width): (&Vec2, f32)| {
            let grid = Rect::from_center_size(pos2(left + width / 2.0, middle), *size * side);
            left += width + gap;
            grid.with_max_y(grid.bottom() + LABEL)
        };
        return sizes.iter().zip(widths).map(place).collect();
    }
    // Otherwise every level gets a tile of the same size, in as many rows as make that largest.
    let tile = |rows: usize| room.size() / vec2(sizes.len().div_ceil(rows) as f32, rows as f32);
    let scale = |rows: usize| ((tile(rows) - vec2(8.0, LABEL + 2.0)) / sizes[0]).min_elem();
    let rows = (1..=4).max_by(|&a, &b| scale(a).total_cmp(&scale(b))).unwrap_or(1);
    let columns = sizes.len().div_ceil(rows);
    let corner = |index: usize| room.min + tile(rows) * vec2((index % columns) as f32, (index / columns) as f32);
    (0..sizes.len()).map(|index| Rect::from_min_size(corner(index), tile(rows)).shrink2(vec2(4.0, 1.0))).collect()
}

/// The levels as they stand in the pane, from level 1 on.
struct Levels<'a> {
    ports: Vec<Viewport>,
    input: &'a Input<'a>,
}

/// Returns where each level stands.
pub fn draw(figure: &mut Figure, rect: Rect, input: &Input, images: &[Arc<Image>], shades: &Shades) -> Vec<(u8, Rect)> {
    let replay = input.replay;
    let theme = figure.theme;
    let inner = rect.shrink2(vec2(MARGIN, 0.0));
    let room =
        Rect::from_x_y_ranges(inner.x_range(), inner.top() + ABOVE..=(inner.bottom() - BELOW).max(inner.top() + 50.0));
    let sizes = sizes(replay);
    let port = |(size, place): (&Vec2, Rect)| {
        let frame = Area::new(0..size.x as u16, 0..size.y as u16);
        Viewport::new(place.with_max_y(place.bottom() - LABEL), frame, Zoom::default(), replay.narrator.units.y_up())
    };
    let levels = Levels { ports: sizes.iter().zip(places(&sizes, room)).map(port).collect(), input };
    let tests = marked_cells(replay);

    for (port, level) in levels.ports.iter().zip(1..) {
        port.show(figure, &images[usize::from(level)]);
        let is_opened = input.focus.level == Some(level);
        figure.frame(port.window, if is_opened { pen(2.0, theme.picked) } else { pen(1.0, theme.rule) });
        let is_busy = tests.iter().any(|test| test.cell.level == level)
            || input.changes_begun().last().is_some_and(|change| change.cell.level >= level);
        let label = format!("L{level} {}×{}", port.frame.x1, port.frame.y1);
        let at = port.window.center_bottom() + vec2(0.0, 3.0);
        figure.text(at, Align2::CENTER_TOP, label, mono(10.5), if is_busy { theme.accent } else { theme.faint });
    }
    levels.cells(figure, shades);
    levels.path(figure, &tests);
    for test in &tests {
        if let Some(rect) = levels.rect(test.cell) {
            figure.mark_cell(rect, test.mark, pen(if test.is_present { 2.2 } else { 1.2 }, theme.accent));
        }
    }
    for cell in working::cells(replay).into_iter().filter(|_| !input.focus.is_asking) {
        levels.link_quarters(figure, cell);
    }
    levels.numbers(figure, &tests);
    if let Some(rect) = input.focus.asked_cell.and_then(|cell| levels.rect(cell)) {
        figure.frame(rect, pen(2.5, theme.picked));
    }

    if !tests.is_empty() && inner.width() > 290.0 {
        figure.legend_of_marks(pos2(inner.right(), room.bottom() + LEGEND / 2.0), theme.accent);
    }
    let below = Rect::from_min_size(pos2(inner.left(), room.bottom() + LEGEND), vec2(inner.width(), working::HEIGHT));
    working::draw(figure, below, input);
    levels.ports.iter().zip(1..).map(|(port, level)| (level, port.window)).collect()
}

impl Levels<'_> {
    fn port(&self, level: u8) -> Option<&Viewport> {
        self.ports.get(usize::from(level.checked_sub(1)?))
    }

    /// Large enough to be seen. A pixel has none here, since it is in the picture.
    fn rect(&self, cell: Cell) -> Option<Rect> {
        let rect = cell_rect(self.port(cell.level)?, cell);
        Some(Rect::from_center_size(rect.center(), rect.size().max(Vec2::splat(4.0))))
    }

    fn numbered_cells(&self) -> impl Iterator<Item = (Cell, Rect)> {
        let levels = self.ports.iter().zip(1..);
        levels.flat_map(|(port, level)| numbered_cells(port, level).map(|cell| (cell, cell_rect(port, cell))))
    }

    /// The lines between the cells, and a tint on those that the present update has changed.
    fn cells(&self, figure: &mut Figure, shades: &Shades) {
        let theme = figure.theme;
        let replay = self.input.replay;
        let changes = &replay.state().changes;
        let mut areas = vec![Area::default(); self.ports.len()];
        for (index, change) in changes.iter().enumerate() {
            let Some(port) = self.port(change.cell.level) else { continue };
            let share = self.input.share_of(index);
            if port.scale >= 6.0 {
                let old = shades.of(replay.view().distance(change.old));
                let color = if share < 1.0 { old } else { theme.accent.gamma_multiply(0.22) };
                figure.block(cell_rect(port, change.cell), 0.0, color);
            } else if share > 0.0 {
                let area = &mut areas[usize::from(change.cell.level - 1)];
                *area = area.union(Area::pixel(change.cell.x, change.cell.y));
            }
        }
        for (port, area) in self.ports.iter().zip(areas).filter(|(_, area)| !area.is_empty()) {
            figure.block(port.rect(area).expand(1.0), 0.0, theme.accent.gamma_multiply(0.4));
        }
        for (_, rect) in self.numbered_cells() {
            figure.frame(rect, pen(1.0, theme.rule));
        }
    }

    /// While a cell changes, it keeps its old number, and the new one travels to it from its farthest quarter.
    fn numbers(&self, figure: &mut Figure, tests: &[CellTest]) {
        let theme = figure.theme;
        let replay = self.input.replay;
        let state = replay.state();
        let key = |cell: Cell| (cell.level, cell.x, cell.y);
        let is_numbered = |cell: Cell| self.port(cell.level).is_some_and(|port| port.scale >= NUMBERED_CELL);
        let changes = state.changes.iter().enumerate().filter(|(_, change)| is_numbered(change.cell));
        let changes: FxHashMap<_, _> =
            changes.map(|(index, change)| (key(change.cell), (change, self.input.share_of(index)))).collect();
        let digits: Vec<Digits> =
            self.ports.iter().zip(1..).map(|(port, level)| Digits::new(replay, port, level)).collect();
        for (cell, rect) in self.numbered_cells() {
            // Within an update its new depth is asked for, which may be the one that it still has.
            if self.input.focus.asked_cell == Some(cell) && self.input.focus.is_asking && state.part.is_some() {
                figure.block(rect, 0.0, theme.panel);
                figure.text(rect.center(), Align2::CENTER_CENTER, "?", mono(12.0), theme.picked);
                continue;
            }
            let change = changes.get(&key(cell));
            let is_rejecting = tests.iter().any(|test| test.cell == cell && test.mark == Mark::Rejected);
            let (depth, color) = match change {
                Some(&(change, share)) if share < 1.0 => (change.old, theme.dim.gamma_multiply(1.0 - share)),
                Some(_) => (state.farthest(cell), theme.accent),
                None if is_rejecting => (state.farthest(cell), theme.accent),
                None if state.farthest(cell) == Depth::BACKGROUND => (state.farthest(cell), theme.faint),
                None => (state.farthest(cell), theme.text),
            };
            if is_rejecting {
                figure.dot(rect.center(), rect.height() * 0.33, theme.panel.gamma_multiply(0.8), Color32::TRANSPARENT);
            }
            let digits = &digits[usize::from(cell.level - 1)];
            digits.write(figure, rect, depth, color);
            if let Some(&(change, share)) = change.filter(|(_, share)| *share > 0.0 && *share < 1.0) {
                let source = state.quarters(cell).into_iter().find(|&quarter| state.farthest(quarter) == change.new);
                let beside = rect.center() - vec2(rect.width(), 0.0);
                let from = source.and_then(|source| self.rect(source)).map_or(beside, |it| it.center());
                let travelling = Rect::from_center_size(from.lerp(rect.center(), share), rect.size());
                digits.write(figure, travelling, change.new, theme.accent);
            }
        }
    }

    /// Frames a cell's quarters on the level below.
    fn link_quarters(&self, figure: &mut Figure, cell: Cell) {
        let theme = figure.theme;
        let quarters = self.input.replay.state().quarters(cell);
        if let Some(block) = quarters.into_iter().filter_map(|quarter| self.rect(quarter)).reduce(Rect::union) {
            figure.frame(block, pen(1.5, theme.text));
        }
        if let Some(rect) = self.rect(cell).filter(|_| self.input.replay.present_change().is_some()) {
            figure.frame(rect, pen(2.2, theme.accent));
        }
    }

    /// An arrow from each cell that was split to the quarter that led to the latest test.
    fn path(&self, figure: &mut Figure, tests: &[CellTest]) {
        let color = figure.theme.accent;
        let Some(latest) = tests.last().map(|test| test.cell.area()) else { return };
        let mut way: Vec<Cell> =
            tests.iter().map(|test| test.cell).filter(|cell| cell.area().contains(latest.x0, latest.y0)).collect();
        way.sort_by_key(|cell| std::cmp::Reverse(cell.level));
        for two in way.windows(2) {
            let Some((from, to)) = self.rect(two[0]).zip(self.rect(two[1])) else { continue };
            let grids = [two[0], two[1]].map(|cell| self.ports[usize::from(cell.level - 1)].window);
            if grids[1].right() > grids[0].left() {
                figure.arrow(from.clamp(to.center()), to.clamp(from.center()), color);
                continue;
            }
            // It keeps to the lines between the cells, so that it crosses no number.
            let between = (grids[1].right() + grids[0].left()) / 2.0;
            let start = if from.left() - grids[0].left() < 1.0 { from.left_center() } else { from.left_top() };
            let end = if grids[1].right() - to.right() < 1.0 { to.right_center() } else { to.right_top() };
            let bends: [Pos2; 3] = [start, pos2(between, start.y), pos2(between, end.y)];
            figure.line(bends[0], bends[1], pen(1.0, color));
            figure.line(bends[1], bends[2], pen(1.0, color));
            figure.arrow(bends[2], end, color);
        }
    }
}
