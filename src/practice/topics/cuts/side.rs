//! "On which side of the plane does this polygon lie?"

use glam::DVec3;
use zstep_api::internal::Side;
use zstep_api::{Drawing, Phrase};

use crate::practice::question::{Choice, Form, Question, Thing, Topic};
use crate::practice::slip::Slip;
use crate::replay::Replay;
use crate::text::{listed, point, typed};

const MAX_VERTICES: usize = 6;

const SIDES: [(Side, &str); 4] =
    [(Side::Front, "in front"), (Side::Back, "behind"), (Side::Both, "on both sides"), (Side::On, "in the plane")];

pub fn ask(replay: &Replay, step: usize, phrase: &Phrase) -> Option<Question> {
    let narrator = &replay.narrator;
    let side = phrase.side()?;
    let case = SIDES.iter().position(|&(known, _)| known == side)?;
    let subject = phrase.subject()?;
    let (plane, factors) = phrase.drawings().iter().find_map(|drawing| match drawing {
        Drawing::Plane { factors } => Some((drawing.formula()?, factors)),
        _ => None,
    })?;
    let vertices = replay.vertices_of(subject).filter(|vertices| vertices.len() <= MAX_VERTICES)?;
    // An upright plane does not depend on z, so a wall is given by its two ends.
    let written = |vertex: DVec3| match factors[2] {
        0.0 => point(vertex.truncate()),
        _ => format!("({})", vertex.to_array().map(typed).join(", ")),
    };
    let mut points: Vec<String> = Vec::new();
    for vertex in vertices.into_iter().map(written) {
        if !points.contains(&vertex) {
            points.push(vertex);
        }
    }

    let choice = |(chosen, label): (Side, &str)| Choice {
        slip: match (side, chosen) {
            (Side::Front, Side::Back) | (Side::Back, Side::Front) => Some(Slip::SidesSwapped),
            (Side::Both, Side::Front | Side::Back) => Some(Slip::CutOverlooked),
            _ => None,
        },
        ..Choice::new(Thing::Words, label, chosen == side)
    };
    let name = narrator.fragment(subject);
    let setting = format!("The node has the plane {plane} = 0.");
    let ask = format!("Where does {name} lie?");
    let are = if points.len() == 2 { "ends" } else { "vertices" };
    Some(Question {
        about: Thing::Polygon(subject, None),
        given: vec![format!("{name} has the {are} {}.", listed(&points))],
        reason: narrator.word(phrase).to_string(),
        case: 1 + case as u8,
        ..Question::new(Topic::Side, step - 1, step, &setting, &ask, Form::OneOf(SIDES.map(choice).into()))
    })
}
