//! A question in the picture: its thing and its choices are marked there, and a click or a drag answers.

use egui::{Align2, Color32, PointerButton, Rect, Response, Ui, Vec2};
use zstep_api::{Cover, PolygonId, Rect as Area};

use super::chips::ChoiceStatus;
use super::pointing;
use crate::figure::viewport::Viewport;
use crate::figure::{Figure, Pen, Theme, dashed, pen};
use crate::panes::Hover;
use crate::practice::{Thing, Topic};
use crate::replay::Replay;
use crate::window::commands::{Command, ViewCommand};
use crate::window::state::PracticeSession;
use crate::window::widgets::Screen;

#[derive(Default)]
pub struct Picking {
    /// During a drag along the row: the pixels that it has been on.
    swept: Option<Area>,
}

impl Picking {
    /// Comes after the picture is drawn, and after `screen.hover` says what the pointer is on.
    pub fn show(
        &mut self,
        ui: &Ui,
        screen: &mut Screen,
        response: &Response,
        port: &Viewport,
        session: &PracticeSession,
    ) {
        let replay = &screen.state.playback.first.replay;
        if self.sweep(screen, response, port, session) {
            // That drag does not pan the picture too.
            screen.commands.retain(|command| !matches!(command, Command::View(ViewCommand::Zoom(_))));
        }
        screen.draw(ui, port.window.expand(3.0), |figure| mark(figure, port, replay, session));
        let Hover { highlight, pixel } = screen.hover;
        if let Some((x, y)) = pixel.filter(|_| response.clicked()) {
            let covers = |id: PolygonId| replay.narrator.shape(id).is_some_and(|it| Cover::new(&it).covers(x, y));
            pointing::click(screen, session, |thing| match thing {
                Thing::Area(area) => area.contains(x, y),
                Thing::Polygon(piece, _) => {
                    highlight.polygon.map_or_else(|| covers(piece.polygon), |id| id == piece.polygon)
                }
                _ => pointing::means(highlight, thing),
            });
        }
    }

    /// A drag that begins on a pixel that is a choice takes or drops each one that it passes. Returns whether this is one.
    fn sweep(&mut self, screen: &mut Screen, response: &Response, port: &Viewport, session: &PracticeSession) -> bool {
        let origin = response.ctx.input(|input| input.pointer.press_origin()).and_then(|at| port.pixel(at));
        let is_choice = |&(x, y): &(u16, u16)| {
            let choices = session.open_question().map_or(&[][..], |question| question.choices());
            choices.iter().any(|choice| choice.thing == Thing::Area(Area::pixel(x, y)))
        };
        if response.drag_started_by(PointerButton::Primary) && origin.as_ref().is_some_and(is_choice) {
            self.swept = Some(Area::default());
        }
        let Some((before, (x, y))) = self.swept.zip(origin).filter(|_| response.dragged()) else {
            self.swept = None;
            return false;
        };
        let to = response.interact_pointer_pos().map_or(x, |at| port.position(at).x.min(port.frame.x1.into()) as u16);
        let swept = before.union(Area::pixel(x, y)).union(Area::pixel(to, y));
        let is_new = |area: Area| swept.contains(area.x0, area.y0) && !before.contains(area.x0, area.y0);
        pointing::click(screen, session, |thing| matches!(thing, Thing::Area(area) if is_new(area)));
        self.swept = Some(swept);
        true
    }
}

fn mark(figure: &mut Figure, port: &Viewport, replay: &Replay, session: &PracticeSession) {
    // The picture is dark in both themes, unless the scene says otherwise, so each mark has a dark rim.
    let ink = Theme::DARK;
    let Some(question) = session.question() else { return };
    let mark_edge = |polygon: PolygonId, edge: u16, figure: &mut Figure, stroke: Pen| {
        let Some(polygon) = replay.narrator.shape(polygon) else { return };
        let vertices = polygon.corners();
        let end = |index: usize| port.far_point(vertices[index % vertices.len()].position());
        let [from, to] = [end(edge.into()), end(usize::from(edge) + 1)];
        figure.far_line(from, to, pen(6.0, ink.well));
        figure.far_line(from, to, stroke);
    };
    if let Thing::Edge(polygon, edge) = question.about {
        mark_edge(polygon, edge, figure, pen(3.5, ink.accent));
    }
    let asked = match question.about {
        Thing::Area(area) => Some(area),
        Thing::Cell(cell) => Some(cell.area()),
        _ => None,
    };
    if let Some(area) = asked.filter(|_| session.marking().is_none() || question.topic != Topic::SpanPixels) {
        let rect = port.rect(area.intersect(port.frame));
        figure.frame(rect.expand(1.0), pen(3.5, ink.well.gamma_multiply(0.7)));
        let stroke = if question.topic == Topic::SpanPixels { dashed(1.5, ink.picked) } else { pen(2.5, ink.picked) };
        figure.frame(rect.expand(1.0), stroke);
        if rect.size().max_elem() < 12.0 {
            figure.dot(rect.center(), 14.0, Color32::TRANSPARENT, ink.picked);
        }
    }
    for (place, choice) in question.choices().iter().enumerate() {
        let status = ChoiceStatus::of(session, question, place);
        let Some(color) = status.color(&ink) else { continue };
        let stroke = Pen { dashed: status == ChoiceStatus::Missed, ..pen(2.0, color) };
        match choice.thing {
            Thing::Area(area) => mark_pixel(figure, port.rect(area), status, stroke),
            Thing::Edge(polygon, edge) => mark_edge(polygon, edge, figure, Pen { width: 3.5, ..stroke }),
            _ => {}
        }
    }
}

fn mark_pixel(figure: &mut Figure, cell: Rect, status: ChoiceStatus, stroke: Pen) {
    let rect = cell.shrink((cell.width() / 10.0).min(3.0));
    figure.frame(rect, pen(4.0, Theme::DARK.well));
    figure.frame(rect, stroke);
    if status == ChoiceStatus::WronglyPicked {
        let lower = Align2::CENTER_BOTTOM.align_size_within_rect(Vec2::splat(rect.width() * 0.4), rect.shrink(2.0));
        figure.line(lower.left_top(), lower.right_bottom(), stroke);
        figure.line(lower.left_bottom(), lower.right_top(), stroke);
    }
}
