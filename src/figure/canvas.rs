//! The picture so far, with what the present step is doing drawn over it.

use std::sync::Arc;

use egui::{Align2, Pos2, pos2};
use rustc_hash::FxHashSet;
use zstep_api::{Polygon, Rect as Area};

use super::overlay::Overlay;
use super::viewport::{Viewport, backdrop};
use super::{Figure, Lit, Memo, Shape, Theme};
use crate::diff::distance_to_segment;
use crate::picture::{Image, Look, Palette};
use crate::replay::Replay;
use crate::replay::present::present_polygon;
use crate::scene::Rgb;

/// A scene of up to this many faces shows every outline; a larger one, those that matter now.
pub const FEW_FACES: u32 = 40;
const MAX_OUTLINES: usize = 1500;

/// The colour behind a scene. One that the scene leaves to us follows the theme.
pub fn background(scene: &crate::scene::Scene, theme: &Theme) -> Rgb {
    match (scene.file.background, theme.dark) {
        (Some(_), _) => scene.background,
        (None, true) => Rgb([0x1e, 0x1f, 0x23]),
        (None, false) => Rgb([0xff; 3]),
    }
}

/// Draws the canvas, and keeps what need not be worked out again for every frame.
#[derive(Default)]
pub struct Canvas {
    image: Memo<(u64, usize, Look, bool, bool), Arc<Image>>,
    outlines: Memo<(u64, usize, Option<Area>), Vec<Polygon>>,
}

impl Canvas {
    pub fn image(&mut self, replay: &Replay, look: Look, theme: &Theme) -> Arc<Image> {
        let (scene, state) = (&replay.shot.scene, replay.state());
        let palette = Palette {
            scene,
            view: replay.view(),
            background: background(scene, theme),
            depth_range: replay.depth_range,
        };
        // The picture changes only when a pixel is written.
        let key =
            (replay.serial, state.ledger.tally.pixels_written as usize, look, theme.dark, replay.depth_range.is_some());
        Arc::clone(self.image.get(key, || Arc::new(palette.paint(look, &state.picture, &state.overdraw))))
    }

    /// The polygons whose outlines are drawn.
    pub fn outlines(&mut self, replay: &Replay, port: &Viewport) -> &[Polygon] {
        let (view, state) = (replay.view(), replay.state());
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

    pub fn draw(&mut self, figure: &mut Figure, port: &Viewport, replay: &Replay, look: Look, lit: Lit) {
        let image = self.image(replay, look, &figure.theme);
        let Rgb([r, g, b]) = background(&replay.shot.scene, &figure.theme);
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

/// The outline nearest to a point, if one is within a few points of it.
pub fn edge_near(polygons: &[Polygon], port: &Viewport, point: Pos2) -> Lit {
    let at = port.position(point);
    let edges = polygons.iter().flat_map(|polygon| {
        let sides = polygon.corners().iter().zip(polygon.corners().iter().cycle().skip(1));
        sides
            .zip(0..)
            .map(move |((a, b), index)| (distance_to_segment(at, a.position(), b.position()), polygon.id, index))
    });
    let nearest = edges.filter(|edge| edge.0 * f64::from(port.scale) < 5.0).min_by(|a, b| a.0.total_cmp(&b.0));
    nearest.map_or(Lit::default(), |(_, polygon, index)| Lit { polygon: Some(polygon), edges: [Some(index), None] })
}
