//! The times of a race: a bar for each algorithm, divided into its phases.

use egui::{Align2, Color32, Rect, Sense, Ui, pos2, vec2};

use crate::bench::Measurement;
use crate::figure::{Figure, color_of, mono, pen, sans};
use crate::scene::POLYGON_COLORS;
use crate::text::{Name, count, memory, millis, shorten};
use crate::window::commands::ViewCommand;
use crate::window::widgets::Screen;

pub fn show(ui: &mut Ui, screen: &mut Screen, results: &[Measurement]) {
    let mut phases: Vec<&Name> = Vec::new();
    for (name, _) in results.iter().flat_map(Measurement::notable_phases) {
        if !phases.contains(&name) {
            phases.push(name);
        }
    }
    let mut ranked: Vec<&Measurement> = results.iter().collect();
    ranked.sort_by(|a, b| a.frame_ms.median.total_cmp(&b.frame_ms.median));
    let slowest = ranked.last().map_or(0.0, |last| last.frame_ms.median).max(1e-6);

    let pitch = ((ui.ctx().screen_rect().height() - 400.0) / 14.0).clamp(19.0, 30.0);
    ui.spacing_mut().item_spacing.y = 0.0;
    for measured in ranked {
        let (row, response) = ui.allocate_exact_size(vec2(ui.available_width(), pitch), Sense::click());
        let is_chosen = measured.algorithm.about().name == screen.state.algorithm.about().name;
        screen.draw(ui, row, |figure| bar(figure, row, measured, &phases, slowest, is_chosen));
        if response.on_hover_text(details(measured)).clicked() {
            screen.send(ViewCommand::Choose(measured.algorithm.clone().on_threads(1)));
        }
    }
    ui.add_space(6.0);
    ui.horizontal_wrapped(|ui| {
        for (index, phase) in phases.iter().enumerate() {
            let (key, _) = ui.allocate_exact_size(vec2(sans(12.0).width(phase.label) + 24.0, 18.0), Sense::hover());
            screen.draw(ui, key.expand(4.0), |figure| {
                segment(figure, Rect::from_center_size(key.left_center() + vec2(8.0, 0.0), vec2(16.0, 14.0)), index);
                let at = key.left_center() + vec2(20.0, 0.0);
                figure.text(at, Align2::LEFT_CENTER, phase.label, sans(12.0), figure.theme.dim);
            });
        }
    });
}

/// A phase has a letter as well as a colour.
fn segment(figure: &mut Figure, rect: Rect, phase: usize) {
    let paleness = if phase < POLYGON_COLORS.len() { 0.1 } else { 0.55 };
    let color = color_of(POLYGON_COLORS[phase % POLYGON_COLORS.len()]).lerp_to_gamma(Color32::WHITE, paleness);
    figure.block(rect, 0.0, color);
    figure.line(rect.right_top(), rect.right_bottom(), pen(1.0, figure.theme.panel));
    if rect.width() >= 9.0 {
        let letter = char::from(b'a' + (phase % 26) as u8);
        figure.text(rect.center(), Align2::CENTER_CENTER, letter, mono(10.5), Color32::BLACK);
    }
}

fn bar(figure: &mut Figure, row: Rect, measured: &Measurement, phases: &[&Name], slowest: f64, is_chosen: bool) {
    let color = if is_chosen { figure.theme.accent } else { figure.theme.text };
    let threads = if measured.threads > 1 { format!(" ×{}", measured.threads) } else { String::new() };
    let name = shorten(&format!("{}{threads}", measured.algorithm), 21);
    figure.text(row.left_center(), Align2::LEFT_CENTER, name, sans(13.0), color);
    figure.text(row.right_center(), Align2::RIGHT_CENTER, millis(measured.frame_ms.median), mono(12.0), color);
    let mut left = row.left() + 132.0;
    let width = (row.right() - 66.0 - left).max(0.0);
    for (name, ms) in measured.notable_phases() {
        let part =
            Rect::from_min_size(pos2(left, row.top() + 3.0), vec2(width * (ms / slowest) as f32, row.height() - 6.0));
        segment(figure, part, phases.iter().position(|phase| *phase == name).unwrap_or(0));
        left = part.right();
    }
}

fn details(measured: &Measurement) -> String {
    let [least, most, to_prepare] = [measured.frame_ms.min, measured.frame_ms.max, measured.prepare_ms].map(millis);
    let mut lines = vec![format!("{least} to {most} a frame; {to_prepare} to prepare")];
    lines.extend(measured.notable_phases().map(|(phase, ms)| format!("   {}: {}", phase.label, millis(*ms))));
    lines.push(format!(
        "{} faces culled, {} depth tests",
        count(measured.faces_culled()),
        count(measured.depth_tests())
    ));
    lines.push(format!("{:.2} writes a pixel, {} of structures", measured.overdraw, memory(measured.bytes)));
    lines.join("\n")
}
