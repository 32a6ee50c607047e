//! Files that are chosen together, or that a browser hands over one after the other.

use std::sync::Arc;

use crate::scene::{Source, has_model_ending};
use crate::text::{listed, printable};
use crate::window::state::WindowState;
#[cfg(any(target_arch = "wasm32", test))]
use crate::{scene::HandedFile, window::Launch, window::state::Opening};

/// A page is told no folders, so files that the scene needs may come after it.
#[cfg(any(target_arch = "wasm32", test))]
pub fn take(state: &mut WindowState, files: Vec<HandedFile>, launch: Option<Launch>) {
    let Some(source) = Source::among(files.clone()) else { return };
    let names: Vec<String> = files.iter().map(|(name, _)| name.clone()).collect();
    let adds_model = std::mem::take(&mut state.editor.awaits_model) && source.is_model();
    let are_companions = names.iter().all(|name| Source::is_companion(name));
    let scene = state.document.scene();
    // A scene that has not opened may be waiting for just these.
    let waits = |opening: &mut Opening| {
        let is_named = |name: &String| opening.broken_text.as_ref().is_some_and(|text| text.contains(name.as_str()));
        let is_needed = are_companions || (!opening.source.is_model() && source.is_model() && is_named(&source.name()));
        is_needed && matches!(opening.source, Source::Bytes { .. })
    };
    if let Some(Opening { source, launch, others, .. }) = state.opening.take_if(waits) {
        state.opening = Some(Opening { others, ..Opening::new(source.with_beside("", files), launch, state.wake) });
    } else if are_companions && scene.source.handed_models().is_empty() {
        state.complain(printable(&format!("{} belongs to a model. Open the model first, or both together.", names[0])));
    } else if are_companions {
        state.document.supply(files);
        state.inform(printable(&format!("The scene's models are read anew, with {} beside them.", listed(&names))));
    } else if adds_model {
        state.document.supply(files);
        state.editor.waiting_models.extend(names.into_iter().filter(|name| !Source::is_companion(name)));
    } else if source.is_model() && scene.lacks_a_model_of(&source) {
        state.document.supply(files);
    } else {
        if let Some(launch) = &launch {
            super::viewing::show_tab(state, launch.fitting_tab(true));
        }
        let others = names.into_iter().filter(|name| *name != source.name()).collect();
        state.opening = Some(Opening { others, ..Opening::new(source, launch, state.wake) });
    }
}

/// Models that were chosen with a model join it. Of any other file that is of no use, the user is told.
pub fn take_others(state: &mut WindowState, mut others: Vec<String>) {
    let scene = Arc::clone(state.document.scene());
    let file_name = |path: &str| path.rsplit(['/', '\\']).next().unwrap_or_default().to_lowercase();
    let is_named = |path: &str| scene.file.models.iter().any(|model| file_name(&model.path) == file_name(path));
    others.retain(|path| !Source::is_companion(path) && !is_named(path));
    let (joining, unused): (Vec<_>, Vec<_>) =
        others.into_iter().partition(|path| scene.source.is_model() && has_model_ending(path));
    let added = (!joining.is_empty()).then(|| format!("Added beside it: {}.", listed(&joining)));
    let left = (!unused.is_empty()).then(|| format!("Not opened, since it does not use them: {}.", listed(&unused)));
    let news: Vec<String> = added.into_iter().chain(left).collect();
    if !news.is_empty() {
        state.inform(printable(&format!("Opened {}. {}", scene.source.name(), news.join(" "))));
    }
    state.editor.waiting_models = joining;
}
