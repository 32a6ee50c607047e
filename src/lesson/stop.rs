//! What a stop of a tour shows and says.

use zstep_api::Kind;

use super::board::Board;
use crate::families::{Lane, Sentence, lane_of};
use crate::figure::Highlight;
use crate::panes::{FEW_FACES, Focus, Hover, Picture, Strip, all_panes};
use crate::replay::{FoundStop, Judge, Replay};
use crate::scene::{Diagnostic, Element, Moment, Scene, TourStop};
use crate::text::printable;

/// A picture of up to so many columns is large enough in a lesson to need no loupe.
const LEGIBLE: u16 = 160;

/// The panes that a step can change, the most telling first.
fn changed_by(event: &zstep_api::Event) -> &'static [&'static str] {
    match (event.kind(), lane_of(event)) {
        (Kind::PolygonClassified, _) => &["polygon-table"],
        (Kind::PolygonActivated | Kind::PolygonRetired, _) => &["active-polygons"],
        (Kind::Plotted, _) => &["plot"],
        (Kind::TreeNode, _) | (_, Lane::NodeVisited | Lane::NodeCulled | Lane::Tile) => &["tree"],
        (_, Lane::Classify) => &["edge-table", "edges-by-polygon", "tree"],
        (_, Lane::Row | Lane::Activate | Lane::Retire) => &["active-pairs", "active-edges"],
        (_, Lane::Interval) => &["polygons-in"],
        (_, Lane::AllPass | Lane::SomeFail) => &["strip", "polygons-in", "active-edges"],
        (_, Lane::Pyramid | Lane::Rejected | Lane::Unsure) => &["pyramid", "tree"],
        (_, Lane::Ray | Lane::Missed | Lane::Covered) => &["edge-functions", "ray"],
        (_, Lane::Other) => &["table-1", "lists"],
        (_, Lane::Skipped | Lane::Polygon) => &[],
    }
}

/// The ids of the panes of a stop that lies at this step.
pub fn panes_of_stop(stop: &TourStop, step: usize, replay: &Replay) -> Vec<String> {
    if !stop.show.is_empty() {
        return stop.show.clone();
    }
    let changed = match replay.steps.get(step) {
        _ if stop.at == Moment::End && stop.pixel.is_none() => &["summary"],
        Some(step) if stop.at != Moment::End => changed_by(&step.event),
        _ => &[],
    };
    let panes = all_panes(replay);
    let suits = |id: &&&str| panes.iter().any(|pane| pane.id() == **id) && (**id != "strip" || Strip::suits(replay));
    let ids = [Some(Picture::ID), changed.iter().find(suits).copied(), stop.pixel.map(|_| "history")];
    ids.into_iter().flatten().map(String::from).collect()
}

/// A file's line breaks and indentation are not part of the words.
pub fn words_of(stop: &TourStop) -> Sentence {
    let paragraph = |text: &str| printable(text).split_whitespace().collect::<Vec<_>>().join(" ");
    let text = paragraph(&stop.text);
    let stress = paragraph(stop.stress.as_deref().unwrap_or_default());
    match text.split_once(&stress) {
        Some((before, after)) => Sentence([before.into(), stress, after.into()]),
        None => Sentence([text, String::new(), String::new()]),
    }
}

/// The polygon or the edge that a stop's `mark` names, as the picture of a small scene calls it.
fn marked(stop: &TourStop, replay: &Replay) -> Option<Highlight> {
    let name = stop.mark.as_ref()?;
    let narrator = &replay.narrator;
    let faces = 0..replay.view().world().face_count().min(FEW_FACES);
    faces.flat_map(|face| replay.view().polygons_touching(face).unwrap_or_default()).find_map(|polygon| {
        let edge = (0..polygon.corners().len() as u16).find(|&edge| narrator.edge(polygon.id, edge) == *name);
        let whole = (narrator.polygon(polygon.id) == *name).then(|| Highlight::of_polygon(polygon.id));
        whole.or(edge.map(|edge| Highlight::of_edge(polygon.id, edge)))
    })
}

/// What a stop's panes look at, until the learner picks something else.
pub fn focus_of(stop: &TourStop, replay: &Replay) -> Focus {
    let hover = Hover { highlight: marked(stop, replay).unwrap_or_default(), pixel: None };
    Focus { pixel: stop.pixel, hover, hides_loupe: replay.view().frame().width() <= LEGIBLE, ..Focus::default() }
}

/// Refuses a stop that names a pane or a mark which its run does not have.
pub fn check_names(scene: &Scene, index: usize, replay: &Replay) -> Result<(), Diagnostic> {
    let stop = &scene.file.tour[index];
    let error = |field, cause: String| {
        scene.error_at(Element::Stop(index), field, format!("stop {} cannot be shown: {cause}", index + 1))
    };
    Board::of(&stop.show, replay).map_err(|cause| error("show", cause))?;
    match stop.mark.as_ref().filter(|_| marked(stop, replay).is_none()) {
        Some(name) => Err(error(
            "mark",
            format!("among the first {FEW_FACES} faces, no polygon or edge in sight is named `{name}`"),
        )),
        None => Ok(()),
    }
}

/// Finds a stop, and checks its names.
pub fn judge_stop(judge: &mut Judge, index: usize) -> Result<FoundStop, Diagnostic> {
    let found = judge.stop(index)?;
    judge.replay().map_or(Ok(()), |replay| check_names(judge.scene, index, replay))?;
    Ok(found)
}
