use crate::practice::Exercise;
use crate::run::{ChosenAlgorithm, Orbit};
use crate::scene::{BUILTIN_SCENES, Source, Up};
use crate::text::Position;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::IntoStaticStr)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[strum(serialize_all = "lowercase")]
pub enum TabId {
    #[default]
    Step,
    Practice,
    Compare,
    Fast,
    Edit,
}

impl TabId {
    pub const ALL: [Self; 5] = [Self::Step, Self::Practice, Self::Compare, Self::Fast, Self::Edit];

    /// What `--mode` and a link call it.
    pub fn id(self) -> &'static str {
        self.into()
    }

    /// Whether it shows a recording, rather than whole frames.
    pub fn steps(self) -> bool {
        matches!(self, Self::Step | Self::Practice | Self::Compare)
    }

    /// Whether the camera may walk. Editing needs the keys, and a question needs its view to stand still.
    pub fn lets_walk(self) -> bool {
        !matches!(self, Self::Edit | Self::Practice)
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
    pub tab: TabId,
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

    /// The tab to open if none is named.
    pub fn fitting_tab(&self) -> TabId {
        let is_exercise = self.source.as_ref().and_then(Exercise::named_by).is_some();
        match () {
            () if self.versus.is_some() => TabId::Compare,
            () if is_exercise && self.at.is_none() && self.pixel.is_none() => TabId::Practice,
            () => TabId::Step,
        }
    }

    /// Slides and links cite places with no scene, and mean those of `first`.
    pub fn source_or_default(&self) -> Source {
        let cites_a_place = self.at.is_some() || self.pixel.is_some() || self.camera.is_some();
        let cited = BUILTIN_SCENES.iter().find(|scene| cites_a_place && scene.name == "first");
        self.source.clone().unwrap_or(Source::Builtin(cited.unwrap_or(&BUILTIN_SCENES[0])))
    }
}
