//! The window's colours, sizes and arrangement.

use crate::figure::Theme;
use crate::window::state::WindowState;

#[derive(Clone)]
pub enum LayoutCommand {
    ToggleTheme,
    /// By so many steps, or with none, back to the usual size.
    ScaleText(Option<f32>),
    /// Gives the column or the pane with this id a size, or with none, its usual size.
    Resize(String, Option<f32>),
    Fold(String, bool),
    Maximize(Option<String>),
    ShowLanes(bool),
    Animate(bool),
    WindowSize([u16; 2]),
    Reset,
}

pub fn apply(state: &mut WindowState, command: LayoutCommand) {
    let settings = &mut state.settings;
    match command {
        LayoutCommand::ToggleTheme => {
            settings.dark = !state.theme.dark;
            state.theme = Theme::of(settings.dark);
        }
        LayoutCommand::ScaleText(steps) => settings.scale_text(steps.map_or(1.0, |it| settings.text_scale + it / 8.0)),
        LayoutCommand::Resize(id, Some(size)) => _ = settings.sizes.insert(id, size),
        LayoutCommand::Resize(id, None) => _ = settings.sizes.remove(&id),
        LayoutCommand::Fold(id, is_folded) => _ = settings.folded.insert(id, is_folded),
        LayoutCommand::Maximize(id) => state.maximized = id,
        LayoutCommand::ShowLanes(shows) => settings.shows_lanes = shows,
        LayoutCommand::Animate(animates) => settings.animates = animates,
        LayoutCommand::WindowSize(size) => settings.window_size = Some(size),
        LayoutCommand::Reset => {
            settings.sizes.clear();
            settings.folded.clear();
            settings.shows_lanes = false;
            state.maximized = None;
        }
    }
}
