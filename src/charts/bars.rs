//! A bar for each algorithm, divided into groups of phases.

use egui::{Align2, Color32, Pos2, Rect, pos2, vec2};
use zstep_api::PhaseGroup;

use super::names::{INEXACT, label};
use crate::bench::{Measurement, PHASE_GROUPS};
use crate::figure::{Figure, Font, color_of, mono, pen, sans};
use crate::scene::POLYGON_COLORS;
use crate::text::{millis, shorten};

/// The room for a time at the right.
const TIME: f32 = 62.0;
const LEGEND_LINE: f32 = 18.0;
/// The scale ends at so many times the middle algorithm's frame. Longer bars are cut, or the rest would be slivers.
const REACH: f64 = 3.0;

fn color(group: PhaseGroup) -> Color32 {
    match group {
        PhaseGroup::Transforming => color_of(POLYGON_COLORS[1]),
        PhaseGroup::Ordering => color_of(POLYGON_COLORS[4]),
        PhaseGroup::Culling => color_of(POLYGON_COLORS[2]),
        PhaseGroup::Drawing => color_of(POLYGON_COLORS[3]),
        PhaseGroup::Clearing => Color32::from_gray(150),
        _ => color_of(POLYGON_COLORS[0]),
    }
}

pub struct Bars<'a> {
    /// The fastest first.
    pub ranked: Vec<&'a Measurement>,
    /// The time of a bar of full length.
    scale_ms: f64,
    width: f32,
    font: Font,
    names_width: f32,
    /// How much wider than in the window's own font a text may turn out.
    slack: f32,
}

impl<'a> Bars<'a> {
    pub fn new(results: &'a [Measurement], width: f32, slack: f32) -> Self {
        let mut ranked: Vec<&Measurement> = results.iter().collect();
        ranked.sort_by(|a, b| a.frame_ms.median.total_cmp(&b.frame_ms.median));
        let time = |place: usize| ranked.get(place).map_or(0.0, |measured| measured.frame_ms.median);
        let scale_ms = time(ranked.len().saturating_sub(1)).min(REACH * time(ranked.len() / 2)).max(1e-6);
        let font = sans(12.5);
        let widest = ranked.iter().map(|measured| font.width(&label(&measured.algorithm))).fold(0.0, f32::max);
        Self { ranked, scale_ms, width, font, names_width: (slack * widest + 8.0).min(0.55 * width), slack }
    }

    pub fn row(&self, figure: &mut Figure, row: Rect, measured: &Measurement, is_chosen: bool) {
        let theme = figure.theme;
        let ink = match () {
            () if measured.algorithm.is_exact() && measured.differing > 0 => theme.error,
            () if is_chosen => theme.accent,
            () => theme.text,
        };
        let name = label(&measured.algorithm);
        let fitting = (self.names_width - 4.0) / self.font.width(&name) * name.chars().count() as f32;
        figure.text(row.left_center(), Align2::LEFT_CENTER, shorten(&name, fitting as usize), self.font, ink);
        figure.text(row.right_center(), Align2::RIGHT_CENTER, millis(measured.frame_ms.median), mono(11.5), ink);

        let room = Rect::from_x_y_ranges(row.left() + self.names_width..=row.right() - TIME, row.y_range());
        let room = room.shrink2(vec2(0.0, 3.0));
        let is_cut = measured.frame_ms.median > self.scale_ms;
        let length = (room.width() - if is_cut { 9.0 } else { 0.0 }).max(0.0);
        let mut left = room.left();
        for (group, _) in PHASE_GROUPS {
            let right = left + length * (measured.ms_in(group) / self.scale_ms.max(measured.frame_ms.median)) as f32;
            if right > left {
                figure.block(Rect::from_x_y_ranges(left..=right, room.y_range()), 0.0, color(group));
                figure.line(pos2(left, room.top()), pos2(left, room.bottom()), pen(0.5, theme.panel));
            }
            left = right;
        }
        if is_cut {
            arrowhead(figure, pos2(left + 2.0, room.center().y));
        }
    }

    /// Each entry of the legend, with where it stands from the legend's top left.
    fn keys(&self) -> Vec<(Key, &'static str, Pos2)> {
        let is_used =
            |(group, _): &(PhaseGroup, &str)| self.ranked.iter().any(|measured| measured.has_phase_in(*group));
        let mut keys: Vec<_> =
            PHASE_GROUPS.into_iter().filter(is_used).map(|(group, label)| (Key::Group(group), label)).collect();
        if self.ranked.iter().any(|measured| measured.frame_ms.median > self.scale_ms) {
            keys.push((Key::Cut, "longer than shown"));
        }
        if self.ranked.iter().any(|measured| !measured.algorithm.is_exact()) {
            keys.push((Key::Inexact, "not exact"));
        }
        let mut at = pos2(0.0, LEGEND_LINE / 2.0);
        let place = |(key, words): (Key, &'static str)| {
            let width = 16.0 + self.slack * sans(12.0).width(words);
            if at.x + width > self.width {
                at = pos2(0.0, at.y + LEGEND_LINE);
            }
            at.x += width + 12.0;
            (key, words, at - vec2(width + 12.0, 0.0))
        };
        keys.into_iter().map(place).collect()
    }

    pub fn legend_height(&self) -> f32 {
        self.keys().last().map_or(0.0, |(_, _, at)| at.y + LEGEND_LINE / 2.0)
    }

    pub fn legend(&self, figure: &mut Figure, top_left: Pos2) {
        let dim = figure.theme.dim;
        for (key, words, at) in self.keys() {
            let at = top_left + at.to_vec2();
            match key {
                Key::Group(group) => {
                    figure.block(Rect::from_min_size(at - vec2(0.0, 5.5), vec2(11.0, 11.0)), 2.0, color(group));
                }
                Key::Cut => arrowhead(figure, at + vec2(3.0, 0.0)),
                Key::Inexact => figure.text(at + vec2(2.0, 0.0), Align2::LEFT_CENTER, INEXACT, sans(13.0), dim),
            }
            figure.text(at + vec2(16.0, 0.0), Align2::LEFT_CENTER, words, sans(12.0), dim);
        }
    }
}

enum Key {
    Group(PhaseGroup),
    Cut,
    Inexact,
}

fn arrowhead(figure: &mut Figure, base: Pos2) {
    figure.fill([base - vec2(0.0, 6.0), base + vec2(7.0, 0.0), base + vec2(0.0, 6.0)], figure.theme.dim);
}
