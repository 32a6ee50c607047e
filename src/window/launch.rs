use crate::practice::Exercise;
use crate::run::{ChosenAlgorithm, Orbit};
use crate::scene::{BUILTIN_SCENES, Source, Up};
use crate::text::Position;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[strum(serialize_all = "lowercase")]
pub enum TabId {
    Lesson,
    Step,
    Practice,
    Compare,
    Fast,
    Edit,
}

impl TabId {
    pub const ALL: [Self; 6] = [Self::Lesson, Self::Step, Self::Practice, Self::Compare, Self::Fast, Self::Edit];

    /// What `--mode` and a link call it.
    pub fn id(self) -> &'static str {
        self.into()
    }

    /// Whether it shows a recording, rather than whole frames.
    pub fn steps(self) -> bool {
        matches!(self, Self::Lesson | Self::Step | Self::Practice | Self::Compare)
    }

    /// Whether the camera may walk. Editing needs the keys, and a question or a stop needs its view to stand still.
    pub fn lets_walk(self) -> bool {
        !matches!(self, Self::Edit | Self::Practice | Self::Lesson)
    }

    /// Whether it is the user who chooses the step on show.
    pub fn has_transport(self) -> bool {
        matches!(self, Self::Step | Self::Compare)
    }
}

/// What the command line or a link asks the window to show.
#[derive(Clone, Default)]
pub struct Launch {
    pub source: Option<Source>,
    /// With none, the one that fits the rest.
    pub tab: Option<TabId>,
    /// A stop of the tour, counted from 1.
    pub stop: Option<usize>,
    pub algorithm: Option<ChosenAlgorithm>,
    pub versus: Option<ChosenAlgorithm>,
    pub at: Option<Position>,
    /// The step of `versus`, if that is not to keep pace.
    pub versus_at: Option<Position>,
    pub pixel: Option<(i64, i64)>,
    pub size: Option<(u16, u16)>,
    pub camera: Option<String>,
    pub orbit: Orbit,
    /// Which axis of a bare model is up.
    pub up: Option<Up>,
    /// The theme, if it is not to be the remembered one.
    pub dark: Option<bool>,
}

impl Launch {
    /// Whether it names a step, an algorithm or a pixel, so that a tour must not take their place.
    pub fn asks_for_a_run(&self) -> bool {
        self.at.is_some() || self.algorithm.is_some() || self.versus.is_some() || self.pixel.is_some()
    }

    /// The tab to open. A scene that turns out to have no tour opens in the Step tab, and not as a lesson.
    pub fn fitting_tab(&self, prefers_workbench: bool) -> TabId {
        let is_exercise = self.source.as_ref().and_then(Exercise::named_by).is_some();
        let names_a_view = self.size.is_some() || self.camera.is_some() || self.orbit != Orbit::default();
        let is_model = self.source.as_ref().is_some_and(Source::is_model);
        self.tab.unwrap_or(match () {
            () if self.versus.is_some() => TabId::Compare,
            () if is_exercise && self.at.is_none() && self.pixel.is_none() => TabId::Practice,
            () if self.asks_for_a_run() || names_a_view || is_model => TabId::Step,
            () if prefers_workbench && self.stop.is_none() => TabId::Step,
            () => TabId::Lesson,
        })
    }

    /// The scene of the workbench if none is named. Slides and links cite places with no scene, and mean those of `first`.
    pub fn usual_scene(&self) -> Source {
        let cites_a_place = self.at.is_some() || self.pixel.is_some() || self.camera.is_some();
        let name = if cites_a_place { "first" } else { "blackboard" };
        BUILTIN_SCENES.iter().find(|scene| scene.name == name).map_or(Source::NEW, Source::Builtin)
    }
}
