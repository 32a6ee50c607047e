//! The top bar of a lesson: which one it is, and the two ways out.

use egui::{Button, Rect, RichText, Ui};

use super::Screen;
use super::controls::{caption, from_the_right, menu, menu_item, row};
use super::top_bar::logo;
use crate::lesson::Lesson;
use crate::platform::IN_PAGE;
use crate::text::printable;
use crate::window::TabId;
use crate::window::commands::{Command, FileCommand, LayoutCommand, LessonCommand, ViewCommand};
use crate::window::state::Dialog;

/// A narrower bar has no logo, and its buttons are in its menu.
const WIDE: f32 = 760.0;

pub fn lesson_bar(ui: &Ui, screen: &mut Screen, rect: Rect) {
    let state = screen.state;
    let ui = &mut row(ui, "top bar", rect);
    let is_wide = rect.width() >= WIDE;
    if is_wide {
        logo(ui, &screen.theme);
    }
    let scene = &state.viewpoint.scene;
    let title = Lesson::of(&scene.source).map_or_else(|| printable(&scene.title), Lesson::title);
    let mark = if state.document.is_unsaved() { "• " } else { "" };
    let width = if is_wide { 320.0 } else { ui.available_width() - 42.0 };
    menu(ui, "lessons", &format!("{mark}{title}"), width, |ui| lessons(ui, screen, is_wide));

    let ways_out: [(&str, &str, Command); 2] = [
        ("Explore freely", "Every pane and control, at this step (S)", ViewCommand::ShowTab(TabId::Step).into()),
        (
            "Present",
            "On the full screen. PgDn and PgUp go from stop to stop, and Esc ends it.",
            LessonCommand::Present(true).into(),
        ),
    ];
    from_the_right(ui, |ui| {
        ui.menu_button("☰", |ui| {
            let other_theme = if screen.theme.dark { "Light theme" } else { "Dark theme" };
            let slides = (!IN_PAGE).then(|| ("Save as slides…", "", Dialog::Export.into()));
            let others = [
                (if IN_PAGE { "Copy link" } else { "Copy command" }, "Ctrl+C", Command::CopyPlace),
                ("Open…", "Ctrl+O", FileCommand::Browse.into()),
                (other_theme, "T", LayoutCommand::ToggleTheme.into()),
                ("The keys", "?", Dialog::Keys.into()),
            ];
            let buttons = ways_out.iter().filter(|_| !is_wide).map(|(label, _, command)| (*label, "", command.clone()));
            for (label, key, command) in buttons.chain(slides).chain(others) {
                if menu_item(ui, label, key) {
                    screen.send(command);
                }
            }
        });
        for (label, help, command) in ways_out.into_iter().filter(|_| is_wide) {
            screen.on_click(ui.add(Button::new(RichText::new(label).size(15.0))).on_hover_text(help), command);
        }
    });
}

/// The course, and beside it or under it the further reading. A lesson that is done has a tick.
fn lessons(ui: &mut Ui, screen: &mut Screen, is_wide: bool) {
    let present = Lesson::of(&screen.state.viewpoint.scene.source);
    let mut list = |ui: &mut Ui, is_course: bool| {
        for lesson in Lesson::all().filter(|lesson| lesson.is_in_course() == is_course) {
            if let Some((_, chapter)) = lesson.scene().begins_chapter() {
                caption(ui, &screen.theme, chapter);
            }
            let tick = if screen.state.settings.has_done(lesson) { "  ✔" } else { "" };
            let choice = ui.selectable_label(Some(lesson) == present, lesson.title() + tick);
            screen.on_click(choice, LessonCommand::Open(lesson));
        }
    };
    if is_wide {
        ui.horizontal_top(|ui| [true, false].map(|is_course| ui.vertical(|ui| list(ui, is_course))));
    } else {
        list(ui, true);
        list(ui, false);
    }
}
