//! Choosing a file. The dialog is drawn by egui, so it works wherever the window does.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{Align2, Context, Event, Key, Modifiers, Vec2, vec2};
use egui_file_dialog::{DialogState, FileDialog};

use super::DialogView;
use super::modal::take_key;
use crate::scene::{Source, has_model_ending};
use crate::window::commands::{Command, EditCommand, FileCommand};
use crate::window::state::{FilePurpose, WindowState};
use crate::window::widgets::Screen;

const ABOUT_SAVING: &str = "A name gets the ending .ron if it lacks it.\n\nPaths to models are made to fit the folder.";

pub struct FileChooser {
    dialog: FileDialog,
    purpose: FilePurpose,
    is_asking: bool,
}

fn is_scene(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("ron"))
}

fn is_model(path: &Path) -> bool {
    has_model_ending(&path.to_string_lossy())
}

impl FileChooser {
    pub fn new(state: &WindowState, purpose: FilePurpose) -> Self {
        let source = &state.viewpoint.scene.source;
        let file = source.path().and_then(|path| std::path::absolute(path).ok());
        let folder = file.and_then(|file| file.ancestors().find(|folder| folder.is_dir()).map(PathBuf::from));
        let folder = folder.or_else(|| std::env::current_dir().ok());
        let (title, kind, is_listed): (_, _, fn(&Path) -> bool) = match purpose {
            FilePurpose::Open => ("Open a file", "Scenes and models", |path| is_scene(path) || is_model(path)),
            FilePurpose::AddModel => ("Add a model", "Models", is_model),
            FilePurpose::SaveAs(_) => ("Save the scene as", "Scenes", is_scene),
        };
        let mut dialog = FileDialog::new()
            .title(title)
            .initial_directory(folder.unwrap_or_default())
            .default_file_name(&source.ron_name())
            .add_file_filter(kind, Arc::new(is_listed))
            .default_file_filter(kind)
            .anchor(Align2::CENTER_CENTER, Vec2::ZERO)
            .default_size(vec2(700.0, 400.0))
            // On Windows no folder leads to another drive.
            .show_devices(cfg!(windows))
            .show_pinned_folders(false)
            .load_via_thread(false);
        if matches!(purpose, FilePurpose::SaveAs(_)) {
            dialog.save_file();
        } else {
            dialog.pick_file();
        }
        Self { dialog, purpose, is_asking: false }
    }

    /// The dialog's own question about an existing file takes Enter for "overwrite", so it is passed over for ours.
    /// It is known to be open when the panel on the right is not drawn.
    fn update_for_saving(&mut self, context: &Context) {
        if self.is_asking {
            let modifiers = Modifiers::NONE;
            let enter = Event::Key { key: Key::Enter, physical_key: None, pressed: true, repeat: false, modifiers };
            context.input_mut(|input| input.events.push(enter));
        }
        self.is_asking = true;
        self.dialog.set_right_panel_width(140.0);
        self.dialog.update_with_right_panel_ui(context, &mut |ui, _| {
            self.is_asking = false;
            ui.small(ABOUT_SAVING);
        });
        if self.is_asking {
            context.request_repaint();
        }
    }

    fn command(&self, state: &WindowState, mut path: PathBuf) -> Command {
        match &self.purpose {
            FilePurpose::Open => FileCommand::Open(Source::File(path)).into(),
            FilePurpose::AddModel => EditCommand::AddModel(state.viewpoint.scene.source.written_path(&path)).into(),
            FilePurpose::SaveAs(then) => {
                if !is_scene(&path) {
                    path.as_mut_os_string().push(".ron");
                }
                FileCommand::SaveTo { path, overwrite: false, then: then.clone() }.into()
            }
        }
    }
}

impl DialogView for FileChooser {
    fn show(&mut self, context: &Context, screen: &mut Screen) {
        if take_key(context, Key::Escape) {
            return screen.send(Command::CloseDialog);
        }
        // The dialog writes the chosen name in the colour of a selection's background, which in our themes is faint.
        let style = context.style();
        context.style_mut(|style| style.visuals.selection.bg_fill = screen.theme.faint);
        if matches!(self.purpose, FilePurpose::SaveAs(_)) {
            self.update_for_saving(context);
        } else {
            self.dialog.update(context);
        }
        context.set_style(style);
        match self.dialog.state() {
            DialogState::Open => {}
            DialogState::Picked(path) => {
                screen.commands.extend([Command::CloseDialog, self.command(screen.state, path)]);
            }
            _ => screen.send(Command::CloseDialog),
        }
    }
}
