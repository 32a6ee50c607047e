//! One frame of the window. It needs an egui context, but no display.

use egui::{Align, Context, Event, Id, Key, LayerId, Order, Rect, StrokeKind, TextEdit, Ui, UiBuilder, Vec2, vec2};

use super::fonts::Fonts;
use super::glossary::Glossary;
use super::shortcuts::shortcut;
use super::style::set_style;
use crate::figure::Theme;
use crate::panes::Allowance;
use crate::window::TabId;
use crate::window::commands::{Command, EditCommand, FileCommand, ViewCommand, advance, apply, keep};
use crate::window::dialogs::{DialogView, new_view};
use crate::window::state::{Dialog, Document, WindowState};
use crate::window::tabs::{Tab, new_tab};
use crate::window::widgets::lesson_bar::lesson_bar;
use crate::window::widgets::messages::messages;
use crate::window::widgets::notice::FadingNotice;
use crate::window::widgets::top_bar::{self, top_bar};
use crate::window::widgets::{Painter, Screen};

/// A smaller window shows a part of one that has this size. A lesson can be as narrow as it can be low.
const LEAST_SIZE: Vec2 = vec2(480.0, 320.0);

pub struct App {
    pub state: WindowState,
    /// In the order of [`TabId::ALL`].
    tabs: [Box<dyn Tab>; TabId::ALL.len()],
    dialog: Option<(Dialog, Box<dyn DialogView>)>,
    painter: Painter,
    /// That of the last frame.
    allowance: Allowance,
    fonts: Fonts,
    glossary: Glossary,
    notice: FadingNotice,
    styled_for: Option<Theme>,
    /// Whether a menu was open when a mouse button last went down.
    pressed_with_menu: bool,
}

fn is_text_field(context: &Context, id: Id) -> bool {
    id == Document::text_id() || TextEdit::load_state(context, id).is_some()
}

/// A ring round the control that Tab has come to. A text field has its cursor.
fn show_focus(context: &Context, theme: &Theme) {
    let focused = context.memory(|memory| memory.focused()).filter(|&id| !is_text_field(context, id));
    if let Some(control) = focused.and_then(|id| context.read_response(id)) {
        let painter = context.layer_painter(LayerId::new(Order::Tooltip, Id::new("focus")));
        painter.rect_stroke(control.interact_rect, 5.0, (2.0, theme.accent), StrokeKind::Middle);
    }
}

impl App {
    pub fn new(context: &Context, state: WindowState) -> Self {
        let fonts = Fonts::install(context);
        Self {
            state,
            tabs: TabId::ALL.map(new_tab),
            dialog: None,
            painter: Painter::default(),
            allowance: Allowance::start(),
            fonts,
            glossary: Glossary::default(),
            notice: FadingNotice::default(),
            styled_for: None,
            pressed_with_menu: false,
        }
    }

    pub fn send(&mut self, command: impl Into<Command>) {
        apply(&mut self.state, command.into());
    }

    /// Whether something is under way that needs frames without any input.
    pub fn is_busy(&self) -> bool {
        self.state.is_busy()
            || self.allowance.has_put_off()
            || self.dialog.as_ref().is_some_and(|(_, view)| view.is_busy())
    }

    /// What the tab on show says in its own caption, for a screen reader.
    #[cfg(target_arch = "wasm32")]
    pub fn caption(&self) -> String {
        self.tabs[self.state.tab as usize].caption().into()
    }

    /// `density` is the device's pixels to a point, before the text is enlarged.
    pub fn update(&mut self, context: &Context, density: f32) {
        let is_dragging = context.input(|input| input.pointer.any_down());
        // A key or a click that closes a menu does nothing else to a drawing.
        let has_menu = context
            .memory(|memory| memory.areas().visible_layer_ids().iter().any(|layer| layer.order == Order::Foreground));
        if context.input(|input| input.pointer.any_pressed()) {
            self.pressed_with_menu = has_menu;
        }
        self.take_keys(context, has_menu);
        advance(&mut self.state, context.input(|input| input.unstable_dt).min(0.25).into(), is_dragging);
        if self.styled_for.replace(self.state.theme) != Some(self.state.theme) {
            set_style(context, &self.state.theme);
        }

        for command in self.draw(context) {
            if !(self.pressed_with_menu && matches!(command, Command::Edit(EditCommand::PlaceVertex { .. }))) {
                self.send(command);
            }
            context.request_repaint();
        }
        let focused = context.memory(|memory| memory.focused());
        if !is_dragging && self.state.document.gesture().is_some_and(|id| Some(id) != focused) {
            self.send(EditCommand::EndGesture);
        }
        keep(&mut self.state, is_dragging);

        show_focus(context, &self.state.theme);
        self.painter.end_frame();
        self.glossary.explain_pointed_term(context, &mut self.fonts, &self.state.theme);
        self.fonts.cover_what_is_painted(context);
        context.set_pixels_per_point(density * self.state.settings.text_scale);
    }

    /// Keys come first, so that a frame shows what they did.
    fn take_keys(&mut self, context: &Context, has_menu: bool) {
        let focused = context.memory(|memory| memory.focused());
        for event in context.input(|input| input.events.clone()) {
            let tab = &*self.tabs[self.state.tab as usize];
            // A button that has the focus takes only the keys that press it.
            let presses = matches!(event, Event::Key { key: Key::Enter | Key::Space, .. });
            let is_taken = focused.is_some_and(|id| presses || is_text_field(context, id));
            let Some(command) = shortcut(&self.state, tab, &event, is_taken) else { continue };
            if has_menu && matches!(command, Command::Edit(EditCommand::GiveUpDrawing)) {
                continue;
            }
            let keeps_focus = match command {
                Command::Edit(EditCommand::Undo | EditCommand::Redo) => focused == Some(Document::text_id()),
                _ => matches!(command, Command::File(FileCommand::Save(_)) | Command::Layout(_)),
            };
            self.send(command);
            // No field and no dialog that this has opened gets the key too, though a menu closes at Esc.
            let is_typing = |event: &Event| match event {
                Event::Key { key, .. } => *key != Key::Escape,
                other => matches!(other, Event::Text(_) | Event::Copy),
            };
            context.input_mut(|input| input.events.retain(|event| !is_typing(event)));
            if !keeps_focus {
                context.memory_mut(|memory| memory.stop_text_input());
            }
        }
    }

    fn draw(&mut self, context: &Context) -> Vec<Command> {
        let state = &self.state;
        self.allowance = Allowance::start();
        let mut screen = Screen::new(state, &mut self.painter, &self.allowance);
        let is_lesson = state.tab == TabId::Lesson;
        let least = if is_lesson { Vec2::splat(LEAST_SIZE.y) } else { LEAST_SIZE };
        let whole = Rect::from_min_size(context.screen_rect().min, context.screen_rect().size().max(least));
        let ui = Ui::new(context.clone(), Id::new(state.tab.id()), UiBuilder::new().max_rect(whole));
        let bar_height = if state.is_presenting { 0.0 } else { top_bar::HEIGHT };
        let (top, rest) = whole.split_top_bottom_at_y(whole.top() + bar_height);
        if state.awaits_scene() {
            ui.painter().rect_filled(rest, 0.0, state.theme.well);
            messages(&ui, &mut screen, rest, Align::Min);
        } else {
            self.tabs[state.tab as usize].show(&ui, &mut screen, rest);
        }
        if !is_lesson || (state.awaits_scene() && state.opening_error().is_some()) {
            top_bar(&ui, &mut screen, top);
        } else if !state.is_presenting && !state.awaits_scene() {
            lesson_bar(&ui, &mut screen, top);
        }
        self.notice.show(&ui, &mut screen);
        if self.dialog.as_ref().map(|(dialog, _)| dialog) != state.dialog.as_ref() {
            self.dialog = state.dialog.clone().map(|dialog| (dialog.clone(), new_view(&dialog, state)));
            context.memory_mut(|memory| memory.stop_text_input());
        }
        if let Some((_, view)) = &mut self.dialog {
            view.show(context, &mut screen);
        }
        if screen.commands.iter().any(|command| matches!(command, Command::CloseDialog)) {
            // Even if the same dialog follows, it starts afresh.
            self.dialog = None;
            context.memory_mut(|memory| memory.stop_text_input());
        }
        if screen.hover != state.focus.hover {
            screen.send(ViewCommand::Hover(screen.hover));
        }
        screen.commands
    }
}
