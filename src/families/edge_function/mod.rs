//! Edge functions: a triangle is set up, and each pixel of its box is tried. Depths may be rounded to fewer bits.

mod sentences;

pub use sentences::{barycentric, stored_depth};
use zstep_api::Event::{EdgesEvaluated, RoundedDepthTested, TriangleSetUp};
use zstep_api::{About, Counter, Coverage, Drawing, Event, Kind, PolygonId, Sample, Triangle, View};

use super::common::{
    Facts, Family, KeyStep, Lane, Narrator, Outcome, PixelWatch, Present, Reading, Sentence, State, Tally, answer, say,
};
use super::spans::PixelTest;
use crate::text::{unrounded, weight};

pub const FAMILY: Family = Family {
    kinds: &[Kind::TriangleSetUp, Kind::EdgesEvaluated, Kind::RoundedDepthTested],
    lane: |event| match event {
        EdgesEvaluated { coverage: Coverage::Outside, .. } => Lane::Missed,
        EdgesEvaluated { .. } => Lane::Covered,
        RoundedDepthTested { written: true, .. } => Lane::AllPass,
        RoundedDepthTested { .. } => Lane::SomeFail,
        _ => Lane::Polygon,
    },
    key_step: |event| matches!(event, RoundedDepthTested { written: false, .. }).then_some(KeyStep::FailedTest),
    heap_bytes: |event| if let TriangleSetUp { .. } = event { size_of::<Triangle>() } else { 0 },
    index: |recording, event, _| recording.tests_spans |= matches!(event, RoundedDepthTested { .. }),
    apply: |state, event| {
        if let EdgesEvaluated { y, .. } = *event {
            state.ledger.last_row = Some(y);
        }
    },
    count,
    readings,
    follow,
    label: |_, event, _| match event {
        TriangleSetUp { triangle, .. } => Some(format!("triangle {}", triangle.number)),
        EdgesEvaluated { x, y, .. } => Some(format!("pixel ({x}, {y})")),
        _ => Some("depth test".into()),
    },
    sentence: Narrator::tell_triangle,
    case: |event, _| {
        matches!(event, EdgesEvaluated { coverage: Coverage::Odd | Coverage::Even, .. }).then_some("folded")
    },
    value,
    area: |_, event| if let TriangleSetUp { bounds, .. } = *event { Some(bounds) } else { None },
    facts: |event| match *event {
        EdgesEvaluated { y, .. } | RoundedDepthTested { y, .. } => Facts::on_row(y).scan_converting(),
        _ => Facts::default().scan_converting(),
    },
    ..Family::DEFAULT
};

/// The amount of `RoundedDepthTested` is the ties.
fn count(tally: &mut Tally, event: &Event) {
    if let RoundedDepthTested { polygon, own, stored, written, .. } = *event {
        tally.amounts.add(Kind::RoundedDepthTested, stored == Some(own));
        tally.test(polygon.face, 1, written.into());
    }
}

fn readings(tally: &Tally, _: &About, _: &View) -> Vec<Reading> {
    let steps = |id: &str, label, kind: Kind| Reading::new(Counter::Triangles, id, label, tally.steps.of(kind));
    let mut readings = vec![
        steps("triangles_set_up", "Triangles set up", Kind::TriangleSetUp),
        steps("pixels_tried", "Pixels tried", Kind::EdgesEvaluated).extra_work(),
    ];
    if tally.steps.of(Kind::RoundedDepthTested) > 0 {
        let ties = tally.amounts.of(Kind::RoundedDepthTested);
        readings.push(Reading::new(Counter::DepthTests, "depth_ties", "Of those, ties", ties));
    }
    readings
}

fn follow(watch: &mut PixelWatch, event: &Event) {
    if let RoundedDepthTested { polygon, x, y, z, own, written: false, .. } = *event
        && (x, y) == watch.history.pixel
    {
        let against = watch.history.shown;
        let test = PixelTest { x, y, sample: Sample::new(z, polygon.face), stored: against };
        let outcome = if sentences::is_lost_by_rounding(&test) {
            Outcome::RoundedToATie { against, stored: own }
        } else {
            Outcome::Failed { against }
        };
        let place = watch.place(polygon, test.sample, false);
        watch.suggest(place, outcome);
    }
}

fn value(present: &Present, name: &str) -> Option<Sentence> {
    let event = present.event()?;
    let text = match (name, present.present_evaluation(), event) {
        ("pixel", ..) => present.tried_pixel().map(|(x, y)| format!("({x}, {y})"))?,
        ("triangle", ..) => present.present_triangle()?.1.number.to_string(),
        ("edges", Some(EdgesEvaluated { values, .. }), _) => values.map(unrounded).join(" "),
        ("inside", Some(EdgesEvaluated { coverage, .. }), _) => answer(*coverage != Coverage::Outside),
        ("weights", Some(EdgesEvaluated { values, coverage: Coverage::Inside, .. }), _) => {
            barycentric(*values).map(weight).join(" ")
        }
        ("pixel_z", ..) => present.narrator.interpolated(present.state.rounded_test(event)?.sample),
        ("rounded", _, &RoundedDepthTested { own, .. }) => stored_depth(own),
        ("pixel_test", _, &RoundedDepthTested { stored, written, .. }) => {
            let stored = stored.map_or("empty".into(), stored_depth);
            let answer = answer(written);
            return Some(say!("{stored}: ", "{answer}", ""));
        }
        _ => return None,
    };
    Some(text.into())
}

impl State {
    /// The true depths behind a test of rounded ones, if that is the step that it has arrived at.
    pub fn rounded_test(&self, event: &Event) -> Option<PixelTest> {
        let RoundedDepthTested { polygon, x, y, z, .. } = *event else { return None };
        let stored = self.before.first().copied().unwrap_or_else(|| self.picture.get(x, y));
        Some(PixelTest { x, y, sample: Sample::new(z, polygon.face), stored })
    }
}

impl Present {
    /// The triangle whose box is being gone through.
    pub fn present_triangle(&self) -> Option<(PolygonId, &Triangle)> {
        self.outwards().find_map(|(_, event)| match event {
            TriangleSetUp { polygon, triangle, .. } => Some((*polygon, &**triangle)),
            _ => None,
        })
    }

    /// The step in which its functions were evaluated for the present pixel.
    pub fn present_evaluation(&self) -> Option<&Event> {
        self.outwards().map(|(_, event)| event).find(|event| matches!(event, EdgesEvaluated { .. }))
    }

    pub(super) fn tried_pixel(&self) -> Option<(u16, u16)> {
        self.outwards().find_map(|(_, event)| match *event {
            EdgesEvaluated { x, y, .. } | RoundedDepthTested { x, y, .. } => Some((x, y)),
            _ => None,
        })
    }

    pub(super) fn half_planes(&self) -> Option<Vec<Drawing>> {
        let half_plane = |(&factors, edge)| Drawing::HalfPlane { factors, label: format!("E{edge}").into() };
        Some(self.present_triangle()?.1.functions.iter().zip(0..).map(half_plane).collect())
    }
}
