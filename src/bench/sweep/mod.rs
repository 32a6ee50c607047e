//! How frame time grows with one thing, while all else stays.

mod growth;
mod views;

pub use growth::{Curve, Growth};
pub use views::Axis;
use views::MOST_POINTS;
use zstep_api::{MAX_TABULATED_FACES, Stop, Target, View};

use super::Spread;
use super::spread::time_frame;
use crate::platform::{Cancellation, IN_PAGE};
use crate::run::ChosenAlgorithm;
use crate::text::millis;

/// An algorithm whose frame has taken longer is not timed on anything larger.
const MAX_FRAME_MS: f64 = if IN_PAGE { 40.0 } else { 1000.0 };

/// It goes one algorithm at a time, so that a browser can draw in between.
pub struct Sweep {
    pub growth: Growth,
    base: View,
    factors: Vec<u32>,
    runs: usize,
    /// The present point's view, and the first exact picture of it.
    present: Option<(View, Option<Target>)>,
    /// How many pairs of a point and an algorithm are done.
    done: usize,
}

impl Sweep {
    pub fn new(base: View, axis: Axis, algorithms: Vec<ChosenAlgorithm>, runs: usize) -> Result<Self, String> {
        let factors = axis.factors(&base)?;
        let mut limits = Vec::new();
        if axis == Axis::Layers && factors.len() < MOST_POINTS as usize {
            limits.push(format!("A scene of this size gets no more than {} layers.", factors[factors.len() - 1]));
        }
        if base.world().face_count() > MAX_TABULATED_FACES && algorithms.iter().all(|it| it.about().skips_faces) {
            limits.push("The scene is too large for the algorithms that visit every face.".into());
        }
        let curve = |algorithm| Curve { algorithm, frame_ms: Vec::new(), end: None };
        let curves = algorithms.into_iter().map(curve).collect();
        let growth = Growth { axis, amounts: Vec::new(), curves, differing: Vec::new(), limits };
        Ok(Self { growth, base, factors, runs, present: None, done: 0 })
    }

    /// From 0 to 1.
    pub fn share_done(&self) -> f32 {
        self.done as f32 / (self.factors.len() * self.growth.curves.len()) as f32
    }

    pub fn is_done(&self) -> bool {
        self.done == self.factors.len() * self.growth.curves.len()
    }

    /// Times one more algorithm on one more point.
    pub fn advance(&mut self, cancellation: &Cancellation) -> Result<(), Stop> {
        let Growth { axis, amounts, curves, differing, .. } = &mut self.growth;
        let place = self.done % curves.len();
        let factor = self.factors[self.done / curves.len()];
        let is_last_point = self.factors.last() == Some(&factor);
        self.done += 1;
        if place == 0 {
            self.present = None;
        }
        let curve = &mut curves[place];
        if curve.end.is_some() {
            return Ok(());
        }
        let (view, right) = self.present.get_or_insert_with(|| {
            let view = axis.grown(&self.base, factor);
            amounts.push(axis.amount(&view, factor));
            (view, None)
        });
        let (spread, picture) = match time(&curve.algorithm, view, self.runs, cancellation) {
            Err(Stop::Refused(cause)) => {
                curve.end = Some(cause);
                return Ok(());
            }
            outcome => outcome?,
        };
        curve.frame_ms.push(spread);
        if spread.median > MAX_FRAME_MS && !is_last_point {
            curve.end = Some(format!("it is not timed further, since a frame took {}", millis(spread.median)));
        }
        if curve.algorithm.is_exact() {
            let faces_differ =
                |right: &Target| right.samples().iter().zip(picture.samples()).any(|(a, b)| a.face() != b.face());
            match right {
                Some(right) if faces_differ(right) && !differing.contains(&place) => differing.push(place),
                Some(_) => {}
                None => *right = Some(picture),
            }
        }
        Ok(())
    }
}

/// Returns the last frame's picture too.
fn time(
    algorithm: &ChosenAlgorithm,
    view: &View,
    runs: usize,
    cancellation: &Cancellation,
) -> Result<(Spread, Target), Stop> {
    let mut runner = algorithm.prepare(view)?.until(cancellation);
    let mut target = Target::new(view.frame());
    runner.run_fast(view, &mut target)?;
    let times = (0..runs).map(|_| time_frame(&mut runner, view, &mut target)).collect::<Result<Vec<_>, _>>()?;
    Ok((Spread::of(&times), target))
}
