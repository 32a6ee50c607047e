//! The Z-pyramid, laid flat or as a stack.

mod flat;
pub mod levels;
mod stack;
mod working;

use std::sync::Arc;

use egui::Rect;
use levels::{Shades, THUMBNAIL, level_image};

use super::{Action, Hotspot, Input, Pane};
use crate::figure::{Figure, HEADING, Image, Memo};
use crate::text::Position;

pub struct PyramidPane {
    title: String,
    /// For a recording, a place in it, a dark theme and a stack.
    images: Memo<(u64, Position, bool, bool), Vec<Arc<Image>>>,
}

impl PyramidPane {
    pub const ID: &str = "pyramid";

    pub fn new(title: &str) -> Self {
        Self { title: title.into(), images: Memo::default() }
    }
}

impl Pane for PyramidPane {
    fn id_and_title(&self) -> (&str, &str) {
        (Self::ID, &self.title)
    }

    fn width(&mut self, _: &Input) -> f32 {
        430.0
    }

    fn height(&mut self, width: f32, input: &Input) -> f32 {
        if input.focus.stacks_pyramid { f32::MAX } else { HEADING + flat::height(width, input.replay) }
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot> {
        let Input { replay, focus, .. } = *input;
        let shades = Shades::new(replay, figure.theme, !focus.stacks_pyramid);
        let images =
            self.images.get((replay.serial, replay.position(), figure.theme.dark, focus.stacks_pyramid), || {
                let levels = 0..replay.state().pyramid.sizes().len() as u8;
                levels.map(|level| Arc::new(level_image(replay, level, THUMBNAIL, &shades))).collect()
            });
        let body = figure.heading(rect, &self.title, "farthest depth per cell");
        let draw = if focus.stacks_pyramid { stack::draw } else { flat::draw };
        let opener = |(level, rect): (u8, Rect)| Hotspot {
            on_click: vec![Action::OpenLevel(Some(level).filter(|_| focus.level != Some(level)))],
            ..Hotspot::new(rect, format!("Open level {level} full size"))
        };
        draw(figure, body, input, images, &shades).into_iter().map(opener).collect()
    }
}
