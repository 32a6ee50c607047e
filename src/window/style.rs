//! Colours, fonts and the few widgets of our own.

use egui::{
    Color32, Context, FontDefinitions, FontFamily, FontId, Frame, Margin, Rect, Response, RichText, Stroke, TextStyle,
    Ui, vec2,
};

use crate::figure::Theme;

pub fn apply(context: &Context, theme: &Theme) {
    let mut style = egui::Style {
        visuals: if theme.dark { egui::Visuals::dark() } else { egui::Visuals::light() },
        ..Default::default()
    };
    for (text, size) in
        [(TextStyle::Body, 14.0), (TextStyle::Button, 14.0), (TextStyle::Heading, 17.0), (TextStyle::Small, 12.0)]
    {
        style.text_styles.insert(text, FontId::proportional(size));
    }
    (style.spacing.button_padding, style.spacing.item_spacing, style.spacing.interact_size.y) =
        (vec2(9.0, 4.0), vec2(6.0, 5.0), 26.0);
    (style.spacing.combo_height, style.animation_time, style.interaction.selectable_labels) = (640.0, 0.0, false);
    style.spacing.default_area_size.y = 640.0;
    style.spacing.scroll = egui::style::ScrollStyle::solid();
    let visuals = &mut style.visuals;
    (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (theme.panel, theme.panel, theme.well);
    visuals.window_stroke = Stroke::new(1.0, theme.faint.gamma_multiply(0.6));
    (visuals.selection.bg_fill, visuals.selection.stroke) =
        (theme.raised.lerp_to_gamma(theme.text, 0.17), Stroke::new(1.0, theme.text));
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    (widgets.noninteractive.bg_stroke, widgets.noninteractive.fg_stroke.color) =
        (Stroke::new(1.0, theme.rule), theme.text);
    for (widget, lift) in [
        (&mut widgets.inactive, 0.0),
        (&mut widgets.hovered, 0.1),
        (&mut widgets.active, 0.2),
        (&mut widgets.open, 0.1),
    ] {
        widget.bg_fill = theme.raised.lerp_to_gamma(theme.text, lift);
        (widget.weak_bg_fill, widget.fg_stroke.color, widget.bg_stroke) = (widget.bg_fill, theme.text, Stroke::NONE);
        (widget.corner_radius, widget.expansion) = (5.into(), 0.0);
    }
    context.all_styles_mut(|all| *all = style.clone());
    context.options_mut(|options| options.zoom_with_keyboard = false);
}

pub fn bare(fill: Color32) -> Frame {
    Frame::NONE.fill(fill)
}

pub fn padded(fill: Color32) -> Frame {
    Frame::NONE.fill(fill).inner_margin(Margin::symmetric(14, 8))
}

pub fn caption(ui: &mut Ui, theme: &Theme, text: impl Into<String>) -> Response {
    ui.label(RichText::new(text).size(12.5).color(theme.dim))
}

/// A row of choices of which one is on. Tells whether it changed.
pub fn segments<T: Copy + PartialEq>(ui: &mut Ui, value: &mut T, choices: &[(T, &str, &str)]) -> bool {
    let before = *value;
    let backwards = ui.layout().prefer_right_to_left();
    let row = ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        for index in 0..choices.len() {
            let (choice, label, help) = choices[if backwards { choices.len() - 1 - index } else { index }];
            ui.selectable_value(value, choice, label).on_hover_text(help);
        }
    });
    let frame = Rect::from_center_size(row.response.rect.center(), vec2(row.response.rect.width(), 26.0));
    ui.painter().rect_stroke(frame, 5.0, ui.visuals().widgets.noninteractive.bg_stroke, egui::StrokeKind::Outside);
    *value != before
}

/// The built-in fonts, and those of the system that names in other scripts have called for.
pub struct Fonts {
    definitions: FontDefinitions,
    tried: rustc_hash::FxHashSet<char>,
}

impl Fonts {
    pub fn install(context: &Context) -> Self {
        let mut definitions = FontDefinitions::default();
        // The proportional font has no arrows.
        definitions.families.entry(FontFamily::Proportional).or_default().push("Hack".into());
        context.set_fonts(definitions.clone());
        Self { definitions, tried: Default::default() }
    }

    /// Makes sure that a text can be shown, if the system has fonts for it.
    pub fn cover(&mut self, context: &Context, text: &str) {
        let missing: Vec<char> =
            text.chars().filter(|&c| crate::words::needs_system_font(c) && self.tried.insert(c)).collect();
        if !missing.is_empty() && self.add_system_fonts(missing) {
            context.set_fonts(self.definitions.clone());
            context.request_repaint();
        }
    }

    #[cfg(target_arch = "wasm32")]
    fn add_system_fonts(&mut self, _: Vec<char>) -> bool {
        false
    }

    #[cfg(not(target_arch = "wasm32"))]
    fn add_system_fonts(&mut self, mut missing: Vec<char>) -> bool {
        let drop_covered = |missing: &mut Vec<char>, data: &[u8], index: u32| {
            let (before, face) = (missing.len(), ttf_parser::Face::parse(data, index).ok());
            // A font of bitmaps alone is no use to egui.
            let outlined = face.filter(|face| face.tables().glyf.is_some() || face.tables().cff.is_some());
            missing.retain(|&c| outlined.as_ref().is_none_or(|face| face.glyph_index(c).is_none()));
            missing.len() < before
        };
        self.definitions.font_data.values().for_each(|font| _ = drop_covered(&mut missing, &font.font, font.index));
        let (mut system, known) = (resvg::usvg::fontdb::Database::new(), self.definitions.font_data.len());
        if !missing.is_empty() {
            system.load_system_fonts();
        }
        for face in system.faces() {
            let useful = |data: &[u8], index: u32| {
                drop_covered(&mut missing, data, index)
                    .then(|| egui::FontData { index, ..egui::FontData::from_owned(data.into()) })
            };
            if let Some(font) = system.with_face_data(face.id, useful).flatten() {
                self.definitions.font_data.insert(face.post_script_name.clone(), font.into());
                self.definitions.families.values_mut().for_each(|family| family.push(face.post_script_name.clone()));
            }
            if missing.is_empty() {
                break;
            }
        }
        self.definitions.font_data.len() > known
    }
}
