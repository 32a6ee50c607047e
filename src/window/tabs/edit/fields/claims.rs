//! The fields of what a scene says about its runs: an expectation, or a stop of its tour.

use egui::{Button, Id, RichText};

use super::form::Form;
use crate::scene::{Edit, Expect};
use crate::text::printable;
use crate::window::commands::{EditCommand, why_no_stop, words_edit};
use crate::window::widgets::controls::caption;

pub fn expectation(form: &mut Form, index: usize) {
    let file = &form.scene.file;
    let element = form.element;
    let old = &file.expect[index];
    let picked = form.screen.state.focus.pixel;
    let of_kind = |kind: &str, name: Option<&str>| {
        let pixel = old.pixel().or(picked).unwrap_or_default();
        let Some(name) = name.map(String::from).or_else(|| file.object_names().next()) else {
            return Expect::Empty { pixel };
        };
        match (kind, old) {
            ("Shows", _) => Expect::Shows { pixel, name },
            ("Visible", _) => Expect::Visible(name),
            ("Hidden", _) => Expect::Hidden(name),
            ("Culled", Expect::Culled { algorithm, .. }) => Expect::Culled { name, algorithm: algorithm.clone() },
            ("Culled", _) => Expect::Culled { name, algorithm: None },
            _ => Expect::Empty { pixel },
        }
    };
    let kinds = ["Shows", "Empty", "Visible", "Hidden", "Culled"].into_iter().map(String::from);
    if let Some(kind) = form.choice("Kind", "", old.into(), kinds) {
        form.apply(Edit::Replace(element, (&of_kind(&kind, old.name())).into()));
    }
    if let Some(name) = old.name().and_then(|name| form.choice("Object", "", name, file.object_names())) {
        form.apply(Edit::Replace(element, (&of_kind(old.into(), Some(&name))).into()));
    }
    if let Some(pixel) = old.pixel() {
        form.pair("Pixel", "", pixel, form.setter("pixel"));
    }
    if let Expect::Culled { algorithm, .. } = old {
        form.algorithm("With --plugin, your program is judged instead", algorithm.as_deref(), "the scene's");
    }
    let meaning = match old {
        Expect::Shows { .. } => "the pixel shows this object",
        Expect::Empty { .. } => "the pixel shows the background",
        Expect::Visible(_) => "some pixel shows the object",
        Expect::Hidden(_) => "no pixel shows the object",
        Expect::Culled { .. } => "the algorithm skips all of the object as hidden, and scan-converts none of it",
    };
    caption(form.ui, &form.screen.theme, format!("It holds if {meaning}."));
}

pub fn stop(form: &mut Form, index: usize) {
    let state = form.screen.state;
    let scene = &state.viewpoint.scene;
    let stops = &scene.file.tour;
    let stop = &stops[index];
    let part = stop.part.map_or(String::new(), |part| format!(", part {part}"));
    form.ui.label(RichText::new(printable(&format!("{}{part}", stop.at))).monospace().color(form.screen.theme.dim));

    // The focus stays with its stop, even if another program puts a stop before it.
    let alike = stops[..index].iter().filter(|other| other.is_at_place_of(stop)).count();
    let id = Id::new(("stop", stop.at.to_string(), stop.part, &stop.algorithm, &stop.camera, alike));
    let found = state.verdicts.on_stop(scene, index).and_then(|(found, _)| found.as_ref().ok());
    let sentence = found.map_or("The step's own sentence", |found| &found.sentence);
    form.words(id, &stop.text, sentence, |words| Some(words_edit(state, index, words)));
    if !stop.has_words() {
        caption(
            form.ui,
            &form.screen.theme,
            "With no words of yours, it shows the step's own sentence, which follows every edit.",
        );
    }

    let Form { ui, screen, .. } = form;
    ui.horizontal_wrapped(|ui| {
        if state.verdicts.is_outdated(scene, index) {
            screen.on_click(ui.button("They still hold"), EditCommand::Apply(words_edit(state, index, &stop.text)));
            screen.on_click(ui.button("Use the sentence"), EditCommand::Apply(words_edit(state, index, "")));
        }
        screen.on_click(
            ui.button("Go to it").on_hover_text("As its lesson shows it. E comes back."),
            EditCommand::VisitStop(index),
        );
        let replay = &state.playback.first.replay;
        let why_not = why_no_stop(state);
        let to = format!("Move to step {}", replay.position().in_words());
        let button = ui.add_enabled(why_not.is_none(), Button::new(if why_not.is_none() { &to } else { "Move it" }));
        let button = button.on_hover_text("The step, the algorithm, the camera and the pixel of the Step tab");
        screen.on_click(button.on_disabled_hover_text(why_not.unwrap_or_default()), EditCommand::MoveStop(index));
    });
}
