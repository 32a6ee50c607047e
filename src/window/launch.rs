use crate::run::{ChosenAlgorithm, Orbit};
use crate::scene::{BUILTIN_SCENES, Source, Up};
use crate::text::Position;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
pub enum TabId {
    #[default]
    Step,
    Compare,
    Fast,
    Edit,
}

impl TabId {
    pub const ALL: [Self; 4] = [Self::Step, Self::Compare, Self::Fast, Self::Edit];

    /// What `--mode` and a link call it.
    pub fn id(self) -> &'static str {
        match self {
            Self::Step => "step",
            Self::Compare => "compare",
            Self::Fast => "fast",
            Self::Edit => "edit",
        }
    }

    /// Whether it shows a recording, rather than whole frames.
    pub fn steps(self) -> bool {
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

    /// Slides and links cite places with no scene, and mean those of `first`.
    pub fn source_or_default(&self) -> Source {
        let cites_a_place = self.at.is_some() || self.pixel.is_some() || self.camera.is_some();
        let cited = BUILTIN_SCENES.iter().find(|scene| cites_a_place && scene.name == "first");
        self.source.clone().unwrap_or(Source::Builtin(cited.unwrap_or(&BUILTIN_SCENES[0])))
    }
}
