//! The conventions and the faults of the user's program.

use egui::{Context, Key, RichText, ScrollArea, Ui};

use super::DialogView;
use super::modal::{modal, take_key};
use crate::diagnose::Report;
use crate::platform::PYTHON;
use crate::text::{printable, program, shorten};
use crate::window::commands::Command;
use crate::window::widgets::Screen;
use crate::window::widgets::controls::{caption, from_the_right, main_button};

pub struct DiagnosisView;

impl DialogView for DiagnosisView {
    fn show(&mut self, context: &Context, screen: &mut Screen) {
        let state = screen.state;
        if take_key(context, Key::Enter) && !state.diagnosis.findings().is_empty() {
            screen.send(Command::OpenFinding(0));
        }
        let room = context.screen_rect().size();
        let is_dismissed = modal(context, screen, "diagnosis", |ui, screen| {
            ui.set_width((room.x - 80.0).clamp(200.0, 640.0));
            ui.heading("Diagnosis");
            let Some((program, _)) = state.registry.program() else {
                ui.label("This names the conventions and the bugs of a rasterizer of your own. Start zstep with it:");
                ui.monospace(format!("{} --plugin \"{PYTHON} mine.py\"", program()));
                ui.label("The commands “zstep new zstep.py” and “zstep new zstep.h” write what hooks one up.");
                return buttons(ui, screen, false);
            };
            caption(ui, &screen.theme, shorten(&printable(&program.flags()), 200));
            ui.add_space(4.0);
            let height = (room.y - 220.0).max(80.0);
            ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
                match &state.diagnosis.report {
                    Some(Ok(report)) => show_report(ui, screen, report),
                    Some(Err(failure)) => {
                        _ = ui.colored_label(screen.theme.error, RichText::new(failure.to_string()).monospace());
                    }
                    None => {
                        ui.horizontal(|ui| {
                            ui.spinner();
                            let probe = state.diagnosis.probes.last().unwrap_or(&"depths");
                            ui.label(format!("Trying it on the probe “{probe}”…"));
                        });
                    }
                }
            });
            buttons(ui, screen, state.diagnosis.report.is_some());
        });
        if is_dismissed {
            screen.send(Command::CloseDialog);
        }
    }
}

fn show_report(ui: &mut Ui, screen: &mut Screen, report: &Report) {
    let theme = screen.theme;
    if let Some(flags) = report.of_flags() {
        ui.label(RichText::new(flags).strong().color(theme.accent));
    }
    ui.label(report.of_conventions());
    ui.label(RichText::new(report.verdict()).strong());
    for note in &report.notes {
        caption(ui, &theme, note);
    }
    for (index, finding) in report.findings.iter().enumerate() {
        ui.separator();
        ui.horizontal(|ui| {
            ui.label(RichText::new(finding.id).monospace().size(15.0).color(theme.picked));
            let label = "Show it in Compare";
            let button = if index == 0 { main_button(&theme, label) } else { egui::Button::new(label) };
            screen.on_click(from_the_right(ui, |ui| ui.add(button)), Command::OpenFinding(index));
        });
        ui.label(finding.cause);
        let (seen, traceback) = finding.seen.split_once('\n').unwrap_or((&finding.seen, ""));
        caption(ui, &theme, seen);
        if !traceback.is_empty() {
            ui.label(RichText::new(traceback).monospace().size(12.0).color(theme.dim));
        }
        if let Some(culprit) = &finding.culprit {
            ui.label(RichText::new(culprit.citation()).monospace().size(12.0));
        }
        ui.label(format!("Fix: {}", finding.fix));
    }
}

fn buttons(ui: &mut Ui, screen: &mut Screen, has_run: bool) {
    ui.separator();
    ui.horizontal(|ui| {
        if has_run && ui.button("Diagnose again").on_hover_text("After you have changed the program").clicked() {
            screen.send(Command::Diagnose);
        }
        let label = if screen.state.diagnosis.is_busy() { "Cancel" } else { "Close" };
        screen.on_click(from_the_right(ui, |ui| ui.button(label)), Command::CloseDialog);
    });
}
