//! Polygons that are cut in two, and the parts that are painted. The plugin's phrases are their sentences.

mod pieces;

use zstep_api::{Event, Fragment, Kind, PolygonId};

use super::common::{Family, KeyStep, Lane, Ledger};

pub const FAMILY: Family = Family {
    kinds: &[Kind::PolygonCut, Kind::FragmentStarted],
    lane: |event| if is_cut(event) { Lane::Unsure } else { Lane::Polygon },
    key_step: |event| Some(if is_cut(event) { KeyStep::Cut } else { KeyStep::Polygon }),
    index: |recording, event, step| {
        let index = if is_cut(event) { &mut recording.cuts } else { &mut recording.polygons };
        index.push(step);
    },
    apply: |state, event| {
        if let Event::FragmentStarted(phrase) = event {
            state.ledger.painted = phrase.subject().map(|part| (state.ledger.at, part));
        }
    },
    label: |_, event, name| Some(format!("{} {name}", if is_cut(event) { "cut" } else { "paint" })),
    ..Family::DEFAULT
};

fn is_cut(event: &Event) -> bool {
    event.kind() == Kind::PolygonCut
}

impl Ledger {
    /// The part of a polygon that the present step paints, or else all of it.
    pub fn part_of(&self, polygon: PolygonId) -> Fragment {
        let open = self.painted.filter(|(step, part)| part.polygon.face == polygon.face && self.nesting.contains(step));
        Fragment { polygon, number: open.map_or(0, |(_, part)| part.number) }
    }
}
