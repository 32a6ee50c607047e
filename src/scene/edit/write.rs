//! Values as RON that people can read.

use glam::DVec3;
use zstep_api::{Bounds, Camera, Grid, Lens};

use crate::scene::string::quoted;
use crate::scene::{Expect, Moment, Placement, Rgb, TourStop};

/// The share of a thing's size by which rounding may move it: a hundredth of what a flat polygon allows.
const PRECISION: f64 = 1e-6;

/// How far the numbers of these points may be rounded.
pub(super) fn tolerance(points: &[DVec3]) -> f64 {
    // Under a thousandth, so that in a large picture a vertex keeps its subpixel.
    (Bounds::around(points.iter().copied()).size().max_element() * PRECISION).min(5e-4)
}

/// The shortest number within the tolerance.
pub(super) fn number(value: f64, tolerance: f64) -> String {
    let rounded = (0..17).filter_map(|digits| format!("{value:.digits$e}").parse().ok());
    let near = [0.0].into_iter().chain(rounded).find(|near: &f64| (near - value).abs() <= tolerance).unwrap_or(value);
    if near == 0.0 || (1e-5..1e15).contains(&near.abs()) { near.to_string() } else { format!("{near:e}") }
}

/// A number that is measured against itself, such as a factor.
pub(super) fn factor(value: f64) -> String {
    number(value, value.abs() * PRECISION)
}

pub(super) fn tuple(values: &[f64], tolerance: f64) -> String {
    format!("({})", values.iter().map(|&value| number(value, tolerance)).collect::<Vec<_>>().join(", "))
}

pub(super) fn points(vertices: &[DVec3], dimensions: usize) -> String {
    let tolerance = tolerance(vertices);
    format!(
        "[{}]",
        vertices.iter().map(|vertex| tuple(&vertex.to_array()[..dimensions], tolerance)).collect::<Vec<_>>().join(", ")
    )
}

pub(super) fn camera(name: Option<&str>, camera: &Camera) -> String {
    let mut fields: Vec<String> = name.iter().map(|name| format!("name: {}", quoted(name))).collect();
    let (kind, lens) = match camera.lens {
        Lens::Perspective { fov_y } => ("Perspective", format!("fov_y: {}", factor(fov_y))),
        Lens::Orthographic { height } => ("Orthographic", format!("height: {}", factor(height))),
        _ => return format!("Pixels({})", fields.concat()),
    };
    let tolerance = tolerance(&[camera.eye, camera.target]);
    let [eye, target] = [camera.eye, camera.target].map(|point| tuple(&point.to_array(), tolerance));
    fields.push(format!("eye: {eye}, target: {target}"));
    // A written camera is right-handed, so of a mirrored view it can keep only what is up.
    let up = if camera.paper.unwrap_or_default().is_mirrored() { -camera.up } else { camera.up };
    if up != DVec3::Y {
        fields.push(format!("up: {}", tuple(&up.to_array(), up.length() * PRECISION)));
    }
    fields.push(lens);
    for (field, distance) in [("near", camera.near), ("far", camera.far)] {
        fields.extend(
            distance.filter(|distance| distance.is_finite()).map(|distance| format!("{field}: {}", factor(distance))),
        );
    }
    format!("{kind}({})", fields.join(", "))
}

pub(super) fn stop(stop: &TourStop) -> String {
    let fields = [
        Some(format!("at: {}", stop.at)),
        stop.part.map(|part| format!("part: {part}")),
        stop.algorithm.as_ref().map(|name| format!("algorithm: {}", quoted(name))),
        stop.camera.as_ref().map(|name| format!("camera: {}", quoted(name))),
        stop.pixel.map(|pixel| format!("pixel: {pixel:?}")),
        stop.has_words().then(|| format!("text: {}", quoted(&stop.text))),
    ];
    format!("({})", fields.into_iter().flatten().collect::<Vec<_>>().join(", "))
}

/// The fields whose values change.
pub(super) fn placement(old: Placement, new: Placement) -> Vec<(&'static str, Value)> {
    let factors = new.scale.to_array().map(factor);
    let is_uniform = new.scale == DVec3::splat(new.scale.x);
    let factors = if is_uniform { factors[0].clone() } else { format!("({})", factors.join(", ")) };
    let offset = tuple(&new.translate.to_array(), tolerance(&[new.translate, old.translate]));
    let fields = [
        (new.scale != old.scale).then_some(("scale", factors)),
        (new.rotate != old.rotate).then(|| ("rotate", tuple(&new.rotate.to_array(), 1e-5))),
        (new.translate != old.translate).then_some(("translate", offset)),
    ];
    fields.into_iter().flatten().map(|(field, ron)| (field, Value(ron))).collect()
}

/// A value as RON. An empty one leaves its field out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value(String);

impl Value {
    pub(super) fn ron(&self) -> &str {
        &self.0
    }

    pub fn camera(name: Option<&str>, of: &Camera) -> Self {
        Self(camera(name, of))
    }

    /// A camera of a kind that needs no field.
    pub fn plain_camera(name: Option<&str>, kind: &str) -> Self {
        Self(name.map_or(kind.to_owned(), |name| format!("{kind}(name: {})", quoted(name))))
    }
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self(String::new()), Into::into)
    }
}

/// Twelve digits keep all that was typed, and drop what sums have added.
fn typed(value: f64) -> String {
    number(value, value.abs() * 1e-12)
}

macro_rules! written_as {
    ($($type:ty => $write:expr),* $(,)?) => {$(
        impl From<$type> for Value {
            fn from(value: $type) -> Self {
                let write: fn($type) -> String = $write;
                Self(write(value))
            }
        }
    )*};
}

written_as! {
    &str => quoted,
    bool => |flag| flag.to_string(),
    usize => |count| count.to_string(),
    f64 => typed,
    &[f64] => |values| format!("({})", values.iter().map(|&value| typed(value)).collect::<Vec<_>>().join(", ")),
    DVec3 => |point| Value::from(&point.to_array()[..]).0,
    (u16, u16) => |pair| format!("{pair:?}"),
    Rgb => |color| format!("\"{color}\""),
    Grid => |grid| format!("(count: {}, step: {})", Value::from(grid.count.as_dvec3()).0, Value::from(grid.step).0),
    &Expect => Expect::to_string,
    &Moment => Moment::to_string,
}
