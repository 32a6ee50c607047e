//! The scene as it stands in space, with the eye, the picture, and the line of sight through the picked pixel.

pub mod aside;

use std::sync::Arc;

use aside::Aside;
use egui::{Align2, Rect, Vec2, vec2};
use glam::DVec2;
use zstep_api::View;

use super::awaited::{Awaited, QUICK_FACES};
use super::{Gesture, Hotspot, Input, Pane, outside};
use crate::families::Sighting;
use crate::figure::{Coloring, Figure, Image, Look, Memo, Theme, dashed, draw_edges, ink_on, pen, sans};
use crate::platform::Cancellation;
use crate::replay::Replay;
use crate::run::{Orbit, Registry};
use crate::scene::Scene;
use crate::text::shorten;

const TAG: f32 = 13.0;
/// No more of the surfaces on a line of sight are named.
const MAX_TAGS: usize = 3;
/// The most pixels that it is drawn with.
const MAX_PIXELS: f32 = 2.5e6;

/// `None` if the scene cannot be drawn from there.
type Sight = Option<(View, Arc<Image>)>;

#[derive(Default)]
pub struct ScenePane {
    orbit: Orbit,
    is_dragged: bool,
    /// For a recording, and then by the orbit and the size.
    sights: Memo<u64, Awaited<(Orbit, zstep_api::Rect), Sight>>,
    /// For a recording, and so many writes to its picture.
    picture: Memo<(u64, u64), Arc<Image>>,
    sighting: Memo<(u64, (u16, u16)), Sighting>,
}

impl ScenePane {
    pub const ID: &str = "scene";

    fn view(&self, replay: &Replay, well: Rect, density: f32) -> View {
        let scene = &replay.viewpoint.scene;
        let shown = replay.view();
        let camera = if shown.is_perspective() && !shown.camera().paper.unwrap_or_default().is_mirrored() {
            let turn = Orbit { zoom: 1.0, ..self.orbit };
            let beside = turn.apply(aside::beside(scene, shown.camera()), &scene.world);
            let framed =
                aside::framing(beside, &aside::landmarks(scene, shown.camera()), well.aspect_ratio().into(), 0.97);
            Orbit { zoom: self.orbit.zoom, ..Orbit::default() }.apply(framed, &scene.world)
        } else {
            outside::camera(replay, self.orbit, well)
        };
        // At rest it is drawn too large, which smooths its edges.
        let size = well.size() * if self.is_dragged { density } else { density * 2.0 };
        let size =
            (size * (MAX_PIXELS / (size.x * size.y)).sqrt().min(1.0)).clamp(Vec2::splat(1.0), Vec2::splat(4000.0));
        View::new(Arc::clone(&scene.world), camera, size.x as u16, size.y as u16)
    }
}

fn render(scene: &Scene, view: View, cancellation: &Cancellation) -> Sight {
    let picture = Registry::default().reference(&scene.world).render_until(&view, cancellation).ok()?;
    let mut image = Coloring { background: None, ..Coloring::of(scene, &view) }.paint(Look::Shaded, &picture, &[]);
    draw_edges(&mut image, &picture, &(0..0), &Theme::DARK);
    Some((view, Arc::new(image)))
}

/// Roughly how much of the solids a plate would hide.
fn covered(place: &Aside, image: &Image, plate: Rect) -> usize {
    let points =
        (0..27_u8).map(|index| plate.lerp_inside(vec2(f32::from(index / 3) / 8.0, f32::from(index % 3) / 2.0)));
    let pixels = points.map(|point| place.position(point)).map(|at| at.y as usize * image.width + at.x as usize);
    pixels.filter(|&at| image.pixels.get(at).is_some_and(|pixel| pixel[3] > 0)).count()
}

/// The plane in which all lines of sight of the scan line lie.
fn scan_plane(figure: &mut Figure, place: &Aside, replay: &Replay) {
    let Some(y) = replay.state().ledger.scan.row.filter(|_| !replay.is_over()) else { return };
    let corners = outside::frustum(replay.view());
    let share = (f64::from(y) + 0.5) / f64::from(replay.view().frame().height());
    let plane = [0, 1, 5, 4].map(|top| place.of(corners[top].lerp(corners[top + 2], share)));
    if let Some(plane) = plane.into_iter().collect::<Option<Vec<_>>>() {
        figure.outline(&plane, pen(1.0, figure.theme.accent));
        figure.fill(plane, figure.theme.accent.gamma_multiply(0.1));
    }
}

/// The line is whole up to the nearest surface, and dashed behind it. Each surface gets a tag that is clear of `taken`.
fn line_of_sight(
    figure: &mut Figure,
    place: &Aside,
    sighting: &Sighting,
    input: &Input,
    image: &Image,
    mut taken: Vec<Rect>,
) {
    let theme = figure.theme;
    let replay = input.replay;
    let shown = replay.view();
    let (x, y) = sighting.pixel;
    let at = |distance: f64| shown.world_from_screen((DVec2::new(x.into(), y.into()) + 0.5).extend(distance));
    let frustum = outside::frustum(shown);
    let [near, far] = [0, 4].map(|corner| shown.screen_from_world(frustum[corner]).z);
    let ends = [sighting.hits.first(), sighting.hits.last()].map(|hit| hit.map_or(far, |hit| hit.distance));
    place.line(figure, at(near), at(ends[0]), pen(2.0, theme.accent));
    place.line(figure, at(ends[0]), at(ends[1]), dashed(1.3, theme.accent));
    for (index, hit) in sighting.hits.iter().take(MAX_TAGS).enumerate() {
        let Some(point) = place.of(at(hit.distance)).filter(|&point| place.rect.contains(point)) else { continue };
        let is_nearest = index == 0 && !input.focus.is_asking;
        figure.dot(point, 4.5, if is_nearest { theme.accent } else { theme.well }, theme.accent);
        let text = format!("{}, depth {}", shorten(&hit.name, 16), hit.depth);
        let size = vec2(sans(TAG).width(&text) + 16.0, TAG + 9.0);
        let room = place.rect.shrink2(size / 2.0 + vec2(4.0, 2.0));
        let places = [66.0, 44.0, 92.0, 118.0, -44.0, -70.0, -96.0].map(|down| room.clamp(point + vec2(0.0, down)));
        let is_free = |plate: &Rect| !plate.contains(point) && taken.iter().all(|other| !other.intersects(*plate));
        let plates = places.into_iter().map(|at| Rect::from_center_size(at, size)).filter(is_free);
        let Some(plate) = plates.min_by_key(|&plate| covered(place, image, plate)) else { continue };
        let color = if is_nearest { theme.accent } else { theme.raised };
        let foot = plate.clamp(point);
        figure.line(point + (foot - point).normalized() * 5.0, foot, pen(1.0, theme.dim));
        figure.block(plate, 4.0, color);
        figure.text(plate.center(), Align2::CENTER_CENTER, text, sans(TAG), ink_on(color));
        taken.extend([plate.expand(2.0), Rect::from_two_pos(point, foot)]);
    }
}

impl Pane for ScenePane {
    fn id_and_title(&self) -> (&str, &str) {
        (Self::ID, "The scene")
    }

    fn outlasts_run(&self) -> bool {
        true
    }

    fn steer(&mut self, gesture: &Gesture) {
        self.orbit = gesture.turned(self.orbit);
        self.is_dragged = gesture.dragged.is_some();
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot> {
        let replay = input.replay;
        let scene = &replay.viewpoint.scene;
        let well = figure.heading(rect, self.title(), figure.hint("drag to look around"));
        if well.size().min_elem() < 16.0 {
            return Vec::new();
        }
        let view = self.view(replay, well, input.density);
        let key = (self.orbit, view.frame());
        let prepare = || {
            let scene = Arc::clone(scene);
            move |cancellation: &_| render(&scene, view, cancellation)
        };
        let sights = self.sights.get(replay.serial, Awaited::default);
        let is_quick = scene.world.face_count() <= QUICK_FACES;
        let Some(Some((view, image))) = sights.follow(key, is_quick, input, prepare) else { return Vec::new() };
        let picture = self.picture.get((replay.serial, replay.state().ledger.tally.pixels_written), || {
            let coloring = Coloring { background: None, ..Coloring::of(scene, replay.view()) };
            Arc::new(coloring.paint(Look::Shaded, &replay.state().picture, &[]))
        });
        let place = Aside { rect: well, view };
        figure.clipped(well, |figure| {
            if replay.view().is_perspective() {
                place.floor(figure, Some(replay.view()));
            }
            figure.image(image, well);
            scan_plane(figure, &place, replay);
            let ink = figure.theme.faint;
            let eye =
                replay.view().is_perspective().then(|| place.camera(figure, replay.view(), Some(picture.clone()), ink));
            if let Some(pixel) = input.focus.pixel {
                let sighting = self.sighting.get((replay.serial, pixel), || Sighting::of(&replay.narrator, pixel));
                line_of_sight(figure, &place, sighting, input, image, eye.flatten().into_iter().collect());
            }
        });
        Vec::new()
    }
}
