//! Choosing one of the scene's elements.

use super::viewing;
use crate::run::Orbit;
use crate::scene::{Edit, Element};
use crate::window::state::{Selection, WindowState};

/// A camera is looked through once it is chosen, and an expectation shows the picture that it speaks of.
pub fn choose(state: &mut WindowState, selection: Selection) {
    if !selection.exists_in(&state.viewpoint.scene.file) {
        return;
    }
    let is_new = state.editor.selection.replace(selection).is_none_or(|old| old.element != selection.element);
    let camera = match selection.element {
        Element::Camera(index) if is_new => index,
        Element::Expectation(_) => 0,
        _ => return,
    };
    if camera != state.viewpoint.camera {
        state.editor.overview.reset();
    }
    state.viewpoint.camera = camera;
    state.viewpoint.orbit = Orbit::default();
}

/// Makes an edit, and chooses what that has added.
pub fn edit_and_choose(state: &mut WindowState, edit: &Edit) -> Result<(), String> {
    let before = state.document.present_scene()?;
    state.document.edit(edit)?;
    viewing::follow_document(state);
    let added = state.document.scene().file.elements().filter(|it| it.index() >= before.file.count_of(*it)).last();
    if let Some(element) = added {
        choose(state, element.into());
    }
    Ok(())
}
