//! Warnings about the first picture of a scene: why it shows nothing, next to nothing, or only back faces.

use glam::DVec3;
use zstep_api::{Camera, Projector, Sample, Silent, Stop, Target, View};

use super::{CameraEntry, Diagnostic, Expect, Scene};
use crate::text::{pluralize, real};

/// The longer side of the small picture that is judged.
const GLANCE: u16 = 96;
/// How many boxes and vertices are projected in search of a covered pixel, before the question is dropped.
const SEARCH_BUDGET: usize = 50_000;
/// How many pixels the polygons of one picture may cover, before the same.
const PIXEL_BUDGET: usize = 30_000_000;
const NEARLY_ALL: f64 = 0.9;

/// The one warning that explains most. A scene of more than `max_faces` is only searched for a covered pixel.
pub(super) fn first_look(scene: &Scene, max_faces: u32) -> Option<Diagnostic> {
    if scene.world.face_count() == 0 {
        let text = scene.scene_text();
        let note = text.error(text.root(), "nothing is in view: the scene has no faces");
        return Some(note.help("add `polygons` or `models`").into_warning());
    }
    // Fitting a camera visits every vertex, and what it frames is in view anyway.
    if scene.world.face_count() > max_faces && matches!(scene.file.camera_entries()[0], CameraEntry::Fit { .. }) {
        return None;
    }
    let look = Look { scene, camera: scene.camera(0, scene.size), max_faces };
    let note = if scene.is_in_pixels(0) {
        look.nothing_in_view()
    } else {
        let seen = look.glance(look.camera);
        let judged = seen.as_ref().and_then(|seen| look.cut_by_near(seen).or_else(|| look.back_faces(seen)));
        match seen {
            _ if judged.is_some() => judged,
            Some(seen) if look.is_fitted() => look.next_to_nothing(&seen),
            _ if look.is_fitted() => None,
            _ => look.nothing_in_view(),
        }
    };
    note.map(Diagnostic::into_warning)
}

struct Look<'a> {
    scene: &'a Scene,
    camera: Camera,
    max_faces: u32,
}

/// A picture with back faces in it, even if the scene culls them.
struct Glance {
    view: View,
    picture: Target,
}

impl Glance {
    fn faces(&self) -> impl Iterator<Item = u32> {
        self.picture.samples().iter().filter_map(|sample| sample.face())
    }

    fn covered(&self) -> usize {
        self.faces().count()
    }

    fn face_in_the_middle(&self) -> Option<u32> {
        let frame = self.view.frame();
        self.picture.get(frame.width() / 2, frame.height() / 2).face()
    }
}

impl Look<'_> {
    fn is_fitted(&self) -> bool {
        matches!(self.scene.file.camera_entries()[0], CameraEntry::Fit { .. })
    }

    fn glance(&self, camera: Camera) -> Option<Glance> {
        let (width, height) = self.scene.size;
        let scale = (f64::from(GLANCE) / f64::from(width.max(height))).min(1.0);
        self.draw(camera, [width, height].map(|side| (f64::from(side) * scale).ceil() as u16).into())
    }

    fn draw(&self, camera: Camera, size: (u16, u16)) -> Option<Glance> {
        if self.scene.world.face_count() > self.max_faces {
            return None;
        }
        let view = self.scene.view(camera, size).culling_back_faces(false);
        let mut picture = Target::new(view.frame());
        let mut pixels = 0;
        let drawn = Projector::default().each_polygon(&view, &mut Silent, |polygon, tracer| {
            pixels += polygon.bounds.pixels();
            if pixels > PIXEL_BUDGET { Err(Stop::Asked) } else { picture.scan_convert(polygon, tracer).map(drop) }
        });
        drawn.is_ok().then_some(Glance { view, picture })
    }

    /// It points at a field of the first camera, unless the user has written no scene.
    fn note(&self, field: &str, cause: String) -> Diagnostic {
        if self.scene.is_of_a_model {
            return Diagnostic::in_file(&self.scene.source.argument(), cause);
        }
        let text = self.scene.scene_text();
        text.error(text.entry("cameras", 0).at(field), cause)
    }

    /// A near plane that the author chose may cut on purpose, so it is named only if it takes what is looked at,
    /// and the scene does not expect that to be hidden.
    fn cut_by_near(&self, seen: &Glance) -> Option<Diagnostic> {
        let near = seen.view.near_and_far().0;
        if near <= 0.0 || self.is_fitted() {
            return None;
        }
        let mut before_it = self.camera;
        before_it.near = Some(near * 1e-6);
        before_it.far = Some(near);
        let mut cut = self.glance(before_it)?;
        let is_meant = |face: u32| self.scene.file.expect.contains(&Expect::Hidden(self.scene.object_name(face)));
        for sample in cut.picture.samples_mut().iter_mut().filter(|sample| sample.face().is_some_and(is_meant)) {
            *sample = Sample::BACKGROUND;
        }
        let is_past_target = near >= self.camera.eye.distance(self.camera.target);
        // Behind the cut there is nothing, or the inside of a model that has been cut open.
        let leaves_a_hole = seen.face_in_the_middle().is_none_or(|face| self.is_back(seen, face));
        let takes_the_middle = cut.face_in_the_middle().is_some() && (is_past_target || leaves_a_hole);
        let takes_most = if is_past_target {
            cut.covered() > seen.covered()
        } else {
            2 * cut.covered() > seen.covered() && self.share_of_backs(seen) >= NEARLY_ALL
        };
        let what = if cut.covered() == 0 {
            return None;
        } else if seen.covered() == 0 {
            "all that is in view"
        } else if takes_the_middle || takes_most {
            "what the camera looks at"
        } else if self.camera.near.is_none() && cut.covered() * 50 > cut.picture.samples().len() {
            "the foreground"
        } else {
            return None;
        };
        let chosen = if self.camera.near.is_some() { "`near`" } else { "the default `near`" };
        let note = self.note("near", format!("{chosen}, {}, cuts away {what}", real(near)));
        Some(note.help("nothing nearer than that is drawn: give the camera a smaller `near`"))
    }

    /// Whether a model's face shows its back. A polygon's author has chosen the order of its vertices.
    fn is_back(&self, seen: &Glance, face: u32) -> bool {
        self.scene.model_of(face).is_some() && seen.view.clone().culling_back_faces(true).polygons_of(face).is_empty()
    }

    /// Of the covered pixels.
    fn share_of_backs(&self, seen: &Glance) -> f64 {
        seen.faces().filter(|&face| self.is_back(seen, face)).count() as f64 / seen.covered().max(1) as f64
    }

    fn back_faces(&self, seen: &Glance) -> Option<Diagnostic> {
        if self.scene.file.models.is_empty() || self.share_of_backs(seen) < NEARLY_ALL {
            return None;
        }
        let shown = if self.scene.cull_back_faces {
            // A room is meant to be seen through its culled walls.
            if may_cover_a_pixel(&self.scene.view(self.camera, self.scene.size)) {
                return None;
            }
            "nothing is in view, since `cull_back_faces` leaves out every face that would be"
        } else {
            "nearly all that is in view are back faces, which are tinted cyan"
        };
        let mut opposite = self.camera;
        opposite.eye = 2.0 * self.camera.target - self.camera.eye;
        let from_behind = self.glance(opposite).map(|glance| (glance.covered(), self.share_of_backs(&glance)));
        let bounds = self.scene.world.bounds();
        let (why, help) = match from_behind {
            _ if self.camera.eye.clamp(bounds.min, bounds.max) == self.camera.eye => (
                "their vertices run clockwise as seen from the camera, which is among them",
                "move it out of the model; or, if it is to look at an inside, reverse the faces' vertices",
            ),
            Some((1.., backs)) if backs > 0.5 => (
                "the faces point inwards, as those of a room do, or of a model that is inside out",
                "go inside; or reverse the order of their vertices, which a modeller calls flipping the normals",
            ),
            Some((1.., _)) => (
                "the model is seen from behind",
                "look from the other side; if it lies on its side, choose another axis as up, or `rotate` it",
            ),
            _ => ("their vertices run clockwise as seen from the camera", "reverse their order, or move the camera"),
        };
        Some(self.note("eye", format!("{shown}: {why}")).help(help))
    }

    /// For a camera that frames all faces, so that the cause is in them.
    fn next_to_nothing(&self, seen: &Glance) -> Option<Diagnostic> {
        const FEW_PIXELS: usize = 200;
        if seen.covered() > 5 {
            return None;
        }
        let pixels = self.draw(self.camera, self.scene.size)?.covered();
        let shown = match pixels {
            0 => "nothing is in view".to_owned(),
            1..FEW_PIXELS => format!("the faces cover only {}", pluralize(pixels, "pixel")),
            _ => return None,
        };
        let world = &self.scene.world;
        let has_area = |face: u32| {
            let (copy, number) = world.locate(face);
            copy.mesh.triangles(number).any(|triangle| {
                let [a, b, c] = triangle.map(|vertex| copy.world_from_mesh.transform_point3(vertex));
                (b - a).normalize_or_zero().cross((c - a).normalize_or_zero()).length() > 1e-9
            })
        };
        let (why, help) = match self.stray_faces().unwrap_or_default()[..] {
            _ if !(0..world.face_count()).any(has_area) => {
                ("no face has an area".to_owned(), "the vertices of each lie on one line; export the model again")
            }
            [first, ref others @ ..] => {
                let name = self.scene.face_name(first);
                let which = match others.len() {
                    0 => format!("{name} reaches"),
                    more => format!("{name} and {} reach", pluralize(more, "more face")),
                };
                (
                    format!("{which} far from the rest, and the camera stands back to frame them all"),
                    "remove or move what is so far away, or give the scene a camera that is nearer",
                )
            }
            [] if pixels > 0 => return None,
            [] => (
                "each face is too small or too thin to cover a pixel's centre".to_owned(),
                "zoom in, or turn the camera",
            ),
        };
        Some(self.note("name", format!("{shown}: {why}")).help(help))
    }

    /// The faces that reach far from the others, if most of them are in a small part of the world.
    fn stray_faces(&self) -> Option<Vec<u32>> {
        let world = &self.scene.world;
        let vertices = |face: u32| {
            let (copy, number) = world.locate(face);
            copy.mesh.corners(number).map(move |vertex| copy.world_from_mesh.transform_point3(vertex))
        };
        let sample = (0..world.face_count()).step_by(1 + world.face_count() as usize / 1000);
        let mut sample: Vec<DVec3> = sample.flat_map(|face| vertices(face).take(3)).collect();
        let middle = sample.len() / 2;
        let mut centre = DVec3::ZERO;
        for axis in 0..3 {
            sample.sort_by(|a, b| a[axis].total_cmp(&b[axis]));
            centre[axis] = sample.get(middle)?[axis];
        }
        sample.sort_by(|a, b| a.distance(centre).total_cmp(&b.distance(centre)));
        let reach = |face: u32| vertices(face).map(|vertex| vertex.distance(centre)).fold(0.0, f64::max);
        let size = world.bounds().size().length();
        let is_small = sample[middle].distance(centre) < size / 100.0;
        let strays: Vec<u32> = (0..world.face_count()).filter(|&face| reach(face) > size / 4.0).collect();
        (is_small && 2 * strays.len() <= world.face_count() as usize).then_some(strays)
    }

    fn nothing_in_view(&self) -> Option<Diagnostic> {
        let scene = self.scene;
        if may_cover_a_pixel(&scene.view(self.camera, scene.size)) {
            return None;
        }
        let mut unbounded = self.camera;
        if let Some(far) = unbounded.far.take()
            && may_cover_a_pixel(&scene.view(unbounded, scene.size))
        {
            let note = self.note("far", format!("`far`, {}, cuts away all that is in view", real(far)));
            return Some(note.help("raise it, or leave it out"));
        }
        let culled = if scene.cull_back_faces { "; `cull_back_faces` may hide them too" } else { "" };
        let bounds = scene.world.bounds();
        let [min, max] = [bounds.min, bounds.max].map(|corner| corner.as_vec3());
        let note = self.note("", "nothing is in view of the first camera".into());
        Some(note.help(format!("the faces lie between {min} and {max}, and `Fit()` frames them all{culled}")))
    }
}

fn may_cover_a_pixel(view: &View) -> bool {
    let mut work = 0;
    let mut gives_up = |cost| {
        work += cost;
        work > SEARCH_BUDGET
    };
    let covers = |face| {
        view.polygons_of(face).iter().any(|polygon| {
            let mut covered = false;
            let _: Result<(), Stop> = polygon.each_span(view.frame(), |_, columns| {
                covered |= !columns.is_empty();
                Ok(())
            });
            covered
        })
    };
    view.world().instances().any(|copy| {
        let mut faces = 0..copy.mesh.face_count();
        gives_up(1)
            || view.project_box(copy.mesh.bounds(), &copy.world_from_mesh).is_some()
                && faces.any(|face| gives_up(1 + copy.mesh.corners(face).len()) || covers(copy.first_face + face))
    })
}
