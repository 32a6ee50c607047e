//! A copy of unsaved edits that outlasts a kill, and the copies that earlier runs have left.

use std::io;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::{Document, Reloader, TypedScene};
use crate::platform::{Stopwatch, Storage, seconds_since_1970};
use crate::scene::{BUILTIN_SCENES, Blank, Source, has_model_ending};
use crate::text::pluralize;

const PREFIX: &str = "recovery-";
/// During a drag, or typing in a long text, the copy is written no more often than this.
const INTERVAL_MS: f64 = 500.0;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
enum Origin {
    File(String),
    Builtin(String),
    /// A file that a browser handed over.
    Handed(String),
    Untitled,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct RecoveryCopy {
    origin: Origin,
    /// The text that the edits began from.
    stored: String,
    text: String,
    /// While `text` has a mistake, the last one that had none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    last_good: Option<String>,
    outline: Vec<[f64; 3]>,
}

impl RecoveryCopy {
    fn of(document: &Document) -> Self {
        let origin = match &document.scene().source {
            Source::File(path) => Origin::File(std::path::absolute(path).unwrap_or(path.clone()).display().to_string()),
            Source::Builtin(scene) => Origin::Builtin(scene.name.into()),
            Source::Bytes { name, .. } => Origin::Handed(name.clone()),
            Source::Untitled(_) => Origin::Untitled,
        };
        let outline = document.outline().iter().map(|vertex| vertex.to_array()).collect();
        let last_good = document.mistake().map(|_| document.scene().text.clone());
        Self { origin, stored: document.stored().into(), text: document.text().into(), last_good, outline }
    }

    pub fn source(&self) -> Source {
        match &self.origin {
            Origin::File(path) => Source::File(PathBuf::from(path)),
            Origin::Builtin(name) => {
                BUILTIN_SCENES.iter().find(|scene| scene.name == name).map_or(Source::NEW, Source::Builtin)
            }
            // The copy of a bare model holds the scene that names it, and not the model.
            Origin::Handed(name) if has_model_ending(name) => {
                Source::lone(&Source::lone(name, &[]).ron_name(), self.stored.as_bytes())
            }
            Origin::Handed(name) => Source::lone(name, self.stored.as_bytes()),
            Origin::Untitled if self.stored == Blank::Space.text() => Source::Untitled(Blank::Space),
            Origin::Untitled => Source::NEW,
        }
    }

    /// Whether it holds just what a link has brought, as after the page is loaded again.
    fn is_same_as(&self, source: &Source) -> bool {
        matches!(source, Source::Bytes { bytes, .. } if **bytes == *self.text.as_bytes()) && self.outline.is_empty()
    }

    pub fn document(&self, reloader: Reloader) -> Document {
        let typed = TypedScene::of_versions(&self.source(), self.last_good.as_deref().into_iter().chain([&*self.text]));
        let outline = self.outline.iter().map(|&vertex| vertex.into()).collect();
        Document::resumed(typed, outline, self.stored.clone(), reloader)
    }
}

#[derive(Default)]
pub struct Recovery {
    /// The name of this window's copy, while it has one.
    own: Option<String>,
    /// Whether that copy had been set aside, and only Undo has brought its edits back.
    is_borrowed: bool,
    written: Option<(RecoveryCopy, Stopwatch)>,
    /// The copies that no running window answers for, the newest last.
    pub found: Vec<(String, RecoveryCopy)>,
}

impl Recovery {
    pub fn new(storage: &mut Storage) -> Self {
        let mut names = storage.names();
        names.sort();
        names.retain(|name| name.starts_with(PREFIX) && storage.claim(name));
        let read = |name: String| Some((name.clone(), serde_json::from_str(&storage.read(&name)?).ok()?));
        Self { found: names.into_iter().filter_map(read).collect(), ..Self::default() }
    }

    /// How long ago the edits in a copy began, which tells two copies of one scene apart.
    pub fn age_of(name: &str) -> Option<String> {
        let began = name.strip_prefix(PREFIX)?.parse::<f64>().ok()? / 1e6;
        let ago = match (seconds_since_1970() - began) as u64 {
            seconds @ ..120 => pluralize(seconds, "second"),
            seconds @ ..7200 => pluralize(seconds / 60, "minute"),
            seconds @ ..172_800 => pluralize(seconds / 3600, "hour"),
            seconds => pluralize(seconds / 86_400, "day"),
        };
        Some(format!("begun {ago} ago"))
    }

    /// Brings the copy up to date. An error is returned once for each version that could not be written.
    pub fn keep(&mut self, document: &Document, storage: &mut Storage, is_dragging: bool) -> io::Result<()> {
        if !document.is_unsaved() {
            if self.is_borrowed && self.written.as_ref().is_some_and(|(copy, _)| copy.text != document.text()) {
                self.set_aside();
            }
            self.discard(storage);
            return Ok(());
        }
        let copy = RecoveryCopy::of(document);
        let is_changing = is_dragging || document.is_reading();
        if self.written.as_ref().is_some_and(|(last, when)| *last == copy || (is_changing && when.ms() < INTERVAL_MS)) {
            return Ok(());
        }
        // Undo may have brought back edits that were set aside.
        let is_same = |(_, found): &&(String, RecoveryCopy)| {
            found.origin == copy.origin && found.text == copy.text && found.outline == copy.outline
        };
        if let Some((name, _)) = self.found.iter().find(is_same).filter(|_| self.own.is_none()).cloned() {
            self.take_over(&name);
            self.is_borrowed = true;
        }
        let name = self.own.get_or_insert_with(|| {
            let mut names = ((seconds_since_1970() * 1e6) as u64..).map(|moment| format!("{PREFIX}{moment}"));
            names.find(|name| storage.claim(name)).unwrap_or_default()
        });
        let json = serde_json::to_string(&copy)?;
        self.written = Some((copy, Stopwatch::start()));
        storage.write(name, &json)
    }

    /// Removes this window's copy.
    pub fn discard(&mut self, storage: &mut Storage) {
        self.written = None;
        self.is_borrowed = false;
        if let Some(name) = self.own.take() {
            storage.remove(&name);
        }
    }

    /// Leaves this window's copy to be offered later.
    pub fn set_aside(&mut self) {
        self.is_borrowed = false;
        self.found.extend(self.own.take().zip(self.written.take().map(|(copy, _)| copy)));
    }

    pub fn find(&self, name: &str) -> Option<&RecoveryCopy> {
        self.found.iter().find(|(known, _)| known == name).map(|(_, copy)| copy)
    }

    /// The name of the copy that holds just what a link has brought.
    pub fn holding(&self, source: &Source) -> Option<String> {
        self.found.iter().rfind(|(_, copy)| copy.is_same_as(source)).map(|(name, _)| name.clone())
    }

    /// Makes a copy that was found this window's own.
    pub fn take_over(&mut self, name: &str) {
        self.found.retain(|(known, _)| known != name);
        self.own = Some(name.into());
    }
}
