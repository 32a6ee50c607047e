//! The Edit tab's side panels: the objects with their properties, and the scene's text with its expectations.

use egui::{Button, DragValue, RichText, ScrollArea, TextEdit, Ui, UiBuilder, vec2};
use glam::DVec3;

use super::Selection;
use crate::figure::{MARGIN, color_of};
use crate::orbit::Orbit;
use crate::scene::{Edit, Expect, PALETTE, Rgb, builtin_models};
use crate::window::app::App;
use crate::window::sketch;
use crate::window::style::caption;
use crate::words::{printable, shorten};

fn inset(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    ui.scope_builder(UiBuilder::new().max_rect(ui.max_rect().shrink2(vec2(MARGIN, 8.0))), contents);
}

fn title(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).size(15.0));
}

/// A number that changes only when the user changes it, however it is rounded for show.
fn number(ui: &mut Ui, value: &mut f64, speed: f64) -> bool {
    let mut edited = *value;
    let response = ui.add_sized(
        vec2(54.0, 24.0),
        DragValue::new(&mut edited)
            .speed(speed)
            .max_decimals(if value.abs() < 10.0 { 3 } else { 1 })
            .update_while_editing(false),
    );
    let changed = response.changed() && edited.is_finite() && edited != *value;
    *value = if changed { edited } else { *value };
    changed
}

impl App {
    pub fn objects(&mut self, ui: &mut Ui) {
        self.check_selection();
        self.place_newcomer();
        inset(ui, |ui| {
            title(ui, "Objects");
            ui.horizontal_wrapped(|ui| {
                if ui.add(Button::new("Draw polygon").selected(self.editor.is_drawing())).on_hover_text("P").clicked() {
                    self.start_drawing();
                }
                ui.menu_button("Add model ⏷", |ui| self.model_menu(ui));
            });
            let file = &self.shot.scene.clone().file;
            let list =
                ScrollArea::vertical().auto_shrink([false, true]).max_height((ui.available_height() - 290.0).max(80.0));
            list.show_rows(ui, 26.0, file.polygons.len() + file.models.len(), |ui, rows| {
                for row in rows {
                    let (selection, name, note, color) = match row.checked_sub(file.polygons.len()) {
                        None => (
                            Selection::Polygon { index: row, corner: None },
                            file.polygon_name(row),
                            format!("face {row}"),
                            Some(file.polygon_color(row)),
                        ),
                        Some(model) => (
                            Selection::Model(model),
                            file.models[model].object_name(),
                            "model".into(),
                            file.models[model].color,
                        ),
                    };
                    let chosen = matches!(self.editor.selection, Some(Selection::Polygon { index, .. }) if index == row)
                        || self.editor.selection == Some(selection);
                    let button = Button::new(format!("     {}", shorten(&printable(&name), 18)))
                        .shortcut_text(note)
                        .selected(chosen);
                    let response = ui.add_sized(vec2(ui.available_width(), 26.0), button);
                    ui.painter().circle_filled(
                        response.rect.left_center() + vec2(14.0, 0.0),
                        5.0,
                        color.map_or(egui::Color32::GRAY, color_of),
                    );
                    if response.clicked() {
                        (self.editor.selection, self.editor.drawing) = (Some(selection), None);
                    }
                }
            });
            ui.separator();
            match self.editor.selection {
                Some(Selection::Polygon { index, .. }) => self.polygon_properties(ui, index),
                Some(Selection::Model(index)) if index < file.models.len() => self.model_properties(ui, index),
                _ => {
                    _ = caption(
                        ui,
                        &self.paint.theme,
                        "Choose an object, here or in the picture, to see its properties.",
                    )
                }
            }
        });
    }

    fn model_menu(&mut self, ui: &mut Ui) {
        for name in builtin_models() {
            if ui.button(name).clicked() {
                self.add_model(format!("builtin:{name}"));
                ui.close_menu();
            }
        }
        #[cfg(not(target_arch = "wasm32"))]
        if ui.button("An OBJ file…").clicked() {
            self.browse(crate::window::file_dialog::Purpose::AddModel);
            ui.close_menu();
        }
    }

    pub fn add_model(&mut self, path: String) {
        let (model, view) = (self.shot.scene.file.models.len(), self.shot.view());
        self.editor.selection = Some(Selection::Model(model));
        self.editor.newcomer =
            Some((model, view)).filter(|(_, view)| view.world().face_count() > 0 || sketch::is_paper(view));
        self.edit(Edit::AddModel { path });
    }

    /// Once an added model has loaded, it is brought into the view that it was added to.
    fn place_newcomer(&mut self) {
        let Some((model, view)) = self.editor.newcomer.take_if(|_| !self.document.is_loading()) else { return };
        let scene = &self.document.scene;
        let added = scene.world.models().last().filter(|_| scene.file.models.len() == model + 1);
        if let Some([scale, rotate, translate]) = added.and_then(|added| sketch::into_sight(&view, added.bounds())) {
            self.edit(Edit::PlaceModel { model, scale, rotate, translate });
        }
    }

    fn polygon_properties(&mut self, ui: &mut Ui, polygon: usize) {
        let (scene, view, theme) = (self.shot.scene.clone(), self.shot.view(), self.paint.theme);
        let (corners, name) = (scene.file.polygons[polygon].corners(), scene.file.polygon_name(polygon));
        egui::Grid::new("polygon").num_columns(2).show(ui, |ui| {
            caption(ui, &theme, "Name");
            let field = ui.add(TextEdit::singleline(&mut self.editor.name).id_salt(polygon).margin(vec2(6.0, 4.0)));
            if field.lost_focus() && self.editor.name != name {
                self.edit(Edit::SetPolygonName { polygon, name: self.editor.name.trim().into() });
            } else if !field.has_focus() {
                self.editor.name = name;
            }
            ui.end_row();

            caption(ui, &theme, "Colour");
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 2.0;
                let Rgb(mut color) = scene.file.polygon_color(polygon);
                ui.spacing_mut().interact_size = vec2(30.0, 20.0);
                let mut changed = ui.color_edit_button_srgb(&mut color).changed();
                for choice in PALETTE {
                    if ui
                        .add_sized(vec2(16.0, 20.0), Button::new("").small().fill(color_of(choice)))
                        .on_hover_text(choice.to_string())
                        .clicked()
                    {
                        (color, changed) = (choice.0, true);
                    }
                }
                if changed {
                    self.edit(Edit::SetPolygonColor { polygon, color: Rgb(color) });
                }
            });
            ui.end_row();

            let Some(mut pose) = sketch::pose(&view, &corners) else { return };
            caption(ui, &theme, "Depth")
                .on_hover_text("Of its middle, in scene units. The outline in the picture stays.");
            let mut changed =
                number(ui, &mut pose.depth, (scene.world.bounds().size().min_element() / 100.0).max(0.01));
            ui.end_row();
            caption(ui, &theme, "Tilt x, y")
                .on_hover_text("How much its depth grows for each unit to the right, and down");
            ui.horizontal(|ui| changed |= number(ui, &mut pose.tilt.x, 0.005) | number(ui, &mut pose.tilt.y, 0.005));
            ui.end_row();
            if let Some(corners) = sketch::reposed(&view, &corners, pose).filter(|_| changed) {
                self.shot.held = Some(*view.camera());
                self.edit(Edit::SetCorners { polygon, corners });
            }
        });
        caption(ui, &theme, "Depth and tilt are as this camera sees them.");
        ui.horizontal_wrapped(|ui| {
            let moves = [
                ("Earlier", polygon.checked_sub(1)),
                ("Later", Some(polygon + 1).filter(|&to| to < scene.file.polygons.len())),
            ];
            for (label, to) in moves {
                let clicked = ui
                    .add_enabled(to.is_some(), Button::new(label))
                    .on_hover_text("The order of drawing, which also settles ties")
                    .clicked();
                if let Some(to) = to.filter(|_| clicked) {
                    self.edit(Edit::MovePolygon { from: polygon, to });
                    self.editor.selection = Some(Selection::Polygon { index: to, corner: None });
                }
            }
            if ui.button("Delete").clicked() {
                self.editor.selection = Some(Selection::Polygon { index: polygon, corner: None });
                self.remove_selection();
            }
        });
    }

    fn model_properties(&mut self, ui: &mut Ui, model: usize) {
        let (scene, theme) = (self.shot.scene.clone(), self.paint.theme);
        let entry = &scene.file.models[model];
        caption(ui, &theme, printable(&entry.path));
        let (mut scale, mut rotate, mut translate, mut changed) =
            (entry.scale(), entry.rotate(), entry.translate(), false);
        let (mut size, pace) = (scale.x, scene.world.bounds().size().max_element() / 300.0);
        egui::Grid::new("model").num_columns(2).show(ui, |ui| {
            caption(ui, &theme, "Size");
            if number(ui, &mut size, scale.x.abs() / 100.0) && size != 0.0 {
                (scale, changed) = (scale * (size / scale.x), true);
            }
            ui.end_row();
            let triples: [(&str, &mut DVec3, f64); 3] = [
                ("Scale", &mut scale, size.abs() / 100.0),
                ("Rotate", &mut rotate, 1.0),
                ("Move", &mut translate, pace),
            ];
            for (label, triple, speed) in triples {
                caption(ui, &theme, label);
                ui.horizontal(|ui| (0..3).for_each(|axis| changed |= number(ui, &mut triple[axis], speed)));
                ui.end_row();
            }
        });
        if changed {
            self.shot.held = Some(*self.shot.view().camera());
            self.edit(Edit::PlaceModel { model, scale, rotate, translate });
        }
        if ui.button("Delete").clicked() {
            self.remove_selection();
        }
    }

    pub fn scene_text(&mut self, ui: &mut Ui) {
        let (scene, theme) = (self.shot.scene.clone(), self.paint.theme);
        inset(ui, |ui| {
            ui.horizontal_wrapped(|ui| {
                let label = match self.document.own_file() {
                    Some(_) => "Save",
                    None if crate::window::IN_PAGE => "Download",
                    None => "Save a copy…",
                };
                if ui
                    .add(Button::new(RichText::new(label).color(theme.panel)).fill(theme.text))
                    .on_hover_text("Ctrl+S")
                    .clicked()
                {
                    self.save(None);
                }
                for (label, redo) in [("Undo", false), ("Redo", true)] {
                    if ui.add_enabled(self.document.can_undo(redo), Button::new(label)).clicked() {
                        self.document.undo(redo);
                    }
                }
                let keep = ui.add_enabled(self.shot.orbit != Orbit::default(), Button::new("Keep view"));
                if keep
                    .on_hover_text("Add the present view to the scene as a camera")
                    .on_disabled_hover_text("Orbit first, with a right drag")
                    .clicked()
                {
                    self.keep_view();
                }
            });
            ui.separator();
            self.expectations(ui);
            ui.separator();
            title(
                ui,
                &format!(
                    "{}{}",
                    shorten(&printable(&scene.source.name()), 30),
                    if self.document.is_edited() { ", not saved" } else { "" }
                ),
            );
            ScrollArea::vertical().id_salt("text").auto_shrink(false).show(ui, |ui| {
                (ui.spacing_mut().interact_size.y, ui.spacing_mut().item_spacing.y) = (13.0, 2.0);
                for line in scene.text.lines().take(300) {
                    let text =
                        RichText::new(shorten(&printable(line.trim()), 400)).size(11.0).monospace().color(theme.dim);
                    // A line that wraps keeps its indentation.
                    ui.horizontal(|ui| {
                        ui.add_space(3.0 * (line.len() - line.trim_start().len()).min(20) as f32);
                        ui.add(egui::Label::new(text).wrap());
                    });
                }
            });
        });
    }

    fn keep_view(&mut self) {
        let taken = self.shot.scene.camera_names();
        let name = (1..).map(|number| format!("view-{number}")).find(|name| !taken.contains(name)).unwrap_or_default();
        self.edit(Edit::AddCamera { name: name.clone(), camera: *self.shot.view().camera() });
        if let Ok(camera) = self.document.scene.find_camera(&name) {
            self.shot = crate::shot::Shot {
                scene: self.document.scene.clone(),
                camera,
                orbit: Orbit::default(),
                ..self.shot.clone()
            };
        }
    }

    fn expectations(&mut self, ui: &mut Ui) {
        let (scene, theme) = (self.shot.scene.clone(), self.paint.theme);
        let as_written = crate::shot::Shot::of(scene.clone());
        let picture =
            self.live.frame.as_ref().filter(|frame| frame.request.shot == as_written).map(|frame| &frame.picture);
        let failures = picture.map_or(Vec::new(), |picture| scene.failed_expectations(picture));
        let verdict = match (picture.filter(|_| !scene.file.expect.is_empty()), failures.len()) {
            (None, _) => String::new(),
            (_, 0) => ": all hold".into(),
            (_, failed) => format!(": {failed} not met"),
        };
        title(ui, &format!("Expectations{verdict}"));
        let proposal =
            self.looking.pixel.zip(picture).map(|(pixel, picture)| match picture.get(pixel.0, pixel.1).face() {
                Some(face) => Expect::Shows { pixel, name: scene.object_name(face) },
                None => Expect::Empty { pixel },
            });
        let own_view = (self.shot.camera, self.shot.orbit, self.shot.size) == (0, Orbit::default(), scene.size);
        match proposal.filter(|expect| !scene.file.expect.contains(expect)) {
            Some(expect) => {
                if ui.add(Button::new(format!("Add {expect}")).truncate()).clicked() {
                    self.edit(Edit::AddExpect(expect));
                }
            }
            None if own_view => _ = ui.add_enabled(false, Button::new("Click a pixel to expect what it shows")),
            None => {
                _ = caption(
                    ui,
                    &theme,
                    "Not checked in this view: they are for the scene's first camera and its own size.",
                )
            }
        }
        ScrollArea::vertical()
            .id_salt("expect")
            .max_height(ui.available_height() * 0.3)
            .auto_shrink([false, true])
            .show_rows(ui, 18.0, scene.file.expect.len(), |ui, rows| {
                ui.spacing_mut().interact_size.y = 18.0;
                for index in rows {
                    ui.horizontal(|ui| {
                        if ui.add(Button::new("🗑").frame(false)).on_hover_text("Remove").clicked() {
                            self.edit(Edit::RemoveExpect(index));
                        }
                        ui.add(
                            egui::Label::new(RichText::new(scene.file.expect[index].to_string()).monospace())
                                .truncate(),
                        );
                    });
                }
            });
        for failure in failures.iter().take(3) {
            ui.label(RichText::new(format!("Fails: {}", failure.cause())).small().color(theme.error));
        }
    }
}
