//! The z-buffer and the levels of the pyramid as tables of depths.

use zstep_api::{Cell, Depth};

use crate::figure::table::{Column, Field, Row, Table};
use crate::panes::spans::strip::{ZBuffer, z_buffer};
use crate::replay::Replay;
use crate::text::real;

/// A larger grid is no table that anyone reads.
pub const MAX_GRID_SIDE: u16 = 64;

pub struct Grid<'a> {
    pub id: String,
    /// The y of its first row.
    pub first_row: u16,
    /// `None` if it is too large.
    pub table: Option<Table<'a>>,
}

/// Those that the algorithm keeps.
pub fn grids(replay: &Replay) -> Vec<Grid<'_>> {
    let Some(kind) = z_buffer(replay) else { return Vec::new() };
    let frame = replay.view().frame();
    if kind == ZBuffer::OneRow {
        let row = replay.state().ledger.scan.row;
        let title = row.map_or("One-row z-buffer".into(), |y| format!("One-row z-buffer, on row {y}"));
        return vec![grid(replay, 0, (frame.width(), 1), row.unwrap_or(0), title)];
    }
    let mut grids = vec![grid(replay, 0, (frame.width(), frame.height()), 0, "Z-buffer".into())];
    if kind == ZBuffer::Pyramid {
        let levels = replay.state().pyramid.sizes().zip(0..).skip(1);
        grids.extend(levels.map(|(size, level)| grid(replay, level, size, 0, format!("Z-pyramid, level {level}"))));
    }
    grids
}

fn grid(replay: &Replay, level: u8, (width, height): (u16, u16), first_row: u16, title: String) -> Grid<'_> {
    let state = replay.state();
    let id = if level == 0 { "z-buffer".into() } else { format!("pyramid-{level}") };
    let cell = move |x: u16, y: u16| {
        let depth = state.farthest(Cell { level, x, y });
        let number = replay.narrator.units.stored(replay.view(), depth);
        if depth == Depth::BACKGROUND { Field::remark(&real(number)) } else { Field::number(number, real) }
    };
    let table = (width.max(height) <= MAX_GRID_SIDE).then(|| {
        let columns = (0..width).map(|x| Column::new(&x.to_string(), &x.to_string(), 0, "")).collect();
        let row = move |y: usize| Row::new((0..width).map(|x| cell(x, first_row + y as u16)));
        Table { title, ..Table::new(String::new(), columns, height.into(), row) }
    });
    Grid { id, first_row, table }
}
