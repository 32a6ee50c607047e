//! "Is this pixel inside the triangle?"

use glam::DVec2;
use zstep_api::{Coverage, Event, Rect};

use super::wording::sentence_of;
use crate::practice::question::{Choice, Form, Question, Thing, Topic};
use crate::practice::slip::Slip;
use crate::replay::Replay;
use crate::scene::EDGE_RULE;
use crate::text::point;

pub fn ask(replay: &mut Replay, step: usize, event: &Event) -> Option<Question> {
    let Event::EdgesEvaluated { polygon, x, y, values, coverage } = *event else { return None };
    let is_inside = coverage != Coverage::Outside;
    let is_on_edge = values.contains(&0.0) && values.iter().all(|&value| value >= 0.0);
    let choice = |label: &str, is_right: bool| Choice {
        slip: is_on_edge.then_some(Slip::SampleOnEdge),
        ..Choice::new(Thing::Words, label, is_right)
    };
    let form = Form::OneOf(vec![choice("inside", is_inside), choice("outside", !is_inside)]);
    let sample = replay.narrator.units.point(DVec2::new(x.into(), y.into()) + 0.5);
    let reason = sentence_of(replay, step);
    let triangle = format!("Triangle {} of {}", replay.present_triangle()?.1.number, replay.narrator.polygon(polygon));
    let setting = format!("{triangle} has come to pixel ({x}, {y}), which is sampled at {}.", point(sample));
    Some(Question {
        about: Thing::Area(Rect::pixel(x, y)),
        given: vec![EDGE_RULE.into()],
        reason,
        case: 1 + u8::from(is_inside) + 2 * u8::from(is_on_edge),
        ..Question::new(Topic::Inside, step - 1, step, &setting, "What do its edge functions say?", form)
    })
}
