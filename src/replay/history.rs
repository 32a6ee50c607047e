//! A pixel's history in a run, and its sentences.

use zstep_api::{Event, Sample, Stop};

use super::{Replay, Status};
use crate::families::{Entry, History, Narrator, Outcome, PixelWatch, stored_depth};
use crate::run::{ChosenAlgorithm, Viewpoint};
use crate::text::{count, real};

impl History {
    /// Runs an algorithm, and keeps nothing of it but this.
    pub fn of_run(
        viewpoint: &Viewpoint,
        algorithm: &ChosenAlgorithm,
        pixel: (u16, u16),
    ) -> Result<(Self, Narrator), Stop> {
        let view = viewpoint.view();
        let mut runner = algorithm.prepare(&view)?;
        let narrator = Narrator::of_run(viewpoint, algorithm, &runner);
        let mut watch = PixelWatch::new(&narrator, pixel);
        runner.run_stepped(&view, &mut |event: Event, _: u8| {
            watch.see(&event);
            Ok(())
        })?;
        Ok((watch.finish(true), narrator))
    }
}

impl Replay {
    pub fn history(&self, pixel: (u16, u16)) -> History {
        let mut watch = PixelWatch::new(&self.narrator, pixel);
        for (_, step) in self.steps.range(1..usize::MAX) {
            watch.see(&step.event);
        }
        watch.finish(self.status == Status::Complete)
    }
}

impl Entry {
    /// The depth that a program gave here, and its plane's.
    pub fn own_depth(&self, narrator: &Narrator) -> Option<(f64, f64)> {
        let is_drawn = matches!(self.outcome, Outcome::Written | Outcome::Overwritten { .. } | Outcome::Failed { .. });
        narrator.own_depth(self.step, self.x - self.first_x).filter(|_| is_drawn)
    }

    pub fn text(&self, narrator: &Narrator) -> String {
        let own =
            self.own_depth(narrator).map(|(own, right)| format!(" {}", narrator.tell_own_depth(own, right, self.x)));
        let rounding = self.in_plane_of.map(|face| {
            format!(
                " It lies in one plane with {}, so only rounding sets their depths apart: z-fighting.",
                narrator.face(face)
            )
        });
        self.fate(narrator) + &rounding.unwrap_or_default() + &own.unwrap_or_default()
    }

    fn fate(&self, narrator: &Narrator) -> String {
        let name = narrator.polygon(self.polygon);
        let depth = real(narrator.depth(self.sample));
        let versus = |other: Sample| {
            let (own, theirs) = narrator.contrast(self.sample, other);
            let tie = if other.depth() == self.sample.depth() { " (a tie goes to the lower face number)" } else { "" };
            (
                own,
                format!(
                    "{} at {theirs}{tie}",
                    other.face().map_or("the background".into(), |face| narrator.face(face))
                ),
            )
        };
        let beside = if self.covers { "" } else { ", though it does not cover the pixel's centre" };
        let (name, at) = match (narrator.is_program(), self.covers) {
            (true, true) if matches!(self.outcome, Outcome::Written | Outcome::Overwritten { .. }) => {
                (format!("{name}, whose right depth here is {depth},"), String::new())
            }
            (true, _) => (name, String::new()),
            (false, _) => (name, format!(" at depth {depth}")),
        };
        match &self.outcome {
            Outcome::Written => format!("{name} is written{at}, and stays{beside}."),
            Outcome::Overwritten { by, step } => {
                format!(
                    "{name} is written{at}{beside}, and overwritten by {} at step {}.",
                    narrator.face(*by),
                    count(*step)
                )
            }
            Outcome::Failed { against } => {
                let (own, rival) = versus(*against);
                let test = if narrator.is_program() { "zstep's depth test" } else { "the depth test" };
                format!("{name}, at depth {own}, fails {test} against {rival}.")
            }
            Outcome::RoundedToATie { against, stored } => {
                let (own, rival) = versus(*against);
                format!(
                    "{name}, at depth {own}, is nearer than {rival}, but fails the depth test: both are stored as {}.",
                    stored_depth(*stored)
                )
            }
            Outcome::Unasked => format!(
                "{name}, at depth {depth}, is never asked: the ray skips a box around it, which is behind a hit."
            ),
            Outcome::Lost { to, interval, by_the_middle } => {
                let (own, rival) = versus(*to);
                let why = by_the_middle.map_or(String::new(), |(x, y, winner)| {
                    let [own, winner] = [self.polygon, winner].map(|id| (id, narrator.sample_at(id, x, y)));
                    format!(" The interval's middle decides: at x = {x}, {}.", narrator.both_depths(own, winner))
                });
                let what = interval.as_ref().map_or("the pixel".into(), |columns| {
                    format!("the interval x = {} to {}", columns.start, columns.end - 1)
                });
                format!("{name}, at depth {own}, loses {what} to {rival}, and is never written.{why}")
            }
            Outcome::Rejected { cell: Some((cell, farthest)) }
                if narrator.view.distance(self.sample.depth()) == *farthest =>
            {
                let cell = Narrator::cell(*cell);
                format!(
                    "{name} is rejected at {cell}: it ties there at depth {depth}, and a tie goes to the lower face number."
                )
            }
            Outcome::Rejected { cell: Some((cell, farthest)) } => {
                let (own, farthest) =
                    narrator.contrast_distances(narrator.view.distance(self.sample.depth()), *farthest);
                format!(
                    "{name}, at depth {own}, is rejected at {}, whose farthest depth is {farthest}.",
                    Narrator::cell(*cell)
                )
            }
            Outcome::BehindBlock { farthest } => {
                let (own, farthest) =
                    narrator.contrast_distances(narrator.view.distance(self.sample.depth()), *farthest);
                format!("{name}, at depth {own}, is rejected by the pixel’s block, whose farthest depth is {farthest}.")
            }
            Outcome::Rejected { cell: None } => {
                format!("{name}, at depth {depth}, is rejected whole, as it is behind what is drawn.")
            }
            Outcome::Culled { node } => format!(
                "{name}, at depth {depth}, is culled with {} before it is ever transformed.",
                narrator.node(*node)
            ),
            Outcome::Dropped => format!("{name}, whose right depth here is {depth}, is culled by the program."),
            Outcome::UnderACull => format!(
                "{name}, whose right depth here is {depth}, is never drawn here, and may be in what this step culls."
            ),
            Outcome::NeverReached if narrator.is_program() => {
                format!(
                    "{name}, whose right depth here is {depth}, covers the pixel, but no recorded step draws it here."
                )
            }
            Outcome::NeverReached => {
                format!("{name} covers the pixel at depth {depth}, but no recorded step draws it here.")
            }
        }
    }
}
