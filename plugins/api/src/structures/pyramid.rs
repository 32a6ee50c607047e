use fearless_simd::dispatch;

use crate::{Cell, Depth, Rect, Target, Tracer, bytes_of};

/// A depth-first walk down the quadtree. It does what recursion would, with its whole stack in one number.
#[derive(Clone, Copy, Debug)]
pub struct Descent {
    cell: Cell,
    /// Four bits for each level: the quarters that wait for their turn.
    waiting: u64,
    /// The levels on which a split has been entered as a step and not yet left.
    entered: u16,
}

impl Descent {
    /// A walk that stands on its first cell.
    #[inline]
    pub fn new(cell: Cell) -> Self {
        Self { cell, waiting: 0, entered: 0 }
    }

    /// The cell that it stands on.
    #[inline]
    pub fn cell(&self) -> Cell {
        self.cell
    }

    /// Makes some [quarters](Cell::quarters_touching) of this cell come next. The caller has entered a step for the
    /// split, and the walk will leave it.
    #[inline(always)]
    pub fn split(&mut self, quarters: u8) {
        self.waiting |= u64::from(quarters) << (4 * (self.cell.level - 1));
        self.entered |= 1 << self.cell.level;
    }

    /// Drops the cells that wait.
    #[inline]
    pub fn stop(&mut self) {
        self.waiting = 0;
    }

    /// Moves to the next cell, and tells whether there is one.
    #[inline(always)]
    pub fn advance(&mut self, tracer: &mut impl Tracer) -> bool {
        let next = self.waiting.trailing_zeros() as u8;
        let level = next / 4;
        let finished = u32::from(self.entered) & ((2 << (next / 4)) - 1);
        for _ in 0..finished.count_ones() {
            tracer.leave();
        }
        self.entered ^= finished as u16;
        if self.waiting == 0 {
            return false;
        }
        self.waiting &= self.waiting - 1;
        let up = level + 1 - self.cell.level;
        self.cell = Cell { level: level + 1, x: self.cell.x >> up, y: self.cell.y >> up }.quarter(next % 4);
        true
    }
}

/// What bringing the pyramid up to date took.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refreshed {
    /// How many cells were recomputed.
    pub cells: u32,
    /// The highest level on which one changed; 0 if none did.
    pub level: u8,
}

#[derive(Clone, Copy, Debug)]
struct Level {
    start: usize,
    width: u16,
    height: u16,
}

/// A Z-pyramid: each cell holds the farthest depth of its quarters. Level 0 is the [`Target`] itself.
///
/// At an odd size, the last cell of a row or column has fewer quarters, and holds the farthest of those it has.
#[derive(Clone, Debug, Default)]
pub struct Pyramid {
    levels: Vec<Level>,
    /// Level 1, then level 2, and so on.
    cells: Vec<Depth>,
}

impl Pyramid {
    /// Makes it the pyramid of an empty picture.
    pub fn reset(&mut self, frame: Rect) {
        let mut level = Level { start: 0, width: frame.x1, height: frame.y1 };
        let mut cells = 0;
        self.levels.clear();
        self.levels.push(level);
        while level.width.max(level.height) > 1 {
            level = Level { start: cells, width: level.width.div_ceil(2), height: level.height.div_ceil(2) };
            cells += usize::from(level.width) * usize::from(level.height);
            self.levels.push(level);
        }
        self.cells.clear();
        self.cells.resize(cells, Depth::BACKGROUND);
    }

    /// The width and height of each level, from the pixels up to the root.
    pub fn sizes(&self) -> impl DoubleEndedIterator<Item = (u16, u16)> + ExactSizeIterator {
        self.levels.iter().map(|level| (level.width, level.height))
    }

    /// The farthest depth in a cell.
    #[inline(always)]
    pub fn farthest(&self, cell: Cell, target: &Target) -> Depth {
        if cell.level == 0 {
            return target.get(cell.x, cell.y).depth();
        }
        let level = self.levels[usize::from(cell.level)];
        self.cells[level.start + usize::from(cell.y) * usize::from(level.width) + usize::from(cell.x)]
    }

    /// Recomputes the cells over an area of the picture, level by level, until a level does not change.
    #[inline]
    pub fn refresh(&mut self, area: Rect, target: &Target) -> Refreshed {
        if area.width() < 16 {
            return self.climb(area, target);
        }
        // Compiled for the processor at hand, long rows become vector code.
        dispatch!(fearless_simd::Level::new(), _ => self.climb(area, target))
    }

    #[inline(always)]
    fn climb(&mut self, mut area: Rect, target: &Target) -> Refreshed {
        let mut done = Refreshed::default();
        for (index, pair) in self.levels.windows(2).enumerate() {
            let below = pair[0];
            let level = pair[1];
            // One level up, the same pixels lie under half as many columns and rows.
            area = Rect::new(area.x0 / 2..area.x1.div_ceil(2), area.y0 / 2..area.y1.div_ceil(2));
            let (finer, cells) = self.cells.split_at_mut(level.start);
            let changed = if index == 0 {
                halve(target.samples(), below, cells, level, area, |sample| sample.depth())
            } else {
                halve(&finer[below.start..], below, cells, level, area, |depth| depth)
            };
            done.cells += area.pixels() as u32;
            if !changed {
                break;
            }
            done.level = index as u8 + 1;
        }
        done
    }

    /// All cells above level 0, to be stored.
    pub fn cells(&self) -> &[Depth] {
        &self.cells
    }

    /// All cells above level 0, to be restored.
    pub fn cells_mut(&mut self) -> &mut [Depth] {
        &mut self.cells
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        bytes_of(&self.cells)
    }
}

/// Recomputes an area of one level from the level below, and tells whether anything changed.
#[inline(always)]
fn halve<T: Copy + Ord>(
    finer: &[T],
    below: Level,
    cells: &mut [Depth],
    level: Level,
    area: Rect,
    depth: impl Fn(T) -> Depth,
) -> bool {
    let x0 = usize::from(area.x0);
    let x1 = usize::from(area.x1);
    let width = usize::from(below.width);
    let mut changed = false;
    for y in area.rows() {
        // Each cell takes the farthest of two neighbours in each of two rows. An odd last row is read twice.
        let row = |y: u16| &finer[usize::from(y.min(below.height - 1)) * width..][2 * x0..(2 * x1).min(width)];
        let (upper, upper_odd) = row(2 * y).as_chunks::<2>();
        let (lower, lower_odd) = row(2 * y + 1).as_chunks::<2>();
        let cells = &mut cells[usize::from(y) * usize::from(level.width)..][x0..x1];
        for ((cell, a), b) in cells.iter_mut().zip(upper).zip(lower) {
            let farthest = depth(a[0].max(a[1]).max(b[0].max(b[1])));
            changed |= std::mem::replace(cell, farthest) != farthest;
        }
        // An odd last column has no neighbour.
        if let ([a], [b], [.., cell]) = (upper_odd, lower_odd, cells) {
            let farthest = depth(*a.max(b));
            changed |= std::mem::replace(cell, farthest) != farthest;
        }
    }
    changed
}
