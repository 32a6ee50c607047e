//! The dialog that exports the step on show, a range of steps, or the tour as slides.

use std::path::{Path, PathBuf};

use egui::{Button, Checkbox, Context, DragValue, Key, ProgressBar, TextEdit, TextWrapMode, Ui, vec2};
use zstep_api::Capability;

use super::DialogView;
use super::modal::{modal, take_key};
use crate::export::{Format, Style, check_outputs, encode, frames, shots, slides};
use crate::figure::Theme;
use crate::panes::{Picture, all_panes};
use crate::platform::{Outbox, Task, files};
use crate::replay::{Position, Replay, Stride};
use crate::run::{ChosenAlgorithm, Registry, Viewpoint};
use crate::text::{pluralize, printable};
use crate::window::TabId;
use crate::window::commands::Command;
use crate::window::state::WindowState;
use crate::window::widgets::Screen;
use crate::window::widgets::controls::{Choice, caption, main_button, segments};

const DELAY_MS: u16 = 400;
const KINDS: [Choice<Kind>; 5] = [
    (Kind::Steps(Format::Svg), "SVG", "This step"),
    (Kind::Steps(Format::Png), "PNG", "This step"),
    (Kind::Steps(Format::Pdf), "PDF", "This step"),
    (Kind::Steps(Format::Gif), "GIF", "A range of steps"),
    (Kind::Slides, "Slides", "A PDF with a page for each stop of the tour"),
];
const GIF: Kind = Kind::Steps(Format::Gif);

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Steps(Format),
    Slides,
}

enum Progress {
    Share(f32),
    Done(Result<String, String>),
}

#[derive(Clone)]
struct Job {
    kind: Kind,
    style: Style,
    first: usize,
    last: usize,
    stride: Stride,
    /// How many parts of a single step are done.
    part: Option<usize>,
    has_motion: bool,
    /// The file's name without its ending.
    stem: String,
}

pub struct Export {
    job: Job,
    /// Closing the dialog drops it, which cancels it.
    task: Option<Task<Progress>>,
    share: f32,
    complaint: String,
}

impl Job {
    fn format(&self) -> Format {
        if let Kind::Steps(format) = self.kind { format } else { Format::Pdf }
    }

    fn path(&self) -> PathBuf {
        format!("{}.{}", self.stem, self.format().ending()).into()
    }

    /// A run is deterministic, so the work gets a recording of its own and leaves the window's alone.
    fn run(
        &self,
        registry: &Registry,
        viewpoint: &Viewpoint,
        algorithm: &ChosenAlgorithm,
        outbox: &Outbox<Progress>,
    ) -> Result<String, String> {
        let path = self.path();
        let scene = &viewpoint.scene;
        let inputs = Vec::from_iter(scene.source.path().map(PathBuf::from));
        check_outputs(&[(&path, self.format().ending())], &inputs)?;
        let mut done = 0.0;
        let mut tick = |all: usize| {
            done += 1.0;
            outbox.send(Progress::Share(done / all as f32));
            !outbox.is_cancelled()
        };
        let (bytes, notes) = if self.kind == Kind::Slides {
            let slides = slides(registry, scene, self.style.theme, &outbox.cancellation, &mut || {
                tick(scene.file.tour.len());
            });
            slides.map_err(|error| error.summary())?
        } else {
            let mut replay = Replay::record_to(viewpoint, algorithm, self.last, &outbox.cancellation);
            let last = self.last.min(replay.steps.len());
            let (mut steps, sampled) = frames(&replay, self.first.min(last)..=last, self.stride)?;
            steps[0].part = self.part;
            let shots = shots(&replay, &steps, DELAY_MS, self.has_motion && self.stride == Stride::Event)?;
            let (bytes, missing) = encode(&mut replay, &shots, &self.style, self.format(), &mut || tick(shots.len()))?;
            (bytes, sampled.into_iter().chain(missing).collect())
        };
        let notes: String = notes.into_iter().map(|note| format!("; {note}")).collect();
        let report = format!("Wrote {}{notes}.", path.display());
        if !outbox.is_cancelled() {
            files::write_all(&[(path, bytes)])?;
        }
        Ok(report)
    }
}

impl Export {
    pub fn new(state: &WindowState) -> Self {
        let player = state.playback.leader();
        let about = &player.replay.about();
        let style = Style {
            theme: Theme::LIGHT,
            look: state.focus.look,
            zoom: state.focus.zoom,
            pixel: state.focus.pixel,
            panes: Vec::new(),
            tables: true,
            pyramid: about.uses(Capability::ZPyramid),
            outside: false,
            stack: state.focus.stacks_pyramid,
            numbers: state.shows_numbers(),
            loupe: !state.focus.hides_loupe,
            blank: false,
        };
        let (first, last) = player.looped.unwrap_or((0, usize::MAX));
        let scene = Path::new(&state.viewpoint.scene.source.file_name()).with_extension("");
        let is_lesson = state.tab == TabId::Lesson;
        let kind = if is_lesson { Kind::Slides } else { Kind::Steps(Format::Svg) };
        let stem = format!("{}-{}", scene.display(), if is_lesson { "slides" } else { &about.name });
        let stride = state.playback.stride();
        let job = Job { kind, style, first, last, stride, part: None, has_motion: false, stem };
        Self { job, task: None, share: 0.0, complaint: String::new() }
    }

    fn start(&mut self, registry: Registry, replay: &Replay) {
        let mut job = self.job.clone();
        if job.kind != GIF {
            let Position { step, part } = replay.position();
            job = Job { first: step, last: step, stride: Stride::Event, part, has_motion: false, ..job };
        }
        let viewpoint = replay.viewpoint.clone();
        let algorithm = replay.algorithm.clone();
        self.share = 0.0;
        self.task = Some(Task::start(move |outbox| {
            outbox.send(Progress::Done(job.run(&registry, &viewpoint, &algorithm, outbox)));
        }));
    }

    fn receive(&mut self, screen: &mut Screen) {
        while let Some(progress) = self.task.as_mut().and_then(Task::poll) {
            match progress {
                Progress::Share(share) => self.share = share,
                Progress::Done(Ok(report)) => screen.commands.extend([Command::CloseDialog, Command::Inform(report)]),
                Progress::Done(Err(cause)) => {
                    self.complaint = printable(&cause);
                    self.task = None;
                }
            }
        }
    }
}

fn choices(ui: &mut Ui, job: &mut Job, replay: &Replay) {
    ui.horizontal(|ui| {
        job.kind = segments(ui, job.kind, kinds(replay)).unwrap_or(job.kind);
        let themes = [(Theme::LIGHT, "Light", "For print"), (Theme::DARK, "Dark", "As the dark window")];
        job.style.theme = segments(ui, job.style.theme, &themes).unwrap_or(job.style.theme);
    });
    if job.kind == Kind::Slides {
        let stops = pluralize(replay.viewpoint.scene.file.tour.len(), "stop");
        ui.label(format!("The tour has {stops}. Each gets a 16:9 page, with its words."));
    } else {
        choices_of_steps(ui, job, replay);
    }
    ui.horizontal(|ui| {
        ui.add(TextEdit::singleline(&mut job.stem).desired_width(370.0).margin(vec2(6.0, 5.0)));
        ui.label(format!(".{}", job.format().ending()));
    });
}

fn choices_of_steps(ui: &mut Ui, job: &mut Job, replay: &Replay) {
    ui.horizontal(|ui| {
        if job.kind != GIF {
            let step = replay.position().in_words();
            ui.label(format!("Step {step}, as the picture is zoomed now"));
            return;
        }
        ui.label("Steps");
        ui.add(DragValue::new(&mut job.first).range(0..=job.last).update_while_editing(false));
        ui.label("to");
        ui.add(DragValue::new(&mut job.last).range(0..=replay.steps.len()).update_while_editing(false));
        ui.label("by");
        let strides = [Stride::Event].into_iter().chain(replay.strides());
        let strides: Vec<_> = strides.map(|stride| (stride, stride.label(), "A frame for each")).collect();
        job.stride = segments(ui, job.stride, &strides).unwrap_or(job.stride);
    });
    ui.horizontal(|ui| {
        if job.style.panes.is_empty() {
            ui.checkbox(&mut job.style.tables, "Tables");
            ui.add_enabled(replay.uses(Capability::ZPyramid), Checkbox::new(&mut job.style.pyramid, "Pyramid"));
            ui.checkbox(&mut job.style.outside, "From outside");
        }
        ui.checkbox(&mut job.style.numbers, "Depths").on_hover_text("In each pixel, if that is large enough");
        if job.kind == GIF {
            let motion = ui.add_enabled(job.stride == Stride::Event, Checkbox::new(&mut job.has_motion, "Motion"));
            motion.on_disabled_hover_text("Motion goes by step");
        }
    });
    let panes = &mut job.style.panes;
    let mut is_choosing = !panes.is_empty();
    if ui.checkbox(&mut is_choosing, "Just the panes that I choose").changed() {
        *panes = Vec::from_iter(is_choosing.then(|| Picture::ID.to_owned()));
    }
    ui.horizontal_wrapped(|ui| {
        for pane in all_panes(replay).iter().filter(|_| is_choosing) {
            let place = panes.iter().position(|id| id == pane.id());
            let choice = Button::new(pane.title()).selected(place.is_some()).wrap_mode(TextWrapMode::Extend);
            match place {
                _ if !ui.add(choice).on_hover_text(format!("--panes {}", pane.id())).clicked() => {}
                Some(place) => _ = panes.remove(place),
                None => panes.push(pane.id().into()),
            }
        }
    });
}

/// A scene with no tour has no slides.
fn kinds(replay: &Replay) -> &'static [Choice<'static, Kind>] {
    &KINDS[..KINDS.len() - usize::from(replay.viewpoint.scene.file.tour.is_empty())]
}

impl DialogView for Export {
    fn is_busy(&self) -> bool {
        self.task.is_some()
    }

    fn show(&mut self, context: &Context, screen: &mut Screen) {
        self.receive(screen);
        let replay = &screen.state.playback.leader().replay;
        let kinds = kinds(replay);
        for (key, places) in [(Key::ArrowRight, 1), (Key::ArrowLeft, kinds.len() - 1)] {
            if !context.wants_keyboard_input() && take_key(context, key) {
                let place = kinds.iter().position(|kind| kind.0 == self.job.kind).unwrap_or(0);
                self.job.kind = kinds[(place + places) % kinds.len()].0;
            }
        }
        modal(context, screen, "export", |ui, screen| {
            ui.set_width(440.0);
            ui.heading(match self.job.kind {
                Kind::Slides => "Export the tour as slides".into(),
                Kind::Steps(_) => format!("Export a figure of {}", replay.algorithm),
            });
            if self.task.is_some() {
                ui.add(ProgressBar::new(self.share).show_percentage());
            } else {
                choices(ui, &mut self.job, replay);
            }
            let path = self.job.path();
            let whole_path = std::path::absolute(&path).unwrap_or(path.clone());
            caption(ui, &screen.theme, printable(&whole_path.to_string_lossy()));
            ui.horizontal(|ui| {
                let button = main_button(&screen.theme, if path.exists() { "Replace that file" } else { "Export" });
                if self.task.is_none() && (ui.add(button).clicked() || take_key(context, Key::Enter)) {
                    self.start(screen.state.registry.clone(), replay);
                }
                screen.on_click(ui.button("Cancel"), Command::CloseDialog);
            });
            if self.task.is_none() && !self.complaint.is_empty() {
                ui.colored_label(screen.theme.error, &self.complaint);
            }
        });
    }
}
