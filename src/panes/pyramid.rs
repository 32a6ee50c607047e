//! The Z-pyramid as a stack of levels.

use std::sync::Arc;

use egui::{Align2, Color32, Pos2, Rect, pos2, vec2};
use zstep_api::{Cell, Depth, Event, Mark};

use super::{Action, Hotspot, Input, Pane};
use crate::figure::{Figure, Image, MARGIN, Memo, Shape, Theme, dashed, depth_grey, mono, opaque, pen, sans};
use crate::replay::present::descent;
use crate::replay::{Replay, depth_range};
use crate::text::real;

/// A level in the stack is drawn from at most this many cells across.
const THUMBNAIL: u16 = 200;

fn range(replay: &Replay) -> (f64, f64) {
    replay.depth_range.or_else(|| depth_range(replay.view(), &replay.state().picture)).unwrap_or((0.0, 1.0))
}

/// One level as a picture, from every `stride`th cell.
pub fn level_image(replay: &Replay, level: u8, stride: usize, theme: &Theme) -> Image {
    let state = replay.state();
    let range = range(replay);
    let (width, height) = state.pyramid.sizes().nth(level.into()).unwrap_or((1, 1));
    let cells = (0..height).step_by(stride).flat_map(|y| (0..width).step_by(stride).map(move |x| Cell { level, x, y }));
    let color = |cell: Cell| match state.pyramid.farthest(cell, &state.picture) {
        Depth::BACKGROUND => if theme.dark { theme.well } else { Color32::from_gray(30) }.to_array(),
        depth => opaque(depth_grey(replay.view().distance(depth), range)),
    };
    Image::new(usize::from(width).div_ceil(stride), usize::from(height).div_ceil(stride), cells.map(color))
}

pub struct PyramidStack {
    title: String,
    images: Memo<(u64, usize, bool), Vec<Arc<Image>>>,
}

impl PyramidStack {
    pub fn new(title: &str) -> Self {
        Self { title: title.into(), images: Memo::default() }
    }
}

impl Pane for PyramidStack {
    fn id(&self) -> &str {
        "pyramid"
    }

    fn title(&self) -> &str {
        &self.title
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot> {
        let replay = input.replay;
        let opened = input.focus.level;
        let theme = figure.theme;
        let frame = replay.view().frame();
        let probes = descent(replay);
        let sizes: Vec<(u16, u16)> = replay.state().pyramid.sizes().collect();
        let images = self.images.get((replay.serial, replay.at(), theme.dark), || {
            let image = |(&(width, height), level): (&(u16, u16), u8)| {
                level_image(replay, level, width.max(height).div_ceil(THUMBNAIL).into(), &theme)
            };
            sizes.iter().zip(0..).map(image).map(Arc::new).collect()
        });
        let body = figure.heading(rect, &self.title, "farthest depth per cell").shrink2(vec2(MARGIN, 5.0));
        let pitch = body.height() / sizes.len() as f32;
        let widest = body.width() - 190.0;
        let updated = if let Some(&Event::PyramidUpdated { area, level, .. }) = replay.event() {
            Some((area, level))
        } else {
            None
        };

        let mut hotspots = Vec::new();
        for ((&(width, height), image), level) in sizes.iter().zip(images.iter()).zip(0_u8..) {
            let band = Rect::from_min_size(
                pos2(rect.left(), body.bottom() - pitch * f32::from(level + 1)),
                vec2(rect.width(), pitch),
            );
            let shrink = 1.0 - 0.68 * f32::from(level) / (sizes.len().max(2) - 1) as f32;
            let across = vec2(widest * 0.8 * shrink, 0.0);
            let tall = (pitch - 3.0) * (0.55 + 0.45 * shrink);
            let down = vec2(-widest * 0.2 * shrink, tall);
            let corner = pos2(body.left() + widest / 2.0, band.center().y) - (across + down) / 2.0;
            let (corner, down) = if replay.narrator.units.y_up() { (corner + down, -down) } else { (corner, down) };
            // A level's cells may reach past the picture.
            let reach = vec2(f32::from(width) * 2_f32.powi(level.into()), f32::from(height) * 2_f32.powi(level.into()));
            let quad = |area: zstep_api::Rect| -> [Pos2; 4] {
                let at = |x: u16, y: u16| {
                    corner + across * (f32::from(x) / reach.x).min(1.0) + down * (f32::from(y) / reach.y).min(1.0)
                };
                [at(area.x0, area.y0), at(area.x1, area.y0), at(area.x1, area.y1), at(area.x0, area.y1)]
            };
            figure.shapes.push(Shape::Image { image: Arc::clone(image), corner, across, down });
            let rim = if opened == Some(level) { pen(2.0, theme.picked) } else { pen(1.0, theme.faint) };
            figure.outline(&[corner, corner + across, corner + across + down, corner + down], rim);

            let here: Vec<_> = probes.iter().filter(|probe| probe.cell.level == level).collect();
            for probe in here.iter().rev().take(64) {
                if probe.mark == Mark::Rejected {
                    figure
                        .shapes
                        .push(Shape::Fill(quad(probe.cell.area()).into(), Theme::DARK.accent.gamma_multiply(0.45)));
                }
                figure.outline(
                    &quad(probe.cell.area()),
                    if probe.mark == Mark::Split { dashed(1.2, theme.accent) } else { pen(1.2, theme.accent) },
                );
            }
            let changed = updated.filter(|&(_, top)| level <= top).map(|(area, _)| area.intersect(frame));
            if let Some(area) = changed {
                figure.outline(&quad(area), pen(1.5, theme.accent));
            }

            let tally = |mark: Mark, word: &str| {
                Some(here.iter().filter(|probe| probe.mark == mark).count())
                    .filter(|&n| n > 0)
                    .map(|n| format!("{n} {word}"))
            };
            let notes = [tally(Mark::Rejected, "reject"), tally(Mark::Split, "split"), tally(Mark::Tested, "pass")];
            let note = if changed.is_some() {
                "updated".into()
            } else {
                notes.into_iter().flatten().take(2).collect::<Vec<_>>().join(", ")
            };
            let label_at = pos2(body.left() + widest + 8.0, band.center().y);
            let size = (pitch - 2.0).clamp(8.0, 12.0);
            figure.text(
                label_at,
                Align2::LEFT_CENTER,
                format!("L{level}"),
                mono(size),
                if note.is_empty() { theme.dim } else { theme.accent },
            );
            figure.text(
                label_at + vec2(27.0, 0.0),
                Align2::LEFT_CENTER,
                format!("{width}×{height}"),
                mono(size - 1.0),
                theme.faint,
            );
            figure.text(pos2(body.right(), label_at.y), Align2::RIGHT_CENTER, note, sans(size), theme.accent);
            let on_click = vec![Action::OpenLevel(Some(level).filter(|_| opened != Some(level)))];
            hotspots.push(Hotspot { on_click, ..Hotspot::new(band, format!("Open level {level} full size")) });
        }

        legend(figure, body.min, replay);
        hotspots
    }
}

fn legend(figure: &mut Figure, corner: Pos2, replay: &Replay) {
    let range = range(replay);
    let theme = figure.theme;
    let grey = |depth: f64| (depth_grey(depth, range)[0], real(replay.narrator.units.depth(depth)));
    for (row, (grey, meaning)) in [grey(range.0), grey(range.1), (18, "empty".into())].into_iter().enumerate() {
        let swatch = Rect::from_min_size(corner + vec2(0.0, 14.0 * row as f32), vec2(9.0, 9.0));
        figure.block(swatch, 0.0, Color32::from_gray(grey));
        figure.frame(swatch, pen(1.0, theme.faint));
        figure.text(swatch.right_center() + vec2(5.0, 0.0), Align2::LEFT_CENTER, meaning, sans(11.0), theme.dim);
    }
}
