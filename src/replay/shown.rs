//! What the present step shows beside its sentence: its drawings, its lists, its triangle and its ray.

use glam::DVec3;
use zstep_api::{Bounds, Drawing, Event, Fragment, Group, Mark, Phrase, PolygonId, Skip, Triangle};

use super::facing::Facing;
use super::{Replay, Step};
use crate::text::count;

/// Only so many of a ray's latest boxes and hits are drawn.
const MAX_ALONG_A_RAY: usize = 40;

impl Replay {
    /// The present step's event, then those of the steps that hold it, from the inside out.
    fn outwards(&self) -> impl Iterator<Item = (usize, &Event)> {
        self.state().ledger.nesting.iter().rev().filter_map(|&step| Some((step, &self.steps.get(step)?.event)))
    }

    fn phrases(&self) -> impl Iterator<Item = &Phrase> {
        self.outwards().filter_map(|(_, event)| event.phrase())
    }

    /// The polygon, or the part of one, that the present step is about or belongs to.
    pub fn present_fragment(&self) -> Option<Fragment> {
        self.outwards()
            .find_map(|(_, event)| event.phrase().map_or(event.polygon().map(Fragment::from), Phrase::subject))
    }

    /// What a plugin gives for `${=name}`: a value of that name, or else the length of a list with that heading.
    pub fn own_value(&self, name: &str) -> Option<String> {
        let length = || self.lists().iter().find(|list| list.heading == name).map(|list| count(list.count()));
        self.phrases()
            .find_map(|phrase| phrase.value(name))
            .map(|value| self.narrator.word(value).to_string())
            .or_else(length)
    }

    pub fn lists(&self) -> &[Group] {
        self.phrases().map(Phrase::lists).find(|lists| !lists.is_empty()).unwrap_or_default()
    }

    /// The triangle whose box is being gone through.
    pub fn present_triangle(&self) -> Option<(PolygonId, &Triangle)> {
        self.outwards().find_map(|(_, event)| match event {
            Event::TriangleSetUp { polygon, triangle, .. } => Some((*polygon, &**triangle)),
            _ => None,
        })
    }

    /// The step in which its functions were evaluated for the present pixel.
    pub fn present_evaluation(&self) -> Option<&Event> {
        self.outwards().map(|(_, event)| event).find(|event| matches!(event, Event::EdgesEvaluated { .. }))
    }

    /// The step that cast the present ray, and its pixel.
    pub fn present_ray(&self) -> Option<(usize, (u16, u16))> {
        self.outwards().find_map(|(step, event)| match *event {
            Event::RayCast { x, y } => Some((step, (x, y))),
            _ => None,
        })
    }

    /// The one pixel that is being decided.
    pub fn present_pixel(&self) -> Option<(u16, u16)> {
        self.outwards().find_map(|(_, event)| match *event {
            Event::RayCast { x, y } | Event::EdgesEvaluated { x, y, .. } | Event::RoundedDepthTested { x, y, .. } => {
                Some((x, y))
            }
            _ => None,
        })
    }

    fn own_drawings(&self) -> Option<&[Drawing]> {
        self.phrases().map(Phrase::drawings).find(|drawings| !drawings.is_empty())
    }

    pub fn draws_outlines(&self) -> bool {
        self.own_drawings().is_some_and(|own| own.iter().any(|drawing| matches!(drawing, Drawing::Outline { .. })))
    }

    pub fn drawings(&self) -> Vec<Drawing> {
        if let Some(own) = self.own_drawings() {
            return own.to_vec();
        }
        if let Some((_, triangle)) = self.present_triangle() {
            let half_plane = |(&factors, edge)| Drawing::HalfPlane { factors, label: format!("E{edge}").into() };
            return triangle.functions.iter().zip(0..).map(half_plane).collect();
        }
        let mut drawings = self.present_ray().map_or(Vec::new(), |(step, pixel)| self.along_ray(step, pixel));
        if let Some(&Event::FaceSkipped { face, why: Skip::TurnedAway }) = self.event()
            && let Some(Facing { at, normal, to_eye }) = Facing::of(self.view(), face)
        {
            let length = self.view().world().bounds().size().length() / 4.0;
            let arrow = |way: DVec3, label: &'static str| Drawing::Arrow {
                from: at.into(),
                to: (at + way * length).into(),
                label: label.into(),
            };
            drawings.extend([arrow(normal, "N"), arrow(to_eye, "V")]);
        }
        drawings
    }

    /// The ray from the eye to the far side of the scene, with the boxes and the hits so far.
    fn along_ray(&self, start: usize, (x, y): (u16, u16)) -> Vec<Drawing> {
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
        drawings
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
