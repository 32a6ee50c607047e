//! What the window remembers from one start to the next.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::lesson::Lesson;
use crate::platform::Storage;

const NAME: &str = "settings";
const MAX_RECENT: usize = 6;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub dark: bool,
    pub text_scale: f32,
    pub shows_lanes: bool,
    /// Whether a step is animated.
    pub animates: bool,
    /// By id, the widths of columns and the heights of panes that the user has dragged.
    pub sizes: BTreeMap<String, f32>,
    /// By id, the panes that the user has folded or unfolded.
    pub folded: BTreeMap<String, bool>,
    /// The latest first.
    pub recent: Vec<PathBuf>,
    /// In points, once the user has changed it.
    pub window_size: Option<[u16; 2]>,
    /// The names of the built-in scenes whose lessons were taken to their ends.
    pub lessons_done: BTreeSet<String>,
    /// Whether the user has left the lessons, and not come back to them.
    pub prefers_workbench: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            dark: true,
            text_scale: 1.0,
            shows_lanes: false,
            animates: true,
            sizes: BTreeMap::new(),
            folded: BTreeMap::new(),
            recent: Vec::new(),
            window_size: None,
            lessons_done: BTreeSet::new(),
            prefers_workbench: false,
        }
    }
}

impl Settings {
    /// Settings that are missing or broken give way to the defaults.
    pub fn read(storage: &Storage) -> Self {
        let mut settings: Self =
            storage.read(NAME).and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default();
        settings.scale_text(settings.text_scale);
        settings.sizes.retain(|_, size| (0.0..1e5).contains(size));
        settings
    }

    pub fn write(&self, storage: &mut Storage) -> std::io::Result<()> {
        storage.write(NAME, &serde_json::to_string_pretty(self)?)
    }

    pub fn has_done(&self, lesson: Lesson) -> bool {
        self.lessons_done.contains(lesson.scene().name)
    }

    /// The first that is not done; once all are, the very first.
    pub fn next_lesson(&self) -> Lesson {
        Lesson::all().find(|&lesson| !self.has_done(lesson)).unwrap_or_default()
    }

    pub fn is_folded(&self, id: &str, at_first: bool) -> bool {
        self.folded.get(id).copied().unwrap_or(at_first)
    }

    pub fn scale_text(&mut self, scale: f32) {
        self.text_scale = scale.clamp(0.75, 2.0);
    }

    pub fn add_recent(&mut self, file: &Path) {
        // JSON cannot hold a name that is not Unicode.
        let Some(file) = std::path::absolute(file).ok().filter(|file| file.to_str().is_some()) else { return };
        self.recent.retain(|known| *known != file);
        self.recent.insert(0, file);
        self.recent.truncate(MAX_RECENT);
    }
}
