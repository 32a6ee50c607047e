//! The window in a web page: a link in place of the command line, and the browser's ways with files.

use std::process::ExitCode;

use egui::Context;

use super::app::App;
use super::event_loop::{Host, Next, run_in};
use super::link::Link;
use crate::bench::agreement;
use crate::charts::quoted_title;
use crate::platform::Storage;
use crate::platform::browser::{self, Delivery, PageStatus, Request};
use crate::run::Registry;
use crate::scene::{HandedFile, Source};
use crate::text::{millis, printable, shorten};
use crate::window::commands::{Command, FileCommand, LessonCommand};
use crate::window::state::{HostRequest, Notice, PracticeSession, WindowState, link_query};
use crate::window::tabs::verdicts_in_words;
use crate::window::{Launch, TabId};

pub fn open_in_page(registry: Registry) -> ExitCode {
    let Some(Delivery::Start { parameters, stored }) = browser::next_delivery() else { return ExitCode::FAILURE };
    let Link { launch, file, complaints, .. } = Link::read(&parameters, &registry);
    let first = if file.is_some() {
        Launch { dark: launch.dark, tab: Some(TabId::Step), ..Launch::default() }
    } else {
        launch.clone()
    };
    let page =
        Page { complaints: Some(complaints), awaited: file.map(|name| (name, launch)), shown: PageStatus::default() };
    let state = WindowState::new(registry, first, Storage(stored), || {});
    // The canvas has the size that the page gives it.
    run_in(page, state, [0; 2]).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

struct Page {
    /// What is wrong with the link, until the first scene has opened: that clears all notices.
    complaints: Option<Vec<String>>,
    /// The user's file that the link is about, and what to show of it once it is opened.
    awaited: Option<(String, Launch)>,
    shown: PageStatus,
}

impl Host for Page {
    fn before_frame(&mut self, app: &mut App, _: &Context) -> f32 {
        while let Some(delivery) = browser::next_delivery() {
            match delivery {
                Delivery::Files(names) => {
                    let files = names.into_iter().filter_map(|name| Some((name, browser::next_bytes()?.into())));
                    self.open(app, files.collect());
                }
                Delivery::Trouble(cause) => app.send(Command::Complain(printable(&cause))),
                Delivery::LeftFullScreen => app.send(LessonCommand::Present(false)),
                Delivery::Start { .. } => {}
            }
        }
        if !app.state.awaits_scene() {
            self.comment_on_link(app);
        }
        browser::density()
    }

    fn paste(&mut self) -> Option<String> {
        macroquad::miniquad::window::clipboard_get()
    }

    fn after_frame(&mut self, app: &mut App, _: u32) -> Next {
        for request in std::mem::take(&mut app.state.requests) {
            match &request {
                HostRequest::Copy(text) => Request::Copy { text }.send(),
                HostRequest::CopyLink(query) => Request::CopyLink { query }.send(),
                &HostRequest::FullScreen(wanted) => Request::FullScreen { wanted }.send(),
                HostRequest::PickFiles => Request::PickFiles.send(),
                HostRequest::Download { name, text } => Request::Download { name, text }.send(),
            }
        }
        if app.state.awaits_scene() || self.complaints.is_some() {
            return Next::Draw;
        }
        self.awaited.take_if(|(name, _)| *name == app.state.viewpoint.scene.source.name());
        self.show_status(app);
        Next::Sleep
    }
}

impl Page {
    fn open(&self, app: &mut App, files: Vec<HandedFile>) {
        let opened = Source::among(files.clone()).map(|source| source.name());
        let awaited = self.awaited.as_ref().filter(|(name, _)| Some(name) == opened.as_ref());
        app.send(Command::CloseDialog);
        app.send(FileCommand::Take(files, awaited.map(|(_, launch)| Box::new(launch.clone()))));
    }

    fn comment_on_link(&mut self, app: &mut App) {
        let Some(mut complaints) = self.complaints.take() else { return };
        if !complaints.is_empty() {
            complaints.extend(app.state.notice.as_ref().map(|notice| notice.text.clone()));
            app.send(Command::Complain(complaints.join("\n")));
        } else if let Some((name, _)) = &self.awaited {
            let name = printable(&shorten(name, 80));
            let text = format!("This link is about {name}, but does not carry that file. Open it with Ctrl+O.");
            app.state.notice = Some(Notice { text, is_error: false, fades: false, is_code: false });
        }
    }

    fn show_status(&mut self, app: &App) {
        let state = &app.state;
        let status = PageStatus {
            // Until its run is recorded, the window does not stand at the step that it is going to show.
            query: if state.is_recording() { self.shown.query.clone() } else { link_query(state) },
            title: format!("{} – zstep", state.viewpoint.scene.title),
            status: in_words(app),
            busy: app.is_busy(),
            wants_frames: state.has_fading_notice(),
            edited: state.document.is_edited(),
        };
        if status != self.shown {
            Request::Show(&status).send();
            self.shown = status;
        }
    }
}

/// The window's messages and its main sentences, which a canvas hides from screen readers.
fn in_words(app: &App) -> String {
    let state = &app.state;
    let mut lines = Vec::from_iter(state.trouble().map(|trouble| format!("error: {trouble}")));
    lines.extend(state.notice.iter().filter(|notice| !notice.is_error).map(|notice| notice.text.clone()));
    let replays = state.playback.players().map(|player| &player.replay);
    match state.tab {
        TabId::Lesson => lines.push(app.caption()),
        TabId::Step => lines.extend(replays.map(|replay| replay.sentence().to_string())),
        TabId::Practice => lines.extend(state.practice.session().map(PracticeSession::in_words)),
        TabId::Compare => lines.extend(replays.map(|replay| format!("{}: {}", replay.algorithm, replay.sentence()))),
        TabId::Fast => {
            lines.extend(state.frames.frame_ms().map(|ms| format!("{} a frame.", millis(ms))));
            if let Some(race) = state.fast.race.as_ref().filter(|race| race.running().is_none()) {
                lines.push(agreement(&race.results, quoted_title).0);
                lines.extend(race.notes.iter().cloned());
            }
            let sweep = state.fast.axis.and_then(|axis| state.fast.sweep(axis)).filter(|sweep| sweep.is_complete);
            lines.extend(sweep.iter().flat_map(|sweep| &sweep.growth).flat_map(|growth| growth.findings(quoted_title)));
        }
        TabId::Edit => lines.extend(verdicts_in_words(state)),
    }
    lines.join("\n")
}
