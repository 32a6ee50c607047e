//! Saving and undoing, the scene's expectations and tour, and its text.

use egui::{Button, Label, RichText, ScrollArea, Ui};

use crate::platform::IN_PAGE;
use crate::run::{Orbit, Viewpoint};
use crate::scene::{Edit, Expect, Source};
use crate::text::{printable, shorten};
use crate::window::commands::{EditCommand, FileCommand};
use crate::window::widgets::Screen;
use crate::window::widgets::controls::{caption, main_button};

const MAX_LINES: usize = 300;

pub fn show(ui: &mut Ui, screen: &mut Screen) {
    let document = &screen.state.document;
    ui.horizontal_wrapped(|ui| buttons(ui, screen));
    ui.separator();
    expectations(ui, screen);
    ui.separator();
    super::tour::show(ui, screen);
    ui.separator();
    let name = shorten(&printable(&document.scene().source.name()), 30);
    ui.label(RichText::new(format!("{name}{}", if document.is_unsaved() { ", not saved" } else { "" })).size(15.0));
    let how = if document.own_file().is_some() { " To type in it, use a text editor." } else { "" };
    caption(ui, &screen.theme, format!("Its text follows your edits.{how}"));
    ScrollArea::vertical().id_salt("text").auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().interact_size.y = 13.0;
        ui.spacing_mut().item_spacing.y = 2.0;
        for line in document.scene().text.lines().take(MAX_LINES) {
            let text = RichText::new(shorten(&printable(line.trim()), 400)).size(11.0).monospace();
            // A line that wraps keeps its indentation.
            ui.horizontal(|ui| {
                ui.add_space(3.0 * (line.len() - line.trim_start().len()).min(20) as f32);
                ui.add(Label::new(text.color(screen.theme.dim)).wrap());
            });
        }
    });
}

fn buttons(ui: &mut Ui, screen: &mut Screen) {
    let state = screen.state;
    let document = &state.document;
    let label = match document.own_file() {
        Some(_) => "Save",
        None if IN_PAGE => "Download",
        None if document.scene().source == Source::Untitled => "Save as…",
        None => "Save a copy…",
    };
    screen.on_click(ui.add(main_button(&screen.theme, label)).on_hover_text("Ctrl+S"), FileCommand::Save(None));
    screen.on_click(ui.add_enabled(!document.undo_steps().is_empty(), Button::new("Undo")), EditCommand::Undo);
    screen.on_click(ui.add_enabled(!document.redo_steps().is_empty(), Button::new("Redo")), EditCommand::Redo);
    let keep = ui.add_enabled(state.viewpoint.orbit != Orbit::default(), Button::new("Keep view"));
    let keep = keep.on_hover_text("Add the present view to the scene as a camera");
    screen.on_click(keep.on_disabled_hover_text("Orbit first, with a right drag"), EditCommand::KeepView);
}

fn expectations(ui: &mut Ui, screen: &mut Screen) {
    let state = screen.state;
    let scene = &state.viewpoint.scene;
    let expected = &scene.file.expect;
    let as_written = Viewpoint::of(scene.clone());
    let frame = state.frames.frame.as_ref().filter(|frame| frame.request.viewpoint == as_written);
    let failures = frame.map_or(Vec::new(), |frame| scene.failed_expectations(&frame.picture));
    let verdict = match failures.len() {
        _ if frame.is_none() || expected.is_empty() => String::new(),
        0 => ": all hold".into(),
        failed => format!(": {failed} not met"),
    };
    ui.label(RichText::new(format!("Expectations{verdict}")).size(15.0));

    let is_own_view = Viewpoint { held: None, ..state.viewpoint.clone() } == as_written;
    let proposal =
        state.focus.pixel.zip(frame).map(|(pixel, frame)| match frame.picture.get(pixel.0, pixel.1).face() {
            Some(face) => Expect::Shows { pixel, name: scene.object_name(face) },
            None => Expect::Empty { pixel },
        });
    if !is_own_view {
        caption(ui, &screen.theme, "Not checked in this view: they are for the scene's first camera and its own size.");
    } else if let Some(expect) = proposal.filter(|expect| !expected.contains(expect)) {
        let button = ui.add(Button::new(format!("Add {expect}")).truncate());
        screen.on_click(button, EditCommand::Apply(Edit::AddExpect(expect)));
    } else {
        ui.add_enabled(false, Button::new("Click a pixel to expect what it shows").truncate());
    }

    let list = ScrollArea::vertical().id_salt("expect").max_height(ui.available_height() * 0.3);
    list.auto_shrink([false, true]).show_rows(ui, 18.0, expected.len(), |ui, rows| {
        ui.spacing_mut().interact_size.y = 18.0;
        for index in rows {
            ui.horizontal(|ui| {
                let bin = ui.add(Button::new("🗑").frame(false)).on_hover_text("Remove");
                // The next row moves under the pointer, and the second half of a double click is not meant for it.
                if bin.clicked() && !bin.double_clicked() {
                    screen.send(EditCommand::Apply(Edit::RemoveExpect(index)));
                }
                ui.add(Label::new(RichText::new(expected[index].to_string()).monospace()).truncate());
            });
        }
    });
    for failure in failures.iter().take(3) {
        ui.label(RichText::new(format!("Fails: {}", failure.cause())).small().color(screen.theme.error));
    }
}
