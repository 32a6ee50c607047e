//! Between a question's choices and what the pointer is on in a pane.

use crate::figure::Highlight;
use crate::panes::Hover;
use crate::practice::{Form, Thing};
use crate::window::commands::PracticeCommand;
use crate::window::state::PracticeSession;
use crate::window::widgets::Screen;

/// What is lit in the panes for a thing.
pub fn highlight(thing: Thing) -> Highlight {
    match thing {
        Thing::Edge(polygon, edge) => Highlight::of_edge(polygon, edge),
        Thing::Polygon(piece, node) => Highlight { node, ..Highlight::of_fragment(piece) },
        _ => Highlight::default(),
    }
}

pub fn hover(thing: Thing) -> Hover {
    let pixel = if let Thing::Area(area) = thing { Some((area.x0, area.y0)) } else { None };
    Hover { highlight: highlight(thing), pixel }
}

/// Whether a click on something that is lit like this means a thing.
pub fn means(lit: Highlight, thing: Thing) -> bool {
    match thing {
        Thing::Edge(polygon, edge) => lit.polygon == Some(polygon) && lit.edges.contains(&Some(edge)),
        Thing::Polygon(piece, node) => lit.fragment() == Some(piece) || (node.is_some() && lit.node == node),
        _ => false,
    }
}

/// Answers a click on some things. Where only one can be taken and the click is on several, they take turns.
pub fn click(screen: &mut Screen, session: &PracticeSession, is_meant: impl Fn(Thing) -> bool) {
    let Some(question) = session.open_question() else { return };
    let choices = question.choices();
    let mut meant: Vec<usize> = (0..choices.len()).filter(|&place| is_meant(choices[place].thing)).collect();
    if matches!(question.form, Form::OneOf(_)) {
        let picked = session.draft.picks.as_ref().and_then(|picks| picks.first());
        let next =
            meant.iter().find(|&place| Some(place) > picked).filter(|_| picked.is_some_and(|it| meant.contains(it)));
        meant = Vec::from_iter(next.or(meant.first()).copied());
    }
    for place in meant {
        screen.send(PracticeCommand::Toggle(place));
    }
}
