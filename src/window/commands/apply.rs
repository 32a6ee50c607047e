//! The one function through which every command goes.

use super::{
    ArrangeCommand, EditCommand, FileCommand, LayoutCommand, LessonCommand, PracticeCommand, StepCommand, ViewCommand,
    arranging, diagnosing, editing, files, layout, learning, practising, stepping, viewing,
};
use crate::panes::Action;
use crate::platform::IN_PAGE;
use crate::scene::Source;
use crate::window::TabId;
use crate::window::state::{Dialog, HostRequest, WindowState, carried_scene, command_line, link_query};

#[derive(Clone)]
pub enum Command {
    File(FileCommand),
    Edit(EditCommand),
    Arrange(ArrangeCommand),
    Step(StepCommand),
    Practice(PracticeCommand),
    Lesson(LessonCommand),
    View(ViewCommand),
    Layout(LayoutCommand),
    /// A click in a pane.
    Pane(Action),
    ShowDialog(Dialog),
    CloseDialog,
    /// Tries the user's program on the probes anew.
    Diagnose,
    /// Opens the finding with this index in Compare.
    OpenFinding(usize),
    /// Copies the command or the link that reopens what the window shows.
    CopyPlace,
    Inform(String),
    Complain(String),
    CloseNotice,
    HideWarnings,
}

/// Lets a widget send `StepCommand::Play` for `Command::Step(StepCommand::Play)`.
macro_rules! wrap {
    ($($variant:ident($inner:ty)),*) => {$(
        impl From<$inner> for Command {
            fn from(inner: $inner) -> Self {
                Self::$variant(inner)
            }
        }
    )*};
}
wrap!(File(FileCommand), Edit(EditCommand), Step(StepCommand), View(ViewCommand), Layout(LayoutCommand));
wrap!(Arrange(ArrangeCommand), Lesson(LessonCommand), Practice(PracticeCommand), Pane(Action), ShowDialog(Dialog));

pub fn apply(state: &mut WindowState, command: Command) {
    match command {
        Command::File(command) => files::apply(state, command),
        Command::Edit(command) => editing::apply(state, command),
        Command::Arrange(command) => arranging::apply(state, command),
        Command::Step(command) => stepping::apply(&mut state.playback, command),
        Command::Practice(command) => practising::apply(state, command),
        Command::Lesson(command) => learning::apply(state, command),
        Command::View(command) => viewing::apply(state, command),
        Command::Layout(command) => layout::apply(state, command),
        Command::Pane(Action::GoTo(step)) => state.playback.go(step),
        Command::Pane(Action::GoInto(position)) => state.playback.go(position),
        Command::Pane(Action::PickFace(face)) => state.focus.face = Some(face),
        Command::Pane(Action::ShowFace) => state.focus.shows_face = true,
        Command::Pane(Action::OpenLevel(level)) => state.focus.level = level,
        Command::ShowDialog(dialog) => {
            // A figure is of a step.
            if dialog == Dialog::Export && !state.tab.steps() {
                viewing::show_tab(state, TabId::Step);
            }
            // While a finding is open, the list is only being looked at again.
            if dialog == Dialog::Diagnosis && state.diagnosis.finding_in(&state.viewpoint.scene.source).is_none() {
                diagnosing::diagnose(state);
            }
            state.playback.is_playing = false;
            state.dialog = Some(dialog);
        }
        Command::CloseDialog => {
            state.diagnosis.cancel();
            state.dialog = None;
        }
        Command::Diagnose => diagnosing::diagnose(state),
        Command::OpenFinding(index) => diagnosing::open_finding(state, index),
        Command::CopyPlace if IN_PAGE => copy_link(state),
        Command::CopyPlace => copy_command(state),
        Command::Inform(text) => state.inform(text),
        Command::Complain(text) => state.complain(text),
        Command::CloseNotice => state.notice = None,
        Command::HideWarnings => state.hides_warnings = true,
    }
    viewing::follow_document(state);
}

fn copy_command(state: &mut WindowState) {
    if state.viewpoint.scene.source.is_untitled() {
        return state.inform("Nothing was copied: save the scene first, so that it has a name.");
    }
    let command = command_line(state);
    let caveat = if state.document.is_edited() { "\nIt opens the scene without your unsaved edits." } else { "" };
    state.quote(format!("Copied: {command}{caveat}"));
    state.requests.push(HostRequest::Copy(command));
}

fn copy_link(state: &mut WindowState) {
    let caveat = match (carried_scene(state), &state.viewpoint.scene.source) {
        (None, _) => String::new(),
        (Some(Ok(_)), _) if state.document.mistake().is_some() => " It carries the last good scene.".into(),
        (Some(Ok(_)), _) => " It carries the scene as it is now.".into(),
        (Some(Err(cause)), Source::Untitled(_)) => return state.inform(format!("Nothing was copied: {cause}.")),
        (Some(Err(cause)), Source::Builtin(_)) => format!(" It opens the scene without your edits: {cause}."),
        (Some(Err(cause)), _) => format!(" It only names your file, so send that too: {cause}."),
    };
    state.requests.push(HostRequest::CopyLink(link_query(state)));
    state.inform(format!("Copied a link to this view.{caveat}"));
}
