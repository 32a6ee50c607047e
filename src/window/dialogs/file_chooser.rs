//! Choosing a file. The dialog is drawn by egui, so it works wherever the window does.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{Align2, Context, Event, Id, Key, Modifiers, TextEdit, Vec2, vec2};
use egui_file_dialog::{DialogState, FileDialog};

use super::DialogView;
use super::modal::take_key;
use crate::scene::{Source, has_model_ending};
use crate::text::printable;
use crate::window::commands::{Addition, Command, EditCommand, FileCommand};
use crate::window::state::{FilePurpose, WindowState};
use crate::window::widgets::Screen;

const ABOUT_SAVING: &str = "A name gets the ending .ron if it lacks it.\n\nPaths to models are made to fit the folder.";

pub struct FileChooser {
    dialog: FileDialog,
    purpose: FilePurpose,
    is_asking: bool,
    /// Where it opened, which is where a typed path starts.
    folder: PathBuf,
    typed: String,
    /// Whether Enter has found nothing at the typed path.
    is_missing: bool,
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
        Self::in_folder(source, purpose, folder.or_else(|| std::env::current_dir().ok()).unwrap_or_default())
    }

    fn in_folder(source: &Source, purpose: FilePurpose, folder: PathBuf) -> Self {
        let (title, kind, is_listed): (_, _, fn(&Path) -> bool) = match purpose {
            FilePurpose::Open => ("Open a file", "Scenes and models", |path| is_scene(path) || is_model(path)),
            FilePurpose::AddModel => ("Add a model", "Models", is_model),
            FilePurpose::SaveAs(_) => ("Save the scene as", "Scenes", is_scene),
        };
        let mut dialog = FileDialog::new()
            .title(title)
            .initial_directory(folder.clone())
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
        Self { dialog, purpose, is_asking: false, folder, typed: String::new(), is_missing: false }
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

    /// What is typed with no field in hand is a path, which the dialog would take for a search. Returns it at Enter.
    fn update_for_opening(&mut self, context: &Context) -> Option<PathBuf> {
        let id = Id::new("typed path");
        let is_text = |event: &Event| matches!(event, Event::Text(_) | Event::Paste(_));
        if context.memory(|memory| memory.focused().is_none())
            && context.input(|input| input.events.iter().any(is_text))
        {
            context.memory_mut(|memory| memory.request_focus(id));
        }
        let is_entered = context.memory(|memory| memory.has_focus(id)) && take_key(context, Key::Enter);
        self.dialog.set_right_panel_width(220.0);
        self.dialog.update_with_right_panel_ui(context, &mut |ui, _| {
            ui.small("Or type a path, and press Enter.");
            let field = TextEdit::multiline(&mut self.typed).id(id).desired_rows(2).desired_width(200.0);
            self.is_missing &= !ui.add(field).changed();
            if self.is_missing {
                ui.colored_label(ui.visuals().error_fg_color, "There is no such file.");
            }
            ui.small(printable(&format!("A name alone is looked for in {}.", self.folder.display())));
        });
        let typed = Path::new(self.typed.trim().trim_matches('"'));
        let in_home = typed.strip_prefix("~").ok().zip(std::env::home_dir()).map(|(rest, home)| home.join(rest));
        is_entered.then(|| self.folder.join(in_home.as_deref().unwrap_or(typed)))
    }

    fn command(&self, state: &WindowState, mut path: PathBuf) -> Command {
        match &self.purpose {
            FilePurpose::Open => FileCommand::Open(Source::File(path)).into(),
            FilePurpose::AddModel => {
                EditCommand::Add(Addition::Model(state.viewpoint.scene.source.written_path(&path))).into()
            }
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
        } else if let Some(path) = self.update_for_opening(context) {
            self.is_missing = !path.exists();
            if path.is_dir() {
                *self = Self::in_folder(&screen.state.viewpoint.scene.source, self.purpose.clone(), path);
            } else if !self.is_missing {
                screen.commands.extend([Command::CloseDialog, self.command(screen.state, path)]);
            }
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
