//! Choosing a file. It is drawn by egui, so it works wherever the window does.

use std::path::{Path, PathBuf};

use egui::{Key, ScrollArea, TextEdit, Ui};

use super::app::App;
use super::dialogs::{Dialog, Leaving};
use crate::scene::Source;
use crate::words::printable;

#[derive(Clone)]
pub enum Purpose {
    Open,
    AddModel,
    /// With what to do once it is saved.
    SaveAs(Option<Leaving>),
}

pub struct FileDialog {
    purpose: Purpose,
    folder: PathBuf,
    /// Folders first; each with whether it is one.
    entries: Vec<(bool, String)>,
    name: String,
    complaint: String,
}

impl FileDialog {
    fn enter(&mut self, folder: &Path) {
        let endings: &[&str] = match self.purpose {
            Purpose::Open => &["ron", "obj"],
            Purpose::AddModel => &["obj"],
            Purpose::SaveAs(_) => &["ron"],
        };
        match std::fs::read_dir(folder) {
            Ok(listing) => {
                let wanted = |path: &PathBuf| {
                    path.is_dir()
                        || path
                            .extension()
                            .is_some_and(|ending| endings.iter().any(|known| ending.eq_ignore_ascii_case(known)))
                };
                let named = |path: PathBuf| {
                    Some((path.is_dir(), path.file_name()?.to_str()?.to_owned()))
                        .filter(|(_, name)| !name.starts_with('.'))
                };
                self.entries = listing.flatten().map(|entry| entry.path()).filter(wanted).filter_map(named).collect();
                self.entries.sort_by_key(|(is_folder, name)| (!is_folder, name.to_lowercase()));
                self.entries.insert(0, (true, "..".into()));
                (self.folder, self.complaint) =
                    (folder.canonicalize().unwrap_or_else(|_| folder.into()), String::new());
            }
            Err(error) => self.complaint = format!("{} cannot be read: {}", folder.display(), error.kind()),
        }
    }

    /// All the text that it shows, for the fonts' sake.
    pub fn text(&self) -> String {
        self.entries
            .iter()
            .map(|(_, name)| name.as_str())
            .chain([&*self.folder.to_string_lossy(), &self.name])
            .collect()
    }

    /// Returns the file once one is chosen.
    pub fn show(&mut self, ui: &mut Ui) -> Option<(Purpose, PathBuf)> {
        let saving = matches!(self.purpose, Purpose::SaveAs(_));
        ui.set_width(520.0);
        ui.heading(if saving { "Save the scene as" } else { "Open a file" });
        ui.add(egui::Label::new(printable(&self.folder.to_string_lossy())).truncate());
        let mut picked = None;
        ScrollArea::vertical()
            .id_salt(&self.folder)
            .max_height(300.0)
            .min_scrolled_height(300.0)
            .auto_shrink(false)
            .show_rows(ui, 26.0, self.entries.len(), |ui, rows| {
                ui.with_layout(egui::Layout::top_down_justified(egui::Align::Min), |ui| {
                    for (is_folder, name) in &self.entries[rows] {
                        if ui
                            .selectable_label(
                                *name == self.name,
                                format!("{}{}", printable(name), if *is_folder { "/" } else { "" }),
                            )
                            .clicked()
                        {
                            if *is_folder || !saving { picked = Some(name.clone()) } else { self.name.clone_from(name) }
                        }
                    }
                });
            });
        ui.horizontal(|ui| {
            let field = ui.add(
                TextEdit::singleline(&mut self.name)
                    .hint_text("a name or a path")
                    .desired_width(420.0)
                    .margin(egui::vec2(6.0, 5.0)),
            );
            if ui.button(if saving { "Save" } else { "Open" }).clicked()
                || ui.input(|input| input.key_pressed(Key::Enter))
            {
                picked = Some(self.name.trim().to_owned()).filter(|name| !name.is_empty());
            }
            field.request_focus();
        });
        ui.colored_label(ui.visuals().error_fg_color, &self.complaint);

        let mut path = self.folder.join(picked.as_ref()?);
        if path.is_dir() {
            self.enter(&path);
            self.name = if picked == Some(self.name.clone()) { String::new() } else { self.name.clone() };
            return None;
        }
        if saving && !path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("ron")) {
            path.as_mut_os_string().push(".ron");
        }
        if !saving && !path.exists() {
            self.complaint = format!("There is no file {}", path.display());
            return None;
        }
        Some((self.purpose.clone(), path))
    }
}

impl App {
    fn scene_folder(&self) -> Option<PathBuf> {
        let Source::File(path) = &self.shot.scene.source else { return None };
        Some(path.canonicalize().ok()?.parent()?.to_owned())
    }

    pub fn browse(&mut self, purpose: Purpose) {
        let suggested = Path::new(&self.shot.scene.source.name()).with_extension("ron").display().to_string();
        let name = if matches!(purpose, Purpose::SaveAs(_)) { suggested } else { String::new() };
        let mut dialog =
            FileDialog { purpose, folder: PathBuf::new(), entries: Vec::new(), name, complaint: String::new() };
        dialog.enter(&self.scene_folder().unwrap_or_else(|| ".".into()));
        self.dialog = Some(Dialog::File(dialog));
    }

    pub fn file_chosen(&mut self, purpose: Purpose, path: PathBuf) {
        match purpose {
            Purpose::Open => self.leave(Leaving::Open(Source::File(path))),
            Purpose::SaveAs(then) => self.save_to(path, false, then),
            Purpose::AddModel => {
                let relative =
                    self.scene_folder().and_then(|folder| path.strip_prefix(folder).ok().map(Path::to_owned));
                self.add_model(relative.unwrap_or(path).to_string_lossy().replace('\\', "/"));
            }
        }
    }

    pub fn browse_for_scene(&mut self) {
        self.browse(Purpose::Open);
    }

    /// Saves to the scene's own file, or asks for one.
    pub fn save(&mut self, then: Option<Leaving>) {
        match self.document.own_file() {
            Some(path) => self.save_to(path.into(), false, then),
            None => self.browse(Purpose::SaveAs(then)),
        }
    }
}
