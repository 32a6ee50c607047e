//! What a run is seen to do, beside the picture that it ends with.

use rustc_hash::FxHashSet;
use zstep_api::{Event, Remarks, Stop, Target};

use crate::families::{Narrator, State};
use crate::run::{ChosenAlgorithm, Viewpoint};

pub struct Observed {
    pub picture: Target,
    pub narrator: Narrator,
    /// The faces that should show at some pixel that stays empty.
    pub leaves_empty: FxHashSet<u32>,
    /// The faces that a program says that it culls.
    pub culled: FxHashSet<u32>,
    /// The pixels where the face that should show has failed a test of rounded depths, by a tie.
    pub rounded_away: FxHashSet<(u16, u16)>,
    /// The first step in which a program gives a z, a dzx or an x that is not the right one, with its sentence.
    pub first_wrong_number: Option<(usize, String)>,
    faces: FxHashSet<u32>,
    rows: FxHashSet<(u32, u16)>,
    /// For each pixel, whether the face that it should show was drawn there.
    was_right: Vec<bool>,
}

impl Observed {
    pub fn of(viewpoint: &Viewpoint, algorithm: &ChosenAlgorithm, exact: &Target) -> Result<Self, Stop> {
        let view = viewpoint.view();
        let mut runner = algorithm.prepare(&view)?;
        let narrator = Narrator::of_run(viewpoint, algorithm, &runner);
        let visible: FxHashSet<u32> = exact.samples().iter().filter_map(|sample| sample.face()).collect();
        let mut state = narrator.is_program().then(|| State::new(view.frame()));
        let mut rows = FxHashSet::default();
        let mut was_right = vec![false; view.frame().pixels()];
        let mut first_wrong_number = None;
        let mut rounded_away = FxHashSet::default();
        let mut culled = FxHashSet::default();
        let picture = runner.run_stepped(&view, &mut |event: Event, depth: u8| {
            event.each_span(|span, _| {
                let face = span.polygon.face;
                if span.x0 < span.x1 && visible.contains(&face) {
                    rows.insert((face, span.y));
                    let row = &mut was_right[usize::from(span.y) * usize::from(view.frame().width())..];
                    for x in span.x0..span.x1 {
                        row[usize::from(x)] |= exact.get(x, span.y).face() == Some(face);
                    }
                }
            });
            if let Event::FacesCulled { faces, .. } = &event {
                culled.extend(faces);
            }
            if let Event::RoundedDepthTested { polygon, x, y, own, stored, written: false, .. } = event
                && stored == Some(own)
                && exact.get(x, y).face() == Some(polygon.face)
            {
                rounded_away.insert((x, y));
            }
            if let Some(state) = state.as_mut().filter(|_| first_wrong_number.is_none()) {
                state.arrive_at(&event, depth);
                if has_wrong_number(&narrator, &event, state) {
                    first_wrong_number = Some((state.ledger.at, narrator.tell(&event, state).to_string()));
                }
            }
            Ok(())
        })?;
        let pixels = picture.samples().iter().zip(exact.samples());
        let leaves_empty = pixels.filter(|(shown, _)| shown.face().is_none()).filter_map(|(_, it)| it.face()).collect();
        let faces = rows.iter().map(|&(face, _)| face).collect();
        Ok(Self { picture, narrator, leaves_empty, culled, rounded_away, first_wrong_number, faces, rows, was_right })
    }

    pub fn draws(&self, face: u32) -> bool {
        self.faces.contains(&face)
    }

    pub fn draws_on_row(&self, face: u32, y: u16) -> bool {
        self.rows.contains(&(face, y))
    }

    pub fn was_right_once(&self, x: u16, y: u16) -> bool {
        self.was_right[usize::from(y) * usize::from(self.picture.frame().width()) + usize::from(x)]
    }

    pub fn remarks(&self) -> Remarks {
        self.narrator.remarks.clone().unwrap_or_default()
    }
}

fn has_wrong_number(narrator: &Narrator, event: &Event, state: &State) -> bool {
    if let (&Event::EdgeAt { polygon, edge, x }, Some(row)) = (event, state.ledger.scan.row) {
        return narrator.right_x(polygon, edge, row).is_some_and(|right| Narrator::is_x_off(x, right));
    }
    narrator.remarks_at(state.ledger.at).iter().any(|remark| narrator.is_depth_off(remark))
}
