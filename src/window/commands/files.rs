//! Opening, restoring and closing. No way out of a scene gets past the question about its edits.

use std::path::PathBuf;
use std::sync::Arc;

use super::{drawing, saving, taking, touring, viewing};
use crate::platform::IN_PAGE;
use crate::scene::{Scene, Source};
use crate::text::printable;
use crate::window::TabId;
use crate::window::state::{
    Dialog, Document, FilePurpose, HostRequest, Leaving, Opening, Reloader, TypedScene, WindowState,
};
#[cfg(any(target_arch = "wasm32", test))]
use crate::{scene::HandedFile, window::Launch};

#[derive(Clone)]
pub enum FileCommand {
    Open(Source),
    /// Files that were dropped together.
    OpenAll(Vec<PathBuf>),
    /// Files that a browser has handed over, and what a link asks to show of the first.
    #[cfg(any(target_arch = "wasm32", test))]
    Take(Vec<HandedFile>, Option<Box<Launch>>),
    Browse,
    BrowseForModel,
    /// Opens a scene that does not load, so that its text can be fixed.
    OpenBroken,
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
        FileCommand::Open(source) => state.opening = Some(Opening::new(source, None, state.wake)),
        FileCommand::OpenAll(mut paths) => {
            paths.sort_by_key(|path| Source::rank(&path.to_string_lossy()));
            let Some((first, others)) = paths.split_first() else { return };
            let source = Source::File(first.clone());
            let others = others.iter().map(|path| source.written_path(path)).collect();
            state.opening = Some(Opening { others, ..Opening::new(source, None, state.wake) });
        }
        #[cfg(any(target_arch = "wasm32", test))]
        FileCommand::Take(files, launch) => taking::take(state, files, launch.map(|launch| *launch)),
        FileCommand::Browse | FileCommand::BrowseForModel if IN_PAGE => {
            state.editor.awaits_model = matches!(command, FileCommand::BrowseForModel);
            state.requests.push(HostRequest::PickFiles);
        }
        FileCommand::Browse => state.dialog = Some(Dialog::File(FilePurpose::Open)),
        FileCommand::BrowseForModel => state.dialog = Some(Dialog::File(FilePurpose::AddModel)),
        FileCommand::OpenBroken => {
            if let Some(opening) = &mut state.opening {
                opening.opens_broken = true;
            }
        }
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
    touring::mark_outdated_words(state);
    let saved = match &path {
        Some(path) => saving::write(state, path, overwrite),
        None => Ok(Some(saving::download(state))),
    };
    match saved {
        Ok(Some(report)) if state.document.mistake().is_some() => {
            state.inform(format!("{report} It is just as you typed it, with its mistake."));
        }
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
            let Some(opening) = state.opening.take_if(|opening| opening.is_ready()) else { return };
            let Opening { source, outcome, broken_text, reloader, launch, tab, others, .. } = opening;
            if let Source::File(path) = &source {
                state.settings.add_recent(path);
            }
            let for_editing = (source.is_untitled() || broken_text.is_some()).then_some(TabId::Edit);
            if let Some(tab) = tab.or(for_editing) {
                viewing::show_tab(state, tab);
            }
            let document = match (state.recovery.holding(&source), outcome) {
                // The page has been loaded again, and its link has brought edits that are still unsaved.
                (Some(name), _) => restored(state, &name),
                (None, Some(Ok(scene))) => Some(Document::new(TypedScene::new(scene), reloader)),
                (None, outcome) => broken_text.zip(outcome.and_then(Result::err)).map(|(text, mistake)| {
                    let mut typed = TypedScene::new(Scene::blank(&source));
                    typed.set_mistaken(text, mistake);
                    Document::new(typed, reloader)
                }),
            };
            if let Some(document) = document {
                viewing::show_document(state, document, launch);
                taking::take_others(state, others);
            }
        }
        Leaving::Restore(name) => {
            let Some(mut document) = restored(state, &name) else { return };
            // A page keeps no model in a recovery copy.
            let open = &state.viewpoint.scene.source;
            if document.scene().lacks_a_model_of(open) {
                document.supply(open.handed_models());
            }
            state.opening = None;
            viewing::show_tab(state, TabId::Edit);
            viewing::show_document(state, document, None);
        }
    }
}

fn restored(state: &mut WindowState, name: &str) -> Option<Document> {
    let document = state.recovery.find(name)?.document(Reloader::new(state.wake));
    state.recovery.take_over(name);
    Some(document)
}

/// The question comes once the new scene has loaded, so it also covers the edits that were made meanwhile.
pub fn follow_opening(state: &mut WindowState) {
    let Some(opening) = &mut state.opening else { return };
    let up = opening.launch.as_ref().and_then(|launch| launch.up).unwrap_or_default();
    if let Some(loaded) = opening.reloader.poll(&opening.source, up, None) {
        opening.broken_text = loaded.text.filter(|_| loaded.stored.is_err() && !opening.source.is_model());
        opening.outcome = Some(loaded.stored);
    }
    let is_in_the_way =
        |dialog: &Dialog| state.document.is_unsaved() || !matches!(dialog, Dialog::Recover(_) | Dialog::Keys);
    if !opening.is_ready() || state.dialog.as_ref().is_some_and(is_in_the_way) {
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
    state.editor.selection = state.editor.selection.and_then(|selection| selection.carried_over(&before.file, after));
}
