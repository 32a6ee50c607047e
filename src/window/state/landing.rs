//! Where a new object lands, so that the camera sees it: beside the others, or else in front of them.

use glam::{DVec2, DVec3};
use zstep_api::{Bounds, Target, View};

use super::sketch::{self, round_step, rounded};
use crate::scene::Placement;

/// A new object's size, as a share of the picture's shorter side.
const SHARE: f64 = 0.36;

/// A small picture of a scene, which tells where there is room.
pub struct Glance {
    pub view: View,
    pub picture: Target,
}

/// A square that faces the camera.
#[derive(Clone)]
pub struct Spot {
    pub view: View,
    pub centre: DVec3,
    pub side: f64,
}

fn size_of(view: &View) -> DVec2 {
    DVec2::new(view.frame().x1.into(), view.frame().y1.into())
}

impl Glance {
    /// How much of a rectangle is covered, and the nearest depth in it. Its corners are shares of the picture.
    pub fn cover(&self, from: DVec2, to: DVec2) -> (f64, f64) {
        const SAMPLES: u16 = 8;
        let size = size_of(&self.view);
        let shares = (0..SAMPLES * SAMPLES)
            .map(|at| (DVec2::new((at % SAMPLES).into(), (at / SAMPLES).into()) + 0.5) / f64::from(SAMPLES));
        let pixels = shares.map(|share| ((from + (to - from) * share) * size).clamp(DVec2::ZERO, size - 1.0));
        let depths = pixels.map(|at| self.view.distance(self.picture.get(at.x as u16, at.y as u16).depth()));
        let covered: Vec<f64> = depths.filter(|depth| depth.is_finite()).collect();
        (covered.len() as f64 / f64::from(SAMPLES * SAMPLES), covered.into_iter().fold(f64::INFINITY, f64::min))
    }
}

/// A depth at which something that reaches so far along the view is clear of what is at another.
pub fn in_front_of(view: &View, depth: f64, reach: f64) -> f64 {
    if view.is_perspective() { depth * 0.75 } else { (depth - reach).ceil() - 1.0 }
}

impl Spot {
    /// The emptiest place, and among those the nearest to the middle.
    pub fn find(view: &View, glance: Option<&Glance>) -> Self {
        let size = size_of(view);
        let half = size.min_element() * SHARE / size / 2.0;
        let places = (-4..=4).flat_map(|y| (-6..=6).map(move |x| DVec2::new(f64::from(x) / 6.0, f64::from(y) / 4.0)));
        let places = places.map(|place| 0.5 + place * (0.46 - half));
        let cover = |at: DVec2| glance.map_or((0.0, f64::INFINITY), |glance| glance.cover(at - half, at + half));
        let cost = |at: &DVec2| cover(*at).0 + 0.05 * ((*at - 0.5) * DVec2::new(1.0, 2.0)).length();
        let best = places.min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(DVec2::splat(0.5));

        let side_at = |centre| sketch::shift(view, centre, DVec2::Y * size.min_element() * SHARE).length();
        let mut centre = sketch::point_at(view, best * size);
        let (share, nearest) = cover(best);
        if share > 0.1 && nearest < view.screen_from_world(centre).z + side_at(centre) / 2.0 {
            centre = view.world_from_screen((best * size).extend(in_front_of(view, nearest, side_at(centre) / 2.0)));
        }
        Self { view: view.clone(), centre, side: side_at(centre) }
    }

    /// A point near this one that has round numbers.
    pub fn round(&self, point: DVec3) -> DVec3 {
        point.map(|it| rounded(it, round_step(self.side / 4.0)))
    }

    /// Whether a model already stands about here, at about the right size.
    pub fn holds(&self, model: Bounds) -> bool {
        (0.3..5.0).contains(&(self.side / model.size().max_element()))
            && model.centre().distance(self.centre) < self.side / 2.0
    }

    /// What puts a model with these bounds here.
    pub fn placement(&self, model: Bounds) -> Option<Placement> {
        let factor = self.side / model.size().max_element().max(model.size().length() / 1.4);
        let camera = self.view.camera();
        // Where y runs down, a model would stand on its head. And a flat one must not be seen edge-on.
        let is_upended = sketch::is_paper(&self.view) && !camera.paper.unwrap_or_default().y_up;
        let is_edge_on = model.size().y == 0.0 && camera.axes().z_axis.y.abs() < 0.3;
        let tilt = 180.0 * f64::from(u8::from(is_upended)) + 45.0 * f64::from(u8::from(is_edge_on));
        let scale = DVec3::splat(rounded(factor, round_step(factor / 3.0)));
        let unmoved = Placement { scale, rotate: DVec3::X * tilt, translate: DVec3::ZERO };
        let translate = self.round(self.centre - unmoved.world_from_model().transform_point3(model.centre()));
        factor.is_normal().then_some(Placement { translate, ..unmoved })
    }

    /// A polygon here that shows its front. Its outline has the coordinates -1, 0 and 1.
    pub fn polygon(&self, outline: &[[f64; 2]]) -> Vec<DVec3> {
        let seen = self.view.screen_from_world(self.centre);
        let half = size_of(&self.view).min_element() * SHARE / 2.0;
        let outline: Vec<DVec2> = outline.iter().map(|&point| seen.truncate() + DVec2::from(point) * half).collect();
        // Whole steps of two round vectors keep it flat, however the camera is turned.
        let [across, down] =
            [DVec2::X, DVec2::Y].map(|way| self.round(sketch::shift(&self.view, self.centre, way * half)));
        let steps = |vertex: DVec3| ((self.view.screen_from_world(vertex) - seen).truncate() / half).round();
        let vertices = sketch::drawn(&self.view, &outline, seen.z).into_iter().map(steps);
        vertices.map(|steps| self.round(self.centre) + across * steps.x + down * steps.y).collect()
    }
}
