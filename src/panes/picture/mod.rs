//! The picture so far, with what the present step is doing drawn over it.

mod overlay;
mod pointing;

use std::sync::Arc;

use egui::{Align2, Pos2, Rect, pos2};
pub use overlay::FEW_FACES;
use overlay::Overlay;
pub use pointing::{mark_pixels, read_out};
use rustc_hash::FxHashSet;
use zstep_api::{Cell, Polygon, Rect as Area};

use super::pyramid::level_image;
use super::{Hotspot, Input, Pane};
use crate::figure::viewport::{Viewport, backdrop};
use crate::figure::{Coloring, Figure, Highlight, Image, Look, Memo, Shape, Theme, background, dashed, pen};
use crate::replay::Replay;
use crate::replay::present::{descent, present_polygon};
use crate::scene::Rgb;

const MAX_OUTLINES: usize = 1500;

/// It keeps what need not be worked out again for every frame.
#[derive(Default)]
pub struct Picture {
    image: Memo<(u64, usize, Look, bool, bool), Arc<Image>>,
    outlines: Memo<(u64, usize, Option<Area>), Vec<Polygon>>,
    level_image: Memo<(u64, usize, u8, bool), Arc<Image>>,
}

impl Picture {
    pub const ID: &str = "picture";

    fn image(&mut self, replay: &Replay, look: Look, theme: &Theme) -> Arc<Image> {
        let scene = &replay.viewpoint.scene;
        let state = replay.state();
        let coloring = Coloring {
            scene,
            view: replay.view(),
            background: background(scene, theme),
            depth_range: replay.depth_range,
        };
        // The picture changes only when a pixel is written.
        let key =
            (replay.serial, state.ledger.tally.pixels_written as usize, look, theme.dark, replay.depth_range.is_some());
        Arc::clone(self.image.get(key, || Arc::new(coloring.paint(look, &state.picture, &state.overdraw))))
    }

    /// The polygons whose outlines are drawn.
    fn outlines(&mut self, replay: &Replay, port: &Viewport) -> &[Polygon] {
        let view = replay.view();
        let state = replay.state();
        let few = view.world().face_count() <= FEW_FACES;
        let zoomed_in = Some(port.visible())
            .filter(|visible| !few && port.scale >= 9.0 && visible.pixels() < view.frame().pixels());
        self.outlines.get((replay.serial, if few { 0 } else { replay.at() }, zoomed_in), || {
            let mut faces: FxHashSet<u32> =
                if few { (0..view.world().face_count()).collect() } else { FxHashSet::default() };
            faces.extend(present_polygon(replay).map(|polygon| polygon.face));
            if let Some(visible) = zoomed_in {
                faces.extend(
                    visible.rows().flat_map(|y| visible.columns().filter_map(move |x| state.picture.get(x, y).face())),
                );
            }
            if zoomed_in.is_some() || state.ledger.scan.polygon_count() <= 3 * FEW_FACES as usize {
                let near = |x: f64| {
                    zoomed_in
                        .is_none_or(|visible| (f64::from(visible.x0) - 30.0..f64::from(visible.x1) + 30.0).contains(&x))
                };
                let active = state
                    .ledger
                    .scan
                    .polygons()
                    .into_iter()
                    .filter(|polygon| polygon.edges().iter().any(|edge| near(edge.x_on_row)));
                faces.extend(active.map(|polygon| polygon.id.face));
            }
            let mut faces: Vec<u32> = faces.into_iter().collect();
            faces.sort_unstable();
            faces.into_iter().flat_map(|face| view.polygons_of(face)).take(MAX_OUTLINES).collect()
        })
    }

    /// The outline nearest to a point, if one is within a few points of it.
    pub fn edge_near(&mut self, input: &Input, point: Pos2) -> Highlight {
        pointing::edge_near(self.outlines(input.replay, &input.picture), &input.picture, point)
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

    fn draw_step(&mut self, figure: &mut Figure, port: &Viewport, replay: &Replay, look: Look, lit: Highlight) {
        let image = self.image(replay, look, &figure.theme);
        let Rgb([r, g, b]) = background(&replay.viewpoint.scene, &figure.theme);
        let ink = if u32::from(r) + u32::from(g) + u32::from(b) < 400 { Theme::DARK } else { Theme::LIGHT };
        let outlines = self.outlines(replay, port);
        backdrop(figure, port, &image);
        figure.clipped(port.window, |figure| Overlay { figure, port, replay, ink }.draw(outlines, lit));
        if let Some(y) = replay.state().ledger.scan.row {
            let at = pos2(port.window.left() - 4.0, port.point(0, f64::from(y) + 0.5).y);
            if port.window.y_range().contains(at.y) {
                // The ruler's own number gives way.
                figure.shapes.retain(|shape| !matches!(shape, Shape::Text { at: other, anchor: Align2::RIGHT_CENTER, .. } if other.distance(at) < 15.0));
                figure.tag(at, Align2::RIGHT_CENTER, &y.to_string(), 12.0, figure.theme.accent);
            }
        }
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
        match focus.level_in(replay) {
            Some(level) => self.draw_level(figure, picture, replay, level),
            None => self.draw_step(figure, picture, replay, focus.look, focus.hover.highlight),
        }
        mark_pixels(figure, picture, focus);
        Vec::new()
    }
}
