//! Blocks of 8 x 8 pixels. One is named by its column and row in the whole picture, whose x and y are 8 times those.

use zstep_api::Rect;

/// The side of a block, and the pixels in a vector.
pub const BLOCK: u16 = 8;

/// The blocks under some pixels.
#[inline(always)]
pub fn blocks_under(area: Rect) -> Rect {
    Rect::new(area.x0 / BLOCK..area.x1.div_ceil(BLOCK), area.y0 / BLOCK..area.y1.div_ceil(BLOCK))
}

#[inline(always)]
pub fn pixels_of(column: u16, row: u16) -> Rect {
    square_at(column * BLOCK, row * BLOCK)
}

/// The 8 x 8 pixels from any one on.
#[inline(always)]
pub fn square_at(x: u16, y: u16) -> Rect {
    Rect::new(x..x + BLOCK, y..y + BLOCK)
}

/// A bit for each pixel of a square of 8 x 8 that lies in an area: a byte a row, from the top left. They must share some.
#[inline(always)]
pub fn mask_of(area: Rect, square: Rect) -> u64 {
    let shared = area.intersect(square);
    let columns = 0xFF >> (BLOCK - shared.width()) << (shared.x0 - square.x0);
    let rows = 0x0101_0101_0101_0101_u64 >> (8 * (BLOCK - shared.height())) << (8 * (shared.y0 - square.y0));
    columns * rows
}
