//! The scene that is open: loading and reloading it, its edits, and saving it.

use std::path::Path;
use std::sync::Arc;

use super::watch::Watcher;
use crate::scene::{Diagnostic, Edit, Loader, SaveError, Scene, Source, save};
use crate::task::Task;

enum Loading {
    Progress(f32),
    Done(Loader, Box<Result<Scene, Diagnostic>>),
}

/// How the scene has changed since it was last asked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Opened,
    Revised,
}

pub struct Document {
    /// The last scene that loaded.
    pub scene: Arc<Scene>,
    /// What is being opened, or failed to open, or else the scene's own source.
    pub source: Source,
    /// Why the latest version of the source did not load.
    pub error: Option<Diagnostic>,
    pub progress: f32,
    /// The text as it is on disk.
    stored: String,
    undo: Vec<String>,
    redo: Vec<String>,
    /// Edits within one gesture are undone together.
    in_gesture: bool,
    loader: Loader,
    /// With whether it reads the source, rather than edited text.
    loading: Option<(Task<Loading>, bool)>,
    watcher: Option<Watcher>,
    change: Option<Change>,
    is_placeholder: bool,
}

impl Document {
    /// An empty scene stands in until the source has loaded.
    pub fn new(source: Source) -> Self {
        let (mut loader, blank) = (Loader::default(), Source::lone("no scene", &[]));
        let scene =
            loader.load_text(&blank, "Scene(size: (48, 32), cameras: [Pixels])").expect("an empty scene is valid");
        let mut document = Self {
            stored: scene.text.clone(),
            scene: Arc::new(scene),
            source: source.clone(),
            error: None,
            progress: 0.0,
            undo: Vec::new(),
            redo: Vec::new(),
            in_gesture: false,
            loader,
            loading: None,
            watcher: None,
            change: None,
            is_placeholder: true,
        };
        document.open(source);
        document
    }

    pub fn open(&mut self, source: Source) {
        self.source = source;
        self.start_loading(None);
    }

    /// Reads the files again. Unsaved edits stay, and only the models that they name are read.
    pub fn reload(&mut self) {
        let edited = (self.is_edited() && self.source == self.scene.source).then(|| self.scene.text.clone());
        self.start_loading(edited);
    }

    fn start_loading(&mut self, text: Option<String>) {
        let (mut loader, source, from_source) = (self.loader.clone(), self.source.clone(), text.is_none());
        let task = Task::start(move |outbox| {
            let loaded = match text {
                Some(text) => loader.load_text(&source, &text),
                None => loader.load(&source, &mut |share| outbox.send(Loading::Progress(share))),
            };
            outbox.send(Loading::Done(loader, Box::new(loaded)));
        });
        (self.loading, self.progress) = (Some((task, from_source)), 0.0);
    }

    pub fn poll(&mut self) -> Option<Change> {
        if self.watcher.as_mut().is_some_and(Watcher::has_noticed) {
            self.reload();
        }
        while let Some((message, from_source)) =
            self.loading.as_mut().and_then(|(task, from_source)| Some((task.poll()?, *from_source)))
        {
            match message {
                Loading::Progress(share) => self.progress = share,
                Loading::Done(loader, loaded) => {
                    (self.loader, self.loading) = (loader, None);
                    self.watch();
                    match *loaded {
                        Ok(scene) => self.accept(scene, from_source),
                        Err(error) => self.error = Some(error),
                    }
                }
            }
        }
        self.change.take()
    }

    fn watch(&mut self) {
        let mut files = self.loader.watched();
        files.extend(self.path().map(Path::to_owned));
        self.watcher = Watcher::start(files);
    }

    fn accept(&mut self, scene: Scene, from_source: bool) {
        let opened = std::mem::take(&mut self.is_placeholder) || scene.source != self.scene.source;
        if opened {
            self.undo.clear();
            self.redo.clear();
        } else if scene.text != self.scene.text && !self.in_gesture {
            self.undo.push(self.scene.text.clone());
            self.redo.clear();
        }
        if from_source {
            self.stored.clone_from(&scene.text);
        }
        (self.scene, self.error) = (Arc::new(scene), None);
        self.change = Some(if opened { Change::Opened } else { self.change.unwrap_or(Change::Revised) });
    }

    pub fn is_loading(&self) -> bool {
        self.loading.is_some()
    }

    pub fn is_placeholder(&self) -> bool {
        self.is_placeholder
    }

    pub fn is_edited(&self) -> bool {
        self.scene.text != self.stored
    }

    pub fn before_sleep(&self) {
        self.watcher.iter().for_each(Watcher::before_sleep);
    }

    fn path(&self) -> Option<&Path> {
        if let Source::File(path) = &self.source { Some(path) } else { None }
    }

    /// The file that Save writes to. A built-in scene or a bare model has none, and is saved as a copy.
    pub fn own_file(&self) -> Option<&Path> {
        if let Source::File(path) = &self.scene.source {
            Some(path.as_path()).filter(|_| !self.scene.source.is_model())
        } else {
            None
        }
    }

    /// Applies an edit. Until [`Self::end_gesture`], further edits join the same step of undo.
    pub fn apply(&mut self, edit: &Edit) -> Result<(), String> {
        let text = edit.apply(&self.scene.text)?;
        self.source = self.scene.source.clone();
        if matches!(edit, Edit::AddModel { .. }) {
            self.start_loading(Some(text));
        } else if text != self.scene.text {
            let scene = self.loader.load_text(&self.source, &text).map_err(|error| error.cause().to_owned())?;
            self.accept(scene, false);
            self.in_gesture = true;
        }
        Ok(())
    }

    pub fn end_gesture(&mut self) {
        self.in_gesture = false;
    }

    pub fn can_undo(&self, redo: bool) -> bool {
        !if redo { &self.redo } else { &self.undo }.is_empty()
    }

    pub fn undo(&mut self, redo: bool) {
        let (from, to) = if redo { (&mut self.redo, &mut self.undo) } else { (&mut self.undo, &mut self.redo) };
        let Some(text) = from.last() else { return };
        match self.loader.load_text(&self.scene.source, text) {
            Ok(scene) => {
                from.pop();
                to.push(std::mem::replace(&mut self.scene, Arc::new(scene)).text.clone());
                (self.change, self.error, self.in_gesture) = (Some(Change::Revised), None, false);
            }
            Err(error) => self.error = Some(error),
        }
    }

    /// Writes the scene to its own file or to another, which it then belongs to.
    pub fn save(&mut self, path: &Path, overwrite: bool) -> Result<(), SaveError> {
        let source = Source::File(path.into());
        // In another folder, a relative path would no longer find its model.
        let unusable = |error: Diagnostic| {
            SaveError::Io(std::io::Error::other(format!("it would not open from there: {}", error.cause())))
        };
        let scene = self.loader.load_text(&source, &self.scene.text).map_err(unusable)?;
        save(path, &scene.text, (self.own_file() == Some(path)).then_some(&self.stored), overwrite)?;
        (self.stored, self.source, self.scene) = (scene.text.clone(), source, Arc::new(scene));
        (self.change, self.error) = (Some(Change::Revised), None);
        self.watch();
        Ok(())
    }

    /// Makes the scene a RON file in memory, as a download leaves it on the user's disk.
    #[cfg(target_arch = "wasm32")]
    pub fn keep_as(&mut self, name: String) -> Result<(), Diagnostic> {
        let beside = match &self.scene.source {
            Source::Bytes { name, bytes, beside } if self.scene.source.is_model() => {
                beside.iter().cloned().chain([(name.clone(), Arc::clone(bytes))]).collect()
            }
            Source::Bytes { beside, .. } => Arc::clone(beside),
            _ => Arc::default(),
        };
        let source = Source::Bytes { name, bytes: self.scene.text.as_bytes().into(), beside };
        let scene = self.loader.load_text(&source, &self.scene.text)?;
        (self.stored, self.source, self.scene) = (scene.text.clone(), source, Arc::new(scene));
        (self.change, self.error) = (Some(Change::Revised), None);
        Ok(())
    }

    /// Goes back to what is stored.
    pub fn discard_edits(&mut self) {
        if let Ok(scene) = self.loader.load_text(&self.scene.source, &self.stored) {
            self.accept(scene, false);
        }
    }
}
