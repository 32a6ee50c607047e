//! The Fast tab: the algorithm live at full speed, and a race of all algorithms on the same view.

use egui::{Align2, Rect, RichText, Sense, Ui, UiBuilder, pos2, vec2};
use zstep_api::{MAX_SIDE, Stop};

use super::Mode;
use super::app::App;
use super::style::caption;
use crate::bench::{Bench, Measurement, Plan, Progress, Series, agreement, verdict};
use crate::clock::Stopwatch;
use crate::figure::viewport::{Viewport, Zoom};
use crate::figure::{Figure, MARGIN, color_of, mono, pen, sans};
use crate::scene::PALETTE;
use crate::setup::Setup;
use crate::shot::Shot;
use crate::task::{Task, available_threads};
use crate::words::{count, memory, millis, several};

const PLAN: Plan = Plan { runs: 5, orbit: 0.0 };
const DEGREES_A_SECOND: f64 = 30.0;
const PAGE_LAP_MS: f64 = 200.0;

type Lap = (Bench, Result<Progress, Stop>);

/// All algorithms, timed one after another.
struct Race {
    shot: Shot,
    waiting: Vec<Setup>,
    running: Option<(Setup, Task<Lap>)>,
    results: Vec<Measurement>,
    notes: Vec<String>,
}

impl Race {
    fn start_next(&mut self, bench: Bench) {
        self.running = self.waiting.pop().map(|setup| Self::lap(bench, setup, None));
    }

    /// Measures an algorithm, or in a page as much of it as leaves time to draw.
    fn lap(mut bench: Bench, setup: Setup, begun: Option<Box<Series>>) -> (Setup, Task<Lap>) {
        let timed = setup.clone();
        let task = Task::start(move |outbox| {
            let started = Stopwatch::start();
            let mut progress = match begun {
                Some(series) => bench.resume(series),
                None => bench.begin(&timed),
            };
            while !(outbox.is_cancelled() || (super::IN_PAGE && started.ms() > PAGE_LAP_MS)) {
                let Ok(Progress::Unfinished(series)) = progress else { break };
                progress = bench.resume(series);
            }
            outbox.send((bench, progress));
        });
        (setup, task)
    }

    fn poll(&mut self) {
        let Some((setup, task)) = &mut self.running else { return };
        let Some((bench, progress)) = task.poll() else { return };
        match progress {
            Ok(Progress::Unfinished(series)) => {
                return self.running = Some(Self::lap(bench, setup.clone(), Some(series)));
            }
            Ok(Progress::Done(measured)) => self.results.push(*measured),
            Err(stop) => self.notes.push(stop.to_string()),
        }
        self.start_next(bench);
    }
}

#[derive(Default)]
pub struct Fast {
    pub turntable: bool,
    all_threads: bool,
    /// The live picture's size.
    size: Option<(u16, u16)>,
    race: Option<Race>,
}

impl Fast {
    fn is_racing(&self) -> bool {
        self.race.as_ref().is_some_and(|race| race.running.is_some())
    }

    pub fn is_busy(&self) -> bool {
        self.turntable || self.is_racing()
    }

    /// Whether the pictures of a finished race agree, in a sentence.
    #[cfg(target_arch = "wasm32")]
    pub fn agreement(&self) -> Option<String> {
        self.race.as_ref().filter(|race| race.running.is_none()).map(|race| agreement(&race.results).0)
    }

    fn threads(&self) -> usize {
        if self.all_threads { available_threads() } else { 1 }
    }
}

impl App {
    fn live_shot(&self) -> Shot {
        Shot { size: self.fast.size.unwrap_or(self.shot.size), ..self.shot.clone() }
    }

    pub fn fast_stage(&mut self, ui: &mut Ui) {
        let theme = self.paint.theme;
        let rect = self.toolbar(ui, |app, ui| {
            if ui
                .button("Step this view")
                .on_hover_text("Back to stepping, with this camera (S or F). Shift+click takes this size too.")
                .clicked()
            {
                if ui.input(|input| input.modifiers.shift) {
                    app.shot = app.live_shot();
                }
                app.set_mode(Mode::Step);
            }
            ui.checkbox(&mut app.fast.turntable, "Turntable").on_hover_text("Space");
            if available_threads() > 1 {
                ui.checkbox(&mut app.fast.all_threads, several(available_threads(), "thread"))
                    .on_hover_text("For the algorithms that can use them");
            }
        });
        let (room, status) = rect.shrink2(vec2(MARGIN, 4.0)).split_top_bottom_at_y(rect.bottom() - 62.0);
        let response =
            ui.interact(room, ui.id().with("live"), Sense::click_and_drag()).on_hover_cursor(egui::CursorIcon::Grab);
        let frame = self.looking.steer(ui, &response, room, &mut self.shot, true, true).frame;
        // It keeps the scene's shape, so that stepping shows this very view.
        let window = Viewport::new(room, frame, Zoom::default()).window;
        let size = (window.size() * ui.ctx().pixels_per_point())
            .round()
            .clamp(egui::Vec2::splat(1.0), egui::Vec2::splat(MAX_SIDE.into()));
        self.fast.size = Some((size.x as u16, size.y as u16));

        // A race gets the processor to itself.
        if !self.fast.is_racing() && self.mode == Mode::Fast {
            if self.fast.turntable {
                self.shot.orbit = self.shot.orbit.moved(
                    DEGREES_A_SECOND * f64::from(ui.input(|input| input.unstable_dt).min(0.25)),
                    0.0,
                    1.0,
                );
            }
            let request = super::live::Request {
                shot: self.live_shot(),
                ..self.request(self.setup.clone().on_threads(self.fast.threads()))
            };
            self.live.follow(request, true);
        }
        let (live, faces) = (&self.live, several(self.shot.scene.world.face_count(), "face"));
        self.paint.show(ui, rect, |figure| {
            live.frame.iter().for_each(|frame| figure.image(&frame.image, window));
            figure.frame(window, pen(1.0, theme.rule));
            let timing = live.frame_ms().map(|ms| {
                format!("{} a frame, or {} frames a second", millis(ms), count((1000.0 / ms.max(1e-3)).round() as u64))
            });
            let waiting = if live.failure.is_some() { "" } else { "Drawing the first frame…" };
            figure.text(
                status.left_top() + vec2(0.0, 8.0),
                Align2::LEFT_TOP,
                timing.unwrap_or(waiting.into()),
                sans(21.0),
                theme.accent,
            );
            let shown = live.shown_rate().map_or(String::new(), |rate| {
                format!(" With shading and display, {rate:.0} a second reach the screen.")
            });
            let detail = format!("Visibility of {faces} at {} × {}.{shown} Drag to orbit.", size.x, size.y);
            figure.text(status.left_top() + vec2(0.0, 37.0), Align2::LEFT_TOP, detail, sans(13.0), theme.dim);
        });
        self.messages(ui, room);
    }

    fn start_race(&mut self) {
        let (setups, left_out) = self.registry.coping_with(&self.shot.scene.world);
        let waiting = setups.into_iter().rev().map(|setup| setup.on_threads(self.fast.threads())).collect();
        let notes = Vec::from_iter(
            (!left_out.is_empty()).then(|| format!("Left out, for the size of the scene: {}.", left_out.join(", "))),
        );
        let mut race = Race { shot: self.live_shot(), waiting, running: None, results: Vec::new(), notes };
        race.start_next(Bench::new(self.live_shot(), PLAN));
        (self.fast.race, self.fast.turntable) = (Some(race), false);
    }

    pub fn race(&mut self, ui: &mut Ui) {
        let (theme, rect) = (self.paint.theme, ui.max_rect());
        self.fast.race.take_if(|race| race.shot.scene.source != self.shot.scene.source);
        self.fast.race.iter_mut().for_each(Race::poll);
        let body = self.paint.show(ui, rect, |figure| {
            figure.heading(rect, "All algorithms", &format!("median of {} frames, by phase", PLAN.runs))
        });
        ui.scope_builder(UiBuilder::new().max_rect(body.shrink2(vec2(MARGIN, 4.0))), |ui| {
            ui.horizontal(|ui| match self.fast.race.as_mut().filter(|race| race.running.is_some()) {
                Some(race) => {
                    let cancelled = ui.button("Cancel").clicked();
                    let share = race.results.len() as f32 / (race.results.len() + race.waiting.len() + 1) as f32;
                    ui.add(
                        egui::ProgressBar::new(share)
                            .text(race.running.as_ref().map_or(String::new(), |(setup, _)| format!("timing {setup}"))),
                    );
                    if let Some((setup, _)) = race.running.take_if(|_| cancelled) {
                        race.waiting.push(setup);
                    }
                    // The window's own frames would compete with what is being timed.
                    #[cfg(not(target_arch = "wasm32"))]
                    std::thread::sleep(std::time::Duration::from_millis(80));
                }
                None => {
                    if ui
                        .add(
                            egui::Button::new(RichText::new("Time all on this view").color(theme.panel))
                                .fill(theme.text),
                        )
                        .clicked()
                    {
                        self.start_race();
                    }
                    if self.fast.race.as_ref().is_some_and(|race| race.shot != self.live_shot()) {
                        caption(ui, &theme, "These are for an earlier view.");
                    }
                }
            });
            egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| self.race_results(ui));
        });
    }

    fn race_results(&mut self, ui: &mut Ui) {
        let theme = self.paint.theme;
        let Some(race) = self.fast.race.as_ref().filter(|race| !race.results.is_empty()) else {
            let text = "Each algorithm draws the view on the left a few times, with tracing compiled out. The bars then show where \
                        each one's time goes, and a sentence says why the winner won.\n\nA frame is all that a moving camera \
                        would pay for: clearing, transforming, tables and visibility. Loading, shading and building an octree are not part of it.";
            caption(ui, &theme, text);
            return;
        };
        let mut phases: Vec<&str> = Vec::new();
        race.results
            .iter()
            .flat_map(|measured| &measured.phases_ms)
            .for_each(|(name, _)| phases.extend(Some(*name).filter(|name| !phases.contains(name))));
        let mut ranked: Vec<&Measurement> = race.results.iter().collect();
        ranked.sort_by(|a, b| a.frame_ms.median.total_cmp(&b.frame_ms.median));
        let slowest = ranked[ranked.len() - 1].frame_ms.median.max(1e-6);

        let pitch = ((ui.ctx().screen_rect().height() - 400.0) / 14.0).clamp(19.0, 30.0);
        ui.spacing_mut().item_spacing.y = 0.0;
        for measured in ranked {
            let (row, response) = ui.allocate_exact_size(vec2(ui.available_width(), pitch), Sense::click());
            self.paint.show(ui, row, |figure| {
                bar(figure, row, measured, &phases, slowest, measured.setup.about().name == self.setup.about().name)
            });
            if response.on_hover_text(details(measured)).clicked() {
                self.setup = measured.setup.clone().on_threads(1);
            }
        }
        ui.add_space(6.0);
        ui.horizontal_wrapped(|ui| {
            for (index, phase) in phases.iter().enumerate() {
                let (key, _) = ui.allocate_exact_size(vec2(sans(12.0).width(phase) + 24.0, 18.0), Sense::hover());
                self.paint.show(ui, key.expand(4.0), |figure| {
                    segment(
                        figure,
                        Rect::from_center_size(key.left_center() + vec2(8.0, 0.0), vec2(16.0, 14.0)),
                        index,
                    );
                    figure.text(
                        key.left_center() + vec2(20.0, 0.0),
                        Align2::LEFT_CENTER,
                        *phase,
                        sans(12.0),
                        theme.dim,
                    );
                });
            }
        });
        ui.spacing_mut().item_spacing.y = 6.0;
        ui.add_space(8.0);
        if race.running.is_none() && !race.waiting.is_empty() {
            caption(ui, &theme, format!("Cancelled, with {} not timed.", several(race.waiting.len(), "algorithm")));
        } else if race.running.is_none() {
            let (world, size) = (&race.shot.scene.world, race.shot.size);
            verdict(&race.results, &self.registry.reference(world).to_string(), world.face_count())
                .into_iter()
                .for_each(|why| _ = ui.label(RichText::new(why).size(15.0)));
            caption(ui, &theme, format!("{} Timed at {} × {}.", agreement(&race.results).0, size.0, size.1));
        }
        race.notes.iter().for_each(|note| _ = caption(ui, &theme, note));
    }
}

/// A phase has a letter as well as a colour.
fn segment(figure: &mut Figure, rect: Rect, phase: usize) {
    let color = color_of(PALETTE[phase % PALETTE.len()])
        .lerp_to_gamma(egui::Color32::WHITE, if phase < PALETTE.len() { 0.1 } else { 0.55 });
    figure.block(rect, 0.0, color);
    figure.line(rect.right_top(), rect.right_bottom(), pen(1.0, figure.theme.panel));
    if rect.width() >= 9.0 {
        figure.text(
            rect.center(),
            Align2::CENTER_CENTER,
            char::from(b'a' + (phase % 26) as u8),
            mono(10.5),
            egui::Color32::BLACK,
        );
    }
}

fn bar(figure: &mut Figure, row: Rect, measured: &Measurement, phases: &[&str], slowest: f64, chosen: bool) {
    let color = if chosen { figure.theme.accent } else { figure.theme.text };
    let name = format!(
        "{}{}",
        measured.setup,
        if measured.threads > 1 { format!(" ×{}", measured.threads) } else { String::new() }
    );
    figure.text(row.left_center(), Align2::LEFT_CENTER, crate::words::shorten(&name, 21), sans(13.0), color);
    figure.text(row.right_center(), Align2::RIGHT_CENTER, millis(measured.frame_ms.median), mono(12.0), color);
    let (mut left, width) = (row.left() + 132.0, row.width() - 132.0 - 66.0);
    for &(name, ms) in &measured.phases_ms {
        let part =
            Rect::from_min_size(pos2(left, row.top() + 3.0), vec2(width * (ms / slowest) as f32, row.height() - 6.0));
        segment(figure, part, phases.iter().position(|phase| *phase == name).unwrap_or(0));
        left = part.right();
    }
}

fn details(measured: &Measurement) -> String {
    let frame = measured.frame_ms;
    let mut lines = vec![format!(
        "{} to {} a frame; {} to prepare",
        millis(frame.min),
        millis(frame.max),
        millis(measured.prepare_ms)
    )];
    lines.extend(measured.phases_ms.iter().map(|&(phase, ms)| format!("   {phase}: {}", millis(ms))));
    lines.push(format!(
        "{} faces culled, {} depth tests",
        count(measured.faces_culled()),
        count(measured.depth_tests())
    ));
    lines.push(format!("{:.2} writes a pixel, {} of structures", measured.overdraw, memory(measured.bytes)));
    lines.join("\n")
}
