//! Counters, folded from events.

use zstep_api::{Counter, Kind};

use crate::text::id_of;

/// What became of a face. A face of several pieces gets the latest of its pieces' fates in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    Outside,
    TurnedAway,
    Culled,
    NoPixel,
    Rejected,
    Drawn,
}

/// One line of the counters. JSON uses the id, so the label can be reworded freely.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    pub id: String,
    pub label: &'static str,
    pub value: u64,
    pub out_of: Option<u64>,
    /// What an algorithm declares to have it shown. One that the plugin counts itself needs nothing.
    pub counter: Option<Counter>,
    /// Whether a run's summary lists it as work that the plain z-buffer does not do.
    pub is_extra_work: bool,
}

impl Reading {
    pub fn new(counter: impl Into<Option<Counter>>, id: &str, label: &'static str, value: u64) -> Self {
        Self { id: id_of(id), label, value, out_of: None, counter: counter.into(), is_extra_work: false }
    }

    pub fn extra_work(self) -> Self {
        Self { is_extra_work: true, ..self }
    }
}

/// A number for each kind of event.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ByKind([u64; Kind::TOTAL]);

impl Default for ByKind {
    fn default() -> Self {
        Self([0; Kind::TOTAL])
    }
}

impl ByKind {
    pub fn of(&self, kind: Kind) -> u64 {
        self.0[kind as usize]
    }

    pub fn add(&mut self, kind: Kind, amount: impl Into<u64>) {
        self.0[kind as usize] += amount.into();
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub steps: ByKind,
    /// One more sum for each kind, whose meaning is its family's to choose.
    pub amounts: ByKind,
    /// How many faces have met each fate.
    pub faces: [u64; 6],
    /// The face whose polygons are being worked on, and its fate so far.
    pub face_in_hand: Option<(u32, Fate)>,
    /// Whether the pyramid is being asked about a node, and not about a polygon.
    pub is_testing_box: bool,
    /// The depth tests that steps tell of. [`Self::depth_tests`] has them all.
    pub counted_tests: u64,
    pub failed_tests: u64,
    pub pixels_written: u64,
    /// What the plugin counts itself, by id.
    pub own: Vec<(&'static str, u64)>,
}

impl Tally {
    pub fn write(&mut self, face: u32, pixels: u64) {
        self.pixels_written += pixels;
        self.raise(face, Fate::Drawn);
    }

    /// A face puts so many pixels to the depth test, and wins some of them.
    pub fn test(&mut self, face: u32, pixels: u32, wins: u32) {
        self.counted_tests += u64::from(pixels);
        self.failed_tests += u64::from(pixels.saturating_sub(wins));
        self.write(face, wins.into());
    }

    pub fn raise(&mut self, face: u32, fate: Fate) {
        if let Some((_, so_far)) =
            self.face_in_hand.as_mut().filter(|(in_hand, so_far)| *in_hand == face && *so_far < fate)
        {
            self.faces[*so_far as usize] -= 1;
            self.faces[fate as usize] += 1;
            *so_far = fate;
        }
    }

    /// The faces whose fate is settled.
    pub fn faces_done(&self) -> u64 {
        self.faces.iter().sum()
    }
}
