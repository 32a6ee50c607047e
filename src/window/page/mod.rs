//! The window in a web page: a link in place of the command line, and the browser's ways with files.

mod browser;
mod link;

use std::path::Path;
use std::process::ExitCode;

pub use browser::now;
use browser::{Delivery, Outside, Request};
use egui::Context;
use link::Link;

use super::app::App;
use super::backend::{Host, open_in};
use super::dialogs::Leaving;
use super::{Launch, Mode};
use crate::registry::Registry;
use crate::scene::Source;
use crate::words::{millis, printable, shorten};

/// egui's value for a desktop. In a browser it expects a wheel to report pixels, where ours reports notches.
const POINTS_A_NOTCH: f32 = 40.0;

pub fn open_in_page(registry: Registry) -> ExitCode {
    let parameters = match browser::next_delivery() {
        Some(Delivery::Parameters(parameters)) => parameters,
        _ => Vec::new(),
    };
    let Link { launch, file, complaints } = Link::read(&parameters, &registry);
    let (launch, awaited) = match file {
        Some(name) => (Launch { theme: launch.theme, ..link::plain_launch() }, Some((name, launch))),
        None => (launch, None),
    };
    let page = Page { complaints: Some(complaints), awaited, shown: Outside::default() };
    open_in(page, registry, launch).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

struct Page {
    /// What is wrong with the link, until the first scene has opened: that clears all notices.
    complaints: Option<Vec<String>>,
    /// The user's file that the link is about, and what to show of it once it is opened.
    awaited: Option<(String, Launch)>,
    shown: Outside,
}

impl Host for Page {
    fn update(&mut self, app: &mut App, context: &Context) {
        context.options_mut(|options| options.line_scroll_speed = POINTS_A_NOTCH);
        self.receive(app);
        app.update(context, browser::density());
        if !app.document.is_placeholder() {
            self.comment_on_link(app);
            // If the awaited file failed to load, the link holds for the next try, but for no other scene.
            app.launch.take_if(|_| !app.document.is_loading());
            self.awaited.take_if(|(name, _)| *name == app.document.scene.source.name());
            self.show_outside(app);
        }
    }
}

impl Page {
    fn receive(&mut self, app: &mut App) {
        while let Some(delivery) = browser::next_delivery() {
            match delivery {
                Delivery::Files(names) => {
                    let files = names.into_iter().filter_map(|name| Some((name, browser::next_bytes()?.into())));
                    Source::among(files.collect()).into_iter().for_each(|source| self.open(app, source));
                }
                Delivery::Trouble(cause) => app.complain(printable(&cause)),
                Delivery::Parameters(_) => {}
            }
        }
    }

    fn open(&mut self, app: &mut App, source: Source) {
        // With unsaved edits the user may yet call the opening off.
        let awaited = self.awaited.as_ref().filter(|(name, _)| *name == source.name() && !app.document.is_edited());
        if let Some((_, launch)) = awaited {
            app.set_mode(launch.mode);
            app.compare.versus = launch.versus.clone();
            app.launch = Some(launch.clone());
        }
        app.dialog = None;
        app.leave(Leaving::Open(source));
    }

    fn comment_on_link(&mut self, app: &mut App) {
        let Some(mut complaints) = self.complaints.take() else { return };
        if !complaints.is_empty() {
            complaints.extend(app.trouble());
            app.complain(complaints.join("\n"));
        } else if let Some((name, _)) = &self.awaited {
            let name = printable(&shorten(name, 80));
            app.inform(format!("This link is about {name}, but a link cannot carry a file. Open it with Ctrl+O."));
        }
    }

    fn show_outside(&mut self, app: &App) {
        let stepping = matches!(app.mode, Mode::Step | Mode::Compare);
        // Until its run is recorded, the window does not stand at the step that it is going to show.
        let arriving = stepping && (app.player.replay.is_recording() || !app.player.shows(&app.shot, &app.setup));
        let outside = Outside {
            query: if arriving { self.shown.query.clone() } else { link::query(app) },
            title: format!("{} – zstep", app.shot.scene.title),
            status: status(app),
            busy: app.is_busy(),
            edited: app.document.is_edited(),
        };
        if outside != self.shown {
            Request::Show(&outside).send();
            self.shown = outside;
        }
    }
}

/// The window's messages and its main sentences, which a canvas hides from screen readers.
fn status(app: &App) -> String {
    let mut lines = Vec::from_iter(app.trouble().map(|trouble| format!("error: {trouble}")));
    lines.extend(app.notice.clone().filter(|(_, is_error)| !is_error).map(|(notice, _)| notice));
    match app.mode {
        Mode::Step => lines.push(app.player.replay.sentence().to_string()),
        Mode::Compare => {
            let replays = std::iter::once(&app.player).chain(&app.compare.player).map(|player| &player.replay);
            lines.extend(replays.map(|replay| format!("{}: {}", replay.setup, replay.sentence())));
        }
        Mode::Fast => {
            lines.extend(app.live.frame_ms().map(|ms| format!("{} a frame.", millis(ms))));
            lines.extend(app.fast.agreement());
        }
        Mode::Edit => {}
    }
    lines.join("\n")
}

impl App {
    pub fn browse_for_scene(&mut self) {
        Request::PickFiles.send();
    }

    /// Downloads the scene as a RON file.
    pub fn save(&mut self, then: Option<Leaving>) {
        let name = Path::new(&self.document.scene.source.name()).with_extension("ron").display().to_string();
        Request::Download { name: &name, text: &self.document.scene.text }.send();
        // A built-in scene that was not changed is still one that a link can name.
        let kept = if self.document.is_edited() { self.document.keep_as(name.clone()) } else { Ok(()) };
        match kept {
            Ok(()) => {
                self.inform(format!("Sent {} to the browser's downloads.", printable(&name)));
                then.into_iter().for_each(|leaving| self.leave(leaving));
            }
            Err(error) => self.complain(error.cause()),
        }
    }

    /// In a page, what reopens the view is a link.
    pub fn copy_command(&mut self, _: &Context) {
        Request::CopyLink { query: &link::query(self) }.send();
        let caveat = match &self.shot.scene.source {
            Source::Builtin(_) if self.document.is_edited() => " It opens the scene without your edits.",
            Source::Builtin(_) => "",
            _ => " It names your file but cannot carry it, so send the file too.",
        };
        self.inform(format!("Copied a link to this view.{caveat}"));
    }
}
