//! The polygons' outlines over the picture, with the names of the polygons and of their edges.

use egui::{Align2, Color32, Pos2, Rect, Vec2, vec2};
use glam::DVec2;
use rustc_hash::FxHashSet;
use zstep_api::{Cover, Drawing, Event, Polygon, Rect as Area};

use super::layers::{FEW_FACES, is_numbered};
use super::overlay::Overlay;
use crate::families::{descent, present_edge, present_polygon, present_span};
use crate::figure::viewport::Viewport;
use crate::figure::{Highlight, Memo, color_of, mono, part_within, pen};
use crate::replay::Replay;
use crate::scene::distance_to_segment;

const MAX_OUTLINES: usize = 1500;
const MAX_LABELS: usize = 16;

/// The polygons whose outlines are drawn.
#[derive(Default)]
pub struct Outlines(Memo<(u64, usize, Option<Area>), Vec<Polygon>>);

impl Outlines {
    pub fn of(&mut self, replay: &Replay, port: &Viewport) -> &[Polygon] {
        let view = replay.view();
        let state = replay.state();
        let few = view.world().face_count() <= FEW_FACES;
        let zoomed_in = Some(port.visible())
            .filter(|visible| !few && port.scale >= 9.0 && visible.pixels() < view.frame().pixels());
        self.0.get((replay.serial, if few { 0 } else { replay.at() }, zoomed_in), || {
            if few {
                return (0..view.world().face_count()).flat_map(|face| shapes_of(replay, face)).collect();
            }
            let mut faces = FxHashSet::default();
            if let Some(visible) = zoomed_in {
                let pixels = visible.rows().flat_map(|y| visible.columns().map(move |x| (x, y)));
                faces.extend(pixels.filter_map(|(x, y)| state.picture.get(x, y).face()));
            }
            if zoomed_in.is_some() || state.ledger.scan.polygon_count() <= 3 * FEW_FACES as usize {
                let near = |x: f64| {
                    zoomed_in
                        .is_none_or(|visible| (f64::from(visible.x0) - 30.0..f64::from(visible.x1) + 30.0).contains(&x))
                };
                let edges = state.ledger.scan.edges().into_iter().filter(|edge| near(edge.x_on_row));
                faces.extend(edges.map(|edge| edge.entry.polygon.face));
            }
            // The present polygon is drawn last, over the others.
            let present = present_polygon(replay).map(|polygon| polygon.face);
            let mut faces: Vec<u32> = faces.into_iter().filter(|&face| Some(face) != present).collect();
            faces.sort_unstable();
            faces.into_iter().take(MAX_OUTLINES).chain(present).flat_map(|face| shapes_of(replay, face)).collect()
        })
    }
}

/// An algorithm that departs from the rule may fill a polygon that by the rule has no pixel.
fn shapes_of(replay: &Replay, face: u32) -> Vec<Polygon> {
    match replay.view().polygons_of(face) {
        none if none.is_empty() && !replay.algorithm.options.are_exact() => {
            replay.view().polygons_touching(face).unwrap_or(none)
        }
        polygons => polygons,
    }
}

/// An edge as far as it shows, and its name if it is to have one.
pub struct Side {
    ends: [Pos2; 2],
    /// Which way is out of its polygon: 1 or -1 times a quarter turn from its direction.
    outwards: f32,
    label: Option<(String, Color32)>,
}

impl Overlay<'_> {
    pub fn outlines(&mut self, polygons: &[Polygon]) -> Vec<Side> {
        let replay = self.replay;
        let lit = self.input.focus.hover.highlight;
        let lacking = lit.polygon.filter(|id| polygons.iter().all(|polygon| polygon.id != *id));
        let pointed_at = lacking.and_then(|id| replay.view().polygon(id));
        let mut sides = Vec::new();
        for polygon in polygons.iter().chain(&pointed_at) {
            self.outline(polygon, polygons, &mut sides);
        }
        sides
    }

    /// Names the polygons and their sides, and returns where it has put the names.
    pub fn names(&mut self, polygons: &[Polygon], sides: &[Side]) -> Vec<Rect> {
        let replay = self.replay;
        let mut taken = Vec::from_iter(present_span(replay).map(|(span, _)| self.port.rect(span.area())));
        // A polygon that is put to the pyramid gets its name from `on_trial`.
        let on_trial = present_polygon(replay)
            .filter(|_| !descent(replay).is_empty() || matches!(replay.event(), Some(Event::PolygonStarted { .. })));
        let drawings = replay.drawings();
        let is_in_parts = |id| {
            drawings.iter().any(|it| matches!(it, Drawing::Outline { of, .. } if of.polygon == id && of.number > 0))
        };
        let is_named = |polygon: &&Polygon| {
            polygons.len() <= MAX_LABELS / 2
                && Some(polygon.id) != on_trial
                && !is_in_parts(polygon.id)
                && self.port.rect(polygon.bounds).size().max_elem() > 24.0
        };
        for polygon in polygons.iter().filter(is_named).collect::<Vec<_>>() {
            let size = vec2(mono(12.0).width(&replay.narrator.badge(polygon.id)) + 8.0, 17.0);
            let others: Vec<Cover> = polygons.iter().filter(|other| other.id != polygon.id).map(Cover::new).collect();
            let is_its_own = |&(x, y): &(u16, u16)| !others.iter().any(|other| other.covers(x, y));
            let shows_it = |&(x, y): &(u16, u16)| {
                let picture = replay.final_picture.as_ref().filter(|_| !self.input.focus.hides_future);
                picture.is_none_or(|it| it.get(x, y).face() == Some(polygon.id.face))
            };
            let own = roomy_pixels(polygon).filter(is_its_own).take(12);
            let pixels: Vec<_> = own.chain(roomy_pixels(polygon).filter(shows_it).take(24)).collect();
            let pixels = if pixels.is_empty() { roomy_pixels(polygon).take(12).collect() } else { pixels }.into_iter();
            let places = pixels.map(|(x, y)| self.port.point(f64::from(x) + 0.5, f64::from(y) + 0.5));
            if let Some(rect) = self.best_place(places, size, sides, &taken) {
                taken.push(self.figure.badge(rect.center(), Align2::CENTER_CENTER, polygon.id, &replay.narrator, 12.0));
            }
        }
        for Side { ends: [from, to], outwards, label } in sides {
            let Some((name, color)) = label else { continue };
            let size = vec2(mono(12.0).width(name) + 4.0, 14.0);
            let across = (*to - *from).normalized().rot90() * *outwards * 14.0;
            let along = [0.5, 0.38, 0.62, 0.26, 0.74, 0.14, 0.86].map(|share| from.lerp(*to, share));
            let places = along.map(|at| at + across).into_iter().chain(along.map(|at| at - across));
            if let Some(rect) = self.best_place(places, size, sides, &taken) {
                self.figure.block(rect, 3.0, self.ink.well.gamma_multiply(0.75));
                self.figure.text(rect.center(), Align2::CENTER_CENTER, name, mono(12.0), *color);
                taken.push(rect);
            }
        }
        taken
    }

    /// Of the places for a label that cover no other, the first with the fewest edges near it.
    fn best_place(
        &self,
        places: impl Iterator<Item = Pos2>,
        size: Vec2,
        sides: &[Side],
        taken: &[Rect],
    ) -> Option<Rect> {
        let point = |at: Pos2| DVec2::new(at.x.into(), at.y.into());
        let is_free = |rect: &Rect| {
            self.port.window.contains_rect(*rect) && !taken.iter().any(|other| other.intersects(rect.expand(2.0)))
        };
        let is_on_a_number = |rect: &Rect| {
            let corners = [rect.left_top(), rect.right_top(), rect.left_bottom(), rect.right_bottom()];
            let mut pixels = corners.into_iter().filter_map(|at| self.port.pixel(at));
            pixels.any(|pixel| is_numbered(self.input, self.port, pixel))
        };
        let is_near = |rect: &Rect, side: &Side| {
            distance_to_segment(point(rect.center()), point(side.ends[0]), point(side.ends[1])) < 20.0
        };
        let free =
            places.map(|at| Rect::from_center_size(at, size)).filter(is_free).filter(|rect| !is_on_a_number(rect));
        free.min_by_key(|rect| sides.iter().filter(|side| is_near(rect, side)).count())
    }

    /// Draws one of `all` the outlines, and notes its sides.
    fn outline(&mut self, polygon: &Polygon, all: &[Polygon], sides: &mut Vec<Side>) {
        let replay = self.replay;
        let scan = &replay.state().ledger.scan;
        let is_crowded = all.len() > FEW_FACES as usize;
        let hides_step = self.input.focus.is_asking || self.input.focus.hides_step;
        // Where the step draws an outline of its own, that may be only a part.
        let is_present = present_polygon(replay) == Some(polygon.id) && !replay.draws_outlines();
        let stands_out =
            is_present && !hides_step && present_edge(replay).is_none() && (scan.row.is_none() || is_crowded);
        let has_edges = !replay.steps.edges.all().is_empty();
        let names_all =
            has_edges && !is_crowded && all.iter().map(|other| other.corners().len()).sum::<usize>() <= MAX_LABELS;
        let names_active =
            (!is_crowded && scan.edge_count() <= MAX_LABELS) || (is_present && polygon.corners().len() <= MAX_LABELS);
        let active: FxHashSet<u16> =
            scan.polygon(polygon.id).iter().flat_map(|it| it.edges()).map(|edge| edge.entry.edge).collect();
        let color = color_of(replay.viewpoint.scene.face_color(polygon.id.face)).lerp_to_gamma(self.ink.text, 0.2);
        let vertices: Vec<DVec2> =
            polygon.corners().iter().map(|vertex| self.port.far_point(vertex.position())).collect();
        let edges = vertices.iter().copied().zip(vertices.iter().copied().cycle().skip(1));
        let outwards = edges.clone().map(|(from, to)| from.perp_dot(to)).sum::<f64>().signum() as f32;
        for (index, (from, to)) in (0..).zip(edges) {
            let is_the_edge = present_edge(replay) == Some((polygon.id, index)) && !hides_step;
            let is_active = active.contains(&index);
            let is_lit = self.input.focus.hover.highlight.meets(&Highlight::of_edge(polygon.id, index));
            let stroke = match () {
                () if is_lit => pen(3.5, self.ink.picked),
                () if is_the_edge => pen(3.5, self.ink.accent),
                () if stands_out => pen(2.0, self.ink.accent),
                () if is_active && (is_present || !is_crowded) => pen(if names_active { 2.2 } else { 1.5 }, color),
                () if is_crowded && !is_present => pen(1.0, self.ink.well.gamma_multiply(0.45)),
                () => pen(1.0, color.gamma_multiply(0.8)),
            };
            if stroke.width > 1.0 {
                self.figure.far_line(from, to, pen(stroke.width + 2.0, self.ink.well.gamma_multiply(0.7)));
            }
            self.figure.far_line(from, to, stroke);
            if names_all && self.port.scale >= 12.0 {
                self.figure.dot(Pos2::new(from.x as f32, from.y as f32), 2.2, color, color);
            }
            if let Some(ends) = part_within(from, to, self.port.window).filter(|_| is_present || !is_crowded) {
                let is_named =
                    (names_all || is_the_edge || (names_active && is_active)) && ends[0].distance(ends[1]) > 14.0;
                let label = is_named.then(|| (replay.narrator.edge(polygon.id, index), stroke.color.to_opaque()));
                sides.push(Side { ends, outwards, label });
            }
        }
    }
}

/// Pixels well inside a polygon, from its largest y on, where a name is least in the way of the sweep.
fn roomy_pixels(polygon: &Polygon) -> impl Iterator<Item = (u16, u16)> {
    let cover = Cover::new(polygon);
    let bounds = polygon.bounds;
    let margin = (bounds.width().min(bounds.height()) / 12).max(1);
    let rows = bounds.rows().rev().step_by(usize::from(bounds.height() / 24).max(1));
    let roomy = move |&(x, y): &(u16, u16)| {
        let around = Area::new(x.saturating_sub(margin)..x + margin + 1, y.saturating_sub(margin)..y + margin + 1);
        cover.overlap(around) == zstep_api::Overlap::Surrounds
    };
    rows.flat_map(move |y| bounds.columns().step_by(usize::from(bounds.width() / 24).max(1)).map(move |x| (x, y)))
        .filter(roomy)
}
