//! A pixel's history: what became of every face that covers it.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use zstep_api::{Bounds, Cell, Cover, Event, NodeId, PolygonId, Projector, Sample, Silent, Span, Stop, View, World};

use super::sentence::{is_lost_by_rounding, stored_depth};
use super::{Narrator, PixelTest, Replay, Status};
use crate::run::{ChosenAlgorithm, Viewpoint};
use crate::scene::lie_in_one_plane;
use crate::text::{count, real};

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// It was written, and is what the pixel shows.
    Written,
    Overwritten {
        by: u32,
        step: usize,
    },
    Failed {
        against: Sample,
    },
    /// It failed against a polygon that is behind it, since both depths were rounded to one number.
    RoundedToATie {
        against: Sample,
        stored: f32,
    },
    /// The pixel's ray never came to it.
    Unasked,
    /// Another polygon was chosen for the pixel, within an interval if there was one.
    Lost {
        to: Sample,
        interval: Option<Range<u16>>,
    },
    Rejected {
        cell: Option<(Cell, f64)>,
    },
    /// The pixel's block of 8 x 8 was known to hide it.
    BehindBlock {
        farthest: f64,
    },
    Culled {
        node: NodeId,
    },
    /// The run ended without drawing anything here, or was not recorded to its end.
    NeverReached,
}

impl Outcome {
    /// What JSON calls it.
    pub fn id(&self) -> &'static str {
        match self {
            Self::Written => "written",
            Self::Overwritten { .. } => "overwritten",
            Self::Failed { .. } | Self::RoundedToATie { .. } => "failed",
            Self::Unasked => "unasked",
            Self::Lost { .. } => "lost",
            Self::Rejected { .. } | Self::BehindBlock { .. } => "rejected",
            Self::Culled { .. } => "culled",
            Self::NeverReached => "unreached",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub step: usize,
    pub polygon: PolygonId,
    pub sample: Sample,
    /// False where a faulty plugin drew a polygon beside itself.
    pub covers: bool,
    pub outcome: Outcome,
    /// For a polygon that never came to this pixel: the step about it that came closest, and how close.
    pub closest: Option<(u32, usize)>,
    /// The face that the pixel shows, if this one lies in its plane and yet has another depth.
    in_plane_of: Option<u32>,
    /// The pixel's column, and the first that its step draws.
    x: u16,
    first_x: u16,
}

/// In the order in which the algorithm met the faces.
#[derive(Clone, Debug, PartialEq)]
pub struct History {
    pub pixel: (u16, u16),
    pub shown: Sample,
    pub entries: Vec<Entry>,
    /// The interval in which the pixel was decided.
    pub interval: Option<Range<u16>>,
}

/// Every polygon that covers a pixel, with its sample there.
pub fn covering(view: &View, (x, y): (u16, u16)) -> Vec<(PolygonId, Sample)> {
    let mut found = Vec::new();
    let mut projector = Projector::default();
    for copy in view.world().instances() {
        if view.project_box(copy.mesh.bounds(), &copy.world_from_mesh).is_some_and(|seen| seen.area.contains(x, y)) {
            let _ = projector.each_polygon_of(view, &copy, copy.mesh.whole(), &mut Silent, |polygon, _| {
                if polygon.bounds.contains(x, y) && Cover::new(polygon).covers(x, y) {
                    found.push((polygon.id, Sample::new(polygon.plane().z(x, y), polygon.id.face)));
                }
                Ok(())
            });
        }
    }
    found
}

/// Follows one pixel through a stream of events.
pub struct PixelWatch {
    history: History,
    places: FxHashMap<PolygonId, usize>,
    /// For each octree node above a covering face, the entries under it.
    under: FxHashMap<NodeId, Vec<usize>>,
    steps: usize,
    writer: Option<usize>,
    tested_entry: Option<usize>,
    in_its_tile: bool,
    is_on_its_ray: bool,
    /// The box around each covering face, by its entry.
    bounds: Vec<Bounds>,
    /// For each entry, the step at which the pixel's ray hit it (`true`), or else skipped a box around it.
    met_at: FxHashMap<usize, (usize, bool)>,
    is_program: bool,
    world: Arc<World>,
}

impl PixelWatch {
    pub fn new(narrator: &Narrator, pixel: (u16, u16)) -> Self {
        let history = History { pixel, shown: Sample::BACKGROUND, entries: Vec::new(), interval: None };
        let places = FxHashMap::default();
        let under = FxHashMap::default();
        let is_program = narrator.is_program();
        let mut watch = Self {
            history,
            places,
            under,
            steps: 0,
            writer: None,
            tested_entry: None,
            in_its_tile: true,
            is_on_its_ray: false,
            bounds: Vec::new(),
            met_at: FxHashMap::default(),
            is_program,
            world: Arc::clone(narrator.view.world()),
        };
        for (polygon, sample) in covering(&narrator.view, pixel) {
            let place = watch.place(polygon, sample, true);
            let (copy, face) = narrator.view.world().locate(polygon.face);
            watch.bounds.push(Bounds::around(
                copy.mesh.corners(face).map(|corner| copy.world_from_mesh.transform_point3(corner)),
            ));
            for node in narrator.octree.iter().flat_map(|octree| octree.path(octree.holder_of(polygon.face))) {
                watch.under.entry(node).or_default().push(place);
            }
        }
        watch
    }

    fn place(&mut self, polygon: PolygonId, sample: Sample, covers: bool) -> usize {
        *self.places.entry(polygon).or_insert_with(|| {
            self.history.entries.push(Entry {
                step: 0,
                polygon,
                sample,
                covers,
                outcome: Outcome::NeverReached,
                closest: None,
                in_plane_of: None,
                x: self.history.pixel.0,
                first_x: self.history.pixel.0,
            });
            self.history.entries.len() - 1
        })
    }

    /// A fate that holds unless the polygon already has one, or is drawn here after all.
    fn suggest(&mut self, place: usize, outcome: Outcome) {
        let entry = &mut self.history.entries[place];
        if self.in_its_tile && entry.outcome == Outcome::NeverReached {
            entry.step = self.steps;
            entry.outcome = outcome;
        }
    }

    #[inline]
    pub fn see(&mut self, event: &Event) {
        self.steps += 1;
        let (x, y) = self.history.pixel;
        event.each_span(|span, tested| self.see_span(&span, tested));
        match *event {
            Event::TileStarted(tile) => self.in_its_tile = tile.contains(x, y),
            Event::IntervalStarted { y: row, x0, x1, .. } if row == y && (x0..x1).contains(&x) => {
                self.history.interval = Some(x0..x1);
            }
            Event::RayCast { x: column, y: row } => self.is_on_its_ray = (column, row) == (x, y),
            Event::RayTested { polygon, hit: Some(_), .. } if self.is_on_its_ray => {
                if let Some(&place) = self.places.get(&polygon) {
                    self.met_at.insert(place, (self.steps, true));
                }
            }
            Event::RaySkippedBox { ref corners, .. } if self.is_on_its_ray => {
                let skipped = Bounds { min: corners[0].into(), max: corners[1].into() };
                let holds = |face: &Bounds| {
                    skipped.union(*face).size().abs_diff_eq(skipped.size(), 1e-9 * skipped.size().max_element())
                };
                for (place, _) in self.bounds.iter().enumerate().filter(|(_, face)| holds(face)) {
                    self.met_at.entry(place).or_insert((self.steps, false));
                }
            }
            Event::RoundedDepthTested { polygon, x: column, y: row, z, own, written: false, .. }
                if (column, row) == (x, y) =>
            {
                let test = PixelTest { x, y, sample: Sample::new(z, polygon.face), stored: self.history.shown };
                let against = test.stored;
                let outcome = if is_lost_by_rounding(&test) {
                    Outcome::RoundedToATie { against, stored: own }
                } else {
                    Outcome::Failed { against }
                };
                let place = self.place(polygon, test.sample, false);
                self.suggest(place, outcome);
            }
            Event::OctreeNodeVisited { .. } => self.tested_entry = None,
            Event::PolygonStarted { polygon, .. } => {
                self.tested_entry = self.places.get(&polygon).copied();
                if let Some(place) = self.tested_entry {
                    self.came_within(place, u32::MAX);
                }
            }
            Event::QuadtreeNodeRejected { cell, farthest, .. } if cell.area().contains(x, y) => {
                if let Some(place) = self.tested_entry {
                    self.suggest(place, Outcome::Rejected { cell: Some((cell, farthest)) });
                }
            }
            Event::PolygonRejected(polygon) => {
                if let Some(&place) = self.places.get(&polygon) {
                    self.suggest(place, Outcome::Rejected { cell: None });
                }
            }
            Event::BlockRejected { polygon, area, farthest, .. } if area.contains(x, y) => {
                if let Some(&place) = self.places.get(&polygon) {
                    self.suggest(place, Outcome::BehindBlock { farthest });
                }
            }
            Event::OctreeNodeCulled { node, .. } => {
                for place in self.under.get(&node).cloned().unwrap_or_default() {
                    self.suggest(place, Outcome::Culled { node });
                }
            }
            _ => {}
        }
    }

    fn came_within(&mut self, place: usize, distance: u32) {
        let closest = &mut self.history.entries[place].closest;
        *closest = closest.iter().copied().chain([(distance, self.steps)]).min();
    }

    #[inline]
    fn see_span(&mut self, span: &Span, tested: bool) {
        let (x, y) = self.history.pixel;
        if !span.area().contains(x, y) {
            if let Some(&place) = self.places.get(&span.polygon) {
                self.came_within(
                    place,
                    u32::from(span.y.abs_diff(y)) << 16 | u32::from(span.x0.abs_diff(x).min(span.x1.abs_diff(x))),
                );
            }
            return;
        }
        let sample = span.sample(x);
        let stored = self.history.shown;
        let place = self.place(span.polygon, sample, false);
        self.history.entries[place].first_x = span.x0;
        if tested && sample >= stored {
            if self.writer != Some(place) {
                self.history.entries[place].step = self.steps;
                self.history.entries[place].outcome = Outcome::Failed { against: stored };
            }
            return;
        }
        if let Some(earlier) = self.writer.replace(place) {
            self.history.entries[earlier].outcome = Outcome::Overwritten { by: span.polygon.face, step: self.steps };
        }
        self.history.entries[place].step = self.steps;
        self.history.entries[place].outcome = Outcome::Written;
        self.history.shown = sample;
    }

    /// `complete` tells whether the stream was the whole run.
    pub fn finish(self, complete: bool) -> History {
        let mut history = self.history;
        // Why a program leaves a polygon out is not known, unless it tells of its intervals.
        let has_chosen = complete && (!self.is_program || history.interval.is_some());
        let decided = self.writer.filter(|_| has_chosen).map(|place| history.entries[place].step);
        for (place, entry) in
            history.entries.iter_mut().enumerate().filter(|(_, entry)| entry.outcome == Outcome::NeverReached)
        {
            entry.step = decided.unwrap_or(self.steps);
            if decided.is_none() {
                continue;
            }
            entry.outcome = Outcome::Lost { to: history.shown, interval: history.interval.clone() };
            if let Some(&(step, is_hit)) = self.met_at.get(&place) {
                entry.step = step;
                if !is_hit {
                    entry.outcome = Outcome::Unasked;
                }
            }
        }
        let shown = history.entries.iter().find(|entry| entry.covers && entry.sample == history.shown);
        let shown = shown.map(|entry| entry.polygon.face);
        for entry in history.entries.iter_mut().filter(|entry| entry.covers && entry.sample > history.shown) {
            let is_tie = entry.sample.depth() == history.shown.depth();
            entry.in_plane_of =
                shown.filter(|&face| !is_tie && lie_in_one_plane(&self.world, face, entry.polygon.face));
        }
        history.entries.sort_by_key(|entry| (entry.step, entry.outcome == Outcome::Written, entry.sample));
        history
    }
}

impl History {
    /// Runs an algorithm, and keeps nothing of it but this.
    pub fn of_run(
        viewpoint: &Viewpoint,
        algorithm: &ChosenAlgorithm,
        pixel: (u16, u16),
    ) -> Result<(Self, Narrator), Stop> {
        let view = viewpoint.view();
        let mut runner = algorithm.prepare(&view)?;
        let narrator = Narrator::of_run(viewpoint, algorithm, &runner);
        let mut watch = PixelWatch::new(&narrator, pixel);
        runner.run_stepped(&view, &mut |event: Event, _: u8| {
            watch.see(&event);
            Ok(())
        })?;
        Ok((watch.finish(true), narrator))
    }
}

impl Replay {
    pub fn history(&self, pixel: (u16, u16)) -> History {
        let mut watch = PixelWatch::new(&self.narrator, pixel);
        for (_, step) in self.steps.range(1..usize::MAX) {
            watch.see(&step.event);
        }
        watch.finish(self.status == Status::Complete)
    }
}

impl Entry {
    /// The depth that a program gave here, and its plane's.
    pub fn own_depth(&self, narrator: &Narrator) -> Option<(f64, f64)> {
        let is_drawn = matches!(self.outcome, Outcome::Written | Outcome::Overwritten { .. } | Outcome::Failed { .. });
        narrator.own_depth(self.step, self.x - self.first_x).filter(|_| is_drawn)
    }

    pub fn text(&self, narrator: &Narrator) -> String {
        let own =
            self.own_depth(narrator).map(|(own, right)| format!(" {}", narrator.tell_own_depth(own, right, self.x)));
        let rounding = self.in_plane_of.map(|face| {
            format!(
                " It lies in one plane with {}, so only rounding sets their depths apart: z-fighting.",
                narrator.face(face)
            )
        });
        self.fate(narrator) + &rounding.unwrap_or_default() + &own.unwrap_or_default()
    }

    fn fate(&self, narrator: &Narrator) -> String {
        let name = narrator.polygon(self.polygon);
        let depth = real(narrator.depth(self.sample));
        let versus = |other: Sample| {
            let (own, theirs) = narrator.contrast(self.sample, other);
            let tie = if other.depth() == self.sample.depth() { " (a tie goes to the lower face number)" } else { "" };
            (
                own,
                format!(
                    "{} at {theirs}{tie}",
                    other.face().map_or("the background".into(), |face| narrator.face(face))
                ),
            )
        };
        let beside = if self.covers { "" } else { ", though it does not cover the pixel's centre" };
        let (name, at) = match (narrator.is_program(), self.covers) {
            (true, true) if matches!(self.outcome, Outcome::Written | Outcome::Overwritten { .. }) => {
                (format!("{name}, whose right depth here is {depth},"), String::new())
            }
            (true, _) => (name, String::new()),
            (false, _) => (name, format!(" at depth {depth}")),
        };
        match &self.outcome {
            Outcome::Written => format!("{name} is written{at}, and stays{beside}."),
            Outcome::Overwritten { by, step } => {
                format!(
                    "{name} is written{at}{beside}, and overwritten by {} at step {}.",
                    narrator.face(*by),
                    count(*step)
                )
            }
            Outcome::Failed { against } => {
                let (own, rival) = versus(*against);
                let test = if narrator.is_program() { "zstep's depth test" } else { "the depth test" };
                format!("{name}, at depth {own}, fails {test} against {rival}.")
            }
            Outcome::RoundedToATie { against, stored } => {
                let (own, rival) = versus(*against);
                format!(
                    "{name}, at depth {own}, is nearer than {rival}, but fails the depth test: both are stored as {}.",
                    stored_depth(*stored)
                )
            }
            Outcome::Unasked => format!(
                "{name}, at depth {depth}, is never asked: the ray skips a box around it, which is behind a hit."
            ),
            Outcome::Lost { to, interval } => {
                let (own, rival) = versus(*to);
                let what = interval.as_ref().map_or("the pixel".into(), |columns| {
                    format!("the interval x = {} to {}", columns.start, columns.end - 1)
                });
                format!("{name}, at depth {own}, loses {what} to {rival}, and is never written.")
            }
            Outcome::Rejected { cell: Some((cell, farthest)) } => {
                let (own, farthest) =
                    narrator.contrast_distances(narrator.view.distance(self.sample.depth()), *farthest);
                format!(
                    "{name}, at depth {own}, is rejected at {}, whose farthest depth is {farthest}.",
                    Narrator::cell(*cell)
                )
            }
            Outcome::BehindBlock { farthest } => {
                let (own, farthest) =
                    narrator.contrast_distances(narrator.view.distance(self.sample.depth()), *farthest);
                format!("{name}, at depth {own}, is rejected by the pixel’s block, whose farthest depth is {farthest}.")
            }
            Outcome::Rejected { cell: None } => {
                format!("{name}, at depth {depth}, is rejected whole, as it is behind what is drawn.")
            }
            Outcome::Culled { node } => format!(
                "{name}, at depth {depth}, is culled with {} before it is ever transformed.",
                narrator.node(*node)
            ),
            Outcome::NeverReached if narrator.is_program() => {
                format!(
                    "{name}, whose right depth here is {depth}, covers the pixel, but no recorded step draws it here."
                )
            }
            Outcome::NeverReached => {
                format!("{name} covers the pixel at depth {depth}, but no recorded step draws it here.")
            }
        }
    }
}
