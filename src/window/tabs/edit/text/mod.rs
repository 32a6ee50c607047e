//! The pane in which a scene's text is typed.
//!
//! egui's own text field shapes all of its text at every key, and has no room for a message between two lines.

mod buffer;
mod completion;
mod rows;
mod sheet;

use std::time::Duration;

use buffer::Buffer;
use completion::Offers;
use egui::{
    Align, CursorIcon, Event, EventFilter, Key, Label, Layout, Rect, Response, RichText, ScrollArea, Sense, Ui, vec2,
};
use sheet::{ROW, Sheet};

use crate::scene::Element;
use crate::text::printable;
use crate::window::commands::EditCommand;
use crate::window::state::Document;
use crate::window::widgets::Screen;
use crate::window::widgets::controls::{from_the_right, region, row};

/// After a pause of so many seconds, a mistake is explained, and more typing is a new undo step.
const PAUSE: f64 = 0.8;

#[derive(Default)]
pub struct TextPane {
    /// What names the scene, since another one begins at its top.
    source: String,
    buffer: Buffer,
    sheet: Sheet,
    offers: Option<Offers>,
    /// When the last key was typed, and where it left the caret.
    last_typed: Option<(f64, usize)>,
    /// What was last scrolled into sight.
    revealed: Option<Element>,
    /// Whether the element at the caret has yet to be chosen.
    has_moved: bool,
    /// Whether it had the focus when there was last no dialog, and whether one has been open since.
    had_focus: bool,
    is_interrupted: bool,
    /// The place to scroll to in this frame.
    to_reveal: Option<usize>,
}

impl TextPane {
    pub fn show(&mut self, ui: &Ui, screen: &mut Screen, rect: Rect) {
        let state = screen.state;
        let (bar, rect) = rect.split_top_bottom_at_y(rect.top() + 38.0);
        let mistaken_line = sheet::mistakes(state).first().map(|(line, _)| *line);
        let seeks_mistake = heading(&mut row(ui, "text's bar", bar), screen, mistaken_line);
        let id = Document::text_id();
        // egui bars the window behind a dialog for one more frame.
        let is_barred = state.dialog.is_some() || ui.memory(|memory| memory.top_modal_layer().is_some());
        if !is_barred && self.had_focus && self.is_interrupted && state.opening.is_none() {
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        self.is_interrupted = is_barred;
        let focused = ui.memory(|memory| memory.focused());
        let now = ui.input(|input| input.time);
        let has_focus = focused == Some(id) && state.dialog.is_none();
        self.had_focus = has_focus || (self.had_focus && self.is_interrupted);
        let is_changed_elsewhere = self.buffer.text != state.document.text();
        if is_changed_elsewhere {
            self.buffer.follow(state.document.text(), has_focus && !self.buffer.text.is_empty());
            self.to_reveal = has_focus.then_some(self.buffer.caret);
            self.offers = None;
        }
        let source = state.document.scene().source.argument();
        if std::mem::replace(&mut self.source, source.clone()) != source && is_changed_elsewhere {
            self.buffer.go(0, false);
            self.to_reveal = Some(0);
        }
        let width = rect.width() - ui.spacing().scroll.allocated_width();
        self.sheet.lay_out(ui, &self.buffer.text, state.document.scene(), width);
        if has_focus {
            self.take_keys(ui, screen, width, (rect.height() / ROW) as isize - 1);
        } else {
            self.offers = None;
            if focused.is_none() && state.dialog.is_none() && ui.input(|input| input.key_pressed(Key::Enter)) {
                ui.memory_mut(|memory| memory.request_focus(id));
                self.to_reveal = Some(self.buffer.caret);
            }
        }
        let rest = self.last_typed.filter(|_| has_focus).map_or(f64::INFINITY, |(when, _)| now - when);
        // A message above the caret would push the caret's line down, so it waits longer.
        let caret_line = self.sheet.rows.0[self.sheet.rows.at(self.buffer.caret)].line;
        let pause = if has_focus && mistaken_line.is_some_and(|line| line < caret_line) { 3.0 * PAUSE } else { PAUSE };
        if rest < pause {
            ui.ctx().request_repaint_after(Duration::from_secs_f64(pause - rest));
        }
        self.sheet.place_boxes(ui, state, width, rest >= pause && self.offers.is_none());
        self.link_with_selection(screen);
        if seeks_mistake || (is_changed_elsewhere && !has_focus) {
            let row = mistaken_line.and_then(|line| self.sheet.rows.0.iter().find(|row| row.line == line));
            self.to_reveal = row.map(|row| row.bytes.start).or(self.to_reveal);
        }

        let ui = &mut region(ui, "text", rect, Layout::top_down(Align::Min));
        ui.set_clip_rect(rect.intersect(ui.clip_rect()));
        ui.visuals_mut().clip_rect_margin = 0.0;
        ScrollArea::vertical().auto_shrink(false).drag_to_scroll(false).animated(false).show(ui, |ui| {
            let height = (self.sheet.top_of(self.sheet.rows.0.len()) + ROW).max(rect.height() - 1.0);
            let (_, sheet) = ui.allocate_space(vec2(width, height));
            let response = ui.interact(sheet, id, Sense::click_and_drag());
            let keys = EventFilter { tab: true, horizontal_arrows: true, vertical_arrows: true, escape: true };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(id, keys));
            self.follow_pointer(ui, screen, &response, sheet);
            self.sheet.lay_out(ui, &self.buffer.text, state.document.scene(), width);
            self.sheet.paint(ui, state, &self.buffer, sheet);
            let rect_of = |place| self.sheet.rect_of(ui, &self.buffer.text, place, sheet);
            if let Some(place) = self.to_reveal.take() {
                // What is chosen elsewhere may go on for some rows.
                let around = rect_of(place).expand2(vec2(0.0, ROW));
                ui.scroll_to_rect(around.with_max_y(around.bottom() + if has_focus { 0.0 } else { 7.0 * ROW }), None);
            }
            if has_focus {
                ui.painter().rect_filled(rect_of(self.buffer.caret), 0.0, screen.theme.text);
            }
            if let Some(offers) = &mut self.offers {
                offers.paint(ui.painter(), rect_of(offers.start), &sheet::font(), &screen.theme);
            }
        });
    }

    fn take_keys(&mut self, ui: &Ui, screen: &mut Screen, width: f32, page: isize) {
        let state = screen.state;
        for event in ui.input(|input| input.events.clone()) {
            let caret = self.buffer.caret;
            let selected = self.buffer.text[self.buffer.selection()].to_owned();
            // Whether it may join the typing before it, and offer words.
            let mut is_typing = false;
            let mut offers = self.offers.take();
            match (event, &mut offers) {
                (Event::Text(typed), _) => {
                    self.buffer.type_in(&typed);
                    is_typing = true;
                }
                (Event::Paste(pasted), _) => self.buffer.insert(&pasted),
                (Event::Copy, _) if !selected.is_empty() => ui.ctx().copy_text(selected),
                (Event::Cut, _) if !selected.is_empty() => {
                    ui.ctx().copy_text(selected);
                    self.buffer.insert("");
                }
                (Event::Key { key: Key::Space, pressed: true, modifiers, .. }, _) if modifiers.ctrl => {
                    self.offers = Offers::at(&self.buffer, state, true);
                }
                (Event::Key { key: key @ (Key::ArrowUp | Key::ArrowDown), pressed: true, .. }, Some(list)) => {
                    list.step(key == Key::ArrowDown);
                    self.offers = offers;
                }
                (Event::Key { key, pressed: true, .. }, Some(list))
                    if key == Key::Tab || (key == Key::Enter && list.is_entered) =>
                {
                    list.accept(&mut self.buffer);
                }
                (Event::Key { key: Key::Escape, pressed: true, .. }, None) => {
                    ui.memory_mut(|memory| memory.surrender_focus(Document::text_id()));
                }
                (Event::Key { key, pressed: true, modifiers, .. }, _) => {
                    self.buffer.press(key, modifiers, &self.sheet.rows, page);
                    is_typing = matches!(key, Key::Backspace | Key::Delete);
                }
                _ => {
                    self.offers = offers;
                    continue;
                }
            }
            if is_typing && self.buffer.anchor == self.buffer.caret {
                self.offers = Offers::at(&self.buffer, state, false);
            }
            self.send_text(ui, screen, is_typing.then_some(caret));
            self.sheet.lay_out(ui, &self.buffer.text, state.document.scene(), width);
            self.to_reveal = Some(self.buffer.caret);
            self.has_moved = true;
        }
    }

    /// `typed_at` is where the caret was, if this is plain typing.
    fn send_text(&mut self, ui: &Ui, screen: &mut Screen, typed_at: Option<usize>) {
        if self.buffer.text != screen.state.document.text() {
            let now = ui.input(|input| input.time);
            let joins = self.last_typed.is_some_and(|(when, caret)| now - when < PAUSE && typed_at == Some(caret));
            screen.send(EditCommand::Type(self.buffer.text.clone(), joins));
            self.last_typed = Some((now, self.buffer.caret));
        }
    }

    fn follow_pointer(&mut self, ui: &Ui, screen: &mut Screen, response: &Response, sheet: Rect) {
        let boxes = self.sheet.box_rects(sheet);
        let command_at = |point| self.sheet.boxes[boxes.iter().position(|rect| rect.contains(point))?].command.clone();
        if let Some(point) = response.hover_pos() {
            ui.ctx().set_cursor_icon(if command_at(point).is_some() {
                CursorIcon::PointingHand
            } else {
                CursorIcon::Text
            });
        }
        let Some(point) = response.interact_pointer_pos() else { return };
        let (is_press, selects, origin) =
            ui.input(|input| (input.pointer.primary_pressed(), input.modifiers.shift, input.pointer.press_origin()));
        if let Some(offers) = self.offers.take_if(|offers| is_press && offers.mark_at(point)) {
            offers.accept(&mut self.buffer);
            return self.send_text(ui, screen, None);
        }
        if let Some(command) = command_at(origin.unwrap_or(point)) {
            return screen.on_click(response.clone(), command);
        }
        if response.triple_clicked() {
            let line = self.buffer.line();
            self.buffer.anchor = line.start;
            self.buffer.go(line.end, true);
        } else if response.double_clicked() {
            self.buffer.select_word();
        } else if is_press || response.dragged_by(egui::PointerButton::Primary) {
            self.buffer.go(self.sheet.place_at(ui, &self.buffer.text, point, sheet), selects || !is_press);
            response.request_focus();
            self.to_reveal = (!ui.clip_rect().contains(point)).then_some(self.buffer.caret);
            self.offers = None;
            self.has_moved = true;
        }
    }

    /// The element at the caret is chosen, and one that is chosen elsewhere comes into sight.
    fn link_with_selection(&mut self, screen: &mut Screen) {
        let state = screen.state;
        let spans = &self.sheet.spans;
        let chosen = state.editor.chosen();
        if std::mem::replace(&mut self.revealed, chosen) != chosen {
            self.to_reveal = spans.iter().find(|(element, _)| Some(*element) == chosen).map(|(_, span)| span.start);
            self.has_moved = false;
        }
        if self.has_moved && !state.is_drawing() && self.buffer.text == state.document.scene().text {
            self.has_moved = false;
            let line = self.buffer.line();
            let on_line = spans.iter().filter(|(_, span)| span.start <= line.end && line.start <= span.end);
            let distance = |span: &std::ops::Range<usize>| {
                self.buffer.caret.abs_diff(self.buffer.caret.clamp(span.start, span.end))
            };
            let nearest = on_line.min_by_key(|(_, span)| distance(span)).map(|(element, _)| *element);
            if let Some(element) = nearest.filter(|&element| Some(element) != chosen) {
                self.revealed = Some(element);
                screen.send(EditCommand::Select(element.into()));
            }
        }
    }
}

/// Returns whether the remark on a mistake was clicked.
fn heading(ui: &mut Ui, screen: &Screen, mistaken_line: Option<usize>) -> bool {
    let document = &screen.state.document;
    from_the_right(ui, |ui| {
        let waits = if document.mistake().is_some() { "; the picture waits" } else { "" };
        let (remark, color) = match mistaken_line {
            Some(line) => (format!("mistake on line {line}{waits}"), screen.theme.error),
            None if ui.available_width() < 330.0 => (String::new(), screen.theme.faint),
            None => ("type here, or drag on the left".into(), screen.theme.faint),
        };
        let remark = ui.add(Label::new(RichText::new(remark).size(12.5).color(color)).sense(Sense::CLICK));
        let name =
            printable(&document.scene().source.ron_name()) + if document.is_unsaved() { ", not saved" } else { "" };
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(Label::new(RichText::new(name).size(15.0)).truncate());
        });
        remark.clicked()
    })
}
