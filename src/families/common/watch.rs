//! A pixel's history: what became of every face that covers it.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use zstep_api::{
    Bounds, Capability, Cell, Cover, NodeId, PolygonId, Projector, Rect, Sample, Silent, Span, View, World,
};

use super::Narrator;
use crate::families::faces::vertices_in_world;
use crate::families::scan_line::middle;
use crate::scene::lie_in_one_plane;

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
        /// If one pixel decided for the whole interval: its x and y, and the polygon that won there.
        by_the_middle: Option<(u16, u16, PolygonId)>,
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
    /// A user's program says that it culls the polygon, for reasons of its own.
    Dropped,
    /// It culls an area or a node that may hold the polygon, and does not draw that here.
    UnderACull,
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
            Self::Rejected { .. } | Self::BehindBlock { .. } | Self::Dropped => "rejected",
            Self::Culled { .. } => "culled",
            Self::NeverReached | Self::UnderACull => "unreached",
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
    pub in_plane_of: Option<u32>,
    /// The pixel's column, and the first that its step draws.
    pub x: u16,
    pub first_x: u16,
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
    pub(in crate::families) history: History,
    pub(in crate::families) places: FxHashMap<PolygonId, usize>,
    /// For each octree node above a covering face, the entries under it.
    pub(in crate::families) under: FxHashMap<NodeId, Vec<usize>>,
    pub(in crate::families) steps: usize,
    writer: Option<usize>,
    pub(in crate::families) tested_entry: Option<usize>,
    pub(in crate::families) in_its_tile: bool,
    pub(in crate::families) is_on_its_ray: bool,
    /// The box around each covering face, by its entry.
    pub(in crate::families) bounds: Vec<Bounds>,
    /// For each entry, the step at which the pixel's ray hit it (`true`), or else skipped a box around it.
    pub(in crate::families) met_at: FxHashMap<usize, (usize, bool)>,
    pub(in crate::families) is_program: bool,
    /// The polygon that was last begun, and the pixels that each node of a program's tree reaches.
    pub(in crate::families) in_hand: Option<PolygonId>,
    pub(in crate::families) node_areas: FxHashMap<u32, Rect>,
    middle_decides: bool,
    world: Arc<World>,
}

impl PixelWatch {
    pub fn new(narrator: &Narrator, pixel: (u16, u16)) -> Self {
        let history = History { pixel, shown: Sample::BACKGROUND, entries: Vec::new(), interval: None };
        let mut watch = Self {
            history,
            places: FxHashMap::default(),
            under: FxHashMap::default(),
            steps: 0,
            writer: None,
            tested_entry: None,
            in_its_tile: true,
            is_on_its_ray: false,
            bounds: Vec::new(),
            met_at: FxHashMap::default(),
            is_program: narrator.is_program(),
            in_hand: None,
            node_areas: FxHashMap::default(),
            middle_decides: narrator.uses(Capability::MiddleDecides),
            world: Arc::clone(narrator.view.world()),
        };
        for (polygon, sample) in covering(&narrator.view, pixel) {
            let place = watch.place(polygon, sample, true);
            watch.bounds.push(Bounds::around(vertices_in_world(narrator.view.world(), polygon.face)));
            for node in narrator.octree.iter().flat_map(|octree| octree.path(octree.holder_of(polygon.face))) {
                watch.under.entry(node).or_default().push(place);
            }
        }
        watch
    }

    pub fn place(&mut self, polygon: PolygonId, sample: Sample, covers: bool) -> usize {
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
    pub fn suggest(&mut self, place: usize, outcome: Outcome) {
        let entry = &mut self.history.entries[place];
        if self.in_its_tile && entry.outcome == Outcome::NeverReached {
            entry.step = self.steps;
            entry.outcome = outcome;
        }
    }

    /// The same for a polygon, if it covers the pixel.
    pub fn suggest_for(&mut self, polygon: PolygonId, outcome: Outcome) {
        if let Some(&place) = self.places.get(&polygon) {
            self.suggest(place, outcome);
        }
    }

    pub fn is_in(&self, area: Rect) -> bool {
        area.contains(self.history.pixel.0, self.history.pixel.1)
    }

    pub fn came_within(&mut self, place: usize, distance: u32) {
        let closest = &mut self.history.entries[place].closest;
        *closest = closest.iter().copied().chain([(distance, self.steps)]).min();
    }

    #[inline]
    pub fn see_span(&mut self, span: &Span, tested: bool) {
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
        let deciding = history.interval.as_ref().zip(self.writer).filter(|_| self.middle_decides);
        let by_the_middle =
            deciding.map(|(columns, place)| (middle(columns), history.pixel.1, history.entries[place].polygon));
        for (place, entry) in
            history.entries.iter_mut().enumerate().filter(|(_, entry)| entry.outcome == Outcome::NeverReached)
        {
            entry.step = decided.unwrap_or(self.steps);
            if decided.is_none() {
                continue;
            }
            entry.outcome = Outcome::Lost { to: history.shown, interval: history.interval.clone(), by_the_middle };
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
