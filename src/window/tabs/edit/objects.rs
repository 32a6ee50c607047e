//! The list of all that a scene has, and the ways to add to it.

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align2, Button, FontId, RichText, ScrollArea, Sense, Ui, vec2};

use super::canvas::picked_expectation;
use super::notes::Note;
use crate::figure::color_of;
use crate::run::Orbit;
use crate::scene::{Edit, Element, Expect, Moment, Scene, builtin_models};
use crate::text::{pluralize, printable, shorten};
use crate::window::commands::{Addition, Command, EditCommand, FileCommand, why_no_stop};
use crate::window::widgets::Screen;
use crate::window::widgets::controls::{caption, from_the_right};

const ROW: f32 = 25.0;
/// What the list leaves for the fields below it.
const FOR_FIELDS: f32 = 350.0;
const TRIANGLE: [[f64; 2]; 3] = [[-1.0, 1.0], [1.0, 1.0], [0.0, -1.0]];
const SQUARE: [[f64; 2]; 4] = [[-1.0, -1.0], [-1.0, 1.0], [1.0, 1.0], [1.0, -1.0]];

#[derive(Default)]
pub struct ObjectList {
    /// What was last scrolled into sight.
    revealed: Option<Element>,
}

/// What its row says on the left and on the right.
fn labels(scene: &Scene, element: Element) -> [String; 2] {
    let name = scene.file.name_of(element).unwrap_or_default();
    match element {
        Element::Scene => ["Scene".into(), format!("{} × {}", scene.size.0, scene.size.1)],
        Element::Camera(_) => [name, "camera".into()],
        Element::Polygon(index) => [name, format!("face {index}")],
        Element::Model(_) if scene.faces_of(element).is_empty() => [name, "not loaded".into()],
        Element::Model(_) => [name, pluralize(scene.faces_of(element).len(), "face")],
        Element::Expectation(index) => {
            let expect = &scene.file.expect[index];
            let pixel = expect.pixel().map_or(String::new(), |(x, y)| format!(" at {x}, {y}"));
            let name = expect.name().map_or(String::new(), |name| format!(" {name}"));
            [format!("{}{name}{pixel}", <&str>::from(expect)), String::new()]
        }
        Element::Stop(index) => {
            let at = match &scene.file.tour[index].at {
                Moment::Where { kind, .. } | Moment::First(kind) | Moment::Nth(kind, _) => kind.clone(),
                other => other.to_string(),
            };
            [format!("Stop {}: {at}", index + 1), String::new()]
        }
    }
}

impl ObjectList {
    pub fn show(&mut self, ui: &mut Ui, screen: &mut Screen) {
        let state = screen.state;
        ui.horizontal(|ui| {
            ui.label(RichText::new("Objects").size(15.0));
            from_the_right(ui, |ui| {
                ui.menu_button("Add ⏷", |ui| add_menu(ui, screen));
                if state.is_on_paper() && ui.available_width() > 60.0 {
                    let button =
                        ui.add(Button::new("Draw").selected(state.is_drawing())).on_hover_text("Draw a polygon (P)");
                    screen.on_click(button, EditCommand::TakePen);
                }
            });
        });
        let elements: Vec<Element> = state.viewpoint.scene.file.elements().collect();
        let chosen = state.editor.chosen();
        let height = (ui.available_height() - FOR_FIELDS).max(3.0 * ROW);
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let list = ScrollArea::vertical().auto_shrink([false, true]).max_height(height).animated(false);
            list.show_rows(ui, ROW, elements.len(), |ui, rows| {
                if std::mem::replace(&mut self.revealed, chosen) != chosen
                    && let Some(place) = elements.iter().position(|&element| Some(element) == chosen)
                {
                    let top = ui.cursor().min + vec2(0.0, ROW * (place as f32 - rows.start as f32));
                    ui.scroll_to_rect(egui::Rect::from_min_size(top, vec2(1.0, ROW)), None);
                }
                for &element in &elements[rows] {
                    object_row(ui, screen, element, element == chosen.unwrap_or_default());
                }
            });
        });
    }
}

fn object_row(ui: &mut Ui, screen: &mut Screen, element: Element, is_chosen: bool) {
    let theme = screen.theme;
    let scene = &screen.state.viewpoint.scene;
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::CLICK);
    let painter = ui.painter();
    if is_chosen || response.hovered() {
        painter.rect_filled(rect, 4.0, if is_chosen { theme.marked } else { theme.raised });
    }
    if let Some(face) = scene.faces_of(element).next() {
        painter.circle_filled(rect.left_center() + vec2(12.0, 0.0), 5.0, color_of(scene.face_color(face)));
    }
    let [name, remark] = labels(scene, element);
    let note = Note::of(screen.state, element);
    let (remark, color) = note.as_ref().map_or((remark, theme.faint), |note| (note.word.clone(), note.color(&theme)));
    let right = rect.right_center() - vec2(6.0, 0.0);
    let room = painter.text(right, Align2::RIGHT_CENTER, remark, FontId::proportional(12.0), color).left()
        - rect.left()
        - 30.0;
    let ink = if is_chosen { theme.accent } else { theme.text };
    let mut job = LayoutJob::simple_singleline(shorten(&printable(&name), 200), FontId::proportional(14.0), ink);
    job.wrap = TextWrapping::truncate_at_width(room.max(0.0));
    let glyphs = painter.layout_job(job);
    painter.galley(rect.left_center() + vec2(26.0, -glyphs.size().y / 2.0), glyphs, ink);
    screen.on_click(response, EditCommand::Select(element.into()));
}

fn add_menu(ui: &mut Ui, screen: &mut Screen) {
    let state = screen.state;
    let theme = screen.theme;
    let scene = &state.viewpoint.scene;
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.spacing_mut().interact_size.y = 22.0;
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    let mut item = |ui: &mut Ui, text: &str, command: Result<Command, &str>| {
        let button =
            ui.add_enabled(command.is_ok(), Button::new(shorten(&printable(text), 36)).min_size(vec2(130.0, 0.0)));
        match command {
            Ok(command) if button.clicked() => {
                screen.send(command);
                ui.close_menu();
            }
            Ok(_) => {}
            Err(why) => _ = button.on_disabled_hover_text(why),
        }
    };
    let add = |addition| Ok(EditCommand::Add(addition).into());
    let expect = |expect| EditCommand::Apply(Edit::AddExpect(expect)).into();
    ui.horizontal_top(|ui| {
        ui.vertical(|ui| {
            caption(ui, &theme, "Solids and models");
            for name in builtin_models() {
                item(ui, name, add(Addition::Model(format!("builtin:{name}"))));
            }
            item(ui, "A model file…", Ok(FileCommand::BrowseForModel.into()));
        });
        ui.vertical(|ui| {
            caption(ui, &theme, "Polygons");
            item(ui, "Draw one (P)", Ok(EditCommand::TakePen.into()));
            if scene.file.is_floor_plan() {
                item(ui, "wall", add(Addition::Wall));
            } else {
                item(ui, "triangle", add(Addition::Polygon(&TRIANGLE)));
                item(ui, "square", add(Addition::Polygon(&SQUARE)));
            }
            caption(ui, &theme, "Cameras");
            item(ui, "A perspective camera", add(Addition::Camera));
            let is_moved = state.viewpoint.orbit != Orbit::default();
            item(
                ui,
                "The present view",
                if is_moved { add(Addition::View) } else { Err("Orbit first, with a right drag.") },
            );

            caption(ui, &theme, "Expectations");
            let picked = picked_expectation(state).map(expect);
            item(ui, "What the picked pixel shows", picked.ok_or("Click a pixel in the first camera's picture."));
            let object = state.editor.chosen().filter(|it| matches!(it, Element::Polygon(_) | Element::Model(_)));
            let name = object.and_then(|object| scene.file.name_of(object));
            let culled = |name| Expect::Culled { name, algorithm: None };
            for (word, of) in
                [("visible", Expect::Visible as fn(_) -> _), ("hidden", Expect::Hidden), ("culled", culled)]
            {
                let text =
                    format!("{} is {word}", name.as_deref().map_or("The object".into(), |name| shorten(name, 20)));
                item(ui, &text, name.clone().map(of).map(expect).ok_or("Choose a polygon or a model first."));
            }

            caption(ui, &theme, "Tour");
            let replay = &state.playback.first.replay;
            match why_no_stop(state) {
                Some(why) => item(ui, "A stop", Err(why)),
                None => {
                    let text = format!("A stop at step {}", replay.position().in_words());
                    item(ui, &text, Ok(EditCommand::AddStop.into()));
                }
            }
        });
    });
}
