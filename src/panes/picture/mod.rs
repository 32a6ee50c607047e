//! The picture so far, with what the present step is doing drawn over it.

mod layers;
mod loupe;
mod outlines;
mod overlay;
mod pointing;
mod scan_line;

use std::sync::Arc;

use egui::{Align2, Color32, Pos2, Rect};
use layers::Layers;
pub use layers::{FEW_FACES, NUMBERED_PIXEL, has_ghost};

use outlines::Outlines;
use overlay::Overlay;
pub use pointing::{mark_pixels, read_out};
use zstep_api::{Cell, Rect as Area};

use super::pyramid::level_image;
use super::{Hotspot, Input, Pane};
use crate::figure::viewport::{Viewport, backdrop, rulers};
use crate::figure::{Figure, Highlight, Image, Memo, Theme, background, color_of, dashed, ink_on, pen};
use crate::replay::Replay;
use crate::replay::present::descent;

/// It keeps what need not be worked out again for every frame.
#[derive(Default)]
pub struct Picture {
    layers: Layers,
    /// Those of the picture, and those of the loupe.
    outlines: [Outlines; 2],
    level_image: Memo<(u64, usize, u8, bool), Arc<Image>>,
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
        let key = (replay.serial, replay.at(), level, theme.dark);
        let image = self.level_image.get(key, || Arc::new(level_image(replay, level, 1, &theme)));
        let cells = Area::new(0..image.width as u16, 0..image.height as u16);
        let port = Viewport { scale: port.scale * f32::from(1_u16 << level), frame: cells, ..*port };
        backdrop(figure, &port, image);
        figure.clipped(port.window, |figure| {
            let ink = Theme::DARK;
            for probe in descent(replay).into_iter().filter(|probe| probe.cell.level == level) {
                let pen = if probe.is_present { pen(2.5, ink.accent) } else { dashed(1.5, ink.accent) };
                figure.frame(port.rect(Area::pixel(probe.cell.x, probe.cell.y)), pen);
            }
            let numbered = if port.scale >= 52.0 { port.visible() } else { Area::default() };
            for y in numbered.rows() {
                for x in numbered.columns() {
                    let at = port.rect(Area::pixel(x, y)).intersect(port.window).center();
                    figure.tag(
                        at,
                        Align2::CENTER_CENTER,
                        &pointing::cell_depth(replay, Cell { level, x, y }),
                        11.0,
                        ink.raised,
                    );
                }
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
        });
        mark_pixels(figure, port, input.focus);
    }
}

impl Pane for Picture {
    fn id(&self) -> &str {
        Self::ID
    }

    fn title(&self) -> &str {
        "Picture"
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
