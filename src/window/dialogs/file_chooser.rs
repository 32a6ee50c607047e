//! Choosing a file. The dialog is drawn by egui, so it works wherever the window does.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{Align2, Context, Key, Vec2, vec2};
use egui_file_dialog::{DialogState, FileDialog};

use super::DialogView;
use super::modal::take_key;
use crate::scene::Source;
use crate::window::commands::{Command, EditCommand, FileCommand};
use crate::window::state::{FilePurpose, WindowState};
use crate::window::widgets::Screen;

/// For so long, another Enter may be part of the same press, and must not confirm that a file is replaced.
const DEAF_SECONDS: f64 = 0.5;

pub struct FileChooser {
    dialog: FileDialog,
    purpose: FilePurpose,
    last_enter: f64,
}

fn ends_in(path: &Path, endings: &[&str]) -> bool {
    path.extension().is_some_and(|found| endings.iter().any(|ending| found.eq_ignore_ascii_case(ending)))
}

impl FileChooser {
    pub fn new(state: &WindowState, purpose: FilePurpose) -> Self {
        let source = &state.viewpoint.scene.source;
        let file = source.path().and_then(|path| std::path::absolute(path).ok());
        let folder = file.and_then(|file| file.parent().map(PathBuf::from)).or_else(|| std::env::current_dir().ok());
        let (title, kind, endings): (_, _, &[&str]) = match purpose {
            FilePurpose::Open => ("Open a file", "Scenes and models", &["ron", "obj"]),
            FilePurpose::AddModel => ("Add a model", "Models", &["obj"]),
            FilePurpose::SaveAs(_) => ("Save the scene as", "Scenes", &["ron"]),
        };
        let mut dialog = FileDialog::new()
            .title(title)
            .initial_directory(folder.unwrap_or_default())
            .default_file_name(&Path::new(&source.name()).with_extension("ron").to_string_lossy())
            .add_file_filter(kind, Arc::new(move |path| ends_in(path, endings)))
            .default_file_filter(kind)
            .anchor(Align2::CENTER_CENTER, Vec2::ZERO)
            .default_size(vec2(700.0, 400.0))
            .show_devices(false)
            .show_pinned_folders(false)
            .load_via_thread(false);
        if matches!(purpose, FilePurpose::SaveAs(_)) {
            dialog.save_file();
        } else {
            dialog.pick_file();
        }
        Self { dialog, purpose, last_enter: f64::MIN }
    }

    fn command(&self, state: &WindowState, mut path: PathBuf) -> Command {
        match &self.purpose {
            FilePurpose::Open => FileCommand::Open(Source::File(path)).into(),
            FilePurpose::AddModel => EditCommand::AddModel(state.viewpoint.scene.source.written_path(&path)).into(),
            FilePurpose::SaveAs(then) => {
                // The dialog has asked about replacing the file, but only under the name that was typed.
                let overwrite = ends_in(&path, &["ron"]);
                if !overwrite {
                    path.as_mut_os_string().push(".ron");
                }
                FileCommand::SaveTo { path, overwrite, then: then.clone() }.into()
            }
        }
    }
}

impl DialogView for FileChooser {
    fn show(&mut self, context: &Context, screen: &mut Screen) {
        if matches!(self.purpose, FilePurpose::SaveAs(_)) && context.input(|input| input.key_pressed(Key::Enter)) {
            let now = context.input(|input| input.time);
            if now - std::mem::replace(&mut self.last_enter, now) < DEAF_SECONDS {
                take_key(context, Key::Enter);
            }
        }
        if take_key(context, Key::Escape) {
            return screen.send(Command::CloseDialog);
        }
        // The dialog writes the chosen name in the colour of a selection's background, which in our themes is faint.
        let style = context.style();
        context.style_mut(|style| style.visuals.selection.bg_fill = screen.theme.faint);
        self.dialog.update(context);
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
