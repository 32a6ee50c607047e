//! Opening, restoring and closing. No way out of a scene gets past the question about its edits.

use std::path::PathBuf;
use std::sync::Arc;

use super::{drawing, saving, viewing};
use crate::platform::IN_PAGE;
use crate::scene::Source;
use crate::text::printable;
use crate::window::TabId;
use crate::window::state::{Dialog, Document, FilePurpose, HostRequest, Leaving, Opening, Reloader, WindowState};

#[derive(Clone)]
pub enum FileCommand {
    Open(Source),
    /// Opens a scene as a link asks.
    #[cfg(target_arch = "wasm32")]
    OpenWith(Source, Box<crate::window::Launch>),
    Browse,
    GiveUpOpening,
    /// Each of these three ends with what the user was about to do.
    Save(Option<Leaving>),
    SaveAs(Option<Leaving>),
    SaveTo {
        path: PathBuf,
        overwrite: bool,
        then: Option<Leaving>,
    },
    LoadOutsideChange,
    CloseError,
    /// Asks first if there are unsaved edits.
    Leave(Leaving),
    DiscardAndLeave(Leaving),
    DiscardRecovered(String),
}

pub fn apply(state: &mut WindowState, command: FileCommand) {
    state.document.end_gesture();
    match command {
        FileCommand::Open(source) if source.is_model() && state.document.supply(&source) => {}
        FileCommand::Open(source) => state.opening = Some(Opening::new(source, None, state.wake)),
        #[cfg(target_arch = "wasm32")]
        FileCommand::OpenWith(source, launch) => {
            viewing::show_tab(state, launch.tab);
            state.opening = Some(Opening::new(source, Some(*launch), state.wake));
        }
        FileCommand::Browse if IN_PAGE => state.requests.push(HostRequest::PickFiles),
        FileCommand::Browse => state.dialog = Some(Dialog::File(FilePurpose::Open)),
        FileCommand::GiveUpOpening => state.opening = None,
        FileCommand::Save(then) | FileCommand::SaveAs(then) if IN_PAGE => save(state, None, false, then),
        FileCommand::Save(then) => match state.document.own_file() {
            Some(path) => save(state, Some(path.to_owned()), false, then),
            None => state.dialog = Some(Dialog::File(FilePurpose::SaveAs(then))),
        },
        FileCommand::SaveAs(then) => state.dialog = Some(Dialog::File(FilePurpose::SaveAs(then))),
        FileCommand::SaveTo { path, overwrite, then } => save(state, Some(path), overwrite, then),
        FileCommand::LoadOutsideChange => state.document.load_outside_change(),
        FileCommand::CloseError => state.document.error = None,
        FileCommand::Leave(leaving) if state.document.is_unsaved() => state.dialog = Some(Dialog::Unsaved(leaving)),
        FileCommand::Leave(leaving) | FileCommand::DiscardAndLeave(leaving) => {
            state.recovery.discard(&mut state.storage);
            leave(state, leaving);
        }
        FileCommand::DiscardRecovered(name) => {
            state.recovery.found.retain(|(known, _)| *known != name);
            state.storage.remove(&name);
            state.dialog = state.recovery.found.last().map(|(next, _)| Dialog::Recover(next.clone()));
        }
    }
}

/// With no path, the scene is downloaded.
fn save(state: &mut WindowState, path: Option<PathBuf>, overwrite: bool, then: Option<Leaving>) {
    drawing::finish_drawing(state);
    let saved = match &path {
        Some(path) => saving::write(state, path, overwrite),
        None => saving::download(state).map(Some),
    };
    match saved {
        Ok(Some(report)) if state.document.is_unsaved() => {
            state.inform(format!("{report} The polygon that you are drawing is not in it: it needs three vertices."));
        }
        Ok(Some(report)) => state.inform(report),
        Ok(None) => return state.dialog = path.map(|path| Dialog::Conflict { path, then }),
        Err(cause) => return state.complain(printable(&cause)),
    }
    if let Some(leaving) = then {
        // The first vertices of a polygon have no place in the file, so they stay in the recovery copy.
        if let Err(error) = state.recovery.keep(&state.document, &mut state.storage, false) {
            return state.complain(format!("The polygon that you are drawing cannot be kept: {error}"));
        }
        state.recovery.set_aside();
        leave(state, leaving);
    }
}

fn leave(state: &mut WindowState, leaving: Leaving) {
    match leaving {
        Leaving::Quit => state.has_quit = true,
        Leaving::Open => {
            let is_loaded = |opening: &mut Opening| matches!(opening.outcome, Some(Ok(_)));
            let Some(Opening { outcome: Some(Ok(scene)), reloader, launch, tab, .. }) =
                state.opening.take_if(is_loaded)
            else {
                return;
            };
            match &scene.source {
                Source::File(path) => state.settings.add_recent(path),
                Source::Untitled => viewing::show_tab(state, TabId::Edit),
                _ => {}
            }
            if let Some(tab) = tab {
                viewing::show_tab(state, tab);
            }
            viewing::show_document(state, Document::new(scene, reloader), launch);
        }
        Leaving::Restore(name) => match state.recovery.find(&name).map(|copy| copy.document(Reloader::new(state.wake)))
        {
            Some(Ok(mut document)) => {
                document.supply(&state.viewpoint.scene.source);
                state.opening = None;
                state.recovery.take_over(&name);
                viewing::show_tab(state, TabId::Edit);
                viewing::show_document(state, document, None);
            }
            Some(Err(error)) => state.complain(format!("The edits cannot be restored: {}", error.summary())),
            None => {}
        },
    }
}

/// The question comes once the new scene has loaded, so it also covers the edits that were made meanwhile.
pub fn follow_opening(state: &mut WindowState) {
    let Some(opening) = &mut state.opening else { return };
    let up = opening.launch.as_ref().and_then(|launch| launch.up).unwrap_or_default();
    if let Some(loaded) = opening.reloader.poll(&opening.source, up, None) {
        opening.outcome = Some(loaded.stored);
    }
    let is_in_the_way =
        |dialog: &Dialog| state.document.is_unsaved() || !matches!(dialog, Dialog::Recover(_) | Dialog::Keys);
    if !matches!(opening.outcome, Some(Ok(_))) || state.dialog.as_ref().is_some_and(is_in_the_way) {
        return;
    }
    if opening.has_asked {
        state.opening = None;
    } else {
        opening.has_asked = true;
        apply(state, FileCommand::Leave(Leaving::Open));
    }
}

/// Takes in what another program has saved.
pub fn follow_file(state: &mut WindowState) {
    let before = Arc::clone(state.document.scene());
    let was_edited = state.document.is_edited();
    if !state.document.poll() {
        return;
    }
    // Edits that give way to the file must outlast the undo history.
    if was_edited {
        state.recovery.set_aside();
    }
    let after = &state.document.scene().file;
    state.editor.selection = state.editor.selection.and_then(|selection| selection.by_name(&before.file, after));
}
