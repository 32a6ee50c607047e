use super::face::{project_face, why_no_pixel};
use super::{Corner, Polygon, PolygonId};
use crate::{Event, Instance, Patch, Rect, Skip, Stop, Tracer, View, bytes_of};

#[derive(Clone, Copy, Debug)]
struct Vertex {
    corner: Corner,
    pixel: (u16, u16),
    needs_clipping: bool,
}

/// Turns faces into polygons, many at a time. Keep one between frames: it reuses its memory.
///
/// It reports each face that yields no polygon as [`Event::FaceSkipped`].
#[derive(Clone, Debug, Default)]
pub struct Projector {
    vertices: Vec<Vertex>,
    pieces: Vec<Polygon>,
}

impl Projector {
    /// Calls `visit` for every polygon in the view, in the order of the face numbers.
    #[inline]
    pub fn each_polygon<T: Tracer>(
        &mut self,
        view: &View,
        tracer: &mut T,
        mut visit: impl FnMut(&Polygon, &mut T) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        view.world()
            .instances()
            .try_for_each(|copy| self.each_polygon_of(view, &copy, copy.mesh.whole(), tracer, &mut visit))
    }

    /// Calls `visit` for the polygons of some faces of one copy. `patch` must come from that copy's mesh.
    ///
    /// The vertices are transformed in a phase of their own, and the phase that was running then goes on.
    #[inline(always)]
    pub fn each_polygon_of<T: Tracer>(
        &mut self,
        view: &View,
        instance: &Instance,
        patch: &Patch,
        tracer: &mut T,
        mut visit: impl FnMut(&Polygon, &mut T) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let resumed = tracer.phase("transform");
        let eye_from_mesh = view.eye_from(&instance.world_from_mesh);
        let hidden_winding = view.hidden_winding(instance);
        self.vertices.clear();
        self.vertices.extend(patch.positions.iter().map(|&position| {
            let point = eye_from_mesh.transform_point3(position);
            let corner = view.snap(point);
            let needs_clipping = !view.needs_no_clipping(point);
            Vertex { corner, pixel: view.first_pixel(corner), needs_clipping }
        }));
        tracer.phase(resumed);

        for face in &patch.faces {
            let id = PolygonId { face: instance.first_face + face.number, piece: 0 };
            let skipped = |why: Skip| Event::FaceSkipped { face: id.face, why };
            let vertices = face
                .triangle()
                .map(|[a, b, c]| [&self.vertices[a as usize], &self.vertices[b as usize], &self.vertices[c as usize]]);
            let triangle;
            let polygons = match vertices {
                // Most faces are triangles that need no clipping. This gives what `project_face` would, sooner.
                Some([a, b, c]) if !(a.needs_clipping | b.needs_clipping | c.needs_clipping) => {
                    let range = |a: u16, b: u16, c: u16| a.min(b).min(c)..a.max(b).max(c);
                    let bounds =
                        Rect::new(range(a.pixel.0, b.pixel.0, c.pixel.0), range(a.pixel.1, b.pixel.1, c.pixel.1));
                    let corners = [a.corner, b.corner, c.corner];
                    if bounds.is_empty() {
                        tracer.emit(|| skipped(why_no_pixel(view, &corners)))?;
                        continue;
                    }
                    let winding = Corner::cross(&a.corner, &b.corner, &c.corner).signum();
                    if winding == 0 || Some(winding) == hidden_winding {
                        tracer.emit(|| skipped(if winding == 0 { Skip::NoPixel } else { Skip::TurnedAway }))?;
                        continue;
                    }
                    triangle = Polygon::triangle(id, corners, bounds);
                    std::slice::from_ref(&triangle)
                }
                _ => {
                    self.pieces.clear();
                    if let Some(why) = project_face(view, instance, &eye_from_mesh, face.number, &mut self.pieces) {
                        tracer.emit(|| skipped(why))?;
                    }
                    &self.pieces
                }
            };
            for polygon in polygons {
                visit(polygon, tracer)?;
            }
        }
        Ok(())
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        bytes_of(&self.vertices) + bytes_of(&self.pieces)
    }
}
