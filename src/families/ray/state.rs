//! What the latest ray has met.

use zstep_api::{Event, PolygonId};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub step: usize,
    pub polygon: PolygonId,
    pub depth: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Ray {
    pub has_met_anything: bool,
    pub best: Option<Hit>,
    /// The hit that was the best before that one.
    pub beaten: Option<Hit>,
}

impl Ray {
    pub fn apply(&mut self, event: &Event, step: usize) {
        match *event {
            Event::RayCast { .. } => *self = Self::default(),
            Event::RayTested { polygon, hit: Some(depth), is_nearest: true } => {
                *self = Self { has_met_anything: true, best: Some(Hit { step, polygon, depth }), beaten: self.best };
            }
            Event::RayTested { .. } | Event::RayEnteredBox { .. } => self.has_met_anything = true,
            _ => {}
        }
    }
}
