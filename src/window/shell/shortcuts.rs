//! What the keys do.

use egui::{Event, Key};
use glam::DVec3;

use crate::figure::Look;
use crate::figure::viewport::Zoom;
use crate::platform::IN_PAGE;
use crate::window::TabId;
use crate::window::commands::{Command, EditCommand, FileCommand, LayoutCommand, LessonCommand, ViewCommand};
use crate::window::state::{Dialog, Document, Leaving, WindowState};
use crate::window::tabs::Tab;

/// `is_typing` tells whether a text field has the focus. It then gets all keys but those with Ctrl.
pub fn shortcut(state: &WindowState, tab: &dyn Tab, event: &Event, is_typing: bool) -> Option<Command> {
    let is_free = state.dialog.is_none();
    let is_typing = is_typing && !tab.passes_field(state, event);
    let &Event::Key { key, pressed: true, repeat, modifiers, .. } = event else {
        return (*event == Event::Copy && is_free && !is_typing).then_some(Command::CopyPlace);
    };
    let walk = walking_key(key, modifiers.shift).filter(|_| state.is_walking && !modifiers.command);
    if repeat && !acts_while_held(key) && walk.is_none() {
        return None;
    }
    match key {
        Key::Q if modifiers.command && !IN_PAGE => Some(FileCommand::Leave(Leaving::Quit).into()),
        Key::Plus | Key::Equals if modifiers.command => Some(LayoutCommand::ScaleText(Some(1.0)).into()),
        Key::Minus if modifiers.command => Some(LayoutCommand::ScaleText(Some(-1.0)).into()),
        Key::Num0 if modifiers.command => Some(LayoutCommand::ScaleText(None).into()),
        _ if !is_free => None,
        // There it may be meant for an answer, and an edit would be undone unseen.
        Key::Z | Key::Y if modifiers.command && (state.tab == TabId::Lesson || state.is_practising()) => None,
        _ if modifiers.command => with_command(key, modifiers.shift),
        Key::Escape if state.document.gesture().is_some_and(|id| id != Document::text_id()) => {
            Some(EditCommand::TakeBackGesture.into())
        }
        _ if is_typing => None,
        _ if walk.is_some() => walk.map(Command::View),
        _ => tab.key(state, key, modifiers.shift).or_else(|| everywhere(state, key, modifiers.shift)),
    }
}

/// While the camera walks, these come before all other meanings of their keys.
fn walking_key(key: Key, shift: bool) -> Option<ViewCommand> {
    const DEGREES: f64 = 3.0;
    let haste = if shift { 5.0 } else { 1.0 };
    Some(match key {
        Key::W | Key::ArrowUp => ViewCommand::Walk(DVec3::Z * haste),
        Key::S | Key::ArrowDown => ViewCommand::Walk(DVec3::NEG_Z * haste),
        Key::A => ViewCommand::Walk(DVec3::NEG_X * haste),
        Key::D => ViewCommand::Walk(DVec3::X * haste),
        Key::Q => ViewCommand::Walk(DVec3::NEG_Y * haste),
        Key::E => ViewCommand::Walk(DVec3::Y * haste),
        Key::ArrowLeft => ViewCommand::LookAround(DEGREES * haste, 0.0),
        Key::ArrowRight => ViewCommand::LookAround(-DEGREES * haste, 0.0),
        Key::PageUp => ViewCommand::LookAround(0.0, -DEGREES * haste),
        Key::PageDown => ViewCommand::LookAround(0.0, DEGREES * haste),
        Key::Escape => ViewCommand::Walking(false),
        _ => return None,
    })
}

fn acts_while_held(key: Key) -> bool {
    matches!(key, Key::I | Key::K | Key::N | Key::O | Key::U | Key::Z | Key::Y | Key::Plus | Key::Equals | Key::Minus)
}

fn with_command(key: Key, shift: bool) -> Option<Command> {
    Some(match key {
        Key::N => Dialog::New.into(),
        Key::O => FileCommand::Browse.into(),
        Key::S if shift => FileCommand::SaveAs(None).into(),
        Key::S => FileCommand::Save(None).into(),
        Key::Z if !shift => EditCommand::Undo.into(),
        Key::Z | Key::Y => EditCommand::Redo.into(),
        _ => return None,
    })
}

fn everywhere(state: &WindowState, key: Key, shift: bool) -> Option<Command> {
    // In practice, a digit is meant as an answer. In the Edit tab, the algorithm is a field of the scene.
    let chooses = !matches!(state.tab, TabId::Lesson | TabId::Practice | TabId::Edit);
    if let Some(digit) = key.name().parse::<usize>().ok().filter(|_| chooses) {
        let place = (digit + 9) % 10 + if shift { 10 } else { 0 };
        let algorithm = state.registry.by_keys().into_iter().nth(place)??;
        return Some(ViewCommand::Choose(state.registry.as_in_scene(algorithm, &state.viewpoint.scene)).into());
    }
    let look = state.focus.look;
    let command = match key {
        Key::S => ViewCommand::ShowTab(TabId::Step),
        Key::P => ViewCommand::ShowTab(TabId::Practice),
        Key::C => ViewCommand::ShowTab(TabId::Compare),
        Key::F => ViewCommand::ShowTab(TabId::Fast),
        Key::E => ViewCommand::ShowTab(TabId::Edit),
        Key::H => return Some(LessonCommand::Resume.into()),
        // A stop says how its panes look.
        Key::D | Key::V | Key::B | Key::L if state.tab == TabId::Lesson => return None,
        Key::D => ViewCommand::Look(if look == Look::Depth { Look::Shaded } else { Look::Depth }),
        Key::V => ViewCommand::Look([Look::Depth, Look::Faces, Look::Overdraw, Look::Shaded][look as usize]),
        Key::B => ViewCommand::Numbers(!state.shows_numbers()),
        Key::W if state.tab.lets_walk() => ViewCommand::Walking(true),
        Key::L => ViewCommand::Loupe(state.focus.hides_loupe),
        Key::M => return Some(LayoutCommand::Animate(!state.settings.animates).into()),
        Key::R => ViewCommand::RunAgain,
        Key::Z => ViewCommand::Zoom(Zoom::default()),
        Key::Escape => ViewCommand::Escape,
        Key::T => return Some(LayoutCommand::ToggleTheme.into()),
        Key::Questionmark => return Some(Dialog::Keys.into()),
        _ => return None,
    };
    Some(command.into())
}
