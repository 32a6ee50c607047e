//! What the window holds, and one frame of it.

use std::path::PathBuf;

use egui::{CentralPanel, Context, SidePanel, TopBottomPanel};

use super::compare::Compare;
use super::dialogs::{Dialog, Leaving};
use super::document::{Change, Document};
use super::edit::Editor;
use super::fast::Fast;
use super::gallery::Gallery;
use super::live::{Live, Request};
use super::looking::Looking;
use super::paint::Paint;
use super::player::{Place, Player};
use super::sections::Sections;
use super::structures::Structures;
use super::style::{self, Fonts};
use super::transport::Transport;
use super::{Launch, Mode};
use crate::figure::canvas::FEW_FACES;
use crate::figure::viewport::Zoom;
use crate::registry::Registry;
use crate::scene::{BUILTIN_SCENES, Source};
use crate::setup::Setup;
use crate::shot::Shot;
use crate::words::quoted;

pub struct App {
    pub registry: Registry,
    pub document: Document,
    pub shot: Shot,
    pub setup: Setup,
    pub mode: Mode,
    pub player: Player,
    pub transport: Transport,
    pub looking: Looking,
    pub live: Live,
    pub compare: Compare,
    pub fast: Fast,
    pub editor: Editor,
    pub gallery: Gallery,
    pub sections: Sections,
    pub structures: Structures,
    pub dialog: Option<Dialog>,
    /// A line over the picture, and whether it tells of an error.
    pub notice: Option<(String, bool)>,
    pub warnings_dismissed: bool,
    pub paint: Paint,
    pub fonts: Fonts,
    pub text_scale: f32,
    pub quit: bool,
    program: Option<String>,
    /// What the command line or the link asked for, until its scene has loaded.
    pub launch: Option<Launch>,
}

impl App {
    pub fn new(context: &Context, registry: Registry, launch: Launch) -> Self {
        style::apply(context, &launch.theme);
        let document = Document::new(launch.source.clone().unwrap_or(Source::Builtin(&BUILTIN_SCENES[0])));
        let shot = Shot::of(document.scene.clone());
        let setup =
            launch.setup.clone().or_else(|| registry.added()).unwrap_or_else(|| registry.first(&shot.scene.world));
        Self {
            player: Player::new(&shot, &registry.reference(&shot.scene.world)),
            compare: Compare::new(launch.versus.clone()),
            mode: launch.mode,
            transport: Transport::new(launch.at.is_none()),
            looking: Looking::default(),
            live: Live::default(),
            fast: Fast::default(),
            editor: Editor::default(),
            gallery: Gallery::default(),
            sections: Sections::default(),
            structures: Structures::default(),
            dialog: None,
            notice: None,
            warnings_dismissed: false,
            paint: Paint::new(launch.theme),
            fonts: Fonts::install(context),
            text_scale: 1.0,
            quit: false,
            program: launch.program.clone(),
            launch: Some(launch),
            registry,
            document,
            shot,
            setup,
        }
    }

    pub fn update(&mut self, context: &Context, density: f32) {
        if context.pixels_per_point() != density * self.text_scale {
            context.set_pixels_per_point(density * self.text_scale);
        }
        self.handle_keys(context);
        self.follow_document(context);
        self.follow_recordings(context);

        let (theme, width) = (self.paint.theme, context.screen_rect().width());
        let (left, right) = ((width * 0.205).clamp(200.0, 300.0).round(), (width * 0.315).clamp(280.0, 520.0).round());
        TopBottomPanel::top("menus")
            .exact_height(44.0)
            .frame(style::padded(theme.panel))
            .show(context, |ui| self.top_bar(ui));
        if matches!(self.mode, Mode::Step | Mode::Compare) {
            let height = self.transport_height(context.screen_rect().height());
            TopBottomPanel::bottom("transport")
                .exact_height(height)
                .frame(style::bare(theme.panel))
                .show(context, |ui| self.transport_bar(ui));
        }
        let side =
            |panel: SidePanel, width: f32| panel.resizable(false).exact_width(width).frame(style::bare(theme.panel));
        let centre = CentralPanel::default().frame(style::bare(theme.well));
        match self.mode {
            Mode::Step => {
                side(SidePanel::left("inspector"), left).show(context, |ui| self.inspector(ui));
                side(SidePanel::right("structures"), right).show(context, |ui| self.structures(ui));
                centre.show(context, |ui| self.step_stage(ui));
            }
            Mode::Compare => {
                side(SidePanel::right("comparison"), left + 50.0).show(context, |ui| self.comparison(ui));
                centre.show(context, |ui| self.compare_stages(ui));
            }
            Mode::Fast => {
                side(SidePanel::right("race"), right).show(context, |ui| self.race(ui));
                centre.show(context, |ui| self.fast_stage(ui));
            }
            Mode::Edit => {
                side(SidePanel::left("objects"), left).show(context, |ui| self.objects(ui));
                side(SidePanel::right("scene text"), right - 40.0).show(context, |ui| self.scene_text(ui));
                centre.show(context, |ui| self.edit_stage(ui));
            }
        }
        self.dialogs(context);
        // An edit made in this frame shows in the next.
        self.follow_document(context);
        self.looking.end_frame(context);
        self.paint.end_frame();
    }

    fn follow_document(&mut self, context: &Context) {
        if let Some(error) = &self.document.error {
            self.fonts.cover(context, &error.to_string());
        }
        let Some(change) = self.document.poll() else { return };
        context.request_repaint();
        let (scene, before) = (self.document.scene.clone(), self.shot.scene.clone());
        self.fonts.cover(context, &[scene.source.name().as_str(), &scene.text].concat());
        self.warnings_dismissed &= change == Change::Revised && scene.warnings.len() <= before.warnings.len();
        if change == Change::Opened {
            return self.scene_opened();
        }
        let camera = scene.find_camera(&before.camera_names()[self.shot.camera]).unwrap_or(0);
        let size = if scene.size == before.size { self.shot.size } else { scene.size };
        if scene.algorithm != before.algorithm {
            self.choose_for_scene();
        }
        self.shot = Shot { scene, camera, size, ..self.shot.clone() };
    }

    fn choose_for_scene(&mut self) {
        match self.registry.default_for(&self.document.scene) {
            Ok(setup) => self.setup = setup,
            Err(error) => self.document.error = Some(error),
        }
    }

    fn scene_opened(&mut self) {
        self.shot = Shot::of(self.document.scene.clone());
        (self.looking.zoom, self.looking.pixel, self.looking.face, self.notice) = (Zoom::default(), None, None, None);
        (self.editor, self.transport.playing) = (Editor::default(), false);
        self.choose_for_scene();
        // Step 0 of a small scene shows its outlines; that of a large one would show nothing at all.
        self.player.want(if self.shot.scene.world.face_count() <= FEW_FACES { Place::Near(0) } else { Place::Midway });

        let Some(launch) = self.launch.take() else { return };
        self.setup = launch.setup.unwrap_or(self.setup.clone());
        (self.shot.size, self.shot.orbit) = (launch.size.unwrap_or(self.shot.size), launch.orbit);
        launch
            .at
            .into_iter()
            .for_each(|at| self.player.want(if at == usize::MAX { Place::END } else { Place::Exactly(at) }));
        match launch.camera.map(|name| self.shot.scene.find_camera(&name)) {
            Some(Ok(camera)) => self.shot.camera = camera,
            Some(Err(error)) => self.complain(error.to_string().trim_start_matches("error: ")),
            None => {}
        }
        match launch.pixel.map(|pixel| self.shot.pixel(pixel)) {
            Some(Ok(pixel)) => self.looking.pixel = Some(pixel),
            Some(Err(cause)) => self.complain(cause),
            None => {}
        }
    }

    fn follow_recordings(&mut self, context: &Context) {
        if !matches!(self.mode, Mode::Step | Mode::Compare) || self.document.is_placeholder() {
            return;
        }
        if self.looking.is_orbiting() {
            let setup = self.registry.quickest(&self.shot.scene.world).on_threads(crate::task::available_threads());
            return self.live.follow(self.request(setup), false);
        }
        self.live.stop();
        if !self.player.shows(&self.shot, &self.setup) {
            self.player.record(&self.shot, &self.setup);
        }
        if let Err(cause) = self.player.advance() {
            self.complain(cause);
        }
        self.looking.forget_what_is_gone(&self.shot);
        self.play(context);
        if self.mode == Mode::Compare {
            self.follow_comparison();
        }
    }

    pub fn request(&self, setup: Setup) -> Request {
        Request { shot: self.shot.clone(), setup, look: self.looking.look, theme: self.paint.theme }
    }

    pub fn set_mode(&mut self, mode: Mode) {
        self.live.stop();
        (self.mode, self.transport.playing, self.shot.held) = (mode, false, None);
    }

    /// Reads the files and runs the algorithm again, as after a rebuild of the user's program.
    pub fn run_again(&mut self) {
        self.notice = None;
        self.live.forget();
        self.document.reload();
    }

    pub fn complain(&mut self, text: impl Into<String>) {
        self.notice = Some((text.into(), true));
    }

    pub fn inform(&mut self, text: impl Into<String>) {
        self.notice = Some((text.into(), false));
    }

    /// The command line that reopens what the window shows.
    pub fn command(&self) -> String {
        let mut command = self.shot.command_with(&self.setup, self.program.as_deref());
        match (self.mode, &self.compare.versus) {
            (Mode::Compare, Some(versus)) => command += &format!(" --vs {}", quoted(&versus.to_string())),
            (Mode::Fast, _) => command += " --mode fast",
            (Mode::Edit, _) => command += " --mode edit",
            _ => {}
        }
        let pixel = self.looking.pixel.map_or(String::new(), |(x, y)| format!(" --pixel {x},{y}"));
        format!("{command} --at {}{pixel}", self.player.replay.at())
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub fn copy_command(&mut self, context: &Context) {
        context.copy_text(self.command());
        let unsaved = if self.document.is_edited() { " (it opens the scene without your unsaved edits)" } else { "" };
        self.inform(format!("Copied: {}{unsaved}", self.command()));
    }

    pub fn drop_file(&mut self, path: Option<PathBuf>, bytes: Option<Vec<u8>>) {
        match (path, bytes) {
            (Some(path), _) if path.exists() => self.leave(Leaving::Open(Source::File(path))),
            (Some(path), Some(bytes)) => self.leave(Leaving::Open(Source::lone(&path.display().to_string(), &bytes))),
            _ => {}
        }
    }

    pub fn ask_to_quit(&mut self) {
        self.leave(Leaving::Quit);
    }

    pub fn has_quit(&self) -> bool {
        self.quit
    }

    /// Whether something is under way that needs frames without any input.
    pub fn is_busy(&self) -> bool {
        let stepping = matches!(self.mode, Mode::Step | Mode::Compare) && !self.document.is_placeholder();
        let recording =
            self.player.replay.is_recording() || !self.player.shows(&self.shot, &self.setup) || self.transport.playing;
        let by_mode = (stepping && recording)
            || (self.mode == Mode::Compare && self.compare.is_busy())
            || (self.mode == Mode::Fast && self.fast.is_busy());
        by_mode
            || self.document.is_loading()
            || self.live.is_busy()
            || self.looking.is_orbiting()
            || self.dialog.as_ref().is_some_and(|dialog| dialog.is_busy(self))
    }

    pub fn before_sleep(&self) {
        self.document.before_sleep();
    }

    /// The error that the window shows, if any.
    pub fn trouble(&self) -> Option<String> {
        let loading =
            self.document.error.as_ref().map(|error| error.to_string().trim_start_matches("error: ").to_owned());
        let running = match self.mode {
            Mode::Step => self.player.replay.failure(),
            Mode::Compare => self.player.replay.failure().or(self.compare.failure()),
            Mode::Fast | Mode::Edit => self.live.failure.as_deref(),
        };
        loading.or(running.map(str::to_owned)).or(self.notice.clone().filter(|notice| notice.1).map(|notice| notice.0))
    }
}
