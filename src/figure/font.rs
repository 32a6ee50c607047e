//! The two fonts, and how much room a text takes in them.

/// The width of a character of the monospaced font, as a share of its size.
pub const MONO_WIDTH: f32 = 0.602;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Font {
    pub size: f32,
    pub mono: bool,
}

pub fn mono(size: f32) -> Font {
    Font { size, mono: true }
}

/// The monospaced font in which so many characters fit a width, up to a largest size.
pub fn mono_within(width: f32, characters: f32, largest: f32) -> Font {
    let each = width / characters.max(1.0);
    // The window rounds a character's width to whole pixels, and rounding up would not fit.
    mono((each.min(each.floor() + 0.4) / MONO_WIDTH).min(largest))
}

pub fn sans(size: f32) -> Font {
    Font { size, mono: false }
}

impl Font {
    /// About how wide a text is; for the monospaced font, exactly.
    pub fn width(self, text: &str) -> f32 {
        let share = |character: char| match character {
            '\u{2e80}'.. => 1.0,
            _ if self.mono => MONO_WIDTH,
            'i' | 'j' | 'l' | 'I' | ' ' | '.' | ',' | ':' | ';' | '\'' | '’' => 0.25,
            'f' | 'r' | 't' | '(' | ')' | '-' => 0.37,
            'c' | 'k' | 's' | 'v' | 'x' | 'y' | 'z' => 0.48,
            'm' | 'w' | 'M' | 'W' => 0.84,
            _ => 0.58,
        };
        text.chars().map(share).sum::<f32>() * self.size
    }

    /// Breaks a text into lines that keep well within a width: after a space or a Chinese character, and within a
    /// word only if that is wider than a line.
    pub fn wrap(self, text: &str, width: f32) -> Vec<String> {
        let room = 0.96 * width;
        let mut words: Vec<String> = Vec::new();
        for word in text.split_inclusive(|character| matches!(character, ' ' | '\u{2e80}'..)) {
            match words.last_mut() {
                // "x = 4" and "8 × 8" are not parted.
                Some(last) if ["= ", "× "].iter().any(|sign| word == *sign || last.ends_with(sign)) => *last += word,
                _ => words.push(word.into()),
            }
        }
        let pieces = words.iter().flat_map(|word| {
            let is_too_wide = self.width(word.trim_end()) > room;
            word.split_inclusive(move |_| is_too_wide)
        });
        let mut lines: Vec<String> = Vec::new();
        for piece in pieces {
            match lines.last_mut() {
                Some(line) if self.width(line) + self.width(piece.trim_end()) <= room => *line += piece,
                _ => lines.push(piece.into()),
            }
        }
        lines
    }
}
