//! What the program reads: numbers between white space, as `scanf` likes them.

use std::fmt::Write;

use zstep_api::{Polygon, Projector, Silent, Stop, View};

/// The version of the protocol. It is the second word of the input.
pub const PROTOCOL: u32 = 1;

/// All polygons of a view, in the order of their ids.
pub fn polygons(view: &View) -> Result<Vec<Polygon>, Stop> {
    let mut polygons = Vec::new();
    Projector::default().list(view, &mut polygons, &mut Silent)?;
    Ok(polygons)
}

/// Every depth is multiplied by `sign`.
pub fn text(view: &View, polygons: &[Polygon], sign: f64) -> String {
    let frame = view.frame();
    let resolution = view.depth_resolution();
    let mut text =
        format!("zstep {PROTOCOL}\n{} {} {} {resolution:e}\n", frame.width(), frame.height(), polygons.len());
    for polygon in polygons {
        let id = polygon.id;
        let plane = view.linear_plane(polygon) * sign + 0.0;
        // Writing to a string cannot fail.
        let _ = writeln!(
            text,
            "{} {} {} {:e} {:e} {:e}",
            id.face,
            id.piece,
            polygon.corners().len(),
            plane.x,
            plane.y,
            plane.z
        );
        for at in polygon.corners().iter().map(|vertex| vertex.position()) {
            let _ = writeln!(text, "{} {} {:e}", at.x, at.y, plane.dot(at.extend(1.0)));
        }
    }
    text
}
