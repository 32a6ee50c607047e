//! Tiles, and the blocks of 8 x 8 pixels that are asked, rejected and drawn within one.

mod sentences;

use zstep_api::Event::{BlockDrawn, BlockRejected, BlocksAsked, TileStarted};
use zstep_api::{About, Block, Counter, Event, Kind, Rect, View};

use super::common::{Facts, Family, KeyStep, Lane, Narrator, Outcome, Present, Reading, Tally};
use super::spans::runs;

pub const FAMILY: Family = Family {
    kinds: &[Kind::TileStarted, Kind::BlocksAsked, Kind::BlockRejected, Kind::BlockDrawn],
    lane,
    key_step: |event| (lane(event) == Lane::SomeFail).then_some(KeyStep::FailedTest),
    heap_bytes: |event| if let BlockDrawn { .. } = event { size_of::<Block>() } else { 0 },
    index: |recording, event, step| match event {
        TileStarted(_) => recording.tiles.push(step),
        BlockDrawn { .. } => recording.tests_spans = true,
        _ => {}
    },
    apply: |state, event| {
        if let TileStarted(area) = *event {
            state.ledger.tile = Some(area);
        }
    },
    count: |tally, event| {
        if let BlockDrawn { polygon, block } = event {
            tally.test(polygon.face, block.tests(), block.wins());
        }
    },
    readings,
    follow: |watch, event| match *event {
        TileStarted(tile) => watch.in_its_tile = watch.is_in(tile),
        BlockRejected { polygon, area, farthest, .. } if watch.is_in(area) => {
            watch.suggest_for(polygon, Outcome::BehindBlock { farthest });
        }
        _ => {}
    },
    label: |_, event, _| match event {
        TileStarted(area) => Some(format!("tile at ({}, {})", area.x0, area.y0)),
        BlocksAsked { .. } => Some("ask blocks".into()),
        BlockDrawn { block, .. } => Some(format!("8×8 at ({}, {})", block.x, block.y)),
        _ => Some("skip block".into()),
    },
    sentence: Narrator::tell_blocks,
    case: |event, ledger| match event {
        BlocksAsked { polygon: Some(_), .. } => Some("polygon"),
        // A polygon of the node in hand has had its turn to be binned.
        BlockDrawn { .. } if ledger.candidate.is_some_and(|candidate| !candidate.is_node()) => Some("binned"),
        _ => None,
    },
    area: |present, event| match *event {
        TileStarted(area) | BlocksAsked { area, .. } | BlockRejected { area, .. } => Some(area),
        BlockDrawn { ref block, .. } => Some(block.area().intersect(present.view().frame())),
        _ => None,
    },
    facts: |event| Facts::culling(matches!(event, BlockRejected { .. } | BlocksAsked { hidden: true, .. })),
    ..Family::DEFAULT
};

fn lane(event: &Event) -> Lane {
    match event {
        TileStarted(_) => Lane::Tile,
        BlocksAsked { hidden: false, .. } => Lane::Unsure,
        BlockDrawn { block, .. } if block.wins() < block.tests() => Lane::SomeFail,
        BlockDrawn { .. } => Lane::AllPass,
        _ => Lane::Rejected,
    }
}

fn readings(tally: &Tally, _: &About, _: &View) -> Vec<Reading> {
    vec![
        Reading::new(Counter::Tiles, "tiles_begun", "Tiles begun", tally.steps.of(Kind::TileStarted)),
        Reading::new(Counter::Blocks, "blocks_drawn", "Blocks drawn", tally.steps.of(Kind::BlockDrawn)),
        Reading::new(Counter::Blocks, "blocks_that_reject", "Blocks that reject", tally.steps.of(Kind::BlockRejected)),
    ]
}

/// The runs that failed in a block, or among the first `done` pixels of a tested span.
pub fn failed_runs(present: &Present, done: usize) -> Vec<Rect> {
    if let Some(&BlockDrawn { polygon, ref block }) = present.event() {
        let failed = u64::from_le_bytes(block.covered) & !u64::from_le_bytes(block.written);
        return Block::new(block.x, block.y, failed, 0, block.plane).spans(polygon).map(|run| run.area()).collect();
    }
    let mut tests = present.pixel_tests();
    tests.truncate(done);
    runs(&tests, false).collect()
}
