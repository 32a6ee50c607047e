//! Rows of a label and its controls. Each control turns what is typed or dragged into an edit at once.

use egui::text::{CCursor, CCursorRange};
use egui::{Align, Button, DragValue, Id, Key, Layout, Response, TextEdit, Ui, vec2};
use glam::DVec3;

use crate::figure::color_of;
use crate::scene::{Edit, Element, POLYGON_COLORS, Rgb, Scene, Value};
use crate::text::printable;
use crate::window::commands::{EditCommand, Property};
use crate::window::widgets::Screen;
use crate::window::widgets::controls::{caption, menu};

const LABELS: f32 = 66.0;

pub struct Form<'a, 'b> {
    pub ui: &'a mut Ui,
    pub screen: &'a mut Screen<'b>,
    pub scene: &'b Scene,
    pub element: Element,
}

impl From<Edit> for Property {
    fn from(edit: Edit) -> Self {
        Self::Plain(edit)
    }
}

/// A number or a fraction. Many keypads have a comma for the point.
fn typed_number(text: &str) -> Option<f64> {
    let read = |text: &str| text.trim().replace(',', ".").replace('−', "-").parse::<f64>().ok();
    text.split_once('/').map_or_else(|| read(text), |(above, below)| Some(read(above)? / read(below)?))
}

impl<'a, 'b> Form<'a, 'b> {
    pub fn new(ui: &'a mut Ui, screen: &'a mut Screen<'b>, element: Element) -> Self {
        Self { ui, scene: &screen.state.viewpoint.scene, screen, element }
    }

    pub fn row<T>(&mut self, label: &str, help: &str, controls: impl FnOnce(&mut Form) -> T) -> T {
        let Self { ui, screen, element, .. } = self;
        let row = ui.push_id(label, |ui| {
            ui.horizontal_top(|ui| {
                let size = vec2(LABELS, ui.spacing().interact_size.y);
                ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
                    ui.set_min_size(size);
                    let label = caption(ui, &screen.theme, label);
                    if !help.is_empty() {
                        label.on_hover_text(help);
                    }
                });
                ui.spacing_mut().item_spacing.x = 4.0;
                controls(&mut Form::new(ui, screen, *element))
            })
        });
        row.inner.inner
    }

    /// Rows that are seldom needed.
    pub fn folded(&mut self, title: &str, is_open: bool, rows: impl FnOnce(&mut Form)) {
        let Self { ui, screen, element, .. } = self;
        ui.scope(|ui| {
            ui.visuals_mut().indent_has_left_vline = false;
            let header = egui::CollapsingHeader::new(egui::RichText::new(title).size(12.5).color(screen.theme.dim));
            header.default_open(is_open).show_unindented(ui, |ui| rows(&mut Form::new(ui, screen, *element)));
        });
    }

    pub fn apply(&mut self, edit: Edit) {
        self.screen.send(EditCommand::Apply(edit));
    }

    /// The edit that gives one of the element's fields a value.
    pub fn setter<T: Into<Value>>(&self, field: &'static str) -> impl Fn(T) -> Edit + use<T> {
        let element = self.element;
        move |value| Edit::set(element, field, value)
    }

    /// Numbers that share the rest of a row. Each changes only while it is typed or dragged, however it is rounded for show.
    pub fn numbers<P: Into<Property>>(&mut self, values: &[f64], speed: f64, change: impl Fn(usize, f64) -> P) {
        let ui = &mut *self.ui;
        let width = ((ui.available_width() + 4.0) / values.len() as f32 - 4.0).max(20.0);
        ui.spacing_mut().button_padding.x = 2.0;
        ui.visuals_mut().widgets.inactive.weak_bg_fill = self.screen.theme.well;
        for (axis, &value) in values.iter().enumerate() {
            // What sums have left of 0 shows as 0.
            let mut edited = if value.abs() < 1e-12 { 0.0 } else { value };
            let field = DragValue::new(&mut edited).speed(speed).custom_parser(typed_number);
            let field = field.custom_formatter(|value, _| brief(value));
            let response = ui.add_sized(vec2(width, ui.spacing().interact_size.y), field);
            // After Tab, as after a click, what is typed replaces the number.
            if response.gained_focus() {
                let mut text = TextEdit::load_state(ui.ctx(), response.id).unwrap_or_default();
                text.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(usize::MAX))));
                text.store(ui.ctx(), response.id);
            }
            if response.changed() && (response.has_focus() || response.dragged()) && edited.is_finite() {
                self.screen.send(EditCommand::Set(response.id, change(axis, edited).into()));
            }
        }
    }

    pub fn number<P: Into<Property>>(
        &mut self,
        label: &str,
        help: &str,
        value: f64,
        speed: f64,
        change: impl Fn(f64) -> P,
    ) {
        self.row(label, help, |row| row.numbers(&[value], speed, |_, value| change(value)));
    }

    pub fn triple<P: Into<Property>>(
        &mut self,
        label: &str,
        help: &str,
        old: DVec3,
        speed: f64,
        change: impl Fn(DVec3) -> P,
    ) {
        self.row(label, help, |row| {
            row.numbers(&old.to_array(), speed, |axis, value| {
                let mut new = old;
                new[axis] = value;
                change(new)
            });
        });
    }

    /// Two whole numbers, such as a size or a pixel.
    pub fn pair(&mut self, label: &str, help: &str, old: (u16, u16), change: impl Fn((u16, u16)) -> Edit) {
        self.row(label, help, |row| {
            row.numbers(&[old.0.into(), old.1.into()], 0.25, |axis, value| {
                change(if axis == 0 { (value.round() as u16, old.1) } else { (old.0, value.round() as u16) })
            });
        });
    }

    /// One paragraph, which wraps. While it has the focus it shows what is typed, whether or not that is taken.
    pub fn words(&mut self, id: Id, value: &str, hint: &str, change: impl Fn(&str) -> Option<Edit>) -> Response {
        let ui = &mut *self.ui;
        let typed = ui.data(|data| data.get_temp::<String>(id)).filter(|_| ui.memory(|memory| memory.has_focus(id)));
        let mut text = typed.unwrap_or_else(|| value.into());
        let field = TextEdit::multiline(&mut text).id(id).desired_rows(1).desired_width(f32::INFINITY).return_key(None);
        let response = ui.add(field.hint_text(printable(hint)).margin(vec2(6.0, 5.0)));
        if response.has_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
            response.surrender_focus();
        }
        if let Some(edit) = response.changed().then(|| change(&text)).flatten() {
            self.screen.send(EditCommand::Set(id, edit.into()));
        }
        ui.data_mut(|data| data.insert_temp(id, text));
        response
    }

    pub fn text(&mut self, label: &str, help: &str, value: &str, hint: &str, change: impl Fn(&str) -> Option<Edit>) {
        let id = Id::new((self.element, label));
        self.row(label, help, |row| row.words(id, value, hint, change));
    }

    /// A number that may be left out.
    pub fn optional(&mut self, label: &str, help: &str, field: &'static str, value: Option<f64>, hint: &str) {
        let set = self.setter(field);
        self.text(label, help, &value.map_or(String::new(), |value| value.to_string()), hint, |text| {
            match text.trim() {
                "" => Some(set(None)),
                text => typed_number(text).map(|value| set(Some(value))),
            }
        });
    }

    pub fn name(&mut self) {
        let element = self.element;
        let name = self.scene.file.name_of(element).unwrap_or_default();
        self.text("Name", "", &name, "", |name| Some(Edit::Rename(element, name.trim().into())));
    }

    /// `shown` is the colour in force, which is the `usual` one if none is written.
    pub fn color(&mut self, label: &str, field: &'static str, written: Option<Rgb>, shown: Rgb, usual: &str) {
        let set = self.setter(field);
        let id = Id::new((self.element, field));
        self.row(label, "", |row| {
            row.ui.spacing_mut().interact_size.x = 26.0;
            let Rgb(mut color) = shown;
            let picker = row.ui.color_edit_button_srgb(&mut color);
            if picker.changed() {
                row.screen.send(EditCommand::Set(picker.id, set(Some(Rgb(color))).into()));
            }
            row.words(id, &written.map_or(String::new(), |color| color.to_string()), usual, |text| match text.trim() {
                "" => Some(set(None)),
                hex => Rgb::from_hex(hex).map(|color| set(Some(color))),
            });
        });
        if field == "color" {
            self.row("", "", |row| {
                row.ui.spacing_mut().button_padding.x = 0.0;
                let width = (row.ui.available_width() / POLYGON_COLORS.len() as f32 - 4.0).max(4.0);
                for choice in POLYGON_COLORS {
                    let swatch = row.ui.add_sized(vec2(width, 18.0), Button::new("").small().fill(color_of(choice)));
                    row.screen
                        .on_click(swatch.on_hover_text(choice.to_string()), EditCommand::Apply(set(Some(choice))));
                }
            });
        }
    }

    /// A menu of words. Returns the one that is chosen in this frame, if it is another.
    pub fn choice(
        &mut self,
        label: &str,
        help: &str,
        present: &str,
        choices: impl Iterator<Item = String>,
    ) -> Option<String> {
        let mut chosen = None;
        self.row(label, help, |row| {
            menu(row.ui, label, &printable(present), row.ui.available_width(), |ui| {
                for choice in choices.take(500) {
                    if ui.selectable_label(choice == present, printable(&choice)).clicked() && choice != present {
                        chosen = Some(choice);
                    }
                }
            });
        });
        chosen
    }

    /// An algorithm, which may be left to `usual`, and its options.
    pub fn algorithm(&mut self, help: &str, written: Option<&str>, usual: &str) {
        let state = self.screen.state;
        let set = self.setter("algorithm");
        let names = [usual.to_owned()].into_iter().chain(state.registry.built_in_names());
        let name = written.map(|written| written.split(':').next().unwrap_or(written));
        if let Some(name) = self.choice("Algorithm", help, name.unwrap_or(usual), names) {
            self.apply(set((name != usual).then_some(Value::from(name.as_str()))));
        }
        let parsed = written.and_then(|written| state.registry.parse(written).ok());
        if let Some(present) = parsed.filter(|algorithm| !algorithm.about().options.is_empty()) {
            let paper = state.viewpoint.paper();
            let mut chosen = present.clone();
            self.row(" ", "", |row| crate::window::widgets::algorithm_menu::options_button(row.ui, &mut chosen, paper));
            if chosen != present {
                self.apply(set(Some(Value::from(chosen.argument(paper).as_str()))));
            }
        }
    }
}

/// A number in at most about six characters.
fn brief(value: f64) -> String {
    if value != 0.0 && !(1e-3..1e7).contains(&value.abs()) {
        return format!("{value:.1e}");
    }
    let digits = format!("{value:.*}", if value.abs() < 10.0 { 3 } else { 1 });
    digits.trim_end_matches('0').trim_end_matches('.').into()
}
