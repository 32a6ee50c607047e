//! The Z-pyramid as a stack of levels.

use std::sync::Arc;

use egui::{Align2, Pos2, Rect, pos2, vec2};
use zstep_api::{Mark, Rect as Area};

use super::levels::Shades;
use crate::families::{descent, marked_cells};
use crate::figure::{Figure, Image, MARGIN, Shape, mono, pen, sans};
use crate::panes::Input;
use crate::replay::Replay;

/// Returns where each level stands.
pub fn draw(figure: &mut Figure, rect: Rect, input: &Input, images: &[Arc<Image>], shades: &Shades) -> Vec<(u8, Rect)> {
    let replay = input.replay;
    let state = replay.state();
    let opened = input.focus.level;
    let theme = figure.theme;
    let tests = descent(replay);
    let marked = marked_cells(replay);
    let sizes: Vec<(u16, u16)> = state.pyramid.sizes().collect();
    let body = rect.shrink2(vec2(MARGIN, 5.0));
    let pitch = body.height() / sizes.len() as f32;
    let widest = body.width() - 215.0;
    let mut bands = Vec::new();
    for ((&(width, height), image), level) in sizes.iter().zip(images.iter()).zip(0_u8..) {
        let top = body.bottom() - pitch * f32::from(level + 1);
        let band = Rect::from_min_size(pos2(rect.left(), top), vec2(rect.width(), pitch));
        let shrink = 1.0 - 0.68 * f32::from(level) / (sizes.len().max(2) - 1) as f32;
        let across = vec2(widest * 0.8 * shrink, 0.0);
        let tall = (pitch - 3.0) * (0.55 + 0.45 * shrink);
        let down = vec2(-widest * 0.2 * shrink, tall);
        let corner = pos2(body.left() + widest / 2.0, band.center().y) - (across + down) / 2.0;
        let (corner, down) = if replay.narrator.units.y_up() { (corner + down, -down) } else { (corner, down) };
        // A level's cells may reach past the picture.
        let reach = vec2(f32::from(width) * 2_f32.powi(level.into()), f32::from(height) * 2_f32.powi(level.into()));
        let quad = |area: Area| -> [Pos2; 4] {
            let at = |x: u16, y: u16| {
                corner + across * (f32::from(x) / reach.x).min(1.0) + down * (f32::from(y) / reach.y).min(1.0)
            };
            [at(area.x0, area.y0), at(area.x1, area.y0), at(area.x1, area.y1), at(area.x0, area.y1)]
        };
        figure.shapes.push(Shape::Image { image: Arc::clone(image), corner, across, down });
        let rim = if opened == Some(level) { pen(2.0, theme.picked) } else { pen(1.0, theme.faint) };
        figure.outline(&[corner, corner + across, corner + across + down, corner + down], rim);

        for test in marked.iter().filter(|test| test.cell.level == level).rev().take(64) {
            figure.mark_quad(quad(test.cell.area()), test.mark, pen(1.2, theme.accent));
        }
        let changed = input.changes_begun().iter().filter(|change| change.cell.level == level);
        if let Some(area) = changed.clone().map(|change| change.cell.area()).reduce(Area::union) {
            figure.fill(quad(area), theme.accent.gamma_multiply(0.45));
        }
        let tested = |mark: Mark| tests.iter().filter(|test| test.cell.level == level && test.mark == mark).count();
        let counts = [
            (changed.count(), "changed"),
            (tested(Mark::Rejected), "reject"),
            (tested(Mark::Tested), "pass"),
            (tested(Mark::Split), "undecided"),
        ];
        let notes =
            counts.into_iter().filter(|&(number, _)| number > 0).map(|(number, word)| format!("{number} {word}"));
        let note = notes.take(2).collect::<Vec<_>>().join(", ");
        let label_at = pos2(body.left() + widest + 8.0, band.center().y);
        let size = (pitch - 2.0).clamp(8.0, 12.0);
        let color = if note.is_empty() { theme.dim } else { theme.accent };
        figure.text(label_at, Align2::LEFT_CENTER, format!("L{level}"), mono(size), color);
        let cells = format!("{width}×{height}");
        figure.text(label_at + vec2(27.0, 0.0), Align2::LEFT_CENTER, cells, mono(size - 1.0), theme.faint);
        figure.text(pos2(body.right(), label_at.y), Align2::RIGHT_CENTER, note, sans(size), theme.accent);
        bands.push((level, band));
    }
    legend(figure, body.min, replay, shades);
    bands
}

fn legend(figure: &mut Figure, corner: Pos2, replay: &Replay, shades: &Shades) {
    let theme = figure.theme;
    for (row, distance) in [shades.range.0, shades.range.1, f64::INFINITY].into_iter().enumerate() {
        let meaning = replay.narrator.brief_depth(distance);
        let swatch = Rect::from_min_size(corner + vec2(0.0, 14.0 * row as f32), vec2(9.0, 9.0));
        figure.block(swatch, 0.0, shades.of(distance));
        figure.frame(swatch, pen(1.0, theme.faint));
        figure.text(swatch.right_center() + vec2(5.0, 0.0), Align2::LEFT_CENTER, meaning, sans(11.0), theme.dim);
    }
}
