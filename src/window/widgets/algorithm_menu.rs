//! The menu of algorithms, and the chosen one's options.

use egui::{Button, DragValue, RichText, ScrollArea, TextWrapMode, Ui, menu, vec2};
use zstep_api::Paper;

use crate::run::ChosenAlgorithm;
use crate::text::printable;
use crate::window::state::WindowState;

/// Those of the course come first, and the rest under "More". Returns the choice if it has changed.
pub fn algorithm_menu(
    ui: &mut Ui,
    state: &WindowState,
    present: &ChosenAlgorithm,
    width: f32,
) -> Option<ChosenAlgorithm> {
    let mut chosen = present.clone();
    let taught: Vec<ChosenAlgorithm> = state.registry.taught().collect();
    let height = ui.ctx().screen_rect().height() - 70.0;
    let button =
        Button::new(printable(&present.about().title)).shortcut_text("⏷").truncate().min_size(vec2(width, 0.0));
    ui.allocate_ui(vec2(width, 26.0), |ui| {
        menu::menu_custom_button(ui, button, |ui| {
            ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
            ui.spacing_mut().item_spacing.y = 1.0;
            for algorithm in &taught {
                entry(ui, state, algorithm, &mut chosen);
            }
            ui.separator();
            ui.menu_button("More", |ui| {
                ScrollArea::vertical().max_height(height).show(ui, |ui| more(ui, state, &taught, &mut chosen))
            });
        });
    });
    options_button(ui, &mut chosen, state.viewpoint.paper());
    (chosen != *present).then_some(chosen)
}

fn more(ui: &mut Ui, state: &WindowState, taught: &[ChosenAlgorithm], chosen: &mut ChosenAlgorithm) {
    ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.spacing_mut().interact_size.y = 22.0;
    for (family, members) in state.registry.by_family() {
        let variants = members.iter().flat_map(ChosenAlgorithm::titled_variants);
        let others: Vec<ChosenAlgorithm> = variants.filter(|variant| !taught.contains(variant)).collect();
        if !others.is_empty() {
            ui.label(RichText::new(printable(&family)).small().weak());
        }
        for algorithm in &others {
            entry(ui, state, algorithm, chosen);
        }
    }
}

/// An algorithm under its one name. Its other names are in its tooltip.
fn entry(ui: &mut Ui, state: &WindowState, algorithm: &ChosenAlgorithm, chosen: &mut ChosenAlgorithm) {
    let about = algorithm.about();
    // A key takes the scene's own options along, and so leads to the entry that has those.
    let as_in_scene = |keyed: ChosenAlgorithm| state.registry.as_in_scene(keyed, &state.viewpoint.scene);
    let mut keyed =
        state.registry.by_keys().into_iter().enumerate().filter_map(|(place, it)| Some((place, as_in_scene(it?))));
    let keyed = keyed.find(|(_, keyed)| keyed.about().title == about.title);
    let key = keyed
        .as_ref()
        .map_or(String::new(), |(place, _)| format!("  {}{}", ["", "Shift+"][place / 10], (place + 1) % 10));
    let button = Button::new(printable(&about.title)).shortcut_text(key).selected(about.title == chosen.about().title);
    let known_as = about.alias.as_ref().map_or(String::new(), |alias| format!(", and coursework {alias}"));
    if ui.add(button).on_hover_text(format!("{} Commands call it {algorithm}{known_as}.", about.summary)).clicked() {
        *chosen = keyed.map_or_else(|| algorithm.clone(), |(_, keyed)| keyed);
        ui.close_menu();
    }
}

pub fn options_button(ui: &mut Ui, algorithm: &mut ChosenAlgorithm, paper: Option<Paper>) {
    let changed = algorithm.argument(paper).matches(':').count();
    let label = if changed > 0 { format!("Options ({changed})") } else { "Options".into() };
    ui.add_enabled_ui(!algorithm.about().options.is_empty(), |ui| {
        ui.menu_button(label, |ui| options_menu(ui, algorithm, paper))
    });
}

fn options_menu(ui: &mut Ui, algorithm: &mut ChosenAlgorithm, paper: Option<Paper>) {
    ui.set_max_width(360.0);
    for choice in &algorithm.about().clone().options {
        let before = algorithm.value(&choice.name, paper).to_owned();
        let mut value = before.clone();
        ui.horizontal(|ui| {
            ui.label(RichText::new(format!("{:10}", choice.name)).monospace());
            for word in &choice.values {
                ui.selectable_value(&mut value, word.clone(), word);
            }
            if choice.values.is_empty() {
                let mut number = algorithm.options.number(&choice.name);
                ui.add(DragValue::new(&mut number).range(1..=u32::MAX).speed(5).update_while_editing(false));
                value = number.to_string();
            }
        });
        ui.label(RichText::new(&choice.help).small());
        ui.add_space(4.0);
        if value != before {
            // The widgets above offer only values that the option takes.
            let _ = algorithm.set(&choice.name, &value);
        }
    }
}
