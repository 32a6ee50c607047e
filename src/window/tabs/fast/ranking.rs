//! The outcome of a race: who won and why, and a bar for each algorithm.

use egui::{RichText, Sense, Ui, vec2};

use crate::bench::{Measurement, PHASE_GROUPS, agreement, phase_label, verdict};
use crate::charts::bars::Bars;
use crate::charts::{label, quoted_title};
use crate::text::{count, memory, millis, pluralize};
use crate::window::commands::ViewCommand;
use crate::window::state::{PLAN, Race};
use crate::window::widgets::Screen;
use crate::window::widgets::controls::caption;

pub fn show(ui: &mut Ui, screen: &mut Screen, race: &Race) {
    let theme = screen.theme;
    let is_over = race.running().is_none();
    if is_over && !race.waiting.is_empty() {
        caption(ui, &theme, format!("Cancelled, with {} not timed.", pluralize(race.waiting.len(), "algorithm")));
    } else if is_over {
        let yardstick = screen.state.registry.reference(&race.viewpoint.scene.world).to_string();
        if let Some(why) = verdict(&race.results, &yardstick, quoted_title) {
            ui.label(RichText::new(why).size(14.0));
        }
    }
    ui.scope(|ui| chart(ui, screen, &race.results));
    if is_over && !race.results.is_empty() {
        let (width, height) = race.viewpoint.size;
        let method = format!(
            "Medians of {} frames in a row at {width} × {height}. A live frame shares the processor with the display, and may take longer.",
            PLAN.runs
        );
        let (agreement, agree) = agreement(&race.results, quoted_title);
        if agree {
            caption(ui, &theme, format!("{method} The exact pictures agree.")).on_hover_text(agreement);
        } else {
            caption(ui, &theme, method);
            ui.colored_label(theme.error, agreement);
        }
    }
    let of_program = race.results.iter().find_map(|measured| measured.about_program(quoted_title));
    for note in of_program.iter().chain(&race.notes) {
        caption(ui, &theme, note);
    }
}

fn chart(ui: &mut Ui, screen: &mut Screen, results: &[Measurement]) {
    let width = ui.available_width();
    let bars = Bars::new(results, width, 1.0);
    let pitch = ((ui.ctx().screen_rect().height() - 370.0) / 19.0).clamp(18.0, 26.0);
    ui.spacing_mut().item_spacing.y = 0.0;
    for measured in &bars.ranked {
        let (row, response) = ui.allocate_exact_size(vec2(width, pitch), Sense::click());
        let is_chosen = measured.algorithm.about().name == screen.state.algorithm.about().name;
        screen.draw(ui, row, |figure| bars.row(figure, row, measured, is_chosen));
        let response = response.on_hover_text(details(measured));
        screen.on_click(response, ViewCommand::Choose(measured.algorithm.clone().on_threads(1)));
    }
    ui.add_space(4.0);
    let (legend, _) = ui.allocate_exact_size(vec2(width, bars.legend_height()), Sense::hover());
    screen.draw(ui, legend, |figure| bars.legend(figure, legend.min));
}

fn details(measured: &Measurement) -> String {
    let [least, most, to_prepare] = [measured.frame_ms.min, measured.frame_ms.max, measured.prepare_ms].map(millis);
    let is_known = measured.program.is_none();
    let preparing = if is_known { format!("; {to_prepare} to prepare") } else { String::new() };
    let mut lines = vec![label(&measured.algorithm), format!("{least} to {most} a frame{preparing}")];
    for (group, label) in PHASE_GROUPS {
        let is_in_group = |phase: &str| measured.algorithm.about().group_of(phase) == group;
        let phases: Vec<_> = measured.notable_phases().filter(|(phase, _)| is_in_group(phase)).collect();
        if !phases.is_empty() {
            lines.push(format!("   {label}: {}", millis(measured.ms_in(group))));
        }
        if phases.len() > 1 {
            lines.extend(phases.iter().map(|(phase, ms)| format!("      {}: {}", phase_label(phase), millis(*ms))));
        }
    }
    lines.push(format!(
        "{} culled, {:.2} writes a pixel",
        pluralize(measured.faces_culled(), "face"),
        measured.overdraw
    ));
    if is_known {
        let faces = pluralize(measured.work.faces_transformed, "face");
        lines.push(format!("{faces} transformed, {}", pluralize(measured.work.depth_tests, "depth test")));
        lines.push(format!("{} of structures", memory(measured.bytes)));
    }
    if measured.differing > 0 {
        lines.push(format!("Pixels that differ from the exact picture: {}", count(measured.differing)));
    }
    lines.join("\n")
}
