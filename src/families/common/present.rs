//! A recorded run as it stands at its present step.

use zstep_api::{Event, Fragment, Phrase, PolygonId, View};

use super::{Narrator, Recording, State};
use crate::families::tree::Tree;
use crate::text::Position;

/// Each family adds what it can tell about the present step.
pub struct Present {
    pub narrator: Narrator,
    pub steps: Recording,
    pub tree: Tree,
    pub(crate) state: State,
}

impl Present {
    pub fn view(&self) -> &View {
        &self.narrator.view
    }

    /// The present step; 0 before the first.
    pub fn at(&self) -> usize {
        self.state.ledger.at
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    pub fn position(&self) -> Position {
        Position { step: self.at(), part: self.state.part }
    }

    /// The present step's event.
    pub fn event(&self) -> Option<&Event> {
        self.steps.get(self.at()).map(|step| &step.event)
    }

    /// The present step's event, then those of the steps that hold it, from the inside out.
    pub fn outwards(&self) -> impl Iterator<Item = (usize, &Event)> {
        self.state.ledger.nesting.iter().rev().filter_map(|&step| Some((step, &self.steps.get(step)?.event)))
    }

    /// The polygon, or the part of one, that the present step is about or belongs to.
    pub fn present_fragment(&self) -> Option<Fragment> {
        self.outwards()
            .find_map(|(_, event)| event.phrase().map_or(event.polygon().map(Fragment::from), Phrase::subject))
    }
}

/// The polygon that the present step is about, or belongs to.
pub fn present_polygon(present: &Present) -> Option<PolygonId> {
    present.outwards().find_map(|(_, event)| event.polygon())
}
