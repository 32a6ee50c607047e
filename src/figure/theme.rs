use egui::Color32;

/// The colours of everything but the scene itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Theme {
    pub dark: bool,
    pub panel: Color32,
    /// Behind pictures and plots.
    pub well: Color32,
    /// Buttons.
    pub raised: Color32,
    pub rule: Color32,
    pub text: Color32,
    pub dim: Color32,
    pub faint: Color32,
    /// What the present step is about.
    pub accent: Color32,
    /// Behind a marked row.
    pub marked: Color32,
    /// What the pointer or a click has picked.
    pub picked: Color32,
    pub error: Color32,
    /// A right answer.
    pub right: Color32,
}

const fn hex(rgb: u32) -> Color32 {
    Color32::from_rgb((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8)
}

impl Theme {
    pub const DARK: Self = Self {
        dark: true,
        panel: hex(0x1a1b1e),
        well: hex(0x121315),
        raised: hex(0x2b2d32),
        rule: hex(0x303238),
        text: hex(0xf0f1f3),
        dim: hex(0xaeb1b8),
        faint: hex(0x7c8089),
        accent: hex(0xf5e663),
        marked: hex(0x3a381f),
        picked: hex(0xff8ae0),
        error: hex(0xff9080),
        right: hex(0x6fdc9a),
    };

    pub const LIGHT: Self = Self {
        dark: false,
        panel: hex(0xffffff),
        well: hex(0xf3f4f6),
        raised: hex(0xe6e8ec),
        rule: hex(0xd3d6dc),
        text: hex(0x0c0d10),
        dim: hex(0x3d414a),
        faint: hex(0x737883),
        // Violet, because no polygon is by default.
        accent: hex(0x5416c9),
        marked: hex(0xebe4ff),
        picked: hex(0xb0148c),
        error: hex(0xb3261e),
        right: hex(0x11743b),
    };

    pub fn of(dark: bool) -> Self {
        if dark { Self::DARK } else { Self::LIGHT }
    }
}

/// A scene's colour as the figures take it.
pub fn color_of(crate::scene::Rgb([r, g, b]): crate::scene::Rgb) -> Color32 {
    Color32::from_rgb(r, g, b)
}
