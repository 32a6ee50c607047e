//! The scene format, version 1, as data.

use std::fmt;

use glam::{DAffine3, DMat3, DVec2, DVec3};
use serde::Deserialize;
use serde::de::{self, Deserializer, SeqAccess, Visitor};
use zstep_api::{Bounds, Grid, MAX_SIDE};

use super::model_format::without_gz;
use super::string::quoted;
use super::{Convention, POLYGON_COLORS, Rgb, Solid, TourStop, Wall, files};

/// No number or coordinate is larger, so that a product of three stays finite.
pub(super) const MAX_MAGNITUDE: f64 = 1e100;
const DEFAULT_SIZE: (u16, u16) = (800, 600);

/// A parsed scene file. Counts are read as reals, so that a wild one gets the message of its limit.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(rename = "Scene", default, deny_unknown_fields)]
pub struct SceneFile {
    pub version: Option<f64>,
    pub title: Option<String>,
    pub about: String,
    pub size: Option<[f64; 2]>,
    pub algorithm: Option<String>,
    pub background: Option<Rgb>,
    pub cull_back_faces: bool,
    pub convention: Option<Convention>,
    pub cameras: Vec<CameraEntry>,
    pub polygons: Vec<PolygonEntry>,
    pub models: Vec<ModelEntry>,
    pub expect: Vec<Expect>,
    pub tour: Vec<TourStop>,
}

impl SceneFile {
    /// Whether it is written as an exercise is: with a convention, or with points that have no z.
    pub fn is_paper(&self) -> bool {
        self.convention.is_some() || self.polygons.iter().any(PolygonEntry::is_2d)
    }

    /// Whether it has walls, or the camera for them.
    pub fn is_floor_plan(&self) -> bool {
        matches!(self.camera_entries()[0], CameraEntry::Plan { .. }) || self.polygons.iter().any(|it| it.wall.is_some())
    }

    /// Its cameras, or else the one that it gets.
    pub fn camera_entries(&self) -> &[CameraEntry] {
        static FIT: [CameraEntry; 1] = [CameraEntry::Fit { name: None, yaw: None, pitch: None }];
        static PIXELS: [CameraEntry; 1] = [CameraEntry::Pixels { name: None }];
        static PLAN: [CameraEntry; 1] = [CameraEntry::Plan { name: None, eye: None, target: None, fov_y: None }];
        match (self.cameras.is_empty(), self.is_paper()) {
            (false, _) => &self.cameras,
            (true, false) if self.polygons.iter().any(|polygon| polygon.wall.is_some()) => &PLAN,
            (true, true) => &PIXELS,
            (true, false) => &FIT,
        }
    }

    /// The size of the picture. Polygons drawn in pixels get one that holds them, in multiples of 16.
    pub fn picture_size(&self) -> (u16, u16) {
        let around_polygons = || {
            let in_pixels = matches!(self.camera_entries()[0], CameraEntry::Pixels { .. }) && self.models.is_empty();
            let reach = in_pixels.then(|| Bounds::around(self.polygons.iter().flat_map(PolygonEntry::vertices)).max)?;
            let reach = reach.truncate() + self.convention.unwrap_or_default().paper().shift();
            let size = (reach / 16.0).ceil() * 16.0;
            (size.min_element() > 0.0 && size.max_element() <= MAX_SIDE.into()).then_some(size.to_array())
        };
        self.size.or_else(around_polygons).map_or(DEFAULT_SIZE, |[width, height]| (width as u16, height as u16))
    }

    /// A polygon's name, or else the letter of its place in the list.
    pub fn polygon_name(&self, index: usize) -> String {
        self.polygons[index].name.clone().unwrap_or_else(|| match index {
            ..26 => char::from(b'A' + index as u8).to_string(),
            _ => format!("P{index}"),
        })
    }

    /// A polygon's colour, or else the one of its place in the list.
    pub fn polygon_color(&self, index: usize) -> Rgb {
        self.polygons[index].color.unwrap_or(POLYGON_COLORS[index % POLYGON_COLORS.len()])
    }

    /// The names that expectations may use: the polygons', then the models'. Several may share one.
    pub fn object_names(&self) -> impl Iterator<Item = String> {
        let polygons = (0..self.polygons.len()).map(|index| self.polygon_name(index));
        polygons.chain(self.models.iter().map(ModelEntry::object_name))
    }
}

/// An item of `cameras`.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(rename = "Camera", deny_unknown_fields)]
pub enum CameraEntry {
    Perspective {
        name: Option<String>,
        eye: [f64; 3],
        #[serde(default)]
        target: [f64; 3],
        up: Option<[f64; 3]>,
        fov_y: Option<f64>,
        near: Option<f64>,
        far: Option<f64>,
    },
    Orthographic {
        name: Option<String>,
        eye: [f64; 3],
        #[serde(default)]
        target: [f64; 3],
        up: Option<[f64; 3]>,
        height: Option<f64>,
        near: Option<f64>,
        far: Option<f64>,
    },
    Fit {
        name: Option<String>,
        yaw: Option<f64>,
        pitch: Option<f64>,
    },
    Pixels {
        name: Option<String>,
    },
    /// It stands on the floor plan of some walls, and looks level.
    Plan {
        name: Option<String>,
        eye: Option<[f64; 2]>,
        target: Option<[f64; 2]>,
        fov_y: Option<f64>,
    },
}

/// An item of `polygons`: `points`, an `outline` that may lie on a `plane`, or a `wall`.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(rename = "Polygon", deny_unknown_fields)]
pub struct PolygonEntry {
    pub name: Option<String>,
    pub color: Option<Rgb>,
    pub points: Option<Vec<Point>>,
    pub outline: Option<Vec<[f64; 2]>>,
    /// a, b, c and d in ax + by + cz + d = 0.
    pub plane: Option<[f64; 4]>,
    /// A [`Wall`]'s two ends.
    pub wall: Option<Vec<[f64; 2]>>,
    pub height: Option<f64>,
}

impl PolygonEntry {
    /// Its vertices in space.
    pub fn vertices(&self) -> Vec<DVec3> {
        let lifted = self.outline.iter().flatten().filter_map(|&point| self.on_plane(point.into()));
        let given = self.points.iter().flatten().map(|point| point.xy.extend(point.z.unwrap_or(0.0)));
        let walled = self.as_wall().into_iter().flat_map(Wall::vertices);
        given.chain(lifted).chain(walled).collect()
    }

    pub fn as_wall(&self) -> Option<Wall> {
        let ends = self.wall.as_ref()?.first_chunk::<2>()?.map(DVec2::from);
        Some(Wall { ends, height: self.height.unwrap_or(Wall::USUAL_HEIGHT) })
    }

    /// The field that lists its vertices.
    pub(super) fn form(&self) -> &'static str {
        match (&self.wall, &self.points) {
            (Some(_), _) => "wall",
            (_, Some(_)) => "points",
            _ => "outline",
        }
    }

    /// Whether no z is written for it.
    pub fn is_2d(&self) -> bool {
        self.plane.is_none() && self.wall.is_none() && self.points.iter().flatten().all(|point| point.z.is_none())
    }

    /// The point of its `plane` that has this x and y. An `outline` with no plane lies at z = 0.
    pub(super) fn on_plane(&self, point: DVec2) -> Option<DVec3> {
        let [a, b, c, d] = self.plane.or(self.is_2d().then_some([0.0, 0.0, 1.0, 0.0]))?;
        Some(point.extend(-(a * point.x + b * point.y + d) / c + 0.0))
    }
}

/// `(x, y, z)`, or `(x, y)` for z = 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    xy: DVec2,
    pub(super) z: Option<f64>,
}

impl<'de> Deserialize<'de> for Point {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_tuple(3, TwoOrThree)
    }
}

struct TwoOrThree;

impl<'de> Visitor<'de> for TwoOrThree {
    type Value = Point;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("(x, y) or (x, y, z)")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut numbers: A) -> Result<Point, A::Error> {
        let x = numbers.next_element()?.ok_or_else(|| de::Error::invalid_length(0, &self))?;
        let y = numbers.next_element()?.ok_or_else(|| de::Error::invalid_length(1, &self))?;
        Ok(Point { xy: DVec2::new(x, y), z: numbers.next_element()? })
    }
}

/// An item of `models`.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(rename = "Model", deny_unknown_fields)]
pub struct ModelEntry {
    pub path: String,
    pub name: Option<String>,
    pub color: Option<Rgb>,
    pub(super) detail: Option<f64>,
    scale: Option<Scale>,
    rotate: Option<[f64; 3]>,
    translate: Option<[f64; 3]>,
    pub(super) grid: Option<GridEntry>,
}

impl ModelEntry {
    /// The solid that it is, with its detail.
    pub fn solid(&self) -> Option<(Solid, u32)> {
        Solid::at_path(&self.path).map(|solid| (solid, self.detail.map_or(solid.usual_detail(), |it| it as u32)))
    }

    /// Models with the same key share one mesh.
    pub(super) fn mesh_key(&self) -> (&str, Option<u32>) {
        (&self.path, self.solid().map(|(_, detail)| detail))
    }

    /// Its copies.
    pub fn grid(&self) -> Grid {
        self.grid.map_or(Grid::ONE, |grid| Grid { count: DVec3::from(grid.count).as_uvec3(), step: grid.step.into() })
    }

    /// Its name, or else its file's name without the extension.
    pub fn object_name(&self) -> String {
        self.name.clone().unwrap_or_else(|| {
            let path = String::from_utf8_lossy(files::unquoted(self.path.as_bytes()));
            let file = path.trim_start_matches("builtin:").rsplit(['/', '\\']).next().unwrap_or_default();
            let file = without_gz(file);
            file.rsplit_once('.').map_or(file, |(stem, _)| stem).to_owned()
        })
    }

    pub fn placement(&self) -> Placement {
        Placement {
            scale: self.scale.map_or(DVec3::ONE, |scale| scale.0),
            rotate: self.rotate.unwrap_or_default().into(),
            translate: self.translate.unwrap_or_default().into(),
        }
    }
}

/// Where a model stands. The three are applied in this order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    pub scale: DVec3,
    /// In degrees about the fixed x, then y, then z axis.
    pub rotate: DVec3,
    pub translate: DVec3,
}

impl Placement {
    pub const NONE: Self = Self { scale: DVec3::ONE, rotate: DVec3::ZERO, translate: DVec3::ZERO };

    pub fn rotation(&self) -> DMat3 {
        let [x, y, z] = self.rotate.to_array().map(f64::to_radians);
        DMat3::from_rotation_z(z) * DMat3::from_rotation_y(y) * DMat3::from_rotation_x(x)
    }

    pub fn world_from_model(&self) -> DAffine3 {
        DAffine3::from_mat3_translation(self.rotation() * DMat3::from_diagonal(self.scale), self.translate)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename = "Grid", deny_unknown_fields)]
pub(super) struct GridEntry {
    pub count: [f64; 3],
    pub step: [f64; 3],
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Scale(DVec3);

impl<'de> Deserialize<'de> for Scale {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NumberOrTriple).map(Self)
    }
}

struct NumberOrTriple;

impl<'de> Visitor<'de> for NumberOrTriple {
    type Value = DVec3;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a number or (x, y, z)")
    }

    fn visit_f64<E>(self, number: f64) -> Result<DVec3, E> {
        Ok(DVec3::splat(number))
    }

    fn visit_i64<E>(self, number: i64) -> Result<DVec3, E> {
        Ok(DVec3::splat(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<DVec3, E> {
        Ok(DVec3::splat(number as f64))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, numbers: A) -> Result<DVec3, A::Error> {
        <[f64; 3]>::deserialize(de::value::SeqAccessDeserializer::new(numbers)).map(DVec3::from)
    }
}

/// An item of `expect`: something that must hold in the picture of the first camera, at the scene's own size.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, strum::IntoStaticStr)]
#[serde(deny_unknown_fields)]
pub enum Expect {
    /// The pixel shows this polygon or model.
    Shows { pixel: (u16, u16), name: String },
    /// The pixel shows the background.
    Empty { pixel: (u16, u16) },
    /// Some pixel shows this polygon or model.
    Visible(String),
    /// No pixel does.
    Hidden(String),
    /// An algorithm, by default the scene's, skips all of it as hidden.
    Culled { name: String, algorithm: Option<String> },
}

impl Expect {
    /// The polygon or model that it speaks of.
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Shows { name, .. } | Self::Visible(name) | Self::Hidden(name) | Self::Culled { name, .. } => {
                Some(name)
            }
            Self::Empty { .. } => None,
        }
    }

    /// The pixel that it speaks of.
    pub fn pixel(&self) -> Option<(u16, u16)> {
        match self {
            Self::Shows { pixel, .. } | Self::Empty { pixel } => Some(*pixel),
            Self::Visible(_) | Self::Hidden(_) | Self::Culled { .. } => None,
        }
    }
}

impl fmt::Display for Expect {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shows { pixel, name } => write!(out, "Shows(pixel: {pixel:?}, name: {})", quoted(name)),
            Self::Empty { pixel } => write!(out, "Empty(pixel: {pixel:?})"),
            Self::Visible(name) => write!(out, "Visible({})", quoted(name)),
            Self::Hidden(name) => write!(out, "Hidden({})", quoted(name)),
            Self::Culled { name, algorithm: None } => write!(out, "Culled(name: {})", quoted(name)),
            Self::Culled { name, algorithm: Some(algorithm) } => {
                write!(out, "Culled(name: {}, algorithm: {})", quoted(name), quoted(algorithm))
            }
        }
    }
}
