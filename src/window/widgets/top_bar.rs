//! The menus and the tabs.

use egui::{Button, DragValue, Rect, RichText, Ui, vec2};
use zstep_api::MAX_SIDE;

use super::Screen;
use super::algorithm_menu::algorithm_menu;
use super::controls::{caption, from_the_right, main_button, menu, menu_item, row, segments_or_menu};
use crate::figure::Theme;
use crate::platform::IN_PAGE;
use crate::practice::Exercise;
use crate::run::Orbit;
use crate::scene::{BUILTIN_SCENES, Source, Up};
use crate::text::{printable, shorten};
use crate::window::TabId;
use crate::window::commands::{
    Command, EditCommand, FileCommand, LayoutCommand, LessonCommand, PracticeCommand, ViewCommand,
};
use crate::window::state::{Dialog, Recovery, WindowState};

pub const HEIGHT: f32 = 44.0;

pub fn top_bar(ui: &Ui, screen: &mut Screen, rect: Rect) {
    let state = screen.state;
    let theme = screen.theme;
    ui.painter().hline(rect.x_range(), rect.bottom(), (2.0, theme.rule));
    let ui = &mut row(ui, "top bar", rect);
    let width = ui.available_width();
    let label = |ui: &mut Ui, text: &str| {
        if width > if state.registry.program().is_some() { 1560.0 } else { 1470.0 } {
            ui.add_space(4.0);
            caption(ui, &theme, text);
        }
    };
    let can_diagnose = state.registry.program().is_some() && width > 1000.0;
    let has_logo = width > if can_diagnose { 1300.0 } else { 1210.0 };
    let has_tabs = width > 970.0;
    let for_the_rest = 390.0
        + if has_logo { 105.0 } else { 0.0 }
        + if can_diagnose { 85.0 } else { 0.0 }
        + if has_tabs { 270.0 } else { 0.0 };
    let squeeze = ((width - for_the_rest) / 503.0).clamp(0.3, 1.0);
    if has_logo {
        logo(ui, &theme);
    }
    label(ui, "Scene");
    let mark = if state.document.is_unsaved() { "• " } else { "" };
    let title = format!("{mark}{}", printable(&state.viewpoint.scene.title));
    menu(ui, "scene", &title, 170.0 * squeeze, |ui| scene_menu(ui, screen));
    // In the Edit tab, the algorithm, the camera and the size are the scene's own fields.
    let is_editing = state.tab == TabId::Edit;
    if is_editing {
        file_buttons(ui, screen);
    } else {
        label(ui, "Algorithm");
        screen.on_choice(algorithm_menu(ui, state, &state.algorithm, 215.0 * squeeze), ViewCommand::Choose);
    }
    if can_diagnose
        && ui.button("Diagnose").on_hover_text("Name the conventions and the bugs of your program").clicked()
    {
        screen.send(Dialog::Diagnosis);
    }
    if width > 610.0 && !is_editing {
        label(ui, "Camera");
        camera_menu(ui, screen, (118.0 * squeeze).max(76.0));
        label(ui, "Size");
        let (across, down) = shown_size(state);
        ui.menu_button(format!("{across} × {down}  ⏷"), |ui| size_menu(ui, screen));
    }
    from_the_right(ui, |ui| {
        screen.on_click(ui.add(Button::new("?").corner_radius(13)).on_hover_text("The keys"), Dialog::Keys);
        ui.menu_button("☰", |ui| main_menu(ui, screen));
        let help =
            if state.viewpoint.scene.file.tour.is_empty() { "The course (H)" } else { "This scene's lesson (H)" };
        let tabs = [
            (TabId::Lesson, "Lesson", help),
            (TabId::Step, "Step", "Step through one algorithm (S)"),
            (TabId::Practice, "Practice", "Predict the next step, and have it marked (P)"),
            (TabId::Compare, "Compare", "Two algorithms side by side (C)"),
            (TabId::Fast, "Fast", "Full speed, with timings (F)"),
            (TabId::Edit, "Edit", "Draw and change the scene (E)"),
        ];
        screen.on_choice(segments_or_menu(ui, state.tab, &tabs, has_tabs), |tab| match tab {
            TabId::Lesson => Command::Lesson(LessonCommand::Resume),
            tab => ViewCommand::ShowTab(tab).into(),
        });
    });
}

pub fn logo(ui: &mut Ui, theme: &Theme) {
    let (_, logo) = ui.allocate_space(vec2(18.0, 14.0));
    let stairs = [(0.0, 1.0), (0.33, 1.0), (0.33, 0.5), (0.66, 0.5), (0.66, 0.0), (1.0, 0.0)];
    ui.painter().line(stairs.map(|(x, y)| logo.lerp_inside(vec2(x, y))).into(), (2.0, theme.text));
    ui.label(RichText::new("zstep").size(20.0));
    ui.add_space(8.0);
}

fn file_buttons(ui: &mut Ui, screen: &mut Screen) {
    let document = &screen.state.document;
    let label = match document.own_file() {
        Some(_) => "Save",
        None if IN_PAGE => "Download",
        None if document.scene().source.is_untitled() => "Save as…",
        None => "Save a copy…",
    };
    screen.on_click(ui.add(main_button(&screen.theme, label)).on_hover_text("Ctrl+S"), FileCommand::Save(None));
    if ui.available_width() > 310.0 {
        screen.on_click(ui.add_enabled(!document.undo_steps().is_empty(), Button::new("Undo")), EditCommand::Undo);
        screen.on_click(ui.add_enabled(!document.redo_steps().is_empty(), Button::new("Redo")), EditCommand::Redo);
    }
}

fn scene_menu(ui: &mut Ui, screen: &mut Screen) {
    let state = screen.state;
    let theme = screen.theme;
    let mut item = |ui: &mut Ui, text: &str, help: &str, is_open: bool, command: Command| {
        let response = ui.selectable_label(is_open, printable(text));
        screen.on_click(response.on_hover_text(printable(help)), command);
    };
    item(ui, "New scene…", "On paper, or in space", false, Dialog::New.into());
    item(ui, "Gallery…", "The built-in scenes, with pictures", false, Dialog::Gallery.into());
    item(ui, "Open a scene or a model…", "Ctrl+O", false, FileCommand::Browse.into());
    for (name, copy) in state.recovery.found.iter().rev() {
        let age = Recovery::age_of(name).map_or(String::new(), |age| format!(", {age}"));
        let text = format!("Unsaved edits to {}{age}…", shorten(&copy.source().name(), 40));
        item(ui, &text, "From a recovery copy", false, Dialog::Recover(name.clone()).into());
    }
    let present = &state.viewpoint.scene.source;
    if !state.settings.recent.is_empty() || !state.practice.exercises.is_empty() {
        ui.separator();
    }
    for &exercise in &state.practice.exercises {
        let is_open = Exercise::named_by(present) == Some(exercise);
        item(ui, &exercise.title(), "With your answers so far", is_open, PracticeCommand::Open(exercise).into());
    }
    for file in &state.settings.recent {
        let source = Source::File(file.clone());
        let is_open = present.path().and_then(|path| std::path::absolute(path).ok()).as_ref() == Some(file);
        item(ui, &shorten(&source.name(), 50), &source.argument(), is_open, FileCommand::Open(source.clone()).into());
    }
    ui.separator();
    // Two columns, the second from the first chapter that begins in the later half.
    let numbered: Vec<_> = BUILTIN_SCENES.iter().zip(1..).collect();
    let later =
        numbered.iter().position(|(builtin, number)| 2 * number > numbered.len() && builtin.begins_chapter().is_some());
    ui.horizontal_top(|ui| {
        for column in numbered.chunks(later.unwrap_or(numbered.len())) {
            ui.vertical(|ui| {
                for &(builtin, number) in column {
                    if let Some((_, title)) = builtin.begins_chapter() {
                        caption(ui, &theme, title);
                    }
                    let source = Source::Builtin(builtin);
                    let text = format!("{number}.  {}", builtin.title());
                    item(ui, &text, &builtin.about(), source == *present, FileCommand::Open(source.clone()).into());
                }
            });
        }
    });
}

fn camera_menu(ui: &mut Ui, screen: &mut Screen, width: f32) {
    let viewpoint = &screen.state.viewpoint;
    let names = viewpoint.scene.camera_names();
    let is_moved = viewpoint.orbit != Orbit::default();
    let up = viewpoint.scene.up();
    let state = if is_moved { ", moved".into() } else { up.map_or(String::new(), |up| format!(", {up} up")) };
    let text = format!("{}{state}", printable(&names[viewpoint.camera]));
    menu(ui, "camera", &text, width, |ui| {
        for (index, name) in names.iter().enumerate() {
            if ui.selectable_label(index == viewpoint.camera && !is_moved, printable(name)).clicked() {
                screen.send(ViewCommand::Camera(index));
            }
        }
        if viewpoint.scene.bare_model().is_some() {
            ui.separator();
            let hints = ["", ", as in glTF and most OBJ files", ", as in CAD and most STL files"];
            for (axis, usual) in Up::ALL.into_iter().zip(hints) {
                let choice = ui.selectable_label(up == Some(axis), format!("{axis} is up{usual}"));
                screen.on_click(choice, ViewCommand::Up(axis));
            }
            ui.separator();
        }
        caption(ui, &screen.theme, "Drag with the right button to orbit.");
    });
}

/// The size at which the present tab draws.
fn shown_size(state: &WindowState) -> (u16, u16) {
    if state.tab == TabId::Fast { state.live_viewpoint().size } else { state.viewpoint.size }
}

fn size_menu(ui: &mut Ui, screen: &mut Screen) {
    let viewpoint = &screen.state.viewpoint;
    let own = viewpoint.scene.size;
    let height_for = |width: u16| (f64::from(width) * f64::from(own.1) / f64::from(own.0)).round();
    let scaled = |width: u16| (width, height_for(width).clamp(1.0, MAX_SIDE.into()) as u16);
    let mut sizes = [&[24, 48, 96, 192, 400, 800].map(scaled)[..], &[own, (1400, 1000)]].concat();
    sizes.sort_unstable();
    sizes.dedup();
    let before = shown_size(screen.state);
    let mut size = before;
    let fits_window = screen.state.fast.own_size.is_none();
    if screen.state.tab == TabId::Fast && ui.selectable_label(fits_window, "As large as fits").clicked() {
        screen.send(ViewCommand::OwnLiveSize(None));
        ui.close_menu();
    }
    for choice in sizes {
        let note = if choice == own { "  (the scene's)" } else { "" };
        if ui.selectable_value(&mut size, choice, format!("{} × {}{note}", choice.0, choice.1)).clicked() {
            ui.close_menu();
        }
    }
    ui.horizontal(|ui| {
        ui.add(DragValue::new(&mut size.0).range(1..=MAX_SIDE).update_while_editing(false));
        ui.label("×");
        ui.add(DragValue::new(&mut size.1).range(1..=MAX_SIDE).update_while_editing(false));
    });
    if size != before && screen.state.tab == TabId::Fast {
        screen.send(ViewCommand::OwnLiveSize(Some(size)));
    } else if size != before {
        screen.send(ViewCommand::Size(size));
    }
}

fn main_menu(ui: &mut Ui, screen: &mut Screen) {
    ui.set_min_width(220.0);
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.spacing_mut().interact_size.y = 22.0;
    let other_theme = if screen.theme.dark { "Light theme" } else { "Dark theme" };
    let mut item = |ui: &mut Ui, text: &str, key: &str, command: Command| {
        if menu_item(ui, text, key) {
            screen.send(command);
        }
    };
    // A browser keeps Ctrl+N for itself.
    item(ui, "New scene…", if IN_PAGE { "" } else { "Ctrl+N" }, Dialog::New.into());
    item(ui, "Open…", "Ctrl+O", FileCommand::Browse.into());
    item(ui, if IN_PAGE { "Download" } else { "Save" }, "Ctrl+S", FileCommand::Save(None).into());
    if !IN_PAGE {
        item(ui, "Save as…", "Ctrl+Shift+S", FileCommand::SaveAs(None).into());
        item(ui, "Export a figure or slides…", "", Dialog::Export.into());
    }
    ui.separator();
    item(ui, if IN_PAGE { "Copy link" } else { "Copy command" }, "Ctrl+C", Command::CopyPlace);
    item(ui, "Run again", "R", ViewCommand::RunAgain.into());
    if !IN_PAGE {
        item(ui, "Diagnose your program…", "", Dialog::Diagnosis.into());
    }
    ui.separator();
    item(ui, other_theme, "T", LayoutCommand::ToggleTheme.into());
    item(ui, "Larger text", "Ctrl +", LayoutCommand::ScaleText(Some(1.0)).into());
    item(ui, "Smaller text", "Ctrl -", LayoutCommand::ScaleText(Some(-1.0)).into());
    item(ui, "Reset the layout", "", LayoutCommand::Reset.into());
}
