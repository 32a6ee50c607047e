//! The scene's tour: adding the present step as a stop, and the words of each stop.

use egui::text::{CCursor, CCursorRange};
use egui::{Align, Button, FontId, Id, Key, Label, Layout, RichText, ScrollArea, TextEdit, Ui};

use crate::scene::{Edit, TourStop};
use crate::text::count;
use crate::window::commands::{EditCommand, Property, present_stop};
use crate::window::widgets::Screen;
use crate::window::widgets::controls::{caption, from_the_right};

pub fn show(ui: &mut Ui, screen: &mut Screen) {
    let state = screen.state;
    let stops = &state.viewpoint.scene.file.tour;
    let proposal = present_stop(state);
    let mut is_added = false;
    ui.horizontal(|ui| {
        ui.label(RichText::new("Tour").size(15.0));
        if let Ok(stop) = &proposal {
            let replay = &state.playback.first.replay;
            let label = format!("Add step {}{} as a stop", count(replay.at()), replay.position().suffix());
            let help = "The step, the algorithm and the pixel of the Step tab";
            let button = ui.add(Button::new(label).truncate()).on_hover_text(help);
            is_added = button.clicked() && !button.double_clicked();
            if is_added {
                screen.send(EditCommand::Apply(Edit::AddStop(stop.clone())));
            }
        }
    });
    if let Err(why) = proposal {
        caption(ui, &screen.theme, why);
    }
    // A new stop is at the end of the list, where it comes into sight in the next frame.
    let shows_last =
        ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(Id::new("stop added")), is_added));
    let list = ScrollArea::vertical().id_salt("stops").max_height(ui.available_height() * 0.45).animated(false);
    list.auto_shrink([false, true]).show(ui, |ui| {
        for (index, stop) in stops.iter().enumerate() {
            stop_heading(ui, screen, index, stop);
            stop_words(ui, screen, stops, index, shows_last && index + 1 == stops.len());
        }
        if shows_last {
            ui.scroll_to_cursor(None);
        }
    });
}

fn stop_heading(ui: &mut Ui, screen: &mut Screen, index: usize, stop: &TourStop) {
    ui.spacing_mut().interact_size.y = 16.0;
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.horizontal(|ui| {
        let algorithm = stop.algorithm.as_ref().map_or(String::new(), |name| format!(", {name}"));
        from_the_right(ui, |ui| {
            ui.add_space(10.0);
            for (label, help, edit) in
                [("🗑", "Remove this stop", Edit::RemoveStop(index)), ("⏶", "Move it up", Edit::RaiseStop(index))]
            {
                let button =
                    ui.add_enabled(edit != Edit::RaiseStop(0), Button::new(label).frame(false)).on_hover_text(help);
                // Another stop moves under the pointer, and the second half of a double click is not meant for it.
                if button.clicked() && !button.double_clicked() {
                    screen.send(EditCommand::Apply(edit));
                }
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                let place =
                    RichText::new(format!("{}. {}{algorithm}", index + 1, stop.at)).monospace().color(screen.theme.dim);
                ui.add(Label::new(place).truncate());
            });
        });
    });
}

/// A new stop takes the focus with its words selected, so that typing replaces them.
fn stop_words(ui: &mut Ui, screen: &mut Screen, stops: &[TourStop], index: usize, is_new: bool) {
    // The focus stays with its stop, even if another program puts a stop before it.
    let place = |stop: &TourStop| (stop.at.to_string(), stop.part, stop.algorithm.clone(), stop.camera.clone());
    let own = place(&stops[index]);
    let id = Id::new(("stop", &own, stops[..index].iter().filter(|stop| place(stop) == own).count()));
    let mut text = stops[index].text.clone();
    let field = TextEdit::multiline(&mut text).id(id).desired_rows(1).desired_width(f32::INFINITY).return_key(None);
    let mut shown = field.font(FontId::proportional(12.5)).show(ui);
    if is_new {
        shown.response.request_focus();
        let all = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
        shown.state.cursor.set_char_range(Some(all));
        shown.state.store(ui.ctx(), id);
    } else if shown.response.has_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
        shown.response.surrender_focus();
    }
    if shown.response.changed() {
        screen.send(EditCommand::Set(id, index, Property::StopText(text)));
    }
}
