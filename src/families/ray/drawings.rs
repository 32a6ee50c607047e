//! The present ray, and how it is drawn.

use glam::DVec3;
use zstep_api::{Bounds, Drawing, Event, Mark, PolygonId};

use crate::families::common::{Present, Step};

/// Only so many of a ray's latest boxes and hits are drawn.
const MAX_ALONG_A_RAY: usize = 40;

impl Present {
    /// The step that cast the present ray, and its pixel.
    pub fn present_ray(&self) -> Option<(usize, (u16, u16))> {
        self.outwards().find_map(|(step, event)| match *event {
            Event::RayCast { x, y } => Some((step, (x, y))),
            _ => None,
        })
    }

    /// The ray from the eye to the far side of the scene, with the boxes and the hits so far.
    pub fn along_ray(&self) -> Option<Vec<Drawing>> {
        let (start, (x, y)) = self.present_ray()?;
        let view = self.view();
        let point = |depth: f64| view.world_from_screen(DVec3::new(f64::from(x) + 0.5, f64::from(y) + 0.5, depth));
        let at = |depth: f64| point(depth).to_array();
        let depths = Bounds::around(view.world().bounds().corners().map(|corner| view.screen_from_world(corner)));
        let first = if view.is_perspective() { 0.0 } else { depths.min.z - 0.05 * depths.size().z };
        let last = depth_leaving(view.world().bounds(), point(0.0), point(1.0) - point(0.0))
            .unwrap_or(f64::INFINITY)
            .min(depths.max.z);
        let mut drawings = vec![Drawing::Arrow { from: at(first), to: at(last), label: "".into() }];
        let best = self.best_hit().map(|(step, ..)| step);
        let is_box = |step: &Step| matches!(step.event, Event::RayEnteredBox { .. } | Event::RaySkippedBox { .. });
        let is_over = matches!(self.event(), Some(Event::PixelDrawn { .. } | Event::RayMissed));
        let present_box = self
            .steps
            .range(start..self.at() + 1)
            .rfind(|(_, step)| is_box(step) && !is_over)
            .map(|(number, _)| number);
        let mut met = Vec::new();
        for (number, step) in self.steps.range(start..self.at() + 1).rev() {
            let as_box = |&[min, max]: &[[f64; 3]; 2], mark: Mark| Drawing::Box {
                min,
                max,
                mark,
                is_main: present_box == Some(number),
            };
            met.extend(match &step.event {
                Event::RayTested { hit: Some(depth), .. } if met.len() < MAX_ALONG_A_RAY || best == Some(number) => {
                    let is_main = best == Some(number);
                    let label =
                        if is_main || number == self.at() { self.narrator.brief_depth(*depth) } else { String::new() };
                    Some(Drawing::Point { at: at(*depth), label: label.into(), is_main })
                }
                _ if met.len() >= MAX_ALONG_A_RAY => None,
                Event::RayEnteredBox { corners, .. } => Some(as_box(corners, Mark::Tested)),
                Event::RaySkippedBox { corners, .. } => Some(as_box(corners, Mark::Rejected)),
                _ => None,
            });
        }
        drawings.extend(met.into_iter().rev());
        Some(drawings)
    }

    /// The present ray's nearest hit so far: its step, its polygon and its depth.
    pub fn best_hit(&self) -> Option<(usize, PolygonId, f64)> {
        self.present_ray().and(self.state().ledger.ray.best).map(|hit| (hit.step, hit.polygon, hit.depth))
    }
}

/// Where a ray leaves a box that is a little larger than this one, if it meets that.
fn depth_leaving(bounds: Bounds, start: DVec3, direction: DVec3) -> Option<f64> {
    let margin = 0.02 * bounds.size().max_element();
    let at_min = (bounds.min - margin - start) / direction;
    let at_max = (bounds.max + margin - start) / direction;
    let leaves = at_min.max(at_max).min_element();
    (at_min.min(at_max).max_element() < leaves).then_some(leaves)
}
