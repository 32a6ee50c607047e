//! egui's widgets in our colours and sizes.

use egui::style::{ScrollAnimation, ScrollStyle};
use egui::{Context, FontId, Stroke, Style, TextStyle, Visuals, vec2};

use crate::figure::Theme;

pub fn set_style(context: &Context, theme: &Theme) {
    let mut style = Style { visuals: visuals(theme), animation_time: 0.0, ..Style::default() };
    let sizes =
        [(TextStyle::Body, 14.0), (TextStyle::Button, 14.0), (TextStyle::Heading, 17.0), (TextStyle::Small, 12.0)];
    for (text, size) in sizes {
        style.text_styles.insert(text, FontId::proportional(size));
    }
    style.scroll_animation = ScrollAnimation::none();
    style.interaction.selectable_labels = false;
    style.spacing.button_padding = vec2(9.0, 4.0);
    style.spacing.item_spacing = vec2(6.0, 5.0);
    style.spacing.interact_size.y = 26.0;
    style.spacing.default_area_size.y = 840.0;
    style.spacing.scroll = ScrollStyle::solid();
    context.all_styles_mut(|all| *all = style.clone());
    context.options_mut(|options| {
        options.zoom_with_keyboard = false;
        // egui's value for a desktop. In a browser it expects a wheel to report pixels, where ours reports notches.
        options.line_scroll_speed = 40.0;
    });
}

fn visuals(theme: &Theme) -> Visuals {
    let mut visuals = if theme.dark { Visuals::dark() } else { Visuals::light() };
    visuals.panel_fill = theme.panel;
    visuals.window_fill = theme.panel;
    visuals.extreme_bg_color = theme.well;
    visuals.window_stroke = Stroke::new(1.0, theme.faint.gamma_multiply(0.6));
    visuals.selection.bg_fill = theme.raised.lerp_to_gamma(theme.text, 0.17);
    visuals.selection.stroke = Stroke::new(1.0, theme.text);
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.bg_stroke = Stroke::new(1.0, theme.rule);
    widgets.noninteractive.fg_stroke.color = theme.text;
    let lifts = [
        (&mut widgets.inactive, 0.0),
        (&mut widgets.hovered, 0.1),
        (&mut widgets.active, 0.2),
        (&mut widgets.open, 0.1),
    ];
    for (widget, lift) in lifts {
        widget.bg_fill = theme.raised.lerp_to_gamma(theme.text, lift);
        widget.weak_bg_fill = widget.bg_fill;
        widget.fg_stroke.color = theme.text;
        widget.bg_stroke = Stroke::NONE;
        widget.corner_radius = 5.into();
        widget.expansion = 0.0;
    }
    visuals
}
