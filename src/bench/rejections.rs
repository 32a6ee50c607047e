//! Counts the faces that a user's program rejects, in whatever order it tells of them.

use rustc_hash::FxHashSet;
use zstep_api::Event;

#[derive(Default)]
pub struct Rejections {
    rejected: FxHashSet<u32>,
    /// Those that are drawn after all, or are counted as culled.
    others: FxHashSet<u32>,
}

impl Rejections {
    pub fn see(&mut self, event: &Event) {
        match event {
            Event::PolygonRejected(polygon) => _ = self.rejected.insert(polygon.face),
            Event::FacesCulled { faces, .. } => self.others.extend(faces),
            _ => event.each_span(|span, _| _ = self.others.insert(span.polygon.face)),
        }
    }

    pub fn count(&self) -> u64 {
        self.rejected.difference(&self.others).count() as u64
    }
}
