//! What an update does to the pyramid, cell by cell.

use zstep_api::{Cell, Depth, Pyramid, Rect, Target};

/// A cell that an update changes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CellChange {
    pub cell: Cell,
    pub old: Depth,
    pub new: Depth,
    /// How many cells have been recomputed with this one, changed or not.
    pub recomputed: u32,
    /// Its place among the pyramid's cells.
    index: u32,
}

impl CellChange {
    pub fn set(&self, pyramid: &mut Pyramid, is_done: bool) {
        pyramid.cells_mut()[self.index as usize] = if is_done { self.new } else { self.old };
    }
}

/// The cells over an area, from level 1 up in reading order, each with its place among the pyramid's cells.
fn cells_over(pyramid: &Pyramid, mut area: Rect) -> impl Iterator<Item = (Cell, usize)> + Clone + use<> {
    let mut levels = Vec::new();
    let mut start = 0;
    for ((width, height), level) in pyramid.sizes().zip(0..).skip(1) {
        area = Rect::new(area.x0 / 2..area.x1.div_ceil(2), area.y0 / 2..area.y1.div_ceil(2));
        levels.push((level, area, start, usize::from(width)));
        start += usize::from(width) * usize::from(height);
    }
    levels.into_iter().flat_map(|(level, area, start, width)| {
        let cell = move |x: u16, y: u16| (Cell { level, x, y }, start + usize::from(y) * width + usize::from(x));
        area.rows().flat_map(move |y| area.columns().map(move |x| cell(x, y)))
    })
}

/// Brings the pyramid up to date over an area, and returns what that changes.
pub fn refresh(pyramid: &mut Pyramid, area: Rect, picture: &Target) -> Vec<CellChange> {
    let cells = cells_over(pyramid, area);
    let before: Vec<Depth> = cells.clone().map(|(_, index)| pyramid.cells()[index]).collect();
    pyramid.refresh(area, picture);
    let changes = cells.zip(before).zip(1..).map(|(((cell, index), old), recomputed)| CellChange {
        cell,
        old,
        new: pyramid.cells()[index],
        recomputed,
        index: index as u32,
    });
    changes.filter(|change| change.new != change.old).collect()
}
