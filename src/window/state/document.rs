//! The scene that is open, with its edits. This is the one home of undo, and of "is anything unsaved?".
//!
//! An edit changes the text and the scene at once, and reads no file, so no load can overtake it.

use std::sync::Arc;

use egui::Id;
use glam::DVec3;

use super::reloader::{Loaded, Reloader};
use crate::scene::{Diagnostic, Edit, Scene, Source, Up};

/// What undo goes back to.
#[derive(Clone)]
pub struct Revision {
    pub text: String,
    pub outline: Vec<DVec3>,
    /// Whether another program's save came after it, so that going to it drops what that one changed.
    pub precedes_reload: bool,
}

impl Revision {
    fn of(text: &str, outline: &[DVec3]) -> Self {
        Self { text: text.into(), outline: outline.into(), precedes_reload: false }
    }
}

/// A drag, or typing in one field. Each of its edits replaces the one before, and they are undone as one.
struct Gesture {
    id: Id,
    before: Arc<Scene>,
    undo_steps: usize,
}

pub struct Document {
    scene: Arc<Scene>,
    /// The vertices so far of the polygon that is being drawn.
    outline: Vec<DVec3>,
    /// The text as it was last read from the file, or written to it.
    stored: String,
    undo: Vec<Revision>,
    redo: Vec<Revision>,
    gesture: Option<Gesture>,
    /// The file's text, if another program has changed it during unsaved edits.
    outside: Option<String>,
    takes_outside: bool,
    /// Whether the file has been removed, so that only the window has its text.
    is_gone: bool,
    /// Why the file, or a model that the edits name, does not load.
    pub error: Option<Diagnostic>,
    pub reloader: Reloader,
}

impl Document {
    pub fn new(scene: Scene, reloader: Reloader) -> Self {
        Self {
            stored: scene.text.clone(),
            scene: Arc::new(scene),
            outline: Vec::new(),
            undo: Vec::new(),
            redo: Vec::new(),
            gesture: None,
            outside: None,
            takes_outside: false,
            is_gone: false,
            error: None,
            reloader,
        }
    }

    /// Goes on from edits that were made to the text `stored`.
    pub fn resumed(scene: Scene, outline: Vec<DVec3>, stored: String, mut reloader: Reloader) -> Self {
        reloader.ask();
        let undo = vec![Revision::of(&stored, &[])];
        // A copy with no edits in it was kept because its file had gone.
        let is_gone = scene.text == stored && outline.is_empty();
        Self { outline, stored, undo, is_gone, ..Self::new(scene, reloader) }
    }

    pub fn scene(&self) -> &Arc<Scene> {
        &self.scene
    }

    pub fn outline(&self) -> &[DVec3] {
        &self.outline
    }

    pub fn stored(&self) -> &str {
        &self.stored
    }

    pub fn undo_steps(&self) -> &[Revision] {
        &self.undo
    }

    pub fn redo_steps(&self) -> &[Revision] {
        &self.redo
    }

    pub fn is_unsaved(&self) -> bool {
        self.is_edited() || self.is_gone
    }

    pub fn is_edited(&self) -> bool {
        self.scene.text != self.stored || !self.outline.is_empty()
    }

    pub fn is_changed_outside(&self) -> bool {
        self.outside.is_some()
    }

    /// The file that Save writes to. A built-in scene or a bare model has none, and is saved as a copy.
    pub fn own_file(&self) -> Option<&std::path::Path> {
        self.scene.source.path().filter(|_| !self.scene.source.is_model())
    }

    fn revision(&self) -> Revision {
        Revision::of(&self.scene.text, &self.outline)
    }

    fn begin_undo_step(&mut self) {
        self.gesture = None;
        self.undo.push(self.revision());
        self.redo.clear();
    }

    fn scene_of(&self, text: &str) -> Result<Scene, String> {
        self.scene.with_text(&self.scene.source, text).map_err(|error| error.cause().to_owned())
    }

    fn show(&mut self, scene: Scene) {
        let paths = |scene: &Scene| scene.file.models.iter().map(|model| model.path.clone()).collect::<Vec<_>>();
        if paths(&scene) != paths(&self.scene) {
            self.reloader.ask();
        }
        if scene.text != self.scene.text {
            self.scene = Arc::new(scene);
        }
    }

    pub fn edit(&mut self, edit: &Edit) -> Result<(), String> {
        let scene = self.scene_of(&edit.apply(&self.scene.text)?)?;
        if scene.text != self.scene.text {
            self.begin_undo_step();
            self.show(scene);
        }
        Ok(())
    }

    /// Stands a bare model up. While it has no edits that is only a way of reading its file, and leaves nothing unsaved.
    pub fn set_up(&mut self, up: Up) -> Result<(), String> {
        let Some(model) = self.scene.bare_model() else { return Ok(()) };
        if self.is_edited() || !self.redo.is_empty() {
            let entry = &self.scene.file.models[model];
            let edit =
                Edit::PlaceModel { model, scale: entry.scale(), rotate: up.rotate(), translate: entry.translate() };
            return self.edit(&edit);
        }
        let scene = self.scene_of(&up.scene_text(&self.scene.source))?;
        self.stored.clone_from(&scene.text);
        self.show(scene);
        self.reloader.ask();
        Ok(())
    }

    /// A page keeps no model in a recovery copy. Takes the files of `handed` if one is a model that the scene lacks.
    pub fn supply(&mut self, handed: &Source) -> bool {
        let Source::Bytes { name, bytes, beside } = &self.scene.source else { return false };
        if !self.scene.lacks_a_model_of(handed) {
            return false;
        }
        let beside = handed.handed_models().into_iter().chain(beside.iter().cloned()).collect();
        let source = Source::Bytes { name: name.clone(), bytes: Arc::clone(bytes), beside };
        let Ok(scene) = self.scene.with_text(&source, &self.scene.text) else { return false };
        self.scene = Arc::new(scene);
        self.reloader.ask();
        true
    }

    /// A bare model's file has no text, so the one that counts as stored is that of some axis.
    fn stored_up(&self) -> Up {
        Up::ALL.into_iter().find(|up| up.scene_text(&self.scene.source) == self.stored).unwrap_or_default()
    }

    /// An edit that is undone together with the one before.
    pub fn amend(&mut self, edit: &Edit) -> Result<(), String> {
        self.gesture = None;
        self.show(self.scene_of(&edit.apply(&self.scene.text)?)?);
        Ok(())
    }

    /// Begins a gesture, unless it is the one in hand. Returns the scene as it was before it.
    pub fn continue_gesture(&mut self, id: Id) -> Arc<Scene> {
        self.gesture.take_if(|gesture| gesture.id != id);
        let fresh = Gesture { id, before: Arc::clone(&self.scene), undo_steps: self.undo.len() };
        Arc::clone(&self.gesture.get_or_insert(fresh).before)
    }

    /// Makes the scene what it was before the gesture, with this one edit or with none.
    pub fn set_gesture_edit(&mut self, edit: Option<&Edit>) -> Result<(), String> {
        let Some(Gesture { before, undo_steps, .. }) = &self.gesture else { return Ok(()) };
        let text = edit.map_or_else(|| Ok(before.text.clone()), |edit| edit.apply(&before.text))?;
        let scene = self.scene_of(&text)?;
        self.undo.truncate(*undo_steps);
        if text != before.text {
            self.undo.push(Revision::of(&before.text, &self.outline));
            self.redo.clear();
        }
        self.show(scene);
        Ok(())
    }

    pub fn gesture(&self) -> Option<Id> {
        self.gesture.as_ref().map(|gesture| gesture.id)
    }

    pub fn end_gesture(&mut self) {
        self.gesture = None;
    }

    /// Undoes the gesture in hand, so that Redo still reaches what was typed.
    pub fn take_back_gesture(&mut self) -> Result<(), String> {
        let has_edit = self.gesture.take().is_some_and(|gesture| self.undo.len() > gesture.undo_steps);
        if has_edit { self.undo() } else { Ok(()) }
    }

    pub fn set_outline(&mut self, outline: Vec<DVec3>) {
        if outline != self.outline {
            self.begin_undo_step();
            self.outline = outline;
        }
    }

    /// Replaces the outline by the polygon that `edit` adds. One undo then takes the whole polygon back.
    pub fn finish_outline(&mut self, edit: &Edit) -> Result<(), String> {
        let text = self.scene.text.clone();
        self.edit(edit)?;
        self.outline.clear();
        while self.undo.pop_if(|step| step.text == text && !step.outline.is_empty()).is_some() {}
        if self.undo.last().is_none_or(|step| step.text != text) {
            self.undo.push(Revision::of(&text, &[]));
        }
        Ok(())
    }

    pub fn undo(&mut self) -> Result<(), String> {
        let Some(earlier) = self.undo.last().cloned() else { return Ok(()) };
        let left = self.go_to(earlier)?;
        self.undo.pop();
        self.redo.push(left);
        Ok(())
    }

    pub fn redo(&mut self) -> Result<(), String> {
        let Some(later) = self.redo.last().cloned() else { return Ok(()) };
        let left = self.go_to(later)?;
        self.redo.pop();
        self.undo.push(left);
        Ok(())
    }

    /// Returns the revision that it has left.
    fn go_to(&mut self, revision: Revision) -> Result<Revision, String> {
        let left = self.revision();
        self.show(self.scene_of(&revision.text)?);
        self.outline = revision.outline;
        self.gesture = None;
        Ok(left)
    }

    /// Notes that this scene is now stored at its source. `move_text` makes an earlier text fit that place.
    pub fn mark_stored(&mut self, scene: Scene, move_text: impl Fn(&str) -> String) {
        // What another program wrote has just been replaced, or left behind. Undo still reaches it.
        if let Some(text) = self.outside.take().filter(|_| scene.source == self.scene.source) {
            self.undo.push(Revision::of(&text, &[]));
        }
        for revision in self.undo.iter_mut().chain(&mut self.redo) {
            revision.text = move_text(&revision.text);
        }
        self.stored.clone_from(&scene.text);
        self.scene = Arc::new(scene);
        self.gesture = None;
        self.takes_outside = false;
        self.is_gone = false;
        self.error = None;
        self.reloader.ask();
    }

    /// Shows the file's text in place of the edits, as a step that can be undone.
    pub fn load_outside_change(&mut self) {
        self.takes_outside = true;
        self.reloader.ask();
    }

    /// Takes in what has been read meanwhile. Returns whether the file's text has taken the place of another.
    pub fn poll(&mut self) -> bool {
        let edited = (self.scene.text != self.stored).then_some(self.scene.text.as_str());
        let up = self.stored_up();
        let Some(Loaded { stored, edited }) = self.reloader.poll(&self.scene.source, up, edited) else { return false };
        let takes_outside = std::mem::take(&mut self.takes_outside);
        self.error = stored.as_ref().err().cloned();
        self.outside = None;
        self.is_gone = stored.is_err() && self.own_file().is_some_and(|file| !file.exists());
        match (stored, edited) {
            (Ok(file), _) if file.text == self.scene.text => self.adopt(file),
            (Ok(file), _) if takes_outside || !self.is_edited() => {
                // This is no edit of the user's, so what they have undone can still be redone.
                self.undo.push(Revision { precedes_reload: true, ..self.revision() });
                for revision in &mut self.redo {
                    revision.precedes_reload = true;
                }
                self.gesture = None;
                self.outline.clear();
                self.adopt(file);
                return true;
            }
            (stored, edited) => {
                self.outside = stored.as_ref().ok().map(|file| file.text.clone()).filter(|text| *text != self.stored);
                match edited.unwrap_or(stored) {
                    Ok(loaded) => self.take_models_of(&loaded),
                    Err(error) => self.error = self.error.take().or(Some(error)),
                }
            }
        }
        false
    }

    fn adopt(&mut self, file: Scene) {
        self.stored.clone_from(&file.text);
        if !file.is_same_as(&self.scene) {
            self.scene = Arc::new(file);
        }
    }

    fn take_models_of(&mut self, loaded: &Scene) {
        match loaded.with_text(&self.scene.source, &self.scene.text) {
            // The text has changed since the reading began.
            Ok(scene) if scene.lacks_a_model() => self.reloader.ask(),
            Ok(scene) if scene.is_same_as(&self.scene) => {}
            Ok(scene) => self.scene = Arc::new(scene),
            Err(error) => self.error = Some(error),
        }
    }
}
