//! The queue of keys and clicks. A frame takes one of them, so that each meets the state that the one before has left.

use std::collections::VecDeque;

use egui::{Event, Key, vec2};
use egui_miniquad::EguiMq;
use macroquad::miniquad::{EventHandler, KeyCode, KeyMods, MouseButton};

use super::keyboard::Stroke;

/// X11 reports a key's character ahead of the key, other systems after it.
const CHARACTER_COMES_FIRST: bool = cfg!(target_os = "linux");
/// What the system reports for one notch of the wheel.
const NOTCH: f32 = match () {
    () if cfg!(target_os = "linux") => 1.0,
    () if cfg!(target_os = "macos") => 10.0,
    () if cfg!(windows) => 120.0,
    () => 100.0,
};

enum Happening {
    Motion(f32, f32),
    Wheel(egui::Vec2),
    Button { button: MouseButton, is_down: bool, x: f32, y: f32 },
    Key(Stroke),
    Modifiers(KeyMods),
}

#[derive(Default)]
pub struct InputQueue {
    queue: VecDeque<Happening>,
    early_character: Option<char>,
}

impl InputQueue {
    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }

    /// Hands egui all up to the next key or button. Returns the events that its bridge has no way to take.
    pub fn feed(&mut self, egui: &mut EguiMq, paste: impl FnOnce() -> Option<String>) -> Vec<Event> {
        while let Some(happening) = self.queue.pop_front() {
            match happening {
                Happening::Motion(x, y) => egui.mouse_motion_event(x, y),
                Happening::Wheel(turn) => egui.mouse_wheel_event(turn.x, turn.y),
                Happening::Modifiers(modifiers) => egui.key_up_event(KeyCode::Unknown, modifiers),
                Happening::Button { button, is_down: true, x, y } => {
                    egui.mouse_button_down_event(button, x, y);
                    break;
                }
                Happening::Button { button, is_down: false, x, y } => {
                    egui.mouse_button_up_event(button, x, y);
                    break;
                }
                // The bridge drops the function keys.
                Happening::Key(stroke) if stroke.code == KeyCode::F5 => return vec![stroke.pressing(Key::F5, false)],
                Happening::Key(stroke) if stroke.is_named() => {
                    egui.key_down_event(stroke.code, stroke.modifiers);
                    egui.key_up_event(stroke.code, stroke.modifiers);
                    break;
                }
                Happening::Key(stroke) => return stroke.events(paste),
            }
        }
        Vec::new()
    }

    fn button(&mut self, button: MouseButton, is_down: bool, x: f32, y: f32) {
        // macroquad reports this when the pointer enters the window.
        if button != MouseButton::Unknown {
            self.queue.push_back(Happening::Button { button, is_down, x, y });
        }
    }
}

/// The modifiers after one of their own keys, or `None` for another key. X11 reports them as they were before.
fn after(key: KeyCode, is_down: bool, mut modifiers: KeyMods) -> Option<KeyMods> {
    match key {
        KeyCode::LeftShift | KeyCode::RightShift => modifiers.shift = is_down,
        KeyCode::LeftControl | KeyCode::RightControl => modifiers.ctrl = is_down,
        KeyCode::LeftAlt | KeyCode::RightAlt => modifiers.alt = is_down,
        KeyCode::LeftSuper | KeyCode::RightSuper => modifiers.logo = is_down,
        _ => return None,
    }
    Some(modifiers)
}

impl EventHandler for InputQueue {
    fn update(&mut self) {}

    fn draw(&mut self) {}

    fn mouse_motion_event(&mut self, x: f32, y: f32) {
        self.queue.push_back(Happening::Motion(x, y));
    }

    fn mouse_wheel_event(&mut self, dx: f32, dy: f32) {
        self.queue.push_back(Happening::Wheel(vec2(dx, dy) / NOTCH));
    }

    fn mouse_button_down_event(&mut self, button: MouseButton, x: f32, y: f32) {
        self.button(button, true, x, y);
    }

    fn mouse_button_up_event(&mut self, button: MouseButton, x: f32, y: f32) {
        self.button(button, false, x, y);
    }

    fn char_event(&mut self, character: char, modifiers: KeyMods, is_repeat: bool) {
        let typed = Some(character);
        match self.queue.back_mut() {
            _ if CHARACTER_COMES_FIRST => self.early_character = typed,
            Some(Happening::Key(stroke)) if stroke.typed.is_none() => stroke.typed = typed,
            _ if is_repeat => {}
            _ => self.queue.push_back(Happening::Key(Stroke { code: KeyCode::Unknown, typed, modifiers, is_repeat })),
        }
    }

    fn key_down_event(&mut self, code: KeyCode, modifiers: KeyMods, is_repeat: bool) {
        let code = if code == KeyCode::KpEnter { KeyCode::Enter } else { code };
        let typed = self.early_character.take();
        // A held key must not answer one question after another, nor run on after it is let go.
        let is_behind = self.queue.iter().any(|happening| matches!(happening, Happening::Key(_)));
        if let Some(modifiers) = after(code, true, modifiers) {
            self.queue.push_back(Happening::Modifiers(modifiers));
        } else if !(is_repeat && (is_behind || matches!(code, KeyCode::Enter | KeyCode::Escape))) {
            self.queue.push_back(Happening::Key(Stroke { code, typed, modifiers, is_repeat }));
        }
    }

    fn key_up_event(&mut self, code: KeyCode, modifiers: KeyMods) {
        self.queue.push_back(Happening::Modifiers(after(code, false, modifiers).unwrap_or(modifiers)));
    }

    /// Also sent when the window loses the focus, after which no key is reported as let go.
    fn window_minimized_event(&mut self) {
        self.queue.push_back(Happening::Modifiers(KeyMods::default()));
    }
}
