//! The pixels of a picture, and those around one.

use zstep_api::Rect;

pub type Pixel = (u16, u16);

/// Row by row, from the top left.
pub fn pixels_of(area: Rect) -> impl Iterator<Item = Pixel> {
    area.rows().flat_map(move |y| area.columns().map(move |x| (x, y)))
}

/// A pixel and its eight neighbours, as far as the frame has them.
pub fn neighbourhood((x, y): Pixel, frame: Rect) -> impl Iterator<Item = Pixel> {
    pixels_of(Rect::new(x.saturating_sub(1)..x + 2, y.saturating_sub(1)..y + 2).intersect(frame))
}
