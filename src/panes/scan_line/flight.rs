//! An edge on its way from one pane to another: from the picture to its bucket, or from there to the active table.

use egui::Pos2;
use zstep_api::Event;

use super::buckets::BoxShape;
use crate::figure::{Anchor, Figure};
use crate::panes::Input;

/// `anchors` are those that the panes have noted in this frame.
pub fn flight(figure: &mut Figure, anchors: &[(Anchor, Pos2)], input: &Input) {
    let place = |wanted: Anchor| anchors.iter().find(|(anchor, _)| *anchor == wanted).map(|&(_, at)| at);
    let (edge, from, to) = match input.replay.event().filter(|_| input.motion < 1.0) {
        Some(Event::EdgeClassified(edge)) => (edge, place(Anchor::InPicture), place(Anchor::Waiting)),
        Some(Event::EdgeActivated(edge)) => {
            (edge, place(Anchor::Waiting).or(place(Anchor::InPicture)), place(Anchor::Active))
        }
        _ => return,
    };
    if let Some((from, to)) = from.zip(to) {
        let narrator = &input.replay.narrator;
        let shape = BoxShape::around(narrator, [edge].into_iter());
        let at = from.lerp(to, input.motion);
        figure.faded(1.0 - input.motion.powi(12), |figure| _ = shape.draw(figure, at, narrator, edge, true));
    }
}
