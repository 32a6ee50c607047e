//! Errors, warnings and the progress of loading. They take room of their own, and so cover nothing.

use egui::{Align, Align2, Color32, Frame, Label, Layout, ProgressBar, Rect, RichText, ScrollArea, Ui, vec2};

use super::Screen;
use super::controls::{caption, sized_by_contents};
use super::notice::{fits_corner, text_of};
use crate::figure::MARGIN;
use crate::platform::IN_PAGE;
use crate::scene::Diagnostic;
use crate::text::printable;
use crate::window::TabId;
use crate::window::commands::{Command, FileCommand, ViewCommand};

struct Card {
    text: RichText,
    color: Color32,
    button: Option<(&'static str, Command)>,
}

fn cards(ui: &Ui, screen: &Screen, width: f32) -> Vec<Card> {
    let state = screen.state;
    let theme = screen.theme;
    let close = |command: Command| Some(("×", command));
    let error = |report: String, button| {
        let text = fit_quotation(&report, ((width - 64.0) / 7.3) as usize);
        Card { text: RichText::new(text).monospace().color(theme.error), color: theme.error, button }
    };
    let mut cards = Vec::new();
    if let Some(cause) = state.opening_error() {
        let advice = if IN_PAGE { "" } else { "\n\nIt opens as soon as a save fixes this." };
        let button = close(FileCommand::GiveUpOpening.into()).filter(|_| !state.awaits_scene());
        cards.push(error(format!("{cause}{advice}"), button));
        if state.opening.as_ref().is_some_and(|opening| opening.broken_text.is_some()) {
            let button = Some(("Edit its text", FileCommand::OpenBroken.into()));
            cards.push(Card { text: "You can also fix it here.".into(), color: theme.faint, button });
        }
    }
    // The Edit tab has the report at its line.
    let is_in_text = |report: &Diagnostic| state.tab == TabId::Edit && state.document.scene().line_of(report).is_some();
    if let Some(cause) = state.document.mistake().filter(|mistake| !is_in_text(mistake)) {
        cards.push(error(format!("{cause}\n\nThe last good scene is shown."), None));
    }
    if let Some(cause) =
        state.document.error.as_ref().filter(|error| !is_in_text(error) || state.document.gesture().is_none())
    {
        let shown = if state.document.is_edited() { "Your edited scene" } else { "The last good scene" };
        let lacking = if state.document.scene().lacks_a_model() { ", with a model missing" } else { "" };
        cards.push(error(format!("{cause}\n\n{shown} is shown{lacking}."), close(FileCommand::CloseError.into())));
    }
    if let Some(cause) = state.run_failure() {
        cards.push(error(format!("error: {cause}"), None));
    }
    if state.document.is_changed_outside() {
        let name = printable(&state.viewpoint.scene.source.name());
        let text =
            format!("{name} was changed outside zstep. Your edits are shown; if you load it, Undo brings them back.");
        let button = Some(("Load the file", FileCommand::LoadOutsideChange.into()));
        cards.push(Card { text: text.into(), color: theme.accent, button });
    }
    if let Some(notice) = state.notice.as_ref().filter(|notice| !fits_corner(state, notice, ui)) {
        let button = close(Command::CloseNotice);
        cards.push(if notice.is_error {
            error(format!("error: {}", notice.text), button)
        } else {
            Card { text: text_of(notice), color: theme.faint, button }
        });
    }
    if state.is_walking {
        let keys = "W S ahead and back, A D aside, Q E down and up; Shift hurries. Arrows or a drag turn.";
        let text = RichText::new(keys).size(12.5);
        cards.push(Card { text, color: theme.faint, button: Some(("Stop (Esc)", ViewCommand::Walking(false).into())) });
    }
    let warnings = &state.viewpoint.scene.warnings;
    if !warnings.is_empty() && !state.hides_warnings && !state.awaits_scene() {
        let mut lines: Vec<String> =
            warnings.iter().take(3).map(|warning| format!("note: {}", warning.summary())).collect();
        // There is room for the advice of one.
        if let [only] = &warnings[..] {
            lines.extend(only.advice().map(|advice| format!("help: {advice}")));
        }
        let text = RichText::new(lines.join("\n")).size(12.5);
        cards.push(Card { text, color: theme.accent, button: close(Command::HideWarnings) });
    }
    cards
}

/// Takes the top or the bottom of a rectangle, and returns what is left.
pub fn messages(ui: &Ui, screen: &mut Screen, rect: Rect, end: Align) -> Rect {
    let state = screen.state;
    let width = (rect.width() - 2.0 * MARGIN).max(160.0);
    let cards = cards(ui, screen, width);
    let progress = state.reloaders().find_map(|reloader| reloader.progress());
    if cards.is_empty() && progress.is_none() {
        return rect;
    }
    let height = (rect.height() * 0.4 / cards.len().max(1) as f32).max(36.0);
    let used = sized_by_contents(ui, "messages", rect.shrink2(vec2(MARGIN, 6.0)), Align2([Align::Min, end]), |ui| {
        if let Some(share) = progress {
            let source = state.opening.as_ref().map_or(&state.viewpoint.scene.source, |opening| &opening.source);
            caption(ui, &screen.theme, format!("Loading {}", printable(&source.name())));
            ui.add(ProgressBar::new(share).desired_width(width).desired_height(8.0));
        }
        for (index, Card { text, color, button }) in cards.into_iter().enumerate() {
            let frame = Frame::NONE.fill(screen.theme.panel).stroke((1.0, color));
            frame.corner_radius(6).inner_margin(8).show(ui, |ui| {
                ui.set_width(width - 18.0);
                ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
                    if let Some((label, command)) = button
                        && ui.small_button(label).clicked()
                    {
                        screen.send(command);
                    }
                    let label = Label::new(text).wrap().selectable(true);
                    let scrolled = ScrollArea::vertical().id_salt(index).max_height(height).min_scrolled_height(height);
                    scrolled.show(ui, |ui| ui.with_layout(Layout::top_down(Align::Min), |ui| ui.add(label)));
                });
            });
        }
    });
    if end == Align::Min { rect.with_min_y(used.bottom() + 4.0) } else { rect.with_max_y(used.top() - 4.0) }
}

/// Cuts a report's quoted line to so many columns around its marks. Wrapped, it would part from them.
fn fit_quotation(report: &str, columns: usize) -> String {
    let mut lines: Vec<String> = report.lines().map(str::to_owned).collect();
    for index in 1..lines.len() {
        let Some((gutter, marks)) = lines[index].split_once("| ") else { continue };
        if !marks.trim_start().starts_with('^') {
            continue;
        }
        let gutter = gutter.len() + 2;
        let room = columns.saturating_sub(gutter);
        let skipped = marks.trim_end().len().saturating_sub(room * 2 / 3).min(marks.len() - marks.trim_start().len());
        for line in &mut lines[index - 1..=index] {
            *line = line.chars().take(gutter).chain(line.chars().skip(gutter + skipped).take(room)).collect();
        }
    }
    lines.join("\n")
}
