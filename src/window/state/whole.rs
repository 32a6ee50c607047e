//! The parts of the state, together.

use std::sync::Arc;

use zstep_api::View;

use super::{
    Comparison, Diagnosis, Dialog, Document, Editor, Fast, FrameRenderer, Handles, Playback, Player, Practice,
    Recovery, Reloader, Selection, Settings, TypedScene, Verdicts,
};
use crate::figure::Theme;
use crate::panes::{Focus, Picture};
use crate::platform::{Stopwatch, Storage};
use crate::run::{ChosenAlgorithm, Registry, Viewpoint};
use crate::scene::{CameraEntry, Diagnostic, Element, Scene, Source};
use crate::window::{Launch, TabId};

/// A scene on its way in. The present one stays until this has loaded, and its edits have been asked about.
pub struct Opening {
    pub source: Source,
    pub launch: Option<Launch>,
    /// The tab to change to once it opens.
    pub tab: Option<TabId>,
    pub reloader: Reloader,
    /// After an error its files are still watched, so a save can fix it.
    pub outcome: Option<Result<Scene, Diagnostic>>,
    /// Its text, if that can be read though it does not load.
    pub broken_text: Option<String>,
    /// Whether it opens with that text, to be fixed in the Edit tab.
    pub opens_broken: bool,
    /// The paths of the other files that were chosen with it.
    pub others: Vec<String>,
    pub has_asked: bool,
}

impl Opening {
    pub fn new(source: Source, launch: Option<Launch>, wake: fn()) -> Self {
        let mut reloader = Reloader::new(wake);
        reloader.ask();
        Self {
            source,
            launch,
            tab: None,
            reloader,
            outcome: None,
            broken_text: None,
            opens_broken: false,
            others: Vec::new(),
            has_asked: false,
        }
    }

    pub fn is_ready(&self) -> bool {
        matches!(self.outcome, Some(Ok(_))) || (self.opens_broken && self.broken_text.is_some())
    }
}

/// What the window has to say.
#[derive(Clone, PartialEq)]
pub struct Notice {
    pub text: String,
    pub is_error: bool,
    /// An error stays until it is closed, and so does what asks the user to do something.
    pub fades: bool,
    /// Whether it quotes a command, whose dashes must be told apart.
    pub is_code: bool,
}

/// What only the desktop or the browser can do.
#[derive(Debug, PartialEq)]
pub enum HostRequest {
    Copy(String),
    CopyLink(String),
    PickFiles,
    FullScreen(bool),
    Download { name: String, text: String },
}

pub struct WindowState {
    pub registry: Registry,
    pub document: Document,
    pub opening: Option<Opening>,
    /// Its scene is always the document's.
    pub viewpoint: Viewpoint,
    pub algorithm: ChosenAlgorithm,
    pub versus: Option<ChosenAlgorithm>,
    pub tab: TabId,
    pub focus: Focus,
    /// Whether the left button and the wheel move the camera.
    pub has_camera_tool: bool,
    /// Whether the keys walk the camera through the scene.
    pub is_walking: bool,
    /// The stop of the scene's tour that is shown, by its index.
    pub tour_stop: Option<usize>,
    /// Whether the lesson is past its last stop, at its questions.
    pub is_past_stops: bool,
    /// Whether the lesson has the whole screen.
    pub is_presenting: bool,
    /// While the camera moves, whole frames are shown, and the recording waits.
    pub camera_moved: Option<Stopwatch>,
    pub playback: Playback,
    pub practice: Practice,
    pub comparison: Comparison,
    pub diagnosis: Diagnosis,
    pub frames: FrameRenderer,
    pub fast: Fast,
    pub editor: Editor,
    pub verdicts: Verdicts,
    pub dialog: Option<Dialog>,
    pub notice: Option<Notice>,
    pub hides_warnings: bool,
    /// The id of the pane that fills the window.
    pub maximized: Option<String>,
    pub theme: Theme,
    pub settings: Settings,
    pub stored_settings: Settings,
    pub storage: Storage,
    pub recovery: Recovery,
    /// Makes the sleeping window draw a frame. Any thread may call it.
    pub wake: fn(),
    pub requests: Vec<HostRequest>,
    pub has_quit: bool,
}

impl WindowState {
    pub fn new(registry: Registry, launch: Launch, mut storage: Storage, wake: fn()) -> Self {
        let document = Document::new(TypedScene::new(Scene::blank(&Source::NEW)), Reloader::new(wake));
        let viewpoint = Viewpoint::of(Arc::clone(document.scene()));
        let algorithm = registry.first(&viewpoint.scene.world);
        let settings = Settings::read(&storage);
        let recovery = Recovery::new(&mut storage);
        let tab = launch.fitting_tab(settings.prefers_workbench || registry.added().is_some());
        let usual =
            if tab == TabId::Lesson { Source::Builtin(settings.next_lesson().scene()) } else { launch.usual_scene() };
        let source = launch.source.clone().unwrap_or(usual);
        let offered = recovery.found.last().filter(|_| recovery.holding(&source).is_none());
        Self {
            playback: Playback::new(Player::new(&viewpoint, &algorithm), launch.at.is_none()),
            dialog: offered.map(|(name, _)| Dialog::Recover(name.clone())),
            theme: Theme::of(launch.dark.unwrap_or(settings.dark)),
            tab,
            opening: Some(Opening::new(source, Some(launch), wake)),
            stored_settings: settings.clone(),
            versus: None,
            focus: Focus::default(),
            has_camera_tool: false,
            is_walking: false,
            tour_stop: None,
            is_past_stops: false,
            is_presenting: false,
            camera_moved: None,
            practice: Practice::default(),
            comparison: Comparison::default(),
            diagnosis: Diagnosis::default(),
            frames: FrameRenderer::default(),
            fast: Fast::default(),
            editor: Editor::default(),
            verdicts: Verdicts::default(),
            notice: None,
            hides_warnings: false,
            maximized: None,
            requests: Vec::new(),
            has_quit: false,
            registry,
            document,
            viewpoint,
            algorithm,
            settings,
            storage,
            recovery,
            wake,
        }
    }

    pub fn complain(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_error: true, fades: false, is_code: false });
    }

    pub fn inform(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_error: false, fades: true, is_code: false });
    }

    pub fn quote(&mut self, text: String) {
        self.notice = Some(Notice { text, is_error: false, fades: true, is_code: true });
    }

    /// Such a notice needs a frame now and then, so that it goes with no input.
    pub fn has_fading_notice(&self) -> bool {
        self.notice.as_ref().is_some_and(|notice| notice.fades)
    }

    /// Whether the blank scene only stands in for one that has not loaded.
    pub fn awaits_scene(&self) -> bool {
        self.opening.is_some() && self.viewpoint.scene.source == Source::NEW && !self.document.is_edited()
    }

    /// Whether questions are asked, in the Practice tab or at the end of a lesson.
    pub fn is_practising(&self) -> bool {
        self.tab == TabId::Practice || (self.tab == TabId::Lesson && self.is_past_stops)
    }

    pub fn is_picture_maximized(&self) -> bool {
        self.maximized.as_deref() == Some(Picture::ID)
    }

    pub fn shows_numbers(&self) -> bool {
        self.focus.shows_numbers(&self.playback.leader().replay)
    }

    pub fn is_drawing(&self) -> bool {
        self.editor.has_pen || !self.document.outline().is_empty()
    }

    /// Whether the Edit tab shows a canvas alone, with no overview.
    pub fn is_on_paper(&self) -> bool {
        let camera = self.viewpoint.scene.file.camera_entries().get(self.viewpoint.camera);
        matches!(camera, Some(CameraEntry::Pixels { .. } | CameraEntry::Plan { .. }))
    }

    /// The view that the Edit tab shows. Fitting a camera visits every vertex, so that one is the last frame's.
    pub fn shown_view(&self) -> Option<View> {
        let Viewpoint { scene, camera, held, .. } = &self.viewpoint;
        match scene.file.camera_entries().get(*camera) {
            Some(CameraEntry::Fit { .. }) if held.is_none() => {
                self.frames.frame.as_ref().map(|frame| frame.view.clone())
            }
            _ => Some(self.viewpoint.view()),
        }
    }

    /// Those that something has in the overview.
    pub fn handles(&self, selection: Selection) -> Option<Handles> {
        let view = &self.editor.overview.frames.frame.as_ref()?.view;
        let is_shown_camera = selection.element == Element::Camera(self.viewpoint.camera);
        let camera = is_shown_camera.then(|| self.shown_view()).flatten().map(|shown| *shown.camera());
        Handles::of(&self.viewpoint.scene, selection, self.editor.tool, camera, view)
    }

    /// The view at the size at which the Fast tab draws it.
    pub fn live_viewpoint(&self) -> Viewpoint {
        let size = self.fast.own_size.or(self.fast.room).unwrap_or(self.viewpoint.size);
        Viewpoint { size, ..self.viewpoint.clone() }
    }

    pub fn opening_error(&self) -> Option<&Diagnostic> {
        self.opening.as_ref()?.outcome.as_ref()?.as_ref().err()
    }

    /// Why the algorithm gives no whole picture.
    pub fn run_failure(&self) -> Option<&str> {
        if self.tab.steps() {
            self.playback.players().find_map(|player| player.replay.failure())
        } else {
            self.frames.failure.as_deref()
        }
    }

    /// The first error that the window shows.
    pub fn trouble(&self) -> Option<String> {
        let of_files = self.opening_error().or(self.document.mistake()).or(self.document.error.as_ref());
        let of_files = of_files.map(|error| error.message());
        let of_notice = self.notice.as_ref().filter(|notice| notice.is_error).map(|notice| notice.text.as_str());
        of_files.or(self.run_failure().or(of_notice).map(str::to_owned))
    }

    pub fn reloaders(&self) -> impl Iterator<Item = &Reloader> {
        self.opening.iter().map(|opening| &opening.reloader).chain([&self.document.reloader])
    }

    /// Whether the window shows what the tour's stop speaks of. An error tells why there is no such stop.
    pub fn is_at_stop(&self) -> Result<bool, String> {
        let Some(index) = self.tour_stop else { return Ok(false) };
        let (viewpoint, algorithm) =
            self.registry.run_of_stop(&self.viewpoint.scene, index).map_err(|error| error.summary())?;
        if viewpoint != self.viewpoint || algorithm != self.algorithm {
            return Ok(false);
        }
        let status = self.playback.first.is_at_stop().map(|is_there| is_there || self.playback.is_travelling());
        status.map_err(|cause| self.viewpoint.scene.error_at_stop(index, "at", cause).summary())
    }

    /// Whether the learner has stepped, moved the camera or picked another pixel since the stop was shown.
    pub fn has_left_stop(&self) -> bool {
        let stop = self.tour_stop.and_then(|index| self.viewpoint.scene.file.tour.get(index));
        self.is_at_stop().is_ok_and(|is_there| !is_there || stop.is_some_and(|stop| stop.pixel != self.focus.pixel))
    }

    /// Whether the steps on show are not yet those of the chosen run.
    pub fn is_recording(&self) -> bool {
        let is_behind =
            |player: &Player, algorithm| player.replay.is_recording() || !player.shows(&self.viewpoint, algorithm);
        let mut sides = self.playback.players().zip(std::iter::once(&self.algorithm).chain(&self.versus));
        self.tab.steps() && !self.awaits_scene() && sides.any(|(player, algorithm)| is_behind(player, algorithm))
    }

    /// Whether something is under way that needs frames without any input.
    pub fn is_busy(&self) -> bool {
        let awaits_questions = self.is_practising() && self.practice.session().is_none();
        self.is_recording()
            || self.playback.is_playing
            || self.playback.is_travelling()
            || (self.tab.steps() && self.playback.motion() < 1.0)
            || self.camera_moved.is_some()
            || (awaits_questions && !self.awaits_scene())
            || self.comparison.is_busy()
            || self.diagnosis.is_busy()
            || self.frames.is_busy()
            || self.editor.overview.frames.is_busy()
            || !self.editor.waiting_models.is_empty()
            || self.verdicts.is_busy()
            || self.document.is_reading()
            || self.fast.is_timing()
            || (self.tab == TabId::Fast && self.fast.turntable)
            || self.reloaders().any(Reloader::is_busy)
    }
}
