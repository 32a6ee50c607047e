//! Cuts polygons into triangles that show the same pixels at the same depths.

use std::convert::Infallible;

use glam::DVec2;

use super::{Corner, Polygon, PolygonId, SUBPIXELS};
use crate::Rect;
use crate::geometry::{crosses_itself, ears};

/// The polygons of one face as triangles, numbered anew if any had to be cut.
pub(super) fn in_triangles(polygons: Vec<Polygon>, frame: Rect) -> Vec<Polygon> {
    if polygons.iter().all(|polygon| polygon.corners().len() == 3) {
        return polygons;
    }
    let mut pieces = Vec::new();
    for polygon in &polygons {
        for vertices in along_outline(polygon.corners()).unwrap_or_else(|| row_by_row(polygon, frame)) {
            let bounds = Polygon::bounds_of(&vertices, frame);
            if !bounds.is_empty()
                && twice_area(&vertices) != 0
                && let Ok(piece) = u16::try_from(pieces.len() + 1)
            {
                let id = PolygonId { piece, ..polygon.id };
                pieces.push(Polygon { id, bounds, outline: Some(vertices.into()), ..*polygon });
            }
        }
    }
    pieces
}

fn twice_area(vertices: &[Corner]) -> i128 {
    vertices.windows(2).map(|side| i128::from(Corner::cross(&vertices[0], &side[0], &side[1]))).sum()
}

/// Triangles between the outline's own vertices, if some fill it exactly.
fn along_outline(vertices: &[Corner]) -> Option<Vec<[Corner; 3]>> {
    let points: Vec<DVec2> = vertices.iter().map(Corner::position).collect();
    let triangles: Vec<[Corner; 3]> = ears(&points).into_iter().map(|ear| ear.map(|index| vertices[index])).collect();
    let filled: i128 = triangles.iter().map(|triangle| twice_area(triangle).abs()).sum();
    (!crosses_itself(&points) && filled == twice_area(vertices).abs()).then_some(triangles)
}

/// Two triangles for each span. Edges may cross between subpixels, where no vertex can be put.
fn row_by_row(polygon: &Polygon, frame: Rect) -> Vec<[Corner; 3]> {
    let mut triangles = Vec::new();
    let Ok(()) = polygon.each_span(frame, |y, columns| {
        let z = polygon.plane().z(columns.start, y);
        let corner = |x: u16, y: u16| Corner { x: i32::from(x) * SUBPIXELS, y: i32::from(y) * SUBPIXELS, z };
        let [top_left, bottom_left] = [y, y + 1].map(|y| corner(columns.start, y));
        let [top_right, bottom_right] = [y, y + 1].map(|y| corner(columns.end, y));
        triangles.extend([[top_left, bottom_left, top_right], [top_right, bottom_left, bottom_right]]);
        Ok::<(), Infallible>(())
    });
    triangles
}
