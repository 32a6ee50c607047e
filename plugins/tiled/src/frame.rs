//! The tiles of one frame, and which thread takes which.

use std::sync::{Mutex, PoisonError};

use zstep_api::{Octree, Rect, Sample, Target, View};

use crate::farthest::{MAX_TILE_HEIGHT, MAX_TILE_WIDTH};

/// A tile's part of each row of the picture.
pub type Rows<'a> = Vec<&'a mut [Sample]>;

/// What the threads share.
pub struct Frame<'a> {
    pub view: &'a View,
    pub octree: &'a Octree,
    /// A tile's rows are gone once a thread has taken it.
    tiles: Vec<(Rect, Mutex<Option<Rows<'a>>>)>,
    threads: usize,
}

impl<'a> Frame<'a> {
    pub fn new(view: &'a View, octree: &'a Octree, target: &'a mut Target, threads: usize) -> Self {
        let frame = view.frame();
        // Small pictures get small tiles, so that there are some to watch.
        let width = (frame.width().max(frame.height()) / 6).next_power_of_two().clamp(16, MAX_TILE_WIDTH);
        let height = width.min(MAX_TILE_HEIGHT);
        let mut tiles = Vec::new();
        let bands = target.samples_mut().chunks_mut(usize::from(frame.width()) * usize::from(height));
        for (band, y) in bands.zip(frame.rows().step_by(height.into())) {
            let mut rows: Vec<_> =
                band.chunks_mut(frame.width().into()).map(|row| row.chunks_mut(width.into())).collect();
            for x in frame.columns().step_by(width.into()) {
                let area = Rect::new(x..x + width, y..y + height).intersect(frame);
                let mut own = Vec::with_capacity(rows.len());
                own.extend(rows.iter_mut().filter_map(Iterator::next));
                tiles.push((area, Mutex::new(Some(own))));
            }
        }
        Self { view, octree, tiles, threads }
    }

    /// The tiles that one thread gets: its own share in order, and then, from the back, what others have not begun.
    /// Neighbours thus go to the same thread, which has set up the faces between them already.
    pub fn tiles_for(&self, thread: usize) -> impl Iterator<Item = (Rect, Rows<'a>)> {
        let count = self.tiles.len();
        let start = count * thread / self.threads;
        let end = count * (thread + 1) / self.threads;
        let order = (start..end).chain((0..start).rev()).chain((end..count).rev());
        order.filter_map(|index| self.take(index))
    }

    fn take(&self, index: usize) -> Option<(Rect, Rows<'a>)> {
        let (area, rows) = &self.tiles[index];
        Some((*area, rows.lock().unwrap_or_else(PoisonError::into_inner).take()?))
    }

    /// Lets no thread begin another tile.
    pub fn abandon(&self) {
        for index in 0..self.tiles.len() {
            self.take(index);
        }
    }
}
