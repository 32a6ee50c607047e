//! Values as RON that people can read.

use glam::DVec3;
use zstep_api::{Bounds, Camera, Lens};

use crate::scene::TourStop;
use crate::scene::format::quoted;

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

pub(super) fn camera(name: &str, camera: &Camera) -> String {
    let (kind, lens) = match camera.lens {
        Lens::Perspective { fov_y } => ("Perspective", format!("fov_y: {}", factor(fov_y))),
        Lens::Orthographic { height } => ("Orthographic", format!("height: {}", factor(height))),
        _ => return format!("Pixels(name: {})", quoted(name)),
    };
    let tolerance = tolerance(&[camera.eye, camera.target]);
    let [eye, target] = [camera.eye, camera.target].map(|point| tuple(&point.to_array(), tolerance));
    let mut fields = vec![format!("name: {}, eye: {eye}, target: {target}", quoted(name))];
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
        Some(format!("text: {}", quoted(&stop.text))),
    ];
    format!("({})", fields.into_iter().flatten().collect::<Vec<_>>().join(", "))
}
