//! Counters, folded from events.

use zstep_api::{About, Counter, Cull, Event, Rect, Skip};

use crate::text::Name;

/// What became of a face. A face of several pieces gets the latest of its pieces' fates in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    Outside,
    TurnedAway,
    Culled,
    NoPixel,
    Rejected,
    Drawn,
}

/// One line of the counters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    pub name: Name,
    pub value: u64,
    pub out_of: Option<u64>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    faces: [u64; 6],
    /// The face whose polygons are being worked on, and its fate so far.
    face_in_hand: Option<(u32, Fate)>,
    rows: u64,
    polygons: u64,
    pub edges_crossed: u64,
    spans: u64,
    pub intervals: u64,
    splits: u64,
    /// The depth tests that a step names as such. [`Self::depth_tests`] adds those that are part of other steps.
    plain_tests: u64,
    /// The interval in hand: where it ends, and how many rivals its front polygon has.
    interval: (u16, u32),
    /// How often a front polygon must be held against a rival over the rest of an interval, to find a piercing.
    piercing_tests: u64,
    failed_tests: u64,
    pub pixels_written: u64,
    /// Those that were written one by one.
    pub single_pixels: u64,
    cells_tested: u64,
    cells_rejecting: u64,
    /// Whether the pyramid is being asked about a node, and not about a polygon.
    is_testing_box: bool,
    pub cells_updated: u64,
    pub nodes_visited: u64,
    nodes_culled: u64,
    tiles: u64,
    blocks_rejecting: u64,
    blocks_drawn: u64,
    triangles: u64,
    pub pixels_tried: u64,
    /// The tests of rounded depths that tied, once there has been any such test.
    rounded_ties: Option<u64>,
    pub rays: u64,
    pub boxes_entered: u64,
    boxes_skipped: u64,
    pub polygons_asked: u64,
    own: Vec<(&'static str, u64)>,
}

impl Tally {
    #[inline]
    pub fn add(&mut self, event: &Event) {
        match *event {
            Event::FaceSkipped { why: Skip::Outside, .. } => self.faces[Fate::Outside as usize] += 1,
            Event::FaceSkipped { why: Skip::TurnedAway, .. } => self.faces[Fate::TurnedAway as usize] += 1,
            Event::FaceSkipped { .. } => self.faces[Fate::NoPixel as usize] += 1,
            Event::PolygonStarted { polygon, .. } if self.face_in_hand.is_none_or(|(face, _)| face != polygon.face) => {
                self.face_in_hand = Some((polygon.face, Fate::NoPixel));
                self.faces[Fate::NoPixel as usize] += 1;
            }
            Event::PolygonRejected(polygon) => self.raise(polygon.face, Fate::Rejected),
            Event::SpanDrawn { span, tested, written } if span.x1 > span.x0 => {
                let length = span.x1 - span.x0;
                self.spans += 1;
                self.plain_tests += u64::from(if tested { length } else { 0 });
                self.failed_tests += u64::from(length.saturating_sub(written));
                self.write(span.polygon.face, written.into());
            }
            Event::PixelDrawn { polygon, .. } => {
                self.single_pixels += 1;
                self.write(polygon.face, 1);
            }
            Event::AreaFilled { polygon, area, .. } => self.write(polygon.face, area.pixels() as u64),
            Event::PolygonClassified { .. } => self.polygons += 1,
            Event::RowStarted { .. } => self.rows += 1,
            Event::EdgeCrossed { .. } => self.edges_crossed += 1,
            Event::IntervalStarted { x0, x1, polygons, .. } => {
                self.intervals += 1;
                self.interval = (x1, polygons.saturating_sub(1));
                self.find_front(x0);
            }
            Event::IntervalSplit { x, .. } => {
                self.splits += 1;
                self.find_front(x);
            }
            Event::DepthsCompared { polygons, .. } => self.plain_tests += u64::from(polygons.saturating_sub(1)),
            Event::QuadtreeNodeRejected { cell, .. } => {
                self.test_cell(cell.level);
                self.cells_rejecting += 1;
            }
            Event::QuadtreeNodeSplit { cell, .. } | Event::QuadtreeNodePassed { cell, .. } => {
                self.test_cell(cell.level);
            }
            Event::BlocksAsked { .. } => {}
            Event::BlockRejected { .. } => self.blocks_rejecting += 1,
            Event::BlockDrawn { polygon, ref block } => {
                self.blocks_drawn += 1;
                self.plain_tests += u64::from(block.tests());
                self.failed_tests += u64::from(block.tests().saturating_sub(block.wins()));
                self.write(polygon.face, block.wins().into());
            }
            Event::PyramidUpdated { cells, .. } => self.cells_updated += u64::from(cells),
            Event::OctreeNodeVisited { .. } => {
                self.nodes_visited += 1;
                self.is_testing_box = true;
            }
            Event::OctreeNodeOpened { .. } => self.is_testing_box = false,
            Event::OctreeNodeCulled { faces, why, .. } => {
                let fate = match why {
                    Cull::Outside => Fate::Outside,
                    Cull::NoPixel => Fate::NoPixel,
                    _ => Fate::Culled,
                };
                self.faces[fate as usize] += u64::from(faces);
                self.nodes_culled += 1;
            }
            Event::TileStarted(_) => self.tiles += 1,
            Event::TriangleSetUp { .. } => self.triangles += 1,
            Event::EdgesEvaluated { .. } => self.pixels_tried += 1,
            Event::RoundedDepthTested { polygon, own, stored, written, .. } => {
                self.plain_tests += 1;
                self.failed_tests += u64::from(!written);
                *self.rounded_ties.get_or_insert(0) += u64::from(stored == Some(own));
                self.write(polygon.face, written.into());
            }
            Event::RayCast { .. } => self.rays += 1,
            Event::RayEnteredBox { .. } => self.boxes_entered += 1,
            Event::RaySkippedBox { .. } => self.boxes_skipped += 1,
            Event::RayTested { hit, .. } => {
                self.polygons_asked += 1;
                self.plain_tests += u64::from(hit.is_some());
            }
            _ => {
                if let Some((label, amount)) = event.phrase().and_then(|phrase| phrase.counts) {
                    match self.own.iter_mut().find(|(known, _)| *known == label) {
                        Some((_, total)) => *total += u64::from(amount),
                        None => self.own.push((label, amount.into())),
                    }
                }
            }
        }
    }

    fn find_front(&mut self, x: u16) {
        let (end, rivals) = self.interval;
        self.plain_tests += u64::from(rivals);
        if x.saturating_add(1) < end {
            self.piercing_tests += u64::from(rivals);
        }
    }

    #[inline]
    fn test_cell(&mut self, level: u8) {
        self.cells_tested += 1;
        self.plain_tests += u64::from(level == 0 && !self.is_testing_box);
    }

    /// In a descent through the pyramid, a pixel that is written has won its test, which has no step of its own.
    fn winning_tests(&self, about: &About) -> u64 {
        if about.counters.contains(&Counter::PyramidTests) { self.single_pixels } else { 0 }
    }

    /// How often a polygon's depth has been held against another depth at a single pixel, whatever the algorithm.
    /// One that works by intervals and `is_exact` also looks for piercings.
    pub fn depth_tests(&self, about: &About, is_exact: bool) -> u64 {
        self.plain_tests + self.winning_tests(about) + if is_exact { self.piercing_tests } else { 0 }
    }

    /// The tests against the pyramid, on any level.
    pub fn cells_tested(&self, about: &About) -> u64 {
        self.cells_tested + self.winning_tests(about)
    }

    #[inline]
    fn write(&mut self, face: u32, pixels: u64) {
        self.pixels_written += pixels;
        self.raise(face, Fate::Drawn);
    }

    #[inline]
    fn raise(&mut self, face: u32, fate: Fate) {
        if let Some((_, so_far)) =
            self.face_in_hand.as_mut().filter(|(in_hand, so_far)| *in_hand == face && *so_far < fate)
        {
            self.faces[*so_far as usize] -= 1;
            self.faces[fate as usize] += 1;
            *so_far = fate;
        }
    }

    /// Midway through a polygon, a face that has met no pixel yet is still to come.
    pub fn while_undecided(mut self) -> Self {
        self.faces[Fate::NoPixel as usize] -= u64::from(matches!(self.face_in_hand, Some((_, Fate::NoPixel))));
        self
    }

    /// A counter of the plugin's own.
    pub fn own_count(&self, id: &str) -> u64 {
        self.own.iter().find(|(known, _)| *known == id).map_or(0, |&(_, total)| total)
    }

    pub fn faces(&self, fate: Fate) -> u64 {
        self.faces[fate as usize]
    }

    /// The faces whose fate is settled.
    pub fn faces_done(&self) -> u64 {
        self.faces.iter().sum()
    }

    /// How far a run has come, from 0 to 1, as far as the counters can tell.
    pub fn progress(&self, faces: u32, frame: Rect) -> f32 {
        if self.rays > 0 {
            return self.rays as f32 / frame.pixels() as f32;
        }
        let by_face = ((self.faces_done() + self.polygons) as f32 / faces.max(1) as f32).min(1.0);
        if self.polygons + self.rows > 0 && self.face_in_hand.is_none() {
            0.25 * by_face + 0.75 * self.rows as f32 / f32::from(frame.height())
        } else {
            by_face
        }
    }

    /// The lines for an algorithm's counters, in a view of so many faces and rows.
    pub fn readings(&self, about: &About, is_exact: bool, faces: u32, rows: u16) -> Vec<Reading> {
        let counters = &about.counters;
        let depth_tests = self.depth_tests(about, is_exact);
        let plain = |id: &str, label, value| Reading { name: Name { id: id.into(), label }, value, out_of: None };
        let lines = counters.iter().flat_map(|counter| match counter {
            Counter::Faces => {
                let fates = [
                    ("faces_drawn", "Faces drawn", Fate::Drawn, true),
                    ("faces_rejected", "Faces rejected", Fate::Rejected, counters.contains(&Counter::PyramidTests)),
                    ("faces_culled", "Faces culled", Fate::Culled, counters.contains(&Counter::OctreeNodes)),
                    ("faces_with_no_pixel", "Faces with no pixel", Fate::NoPixel, true),
                    ("faces_outside", "Faces outside", Fate::Outside, true),
                    ("faces_turned_away", "Faces turned away", Fate::TurnedAway, false),
                ];
                let shown = fates.into_iter().filter(|&(_, _, fate, always)| always || self.faces(fate) > 0);
                let to_come =
                    plain("faces_to_come", "Faces to come", u64::from(faces).saturating_sub(self.faces_done()));
                shown.map(|(id, label, fate, _)| plain(id, label, self.faces(fate))).chain([to_come]).collect()
            }
            Counter::Rows => {
                vec![Reading { out_of: Some(rows.into()), ..plain("rows_begun", "Rows begun", self.rows) }]
            }
            Counter::Polygons => vec![plain("polygons_in_table", "Polygons in table", self.polygons)],
            Counter::Edges => vec![plain("edges_crossed", "Edges crossed", self.edges_crossed)],
            Counter::Spans => vec![plain("spans_filled", "Spans filled", self.spans)],
            Counter::Intervals => vec![
                plain("intervals", "Intervals", self.intervals),
                plain("intervals_split", "Intervals split", self.splits),
                plain("depth_tests", "Depth tests", depth_tests),
            ],
            Counter::DepthTests => {
                let tests = [
                    plain("depth_tests", "Depth tests", depth_tests),
                    plain("depth_tests_failed", "Depth tests failed", self.failed_tests),
                ];
                tests
                    .into_iter()
                    .chain(self.rounded_ties.map(|ties| plain("depth_ties", "Of those, ties", ties)))
                    .collect()
            }
            Counter::PixelsWritten => vec![plain("pixels_written", "Pixels written", self.pixels_written)],
            Counter::PyramidTests => {
                vec![
                    plain("cells_tested", "Cells tested", self.cells_tested(about)),
                    plain("cells_that_reject", "Cells that reject", self.cells_rejecting),
                ]
            }
            Counter::PyramidUpdates => vec![plain("cells_updated", "Cells recomputed", self.cells_updated)],
            Counter::OctreeNodes => {
                vec![
                    plain("nodes_visited", "Nodes visited", self.nodes_visited),
                    plain("nodes_culled", "Nodes skipped", self.nodes_culled),
                ]
            }
            Counter::Tiles => vec![plain("tiles_begun", "Tiles begun", self.tiles)],
            Counter::Blocks => vec![
                plain("blocks_drawn", "Blocks drawn", self.blocks_drawn),
                plain("blocks_that_reject", "Blocks that reject", self.blocks_rejecting),
            ],
            Counter::Triangles => {
                vec![
                    plain("triangles_set_up", "Triangles set up", self.triangles),
                    plain("pixels_tried", "Pixels tried", self.pixels_tried),
                ]
            }
            Counter::Rays => vec![
                plain("rays_cast", "Rays cast", self.rays),
                plain("boxes_entered", "Boxes entered", self.boxes_entered),
                plain("boxes_skipped", "Boxes skipped", self.boxes_skipped),
                plain("polygons_asked", "Polygons asked", self.polygons_asked),
                plain("depth_tests", "Hits", depth_tests),
            ],
            _ => Vec::new(),
        });
        lines
            .chain(self.own.iter().map(|&(words, value)| Reading { name: Name::reported(words), value, out_of: None }))
            .collect()
    }
}
