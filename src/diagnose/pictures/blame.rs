//! The step that is to blame for a wrong pixel, and the line of a program that made it.

use zstep_api::internal::SourceLine;
use zstep_api::{Event, Stop};

use super::causes::Cause;
use crate::diagnose::pixels::Pixel;
use crate::families::{History, Narrator, Outcome, State};
use crate::run::{ChosenAlgorithm, Viewpoint};
use crate::text::{printable, shorten};

pub struct Example {
    pub history: History,
    pub narrator: Narrator,
    /// The face that the pixel has in the other picture.
    pub wanted: Option<u32>,
    /// What is to be said of the steps, and the one to look at.
    pub verdict: String,
    pub step: Option<usize>,
    /// Whether that step does something wrong, and is not only the nearest to what is missing.
    pub is_blamed: bool,
    pub culprit: Option<Culprit>,
}

/// The line of a program that culled the right face, or else drew the wrong one.
pub struct Culprit {
    pub step: usize,
    pub source: SourceLine,
    /// What it does: "culls B".
    pub deed: String,
}

impl Culprit {
    pub fn of(history: &History, wanted: Option<u32>, narrator: &Narrator) -> Option<Self> {
        let mut rightful = history.entries.iter().filter(|entry| Some(entry.polygon.face) == wanted);
        let culled = rightful.find_map(|entry| {
            let name = narrator.face(entry.polygon.face);
            match entry.outcome {
                Outcome::Dropped | Outcome::Rejected { .. } => Some((entry.step, format!("culls {name}"))),
                Outcome::UnderACull => Some((entry.step, format!("culls what may hold {name}"))),
                _ => None,
            }
        });
        let written = history.entries.iter().find(|entry| entry.outcome == Outcome::Written);
        let drawn = written.map(|entry| (entry.step, format!("draws {} there", narrator.face(entry.polygon.face))));
        let (step, deed) = culled.or(drawn)?;
        Self::at(step, deed, narrator)
    }

    /// `None` if the step names no line.
    pub fn at(step: usize, deed: String, narrator: &Narrator) -> Option<Self> {
        Some(Self { step, source: narrator.source_of(step)?, deed })
    }

    /// The place, and under it the line with the two before, where its condition is likely to be.
    pub fn citation(&self) -> String {
        let SourceLine { file, number } = &self.source;
        let lines = file.lines.as_deref().unwrap_or_default();
        let lines = lines.get(number.saturating_sub(3)..*number).unwrap_or_default();
        let indents =
            lines.iter().filter(|line| !line.trim().is_empty()).map(|it| it.len() - it.trim_start_matches(' ').len());
        let indent = indents.min().unwrap_or(0);
        let mut text = format!("{}:{number} {}.", printable(&shorten(&file.name, 120)), self.deed);
        for (line, back) in lines.iter().zip((0..lines.len()).rev()) {
            let line = printable(&shorten(line.get(indent..).unwrap_or_default(), 120));
            text += format!("\n{:>6} | {line}", number - back).trim_end();
        }
        text
    }
}

impl Example {
    pub(super) fn of(
        viewpoint: &Viewpoint,
        algorithm: &ChosenAlgorithm,
        pixel: Pixel,
        wanted: Option<u32>,
        cause: Cause,
    ) -> Result<Self, Stop> {
        let (history, narrator) = History::of_run(viewpoint, algorithm, pixel)?;
        let sentence = |step: usize| sentence_of(step, viewpoint, algorithm);
        let blamed = blame(&history, wanted).filter(|_| cause != Cause::Reference);
        let rightful = history.entries.iter().find(|entry| Some(entry.polygon.face) == wanted);
        let nearest =
            rightful.and_then(|entry| entry.closest).map(|(_, step)| step).filter(|_| cause != Cause::Reference);
        let name = wanted.map_or(String::new(), |face| narrator.face(face));
        let verdict = match (blamed, nearest) {
            _ if cause == Cause::Reference => "No step is to blame for that.".into(),
            (Some(step), _) => {
                let role = match rightful {
                    _ if cause.is_tie() => "decides it",
                    Some(entry) if entry.step == step && entry.outcome == Outcome::UnderACull => {
                        "is likely to blame, as the first that culls what may hold it"
                    }
                    _ => "is to blame",
                };
                let interval = history.interval.as_ref().map_or(String::new(), |columns| {
                    format!(", in the interval x = {} to {} of row {}", columns.start, columns.end - 1, pixel.1)
                });
                format!("Step {step} {role}{interval}: {}", sentence(step)?)
            }
            (None, Some(step)) => {
                format!("No step is to blame: none draws {name} here. Step {step} comes nearest: {}", sentence(step)?)
            }
            (None, None) => format!("No step is to blame: none draws {name}."),
        };
        let culprit = Culprit::of(&history, wanted, &narrator).filter(|_| cause != Cause::Reference);
        Ok(Self { history, narrator, culprit, wanted, verdict, step: blamed.or(nearest), is_blamed: blamed.is_some() })
    }
}

/// The step that does something wrong to the pixel. Painting a face that a nearer one should have replaced is not that.
fn blame(history: &History, wanted: Option<u32>) -> Option<usize> {
    let written = history.entries.iter().find(|entry| entry.outcome == Outcome::Written);
    if let Some(intruder) = written.filter(|entry| !entry.covers) {
        return Some(intruder.step);
    }
    let rightful = history.entries.iter().rfind(|entry| Some(entry.polygon.face) == wanted)?;
    match &rightful.outcome {
        Outcome::Overwritten { step, .. } => Some(*step),
        Outcome::RoundedToATie { .. }
        | Outcome::Rejected { .. }
        | Outcome::Culled { .. }
        | Outcome::Dropped
        | Outcome::UnderACull
        | Outcome::Lost { interval: Some(_), .. } => Some(rightful.step),
        _ => None,
    }
}

fn sentence_of(step: usize, viewpoint: &Viewpoint, algorithm: &ChosenAlgorithm) -> Result<String, Stop> {
    let view = viewpoint.view();
    let mut runner = algorithm.prepare(&view)?;
    let narrator = Narrator::of_run(viewpoint, algorithm, &runner);
    let mut state = State::new(view.frame());
    let mut text = String::new();
    let outcome = runner.run_stepped(&view, &mut |event: Event, depth: u8| {
        state.arrive_at(&event, depth);
        if state.ledger.at < step {
            return Ok(());
        }
        text = narrator.tell(&event, &state).to_string();
        Err(Stop::Asked)
    });
    if let Err(failure @ (Stop::Failed(_) | Stop::Refused(_))) = outcome { Err(failure) } else { Ok(text) }
}
