//! The picture so far, with what the present step is doing drawn over it.

mod drawn;
mod layers;
mod loupe;
mod outlines;
mod overlay;
mod pointing;
mod scan_line;

use std::sync::Arc;

use egui::{Color32, Pos2, Rect};
use layers::Layers;
pub use layers::{FEW_FACES, NUMBERED_PIXEL, has_ghost};
use outlines::Outlines;
use overlay::Overlay;
pub use pointing::{mark_pixels, read_out};
use zstep_api::Rect as Area;

use super::pyramid::levels::{Digits, Shades, cell_rect, level_image, numbered_cells};
use super::{Hotspot, Input, Pane};
use crate::families::marked_cells;
use crate::figure::viewport::{Viewport, backdrop, rulers};
use crate::figure::{Figure, Highlight, Image, Memo, Theme, background, color_of, ink_on, pen};
use crate::replay::{Position, Replay};

/// It keeps what need not be worked out again for every frame.
#[derive(Default)]
pub struct Picture {
    layers: Layers,
    /// Those of the picture, and those of the loupe.
    outlines: [Outlines; 2],
    level_image: Memo<(u64, Position, u8, bool), Arc<Image>>,
}

impl Picture {
    pub const ID: &str = "picture";

    /// The pixel at a point, in the picture or in its loupe, and the outline that is within a few points of it.
    pub fn at(&mut self, input: &Input, point: Pos2) -> Option<((u16, u16), Highlight)> {
        let loupe = loupe::viewport(input).filter(|loupe| loupe.window.contains(point));
        let port = loupe.unwrap_or(input.picture);
        let outlines = self.outlines[usize::from(loupe.is_some())].of(input.replay, &port);
        Some((port.pixel(point)?, pointing::edge_near(outlines, &port, point)))
    }

    fn draw_level(&mut self, figure: &mut Figure, port: &Viewport, replay: &Replay, level: u8) {
        let theme = figure.theme;
        let key = (replay.serial, replay.position(), level, theme.dark);
        let shades = Shades::new(replay, theme, true);
        let image = self.level_image.get(key, || Arc::new(level_image(replay, level, u16::MAX, &shades)));
        let cells = Area::new(0..image.width as u16, 0..image.height as u16);
        let port = Viewport { scale: port.scale * f32::from(1_u16 << level), frame: cells, ..*port };
        backdrop(figure, &port, image);
        figure.clipped(port.window, |figure| {
            for test in marked_cells(replay).into_iter().filter(|test| test.cell.level == level) {
                let stroke = pen(if test.is_present { 2.5 } else { 1.5 }, theme.accent);
                figure.mark_cell(cell_rect(&port, test.cell), test.mark, stroke);
            }
            if let Some(change) = replay.present_change().filter(|change| change.cell.level == level) {
                figure.block(cell_rect(&port, change.cell), 0.0, theme.accent.gamma_multiply(0.3));
            }
            let digits = Digits::new(replay, &port, level);
            for cell in numbered_cells(&port, level) {
                let shown = cell_rect(&port, cell).intersect(port.window);
                digits.write(figure, shown, replay.state().farthest(cell), theme.text);
            }
        });
    }

    /// The step within a viewport: the picture's own, or the loupe's.
    fn draw_step(&mut self, figure: &mut Figure, input: &Input, port: &Viewport) {
        let replay = input.replay;
        let paper = color_of(background(&replay.viewpoint.scene, &figure.theme));
        let ink = Theme::of(ink_on(paper) == Color32::WHITE);
        let outlines = self.outlines[usize::from(*port != input.picture)].of(replay, port);
        figure.clipped(port.window, |figure| {
            self.layers.draw(figure, input, port, outlines, |figure| {
                Overlay { figure, port, replay, input, ink }.draw(outlines);
            });
            Overlay { figure, port, replay, input, ink }.draw_names();
        });
        mark_pixels(figure, port, input.focus);
    }
}

impl Pane for Picture {
    fn id_and_title(&self) -> (&str, &str) {
        (Self::ID, "Picture")
    }

    /// It stands where `input.picture` says.
    fn draw(&mut self, figure: &mut Figure, _: Rect, input: &Input) -> Vec<Hotspot> {
        let Input { replay, focus, picture, .. } = input;
        if let Some(level) = focus.level_in(replay) {
            self.draw_level(figure, picture, replay, level);
            mark_pixels(figure, picture, focus);
            return Vec::new();
        }
        self.draw_step(figure, input, picture);
        let row = replay.state().ledger.scan.row.zip(scan_line::height(input));
        rulers(figure, picture, replay.present_test().map(|test| test.x), row);
        if let Some(port) = loupe::viewport(input) {
            loupe::mount(figure, picture, &port, |figure| self.draw_step(figure, input, &port));
        }
        Vec::new()
    }
}
