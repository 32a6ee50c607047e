//! Whether one picture is another, turned over, moved or scaled.

use glam::{BVec2, DVec2};
use zstep_api::Rect;

use super::pixels::{Pixel, pixels_of};
use crate::text::{listed, pluralize, typed};

/// The search looks at no more pixels than this.
const MAX_SAMPLED: usize = 20_000;

const DIRECTIONS: [DVec2; 4] = [DVec2::X, DVec2::NEG_X, DVec2::Y, DVec2::NEG_Y];

/// Where a picture has something, in a few numbers.
pub struct Mask {
    frame: Rect,
    pixels: usize,
    least: DVec2,
    most: DVec2,
}

impl Mask {
    pub fn of(frame: Rect, is_drawn: impl Fn(u16, u16) -> bool) -> Self {
        let mut mask = Self { frame, pixels: 0, least: DVec2::MAX, most: DVec2::MIN };
        for (x, y) in pixels_of(frame).filter(|&(x, y)| is_drawn(x, y)) {
            let corner = DVec2::new(x.into(), y.into());
            mask.pixels += 1;
            mask.least = mask.least.min(corner);
            mask.most = mask.most.max(corner + 1.0);
        }
        mask
    }
}

/// The right picture is mirrored, then scaled about its middle, and then moved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    pub mirrored: BVec2,
    pub scale: DVec2,
    pub shift: DVec2,
    size: DVec2,
}

/// How many of some pixels differ under a placement.
type Cost<'a> = &'a dyn Fn(&Placement, &[Pixel]) -> usize;

impl Placement {
    pub fn in_place(frame: Rect) -> Self {
        let size = DVec2::new(frame.width().into(), frame.height().into());
        Self { mirrored: BVec2::FALSE, scale: DVec2::ONE, shift: DVec2::ZERO, size }
    }

    /// The pixel of the right picture that lands on a pixel, or the nearest that it has.
    pub fn source(&self, (x, y): Pixel) -> Pixel {
        let from_middle = (DVec2::new(x.into(), y.into()) + 0.5 - self.size / 2.0 - self.shift) / self.scale;
        let at = (DVec2::select(self.mirrored, -from_middle, from_middle) + self.size / 2.0).min(self.size - 0.5);
        (at.x as u16, at.y as u16)
    }

    pub fn is_only_upside_down(&self) -> bool {
        self.mirrored == BVec2::new(false, true) && self.scale == DVec2::ONE && self.shift == DVec2::ZERO
    }

    /// The simplest placement that explains most of what differs, if the pictures need one and have one.
    pub fn find(drawn: &Mask, right: &Mask, cost: Cost) -> Option<Self> {
        if drawn.pixels == 0 || right.pixels == 0 {
            return None;
        }
        let frame = drawn.frame;
        let mut random = fastrand::Rng::with_seed(0);
        let pixels: Vec<Pixel> = if frame.pixels() <= MAX_SAMPLED {
            pixels_of(frame).collect()
        } else {
            (0..MAX_SAMPLED).map(|_| (random.u16(frame.columns()), random.u16(frame.rows()))).collect()
        };
        let sampled_drawn = drawn.pixels * pixels.len() / frame.pixels();
        let cost = |placement: &Self| cost(placement, &pixels);

        let in_place = Self::in_place(frame);
        let mirrorings = [(false, false), (false, true), (true, false), (true, true)];
        let mirrored = mirrorings.map(|(x, y)| Self { mirrored: BVec2::new(x, y), ..in_place });
        let cheapest = |some: Vec<Self>| some.into_iter().min_by_key(cost).unwrap_or(in_place);
        let shifted = || cheapest(mirrored.iter().flat_map(|it| it.shifts(drawn, right)).collect());
        let scaled = || cheapest(mirrored.iter().flat_map(|it| it.scalings(drawn, right)).collect()).refined(&cost);
        // Each kind, with the share of the drawn pixels that may stay wrong. The more freedom, the better it must fit.
        let kinds: [(&dyn Fn() -> Self, usize); 3] = [(&|| cheapest(mirrored.into()), 2), (&shifted, 4), (&scaled, 6)];
        let mut best = in_place;
        for (candidate, share) in kinds {
            let to_beat = cost(&best);
            // Some shift or scale can be fitted to almost any few pixels.
            if to_beat < 8 {
                break;
            }
            let candidate = candidate();
            let left = cost(&candidate);
            if 3 * left < to_beat && share * left < sampled_drawn && candidate.is_evident(&cost) {
                best = candidate;
            }
        }
        (best != in_place).then_some(best)
    }

    /// Whether it is more than a way to fit a few pixels. A scale near 1 passes for another fill rule, and a picture
    /// of one straight line fits any shift along that.
    fn is_evident(&self, cost: &dyn Fn(&Self) -> usize) -> bool {
        let is_scaled_enough = self.scale == DVec2::ONE || (self.scale - 1.0).abs().max_element() > 0.08;
        let is_only_mirrored = self.scale == DVec2::ONE && self.shift == DVec2::ZERO;
        let fits_worse = |step: DVec2| cost(&Self { shift: self.shift + 3.0 * step, ..*self }) > cost(self);
        is_only_mirrored || (is_scaled_enough && DIRECTIONS.into_iter().all(fits_worse))
    }

    /// The corners of the right picture's drawn part once it is mirrored, from the picture's middle.
    fn mirrored_box(&self, right: &Mask) -> [DVec2; 2] {
        let [least, most] = [right.least, right.most].map(|corner| corner - self.size / 2.0);
        [DVec2::select(self.mirrored, -most, least), DVec2::select(self.mirrored, -least, most)]
    }

    /// Small shifts, and those that line up a side of the drawn part. The other side may be cut off.
    fn shifts(&self, drawn: &Mask, right: &Mask) -> Vec<Self> {
        let [least, most] = self.mirrored_box(right).map(|corner| corner + self.size / 2.0);
        let along = |axis: usize| {
            let mut shifts = vec![0.0, -1.0, 1.0];
            for shift in [drawn.least[axis] - least[axis], drawn.most[axis] - most[axis]] {
                shifts.extend((!shifts.contains(&shift)).then_some(shift));
            }
            shifts
        };
        let pairs = along(0).into_iter().flat_map(|x| along(1).into_iter().map(move |y| DVec2::new(x, y)));
        pairs.map(|shift| Self { shift, ..*self }).collect()
    }

    /// The scaling that lines up the drawn parts, and for parts that are cut off, some about the middle and the corner.
    fn scalings(&self, drawn: &Mask, right: &Mask) -> Vec<Self> {
        let [least, most] = self.mirrored_box(right);
        let fitting = (drawn.most - drawn.least) / (most - least);
        let mut all = vec![Self { scale: fitting, shift: drawn.least - self.size / 2.0 - least * fitting, ..*self }];
        let by_area = (drawn.pixels as f64 / right.pixels as f64).sqrt();
        for scale in [fitting.x, fitting.y, by_area, 0.5, 0.75, 1.25, 1.5, 2.0].map(DVec2::splat) {
            all.extend([DVec2::ZERO, (scale - 1.0) * self.size / 2.0].map(|shift| Self { scale, shift, ..*self }));
        }
        all
    }

    /// Changes one number at a time for as long as that helps, in ever smaller steps.
    fn refined(mut self, cost: &dyn Fn(&Self) -> usize) -> Self {
        let mut least = cost(&self);
        for pixels in [4.0, 2.0, 1.0, 0.5, 0.25] {
            for _ in 0..8 {
                let steps = DIRECTIONS.map(|step| step * pixels);
                let moved = steps.map(|step| Self { shift: self.shift + step, ..self });
                let scaled = steps
                    .map(|step| Self { scale: self.scale * (1.0 + step / self.size.max(DVec2::splat(16.0))), ..self });
                let nearby = moved.into_iter().chain(scaled).map(|near| (cost(&near), near));
                let Some(better) = nearby.min_by_key(|(cost, _)| *cost).filter(|(cost, _)| *cost < least) else {
                    break;
                };
                least = better.0;
                self = better.1;
            }
        }
        self
    }

    /// What has happened to the picture: "upside down, and moved by 2 pixels in x".
    pub fn describe(&self) -> String {
        let mut parts = Vec::new();
        match [self.mirrored.x, self.mirrored.y] {
            [false, true] => parts.push("upside down".to_owned()),
            [true, false] => parts.push("mirrored left to right".to_owned()),
            [true, true] => parts.push("turned by half a turn".to_owned()),
            [false, false] => {}
        }
        let [across, down] = self.scale.to_array().map(|factor| typed((factor * 100.0).round() / 100.0));
        if (self.scale.x / self.scale.y - 1.0).abs() > 0.05 {
            parts.push(format!("scaled about its middle by roughly {across} in x and {down} in y"));
        } else if self.scale != DVec2::ONE {
            let factor = typed((self.scale.element_sum() * 50.0).round() / 100.0);
            parts.push(format!("scaled about its middle by roughly {factor}"));
        }
        let moves = [(self.shift.x, "x"), (self.shift.y, "y")].into_iter().filter(|(shift, _)| shift.abs() >= 1.0);
        let moved = |(shift, axis): (f64, &str)| {
            let way = if shift < 0.0 { "smaller" } else { "larger" };
            format!("{} towards {way} {axis}", pluralize(shift.abs().round() as u64, "pixel"))
        };
        let moves: Vec<String> = moves.map(moved).collect();
        parts.extend((!moves.is_empty()).then(|| format!("moved {}", listed(&moves))));
        if parts.is_empty() { "moved by less than a pixel".into() } else { parts.join(", and ") }
    }
}
