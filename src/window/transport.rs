//! The bar at the bottom: the sentence, the buttons, the breadcrumb and the timeline.

use egui::text::LayoutJob;
use egui::{Align, Button, ComboBox, Context, FontId, Layout, Rect, RichText, TextFormat, Ui, UiBuilder, vec2};

use super::Mode;
use super::app::App;
use super::dialogs::Dialog;
use super::player::Player;
use super::style::caption;
use super::timeline::{RULER, lanes};
use crate::figure::{MARGIN, Theme};
use crate::replay::{Sentence, Status, Stride};
use crate::words::count;

const SENTENCE: f32 = 46.0;
const BUTTONS: f32 = 32.0;

#[derive(Clone, Copy, PartialEq)]
enum Speed {
    StepsPerSecond(u32),
    WholeRunIn(u32),
}

const SPEEDS: [Speed; 10] = [
    Speed::StepsPerSecond(1),
    Speed::StepsPerSecond(2),
    Speed::StepsPerSecond(4),
    Speed::StepsPerSecond(10),
    Speed::StepsPerSecond(30),
    Speed::StepsPerSecond(100),
    Speed::StepsPerSecond(1000),
    Speed::WholeRunIn(60),
    Speed::WholeRunIn(15),
    Speed::WholeRunIn(4),
];

impl Speed {
    fn label(self) -> String {
        match self {
            Self::StepsPerSecond(1) => "1 step/s".into(),
            Self::StepsPerSecond(steps) => format!("{} steps/s", count(steps)),
            Self::WholeRunIn(seconds) => format!("all in {seconds} s"),
        }
    }
}

pub struct Transport {
    pub playing: bool,
    /// Whether the hint about the first keys still shows.
    pub hint: bool,
    /// An index into the speeds, once the user has chosen one.
    speed: Option<usize>,
    /// The speed that suits the present run.
    fitting_speed: usize,
    /// The part of a step that playing has earned.
    owed: f64,
    stride: Option<Stride>,
}

impl Transport {
    pub fn new(hint: bool) -> Self {
        Self { playing: false, hint, speed: None, fitting_speed: 0, owed: 0.0, stride: None }
    }

    fn speed(&self) -> usize {
        self.speed.unwrap_or(self.fitting_speed)
    }

    pub fn change_speed(&mut self, faster: bool) {
        self.speed =
            Some(if faster { (self.speed() + 1).min(SPEEDS.len() - 1) } else { self.speed().saturating_sub(1) });
    }
}

/// A sentence with its point in the accent colour, as large as fits into a rectangle.
pub fn show_sentence(ui: &Ui, rect: Rect, sentence: &Sentence, theme: &Theme, sizes: &[f32]) {
    let layout = |&size: &f32| {
        let mut job = LayoutJob::default();
        job.wrap.max_width = rect.width();
        for (part, color) in sentence.0.iter().zip([theme.text, theme.accent, theme.text]) {
            job.append(part, 0.0, TextFormat::simple(FontId::proportional(size), color));
        }
        ui.fonts(|fonts| fonts.layout_job(job))
    };
    if let Some(galley) =
        sizes.iter().map(layout).find(|galley| galley.size().y <= rect.height()).or_else(|| sizes.last().map(layout))
    {
        let top = (rect.height() - galley.size().y).max(0.0) / 2.0;
        ui.painter_at(rect).galley(rect.min + vec2(0.0, top), galley, theme.text);
    }
}

impl App {
    /// The replay that the keys and the timeline move.
    pub fn leader(&mut self) -> &mut Player {
        match &mut self.compare.player {
            Some(second) if self.mode == Mode::Compare && self.compare.second_leads => second,
            _ => &mut self.player,
        }
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub fn leading(&self) -> &Player {
        self.compare
            .player
            .as_ref()
            .filter(|_| self.mode == Mode::Compare && self.compare.second_leads)
            .unwrap_or(&self.player)
    }

    /// What the down and up keys step by.
    pub fn stride(&mut self) -> Stride {
        let offered = self.leader().replay.strides();
        self.transport
            .stride
            .filter(|chosen| offered.contains(chosen))
            .or(offered.first().copied())
            .unwrap_or(Stride::Event)
    }

    pub fn go(&mut self, step: usize) {
        (self.transport.playing, self.transport.hint) = (false, false);
        self.leader().go(step);
    }

    pub fn toggle_play(&mut self) {
        let (playing, replay) = (!self.transport.playing, &self.leader().replay);
        let step = if playing && replay.at() == replay.steps.len() && !replay.is_recording() { 0 } else { replay.at() };
        self.go(step);
        (self.transport.playing, self.transport.owed) = (playing, 1.0);
    }

    pub fn play(&mut self, context: &Context) {
        let player = self.leader();
        let (at, total, recording, looped) =
            (player.replay.at(), player.replay.steps.len(), player.replay.is_recording(), player.timeline.looped);
        self.transport.fitting_speed = [2000, 20_000, usize::MAX]
            .into_iter()
            .zip([2, 4, 8])
            .find(|&(most, _)| total <= most)
            .map_or(0, |(_, speed)| speed);
        if !self.transport.playing {
            return;
        }
        let rate = match SPEEDS[self.transport.speed()] {
            Speed::StepsPerSecond(steps) => f64::from(steps),
            Speed::WholeRunIn(seconds) => total as f64 / f64::from(seconds),
        };
        self.transport.owed += rate * f64::from(context.input(|input| input.unstable_dt).min(0.25));
        let next = at + self.transport.owed as usize;
        self.transport.owed = self.transport.owed.fract();
        match looped.map(|(from, to)| (from, to.min(total))) {
            Some((from, to)) => {
                self.leader().go(if at < from || (at >= to && next > at) { from } else { next.min(to) })
            }
            None => {
                self.leader().go(next);
                self.transport.playing = next < total || recording;
            }
        }
    }

    pub fn transport_height(&mut self, window_height: f32) -> f32 {
        let pitch = if window_height > 800.0 { 12.5 } else { 10.5 };
        let timeline = (pitch * lanes(&self.leader().replay).len().max(4) as f32).min(window_height / 7.0);
        (if self.mode == Mode::Step { SENTENCE } else { 8.0 } + BUTTONS + RULER + timeline + 6.0).round()
    }

    pub fn transport_bar(&mut self, ui: &mut Ui) {
        let (rect, theme) = (ui.max_rect(), self.paint.theme);
        let (sentence, rest) =
            rect.split_top_bottom_at_y(rect.top() + if self.mode == Mode::Step { SENTENCE } else { 8.0 });
        let (buttons, timeline) = rest.split_top_bottom_at_y(rest.top() + BUTTONS);
        if self.mode == Mode::Step && !self.document.is_placeholder() {
            show_sentence(
                ui,
                sentence.shrink2(vec2(MARGIN, 3.0)),
                &self.player.replay.sentence(),
                &theme,
                &[21.0, 19.0, 17.0, 15.0, 12.0],
            );
        }
        ui.scope_builder(
            UiBuilder::new().max_rect(buttons.shrink2(vec2(MARGIN, 0.0))).layout(Layout::left_to_right(Align::Center)),
            |ui| {
                self.buttons(ui);
                ui.separator();
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    self.position(ui);
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| self.breadcrumb(ui));
                });
            },
        );
        let player = match &mut self.compare.player {
            Some(second) if self.mode == Mode::Compare && self.compare.second_leads => second,
            _ => &mut self.player,
        };
        if let Some(step) =
            player.timeline.show(ui, timeline.with_max_y(rect.bottom() - 6.0), &player.replay, &mut self.paint)
        {
            self.go(step);
        }
    }

    fn buttons(&mut self, ui: &mut Ui) {
        let (theme, stride, roomy) = (self.paint.theme, self.stride(), ui.available_width() > 1000.0);
        let (unit, playing) = (if roomy { stride.label() } else { "" }, self.transport.playing);
        ui.spacing_mut().item_spacing.x = 4.0;
        let replay = &self.leader().replay;
        let mut wanted = None;
        let mut button = |ui: &mut Ui, text: &str, help: &str, step: &dyn Fn() -> usize| {
            if ui.button(text.trim()).on_hover_text(help).clicked() {
                wanted = Some(step());
            }
        };
        button(ui, "⏮", "The first step (Home)", &|| 0);
        button(ui, &format!("⏪ {unit}"), "The one before (↑)", &|| replay.stride(stride, false));
        button(ui, "⏴ Back", "The step before (←)", &|| replay.stride(Stride::Event, false));
        let play = Button::new(RichText::new(if playing { "⏸ Pause" } else { "▶ Play" }).color(theme.panel))
            .fill(theme.text)
            .min_size(vec2(76.0, 0.0));
        let toggled = ui.add(play).on_hover_text("Space").clicked();
        button(ui, "Step ⏵", "The next step, into whatever this one holds (→)", &|| {
            replay.stride(Stride::Event, true)
        });
        button(ui, &format!("{unit} ⏩"), "The next one (↓)", &|| replay.stride(stride, true));
        button(ui, "⏭", "The last step (End)", &|| usize::MAX);
        if roomy {
            ui.add_space(4.0);
            button(ui, "Over", "Past all that this step holds (O)", &|| replay.step_over(true));
            button(ui, "Out", "Past the rest of the step that holds this one (U)", &|| replay.step_out());
        }
        wanted.into_iter().for_each(|step| self.go(step));
        if toggled {
            self.toggle_play();
        }
        ui.menu_button("Go ⏷", |ui| self.go_menu(ui));
        ComboBox::from_id_salt("speed").selected_text(SPEEDS[self.transport.speed()].label()).width(104.0).show_ui(
            ui,
            |ui| {
                for (index, speed) in SPEEDS.into_iter().enumerate() {
                    if ui.selectable_label(index == self.transport.speed(), speed.label()).clicked() {
                        self.transport.speed = Some(index);
                    }
                }
            },
        );
    }

    fn go_menu(&mut self, ui: &mut Ui) {
        let (theme, stride) = (self.paint.theme, self.stride());
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (2.0, 20.0);
        if ui.add(Button::new("To a step, row or face…").shortcut_text("G")).clicked() {
            self.dialog = Some(Dialog::go_to());
            ui.close_menu();
        }
        ui.horizontal(|ui| {
            caption(ui, &theme, "↓ and ↑ go by");
            for other in self.leader().replay.strides() {
                if ui.selectable_label(other == stride, other.label()).clicked() {
                    self.transport.stride = Some(other);
                }
            }
        });
        let player = self.leader();
        let at = player.replay.at();
        ui.horizontal(|ui| {
            caption(ui, &theme, "Loop");
            for (text, last) in [("from here  [", false), ("to here  ]", true)] {
                if ui.button(text).clicked() {
                    player.timeline.set_loop_end(last, at);
                }
            }
            if ui.add_enabled(player.timeline.looped.is_some(), Button::new("clear")).clicked() {
                player.timeline.looped = None;
            }
        });
        ui.separator();
        caption(ui, &theme, "The one before and the next of a kind");
        let mut wanted = None;
        for &kind in &player.replay.steps.kinds {
            ui.horizontal(|ui| {
                for (arrow, forwards) in [("⏴", false), ("⏵", true)] {
                    if ui.button(arrow).clicked() {
                        wanted = player.replay.steps.find(at, forwards, |step| step.event.kind() == kind);
                    }
                }
                ui.label(in_words(kind.into()));
            });
        }
        wanted.into_iter().for_each(|step| self.go(step));
    }

    /// The step's number, and the recording's progress while there is any. Laid out from the right.
    fn position(&mut self, ui: &mut Ui) {
        let (theme, replay) = (self.paint.theme, &self.leader().replay);
        let cut = if matches!(replay.status, Status::Stopped(_)) { " recorded" } else { "" };
        ui.label(RichText::new(format!("of {}{cut}", count(replay.steps.len()))).color(theme.dim));
        ui.label(RichText::new(count(replay.at())).color(theme.accent));
        ui.label(RichText::new("step").color(theme.dim));
        if let Status::Recording(share) = replay.status {
            if ui.button("Cancel").on_hover_text("Stop recording, and keep what there is").clicked() {
                replay.cancel();
            }
            ui.add(egui::ProgressBar::new(share).desired_width(70.0).desired_height(8.0).fill(theme.accent));
            ui.label(RichText::new("recording").small());
        }
    }

    fn breadcrumb(&mut self, ui: &mut Ui) {
        let (theme, mut crumbs) = (self.paint.theme, self.leader().replay.breadcrumb());
        ui.set_clip_rect(ui.max_rect().intersect(ui.clip_rect()));
        let width = |crumbs: &[(usize, String)]| {
            crumbs.iter().map(|(_, text)| crate::figure::sans(14.0).width(text) + 16.0).sum::<f32>()
        };
        while crumbs.len() > 1 && width(&crumbs) + 24.0 > ui.available_width() {
            let dropped = crumbs.remove(0);
            if crumbs.len() == 1 || width(&crumbs) + 24.0 <= ui.available_width() {
                crumbs.insert(0, (dropped.0, "…".into()));
                break;
            }
        }
        for (index, (step, text)) in crumbs.iter().enumerate() {
            if index > 0 {
                ui.label(RichText::new("›").color(theme.faint));
            }
            let text = RichText::new(text).color(if index + 1 == crumbs.len() { theme.accent } else { theme.text });
            if ui.add(egui::Label::new(text).truncate().sense(egui::Sense::click())).clicked() {
                self.go(*step);
            }
        }
    }
}

/// `EdgeActivated` as "edge activated".
fn in_words(kind: &str) -> String {
    let letters = kind.chars().flat_map(|c| c.is_uppercase().then_some(' ').into_iter().chain(c.to_lowercase()));
    letters.skip(1).collect()
}
