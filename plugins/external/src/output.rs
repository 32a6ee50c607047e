//! What the program prints. Nothing in it is trusted: every number is checked before it becomes an event.

use std::collections::HashSet;
use std::sync::Arc;

use serde::Deserialize;
use serde_json::Value;
use zstep_api::internal::{DepthMap, RunFacts, SourceLine};
use zstep_api::{About, Counter, Event, Kind, Phrase, PolygonId, Remark, Remarks, Structure, TreeNode};

use crate::input::PROTOCOL;
use crate::line::{Cut, cut, text_and_event};
use crate::shapes::Shapes;
use crate::sources::{Named, Sources};

/// The optional line in which a program describes itself.
#[derive(Deserialize)]
struct Introduction {
    protocol: Option<u32>,
    title: Option<String>,
    #[serde(default)]
    pseudocode: Vec<String>,
    #[serde(default)]
    tables: Vec<Table>,
}

#[derive(Deserialize)]
struct Table {
    title: String,
    #[serde(default)]
    columns: Vec<String>,
}

/// What a program may add to an event that draws.
#[derive(Deserialize)]
struct OwnDepths {
    z: Option<f64>,
    dzx: Option<f64>,
}

/// As much of a line as a message can hold.
fn excerpt(line: &str) -> String {
    line.chars().take(200).map(|c| if c.is_control() { ' ' } else { c }).collect()
}

pub struct Reader<'a> {
    shapes: Shapes<'a>,
    sources: Sources,
    /// That of the last step.
    source: Option<SourceLine>,
    remarks: &'a Remarks,
    about: &'a mut About,
    lines: u64,
    steps: u64,
    max_lines: u64,
    /// The kinds of the steps that hold the next one.
    around: Vec<Kind>,
    face_in_hand: Option<u32>,
    /// The nodes of the program's tree that have had a step.
    nodes: HashSet<u32>,
    /// For each face, whether a step has drawn or culled it.
    is_settled: Vec<bool>,
}

impl<'a> Reader<'a> {
    pub fn new(shapes: Shapes<'a>, sources: Sources, about: &'a mut About, remarks: &'a Remarks) -> Self {
        let Shapes { view, polygons, .. } = shapes;
        let faces = view.world().face_count() as usize;
        let work: usize = polygons.iter().map(|polygon| polygon.bounds.pixels() + polygon.corners().len()).sum();
        let max_lines = 100_000 + 16 * (work + faces + view.frame().pixels()) as u64;
        about.panes.clear();
        Self {
            shapes,
            sources,
            source: None,
            remarks,
            about,
            lines: 0,
            steps: 0,
            max_lines,
            around: Vec::new(),
            face_in_hand: None,
            nodes: HashSet::new(),
            is_settled: vec![false; faces],
        }
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The steps on a line, each with its nesting: any text that is no event, and the event.
    pub fn read(&mut self, line: &[u8]) -> Result<[Option<(Event, u8)>; 2], String> {
        self.lines += 1;
        let line = String::from_utf8_lossy(line);
        let line = line.trim_start_matches('\u{feff}').trim();
        let (text, event) = text_and_event(line);
        let note = (!text.is_empty()).then(|| self.pass_on(text)).map(|note| self.step(note, None));
        let parsed = self.parse(event).and_then(|parsed| Ok((parsed, self.source_on(event)?)));
        let (event, source) = parsed.map_err(|cause| {
            let shown = excerpt(line);
            format!("went wrong at step {}: {cause}\nline {} of its output: {shown}", self.steps + 1, self.lines)
        })?;
        Ok([note, event.map(|event| self.step(event, source))])
    }

    fn source_on(&mut self, line: &str) -> Result<Option<SourceLine>, String> {
        // A field of that name and of another form is the program's own affair, as any unknown field is.
        let after_key = line.rsplit_once("\"source\"").and_then(|(_, rest)| rest.trim_start().strip_prefix(':'));
        let named = after_key.and_then(|rest| Named::deserialize(&mut serde_json::Deserializer::from_str(rest)).ok());
        named.map(|named| self.sources.line(named)).transpose()
    }

    fn step(&mut self, mut event: Event, source: Option<SourceLine>) -> (Event, u8) {
        self.steps += 1;
        let place = |source: &Option<SourceLine>| source.as_ref().map(|it| (Arc::as_ptr(&it.file), it.number));
        if place(&source) != place(&self.source) {
            self.remarks.change_source(self.steps as usize, source.clone());
            self.source = source;
        }
        let mut settle = |face: u32| !std::mem::replace(&mut self.is_settled[face as usize], true);
        event.each_span(|span, _| _ = settle(span.polygon.face));
        if let Event::FacesCulled { faces, new, .. } = &mut event {
            *new = faces.iter().filter(|&&face| settle(face)).count() as u32;
        }
        self.learn(&event);
        let depth = self.nest(&event);
        (event, depth)
    }

    /// Adds a remark to the step that is being read.
    fn remark(&self, remark: Remark) {
        self.remarks.add(self.steps as usize + 1, remark);
    }

    fn pass_on(&self, text: &str) -> Event {
        let text = excerpt(text.trim());
        self.remark(Remark::Text(text.clone()));
        Event::Note(Phrase::new(format!("The program prints: {text}")))
    }

    fn parse(&mut self, line: &str) -> Result<Option<Event>, String> {
        if self.lines > self.max_lines {
            return Err(format!(
                "it has printed over {} lines, far more than this picture can need; is it in an endless loop?",
                self.max_lines
            ));
        }
        if line.is_empty() {
            return Ok(None);
        }
        let complaint = match serde_json::from_str(line) {
            Ok(event) => match self.accept(event, line, 0) {
                Ok(event) => return Ok(Some(event)),
                Err(complaint) => complaint,
            },
            Err(complaint) => {
                let Ok(fields @ Value::Object(_)) = serde_json::from_str(line) else {
                    return Err(format!("this looks like an event, but is not a JSON object ({complaint})"));
                };
                match fields["kind"].as_str() {
                    Some("About") => {
                        let introduction = serde_json::from_str(line).map_err(|error| error.to_string())?;
                        return self.introduce(introduction).map(|()| None);
                    }
                    Some("FrameTimed") => {
                        let ms =
                            fields["ms"].as_f64().filter(|&ms| ms >= 0.0).ok_or("`ms` must be a number from 0 up")?;
                        self.remarks.set_facts(RunFacts { frame_ms: Some(ms), ..self.remarks.facts() });
                        return Ok(None);
                    }
                    Some(kind) if kind.parse::<Kind>().is_err() => {
                        return Err(format!("there is no kind `{kind}`; to draw, print SpanDrawn or PixelDrawn"));
                    }
                    _ if fields["face"].as_f64().is_some_and(|face| face < 0.0) => {
                        return Err("a face number cannot be negative; leave the background undrawn".into());
                    }
                    _ => format!("{complaint}; `zstep trace first --json` shows the fields of each kind"),
                }
            }
        };
        self.cut_to_picture(line).unwrap_or(Err(complaint)).map(Some)
    }

    /// What becomes of an event that reaches outside the picture. `None` if this is no such event.
    fn cut_to_picture(&mut self, line: &str) -> Option<Result<Event, String>> {
        let fields: Value = serde_json::from_str(line).ok()?;
        let polygon = PolygonId::deserialize(&fields).ok();
        let kind = fields["kind"].as_str()?.to_owned();
        let row = fields.get("row").or(fields.get("y")).cloned().unwrap_or_default();
        let Cut { inside, outside, lost_left } = cut(fields, self.shapes.view.frame())?;
        let Some((pixel, pixels)) = outside else {
            let text = format!("The program's {kind} on row {row} lies outside the picture.");
            return Some(Ok(Event::Note(Phrase::new(text))));
        };
        let polygon = polygon?;
        if let Err(complaint) = self.shapes.pieces(polygon) {
            return Some(Err(complaint));
        }
        self.remark(Remark::Outside { polygon, pixel, pixels });
        Some(match inside {
            Some(fields) => self.accept(serde_json::from_value(fields).ok()?, line, lost_left),
            None => Ok(Event::Note(Phrase::new("{polygon} paints nothing that can be seen.").about(polygon))),
        })
    }

    /// Checks an event, and notes the depths on its line. It has lost so many columns on the left.
    fn accept(&mut self, mut event: Event, line: &str, lost_left: i64) -> Result<Event, String> {
        if let Event::TreeNode { node, .. } = &event {
            self.admit(node, line)?;
        }
        self.shapes.check(&mut event)?;
        let (polygon, x, y) = match event {
            Event::QuadtreeNodeRejected { ref mut nearest, ref mut farthest, .. }
            | Event::QuadtreeNodeSplit { ref mut nearest, ref mut farthest, .. }
            | Event::QuadtreeNodePassed { ref mut nearest, ref mut farthest, .. } => {
                [*nearest, *farthest] = [*nearest, *farthest].map(|z| self.distance_of(z));
                return Ok(event);
            }
            // No one knows what its depths stand for.
            _ if self.shapes.gets_world => return Ok(event),
            Event::PixelDrawn { polygon, x, y, .. } => (polygon, x, y),
            Event::SpanDrawn { span, .. } if span.x0 < span.x1 => (span.polygon, span.x0, span.y),
            _ => return Ok(event),
        };
        let may_have_depths = line.contains("\"z\"") || line.contains("\"dzx\"");
        if may_have_depths && let Ok(OwnDepths { z, dzx }) = serde_json::from_str(line) {
            let plane =
                self.remarks.facts().depth_map.plane(self.shapes.view.linear_plane(&self.shapes.pieces(polygon)?[0]));
            let further = if lost_left == 0 { Some(0.0) } else { dzx.map(|dzx| dzx * lost_left as f64) };
            if let (Some(z), Some(further)) = (z, further) {
                let right = plane.x * (f64::from(x) + 0.5) + plane.y * (f64::from(y) + 0.5) + plane.z;
                self.remark(Remark::Depth { own: z + further, right });
            }
            if let Some(own) = dzx {
                self.remark(Remark::Slope { own, right: plane.x });
            }
        }
        Ok(event)
    }

    /// A z in the numbers that the program was sent, as the distance that an event holds.
    fn distance_of(&self, z: f64) -> f64 {
        let map = self.remarks.facts().depth_map;
        match map.undo(z) {
            _ if z.is_infinite() || self.shapes.gets_world => z,
            linear if !self.shapes.view.is_perspective() => linear,
            linear @ ..0.0 => -linear.recip(),
            // No -1/depth is positive, so this is a distance already, as a trace has it.
            linear if linear > 0.0 && map == DepthMap::default() => linear,
            _ => f64::INFINITY,
        }
    }

    fn introduce(&mut self, introduction: Introduction) -> Result<(), String> {
        if let Some(other) = introduction.protocol.filter(|&version| version != PROTOCOL) {
            return Err(format!("it speaks protocol {other}, and this zstep speaks {PROTOCOL}"));
        }
        let mut about = std::mem::take(self.about).pseudocode(&introduction.pseudocode.join("\n"));
        about.title = introduction.title.unwrap_or(about.title);
        about.panes.retain(|pane| !matches!(pane.structure, Structure::Table(_)));
        *self.about = introduction
            .tables
            .into_iter()
            .take(8)
            .fold(about, |about, table| about.shows(Structure::Table(table.columns), &table.title));
        Ok(())
    }

    fn admit(&mut self, node: &TreeNode, line: &str) -> Result<(), String> {
        if let Some(parent) = node.parent.filter(|parent| !self.nodes.contains(parent)) {
            return Err(format!("the parent, node {parent}, has had no step yet; print a node before its children"));
        }
        // An area that cannot be read counts as none.
        let names_area = |fields: Value| ["x0", "y0", "x1", "y1"].iter().any(|side| fields.get(side).is_some());
        if node.area.is_none() && serde_json::from_str(line).is_ok_and(names_area) {
            return Err("a node's area needs x0, y0, x1 and y1, as whole numbers of pixels".into());
        }
        self.nodes.insert(node.id);
        Ok(())
    }

    /// A pane appears as soon as the program prints what fills it.
    fn learn(&mut self, event: &Event) {
        if event.phrase().is_some_and(|phrase| !phrase.lists().is_empty()) {
            self.show(Structure::Lists, "Lists");
        }
        let (structure, title) = match event.kind() {
            Kind::RowStarted if !self.about.counters.contains(&Counter::Rows) => {
                return self.about.counters.insert(0, Counter::Rows);
            }
            Kind::EdgeActivated => (Structure::ActiveEdges, "Active edges"),
            Kind::EdgesPaired => (Structure::ActiveEdgePairs, "Active edge pairs"),
            Kind::EdgeCrossed => (Structure::PolygonsIn, "Polygons that are in"),
            Kind::PolygonActivated => (Structure::ActivePolygons, "Active polygons"),
            Kind::EdgeClassified => (Structure::EdgeTable, "Classified edge table"),
            Kind::PolygonClassified => (Structure::PolygonTable, "Classified polygon table"),
            Kind::PyramidUpdated => (Structure::Pyramid, "Z-pyramid"),
            Kind::TreeNode => (Structure::Tree, "Tree"),
            Kind::TriangleSetUp => (Structure::EdgeFunctions, "Edge functions"),
            Kind::RayCast => (Structure::Ray, "Along the ray"),
            Kind::Plotted => (Structure::Plot, "Plot"),
            _ => return,
        };
        self.show(structure, title);
    }

    fn show(&mut self, structure: Structure, title: &str) {
        if !self.about.has(&structure) {
            *self.about = std::mem::take(self.about).shows(structure, title);
        }
    }

    /// A row, a polygon, an interval, a triangle or a ray holds what follows it, up to the next of its kind.
    /// A node of the tree ends a polygon too, since nodes hold polygons and not the reverse.
    /// So does drawing another face, as in a program that takes all polygons first.
    fn nest(&mut self, event: &Event) -> u8 {
        let kind = event.kind();
        let face = event.polygon().map(|polygon| polygon.face);
        if kind == Kind::PolygonStarted {
            self.face_in_hand = face;
        }
        let is_of_another = matches!(kind, Kind::PixelDrawn | Kind::FacesCulled) && face != self.face_in_hand;
        let ended = if kind == Kind::TreeNode || is_of_another { Kind::PolygonStarted } else { kind };
        if let Some(place) = self.around.iter().position(|&open| open == ended) {
            self.around.truncate(place);
        }
        let depth = self.around.len() as u8;
        use Kind::{FragmentStarted, IntervalStarted, PolygonStarted, RayCast, RowStarted, TileStarted, TriangleSetUp};
        if matches!(
            kind,
            TileStarted | RowStarted | PolygonStarted | IntervalStarted | TriangleSetUp | RayCast | FragmentStarted
        ) {
            self.around.push(kind);
        }
        depth
    }
}
