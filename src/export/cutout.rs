//! Some panes of a step, with nothing around them.

use egui::{Pos2, Rect, vec2};

use super::animation::Shot;
use super::page::Style;
use super::svg;
use crate::figure::{Figure, Theme};
use crate::lesson::{Board, Tile};
use crate::panes::{Focus, Input};
use crate::replay::Replay;

/// The panes are fitted into this, and the page is then cut to them.
const ROOM: Rect = Rect::from_min_max(Pos2::ZERO, egui::pos2(1280.0, 640.0));

pub struct Cutout {
    theme: Theme,
    focus: Focus,
    board: Board,
    tiles: Vec<Tile>,
    page: Rect,
}

impl Cutout {
    pub fn new(style: &Style, replay: &mut Replay, shots: &[Shot]) -> Result<Self, String> {
        let mut board = Board::of(&style.panes, replay)?;
        let (theme, focus) = board.dressed(style.theme, style.focus());
        let mut tiles = Vec::new();
        // A table remembers the most rows that it has had, so the last arrangement suits every shot.
        for shot in shots {
            replay.go(shot.at);
            tiles = board.arrange(ROOM, 1.25, &Input::new(replay, &focus, ROOM));
        }
        let used = tiles.iter().fold(Rect::NOTHING, |used, tile| used.union(tile.place * tile.rect));
        for tile in &mut tiles {
            tile.place.translation += vec2(6.0, 6.0) - used.min.to_vec2();
        }
        let page = Rect::from_min_size(Pos2::ZERO, (used.size() + vec2(12.0, 12.0)).round());
        Ok(Self { theme, focus, board, tiles, page })
    }

    pub fn svg(&mut self, replay: &Replay, motion: f32) -> String {
        let mut figure = Figure::printed(self.theme, self.page);
        self.board.draw(&mut figure, &self.tiles, &Input::new(replay, &self.focus, ROOM).moving(motion));
        svg::document(&figure, self.page)
    }
}
