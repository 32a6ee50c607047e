//! From a press of a key to what it means, whatever the layout.
//!
//! A key's code is its first symbol on X11, and its place on a US keyboard elsewhere. So the typed character comes first.

use egui::{Event, Key, Modifiers};
use macroquad::miniquad::{KeyCode, KeyMods};

/// The Russian letters, and what their keys have on a US keyboard.
const RUSSIAN: [&str; 2] = ["йцукенгшщзхъфывапролдячсмить", "qwertyuiop[]asdfghjklzxcvbnm"];
/// On a French keyboard the digits need Shift, so these, which share their keys, stand for a digit with Shift.
const FRENCH: [&str; 2] = ["&é\"'(è_çà", "123457890"];
const SIGNS: &str = "?+=-[]\\ ";

#[derive(Clone, Copy)]
pub struct Stroke {
    pub code: KeyCode,
    pub typed: Option<char>,
    pub modifiers: KeyMods,
    pub is_repeat: bool,
}

fn look_up([from, to]: [&str; 2], character: char) -> Option<char> {
    to.chars().nth(from.chars().position(|known| known == character)?)
}

fn is_printable(character: char) -> bool {
    // Some systems report keys such as the arrows as characters for private use.
    !character.is_control() && !('\u{e000}'..='\u{f8ff}').contains(&character)
}

impl Stroke {
    /// Windows reports AltGr as Ctrl with Alt.
    pub fn is_command(&self) -> bool {
        if cfg!(target_os = "macos") { self.modifiers.logo } else { self.modifiers.ctrl && !self.modifiers.alt }
    }

    /// What the key has on it, going by its code.
    fn engraved(&self) -> Option<char> {
        u8::try_from(self.code as u16).ok().filter(u8::is_ascii).map(|byte| char::from(byte).to_ascii_lowercase())
    }

    /// Whether it is a key such as an arrow or Enter, which is the same on every layout.
    pub fn is_named(&self) -> bool {
        self.engraved().is_none() && !self.typed.is_some_and(is_printable)
    }

    /// The character that a shortcut knows it by, and whether it counts as with Shift.
    fn meaning(&self) -> Option<(char, bool)> {
        let shift = self.modifiers.shift;
        let engraved = self.engraved().map(|character| (character, shift));
        let Some(typed) = self.typed.and_then(|typed| typed.to_lowercase().next()) else { return engraved };
        match typed {
            // Windows types Ctrl+A to Ctrl+Z as these.
            '\u{1}'..='\u{1a}' => Some((char::from(typed as u8 + b'a' - 1), shift)),
            'a'..='z' => Some((typed, shift)),
            _ if typed.is_ascii_digit() || SIGNS.contains(typed) => Some((typed, false)),
            _ if engraved.is_some_and(|(character, _)| character.is_ascii_digit()) && shift => engraved,
            _ => (look_up(FRENCH, typed).filter(|_| !shift).map(|digit| (digit, true)))
                .or(look_up(RUSSIAN, typed).map(|letter| (letter, shift)))
                .or(engraved.filter(|_| !typed.is_ascii())),
        }
    }

    pub fn pressing(&self, key: Key, shift: bool) -> Event {
        let modifiers = Modifiers { shift, command: self.is_command(), ctrl: self.is_command(), ..Modifiers::NONE };
        Event::Key { key, physical_key: None, pressed: true, repeat: self.is_repeat, modifiers }
    }

    /// What egui gets for a key that is not named. `paste` reads the clipboard.
    pub fn events(&self, paste: impl FnOnce() -> Option<String>) -> Vec<Event> {
        let command = self.is_command();
        let mut events = Vec::new();
        match self.meaning() {
            Some(('c', _)) if command => events.extend((!self.is_repeat).then_some(Event::Copy)),
            Some(('x', _)) if command => events.push(Event::Cut),
            Some(('v', _)) if command => events.extend(paste().map(Event::Paste)),
            Some((character, shift)) => {
                events.extend(Key::from_name(&character.to_string()).map(|key| self.pressing(key, shift)));
            }
            None => {}
        }
        events
            .extend(self.typed.filter(|&typed| is_printable(typed) && !command).map(|typed| Event::Text(typed.into())));
        events
    }
}
