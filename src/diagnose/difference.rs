//! Where two pictures differ, what kind of mistake that looks like, and which step is to blame.

use glam::DVec2;
use rustc_hash::{FxHashMap, FxHashSet};
use zstep_api::{Cover, Event, Polygon, Sample, Stop, Target, View};

use super::distance::distance_to_segment;
use crate::replay::history::{History, Outcome, PixelWatch};
use crate::replay::{Narrator, State};
use crate::run::ChosenAlgorithm;
use crate::run::Viewpoint;

/// The pixels that show another face, from the top left. Pictures must be of one size.
pub fn differing(a: &Target, b: &Target) -> Vec<(u16, u16)> {
    let frame = a.frame();
    let pixels = frame.rows().flat_map(|y| frame.columns().map(move |x| (x, y)));
    pixels
        .zip(a.samples().iter().zip(b.samples()))
        .filter(|(_, (a, b))| a.face() != b.face())
        .map(|(pixel, _)| pixel)
        .collect()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Cause {
    EdgeTie,
    DepthTie,
    FillRule,
    Crack,
    SkippedRow,
    DepthOrder,
    MissingFace,
    Hole,
    Stray,
}

impl Cause {
    pub fn name(self) -> &'static str {
        match self {
            Self::EdgeTie => "exact tie on an edge",
            Self::DepthTie => "exact tie in depth",
            Self::FillRule => "fill rule",
            Self::Crack => "crack",
            Self::SkippedRow => "skipped row",
            Self::DepthOrder => "wrong depth order",
            Self::MissingFace => "missing face",
            Self::Hole => "hole",
            Self::Stray => "stray pixels",
        }
    }

    pub fn advice(self) -> &'static str {
        match self {
            Self::EdgeTie => {
                "The pixel's centre lies exactly on an edge, where rounding decides. Top and left edges are inside, the others are not."
            }
            Self::DepthTie => {
                "Two faces are at the same depth there, where rounding decides. A tie goes to the lower face number."
            }
            Self::FillRule => {
                "The pixels lie along edges. A span runs from ceil(xl - 0.5) up to, but not including, ceil(xr - 0.5); rows likewise."
            }
            Self::Crack => {
                "Pixels between neighbouring faces are drawn by neither. Both must round their shared edge in the same way."
            }
            Self::SkippedRow => {
                "The first or last row of a polygon is not drawn. Rows run from ceil(top - 0.5) up to, but not including, ceil(bottom - 0.5)."
            }
            Self::DepthOrder => {
                "Both faces cover the pixel, and the farther one shows. The smaller depth must win, at every pixel."
            }
            Self::MissingFace => "A face that should show is not drawn anywhere.",
            Self::Hole => "Pixels well inside a face are left empty.",
            Self::Stray => "A face is drawn well outside its outline.",
        }
    }

    pub fn is_tie(self) -> bool {
        matches!(self, Self::EdgeTie | Self::DepthTie)
    }
}

/// What is known about a run whose picture differs from the reference's.
pub struct Diagnosis {
    /// The most common first, each with its share of the differing pixels.
    pub causes: Vec<(Cause, f64)>,
    /// The history of the first differing pixel.
    pub history: History,
    /// The step to blame for that pixel, with its sentence.
    pub blamed: Option<(usize, String)>,
    pub narrator: Narrator,
}

/// Runs `algorithm` again to find out why its picture `wrong` is not `right` at `pixels`, of which there must be some.
pub fn diagnose(
    viewpoint: &Viewpoint,
    algorithm: &ChosenAlgorithm,
    wrong: &Target,
    right: &Target,
    pixels: &[(u16, u16)],
) -> Result<Diagnosis, Stop> {
    let view = viewpoint.view();
    let mut runner = algorithm.prepare(&view)?;
    let narrator = Narrator::of_run(viewpoint, algorithm, &runner);
    let expected: FxHashSet<u32> = pixels.iter().filter_map(|&(x, y)| right.get(x, y).face()).collect();
    let mut watch = PixelWatch::new(&narrator, pixels[0]);
    let mut drawn_rows = FxHashMap::<u32, FxHashSet<u16>>::default();
    runner.run_stepped(&view, &mut |event: Event, _: u8| {
        watch.see(&event);
        event.each_span(|span, _| {
            if span.x0 < span.x1 && expected.contains(&span.polygon.face) {
                drawn_rows.entry(span.polygon.face).or_default().insert(span.y);
            }
        });
        Ok(())
    })?;
    let history = watch.finish(true);

    let mut judge = Judge { view: &view, wrong, right, drawn_rows, polygons: FxHashMap::default() };
    let sampled: Vec<Cause> =
        pixels.iter().step_by(pixels.len().div_ceil(20_000)).map(|&(x, y)| judge.cause(x, y)).collect();
    let mut counts = std::collections::BTreeMap::<Cause, usize>::new();
    for &cause in &sampled {
        *counts.entry(cause).or_default() += 1;
    }
    let mut causes: Vec<(Cause, f64)> =
        counts.into_iter().map(|(cause, count)| (cause, count as f64 / sampled.len() as f64)).collect();
    // Ties are the explanation only if nothing else is wrong.
    causes.sort_by(|a, b| a.0.is_tie().cmp(&b.0.is_tie()).then(b.1.total_cmp(&a.1)));

    let blamed = blame(&history, right.get(pixels[0].0, pixels[0].1), sampled[0]);
    let blamed = blamed.map(|step| sentence_of(step, algorithm, &narrator).map(|text| (step, text))).transpose()?;
    Ok(Diagnosis { causes, history, blamed, narrator })
}

fn blame(history: &History, expected: Sample, cause: Cause) -> Option<usize> {
    let written = history.entries.iter().find(|entry| entry.outcome == Outcome::Written);
    let rightful = history.entries.iter().find(|entry| entry.sample == expected);
    let step = match (written, rightful) {
        (Some(written), _) if !written.covers => Some(written.step),
        (_, Some(entry))
            if matches!(entry.outcome, Outcome::Failed { .. } | Outcome::Rejected { .. } | Outcome::Culled { .. }) =>
        {
            Some(entry.step)
        }
        (Some(written), _) if matches!(cause, Cause::DepthOrder | Cause::DepthTie) => Some(written.step),
        (_, rightful) => rightful.and_then(|entry| entry.closest).map(|(_, step)| step),
    };
    step.or(written.map(|entry| entry.step))
}

fn sentence_of(step: usize, algorithm: &ChosenAlgorithm, narrator: &Narrator) -> Result<String, Stop> {
    let mut state = State::new(narrator.view.frame());
    let mut text = String::new();
    let outcome = algorithm.prepare(&narrator.view)?.run_stepped(&narrator.view, &mut |event: Event, depth: u8| {
        state.arrive_at(&event, depth);
        if state.ledger.at < step {
            return Ok(());
        }
        text = narrator.tell(&event, &state).to_string();
        Err(Stop::Asked)
    });
    if let Err(failure @ Stop::Failed(_)) = outcome { Err(failure) } else { Ok(text) }
}

struct Judge<'a> {
    view: &'a View,
    wrong: &'a Target,
    right: &'a Target,
    /// For each face that should show at a differing pixel, the rows on which it was drawn.
    drawn_rows: FxHashMap<u32, FxHashSet<u16>>,
    polygons: FxHashMap<u32, Vec<(Polygon, Cover)>>,
}

/// How a face lies to a pixel.
#[derive(Clone, Copy)]
struct Relation {
    covers: bool,
    /// From the pixel's centre to the nearest edge, in pixels.
    to_edge: f64,
    on_end_row: bool,
}

impl Judge<'_> {
    /// Closer than this, a centre is on an edge for all that single precision can tell.
    const ON_EDGE: f64 = 1e-4;
    const NEAR_EDGE: f64 = 1.01;

    fn relation(&mut self, face: u32, x: u16, y: u16) -> Relation {
        let with_cover = |polygon: Polygon| (polygon.clone(), Cover::new(&polygon));
        let pieces = self
            .polygons
            .entry(face)
            .or_insert_with(|| self.view.polygons_of(face).into_iter().map(with_cover).collect());
        let centre = DVec2::new(x.into(), y.into()) + 0.5;
        let sides = pieces
            .iter()
            .flat_map(|(polygon, _)| polygon.corners().iter().zip(polygon.corners().iter().cycle().skip(1)));
        Relation {
            covers: pieces.iter().any(|(_, cover)| cover.covers(x, y)),
            to_edge: sides
                .map(|(a, b)| distance_to_segment(centre, a.position(), b.position()))
                .fold(f64::INFINITY, f64::min),
            on_end_row: pieces.iter().any(|(polygon, _)| y == polygon.bounds.y0 || y + 1 == polygon.bounds.y1),
        }
    }

    fn cause(&mut self, x: u16, y: u16) -> Cause {
        let shown = self.wrong.get(x, y);
        let expected = self.right.get(x, y);
        if let Some(intruder) = shown.face().map(|face| self.relation(face, x, y)).filter(|relation| !relation.covers) {
            return match intruder.to_edge {
                ..Self::ON_EDGE => Cause::EdgeTie,
                ..Self::NEAR_EDGE => Cause::FillRule,
                _ => Cause::Stray,
            };
        }
        // If the reference is inexact itself, it may show nothing here.
        let Some(face) = expected.face() else { return Cause::Stray };
        let rightful = self.relation(face, x, y);
        let gap = (shown.to_bits() - expected.to_bits()).abs();
        // Single precision resolves about 512 of the stored depth's steps.
        let tied = shown.face().is_some() && gap <= 512 * -Sample::DEPTH_BITS;
        let (drawn_at_all, drawn_on_row) =
            self.drawn_rows.get(&face).map_or((false, false), |rows| (true, rows.contains(&y)));
        let beside = |offset: i16| x.checked_add_signed(offset).filter(|&x| x < self.wrong.frame().x1);
        // A pixel that is wrong along with its neighbours on both sides is not about the edge.
        let in_a_run = [-1, 1].map(beside).into_iter().any(|other| {
            other.is_some_and(|other| {
                self.right.get(other, y).face() == Some(face) && self.wrong.get(other, y).face() == shown.face()
            })
        });
        match rightful.to_edge {
            _ if tied => Cause::DepthTie,
            ..Self::ON_EDGE if drawn_at_all => Cause::EdgeTie,
            _ if rightful.on_end_row && !drawn_on_row && drawn_at_all => Cause::SkippedRow,
            ..Self::NEAR_EDGE if !in_a_run && self.is_between_faces(x, y, expected) => Cause::Crack,
            ..Self::NEAR_EDGE if !in_a_run && drawn_at_all => Cause::FillRule,
            _ if shown.face().is_some() && (drawn_at_all || !self.is_absent(face)) => Cause::DepthOrder,
            _ if drawn_at_all => Cause::Hole,
            _ => Cause::MissingFace,
        }
    }

    /// Whether the rightful face shares a corner with the face that should show beside it.
    fn is_between_faces(&mut self, x: u16, y: u16, expected: Sample) -> bool {
        let corners = |face: u32| {
            self.view.polygons_of(face).into_iter().flat_map(|polygon| polygon.corners().to_vec()).collect::<Vec<_>>()
        };
        let own = expected.face().map(corners).unwrap_or_default();
        let around = [(x.wrapping_sub(1), y), (x + 1, y), (x, y.wrapping_sub(1)), (x, y + 1)];
        let neighbours = around
            .into_iter()
            .filter(|&(x, y)| self.right.frame().contains(x, y))
            .filter_map(|(x, y)| self.right.get(x, y).face());
        neighbours
            .filter(|&face| Some(face) != expected.face())
            .any(|face| corners(face).iter().any(|corner| own.contains(corner)))
    }

    /// Whether a face that was never drawn is missing even where nothing else could have beaten it.
    fn is_absent(&self, face: u32) -> bool {
        let bounds = self.polygons[&face]
            .iter()
            .fold(zstep_api::Rect::default(), |bounds, (polygon, _)| bounds.union(polygon.bounds));
        let mut pixels = bounds.rows().flat_map(|y| bounds.columns().map(move |x| (x, y)));
        pixels.any(|(x, y)| self.right.get(x, y).face() == Some(face) && self.wrong.get(x, y).face().is_none())
    }
}
