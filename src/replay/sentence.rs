//! One plain sentence for each step, made from its event when it is shown.

use zstep_api::{About, Cell, Cull, EdgeEntry, Event, PolygonId, Rect, Sample, Skip, Span};

use super::{Narrator, State, Subject};
use crate::text::{contrast, count, printable, real, several, slope};

/// A sentence in three parts, of which the middle one is its point.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sentence(pub [String; 3]);

impl std::fmt::Display for Sentence {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.0.concat())
    }
}

macro_rules! say {
    ($before:literal, $point:literal, $after:literal) => {
        Sentence([format!($before), format!($point), format!($after)])
    };
}

impl Narrator {
    /// What stands in place of a sentence at step 0.
    pub fn opening(&self, about: &About) -> Sentence {
        let title = printable(&about.title);
        let summary = printable(&about.summary);
        say!("", "{title}", ". {summary}")
    }

    /// The sentence for the step that `state` has [arrived at](State::arrive_at).
    pub fn tell(&self, event: &Event, state: &State) -> Sentence {
        if let Some(phrase) = event.phrase() {
            let text = printable(&phrase.text(|polygon| self.polygon(polygon)));
            return Sentence([
                if text.trim().is_empty() {
                    format!("A step of the plugin's own: {}.", self.label(event))
                } else {
                    text
                },
                String::new(),
                String::new(),
            ]);
        }
        let name = event.polygon().map(|polygon| self.polygon(polygon)).unwrap_or_default();
        let told = self.tell_drawing(event, &name, state).or_else(|| self.tell_scan(event, &name, state));
        told.or_else(|| self.tell_culling(event, &name, state)).unwrap_or_else(|| {
            let kind: &str = event.kind().into();
            say!("A step of the kind ", "{kind}", ".")
        })
    }

    fn tell_drawing(&self, event: &Event, name: &str, state: &State) -> Option<Sentence> {
        Some(match *event {
            Event::FaceSkipped { why: Skip::Outside, .. } => {
                say!("{name} ", "lies outside the view", ", so nothing of it is left to draw.")
            }
            Event::FaceSkipped { why: Skip::TurnedAway, .. } => say!(
                "{name} ",
                "is turned away",
                ": its corners run clockwise in the picture, and back faces are culled."
            ),
            Event::FaceSkipped { .. } => {
                say!("{name} ", "covers no pixel centre", ": it is too small, or seen edge-on.")
            }
            Event::PolygonStarted { bounds, .. } => {
                let bounds = area(bounds);
                say!("Next is ", "{name}", ", whose bounding box is {bounds}.")
            }
            Event::SpanDrawn { span: Span { y, x0, x1, .. }, .. } if x0 == x1 => {
                say!(
                    "On row {y}, {name} ",
                    "covers no pixel",
                    ": no pixel centre of the picture lies between its two edges."
                )
            }
            Event::SpanDrawn { span, tested: true, .. } => self.tell_depth_test(&span, name, &state.before),
            Event::SpanDrawn { span: span @ Span { y, x0, x1, .. }, .. } => {
                let pixels = several(x1 - x0, "pixel");
                let columns = columns(x0, x1);
                let over = state.before.iter().find_map(|sample| sample.face());
                let why = match (over, state.ledger.scan.inside().count()) {
                    (Some(face), _) => format!(", over {}", self.face(face)),
                    (_, 0) => String::new(),
                    (_, 1) => ", as it is the only polygon that is in".into(),
                    (_, polygons) => match self.nearer_at_an_end(&span, state) {
                        Some((rival, x)) => {
                            format!(", although {} is in too, and is nearer at x = {x}", self.polygon(rival))
                        }
                        None => format!(", as the nearest of the {polygons} polygons that are in"),
                    },
                };
                say!("On row {y}, {name} ", "paints {pixels}", " at {columns}{why}.")
            }
            Event::PixelDrawn { polygon, x, y, z } => {
                let old = state.before.first().copied().unwrap_or(Sample::BACKGROUND);
                let (depth, other) = contrast(self.distance(Sample::new(z, polygon.face)), self.distance(old));
                let over = old.face().map_or(String::new(), |face| format!(", over {} at {other}", self.face(face)));
                say!("{name} ", "paints pixel ({x}, {y})", " at depth {depth}{over}.")
            }
            Event::AreaFilled { area: filled, .. } => {
                let pixels = several(filled.pixels(), "pixel");
                let filled = area(filled);
                say!("{name} ", "fills {pixels}", " at once: {filled}.")
            }
            Event::TileStarted(tile) => {
                let tile = area(tile);
                say!("", "A new tile begins", ": {tile}. It has a z-buffer of its own, and needs no other tile.")
            }
            Event::TableCut { rows, .. } => {
                let rows = several(rows, "row");
                say!("That entry is done, and the table ", "goes back to {rows}", ".")
            }
            _ => return None,
        })
    }

    fn subject(&self, state: &State) -> String {
        match state.ledger.trial.map(|trial| trial.subject) {
            Some(Subject::Polygon(polygon)) => self.polygon(polygon),
            Some(Subject::Node(node)) => self.node(node),
            None => "it".into(),
        }
    }

    /// A polygon that is in and should have won an end of a painted span. An exact algorithm leaves none.
    fn nearer_at_an_end(&self, span: &Span, state: &State) -> Option<(PolygonId, u16)> {
        let rivals = state.ledger.scan.inside().filter(|&id| id != span.polygon).take(8);
        rivals.filter_map(|id| self.view.polygon(id)).find_map(|rival| {
            let wins = |&x: &u16| Sample::new(rival.plane().z(x, span.y), rival.id.face) < span.sample(x);
            Some((rival.id, [span.x0, span.x1 - 1].into_iter().find(wins)?))
        })
    }

    fn distance(&self, sample: Sample) -> f64 {
        self.view.distance(sample.depth())
    }

    fn tell_depth_test(&self, span: &Span, name: &str, before: &[Sample]) -> Sentence {
        let Span { y, x0, x1, .. } = *span;
        let old = |x: u16| before.get(usize::from(x - x0)).copied().unwrap_or(Sample::BACKGROUND);
        let wins = |x: u16| span.sample(x) < old(x);
        let rival = |x: u16| old(x).face().map_or("the background".into(), |face| self.face(face));
        let duel = |x: u16| {
            let (own, other) = contrast(self.distance(span.sample(x)), self.distance(old(x)));
            let rival = rival(x);
            match (span.sample(x).depth() == old(x).depth(), wins(x)) {
                (true, _) => format!("it ties with {rival} at {own}, and the lower face number wins"),
                (_, true) => format!("its depth {own} beats {rival}’s {other}"),
                (_, false) => format!("its depth {own} is behind {rival}’s {other}"),
            }
        };
        let length = x1 - x0;
        let won = (x0..x1).filter(|&x| wins(x)).count();
        let all = columns(x0, x1);
        let pixels = if length == 1 { "its one pixel".into() } else { format!("all {} of its pixels", count(length)) };
        match (x0..x1).find(|&x| wins(x) != wins(x0)) {
            None if won == 0 => {
                let duel = duel(x0);
                say!("On row {y}, {name} ", "loses {pixels}", ", {all}: at x = {x0} {duel}.")
            }
            None => {
                let why = (x0..x1)
                    .find(|&x| old(x).face().is_some())
                    .map_or("nothing was there before".into(), |x| format!("at x = {x} {}", duel(x)));
                say!("On row {y}, {name} ", "wins {pixels}", ", {all}: {why}.")
            }
            Some(turn) if wins(turn) => {
                let hider = rival(x0);
                let hidden = columns(x0, turn);
                let then = if old(turn).face().is_some() { duel(turn) } else { "nothing is in its way".into() };
                say!(
                    "On row {y}, {name} ",
                    "wins {won} of its {length} pixels",
                    ": it is behind {hider} at {hidden}, then comes out at x = {turn}, where {then}."
                )
            }
            Some(turn) => {
                let shown = columns(x0, turn);
                let then = duel(turn);
                say!(
                    "On row {y}, {name} ",
                    "wins {won} of its {length} pixels",
                    ": it shows at {shown}, but at x = {turn} {then}."
                )
            }
        }
    }

    fn tell_scan(&self, event: &Event, name: &str, state: &State) -> Option<Sentence> {
        let scan = &state.ledger.scan;
        let course = |entry: &EdgeEntry| {
            format!("x = {:.2}, moving {} a row for {}", entry.x, slope(entry.dx, 2), several(entry.dy, "row"))
        };
        Some(match *event {
            Event::PolygonClassified { row, dy, .. } => {
                let rows = several(dy, "row");
                say!(
                    "{name} ",
                    "enters the polygon table",
                    ": the sweep will meet it on row {row}, and it spans {rows}."
                )
            }
            Event::EdgeClassified(entry @ EdgeEntry { row, .. }) => {
                let edge = self.edge(entry.polygon, entry.edge);
                let course = course(&entry);
                say!("Edge {edge} of {name} ", "waits for row {row}", ", which it crosses at {course}.")
            }
            Event::RowStarted { y } => {
                let carried = match scan.edge_count() {
                    0 => "No edge is carried over.".into(),
                    edges => format!("It takes over {} from the row before.", several(edges, "active edge")),
                };
                say!("The scan line moves to ", "row {y}", ", and samples at y = {y}.5. {carried}")
            }
            Event::PolygonActivated { dy, .. } => {
                let rows = several(dy, "row");
                say!("The scan line has reached {name}, which ", "becomes active", " for {rows}.")
            }
            Event::EdgeActivated(entry) => {
                let edge = self.edge(entry.polygon, entry.edge);
                let course = course(&entry);
                say!("Edge {edge} of {name} begins on this row, and ", "becomes active", " at {course}.")
            }
            Event::EdgesPaired { polygon, pairs } => {
                let pair = |(left, right): (super::scan::ActiveEdge, Option<super::scan::ActiveEdge>)| {
                    Some(format!(
                        "{} with {}",
                        self.edge(polygon, left.entry.edge),
                        self.edge(polygon, right?.entry.edge)
                    ))
                };
                let listed: Vec<String> = scan
                    .polygon(polygon)
                    .map_or(Vec::new(), |active| active.pairs().filter_map(pair).take(4).collect());
                let more = if pairs > 4 { ", and so on" } else { "" };
                let listed = listed.join(", ");
                let pairs = several(pairs, "pair");
                say!(
                    "Sorted by x, the active edges of {name} make ",
                    "{pairs}",
                    ": {listed}{more}. Each pair bounds one span."
                )
            }
            Event::EdgesSorted { moved, added } => {
                let moved = several(moved, "edge");
                let added = several(added, "new one");
                say!(
                    "The active edges are ",
                    "put in order of x",
                    ": {moved} had crossed a neighbour, and {added} merged in."
                )
            }
            Event::EdgeCrossed { polygon, edge, x, inside } => {
                let edge = self.edge(polygon, edge);
                let flag = if inside { "in" } else { "out" };
                let left = several(scan.inside().count(), "polygon");
                say!(
                    "At x = {x} the scan crosses edge {edge}, so ",
                    "{name}’s flag flips to {flag}",
                    ". That leaves {left} in."
                )
            }
            Event::IntervalStarted { x0, x1, polygons, .. } => {
                let columns = columns(x0, x1);
                match polygons {
                    0 => say!("No polygon is in over {columns}, so this interval ", "shows the background", "."),
                    1 => say!("Over {columns} ", "one polygon is in", ", so no depth needs comparing."),
                    _ => say!(
                        "Over {columns} ",
                        "{polygons} polygons are in",
                        ", so their depths decide which one paints."
                    ),
                }
            }
            Event::IntervalSplit { x, y, polygon, pierces } => {
                let depth = |id: PolygonId| {
                    self.view
                        .polygon(id)
                        .map_or(f64::NAN, |polygon| self.distance(Sample::new(polygon.plane().z(x, y), 0)))
                };
                let (own, other) = contrast(depth(polygon), depth(pierces));
                let pierced = self.polygon(pierces);
                say!(
                    "{name} pierces {pierced}, so the interval ",
                    "is split at x = {x}",
                    ": there {name} is at depth {own}, and {pierced} at {other}."
                )
            }
            Event::EdgesAdvanced => {
                let edges = several(scan.edge_count(), "active edge");
                say!(
                    "The row is done, so its {edges} ",
                    "move on by one row",
                    ": each x grows by its dx, and each dy drops by 1."
                )
            }
            Event::EdgeRetired { polygon, edge } => {
                let edge = self.edge(polygon, edge);
                say!("Edge {edge} of {name} has dy = 0, so it ", "is retired", ": it does not reach the next row.")
            }
            Event::PolygonRetired(_) => {
                say!("{name} has dy = 0, so it ", "leaves the active tables", " with its last edges.")
            }
            _ => return None,
        })
    }

    fn tell_culling(&self, event: &Event, name: &str, state: &State) -> Option<Sentence> {
        let compared = |cell: Cell, nearest: f64, farthest: f64| {
            let (near, far) = contrast(nearest, farthest);
            let why = match (farthest.is_finite(), cell.level) {
                (false, 0) => "the pixel is still empty".into(),
                (false, _) => "part of the cell is still empty".into(),
                _ if nearest == farthest => format!("both are at depth {near}"),
                _ => format!(
                    "its nearest depth, {near}, is {} the farthest there, {far}",
                    if nearest > farthest { "behind" } else { "in front of" }
                ),
            };
            (capital(&Self::cell(cell)), self.subject(state), why)
        };
        let cells = |cells: u32| {
            if cells == 1 { "the one pyramid cell".into() } else { format!("the {} pyramid cells", count(cells)) }
        };
        let evidence = || match state.ledger.trial.filter(|trial| trial.rejecting_cells > 0) {
            Some(trial) if trial.nearest > trial.farthest => {
                let (near, far) = contrast(trial.nearest, trial.farthest);
                let cells = cells(trial.rejecting_cells);
                format!("its nearest depth, {near}, is behind the farthest, {far}, in {cells} that it touches")
            }
            Some(trial) => {
                format!("it is behind what is drawn in each of {} that it touches", cells(trial.rejecting_cells))
            }
            None => "it is behind the farthest depth of every block that it touches".into(),
        };
        Some(match *event {
            Event::QuadtreeNodeRejected { cell, nearest, farthest } => {
                let (cell, subject, why) = compared(cell, nearest, farthest);
                say!("{cell} ", "hides {subject}", ": {why}.")
            }
            Event::QuadtreeNodeSplit { cell, nearest, farthest } => {
                let (cell, subject, why) = compared(cell, nearest, farthest);
                say!("{cell} cannot reject {subject}, so it ", "is split into its quarters", ": {why}.")
            }
            Event::QuadtreeNodePassed { cell, nearest, farthest } => {
                let (cell, subject, why) = compared(cell, nearest, farthest);
                say!("{cell} cannot reject {subject}, which ", "may be visible", ": {why}.")
            }
            Event::PolygonRejected(_) => {
                let why = evidence();
                say!("{name} is hidden, so it ", "is not drawn", ": {why}.")
            }
            Event::PyramidUpdated { area: drawn, cells, level } => {
                let drawn = area(drawn);
                let cells = several(cells, "cell");
                let reach =
                    if level == 0 { "none gets nearer".into() } else { format!("the change climbs to level {level}") };
                say!("The ", "pyramid takes in", " {drawn}: it recomputes {cells}, and {reach}.")
            }
            Event::OctreeNodeVisited { node, area: reached, nearest } => {
                let faces = several(self.octree.as_ref().map_or(0, |octree| octree.face_count(node)), "face");
                let node = self.node(node);
                let reach = format!("reaches {}, and is no nearer than {}", area(reached), real(nearest));
                let reach = if reached.is_empty() { "reaches no pixel" } else { &reach };
                say!("Next is ", "{node}", ", with {faces} under it. Its box {reach}.")
            }
            Event::OctreeNodeCulled { node, faces, why } => {
                let node = capital(&self.node(node));
                let faces = several(faces, "face");
                let (fate, why) = match why {
                    Cull::Outside => ("is outside the view", "they need not even be transformed".into()),
                    Cull::NoPixel => ("falls between pixel centres", "none of them could cover one".into()),
                    _ => ("is hidden", evidence()),
                };
                say!("{node} {fate}, so the walk ", "skips its {faces}", ": {why}.")
            }
            Event::OctreeNodeOpened { node, faces, remembered } => {
                let node = capital(&self.node(node));
                let own = several(faces, "face");
                match (remembered, faces) {
                    (true, _) => {
                        say!("{node} ", "was visible in the frame before", ", so the walk begins with its {own}.")
                    }
                    (_, 0) => say!(
                        "{node} ",
                        "may be visible",
                        ". It has no faces of its own to draw, so its children are next."
                    ),
                    _ => say!("{node} may be visible, so the walk ", "projects its own {own}", "."),
                }
            }
            _ => return None,
        })
    }
}

fn columns(x0: u16, x1: u16) -> String {
    if x1 <= x0.saturating_add(1) { format!("x = {x0}") } else { format!("x = {x0} to {}", x1 - 1) }
}

fn area(area: Rect) -> String {
    format!("{} × {} pixels from ({}, {})", area.width(), area.height(), area.x0, area.y0)
}

fn capital(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}
