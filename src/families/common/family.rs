//! All that zstep asks of a family of events.

use std::ops::Range;

use zstep_api::{About, Event, Kind, NodeId, Rect, View};

use super::{
    KeyStep, Lane, Ledger, Narrator, PixelWatch, Present, Reading, Recording, Sentence, State, Tally, Working,
};

/// A function that takes an event is given only the family's own kinds.
pub struct Family {
    pub kinds: &'static [Kind],
    pub lane: fn(&Event) -> Lane,
    pub key_step: fn(&Event) -> Option<KeyStep>,
    /// Whether the step has anything that moves.
    pub has_motion: fn(&Event) -> bool,
    pub parts: Option<Parts>,
    /// The memory that a recorded step takes in boxes, apart from its phrase.
    pub heap_bytes: fn(&Event) -> usize,
    /// Files the step with this number in the recording's lists.
    pub index: fn(&mut Recording, &Event, u32),
    /// Changes the state. The spans that the step draws are in the picture already.
    pub apply: fn(&mut State, &Event),
    /// Counts what goes beyond the number of steps of each kind.
    pub count: fn(&mut Tally, &Event),
    pub readings: fn(&Tally, &About, &View) -> Vec<Reading>,
    /// Notes what the step means for one pixel's history, beyond the spans that it draws.
    pub follow: fn(&mut PixelWatch, &Event),
    /// The step in a few words. This and the sentence are given the name of the step's polygon.
    pub label: fn(&Narrator, &Event, &str) -> Option<String>,
    pub sentence: fn(&Narrator, &Event, &str, &State) -> Option<Sentence>,
    /// Which line of the pseudocode, `@Kind:case`, the step comes from.
    pub case: fn(&Event, &Ledger) -> Option<&'static str>,
    /// The present value for `${=name}`. Where there is little room, only its point is shown.
    pub value: fn(&Present, &str) -> Option<Sentence>,
    /// The present values of the procedure with this name.
    pub working: fn(&Present, &str) -> Option<Working>,
    pub facts: fn(&Event) -> Facts,
    /// The pixels that the present step names.
    pub area: fn(&Present, &Event) -> Option<Rect>,
}

/// What a tour's `Where` and the expectation `Culled` ask of a step.
#[derive(Default)]
pub struct Facts<'a> {
    /// The rows that it is about.
    pub rows: Range<u16>,
    /// The faces that it names, where it has no one polygon.
    pub faces: &'a [u32],
    pub node: Option<NodeId>,
    /// What it does to its polygon's edges or pixels, beyond drawing spans.
    pub work: Option<&'static str>,
    /// Whether it skips something as hidden.
    pub culls: bool,
}

impl Facts<'_> {
    pub const SCAN_CONVERTS: &'static str = "begins to scan-convert";

    pub fn on_row(y: u16) -> Self {
        Self { rows: y..y.saturating_add(1), ..Self::default() }
    }

    pub fn culling(culls: bool) -> Self {
        Self { culls, ..Self::default() }
    }

    pub fn scan_converting(self) -> Self {
        Self { work: Some(Self::SCAN_CONVERTS), ..self }
    }
}

/// How steps of one kind are looked into. Parts are no events: they are worked out from the state before the step.
pub struct Parts {
    /// What `trace --detail` and a tour's stop call one, and the kind of step that has them.
    pub name: &'static str,
    pub of: Kind,
    pub exist: fn(&Event) -> bool,
    /// Keeps what the step is about to change.
    pub prepare: fn(&mut State, &Event),
    /// Leaves the step with only its first parts done, or with `None`, whole.
    pub look_into: fn(&mut State, &Event, Option<usize>),
}

impl Family {
    /// What stands in for all that a family leaves out.
    pub const DEFAULT: Self = Self {
        kinds: &[],
        lane: |_| Lane::Other,
        key_step: |_| None,
        has_motion: |_| false,
        parts: None,
        heap_bytes: |_| 0,
        index: |_, _, _| {},
        apply: |_, _| {},
        count: |_, _| {},
        readings: |_, _, _| Vec::new(),
        follow: |_, _| {},
        label: |_, _, _| None,
        sentence: |_, _, _, _| None,
        case: |_, _| None,
        value: |_, _| None,
        working: |_, _| None,
        facts: |_| Facts::default(),
        area: |_, _| None,
    };
}
