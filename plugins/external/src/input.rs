//! What the program reads: numbers between white space, as `scanf` likes them.
//!
//! Writing to a string cannot fail, so its results are dropped.

use std::fmt::Write;

use zstep_api::glam::{DVec2, DVec3};
use zstep_api::internal::DepthMap;
use zstep_api::{Bounds, Lens, Polygon, Projector, Silent, Stop, View};

/// The version of the protocol. It is the second word of the input.
pub const PROTOCOL: u32 = 1;

/// This share of a range of depths stays free at each end, for a program that goes on a little beyond a polygon.
const SPARE: f64 = 0.1;

/// All polygons of a view, in the order of their ids.
pub fn polygons(view: &View) -> Result<Vec<Polygon>, Stop> {
    let mut polygons = Vec::new();
    Projector::default().list(view, &mut polygons, &mut Silent)?;
    Ok(polygons)
}

fn vertices(polygon: &Polygon, plane: DVec3) -> impl Iterator<Item = DVec3> {
    polygon.corners().iter().map(|vertex| vertex.position()).map(move |at| at.extend(plane.dot(at.extend(1.0))))
}

/// Multiplies depths by `sign`, and then stretches them over any range.
pub fn depth_map(view: &View, polygons: &[Polygon], sign: f64, range: Option<(f64, f64)>) -> DepthMap {
    let Some((low, high)) = range.filter(|_| !polygons.is_empty()) else {
        return DepthMap { factor: sign, offset: 0.0 };
    };
    let bounds = Bounds::around(polygons.iter().flat_map(|polygon| vertices(polygon, view.linear_plane(polygon))));
    // Depths that only rounding sets apart must not be stretched over all of it.
    let spread = bounds.size().z.max(1e6 * view.depth_resolution());
    let factor = sign * (1.0 - 2.0 * SPARE) * (high - low) / spread;
    DepthMap { factor, offset: low.midpoint(high) - factor * bounds.centre().z }
}

/// The polygons, projected and clipped.
pub fn picture(view: &View, polygons: &[Polygon], map: DepthMap) -> String {
    let frame = view.frame();
    let tie = view.depth_resolution() * map.factor.abs();
    let mut text = format!("zstep {PROTOCOL}\n{} {} {} {tie:e}\n", frame.width(), frame.height(), polygons.len());
    for polygon in polygons {
        let id = polygon.id;
        let count = polygon.corners().len();
        let plane = map.plane(view.linear_plane(polygon)) + 0.0;
        let _ = writeln!(text, "{} {} {count} {:e} {:e} {:e}", id.face, id.piece, plane.x, plane.y, plane.z);
        for vertex in vertices(polygon, plane) {
            let _ = writeln!(text, "{} {} {:e}", vertex.x, vertex.y, vertex.z);
        }
    }
    text
}

/// The camera and the mesh, with every copy of a model in its place.
pub fn world(view: &View, only_triangles: bool) -> String {
    // A convention can mirror the picture, and a size can stretch it, as no camera does.
    let is_in_pixels = matches!(view.camera().lens, Lens::Pixels { .. });
    let y_up = view.camera().paper.is_some_and(|paper| paper.y_up);
    let mut positions = String::new();
    let mut faces = String::new();
    let mut position_count = 0_u64;
    let mut face_count = 0_u64;
    for copy in view.world().instances() {
        let mesh = copy.mesh;
        // A face's front stays the side from which its vertices run counter-clockwise.
        let is_mirrored = (copy.world_from_mesh.matrix3.determinant() < 0.0) != y_up;
        for face in 0..mesh.face_count() {
            let outlines: Vec<&[u32]> = match only_triangles {
                true => mesh.triangle_indices(face).iter().map(|triangle| &triangle[..]).collect(),
                false => vec![mesh.indices(face)],
            };
            for outline in outlines.into_iter().filter(|outline| outline.len() >= 3) {
                let count = outline.len();
                let _ = write!(faces, "{} {count}", copy.first_face + face);
                for place in (0..count).map(|place| if is_mirrored { (count - place) % count } else { place }) {
                    let _ = write!(faces, " {}", position_count + u64::from(outline[place]));
                }
                faces.push('\n');
                face_count += 1;
            }
        }
        for index in 0..mesh.position_count() {
            let at = copy.world_from_mesh.transform_point3(mesh.position(index));
            positions += &point(if is_in_pixels { view.screen_from_world(at) } else { at });
            positions.push('\n');
        }
        position_count += u64::from(mesh.position_count());
    }
    let frame = view.frame();
    let head = format!("zstep-world {PROTOCOL}\n{} {} {position_count} {face_count}\n", frame.width(), frame.height());
    [head, camera(view), positions, faces].concat()
}

fn point(at: DVec3) -> String {
    let at = at + 0.0;
    format!("{:?} {:?} {:?}", at.x, at.y, at.z)
}

fn camera(view: &View) -> String {
    let camera = view.camera();
    let axes = camera.axes();
    let bounds = view.world().bounds();
    let depth_of = |corner: DVec3| DVec3::splat((corner - camera.eye).dot(axes.z_axis));
    let depths = Bounds::around(if bounds.is_empty() { [DVec3::ZERO; 8] } else { bounds.corners().map(depth_of) });
    let (near, far) = view.near_and_far();
    let beyond_all = if far.is_finite() { far } else { near + 2.0 * (depths.max.z - near).max(near.abs()).max(1.0) };

    let target = if camera.target == camera.eye { camera.eye + axes.z_axis } else { camera.target };
    let serves = camera.up.normalize_or_zero().cross(axes.z_axis).length() > 1e-6;
    let as_it_stands = [camera.eye, target, if serves { camera.up } else { -axes.y_axis }];
    let (place, lens, size, near, far) = match camera.lens {
        Lens::Perspective { fov_y } => (as_it_stands, "perspective", fov_y, near, beyond_all),
        Lens::Orthographic { height } => (as_it_stands, "parallel", height, near, beyond_all),
        _ => {
            let size = DVec2::new(view.frame().width().into(), view.frame().height().into());
            // Small scenes all get one camera, with depth 0 halfway between its planes.
            let reach = (1.25 * depths.min.z.abs().max(depths.max.z.abs())).max(256.0);
            let [eye, target] = [-2.0 * reach, 0.0].map(|z| (size / 2.0).extend(z));
            ([eye, target, DVec3::NEG_Y], "parallel", size.y, reach, 3.0 * reach)
        }
    };
    format!("{}\n{lens} {size:?} {near:?} {far:?}\n", place.map(point).join(" "))
}
