//! The row under a lesson's caption: Back, a dot for each stop, Next, and quietly beside them the single steps.

use egui::{Align, Align2, Button, Color32, Key, Layout, Rect, Response, RichText, Sense, Ui, Vec2, pos2, vec2};

use crate::figure::sans;
use crate::lesson::Lesson;
use crate::text::count;
use crate::window::TabId;
use crate::window::commands::{Command, LessonCommand, ViewCommand};
use crate::window::state::PracticeSession;
use crate::window::widgets::Screen;
use crate::window::widgets::controls::region;
use crate::window::widgets::transport::stepping_key;

const STEPPER: Vec2 = vec2(230.0, 28.0);
const DOT_PITCH: f32 = 22.0;

fn put(ui: &Ui, name: &str, rect: Rect, is_enabled: bool, button: Button) -> Response {
    let mut place = region(ui, name, rect, Layout::centered_and_justified(egui::Direction::LeftToRight));
    place.spacing_mut().button_padding.x = 2.0;
    place.add_enabled(is_enabled, button)
}

/// Takes the bottom of a rectangle, and returns what is left above. `size` is that of the caption's font.
pub fn show(ui: &Ui, screen: &mut Screen, rect: Rect, size: f32, session: Option<&PracticeSession>) -> Rect {
    let state = screen.state;
    let theme = screen.theme;
    let font = (0.62 * size).round().clamp(16.0, 22.0);
    let height = if state.is_presenting { 34.0 } else { (2.4 * font).max(40.0).round() };
    let (rest, row) =
        rect.split_top_bottom_at_y(rect.bottom() - height - if state.is_presenting { 8.0 } else { 0.6 * size });
    let row = row.shrink2(vec2(12.0, 0.0)).with_max_y(row.top() + height);
    let stops = state.viewpoint.scene.file.tour.len();
    let button = vec2((6.8 * font).min(0.29 * row.width()), height);
    let for_dots = (DOT_PITCH * (stops + 1) as f32 + 70.0).clamp(200.0, 360.0).min(row.width() - 2.0 * button.x);
    let middle = Rect::from_center_size(row.center(), vec2(for_dots + 2.0 * button.x, height));

    let index = state.tour_stop.unwrap_or(0);
    let has_left = !state.is_past_stops && state.has_left_stop();
    let back = Button::new(RichText::new(if has_left { "Back to stop" } else { "Back" }).size(font));
    let back = put(
        ui,
        "back",
        Align2::LEFT_TOP.align_size_within_rect(button, middle),
        index > 0 || has_left || state.is_past_stops,
        back,
    );
    screen.on_click(back.on_hover_text("PgUp or Backspace"), LessonCommand::Back);
    let (label, command) = onwards(screen, session);
    let next = Button::new(RichText::new(label).size(font).color(theme.panel)).fill(theme.text);
    let next = put(ui, "next", Align2::RIGHT_TOP.align_size_within_rect(button, middle), true, next);
    screen.on_click(next.on_hover_text("PgDn or Enter"), command);
    dots(ui, screen, middle.shrink2(vec2(button.x + 8.0, 0.0)), session);

    let has_sides = middle.left() - row.left() >= STEPPER.x;
    if state.is_presenting {
        let corner = Rect::from_min_size(
            if has_sides { row.min } else { rest.left_bottom() - vec2(0.0, 30.0) },
            vec2(70.0, 28.0),
        );
        let end = put(ui, "end", corner, true, Button::new(RichText::new("End (Esc)").color(theme.faint)).frame(false));
        screen.on_click(end, LessonCommand::Present(false));
    }
    if state.is_past_stops {
        return rest.with_max_y(rest.bottom() - if state.is_presenting && !has_sides { STEPPER.y } else { 0.0 });
    }
    if has_sides {
        stepper(ui, screen, Align2::RIGHT_CENTER.align_size_within_rect(STEPPER, row));
        return rest;
    }
    let (rest, line) = rest.split_top_bottom_at_y(rest.bottom() - STEPPER.y - 2.0);
    stepper(ui, screen, Align2::CENTER_TOP.align_size_within_rect(STEPPER, line));
    rest
}

/// What the main button says and does.
fn onwards(screen: &Screen, session: Option<&PracticeSession>) -> (&'static str, Command) {
    let has_next = Lesson::of(&screen.state.viewpoint.scene.source).and_then(Lesson::next).is_some();
    let label = match session {
        Some(session) if session.open_question().is_some() && session.has_draft() => "Check",
        Some(session) if session.open_question().is_some() => "Show me",
        Some(session) if session.question().is_none() && has_next => "Next lesson",
        Some(session) if session.question().is_none() => return ("Explore", ViewCommand::ShowTab(TabId::Step).into()),
        _ => "Next",
    };
    (label, LessonCommand::Next.into())
}

/// A dot for each stop, and a last mark for the questions.
fn dots(ui: &Ui, screen: &mut Screen, rect: Rect, session: Option<&PracticeSession>) {
    let state = screen.state;
    let theme = screen.theme;
    let stops = state.viewpoint.scene.file.tour.len();
    let present = if state.is_past_stops { stops } else { state.tour_stop.unwrap_or(0) };
    let pitch = (rect.width() / (stops + 1) as f32).min(DOT_PITCH);
    let asked = session.filter(|session| session.question().is_some());
    if asked.is_some() || pitch < 9.0 {
        let text = match asked {
            Some(session) => format!("Question {} of {}", session.place + 1, session.questions.len()),
            None => format!("{} of {stops}", (present + 1).min(stops)),
        };
        return screen.draw(ui, rect.expand(8.0), |figure| {
            figure.text(rect.center(), Align2::CENTER_CENTER, text, sans(15.0), theme.dim);
        });
    }
    for index in 0..=stops {
        let centre = pos2(rect.center().x + pitch * (index as f32 - stops as f32 / 2.0), rect.center().y);
        let response = ui.interact(
            Rect::from_center_size(centre, vec2(pitch, rect.height())),
            ui.id().with(("dot", index)),
            Sense::CLICK,
        );
        let color = match index {
            _ if index == present => theme.accent,
            _ if response.hovered() => theme.text,
            _ if index < present => theme.dim,
            _ => theme.faint.gamma_multiply(0.55),
        };
        screen.draw(ui, rect.expand(8.0), |figure| match index {
            _ if index == stops => figure.text(centre, Align2::CENTER_CENTER, "?", sans(16.0), color),
            _ => figure.dot(
                centre,
                (pitch / 2.0 - 1.0).min(if index == present { 5.5 } else { 4.0 }),
                color,
                Color32::TRANSPARENT,
            ),
        });
        if index == stops {
            screen.on_click(response.on_hover_text("The questions"), LessonCommand::Questions);
        } else {
            screen
                .on_click(response.on_hover_text(format!("Stop {} of {stops}", index + 1)), LessonCommand::Stop(index));
        }
    }
}

fn stepper(ui: &Ui, screen: &mut Screen, rect: Rect) {
    let playback = &screen.state.playback;
    let replay = &playback.first.replay;
    let theme = screen.theme;
    let text = format!("step {} of {}", replay.position().in_words(), count(replay.steps.len()));
    let font = sans((0.95 * (rect.width() - 72.0) / sans(1.0).width(&text)).min(14.0));
    screen.draw(ui, rect, |figure| figure.text(rect.center(), Align2::CENTER_CENTER, text, font, theme.dim));
    let ends = [(Align::Min, "←", Key::ArrowLeft, "One step back"), (Align::Max, "→", Key::ArrowRight, "One step on")];
    for (side, label, key, help) in ends {
        let place = Align2([side, Align::Center]).align_size_within_rect(vec2(34.0, rect.height()), rect);
        if put(ui, label, place, true, Button::new(label)).on_hover_text(help).clicked() {
            screen.commands.extend(stepping_key(playback, key, false));
        }
    }
}
