//! A scene's text as it is typed, and the scene of the last text that had no mistake.

use std::sync::Arc;

use crate::platform::{Stopwatch, Task};
use crate::scene::{Diagnostic, Scene, Source};

/// A text of more bytes is read in the background, once the typing has paused for so long.
const SHORT_TEXT: usize = 32_000;
const PAUSE_MS: f64 = 200.0;

enum Reading {
    Due(Stopwatch),
    Running(Task<Result<Scene, Diagnostic>>),
}

pub struct TypedScene {
    text: String,
    scene: Arc<Scene>,
    mistake: Option<Diagnostic>,
    reading: Option<Reading>,
}

impl TypedScene {
    pub fn new(scene: Scene) -> Self {
        Self { text: scene.text.clone(), scene: Arc::new(scene), mistake: None, reading: None }
    }

    /// The last of some versions of a text, with the scene of the last good one.
    pub fn of_versions<'a>(source: &Source, versions: impl IntoIterator<Item = &'a str>) -> Self {
        let mut typed = Self::new(Scene::blank(source));
        for text in versions {
            typed.set_text(text.into());
            typed.catch_up();
        }
        typed
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn scene(&self) -> &Arc<Scene> {
        &self.scene
    }

    pub fn mistake(&self) -> Option<&Diagnostic> {
        self.mistake.as_ref()
    }

    pub fn is_reading(&self) -> bool {
        self.reading.is_some()
    }

    pub fn set_text(&mut self, text: String) {
        self.text = text;
        self.mistake = None;
        self.reading = (self.text != self.scene.text).then(|| Reading::Due(Stopwatch::start()));
        if self.text.len() <= SHORT_TEXT {
            self.catch_up();
        }
    }

    pub fn set_scene(&mut self, scene: Scene) {
        *self = Self::new(scene);
    }

    pub fn set_mistaken(&mut self, text: String, mistake: Diagnostic) {
        *self = Self { text, scene: Arc::clone(&self.scene), mistake: Some(mistake), reading: None };
    }

    /// Takes the same scene with other models or from another source.
    pub fn renew_scene(&mut self, scene: Scene) {
        self.scene = Arc::new(scene);
        if self.is_reading() {
            self.reading = Some(Reading::Due(Stopwatch::start()));
        }
    }

    pub fn set_source(&mut self, source: &Source) {
        if let Ok(scene) = self.scene.with_text(source, &self.scene.text) {
            self.renew_scene(scene);
        }
    }

    /// Reads the text now, however long it is.
    pub fn catch_up(&mut self) {
        if self.is_reading() {
            self.take(self.scene.with_text(&self.scene.source, &self.text));
        }
    }

    pub fn poll(&mut self) {
        match &mut self.reading {
            Some(Reading::Due(since)) if since.ms() > PAUSE_MS => {
                let scene = Arc::clone(&self.scene);
                let text = self.text.clone();
                let task = Task::start(move |outbox| outbox.send(scene.with_text(&scene.source, &text)));
                self.reading = Some(Reading::Running(task));
            }
            Some(Reading::Running(task)) => {
                if let Some(outcome) = task.poll() {
                    self.take(outcome);
                }
            }
            _ => {}
        }
    }

    fn take(&mut self, outcome: Result<Scene, Diagnostic>) {
        self.reading = None;
        match outcome {
            Ok(scene) => self.scene = Arc::new(scene),
            Err(mistake) => self.mistake = Some(mistake),
        }
    }
}
