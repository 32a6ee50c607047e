//! Judges what a scene says of its runs: its `Culled` expectations, and the stops of its tour.

use std::sync::Arc;

use zstep_api::Stop;

use super::Replay;
use super::culled::why_not_culled;
use crate::platform::Cancellation;
use crate::run::{ChosenAlgorithm, Registry, Viewpoint};
use crate::scene::{Diagnostic, Element, Expect, Scene, TourStop};
use crate::text::Position;

pub struct Judge<'a> {
    registry: &'a Registry,
    pub scene: &'a Arc<Scene>,
    cancellation: Cancellation,
    /// The run of the last stop, which the next often shares.
    recorded: Option<Replay>,
}

/// A `Culled` that does not hold.
#[derive(Clone)]
pub struct Unculled {
    pub report: Diagnostic,
    pub algorithm: ChosenAlgorithm,
    pub step: Option<usize>,
}

#[derive(Clone)]
pub struct FoundStop {
    pub position: Position,
    pub sentence: String,
    pub fingerprint: String,
}

impl FoundStop {
    /// Whether the stop's words were written for another step.
    pub fn outdates(&self, stop: &TourStop) -> bool {
        stop.has_words() && stop.written_for.as_ref().is_some_and(|it| *it != self.fingerprint)
    }
}

impl<'a> Judge<'a> {
    pub fn new(registry: &'a Registry, scene: &'a Arc<Scene>, cancellation: &Cancellation) -> Self {
        Self { registry, scene, cancellation: cancellation.clone(), recorded: None }
    }

    /// `None` for an expectation that holds, or is of another kind. An error tells why it cannot be judged.
    pub fn culling(&self, index: usize) -> Result<Option<Unculled>, Diagnostic> {
        let Expect::Culled { name, algorithm } = &self.scene.file.expect[index] else { return Ok(None) };
        let error = |field, cause: String| self.scene.error_at(Element::Expectation(index), field, cause);
        let written =
            algorithm.as_ref().map(|name| self.registry.parse(name).map_err(|cause| error("algorithm", cause)));
        let algorithm = match self.registry.program().map(|(_, program)| program).or(written.transpose()?) {
            Some(algorithm) => algorithm,
            None => self.registry.default_for(self.scene)?,
        };
        let is_program = self.registry.program().is_some();
        let why =
            why_not_culled(&Viewpoint::of(Arc::clone(self.scene)), &algorithm, is_program, name, &self.cancellation);
        let why = why.map_err(|stop: Stop| error("", stop.to_string()))?;
        Ok(why.map(|why| Unculled { report: error("", why.cause), algorithm, step: why.step }))
    }

    /// The run of the last stop that was found, standing at that stop.
    pub fn replay(&self) -> Option<&Replay> {
        self.recorded.as_ref()
    }

    pub fn stop(&mut self, index: usize) -> Result<FoundStop, Diagnostic> {
        let (viewpoint, algorithm) = self.registry.run_of_stop(self.scene, index)?;
        self.recorded.take_if(|replay| replay.viewpoint != viewpoint || replay.algorithm != algorithm);
        let replay =
            self.recorded.get_or_insert_with(|| Replay::record_until(&viewpoint, &algorithm, &self.cancellation));
        let found = replay.find_stop(&self.scene.file.tour[index]);
        let position = found.map_err(|cause| self.scene.error_at_stop(index, "at", &cause))?;
        replay.go(position);
        Ok(FoundStop {
            position,
            sentence: replay.sentence().to_string(),
            fingerprint: replay.fingerprint(self.scene.file.tour[index].pixel),
        })
    }
}
