//! Reads a scene's files in the background, and again whenever one of them changes.

use crate::platform::{Stopwatch, Task, Watcher};
use crate::scene::{Diagnostic, Loader, Scene, Source, Up};

/// An editor writes a file in several goes, so it is left this long to come to rest.
const REST_MS: f64 = 80.0;

pub struct Loaded {
    /// The file's text, if it has one that can be read.
    pub text: Option<String>,
    /// The scene as its file has it.
    pub stored: Result<Scene, Diagnostic>,
    /// The scene as it was edited when the reading began, if it was.
    pub edited: Option<Result<Scene, Diagnostic>>,
}

enum Message {
    Progress(f32),
    Done(Loader, Box<Loaded>),
}

enum Due {
    Now,
    AfterRest(Stopwatch),
}

pub struct Reloader {
    loader: Loader,
    task: Option<Task<Message>>,
    started: Stopwatch,
    progress: f32,
    /// While a reading is due, the one in hand is out of date.
    due: Option<Due>,
    watcher: Option<Watcher>,
    wake: fn(),
}

impl Reloader {
    /// `wake` is called from another thread when a file changes.
    pub fn new(wake: fn()) -> Self {
        let started = Stopwatch::start();
        Self { loader: Loader::default(), task: None, started, progress: 0.0, due: None, watcher: None, wake }
    }

    pub fn ask(&mut self) {
        self.due = Some(Due::Now);
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some() || self.due.is_some()
    }

    /// How far the reading has come, once it has taken long enough to be worth showing.
    pub fn progress(&self) -> Option<f32> {
        (self.task.is_some() && self.started.ms() > 200.0).then_some(self.progress)
    }

    /// Whether a change could go unnoticed unless [`Self::poll`] is called now and then.
    pub fn needs_polling(&self, can_be_woken: bool) -> bool {
        !(self.loader.watched().is_empty() || (can_be_woken && self.watcher.is_some()))
    }

    /// `edited` is the text that the window shows, if it is not the file's.
    pub fn poll(&mut self, source: &Source, up: Up, edited: Option<&str>) -> Option<Loaded> {
        let has_changed = match &self.watcher {
            Some(watcher) => watcher.has_noticed(),
            None => !self.is_busy() && self.loader.is_outdated(),
        };
        if has_changed {
            self.due = Some(Due::AfterRest(Stopwatch::start()));
        }
        let loaded = self.receive().filter(|_| self.due.is_none());
        let is_ripe = |due: &mut Due| !matches!(due, Due::AfterRest(since) if since.ms() < REST_MS);
        if self.task.is_none() && self.due.take_if(is_ripe).is_some() {
            self.start(source.clone(), up, edited.map(str::to_owned));
        }
        loaded
    }

    fn start(&mut self, source: Source, up: Up, edited: Option<String>) {
        let mut loader = self.loader.clone();
        self.started = Stopwatch::start();
        self.progress = 0.0;
        self.task = Some(Task::start(move |outbox| {
            let mut for_edits = loader.clone();
            let stored = loader.load_with_up(&source, up, &mut |share| outbox.send(Message::Progress(share)));
            let text = loader.text.take();
            let edited = edited.map(|text| {
                for_edits.join(loader.clone());
                let scene = for_edits.load_text(&source, &text);
                loader.join(for_edits);
                scene
            });
            outbox.send(Message::Done(loader, Box::new(Loaded { text, stored, edited })));
        }));
    }

    fn receive(&mut self) -> Option<Loaded> {
        loop {
            match self.task.as_mut()?.poll()? {
                Message::Progress(share) => self.progress = share,
                Message::Done(loader, loaded) => {
                    self.task = None;
                    self.loader = loader;
                    self.watch();
                    return Some(*loaded);
                }
            }
        }
    }

    fn watch(&mut self) {
        let files = self.loader.watched();
        let watcher = if files.is_empty() { None } else { Watcher::start(&files, self.wake) };
        let earlier = std::mem::replace(&mut self.watcher, watcher);
        // A file may have been saved while it was being read, before anything watched it.
        if earlier.is_some_and(|watcher| watcher.has_noticed()) || self.loader.is_outdated() {
            self.due = Some(Due::AfterRest(Stopwatch::start()));
        }
    }
}
