//! The picture so far, with what the present step is doing drawn over it.

use std::sync::Arc;

use egui::{Align2, Color32, Pos2, Rect, Vec2, pos2, vec2};
use glam::DVec2;
use rustc_hash::FxHashSet;
use zstep_api::{Cell, Cover, Event, Mark, Polygon, PolygonId, Rect as Area, Span};

use super::{Figure, Lit, Memo, Pen, Theme, color_of, dashed, mono, pen};
use crate::diff::distance_to_segment;
use crate::picture::{Image, Look, Palette};
use crate::replay::{Replay, Subject};
use crate::scene::Rgb;

/// A scene of up to this many faces shows every outline; a larger one, those that matter now.
pub const FEW_FACES: u32 = 40;
const MAX_OUTLINES: usize = 1500;
const MAX_LABELS: usize = 16;
/// The room for the rulers, on the left and above.
pub const RULERS: Vec2 = vec2(38.0, 20.0);

/// How far the user has zoomed in, and on what.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Zoom {
    /// 1 shows the whole picture.
    pub factor: f32,
    /// The point in the middle, as a share of the picture's size.
    pub centre: Vec2,
}

impl Default for Zoom {
    fn default() -> Self {
        Self { factor: 1.0, centre: Vec2::splat(0.5) }
    }
}

/// Where a picture's pixels fall in a figure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    /// What shows of the picture.
    pub window: Rect,
    pub origin: Pos2,
    /// Points to a pixel.
    pub scale: f32,
    pub frame: Area,
}

impl Viewport {
    pub fn new(room: Rect, frame: Area, zoom: Zoom) -> Self {
        let pixels = vec2(frame.width().into(), frame.height().into());
        let scale = (room.size() / pixels).min_elem().max(1e-3) * zoom.factor;
        let size = pixels * scale;
        let window = Rect::from_center_size(room.center(), size.min(room.size()));
        let origin = (window.center() - zoom.centre * size).max(window.max - size).min(window.min);
        Self { window, origin, scale, frame }
    }

    pub fn point(&self, x: impl Into<f64>, y: impl Into<f64>) -> Pos2 {
        let at = self.far_point(DVec2::new(x.into(), y.into()));
        pos2(at.x as f32, at.y as f32)
    }

    pub fn far_point(&self, pixel: DVec2) -> DVec2 {
        DVec2::new(self.origin.x.into(), self.origin.y.into()) + pixel * f64::from(self.scale)
    }

    pub fn rect(&self, area: Area) -> Rect {
        Rect::from_min_max(self.point(area.x0, area.y0), self.point(area.x1, area.y1))
    }

    pub fn position(&self, point: Pos2) -> DVec2 {
        let at = (point - self.origin) / self.scale;
        DVec2::new(at.x.into(), at.y.into())
    }

    pub fn pixel(&self, point: Pos2) -> Option<(u16, u16)> {
        let at = self.position(point);
        Some((at.x as u16, at.y as u16)).filter(|&(x, y)| self.window.contains(point) && self.frame.contains(x, y))
    }

    /// The pixels that show.
    pub fn visible(&self) -> Area {
        let (low, high) = (self.position(self.window.min), self.position(self.window.max).ceil());
        Area::new(low.x as u16..high.x as u16, low.y as u16..high.y as u16).intersect(self.frame)
    }
}

/// One test against the pyramid.
#[derive(Clone, Copy)]
pub struct Probe {
    pub cell: Cell,
    pub nearest: f64,
    pub farthest: f64,
    pub mark: Mark,
    pub is_present: bool,
}

/// The tests so far of the polygon or node in hand, the latest last.
pub fn descent(replay: &Replay) -> Vec<Probe> {
    let Some(trial) = replay.state().ledger.trial else { return Vec::new() };
    let steps = replay.steps.range((trial.step + 1).max(replay.at().saturating_sub(600))..replay.at() + 1);
    let probes = steps.filter_map(|(number, step)| {
        let probe = |cell, nearest, farthest, mark| {
            Some(Probe { cell, nearest, farthest, mark, is_present: number == replay.at() })
        };
        match step.event {
            Event::QuadtreeNodeRejected { cell, nearest, farthest } => probe(cell, nearest, farthest, Mark::Rejected),
            Event::QuadtreeNodeSplit { cell, nearest, farthest } => probe(cell, nearest, farthest, Mark::Split),
            Event::QuadtreeNodePassed { cell, nearest, farthest } => probe(cell, nearest, farthest, Mark::Tested),
            _ => None,
        }
    });
    if matches!(replay.event(), Some(Event::FaceSkipped { .. })) { Vec::new() } else { probes.collect() }
}

/// The span that the present step drew.
pub fn present_span(replay: &Replay) -> Option<(Span, bool)> {
    let mut last = None;
    replay
        .event()
        .filter(|event| !matches!(event, Event::AreaFilled { .. }))?
        .each_span(|span, tested| last = Some((span, tested)));
    last.filter(|(span, _)| span.x0 < span.x1)
}

/// The runs of a tested span's pixels that failed.
pub fn failed_runs(replay: &Replay) -> Vec<Area> {
    let Some((span, true)) = present_span(replay) else { return Vec::new() };
    let failed: Vec<u16> = (span.x0..span.x1)
        .zip(&replay.state().before)
        .filter(|&(x, old)| span.sample(x) >= *old)
        .map(|(x, _)| x)
        .collect();
    failed
        .chunk_by(|a, b| a + 1 == *b)
        .map(|run| Area::new(run[0]..run[run.len() - 1] + 1, span.y..span.y + 1))
        .collect()
}

/// The polygon that the present step is about, or belongs to.
pub fn present_polygon(replay: &Replay) -> Option<PolygonId> {
    replay.state().ledger.nesting.iter().rev().find_map(|&step| replay.steps.get(step)?.event.polygon())
}

/// The colour behind a scene. One that the scene leaves to us follows the theme.
pub fn background(scene: &crate::scene::Scene, theme: &Theme) -> Rgb {
    match (scene.file.background, theme.dark) {
        (Some(_), _) => scene.background,
        (None, true) => Rgb([0x1e, 0x1f, 0x23]),
        (None, false) => Rgb([0xff; 3]),
    }
}

/// Draws the canvas, and keeps what need not be worked out again for every frame.
#[derive(Default)]
pub struct Canvas {
    image: Memo<(u64, usize, Look, bool, bool), Arc<Image>>,
    outlines: Memo<(u64, usize, Option<Area>), Vec<Polygon>>,
}

impl Canvas {
    pub fn image(&mut self, replay: &Replay, look: Look, theme: &Theme) -> Arc<Image> {
        let (scene, state) = (&replay.shot.scene, replay.state());
        let palette = Palette {
            scene,
            view: replay.view(),
            background: background(scene, theme),
            depth_range: replay.depth_range,
        };
        // The picture changes only when a pixel is written.
        let key =
            (replay.serial, state.ledger.tally.pixels_written as usize, look, theme.dark, replay.depth_range.is_some());
        Arc::clone(self.image.get(key, || Arc::new(palette.paint(look, &state.picture, &state.overdraw))))
    }

    /// The polygons whose outlines are drawn.
    pub fn outlines(&mut self, replay: &Replay, port: &Viewport) -> &[Polygon] {
        let (view, state) = (replay.view(), replay.state());
        let few = view.world().face_count() <= FEW_FACES;
        let zoomed_in = Some(port.visible())
            .filter(|visible| !few && port.scale >= 9.0 && visible.pixels() < view.frame().pixels());
        self.outlines.get((replay.serial, if few { 0 } else { replay.at() }, zoomed_in), || {
            let mut faces: FxHashSet<u32> =
                if few { (0..view.world().face_count()).collect() } else { FxHashSet::default() };
            faces.extend(present_polygon(replay).map(|polygon| polygon.face));
            if let Some(visible) = zoomed_in {
                faces.extend(
                    visible.rows().flat_map(|y| visible.columns().filter_map(move |x| state.picture.get(x, y).face())),
                );
            }
            if zoomed_in.is_some() || state.ledger.scan.polygon_count() <= 3 * FEW_FACES as usize {
                let near = |x: f64| {
                    zoomed_in
                        .is_none_or(|visible| (f64::from(visible.x0) - 30.0..f64::from(visible.x1) + 30.0).contains(&x))
                };
                let active = state
                    .ledger
                    .scan
                    .polygons()
                    .into_iter()
                    .filter(|polygon| polygon.edges().iter().any(|edge| near(edge.x_on_row)));
                faces.extend(active.map(|polygon| polygon.id.face));
            }
            let mut faces: Vec<u32> = faces.into_iter().collect();
            faces.sort_unstable();
            faces.into_iter().flat_map(|face| view.polygons_of(face)).take(MAX_OUTLINES).collect()
        })
    }

    pub fn draw(&mut self, figure: &mut Figure, port: &Viewport, replay: &Replay, look: Look, lit: Lit) {
        let image = self.image(replay, look, &figure.theme);
        let Rgb([r, g, b]) = background(&replay.shot.scene, &figure.theme);
        let ink = if u32::from(r) + u32::from(g) + u32::from(b) < 400 { Theme::DARK } else { Theme::LIGHT };
        let outlines = self.outlines(replay, port);
        backdrop(figure, port, &image);
        figure.clipped(port.window, |figure| {
            let mut overlay = Overlay { figure, port, replay, ink };
            overlay.marks();
            overlay.outlines(outlines, lit);
            overlay.descent();
            overlay.present_step();
            overlay.scan_line();
        });
        if let Some(y) = replay.state().ledger.scan.row {
            let at = pos2(port.window.left() - 4.0, port.point(0, f64::from(y) + 0.5).y);
            if port.window.y_range().contains(at.y) {
                figure.tag(at, Align2::RIGHT_CENTER, &y.to_string(), 12.0, figure.theme.accent);
            }
        }
    }
}

/// An image with its pixel grid and its rulers.
pub fn backdrop(figure: &mut Figure, port: &Viewport, image: &Arc<Image>) {
    let (visible, theme) = (port.visible(), figure.theme);
    figure.clipped(port.window, |figure| {
        figure.image(image, port.rect(port.frame));
        if port.scale >= 8.0 {
            let grid = pen(1.0, Color32::from_rgba_unmultiplied(90, 92, 98, 60));
            visible.columns().for_each(|x| figure.line(port.point(x, visible.y0), port.point(x, visible.y1), grid));
            visible.rows().for_each(|y| figure.line(port.point(visible.x0, y), port.point(visible.x1, y), grid));
        }
    });
    figure.frame(port.window, pen(1.0, theme.rule));
    let every = usize::from(((48.0 / port.scale) as u16).max(1).checked_next_power_of_two().unwrap_or(u16::MAX));
    for at in (0..port.frame.x1.max(port.frame.y1)).step_by(every) {
        let centre = port.point(f64::from(at) + 0.5, f64::from(at) + 0.5);
        if at < port.frame.x1 && port.window.x_range().contains(centre.x) && centre.x < port.window.right() - 8.0 {
            figure.text(
                pos2(centre.x, port.window.top() - 3.0),
                Align2::CENTER_BOTTOM,
                at.to_string(),
                mono(11.0),
                theme.faint,
            );
        }
        if at < port.frame.y1 && port.window.y_range().contains(centre.y) && centre.y < port.window.bottom() - 4.0 {
            figure.text(
                pos2(port.window.left() - 6.0, centre.y),
                Align2::RIGHT_CENTER,
                at.to_string(),
                mono(11.0),
                theme.faint,
            );
        }
    }
}

struct Overlay<'a> {
    figure: &'a mut Figure,
    port: &'a Viewport,
    replay: &'a Replay,
    /// The theme that shows on the scene's background.
    ink: Theme,
}

impl Overlay<'_> {
    /// An area's rectangle, large enough to be seen.
    fn rect(&self, area: Area) -> Rect {
        let rect = self.port.rect(area.intersect(self.port.frame));
        Rect::from_center_size(rect.center(), rect.size().max(Vec2::splat(3.0)))
    }

    fn spotlight(&mut self, area: Area) -> Rect {
        let rect = self.rect(area);
        self.figure.frame(rect.expand(1.0), pen(4.0, self.ink.well));
        self.figure.frame(rect.expand(1.0), pen(2.0, self.ink.accent));
        if rect.size().max_elem() < 9.0 {
            self.figure.dot(rect.center(), 14.0, Color32::TRANSPARENT, self.ink.accent);
        }
        rect
    }

    fn marked(&mut self, area: Area, mark: Mark, color: Color32) {
        let rect = self.rect(area);
        if mark == Mark::Rejected {
            self.figure.hatch(rect, color.gamma_multiply(0.55));
        }
        self.figure.frame(rect, Pen { dashed: mark == Mark::Split, ..pen(1.0, color) });
    }

    fn marks(&mut self) {
        let (replay, visible) = (self.replay, self.port.visible());
        let marks =
            replay.steps.marks.up_to(replay.at()).iter().rev().take(200_000).map(|&step| replay.steps.event(step));
        let marks =
            marks.filter_map(
                |event| if let Event::AreaMarked { area, mark, .. } = *event { Some((area, mark)) } else { None },
            );
        let scale = self.port.scale;
        for (area, mark) in marks
            .filter(|(area, _)| f32::from(area.width()) * scale >= 8.0 && !area.intersect(visible).is_empty())
            .take(2500)
        {
            self.marked(area, if mark == Mark::Split { Mark::Tested } else { mark }, self.ink.dim.gamma_multiply(0.5));
        }
        for step in replay.state().ledger.nesting.iter().filter_map(|&step| replay.steps.get(step)) {
            if let Event::AreaMarked { area, mark: Mark::Split, .. } = step.event {
                self.marked(area, Mark::Split, self.ink.text);
            }
        }
        if let Some(tile) = replay.state().ledger.tile.filter(|_| replay.at() < replay.steps.len()) {
            self.figure.frame(self.rect(tile), dashed(2.0, self.ink.text));
        }
    }

    fn outlines(&mut self, polygons: &[Polygon], lit: Lit) {
        let (replay, scan) = (self.replay, &self.replay.state().ledger.scan);
        let (present, labelled) =
            (present_polygon(replay), scan.edge_count() <= MAX_LABELS && polygons.len() <= FEW_FACES as usize);
        let present_edge = match replay.event() {
            Some(Event::EdgeClassified(entry) | Event::EdgeActivated(entry)) => Some(entry.edge),
            Some(Event::EdgeCrossed { edge, .. } | Event::EdgeRetired { edge, .. }) => Some(*edge),
            _ => None,
        };
        let pointed_at = lit
            .polygon
            .filter(|id| polygons.iter().all(|polygon| polygon.id != *id))
            .and_then(|id| replay.view().polygon(id));
        for polygon in polygons.iter().chain(&pointed_at) {
            let color = color_of(replay.shot.scene.face_color(polygon.id.face)).lerp_to_gamma(self.ink.text, 0.2);
            let active: FxHashSet<u16> =
                scan.polygon(polygon.id).iter().flat_map(|active| active.edges()).map(|edge| edge.entry.edge).collect();
            let is_present = present == Some(polygon.id);
            let corners: Vec<DVec2> =
                polygon.corners().iter().map(|corner| self.port.far_point(corner.position())).collect();
            for (index, (&from, &to)) in (0..).zip(corners.iter().zip(corners.iter().cycle().skip(1))) {
                let is_lit = lit.meets(&Lit { polygon: Some(polygon.id), edges: [Some(index), None] });
                let is_the_edge = is_present && present_edge == Some(index);
                let stroke = match () {
                    _ if is_lit => pen(3.5, self.ink.picked),
                    _ if is_the_edge => pen(3.5, self.ink.accent),
                    _ if is_present && present_edge.is_none() && scan.row.is_none() => pen(2.0, self.ink.accent),
                    _ if active.contains(&index) => pen(if labelled { 2.5 } else { 1.5 }, color),
                    _ if polygons.len() > FEW_FACES as usize => pen(1.0, self.ink.well.gamma_multiply(0.45)),
                    _ => pen(1.0, color.gamma_multiply(0.8)),
                };
                if stroke.width > 1.0 {
                    self.figure.far_line(from, to, pen(stroke.width + 2.0, self.ink.well.gamma_multiply(0.7)));
                }
                self.figure.far_line(from, to, stroke);
                if labelled && (is_the_edge || active.contains(&index)) {
                    let (top, bottom) = if from.y < to.y { (from, to) } else { (to, from) };
                    let side = (to - from).perp().normalize_or_zero() * 14.0;
                    let at = top.lerp(bottom, 0.72) + side;
                    let (at, name) = (pos2(at.x as f32, at.y as f32), replay.narrator.edge(polygon.id, index));
                    self.figure.block(
                        Rect::from_center_size(at, vec2(mono(12.0).width(&name) + 4.0, 14.0)),
                        3.0,
                        self.ink.well.gamma_multiply(0.75),
                    );
                    self.figure.text(at, Align2::CENTER_CENTER, name, mono(12.0), stroke.color);
                }
            }
        }
        for polygon in polygons.iter().filter(|_| polygons.len() <= MAX_LABELS / 2) {
            if let Some((x, y)) = roomy_pixel(polygon) {
                self.figure.badge(
                    self.port.point(f64::from(x) + 0.5, f64::from(y) + 0.5),
                    Align2::CENTER_CENTER,
                    polygon.id,
                    &replay.narrator,
                    12.0,
                );
            }
        }
    }

    fn descent(&mut self) {
        let probes = descent(self.replay);
        for (probe, number) in probes.iter().zip(1..) {
            self.marked(probe.cell.area(), probe.mark, self.ink.text.gamma_multiply(0.85));
            let rect = self.rect(probe.cell.area());
            // A split cell's number would lie under that of its first quarter.
            if rect.size().min_elem() >= 26.0 && (probe.mark != Mark::Split || probe.is_present) {
                self.figure.tag(
                    rect.min + Vec2::splat(4.0),
                    Align2::LEFT_TOP,
                    &format!("{number}"),
                    11.0,
                    self.ink.well,
                );
            }
        }
        let ledger = &self.replay.state().ledger;
        let Some(trial) = ledger.trial.filter(|trial| ledger.nesting.contains(&trial.step) && !trial.area.is_empty())
        else {
            return;
        };
        let name = match trial.subject {
            Subject::Node(node) => self.replay.narrator.node(node),
            Subject::Polygon(polygon) if !probes.is_empty() || trial.step == ledger.at => {
                self.replay.narrator.polygon(polygon)
            }
            Subject::Polygon(_) => return,
        };
        let rect = if matches!(trial.subject, Subject::Node(_)) || self.rect(trial.area).size().max_elem() < 9.0 {
            self.spotlight(trial.area)
        } else {
            self.figure.frame(self.rect(trial.area), dashed(1.0, self.ink.accent));
            self.rect(trial.area)
        };
        let room = self.port.window.shrink(2.0);
        let at = pos2(
            rect.left().min(room.right() - mono(12.0).width(&name) - 8.0).max(room.left()),
            (rect.bottom() + 3.0).min(room.bottom() - 17.0),
        );
        if rect.intersects(room) {
            self.figure.tag(at, Align2::LEFT_TOP, &name, 12.0, self.ink.accent);
        }
    }

    fn present_step(&mut self) {
        let replay = self.replay;
        for step in replay.state().ledger.nesting.iter().filter_map(|&step| replay.steps.get(step)) {
            if let Event::IntervalStarted { y, x0, x1, .. } = step.event {
                self.figure.frame(self.rect(Area::new(x0..x1, y..y + 1)).expand(4.0), dashed(1.5, self.ink.text));
            }
        }
        for run in failed_runs(replay) {
            self.figure.block(self.rect(run), 0.0, self.ink.well.gamma_multiply(0.45));
            self.figure.hatch(self.rect(run), self.ink.text);
        }
        let area = match replay.event() {
            Some(&Event::IntervalStarted { y, x0, x1, .. }) => Some(Area::new(x0..x1, y..y + 1)),
            Some(
                &(Event::AreaFilled { area, .. }
                | Event::AreaMarked { area, .. }
                | Event::PyramidUpdated { area, .. }
                | Event::TileStarted(area)),
            ) => Some(area),
            Some(
                Event::QuadtreeNodeRejected { cell, .. }
                | Event::QuadtreeNodeSplit { cell, .. }
                | Event::QuadtreeNodePassed { cell, .. },
            ) => {
                self.figure.frame(self.rect(cell.area()), pen(2.5, self.ink.text));
                None
            }
            _ => present_span(replay).map(|(span, _)| span.area()),
        };
        area.into_iter().for_each(|area| _ = self.spotlight(area));
    }

    fn scan_line(&mut self) {
        let (replay, scan) = (self.replay, &self.replay.state().ledger.scan);
        let Some(y) = scan.row else { return };
        let (band, middle) = (self.rect(Area::new(self.port.frame.columns(), y..y + 1)), f64::from(y) + 0.5);
        self.figure.block(band, 0.0, self.ink.accent.gamma_multiply(0.13));
        self.figure.frame(band, pen(1.0, self.ink.accent.gamma_multiply(0.75)));
        for x in splits_on_row(replay) {
            let at = self.port.point(x, middle);
            let diamond = [vec2(0.0, -8.0), vec2(5.0, 0.0), vec2(0.0, 8.0), vec2(-5.0, 0.0)].map(|offset| at + offset);
            self.figure.shapes.push(super::Shape::Fill(diamond.into(), self.ink.accent));
            self.figure.outline(&diamond, pen(1.0, self.ink.well));
        }
        let (present, visible) = (present_polygon(replay), self.port.visible());
        let edges = scan.polygons().into_iter().flat_map(|polygon| polygon.edges());
        let edges: Vec<_> =
            edges.filter(|edge| (f64::from(visible.x0)..=f64::from(visible.x1)).contains(&edge.x_on_row)).collect();
        let radius = (self.port.window.width() / edges.len() as f32 / 2.0).clamp(1.0, 4.5);
        for edge in &edges {
            let fill = if present == Some(edge.entry.polygon) { self.ink.accent } else { self.ink.text };
            self.figure.dot(
                self.port.point(edge.x_on_row, middle),
                radius,
                fill,
                if radius > 2.0 { self.ink.well } else { fill },
            );
        }
    }
}

/// The columns at which intervals of the present row have been split so far.
pub fn splits_on_row(replay: &Replay) -> Vec<u16> {
    let start = replay.steps.rows.up_to(replay.at()).last().map_or(replay.at(), |&step| step as usize);
    let steps = replay.steps.range(start..replay.at() + 1);
    steps.filter_map(|(_, step)| if let Event::IntervalSplit { x, .. } = step.event { Some(x) } else { None }).collect()
}

/// A pixel well inside a polygon and low in it, where its name is least in the way of the sweep.
fn roomy_pixel(polygon: &Polygon) -> Option<(u16, u16)> {
    let (cover, bounds) = (Cover::new(polygon), polygon.bounds);
    let margin = (bounds.width().min(bounds.height()) / 12).max(1);
    let rows = bounds.rows().rev().step_by(usize::from(bounds.height() / 24).max(1));
    let roomy = |&(x, y): &(u16, u16)| {
        let around = Area::new(x.saturating_sub(margin)..x + margin + 1, y.saturating_sub(margin)..y + margin + 1);
        cover.overlap(around) == zstep_api::Overlap::Surrounds
    };
    rows.flat_map(|y| bounds.columns().step_by(usize::from(bounds.width() / 24).max(1)).map(move |x| (x, y)))
        .find(roomy)
}

/// The outline nearest to a point, if one is within a few points of it.
pub fn edge_near(polygons: &[Polygon], port: &Viewport, point: Pos2) -> Lit {
    let at = port.position(point);
    let edges = polygons.iter().flat_map(|polygon| {
        let sides = polygon.corners().iter().zip(polygon.corners().iter().cycle().skip(1));
        sides
            .zip(0..)
            .map(move |((a, b), index)| (distance_to_segment(at, a.position(), b.position()), polygon.id, index))
    });
    let nearest = edges.filter(|edge| edge.0 * f64::from(port.scale) < 5.0).min_by(|a, b| a.0.total_cmp(&b.0));
    nearest.map_or(Lit::default(), |(_, polygon, index)| Lit { polygon: Some(polygon), edges: [Some(index), None] })
}
