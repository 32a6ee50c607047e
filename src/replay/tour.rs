//! Where in a run a tour's stop lies.

use zstep_api::Event;

use super::{Replay, check_part};
use crate::families::{FAMILIES, has_parts};
use crate::scene::{Moment, TourStop, nearest};
use crate::text::{Position, count};

impl Replay {
    /// The place of a stop in what has been recorded, or why there is none. It may seek.
    pub fn find_stop(&mut self, stop: &TourStop) -> Result<Position, String> {
        let found = self.find_recorded(stop);
        match self.failure() {
            Some(cause) if found.is_err() || stop.at == Moment::End || self.steps.is_empty() => Err(cause.into()),
            _ => found,
        }
    }

    fn find_recorded(&mut self, stop: &TourStop) -> Result<Position, String> {
        let total = self.steps.len();
        let mut position = match &stop.at {
            Moment::Start => 0.into(),
            Moment::End => total.into(),
            &Moment::Step(step) if step <= total => step.into(),
            Moment::Step(_) => return Err(format!("{} has steps 0 to {} here", self.algorithm, count(total))),
            &Moment::Row(row) => self.step_of_row(row)?.into(),
            Moment::First(kind) => self.nth_of_kind(kind, 1)?,
            Moment::Nth(kind, number) => self.nth_of_kind(kind, *number)?,
        };
        position.part = stop.part.or(position.part);
        check_part(position, position.part.map_or(0, |_| self.part_count(position.step)))?;
        Ok(position)
    }

    fn step_of_row(&mut self, row: u16) -> Result<usize, String> {
        let height = self.view().frame().height();
        if row >= height {
            return Err(format!("the picture has rows 0 to {}", height - 1));
        }
        let step = self.moment_of_row(row).or_else(|| self.first_on_row(row));
        step.ok_or_else(|| format!("{} never comes to row {row}", self.algorithm))
    }

    /// Counted from 1.
    fn nth_of_kind(&mut self, name: &str, number: usize) -> Result<Position, String> {
        let index = number.checked_sub(1).ok_or("`Nth` counts from 1")?;
        let part = FAMILIES.iter().flat_map(|family| &family.parts).find(|parts| parts.name == name);
        let kind = part.map(|parts| parts.of).or(name.parse().ok()).ok_or_else(|| self.no_such_kind(name))?;
        let is_wanted = |event: &Event| event.kind() == kind && (part.is_none() || has_parts(event));
        let mut passed = 0;
        let mut step = 0;
        while let Some(next) = self.steps.find(step, true, |step| is_wanted(&step.event)) {
            step = next;
            let here = if part.is_some() {
                self.seek(step);
                self.part_count(step)
            } else {
                1
            };
            if index < passed + here {
                return Ok(Position { step, part: part.map(|_| index - passed + 1) });
            }
            passed += here;
        }
        let there_are = if passed == 0 { "no".into() } else { format!("only {}", count(passed)) };
        Err(format!("{} has {there_are} {name} here", self.algorithm))
    }

    fn no_such_kind(&self, name: &str) -> String {
        let kinds = self.steps.kinds.iter().map(|&kind| -> &'static str { kind.into() });
        let parts = FAMILIES.iter().flat_map(|family| &family.parts).map(|parts| parts.name);
        let near = nearest(name, kinds.chain(parts));
        let hint = near.map_or("`zstep trace --json` shows the kinds".into(), |near| format!("did you mean `{near}`?"));
        format!("there is no kind of step `{name}`; {hint}")
    }
}
