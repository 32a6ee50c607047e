//! What the Edit tab says of an expectation or a stop, wherever it lists one.

use egui::Color32;

use crate::figure::Theme;
use crate::scene::{Diagnostic, Element};
use crate::text::capital;
use crate::window::commands::EditCommand;
use crate::window::state::{Failure, WindowState};

pub struct Note {
    pub word: String,
    /// What is wrong, if anything, and what a click on that does.
    pub trouble: Option<(String, EditCommand)>,
    /// Whether it is about the present text. If not, it is dimmed until the next is ready.
    pub is_current: bool,
}

impl Note {
    pub fn color(&self, theme: &Theme) -> Color32 {
        match self.trouble {
            _ if !self.is_current => theme.faint,
            Some(_) => theme.error,
            None => theme.right,
        }
    }

    pub fn of(state: &WindowState, element: Element) -> Option<Self> {
        let scene = &state.viewpoint.scene;
        let (word, trouble, is_current) = match element {
            Element::Expectation(index) => {
                let (failure, is_current) = state.verdicts.on_expectation(scene, index)?;
                let trouble = failure.as_ref().map(|failure| {
                    (in_words(failure, state.editor.chosen() == Some(element)), EditCommand::ShowFailure(index))
                });
                ((if trouble.is_some() { "fails" } else { "holds" }).into(), trouble, is_current)
            }
            Element::Stop(index) => match state.verdicts.on_stop(scene, index)? {
                (Err(error), is_current) => {
                    ("gone".into(), Some((sentence(error), EditCommand::Select(element.into()))), is_current)
                }
                (Ok(found), is_current) if state.verdicts.is_outdated(scene, index) => {
                    let text =
                        format!("Its step has changed since these words were written. It now says: {}", found.sentence);
                    ("outdated".into(), Some((text, EditCommand::Select(element.into()))), is_current)
                }
                (Ok(found), is_current) => (format!("step {}", found.position.in_words()), None, is_current),
            },
            _ => return None,
        };
        let is_read = state.document.mistake().is_none() && !state.document.is_reading();
        Some(Self { word, trouble, is_current: is_current && is_read })
    }
}

fn in_words(failure: &Failure, is_chosen: bool) -> String {
    let offer = match (&failure.step, failure.pixels.len()) {
        (Some(_), _) => " Click to see that step.",
        (None, 0) => "",
        (None, _) if is_chosen => " The picture shows where.",
        (None, 1) => " Click to see the pixel.",
        (None, _) => " Click to see the pixels.",
    };
    format!("{}{offer}", sentence(&failure.report))
}

pub fn sentence(report: &Diagnostic) -> String {
    in_prose(report.cause()) + "."
}

/// A report's words with a capital, and with quotation marks in place of its backticks.
pub fn in_prose(words: &str) -> String {
    let marks = ["“", "”"].into_iter().cycle();
    let mut quoted: String = capital(words).split('`').zip(marks).flat_map(<[&str; 2]>::from).collect();
    quoted.pop();
    quoted
}

/// For a screen reader.
#[cfg(target_arch = "wasm32")]
pub fn verdicts_in_words(state: &WindowState) -> impl Iterator<Item = String> {
    let file = &state.viewpoint.scene.file;
    file.expect.iter().enumerate().take(50).filter_map(|(index, expect)| {
        let note = Note::of(state, Element::Expectation(index)).filter(|note| note.is_current)?;
        Some(format!("{expect} {}.", note.word))
    })
}
