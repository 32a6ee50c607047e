//! The sentences of tiles, and of blocks of 8 x 8 pixels.

use zstep_api::{Block, Event, PolygonId};

use crate::families::common::{Narrator, Sentence, State, area, say};
use crate::families::spans::PixelTest;
use crate::text::{capital, count, pluralize};

impl Narrator {
    pub(super) fn tell_blocks(&self, event: &Event, name: &str, state: &State) -> Option<Sentence> {
        Some(match *event {
            Event::TileStarted(tile) => {
                let tile = area(tile);
                say!("", "A new tile begins", ": {tile}. It has a z-buffer of its own, and needs no other tile.")
            }
            Event::BlocksAsked { polygon, blocks, nearest, farthest, hidden, .. } => {
                let subject = if polygon.is_some() { name.into() } else { capital(&self.subject(state)) };
                let (near, far) = self.compared(nearest, farthest);
                let blocks = if blocks == 1 { "the one block".into() } else { format!("the {} blocks", count(blocks)) };
                if hidden {
                    let why = format!("its nearest depth, {near}, is behind {far}, the farthest there");
                    return Some(say!("{subject} ", "is hidden", " in {blocks} that it reaches in this tile: {why}."));
                }
                let why = match (farthest.is_finite(), polygon) {
                    (true, _) => {
                        format!("its nearest depth, {near}, is not behind {far}, the farthest in one of its blocks")
                    }
                    (false, Some(_)) => "one of its blocks is not yet known to be covered".into(),
                    (false, None) => "a pixel that it reaches is still empty".into(),
                };
                say!("{subject} ", "may be visible", " in this tile: {why}.")
            }
            Event::BlockRejected { area: block, nearest, farthest, .. } => {
                let block = area(block);
                let (near, far) = self.compared(nearest, farthest);
                say!(
                    "The block of {block} ",
                    "stays out of the bin",
                    ": there {name} is no nearer than {near}, which is behind the block’s farthest depth, {far}."
                )
            }
            Event::BlockDrawn { polygon, ref block } => self.tell_block(polygon, block, name, state),
            _ => return None,
        })
    }

    fn tell_block(&self, polygon: PolygonId, block: &Block, name: &str, state: &State) -> Sentence {
        let square = area(block.area().intersect(self.view.frame()));
        let tested = pluralize(block.tests(), "pixel");
        let pixels = block.spans(polygon).flat_map(|span| (span.x0..span.x1).map(move |x| (x, span.y, span.sample(x))));
        let mut tests = pixels.zip(&state.before).map(|((x, y, sample), &stored)| PixelTest { x, y, sample, stored });
        let why = tests
            .find(|test| !test.is_written())
            .map_or(String::new(), |test| format!(" At ({}, {}) {}.", test.x, test.y, self.duel(&test)));
        let outcome = match (block.wins(), block.tests()) {
            (0, 1) => "loses it".into(),
            (1, 1) => "wins it".into(),
            (0, _) => "wins none".into(),
            (wins, tests) if wins == tests => "wins them all".into(),
            (wins, _) => format!("wins {wins}"),
        };
        say!("In {square}, {name} tests {tested} at once, and ", "{outcome}", ".{why}")
    }
}
