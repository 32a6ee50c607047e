//! The dialog that exports what the window shows.

use std::path::PathBuf;

use egui::{DragValue, TextEdit, Ui};
use zstep_api::Structure;

use super::app::App;
use super::style::{caption, segments};
use crate::export::{Exporter, Format, Style, frames};
use crate::figure::Theme;
use crate::replay::{Replay, Stride};
use crate::task::Task;

const DELAY_MS: u16 = 400;

enum Progress {
    Share(f32),
    Done(Result<String, String>),
}

pub struct Export {
    format: Format,
    style: Style,
    range: (usize, usize),
    stride: Stride,
    /// The file's name without its ending.
    stem: String,
    task: Option<(Task<Progress>, f32)>,
}

impl Export {
    pub fn new(app: &App) -> Self {
        let player = app.leading();
        let (replay, about) = (&player.replay, &player.replay.about);
        let style = Style {
            theme: Theme::LIGHT,
            look: app.looking.look,
            zoom: app.looking.zoom,
            tables: true,
            pyramid: about.has(&Structure::Pyramid),
            outside: false,
        };
        let (from, to) = player.timeline.looped.unwrap_or((0, usize::MAX));
        let stem =
            format!("{}-{}", PathBuf::from(app.shot.scene.source.name()).with_extension("").display(), about.name);
        let stride = replay.strides().first().copied().unwrap_or(Stride::Event);
        Self { format: Format::Svg, style, range: (from, to.min(replay.steps.len())), stride, stem, task: None }
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }

    /// Returns what to tell the user once the work is over.
    pub fn show(&mut self, ui: &mut Ui, replay: &Replay, theme: &Theme) -> Option<Result<String, String>> {
        ui.set_width(440.0);
        ui.heading(format!("Export a figure of {}", replay.setup));
        if let Some((task, share)) = &mut self.task {
            while let Some(progress) = task.poll() {
                match progress {
                    Progress::Share(done) => *share = done,
                    Progress::Done(outcome) => return Some(outcome),
                }
            }
            ui.add(egui::ProgressBar::new(*share).show_percentage());
            return ui.button("Cancel").clicked().then(|| Ok("The export was cancelled.".into()));
        }
        ui.horizontal(|ui| {
            let formats = [
                (Format::Svg, "SVG", "This step"),
                (Format::Png, "PNG", "This step"),
                (Format::Gif, "GIF", "A range of steps"),
            ];
            segments(ui, &mut self.format, &formats);
            segments(
                ui,
                &mut self.style.theme,
                &[(Theme::LIGHT, "Light", "For print"), (Theme::DARK, "Dark", "As the dark window")],
            );
        });
        ui.horizontal(|ui| {
            if self.format != Format::Gif {
                ui.label(format!("Step {}, as the picture is zoomed now", crate::words::count(replay.at())));
                return;
            }
            ui.label("Steps");
            ui.add(DragValue::new(&mut self.range.0).range(0..=self.range.1));
            ui.label("to");
            ui.add(DragValue::new(&mut self.range.1).range(self.range.0..=replay.steps.len()));
            ui.label("by");
            let strides: Vec<_> = [Stride::Event]
                .into_iter()
                .chain(replay.strides())
                .map(|stride| (stride, stride.label(), "A frame for each"))
                .collect();
            segments(ui, &mut self.stride, &strides);
        });
        ui.horizontal(|ui| {
            ui.checkbox(&mut self.style.tables, "Tables");
            ui.add_enabled(
                replay.about.has(&Structure::Pyramid),
                egui::Checkbox::new(&mut self.style.pyramid, "Pyramid"),
            );
            ui.checkbox(&mut self.style.outside, "From outside");
        });
        let ending = format!("{:?}", self.format).to_lowercase();
        ui.horizontal(|ui| {
            ui.add(TextEdit::singleline(&mut self.stem).desired_width(370.0).margin(egui::vec2(6.0, 5.0)));
            ui.label(format!(".{ending}"));
        });
        let path = PathBuf::from(format!("{}.{ending}", self.stem));
        caption(ui, theme, std::path::absolute(&path).unwrap_or(path.clone()).display().to_string());
        if ui.button(if path.exists() { "Replace that file" } else { "Export" }).clicked() {
            self.start(replay, path);
        }
        None
    }

    /// A run is deterministic, so the work gets a recording of its own and leaves the window's alone.
    fn start(&mut self, replay: &Replay, path: PathBuf) {
        let (shot, setup, style, format) = (replay.shot.clone(), replay.setup.clone(), self.style, self.format);
        let ((first, last), stride) =
            if format == Format::Gif { (self.range, self.stride) } else { ((replay.at(), replay.at()), Stride::Event) };
        let task = Task::start(move |outbox| {
            let work = || {
                let mut replay = Replay::record(&shot, &setup);
                let ((steps, sampled), mut done) = (frames(&replay, first..=last, stride)?, 0.0);
                let bytes = Exporter::new(style).encode(&mut replay, &steps, format, DELAY_MS, &mut || {
                    done += 1.0;
                    outbox.send(Progress::Share(done / steps.len() as f32));
                    !outbox.is_cancelled()
                })?;
                if !outbox.is_cancelled() {
                    crate::files::write_all(vec![(path.clone(), bytes)])?;
                }
                Ok(format!("Wrote {}{}.", path.display(), sampled.map_or(String::new(), |note| format!(": {note}"))))
            };
            outbox.send(Progress::Done(work()));
        });
        self.task = Some((task, 0.0));
    }
}
