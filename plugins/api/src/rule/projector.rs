use super::face::{Reach, project_face};
use super::fast::batch::{BATCH, Batch, Vertices, first_bits};
use super::fast::stamp::ones;
use super::{Polygon, PolygonId};
use crate::{Event, Instance, Patch, Rect, Silent, Stop, Tracer, View, bytes_of};

/// Turns faces into polygons, many at a time. Keep one between frames: it reuses its memory.
///
/// It reports each face that yields no polygon as [`Event::FaceSkipped`].
#[derive(Clone, Debug, Default)]
pub struct Projector {
    vertices: Vertices,
    batch: Box<Batch>,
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
        for copy in view.world().instances() {
            #[allow(clippy::redundant_closure, reason = "a borrowed closure would not be inlined")]
            self.each_polygon_of(
                view,
                &copy,
                copy.mesh.whole(),
                tracer,
                #[inline(always)]
                |polygon, tracer| visit(polygon, tracer),
            )?;
        }
        Ok(())
    }

    /// Calls `visit` for the polygons of some faces of one copy. `patch` must come from that copy's mesh.
    ///
    /// If `visit` is `#[inline(always)]`, the parts of a triangle that it does not ask for cost nothing.
    ///
    /// The vertices are transformed in a phase of their own, and the phase that was running then goes on.
    #[inline(always)]
    pub fn each_polygon_of<T: Tracer>(
        &mut self,
        view: &View,
        instance: &Instance,
        patch: &Patch,
        tracer: &mut T,
        visit: impl FnMut(&Polygon, &mut T) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        self.project(view, instance, patch, view.frame(), tracer, visit)
    }

    /// The same for the polygons whose bounding boxes reach into an area. It reports no skipped face.
    #[inline(always)]
    pub fn each_polygon_within(
        &mut self,
        view: &View,
        instance: &Instance,
        patch: &Patch,
        area: Rect,
        mut visit: impl FnMut(&Polygon) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        self.project(
            view,
            instance,
            patch,
            area,
            &mut Silent,
            #[inline(always)]
            |polygon, _| visit(polygon),
        )
    }

    #[inline(always)]
    fn project<T: Tracer>(
        &mut self,
        view: &View,
        instance: &Instance,
        patch: &Patch,
        area: Rect,
        tracer: &mut T,
        mut visit: impl FnMut(&Polygon, &mut T) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let resumed = tracer.phase("transform");
        let eye_from_mesh = view.eye_from(&instance.world_from_mesh);
        let hidden_winding = view.hidden_winding(instance);
        self.vertices.transform(view, &eye_from_mesh, &patch.positions);
        tracer.phase(resumed);

        for faces in patch.faces.chunks(BATCH) {
            tracer.heartbeat()?;
            self.batch.set_up(view, faces, &self.vertices, area, hidden_winding);
            let Batch { ready, hard, .. } = *self.batch;
            // A face that yields no polygon needs nothing but its event.
            for index in ones(if tracer.is_on() { first_bits(faces.len()) } else { ready | hard }) {
                let id = PolygonId { face: instance.first_face + faces[index].number, piece: 0 };
                if ready >> index & 1 != 0 {
                    // This is what `project_face` would give.
                    visit(&self.batch.polygon(index, id), tracer)?;
                    continue;
                }
                self.pieces.clear();
                let skip = if hard >> index & 1 != 0 {
                    project_face(view, instance, &eye_from_mesh, faces[index].number, Reach::Covered, &mut self.pieces)
                } else {
                    Some(self.batch.why_skipped(index, view, hidden_winding))
                };
                if let Some(why) = skip {
                    tracer.emit(|| Event::FaceSkipped { face: id.face, why })?;
                }
                for piece in self.pieces.iter().filter(|piece| !piece.bounds.intersect(area).is_empty()) {
                    visit(piece, tracer)?;
                }
            }
        }
        Ok(())
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.vertices.bytes() + bytes_of(&self.pieces)
    }
}
