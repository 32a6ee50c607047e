//! The menus and the tabs.

use egui::{Align, Button, ComboBox, DragValue, Layout, RichText, Ui, vec2};
use zstep_api::MAX_SIDE;

use super::Mode;
use super::app::App;
use super::dialogs::{Dialog, Leaving};
use super::keys::key_for_algorithm;
use super::style::{caption, segments};
use crate::orbit::Orbit;
use crate::registry::Registry;
use crate::scene::{BUILTIN_SCENES, Source};
use crate::setup::Setup;
use crate::words::printable;

/// A menu button of a fixed width, whose text is cut if it must be.
fn menu(ui: &mut Ui, id: &str, text: String, width: f32, contents: impl FnOnce(&mut Ui)) {
    ui.allocate_ui(vec2(width, 26.0), |ui| {
        ComboBox::from_id_salt(id).selected_text(text).width(width).truncate().show_ui(ui, |ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (1.0, 22.0);
            contents(ui);
        });
    });
}

/// The menu of algorithms, and the chosen one's options.
pub fn algorithm_menu(ui: &mut Ui, id: &str, registry: &Registry, setup: &mut Setup, width: f32) {
    menu(ui, id, printable(&setup.about().title), width, |ui| {
        for (index, other) in registry.all().enumerate() {
            let about = other.about().clone();
            let alias = about.alias.as_ref().map_or(String::new(), |alias| format!("  ({alias})"));
            let button = Button::new(format!("{}{alias}", about.title))
                .shortcut_text(format!("    {}   {}", about.name, key_for_algorithm(index)))
                .frame(false);
            if ui.add(button.selected(about.name == setup.about().name)).on_hover_text(&about.summary).clicked() {
                *setup = other;
            }
        }
    });
    let (about, changed) = (setup.about().clone(), setup.options.to_string().matches(':').count());
    ui.add_enabled_ui(!about.options.is_empty(), |ui| {
        ui.menu_button(if changed > 0 { format!("Options ({changed})") } else { "Options".into() }, |ui| {
            ui.set_max_width(360.0);
            for choice in &about.options {
                let mut value = setup.options.get(&choice.name).to_owned();
                ui.horizontal(|ui| {
                    ui.label(RichText::new(format!("{:10}", choice.name)).monospace());
                    choice.values.iter().for_each(|word| _ = ui.selectable_value(&mut value, word.clone(), word));
                    if choice.values.is_empty() {
                        let mut number = setup.options.number(&choice.name);
                        ui.add(DragValue::new(&mut number).range(1..=u32::MAX).speed(5).update_while_editing(false));
                        value = number.to_string();
                    }
                });
                ui.label(RichText::new(&choice.help).small());
                ui.add_space(4.0);
                // The widgets above offer only values that the option takes.
                let _ = setup.options.set(&choice.name, &value);
            }
        });
    });
}

impl App {
    pub fn top_bar(&mut self, ui: &mut Ui) {
        let (theme, width) = (self.paint.theme, ui.available_width());
        let label = |ui: &mut Ui, text: &str| {
            if width > 1380.0 {
                ui.add_space(4.0);
                caption(ui, &theme, text);
            }
        };
        let squeeze = ((width - if width > 1100.0 { 630.0 } else { 525.0 }) / 503.0).clamp(0.4, 1.0);
        ui.horizontal_centered(|ui| {
            if width > 1100.0 {
                let (logo, _) = ui.allocate_exact_size(vec2(18.0, 14.0), egui::Sense::hover());
                let stairs = [(0.0, 1.0), (0.33, 1.0), (0.33, 0.5), (0.66, 0.5), (0.66, 0.0), (1.0, 0.0)]
                    .map(|(x, y)| logo.lerp_inside(vec2(x, y)));
                ui.painter().line(stairs.into(), (2.0, theme.text));
                ui.label(RichText::new("zstep").size(20.0));
                ui.add_space(8.0);
            }
            label(ui, "Scene");
            self.scene_menu(ui, 170.0 * squeeze);
            label(ui, "Algorithm");
            algorithm_menu(ui, "algorithm", &self.registry, &mut self.setup, 215.0 * squeeze);
            label(ui, "Camera");
            self.camera_menu(ui, 118.0 * squeeze);
            label(ui, "Size");
            self.size_menu(ui);

            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if ui.add(Button::new("?").corner_radius(13)).on_hover_text("The keys").clicked() {
                    self.dialog = Some(Dialog::Keys);
                }
                ui.menu_button("☰", |ui| self.more_menu(ui));
                let mut mode = self.mode;
                let tabs = [
                    (Mode::Step, "Step", "Step through one algorithm (S)"),
                    (Mode::Compare, "Compare", "Two algorithms side by side (C)"),
                    (Mode::Fast, "Fast", "Full speed, with timings (F)"),
                    (Mode::Edit, "Edit", "Draw and change the scene (E)"),
                ];
                if segments(ui, &mut mode, &tabs) {
                    self.set_mode(mode);
                }
            });
        });
    }

    fn scene_menu(&mut self, ui: &mut Ui, width: f32) {
        let title =
            format!("{}{}", if self.document.is_edited() { "• " } else { "" }, printable(&self.shot.scene.title));
        menu(ui, "scene", title, width, |ui| {
            if ui.selectable_label(false, "Gallery…").clicked() {
                self.dialog = Some(Dialog::Gallery);
            }
            if ui.selectable_label(false, "Open an OBJ or RON file…").clicked() {
                self.browse_for_scene();
            }
            ui.separator();
            for (builtin, number) in BUILTIN_SCENES.iter().zip(1..) {
                let source = Source::Builtin(builtin);
                if ui
                    .selectable_label(source == self.shot.scene.source, format!("{number}.  {}", builtin.title()))
                    .on_hover_text(builtin.about())
                    .clicked()
                {
                    self.leave(Leaving::Open(source));
                }
            }
        });
    }

    fn camera_menu(&mut self, ui: &mut Ui, width: f32) {
        let (names, moved) = (self.shot.scene.camera_names(), self.shot.orbit != Orbit::default());
        menu(
            ui,
            "camera",
            format!("{}{}", printable(&names[self.shot.camera]), if moved { ", moved" } else { "" }),
            width,
            |ui| {
                for (index, name) in names.iter().enumerate() {
                    if ui.selectable_label(index == self.shot.camera && !moved, printable(name)).clicked() {
                        (self.shot.camera, self.shot.orbit) = (index, Orbit::default());
                    }
                }
                caption(ui, &self.paint.theme, "Drag with the right button to orbit.");
            },
        );
    }

    fn size_menu(&mut self, ui: &mut Ui) {
        let (own, size) = (self.shot.scene.size, &mut self.shot.size);
        ui.menu_button(format!("{} × {}  ⏷", size.0, size.1), |ui| {
            let scaled = |width: u16| {
                (
                    width,
                    (f64::from(width) * f64::from(own.1) / f64::from(own.0)).round().clamp(1.0, MAX_SIDE.into()) as u16,
                )
            };
            let mut sizes: Vec<(u16, u16)> =
                [24, 48, 96, 192, 400, 800].map(scaled).into_iter().chain([own, (1400, 1000)]).collect();
            sizes.sort_unstable();
            sizes.dedup();
            for choice in sizes {
                let note = if choice == own { "  (the scene's)" } else { "" };
                if ui.selectable_value(size, choice, format!("{} × {}{note}", choice.0, choice.1)).clicked() {
                    ui.close_menu();
                }
            }
            ui.horizontal(|ui| {
                ui.add(DragValue::new(&mut size.0).range(1..=MAX_SIDE).update_while_editing(false));
                ui.label("×");
                ui.add(DragValue::new(&mut size.1).range(1..=MAX_SIDE).update_while_editing(false));
            });
        });
    }

    fn more_menu(&mut self, ui: &mut Ui) {
        ui.set_min_width(220.0);
        let item = |ui: &mut Ui, text: &str, key: &str| {
            ui.add(Button::new(text).shortcut_text(key)).clicked().then(|| ui.close_menu()).is_some()
        };
        if item(ui, if super::IN_PAGE { "Copy link" } else { "Copy command" }, "Ctrl+C") {
            self.copy_command(ui.ctx());
        }
        #[cfg(not(target_arch = "wasm32"))]
        if item(ui, "Export a figure…", "") {
            self.dialog = Some(Dialog::Export(super::export::Export::new(self)));
        }
        if item(ui, "Run again", "R") {
            self.run_again();
        }
        ui.separator();
        if item(ui, if self.paint.theme.dark { "Light theme" } else { "Dark theme" }, "T") {
            self.toggle_theme(ui.ctx());
        }
        for (text, key, steps) in [("Larger text", "Ctrl +", 1.0), ("Smaller text", "Ctrl -", -1.0)] {
            if item(ui, text, key) {
                self.scale_text(steps);
            }
        }
    }
}
