//! From a scene's `cameras` to cameras with names.

use glam::{DVec2, DVec3};
use rustc_hash::{FxHashMap, FxHashSet};
use zstep_api::{Camera, Lens, Model, World};

use super::{CameraEntry, Diagnostic, Scene, SceneFile, Wall};

const DEFAULT_FOV_Y: f64 = 45.0;
const PLAN_FOV_Y: f64 = 60.0;
const FIT_FOV_Y: f64 = 30.0;
/// The share of the picture that fitted faces span.
const FIT_FILL: f64 = 0.92;
/// With more faces than this in its meshes, a world is fitted by its models' boxes.
const FIT_FACES: u64 = 4_000_000;

impl CameraEntry {
    /// The yaw and the pitch of a `Fit` that gives none.
    pub const FIT_ANGLES: [f64; 2] = [30.0, 20.0];

    pub fn name_and_kind(&self) -> (Option<&str>, &'static str) {
        match self {
            Self::Perspective { name, .. } => (name.as_deref(), "perspective"),
            Self::Orthographic { name, .. } => (name.as_deref(), "orthographic"),
            Self::Fit { name, .. } => (name.as_deref(), "fit"),
            Self::Pixels { name } => (name.as_deref(), "pixels"),
            Self::Plan { name, .. } => (name.as_deref(), "plan"),
        }
    }
}

impl SceneFile {
    /// A unique name for each camera. There is at least one.
    pub fn camera_names(&self) -> Vec<String> {
        let entries = self.camera_entries().iter().map(CameraEntry::name_and_kind);
        let given: FxHashSet<&str> = entries.clone().filter_map(|(name, _)| name).collect();
        let mut claimed = FxHashSet::default();
        let mut numbers = FxHashMap::default();
        let unique = entries.map(|(name, kind)| {
            let stem = name.unwrap_or(kind);
            // A kind never takes a name that another camera was given.
            if (name.is_some() || !given.contains(kind)) && claimed.insert(stem) {
                return stem.to_owned();
            }
            let mut numbered = numbers.entry(stem).or_insert(2_usize..).map(|number| format!("{stem}-{number}"));
            numbered.find(|name| !given.contains(name.as_str())).unwrap_or_default()
        });
        unique.collect()
    }
}

impl Scene {
    pub fn camera_names(&self) -> Vec<String> {
        self.file.camera_names()
    }

    /// The index of the camera with this name.
    pub fn find_camera(&self, name: &str) -> Result<usize, Diagnostic> {
        let names = self.camera_names();
        names.iter().position(|known| known == name).ok_or_else(|| {
            Diagnostic::in_file(&self.source.argument(), format!("the scene has no camera named `{name}`")).suggest(
                name,
                "cameras",
                names.iter().map(String::as_str),
            )
        })
    }

    /// Whether the camera with this index is `Pixels`.
    pub fn is_in_pixels(&self, index: usize) -> bool {
        matches!(self.file.camera_entries().get(index), Some(CameraEntry::Pixels { .. }))
    }

    /// A camera for a picture of this size. An index past the end means the first camera.
    pub fn camera(&self, index: usize, size: (u16, u16)) -> Camera {
        let aimed = |eye: [f64; 3], target: [f64; 3], up: Option<[f64; 3]>, lens, near, far| {
            let mut camera = Camera::new(eye.into(), target.into(), lens);
            camera.up = up.map_or(DVec3::Y, DVec3::from);
            camera.near = near;
            camera.far = far;
            camera
        };
        let entries = self.file.camera_entries();
        match *entries.get(index).unwrap_or(&entries[0]) {
            CameraEntry::Perspective { eye, target, up, fov_y, near, far, .. } => {
                aimed(eye, target, up, Lens::Perspective { fov_y: fov_y.unwrap_or(DEFAULT_FOV_Y) }, near, far)
            }
            CameraEntry::Orthographic { eye, target, up, height, near, far, .. } => aimed(
                eye,
                target,
                up,
                Lens::Orthographic { height: height.unwrap_or(diagonal(&self.world)) },
                near,
                far,
            ),
            CameraEntry::Fit { yaw, pitch, .. } => {
                let aspect = f64::from(size.0.max(1)) / f64::from(size.1.max(1));
                let [usual_yaw, usual_pitch] = CameraEntry::FIT_ANGLES;
                fit(
                    &self.world,
                    yaw.unwrap_or(usual_yaw).to_radians(),
                    pitch.unwrap_or(usual_pitch).to_radians(),
                    aspect,
                )
            }
            CameraEntry::Plan { eye, target, fov_y, .. } => {
                let bounds = self.world.bounds();
                let south = bounds.centre().truncate()
                    - DVec2::Y * (bounds.size().y / 2.0 + 0.8 * bounds.size().x.max(Wall::USUAL_HEIGHT));
                let eye = eye.map_or(south, DVec2::from);
                let target = Some(target.map_or(bounds.centre().truncate(), DVec2::from))
                    .filter(|&it| it != eye)
                    .unwrap_or(eye + DVec2::Y);
                let [eye, target] = [eye, target].map(|point| point.extend(Wall::USUAL_HEIGHT / 2.0).to_array());
                aimed(
                    eye,
                    target,
                    Some([0.0, 0.0, 1.0]),
                    Lens::Perspective { fov_y: fov_y.unwrap_or(PLAN_FOV_Y) },
                    None,
                    None,
                )
            }
            CameraEntry::Pixels { .. } => match self.file.convention {
                Some(convention) => Camera::on_paper(self.size.0, self.size.1, convention.paper()),
                None => Camera::pixels(self.size.0, self.size.1),
            },
        }
    }
}

/// The diagonal of the world's box, or 1 if it has none.
fn diagonal(world: &World) -> f64 {
    let size = world.bounds().size();
    Some(size.x.hypot(size.y).hypot(size.z)).filter(|length| length.is_normal()).unwrap_or(1.0)
}

/// Slides the four sides of the view inwards until each touches a vertex, and stands where they then meet.
fn fit(world: &World, yaw: f64, pitch: f64, aspect: f64) -> Camera {
    let lens = Lens::Perspective { fov_y: FIT_FOV_Y };
    let backward = DVec3::new(yaw.sin() * pitch.cos(), pitch.sin(), yaw.cos() * pitch.cos());
    if world.bounds().is_empty() {
        return Camera::new(backward * 10.0, DVec3::ZERO, lens);
    }
    let axes = Camera::new(backward, DVec3::ZERO, lens).axes();
    let slope_y = (FIT_FOV_Y.to_radians() / 2.0).tan() * FIT_FILL;
    let slope_x = slope_y * aspect;
    let outwards = [[1., 0., -slope_x], [-1., 0., -slope_x], [0., 1., -slope_y], [0., -1., -slope_y], [0., 0., -1.]];
    let outwards = outwards.map(|direction| axes * DVec3::from(direction));

    let centre = world.bounds().centre();
    let by_vertices = world.models().iter().map(|model| u64::from(model.mesh.face_count())).sum::<u64>() <= FIT_FACES;
    let reaches = world.models().iter().map(|model| reach(model, centre, outwards, by_vertices));
    let [right, left, down, up, front] = reaches.fold([f64::MIN; 5], farther);

    let clear_of_the_front = front + diagonal(world) / 20.0;
    let distance = ((right + left) / (2.0 * slope_x)).max((down + up) / (2.0 * slope_y)).max(clear_of_the_front);
    let target = centre + axes * DVec3::new(right - left, down - up, 0.0) / 2.0;
    Camera::new(target + backward * distance, target, lens)
}

/// It runs for each vertex, so it uses none of the helpers of arrays, which the release profile may not inline.
fn farther(a: [f64; 5], b: [f64; 5]) -> [f64; 5] {
    let on = |side: usize| if b[side] > a[side] { b[side] } else { a[side] };
    [on(0), on(1), on(2), on(3), on(4)]
}

/// How far a model's copies reach from a point in each direction.
fn reach(model: &Model, from: DVec3, directions: [DVec3; 5], by_vertices: bool) -> [f64; 5] {
    let mesh = &model.mesh;
    let middle = model.mesh.bounds().centre();
    let in_mesh = directions.map(|direction| model.world_from_mesh.matrix3.transpose() * direction);
    let along = |side: usize, vertex: DVec3| in_mesh[side].dot(vertex - middle);
    let measure = |vertex| [along(0, vertex), along(1, vertex), along(2, vertex), along(3, vertex), along(4, vertex)];
    let first_copy = if by_vertices {
        let faces = (0..mesh.face_count()).inspect(|_| zstep_api::internal::give_way());
        faces.flat_map(|face| mesh.corners(face)).map(measure).fold([f64::MIN; 5], farther)
    } else {
        mesh.bounds().corners().into_iter().map(measure).fold([f64::MIN; 5], farther)
    };
    let offset = model.world_from_mesh.transform_point3(middle) - from;
    let last_copy = (model.grid.count.as_dvec3() - 1.0) * model.grid.step;
    std::array::from_fn(|side| {
        first_copy[side] + directions[side].dot(offset) + (directions[side] * last_copy).max(DVec3::ZERO).element_sum()
    })
}
