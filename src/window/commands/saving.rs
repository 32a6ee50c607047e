//! Writing the scene to a file, or handing it to the browser.

use std::path::Path;
use std::sync::Arc;

use crate::scene::Source;
use crate::window::state::{HostRequest, WindowState};

/// Returns what to tell the user, or `None` if the file holds a text that the window has not read.
#[cfg(not(target_arch = "wasm32"))]
pub fn write(state: &mut WindowState, path: &Path, overwrite: bool) -> Result<Option<String>, String> {
    use crate::scene::{SaveError, save};

    let document = &mut state.document;
    let before = Arc::clone(document.scene());
    let is_own = document.own_file() == Some(path);
    let move_text = |text: &str| if is_own { text.to_owned() } else { before.moved_text(text, path) };
    let not_saved = |cause: &str| format!("{} was not saved: {cause}", path.display());
    match save(path, &move_text(document.text()), (is_own && path.exists()).then(|| document.stored()), overwrite) {
        Ok(()) => document.mark_stored(&Source::File(path.into()), move_text),
        Err(SaveError::ChangedOutside) => return Ok(None),
        Err(error) => return Err(not_saved(&error.to_string())),
    }
    state.settings.add_recent(path);
    Ok(Some(format!("Saved {}.", crate::text::printable(&path.to_string_lossy()))))
}

#[cfg(target_arch = "wasm32")]
pub fn write(_: &mut WindowState, _: &Path, _: bool) -> Result<Option<String>, String> {
    Err("a page cannot write files".into())
}

/// Makes the scene a RON file in memory, as the download leaves it on the user's disk.
pub fn download(state: &mut WindowState) -> String {
    let scene = Arc::clone(state.document.scene());
    let name = scene.source.ron_name();
    let text = state.document.text().to_owned();
    let report = format!("Sent {} to the browser's downloads.", crate::text::printable(&name));
    // A built-in scene that was not changed is still one that a link can name.
    if text != state.document.stored() {
        let beside = scene.source.handed_models().into();
        let source = Source::Bytes { name: name.clone(), bytes: text.as_bytes().into(), beside };
        state.document.mark_stored(&source, str::to_owned);
    }
    state.requests.push(HostRequest::Download { name, text });
    report
}
