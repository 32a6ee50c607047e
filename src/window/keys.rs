//! The keyboard.

use egui::{Context, Event, Key, Modifiers};

use super::app::App;
use super::dialogs::Dialog;
use super::player::Place;
use super::{IN_PAGE, Mode};
use crate::figure::Theme;
use crate::picture::Look;
use crate::replay::Stride;

/// What `?` lists: groups of keys with their meanings.
pub const HELP: &[(&str, &[(&str, &str)])] = &[
    (
        "Stepping",
        &[
            ("→  ←", "next step, step before"),
            ("↓  ↑", "next row, node or polygon; the one before"),
            ("PgDn  PgUp", "next polygon, the one before"),
            ("O  U", "step over, step out (Shift+O: back over)"),
            ("N  Shift+N", "next step of this kind, the one before"),
            ("Space", "play and pause"),
            ("+  -", "faster, slower"),
            ("Home  End", "first step, last step"),
            ("G", "go to a step, row or face"),
            ("[  ]  \\", "start, end and clear a loop"),
        ],
    ),
    (
        "Choosing",
        &[
            ("1 … 9, 0", "an algorithm (with Shift: the next ten)"),
            ("S  C  F  E", "Step, Compare, Fast, Edit"),
            ("D  V", "depth on and off; the next view"),
            ("R", if IN_PAGE { "run again" } else { "read the files and run again" }),
            ("Ctrl+O", "open a file"),
            ("Ctrl+C", if IN_PAGE { "copy a link to this" } else { "copy the command that reopens this" }),
        ],
    ),
    (
        "Mouse",
        &[
            ("wheel, drag", "zoom and pan the picture or the timeline"),
            ("click", "a pixel's history"),
            ("right drag", "orbit and tilt the camera"),
            ("Shift+wheel", "zoom the camera"),
            ("Z", "show the whole picture again"),
        ],
    ),
    (
        "Editing",
        &[
            ("P  Enter", "draw a polygon; finish it"),
            ("Delete", "remove the chosen corner or object"),
            ("Ctrl+Z  Ctrl+Y", "undo, redo"),
            ("Ctrl+S", if IN_PAGE { "download the scene" } else { "save" }),
        ],
    ),
    ("Appearance", &[("T", "light or dark"), ("Ctrl +  -  0", "larger, smaller, usual text")]),
];

const DIGITS: [Key; 10] =
    [Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5, Key::Num6, Key::Num7, Key::Num8, Key::Num9, Key::Num0];

/// The key that chooses the algorithm at this place in the registry.
pub fn key_for_algorithm(index: usize) -> String {
    format!("{}{}", if index >= DIGITS.len() { "Shift+" } else { "" }, (index + 1) % 10)
}

impl App {
    pub fn handle_keys(&mut self, context: &Context) {
        if context.wants_keyboard_input() {
            return;
        }
        for event in context.input(|input| input.events.clone()) {
            match event {
                Event::Text(text) if text == "?" => {
                    self.dialog = if self.dialog.is_some() { None } else { Some(Dialog::Keys) }
                }
                _ if self.dialog.is_some() => {}
                Event::Text(text) if text == "+" || text == "=" || text == "-" => {
                    self.transport.change_speed(text != "-")
                }
                // Opened on the key itself, the dialog would be typed into.
                Event::Text(text) if text == "g" && matches!(self.mode, Mode::Step | Mode::Compare) => {
                    self.dialog = Some(Dialog::go_to());
                    context.input_mut(|input| input.events.clear());
                }
                Event::Copy => self.copy_command(context),
                Event::Key { key, pressed: true, modifiers, .. } if modifiers.command => {
                    self.command_key(key, modifiers)
                }
                Event::Key { key, pressed: true, modifiers, .. } => self.plain_key(key, modifiers.shift, context),
                _ => {}
            }
        }
    }

    fn command_key(&mut self, key: Key, modifiers: Modifiers) {
        match key {
            Key::O => self.browse_for_scene(),
            Key::S => self.save(None),
            Key::Z | Key::Y => self.document.undo(key == Key::Y || modifiers.shift),
            Key::Q if !IN_PAGE => self.ask_to_quit(),
            Key::Equals | Key::Plus => self.scale_text(1.0),
            Key::Minus => self.scale_text(-1.0),
            Key::Num0 => self.text_scale = 1.0,
            _ => {}
        }
    }

    pub fn scale_text(&mut self, steps: f32) {
        self.text_scale = (self.text_scale + steps / 8.0).clamp(0.75, 2.0);
    }

    pub fn toggle_theme(&mut self, context: &Context) {
        self.paint.theme = if self.paint.theme.dark { Theme::LIGHT } else { Theme::DARK };
        super::style::apply(context, &self.paint.theme);
    }

    fn plain_key(&mut self, key: Key, shift: bool, context: &Context) {
        if let Some(digit) = DIGITS.iter().position(|&digit| digit == key) {
            let chosen = self.registry.all().nth(digit + if shift { DIGITS.len() } else { 0 });
            return chosen.into_iter().for_each(|setup| self.setup = setup);
        }
        let look = self.looking.look;
        match key {
            Key::S => self.set_mode(Mode::Step),
            Key::C => self.set_mode(Mode::Compare),
            Key::F => self.set_mode(if self.mode == Mode::Fast { Mode::Step } else { Mode::Fast }),
            Key::E => self.set_mode(Mode::Edit),
            Key::D => self.looking.look = if look == Look::Depth { Look::Shaded } else { Look::Depth },
            Key::V => self.looking.look = [Look::Depth, Look::Faces, Look::Overdraw, Look::Shaded][look as usize],
            Key::R => self.run_again(),
            Key::T => self.toggle_theme(context),
            Key::Z => self.looking.zoom = Default::default(),
            Key::Escape if !self.editor.is_drawing() => {
                (self.notice, self.looking.pixel, self.looking.face, self.looking.level) = (None, None, None, None)
            }
            _ => match self.mode {
                Mode::Step | Mode::Compare => self.stepping_key(key, shift),
                Mode::Fast => self.fast.turntable ^= key == Key::Space,
                Mode::Edit => self.editing_key(key),
            },
        }
    }

    fn stepping_key(&mut self, key: Key, shift: bool) {
        let stride = self.stride();
        let player = self.leader();
        let (replay, at) = (&player.replay, player.replay.at());
        let by_polygon = if replay.strides().contains(&Stride::Polygon) { Stride::Polygon } else { stride };
        let step = match key {
            Key::ArrowRight | Key::ArrowLeft => replay.stride(Stride::Event, key == Key::ArrowRight),
            Key::ArrowDown | Key::ArrowUp => replay.stride(stride, key == Key::ArrowDown),
            Key::PageDown | Key::PageUp => replay.stride(by_polygon, key == Key::PageDown),
            Key::O => replay.step_over(!shift),
            Key::U => replay.step_out(),
            Key::N => replay
                .event()
                .and_then(|event| replay.steps.find(at, !shift, |step| step.event.kind() == event.kind()))
                .unwrap_or(at),
            Key::Home => 0,
            Key::End => {
                self.go(usize::MAX);
                return self.leader().want(Place::END);
            }
            Key::Space => return self.toggle_play(),
            Key::OpenBracket | Key::CloseBracket => return player.timeline.set_loop_end(key == Key::CloseBracket, at),
            Key::Backslash => return player.timeline.looped = None,
            _ => return,
        };
        self.go(step);
    }
}
