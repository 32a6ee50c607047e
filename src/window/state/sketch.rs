//! The geometry of editing: between points in the picture and a flat polygon in space.

use glam::{DVec2, DVec3};
use zstep_api::{Camera, Lens, View};

/// A polygon's plane as the camera sees it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    /// The depth of the polygon's middle.
    pub depth: f64,
    /// How much the depth grows for each unit along the picture's x and y.
    pub tilt: DVec2,
}

pub fn middle(vertices: &[DVec3]) -> DVec3 {
    vertices.iter().sum::<DVec3>() / vertices.len() as f64
}

fn normal(vertices: &[DVec3]) -> Option<DVec3> {
    let spokes = vertices.iter().map(|&vertex| vertex - vertices[0]);
    let normals = spokes.clone().zip(spokes.skip(1)).map(|(a, b)| a.cross(b));
    normals.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()))?.try_normalize()
}

/// `None` for a polygon that runs along the direction of view, or has no area.
pub fn pose(view: &View, vertices: &[DVec3]) -> Option<Pose> {
    let normal = view.camera().axes().transpose() * normal(vertices)?;
    (normal.z.abs() > 1e-4)
        .then(|| Pose { depth: view.screen_from_world(middle(vertices)).z, tilt: -normal.truncate() / normal.z + 0.0 })
}

/// The point of a plane that shows at a position in the picture.
pub fn on_plane(view: &View, origin: DVec3, normal: DVec3, position: DVec2) -> Option<DVec3> {
    let depth = view.screen_from_world(origin).z;
    let start = view.world_from_screen(position.extend(depth));
    let along = view.world_from_screen(position.extend(depth + 1.0)) - start;
    let point = start + along * ((origin - start).dot(normal) / along.dot(normal));
    let behind_eye = view.is_perspective() && view.screen_from_world(point).z <= 0.0;
    (point.is_finite() && !behind_eye).then_some(point)
}

/// Where a vertex goes when it is dragged to a position: it stays in the polygon's plane.
pub fn dragged_vertex(view: &View, vertices: &[DVec3], position: DVec2) -> Option<DVec3> {
    let normal = normal(vertices)?;
    let is_edge_on = view.sight_line(position).direction.normalize().dot(normal).abs() < 1e-4;
    let has_eye_in_plane =
        view.is_perspective() && (middle(vertices) - view.camera().eye).normalize().dot(normal).abs() < 1e-4;
    on_plane(view, middle(vertices), normal, position).filter(|_| !is_edge_on && !has_eye_in_plane)
}

/// The polygon with the same outline in the picture, on another plane.
pub fn reposed(view: &View, vertices: &[DVec3], pose: Pose) -> Option<Vec<DVec3>> {
    let anchor = view.screen_from_world(middle(vertices)).truncate();
    let origin = view.world_from_screen(anchor.extend(pose.depth));
    let normal = view.camera().axes() * (-pose.tilt).extend(1.0);
    vertices.iter().map(|&vertex| on_plane(view, origin, normal, view.screen_from_world(vertex).truncate())).collect()
}

/// The move in space that shifts something at a point by so many pixels, at its own depth.
pub fn shift(view: &View, at: DVec3, pixels: DVec2) -> DVec3 {
    let seen = view.screen_from_world(at);
    view.world_from_screen(seen + pixels.extend(0.0)) - view.world_from_screen(seen)
}

/// The point at a position in the picture, in the middle of the scene's depths.
pub fn point_at(view: &View, position: DVec2) -> DVec3 {
    let bounds = view.world().bounds();
    let camera = view.camera();
    let depth = match view.screen_from_world(bounds.centre()).z {
        _ if is_paper(view) && bounds.is_empty() => 5.0 * camera.axes().z_axis.z,
        depth if is_paper(view) => depth.round(),
        depth if depth > 0.0 && !bounds.is_empty() => rounded(depth, round_step(depth / 5.0)),
        _ => camera.eye.distance(camera.target),
    };
    view.world_from_screen(position.extend(depth))
}

/// The middle of each side of a polygon.
pub fn midpoints(vertices: &[DVec3]) -> Vec<DVec3> {
    vertices.iter().zip(vertices.iter().cycle().skip(1)).map(|(a, b)| a.midpoint(*b)).collect()
}

/// A polygon with this outline that faces the camera with its front.
pub fn drawn(view: &View, outline: &[DVec2], depth: f64) -> Vec<DVec3> {
    let clockwise = outline.iter().zip(outline.iter().cycle().skip(1)).map(|(a, b)| a.perp_dot(*b)).sum::<f64>() > 0.0;
    let mut vertices: Vec<DVec3> =
        outline.iter().map(|&position| view.world_from_screen(position.extend(depth))).collect();
    if clockwise != view.camera().paper.unwrap_or_default().y_up {
        vertices[1..].reverse();
    }
    vertices
}

pub fn is_paper(view: &View) -> bool {
    matches!(view.camera().lens, Lens::Pixels { .. })
}

/// A camera in round numbers, in perspective or not, that shows about the same at its target.
pub fn with_lens(mut camera: Camera, is_perspective: bool) -> Camera {
    const FOV_Y: f64 = 40.0;
    let height_at_one = |fov_y: f64| 2.0 * (fov_y.to_radians() / 2.0).tan();
    let distance = camera.eye.distance(camera.target);
    match camera.lens {
        Lens::Orthographic { height } if is_perspective => {
            camera.eye = camera.target - camera.axes().z_axis * height / height_at_one(FOV_Y);
            camera.lens = Lens::Perspective { fov_y: FOV_Y };
            camera.near.take_if(|near| *near <= 0.0);
        }
        Lens::Perspective { fov_y } if !is_perspective => {
            let height = distance * height_at_one(fov_y);
            camera.lens = Lens::Orthographic { height: rounded(height, round_step(height / 10.0)) };
        }
        _ => {}
    }
    let step = round_step(camera.eye.distance(camera.target) / 20.0);
    camera.eye = camera.eye.map(|it| rounded(it, step));
    camera.target = camera.target.map(|it| rounded(it, step));
    camera
}

/// The power of ten that is at most this.
pub fn round_step(at_most: f64) -> f64 {
    10_f64.powf(at_most.log10().floor())
}

/// The nearest multiple of a step. Dividing last gives 0.3, and not 0.30000000000000004.
pub fn rounded(value: f64, step: f64) -> f64 {
    let steps = (value / step).round();
    if !steps.is_finite() {
        value
    } else if step < 1.0 {
        steps / step.recip().round() + 0.0
    } else {
        steps * step + 0.0
    }
}

/// A point of a polygon's plane with two round coordinates. The third keeps it in that plane.
pub fn rounded_in_plane(vertices: &[DVec3], point: DVec3, step: f64) -> Option<DVec3> {
    let normal = normal(vertices)?;
    let free = normal.abs().max_position();
    let mut point = point.map(|it| rounded(it, step));
    point[free] -= (point - middle(vertices)).dot(normal) / normal[free];
    Some(point)
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use glam::{dvec2, dvec3};
    use zstep_api::{Mesh, World};

    use super::*;

    #[test]
    fn tilting_and_dragging_keep_a_polygon_flat_and_in_place() {
        let camera = Camera::new(dvec3(3.0, 2.0, 6.0), DVec3::ZERO, Lens::Perspective { fov_y: 50.0 });
        let view = View::new(Arc::new(World::new(Vec::new())), camera, 100, 80);
        let outline = [dvec2(20.0, 20.0), dvec2(20.0, 60.0), dvec2(70.0, 65.0), dvec2(60.0, 10.0)];
        let tilt = dvec2(0.5, -0.25);
        let mut vertices = reposed(&view, &drawn(&view, &outline, 7.0), Pose { depth: 5.0, tilt }).unwrap();
        for (vertex, position) in vertices.iter().zip(outline) {
            assert!(view.screen_from_world(*vertex).truncate().distance(position) < 1e-9);
        }
        vertices[2] = dragged_vertex(&view, &vertices, dvec2(90.0, 75.0)).unwrap();
        assert!(pose(&view, &vertices).unwrap().tilt.distance(tilt) < 1e-9);
        assert!(!Mesh::of_polygons(&[vertices]).is_warped(0));
    }

    #[test]
    fn a_polygon_along_the_direction_of_view_can_be_dragged_unless_it_is_edge_on() {
        let camera = Camera::new(DVec3::ZERO, DVec3::NEG_Z, Lens::Perspective { fov_y: 90.0 });
        let view = View::new(Arc::new(World::new(Vec::new())), camera, 100, 100);
        let at_x = |x: f64| [dvec3(x, 0.0, -3.0), dvec3(x, 0.0, -6.0), dvec3(x, 1.0, -6.0)];
        let vertex = dragged_vertex(&view, &at_x(2.0), dvec2(75.0, 25.0)).unwrap();
        assert!(vertex.distance(dvec3(2.0, 2.0, -4.0)) < 1e-9);
        assert_eq!(dragged_vertex(&view, &at_x(0.0), dvec2(75.0, 25.0)), None);
    }
}
