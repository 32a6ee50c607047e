use super::face::{Reach, project_face};
use super::fast::batch::{Batch, Faces};
use super::fast::lanes::{BATCH, first_bits, ones};
use super::fast::vertices::Vertices;
use super::{Polygon, Primitives};
use crate::{Event, Instance, Patch, Rect, Silent, Stop, Target, Tracer, View, bytes_of};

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
    pub fn each_polygon<T: Tracer>(
        &mut self,
        view: &View,
        tracer: &mut T,
        mut visit: impl FnMut(&Polygon, &mut T) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        for copy in view.world().instances() {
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

    /// Replaces what a list holds with all those polygons.
    pub fn list(&mut self, view: &View, polygons: &mut Vec<Polygon>, tracer: &mut impl Tracer) -> Result<(), Stop> {
        polygons.clear();
        self.each_polygon(view, tracer, |polygon, _| {
            polygons.push(polygon.clone());
            Ok(())
        })
    }

    /// [`Self::each_polygon`] for a `visit` that draws each polygon into a z-buffer.
    pub fn each_polygon_over<T: Tracer>(
        &mut self,
        view: &View,
        zbuffer: &mut Target,
        tracer: &mut T,
        mut visit: impl FnMut(&Polygon, &mut Target, &mut T) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        self.each_polygon(view, tracer, |polygon, tracer| visit(polygon, zbuffer, tracer))
    }

    /// Calls `visit` for the polygons of some faces of one copy. `patch` must come from that copy's mesh.
    ///
    /// Faces are transformed and set up in a phase of their own, and the phase that was running then goes on.
    pub fn each_polygon_of<T: Tracer>(
        &mut self,
        view: &View,
        copy: &Instance,
        patch: &Patch,
        tracer: &mut T,
        mut visit: impl FnMut(&Polygon, &mut T) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let resumed = tracer.phase("transform");
        let eye_from_mesh = view.eye_from(&copy.world_from_mesh);
        self.vertices.transform(view, &eye_from_mesh, &patch.positions);
        tracer.phase(resumed);
        for faces in patch.faces.chunks(BATCH) {
            crate::turns::give_way();
            let resumed = tracer.phase("transform");
            self.batch.set_up(view, Faces::of(view, copy, faces, &self.vertices), None);
            tracer.phase(resumed);
            tracer.heartbeat()?;
            let Batch { ready, hard, .. } = *self.batch;
            // A face that yields no polygon needs nothing but its event.
            for index in ones(if tracer.is_on() { first_bits(faces.len()) } else { ready | hard }) {
                if ready >> index & 1 != 0 {
                    // This is what `project_face` would give.
                    visit(&self.batch.polygon(index), tracer)?;
                    continue;
                }
                self.pieces.clear();
                let number = faces[index].number;
                let skip = if hard >> index & 1 != 0 {
                    let resumed = tracer.phase("transform");
                    let skip = project_face(view, copy, &eye_from_mesh, number, Reach::Covered, &mut self.pieces);
                    tracer.phase(resumed);
                    skip
                } else {
                    Some(self.batch.why_skipped(index, view, view.hidden_winding(copy)))
                };
                if let Some(why) = skip {
                    tracer.emit(|| Event::FaceSkipped { face: copy.first_face + number, why })?;
                }
                for piece in &self.pieces {
                    visit(piece, tracer)?;
                }
            }
        }
        Ok(())
    }

    /// The same for the polygons whose bounding boxes reach into an area. It reports no skipped face.
    pub fn each_polygon_within(
        &mut self,
        view: &View,
        instance: &Instance,
        patch: &Patch,
        area: Rect,
        mut visit: impl FnMut(&Polygon) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let is_wanted = |polygon: &Polygon| !polygon.bounds.intersect(area).is_empty();
        self.each_polygon_of(view, instance, patch, &mut Silent, |p, _| if is_wanted(p) { visit(p) } else { Ok(()) })
    }

    /// Appends what some faces of one copy yield to `primitives`. It reports no skipped face.
    #[doc(hidden)]
    #[inline]
    pub fn set_up(&mut self, view: &View, copy: &Instance, patch: &Patch, primitives: &mut Primitives) {
        let eye_from_mesh = view.eye_from(&copy.world_from_mesh);
        self.vertices.transform(view, &eye_from_mesh, &patch.positions);
        for faces in patch.faces.chunks(BATCH) {
            self.batch.set_up(view, Faces::of(view, copy, faces, &self.vertices), Some(primitives));
            primitives.polygons.extend(ones(self.batch.ready).map(|index| self.batch.polygon(index)));
            for index in ones(self.batch.hard) {
                project_face(view, copy, &eye_from_mesh, faces[index].number, Reach::Covered, &mut primitives.polygons);
            }
        }
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.vertices.bytes() + bytes_of(&self.pieces)
    }
}
