use serde::{Deserialize, Serialize};

use crate::{Plane, PolygonId, Rect, Span};

/// A polygon's pixels in a block of 8 x 8. Each mask has a byte a row from the top, whose lowest bit is the left pixel.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Block {
    /// Its first column.
    pub x: u16,
    /// Its first row.
    pub y: u16,
    /// The pixels that are tested.
    pub covered: [u8; 8],
    /// Those of them that the polygon wins.
    pub written: [u8; 8],
    /// The polygon's depths.
    #[serde(skip)]
    pub plane: Plane,
}

impl Block {
    /// The block at a pixel, with the first row of each mask in its lowest byte.
    pub fn new(x: u16, y: u16, covered: u64, written: u64, plane: Plane) -> Self {
        Self { x, y, covered: covered.to_le_bytes(), written: written.to_le_bytes(), plane }
    }

    /// All its pixels, of which some may lie outside the picture.
    pub fn area(&self) -> Rect {
        Rect::new(self.x..self.x.saturating_add(8), self.y..self.y.saturating_add(8))
    }

    /// How many pixels are tested.
    pub fn tests(&self) -> u32 {
        u64::from_le_bytes(self.covered).count_ones()
    }

    /// How many are won.
    pub fn wins(&self) -> u32 {
        u64::from_le_bytes(self.written).count_ones()
    }

    /// The runs of tested pixels, row by row.
    pub fn spans(&self, polygon: PolygonId) -> impl Iterator<Item = Span> {
        self.covered.into_iter().zip(self.area().rows()).flat_map(move |(bits, y)| {
            let mut bits = u32::from(bits);
            std::iter::from_fn(move || {
                let start = (bits != 0).then(|| bits.trailing_zeros())?;
                let end = start + (bits >> start).trailing_ones();
                bits = bits >> end << end;
                let column = |bit: u32| self.x.saturating_add(bit as u16);
                Some(Span::new(polygon, &self.plane, y, column(start)..column(end)))
            })
        })
    }
}
