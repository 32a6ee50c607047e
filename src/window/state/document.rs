//! The scene that is open, with its edits. This is the one home of undo, and of "is anything unsaved?".
//!
//! The text is the scene. Typing and every other edit change it at once, and read no file, so no load can overtake them.
//! While it has a mistake, the last good scene stays.

use std::sync::Arc;

use egui::Id;
use glam::DVec3;

use super::reloader::{Loaded, Reloader};
use super::typed::TypedScene;
use crate::scene::{Diagnostic, Edit, HandedFile, Placement, Scene, Source, Up};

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
    /// What could be redone before it. That comes back if it leaves no edit.
    redo: Vec<Revision>,
}

pub struct Document {
    typed: TypedScene,
    /// The vertices so far of the polygon that is being drawn.
    outline: Vec<DVec3>,
    /// The text as it was last read from the file, or written to it.
    stored: String,
    undo: Vec<Revision>,
    redo: Vec<Revision>,
    gesture: Option<Gesture>,
    /// Whether the last change was typed into the text, so that more typing may join its undo step.
    is_typing: bool,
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
    pub fn new(typed: TypedScene, reloader: Reloader) -> Self {
        Self {
            stored: typed.text().into(),
            typed,
            outline: Vec::new(),
            undo: Vec::new(),
            redo: Vec::new(),
            gesture: None,
            is_typing: false,
            outside: None,
            takes_outside: false,
            is_gone: false,
            error: None,
            reloader,
        }
    }

    /// Goes on from edits that were made to the text `stored`.
    pub fn resumed(typed: TypedScene, outline: Vec<DVec3>, stored: String, mut reloader: Reloader) -> Self {
        reloader.ask();
        let undo = vec![Revision::of(&stored, &[])];
        // A copy with no edits in it was kept because its file had gone.
        let is_gone = typed.text() == stored && outline.is_empty();
        Self { outline, stored, undo, is_gone, ..Self::new(typed, reloader) }
    }

    /// The id of the pane in which the text is typed.
    pub fn text_id() -> Id {
        Id::new("the scene's text")
    }

    pub fn text(&self) -> &str {
        self.typed.text()
    }

    /// That of the last text with no mistake.
    pub fn scene(&self) -> &Arc<Scene> {
        self.typed.scene()
    }

    pub fn mistake(&self) -> Option<&Diagnostic> {
        self.typed.mistake()
    }

    /// Whether the scene has yet to catch up with a long text.
    pub fn is_reading(&self) -> bool {
        self.typed.is_reading()
    }

    /// The scene of the present text, which is what an edit can change.
    pub fn present_scene(&mut self) -> Result<Arc<Scene>, String> {
        self.changing(TypedScene::catch_up);
        match self.mistake().map(|mistake| mistake.line().unwrap_or(1)) {
            Some(line) => {
                Err(format!("Nothing was changed: first fix the mistake on line {line} of the text, or undo it."))
            }
            None => Ok(Arc::clone(self.scene())),
        }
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
        self.text() != self.stored || !self.outline.is_empty()
    }

    pub fn is_changed_outside(&self) -> bool {
        self.outside.is_some()
    }

    /// The file that Save writes to. A built-in scene or a bare model has none, and is saved as a copy.
    pub fn own_file(&self) -> Option<&std::path::Path> {
        self.scene().source.path().filter(|_| !self.scene().source.is_model())
    }

    fn revision(&self) -> Revision {
        Revision::of(self.text(), &self.outline)
    }

    fn begin_undo_step(&mut self) {
        self.end_gesture();
        self.undo.push(self.revision());
        self.redo.clear();
    }

    /// Changes the text or its scene, and has the models read that it then needs.
    fn changing(&mut self, change: impl FnOnce(&mut TypedScene)) {
        let before = Arc::clone(self.scene());
        change(&mut self.typed);
        let files = |scene: &Scene| -> Vec<String> {
            scene.file.models.iter().map(|model| model.path.clone()).filter(|it| !it.starts_with("builtin:")).collect()
        };
        let scene = self.scene();
        if !Arc::ptr_eq(&before, scene)
            && (files(scene) != files(&before) || scene.lacks_a_model() || self.error.is_some())
        {
            self.reloader.ask();
        }
    }

    fn show(&mut self, scene: Scene) {
        if scene.text != self.text() {
            self.changing(|typed| typed.set_scene(scene));
        }
    }

    /// Takes a typed text, whatever is wrong with it. If it `joins` the typing before it, they are undone as one.
    pub fn type_text(&mut self, text: String, joins: bool) {
        if text != self.text() {
            if !(joins && self.is_typing) {
                self.begin_undo_step();
            }
            self.is_typing = true;
            self.changing(|typed| typed.set_text(text));
        }
    }

    pub fn edit(&mut self, edit: &Edit) -> Result<(), String> {
        let scene = self.present_scene()?.edited(edit)?;
        if scene.text != self.text() {
            self.begin_undo_step();
            self.show(scene);
        }
        Ok(())
    }

    /// Stands a bare model up. While it has no edits that is only a way of reading its file, and leaves nothing unsaved.
    pub fn set_up(&mut self, up: Up) -> Result<(), String> {
        let scene = self.present_scene()?;
        let Some(model) = scene.bare_model() else { return Ok(()) };
        if self.is_edited() || !self.redo.is_empty() {
            let placement = Placement { rotate: up.rotate(), ..scene.file.models[model].placement() };
            return self.edit(&Edit::PlaceModel(model, placement));
        }
        self.stored = up.scene_text(&scene.source);
        self.typed.set_text(self.stored.clone());
        self.reloader.ask();
        Ok(())
    }

    /// In a page, puts more files beside the scene, in place of any that have their names.
    pub fn supply(&mut self, files: Vec<HandedFile>) {
        let source = self.scene().source.with_beside(&self.stored, files);
        self.typed.set_source(&source);
        self.reloader.ask();
    }

    /// A bare model's file has no text, so the one that counts as stored is that of some axis.
    fn stored_up(&self) -> Up {
        Up::ALL.into_iter().find(|up| up.scene_text(&self.scene().source) == self.stored).unwrap_or_default()
    }

    /// An edit that is undone together with the one before.
    pub fn amend(&mut self, edit: &Edit) -> Result<(), String> {
        self.end_gesture();
        let scene = self.present_scene()?.edited(edit)?;
        self.show(scene);
        Ok(())
    }

    /// Begins a gesture, unless it is the one in hand. Returns the scene as it was before it.
    pub fn continue_gesture(&mut self, id: Id) -> Result<Arc<Scene>, String> {
        self.gesture.take_if(|gesture| gesture.id != id);
        self.is_typing = false;
        let fresh = Gesture { id, before: self.present_scene()?, undo_steps: self.undo.len(), redo: Vec::new() };
        Ok(Arc::clone(&self.gesture.get_or_insert(fresh).before))
    }

    /// Makes the scene what it was before the gesture, with this one edit or with none.
    pub fn set_gesture_edit(&mut self, edit: Option<&Edit>) -> Result<(), String> {
        let Some(Gesture { before, undo_steps, redo, .. }) = &mut self.gesture else { return Ok(()) };
        let scene = edit.map_or_else(|| Ok(Scene::clone(before)), |edit| before.edited(edit))?;
        self.undo.truncate(*undo_steps);
        if scene.text == before.text {
            self.redo.append(redo);
        } else {
            self.undo.push(Revision::of(&before.text, &self.outline));
            redo.append(&mut self.redo);
        }
        self.show(scene);
        Ok(())
    }

    /// The id of what is being dragged or typed in.
    pub fn gesture(&self) -> Option<Id> {
        self.gesture.as_ref().map(|gesture| gesture.id).or(self.is_typing.then(Self::text_id))
    }

    pub fn end_gesture(&mut self) {
        self.gesture = None;
        self.is_typing = false;
    }

    /// Undoes the gesture in hand, so that Redo still reaches what was typed.
    pub fn take_back_gesture(&mut self) {
        if let Some(gesture) = self.gesture.take().filter(|gesture| self.undo.len() > gesture.undo_steps) {
            self.redo = gesture.redo;
            self.undo();
        }
    }

    pub fn set_outline(&mut self, outline: Vec<DVec3>) {
        if outline != self.outline {
            self.begin_undo_step();
            self.outline = outline;
        }
    }

    /// Replaces the outline by the polygon that `edit` adds. One undo then takes the whole polygon back.
    pub fn finish_outline(&mut self, edit: &Edit) -> Result<(), String> {
        let text = self.text().to_owned();
        self.edit(edit)?;
        self.outline.clear();
        while self.undo.pop_if(|step| step.text == text && !step.outline.is_empty()).is_some() {}
        if self.undo.last().is_none_or(|step| step.text != text) {
            self.undo.push(Revision::of(&text, &[]));
        }
        Ok(())
    }

    pub fn undo(&mut self) {
        if let Some(earlier) = self.undo.pop() {
            let left = self.go_to(earlier);
            self.redo.push(left);
        }
    }

    pub fn redo(&mut self) {
        if let Some(later) = self.redo.pop() {
            let left = self.go_to(later);
            self.undo.push(left);
        }
    }

    /// Returns the revision that it has left.
    fn go_to(&mut self, revision: Revision) -> Revision {
        let left = self.revision();
        self.changing(|typed| typed.set_text(revision.text));
        self.outline = revision.outline;
        self.end_gesture();
        left
    }

    /// Notes that the text is now stored at this source. `move_text` makes a text fit that place.
    pub fn mark_stored(&mut self, source: &Source, move_text: impl Fn(&str) -> String) {
        // What another program wrote has just been replaced, or left behind. Undo still reaches it.
        if let Some(text) = self.outside.take().filter(|_| *source == self.scene().source) {
            self.undo.push(Revision::of(&text, &[]));
        }
        for revision in self.undo.iter_mut().chain(&mut self.redo) {
            revision.text = move_text(&revision.text);
        }
        self.stored = move_text(self.text());
        self.typed.set_source(source);
        self.typed.set_text(self.stored.clone());
        self.end_gesture();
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
        self.changing(TypedScene::poll);
        let scene = Arc::clone(self.scene());
        let edited = (scene.text != self.stored).then_some(scene.text.as_str());
        let up = self.stored_up();
        let Some(Loaded { text, stored, edited }) = self.reloader.poll(&scene.source, up, edited) else { return false };
        let takes_outside = std::mem::take(&mut self.takes_outside);
        self.error = None;
        self.outside = None;
        self.is_gone = stored.is_err() && self.own_file().is_some_and(|file| !file.exists());
        let is_shown = text.as_deref() == Some(self.text());
        match text {
            Some(text) if is_shown || takes_outside || !self.is_edited() => {
                if !is_shown {
                    self.make_way_for_file();
                }
                self.stored.clone_from(&text);
                match stored {
                    Ok(file) if is_shown && file.is_same_as(&scene) && self.mistake().is_none() => {}
                    Ok(file) => self.typed.set_scene(file),
                    Err(error) if text == scene.text && is_shown => self.error = Some(error),
                    Err(error) => {
                        self.typed.set_mistaken(text, error);
                        if let Some(Ok(loaded)) = edited {
                            self.take_models_of(&loaded);
                        }
                    }
                }
                return !is_shown;
            }
            Some(text) => self.outside = Some(text).filter(|text| *text != self.stored),
            None => self.error = stored.as_ref().err().cloned(),
        }
        match edited.unwrap_or(stored) {
            Ok(loaded) => self.take_models_of(&loaded),
            Err(error) if self.outside.is_none() || scene.text != self.stored => {
                self.error = self.error.take().or(Some(error));
            }
            Err(_) => {}
        }
        false
    }

    /// A reload is no edit of the user's, so what they have undone can still be redone.
    fn make_way_for_file(&mut self) {
        self.undo.push(Revision { precedes_reload: true, ..self.revision() });
        for revision in &mut self.redo {
            revision.precedes_reload = true;
        }
        self.end_gesture();
        self.outline.clear();
    }

    fn take_models_of(&mut self, loaded: &Scene) {
        let shown = self.scene();
        match loaded.with_text(&shown.source, &shown.text) {
            // The text has changed since the reading began.
            Ok(scene) if scene.lacks_a_model() => self.reloader.ask(),
            Ok(scene) if scene.is_same_as(shown) => {}
            Ok(scene) => self.typed.renew_scene(scene),
            Err(error) => self.error = Some(error),
        }
    }
}
